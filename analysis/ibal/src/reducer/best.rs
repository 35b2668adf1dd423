//! Tables in which each row is the best run that gives its value, and not the sum of all.
//!
//! A cell is evaluated once any branch needs it. That is free in a sum, but a run must not pay for
//! choices that it never makes. So a cell may also stay [`Head::Unneeded`], with the weight 1.

use std::rc::Rc;

use surmise_core::Budget;
use surmise_solve::{Scalar, Wide};

use super::force::Target;
use super::table::{Row, Table};
use super::terms::{Ref, Slots, TermId};
use super::{Depth, Event, Found, Quit, Reducer, Weight};
use crate::code::Codes;
use crate::head::Head;

/// The share of a call's passing runs that may be left unfolded when it is normalised.
const NEGLIGIBLE: f64 = 1e-13;

impl<'r> Reducer<'r> {
    pub fn for_best_runs(codes: &'r Codes, budget: &'r Budget) -> Self {
        let mut reducer = Self { explains: true, ..Self::new(codes, budget) };
        reducer.tape.maximises = true;
        reducer
    }

    pub fn maximises(&self) -> bool {
        self.tape.maximises
    }

    /// Like [`Self::find`], with sums for weights. Policies and the norms of calls rest on those.
    pub(super) fn find_sums(&mut self, it: Ref, depth: Depth) -> Result<Found, Quit> {
        if !self.maximises() {
            return self.find(it, depth);
        }
        self.change_weighing();
        let found = self.find(it, depth);
        self.change_weighing();
        found
    }

    fn change_weighing(&mut self) {
        self.tape.maximises = !self.tape.maximises;
        std::mem::swap(&mut self.memory, &mut self.idle_memory);
    }

    /// The values of a cell. Staying unneeded comes first, so that it wins a tie.
    pub(super) fn or_unneeded(&mut self, table: Table) -> Table {
        if !self.maximises()
            || matches!(&*table, [only] if only.weight == Weight::ONE && !only.has_counts())
        {
            return table;
        }
        let unneeded = self.terms.leaf(Head::Unneeded);
        let rows = table.iter().copied().filter(|it| it.value != unneeded);
        [Row::new(unneeded, Weight::ONE)].into_iter().chain(rows).collect()
    }

    /// Whether the sums of a barrier's body need a cell outside that was taken to be unneeded.
    pub(super) fn lacks_a_cell(&self, sums: &Table) -> bool {
        let is_unneeded = |it: &Ref| self.terms.head(it.term) == Head::Unneeded;
        let lacks = |row: &Row| match self.terms.head(row.value.term) {
            Head::Tally => self.terms.operands(row.value.term).iter().any(is_unneeded),
            _ => is_unneeded(&row.value),
        };
        self.explains && sums.iter().any(lacks)
    }

    /// The best runs of a call's `body`, given that it passes its checks.
    pub(super) fn normalise_best(
        &mut self,
        term: TermId,
        body: Ref,
        (sums, slots): (&Table, Slots),
        depth: Depth,
    ) -> Result<Found, Quit> {
        let weight = |counts: fn(Head) -> bool| -> Wide {
            let rows = sums.iter().filter(|it| counts(self.terms.head(it.value.term)));
            rows.map(|it| it.weight.value).sum()
        };
        let passing = weight(|it| !matches!(it, Head::Failed(_)));
        if passing.is_zero() {
            return self.normalise(term, sums, slots, None);
        }
        if weight(|it| it == Head::Unknown) > passing * NEGLIGIBLE.into() {
            return self.unknown().map(|it| self.certainly(term, it));
        }
        match self.find(body, depth)? {
            Found::Table(table, slots) => self.normalise(term, &table, slots, Some(passing)),
            Found::Needs(slot, _) => self.force(term, Target::Cell(slot), depth),
        }
    }

    /// A certain value that comes with an event.
    pub(super) fn telling(&mut self, term: TermId, value: Head, event: Event) -> Found {
        let row = Row::new(self.terms.leaf(value), self.tape.telling(Weight::ONE, event));
        self.table_of(term, Rc::new([row]))
    }
}
