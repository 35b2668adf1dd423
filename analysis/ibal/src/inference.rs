//! Answers questions about the top level, unfolded to a given depth.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::Budget;
use surmise_solve::{Scalar, Wide};

use crate::code::{Code, CodeId, Model, Variable};
use crate::head::{Head, Illegal};
use crate::network::{Hard, Network};
use crate::posterior::{Distribution, Evidence, Posterior, Problem};
use crate::reducer::{Depth, Found, Frame, Quit, Reducer, Ref, Slot, Weight};

/// A model that is too dense for a network gets one step for so much of the memory limit.
const BYTES_PER_LAST_STEP: usize = 512;
/// The most variables that one reward of a network may depend on.
const WIDEST_REWARD: u32 = 12;

/// Values come before rewards among the tables of a [`Posterior`].
#[derive(Clone, Copy)]
pub struct Questions<'q> {
    pub values: &'q [CodeId],
    pub rewards: &'q [CodeId],
    pub finds_failing: bool,
}

impl<'q> Questions<'q> {
    pub fn values(values: &'q [CodeId]) -> Self {
        Self { values, rewards: &[], finds_failing: false }
    }

    pub fn rewards(model: &'q Model) -> Self {
        Self { rewards: &model.rewards, ..Self::values(&[]) }
    }

    /// With the rewards too, where it takes them to tell when a policy is settled.
    pub fn under_policies(model: &'q Model, values: &'q [CodeId]) -> Self {
        let rewards = if model.codes.decisions.is_empty() { &[] } else { &model.rewards[..] };
        Self { rewards, ..Self::values(values) }
    }
}

/// The top level as terms over the cells of one frame.
pub struct Terms {
    frame: Frame,
    pub checks: Vec<Ref>,
    questions: Vec<Ref>,
    /// How many of the questions are values.
    pub values: usize,
    finds_failing: bool,
    suits_network: Cell<bool>,
    /// The variable that each cell was made for.
    names: FxHashMap<Slot, Variable>,
    hard: Hard,
}

pub struct Inference<'i> {
    pub model: &'i Model,
    pub reducer: Reducer<'i>,
    /// How many of the model's checks the answers are given.
    pub checks: usize,
}

impl Terms {
    /// The variables that a network could not hold in one table.
    pub fn hard_variables(&self) -> Vec<Variable> {
        self.hard.borrow().iter().filter_map(|&it| self.name(it)).collect()
    }

    pub fn name(&self, cell: Slot) -> Option<Variable> {
        self.names.get(&cell).copied()
    }
}

impl<'i> Inference<'i> {
    pub fn new(model: &'i Model, fitted: &[Vec<f64>], budget: &'i Budget) -> Self {
        Self::with(Reducer::new(&model.codes, budget), model, fitted)
    }

    pub fn with(mut reducer: Reducer<'i>, model: &'i Model, fitted: &[Vec<f64>]) -> Self {
        reducer.fitted = fitted
            .iter()
            .map(|it| it.iter().map(|&it| Weight::from(Wide::from(it))).collect())
            .collect();
        Self { model, reducer, checks: model.checks.len() }
    }

    pub fn utility(&self, rewards: &[Distribution]) -> f64 {
        let total = |kind| {
            rewards
                .iter()
                .flat_map(|it| &it.rows)
                .filter(|it| self.reducer.terms.head(it.0) == kind)
                .map(|it| it.1)
                .sum::<Wide>()
        };
        (total(Head::Gain) - total(Head::Loss)).to_f64()
    }

    pub fn terms(&mut self, questions: Questions<'_>, with_guard: bool) -> Result<Terms, Quit> {
        let guard = self.model.guard.filter(|_| with_guard);
        let checks = guard.iter().chain(&self.model.checks[..self.checks]);
        self.terms_given(&checks.copied().collect::<Vec<_>>(), questions)
    }

    pub fn terms_given(
        &mut self,
        checks: &[CodeId],
        questions: Questions<'_>,
    ) -> Result<Terms, Quit> {
        let (model, reducer, mut frame) = (self.model, &mut self.reducer, Frame::default());
        let (mut atoms, mut names) = (Vec::new(), FxHashMap::default());
        for &(variable, code) in &model.bindings {
            let (first_new, value) = (frame.end(), reducer.build(&mut frame, code)?);
            let shared = reducer.bind(&mut frame, variable, value);
            names.extend((first_new..frame.end()).map(|it| (it, variable)));
            let is_alias = matches!(model.codes.all[code as usize], Code::Variable(_));
            atoms.extend(
                shared.as_hole().filter(|_| model.codes.is_atom[variable as usize] && !is_alias),
            );
        }
        let checks =
            checks.iter().map(|&it| reducer.build(&mut frame, it)).collect::<Result<_, _>>()?;
        let mut all = Vec::new();
        for &code in questions.values {
            let value = reducer.build(&mut frame, code)?;
            all.push(reducer.make(&mut frame, Head::Deep, &[value])?);
        }
        for &code in questions.rewards {
            all.push(reducer.build(&mut frame, code)?);
        }
        let mut terms = Terms {
            frame,
            checks,
            questions: all,
            values: questions.values.len(),
            finds_failing: questions.finds_failing,
            suits_network: Cell::new(true),
            names,
            hard: Hard::default(),
        };
        self.move_private_cells_in(&mut terms, &atoms)?;
        Ok(terms)
    }

    /// A structured value with one user stays lazy inside it. An atom makes a narrower table as a
    /// variable of its own.
    fn move_private_cells_in(
        &mut self,
        Terms { frame, checks, questions, .. }: &mut Terms,
        atoms: &[Slot],
    ) -> Result<(), Quit> {
        let (reducer, end) = (&mut self.reducer, frame.end());
        let mut users = vec![0u32; end as usize];
        checks
            .iter()
            .chain(&*questions)
            .flat_map(|it| reducer.terms.slots(it.slots))
            .for_each(|it| users[it as usize] += 1);
        for slot in (0..end).rev() {
            if users[slot as usize] > 0 {
                reducer
                    .terms
                    .slots(frame.content(slot).slots)
                    .for_each(|it| users[it as usize] += 1);
            }
        }
        let is_used: Vec<_> = users.iter().map(|&it| it > 0).collect();
        atoms.iter().for_each(|&it| users[it as usize] = 0);
        let mut take_in = |frame: &mut Frame, it: Ref| {
            let owner = reducer.new_owner();
            reducer
                .terms
                .slots(it.slots)
                .filter(|&it| users[it as usize] == 1)
                .for_each(|it| frame.hand_over(it, owner));
            reducer.close_over(frame, it, owner)
        };
        for slot in (0..end).filter(|&it| is_used[it as usize]) {
            let content = take_in(frame, frame.content(slot))?;
            frame.set_content(slot, content);
        }
        checks
            .iter_mut()
            .chain(questions)
            .try_for_each(|it| take_in(frame, *it).map(|closed| *it = closed))
    }

    pub fn network(&mut self, terms: &Terms, depth: Depth) -> Result<Network<'i>, Quit> {
        // The reducer takes the terms of a sum one by one, where a network would need one table.
        let is_wide = |it: &Ref| self.reducer.terms.get(it.term).holes > WIDEST_REWARD;
        let rewards = &terms.questions[terms.values..];
        if self.model.codes.bodies.iter().any(|it| it.earns) || rewards.iter().any(is_wide) {
            return Err(Quit::Unsuited);
        }
        Network::new(
            &mut self.reducer,
            terms.frame.clone(),
            &terms.checks,
            &terms.questions,
            depth,
            terms.hard.clone(),
        )
    }

    pub fn round(&mut self, terms: &Terms, depth: Depth) -> Result<Posterior, Quit> {
        let by_network = |network: Network<'_>| network.posterior(terms.finds_failing);
        let found = self.solve(terms, depth, by_network, |this| this.as_a_whole(terms, depth))?;
        let (is_tentative, is_cut) = (self.reducer.trace.is_tentative, self.reducer.trace.is_cut);
        let mut posterior = Posterior { is_tentative, is_cut, ..found };
        for table in &mut posterior.tables {
            posterior.problem = posterior.problem.or(self.sift(table).map(Problem::Illegal));
        }
        Ok(posterior)
    }

    /// By a network if that suits the terms, and else by the reducer alone.
    pub fn solve<T>(
        &mut self,
        terms: &Terms,
        depth: Depth,
        by_network: impl FnOnce(Network<'_>) -> Result<T, Quit>,
        as_a_whole: impl FnOnce(&mut Self) -> Result<T, Quit>,
    ) -> Result<T, Quit> {
        self.reducer.trace = Default::default();
        let mut found = Err(Quit::Unsuited);
        if terms.suits_network.get() {
            found = self.network(terms, depth).and_then(by_network);
        }
        if matches!(found, Err(Quit::TooDense)) {
            // Laziness may still see a way through. If so, it does so soon.
            let (fuel, budget) = (self.reducer.fuel, self.reducer.budget);
            let steps = (budget.limits().memory_bytes / BYTES_PER_LAST_STEP) as u64;
            self.reducer.fuel = fuel.min(budget.steps() + steps);
            found = as_a_whole(self);
            self.reducer.fuel = fuel;
        } else if matches!(found, Err(Quit::Unsuited)) {
            terms.suits_network.set(false);
            found = as_a_whole(self);
        }
        found
    }

    /// Takes out the rows that are no values. Gives the first that is illegal.
    pub fn sift(&self, table: &mut Distribution) -> Option<Illegal> {
        let mut first = None;
        table.rows.retain(|&(value, weight)| {
            match self.reducer.terms.head(value) {
                Head::Unknown => table.unknown += weight,
                Head::Illegal(illegal) => first = first.or(Some(illegal)),
                _ => return true,
            }
            false
        });
        first
    }

    /// The checks, and then `last`, as one term.
    pub fn whole(
        &mut self,
        terms: &Terms,
        last: Option<Ref>,
        depth: Depth,
    ) -> Result<Vec<(Ref, Weight)>, Quit> {
        let (reducer, mut frame) = (&mut self.reducer, terms.frame.clone());
        let last = last.unwrap_or_else(|| reducer.terms.leaf(Head::TRUE));
        let whole = reducer.after_checks(&mut frame, &terms.checks, last)?;
        let whole = reducer.close(&mut frame, whole)?;
        let Found::Table(table, _) = reducer.find(whole, depth)? else {
            unreachable!("the top level has no holes")
        };
        Ok(table.iter().map(|row| (row.value, row.weight)).collect())
    }

    /// One evaluation for each question. It takes what a network cannot: parameters that are
    /// integrated, calls that earn, and shared values of an endless or random shape.
    fn as_a_whole(&mut self, terms: &Terms, depth: Depth) -> Result<Posterior, Quit> {
        let (mut evidence, mut failing) = (Evidence::default(), FxHashSet::default());
        for (value, Weight { value: weight, .. }) in self.whole(terms, None, depth)? {
            match self.reducer.terms.head(value.term) {
                Head::Failed(observation) => _ = failing.insert(observation),
                Head::Illegal(illegal) => return Ok(Posterior::failed(Problem::Illegal(illegal))),
                Head::Unknown => evidence.unknown += weight,
                _ => evidence.passing += weight,
            }
        }
        if evidence.total().is_zero() {
            return Ok(Posterior::failed(Problem::Impossible(
                failing.into_iter().max().unwrap_or(0),
            )));
        }
        let mut tables = Vec::new();
        // Rewards go first. They find the policies with the most depth, and vouch for them.
        for (index, &question) in terms.questions.iter().enumerate().rev() {
            let rows = self
                .whole(terms, Some(question), depth)?
                .into_iter()
                .map(|(value, weight)| (value.term, weight.value));
            let mut rows: Vec<_> = rows
                .filter(|it| !matches!(self.reducer.terms.head(it.0), Head::Failed(_)))
                .collect();
            let total = if index < terms.values {
                rows.iter().map(|it| it.1).sum()
            } else {
                evidence.total()
            };
            rows.iter_mut().for_each(|it| it.1 = it.1 / total);
            tables.push(Distribution { rows, unknown: Wide::ZERO });
        }
        tables.reverse();
        let can_fail = evidence.unknown.is_zero().then_some(failing);
        Ok(Posterior { evidence, tables, can_fail, ..Posterior::default() })
    }
}
