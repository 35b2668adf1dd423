//! Where in the text each answer comes from.

use rustc_hash::FxHashMap;
use surmise_core::{Answer, Origin, Place};

use super::Run;
use crate::compile::Question;
use crate::program::{ExprKind, Function, Stmt, StmtKind};

/// The assignments to each variable, by its name and in the order of the text.
pub type Assignments<'f> = FxHashMap<&'f str, Vec<&'f Stmt>>;

pub fn assignments<'f>(function: &'f Function, block: &'f [Stmt]) -> Assignments<'f> {
    let mut found = Assignments::default();
    for statement in block {
        statement
            .each_write(&mut |slot, it| found.entry(&function[slot].name).or_default().push(it));
    }
    found
}

/// The answers are numbered from `first`.
pub fn all(run: Run<'_>, answers: &[Answer], first: usize) -> Vec<Origin<Place>> {
    let main = &run.program[run.program.main];
    let (function, block, fallback) = match run.question {
        Question::Variables => (main, &main.body[..], main.at),
        Question::Function(id) => (main, &[][..], run.program[id].at),
        Question::Query(keyword) => {
            let owner = run.program.functions.iter().find(|it| it.at.unit == keyword.unit);
            let owner = owner.unwrap_or(main);
            (owner, query_body(owner, keyword), keyword)
        }
        Question::Shown(_) | Question::AllShown => (main, &[][..], main.at),
    };
    let (assignments, mut origins) = (assignments(function, block), Vec::new());
    for (answer, it) in (first..).zip(answers) {
        let own = assignments.get(it.name.as_str()).map_or(&[][..], Vec::as_slice);
        let at = own.last().map_or(fallback, |last| function.place(last.at));
        origins.push(Origin { answer, row: None, at });
        let Some(literals) = by_literal(own) else { continue };
        for (row, it) in it.table.rows.iter().enumerate() {
            let at = literals.get(&it.value).map(|statement| function.place(statement.at));
            origins.extend(at.map(|at| Origin { answer, row: Some(row), at }));
        }
    }
    origins
}

fn query_body(function: &Function, at: Place) -> &[Stmt] {
    let mut found = &[][..];
    for statement in &function.body {
        statement.walk(&mut |inner, _| match &inner.kind {
            StmtKind::Query { keyword, body } if *keyword == at.node => found = body,
            _ => {}
        });
    }
    found
}

/// The last assignment of each value, if there are several and all store literals.
fn by_literal<'s>(assignments: &[&'s Stmt]) -> Option<FxHashMap<String, &'s Stmt>> {
    let entry = |&statement: &&'s Stmt| {
        let ExprKind::Literal(value) = &statement.expressions().next()?.kind else { return None };
        Some((value.to_string(), statement))
    };
    let values = assignments.iter().filter(|it| it.expressions().next().is_some());
    (assignments.len() > 1).then(|| values.map(entry).collect())?
}
