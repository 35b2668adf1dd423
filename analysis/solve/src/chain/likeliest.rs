//! The most probable way to each state, by Knuth's generalisation of Dijkstra's method: an edge
//! that leaves a call is taken once both the call and the callee's exit are settled.
//!
//! A frame that retries multiplies its ways by its expected attempts, so a way can be likelier
//! than a part of it, which the method forbids. States are therefore settled by the *share* that
//! their best way has of all their visits. The attempts cancel in a share, so it never grows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use surmise_core::{Budget, Stop};

use super::Solution;
use super::model::*;
use crate::{Groups, Scalar, Wide};

const UNSETTLED: u32 = u32::MAX;

/// One edge of a way through a frame.
#[derive(Debug, Clone, Copy)]
pub enum Move {
    Step {
        from: StateId,
        nth: u32,
    },
    /// The callee takes its own best way to the state `exit`.
    Call {
        callee: FrameId,
        exit: StateId,
    },
}

pub struct Likeliest {
    /// For each state: the chance of the best way from its frame's entry, in one attempt.
    chances: Vec<Wide>,
    /// For each state: the last edge of that way, as a state and a place among its edges.
    last_edges: Vec<Option<(StateId, u32)>>,
    /// For each state. A way uses only states whose turn came earlier.
    turns: Vec<u32>,
}

/// The most probable way into each frame, through the first attempts of those around it.
pub struct Entrances {
    pub chances: Vec<Wide>,
    /// The frame and the state that make the call.
    pub callers: Vec<Option<(FrameId, StateId)>>,
}

impl Likeliest {
    /// No way takes an edge whose label `is_barred`, or enters an endless loop. Gives nothing if
    /// a frame retries and the solution has no visits.
    pub fn find(
        model: &Model,
        solution: &Solution,
        is_barred: impl Fn(u32) -> bool,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let retries = (0..model.frames.len() as FrameId).any(|it| model.retry(it).is_some());
        if retries && solution.is_from_below {
            return Ok(None);
        }
        let (states, edges) = (model.state_count(), model.edges.items().len());
        budget.reserve(48 * states + 9 * edges)?;
        let mut search = Search {
            model,
            solution,
            retries,
            found: Self {
                chances: vec![Wide::ZERO; states],
                last_edges: vec![None; states],
                turns: vec![UNSETTLED; states],
            },
            is_closed: closed_edges(model, is_barred),
            queue: BinaryHeap::new(),
        };
        search.run(budget)?;
        Ok(Some(search.found))
    }

    /// It is 0 if there is no way.
    pub fn chance(&self, state: StateId) -> Wide {
        self.chances[state as usize]
    }

    pub fn turn(&self, state: StateId) -> u32 {
        self.turns[state as usize]
    }

    /// The best way to a state from its frame's entry, last move first.
    pub fn moves_back(&self, model: &Model, state: StateId) -> impl Iterator<Item = Move> {
        let last_edge = |state: StateId| self.last_edges[state as usize];
        let edges = std::iter::successors(last_edge(state), move |&(from, _)| last_edge(from));
        edges.map(|(from, nth)| match model.roles[from as usize] {
            Role::Call(callee) => {
                let exit = model.exit_state(model.edges[from as usize][nth as usize].weight);
                Move::Call { callee, exit }
            }
            _ => Move::Step { from, nth },
        })
    }

    pub fn entrances(&self, model: &Model, budget: &Budget) -> Result<Entrances, Stop> {
        let count = model.frames.len();
        let (mut chances, mut callers) = (vec![Wide::ZERO; count], vec![None; count]);
        let (mut is_settled, mut queue) =
            (vec![false; count], BinaryHeap::from([Reverse((0, ROOT))]));
        chances[ROOT as usize] = Wide::ONE;
        while let Some(Reverse((_, frame))) = queue.pop() {
            if std::mem::replace(&mut is_settled[frame as usize], true) {
                continue;
            }
            for &(call, callee) in &model.calls[frame as usize] {
                budget.step()?;
                let chance = chances[frame as usize] * self.chance(call);
                if !is_settled[callee as usize] && chance > chances[callee as usize] {
                    (chances[callee as usize], callers[callee as usize]) =
                        (chance, Some((frame, call)));
                    queue.push(Reverse((cost(chance), callee)));
                }
            }
        }
        Ok(Entrances { chances, callers })
    }
}

/// Orders figures from 1 down.
fn cost(figure: Wide) -> u64 {
    figure.log2().min(0.0).abs().to_bits()
}

/// For each of the model's edges.
fn closed_edges(model: &Model, is_barred: impl Fn(u32) -> bool) -> Vec<bool> {
    let mut is_endless = vec![false; model.state_count()];
    for (component, states) in model.components.iter().enumerate() {
        if model.has_cycle(component) && model.is_trap(component) {
            states.iter().for_each(|&state| is_endless[state as usize] = true);
        }
    }
    let edges = model.edges.items().iter();
    let mut is_closed: Vec<_> = edges.map(|edge| is_endless[edge.to as usize]).collect();
    for mark in model.marks.items().iter().filter(|mark| is_barred(mark.label)) {
        is_closed[edge_index(model, mark.from, mark.nth)] = true;
    }
    is_closed
}

fn edge_index(model: &Model, from: StateId, nth: u32) -> usize {
    model.edges.span(from as usize..from as usize).start + nth as usize
}

struct Search<'s> {
    model: &'s Model,
    solution: &'s Solution,
    /// If no frame does, the chances themselves never grow, and no visits are needed.
    retries: bool,
    found: Likeliest,
    is_closed: Vec<bool>,
    queue: BinaryHeap<Reverse<(u64, StateId)>>,
}

impl Search<'_> {
    fn run(&mut self, budget: &Budget) -> Result<(), Stop> {
        let model = self.model;
        let weights: Vec<_> = model.weights.iter().map(Wide::from).collect();
        let returns = model.calls.items().iter().flat_map(|&(call, _)| {
            (0..)
                .zip(&model.edges[call as usize])
                .map(move |(nth, edge)| (edge.weight, (call, nth)))
        });
        let returns = Groups::by_key(model.exits.len(), returns);
        for frame in &model.frames {
            self.found.chances[frame.entry as usize] = Wide::ONE;
            self.queue.push(Reverse((0, frame.entry)));
        }
        let mut turn = 0;
        while let Some(Reverse((_, state))) = self.queue.pop() {
            let edges = &model.edges[state as usize];
            if self.is_settled(state) {
                continue;
            }
            budget.spend(1 + edges.len())?;
            (self.found.turns[state as usize], turn) = (turn, turn + 1);
            match model.roles[state as usize] {
                Role::Step => {
                    for (nth, edge) in (0..).zip(edges) {
                        self.offer(state, nth, weights[edge.weight as usize]);
                    }
                }
                Role::Call(_) => {
                    (0..).zip(edges).for_each(|(nth, it)| self.offer_return(state, nth, it.weight))
                }
                Role::Exit(exit) => {
                    budget.spend(returns[exit as usize].len())?;
                    returns[exit as usize]
                        .iter()
                        .for_each(|&(call, nth)| self.offer_return(call, nth, exit));
                }
            }
        }
        Ok(())
    }

    fn is_settled(&self, state: StateId) -> bool {
        self.found.turn(state) != UNSETTLED
    }

    fn offer_return(&mut self, call: StateId, nth: u32, exit: ExitId) {
        let Exit { state, frame, .. } = self.model.exits[exit as usize];
        if self.is_settled(call) && self.is_settled(state) {
            self.offer(
                call,
                nth,
                self.found.chance(state) * self.solution.attempts[frame as usize],
            );
        }
    }

    fn offer(&mut self, from: StateId, nth: u32, weight: Wide) {
        let index = edge_index(self.model, from, nth);
        let (to, chance) = (self.model.edges.items()[index].to, self.found.chance(from) * weight);
        if self.is_closed[index] || self.is_settled(to) || chance <= self.found.chance(to) {
            return;
        }
        self.found.chances[to as usize] = chance;
        self.found.last_edges[to as usize] = Some((from, nth));
        let visits = self.solution.visits[to as usize];
        let share = if self.retries && !visits.is_zero() { chance / visits } else { chance };
        self.queue.push(Reverse((cost(share), to)));
    }
}
