//! Answers questions about the top level, unfolding ever deeper until what is left is negligible.

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Budget, Stop};
use surmise_solve::{Scalar, Wide};

use crate::code::{Code, CodeId, Model, Variable};
use crate::head::Head;
use crate::network::{Hard, Network};
use crate::posterior::{Distribution, Evidence, Posterior, Problem};
use crate::reducer::{Depth, Found, Frame, Quit, Reducer, Ref, Slot, Weight};

/// What may be left unfolded, as a share of the evidence. It keeps a margin below 1e-12.
const NEGLIGIBLE: f64 = 2e-13;
pub const FIRST_DEPTH: Depth = 8;
/// A round that costs this many times the one before is followed by a shorter stride.
const STEEP: u64 = 20;
/// Once the rest is negligible, unfolding goes on for at least these steps, to see if it ends.
const CURIOSITY: u64 = 60_000;

/// The most variables that one reward of a network may depend on.
const WIDEST_REWARD: u32 = 12;

/// Values come before rewards among the tables of a [`Posterior`].
#[derive(Clone, Copy)]
pub struct Questions<'q> {
    pub values: &'q [CodeId],
    pub rewards: &'q [CodeId],
    pub finds_failing: bool,
}

/// The top level as terms over the cells of one frame.
pub struct Terms {
    frame: Frame,
    checks: Vec<Ref>,
    questions: Vec<Ref>,
    values: usize,
    /// The variable that each cell was made for.
    names: FxHashMap<Slot, Variable>,
    hard: Hard,
}

pub struct Inference<'i> {
    pub model: &'i Model,
    pub reducer: Reducer<'i>,
}

pub struct Settled {
    /// That of the last round that ended.
    pub posterior: Option<Posterior>,
    pub depth: Depth,
    /// Why the rest is not negligible.
    pub quit: Option<Quit>,
    /// The variables that a network could not hold in one table.
    pub hard: Vec<Variable>,
}

impl<'i> Inference<'i> {
    pub fn new(model: &'i Model, fitted: &[Vec<f64>], budget: &'i Budget) -> Self {
        let mut reducer = Reducer::new(&model.codes, budget);
        reducer.fitted = fitted
            .iter()
            .map(|it| it.iter().map(|&it| Weight::from(Wide::from(it))).collect())
            .collect();
        Self { model, reducer }
    }

    pub fn settle(&mut self, questions: Questions<'_>) -> Settled {
        let mut settled = Settled { posterior: None, depth: 0, quit: None, hard: Vec::new() };
        let result = self.terms(questions, true).and_then(|terms| {
            let deepened = self.deepen(&terms, questions.finds_failing, &mut settled);
            settled.hard =
                terms.hard.borrow().iter().filter_map(|it| terms.names.get(it).copied()).collect();
            deepened
        });
        Settled { quit: result.err(), ..settled }
    }

    fn deepen(
        &mut self,
        terms: &Terms,
        finds_failing: bool,
        settled: &mut Settled,
    ) -> Result<(), Quit> {
        let (budget, fuel) = (self.reducer.budget, self.reducer.fuel);
        let (started, mut suits_network) = (budget.steps(), true);
        let (mut depth, mut last_cost, mut last_left) = (FIRST_DEPTH, u64::MAX, 1.0);
        loop {
            let before = budget.steps();
            let posterior = self.round(terms, depth, finds_failing, &mut suits_network)?;
            let (cost, left, stride) =
                (budget.steps() - before, self.left_over(terms, &posterior), depth - settled.depth);
            // A check may have used a policy before a reward settled it. The next round will not.
            let is_confirmed = !posterior.is_tentative || last_left == 0.0;
            let is_final = posterior.problem.is_some() || left.is_zero() && is_confirmed;
            (settled.posterior, settled.depth) = (Some(posterior), depth);
            if is_final {
                return Ok(());
            }
            if !left.is_zero() && left.to_f64() <= NEGLIGIBLE {
                break;
            }
            let left = left.to_f64();
            let mut next = if cost / STEEP > last_cost {
                stride / 2
            } else {
                depth.min(stride.saturating_mul(4))
            };
            if 0.0 < left && left < last_left {
                let needed = f64::from(stride) * (NEGLIGIBLE / left).ln() / (left / last_left).ln();
                next = next.min((needed * 1.1 + 1.0) as Depth).max(next / 8);
            }
            (last_cost, last_left) = (cost, left);
            depth =
                depth.checked_add(next.max(1)).filter(|&it| it < Depth::MAX).ok_or(Stop::Depth)?;
        }
        self.reducer.fuel =
            fuel.min(budget.steps() + CURIOSITY.max((budget.steps() - started) / 2));
        let ended = budget
            .within(0.5, || Ok(self.unfold_further(terms, depth, finds_failing, suits_network)));
        self.reducer.fuel = fuel;
        if let Some((posterior, depth)) = ended?.flatten() {
            (settled.posterior, settled.depth) = (Some(posterior), depth);
        }
        Ok(())
    }

    fn unfold_further(
        &mut self,
        terms: &Terms,
        mut depth: Depth,
        finds_failing: bool,
        mut suits_network: bool,
    ) -> Option<(Posterior, Depth)> {
        loop {
            depth = depth.checked_mul(3)?;
            let posterior = self.round(terms, depth, finds_failing, &mut suits_network).ok()?;
            if posterior.problem.is_some() || self.left_over(terms, &posterior).is_zero() {
                return Some((posterior, depth));
            }
        }
    }

    /// The largest share that any figure may still move by.
    fn left_over(&self, terms: &Terms, posterior: &Posterior) -> Wide {
        let (values, rewards) = posterior.tables.split_at(terms.values.min(posterior.tables.len()));
        let scale = self.model.codes.largest_reward / self.utility(rewards).abs().max(1.0);
        let utility = rewards.iter().map(|it| it.unknown).sum::<Wide>() * scale.max(1.0).into();
        let shares =
            values.iter().map(|it| it.unknown).chain([utility, posterior.evidence.unknown_share()]);
        shares.fold(Wide::ZERO, |most, it| if it > most { it } else { most })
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
        let guard = model.guard.filter(|_| with_guard);
        let checks = guard
            .iter()
            .chain(&model.checks)
            .map(|&it| reducer.build(&mut frame, it))
            .collect::<Result<_, _>>()?;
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

    fn round(
        &mut self,
        terms: &Terms,
        depth: Depth,
        finds_failing: bool,
        suits_network: &mut bool,
    ) -> Result<Posterior, Quit> {
        self.reducer.trace = Default::default();
        let mut found = Err(Quit::Unsuited);
        if *suits_network {
            found = self.network(terms, depth).and_then(|it| it.posterior(finds_failing));
        }
        if matches!(found, Err(Quit::Unsuited)) {
            *suits_network = false;
            found = self.as_a_whole(terms, depth);
        }
        let mut posterior = Posterior { is_tentative: self.reducer.trace.is_tentative, ..found? };
        for table in &mut posterior.tables {
            table.rows.retain(|&(value, weight)| {
                match self.reducer.terms.head(value) {
                    Head::Unknown => table.unknown += weight,
                    Head::Illegal(illegal) => {
                        _ = posterior.problem.get_or_insert(Problem::Illegal(illegal))
                    }
                    _ => return true,
                }
                false
            });
        }
        Ok(posterior)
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
