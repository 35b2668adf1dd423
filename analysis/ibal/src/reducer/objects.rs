//! Small objects are evaluated whole when they are shared.
//!
//! If the fields of an object share private values, reading one field lazily brings those out
//! into the reader, and theirs in turn, until it holds every object there is. A table of the whole
//! interface keeps them in. Either table is right, so this one is only tried.

use super::draws::NO_COUNTS;
use super::frame::EVERYONE;
use super::table::{Row, Rows, Table};
use super::terms::{Ref, Slots};
use super::{Depth, Found, Quit, Reducer};
use crate::head::Head;

const MOST_FIELDS: u32 = 8;
const MOST_ROWS: usize = 256;
/// The steps that one object may take, apart from the objects inside it.
const PATIENCE: u64 = 100_000;

impl Reducer<'_> {
    /// Like [`Self::find`], for a value that has several users.
    pub fn find_shared(&mut self, it: Ref, depth: Depth) -> Result<Found, Quit> {
        let (found, maker) = (self.find(it, depth)?, self.terms.head(it.term));
        let Found::Table(table, slots) = &found else { return Ok(found) };
        // A best run would pay for the fields that it never reads.
        if !table.iter().any(|row| self.has_private_values(row))
            || self.large.contains(&maker)
            || self.maximises()
        {
            return Ok(found);
        }
        let (started, trace) = (self.budget.steps(), self.trace);
        let outer = std::mem::replace(&mut self.patience, started + PATIENCE);
        let whole = self.evaluate_fields(it, (table, *slots), depth);
        self.patience = outer.saturating_add(self.budget.steps() - started);
        match whole {
            Ok(Some(whole)) => return Ok(whole),
            Ok(None) | Err(Quit::Impatient) => self.large.insert(maker),
            Err(quit) => return Err(quit),
        };
        self.trace = trace;
        Ok(found)
    }

    fn has_private_values(&self, row: &Row) -> bool {
        let (id, term) = (row.value.term, self.terms.get(row.value.term));
        let is_reward = |part: &Ref| self.terms.head(part.term) == Head::Deferred;
        matches!(term.head, Head::Build(_))
            && term.operands <= MOST_FIELDS
            && !self.terms.cells(id).is_empty()
            && !self.terms.operands(id).iter().any(is_reward)
    }

    /// Gives nothing unless the objects are few and their fields have no parts. A draw from a
    /// parameter rules it out too, since a needless one can make a call illegal.
    fn evaluate_fields(
        &mut self,
        it: Ref,
        (table, slots): (&Table, Slots),
        depth: Depth,
    ) -> Result<Option<Found>, Quit> {
        let mut rows = Rows::default();
        for row in table.iter() {
            let mut value = row.value;
            if let (Head::Build(shape), true) =
                (self.terms.head(value.term), self.has_private_values(row))
            {
                let (mut frame, fields) = self.unpack(value.term);
                let strict = self.pack(&mut frame, Head::Settle(shape), fields, EVERYONE)?;
                value = self.terms.placed(strict, value.slots);
            }
            if row.counts != NO_COUNTS {
                return Ok(None);
            }
            if let Some(hole) = self.pour(value, (row.weight, NO_COUNTS), depth, &mut rows)? {
                let needs = Found::Needs(self.terms.slot(slots, hole), it);
                return Ok(self.codes.priors.is_empty().then_some(needs));
            }
        }
        let table = self.finish(rows);
        let is_small = |row: &Row| {
            let has_parts = |field: &Ref| self.terms.get(field.term).operands > 0;
            !row.has_counts()
                && row.weight.is_constant()
                && !self.terms.operands(row.value.term).iter().any(has_parts)
        };
        Ok((table.len() <= MOST_ROWS && table.iter().all(is_small))
            .then_some(Found::Table(table, slots)))
    }
}
