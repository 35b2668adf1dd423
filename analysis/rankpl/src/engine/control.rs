//! Sequences, branches and choices between statements.

use std::mem::take;

use surmise_core::Place;

use super::events::{Cause, Event, What};
use super::{COMPLETE, Fault, Machine, NEVER, Rank, Ranking, Result, Trail};
use crate::code::{DegreeReading, Expr, Normally, Slot, Step, Stmt};
use crate::value::Value;

impl Machine<'_> {
    /// Once some alternatives have left, the rest of the sequence is a branch of those that stay.
    /// `outermost` tells the entry's body from all others.
    pub(super) fn sequence(
        &mut self,
        statements: &[Stmt],
        ranking: &mut Ranking,
        mut window: Rank,
        outermost: bool,
    ) -> Result<()> {
        let base = self.base;
        // Those that left, each time with the rank at which the others stayed.
        let mut departures = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let horizon = ranking.horizon.saturating_add(self.base);
            if outermost {
                self.pass.reached = Some(statement.at);
            }
            self.statement(statement, ranking, window)?;
            if let Some(recorder) = self.pass.recorder.as_mut().filter(|_| outermost) {
                recorder.lower_floor(horizon);
                recorder.end_outer_statement();
            }
            // Alternatives beyond the horizon may have left too.
            let some_left = ranking.has_exits() || statement.exits && !ranking.is_complete();
            if !some_left || index + 1 == statements.len() {
                continue;
            }
            let mut staying = Ranking::new(take(&mut ranking.next), ranking.horizon);
            let Some(offset) = staying.least() else { break };
            staying.lower(offset);
            departures.push((std::mem::replace(ranking, staying), offset, statement.mark));
            self.base += offset;
            window = window.saturating_sub(offset);
        }
        self.base = base;
        for (left, offset, exit) in departures.into_iter().rev() {
            ranking.raise(offset);
            ranking.absorb(left);
            self.normalise(ranking, Cause::Statement(self.pass.blame.unwrap_or(exit)));
        }
        Ok(())
    }

    /// All the runs that enter go on as one alternative, and keep their distance from the best.
    pub(super) fn reset(&mut self, at: Place, ranking: &mut Ranking) {
        self.reach(at);
        let trace = &mut self.pass.trace;
        trace.horizon = trace.horizon.min(ranking.horizon);
        let ways = ranking.next.iter().map(|alternative| alternative.way());
        let trail = match ways.reduce(|first, second| trace.either(first, second)) {
            Some(best) => best.trail,
            None => {
                let event = Event::new(at, self.base - self.call_base, What::Restarted);
                trace.note(Trail::default(), event)
            }
        };
        *ranking = Ranking::certain(vec![Value::None; self.function.slots.len()].into(), trail);
    }

    /// Runs a statement on some alternatives, normalised, and adds back what that took off.
    pub(super) fn branch(
        &mut self,
        statement: &Stmt,
        part: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        let Some(least) = part.least() else { return Ok(()) };
        let offset = if statement.plain { 0 } else { least };
        part.lower(offset);
        self.raised(offset, statement, part, window.saturating_sub(offset))?;
        part.raise(offset);
        Ok(())
    }

    fn raised(
        &mut self,
        by: Rank,
        statement: &Stmt,
        part: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        self.base += by;
        self.statement(statement, part, window)?;
        self.base -= by;
        Ok(())
    }

    pub(super) fn conditional(
        &mut self,
        condition: &Expr,
        sides: &[Stmt; 2],
        ranking: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        let mut others = self.split_off_false(condition, ranking)?;
        self.branch(&sides[0], ranking, window)?;
        self.branch(&sides[1], &mut others, window)?;
        ranking.absorb(others);
        Ok(())
    }

    fn copy(&mut self, ranking: &Ranking) -> Result<Ranking> {
        let values = ranking.next.len() * (2 + self.function.slots.len());
        self.budget.reserve(values * size_of::<Value>())?;
        Ok(ranking.clone())
    }

    pub(super) fn either(
        &mut self,
        options: &[Stmt],
        ranking: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        let mut entering = ranking.take();
        for (index, option) in options.iter().enumerate() {
            let is_last = index + 1 == options.len();
            let mut side = if is_last { entering.take() } else { self.copy(&entering)? };
            let taken = || What::Option { index, count: options.len() };
            self.note_each(&mut side.next, |_| Event::new(option.mark, 0, taken()));
            self.statement(option, &mut side, window)?;
            ranking.absorb(side);
        }
        Ok(())
    }

    pub(super) fn normally(
        &mut self,
        statement: &Stmt,
        choice: &Normally,
        ranking: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        let (floor, margin) = self.degree_bounds(choice, ranking)?;
        // An impossible side still runs, for what it prints and asserts, in the widest windows.
        let margin = margin.min(NEVER - 1);
        let is_degree_known = choice.reading == DegreeReading::Uniform && !ranking.is_empty();
        let ranks =
            if is_degree_known { Vec::new() } else { stored_ranks(&statement.prelude, ranking) };
        let mut exceptional =
            self.exceptional_entry(choice, ranking, window.checked_sub(margin))?;
        self.note_each(&mut ranking.next, |_| Event::new(choice.normal.mark, 0, What::Normal));
        self.statement(&choice.normal, ranking, window)?;
        // If the normal side fails, normalising will take the degree off again.
        let margin = if ranking.has_failed() && !choice.calls { 0 } else { margin };
        let mut horizon = COMPLETE;
        if !self.admits(margin, window, &mut horizon) {
            if floor < NEVER {
                ranking.horizon = ranking.horizon.min(floor);
            }
            return Ok(());
        }
        self.note_exception(choice, floor, &mut exceptional);
        self.raised(floor, &choice.exceptional, &mut exceptional, window - margin)?;
        if is_degree_known || floor >= NEVER {
            exceptional.raise(floor);
        } else {
            for alternative in exceptional.parts_mut().into_iter().flatten() {
                ranks.iter().for_each(|(slot, rank)| alternative.item[*slot] = rank.clone());
                let degree = (self.rank(&choice.degree, &alternative.item))
                    .or_else(|fault| self.tolerate(fault).map(|()| NEVER))?;
                alternative.rank += degree;
                if choice.reading != DegreeReading::Stable {
                    let event = Event::new(choice.degree.at, degree, What::Degree);
                    alternative.trail = self.pass.trace.note(alternative.trail, event);
                }
            }
            exceptional.parts_mut().into_iter().for_each(|part| part.retain(|a| a.rank < NEVER));
            exceptional.horizon = exceptional.horizon.saturating_add(floor);
        }
        ranking.absorb(exceptional);
        self.fit(ranking, window, Cause::Statement(statement.mark));
        Ok(())
    }

    /// Notes the degree too, where it is known beforehand.
    fn note_exception(&mut self, choice: &Normally, floor: Rank, entering: &mut Ranking) {
        if !self.pass.trace.keeps_events() {
            return;
        }
        for alternative in &mut entering.next {
            let degree = match choice.reading {
                // A fault shows when the degree is read again, after the side.
                DegreeReading::Stable => self.rank(&choice.degree, &alternative.item).unwrap_or(0),
                DegreeReading::Uniform | DegreeReading::Changing => floor,
            };
            let event = Event::new(choice.exceptional.mark, degree, What::Exceptional);
            alternative.trail = self.pass.trace.note(alternative.trail, event);
        }
    }

    /// The alternatives that may enter the exceptional side, given the window left for it.
    fn exceptional_entry(
        &mut self,
        choice: &Normally,
        ranking: &Ranking,
        left: Option<Rank>,
    ) -> Result<Ranking> {
        // A plain side keeps each rank, so only those that still fit are worth copying.
        if !choice.exceptional.plain || !choice.normal.plain {
            return self.copy(ranking);
        }
        let mut entering = Ranking::new(Vec::new(), ranking.horizon);
        let Some(left) = left else { return Ok(entering) };
        for alternative in &ranking.next {
            if self.admits(alternative.rank, left, &mut entering.horizon) {
                self.spend(1 + alternative.item.len() / 16)?;
                entering.next.push(alternative.clone());
            }
        }
        Ok(entering)
    }

    /// A degree that no alternative goes below, and how much narrower to make the window of the
    /// exceptional side. Only the first bears on what is known; the second ends recursions.
    fn degree_bounds(&mut self, choice: &Normally, ranking: &Ranking) -> Result<(Rank, Rank)> {
        let mut least = COMPLETE;
        for alternative in &ranking.next {
            match self.rank(&choice.degree, &alternative.item) {
                Ok(degree) if choice.reading == DegreeReading::Uniform => {
                    return Ok((degree, degree));
                }
                Ok(degree) => least = least.min(degree),
                Err(Fault::Error(_)) if choice.reading != DegreeReading::Uniform => least = 0,
                Err(fault) => return Err(fault),
            }
        }
        Ok(match choice.reading {
            DegreeReading::Stable if ranking.is_complete() && !ranking.is_empty() => (least, least),
            _ => (0, least.min(Rank::from(choice.calls))),
        })
    }

    /// Normalises, and puts off what then lies beyond the window.
    pub(super) fn fit(&mut self, ranking: &mut Ranking, window: Rank, cause: Cause) {
        self.normalise(ranking, cause);
        let mut horizon = ranking.horizon;
        for part in ranking.parts_mut() {
            part.retain(|alternative| self.admits(alternative.rank, window, &mut horizon));
        }
        ranking.horizon = horizon;
    }
}

/// What each `rank()` of a prelude gave. It is about the entering ranking, so it outlives a `reset`.
fn stored_ranks(prelude: &[Step], entering: &Ranking) -> Vec<(Slot, Value)> {
    let stored = |slot: Slot| match entering.next.first() {
        Some(first) => first.item[slot].clone(),
        None => Value::Int(NEVER as i32),
    };
    (prelude.iter())
        .filter_map(|step| match *step {
            Step::Rank { slot, .. } => Some((slot, stored(slot))),
            Step::Draw(..) => None,
        })
        .collect()
}
