//! Expressions, as values and as jumps. Operations on known values are done at once.

use surmise_core::{Name, NodeId};

use super::notes::option;
use super::{Compiler, Label};
use crate::code::{Arm, Draw, Op, Pc, Register, Role, Test};
use crate::engine::Fault;
use crate::number::{Operation, Word};
use crate::program::*;

impl Compiler<'_> {
    /// The register that holds the value. Nothing in an expression assigns, so it may be a
    /// variable's own.
    pub(super) fn value(&mut self, expr: &Expr) -> Register {
        let value = self.unwatched_value(expr);
        if self.is_watched(expr) {
            self.note(expr.at, &Name::default(), self.type_of(expr), Role::Read, value);
        }
        value
    }

    fn unwatched_value(&mut self, expr: &Expr) -> Register {
        match &expr.kind {
            ExprKind::Literal(value) => {
                let word = self.code.values.word(value);
                self.literal(word)
            }
            ExprKind::Read(Source::Constant(constant)) => {
                let (value, Constant { name, ty, .. }) =
                    (self.constants[constant.0 as usize], &self.program[*constant]);
                if !self.code.routines.is_empty() {
                    self.note(expr.at, name, *ty, Role::Read, value);
                }
                value
            }
            ExprKind::Read(Source::Variable(slot)) => {
                let Variable { name, ty, .. } = &self.function()[*slot];
                self.note(expr.at, name, *ty, Role::Read, self.variable(*slot));
                self.variable(*slot)
            }
            ExprKind::Call { callee: Callee::Function(function), arguments, .. } => {
                self.call(*function, arguments, expr.at)
            }
            ExprKind::Call { callee: Callee::Builtin(builtin), arguments, .. } => {
                self.builtin(*builtin, arguments, expr)
            }
            ExprKind::Negate(operand) => {
                let operand = self.value(operand);
                self.negate(operand, expr.at)
            }
            ExprKind::Chain { first, steps }
                if steps.iter().all(|it| operation(it.operator).is_some()) =>
            {
                self.arithmetic(first, steps)
            }
            ExprKind::Not(_) | ExprKind::Chain { .. } => self.truth(expr),
            ExprKind::Choice { options, otherwise } => {
                let (to, start, mut end) = (self.temporary(), self.here(), Label::default());
                for (index, Alternative { value, chance }) in options.iter().enumerate() {
                    let mut next = Label::default();
                    self.choose(chance, &mut next, expr.at, option(index, options.len(), false));
                    self.arm(value, start, to);
                    self.emit_to(&mut end, Op::Jump(0), value.at);
                    self.land(next);
                }
                self.arm(otherwise, start, to);
                self.land(end);
                to
            }
        }
    }

    fn arm(&mut self, value: &Expr, choice: Pc, to: Register) {
        self.code.arms.push(Arm { at: self.place(value.at), start: self.here(), choice });
        let from = self.value(value);
        self.emit(Op::Move { to, from }, value.at);
    }

    pub(super) fn call(
        &mut self,
        function: FunctionId,
        arguments: &[Expr],
        at: NodeId,
    ) -> Register {
        let mut values = Vec::with_capacity(arguments.len());
        for (argument, parameter) in arguments.iter().zip(&self.program[function].variables) {
            values.push(self.value(argument));
            if parameter.is_int {
                self.require_integer(values[values.len() - 1], argument.at);
            }
        }
        self.code.arguments.push(values);
        let arguments = self.code.arguments.len() as u32 - 1;
        let (routine, to) = (self.routine(function), self.temporary());
        self.emit(Op::Call { routine, arguments, to }, at);
        to
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Expr], call: &Expr) -> Register {
        let (first, at) = (&arguments[0], call.at);
        match builtin {
            Builtin::Flip => self.truth(call),
            Builtin::Uniform => {
                let (from, zero) = (self.value(first), self.literal(Word::ZERO));
                let [to, least, count] = [(); 3].map(|()| self.temporary());
                self.emit(Op::Move { to: least, from: zero }, at);
                self.emit(Op::Move { to: count, from }, at);
                self.note_draw(at, Draw::Count, count);
                self.emit(Op::Uniform { to, least, count }, at);
                self.note_draw(at, Draw::Uniform, to);
                to
            }
            Builtin::Floor => {
                // The fraction in `floor(a / b)` need never be made.
                if !self.is_watched(first)
                    && let ExprKind::Chain { first, steps } = &first.kind
                    && let [earlier @ .., last @ Step { operator: Operator::Divide, .. }] =
                        &steps[..]
                {
                    let (left, right) =
                        (self.arithmetic(first, earlier), self.value(&last.operand));
                    return self.apply(Operation::FloorDivide, left, right, last.at);
                }
                let (value, one) = (self.value(first), self.literal(Word::ONE));
                self.apply(Operation::FloorDivide, value, one, at)
            }
            Builtin::Abs => {
                let value = self.value(first);
                let opposite = self.negate(value, at);
                self.apply(Operation::Max, value, opposite, at)
            }
            Builtin::Min | Builtin::Max => {
                let (left, right) = (self.value(first), self.value(&arguments[1]));
                let operation =
                    if builtin == Builtin::Min { Operation::Min } else { Operation::Max };
                self.apply(operation, left, right, at)
            }
        }
    }

    fn arithmetic(&mut self, first: &Expr, steps: &[Step]) -> Register {
        let mut left = self.value(first);
        for (step, operation) in steps.iter().filter_map(|it| Some((it, operation(it.operator)?))) {
            let right = self.value(&step.operand);
            left = self.apply(operation, left, right, step.at);
        }
        left
    }

    fn negate(&mut self, value: Register, at: NodeId) -> Register {
        let zero = self.literal(Word::ZERO);
        self.apply(Operation::Subtract, zero, value, at)
    }

    fn apply(
        &mut self,
        operation: Operation,
        left: Register,
        right: Register,
        at: NodeId,
    ) -> Register {
        if let Some((a, b)) = self.known(left).zip(self.known(right)) {
            match self.code.values.apply(operation, a, b, self.budget) {
                Ok(result) => return self.literal(result),
                Err(refusal) => self.remember(Fault::Refused(refusal, a), at),
            }
        }
        let to = self.temporary();
        self.emit(Op::Apply { operation, to, left, right }, at);
        to
    }

    pub(super) fn require_integer(&mut self, value: Register, at: NodeId) {
        match self.known(value) {
            Some(word) if self.code.values.is_integer(word) => return,
            Some(word) => self.remember(Fault::NotAnInteger(word), at),
            None => {}
        }
        self.emit(Op::RequireInteger(value), at);
    }

    fn remember(&mut self, fault: Fault, at: NodeId) {
        self.first_fault = self.first_fault.or(Some((self.place(at), fault)));
    }

    fn truth(&mut self, condition: &Expr) -> Register {
        let (mut is_false, mut end) = (Label::default(), Label::default());
        if let Some(truth) = self.unwatched_test(condition, false, &mut is_false) {
            return self.literal(truth.into());
        }
        let (to, [yes, no]) = (self.temporary(), [true, false].map(|it| self.literal(it.into())));
        self.emit(Op::Move { to, from: yes }, condition.at);
        self.emit_to(&mut end, Op::Jump(0), condition.at);
        self.land(is_false);
        self.emit(Op::Move { to, from: no }, condition.at);
        self.land(end);
        to
    }

    /// Jumps if the condition has the value `when`.
    pub(super) fn jump_if(&mut self, condition: &Expr, when: bool, label: &mut Label) {
        if self.test(condition, when, label) == Some(when) {
            self.emit_to(label, Op::Jump(0), condition.at);
        }
    }

    /// Like [`Self::jump_if`], but gives the value in place of any jump if it is known.
    fn test(&mut self, condition: &Expr, when: bool, label: &mut Label) -> Option<bool> {
        match self.is_watched(condition) {
            true => self.test_value(condition, when, label),
            false => self.unwatched_test(condition, when, label),
        }
    }

    fn test_value(&mut self, condition: &Expr, when: bool, label: &mut Label) -> Option<bool> {
        let sides = [self.value(condition), self.literal(Word::ZERO)];
        self.compare(Test::EQUAL.negated(), sides, when, label, condition.at)
    }

    fn unwatched_test(&mut self, condition: &Expr, when: bool, label: &mut Label) -> Option<bool> {
        match &condition.kind {
            ExprKind::Not(operand) => self.test(operand, !when, label).map(|truth| !truth),
            ExprKind::Call { callee: Callee::Builtin(Builtin::Flip), arguments, .. } => {
                if when {
                    let mut tails = Label::default();
                    self.choose(&arguments[0], &mut tails, condition.at, Draw::Flip);
                    self.emit_to(label, Op::Jump(0), condition.at);
                    self.land(tails);
                } else {
                    self.choose(&arguments[0], label, condition.at, Draw::Flip);
                }
                None
            }
            ExprKind::Chain { first, steps } => match comparison(steps[0].operator) {
                Some(test) => {
                    let sides = [self.value(first), self.value(&steps[0].operand)];
                    self.compare(test, sides, when, label, condition.at)
                }
                None => {
                    let operands = [&**first].into_iter().chain(steps.iter().map(|it| &it.operand));
                    self.connective(operands, steps[0].operator == Operator::Or, when, label)
                }
            },
            _ => self.test_value(condition, when, label),
        }
    }

    fn compare(
        &mut self,
        test: Test,
        [left, right]: [Register; 2],
        when: bool,
        label: &mut Label,
        at: NodeId,
    ) -> Option<bool> {
        if let Some((left, right)) = self.known(left).zip(self.known(right)) {
            return Some(test.holds(self.code.values.compare(left, right)));
        }
        let test = if when { test } else { test.negated() };
        self.emit_to(label, Op::JumpIf { test, left, right, to: 0 }, at);
        None
    }

    /// The first operand that has the value `decisive` gives the whole that value.
    fn connective<'e>(
        &mut self,
        operands: impl Iterator<Item = &'e Expr>,
        decisive: bool,
        when: bool,
        label: &mut Label,
    ) -> Option<bool> {
        let (mut decided, mut last) = (Label::default(), !decisive);
        let mut is_known = true;
        for operand in operands {
            match self.test(operand, decisive, &mut decided) {
                Some(truth) if truth == decisive => {
                    last = decisive;
                    break;
                }
                Some(_) => {}
                None => is_known = false,
            }
        }
        if is_known {
            return Some(last);
        }
        if last == when {
            self.emit_to(label, Op::Jump(0), self.scope.unit.node);
        }
        if decisive == when {
            label.0.append(&mut decided.0)
        } else {
            self.land(decided)
        }
        None
    }
}

fn operation(operator: Operator) -> Option<Operation> {
    match operator {
        Operator::Add => Some(Operation::Add),
        Operator::Subtract => Some(Operation::Subtract),
        Operator::Multiply => Some(Operation::Multiply),
        Operator::Divide => Some(Operation::Divide),
        Operator::Remainder => Some(Operation::Remainder),
        _ => None,
    }
}

fn comparison(operator: Operator) -> Option<Test> {
    match operator {
        Operator::Equal => Some(Test::EQUAL),
        Operator::NotEqual => Some(Test::EQUAL.negated()),
        Operator::Less => Some(Test::LESS),
        Operator::GreaterEqual => Some(Test::LESS.negated()),
        Operator::Greater => Some(Test::GREATER),
        Operator::LessEqual => Some(Test::GREATER.negated()),
        _ => None,
    }
}
