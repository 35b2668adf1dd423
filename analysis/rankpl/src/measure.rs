//! The ranks that `expect rank(VALUE)` speaks of, all from one search.

use surmise_core::{Budget, Files, Measure, Stop, Subject};

use crate::compile::compile;
use crate::constant::{self, Unread};
use crate::engine::{COMPLETE, Fault, Machine, NEVER, Rank, Watch};
use crate::program::Program;
use crate::search::{Found, Goal, Outcome, search};

pub const FUNCTION: &str = "rank";
const FORM: &str =
    "RankPL has `rank(VALUE)`, the rank of an outcome such as `\"worn\"` or `[1, true]`";

pub fn measure(
    program: &Program,
    subjects: &[Subject],
    files: &dyn Files,
    budget: &Budget,
) -> Vec<Measure> {
    let sought: Vec<_> = subjects.iter().map(|subject| outcome(subject, budget)).collect();
    let mut values: Vec<_> = sought.iter().flatten().cloned().collect();
    values.sort_unstable();
    values.dedup();
    let (found, otherwise) = find(program, &values, files, budget);
    let rank = |value: String| match found.iter().find(|row| row.text == value) {
        Some(row) => Measure::Rank(Some(row.rank as u32)),
        None => otherwise.clone(),
    };
    sought.into_iter().map(|value| value.map_or_else(|failure| failure, rank)).collect()
}

/// The printed form of the outcome that a subject is about.
fn outcome(Subject { function, argument }: &Subject, budget: &Budget) -> Result<String, Measure> {
    if !function.eq_ignore_ascii_case(FUNCTION) {
        return Err(Measure::Invalid(format!("there is no `{function}` to expect. {FORM}")));
    }
    constant::read(argument, budget).map_err(|unread| match unread {
        Unread::Invalid(reason) => Measure::Invalid(format!("{reason}. {FORM}")),
        Unread::Stop(stop) => Measure::Unknown(stop),
    })
}

/// The rows of the values that were found, and what is known of the others.
fn find(
    program: &Program,
    values: &[String],
    files: &dyn Files,
    budget: &Budget,
) -> (Vec<Outcome>, Measure) {
    if values.is_empty() || !program.returns() {
        return (Vec::new(), Measure::Rank(None));
    }
    let code = match compile(program, budget) {
        Ok(code) => code,
        Err(stop) => return (Vec::new(), Measure::Unknown(stop)),
    };
    let goal = Goal::Find { values, wanted: values.len() };
    match search(&mut Machine::new(&code, files, budget), goal, Watch::Nothing, budget) {
        Found::Answer(finished) => (finished.rows, beyond(finished.ranking.horizon, Stop::Time)),
        Found::Fault(fault, _, best) => {
            let (rows, horizon) = best.map_or((Vec::new(), 0), |b| (b.rows, b.ranking.horizon));
            let otherwise = match fault {
                Fault::Error(error) => Measure::Invalid(format!(
                    "the search for this outcome runs into an error: {}",
                    error.message
                )),
                fault => beyond(horizon, fault.stop()),
            };
            (rows, otherwise)
        }
    }
}

fn beyond(horizon: Rank, stop: Stop) -> Measure {
    match horizon {
        COMPLETE => Measure::Rank(None),
        0 => Measure::Unknown(stop),
        _ => Measure::RankFrom(horizon.min(NEVER) as u32, stop),
    }
}
