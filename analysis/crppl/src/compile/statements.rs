//! Statements.

use std::collections::BTreeSet;

use surmise_core::{Name, NodeId};

use super::notes::option;
use super::{Compiler, Detour, Label, Question, Telling};
use crate::code::{Held, Op, Query, Role, Test};
use crate::number::Word;
use crate::program::*;

impl Compiler<'_> {
    pub(super) fn block(&mut self, block: &[Stmt]) {
        for statement in block {
            let start = self.here();
            self.code.statements.push((self.place(statement.at), start));
            self.statement(statement);
            if self.here() == start {
                // The search tells by this instruction whether the statement is reached.
                self.emit(Op::Nothing, statement.at);
            }
            let retired = self.scope.retirement.as_mut().map(|it| it.after(statement));
            self.report(retired.unwrap_or_default(), statement.at);
        }
    }

    fn report(&mut self, answers: Vec<u32>, at: NodeId) {
        for answer in answers {
            let value = match self.question {
                Question::AllShown => self.value(&self.program.shown[answer as usize].value),
                _ => self.variable(Slot(answer)),
            };
            self.emit(Op::Report { answer, value }, at);
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        let (at, whole) = (statement.at, self.place(statement.at));
        match &statement.kind {
            StmtKind::Skip => {}
            StmtKind::Abort => _ = self.emit(Op::Abort, at),
            StmtKind::Assign { target, name, value } => {
                let role = |is_obvious| Role::Written { statement: whole, is_obvious };
                self.assign(*target, value.as_ref(), *name, role);
            }
            StmtKind::Call(call) => _ = self.value(call),
            StmtKind::Observe { keyword, condition } => {
                let mut holds = Label::default();
                self.jump_if(condition, true, &mut holds);
                let note = |compiler: &mut Self, truth: bool| {
                    let (truth, role) =
                        (compiler.literal(truth.into()), Role::Observed { statement: whole });
                    compiler.note(*keyword, &Name::default(), Type::Boolean, role, truth);
                };
                note(self, false);
                let mut goes_on = Label::default();
                if self.telling == Telling::StepsUnobserved {
                    self.emit_to(&mut goes_on, Op::Jump(0), *keyword);
                }
                let block = self.emit(Op::Block, *keyword);
                self.code.observations.push((whole, block));
                self.land(holds);
                note(self, true);
                self.land(goes_on);
            }
            StmtKind::Return { keyword, result } => {
                if let Some((out, value)) = result {
                    let role = |is_obvious| Role::Returned { statement: whole, is_obvious };
                    self.assign(*out, Some(value), *keyword, role);
                }
                self.leave(at);
            }
            StmtKind::Query { keyword, body } => self.query(*keyword, body, |it| it.block(body)),
            StmtKind::Block(body) => self.block(body),
            StmtKind::If { branches, otherwise } | StmtKind::Choice { branches, otherwise } => {
                let mut end = Label::default();
                // Without it, a first branch that is always taken would start the statement.
                self.emit(Op::Nothing, at);
                for (index, Guarded { guard, body }) in branches.iter().enumerate() {
                    let mut next = Label::default();
                    match statement.kind {
                        StmtKind::If { .. } => self.jump_if(guard, false, &mut next),
                        _ => self.choose(
                            guard,
                            &mut next,
                            guard.at,
                            option(index, branches.len(), true),
                        ),
                    }
                    self.block(body);
                    self.emit_to(&mut end, Op::Jump(0), at);
                    self.land(next);
                }
                self.block(otherwise);
                self.land(end);
            }
            StmtKind::While(Guarded { guard, body }) => {
                let (head, mut end) = (self.emit(Op::Loop, guard.at), Label::default());
                self.scope.loops += 1;
                self.jump_if(guard, false, &mut end);
                self.block(body);
                self.emit(Op::Jump(head), at);
                self.scope.loops -= 1;
                self.land(end);
            }
            StmtKind::DoWhile(Guarded { guard, body }) => {
                let (head, mut again) = (self.emit(Op::Loop, guard.at), Label::default());
                self.scope.loops += 1;
                self.block(body);
                self.jump_if(guard, true, &mut again);
                self.scope.loops -= 1;
                self.land_at(again, head);
            }
        }
    }

    fn assign(
        &mut self,
        target: Slot,
        value: Option<&Expr>,
        at: NodeId,
        role: impl Fn(bool) -> Role,
    ) {
        let (variable, to) = (&self.function()[target], self.variable(target));
        self.scope.assigned = value.map(|value| value.at);
        let from = match value {
            Some(value) => self.value(value),
            None => self.literal(Word::ZERO),
        };
        self.scope.assigned = None;
        if let Some(value) = value.filter(|_| variable.is_int) {
            self.require_integer(from, value.at);
        }
        self.emit(Op::Move { to, from }, at);
        self.note(at, &variable.name, variable.ty, role(value.is_none_or(is_obvious)), to);
    }

    /// Leaves the function.
    pub(super) fn leave(&mut self, at: NodeId) {
        if let Some(mut detour) = self.scope.detour.take() {
            if let Some(to) = detour.flag {
                let from = self.literal(Word::ONE);
                self.emit(Op::Move { to, from }, at);
            }
            self.emit_to(&mut detour.label, Op::Jump(0), at);
            self.scope.detour = Some(detour);
            return;
        }
        let remaining = self.scope.retirement.as_ref().map(|it| it.remaining());
        self.report(remaining.unwrap_or_default(), at);
        let result = match self.function().out.filter(|_| !self.scope.is_root) {
            Some(out) => self.variable(out),
            None => self.literal(Word::ZERO),
        };
        self.emit(Op::Return(result), at);
    }

    /// `body` is the text that `compile` compiles.
    pub(super) fn query(
        &mut self,
        keyword: NodeId,
        body: &[Stmt],
        compile: impl FnOnce(&mut Self),
    ) {
        let (mut reads, mut sets) = (BTreeSet::new(), BTreeSet::new());
        for statement in body {
            statement.each_read(&mut |slot| reads.extend([slot]));
            statement.each_write(&mut |slot, _| sets.extend([slot]));
        }
        let held = |slot: Slot| {
            let Variable { name, ty, .. } = &self.function()[slot];
            Held { register: self.variable(slot), name: name.clone(), ty: *ty }
        };
        let (reads, sets) =
            (reads.into_iter().map(held).collect(), sets.into_iter().map(held).collect::<Vec<_>>());
        let is_asked = self.question == Question::Query(self.place(keyword));

        // A `return` drops the variables. Where those are wanted, it passes the query first.
        let flag = (is_asked || self.scope.detour.is_some()).then(|| self.temporary());
        let zero = self.literal(Word::ZERO);
        let outer = flag.and_then(|flag| {
            self.emit(Op::Move { to: flag, from: zero }, keyword);
            self.scope.detour.replace(Detour { flag: Some(flag), label: Label::default() })
        });
        let query = self.code.queries.len();
        let start = self.emit(Op::Query(query as u32), keyword);
        let is_entered_once = self.scope.is_root && self.scope.loops + self.scope.queries == 0;
        let (keyword_place, pass) = (self.place(keyword), start);
        self.code.queries.push(Query {
            keyword: keyword_place,
            function: self.scope.function,
            start,
            pass,
            reads,
            sets: sets.clone(),
            is_entered_once,
        });
        self.emit(Op::Nothing, keyword);
        self.scope.queries += 1;
        compile(self);
        self.scope.queries -= 1;
        let returns = std::mem::replace(&mut self.scope.detour, outer);
        self.land(returns.map(|detour| detour.label).unwrap_or_default());
        self.code.queries[query].pass = self.emit(Op::Pass(query as u32), keyword);

        for held in sets.iter().filter(|_| is_asked) {
            self.emit(Op::Keep(held.register), keyword);
        }
        if let Some(flag) = flag {
            let mut goes_on = Label::default();
            self.emit_to(
                &mut goes_on,
                Op::JumpIf { test: Test::EQUAL, left: flag, right: zero, to: 0 },
                keyword,
            );
            self.leave(keyword);
            self.land(goes_on);
        }
    }
}

fn is_obvious(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Negate(operand) => matches!(operand.kind, ExprKind::Literal(_)),
        kind => matches!(kind, ExprKind::Literal(_)),
    }
}
