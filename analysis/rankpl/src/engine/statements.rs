//! Runs a statement on a ranking.
//!
//! A statement gets a normalised ranking within the window, in which nothing has left by `break`
//! or `return`, and makes it its normalised result.

use std::mem::take;

use super::fault::{boolean, defined};
use super::outcomes::{Outcomes, Scope};
use super::plain::Exit;
use super::ranking::{Alternative, Ranked, merge};
use super::{COMPLETE, Fault, Machine, NEVER, Rank, Ranking, Result};
use crate::code::{Expr, Probe, RESULT, Step, Stmt, StmtKind};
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
        if !matches!(statement.kind, StmtKind::Loop(_)) {
            self.record_all(&statement.before, &ranking.next);
            if !statement.prelude.is_empty() {
                self.prelude(&statement.prelude, ranking, &[], window)?;
                ranking.normalise();
            }
        }
        self.transform(statement, ranking, window)?;
        ranking.normalise();

        let returns = matches!(statement.kind, StmtKind::Return(_));
        self.record_all(&statement.after, if returns { &ranking.returned } else { &ranking.next });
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
            Reset => {
                *ranking = Ranking::certain(vec![Value::None; self.function.slots.len()].into())
            }
            Fail => *ranking = Ranking::failed(),
            Unknown => *ranking = Ranking::unknown(),
            AssertRanked(subject, pairs) => {
                self.assert_ranked(statement, subject, pairs, ranking, window)?
            }
            PrintRanking(subject, written) => {
                self.print_ranking(subject, written, ranking, window)?
            }
            _ if ranking.is_empty() && !ranking.is_complete() => {}
            // Unlike a branch, each side of a choice runs on the whole ranking, even an empty one.
            Either(options) => self.either(options, ranking, window)?,
            Normally(choice) => self.normally(choice, &statement.prelude, ranking, window)?,
            _ if ranking.is_empty() => {}
            If(condition, sides) => self.conditional(condition, sides, ranking, window)?,
            Loop(looping) => {
                let first_step = self.budget.steps();
                let ran = self.rounds(statement, looping, ranking, window);
                self.within(looping.keyword, ran)?;
                self.note_unfinished(looping.keyword, first_step, ranking.horizon);
            }
            Observe(condition, site) => self.observe(condition, *site, ranking)?,
            SoftObserve { kind, strength, condition, site } => {
                self.soft_observe(*kind, strength, condition, *site, ranking, window)?;
            }
            Cut(limit) => self.cut(limit, ranking)?,
            Assign(target, source) => {
                self.draw(source, ranking, window, |m, value, variables| {
                    m.assign(target, value, source.at, variables)
                })?
            }
            Return(result) => {
                self.draw(result, ranking, window, |_, value, variables| {
                    defined(value, result.at).map(|value| variables[RESULT] = value)
                })?;
                ranking.returned = take(&mut ranking.next);
            }
            Break => ranking.broke = take(&mut ranking.next),
            CurrentRank(target) => {
                self.merge_states(&mut ranking.next)?;
                for Ranked { item, rank } in &mut ranking.next {
                    self.assign(target, Value::Int(*rank as i32), statement.at, item)?;
                }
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
            self.base = base + ranking.next[index].rank;
            if keep(self, &mut ranking.next[index])? {
                ranking.next.swap(kept, index);
                kept += 1;
            }
        }
        self.base = base;
        ranking.next.truncate(kept);
        Ok(())
    }

    fn for_each(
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
                others.push(moved(alternative));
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
                Exit::Break => broke.push(moved(alternative)),
                Exit::Return => returned.push(moved(alternative)),
            }
            Ok(false)
        })?;
        (ranking.broke, ranking.returned) = (broke, returned);
        Ok(())
    }

    /// Splits each alternative over the outcomes of `source`. The result is not normalised.
    fn draw(
        &mut self,
        source: &Expr,
        ranking: &mut Ranking,
        window: Rank,
        mut store: impl FnMut(&mut Self, Value, &mut [Value]) -> Result<()>,
    ) -> Result<()> {
        let mut outcomes = Outcomes { all: Vec::new(), horizon: ranking.horizon };
        for Ranked { item: mut state, rank } in take(&mut ranking.next) {
            self.add_outcomes(&mut outcomes, source, rank, Scope { variables: &state, window })?;
            let mut drawn = outcomes.all.drain(..).peekable();
            while let Some(Ranked { item: value, rank }) = drawn.next() {
                self.spend(1 + state.len() / 16)?;
                let mut item =
                    if drawn.peek().is_some() { state.clone() } else { take(&mut state) };
                store(self, value, &mut item)?;
                ranking.next.push(Ranked { item, rank });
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
        for Ranked { item: variables, rank } in alternatives {
            self.add_outcomes(&mut outcomes, expression, *rank, Scope { variables, window })?;
        }
        outcomes.all.retain(|outcome| outcome.rank < outcomes.horizon);
        merge(&mut outcomes.all);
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
                    self.draw(source, ranking, window, |_, value, variables| {
                        variables[*slot] = value;
                        Ok(())
                    })?
                }
                Step::Rank { slot, at, condition } => {
                    let (base, function) = (self.base, self.function);
                    let value = match self.rank_of(condition, ranking, beside, window) {
                        Ok(Some(rank)) => Value::Int(rank as i32),
                        Ok(None) => {
                            *ranking = Ranking::unknown();
                            return Ok(());
                        }
                        // An operator may skip the call, and then its error does not count.
                        Err(Fault::Error(error)) => {
                            (self.base, self.function) = (base, function);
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
        merge(alternatives);
        Ok(())
    }

    pub(super) fn record_all(&mut self, probes: &[Probe], alternatives: &[Alternative]) {
        if self.pass.recorder.is_some() && !probes.is_empty() {
            alternatives.iter().for_each(|a| self.record(probes, &a.item, a.rank));
        }
    }
}

fn moved(alternative: &mut Alternative) -> Alternative {
    Ranked { item: take(&mut alternative.item), rank: alternative.rank }
}
