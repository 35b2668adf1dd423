//! A graph of how alternatives come about, which the backward pass and Explain read.
//!
//! The engine merges equal states, so one alternative stands for many *runs*. They share their
//! future, and so each stays a fixed distance behind the best: its *slack*. The graph keeps only
//! these distances. Normalising, which moves whole rankings, leaves it alone.

use super::events::Event;
use super::ranking::Way;
use super::sightings::Sightings;
use super::{COMPLETE, NEVER, Rank};
use crate::code::SiteId;
use crate::value::Value;

/// An index into [`Trace::nodes`].
pub type NodeIndex = u32;
/// The node of a run of which nothing is noted.
pub const BLANK: NodeIndex = 0;

/// Where an alternative or an outcome comes from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Trail {
    /// Always [`BLANK`] in a pass that does not trace.
    pub node: NodeIndex,
    /// The site of the `return` that the best run left by, once it has.
    pub exit: u32,
}

#[derive(Clone, Copy)]
pub enum Node {
    Blank,
    /// A sighting or an event, by its index.
    Mark {
        before: NodeIndex,
        index: u32,
    },
    /// One part of a run and then another, such as a call that many runs share.
    Both(NodeIndex, NodeIndex),
    Either {
        best: NodeIndex,
        other: NodeIndex,
        slack: u32,
    },
    /// Only the runs with less slack than `room` get past.
    Cut {
        before: NodeIndex,
        room: u32,
    },
}

/// What the marks of a trace stand for.
pub enum Marks {
    None,
    /// Of all runs.
    Sightings(Sightings),
    /// Of the best run to each alternative.
    Events(Vec<Event>),
}

pub struct Trace {
    pub nodes: Vec<Node>,
    pub marks: Marks,
    /// A run that ends at this rank or above may be missing, whatever the result's horizon says.
    pub horizon: Rank,
    /// How often a `cut` has let an alternative pass.
    pub cuts: u64,
}

impl Trace {
    pub fn new(marks: Marks) -> Self {
        Self { nodes: vec![Node::Blank], marks, horizon: COMPLETE, cuts: 0 }
    }

    #[inline]
    pub fn keeps_events(&self) -> bool {
        matches!(self.marks, Marks::Events(_))
    }

    #[inline]
    pub fn keeps_all_runs(&self) -> bool {
        matches!(self.marks, Marks::Sightings(_))
    }

    fn extend(&mut self, trail: Trail, node: Node) -> Trail {
        self.nodes.push(node);
        Trail { node: (self.nodes.len() - 1) as NodeIndex, ..trail }
    }

    #[inline]
    pub fn both(&mut self, first: Trail, second: Trail) -> Trail {
        match (first.node, second.node) {
            (_, BLANK) => first,
            (BLANK, node) => Trail { node, ..first },
            _ => self.extend(first, Node::Both(first.node, second.node)),
        }
    }

    /// Two ways to one state. Of equally good ones, the first counts as the best.
    #[inline]
    pub fn either(&mut self, first: Way, second: Way) -> Way {
        let (best, other) =
            if second.rank < first.rank { (second, first) } else { (first, second) };
        let adds_runs = other.trail.node != BLANK && other.trail.node != best.trail.node;
        if !adds_runs || !self.keeps_all_runs() || other.rank >= NEVER {
            return best;
        }
        let slack = (other.rank - best.rank) as u32;
        let node = Node::Either { best: best.trail.node, other: other.trail.node, slack };
        Way { trail: self.extend(best.trail, node), ..best }
    }

    /// After a `cut` that lies `room` ranks above the alternative.
    pub fn cut(&mut self, trail: Trail, room: Rank) -> Trail {
        if !self.keeps_all_runs() {
            return trail;
        }
        self.cuts += 1;
        self.extend(trail, Node::Cut { before: trail.node, room: room as u32 })
    }

    /// A point to which [`Self::come_round`] can later add runs.
    pub fn junction(&mut self, trail: Trail) -> Trail {
        if !self.keeps_all_runs() {
            return trail;
        }
        self.extend(trail, Node::Either { best: trail.node, other: BLANK, slack: 0 })
    }

    /// Lets the runs of `again` go on as those of the junction did, `later` ranks behind them.
    pub fn come_round(&mut self, junction: Trail, again: Trail, later: Rank) {
        if let Node::Either { other, slack, .. } = &mut self.nodes[junction.node as usize] {
            (*other, *slack) = (again.node, later as u32);
        }
    }

    /// `is_aside` tells that this is no part of a run of the program.
    pub fn see(&mut self, trail: Trail, site: SiteId, value: &Value, is_aside: bool) -> Trail {
        let Marks::Sightings(sightings) = &mut self.marks else { return trail };
        let index = sightings.index(site, value, is_aside);
        self.extend(trail, Node::Mark { before: trail.node, index })
    }

    pub fn note(&mut self, trail: Trail, event: Event) -> Trail {
        let Marks::Events(events) = &mut self.marks else { return trail };
        events.push(event);
        let index = (events.len() - 1) as u32;
        self.extend(trail, Node::Mark { before: trail.node, index })
    }
}
