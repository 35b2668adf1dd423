//! The values of expressions, from left to right.

use dashu::base::Abs;
use dashu::rational::RBig;

use super::{Reader, State};
use crate::model::distribution::{Distribution, Event, float};
use crate::model::tree::{Expr, Value};

impl Reader<'_> {
    pub(super) fn flip(&mut self, chance: &Expr, state: &State) -> Distribution<bool> {
        self.value(chance, state).then(|chance| {
            let (chance, mut coin) = (number(chance), Distribution::default());
            if !(RBig::ZERO..=RBig::ONE).contains(chance) {
                return self.fail("invalid-probability");
            }
            coin.add(Event::Value(true), chance.clone());
            coin.add(Event::Value(false), RBig::ONE - chance);
            coin
        })
    }

    pub(super) fn value(&mut self, expression: &Expr, state: &State) -> Distribution<Value> {
        self.work += 1;
        let sure = |value: &Value| Distribution::sure(value.clone());
        match expression {
            Expr::Literal(value) => sure(value),
            Expr::Constant(index) => sure(&self.program.constants[*index]),
            Expr::Variable(index) => sure(&state.variables[*index]),
            Expr::Call(callee, arguments) => self.call(*callee, arguments, state),
            Expr::Choice(parts) => (self.flip(&parts[1], state))
                .then(|&is_first| self.value(&parts[if is_first { 0 } else { 2 }], state)),
            Expr::Binary(left, operator, right) => self.binary(left, operator, right, state),
            Expr::Prefix(name, operand) => self.unary(name, operand, state),
            Expr::Builtin(name, arguments) => match &arguments[..] {
                [left, right] => self.binary(left, name, right, state),
                _ if *name == "flip" => self.flip(&arguments[0], state).map(|&it| Value::Bool(it)),
                _ => self.unary(name, &arguments[0], state),
            },
        }
    }

    fn unary(&mut self, name: &str, operand: &Expr, state: &State) -> Distribution<Value> {
        self.value(operand, state).then(|value| {
            Distribution::sure(match name {
                "!" => Value::Bool(!truth(value)),
                "-" => Value::Number(-number(value)),
                "abs" => Value::Number(number(value).clone().abs()),
                "floor" => Value::Number(number(value).floor().into()),
                _ => return self.uniform(number(value)),
            })
        })
    }

    fn uniform(&mut self, count: &RBig) -> Distribution<Value> {
        if !count.is_int() || *count < RBig::ONE {
            return self.fail("runtime-error");
        }
        let each = |draw: u32| (Event::Value(Value::Number(draw.into())), RBig::ONE / count);
        Distribution((0..float(count) as u32).map(each).collect())
    }

    fn binary(
        &mut self,
        left: &Expr,
        name: &str,
        right: &Expr,
        state: &State,
    ) -> Distribution<Value> {
        self.value(left, state).then(|a| match name {
            "&&" | "||" if truth(a) == (name == "||") => Distribution::sure(a.clone()),
            "&&" | "||" => self.value(right, state),
            _ => self.value(right, state).then(|b| match apply(a, name, b) {
                Some(result) => Distribution::sure(result),
                None => self.fail("runtime-error"),
            }),
        })
    }
}

pub fn apply(a: &Value, name: &str, b: &Value) -> Option<Value> {
    Some(match name {
        "==" | "=" => Value::Bool(a == b),
        "!=" => Value::Bool(a != b),
        "<" => Value::Bool(a < b),
        "<=" => Value::Bool(a <= b),
        ">" => Value::Bool(a > b),
        ">=" => Value::Bool(a >= b),
        "min" => a.min(b).clone(),
        "max" => a.max(b).clone(),
        _ => Value::Number(match (number(a), name, number(b)) {
            (a, "+", b) => a + b,
            (a, "-", b) => a - b,
            (a, "*", b) => a * b,
            (_, _, b) if b.is_zero() => return None,
            (a, "/", b) => a / b,
            (a, _, b) => a - b * RBig::from((a / b).floor()),
        }),
    })
}

pub fn truth(value: &Value) -> bool {
    *value == Value::Bool(true)
}

pub fn number(value: &Value) -> &RBig {
    let Value::Number(number) = value else { panic!("{value:?} is no number") };
    number
}
