//! The stable models of one step.
//!
//! The search decides the actions, then just those draws that can still matter, then the fluents.
//! So one solution stands for all the outcomes of the other draws.

mod assignment;
mod circuit;
mod completion;
mod loops;
mod oracle;
mod relevance;
mod solution;

use std::ops::ControlFlow;

use surmise_core::{Budget, NodeId, Stop};

use self::assignment::Assignment;
use self::circuit::Literal;
use self::completion::{Completion, Side};
use self::loops::Loops;
use self::oracle::Oracle;
use self::relevance::{Relevance, View};
pub use self::solution::{Draw, Solution};
use crate::description::{Description, Kind};
use crate::formula::{Atom, ConstantId, Formula, Formulas};

/// The dead ends, beyond one for each solution, after which the oracle is asked at each choice.
const PATIENCE: usize = 100;
const PROPAGATIONS_PER_STEP: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// The states at step 0.
    Start,
    Transition,
}

pub struct Step<'s> {
    description: &'s Description,
    budget: &'s Budget,
    completion: Completion,
    loops: Loops,
    assignment: Assignment,
    relevance: Relevance,
    oracle: Option<Oracle<'s>>,
    /// The values to decide: those of the actions that are not idle, and those of the fluents.
    actions: Vec<(Literal, Atom)>,
    fluents: Vec<Literal>,
    drawn: Vec<ConstantId>,
    /// How many variables the assignment knows, and whether anything satisfies their clauses.
    loaded: (usize, bool),
    /// One for each level of the assignment: what is given, then `TRUE`, then the decisions.
    assumed: Vec<Literal>,
    decisions: Vec<Decision>,
    /// The solutions and dead ends of the last search.
    effort: usize,
}

#[derive(Clone, Copy)]
struct Decision {
    /// How far the search had got through the actions, the chance roots and the fluents.
    progress: usize,
    is_second_try: bool,
}

impl<'s> Step<'s> {
    /// With `relaxed`, the laws at that place are left out, and the constants there need no cause.
    pub fn new(
        description: &'s Description,
        formulas: &Formulas,
        stage: Stage,
        relaxed: Option<NodeId>,
        budget: &'s Budget,
    ) -> Result<Self, Stop> {
        let (mut completion, caused) =
            Completion::new(description, formulas, stage, relaxed, budget)?;
        let loops = Loops::new(&caused, &mut completion, formulas, budget)?;
        let atoms = |kind: fn(Kind) -> bool| {
            description.of_kind(kind).flat_map(|it| description.atoms_of(it))
        };
        let busy = atoms(Kind::is_action)
            .filter(|it| stage == Stage::Transition && it.value != description[it.constant].idle);
        let drawn = if stage == Stage::Start { Kind::InitPf } else { Kind::Pf };
        Ok(Self {
            description,
            budget,
            actions: busy.map(|it| (completion.leaf(it, Side::Before), it)).collect(),
            fluents: atoms(Kind::is_fluent).map(|it| completion.leaf(it, Side::After)).collect(),
            drawn: description.of_kind(|it| it == drawn).collect(),
            completion,
            loops,
            assignment: Assignment::default(),
            relevance: Relevance::default(),
            oracle: None,
            loaded: (0, true),
            assumed: Vec::new(),
            decisions: Vec::new(),
            effort: 0,
        })
    }

    /// Visits the solutions in which `demand` and the `given` atoms hold before the step. At the
    /// start they are about the state itself.
    pub fn solve(
        &mut self,
        (demand, formulas): (Formula, &Formulas),
        given: impl Iterator<Item = Atom>,
        mut visit: impl FnMut(Solution<'_, 's>) -> ControlFlow<()>,
    ) -> Result<(), Stop> {
        self.decisions.clear();
        self.effort = 0;
        let demand = self.completion.literal(demand, Side::Before, formulas, self.budget)?;
        if !self.assume(demand, given) {
            return self.spend();
        }
        let (mut progress, mut solutions) = (0, 0);
        let (mut is_consistent, mut is_hard) = (self.try_out(Literal::TRUE), false);
        loop {
            self.spend()?;
            is_hard |= self.effort - solutions > PATIENCE + solutions;
            if is_consistent && (!is_hard || self.is_satisfiable()?) {
                if let Some(literal) = self.next_decision(&mut progress)? {
                    self.decisions.push(Decision { progress, is_second_try: false });
                    is_consistent = self.try_out(literal);
                    continue;
                }
                solutions += 1;
                if visit(Solution(self)).is_break() {
                    return Ok(());
                }
            }
            self.effort += 1;
            let Some(open) = self.decisions.iter().rposition(|it| !it.is_second_try) else {
                return Ok(());
            };
            let level = self.assumed.len() - self.decisions.len() + open;
            let other = !self.assumed[level];
            self.undo_to(level);
            self.decisions.truncate(open + 1);
            self.decisions[open].is_second_try = true;
            progress = self.decisions[open].progress;
            is_consistent = self.try_out(other);
        }
    }

    fn spend(&mut self) -> Result<(), Stop> {
        self.budget.spend(1 + std::mem::take(&mut self.assignment.work) / PROPAGATIONS_PER_STEP)
    }

    /// Keeps the levels that the last search began with too. False on a conflict.
    fn assume(&mut self, demand: Literal, given: impl Iterator<Item = Atom>) -> bool {
        let circuit = &self.completion.circuit;
        if self.loaded.0 < circuit.inputs.len() {
            self.loaded = (circuit.inputs.len(), self.assignment.load(circuit));
            (self.assumed, self.oracle) = (Vec::new(), None);
        }
        let mut level = 0;
        for atom in [None].into_iter().chain(given.map(Some)).filter(|_| self.loaded.1) {
            let literal = atom.map_or(demand, |it| self.completion.leaf(it, Side::Before));
            if self.assumed.get(level) != Some(&literal) {
                self.assumed.truncate(level);
                self.assignment.undo_to(level);
                self.assignment.open_level();
                if !(self.assignment.assign(literal) && self.assignment.propagate()) {
                    return false;
                }
                self.assumed.push(literal);
            }
            level += 1;
        }
        self.undo_to(level);
        self.loaded.1
    }

    fn undo_to(&mut self, level: usize) {
        self.assumed.truncate(level);
        self.assignment.undo_to(level);
    }

    /// False on a conflict.
    fn try_out(&mut self, literal: Literal) -> bool {
        self.assumed.push(literal);
        self.assignment.open_level();
        self.assignment.assign(literal) && self.loops.propagate(&mut self.assignment)
    }

    fn is_satisfiable(&mut self) -> Result<bool, Stop> {
        let oracle = match &mut self.oracle {
            Some(oracle) => oracle,
            none => none.insert(Oracle::new(&self.completion.circuit, self.budget)?),
        };
        oracle.allows(&self.assumed)
    }

    fn next_decision(&mut self, progress: &mut usize) -> Result<Option<Literal>, Stop> {
        let view = View {
            circuit: &self.completion.circuit,
            assignment: &self.assignment,
            budget: self.budget,
        };
        let (roots, open) =
            (&view.circuit.chance_roots, |it| view.assignment.value(it).is_none().then_some(it));
        let (first_root, first_fluent) = (self.actions.len(), self.actions.len() + roots.len());
        self.budget.spend((first_fluent + self.fluents.len() - *progress) / 32)?;
        while *progress < first_fluent + self.fluents.len() {
            let decision = match *progress {
                index if index < first_root => open(self.actions[index].0),
                index if index < first_fluent => {
                    self.relevance.open_draw(&roots[index - first_root], &view)?
                }
                index => open(self.fluents[index - first_fluent]),
            };
            if decision.is_some() {
                return Ok(decision);
            }
            *progress += 1;
        }
        Ok(None)
    }

    /// If the last search was long: the constants that it was deciding when it ended.
    pub fn costly_decisions(&self) -> Vec<ConstantId> {
        const LONG: usize = 1000;
        if self.effort < LONG && self.oracle.is_none() {
            return Vec::new();
        }
        let mut decided: Vec<_> =
            self.assumed.iter().rev().take(self.decisions.len()).map(|it| it.variable()).collect();
        decided.sort_unstable();
        let is_decided = |&constant: &ConstantId| {
            let values = self.completion.values(constant, Side::After);
            values.iter().any(|it| decided.binary_search(&it.variable()).is_ok())
        };
        self.description.of_kind(|_| true).filter(is_decided).collect()
    }
}
