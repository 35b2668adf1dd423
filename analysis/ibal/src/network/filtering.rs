//! Questions that are given only the first so many checks, all answered in one pass down the text.
//!
//! A pool holds what the checks so far say. A variable that no later stage names is summed out of
//! it, so that each stage of a chain meets only its own few factors.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use surmise_solve::Wide;
use surmise_solve::junction::{Factor, JunctionTree, Variable};

use super::{Admits, Network, Product, asking, by_value, distribution};
use crate::head::Head;
use crate::posterior::Distribution;
use crate::reducer::Quit;

/// The most entries of a factor that summing out may leave. Otherwise the variables stay.
const LARGEST_SUMMARY: f64 = 16_384.0;

type Set<T> = IndexSet<T, FxBuildHasher>;

/// The questions that are given the same checks.
struct Stage {
    checks: std::ops::Range<usize>,
    questions: Vec<usize>,
    /// The variables whose tables join the pool.
    kept: Vec<Variable>,
    /// Those that only its questions need. They sum to 1, and would only make the pool wider.
    lent: Vec<Variable>,
}

struct Pool<'p> {
    network: &'p Network<'p>,
    factors: Vec<Option<Factor>>,
    /// For each variable: the factors that have it, and some that are gone.
    around: Vec<Vec<usize>>,
}

impl Network<'_> {
    /// Each ask is a number of checks and a question, in order. `found` gets their tables one by
    /// one, until a check is not fully unfolded or the budget has counted `fuel` steps.
    pub fn filter(
        &self,
        asks: &[(usize, usize)],
        fuel: u64,
        found: &mut Vec<Distribution>,
    ) -> Result<(), Quit> {
        let sure = self.checks.iter().take_while(|it| !it.1.contains(&Head::Unknown)).count();
        let (stages, last_stage) = self.stages(&asks[..asks.partition_point(|it| it.0 <= sure)])?;
        let mut dying = vec![Vec::new(); stages.len()];
        for (variable, stage) in (0..).zip(&last_stage) {
            stage.iter().for_each(|&stage| dying[stage].push(variable));
        }
        let around = vec![Vec::new(); self.variables.len()];
        let mut pool = Pool { network: self, factors: Vec::new(), around };
        for (index, stage) in stages.iter().enumerate() {
            if self.budget.steps() > fuel {
                return Err(Quit::OutOfFuel);
            }
            let (mut kept, first_check) =
                (self.families(&stage.kept), pool.factors.len() + stage.kept.len());
            stage.checks.clone().for_each(|it| self.push_check(it, Admits::Passing, &mut kept));
            kept.factors.into_iter().for_each(|it| pool.add(it));
            found.extend(pool.answer(stage)?);
            if index + 1 < stages.len() {
                let is_dead = |it: Variable| last_stage[it as usize] <= Some(index);
                pool.sum_out(&dying[index], is_dead)?;
                (first_check..first_check + stage.checks.len()).try_for_each(|it| pool.fold(it))?;
            }
        }
        Ok(())
    }

    /// Also gives, for each variable, the last stage that names it. A table is lent once, and
    /// kept when it is needed again.
    fn stages(&self, asks: &[(usize, usize)]) -> Result<(Vec<Stage>, Vec<Option<usize>>), Quit> {
        let count = self.variables.len();
        let (mut is_kept, mut lent_to) = (vec![false; count], vec![None; count]);
        let (mut stages, mut last_stage) = (Vec::<Stage>::new(), vec![None; count]);
        for (index, asks) in asks.chunk_by(|a, b| a.0 == b.0).enumerate() {
            let checks = stages.last().map_or(0, |it| it.checks.end)..asks[0].0;
            let questions: Vec<_> = asks.iter().map(|it| it.1).collect();
            let (mut kept, mut lent) = (Vec::new(), Vec::new());
            // The checks are taken first, from the end of the list.
            let asked = questions.iter().flat_map(|&it| &self.questions[it].parents);
            let checked = self.checks[checks.clone()].iter().flat_map(|it| &it.0.parents);
            let mut open: Vec<_> =
                asked.map(|&it| (it, false)).chain(checked.map(|&it| (it, true))).collect();
            while let Some((variable, is_checked)) = open.pop() {
                self.budget.step()?;
                let at = variable as usize;
                last_stage[at] = Some(index);
                if is_kept[at] || lent_to[at] == Some(index) {
                    continue;
                }
                is_kept[at] = is_checked || lent_to[at].replace(index).is_some();
                if is_kept[at] { &mut kept } else { &mut lent }.push(variable);
                open.extend(self.variables[at].parents.iter().map(|&it| (it, is_checked)));
            }
            stages.push(Stage { checks, questions, kept, lent });
        }
        Ok((stages, last_stage))
    }

    fn families(&self, variables: &[Variable]) -> Product {
        let mut product = Product::default();
        variables.iter().for_each(|&it| self.push_variable(it as usize, &mut product));
        product
    }

    /// Numbers the variables afresh, so that the cost does not grow with the whole network.
    fn calibrate_part(&self, mut factors: Vec<Factor>) -> Result<Vec<Vec<Wide>>, Quit> {
        let mut variables = Set::default();
        for variable in factors.iter_mut().flat_map(|it| &mut it.scope) {
            *variable = variables.insert_full(*variable).0 as Variable;
        }
        let sizes: Vec<_> = variables.iter().map(|&it| self.sizes[it as usize]).collect();
        let tree = JunctionTree::plan(&sizes, &factors, self.budget)?.ok_or(Quit::TooDense)?;
        Ok(tree.calibrate(&factors, self.budget)?.posteriors)
    }
}

impl Pool<'_> {
    fn add(&mut self, factor: Factor) {
        factor.scope.iter().for_each(|&it| self.around[it as usize].push(self.factors.len()));
        self.factors.push(Some(factor));
    }

    fn scope(&self, factor: usize) -> &[Variable] {
        self.factors[factor].as_ref().map_or(&[], |it| &it.scope)
    }

    fn factors_of(&mut self, variable: Variable) -> Result<Vec<usize>, Quit> {
        let around = &mut self.around[variable as usize];
        self.network.budget.spend(1 + around.len())?;
        around.retain(|&it| self.factors[it].is_some());
        Ok(around.clone())
    }

    /// The factors that can be reached through variables that `pass`, with all their variables.
    fn reach(
        &mut self,
        mut variables: Set<Variable>,
        passes: impl Fn(Variable) -> bool,
    ) -> Result<(Set<usize>, Set<Variable>), Quit> {
        let (mut factors, mut next) = (Set::default(), 0);
        while let Some(&variable) = variables.get_index(next) {
            next += 1;
            if passes(variable) {
                for factor in self.factors_of(variable)? {
                    if factors.insert(factor) {
                        variables.extend(self.scope(factor));
                    }
                }
            }
        }
        Ok((factors, variables))
    }

    fn answer(&mut self, stage: &Stage) -> Result<Vec<Distribution>, Quit> {
        let network = self.network;
        let questions = || stage.questions.iter().map(|&it| &network.questions[it]);
        let asked: Vec<_> = questions().map(asking).collect();
        let mut factors = asked.clone();
        factors.extend(network.families(&stage.lent).factors);
        let named = factors.iter().flat_map(|it| &it.scope).copied().collect();
        let (linked, _) = self.reach(named, |_| true)?;
        factors.extend(linked.iter().filter_map(|&it| self.factors[it].clone()));
        let found = questions().zip(&asked).zip(network.calibrate_part(factors)?);
        let table = |((question, asked), found): (_, Vec<_>)| {
            distribution(question, by_value(question, asked, &found), Wide::ZERO)
        };
        Ok(found.map(table).collect())
    }

    fn sum_out(
        &mut self,
        dying: &[Variable],
        is_dead: impl Fn(Variable) -> bool,
    ) -> Result<(), Quit> {
        let mut seen = FxHashSet::default();
        for &variable in dying {
            if !seen.contains(&variable) {
                let (factors, variables) =
                    self.reach([variable].into_iter().collect(), &is_dead)?;
                seen.extend(variables.iter().copied());
                self.summarise(
                    factors,
                    variables.into_iter().filter(|&it| !is_dead(it)).collect(),
                )?;
            }
        }
        Ok(())
    }

    /// Keeps the checks of a variable that lives long from piling up.
    fn fold(&mut self, factor: usize) -> Result<(), Quit> {
        match self.factors[factor].as_ref().map(|it| it.scope.clone()) {
            Some(scope) => self.summarise([factor].into_iter().collect(), scope),
            None => Ok(()),
        }
    }

    /// Replaces the factors, and all others within `scope`, by their sum over the other variables.
    fn summarise(&mut self, mut factors: Set<usize>, scope: Vec<Variable>) -> Result<(), Quit> {
        let size: f64 =
            scope.iter().map(|&it| f64::from(self.network.sizes[it as usize])).product();
        if size > LARGEST_SUMMARY {
            return Ok(());
        }
        for &variable in &scope {
            let around = self.factors_of(variable)?.into_iter();
            factors.extend(around.filter(|&it| self.scope(it).iter().all(|it| scope.contains(it))));
        }
        let mut parts: Vec<_> = factors.iter().filter_map(|&it| self.factors[it].take()).collect();
        if !scope.is_empty() {
            let indices = (0..size as usize).collect();
            let summary = Factor { scope, indices, values: None, is_asked: true };
            parts.push(summary.clone());
            let values = self.network.calibrate_part(parts)?.pop();
            self.add(Factor { values, is_asked: false, ..summary });
        }
        Ok(())
    }
}
