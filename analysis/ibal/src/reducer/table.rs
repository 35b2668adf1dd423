//! The rows of a table, and how they add up.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_solve::Wide;

use super::draws::{CountsId, NO_COUNTS};
use super::terms::{Operands, Ref};
use super::{Reducer, Tape, Weight};
use crate::head::Head;
use crate::program::Chance;

/// Up to this many rows, looking through them is faster than hashing.
const FEW: usize = 12;
/// More rows than this that differ only in one lazy part become one.
const MOST_ALIKE: usize = 4;

#[derive(Debug, Clone, Copy)]
pub struct Row {
    pub value: Ref,
    /// The draws from parameters outside, which the weight does not have yet.
    pub counts: CountsId,
    pub weight: Weight,
}

pub type Table = Rc<[Row]>;

impl Row {
    pub fn new(value: Ref, weight: impl Into<Weight>) -> Self {
        Self { value, counts: NO_COUNTS, weight: weight.into() }
    }

    pub fn has_counts(&self) -> bool {
        self.counts != NO_COUNTS
    }
}

#[derive(Default)]
pub struct Rows {
    rows: Vec<Row>,
    places: FxHashMap<(Ref, CountsId), u32>,
}

impl Rows {
    #[inline]
    pub fn add(&mut self, row: Row, tape: &mut Tape) {
        let (key, next) = ((row.value, row.counts), self.rows.len());
        let place = if next <= FEW {
            self.rows.iter().position(|it| (it.value, it.counts) == key).unwrap_or(next)
        } else {
            if self.places.is_empty() {
                self.places.extend(self.rows.iter().map(|it| (it.value, it.counts)).zip(0..));
            }
            *self.places.entry(key).or_insert(next as u32) as usize
        };
        match self.rows.get_mut(place) {
            Some(same) => same.weight = tape.plus(same.weight, row.weight),
            None => self.rows.push(row),
        }
    }
}

impl Reducer<'_> {
    /// Rows that start alike, as lists with one first word do, become one row whose rest is a mix.
    /// The mix stands for a call together with what has been seen of its value, as an item of a
    /// chart parser does. Without it, a left-recursive grammar has a row for each stack of symbols.
    pub(super) fn finish(&mut self, Rows { rows, .. }: Rows) -> Table {
        if rows.len() <= MOST_ALIKE || !rows.iter().any(|row| self.lazy_part(row).is_some()) {
            return rows.into();
        }
        let (mut table, mut alike) =
            (Vec::new(), IndexMap::<_, Vec<Row>, FxBuildHasher>::default());
        for row in rows {
            match self.lazy_part(&row) {
                Some(lazy) => {
                    let mut others = Operands::from_slice(self.terms.operands(row.value.term));
                    others[lazy] = Ref::HOLE;
                    alike
                        .entry((self.terms.head(row.value.term), lazy, others))
                        .or_default()
                        .push(row);
                }
                None => table.push(row),
            }
        }
        for ((head, lazy, mut parts), rows) in alike {
            if rows.len() <= MOST_ALIKE {
                table.extend(rows);
                continue;
            }
            let total: Wide = rows.iter().map(|row| row.weight.value).sum();
            let rests: Operands =
                rows.iter().map(|row| self.terms.operands(row.value.term)[lazy]).collect();
            let weights = rows.iter().map(|row| Chance(row.weight.value / total)).collect();
            let mix = self.mixes.insert_full(weights).0 as u32;
            parts[lazy] = self.terms.node(Head::Mix(mix), &rests);
            table.push(Row::new(self.terms.node(head, &parts), total));
        }
        table.into()
    }

    /// The only part of a row's value that is not evaluated, if it shares nothing.
    fn lazy_part(&self, row: &Row) -> Option<usize> {
        let term = self.terms.get(row.value.term);
        let is_plain = row.value.is_closed() && !row.has_counts() && row.weight.is_constant();
        if !is_plain
            || term.is_copyable
            || !matches!(term.head, Head::Build(_))
            || !self.terms.cells(row.value.term).is_empty()
        {
            return None;
        }
        let parts = self.terms.operands(row.value.term).iter().enumerate();
        let mut lazy = parts
            .filter(|(_, part)| !self.terms.get(part.term).is_copyable)
            .map(|(index, _)| index);
        lazy.next().filter(|_| lazy.next().is_none())
    }
}
