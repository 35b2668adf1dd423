//! Compiles statements.

use std::mem;

use surmise_core::{Name, Place};

use super::expressions::holds_call_or_choice;
use super::{Compiler, Needs};
use crate::code::{
    DegreeReading, Expr, ExprKind, Loop, Normally, Observation, Operation, Probe, RESULT, Role,
    SiteId, Slot, SoftObservation, Step, Stmt, StmtKind, Target,
};
use crate::hir::{self, Operator};
use crate::value::Value;

/// A statement that writes more variables than this gets no summary of them after it.
const MOST_SUMMARISED: usize = 8;

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &hir::Stmt) -> Stmt {
        self.compile(statement, Some(self.place(statement.id)))
    }

    /// `hint` is where the statement's hints go, if it gets any.
    fn compile(&mut self, statement: &hir::Stmt, hint: Option<Place>) -> Stmt {
        let compiled = self.assemble(self.place(statement.id), |compiler| {
            let first_write = compiler.writes.len();
            let kind = compiler.statement_kind(statement, hint);
            if is_compound(&statement.kind) {
                compiler.summarise(statement, first_write);
            }
            kind
        });
        let mark = match &compiled.kind {
            StmtKind::Block(only) if only.len() == 1 => only[0].mark,
            StmtKind::Block(all) if !all.is_empty() => self.place(statement.head),
            _ if is_compound(&statement.kind) => self.place(statement.head),
            _ => compiled.at,
        };
        Stmt { mark, ..compiled }
    }

    /// Builds a statement, together with what its expressions need.
    pub(super) fn assemble(
        &mut self,
        at: Place,
        build: impl FnOnce(&mut Self) -> StmtKind,
    ) -> Stmt {
        let (outer, returns) = (mem::take(&mut self.needs), self.returns);
        let kind = build(self);
        let Needs { ranks, draws, before, after } = mem::replace(&mut self.needs, outer);
        let prelude: Vec<_> = ranks.into_iter().chain(draws).collect();
        let plain_step = |step: &Step| matches!(step, Step::Draw(_, drawn) if drawn.single);
        let plain = is_plain(&kind) && prelude.iter().all(plain_step);
        let exits = self.returns > returns || may_break(&kind);
        let mark = if let StmtKind::Loop(looping) = &kind { looping.keyword } else { at };
        Stmt { at, mark, prelude, kind, plain, exits, dead: Vec::new(), before, after }
    }

    fn side(&mut self, statement: &Option<Box<hir::Stmt>>, at: Place) -> Stmt {
        match statement {
            Some(statement) => self.statement(statement),
            None => self.assemble(at, |_| StmtKind::Block(Vec::new())),
        }
    }

    fn statement_kind(&mut self, statement: &hir::Stmt, hint: Option<Place>) -> StmtKind {
        use hir::StmtKind as H;
        let (at, keyword) = (self.place(statement.id), self.place(statement.head));
        match &statement.kind {
            H::Broken(_) => StmtKind::Unknown,
            H::Block(all) => StmtKind::Block(all.iter().map(|s| self.statement(s)).collect()),
            H::Either(all) => StmtKind::Either(all.iter().map(|s| self.statement(s)).collect()),
            H::If(condition, then, otherwise) => StmtKind::If(
                self.operand(condition),
                Box::new([self.statement(then), self.side(otherwise, at)]),
            ),
            H::While(condition, body) => {
                self.looping(keyword, |c| (c.operand(condition), c.statement(body)))
            }
            H::For { first, condition, step, body } => {
                let round =
                    |c: &mut Self| StmtKind::Block(vec![c.statement(body), c.compile(step, None)]);
                let parts = |c: &mut Self| (c.operand(condition), c.assemble(at, round));
                let first = self.compile(first, None);
                StmtKind::Block(vec![first, self.assemble(at, |c| c.looping(keyword, parts))])
            }
            H::ForIn(target, collection, body) => {
                self.for_in(at, keyword, target, collection, body)
            }
            H::Normally { degree, normal, exceptional } => {
                self.normally(keyword, degree, normal, exceptional)
            }
            H::Assign(target, value) => {
                let target = self.target(target, hint.map(|end| (end, value.is_literal())));
                let value = self.expression(value);
                if updates_in_place(&target, &value) {
                    StmtKind::Update(target, value)
                } else {
                    StmtKind::Assign(target, value)
                }
            }
            H::Step(target, by) => StmtKind::Increment(self.target(target, None), *by),
            H::CurrentRank(target) => {
                self.current_ranks += 1;
                StmtKind::CurrentRank(self.target(target, hint.map(|end| (end, false))))
            }
            H::Fail => StmtKind::Fail,
            H::Reset => {
                // Whatever is open around a `reset` must take all its variables as changed.
                self.writes.push(RESULT);
                StmtKind::Reset
            }
            H::Break => StmtKind::Break,
            H::Return(value) => {
                self.returns += 1;
                let role = Role::Returned { end: at, obvious: value.is_literal() };
                let site = self.site(statement.head, Name::new_static("result"), role);
                self.needs.after.push(Probe { site, slot: RESULT });
                StmtKind::Return(self.expression(value), site)
            }
            H::Observe(condition) => {
                let (condition, site) = self.observation(statement, condition);
                StmtKind::Observe(condition, site)
            }
            H::SoftObserve { kind, strength, condition } => {
                let strength = match strength {
                    Some(strength) => self.operand(strength),
                    None => self.integer(at, 1),
                };
                let (condition, site) = self.observation(statement, condition);
                let soft = SoftObservation { kind: *kind, strength, condition, site };
                StmtKind::SoftObserve(Box::new(soft))
            }
            H::Cut(limit) => StmtKind::Cut(self.operand(limit)),
            H::Assert(condition) => StmtKind::Assert(self.operand(condition)),
            H::AssertRanked(subject, pairs) => StmtKind::AssertRanked(
                self.expression(subject),
                pairs.iter().map(|pair| self.operand(pair)).collect(),
            ),
            H::Print(value) => StmtKind::Print(self.operand(value)),
            H::PrintRanking(subject, text) => {
                StmtKind::PrintRanking(self.expression(subject), text.clone())
            }
        }
    }

    fn integer(&self, at: Place, number: i32) -> Expr {
        self.build(at, ExprKind::Constant(Value::Int(number)))
    }

    fn looping(
        &mut self,
        keyword: Place,
        parts: impl FnOnce(&mut Self) -> (Expr, Stmt),
    ) -> StmtKind {
        let outer = self.scope;
        self.scope = outer.or(Some("in any round"));
        let (condition, body) = parts(self);
        self.scope = outer;
        StmtKind::Loop(Box::new(Loop { keyword, condition, body }))
    }

    fn for_in(
        &mut self,
        at: Place,
        keyword: Place,
        target: &hir::Target,
        collection: &hir::Expr,
        body: &hir::Stmt,
    ) -> StmtKind {
        let mut items = self.expression(collection);
        let source = items.at;
        if holds_call_or_choice(&items) {
            items = self.drawn(items);
        }
        let slot = self.hidden_slot();
        let counter = || Target::Variable { at: keyword, slot, indices: Vec::new() };
        let position = self.build(keyword, ExprKind::Variable(slot));
        let extent = self.build(source, ExprKind::Apply(Operation::Extent, vec![items.clone()]));
        let test = ExprKind::Binary(Operator::Less, Box::new([position.clone(), extent]));
        let element = self.build(source, ExprKind::Apply(Operation::Index, vec![items, position]));

        let start = self.assemble(at, |c| StmtKind::Assign(counter(), c.integer(at, 0)));
        let parts = |c: &mut Self| {
            let take = c.assemble(at, |c| StmtKind::Assign(c.target(target, None), element));
            let advance = c.assemble(at, |_| StmtKind::Increment(counter(), 1));
            let round = c.assemble(at, |c| StmtKind::Block(vec![take, advance, c.statement(body)]));
            (c.build(source, test), round)
        };
        StmtKind::Block(vec![start, self.assemble(at, |c| c.looping(keyword, parts))])
    }

    fn normally(
        &mut self,
        at: Place,
        degree: &Option<hir::Expr>,
        normal: &Option<Box<hir::Stmt>>,
        exceptional: &Option<Box<hir::Stmt>>,
    ) -> StmtKind {
        let degree = match degree.as_ref().map(|degree| self.expression(degree)) {
            Some(degree) if holds_call_or_choice(&degree) => self.drawn(degree),
            Some(degree) => degree,
            None => self.integer(at, 1),
        };
        let normal = self.side(normal, at);
        let (first_write, calls) = (self.writes.len(), self.calls);
        let exceptional = self.side(exceptional, at);

        let written = &self.writes[first_write..];
        let reads = |test: &dyn Fn(Slot) -> bool| {
            degree.contains(&|kind| match *kind {
                ExprKind::Variable(slot) | ExprKind::Held(slot) => test(slot),
                _ => false,
            })
        };
        let reading = if !reads(&|_| true) {
            DegreeReading::Uniform
        } else if written.contains(&RESULT) || reads(&|slot| written.contains(&slot)) {
            DegreeReading::Changing
        } else {
            DegreeReading::Stable
        };
        let calls = self.calls > calls;
        StmtKind::Normally(Box::new(Normally { degree, reading, normal, exceptional, calls }))
    }

    fn observation(&mut self, statement: &hir::Stmt, condition: &hir::Expr) -> (Expr, SiteId) {
        let first = self.sites.len();
        let compiled = self.operand(condition);
        let mut strings = Vec::new();
        collect_strings(&compiled, &mut strings);
        let reads = first..self.sites.len();
        let observation = Observation {
            statement: self.place(statement.id),
            is_firm: matches!(statement.kind, hir::StmtKind::Observe(_)),
            removal: (!holds_call_or_choice(&compiled) && self.needs.draws.is_empty())
                .then(|| statement.standing.removal(self.place(statement.id))),
            condition: compiled.at,
            reads,
            strings,
        };
        (
            compiled,
            self.site(statement.head, Name::default(), Role::Observed(Box::new(observation))),
        )
    }

    /// `hint` is where the assignment ends, and whether its value is obvious.
    fn target(&mut self, target: &hir::Target, hint: Option<(Place, bool)>) -> Target {
        match target {
            hir::Target::Parts(id, parts) => {
                Target::Parts(self.place(*id), parts.iter().map(|p| self.target(p, hint)).collect())
            }
            hir::Target::Variable(variable, indices) => {
                let role =
                    hint.map_or(Role::Quiet, |(end, obvious)| Role::Written { end, obvious });
                let probe = self.probe(&variable.name, variable.id, role);
                self.needs.after.push(probe);
                self.writes.push(probe.slot);
                let indices = indices.iter().map(|index| self.operand(index)).collect();
                Target::Variable { at: self.place(variable.id), slot: probe.slot, indices }
            }
        }
    }

    /// Probes the variables that a compound statement writes, where its branches meet again.
    fn summarise(&mut self, statement: &hir::Stmt, first_write: usize) {
        let mut written = Vec::new();
        for &slot in &self.writes[first_write..] {
            if !written.contains(&slot) {
                written.push(slot);
            }
            if written.len() > MOST_SUMMARISED {
                return;
            }
        }
        for slot in written {
            let Some(name) = self.slots[slot].clone() else { continue };
            // A hint names its variable unless its place starts where the site does.
            let role = Role::Written { end: self.place(statement.tail), obvious: true };
            let site = self.site(statement.head, name, role);
            self.needs.after.push(Probe { site, slot });
        }
    }
}

fn is_compound(kind: &hir::StmtKind) -> bool {
    use hir::StmtKind::*;
    matches!(kind, If(..) | While(..) | For { .. } | ForIn(..) | Normally { .. } | Either(_))
}

fn is_plain(kind: &StmtKind) -> bool {
    use StmtKind::*;
    match kind {
        Block(statements) => statements.iter().all(|statement| statement.plain),
        If(_, sides) => sides.iter().all(|side| side.plain),
        Loop(looping) => looping.body.plain,
        Assign(_, value) | Return(value, _) => value.single,
        Update(..) | Increment(..) | Break | Assert(_) | Print(_) => true,
        _ => false,
    }
}

/// Errs on the side of yes where a part holds a `return`, which counts as an exit anyway.
fn may_break(kind: &StmtKind) -> bool {
    use StmtKind::*;
    match kind {
        Break | Unknown => true,
        Block(statements) | Either(statements) => statements.iter().any(|s| s.exits),
        If(_, sides) => sides.iter().any(|side| side.exits),
        Normally(choice) => choice.normal.exits || choice.exceptional.exits,
        _ => false,
    }
}

/// Whether a built-in's first argument is a variable that the assignment replaces as a whole.
fn updates_in_place(target: &Target, value: &Expr) -> bool {
    let ExprKind::Apply(Operation::Builtin(_), arguments) = &value.kind else { return false };
    let Some(ExprKind::Variable(first)) = arguments.first().map(|e| &e.kind) else { return false };
    let leading = match target {
        Target::Parts(_, parts) => parts.first(),
        variable => Some(variable),
    };
    let replaces = |target: &Target| matches!(target, Target::Variable { slot, indices, .. } if slot == first && indices.is_empty());
    value.single && leading.is_some_and(replaces)
}

fn collect_strings(expression: &Expr, strings: &mut Vec<(Value, Place)>) {
    if let ExprKind::Constant(text @ Value::Text(_)) = &expression.kind {
        strings.push((text.clone(), expression.at));
    }
    expression.for_each_operand(|operand| collect_strings(operand, strings));
}
