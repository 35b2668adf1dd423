//! The diagnostics that take inference.

use std::collections::BTreeSet;

use surmise_core::wording::list;
use surmise_core::{Diagnostic, NodeId, Place};

use super::place;
use crate::code::{Model, Variable};
use crate::codes;
use crate::head::{Illegal, ObservationId};
use crate::posterior::Problem;
use crate::program::Program;

const MOST_RELATED: usize = 8;

pub fn diagnostic(problem: Problem, program: &Program, model: &Model) -> Diagnostic<Place> {
    let keyword = |id: ObservationId| place(model.codes.observations[id as usize]);
    match problem {
        Problem::Impossible(id) => {
            let earlier: Vec<_> = model.observations.iter().filter(|&&it| it < id).collect();
            let message = match earlier.is_empty() {
                true => "no run passes this observation",
                false => "no run passes this observation and those before it",
            };
            let error = Diagnostic::error(codes::IMPOSSIBLE_OBSERVATION, keyword(id), message)
                .with_note("The evidence has probability 0, so nothing can be inferred from it.");
            let nearest = &earlier[earlier.len().saturating_sub(MOST_RELATED)..];
            nearest.iter().fold(error, |error, &&it| error.with_related(keyword(it), "an earlier observation"))
        }
        Problem::Illegal(Illegal::Impossible(id)) => {
            Diagnostic::error(codes::ILLEGAL_QUERY, keyword(id), "some call of this function cannot pass this observation")
                .with_note("A call is conditioned for the values of its arguments and free variables, and some that arise leave no run.")
                .with_note("help: to learn about an argument, observe it in the body that draws it.")
        }
        Problem::Illegal(Illegal::NeedsDecision(id) | Illegal::ObservesDecision(id)) => {
            Diagnostic::error(codes::ILLEGAL_QUERY, id.map_or(place(program.at), keyword), "this observation depends on a decision of its own body")
                .with_note("A decision knows all the observations of its body, so none of them may depend on it.")
                .with_note("help: to let a later decision see the value, name it in that one's `given`.")
        }
        Problem::Illegal(Illegal::OuterParameter(at)) => {
            Diagnostic::error(codes::ILLEGAL_QUERY, place(at), "a call observes or decides on this draw, whose parameter lies outside it")
                .with_note("A call cannot be normalised, or choose, while a parameter of its caller is unknown.")
                .with_note("help: declare the parameter in the function, or pass the drawn value in.")
        }
    }
}

/// Adds to the note on a spent budget which variables made the model hard, if some did.
pub fn too_dense(
    mut note: Diagnostic<Place>,
    program: &Program,
    hard: &[Variable],
) -> Diagnostic<Place> {
    let hard: BTreeSet<_> = hard
        .iter()
        .filter_map(|&it| Some((it, program.variables.get(it as usize)?)))
        .map(|(id, it)| (id, &it.name, it.at))
        .collect();
    if hard.is_empty() {
        return note;
    }
    let mut names: Vec<_> =
        hard.iter().take(MOST_RELATED).map(|it| format!("`{}`", it.1)).collect();
    names
        .extend((hard.len() > MOST_RELATED).then(|| format!("{} more", hard.len() - MOST_RELATED)));
    note.message += &format!("; the model is too dense around {}", list(&names, "and"));
    let note = note.with_note(
        "These depend on each other so closely that they need one joint table, which does not fit.",
    );
    hard.iter()
        .take(8 * MOST_RELATED)
        .fold(note, |note, it| note.with_related(place(it.2), "this is in that table"))
}

pub fn error_value(at: NodeId, text: String) -> Diagnostic<Place> {
    Diagnostic::warning(codes::RUNTIME_ERROR, place(at), format!("an answer can hold `{text}`"))
        .with_note("An error is a value, and whatever needs it becomes that error.")
}
