//! Evaluated values, as they print and sort.

use std::cmp::Ordering;
use std::fmt::Write;

use surmise_core::{Budget, NodeId, Stop};

use crate::code::{Codes, Shape};
use crate::head::Head;
use crate::program::Program;
use crate::reducer::{Reducer, TermId, Terms};

#[derive(Clone, Copy)]
pub struct Values<'v> {
    pub program: &'v Program,
    pub codes: &'v Codes,
    pub terms: &'v Terms,
    pub budget: &'v Budget,
}

/// The errors in a value, each with its place and its text.
pub type Errors = Vec<(NodeId, String)>;

impl<'v> Values<'v> {
    pub fn of(program: &'v Program, reducer: &'v Reducer<'v>) -> Self {
        Self { program, codes: reducer.codes, terms: &reducer.terms, budget: reducer.budget }
    }

    pub fn text(self, value: TermId, errors: &mut Errors) -> Result<String, Stop> {
        let mut text = String::new();
        self.write(value, &mut text, errors).map(|()| text)
    }

    fn write(self, value: TermId, text: &mut String, errors: &mut Errors) -> Result<(), Stop> {
        let name = |id: u32| self.codes.names[id as usize].as_str();
        let shape = match self.terms.head(value) {
            Head::Build(shape) => &self.codes.shapes[shape as usize],
            Head::Error(message, at) => {
                let error = message.map_or("ERROR".to_owned(), |it| format!("ERROR: {}", name(it)));
                text.push_str(&error);
                errors.extend((!errors.iter().any(|it| it.0 == at)).then_some((at, error)));
                return Ok(());
            }
            atom => {
                _ = match atom {
                    Head::Bool(truth) => write!(text, "{truth}"),
                    Head::Int(number) => write!(text, "{number}"),
                    Head::Symbol(symbol) => write_symbol(text, name(symbol)),
                    _ => text.write_str("<fun>"),
                };
                return Ok(());
            }
        };
        let parts = self.terms.operands(value);
        let [open, close] = match shape {
            Shape::Constructor(constructor) => {
                text.push_str(&self.program.constructors[constructor.0 as usize]);
                if parts.is_empty() { ["", ""] } else { ["(", ")"] }
            }
            _ => ["<", ">"],
        };
        text.push_str(open);
        for (index, part) in parts.iter().enumerate() {
            text.push_str(if index > 0 { ", " } else { "" });
            if let Shape::Record(fields) = shape {
                text.extend([name(fields[index]), ": "]);
            }
            self.budget.descend(|| self.write(part.term, text, errors))?;
        }
        text.push_str(close);
        Ok(())
    }

    /// By number, `false` first, by code point, then by part. Errors come last.
    pub fn order(self, left: TermId, right: TermId) -> Ordering {
        let name = |id: u32| self.codes.names[id as usize].as_str();
        let constructor = |shape: u32| match self.codes.shapes[shape as usize] {
            Shape::Constructor(it) => self.program.constructors[it.0 as usize].as_str(),
            _ => "",
        };
        let mut open = vec![(left, right)];
        while let Some((left, right)) = open.pop() {
            let order = match (self.terms.head(left), self.terms.head(right)) {
                _ if left == right => continue,
                (Head::Symbol(a), Head::Symbol(b)) => name(a).cmp(name(b)),
                (Head::Build(a), Head::Build(b)) => constructor(a).cmp(constructor(b)),
                (Head::Error(a, _), Head::Error(b, _)) => a.map(name).cmp(&b.map(name)),
                (a, b) => a.cmp(&b),
            };
            if order.is_ne() {
                return order;
            }
            let parts = self.terms.operands(left).iter().zip(self.terms.operands(right));
            open.extend(parts.rev().map(|(a, b)| (a.term, b.term)));
        }
        Ordering::Equal
    }
}

pub fn write_symbol(text: &mut String, symbol: &str) -> std::fmt::Result {
    if !symbol.is_empty() && symbol.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_') {
        return write!(text, "'{symbol}");
    }
    write!(text, "\"{}\"", symbol.replace('\\', "\\\\").replace('"', "\\\""))
}
