//! What only an editor shows, once the answers are safe: the bindings that are no answers, each
//! binding given just the observations above it, and the branches that no run takes.

mod calls;
mod here;
mod locals;
mod tally;
mod unreached;

use surmise_core::{Evaluation, Stop};

pub use self::locals::selected;
use crate::code::CodeId;
use crate::deepening::Settled;
use crate::evaluate::Run;
use crate::inference::{Inference, Questions};
use crate::program::VariableId;
use crate::reducer::Depth;
use crate::report::{Report, Subject};

/// The steps that each piece of this work gets, beyond a multiple of what the answers took.
const FUEL: u64 = 150_000;

type Binding = (VariableId, CodeId);

pub struct Hints<'h> {
    run: &'h Run<'h>,
    inference: Inference<'h>,
    /// The bindings that have a posterior, in the groups that were asked together.
    groups: Vec<(Vec<Binding>, Depth)>,
    /// Whether every evaluation so far has reached its end.
    has_seen_all: bool,
    /// The step of the budget at which the answers were begun.
    started: u64,
}

impl<'h> Hints<'h> {
    pub fn new(
        run: &'h Run<'h>,
        inference: Inference<'h>,
        answered: Vec<Binding>,
        settled: &Settled,
        started: u64,
    ) -> Self {
        let has_seen_all = matches!(settled.finished(), Ok(Some(it)) if !it.is_cut);
        Self { run, inference, groups: vec![(answered, settled.depth)], has_seen_all, started }
    }

    pub fn complete(mut self, others: &[Binding], evaluation: &mut Evaluation) -> Result<(), Stop> {
        let (budget, model) = (self.run.budget, self.inference.model);
        let cost = budget.steps() - self.started;
        let (mut tables, mut suspects) = (here::Tables::default(), Vec::new());
        if evaluation.stop.is_none() {
            let fuel = self.fuel();
            let is_done = budget.within(0.5, || self.hint(others, fuel, evaluation))?.is_some();
            if is_done && self.has_seen_all {
                suspects = model.notes.passed_over(&self.inference.reducer.entered);
            }
            self.inference.reducer.fuel = budget.steps() + self.fuel();
            budget.within(0.6, || self.look_back(&mut tables))?;
        }
        here::place(model, &tables, &mut evaluation.beliefs);
        if evaluation.stop.is_none() {
            let found = budget.within(0.3, || unreached::among(suspects, self.run, self.fuel()))?;
            evaluation.unreached = found.unwrap_or_default();
            budget.within(0.3, || locals::all(self.run, model, cost, evaluation))?;
        }
        Ok(())
    }

    fn fuel(&self) -> u64 {
        FUEL + 3 * (self.run.budget.steps() - self.started)
    }

    /// The bindings that no answer asks for may well be endless. They are tried together, and
    /// then in halves, and those that cost too much get no hint.
    fn hint(
        &mut self,
        bindings: &[Binding],
        fuel: u64,
        evaluation: &mut Evaluation,
    ) -> Result<(), Stop> {
        if bindings.is_empty() {
            return Ok(());
        }
        let values: Vec<_> = bindings.iter().map(|it| it.1).collect();
        self.inference.reducer.fuel = self.run.budget.steps() + fuel;
        let settled = self.inference.settle(Questions::values(&values));
        let posterior = settled.finished()?;
        self.has_seen_all &= posterior.is_some_and(|it| !it.is_cut);
        if posterior.is_some() {
            let report =
                Report { program: self.run.program, inference: &self.inference, settled: &settled };
            report.beliefs(bindings.iter().map(|it| Subject::Variable(it.0)), evaluation)?;
            self.groups.push((bindings.to_vec(), settled.depth));
        } else if bindings.len() > 1 {
            let (first, second) = bindings.split_at(bindings.len() / 2);
            [first, second].into_iter().try_for_each(|half| self.hint(half, fuel, evaluation))?;
        }
        Ok(())
    }
}
