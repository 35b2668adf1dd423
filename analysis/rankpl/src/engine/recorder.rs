//! Keeps the values that each site sees, so that one run serves every hint and hover.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use surmise_core::Place;

use super::{COMPLETE, CallLog, NEVER, Rank};
use crate::code::{Code, SiteId};
use crate::value::Value;

/// A site keeps only the first rows of its table: this many, or fewer if they are large.
const MOST_VALUES: usize = 200;
const MOST_WEIGHT: usize = 50_000;
/// In a loop or a call, a heavier value does not displace one of its own rank. Holding each new
/// state of an array would force the program to copy it at every change.
const HEAVIEST_SORTED_IN: usize = 32;

pub struct Recorder {
    seen: Vec<Seen>,
    /// One for each unit.
    pub calls: Vec<CallLog>,
    /// For each unit, the statements and arms that were evaluated.
    reached: Vec<FixedBitSet>,
    /// The least rank of anything missing during the current statement of the entry's body.
    floor: Rank,
    /// The floor of each such statement that has ended.
    floors: Vec<Rank>,
    /// The floor of the whole pass, which is the one that holds inside functions.
    lowest_floor: Rank,
}

#[derive(Default)]
struct Seen {
    ranks: FxHashMap<Value, Rank>,
    /// The same, in the order of a table.
    rows: BTreeSet<(Rank, Value)>,
    weight: usize,
    /// The first row that found no room.
    overflow: Option<(Rank, Value)>,
    /// Whether the site is in a loop or a call.
    repeats: bool,
}

/// The values of a site, most plausible first, ranked from 0.
pub struct Recorded<'r> {
    pub rows: Vec<(Rank, &'r Value)>,
    pub more: bool,
    /// False if the pass ended before it was done with the site.
    pub finished: bool,
}

impl Recorder {
    pub fn new(code: &Code) -> Self {
        let sites = code.sites.iter();
        let seen =
            sites.map(|site| Seen { repeats: site.scope.is_some(), ..Seen::default() }).collect();
        let reached = vec![FixedBitSet::new(); code.functions.len()];
        let calls = code.functions.iter().map(|_| CallLog::default()).collect();
        Self { seen, calls, reached, floor: COMPLETE, floors: Vec::new(), lowest_floor: COMPLETE }
    }

    #[inline]
    pub fn note(&mut self, site: SiteId, value: &Value, rank: Rank) {
        let seen = &mut self.seen[site];
        if rank < NEVER && !value.is_none() && seen.has_room_for(value, rank) {
            seen.note(value, rank);
        }
    }

    #[inline]
    pub fn reach(&mut self, at: Place) {
        self.reached[at.unit as usize].grow_and_insert(at.node.index());
    }

    pub fn has_reached(&self, at: Place) -> bool {
        self.reached[at.unit as usize].contains(at.node.index())
    }

    pub fn lower_floor(&mut self, horizon: Rank) {
        self.floor = self.floor.min(horizon);
        self.lowest_floor = self.lowest_floor.min(horizon);
    }

    pub fn floor(&self) -> Rank {
        self.floor
    }

    /// Forgets what was missing inside a call whose result is exact all the same.
    pub fn restore_floor(&mut self, floor: Rank) {
        self.floor = floor;
    }

    pub fn end_outer_statement(&mut self) {
        self.floors.push(std::mem::replace(&mut self.floor, COMPLETE));
    }

    /// `ended` tells whether the pass ran to the end of the program.
    pub fn recorded(&self, code: &Code, site: SiteId, ended: bool) -> Option<Recorded<'_>> {
        let outer = code.outer_sites.partition_point(|sites| sites.end <= site);
        let in_entry = code.outer_sites.get(outer).is_some_and(|sites| sites.contains(&site));
        let (floor, finished) = match self.floors.get(outer) {
            Some(&floor) if in_entry => (floor, true),
            _ => (self.lowest_floor, ended),
        };
        let seen = &self.seen[site];
        let rows = seen.rows.iter().map(|(rank, value)| (*rank, value));
        let mut rows: Vec<_> = rows.take_while(|&(rank, _)| rank < floor).collect();
        let least = rows.first()?.0;
        rows.iter_mut().for_each(|row| row.0 -= least);
        Some(Recorded { rows, more: floor != COMPLETE || seen.overflow.is_some(), finished })
    }
}

impl Seen {
    #[inline]
    fn has_room_for(&self, value: &Value, rank: Rank) -> bool {
        let Some((overflow, first_left_out)) = &self.overflow else { return true };
        let is_sorted_in = || !self.repeats || value.weight() <= HEAVIEST_SORTED_IN;
        rank < *overflow || rank == *overflow && is_sorted_in() && value < first_left_out
    }

    fn note(&mut self, value: &Value, rank: Rank) {
        match self.ranks.get(value) {
            Some(&known) if known <= rank => return,
            Some(&known) => {
                self.rows.remove(&(known, value.clone()));
            }
            None => self.weight += value.weight(),
        }
        self.ranks.insert(value.clone(), rank);
        self.rows.insert((rank, value.clone()));
        while let Some((_, last)) = self.rows.last()
            && (self.rows.len() > MOST_VALUES || self.weight - last.weight() >= MOST_WEIGHT)
        {
            self.weight -= last.weight();
            self.ranks.remove(last);
            self.overflow = self.rows.pop_last();
        }
    }
}
