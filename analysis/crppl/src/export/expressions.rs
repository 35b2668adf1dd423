//! Expressions. A call that can block becomes statements, and what is left of the expression
//! follows them. Whatever was to be evaluated before that call is stored first, and what was
//! evaluated only on some condition stays under that condition.

use super::branches::{Arm, Fork};
use super::function::Writer;
use super::layout::Item;
use super::signals::Signal;
use super::text::{Level, Text};
use crate::program::*;

impl Writer<'_> {
    /// Adds the statements that the expression needs, and gives the rest of it.
    pub fn value(&mut self, expr: &Expr) -> Text {
        match &expr.kind {
            ExprKind::Literal(value) => Text::literal(value),
            ExprKind::Read(Source::Variable(slot)) => self.read(*slot),
            ExprKind::Read(Source::Constant(id)) => Text::atom(self.program[*id].name.as_str()),
            ExprKind::Call { callee, arguments, .. } => {
                let call = self.call(*callee, arguments);
                match *callee {
                    Callee::Function(function) => self.result(function, call),
                    Callee::Builtin(_) => call,
                }
            }
            ExprKind::Not(operand) => self.value(operand).prefixed('!'),
            ExprKind::Negate(operand) => self.value(operand).prefixed('-'),
            ExprKind::Chain { first, steps } => {
                let mut left = self.value(first);
                let mut truth = None;
                for Step { operator, operand, .. } in steps {
                    left = match operator {
                        Operator::And | Operator::Or => {
                            self.connective(left, *operator, operand, &mut truth)
                        }
                        _ => self.binary(left, *operator, operand),
                    };
                }
                left
            }
            ExprKind::Choice { options, otherwise } => self.choice(options, otherwise),
        }
    }

    /// The negation of a condition, as one would write it.
    pub fn opposite(&mut self, condition: &Expr) -> Text {
        match &condition.kind {
            ExprKind::Literal(Value::Boolean(truth)) => Text::literal(&Value::Boolean(!truth)),
            ExprKind::Not(operand) => self.value(operand),
            ExprKind::Chain { first, steps } => match negated(steps[0].operator) {
                Some(operator) => {
                    let left = self.value(first);
                    self.binary(left, operator, &steps[0].operand)
                }
                None => self.value(condition).prefixed('!'),
            },
            _ => self.value(condition).prefixed('!'),
        }
    }

    pub fn call_statement(&mut self, call: &Expr) {
        let ExprKind::Call { callee, arguments, .. } = &call.kind else { return };
        let call = self.call(*callee, arguments);
        let signal = match *callee {
            Callee::Function(function) => self.signals.get(function),
            Callee::Builtin(_) => None,
        };
        match signal {
            Some(signal) => self.block_if(&self.signals.is_refusal(signal, call)),
            None => self.line(call.to_string()),
        }
    }

    fn call(&mut self, callee: Callee, arguments: &[Expr]) -> Text {
        let (name, is_inert) = match callee {
            Callee::Function(function) => (self.signals.name(function).as_str(), false),
            Callee::Builtin(builtin) => (builtin.name(), !builtin.samples()),
        };
        let parts: Vec<_> = arguments.iter().map(|it| self.apart(|w| w.value(it))).collect();
        let last_needy = parts.iter().rposition(|(before, _)| !before.is_empty()).unwrap_or(0);
        let mut values = Vec::new();
        for (index, (mut before, value)) in parts.into_iter().enumerate() {
            self.items.append(&mut before);
            // An `int` parameter is checked before the next argument is evaluated.
            let is_checked = matches!(callee, Callee::Function(function)
                if self.program[function].variables[index].is_int);
            values.push(match index < last_needy {
                true if is_checked && !self.is_surely_int(&arguments[index]) => {
                    let name = self.fresh("argument", Type::Number);
                    self.line(format!("int {name} := {value}"));
                    Text::atom(name)
                }
                true if !value.is_inert => {
                    self.store("argument", self.type_of(&arguments[index]), &value)
                }
                _ => value,
            });
        }
        Text::call(name, &values, is_inert)
    }

    fn type_of(&self, expr: &Expr) -> Type {
        match &expr.kind {
            ExprKind::Literal(value) => value.ty(),
            ExprKind::Read(Source::Variable(slot)) => self.function[*slot].ty,
            ExprKind::Read(Source::Constant(id)) => self.program[*id].ty,
            ExprKind::Call { callee: Callee::Builtin(builtin), .. } => builtin.result(),
            ExprKind::Call { callee: Callee::Function(id), .. } => {
                self.program[*id].result.unwrap_or(Type::Number)
            }
            ExprKind::Negate(_) => Type::Number,
            ExprKind::Chain { steps, .. } if Level::of(steps[0].operator) >= Level::Sum => {
                Type::Number
            }
            ExprKind::Not(_) | ExprKind::Chain { .. } => Type::Boolean,
            ExprKind::Choice { otherwise, .. } => self.type_of(otherwise),
        }
    }

    fn is_surely_int(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(Value::Number(number)) => number.denominator().is_one(),
            ExprKind::Read(Source::Variable(slot)) => self.function[*slot].is_int,
            _ => false,
        }
    }

    /// What a call gives, once it is known not to be blocked.
    fn result(&mut self, function: FunctionId, call: Text) -> Text {
        let (signals, callee) = (self.signals, &self.program[function]);
        match signals.get(function) {
            None => call,
            Some(Signal::Flag) => {
                self.block_if(&signals.is_refusal(Signal::Flag, call));
                Text::starting_value(callee.result.unwrap_or(Type::Number))
            }
            Some(signal) => {
                let ty = if signal == Signal::Text { Type::String } else { Type::Number };
                let given = self.store(&format!("from_{}", callee.name), ty, &call);
                self.block_if(&signals.is_refusal(signal, Text::atom(given.to_string())));
                signals.decode(signal, given)
            }
        }
    }

    fn store(&mut self, stem: &str, ty: Type, value: &Text) -> Text {
        let name = self.fresh(stem, ty);
        self.line(format!("{name} := {value}"));
        Text::atom(name)
    }

    fn binary(&mut self, mut left: Text, operator: Operator, operand: &Expr) -> Text {
        let (mut before, right) = self.apart(|it| it.value(operand));
        // A sum so far has fewer values than its terms have combinations.
        let can_wait = before.is_empty() || left.is_inert && left.is_single();
        if !can_wait {
            left = self.store("operand", self.type_of(operand), &left);
        }
        self.items.append(&mut before);
        left.joined(operator, right)
    }

    /// `truth` names the variable that the whole chain keeps its value in, once it needs one.
    fn connective(
        &mut self,
        left: Text,
        operator: Operator,
        right: &Expr,
        truth: &mut Option<String>,
    ) -> Text {
        let (mut before, right) = self.apart(|it| it.value(right));
        if before.is_empty() {
            return left.joined(operator, right);
        }
        let truth = truth.get_or_insert_with(|| self.fresh("holds", Type::Boolean).into());
        if left.to_string() != *truth {
            self.line(format!("{truth} := {left}"));
        }
        before.push(Item::Simple(format!("{truth} := {right}")));
        let body = self.finish(before);
        let sign = if operator == Operator::Or { "!" } else { "" };
        self.push(Item::headed(format!("if {sign}{truth}"), body.items), body.may_block);
        Text::atom(truth.as_str())
    }

    fn choice(&mut self, options: &[Alternative], otherwise: &Expr) -> Text {
        let ty = self.type_of(otherwise);
        let mut part = |expr| self.apart(|it| it.value(expr));
        let mut options: Vec<_> =
            options.iter().map(|it| (part(&it.chance), part(&it.value))).collect();
        let otherwise = part(otherwise);
        // The first chance is evaluated in any case.
        self.items.append(&mut options[0].0.0);
        let is_plain = options.iter().all(|(chance, it)| chance.0.is_empty() && it.0.is_empty());
        if is_plain && otherwise.0.is_empty() {
            let options = options.into_iter().map(|(chance, value)| (chance.1, value.1));
            return Text::choice(options, otherwise.1);
        }
        let chosen = self.fresh("chosen", ty);
        let body = |(mut items, value): (Vec<Item>, Text)| {
            items.push(Item::Simple(format!("{chosen} := {value}")));
            items
        };
        let arm = |((before, guard), value)| Arm { before, guard, body: body(value) };
        self.branches(Fork::Choice, options.into_iter().map(arm).collect(), body(otherwise));
        Text::atom(chosen)
    }
}

fn negated(operator: Operator) -> Option<Operator> {
    Some(match operator {
        Operator::Equal => Operator::NotEqual,
        Operator::NotEqual => Operator::Equal,
        Operator::Less => Operator::GreaterEqual,
        Operator::GreaterEqual => Operator::Less,
        Operator::Greater => Operator::LessEqual,
        Operator::LessEqual => Operator::Greater,
        _ => return None,
    })
}
