//! The assignment with the greatest product: maxima up the tree, and their arguments down it.

use surmise_core::{Budget, Stop};

use super::calibrate::ENTRIES_PER_STEP;
use super::layout::{Entry, Layout};
use super::{Clique, Factor, JunctionTree};
use crate::{Scalar, Wide};

/// The logarithm of a weight, so that no product underflows. Of two, the greater counts.
#[derive(Clone, Copy)]
struct Score(f64);

impl Entry for Score {
    fn nothing() -> Self {
        Self(f64::NEG_INFINITY)
    }

    #[inline]
    fn include(&mut self, other: &Self) {
        self.0 = if other.0 > self.0 { other.0 } else { self.0 };
    }

    #[inline]
    fn scale(&mut self, by: &Self) {
        self.0 += by.0;
    }
}

impl Score {
    fn of(weight: &Wide) -> Self {
        if weight.is_zero() { Self::nothing() } else { Self(weight.log2()) }
    }
}

impl JunctionTree {
    /// A value for each variable, or nothing if the product is zero everywhere. Of a factor's
    /// entries at one index, the greatest counts. A variable that is in no factor gets 0.
    pub fn best(&self, factors: &[Factor], budget: &Budget) -> Result<Option<Vec<u32>>, Stop> {
        let mut ups = Vec::with_capacity(self.cliques.len());
        for clique in &self.cliques {
            let (layout, table) = self.scores(clique, factors, &ups, budget)?;
            budget.reserve(layout.len_of(clique.shared()).saturating_mul(size_of::<Score>()))?;
            ups.push(layout.marginal(&table, clique.shared()));
        }
        if ups[ups.len() - 1][0].0 == f64::NEG_INFINITY {
            return Ok(None);
        }
        let mut values = vec![0; self.sizes.len()];
        for clique in self.cliques.iter().rev() {
            let (layout, table) = self.scores(clique, factors, &ups, budget)?;
            let scope = layout.listed_by.map_or(layout.variables, |it| &it.scope);
            let digits = |entry: usize| {
                let mut index = layout.listed_by.map_or(entry, |it| it.indices[entry]);
                scope.iter().rev().map(move |&variable| {
                    let size = self.sizes[variable as usize] as usize;
                    let value = index % size;
                    index /= size;
                    (variable, value as u32)
                })
            };
            let fits = |&entry: &usize| {
                digits(entry).all(|(it, value)| {
                    values[it as usize] == value || !clique.shared().contains(&it)
                })
            };
            // In a whole table the shared variables count fastest, so few entries need a look.
            let place = |index, &it: &u32| {
                index * self.sizes[it as usize] as usize + values[it as usize] as usize
            };
            let (first, stride) = match layout.listed_by {
                Some(_) => (0, 1),
                None => (clique.shared().iter().fold(0, place), layout.len_of(clique.shared())),
            };
            let entries = (first..table.len()).step_by(stride).filter(fits);
            let best =
                entries.reduce(|best, it| if table[it].0 > table[best].0 { it } else { best });
            best.into_iter().flat_map(digits).for_each(|(it, value)| values[it as usize] = value);
        }
        Ok(Some(values))
    }

    fn scores<'l>(
        &'l self,
        clique: &'l Clique,
        factors: &'l [Factor],
        ups: &[Vec<Score>],
        budget: &Budget,
    ) -> Result<(Layout<'l>, Vec<Score>), Stop> {
        let listed_by = clique.listed_by.map(|it| &factors[it]);
        let layout = Layout { sizes: &self.sizes, variables: &clique.variables, listed_by };
        budget.reserve(layout.len() * size_of::<Score>())?;
        let mut table = match listed_by.and_then(|it| it.values.as_ref()) {
            Some(values) => values.iter().map(Score::of).collect(),
            None => vec![Score(0.0); layout.len()],
        };
        for &index in clique.factors.iter().filter(|&&it| clique.listed_by != Some(it)) {
            let Factor { scope, indices, values: Some(values), .. } = &factors[index] else {
                continue;
            };
            budget.spend(1 + layout.len() / ENTRIES_PER_STEP)?;
            budget.reserve(layout.len_of(scope).saturating_mul(size_of::<Score>()))?;
            let mut whole = vec![Score::nothing(); layout.len_of(scope)];
            indices
                .iter()
                .zip(values)
                .for_each(|(&at, value)| whole[at].include(&Score::of(value)));
            layout.multiply(&mut table, scope, &whole);
        }
        for &child in &clique.children {
            budget.spend(1 + layout.len() / ENTRIES_PER_STEP)?;
            layout.multiply(&mut table, self.cliques[child].shared(), &ups[child]);
        }
        Ok((layout, table))
    }
}
