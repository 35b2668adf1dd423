//! Applies `set` and `show` to a program. Either can decide a type that the file left open, so
//! the changed units go through the same checks as the file's own.

use std::sync::Arc;

use surmise_core::wording::closest;
use surmise_core::{Request, WrongCall};
use surmise_syntax::ast::children;
use surmise_syntax::crppl::{ast, parse_expression};

use crate::check::check;
use crate::context::contexts;
use crate::definitions::Definitions;
use crate::link::{Linked, link};
use crate::lower::with_expression;
use crate::program::Program;
use crate::unit::{Role, Unit};

/// The program that `request` asks about.
pub fn prepare(linked: &Linked, request: &Request) -> Result<Arc<Program>, WrongCall> {
    let mut linked = with_settings(linked, request)?;
    for text in &request.show {
        linked = showing(&linked, &[text])
            .map_err(|why| WrongCall(format!("cannot show `{text}`: {why}")))?;
    }
    linked.program.ok_or_else(has_errors)
}

fn has_errors() -> WrongCall {
    WrongCall("the program has errors, so it cannot run".into())
}

pub fn with_settings(linked: &Linked, request: &Request) -> Result<Linked, WrongCall> {
    let program = linked.program.clone().ok_or_else(has_errors)?;
    let definitions = Definitions::of(&linked.units);
    let mut units = linked.units.clone();

    // The constants are checked together: one may be right only with another.
    for (name, text) in &request.set {
        let refuse = |why| WrongCall(format!("cannot set `{name}` to `{text}`: {why}"));
        let index = constant_named(&definitions, name).map_err(refuse)?;
        let old = &linked.units[index];
        let blank =
            Unit { declared: old.declared, ..Unit::new(Role::Constant, old.name.clone(), old.at) };
        let value = parse(text).map_err(refuse)?;
        units[index] = Arc::new(with_expression(blank, &value, old.expressions[0].at));
    }
    if request.set.is_empty() {
        return Ok(Linked { program: Some(program), units });
    }
    relink(&units).map_err(|why| {
        let settings = request.set.iter().map(|(name, text)| format!("`{name}` to `{text}`"));
        WrongCall(format!("cannot set {}: {why}", settings.collect::<Vec<_>>().join(" and ")))
    })
}

/// The program with more expressions where `main` ends, or why it cannot have them.
pub fn showing(linked: &Linked, texts: &[&str]) -> Result<Linked, String> {
    let (mut units, index) = (linked.units.clone(), Definitions::of(&linked.units).main);
    let (mut main, at) = (Unit::clone(&units[index]), units[index].at);
    for &text in texts {
        main.shown_texts.push(text.to_owned());
        main = with_expression(main, &parse(text)?, at);
    }
    units[index] = Arc::new(main);
    relink(&units)
}

fn constant_named(definitions: &Definitions<'_>, name: &str) -> Result<usize, String> {
    definitions.constants.get(name).copied().ok_or_else(|| {
        match closest(name, definitions.constants.keys().copied()) {
            Some(meant) => format!("there is no such constant; did you mean `{meant}`?"),
            None => "there is no such constant".to_owned(),
        }
    })
}

pub fn parse(text: &str) -> Result<ast::Expr, String> {
    let parse = parse_expression(text);
    match parse.errors.first() {
        Some(error) => Err(error.message.clone()),
        None => {
            Ok(children(&parse.root()).next().expect("a parse with no error has its expression"))
        }
    }
}

/// The program, or the message of its first error.
fn relink(units: &[Arc<Unit>]) -> Result<Linked, String> {
    let mut checked = Vec::new();
    for (unit, context) in units.iter().zip(contexts(units)) {
        let (result, diagnostics) = check(unit, &context);
        if let Some(error) = diagnostics.into_iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(error.message);
        }
        checked.push(Arc::new(result));
    }
    let (linked, errors) = link(units, &checked);
    match linked.program {
        Some(_) => Ok(linked),
        None => Err(errors.into_iter().map(|error| error.message).take(1).collect()),
    }
}
