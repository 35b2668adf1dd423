//! The two passes. A clique is multiplied out in machine floats if its inputs show that nothing
//! can underflow, and in wide ones otherwise.

use surmise_core::{Budget, Stop};

use super::layout::Layout;
use super::{Calibration, Clique, Factor, JunctionTree, Variable};
use crate::{Scalar, Wide};

/// The least figure, relative to the greatest, that a clique of machine floats may hold.
const LEAST: f64 = 1e-280;
pub(super) const ENTRIES_PER_STEP: usize = 32;

/// A whole table over some variables.
enum Message {
    /// `values` times `scale`. The greatest value is 1, and none but zero is below `least`.
    Narrow {
        values: Vec<f64>,
        scale: Wide,
        least: f64,
    },
    Wide(Vec<Wide>),
}

impl Message {
    /// It is wide after all if its figures lie too far apart.
    fn narrow(mut values: Vec<f64>, scale: Wide) -> Self {
        let (mut least, mut most) = (f64::MAX, 0f64);
        for &value in &values {
            most = if value > most { value } else { most };
            least = if value > 0.0 && value < least { value } else { least };
        }
        if least / most < LEAST {
            return Self::Wide(values.iter().map(|&it| Wide::from(it) * scale).collect());
        }
        if most > 0.0 {
            let factor = 1.0 / most;
            values.iter_mut().for_each(|it| *it *= factor);
        }
        Self::Narrow { values, scale: scale * most.into(), least: (least / most).min(1.0) }
    }

    fn wide(values: Vec<Wide>) -> Self {
        let most = values.iter().fold(Wide::ZERO, |most, &it| if it > most { it } else { most });
        if values.iter().any(|it| !it.is_zero() && *it < most * LEAST.into()) || most.is_zero() {
            return Self::Wide(values);
        }
        Self::narrow(values.iter().map(|&it| (it / most).to_f64()).collect(), most)
    }

    fn get(&self, index: usize) -> Wide {
        match self {
            Self::Narrow { values, scale, .. } => Wide::from(values[index]) * *scale,
            Self::Wide(values) => values[index],
        }
    }

    fn widened(&self) -> Vec<Wide> {
        match self {
            Self::Narrow { values, .. } => (0..values.len()).map(|index| self.get(index)).collect(),
            Self::Wide(values) => values.clone(),
        }
    }

    /// Where `self` is a marginal of a product that has `other` in it.
    fn without(self, other: &Self) -> Self {
        match (self, other) {
            (
                Self::Narrow { mut values, scale, .. },
                Self::Narrow { values: others, scale: other_scale, .. },
            ) => {
                values
                    .iter_mut()
                    .zip(others)
                    .for_each(|(it, &other)| *it = if other > 0.0 { *it / other } else { 0.0 });
                Self::narrow(values, scale / *other_scale)
            }
            (this, _) => {
                let quotient = |(index, it): (usize, Wide)| {
                    if it.is_zero() { it } else { it / other.get(index) }
                };
                Self::wide(this.widened().into_iter().enumerate().map(quotient).collect())
            }
        }
    }
}

/// A clique's table. The narrow buffer is kept from one clique to the next.
#[derive(Default)]
struct Product {
    narrow: Vec<f64>,
    scale: Wide,
    wide: Option<Vec<Wide>>,
}

impl Product {
    fn set(
        &mut self,
        layout: &Layout<'_>,
        inputs: &[(&[Variable], &Message)],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let listed = layout.listed_by.and_then(|it| it.values.clone()).map(Message::wide);
        let all = || listed.iter().chain(inputs.iter().map(|it| it.1));
        let least =
            all().map(|it| if let Message::Narrow { least, .. } = it { *least } else { 0.0 });
        let is_narrow = least.product::<f64>() >= LEAST;
        budget.reserve(if is_narrow {
            layout.len().saturating_sub(self.narrow.capacity()) * 8
        } else {
            layout.len() * 16
        })?;
        self.narrow.clear();
        self.wide = (!is_narrow).then(|| {
            listed.as_ref().map_or_else(|| vec![Wide::ONE; layout.len()], Message::widened)
        });
        self.scale = Wide::ONE;
        match &listed {
            _ if !is_narrow => {}
            Some(Message::Narrow { values, scale, .. }) => {
                self.narrow.extend(values);
                self.scale = *scale;
            }
            _ => self.narrow.resize(layout.len(), 1.0),
        }
        for &(scope, message) in inputs {
            budget.spend(1 + layout.len() / ENTRIES_PER_STEP)?;
            match (&mut self.wide, message) {
                (None, Message::Narrow { values, scale, .. }) => {
                    layout.multiply(&mut self.narrow, scope, values);
                    self.scale = self.scale * *scale;
                }
                (wide, _) => {
                    layout.multiply(wide.get_or_insert_default(), scope, &message.widened())
                }
            }
        }
        Ok(())
    }

    fn marginal(
        &self,
        layout: &Layout<'_>,
        scope: &[Variable],
        budget: &Budget,
    ) -> Result<Message, Stop> {
        budget.spend(1 + layout.len() / ENTRIES_PER_STEP)?;
        budget.reserve(layout.len_of(scope).saturating_mul(size_of::<Wide>()))?;
        Ok(match &self.wide {
            Some(table) => Message::wide(layout.marginal(table, scope)),
            None => Message::narrow(layout.marginal(&self.narrow, scope), self.scale),
        })
    }

    fn entries(&self) -> Vec<Wide> {
        self.wide
            .clone()
            .unwrap_or_else(|| self.narrow.iter().map(|&it| Wide::from(it) * self.scale).collect())
    }
}

impl JunctionTree {
    /// `factors` differ from those of the plan in their values at most.
    pub fn calibrate(&self, factors: &[Factor], budget: &Budget) -> Result<Calibration, Stop> {
        let (mut product, mut ups) = (Product::default(), Vec::with_capacity(self.cliques.len()));
        for clique in &self.cliques {
            let layout = self.multiply_out(clique, factors, &ups, None, &mut product, budget)?;
            ups.push(product.marginal(&layout, clique.shared(), budget)?);
        }
        let total = ups[ups.len() - 1].get(0);
        let nothing =
            |it: &Factor| vec![Wide::ZERO; if it.is_asked { it.indices.len() } else { 0 }];
        let mut posteriors: Vec<_> = factors.iter().map(nothing).collect();
        let mut downs: Vec<_> = self.cliques.iter().map(|_| None).collect();
        for (index, clique) in
            self.cliques.iter().enumerate().rev().filter(|(_, it)| it.is_asked && !total.is_zero())
        {
            let down = downs[index].take();
            let layout =
                self.multiply_out(clique, factors, &ups, down.as_ref(), &mut product, budget)?;
            for &child in clique.children.iter().filter(|&&it| self.cliques[it].is_asked) {
                let up = std::mem::replace(&mut ups[child], Message::Wide(Vec::new()));
                downs[child] = Some(
                    product.marginal(&layout, self.cliques[child].shared(), budget)?.without(&up),
                );
            }
            for &asked in clique.factors.iter().filter(|&&it| factors[it].is_asked) {
                posteriors[asked] = if clique.listed_by == Some(asked) {
                    product.entries()
                } else {
                    let marginal = product.marginal(&layout, &factors[asked].scope, budget)?;
                    factors[asked].indices.iter().map(|&it| marginal.get(it)).collect()
                };
                posteriors[asked].iter_mut().for_each(|it| *it = *it / total);
            }
        }
        Ok(Calibration { total, posteriors })
    }

    fn multiply_out<'l>(
        &'l self,
        clique: &'l Clique,
        factors: &'l [Factor],
        ups: &[Message],
        down: Option<&Message>,
        product: &mut Product,
        budget: &Budget,
    ) -> Result<Layout<'l>, Stop> {
        let layout = Layout {
            sizes: &self.sizes,
            variables: &clique.variables,
            listed_by: clique.listed_by.map(|it| &factors[it]),
        };
        let mut tables = Vec::new();
        for &index in clique.factors.iter().filter(|&&it| clique.listed_by != Some(it)) {
            let Factor { scope, indices, values: Some(values), .. } = &factors[index] else {
                continue;
            };
            budget.reserve(layout.len_of(scope).saturating_mul(size_of::<Wide>()))?;
            let mut table = vec![Wide::ZERO; layout.len_of(scope)];
            indices.iter().zip(values).for_each(|(&index, &value)| table[index] += value);
            tables.push((&scope[..], Message::wide(table)));
        }
        let from_children =
            clique.children.iter().map(|&child| (self.cliques[child].shared(), &ups[child]));
        let own = tables.iter().map(|(scope, table)| (*scope, table));
        let inputs: Vec<_> =
            own.chain(from_children).chain(down.map(|it| (clique.shared(), it))).collect();
        product.set(&layout, &inputs, budget)?;
        Ok(layout)
    }
}

impl Clique {
    pub(super) fn shared(&self) -> &[Variable] {
        &self.variables[self.own..]
    }
}
