//! `export --to unconditioned`: the same program with no `observe` and no `query`.
//!
//! A query becomes a loop that repeats while a flag says that its attempt was blocked. Nothing
//! runs between a failed observation and the next attempt, which starts from the variables that
//! the query was entered with. A function that can block its caller says so in its result.

mod branches;
mod exits;
mod expressions;
mod function;
mod layout;
mod names;
mod signals;
mod statements;
pub(crate) mod text;
mod writes;

use surmise_core::{Budget, Export, Request, Stop, WrongCall};
use surmise_syntax::crppl::SYNTAX;

use self::function::Writer;
use self::layout::Page;
use self::signals::Signals;
use crate::link::Linked;
use crate::program::{FunctionId, Program};
use crate::request::prepare;

pub const TARGET: &str = "unconditioned";

pub fn export(linked: &Linked, request: &Request, budget: &Budget) -> Result<Export, WrongCall> {
    if request.query.is_some() {
        return Err(WrongCall(format!(
            "`--query` does not apply to `{TARGET}`, which exports the whole program"
        )));
    }
    let program = prepare(linked, request)?;
    let text = match write(&program, budget) {
        Ok(text) => text,
        Err(stop) => {
            let diagnostics = vec![budget.exhausted(stop, program[program.main].at)];
            return Ok(Export { text: None, diagnostics, stop: Some(stop) });
        }
    };
    // Loops and guards add levels, so a program near the parser's limits may end up beyond them.
    match SYNTAX.parse(&text).errors.first() {
        Some(error) => Err(WrongCall(format!("the export would not parse: {}", error.message))),
        None => Ok(Export { text: Some(text), ..Export::default() }),
    }
}

fn write(program: &Program, budget: &Budget) -> Result<String, Stop> {
    let signals = Signals::of(program);
    let writer = |function| Writer::new(program, &signals, function, budget);
    let mut page = Page::new(budget);
    page.paragraph(&writer(program.main).constants())?;
    for helpers in signals.definitions() {
        page.paragraph(&helpers)?;
    }
    let mut functions: Vec<_> = (0..program.functions.len() as u32).map(FunctionId).collect();
    functions.sort_by_key(|&id| program[id].is_top_level);
    for id in functions {
        for definition in writer(id).definitions()? {
            page.paragraph(&definition)?;
        }
    }
    Ok(page.text)
}
