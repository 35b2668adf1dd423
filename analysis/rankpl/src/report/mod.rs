//! Evaluates a program and puts what the engine found into the shared vocabulary.

mod beliefs;
mod calls;
mod outcomes;
mod unreached;
mod warnings;

use surmise_core::{
    Answer, AnswerKind, Budget, Evaluation, Facts, Files, Place, RankLimit, Row, Stop, Table,
    Weight,
};

use crate::code::Code;
use crate::compile::compile;
use crate::engine::{Fault, Hindsight, Machine, Pass, Rank, Watch};
use crate::program::Program;
use crate::search::{Found, Goal, Outcome, search_and};
use beliefs::Later;

/// The name of the only answer.
pub const ANSWER: &str = "result";
/// The share of the time left that the backward pass may take.
const HINDSIGHT_SHARE: f64 = 0.5;
/// A search that cannot end leaves no time for that, so its first passes get one each, until they
/// have taken this many steps.
const EARLY_HINDSIGHT_STEPS: u64 = 100_000;

pub fn evaluate(
    program: &Program,
    goal: Goal<'_>,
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
    goal: Goal<'_>,
    record: bool,
    files: &dyn Files,
    budget: &Budget,
    evaluation: &mut Evaluation,
) -> Option<(Stop, Option<Place>)> {
    let (returns, is_preview) = (program.returns(), goal == Goal::Glimpse);
    let has_effects = program.units.iter().any(|unit| unit.facts.prints || unit.facts.asserts);
    // Waiting for rows is pointless in a program that can give none and shows nothing else.
    let is_silent = goal == Goal::Ranks(RankLimit::Enough) && !returns && !has_effects;
    let goal = if is_silent { Goal::Glimpse } else { goal };
    let watch = if record { Watch::Beliefs } else { Watch::Nothing };

    let mut machine = Machine::new(code, files, budget);
    let (mut stopped, mut later) = (None, Later::Unknown);
    let give = |evaluation: &mut Evaluation, rows: Vec<Outcome>, more| {
        evaluation.origins = outcomes::origins(program, code, &rows);
        evaluation.answers.push(answer(rows, more));
    };
    let mut spent = 0;
    let found = search_and(&mut machine, goal, watch, budget, |machine, window, steps| {
        spent += steps;
        if record && !is_preview && spent <= EARLY_HINDSIGHT_STEPS {
            later = look_back(code, machine, window, budget);
        }
    });
    let (pass, ended): (Pass, bool) = match found {
        Found::Answer(finished) => {
            evaluation.diagnostics = warnings::of_answer(program, code, &mut machine, &finished);
            drop(finished.ranking);
            if let Some(recorder) = finished.pass.recorder.as_ref().filter(|_| !is_preview) {
                evaluation.pins = outcomes::pins(code, &finished.rows);
                if machine.has_seen_all(&finished.pass) {
                    evaluation.unreached = unreached::all(program, recorder);
                }
                later = look_back(code, &mut machine, finished.window, budget);
            }
            give(evaluation, finished.rows, finished.more && returns);
            (finished.pass, true)
        }
        Found::Fault(Fault::Error(error), pass, _) => {
            evaluation.diagnostics.push(*error);
            later = Later::Unknown;
            (pass, false)
        }
        Found::Fault(fault, pass, mut best) => {
            stopped = Some((fault.stop(), pass.place_of_stop(best.as_ref().map(|b| &b.pass))));
            let rows = best.as_mut().map(|best| std::mem::take(&mut best.rows));
            give(evaluation, rows.unwrap_or_default(), returns);
            best.map_or((pass, false), |best| (best.pass, true))
        }
    };
    evaluation.diagnostics.extend(machine.findings.overflows.iter().map(warnings::overflow));
    if let Some(recorder) = &pass.recorder {
        evaluation.beliefs = beliefs::all(code, recorder, ended, &later);
        let has_seen_all = ended && !is_preview && machine.has_seen_all(&pass);
        evaluation.beliefs.extend(calls::all(code, recorder, has_seen_all));
        if let Some(answer) = evaluation.answers.first() {
            beliefs::add_answer(&mut evaluation.beliefs, code, &answer.table, stopped.is_none());
        }
    }
    evaluation.printed = pass.printed;
    stopped
}

/// Runs the last pass again with a trace, and walks back through that. It is a pass of its own so
/// that nothing is lost if it proves too costly.
fn look_back(code: &Code, machine: &mut Machine<'_>, window: Rank, budget: &Budget) -> Later {
    if code.functions[code.entry].plain {
        return Later::Nothing;
    }
    let hindsight = budget.with_time_share(HINDSIGHT_SHARE, || {
        let (ran, pass) = machine.run(window, None, Watch::Sightings);
        Hindsight::new(pass.trace, &ran.ok()?, budget).ok()?
    });
    hindsight.map_or(Later::Unknown, Later::Known)
}

fn answer(rows: Vec<Outcome>, more: bool) -> Answer {
    let table = table(rows.into_iter().map(|row| (row.rank, row.text)), more);
    Answer { name: ANSWER.to_owned(), table, facts: Facts::default() }
}

fn table(rows: impl IntoIterator<Item = (Rank, String)>, more: bool) -> Table {
    let row = |(rank, value)| Row { value, weight: Weight::Rank(rank as u32) };
    Table { more, ..Table::new(AnswerKind::Ranking, rows.into_iter().map(row).collect()) }
}
