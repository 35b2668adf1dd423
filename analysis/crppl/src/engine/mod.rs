//! Lists the states of a program as a recursive Markov chain, and has that solved.

mod frontier;
mod machine;
mod notes;
mod search;
mod space;
mod tuples;

use surmise_core::{Budget, Stop};
use surmise_solve::chain::{self, Calls, Hindsight, Model, Solution};

pub use machine::{Fault, Findings};
pub use notes::{Notes, Replay};
pub use space::{Outcome, Owner, Space};

use self::machine::Machine;
use crate::code::{Code, Pc};
use crate::number::Values;

/// The share of what is left of the budget that one attempt may use.
const ATTEMPT: f64 = 0.8;
/// The part of that which its search may use. Solving takes the rest.
const SEARCH: f64 = 0.35;
/// After an attempt that could not be solved in time, the next one takes this much fewer states.
const RETREAT: usize = 16;
/// The share of the time that is left, once there are figures, that the backward pass may use.
const BACKWARD: f64 = 0.7;

/// How much is wanted besides the answers. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Answers,
    Visits,
    Notes,
}

pub struct Inference {
    pub values: Values,
    pub findings: Findings,
    /// Missing if the budget did not suffice even for a few states.
    pub solved: Option<Solved>,
    /// Why and where the search ended early.
    pub stop: Option<(Stop, Pc)>,
}

pub struct Solved {
    pub space: Space,
    pub model: Model,
    pub solution: Solution,
    /// These two are there if visits were asked for, and the figures are more than bounds.
    pub calls: Option<Calls>,
    pub notes: Notes,
    /// The same for the attempts that are kept, if there was time for those.
    pub kept: Option<(Hindsight, Notes)>,
}

pub fn infer(code: &Code, detail: Detail, budget: &Budget) -> Inference {
    let with_visits = detail >= Detail::Visits;
    let (mut most_states, mut first_stop) = (usize::MAX, None);
    loop {
        let mut machine = Machine::new(code, budget);
        let mut progress = search::Progress::default();
        let limits = search::Limits { share: SEARCH, states: most_states };
        let mut attempt = budget.with_time_share(ATTEMPT, || {
            let (space, builder) = search::search(&mut machine, limits, &mut progress)?;
            let model = builder.finish(budget)?;
            let solution = chain::solve(&model, with_visits, budget)?;
            let calls = (with_visits && !solution.is_from_below)
                .then(|| Calls::count(&model, &solution, budget));
            let mut solved = Solved {
                space,
                model,
                solution,
                calls: calls.transpose()?,
                notes: Notes::default(),
                kept: None,
            };
            if detail == Detail::Notes {
                solved.notes = notes::take(&mut machine, &solved)?;
            }
            Ok(solved)
        });
        if detail == Detail::Notes && !machine.findings.has_error() {
            attempt = attempt.and_then(|solved| {
                let kept = budget.within(BACKWARD, || look_back(&mut machine, &solved))?.flatten();
                Ok(Solved { kept, ..solved })
            });
        }
        let stop = progress.stop.or(attempt.as_ref().err().copied());
        first_stop = first_stop.or(stop.map(|stop| (stop, progress.busiest)));
        most_states = progress.expanded / RETREAT;
        let is_cancelled = attempt.as_ref().is_err_and(|&stop| stop == Stop::Cancelled);
        if attempt.is_ok() || is_cancelled || most_states == 0 || machine.findings.has_error() {
            let stop = if is_cancelled { Some((Stop::Cancelled, 0)) } else { first_stop };
            return Inference {
                values: machine.values,
                findings: machine.findings,
                solved: attempt.ok(),
                stop,
            };
        }
    }
}

fn look_back(
    machine: &mut Machine<'_>,
    solved: &Solved,
) -> Result<Option<(Hindsight, Notes)>, Stop> {
    let Solved { model, solution, calls: Some(calls), .. } = solved else { return Ok(None) };
    let Some(hindsight) = Hindsight::of(model, solution, calls, machine.budget)? else {
        return Ok(None);
    };
    let notes = notes::take_kept(machine, solved, &hindsight)?;
    Ok(Some((hindsight, notes)))
}
