//! Evaluates a program and puts what the engine found into the shared vocabulary.

mod beliefs;
mod warnings;

use surmise_core::{
    Answer, AnswerKind, Budget, Evaluation, Facts, Files, RankLimit, Row, Stop, Table, Weight,
};

use crate::code::Code;
use crate::compile::compile;
use crate::engine::{Fault, Machine, Pass, Rank};
use crate::program::Program;
use crate::search::{Found, Goal, search};

pub fn evaluate(
    program: &Program,
    goal: Goal,
    record: bool,
    files: &dyn Files,
    budget: &Budget,
) -> Evaluation {
    let mut evaluation = Evaluation::default();
    let stopped = match compile(program, budget) {
        Ok(code) => run(program, &code, goal, record, files, budget, &mut evaluation),
        Err(stop) => {
            evaluation.answers.push(answer(Vec::new(), true));
            Some((stop, None))
        }
    };
    if let Some((stop, at)) = stopped {
        evaluation.stop = Some(stop);
        evaluation.answers.iter_mut().for_each(|answer| answer.table.complete = false);
        evaluation.diagnostics.extend(at.or(program.start()).map(|at| budget.exhausted(stop, at)));
    }
    Evaluation { steps: budget.steps(), ..evaluation }
}

/// Returns why and where the budget stopped the search, if it did.
fn run(
    program: &Program,
    code: &Code,
    goal: Goal,
    record: bool,
    files: &dyn Files,
    budget: &Budget,
    evaluation: &mut Evaluation,
) -> Option<(Stop, Option<surmise_core::Place>)> {
    let returns = program.units[program.entry].facts.returns;
    let has_effects = program.units.iter().any(|unit| unit.facts.prints || unit.facts.asserts);
    // Waiting for rows is pointless in a program that can give none and shows nothing else.
    let is_silent = goal == Goal::Ranks(RankLimit::Enough) && !returns && !has_effects;
    let goal = if is_silent { Goal::Glimpse } else { goal };

    let mut machine = Machine::new(code, files, budget);
    let mut stopped = None;
    let (pass, ended): (Pass, bool) = match search(&mut machine, goal, record, budget) {
        Found::Answer(mut finished) => {
            evaluation.diagnostics = warnings::of_answer(program, code, &mut machine, &finished);
            let rows = std::mem::take(&mut finished.rows);
            evaluation.answers.push(answer(rows, finished.more && returns));
            (finished.pass, true)
        }
        Found::Fault(Fault::Error(error), pass, _) => {
            evaluation.diagnostics.push(*error);
            (pass, false)
        }
        Found::Fault(fault, pass, mut best) => {
            let stop = if let Fault::Stop(stop) = fault { stop } else { Stop::Time };
            // Outside any loop or call, the cause is the one that keeps the search going.
            let unfinished = best.as_ref().and_then(|best| best.pass.unfinished).map(|(at, _)| at);
            stopped = Some((stop, pass.stopped_at.or(unfinished).or(pass.reached)));
            let rows = best.as_mut().map(|best| std::mem::take(&mut best.rows));
            evaluation.answers.push(answer(rows.unwrap_or_default(), returns));
            best.map_or((pass, false), |best| (best.pass, true))
        }
    };
    evaluation.diagnostics.extend(machine.findings.overflows.iter().map(warnings::overflow));
    if let Some(recorder) = pass.recorder.as_ref().filter(|_| record) {
        evaluation.beliefs = beliefs::all(code, recorder, ended);
        if let Some(answer) = evaluation.answers.first() {
            beliefs::add_answer(&mut evaluation.beliefs, code, &answer.table, stopped.is_none());
        }
    }
    evaluation.printed = pass.printed;
    stopped
}

fn answer(rows: Vec<(Rank, String)>, more: bool) -> Answer {
    Answer { name: "result".to_owned(), table: table(rows, more), facts: Facts::default() }
}

fn table(rows: impl IntoIterator<Item = (Rank, String)>, more: bool) -> Table {
    let row = |(rank, value)| Row { value, weight: Weight::Rank(rank as u32) };
    Table { more, ..Table::new(AnswerKind::Ranking, rows.into_iter().map(row).collect()) }
}
