//! All the runs that meet some conditions, as the states of each step and the links between them.

use surmise_core::Stop;
use surmise_solve::Wide;

use crate::description::Timed;
use crate::formula::Formula;
use crate::states::StateId;
use crate::system::{Edge, System};

const UNSEEN: u32 = u32::MAX;
const RULED_OUT: u32 = u32::MAX - 1;

/// What must hold at one step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Demand {
    pub state: Formula,
    /// The part that mentions actions.
    pub event: Formula,
}

impl Demand {
    /// One for each step from 0 to the horizon.
    pub fn per_step<'t>(
        timed: impl IntoIterator<Item = &'t Timed>,
        horizon: u32,
        system: &mut System<'_>,
    ) -> Result<Vec<Self>, Stop> {
        let steps = horizon as usize + 1;
        system.budget.reserve(steps * size_of::<Layer>())?;
        let mut demands = vec![Self { state: Formula::TRUE, event: Formula::TRUE }; steps];
        let mut timed: Vec<_> = timed.into_iter().flatten().copied().collect();
        timed.sort_unstable();
        for at_once in timed.chunk_by(|a, b| a.0 == b.0) {
            let conjuncts: Vec<_> =
                at_once.iter().flat_map(|it| system.formulas.conjuncts(it.1)).collect();
            system.budget.spend(1 + conjuncts.len())?;
            let (event, state): (Vec<_>, Vec<_>) =
                conjuncts.into_iter().partition(|&it| system.mentions_action(it));
            demands[at_once[0].0 as usize] =
                Self { state: system.formulas.and(state), event: system.formulas.and(event) };
        }
        Ok(demands)
    }
}

/// An edge of the system, between places in two layers.
#[derive(Clone, Copy)]
pub struct Link {
    pub from: u32,
    pub to: u32,
    /// Its place among the edges.
    pub edge: u32,
}

impl Link {
    #[inline]
    pub fn edge(self, system: &System<'_>) -> Edge {
        system.edges[self.edge as usize]
    }
}

pub struct Layer {
    demand: Demand,
    pub states: Vec<StateId>,
    /// For each state: the weight of the runs up to it.
    pub forward: Vec<Wide>,
    /// Those that lead here, sorted by origin and event. At step 0 there is one origin.
    pub links: Vec<Link>,
}

#[derive(Default)]
pub struct Lattice {
    pub layers: Vec<Layer>,
    /// For each state: its place in the layer that is being made.
    places: Vec<u32>,
}

impl Lattice {
    /// Makes a layer for each demand, and keeps the first layers where they are still right. Gives
    /// the weight of all the runs. If that is zero, the layers may end early.
    pub fn fit(&mut self, demands: &[Demand], system: &mut System<'_>) -> Result<Wide, Stop> {
        let kept = self
            .layers
            .iter()
            .zip(demands)
            .take_while(|(layer, demand)| layer.demand == **demand)
            .count();
        self.layers.truncate(kept);
        for &demand in &demands[kept..] {
            if self.layers.last().is_some_and(|it| it.states.is_empty()) {
                break;
            }
            system.budget.tell(|| {
                format!(
                    "step {} of {}, with {} states so far",
                    self.layers.len(),
                    demands.len() - 1,
                    system.states.len()
                )
            });
            let mut seen = Vec::new();
            let layer = self.next_layer(demand, &mut seen, system);
            seen.into_iter().for_each(|it| self.places[it as usize] = UNSEEN);
            self.layers.push(layer?);
        }
        Ok(self.layers.last().into_iter().flat_map(|it| &it.forward).copied().sum())
    }

    fn next_layer(
        &mut self,
        demand: Demand,
        seen: &mut Vec<StateId>,
        system: &mut System<'_>,
    ) -> Result<Layer, Stop> {
        let mut layer =
            Layer { demand, states: Vec::new(), forward: Vec::new(), links: Vec::new() };
        let previous = self.layers.last();
        for from in 0..previous.map_or(1, |it| it.states.len()) {
            let (edges, weight) = match previous {
                Some(it) => {
                    (system.edges_from(Some(it.states[from]), it.demand.event)?, it.forward[from])
                }
                None => (system.edges_from(None, demand.state)?, Wide::ONE),
            };
            system.budget.spend(1 + edges.len())?;
            self.places.resize(system.states.len(), UNSEEN);
            for index in edges {
                let edge = system.edges[index as usize];
                let place = &mut self.places[edge.to as usize];
                if *place == UNSEEN {
                    seen.push(edge.to);
                    *place = RULED_OUT;
                    if system.holds(demand.state, edge.to, edge.event)? {
                        *place = layer.states.len() as u32;
                        layer.states.push(edge.to);
                        layer.forward.push(Wide::ZERO);
                    }
                }
                if *place != RULED_OUT {
                    layer.forward[*place as usize] += weight * edge.weight;
                    layer.links.push(Link { from: from as u32, to: *place, edge: index });
                }
            }
        }
        layer.forward.shrink_to_fit();
        layer.links.shrink_to_fit();
        Ok(layer)
    }

    /// For each layer and state: the weight of the runs from there to the end.
    pub fn backward(&self, system: &System<'_>) -> Result<Vec<Vec<Wide>>, Stop> {
        let mut all = Vec::<Vec<Wide>>::new();
        for (step, layer) in self.layers.iter().enumerate().rev() {
            let mut weights =
                vec![if all.is_empty() { Wide::ONE } else { Wide::ZERO }; layer.states.len()];
            if let Some((next, later)) = self.layers.get(step + 1).zip(all.last()) {
                system.budget.spend(1 + next.links.len() / 4)?;
                for link in &next.links {
                    weights[link.from as usize] +=
                        link.edge(system).weight * later[link.to as usize];
                }
            }
            all.push(weights);
        }
        all.reverse();
        Ok(all)
    }

    /// The state that the links into `step` from this place leave, and the demand on their edges.
    pub fn source(&self, step: usize, from: u32) -> (Option<StateId>, Formula) {
        match step.checked_sub(1).map(|it| &self.layers[it]) {
            Some(layer) => (Some(layer.states[from as usize]), layer.demand.event),
            None => (None, self.layers[0].demand.state),
        }
    }

    /// Whether a run that takes this link into `step` keeps to the goal there.
    pub fn keeps_to(
        &self,
        goal: &[Demand],
        step: usize,
        link: Link,
        system: &mut System<'_>,
    ) -> Result<bool, Stop> {
        let Edge { event, to, .. } = link.edge(system);
        let is_done = match step.checked_sub(1) {
            Some(earlier) => system.holds(
                goal[earlier].event,
                self.layers[earlier].states[link.from as usize],
                event,
            )?,
            None => true,
        };
        Ok(is_done && system.holds(goal[step].state, to, event)?)
    }

    /// The weights of the runs that meet a goal, and of the others. Neither is found by
    /// subtraction, so a tiny one keeps its digits.
    pub fn split_by(&self, goal: &[Demand], system: &mut System<'_>) -> Result<[Wide; 2], Stop> {
        let mut weights = vec![[Wide::ONE, Wide::ZERO]];
        for (step, layer) in self.layers.iter().enumerate() {
            system.budget.spend(1 + layer.links.len() / 4)?;
            let mut next = vec![[Wide::ZERO; 2]; layer.states.len()];
            for &link in &layer.links {
                let [met, missed] =
                    weights[link.from as usize].map(|it| it * link.edge(system).weight);
                let misses = !self.keeps_to(goal, step, link, system)?;
                next[link.to as usize][usize::from(misses)] += met;
                next[link.to as usize][1] += missed;
            }
            weights = next;
        }
        Ok([0, 1].map(|side| weights.iter().map(|it| it[side]).sum()))
    }
}
