//! Queries that never pass. One whose attempts are all blocked is illegal; one whose attempts may
//! go on for ever is not.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use surmise_core::wording::{count, list};
use surmise_core::{Diagnostic, Place};
use surmise_solve::chain::{Ending, FrameId};

use super::Run;
use super::rows::quoted;
use crate::code::Query;
use crate::codes;
use crate::compile::Question;
use crate::engine::{Owner, Solved};

const MOST_RELATED: usize = 16;

pub fn impassable(run: Run<'_>, solved: &Solved) -> Vec<Diagnostic<Place>> {
    let (_, frames) = solved.frames_by_owner(run.code);
    let mut diagnostics = Vec::new();
    for (index, (query, frames)) in run.code.queries.iter().zip(frames).enumerate() {
        let with_ending = |ending| {
            let is_so = |&frame: &FrameId| {
                solved.model.outcomes(frame).is_empty()
                    && solved.solution.endings[frame as usize] == ending
            };
            frames.iter().copied().filter(is_so).collect::<Vec<_>>()
        };
        let is_implicit = index == 0 && matches!(run.question, Question::Function(_));
        let diagnostic = if let [first, others @ ..] = &with_ending(Ending::Sure)[..] {
            let subject = if is_implicit { "a query around this function" } else { "this query" };
            let message =
                format!("{subject} can never pass{}", witness(run, solved, query, *first));
            let error = Diagnostic::error(codes::ILLEGAL_QUERY, query.keyword, message)
                .with_label("every attempt is blocked")
                .with_note("It would start again for ever, so it has no distribution.");
            let error = match others.len() {
                0 => error,
                others => error.with_note(format!(
                    "The same holds for {} of values.",
                    count(others, "other set")
                )),
            };
            (error, *first)
        } else if let Some(&first) = with_ending(Ending::Undecided).first() {
            let message = format!(
                "this query never passes{}, and may be illegal",
                witness(run, solved, query, first)
            );
            let warning = Diagnostic::warning(codes::UNDECIDED_QUERY, query.keyword, message)
                .with_note("Every attempt that ends is blocked. It is legal only if the recursion in it may go on for ever, which could be neither proved nor refuted.");
            (warning, first)
        } else {
            continue;
        };
        let (diagnostic, frame) = diagnostic;
        let blocking = blocking_observations(run, solved, frame).into_iter().take(MOST_RELATED);
        diagnostics.push(
            blocking.fold(diagnostic, |it, at| it.with_related(at, "this observation blocks it")),
        );
    }
    diagnostics
}

/// The values that the query starts from and reads.
fn witness(run: Run<'_>, solved: &Solved, query: &Query, frame: FrameId) -> String {
    let start = run.code.live(query.start + 1).iter().zip(solved.space.frame(frame).1);
    let named = start.filter_map(|(register, &value)| {
        let read = query.reads.iter().find(|it| it.register == *register)?;
        Some(format!("`{}` is {}", read.name, quoted(&run.inference.values, value, read.ty)))
    });
    match named.collect::<Vec<_>>() {
        none if none.is_empty() => String::new(),
        named => format!(" when {}", list(&named, "and")),
    }
}

/// Those in the query and in the functions that it calls, but not in inner queries.
fn blocking_observations(run: Run<'_>, solved: &Solved, query: FrameId) -> BTreeSet<Place> {
    let (mut seen, mut open) = (FxHashSet::from_iter([query]), vec![query]);
    while let Some(frame) = open.pop() {
        let is_call = |&callee: &FrameId| matches!(solved.space.frame(callee).0, Owner::Routine(_));
        open.extend(
            solved.model.callees(frame).filter(is_call).filter(|&callee| seen.insert(callee)),
        );
    }
    let blocks = solved.space.blocks.iter().filter(|(frame, _)| seen.contains(frame));
    blocks.map(|&(_, pc)| run.code.places[pc as usize]).collect()
}
