//! Random expressions. One of depth 0 makes no call.

use super::generator::{Generator, UNREAD};
use super::tree::{Expr, Kind, Value, binary, number};

impl Generator {
    /// A value to put in a variable. There are finitely many, however often that is done.
    pub fn stored(&mut self, kind: Kind, depth: usize) -> Expr {
        let outer = self.may_read_ratios;
        self.may_read_ratios &= kind != Kind::Ratio;
        let value = match kind {
            Kind::Int if self.risks() => binary(self.small(depth), "/", number(2, 1)),
            _ => self.expression(kind, depth),
        };
        self.may_read_ratios = outer;
        value
    }

    pub fn expression(&mut self, kind: Kind, depth: usize) -> Expr {
        let named = match self.below(8) {
            0..=2 => self.variable(kind),
            3 if depth > 0 => self.call(kind, depth - 1),
            4 if depth > 0 => {
                let first = self.expression(kind, depth - 1);
                let parts = [first, self.chance(depth - 1), self.expression(kind, depth - 1)];
                Some(Expr::Choice(parts.into()))
            }
            _ => None,
        };
        named.unwrap_or_else(|| match kind {
            Kind::Small | Kind::Int => self.small(depth),
            Kind::Ratio => self.ratio(depth),
            Kind::Bool => self.truth(depth),
            Kind::Text => Expr::Literal(Value::Text(self.pick(&["", "a", "b c"]).unwrap())),
        })
    }

    fn risks(&mut self) -> bool {
        self.may_risk && self.one_in(6)
    }

    fn fits(&self, found: Kind, wanted: Kind) -> bool {
        match found {
            Kind::Small | Kind::Int => matches!(wanted, Kind::Small | Kind::Int | Kind::Ratio),
            Kind::Ratio => wanted == found && self.may_read_ratios,
            Kind::Bool | Kind::Text => wanted == found,
        }
    }

    fn variable(&mut self, kind: Kind) -> Option<Expr> {
        let variables = &self.function().variables;
        let fits = |&index: &usize| {
            self.fits(variables[index].1, kind) && !variables[index].0.starts_with(UNREAD)
        };
        let fitting: Vec<_> = (0..variables.len()).filter(fits).collect();
        self.pick(&fitting).map(Expr::Variable)
    }

    fn call(&mut self, kind: Kind, depth: usize) -> Option<Expr> {
        let mut callees = self.callees();
        callees.retain(|&callee| {
            let callee = &self.functions[callee];
            callee.out.is_some_and(|out| self.fits(callee.variables[out].1, kind))
        });
        let callee = self.pick(&callees)?;
        Some(Expr::Call(callee, self.arguments(callee, depth)))
    }

    fn small(&mut self, depth: usize) -> Expr {
        let inner = |this: &mut Self| this.expression(Kind::Small, depth - 1);
        match self.below(if depth == 0 { 5 } else { 11 }) {
            0 | 1 => number(self.below(3) as i64, 1),
            2 | 3 => Expr::Builtin("uniform", vec![number(2 + self.below(2) as i64, 1)]),
            4 => Expr::Builtin("uniform", vec![Expr::Constant(0)]),
            5 if self.risks() => {
                let count = binary(inner(self), "/", number(1 + self.below(2) as i64, 1));
                Expr::Builtin("uniform", vec![count])
            }
            5 => Expr::Builtin("uniform", vec![binary(inner(self), "+", number(1, 1))]),
            6 => Expr::Builtin(self.pick(&["min", "max"]).unwrap(), vec![inner(self), inner(self)]),
            7 => {
                let whole = Expr::Builtin("floor", vec![self.expression(Kind::Ratio, depth - 1)]);
                binary(whole, "%", number(3, 1))
            }
            _ => {
                let sum = binary(inner(self), self.pick(&["+", "-", "*"]).unwrap(), inner(self));
                binary(sum, "%", number(3, 1))
            }
        }
    }

    fn ratio(&mut self, depth: usize) -> Expr {
        let inner = |this: &mut Self| this.expression(Kind::Ratio, depth - 1);
        match self.below(if depth == 0 { 3 } else { 10 }) {
            0 => number(self.below(7) as i64 - 3, 1 + self.below(3) as u64),
            // Sums and products of this one cross the sizes of a machine word.
            1 if self.one_in(4) => number((1 << self.pick(&[30, 31, 61, 62]).unwrap()) - 1, 1),
            1 | 2 => self.small(0),
            3 => Expr::Prefix("-", inner(self).into()),
            4 => Expr::Builtin("abs", vec![inner(self)]),
            5 => Expr::Builtin(self.pick(&["min", "max"]).unwrap(), vec![inner(self), inner(self)]),
            6 | 7 => {
                let (left, operator) = (inner(self), self.pick(&["/", "%"]).unwrap());
                let shift = if self.may_risk && self.one_in(2) { 0 } else { 1 };
                binary(left, operator, binary(self.small(depth - 1), "-", number(shift, 2)))
            }
            _ => binary(inner(self), self.pick(&["+", "-", "*"]).unwrap(), inner(self)),
        }
    }

    fn truth(&mut self, depth: usize) -> Expr {
        let Some(below) = depth.checked_sub(1) else {
            let literal = self.one_in(4).then(|| Expr::Literal(Value::Bool(self.one_in(2))));
            return literal.unwrap_or_else(|| self.flip(0));
        };
        let (kind, operators): (_, &[_]) = match self.below(9) {
            0 => return self.flip(below),
            1 => return Expr::Prefix("!", self.expression(Kind::Bool, below).into()),
            2 | 3 => (Kind::Bool, &["&&", "||"]),
            4 | 5 => (self.kind(), &["==", "=", "!="]),
            6 => (Kind::Ratio, &["<", "<=", ">", ">="]),
            _ => (Kind::Small, &["==", "!=", "<", "<=", ">", ">="]),
        };
        let left = self.variable(kind).filter(|_| self.one_in(2));
        let left = left.unwrap_or_else(|| self.expression(kind, below));
        binary(left, self.pick(operators).unwrap(), self.expression(kind, below))
    }

    pub fn flip(&mut self, depth: usize) -> Expr {
        Expr::Builtin("flip", vec![self.chance(depth)])
    }

    pub fn chance(&mut self, depth: usize) -> Expr {
        match self.below(16) {
            0 => number(self.below(2) as i64, 1),
            1 | 2 => Expr::Constant(1),
            3 if self.may_risk => binary(self.expression(Kind::Small, depth), "-", number(1, 2)),
            3..=5 => {
                let count = binary(self.expression(Kind::Small, depth), "%", number(3, 1));
                binary(count, "/", number(2 + self.below(2) as i64, 1))
            }
            _ => {
                let (numerator, denominator) = self.pick(&[(1, 2), (1, 3), (3, 4)]).unwrap();
                number(numerator, denominator)
            }
        }
    }
}
