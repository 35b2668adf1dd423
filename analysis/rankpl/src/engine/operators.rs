//! Operators on values.

use std::fmt::Write;
use std::ops::Range;

use surmise_core::Place;

use super::fault::{boolean, integer, no_value, position, runtime_error, wrong_type};
use super::{Machine, Result};
use crate::code::{Expr, Operation};
use crate::hir::Operator;
use crate::value::{Kind, Value};

thread_local! {
    /// Programs that walk over strings make these all the time.
    static ASCII: [Value; 128] = std::array::from_fn(|code| Value::text(char::from(code as u8).to_string()));
}

/// Where an operation, its left operand and its right operand stand.
pub type Places = [Place; 3];

impl Machine<'_> {
    /// Not for the logical operators, which do not evaluate both sides.
    #[inline]
    pub(super) fn binary(
        &mut self,
        op: Operator,
        a: &Value,
        b: &Value,
        at: Places,
    ) -> Result<Value> {
        match (a, b) {
            (&Value::Int(a), &Value::Int(b)) => self.arithmetic(op, a, b, at[0]),
            _ => self.mixed(op, a, b, at),
        }
    }

    #[inline]
    pub(super) fn arithmetic(&mut self, op: Operator, a: i32, b: i32, at: Place) -> Result<Value> {
        use Operator::*;
        let result = match op {
            Divide | Remainder if b == 0 => {
                return Err(runtime_error(at, format!("division of {a} by zero")));
            }
            Add => a.overflowing_add(b),
            Subtract => a.overflowing_sub(b),
            Multiply => a.overflowing_mul(b),
            Divide => a.overflowing_div(b),
            Remainder => (a.wrapping_rem(b), false),
            Less => return Ok(Value::Bool(a < b)),
            LessEqual => return Ok(Value::Bool(a <= b)),
            Greater => return Ok(Value::Bool(a > b)),
            GreaterEqual => return Ok(Value::Bool(a >= b)),
            Equal => return Ok(Value::Bool(a == b)),
            NotEqual => return Ok(Value::Bool(a != b)),
            And | Or | Xor => unreachable!("logical operators compile to `Logic`"),
        };
        Ok(self.wrapped(result, at))
    }

    #[inline]
    pub(super) fn wrapped(&mut self, (number, overflowed): (i32, bool), at: Place) -> Value {
        if overflowed {
            self.note_overflow(at);
        }
        Value::Int(number)
    }

    #[cold]
    fn note_overflow(&mut self, at: Place) {
        self.findings.overflows.insert(at);
    }

    fn mixed(&mut self, op: Operator, a: &Value, b: &Value, at: Places) -> Result<Value> {
        let [_, left, right] = at;
        match (op, a, b) {
            (_, Value::None, _) => Err(no_value(left)),
            (_, _, Value::None) => Err(no_value(right)),
            (Operator::Equal | Operator::NotEqual, ..) => {
                self.budget.spend(a.weight().min(b.weight()) / 256)?;
                Ok(Value::Bool((a == b) == (op == Operator::Equal)))
            }
            (Operator::Add, Value::Text(_), _) | (Operator::Add, _, Value::Text(_)) => {
                let mut joined = String::new();
                self.print_into(&mut joined, a)?;
                self.print_into(&mut joined, b)?;
                Ok(Value::text(joined))
            }
            _ => {
                let wanted =
                    if op == Operator::Add { "an integer or a string" } else { "an integer" };
                let (at, found) = if matches!(a, Value::Int(_)) { (right, b) } else { (left, a) };
                Err(wrong_type(at, wanted, found))
            }
        }
    }

    pub(super) fn print_into(&self, text: &mut String, value: &Value) -> Result<()> {
        self.budget.reserve(value.printed_bytes().saturating_add(text.len()))?;
        match value {
            Value::Text(more) => text.push_str(more.as_str()),
            _ => write!(text, "{value}").expect("a string takes any text"),
        }
        Ok(())
    }

    /// An operation with one outcome, on the values of its operands.
    pub(super) fn operate(
        &mut self,
        operation: Operation,
        at: Place,
        operands: &[Expr],
        values: &mut [Value],
        variables: &[Value],
    ) -> Result<Value> {
        match operation {
            Operation::Builtin(builtin) => self.builtin(builtin, at, operands, values),
            Operation::Call(link) => self.call_plain(link, at, values, variables),
            Operation::Infer(link) => self.infer(link, at, values, variables),
            Operation::Not => Ok(Value::Bool(!boolean(&values[0], operands[0].at)?)),
            Operation::Negate => {
                Ok(self.wrapped(integer(&values[0], operands[0].at)?.overflowing_neg(), at))
            }
            Operation::Array => {
                self.spend(values.len() / 8)?;
                Ok(Value::array(values.iter_mut().map(std::mem::take).collect()))
            }
            Operation::Range | Operation::RangeChoice => {
                Ok(Value::array(self.range(at, operands, values)?.map(Value::Int).collect()))
            }
            Operation::Index | Operation::IndexIfDefined => {
                let mut value = std::mem::take(&mut values[0]);
                for (index, operand) in values.iter().zip(operands).skip(1) {
                    if value.is_none() && operation == Operation::IndexIfDefined {
                        break;
                    }
                    value = self.element(&value, operands[0].at, index, operand.at)?;
                }
                Ok(value)
            }
            Operation::Extent => Ok(Value::Int(extent(&values[0], operands[0].at)? as i32)),
        }
    }

    /// The integers between two ends, if there is room for them.
    pub(super) fn range(&self, at: Place, ends: &[Expr], values: &[Value]) -> Result<Range<i32>> {
        let (low, high) = (integer(&values[0], ends[0].at)?, integer(&values[1], ends[1].at)?);
        if high < low {
            return Err(runtime_error(
                at,
                format!("this range runs backwards, from {low} to {high}"),
            ));
        }
        self.budget.reserve(high.abs_diff(low) as usize * 2 * size_of::<Value>())?;
        Ok(low..high)
    }

    #[inline]
    pub(super) fn element(
        &self,
        whole: &Value,
        at: Place,
        index: &Value,
        index_at: Place,
    ) -> Result<Value> {
        let index = position(index, index_at, extent(whole, at)?)?;
        Ok(match whole {
            Value::Text(text) => {
                if text.characters() != text.as_str().len() {
                    self.budget.reserve(index)?;
                }
                match text.slice(index..index + 1) {
                    ascii if ascii.len() == 1 => {
                        ASCII.with(|all| all[usize::from(ascii.as_bytes()[0])].clone())
                    }
                    wide => Value::text(wide),
                }
            }
            Value::Collection(collection) => collection.items()[index].clone(),
            _ => Value::None,
        })
    }
}

#[inline]
fn extent(whole: &Value, at: Place) -> Result<usize> {
    match whole {
        Value::Text(text) => Ok(text.characters()),
        Value::Collection(all) if matches!(all.kind(), Kind::Array | Kind::List) => Ok(all.len()),
        other => Err(wrong_type(at, "an array, a list or a string", other)),
    }
}
