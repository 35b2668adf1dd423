//! Keeps the values that each site sees, so that one run serves every hint and hover.

use rustc_hash::FxHashMap;

use super::{COMPLETE, NEVER, Rank};
use crate::code::{Code, SiteId};
use crate::value::Value;

/// A site keeps only its most plausible values: this many, or fewer if they are large.
const MOST_VALUES: usize = 200;
const MOST_WEIGHT: usize = 50_000;

pub struct Recorder {
    seen: Vec<Seen>,
    /// The least rank of anything missing during the current statement of the entry's body.
    floor: Rank,
    /// The floor of each such statement that has ended.
    floors: Vec<Rank>,
    /// The floor of the whole pass, which is the one that holds inside functions.
    lowest_floor: Rank,
}

#[derive(Clone)]
struct Seen {
    ranks: FxHashMap<Value, Rank>,
    weight: usize,
    /// The least rank of a value that found no room.
    overflow: Rank,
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
        let empty = Seen { ranks: FxHashMap::default(), weight: 0, overflow: COMPLETE };
        let seen = vec![empty; code.sites.len()];
        Self { seen, floor: COMPLETE, floors: Vec::new(), lowest_floor: COMPLETE }
    }

    #[inline]
    pub fn note(&mut self, site: SiteId, value: &Value, rank: Rank) {
        let seen = &mut self.seen[site];
        if rank < seen.overflow.min(NEVER) && !value.is_none() {
            seen.note(value, rank);
        }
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
        let mut rows: Vec<_> = (seen.ranks.iter().map(|(value, &rank)| (rank, value)))
            .filter(|&(rank, _)| rank < floor && rank <= seen.overflow)
            .collect();
        rows.sort_unstable();
        let least = rows.first()?.0;
        rows.iter_mut().for_each(|row| row.0 -= least);
        Some(Recorded { rows, more: floor.min(seen.overflow) != COMPLETE, finished })
    }
}

impl Seen {
    fn note(&mut self, value: &Value, rank: Rank) {
        if let Some(known) = self.ranks.get_mut(value) {
            *known = rank.min(*known);
            return;
        }
        if self.ranks.len() >= MOST_VALUES || self.weight >= MOST_WEIGHT {
            let worst = self.ranks.iter().max_by_key(|&(_, rank)| rank);
            let Some((worst, &worst_rank)) = worst.filter(|&(_, &worst)| worst > rank) else {
                self.overflow = rank;
                return;
            };
            let worst = worst.clone();
            self.overflow = self.overflow.min(worst_rank);
            self.weight -= worst.weight();
            self.ranks.remove(&worst);
        }
        self.weight += value.weight();
        self.ranks.insert(value.clone(), rank);
    }
}
