//! Where the beginning of a sequence leaves its weight, and what may follow it.

use surmise_core::{Budget, Stop};
use surmise_solve::{Scalar, Wide};

use super::trellis::{COUNTS, Label, Outlook, Trellis, Worth};

/// Weights that agree in this many bits count as equal when beliefs are matched.
const MATCHED_BITS: u32 = 40;

/// Sorted by node.
pub struct Belief {
    pub layer: u32,
    weights: Vec<(u32, Wide)>,
}

impl Belief {
    pub fn start() -> Self {
        Self { layer: 0, weights: vec![(0, Wide::ONE)] }
    }

    /// It is the same for beliefs that differ by a factor, which have the same best continuations.
    pub fn shape(&self) -> Box<[u64]> {
        const DROPPED: u32 = f64::MANTISSA_DIGITS - MATCHED_BITS;
        let mut shape = vec![u64::from(self.layer)];
        for &(node, weight) in &self.weights {
            let ratio = weight / self.weights[0].1;
            let bits = Some(ratio.to_f64())
                .filter(|it| it.is_normal())
                .unwrap_or_else(|| -ratio.log2().abs())
                .to_bits();
            shape.extend([
                u64::from(node) << 1 | u64::from(ratio > Wide::from(2.0)),
                (bits + (1 << (DROPPED - 1))) >> DROPPED,
            ]);
        }
        shape.into()
    }
}

pub struct Walker<'w> {
    pub trellis: &'w Trellis,
    pub budget: &'w Budget,
    by_label: Vec<Option<Outlook>>,
    by_node: Vec<Wide>,
}

impl<'w> Walker<'w> {
    pub fn new(trellis: &'w Trellis, budget: &'w Budget) -> Self {
        let nodes = trellis.layers.iter().map(|it| it.choices.len()).fold(2, usize::max);
        Self {
            trellis,
            budget,
            by_label: vec![None; trellis.labels],
            by_node: vec![Wide::ZERO; nodes],
        }
    }

    pub fn after(&mut self, belief: &Belief, label: Label) -> Result<Belief, Stop> {
        self.budget.spend(1 + belief.weights.len())?;
        let (layer, mut weights) = (&self.trellis.layers[belief.layer as usize], Vec::new());
        for &(node, weight) in &belief.weights {
            for &(to, arc) in layer.arcs(node, label) {
                let sum = &mut self.by_node[to as usize];
                weights.extend(sum.is_zero().then_some((to, Wide::ZERO)));
                *sum += weight * arc;
            }
        }
        weights.sort_unstable_by_key(|it| it.0);
        weights
            .iter_mut()
            .for_each(|(node, weight)| *weight = std::mem::take(&mut self.by_node[*node as usize]));
        Ok(Belief { layer: belief.layer + 1, weights })
    }

    /// Whether no weight is left for any other outcome. A figure of 1 may be rounded.
    pub fn is_certain(&mut self, labels: &[Label]) -> Result<bool, Stop> {
        let mut belief = Belief::start();
        for &label in labels {
            if matches!(self.trellis.worth, Worth::ShareOf(_)) && self.options(&belief)?.len() > 1 {
                return Ok(false);
            }
            belief = self.after(&belief, label)?;
        }
        Ok(belief.weights.iter().all(|it| it.0 == COUNTS))
    }

    /// Each label that can come next, with a bound on the sequences that go on so. None is zero.
    pub fn options(&mut self, belief: &Belief) -> Result<Vec<(Label, Wide)>, Stop> {
        let (layer, mut options, mut work) =
            (&self.trellis.layers[belief.layer as usize], Vec::new(), 0);
        for &(node, weight) in &belief.weights {
            for choice in &layer.choices[node as usize] {
                let sum = &mut self.by_label[choice.label as usize];
                options.extend(sum.is_none().then_some((choice.label, Wide::ZERO)));
                sum.get_or_insert_default().add(weight, choice.outlook);
                work += 1;
            }
        }
        for (label, bound) in &mut options {
            *bound = self.trellis.bound(self.by_label[*label as usize].take().unwrap_or_default());
        }
        options.retain(|it| !it.1.is_zero());
        self.budget.spend(1 + work / 4).map(|()| options)
    }
}
