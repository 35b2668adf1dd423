//! The rows of a table, and how they add up.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_solve::Wide;

use super::draws::{CountsId, NO_COUNTS};
use super::terms::{Operands, Ref};
use super::{Reducer, Tape, Weight};
use crate::head::Head;

/// Up to this many rows, looking through them is faster than hashing.
const FEW: usize = 12;
/// How far a sum is from 1 when that is rounding, and worth mending.
const DRIFT: Range<f64> = 1e-15..1e-9;
/// A lazy value that nests this deep is taken to be growing.
const TALL: u8 = 12;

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
    pub(super) fn finish(&mut self, Rows { mut rows, .. }: Rows) -> Table {
        if !self.maximises() {
            self.cancel_drift(&mut rows);
        }
        self.merge_stacks(rows)
    }

    /// A table of values adds up to 1. Rounding in that sum would double with each level of a
    /// recursion that calls itself twice.
    fn cancel_drift(&mut self, rows: &mut [Row]) {
        let total: Wide = rows.iter().map(|row| row.weight.value).sum();
        let is_value = |row: &Row| {
            let head = self.terms.head(row.value.term);
            !row.has_counts() && !matches!(head, Head::Gain | Head::Loss | Head::Tally)
        };
        if DRIFT.contains(&(total.to_f64() - 1.0).abs()) && rows.iter().all(is_value) {
            let factor = Weight::from(Wide::ONE / total);
            rows.iter_mut().for_each(|row| row.weight = self.tape.times(row.weight, factor));
        }
    }

    /// Rows that start alike, as lists with one first word do, become one row whose rest is a mix.
    /// The mix stands for a call together with what has been seen of its value, as an item of a
    /// chart parser does. Without it, a grammar has a row for each stack of symbols. Rests that are
    /// no stacks stay apart: they are few and recur, where each mix would have weights of its own.
    fn merge_stacks(&mut self, rows: Vec<Row>) -> Table {
        if rows.len() < 2 || !rows.iter().any(|row| self.has_stack(row)) {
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
            if rows.len() < 2 || !rows.iter().any(|row| self.has_stack(row)) {
                table.extend(rows);
                continue;
            }
            let total = self.tape.merged(rows.iter().map(|row| row.weight));
            let mut shares = IndexMap::<Ref, Weight, FxBuildHasher>::default();
            for row in &rows {
                let (rest, share) =
                    (self.terms.operands(row.value.term)[lazy], self.tape.share(row.weight, total));
                let (rests, weights) = match self.terms.head(rest.term) {
                    Head::Mix(mix) => {
                        (self.terms.operands(rest.term), &self.mixes[mix as usize][..])
                    }
                    _ => (&[rest][..], &[Weight::ONE][..]),
                };
                for (&inner, &weight) in rests.iter().zip(weights) {
                    let (sum, part) = (
                        shares.entry(inner).or_insert(Wide::ZERO.into()),
                        self.tape.times(share, weight),
                    );
                    *sum = self.tape.plus(*sum, part);
                }
            }
            let (rests, weights): (Operands, _) = shares.into_iter().unzip();
            let mix = self.mixes.insert_full(weights).0 as u32;
            parts[lazy] = self.terms.node(Head::Mix(mix), &rests);
            self.fresh_mixes.insert(parts[lazy].term, self.depth);
            table.push(Row::new(self.terms.node(head, &parts), total));
        }
        table.into()
    }

    /// Whether the lazy part of a row is a call that waits for another like it.
    fn has_stack(&self, row: &Row) -> bool {
        let Some(lazy) = self.lazy_part(row) else { return false };
        let rest = self.terms.operands(row.value.term)[lazy].term;
        let (term, inner) = (self.terms.get(rest), self.terms.operands(rest).iter());
        let mut inner = inner.map(|it| self.terms.head(it.term));
        match term.head {
            Head::Mix(_) => true,
            Head::Call(_) if inner.any(|it| it == term.head || matches!(it, Head::Mix(_))) => true,
            _ => term.height >= TALL,
        }
    }

    /// The only part of a row's value that is not evaluated, if it shares nothing.
    fn lazy_part(&self, row: &Row) -> Option<usize> {
        let term = self.terms.get(row.value.term);
        let is_plain = row.value.is_closed()
            && !row.has_counts()
            && (row.weight.is_constant() || self.maximises());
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
