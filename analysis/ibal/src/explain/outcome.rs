//! Reads a value as a table prints it, or as a program spells it. A table can print what no program
//! can spell, such as an error inside a tuple, and to any depth.

use surmise_core::wording::shorten;
use surmise_core::{Name, Stop, WrongCall};

use super::Failure;
use crate::code::{CodeId, Codes, Model, Shape, TUPLE};
use crate::evaluate::Run;
use crate::head::{Head, ShapeId};
use crate::program::ConstructorId;
use crate::reducer::{Frame, Reducer};
use crate::report::Values;

/// The value as a constant of the model, and as a table prints it.
pub(super) fn read(
    text: &str,
    run: &Run<'_>,
    model: &mut Model,
) -> Result<(CodeId, String), Failure> {
    let mut reader = Reader { rest: text, run, codes: &mut model.codes };
    let code = match reader.value()?.filter(|_| reader.rest.trim().is_empty()) {
        Some(code) => code,
        // A shell takes the quotes off a symbol.
        None => match model.codes.names.get_index_of(text) {
            Some(name) => model.codes.constant(Head::Symbol(name as u32)),
            None => {
                let forms = "such as `true`, `-3`, `'dry`, `<1, 2>` or `Cons(1, Nil)`";
                let why = format!(
                    "`{}` is no value of this program; write one {forms}",
                    shorten(text, 60)
                );
                return Err(Failure::Call(WrongCall(why)));
            }
        },
    };
    let mut reducer = Reducer::new(&model.codes, run.budget);
    let value = reducer.build(&mut Frame::default(), code)?;
    Ok((code, Values::of(run.program, &reducer).text(value.term, &mut Vec::new())?))
}

struct Reader<'r> {
    rest: &'r str,
    run: &'r Run<'r>,
    codes: &'r mut Codes,
}

type Parts<'t> = Vec<(Option<&'t str>, CodeId)>;

impl<'r> Reader<'r> {
    fn eat(&mut self, sign: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(sign);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn word(&mut self) -> &'r str {
        let text = self.rest.trim_start();
        let end =
            text.find(|it: char| !it.is_ascii_alphanumeric() && it != '_').unwrap_or(text.len());
        self.rest = &text[end..];
        &text[..end]
    }

    fn value(&mut self) -> Result<Option<CodeId>, Stop> {
        if self.eat("<fun>") {
            return Ok(Some(self.codes.constant(Head::Opaque)));
        }
        if self.eat("<") {
            return Ok(self.parts(">")?.and_then(|it| self.tuple(it)));
        }
        if self.eat("(") {
            return Ok(self.parts(")")?.and_then(|parts| match parts[..] {
                [(None, only)] => Some(only),
                _ => self.tuple(parts),
            }));
        }
        let (start, word) = (self.rest, self.word());
        let Some(constructor) = self.run.program.constructors.iter().position(|it| it == word)
        else {
            self.rest = start;
            return Ok(self.atom().map(|it| self.codes.constant(it)));
        };
        let parts = if self.eat("(") { self.parts(")")? } else { Some(Vec::new()) };
        let shape = self.shape(Shape::Constructor(ConstructorId(constructor as u32)));
        let parts = parts.filter(|it| it.iter().all(|it| it.0.is_none()));
        Ok(parts.map(|it| self.codes.node(shape, Vec::from_iter(it.iter().map(|it| it.1)))))
    }

    fn shape(&mut self, shape: Shape) -> Head {
        Head::Build(self.codes.shapes.insert_full(shape).0 as ShapeId)
    }

    fn parts(&mut self, close: &str) -> Result<Option<Parts<'r>>, Stop> {
        let mut parts = Vec::new();
        while !self.eat(close) {
            let (start, word) = (self.rest, self.word());
            let field = Some(word)
                .filter(|it| it.starts_with(|it: char| !it.is_uppercase()) && self.eat(":"));
            if field.is_none() {
                self.rest = start;
            }
            let Some(value) = self.run.budget.descend(|| self.value())? else { return Ok(None) };
            parts.push((field, value));
            if !self.eat(",") && !self.rest.trim_start().starts_with(close) {
                return Ok(None);
            }
        }
        Ok(Some(parts))
    }

    fn tuple(&mut self, mut parts: Parts<'_>) -> Option<CodeId> {
        let mut head = Head::Build(TUPLE);
        if parts.iter().any(|it| it.0.is_some()) {
            parts.sort_unstable();
            let fields = parts
                .iter()
                .map(|it| Some(self.codes.name(&it.0?.into())))
                .collect::<Option<_>>()?;
            head = self.shape(Shape::Record(fields));
        }
        Some(self.codes.node(head, Vec::from_iter(parts.iter().map(|it| it.1))))
    }

    fn atom(&mut self) -> Option<Head> {
        if let Some(symbol) = self.symbol() {
            return Some(Head::Symbol(self.codes.name(&symbol?)));
        }
        let (sign, at) = (if self.eat("-") { "-" } else { "" }, self.run.program.at);
        Some(match self.word() {
            "" => return None,
            digits if !sign.is_empty() || digits.starts_with(|it: char| it.is_ascii_digit()) => {
                Head::Int(format!("{sign}{digits}").parse().ok()?)
            }
            "true" => Head::TRUE,
            "false" => Head::FALSE,
            "error" => match self.symbol() {
                Some(message) => Head::Error(Some(self.codes.name(&message?)), at),
                None => Head::Error(None, at),
            },
            "ERROR" if self.eat(": ") => {
                // Nothing marks where a message ends, but the program has only so many.
                let known =
                    (0..).zip(&self.codes.names).filter(|it| self.rest.starts_with(it.1.as_str()));
                let (name, message) = known.max_by_key(|it| it.1.len())?;
                self.rest = &self.rest[message.len()..];
                Head::Error(Some(name), at)
            }
            "ERROR" => Head::Error(None, at),
            bare => Head::Symbol(self.codes.names.get_index_of(bare)? as u32),
        })
    }

    /// Gives nothing if no symbol starts here, and `Some(None)` if it is not well formed.
    fn symbol(&mut self) -> Option<Option<Name>> {
        if self.eat("'") {
            return Some(Some(self.word()).filter(|it| !it.is_empty()).map(Name::from));
        }
        self.eat("\"").then(|| {
            let (mut letters, mut text) = (self.rest.chars(), String::new());
            loop {
                match letters.next()? {
                    '"' => break,
                    '\\' => text.push(letters.next()?),
                    letter => text.push(letter),
                }
            }
            self.rest = letters.as_str();
            Some(text.into())
        })
    }
}
