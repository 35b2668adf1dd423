//! The statements and arms that a whole run never evaluates.

use surmise_core::{NodeId, Place};

use crate::engine::Recorder;
use crate::hir::{Expr, ExprKind, Stmt, StmtKind, Target};
use crate::program::Program;

/// The recorder must come from a pass that left no alternative out.
pub fn all(program: &Program, recorder: &Recorder) -> Vec<Place> {
    let mut walk = Walk { recorder, unit: 0, unreached: Vec::new() };
    for (index, unit) in program.units.iter().enumerate() {
        walk.unit = index;
        unit.body.iter().for_each(|statement| _ = walk.statement(statement));
    }
    walk.unreached
}

struct Walk<'r> {
    recorder: &'r Recorder,
    unit: usize,
    unreached: Vec<Place>,
}

impl Walk<'_> {
    fn has_reached(&self, id: NodeId) -> bool {
        self.recorder.has_reached(id.in_unit(self.unit))
    }

    /// Whether any of it is evaluated. A `reset` may be, in a block that no alternative enters.
    fn statement(&mut self, statement: &Stmt) -> bool {
        let first = self.unreached.len();
        let (expressions, statements) = parts(&statement.kind);
        let mut is_reached = self.has_reached(statement.id);
        expressions.into_iter().for_each(|expression| self.expression(expression));
        statements.into_iter().for_each(|inner| is_reached |= self.statement(inner));
        if !is_reached {
            self.unreached.truncate(first);
            self.unreached.push(statement.id.in_unit(self.unit));
        }
        is_reached
    }

    fn expression(&mut self, expression: &Expr) {
        use ExprKind::*;
        let (operands, arms): (&[Expr], &[Expr]) = match &expression.kind {
            Literal(_) | Variable(_) => (&[], &[]),
            Call(call) | Infer(call) => (&call.arguments, &[]),
            Array(operands) | Index(operands) | Chain { operands, .. } => (operands, &[]),
            Range(ends) | RangeChoice(ends) => (&ends[..], &[]),
            Not(operand) | Negate(operand) => (std::slice::from_ref(operand), &[]),
            Choice { options, degrees } => (degrees, options),
            Conditional(parts) => parts.split_at(1),
        };
        operands.iter().for_each(|operand| self.expression(operand));
        for arm in arms {
            if self.has_reached(arm.id) {
                self.expression(arm);
            } else {
                self.unreached.push(arm.id.in_unit(self.unit));
            }
        }
    }
}

fn parts(kind: &StmtKind) -> (Vec<&Expr>, Vec<&Stmt>) {
    use StmtKind::*;
    match kind {
        Broken(_) | Fail | Reset | Break => (vec![], vec![]),
        Block(all) | Either(all) => (vec![], all.iter().collect()),
        If(condition, then, otherwise) => {
            (vec![condition], [&**then].into_iter().chain(otherwise.as_deref()).collect())
        }
        While(condition, body) => (vec![condition], vec![body]),
        For { first, condition, step, body } => (vec![condition], vec![first, step, body]),
        ForIn(target, items, body) => ([indices(target), vec![items]].concat(), vec![body]),
        Normally { degree, normal, exceptional } => {
            (degree.iter().collect(), normal.iter().chain(exceptional).map(|s| &**s).collect())
        }
        Assign(target, value) => ([indices(target), vec![value]].concat(), vec![]),
        Step(target, _) | CurrentRank(target) => (indices(target), vec![]),
        Return(e) | Observe(e) | Cut(e) | Assert(e) | Print(e) | PrintRanking(e, _) => {
            (vec![e], vec![])
        }
        SoftObserve { strength, condition, .. } => {
            (strength.iter().chain([condition]).collect(), vec![])
        }
        AssertRanked(subject, pairs) => ([subject].into_iter().chain(pairs).collect(), vec![]),
    }
}

fn indices(target: &Target) -> Vec<&Expr> {
    match target {
        Target::Variable(_, indices) => indices.iter().collect(),
        Target::Parts(_, parts) => parts.iter().flat_map(indices).collect(),
    }
}
