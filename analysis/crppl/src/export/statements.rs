//! Statements.

use surmise_core::Stop;

use super::branches::{Arm, Fork};
use super::function::{Body, MOST_NESTED, Writer};
use super::layout::Item;
use super::signals::Signal;
use super::text::{Text, clearing};
use super::writes::Writes;
use crate::program::*;

impl Writer<'_> {
    pub fn block(&mut self, block: &[Stmt]) -> Result<(), Stop> {
        let (start, added) = (self.items.len(), self.added.len());
        block.iter().try_for_each(|statement| self.statement(statement))?;
        let checkpoints = self.items[start..].iter().filter(|it| matches!(it, Item::Checkpoint));
        if checkpoints.count() > MOST_NESTED {
            // With guards in a row, a variable that one sets and the next reads seems to need its
            // old value, and inference would tell apart the states that differ only in that.
            let renewed = Writes::of(block, self.budget)?.renewed.into_iter();
            let mut unneeded: Vec<_> =
                renewed.map(|slot| (self.name(slot).clone(), self.function[slot].ty)).collect();
            unneeded.extend_from_slice(&self.added[added..]);
            self.items.splice(start..start, clearing(&unneeded).into_iter().map(Item::Simple));
        }
        Ok(())
    }

    fn block_apart(&mut self, block: &[Stmt]) -> Result<Vec<Item>, Stop> {
        let (items, result) = self.apart(|it| it.block(block));
        result.map(|()| items)
    }

    fn statement(&mut self, statement: &Stmt) -> Result<(), Stop> {
        self.budget.step()?;
        match &statement.kind {
            StmtKind::Skip => {}
            StmtKind::Abort => self.line("abort".to_owned()),
            StmtKind::Assign { target, value: None, .. } => self.declare(*target),
            StmtKind::Assign { target, value: Some(value), .. } => {
                let value = self.value(value);
                self.assign(*target, &value);
            }
            StmtKind::Call(call) => self.call_statement(call),
            StmtKind::Observe { condition, .. } => {
                let fails = self.opposite(condition);
                self.block_if(&fails);
            }
            StmtKind::Return { result, .. } => {
                let value = result.as_ref().map(|(_, value)| self.value(value));
                self.leave(value);
            }
            StmtKind::Query { body, .. } => self.query(body)?,
            StmtKind::Block(body) => self.block(body)?,
            StmtKind::If { branches, otherwise } => self.fork(Fork::If, branches, otherwise)?,
            StmtKind::Choice { branches, otherwise } => {
                self.fork(Fork::Choice, branches, otherwise)?;
            }
            StmtKind::While(looped) => self.while_loop(looped)?,
            StmtKind::DoWhile(looped) => self.do_loop(looped)?,
        }
        Ok(())
    }

    /// Ends the attempt if the condition holds: that of this function's query, or else a caller's.
    pub fn block_if(&mut self, condition: &Text) {
        match self.signal.filter(|_| !self.in_query) {
            Some(signal) => {
                let leave = Item::Simple(format!("return {}", self.signals.refusal(signal)));
                self.items.push(Item::headed(format!("if {condition}"), vec![leave]));
            }
            None => {
                let raise = Item::Simple(format!("{} := {condition}", self.flag()));
                self.push(raise, true);
            }
        }
    }

    /// Leaves the function, which was not blocked.
    pub fn leave(&mut self, value: Option<Text>) {
        if self.is_main {
            return self.items.push(Item::Exit(value.map(|value| value.to_string())));
        }
        let result = match (self.signal, self.function.out) {
            (None, _) => value,
            (Some(Signal::Flag), _) | (_, None) => Some(Text::atom("true")),
            (Some(signal), Some(out)) => {
                let value = value.unwrap_or_else(|| self.read(out));
                Some(self.signals.encode(signal, value))
            }
        };
        self.line(result.map_or("return".to_owned(), |result| format!("return {result}")));
    }

    fn query(&mut self, body: &[Stmt]) -> Result<(), Stop> {
        let was_in_query = std::mem::replace(&mut self.in_query, true);
        let mut attempt = self.block_apart(body)?;
        self.in_query = was_in_query;
        let Some(first) = attempt.iter().position(|it| matches!(it, Item::Checkpoint)) else {
            self.items.append(&mut attempt);
            return Ok(());
        };
        let (flag, mut items) = (self.flag(), Vec::new());
        // A plain statement before a checkpoint sets the flag either way. Until then, only a
        // `return` from `main` could show it.
        let is_set = matches!(attempt[..first], [.., Item::Simple(_)]);
        if !is_set || attempt[..first].iter().any(Item::has_exit) {
            items.push(Item::Simple(format!("{flag} := false")));
        }
        for slot in Writes::of(body, self.budget)?.carried {
            let variable = self.read(slot);
            let copy = self.fresh(&format!("{variable}_before"), self.function[slot].ty);
            self.line(format!("{copy} := {variable}"));
            items.push(Item::Simple(format!("{variable} := {copy}")));
        }
        items.append(&mut self.finish(attempt).items);
        let tail = format!("while {flag}");
        self.items.push(Item::Compound(vec![("do".to_owned(), items)], Some(tail)));
        Ok(())
    }

    fn fork(&mut self, fork: Fork, branches: &[Guarded], otherwise: &[Stmt]) -> Result<(), Stop> {
        let mut arms = Vec::new();
        for Guarded { guard, body } in branches {
            let (before, guard) = self.apart(|it| it.value(guard));
            arms.push(Arm { before, guard, body: self.block_apart(body)? });
        }
        let otherwise = self.block_apart(otherwise)?;
        self.branches(fork, arms, otherwise);
        Ok(())
    }

    fn while_loop(&mut self, Guarded { guard, body }: &Guarded) -> Result<(), Stop> {
        let (mut round, condition) = self.apart(|it| it.value(guard));
        let body = self.block_apart(body)?;
        let Body { items, may_block } = self.finish(body);
        if round.is_empty() {
            let head = self.loop_condition(condition, may_block);
            self.push(Item::headed(head, items), may_block);
            return Ok(());
        }
        // The statements that the condition needs run afresh before each round.
        let again = self.fresh("again", Type::Boolean);
        round.push(Item::Simple(format!("{again} := {condition}")));
        round.push(Item::headed(format!("if {again}"), items));
        round.extend(may_block.then_some(Item::Checkpoint));
        self.repeat(round, Text::atom(again));
        Ok(())
    }

    fn do_loop(&mut self, Guarded { guard, body }: &Guarded) -> Result<(), Stop> {
        let mut round = self.block_apart(body)?;
        let (mut before, condition) = self.apart(|it| it.value(guard));
        round.append(&mut before);
        self.repeat(round, condition);
        Ok(())
    }

    fn repeat(&mut self, round: Vec<Item>, condition: Text) {
        let Body { items, may_block } = self.finish(round);
        let tail = self.loop_condition(condition, may_block);
        self.push(Item::Compound(vec![("do".to_owned(), items)], Some(tail)), may_block);
    }

    fn loop_condition(&mut self, condition: Text, may_block: bool) -> String {
        if !may_block {
            return format!("while {condition}");
        }
        format!("while {}", Text::atom(self.flag()).prefixed('!').joined(Operator::And, condition))
    }
}
