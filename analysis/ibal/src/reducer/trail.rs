//! The back pointers of a search for the best run: what happens in the run that a weight stands for.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use surmise_core::{Budget, NodeId, Stop};

use super::Weight;
use super::tape::CONSTANT as NOTHING;
use crate::head::{Head, ObservationId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Event {
    /// Only the branches that have a weight are counted.
    Chose {
        choice: u32,
        branch: u32,
    },
    Uniform {
        at: NodeId,
        value: Head,
        count: i64,
    },
    Decided(u32, Head),
    Met(ObservationId),
    Missed(ObservationId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Event(Event),
    Then(u32, u32),
    /// The best of some rows that were made one. It stands unless their mix is evaluated.
    Presumed(u32),
    /// The row that a mix took, in the place of what was presumed.
    Instead(u32, u32),
}

/// Equal stories are one node, so that equal mixes stay one term.
#[derive(Default)]
pub struct Trail(IndexSet<Node, FxBuildHasher>);

#[derive(Clone, Copy)]
enum Piece<L> {
    Event(Event, L),
    List(usize),
}

impl Trail {
    fn node(&mut self, node: Node) -> u32 {
        self.0.insert_full(node).0 as u32
    }

    pub(super) fn event(&mut self, event: Event) -> u32 {
        self.node(Node::Event(event))
    }

    pub(super) fn then(&mut self, first: u32, second: u32) -> u32 {
        match (first, second) {
            (NOTHING, only) | (only, NOTHING) => only,
            _ => self.node(Node::Then(first, second)),
        }
    }

    pub(super) fn presumed(&mut self, best: u32) -> u32 {
        self.node(Node::Presumed(best))
    }

    pub(super) fn instead(&mut self, presumed: u32, taken: u32) -> u32 {
        self.node(Node::Instead(presumed, taken))
    }

    /// The events of a run that is made of these parts, each with the label of its part.
    pub fn events<L: Copy>(
        &self,
        parts: &[(Weight, L)],
        budget: &Budget,
    ) -> Result<Vec<(Event, L)>, Stop> {
        let (mut lists, mut waiting) = (vec![Vec::new()], BTreeMap::<u32, Vec<(usize, L)>>::new());
        let mut open: Vec<_> = parts.iter().rev().map(|it| (it.0.node, (0, it.1))).collect();
        loop {
            budget.step()?;
            let Some((node, place @ (list, label))) = open.pop() else {
                // What is presumed may replace something older, so the newest goes first.
                let Some((&node, _)) = waiting.last_key_value() else { break };
                let Node::Presumed(best) = self.0[node as usize] else { unreachable!("it waits") };
                open.extend(take_place(&mut waiting, node).map(|place| (best, place)));
                continue;
            };
            match self.0.get_index(node as usize).copied() {
                None => {}
                Some(Node::Event(event)) => lists[list].push(Piece::Event(event, label)),
                Some(Node::Then(first, second)) => open.extend([(second, place), (first, place)]),
                Some(Node::Presumed(_)) => {
                    let inner = lists.len();
                    lists[list].push(Piece::List(inner));
                    lists.push(Vec::new());
                    waiting.entry(node).or_default().push((inner, label));
                }
                Some(Node::Instead(presumed, taken)) => {
                    open.push((taken, take_place(&mut waiting, presumed).unwrap_or(place)));
                }
            }
        }
        let (mut events, mut open) = (Vec::new(), vec![Piece::List(0)]);
        while let Some(piece) = open.pop() {
            match piece {
                Piece::Event(event, label) => events.push((event, label)),
                Piece::List(list) => open.extend(lists[list].iter().rev()),
            }
        }
        Ok(events)
    }
}

fn take_place<P>(waiting: &mut BTreeMap<u32, Vec<P>>, node: u32) -> Option<P> {
    let places = waiting.get_mut(&node)?;
    let place = places.pop();
    if places.is_empty() {
        waiting.remove(&node);
    }
    place
}
