//! Weights, with a record of how they depend on the parameters that are being learnt. Each round
//! of learning then replays the record, and evaluates no term again.
//!
//! A search for the best run keeps the greater of two weights where they would add up. Its weights
//! then point into a [`Trail`].

use std::hash::{Hash, Hasher};

use surmise_solve::Wide;

use super::trail::{Event, Trail};

pub(super) const CONSTANT: u32 = u32::MAX;
/// A later run must be better by this factor, so that rounding does not break ties.
const BETTER: f64 = 1.0 + 1e-12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Weight {
    /// For the parameters' values at the time of recording.
    pub value: Wide,
    pub(super) node: u32,
}

impl Eq for Weight {}

impl Hash for Weight {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.value.to_f64().to_bits(), self.node).hash(state);
    }
}

impl Weight {
    pub const ONE: Self = Self { value: Wide::ONE, node: CONSTANT };

    pub fn is_constant(self) -> bool {
        self.node == CONSTANT
    }
}

impl From<Wide> for Weight {
    fn from(value: Wide) -> Self {
        Self { value, node: CONSTANT }
    }
}

#[derive(Clone, Copy)]
enum Node {
    Input,
    Sum(u32, u32),
    Product(u32, u32),
    Shifted(u32, Wide),
    Scaled(u32, Wide),
}

#[derive(Default)]
pub struct Tape {
    /// The inputs come first.
    nodes: Vec<Node>,
    pub(super) maximises: bool,
    pub trail: Trail,
}

impl Tape {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn input(&mut self, value: Wide) -> Weight {
        self.record(value, Node::Input)
    }

    fn record(&mut self, value: Wide, node: Node) -> Weight {
        self.nodes.push(node);
        Weight { value, node: self.nodes.len() as u32 - 1 }
    }

    /// A weight that tells of an event, if runs are being told apart.
    #[inline]
    pub(super) fn telling(&mut self, weight: Weight, event: Event) -> Weight {
        if self.maximises { Weight { node: self.trail.event(event), ..weight } } else { weight }
    }

    /// A weight, given that one of the runs that weigh `total` is taken.
    pub(super) fn given(&self, weight: Weight, total: Wide) -> Weight {
        let node = if self.maximises { weight.node } else { CONSTANT };
        Weight { value: weight.value / total, node }
    }

    /// The weight of rows that are made one, so that [`Self::share`] can tell them apart later.
    pub(super) fn merged(&mut self, weights: impl Iterator<Item = Weight>) -> Weight {
        let total = weights.fold(Wide::ZERO.into(), |total, it| self.plus(total, it));
        if self.maximises {
            Weight { node: self.trail.presumed(total.node), ..total }
        } else {
            total
        }
    }

    pub(super) fn share(&mut self, weight: Weight, merged: Weight) -> Weight {
        let share = self.given(weight, merged.value);
        match self.maximises {
            true => Weight { node: self.trail.instead(merged.node, weight.node), ..share },
            false => share,
        }
    }

    #[inline]
    pub fn plus(&mut self, a: Weight, b: Weight) -> Weight {
        if self.maximises {
            return if b.value > a.value * BETTER.into() { b } else { a };
        }
        let value = a.value + b.value;
        match (a.node, b.node) {
            (CONSTANT, CONSTANT) => value.into(),
            (CONSTANT, node) => self.record(value, Node::Shifted(node, a.value)),
            (node, CONSTANT) => self.record(value, Node::Shifted(node, b.value)),
            (left, right) => self.record(value, Node::Sum(left, right)),
        }
    }

    #[inline]
    pub fn times(&mut self, a: Weight, b: Weight) -> Weight {
        let value = a.value * b.value;
        match (a.node, b.node) {
            (CONSTANT, CONSTANT) => value.into(),
            (first, second) if self.maximises => {
                Weight { value, node: self.trail.then(first, second) }
            }
            _ if a == Weight::ONE => b,
            _ if b == Weight::ONE => a,
            (CONSTANT, node) => self.record(value, Node::Scaled(node, a.value)),
            (node, CONSTANT) => self.record(value, Node::Scaled(node, b.value)),
            (left, right) => self.record(value, Node::Product(left, right)),
        }
    }

    pub fn replay(&self, inputs: &[Wide]) -> Replay<'_> {
        let mut values = Vec::with_capacity(self.nodes.len());
        values.extend_from_slice(inputs);
        for node in &self.nodes[inputs.len()..] {
            values.push(match *node {
                Node::Input => Wide::ZERO,
                Node::Sum(left, right) => values[left as usize] + values[right as usize],
                Node::Product(left, right) => values[left as usize] * values[right as usize],
                Node::Shifted(node, constant) => values[node as usize] + constant,
                Node::Scaled(node, constant) => values[node as usize] * constant,
            });
        }
        Replay { tape: self, slopes: vec![Wide::ZERO; values.len()], values }
    }
}

/// The record for other values of the inputs.
pub struct Replay<'t> {
    tape: &'t Tape,
    values: Vec<Wide>,
    slopes: Vec<Wide>,
}

impl Replay<'_> {
    pub fn value(&self, weight: Weight) -> Wide {
        self.values.get(weight.node as usize).copied().unwrap_or(weight.value)
    }

    /// Says how often a run is expected to take a weight.
    pub fn count(&mut self, weight: Weight, expected: Wide) {
        if !weight.is_constant() {
            self.slopes[weight.node as usize] += expected / self.values[weight.node as usize];
        }
    }

    /// How often a run is then expected to take each of the inputs.
    pub fn expected_counts(self, inputs: usize) -> Vec<Wide> {
        let Self { tape, values, mut slopes } = self;
        for (index, node) in tape.nodes.iter().enumerate().rev() {
            let slope = slopes[index];
            match *node {
                Node::Input => {}
                Node::Sum(left, right) => {
                    [left, right].into_iter().for_each(|it| slopes[it as usize] += slope)
                }
                Node::Product(left, right) => {
                    slopes[left as usize] += slope * values[right as usize];
                    slopes[right as usize] += slope * values[left as usize];
                }
                Node::Shifted(node, _) => slopes[node as usize] += slope,
                Node::Scaled(node, constant) => slopes[node as usize] += slope * constant,
            }
        }
        slopes.iter().zip(&values).take(inputs).map(|(&slope, &value)| slope * value).collect()
    }
}
