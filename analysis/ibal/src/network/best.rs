//! The best lazy run through a network whose tables hold best runs, by max-product.
//!
//! The last value of each variable stands for the runs that never need it, and costs nothing.

use surmise_solve::junction::{Factor, JunctionTree};
use surmise_solve::{Scalar, Wide};

use super::Network;
use super::variables::Conditional;
use crate::head::Head;
use crate::reducer::{Quit, Slot, Weight};

/// A run that differs by less than this share from another is as good.
const TIE: f64 = 1e-12;

#[derive(Default)]
pub struct Best {
    pub run: Option<Run>,
    /// No run that is not fully unfolded weighs more.
    pub doubt: Wide,
}

pub struct Run {
    /// In order, each with the top-level cell that it is for.
    pub parts: Vec<(Weight, Option<Slot>)>,
    /// Whether it was chosen as if every run needed every cell. A lazier one may then be better.
    pub is_guess: bool,
}

impl Run {
    pub fn weight(&self) -> Wide {
        self.parts.iter().fold(Wide::ONE, |product, it| product * it.0.value)
    }
}

/// A variable's table or a check's, with the entries that a run may take.
struct Table<'t> {
    parents: &'t [u32],
    entries: Vec<(usize, u32, Weight)>,
}

impl Network<'_> {
    /// Every check must hold. The network has no questions.
    pub fn best(&self) -> Result<Best, Quit> {
        let run = self.best_admitting(|it| !it.spreads())?;
        if !self.checks.iter().any(|it| it.1.contains(&Head::Unknown)) {
            return Ok(Best { run, doubt: Wide::ZERO });
        }
        let open = self.best_admitting(|it| !it.spreads() || it == Head::Unknown)?;
        Ok(Best { run, doubt: open.map_or(Wide::ZERO, |it| it.weight()) })
    }

    fn best_admitting(&self, admits: fn(Head) -> bool) -> Result<Option<Run>, Quit> {
        fn table(it: &Conditional, admits: impl Fn(usize) -> bool) -> Table<'_> {
            let entries = it.entries.iter().copied().filter(|it| admits(it.1 as usize));
            Table { parents: &it.parents, entries: entries.collect() }
        }
        let variables = self.variables.iter().map(|it| table(it, |_| true));
        let checks = self.checks.iter().map(|(it, heads)| table(it, |value| admits(heads[value])));
        let tables: Vec<_> = variables.chain(checks).collect();
        let (mut is_needed, mut is_guess) = (self.always_needed(&tables)?, false);
        let values = match self.assign(&tables, &is_needed) {
            Err(Quit::TooDense) => {
                is_needed.iter_mut().zip(&self.is_part).for_each(|(it, is_part)| *it |= !is_part);
                is_guess = true;
                Some(self.assign(&tables, &is_needed)?.ok_or(Quit::TooDense)?)
            }
            values => values?,
        };
        let Some(values) = values else { return Ok(None) };
        Ok(Some(Run { parts: self.in_order(&tables, self.taken(&tables, values)?), is_guess }))
    }

    fn unneeded(&self, variable: u32) -> u32 {
        self.sizes[variable as usize] - 1
    }

    /// The value of each parent in an assignment, the last parent first.
    fn digits(&self, parents: &[u32], mut index: usize) -> impl Iterator<Item = (u32, u32)> {
        parents.iter().rev().map(move |&parent| {
            let size = self.sizes[parent as usize] as usize;
            let value = index % size;
            index /= size;
            (parent, value as u32)
        })
    }

    /// The variables that no run can do without. Leaving out their last value keeps cliques small.
    fn always_needed(&self, tables: &[Table<'_>]) -> Result<Vec<bool>, Quit> {
        let mut is_needed = vec![false; self.variables.len()];
        for (index, table) in tables.iter().enumerate().rev() {
            if is_needed.get(index) != Some(&false) {
                self.budget.spend(table.entries.len())?;
                let mut needed = table.parents.to_vec();
                let digits = table.entries.iter().flat_map(|it| self.digits(table.parents, it.0));
                for (parent, _) in digits.filter(|&(it, value)| value == self.unneeded(it)) {
                    needed.retain(|&it| it != parent);
                }
                needed.into_iter().for_each(|it| is_needed[it as usize] = true);
            }
        }
        Ok(is_needed)
    }

    /// The best value of each variable, if any run passes.
    fn assign(&self, tables: &[Table<'_>], is_needed: &[bool]) -> Result<Option<Vec<u32>>, Quit> {
        let sizes: Vec<_> =
            self.sizes.iter().zip(is_needed).map(|(size, &it)| size - u32::from(it)).collect();
        if sizes.contains(&0) {
            return Ok(None);
        }
        let mut factors = Vec::new();
        for (own, table) in tables.iter().enumerate() {
            self.budget.spend(table.entries.len())?;
            let size = sizes.get(own).map(|&it| it as usize);
            let entry = |&(index, value, weight): &(usize, u32, Weight)| {
                let (mut index_now, mut stride) = size.map_or((0, 1), |it| (value as usize, it));
                for (parent, value) in self.digits(table.parents, index) {
                    (value < sizes[parent as usize]).then_some(())?;
                    index_now += value as usize * stride;
                    stride *= sizes[parent as usize] as usize;
                }
                Some((index_now, weight.value))
            };
            let mut entries: Vec<_> = table.entries.iter().filter_map(entry).collect();
            if let Some(size) = size.filter(|_| !is_needed[own]) {
                let assignments: usize =
                    table.parents.iter().map(|&it| sizes[it as usize] as usize).product();
                self.budget.reserve(assignments * size_of::<(usize, Wide)>())?;
                entries.extend((1..=assignments).map(|it| (it * size - 1, Wide::ONE)));
            }
            let scope = table.parents.iter().copied().chain(size.map(|_| own as u32)).collect();
            let (indices, values) = entries.into_iter().unzip();
            factors.push(Factor { scope, indices, values: Some(values), is_asked: false });
        }
        let tree = JunctionTree::plan(&sizes, &factors, self.budget)?.ok_or(Quit::TooDense)?;
        Ok(tree.best(&factors, self.budget)?)
    }

    /// The weight that the run takes from each table, once every variable that it can do without
    /// is left out.
    fn taken(
        &self,
        tables: &[Table<'_>],
        mut values: Vec<u32>,
    ) -> Result<Vec<Option<Weight>>, Quit> {
        let weight = |own: usize, values: &[u32]| {
            let Table { parents, entries } = &tables[own];
            let digit = |index, &it: &u32| {
                index * self.sizes[it as usize] as usize + values[it as usize] as usize
            };
            let index = parents.iter().fold(0, digit);
            let fitting = entries
                .iter()
                .filter(|it| it.0 == index && values.get(own).is_none_or(|&own| own == it.1));
            fitting.map(|it| it.2).reduce(|best, it| if it.value > best.value { it } else { best })
        };
        let (mut taken, mut users) =
            (vec![None; tables.len()], vec![Vec::<usize>::new(); values.len()]);
        for own in (0..tables.len()).rev() {
            self.budget
                .spend(tables[own].entries.len() * (1 + tables[own].parents.len()) / 8 + 1)?;
            if let Some(users) = users.get(own) {
                let value = std::mem::replace(&mut values[own], self.unneeded(own as u32));
                let without = |&user: &usize| {
                    let before: Weight = taken[user]?;
                    weight(user, &values).filter(|it| it.value >= before.value * (1.0 - TIE).into())
                };
                if let Some(weights) = users.iter().map(without).collect::<Option<Vec<_>>>() {
                    users.iter().zip(weights).for_each(|(&user, it)| taken[user] = Some(it));
                    continue;
                }
                values[own] = value;
            }
            taken[own] = weight(own, &values);
            tables[own].parents.iter().for_each(|&it| users[it as usize].push(own));
        }
        Ok(taken)
    }

    /// Each check comes after the variables that it is the first to depend on.
    fn in_order(
        &self,
        tables: &[Table<'_>],
        mut taken: Vec<Option<Weight>>,
    ) -> Vec<(Weight, Option<Slot>)> {
        let mut parts = Vec::new();
        for check in self.variables.len()..tables.len() {
            let (mut open, mut found) = (vec![check], Vec::new());
            while let Some(table) = open.pop() {
                if let Some(weight) = taken[table].take() {
                    found.push((table, weight));
                    open.extend(tables[table].parents.iter().map(|&it| it as usize));
                }
            }
            found.sort_unstable_by_key(|it| it.0);
            parts.extend(
                found.into_iter().map(|(table, weight)| (weight, self.roots.get(table).copied())),
            );
        }
        parts
    }
}

impl Best {
    /// Whether more unfolding can find no better run.
    pub fn is_final(&self) -> bool {
        self.doubt.is_zero()
            || self.run.as_ref().is_some_and(|it| self.doubt <= it.weight() * (1.0 + 1e-9).into())
    }
}
