//! Trees to RankPL text. Everything is bracketed, so grouping plays no part.

use std::fmt::{self, Display, Formatter};

use super::program::{Expr, Program, Stat};
use crate::harness::Span;

/// Statement `n` of the top level is on line `n`. The functions follow.
impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for statement in &self.body {
            writeln!(f, "{statement}")?;
        }
        for function in &self.functions {
            let mark = if function.cached { "$" } else { "" };
            let (name, parameters) = (function.name, function.parameters.join(", "));
            writeln!(f, "define {mark}{name}({parameters}) {}", block(&function.body))?;
        }
        Ok(())
    }
}

impl Program {
    /// Each statement that holds no other, with its place in the text.
    pub fn simple_statements(&self) -> Vec<(&Stat, Span)> {
        let bodies = [&self.body].into_iter().chain(self.functions.iter().map(|f| &f.body));
        let mut pending: Vec<_> = bodies.flatten().rev().collect();
        let (source, mut found) = (self.to_string(), Vec::<(&Stat, Span)>::new());
        let mut from = 0;
        while let Some(statement) = pending.pop() {
            let (blocks, text) = (statement.blocks(), statement.to_string());
            let start = from + source[from..].find(&text).expect("a statement is in the text");
            from = start + text.find('{').map_or(text.len(), |brace| brace + 1);
            if blocks.is_empty() {
                found.push((statement, start..from));
            }
            pending.extend(blocks.into_iter().flatten().rev());
        }
        found
    }
}

/// A failed property shows its program as text.
impl fmt::Debug for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl Display for Stat {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assign(name, value) => write!(f, "{name} := {value};"),
            Self::AssignElement(name, index, value) => write!(f, "{name}[{index}] := {value};"),
            Self::Unpack(names, value) => write!(f, "[{}] := {value};", names.join(", ")),
            Self::Increment(name) => write!(f, "{name}++;"),
            Self::Block(body) => f.write_str(&block(body)),
            Self::If(test, yes, no) if no.is_empty() => write!(f, "if ({test}) {}", block(yes)),
            Self::If(test, yes, no) => write!(f, "if ({test}) {} else {}", block(yes), block(no)),
            Self::While(test, body) => write!(f, "while ({test}) {}", block(body)),
            Self::For(name, test, body) => {
                write!(f, "for ({name} := 0; {test}; {name}++) {}", block(body))
            }
            Self::ForIn(name, items, body) => write!(f, "for ({name} in {items}) {}", block(body)),
            Self::Normally(rank, usual, rare) => match (&usual[..], &rare[..]) {
                ([], _) => write!(f, "exceptionally ({rank}) {}", block(rare)),
                (_, []) => write!(f, "normally ({rank}) {}", block(usual)),
                _ => write!(f, "normally ({rank}) {} exceptionally {}", block(usual), block(rare)),
            },
            Self::Either(sides) => {
                write!(f, "either {}", joined(sides.iter().map(|side| block(side)), " or "))
            }
            Self::Observe(test) => write!(f, "observe {test};"),
            Self::ObserveJ(strength, test) => write!(f, "observe-j ({strength}) {test};"),
            Self::ObserveL(strength, test) => write!(f, "observe-l ({strength}) {test};"),
            Self::Fail => f.write_str("block;"),
            Self::Cut(rank) => write!(f, "cut({rank});"),
            Self::CurrentRank(name) => write!(f, "currentRank({name});"),
            Self::Reset => f.write_str("reset;"),
            Self::Print(value) => write!(f, "print {value};"),
            Self::Return(value) => write!(f, "return {value};"),
            Self::Break => f.write_str("break;"),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Var(name) => f.write_str(name),
            Self::Not(inner) => write!(f, "(!{inner})"),
            Self::Binary(left, operator, right) => write!(f, "({left} {operator} {right})"),
            Self::Conditional(parts) => write!(f, "({} ? {} : {})", parts[0], parts[1], parts[2]),
            Self::Choice(parts) => write!(f, "({} <<{}>> {})", parts[0], parts[1], parts[2]),
            Self::AnyOf(ends) => write!(f, "(<<{} ... {}>>)", ends[0], ends[1]),
            Self::Range(ends) => write!(f, "[{} ... {}]", ends[0], ends[1]),
            Self::Array(items) => write!(f, "[{}]", joined(items, ", ")),
            Self::Index(parts) => write!(f, "{}[{}]", parts[0], parts[1]),
            Self::Builtin(name, arguments) | Self::Call(name, arguments) => {
                write!(f, "{name}({})", joined(arguments, ", "))
            }
            Self::Infer(name, arguments) => write!(f, "infer({name}({}))", joined(arguments, ", ")),
            Self::Rank(test) => write!(f, "rank({test})"),
        }
    }
}

fn block(body: &[Stat]) -> String {
    format!("{{ {} }}", joined(body, " "))
}

pub fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
