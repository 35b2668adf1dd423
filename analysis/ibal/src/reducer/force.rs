//! Evaluates the part that a step waits for, and takes the step for each of its values.

use super::draws::NO_COUNTS;
use super::frame::EVERYONE;
use super::table::{Rows, Table};
use super::terms::{Operands, Slot, Slots, TermId};
use super::{Depth, Found, Frame, Quit, Reducer, Weight};

#[derive(Clone, Copy)]
pub(super) enum Target {
    Operand(usize),
    Cell(Slot),
}

impl Reducer<'_> {
    /// If the target needs a cell of the term, that cell becomes the target.
    pub(super) fn force(
        &mut self,
        term: TermId,
        mut target: Target,
        depth: Depth,
    ) -> Result<Found, Quit> {
        let (mut frame, mut operands) = self.unpack(term);
        loop {
            self.budget.step()?;
            let wanted = match target {
                Target::Operand(index) => operands[index],
                Target::Cell(slot) if slot >= frame.holes => frame.content(slot),
                Target::Cell(hole) => {
                    let rest = self.pack(&mut frame, self.terms.head(term), operands, EVERYONE)?;
                    return Ok(Found::Needs(hole, rest));
                }
            };
            let drawn_at = self.trace.drawn_at;
            let found = match target {
                Target::Operand(_) => self.find(wanted, depth)?,
                Target::Cell(_) => self.find_shared(wanted, depth)?,
            };
            match found {
                Found::Table(table, slots) => {
                    if self.trace.drawn_at != drawn_at && !self.draws_outside(&table, slots, &frame)
                    {
                        self.trace.drawn_at = drawn_at;
                    }
                    let table = match target {
                        Target::Operand(_) => table,
                        Target::Cell(_) => self.or_unneeded(table),
                    };
                    return self.for_each_value(
                        term,
                        (frame, operands),
                        target,
                        (table, slots),
                        depth,
                    );
                }
                Found::Needs(slot, rest) => {
                    match target {
                        Target::Operand(index) => operands[index] = rest,
                        Target::Cell(cell) => frame.set_content(cell, rest),
                    }
                    target = Target::Cell(slot);
                }
            }
        }
    }

    fn for_each_value(
        &mut self,
        term: TermId,
        opened: (Frame, Operands),
        target: Target,
        (table, slots): (Table, Slots),
        depth: Depth,
    ) -> Result<Found, Quit> {
        let (head, mut rows) = (self.terms.head(term), Rows::default());
        for row in table.iter() {
            self.budget.step()?;
            let (mut frame, mut operands) = opened.clone();
            let counts = self.add_counts(NO_COUNTS, row.counts, slots);
            let (drawn, counts) = self.settle_counts(&mut frame, counts)?;
            let mut value = self.terms.placed(row.value, slots);
            // A recursion can go on in the lazy parts of a value, long after its call has returned.
            let shown = self.terms.get(value.term);
            let is_lazy = shown.operands > 0 && !shown.is_printable;
            let Some(depth) = depth.checked_sub(is_lazy.into()) else {
                return self.unknown().map(|it| self.certainly(term, it));
            };
            match target {
                Target::Operand(index) => operands[index] = value,
                Target::Cell(slot) => {
                    value = self.share(&mut frame, value);
                    self.fill(&mut frame, &mut operands, slot, value)?;
                }
            }
            let next = self.conclude(&mut frame, head, operands)?;
            let weight = self.tape.times(row.weight, drawn.into());
            if table.len() == 1 && weight == Weight::ONE && counts == NO_COUNTS {
                return self.find(next, depth);
            }
            if let Some(hole) = self.pour(next, (weight, counts), depth, &mut rows)? {
                return Ok(self.stuck(term, hole));
            }
        }
        Ok(self.finished(term, rows))
    }
}
