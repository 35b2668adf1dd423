//! Undoes the operators around the one unknown of an equation, so that no value need be tried.

use surmise_core::Stop;

use super::{Grounder, Value};
use crate::front::operators::Operator;
use crate::front::term::{Term, TermKind};

impl Grounder<'_> {
    /// The smallest part of `term` that it can find, with the value that the part has just when
    /// `term` has `target`. Gives nothing if it never has.
    pub(super) fn isolate<'t>(
        &mut self,
        mut term: &'t Term,
        mut target: Value,
        is_unknown: impl Fn(&Term) -> bool,
    ) -> Result<Option<(&'t Term, Value)>, Stop> {
        loop {
            let parts = term.parts();
            self.meter.spend(parts.len())?;
            let mut unknown = (0..parts.len()).filter(|&it| is_unknown(&parts[it]));
            let (Some(index), None) = (unknown.next(), unknown.next()) else { break };
            let undone = match (&term.kind, target) {
                (TermKind::Negative(_), Value::Int(it)) => it.checked_neg().map(Value::Int).into(),
                (TermKind::Arithmetic(operators, _), Value::Int(total)) => {
                    self.undo(operators, parts, index, total)?
                }
                (TermKind::Negative(_) | TermKind::Arithmetic(..), _) => Undone::Never,
                (TermKind::Object(symbol, _), _) => {
                    self.take_apart(*symbol, parts, index, target)?
                }
                _ => Undone::Stuck,
            };
            match undone {
                Undone::To(value) => (term, target) = (&parts[index], value),
                Undone::Never => return Ok(None),
                Undone::Stuck => break,
            }
        }
        Ok(Some((term, target)))
    }

    fn undo(
        &mut self,
        operators: &[Operator],
        operands: &[Term],
        index: usize,
        mut total: i64,
    ) -> Result<Undone, Stop> {
        for (&operator, operand) in operators.iter().zip(operands).skip(index + 1).rev() {
            let Some(known) = self.integer(operand)? else { return Ok(Undone::Never) };
            match left_operand(operator, known, total) {
                Undone::To(Value::Int(left)) => total = left,
                other => return Ok(other),
            }
        }
        let before = self.total(&operators[..index], &operands[..index])?;
        Ok(match (operators[index], before) {
            (_, None) => Undone::Never,
            (Operator::Subtract, Some(before)) => before.checked_sub(total).map(Value::Int).into(),
            (operator, Some(before)) => left_operand(operator, before, total),
        })
    }

    fn take_apart(
        &mut self,
        symbol: usize,
        arguments: &[Term],
        index: usize,
        target: Value,
    ) -> Result<Undone, Stop> {
        let Some((_, values)) = self.compound(target).filter(|it| it.0 == symbol).cloned() else {
            return Ok(Undone::Never);
        };
        for (other, (argument, &value)) in arguments.iter().zip(&values).enumerate() {
            if other != index && self.value(argument)? != Some(value) {
                return Ok(Undone::Never);
            }
        }
        Ok(Undone::To(values[index]))
    }
}

enum Undone {
    To(Value),
    Never,
    /// It may have many solutions.
    Stuck,
}

impl From<Option<Value>> for Undone {
    fn from(value: Option<Value>) -> Self {
        value.map_or(Self::Never, Self::To)
    }
}

/// Solves `x operator right = total`.
fn left_operand(operator: Operator, right: i64, total: i64) -> Undone {
    let left = match operator {
        Operator::Add => total.checked_sub(right),
        Operator::Subtract => total.checked_add(right),
        Operator::Multiply if right != 0 => {
            total.checked_div(right).filter(|it| it * right == total)
        }
        _ => return Undone::Stuck,
    };
    left.map(Value::Int).into()
}
