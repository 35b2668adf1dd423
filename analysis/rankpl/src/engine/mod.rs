//! Runs compiled code on sets of alternatives, none beyond a *window* of ranks.
//!
//! What lies beyond the window is dropped, and a ranking's *horizon* keeps the least rank that a
//! dropped alternative could have by now. Everything below the horizon is exact. The caller widens
//! the window until the horizon of the result is far enough.

mod assertions;
mod assignment;
mod builtins;
mod call_log;
mod calls;
mod control;
mod events;
mod expressions;
mod fault;
mod fuel;
mod loops;
mod observations;
mod operators;
mod outcomes;
mod plain;
mod ranking;
mod recorder;
mod sightings;
mod statements;
mod trace;
mod watching;
mod widening;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Diagnostic, Files, Place};

pub use call_log::CallLog;
pub use events::{Event, Observed, What};
pub use fault::Fault;
pub use fuel::Fuel;
pub use ranking::{COMPLETE, NEVER, Rank, Ranking, UNLIMITED};
pub use recorder::{Recorded, Recorder};
pub use sightings::Hindsight;
pub use trace::{BLANK, Marks, Node, NodeIndex, Trace, Trail};
pub use watching::Watch;
pub use widening::Widening;

use crate::code::{Code, Function};
use crate::value::Value;

type Result<T> = std::result::Result<T, Fault>;

pub struct Machine<'c> {
    code: &'c Code,
    budget: &'c Budget,
    files: &'c dyn Files,
    /// The function whose body is running.
    function: &'c Function,
    /// The rank, in the whole program, of rank 0 in the branch that is running.
    base: Rank,
    /// The base at which the running call began.
    call_base: Rank,
    /// The trail of the alternative on which plain code is running.
    trail: Trail,
    /// Whether the pass wants to know the values at sites.
    is_watched: bool,
    /// Whether what is running only answers a question, as for `infer`, and is no part of a run.
    is_aside: bool,
    ignored: Ignored,
    calls: calls::Cache,
    file_lines: FxHashMap<String, Value>,
    /// The errors of `rank()` calls, kept until their value is used.
    rank_errors: FxHashMap<Place, Box<Diagnostic<Place>>>,
    /// The window of the whole pass.
    window: Rank,
    tank: fuel::Tank,
    /// Whether the last statement merged its states, which the block around it need not repeat.
    has_just_merged: bool,
    pub pass: Pass,
    pub findings: Findings,
}

/// What does not rule a run out, but is noted as its violation. Such a run may meet faults that
/// the program guards against, and is then dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Ignored {
    Nothing,
    Cuts,
    /// Cuts too, but without a note: the ranks that they test are not the program's.
    Observations,
}

/// What one run of the program leaves, beside its result.
pub struct Pass {
    /// How much wider the window must be to keep one more alternative; [`COMPLETE`] if none was lost.
    pub excess: Rank,
    /// Whether a statement that needs its whole ranking got only a part.
    pub needs_more: bool,
    pub printed: Vec<String>,
    pub recorder: Option<Recorder>,
    pub trace: Trace,
    /// The statement that last ruled out all that reached it, and how often one did.
    pub blame: Option<Place>,
    blames: u64,
    /// The innermost loop or call that the budget interrupted.
    pub stopped_at: Option<Place>,
    /// The statement of the entry's body that the pass began last.
    pub reached: Option<Place>,
    /// The costliest loop or call that left alternatives unexplored, with its steps.
    pub unfinished: Option<(Place, u64)>,
}

impl Pass {
    fn new(watch: Watch, code: &Code) -> Self {
        Self {
            excess: COMPLETE,
            needs_more: false,
            printed: Vec::new(),
            recorder: (watch == Watch::Beliefs).then(|| Recorder::new(code)),
            trace: Trace::new(watch.marks(code)),
            blame: None,
            blames: 0,
            stopped_at: None,
            reached: None,
            unfinished: None,
        }
    }

    /// Outside any loop or call, the cause of a stop is what kept the search going in the last
    /// pass that ended.
    pub fn place_of_stop(&self, last: Option<&Self>) -> Option<Place> {
        let unfinished = last.and_then(|last| last.unfinished).map(|(at, _)| at);
        self.stopped_at.or(unfinished).or(self.reached)
    }

    fn blame(&mut self, at: Place) {
        self.blame = Some(at);
        self.blames += 1;
    }
}

/// What stays true from one pass to the next.
pub struct Findings {
    pub overflows: BTreeSet<Place>,
    /// For each site of an `observe` that was reached, whether it ruled anything out.
    pub ruled_out: Vec<Option<bool>>,
    /// Whether an `infer` left alternatives unexplored.
    pub inferred_in_part: bool,
    /// Whether the fault of an outcome has dropped an alternative, with any others that it had.
    pub dropped_outcomes: bool,
}

impl<'c> Machine<'c> {
    pub fn new(code: &'c Code, files: &'c dyn Files, budget: &'c Budget) -> Self {
        Self {
            code,
            budget,
            files,
            function: &code.functions[code.entry],
            base: 0,
            call_base: 0,
            trail: Trail::default(),
            is_watched: false,
            is_aside: false,
            ignored: Ignored::Nothing,
            calls: calls::Cache::default(),
            file_lines: FxHashMap::default(),
            rank_errors: FxHashMap::default(),
            window: 0,
            tank: fuel::Tank::new(None),
            has_just_merged: false,
            pass: Pass::new(Watch::Nothing, code),
            findings: Findings {
                overflows: BTreeSet::new(),
                ruled_out: vec![None; code.sites.len()],
                inferred_in_part: false,
                dropped_outcomes: false,
            },
        }
    }

    pub fn ignoring(self, ignored: Ignored) -> Self {
        Self { ignored, ..self }
    }

    /// Whether all that a pass which ended leaves out is never evaluated.
    pub fn has_seen_all(&self, pass: &Pass) -> bool {
        pass.excess == COMPLETE && !self.findings.inferred_in_part && self.rank_errors.is_empty()
    }

    /// Runs the program once. With `fuel`, it gives up when that is used.
    pub fn run(
        &mut self,
        window: Rank,
        fuel: Option<Fuel>,
        watch: Watch,
    ) -> (Result<Ranking>, Pass) {
        let entry = &self.code.functions[self.code.entry];
        (self.function, self.base, self.window) = (entry, 0, window);
        self.tank = fuel::Tank::new(fuel);
        self.pass = Pass::new(watch, self.code);
        self.is_watched = matches!(watch, Watch::Beliefs | Watch::Sightings);
        self.calls.start_pass(watch != Watch::Nothing);
        let unset = vec![Value::None; entry.slots.len()].into();
        let mut ranking = Ranking::certain(unset, Trail::default());
        let budget = self.budget;
        let ran = budget.descend(|| self.sequence(&entry.body, &mut ranking, window, true));
        let pass = std::mem::replace(&mut self.pass, Pass::new(Watch::Nothing, self.code));
        (ran.map(|()| ranking), pass)
    }

    #[inline]
    fn spend(&self, steps: usize) -> Result<()> {
        self.budget.spend(steps)?;
        self.tank.check(self.budget)
    }

    /// Whether an alternative of this rank is kept. If it is only put off, `horizon` notes it.
    #[inline]
    fn admits(&mut self, rank: Rank, window: Rank, horizon: &mut Rank) -> bool {
        if rank >= NEVER {
            return false;
        }
        if rank > window {
            *horizon = rank.min(*horizon);
            self.pass.excess = self.pass.excess.min(rank - window);
            return false;
        }
        if rank > 0 {
            self.tank.open(self.budget);
        }
        true
    }

    /// Notes where the budget ran out, unless something further in already has.
    fn within<T>(&mut self, at: Place, result: Result<T>) -> Result<T> {
        if let Err(Fault::Stop(_)) = result {
            self.pass.stopped_at.get_or_insert(at);
        }
        result
    }

    /// After a loop or a call, which began at `first_step` and left a ranking with this horizon.
    #[inline]
    fn note_unfinished(&mut self, at: Place, first_step: u64, horizon: Rank) {
        let steps = self.budget.steps() - first_step;
        if horizon != COMPLETE && self.pass.unfinished.is_none_or(|(_, most)| steps > most) {
            self.pass.unfinished = Some((at, steps));
        }
    }

    /// Answers a question on the side. Its own observations always count.
    fn aside<T>(&mut self, answer: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.is_aside, self.ignored, self.pass.trace.horizon);
        (self.is_aside, self.ignored) = (true, Ignored::Nothing);
        let result = answer(self);
        (self.is_aside, self.ignored, self.pass.trace.horizon) = outer;
        result
    }

    /// Passes a fault on, unless it only drops its alternative: see [`Ignored`].
    #[cold]
    fn tolerate(&self, fault: Fault) -> Result<()> {
        match fault {
            Fault::Error(_) if self.ignored != Ignored::Nothing => Ok(()),
            fault => Err(fault),
        }
    }
}
