//! The backward pass: for each value that a site has seen, the best final rank of a run with it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Stop};

use super::trace::{BLANK, Marks, Node, Trace};
use super::{COMPLETE, NEVER, Rank, Ranking, Recorded};
use crate::code::{Code, SiteId};
use crate::value::Value;

/// A site tells its values apart until they weigh this much. Holding every state of an array
/// would force the program to copy it at each change.
const MOST_WEIGHT: usize = 100_000;
const MOST_ROWS: usize = 200;

/// Numbers each pair of a site and a value. A site's own number stands for all its other values.
pub struct Sightings {
    sites: Vec<Seen>,
    count: u32,
}

#[derive(Default)]
struct Seen {
    indices: FxHashMap<Value, u32>,
    weight: usize,
    is_aside: bool,
}

impl Sightings {
    pub fn new(code: &Code) -> Self {
        let sites = code.sites.iter().map(|_| Seen::default()).collect();
        Self { sites, count: code.sites.len() as u32 }
    }

    pub fn index(&mut self, site: SiteId, value: &Value, is_aside: bool) -> u32 {
        let seen = &mut self.sites[site];
        seen.is_aside |= is_aside;
        if let Some(&index) = seen.indices.get(value) {
            return index;
        }
        if seen.weight >= MOST_WEIGHT {
            return site as u32;
        }
        seen.weight += value.weight();
        seen.indices.insert(value.clone(), self.count);
        self.count += 1;
        self.count - 1
    }
}

/// What is believed at each site, given all observations.
pub struct Hindsight {
    sightings: Sightings,
    /// The final rank of each sighting, or [`COMPLETE`] if no run with it gets to the end.
    ranks: Vec<Rank>,
    horizon: Rank,
}

impl Hindsight {
    /// Walks back from the alternatives that the program ends with, best runs first.
    ///
    /// A node is met with the final rank of a way on from it, and the slack that the cuts on that
    /// way still allow. It is worth meeting again only with more such room, so once without cuts.
    pub fn new(trace: Trace, end: &Ranking, budget: &Budget) -> Result<Option<Self>, Stop> {
        let Marks::Sightings(sightings) = trace.marks else { return Ok(None) };
        let mut ranks = vec![COMPLETE; sightings.count as usize];
        let mut widest = vec![0; trace.nodes.len()];
        let survivors = end.next.iter().chain(&end.broke).chain(&end.returned);
        let mut later: BinaryHeap<_> =
            survivors.map(|a| (Reverse(a.rank), u32::MAX, a.trail.node)).collect();
        let mut now = Vec::new();
        while let Some((Reverse(rank), room, node)) = later.pop() {
            now.push((room, node));
            while let Some((room, node)) = now.pop() {
                budget.step()?;
                if node == BLANK || room <= widest[node as usize] {
                    continue;
                }
                widest[node as usize] = room;
                match trace.nodes[node as usize] {
                    Node::Blank => {}
                    Node::Mark { before, index } => {
                        ranks[index as usize] = rank.min(ranks[index as usize]);
                        now.push((room, before));
                    }
                    Node::Both(first, second) => now.extend([(room, first), (room, second)]),
                    Node::Cut { before, room: own } => now.push((room.min(own), before)),
                    Node::Either { best, other, slack } => {
                        now.push((room, best));
                        let left = if room == u32::MAX { room } else { room.saturating_sub(slack) };
                        let behind = rank + Rank::from(slack);
                        if behind < NEVER {
                            later.push((Reverse(behind), left, other));
                        }
                    }
                }
            }
        }
        Ok(Some(Self { sightings, ranks, horizon: end.horizon.min(trace.horizon) }))
    }

    /// No rows and no more means that every run through the site is ruled out.
    pub fn at(&self, site: SiteId) -> Option<Recorded<'_>> {
        let seen = &self.sightings.sites[site];
        if seen.is_aside {
            return None;
        }
        let horizon = self.horizon.min(self.ranks[site]);
        let rows = seen.indices.iter().map(|(value, &index)| (self.ranks[index as usize], value));
        let mut rows: Vec<_> = rows.filter(|&(rank, _)| rank < horizon).collect();
        let more = horizon != COMPLETE || rows.len() > MOST_ROWS;
        if rows.len() > MOST_ROWS {
            rows.select_nth_unstable(MOST_ROWS);
            rows.truncate(MOST_ROWS);
        }
        rows.sort_unstable();
        let least = rows.first().map(|row| row.0).or((!more).then_some(0))?;
        rows.iter_mut().for_each(|row| row.0 -= least);
        Some(Recorded { rows, more, finished: true })
    }
}
