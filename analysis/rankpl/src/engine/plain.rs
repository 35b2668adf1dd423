//! Runs plain statements, which treat each alternative alone, directly on its variables.

use super::fault::defined;
use super::{Machine, Result};
use crate::code::{Loop, RESULT, Step, Stmt, StmtKind};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Next,
    Break,
    Return,
}

impl Machine<'_> {
    #[inline]
    pub(super) fn execute_all(
        &mut self,
        statements: &[Stmt],
        variables: &mut [Value],
    ) -> Result<Exit> {
        for statement in statements {
            match self.execute(statement, variables)? {
                Exit::Next => {}
                exit => return Ok(exit),
            }
        }
        Ok(Exit::Next)
    }

    pub(super) fn execute(&mut self, statement: &Stmt, variables: &mut [Value]) -> Result<Exit> {
        self.prepare(statement, variables)?;
        let mut exit = Exit::Next;
        match &statement.kind {
            StmtKind::Assign(target, source) => {
                let value = self.value(source, variables)?;
                self.assign(target, value, source.at, variables)?;
            }
            StmtKind::Update(target, call) => self.update(target, call, variables)?,
            StmtKind::Increment(target, by) => self.increment(target, *by, variables)?,
            StmtKind::Block(statements) => exit = self.execute_all(statements, variables)?,
            StmtKind::If(condition, sides) => {
                let side = usize::from(!self.truth(condition, variables)?);
                exit = self.execute(&sides[side], variables)?;
            }
            StmtKind::Loop(looping) => {
                let ran = self.repeat(statement, looping, variables);
                exit = self.within(looping.keyword, ran)?;
            }
            StmtKind::Break => exit = Exit::Break,
            StmtKind::Return(result, site) => {
                variables[RESULT] = defined(self.value(result, variables)?, result.at)?;
                self.record(&statement.after, variables);
                self.trail.exit = *site as u32;
                exit = Exit::Return;
            }
            StmtKind::Assert(condition) => self.assert(statement, condition, variables)?,
            StmtKind::Print(text) => self.print(text, variables)?,
            _ => unreachable!("the statement is not plain"),
        }
        if exit == Exit::Next {
            self.record(&statement.after, variables);
        }
        Ok(exit)
    }

    #[inline]
    fn prepare(&mut self, statement: &Stmt, variables: &mut [Value]) -> Result<()> {
        self.spend(1)?;
        self.reach(statement.at);
        self.record(&statement.before, variables);
        for Step::Draw(slot, drawn) | Step::Rank { slot, condition: drawn, .. } in
            &statement.prelude
        {
            variables[*slot] = self.value(drawn, variables)?;
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        statement: &Stmt,
        looping: &Loop,
        variables: &mut [Value],
    ) -> Result<Exit> {
        while self.truth(&looping.condition, variables)? {
            match self.execute(&looping.body, variables)? {
                Exit::Next => self.prepare(statement, variables)?,
                Exit::Break => break,
                Exit::Return => return Ok(Exit::Return),
            }
        }
        Ok(Exit::Next)
    }
}
