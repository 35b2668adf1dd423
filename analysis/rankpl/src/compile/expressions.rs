//! Compiles expressions.

use surmise_core::{Diagnostic, Place};

use super::Compiler;
use crate::builtin::Builtin;
use crate::check::{no_function, wrong_arity};
use crate::code::{Expr, ExprKind, Operation, Role, Step};
use crate::codes;
use crate::hir::{self, LiteralValue};
use crate::value::Value;

impl Compiler<'_> {
    pub(super) fn expressions(&mut self, expressions: &[hir::Expr]) -> Vec<Expr> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    pub(super) fn expression(&mut self, expression: &hir::Expr) -> Expr {
        use hir::ExprKind as H;
        let at = self.place(expression.id);
        let mut apply =
            |operation, operands| ExprKind::Apply(operation, self.expressions(operands));
        let kind = match &expression.kind {
            H::Literal(LiteralValue::Int(number)) => ExprKind::Constant(Value::Int(*number)),
            H::Literal(LiteralValue::Bool(truth)) => ExprKind::Constant(Value::Bool(*truth)),
            H::Literal(LiteralValue::Text(text)) => ExprKind::Constant(Value::text(text.as_str())),
            H::Array(elements) => apply(Operation::Array, elements),
            H::Range(ends) => apply(Operation::Range, &ends[..]),
            H::RangeChoice(ends) => apply(Operation::RangeChoice, &ends[..]),
            H::Not(operand) => apply(Operation::Not, std::slice::from_ref(operand)),
            H::Negate(operand) => apply(Operation::Negate, std::slice::from_ref(operand)),
            H::Index(parts) => apply(Operation::Index, parts),
            H::Variable(name) => {
                let probe = self.probe(name, expression.id, Role::Quiet);
                self.needs.before.push(probe);
                ExprKind::Variable(probe.slot)
            }
            H::Call(call) => self.call(call, at),
            H::Infer(call) => match self.call(call, at) {
                ExprKind::Apply(Operation::Call(link), arguments) => {
                    ExprKind::Apply(Operation::Infer(link), arguments)
                }
                builtin => ExprKind::Apply(Operation::Array, vec![self.build(at, builtin)]),
            },
            H::Choice { options, degrees } => {
                ExprKind::Choice(self.expressions(options), self.expressions(degrees))
            }
            H::Conditional(parts) => {
                ExprKind::Conditional(Box::new(parts.each_ref().map(|part| self.expression(part))))
            }
            H::Chain { operands, operators } => match (&operands[..], operators[0].0) {
                (_, first) if first.is_logical() => {
                    let operators = operators.iter().map(|&(operator, _)| operator).collect();
                    ExprKind::Logic(self.expressions(operands), operators)
                }
                ([left, right], only) => {
                    ExprKind::Binary(only, Box::new([left, right].map(|e| self.expression(e))))
                }
                _ => {
                    let placed = operators.iter().map(|&(op, id)| (op, self.place(id))).collect();
                    ExprKind::Chain(self.expressions(operands), placed)
                }
            },
        };
        self.build(at, kind)
    }

    pub(super) fn build(&self, at: Place, kind: ExprKind) -> Expr {
        let mut single = match kind {
            ExprKind::Choice(..) | ExprKind::Apply(Operation::RangeChoice, _) => false,
            ExprKind::Apply(Operation::Call(link), _) => !self.file.ranked[self.links[link].callee],
            _ => true,
        };
        let expression = Expr { at, single, kind };
        expression.for_each_operand(|operand| single &= operand.single);
        Expr { single, ..expression }
    }

    /// An operand with one outcome: if it may have several, the statement's prelude draws it.
    pub(super) fn operand(&mut self, expression: &hir::Expr) -> Expr {
        let compiled = self.expression(expression);
        if compiled.single { compiled } else { self.drawn(compiled) }
    }

    pub(super) fn drawn(&mut self, expression: Expr) -> Expr {
        let (at, slot) = (expression.at, self.hidden_slot());
        self.needs.draws.push(Step::Draw(slot, expression));
        self.build(at, ExprKind::Held(slot))
    }

    fn call(&mut self, call: &hir::Call, at: Place) -> ExprKind {
        let name = &call.callee.name;
        let fault = |code, at, text| ExprKind::Fault(Box::new(Diagnostic::error(code, at, text)));
        let miscounted = |arity| {
            Some(fault(codes::WRONG_ARITY, at, wrong_arity(name, arity, call.arguments.len())?))
        };
        match (self.file.callee(name, call.builtin), call.builtin) {
            (Some(callee), _) => {
                let count = self.file.units[callee].parameters.as_ref().map_or(0, Vec::len);
                miscounted(count..=count).unwrap_or_else(|| {
                    let operation = Operation::Call(self.link(callee));
                    ExprKind::Apply(operation, self.expressions(&call.arguments))
                })
            }
            (None, Some(builtin)) => miscounted(builtin.arity())
                .unwrap_or_else(|| self.builtin(builtin, at, &call.arguments)),
            (None, None) => {
                fault(codes::UNDEFINED_FUNCTION, self.place(call.callee.id), no_function(name))
            }
        }
    }

    fn builtin(&mut self, builtin: Builtin, at: Place, written: &[hir::Expr]) -> ExprKind {
        let mut arguments = self.expressions(written);
        let old_isset = || !self.file.has_sets && written[0].is_variable_or_element();
        if builtin == Builtin::IsDefined || builtin == Builtin::IsSet && old_isset() {
            allow_no_value(&mut arguments[0]);
            return ExprKind::Apply(Operation::Builtin(Builtin::IsDefined), arguments);
        }
        if builtin == Builtin::Rank {
            let slot = self.hidden_slot();
            self.needs.ranks.push(Step::Rank { slot, at, condition: arguments.remove(0) });
            return ExprKind::Rank(slot);
        }
        ExprKind::Apply(Operation::Builtin(builtin), arguments)
    }
}

fn allow_no_value(expression: &mut Expr) {
    match &mut expression.kind {
        ExprKind::Variable(slot) => expression.kind = ExprKind::Held(*slot),
        ExprKind::Apply(operation @ Operation::Index, parts) => {
            *operation = Operation::IndexIfDefined;
            allow_no_value(&mut parts[0]);
        }
        _ => {}
    }
}

/// Where the definition says that an expression is read once "if it holds a call or choice".
pub(super) fn holds_call_or_choice(expression: &Expr) -> bool {
    let is_call = |kind: &ExprKind| {
        matches!(kind, ExprKind::Apply(Operation::Call(_) | Operation::Infer(_), _))
    };
    !expression.single || expression.contains(&is_call)
}
