//! Runs a statement on a ranking.
//!
//! A statement gets a normalised ranking within the window, in which nothing has left by `break`
//! or `return`, and makes it its normalised result.

use std::mem::take;

use super::events::{Cause, Event, What};
use super::fault::{boolean, defined};
use super::outcomes::{Outcomes, Scope};
use super::plain::Exit;
use super::ranking::{Alternative, Ranked, Way, merge};
use super::{BLANK, COMPLETE, Fault, Ignored, Machine, NEVER, Rank, Ranking, Result};
use crate::code::{Expr, RESULT, Step, Stmt, StmtKind};
use crate::value::Value;

impl Machine<'_> {
    pub(super) fn statement(
        &mut self,
        statement: &Stmt,
        ranking: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        self.has_just_merged = false;
        if statement.plain {
            self.on_each(statement, ranking)?;
            ranking.clear_slots(&statement.dead);
            return Ok(());
        }
        let (entered, had_failed, blames) =
            (ranking.next.len(), ranking.has_failed(), self.pass.blames);
        if entered > 0 && self.base == 0 && window == self.window {
            self.tank.reward_progress();
        }
        self.spend(1 + entered)?;
        if entered > 0 {
            self.reach(statement.at);
        }
        if !matches!(statement.kind, StmtKind::Loop(_)) {
            self.record_all(&statement.before, &mut ranking.next);
            if !statement.prelude.is_empty() {
                self.prelude(&statement.prelude, ranking, &[], window)?;
                self.normalise(ranking, Cause::Statement(statement.mark));
            }
        }
        self.transform(statement, ranking, window)?;
        self.normalise(ranking, Cause::Statement(statement.mark));

        let returns = matches!(statement.kind, StmtKind::Return(..));
        let after = if returns { &mut ranking.returned } else { &mut ranking.next };
        self.record_all(&statement.after, after);
        if let Some(recorder) = &mut self.pass.recorder {
            recorder.lower_floor(ranking.horizon.saturating_add(self.base));
        }
        if ranking.has_failed() && !had_failed && self.pass.blames == blames {
            self.pass.blame(statement.at);
        }
        ranking.clear_slots(&statement.dead);
        let is_block = matches!(statement.kind, StmtKind::Block(_));
        let is_merged = is_block && self.has_just_merged && statement.dead.is_empty();
        self.has_just_merged = ranking.next.len() > entered;
        if self.has_just_merged && !is_merged {
            self.merge_states(&mut ranking.next)?;
        }
        Ok(())
    }

    fn transform(&mut self, statement: &Stmt, ranking: &mut Ranking, window: Rank) -> Result<()> {
        use StmtKind::*;
        match &statement.kind {
            Block(statements) => self.sequence(statements, ranking, window, false)?,
            Reset => self.reset(statement.at, ranking),
            Fail if self.ignored == Ignored::Observations => {
                self.note_each(&mut ranking.next, |_| Event::new(statement.at, 0, What::Blocked))
            }
            Fail => *ranking = Ranking::failed(),
            Unknown => *ranking = Ranking::unknown(),
            AssertRanked(..) | PrintRanking(..) if self.ignored != Ignored::Nothing => {}
            AssertRanked(subject, pairs) => {
                self.reach(statement.at);
                self.aside(|m| m.assert_ranked(statement, subject, pairs, ranking, window))?
            }
            PrintRanking(subject, written) => {
                self.reach(statement.at);
                self.aside(|m| m.print_ranking(subject, written, ranking, window))?
            }
            _ if ranking.is_empty() && !ranking.is_complete() => {}
            // Unlike a branch, each side of a choice runs on the whole ranking, even an empty one.
            Either(options) => self.either(options, ranking, window)?,
            Normally(choice) => self.normally(statement, choice, ranking, window)?,
            _ if ranking.is_empty() => {}
            If(condition, sides) => self.conditional(condition, sides, ranking, window)?,
            Loop(looping) => {
                let first_step = self.budget.steps();
                let ran = self.rounds(statement, looping, ranking, window);
                self.within(looping.keyword, ran)?;
                self.note_unfinished(looping.keyword, first_step, ranking.horizon);
            }
            Observe(condition, site) => self.observe(statement, condition, *site, ranking)?,
            SoftObserve(soft) => self.soft_observe(statement, soft, ranking, window)?,
            Cut(limit) => self.cut(statement.at, limit, ranking)?,
            Assign(target, source) => {
                self.draw(source, ranking, window, |m, value, has_events, variables| {
                    if has_events {
                        m.note_assignment(target, source.at, &value, variables)?;
                    }
                    m.assign(target, value, source.at, variables)
                })?
            }
            Return(result, site) => {
                self.draw(result, ranking, window, |m, value, _, variables| {
                    m.trail.exit = *site as u32;
                    defined(value, result.at).map(|value| variables[RESULT] = value)
                })?;
                ranking.returned = take(&mut ranking.next);
            }
            Break => ranking.broke = take(&mut ranking.next),
            CurrentRank(target) => {
                self.merge_states(&mut ranking.next)?;
                self.for_each(ranking, |m, a| {
                    m.assign(target, Value::Int(a.rank as i32), statement.at, &mut a.item)
                })?
            }
            Update(target, call) => {
                self.for_each(ranking, |m, a| m.update(target, call, &mut a.item))?
            }
            Increment(target, by) => {
                self.for_each(ranking, |m, a| m.increment(target, *by, &mut a.item))?
            }
            Assert(condition) => {
                self.for_each(ranking, |m, a| m.assert(statement, condition, &a.item))?
            }
            Print(text) => self.for_each(ranking, |m, a| m.print(text, &a.item))?,
        }
        Ok(())
    }

    /// Keeps the alternatives of `next` for which `keep` says so.
    #[inline]
    pub(super) fn filter(
        &mut self,
        ranking: &mut Ranking,
        mut keep: impl FnMut(&mut Self, &mut Alternative) -> Result<bool>,
    ) -> Result<()> {
        let (base, mut kept) = (self.base, 0);
        for index in 0..ranking.next.len() {
            self.budget.step()?;
            let alternative = &mut ranking.next[index];
            (self.base, self.trail) = (base + alternative.rank, alternative.trail);
            match keep(self, alternative) {
                Ok(true) => {
                    alternative.trail = self.trail;
                    ranking.next.swap(kept, index);
                    kept += 1;
                }
                Ok(false) => {}
                Err(fault) => self.tolerate(fault)?,
            }
        }
        self.base = base;
        ranking.next.truncate(kept);
        Ok(())
    }

    pub(super) fn for_each(
        &mut self,
        ranking: &mut Ranking,
        mut act: impl FnMut(&mut Self, &mut Alternative) -> Result<()>,
    ) -> Result<()> {
        self.filter(ranking, |machine, alternative| act(machine, alternative).map(|()| true))
    }

    /// Takes the alternatives in which the condition is false out of `next`.
    pub(super) fn split_off_false(
        &mut self,
        condition: &Expr,
        ranking: &mut Ranking,
    ) -> Result<Ranking> {
        let mut others = Vec::new();
        self.filter(ranking, |machine, alternative| {
            let holds = machine.truth(condition, &alternative.item)?;
            if !holds {
                others.push(machine.moved(alternative));
            }
            Ok(holds)
        })?;
        Ok(Ranking::new(others, ranking.horizon))
    }

    fn on_each(&mut self, statement: &Stmt, ranking: &mut Ranking) -> Result<()> {
        let (mut broke, mut returned) = (Vec::new(), Vec::new());
        self.filter(ranking, |machine, alternative| {
            match machine.execute(statement, &mut alternative.item)? {
                Exit::Next => return Ok(true),
                Exit::Break => broke.push(machine.moved(alternative)),
                Exit::Return => returned.push(machine.moved(alternative)),
            }
            Ok(false)
        })?;
        (ranking.broke, ranking.returned) = (broke, returned);
        Ok(())
    }

    /// Splits each alternative over the outcomes of `source`. The result is not normalised.
    /// `store` is told whether events have led to the value.
    fn draw(
        &mut self,
        source: &Expr,
        ranking: &mut Ranking,
        window: Rank,
        mut store: impl FnMut(&mut Self, Value, bool, &mut [Value]) -> Result<()>,
    ) -> Result<()> {
        let mut outcomes = Outcomes { all: Vec::new(), horizon: ranking.horizon };
        for Ranked { item: mut state, rank, trail } in take(&mut ranking.next) {
            let scope = Scope { variables: &state, window };
            if let Err(fault) = self.add_outcomes(&mut outcomes, source, Way::at(rank), scope) {
                self.tolerate(fault)?;
                self.findings.dropped_outcomes |= !source.single;
            }
            let mut drawn = outcomes.all.drain(..).peekable();
            while let Some(Ranked { item: value, rank, trail: own }) = drawn.next() {
                self.spend(1 + state.len() / 16)?;
                let mut item =
                    if drawn.peek().is_some() { state.clone() } else { take(&mut state) };
                self.trail = self.pass.trace.both(trail, own);
                let has_events = own.node != BLANK && self.pass.trace.keeps_events();
                match store(self, value, has_events, &mut item) {
                    Ok(()) => ranking.next.push(Ranked { item, rank, trail: self.trail }),
                    Err(fault) => self.tolerate(fault)?,
                }
            }
        }
        ranking.horizon = outcomes.horizon;
        ranking.trim();
        Ok(())
    }

    /// The values of an expression over all alternatives, which stay as they are.
    pub(super) fn survey<'a>(
        &mut self,
        expression: &Expr,
        alternatives: impl IntoIterator<Item = &'a Alternative>,
        horizon: Rank,
        window: Rank,
    ) -> Result<Outcomes> {
        let mut outcomes = Outcomes { all: Vec::new(), horizon };
        for Ranked { item: variables, rank, .. } in alternatives {
            let scope = Scope { variables, window };
            self.add_outcomes(&mut outcomes, expression, Way::at(*rank), scope)?;
        }
        outcomes.all.retain(|outcome| outcome.rank < outcomes.horizon);
        merge(&mut outcomes.all, &mut self.pass.trace);
        Ok(outcomes)
    }

    /// `beside` holds alternatives that `rank()` sees too. The result is not normalised.
    pub(super) fn prelude(
        &mut self,
        steps: &[Step],
        ranking: &mut Ranking,
        beside: &[Alternative],
        window: Rank,
    ) -> Result<()> {
        for step in steps {
            match step {
                Step::Draw(slot, source) => {
                    self.draw(source, ranking, window, |_, value, _, variables| {
                        variables[*slot] = value;
                        Ok(())
                    })?
                }
                Step::Rank { slot, at, condition } => {
                    let value = match self.aside(|m| m.rank_of(condition, ranking, beside, window))
                    {
                        Ok(Some(rank)) => Value::Int(rank as i32),
                        Ok(None) => {
                            *ranking = Ranking::unknown();
                            return Ok(());
                        }
                        // An operator may skip the call, and then its error does not count.
                        Err(Fault::Error(error)) => {
                            self.rank_errors.insert(*at, error);
                            Value::None
                        }
                        Err(fault) => return Err(fault),
                    };
                    ranking.next.iter_mut().for_each(|a| a.item[*slot] = value.clone());
                }
            }
        }
        Ok(())
    }

    /// `None` if the answer lies beyond the horizon.
    fn rank_of(
        &mut self,
        condition: &Expr,
        ranking: &Ranking,
        beside: &[Alternative],
        window: Rank,
    ) -> Result<Option<Rank>> {
        let all = ranking.next.iter().chain(beside);
        let floor = all.clone().map(|alternative| alternative.rank).min().unwrap_or(0);
        let outcomes = self.survey(condition, all, ranking.horizon, window)?;
        let mut found = (outcomes.horizon == COMPLETE).then_some(NEVER);
        for outcome in &outcomes.all {
            if boolean(&outcome.item, condition.at)? {
                found = Some(outcome.rank - floor);
            }
        }
        Ok(found)
    }

    pub(super) fn merge_states(&mut self, alternatives: &mut Vec<Alternative>) -> Result<()> {
        self.spend(alternatives.len() * (1 + self.function.slots.len() / 16))?;
        merge(alternatives, &mut self.pass.trace);
        Ok(())
    }

    /// Takes the alternative that [`Self::filter`] is at.
    fn moved(&self, alternative: &mut Alternative) -> Alternative {
        Ranked { item: take(&mut alternative.item), rank: alternative.rank, trail: self.trail }
    }
}
