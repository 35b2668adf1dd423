//! The program that a request asks about. What it shows goes through the same checks as the file.

use surmise_core::{Diagnostic, NodeId, Request, WrongCall};
use surmise_syntax::ibal::parse_expression;

use super::infer::infer;
use super::{Linked, emit, lower};
use crate::program::Program;

pub fn prepare(linked: &Linked, request: &Request) -> Result<Program, WrongCall> {
    let Linked { file, checked } = linked;
    if checked.has_errors {
        return Err(WrongCall("the program has errors, so it cannot run".into()));
    }
    let (mut program, mut bindings) = (emit::program(file), file.bindings.clone());
    let mut sorts = checked.typing.sorts.clone();
    for text in &request.show {
        let refuse = |why: &str| WrongCall(format!("cannot show `{text}`: {why}"));
        let refuse_errors = |found: Vec<Diagnostic<NodeId>>| {
            found.iter().find(|it| it.is_error()).map_or(Ok(()), |it| Err(refuse(&it.message)))
        };
        let parse = parse_expression(text);
        if let Some(error) = parse.errors.first() {
            return Err(refuse(&error.message));
        }
        let (shown, found) = lower::shown(file, &parse.root(), &mut bindings);
        refuse_errors(found)?;
        // Each is checked alone with the file, since it may settle a type that the file left open.
        let (typing, found) = infer(file, &bindings, Some(&shown));
        refuse_errors(found)?;
        sorts.extend(&typing.sorts[sorts.len()..]);
        program.shown.push((text.clone(), emit::expr(&shown)));
    }
    program.variables =
        bindings.iter().zip(sorts).map(|(it, sort)| emit::variable(it, sort)).collect();
    Ok(program)
}
