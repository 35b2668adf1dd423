//! The heaviest run of a lattice that gives an outcome.
//!
//! An edge's weight is summed over the draws, but a run has just one outcome of them. So each
//! edge counts here with its likeliest outcome.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use surmise_core::Stop;
use surmise_solve::{Scalar, Wide};

use crate::formula::Formula;
use crate::lattice::{Demand, Lattice, Link};
use crate::rows::Outcome;
use crate::states::StateId;
use crate::system::{Arrival, System};

pub struct Run {
    /// One into each step.
    pub links: Vec<Link>,
    pub weight: Wide,
    /// Whether no other run gives the outcome.
    pub is_alone: bool,
}

/// The heaviest of some runs, or of the outcomes of an edge.
#[derive(Clone, Copy, Default)]
struct Peak {
    weight: Wide,
    is_alone: bool,
}

impl Peak {
    const START: Self = Self { weight: Wide::ONE, is_alone: true };

    fn then(self, next: Self) -> Self {
        Self { weight: self.weight * next.weight, is_alone: self.is_alone && next.is_alone }
    }

    /// Says whether the other is heavier.
    fn meet(&mut self, other: Self) -> bool {
        let is_heavier = other.weight > self.weight;
        self.is_alone = self.weight.is_zero() && other.is_alone;
        if is_heavier {
            self.weight = other.weight;
        }
        is_heavier
    }
}

/// The lattice has such a run.
pub fn best_run(
    outcome: &Outcome,
    lattice: &Lattice,
    system: &mut System<'_>,
) -> Result<Run, Stop> {
    let claim = Demand::per_step([&outcome.claim], outcome.setting.horizon, system)?;
    // A state has two nodes: for the runs that have kept to the claim, and for the others.
    let (mut peaks, mut trail) = (vec![Peak::START, Peak::default()], Vec::new());
    let mut edges = FxHashMap::default();
    for (step, layer) in lattice.layers.iter().enumerate() {
        system.budget.spend(1 + layer.links.len())?;
        let mut next = vec![Peak::default(); 2 * layer.states.len()];
        let mut ways_in = vec![(0, 0); next.len()];
        for (index, &link) in (0u32..).zip(&layer.links) {
            if !edges.contains_key(&link.edge) {
                find_peaks(lattice.source(step, link.from), &mut edges, system)?;
            }
            let misses = !lattice.keeps_to(&claim, step, link, system)?;
            for (from, to) in [(0, misses.into()), (1, 1)] {
                let (from, to) = (2 * link.from + from, 2 * link.to as usize + to);
                let peak = peaks[from as usize].then(edges[&link.edge]);
                if !peak.weight.is_zero() && next[to].meet(peak) {
                    ways_in[to] = (index, from);
                }
            }
        }
        peaks = next;
        trail.push(ways_in);
    }
    let (mut best, mut node) = (Peak::default(), 0);
    for (end, &peak) in peaks.iter().enumerate().skip((!outcome.is_met).into()).step_by(2) {
        if !peak.weight.is_zero() && best.meet(peak) {
            node = end;
        }
    }
    let backwards = lattice.layers.iter().zip(&trail).rev().map(|(layer, ways_in)| {
        let (link, from) = ways_in[node];
        node = from as usize;
        layer.links[link as usize]
    });
    let mut links: Vec<_> = backwards.collect();
    links.reverse();
    Ok(Run { links, weight: best.weight, is_alone: best.is_alone })
}

/// For each edge from a state that meets a demand.
fn find_peaks(
    (from, demand): (Option<StateId>, Formula),
    peaks: &mut FxHashMap<u32, Peak>,
    system: &mut System<'_>,
) -> Result<(), Stop> {
    let mut by_end = FxHashMap::<_, Peak>::default();
    system.solve(from, demand, |Arrival { event, to, solution }| {
        let draws =
            solution.likeliest().map(|it| Peak { weight: it.chance, is_alone: it.admitted == 1 });
        by_end.entry((event, to)).or_default().meet(draws.fold(Peak::START, Peak::then));
        ControlFlow::Continue(())
    })?;
    for index in system.edges_from(from, demand)? {
        let edge = system.edges[index as usize];
        peaks.insert(index, by_end[&(edge.event, edge.to)]);
    }
    Ok(())
}
