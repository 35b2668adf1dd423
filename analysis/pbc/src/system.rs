//! The transition system, found one state at a time and remembered.

use std::ops::{ControlFlow, Range};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_core::{Budget, Stop};
use surmise_solve::Wide;

use crate::description::{Description, Kind};
use crate::formula::{Atom, ConstantId, Formula, Formulas, Node, Test};
use crate::states::{StateId, States};
use crate::step::{Solution, Stage, Step};

/// The values of all actions and attributes at one step.
pub type EventId = u32;
pub const NO_ACTION: EventId = 0;

/// Its weight is summed over the outcomes of the draws.
#[derive(Clone, Copy)]
pub struct Edge {
    pub event: EventId,
    pub to: StateId,
    pub weight: Wide,
}

/// A solution of a step.
pub struct Arrival<'a, 's> {
    pub event: EventId,
    pub to: StateId,
    pub solution: Solution<'a, 's>,
}

pub struct System<'s> {
    pub description: &'s Description,
    pub budget: &'s Budget,
    pub formulas: Formulas,
    pub states: States,
    /// Each by its atoms that are not idle.
    pub events: IndexSet<Vec<Atom>, FxBuildHasher>,
    pub edges: Vec<Edge>,
    known: FxHashMap<(StateId, Formula), Range<u32>>,
    /// For each stage, once it is needed.
    steps: [Option<Step<'s>>; 2],
    /// For each formula.
    mentions_action: Vec<bool>,
    tests: FxHashMap<Formula, Test>,
    origin: Vec<Atom>,
}

impl<'s> System<'s> {
    pub fn new(description: &'s Description, formulas: Formulas, budget: &'s Budget) -> Self {
        Self {
            description,
            budget,
            formulas,
            states: States::new(description),
            events: [Vec::new()].into_iter().collect(),
            edges: Vec::new(),
            known: FxHashMap::default(),
            steps: [None, None],
            mentions_action: Vec::new(),
            tests: FxHashMap::default(),
            origin: Vec::new(),
        }
    }

    /// Visits the solutions that meet `demand`: those of the step from a state, or else of the start.
    pub fn solve(
        &mut self,
        from: Option<StateId>,
        demand: Formula,
        mut visit: impl FnMut(Arrival<'_, 's>) -> ControlFlow<()>,
    ) -> Result<(), Stop> {
        let stage = if from.is_some() { Stage::Transition } else { Stage::Start };
        let step = match &mut self.steps[stage as usize] {
            Some(step) => step,
            none => {
                none.insert(Step::new(self.description, &self.formulas, stage, None, self.budget)?)
            }
        };
        self.origin.clear();
        self.origin.extend(from.into_iter().flat_map(|it| self.states.atoms(it)));
        let mut actions = Vec::new();
        step.solve((demand, &self.formulas), self.origin.iter().copied(), |solution| {
            actions.clear();
            actions.extend(solution.actions());
            let event = self
                .events
                .get_index_of(&actions)
                .unwrap_or_else(|| self.events.insert_full(actions.clone()).0);
            let to = self.states.intern(|fluent| solution.value(fluent));
            visit(Arrival { event: event as EventId, to, solution })
        })
    }

    /// The places in [`Self::edges`] of those that meet `demand`, sorted by event. Without a
    /// state, they lead to the initial states.
    pub fn edges_from(
        &mut self,
        from: Option<StateId>,
        demand: Formula,
    ) -> Result<Range<u32>, Stop> {
        let key = (from.unwrap_or(StateId::MAX), demand);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let mut found = Vec::new();
        self.solve(from, demand, |Arrival { event, to, solution }| {
            // Many solutions may share a few edges.
            if found.len() == found.capacity() && found.len() >= 1024 {
                merge(&mut found);
                found.reserve(found.len());
            }
            found.push(Edge { event, to, weight: solution.weight() });
            ControlFlow::Continue(())
        })?;
        merge(&mut found);
        let start = self.edges.len() as u32;
        self.edges.extend(found);
        self.known.insert(key, start..self.edges.len() as u32);
        Ok(start..self.edges.len() as u32)
    }

    /// The value of a fluent or an action.
    pub fn value(&self, state: StateId, event: EventId, constant: ConstantId) -> u32 {
        value(self.description, &self.states, (state, &self.events[event as usize]), constant)
    }

    pub fn holds(
        &mut self,
        formula: Formula,
        state: StateId,
        event: EventId,
    ) -> Result<bool, Stop> {
        if formula == Formula::TRUE {
            return Ok(true);
        }
        let test = self.tests.entry(formula).or_insert_with(|| Test::new(&self.formulas, formula));
        self.budget.spend(1 + test.size() / 8)?;
        let moment = (state, &self.events[event as usize][..]);
        Ok(test.holds(|constant| value(self.description, &self.states, moment, constant)))
    }

    pub fn mentions_action(&mut self, formula: Formula) -> bool {
        for next in self.formulas.since(self.mentions_action.len()) {
            let mentions = match &self.formulas[next] {
                Node::Atom(atom) => self.description[atom.constant].kind.is_action(),
                node => node.parts().iter().any(|it| self.mentions_action[it.index()]),
            };
            self.mentions_action.push(mentions);
        }
        self.mentions_action[formula.index()]
    }

    /// The formula that says that just this happens.
    pub fn exactly(&mut self, event: EventId) -> Formula {
        let atom = |constant| Atom { constant, value: self.value(0, event, constant) };
        let atoms: Vec<_> = self.description.of_kind(Kind::is_action).map(atom).collect();
        let atoms: Vec<_> = atoms.into_iter().map(|it| self.formulas.atom(it)).collect();
        self.formulas.and(atoms)
    }

    /// It is empty if nothing is printed.
    pub fn event_text(&self, event: EventId) -> String {
        let atoms = self.events[event as usize].iter().copied();
        self.description.text(atoms.filter(|&it| self.description.is_shown(it)))
    }

    /// As a step of a plan prints.
    pub fn action_text(&self, event: EventId) -> String {
        Some(self.event_text(event)).filter(|it| !it.is_empty()).unwrap_or("noaction".to_owned())
    }

    /// The constants that made the last search of a step long, if it was.
    pub fn costly_decisions(&self) -> Vec<ConstantId> {
        self.steps
            .iter()
            .rev()
            .flatten()
            .map(Step::costly_decisions)
            .find(|it| !it.is_empty())
            .unwrap_or_default()
    }
}

fn value(
    description: &Description,
    states: &States,
    (state, event): (StateId, &[Atom]),
    constant: ConstantId,
) -> u32 {
    if description[constant].kind.is_fluent() {
        return states.value(state, constant);
    }
    let place = event.binary_search_by_key(&constant, |it| it.constant);
    place.map_or(description[constant].idle, |it| event[it].value)
}

fn merge(edges: &mut Vec<Edge>) {
    edges.sort_by_key(|it| (it.event, it.to));
    edges.dedup_by(|later, first| {
        let is_same = (later.event, later.to) == (first.event, first.to);
        if is_same {
            first.weight += later.weight;
        }
        is_same
    });
}
