//! Runs compiled code on sets of alternatives, none beyond a *window* of ranks.
//!
//! What lies beyond the window is dropped, and a ranking's *horizon* keeps the least rank that a
//! dropped alternative could have by now. Everything below the horizon is exact. The caller widens
//! the window until the horizon of the result is far enough.

mod assertions;
mod assignment;
mod builtins;
mod calls;
mod control;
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
mod statements;
mod widening;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Diagnostic, Files, Place};

pub use fault::Fault;
pub use fuel::Fuel;
pub use ranking::{COMPLETE, NEVER, Rank, Ranking, UNLIMITED};
pub use recorder::{Recorded, Recorder};
pub use widening::Widening;

use crate::code::{Code, Function, Probe};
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

/// What one run of the program leaves, beside its result.
pub struct Pass {
    /// How much wider the window must be to keep one more alternative; [`COMPLETE`] if none was lost.
    pub excess: Rank,
    /// Whether a statement that needs its whole ranking got only a part.
    pub needs_more: bool,
    pub printed: Vec<String>,
    pub recorder: Option<Recorder>,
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
    fn new(recorder: Option<Recorder>) -> Self {
        Self {
            excess: COMPLETE,
            needs_more: false,
            printed: Vec::new(),
            recorder,
            blame: None,
            blames: 0,
            stopped_at: None,
            reached: None,
            unfinished: None,
        }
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
}

impl<'c> Machine<'c> {
    pub fn new(code: &'c Code, files: &'c dyn Files, budget: &'c Budget) -> Self {
        Self {
            code,
            budget,
            files,
            function: &code.functions[code.entry],
            base: 0,
            calls: calls::Cache::default(),
            file_lines: FxHashMap::default(),
            rank_errors: FxHashMap::default(),
            window: 0,
            tank: fuel::Tank::new(None),
            has_just_merged: false,
            pass: Pass::new(None),
            findings: Findings {
                overflows: BTreeSet::new(),
                ruled_out: vec![None; code.sites.len()],
                inferred_in_part: false,
            },
        }
    }

    /// Runs the program once. With `fuel`, it gives up when that is used.
    pub fn run(
        &mut self,
        window: Rank,
        fuel: Option<Fuel>,
        record: bool,
    ) -> (Result<Ranking>, Pass) {
        let entry = &self.code.functions[self.code.entry];
        (self.function, self.base, self.window) = (entry, 0, window);
        self.tank = fuel::Tank::new(fuel);
        self.pass = Pass::new(record.then(|| Recorder::new(self.code)));
        self.calls.start_pass(record);
        let mut ranking = Ranking::certain(vec![Value::None; entry.slots.len()].into());
        let budget = self.budget;
        let ran = budget.descend(|| self.sequence(&entry.body, &mut ranking, window, true));
        (ran.map(|()| ranking), std::mem::replace(&mut self.pass, Pass::new(None)))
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

    #[inline]
    fn record(&mut self, probes: &[Probe], variables: &[Value], rank: Rank) {
        if let Some(recorder) = &mut self.pass.recorder {
            for probe in probes {
                recorder.note(probe.site, &variables[probe.slot], self.base + rank);
            }
        }
    }
}
