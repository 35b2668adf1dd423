//! Answers one query, at the first horizon that gives it a row.

pub mod beliefs;
pub mod marginals;
pub mod warnings;

use surmise_core::{Answer, AnswerKind, Belief, Diagnostic, Facts, NodeId, Stop, Table};
use surmise_solve::{Scalar, Wide};

use self::marginals::Given;
use crate::description::{Instance, Instances, Query, QueryKind, Timed};
use crate::lattice::{Demand, Lattice};
use crate::sequences::{Best, Runs};
use crate::system::{EventId, NO_ACTION, System};

/// The share of the time that may go into the hovers of one query.
const FOR_HOVERS: f64 = 0.3;

pub struct Reply {
    pub answer: Answer,
    pub diagnostics: Vec<Diagnostic<NodeId>>,
    pub beliefs: Vec<Belief<NodeId>>,
    pub stop: Option<Stop>,
    /// The longest horizon that is known to have no row.
    pub fruitless: Option<u32>,
}

pub fn answer(
    (index, query): (usize, &Query),
    instances: &mut dyn Instances,
    with_beliefs: bool,
    system: &mut System<'_>,
) -> Reply {
    let kind = match query.kind {
        QueryKind::Plan => AnswerKind::Plan,
        QueryKind::Probability | QueryKind::Distribution => AnswerKind::Distribution,
        _ => AnswerKind::Sequences,
    };
    let answer = Answer {
        name: query.label.to_string(),
        table: Table { complete: false, ..Table::new(kind, Vec::new()) },
        facts: Facts::default(),
    };
    let reply =
        Reply { answer, diagnostics: Vec::new(), beliefs: Vec::new(), stop: None, fruitless: None };
    let mut work = Work { query, with_beliefs, system, reply };
    let stop = work.try_horizons(index, instances).err();
    let mut reply = Reply { stop, ..work.reply };
    reply.beliefs.extend(with_beliefs.then(|| beliefs::answer(query, &reply.answer.table)));
    reply
}

struct Work<'w, 's> {
    query: &'w Query,
    with_beliefs: bool,
    system: &'w mut System<'s>,
    reply: Reply,
}

/// A query at one horizon.
struct Attempt<'a> {
    horizon: u32,
    instance: &'a Instance,
}

impl Attempt<'_> {
    fn conditions(&self) -> impl Iterator<Item = &Timed> {
        self.instance.conditions.iter().map(|it| &it.1)
    }
}

impl Work<'_, '_> {
    fn try_horizons(&mut self, index: usize, instances: &mut dyn Instances) -> Result<(), Stop> {
        let (mut lattice, mut longest, mut has_run) = (Lattice::default(), None, false);
        for horizon in self.query.horizons.clone() {
            self.system.budget.step()?;
            let Some(instance) =
                instances.at(index, horizon, &mut self.system.formulas, self.system.budget)?
            else {
                continue;
            };
            let attempt = Attempt { horizon, instance: &instance };
            let demands = Demand::per_step(attempt.conditions(), horizon, self.system)?;
            let total = lattice.fit(&demands, self.system)?;
            has_run |= !total.is_zero();
            if !total.is_zero() && self.answer(&attempt, &lattice, total)? {
                return Ok(());
            }
            (longest, self.reply.fruitless) = (Some((horizon, instance)), Some(horizon));
        }
        self.reply.answer.table.complete = true;
        self.reply.diagnostics.extend(match &longest {
            _ if has_run => Some(warnings::no_plan(self.query)),
            Some((horizon, instance)) => {
                Some(warnings::no_run(self.query, (*horizon, instance), self.system)?)
            }
            None => None,
        });
        Ok(())
    }

    /// Says whether it found a row.
    fn answer(
        &mut self,
        attempt: &Attempt<'_>,
        lattice: &Lattice,
        total: Wide,
    ) -> Result<bool, Stop> {
        let (query, Instance { goal, shown, .. }) = (self.query, attempt.instance);
        let goal = Demand::per_step([goal], attempt.horizon, self.system)?;
        if query.kind == QueryKind::Plan && !self.can_reach(&goal, lattice)? {
            return Ok(false);
        }
        let runs = Runs { lattice, backward: &lattice.backward(self.system)?, total };
        let mut stop = None;
        match query.kind {
            QueryKind::Plan => return self.plan(attempt, &goal, &runs),
            QueryKind::Probability => {
                self.reply.answer.table = marginals::truth(lattice.split_by(&goal, self.system)?);
            }
            QueryKind::Distribution => {
                self.reply.answer.table =
                    marginals::at(shown.0 as usize, &shown.1, Given::All(&runs), self.system)?
            }
            QueryKind::Diagnosis => stop = self.list(runs.diagnoses(query, self.system)?),
            QueryKind::History | QueryKind::Nothing => {
                stop = self.list(runs.histories(query, self.system)?)
            }
        }
        self.reply.answer.facts.steps = Some(attempt.horizon);
        if !matches!(query.kind, QueryKind::History | QueryKind::Nothing) {
            self.reply.diagnostics.extend(warnings::open_actions(query, &runs, self.system));
        }
        stop.map_or_else(|| self.hover(&runs), Err)?;
        Ok(true)
    }

    /// Most horizons that are too short for a plan show it at their last step.
    fn can_reach(&mut self, goal: &[Demand], lattice: &Lattice) -> Result<bool, Stop> {
        let last = goal.len() - 1;
        for &state in &lattice.layers[last].states {
            if self.system.holds(goal[last].state, state, NO_ACTION)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn list(&mut self, Best { rows, stop, .. }: Best) -> Option<Stop> {
        let table = &mut self.reply.answer.table;
        table.rows = rows
            .into_iter()
            .map(|(text, chance, is_certain)| marginals::row(text, chance, is_certain))
            .collect();
        table.complete = stop.is_none();
        stop
    }

    fn plan(
        &mut self,
        attempt: &Attempt<'_>,
        goal: &[Demand],
        runs: &Runs<'_>,
    ) -> Result<bool, Stop> {
        let mut best = runs.plans(goal, self.query, self.system)?;
        if best.rows.is_empty() {
            return best.stop.map_or(Ok(false), Err);
        }
        let events = std::mem::take(&mut best.events);
        self.reply.answer.facts.steps = Some(attempt.horizon);
        self.list(best).map_or_else(|| self.follow(attempt, &events), Err)?;
        Ok(true)
    }

    fn follow(&mut self, attempt: &Attempt<'_>, plan: &[EventId]) -> Result<(), Stop> {
        let done: Timed =
            (0..).zip(plan).map(|(step, &event)| (step, self.system.exactly(event))).collect();
        let (demands, mut lattice) = (
            Demand::per_step(attempt.conditions().chain([&done]), attempt.horizon, self.system)?,
            Lattice::default(),
        );
        let total = lattice.fit(&demands, self.system)?;
        self.reply.diagnostics.extend(warnings::conditional_plan(
            self.query,
            plan,
            &lattice,
            self.system,
        )?);
        self.hover(&Runs { lattice: &lattice, backward: &lattice.backward(self.system)?, total })
    }

    fn hover(&mut self, runs: &Runs<'_>) -> Result<(), Stop> {
        if self.with_beliefs {
            let found = self
                .system
                .budget
                .within(FOR_HOVERS, || beliefs::fluents(self.query, runs, self.system))?;
            self.reply.beliefs.extend(found.into_iter().flatten());
        }
        Ok(())
    }
}
