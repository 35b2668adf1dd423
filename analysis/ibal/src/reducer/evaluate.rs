//! The table of a term, and the memory of those found.

use std::rc::Rc;

use surmise_solve::{Scalar, Wide};

use super::draws::{CountsId, NO_COUNTS};
use super::force::Target;
use super::table::{Row, Rows, Table};
use super::terms::{Ref, Slot, Slots, TermId};
use super::{Depth, Event, Quit, Reducer, Trace, Weight};
use crate::code::Options;
use crate::head::Head;

const WATCHED_DEPTHS: Depth = 4;

/// In the slots around the term that was asked about.
#[derive(Clone)]
pub enum Found {
    /// The rows speak of holes, which stand for these slots.
    Table(Table, Slots),
    /// With the term as far as it got.
    Needs(Slot, Ref),
}

pub(super) struct Entry {
    /// In the term's own holes.
    found: Found,
    /// The greatest depth for which it is good enough.
    depth: Depth,
    trace: Trace,
}

impl Reducer<'_> {
    pub fn find(&mut self, it: Ref, depth: Depth) -> Result<Found, Quit> {
        if let Some(slot) = it.as_hole() {
            return Ok(Found::Needs(slot, it));
        }
        let index = it.term as usize;
        if !matches!(self.memory.get(index), Some(Some(entry)) if entry.depth >= depth) {
            let entry = self.budget.descend(|| self.entry(it.term, depth))?;
            if self.memory.len() <= index {
                self.memory.resize_with(index + 1, || None);
            }
            self.memory[index] = Some(entry);
        }
        let Some(Entry { found, trace, .. }) = &self.memory[index] else {
            unreachable!("it was just stored")
        };
        self.trace.is_tentative |= trace.is_tentative;
        self.trace.is_cut |= trace.is_cut;
        self.trace.drawn_at = trace.drawn_at.or(self.trace.drawn_at);
        Ok(match found.clone() {
            Found::Table(table, slots) => {
                Found::Table(table, self.terms.placed(Ref { slots, ..it }, it.slots).slots)
            }
            Found::Needs(hole, rest) => {
                Found::Needs(self.terms.slot(it.slots, hole), self.terms.placed(rest, it.slots))
            }
        })
    }

    fn entry(&mut self, term: TermId, depth: Depth) -> Result<Entry, Quit> {
        if self.budget.steps() > self.fuel {
            return Err(Quit::OutOfFuel);
        }
        if self.budget.steps() > self.patience {
            return Err(Quit::Impatient);
        }
        // Its users meet a mix at many depths. Each greater one would make all its successors anew.
        let is_mix = matches!(self.terms.head(term), Head::Mix(_));
        let depth =
            is_mix.then(|| self.fresh_mixes.remove(&term)).flatten().unwrap_or(0).max(depth);
        // A cycle goes round until it passes a depth that is watched.
        let is_watched = depth % WATCHED_DEPTHS == 0 && depth != self.depth;
        if is_watched && self.leap.as_mut().is_some_and(|open| !open.insert(term)) {
            return Err(Quit::Cycle);
        }
        let outer = std::mem::take(&mut self.trace);
        let outer_depth = std::mem::replace(&mut self.depth, depth);
        let found = self.evaluate(term, depth);
        self.depth = outer_depth;
        if let Some(open) = self.leap.as_mut().filter(|_| is_watched) {
            open.remove(&term);
        }
        let found = found?;
        let trace = std::mem::replace(&mut self.trace, outer);
        let has_unknown = |it: Ref| self.terms.get(it.term).has_unknown;
        let is_partial = match &found {
            Found::Table(table, _) => table.iter().any(|row| has_unknown(row.value)),
            Found::Needs(_, rest) => has_unknown(*rest),
        };
        Ok(Entry {
            found,
            depth: if is_partial || trace.is_tentative { depth } else { Depth::MAX },
            trace,
        })
    }

    fn evaluate(&mut self, term: TermId, depth: Depth) -> Result<Found, Quit> {
        let head = self.terms.head(term);
        if head.is_value() {
            let itself = self.terms.itself(term);
            return Ok(self.certainly(term, itself));
        }
        // Every endless evaluation passes one of these, or opens a lazy value, again and again.
        let unfolds =
            matches!(head, Head::Call(_) | Head::Gather(_) | Head::Settle(_) | Head::Both);
        let Some(depth) = depth.checked_sub(unfolds.into()) else {
            return self.unknown().map(|it| self.certainly(term, it));
        };
        let (mut frame, operands) = self.unpack(term);
        let result = match head {
            Head::Solved if self.maximises() => Some(operands[1]),
            _ => self.reduce(&mut frame, head, &operands)?,
        };
        if let Some(result) = result {
            let result = self.close(&mut frame, result)?;
            return self.find(result, depth);
        }
        if let Some(index) = self.awaited(head, &operands) {
            return self.force(term, Target::Operand(index), depth);
        }
        match head {
            Head::Call(function) => {
                let body = &self.codes.bodies[function as usize];
                self.bind_all(&mut frame, &body.variables, &operands);
                let result = self.build(&mut frame, body.code)?;
                let result = self.close(&mut frame, result)?;
                self.find(result, depth)
            }
            Head::Deferred => {
                let reward = self.close(&mut frame, operands[0])?;
                self.find(reward, depth)
            }
            Head::Choice(choice) | Head::Draw(choice) => self.choose(term, choice, depth),
            Head::Mix(mix) => {
                self.add_operands(term, depth, |this, index| this.mixes[mix as usize][index])
            }
            Head::Sum => self.add_operands(term, depth, |_, _| Weight::ONE),
            Head::Scale(factor) if self.codes.discounts_watched => {
                self.scale_rewards(term, f64::from_bits(factor), depth)
            }
            Head::Scale(factor) => {
                self.add_operands(term, depth, |_, _| Wide::from(f64::from_bits(factor)).into())
            }
            Head::Earn(amount) => {
                let amount = f64::from_bits(amount);
                Ok(self.earning(
                    term,
                    if amount < 0.0 { Head::Loss } else { Head::Gain },
                    amount.abs(),
                ))
            }
            Head::Uniform(_) => match self.terms.head(operands[0].term) {
                Head::Int(count) => self.any_of(term, &Options::Range(0, count - 1)),
                _ => unreachable!("the types make it an integer"),
            },
            Head::Decide(decision) => self.any_of(term, &self.codes.decisions[decision as usize]),
            Head::Taken(decision) => {
                let option = self.terms.head(operands[0].term);
                Ok(self.telling(term, option, Event::Decided(decision, option)))
            }
            Head::Met(id) => Ok(self.telling(term, Head::TRUE, Event::Met(id))),
            Head::Missed(id) => Ok(self.telling(term, Head::TRUE, Event::Missed(id))),
            Head::Doubt => {
                let Head::Policy(policy) = self.terms.head(operands[0].term) else {
                    unreachable!("a stance has no doubt")
                };
                let doubt = self.policies[policy as usize].doubt(operands[1].term);
                Ok(self.earning(term, Head::Unknown, doubt))
            }
            Head::Probe => self.probe(term, depth),
            Head::Normalise(_) | Head::Solve(..) => self.barrier(term, depth),
            _ => unreachable!("{head:?} is never evaluated"),
        }
    }

    pub(super) fn table_of(&mut self, term: TermId, table: Table) -> Found {
        Found::Table(table, self.terms.itself(term).slots)
    }

    /// The value of what lies beyond the depth.
    pub fn unknown(&mut self) -> Result<Ref, Quit> {
        self.trace.is_cut = true;
        if self.leap.is_some() { Err(Quit::Cut) } else { Ok(self.terms.leaf(Head::Unknown)) }
    }

    pub(super) fn certainly(&mut self, term: TermId, value: Ref) -> Found {
        self.table_of(term, Rc::new([Row::new(value, Weight::ONE)]))
    }

    pub(super) fn just(&mut self, term: TermId, value: Head) -> Found {
        let value = self.terms.leaf(value);
        self.certainly(term, value)
    }

    fn earning(&mut self, term: TermId, kind: Head, amount: f64) -> Found {
        let row = Row::new(self.terms.leaf(kind), Wide::from(amount));
        self.table_of(term, (amount > 0.0).then_some(row).into_iter().collect())
    }

    fn any_of(&mut self, term: TermId, options: &Options) -> Result<Found, Quit> {
        let (listed, range) = match options {
            Options::Listed(listed) => (&listed[..], None),
            &Options::Range(first, last) => (&[][..], Some(first..=last)),
        };
        let count = range
            .as_ref()
            .map_or(listed.len() as f64, |it| it.end().abs_diff(*it.start()) as f64 + 1.0);
        self.budget.reserve((count as usize).saturating_mul(2 * size_of::<Row>()))?;
        let mut rows = Vec::new();
        for option in listed.iter().copied().chain(range.into_iter().flatten().map(Head::Int)) {
            self.budget.step()?;
            let mut weight = Wide::from(1.0 / count).into();
            if let Head::Uniform(at) = self.terms.head(term) {
                let event = Event::Uniform { at, value: option, count: count as i64 };
                weight = self.tape.telling(weight, event);
            }
            rows.push(Row::new(self.terms.leaf(option), weight));
        }
        Ok(self.table_of(term, rows.into()))
    }

    fn choose(&mut self, term: TermId, id: u32, depth: Depth) -> Result<Found, Quit> {
        let (choice, mut rows) = (&self.codes.choices[id as usize], Rows::default());
        let draws = matches!(self.terms.head(term), Head::Draw(_));
        for (branch, &(weight, code)) in choice.branches.iter().enumerate() {
            let (mut frame, operands) = self.unpack(term);
            let (mut weight, mut counts) = (Weight::from(weight), NO_COUNTS);
            if draws {
                let parameter = self.share(&mut frame, operands[0]);
                (weight, counts) = self.draw(&mut frame, parameter, branch)?;
            }
            self.bind_all(&mut frame, &choice.captured, &operands[draws.into()..]);
            let result = self.build(&mut frame, code)?;
            let result = self.close(&mut frame, result)?;
            let told =
                self.tape.telling(weight, Event::Chose { choice: id, branch: branch as u32 });
            if let Some(hole) = self.pour(result, (told, counts), depth, &mut rows)? {
                return Ok(self.stuck(term, hole));
            }
            if counts != NO_COUNTS || !weight.is_constant() {
                self.trace.drawn_at = Some(choice.at);
            }
        }
        Ok(self.finished(term, rows))
    }

    fn add_operands(
        &mut self,
        term: TermId,
        depth: Depth,
        weight: impl Fn(&Self, usize) -> Weight,
    ) -> Result<Found, Quit> {
        let ((frame, operands), mut rows) = (self.unpack(term), Rows::default());
        for (index, operand) in operands.into_iter().enumerate() {
            let (weight, operand) = (weight(self, index), self.close(&mut frame.clone(), operand)?);
            if !weight.value.is_zero()
                && let Some(hole) = self.pour(operand, (weight, NO_COUNTS), depth, &mut rows)?
            {
                return Ok(self.stuck(term, hole));
            }
        }
        Ok(self.finished(term, rows))
    }

    /// A discount does not make the values of a watched variable any rarer.
    fn scale_rewards(&mut self, term: TermId, factor: f64, depth: Depth) -> Result<Found, Quit> {
        let found = self.add_operands(term, depth, |_, _| Weight::ONE)?;
        let Found::Table(table, slots) = found else { return Ok(found) };
        let scaled = |&row: &Row| match self.terms.head(row.value.term) {
            Head::Gain | Head::Loss => {
                Row { weight: self.tape.times(row.weight, Wide::from(factor).into()), ..row }
            }
            _ => row,
        };
        Ok(Found::Table(table.iter().map(scaled).collect(), slots))
    }

    /// Adds the table of `it` to the rows, unless it needs a hole.
    #[inline]
    pub(super) fn pour(
        &mut self,
        it: Ref,
        (weight, counts): (Weight, CountsId),
        depth: Depth,
        rows: &mut Rows,
    ) -> Result<Option<Slot>, Quit> {
        if self.terms.head(it.term).is_value() {
            rows.add(Row { value: it, counts, weight }, &mut self.tape);
            return Ok(None);
        }
        match self.find(it, depth)? {
            Found::Needs(hole, _) => return Ok(Some(hole)),
            Found::Table(table, slots) => {
                self.budget.spend(table.len())?;
                for row in table.iter() {
                    let (value, counts) = (
                        self.terms.placed(row.value, slots),
                        self.add_counts(counts, row.counts, slots),
                    );
                    let weight = self.tape.times(weight, row.weight);
                    rows.add(Row { value, counts, weight }, &mut self.tape);
                }
            }
        }
        Ok(None)
    }

    pub(super) fn stuck(&mut self, term: TermId, hole: Slot) -> Found {
        Found::Needs(hole, self.terms.itself(term))
    }

    pub(super) fn finished(&mut self, term: TermId, rows: Rows) -> Found {
        let table = self.finish(rows);
        self.table_of(term, table)
    }
}
