//! Stores values in the variables of one alternative.

use std::mem::take;

use surmise_core::Place;

use super::builtins::unshared;
use super::expressions::Values;
use super::fault::{integer, position, runtime_error, wrong_type};
use super::{Machine, Result};
use crate::code::{Expr, ExprKind, Target};
use crate::value::{Kind, Value};

impl Machine<'_> {
    #[inline]
    pub(super) fn assign(
        &mut self,
        target: &Target,
        value: Value,
        source: Place,
        variables: &mut [Value],
    ) -> Result<()> {
        match target {
            Target::Variable { slot, indices, .. } if indices.is_empty() => {
                variables[*slot] = value;
                Ok(())
            }
            Target::Variable { .. } => self.change_element(target, variables, |_, _| Ok(value)),
            Target::Parts(at, parts) => self.take_apart(*at, parts, &value, source, variables),
        }
    }

    fn take_apart(
        &mut self,
        at: Place,
        parts: &[Target],
        value: &Value,
        source: Place,
        variables: &mut [Value],
    ) -> Result<()> {
        let items = match value {
            Value::Collection(array) if array.kind() == Kind::Array => array.items(),
            other => return Err(wrong_type(source, "an array", other)),
        };
        if items.len() != parts.len() {
            let (wanted, found) = (parts.len(), value.quoted());
            return Err(runtime_error(
                at,
                format!("this takes an array of {wanted}, but gets {found}"),
            ));
        }
        let mut pairs = parts.iter().zip(items);
        pairs.try_for_each(|(part, item)| self.assign(part, item.clone(), source, variables))
    }

    #[inline]
    pub(super) fn increment(
        &mut self,
        target: &Target,
        by: i32,
        variables: &mut [Value],
    ) -> Result<()> {
        let (Target::Variable { at, .. } | Target::Parts(at, _)) = *target;
        if let Target::Variable { slot, indices, .. } = target
            && indices.is_empty()
            && let Value::Int(number) = &mut variables[*slot]
            && let Some(sum) = number.checked_add(by)
        {
            *number = sum;
            return Ok(());
        }
        self.change_element(target, variables, |machine, old| {
            Ok(machine.wrapped(integer(old, at)?.overflowing_add(by), at))
        })
    }

    /// Hands the built-in the variable's own collection, so that it need not copy it.
    pub(super) fn update(
        &mut self,
        target: &Target,
        call: &Expr,
        variables: &mut [Value],
    ) -> Result<()> {
        let value = match &call.kind {
            ExprKind::Apply(operation, operands) => {
                let mut values = self.values(operands, variables)?;
                if let ExprKind::Variable(slot) = operands[0].kind {
                    variables[slot] = Value::None;
                }
                self.operate(*operation, call.at, operands, &mut values, variables)?
            }
            _ => self.value(call, variables)?,
        };
        self.assign(target, value, call.at, variables)
    }

    /// Changes a variable that has a value, or an element of it.
    fn change_element(
        &mut self,
        target: &Target,
        variables: &mut [Value],
        change: impl FnOnce(&mut Self, &Value) -> Result<Value>,
    ) -> Result<()> {
        let (at, slot, indices) = match target {
            Target::Variable { at, slot, indices } => (*at, *slot, indices),
            Target::Parts(at, _) => {
                return Err(runtime_error(*at, "only one variable can be stepped"));
            }
        };
        if variables[slot].is_none() {
            return Err(self.unset(slot, at));
        }
        // The arrays on the way in are taken out of each other, and put back on the way out.
        let positions: Values = self.values(indices, variables)?;
        let mut path = smallvec::SmallVec::<[_; 2]>::new();
        let mut value = take(&mut variables[slot]);
        for (index, written) in positions.iter().zip(indices) {
            let mut array = match value {
                Value::Collection(array) if array.kind() == Kind::Array => array,
                other => return Err(wrong_type(at, "an array", &other)),
            };
            let index = position(index, written.at, array.len())?;
            value = unshared(&mut array, self.budget)?.update(index, take);
            path.push((array, index));
        }
        value = change(self, &value)?;
        for (mut array, index) in path.into_iter().rev() {
            unshared(&mut array, self.budget)?.update(index, |place| *place = value);
            value = Value::Collection(array);
        }
        variables[slot] = value;
        Ok(())
    }
}
