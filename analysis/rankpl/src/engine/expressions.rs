//! Evaluates expressions that have exactly one outcome.

use smallvec::SmallVec;
use surmise_core::{Diagnostic, Place};

use super::fault::{boolean, natural};
use super::operators::Places;
use super::{Fault, Machine, Rank, Result};
use crate::builtin::Builtin;
use crate::code::{Expr, ExprKind, Operation, Slot};
use crate::codes;
use crate::hir::Operator;
use crate::value::Value;

pub type Values = SmallVec<[Value; 4]>;

impl Machine<'_> {
    #[inline]
    pub(super) fn value(&mut self, expression: &Expr, variables: &[Value]) -> Result<Value> {
        match at_hand(expression, variables) {
            Some(value) => Ok(value.clone()),
            None => self.compute(expression, variables),
        }
    }

    #[inline]
    pub(super) fn truth(&mut self, condition: &Expr, variables: &[Value]) -> Result<bool> {
        boolean(&self.value(condition, variables)?, condition.at)
    }

    pub(super) fn rank(&mut self, degree: &Expr, variables: &[Value]) -> Result<Rank> {
        natural(&self.value(degree, variables)?, degree.at, "a rank").map(Rank::from)
    }

    pub(super) fn values(&mut self, operands: &[Expr], variables: &[Value]) -> Result<Values> {
        let mut values = Values::new();
        for operand in operands {
            values.push(self.value(operand, variables)?);
        }
        Ok(values)
    }

    fn compute(&mut self, expression: &Expr, variables: &[Value]) -> Result<Value> {
        let at = expression.at;
        match &expression.kind {
            ExprKind::Binary(operator, operands) => {
                let [left, right] = &**operands;
                let places = [at, left.at, right.at];
                if let (Some(a), Some(b)) = (at_hand(left, variables), at_hand(right, variables)) {
                    return self.binary(*operator, a, b, places);
                }
                let (a, b) = (self.value(left, variables)?, self.value(right, variables)?);
                self.binary(*operator, &a, &b, places)
            }
            ExprKind::Logic(operands, operators) => {
                self.logic(operands, operators, variables).map(Value::Bool)
            }
            ExprKind::Conditional(parts) => {
                let side = if self.truth(&parts[0], variables)? { 1 } else { 2 };
                self.reach(parts[side].at);
                self.value(&parts[side], variables)
            }
            ExprKind::Apply(operation, operands) => self.apply(*operation, at, operands, variables),
            ExprKind::Chain(operands, operators) => self.chain(operands, operators, variables),
            ExprKind::Constant(value) => Ok(value.clone()),
            ExprKind::Held(slot) => Ok(variables[*slot].clone()),
            ExprKind::Variable(slot) | ExprKind::Rank(slot) => Err(self.unset(*slot, at)),
            ExprKind::Fault(error) => Err(Fault::Error(error.clone())),
            ExprKind::Choice(..) => unreachable!("a choice has several outcomes"),
        }
    }

    #[inline(never)]
    fn apply(
        &mut self,
        operation: Operation,
        at: Place,
        operands: &[Expr],
        variables: &[Value],
    ) -> Result<Value> {
        if let (Operation::Index, [whole, index]) = (operation, operands)
            && let Some(collection) = at_hand(whole, variables)
        {
            let position = self.value(index, variables)?;
            return self.element(collection, whole.at, &position, index.at);
        }
        if let (Operation::Builtin(Builtin::Size | Builtin::Len), [whole]) = (operation, operands)
            && let Some(size) = at_hand(whole, variables).and_then(Value::size)
        {
            return Ok(Value::Int(size as i32));
        }
        let mut values = self.values(operands, variables)?;
        self.operate(operation, at, operands, &mut values, variables)
    }

    #[inline(never)]
    fn chain(
        &mut self,
        operands: &[Expr],
        operators: &[(Operator, Place)],
        variables: &[Value],
    ) -> Result<Value> {
        self.spend(operands.len() / 8)?;
        let mut values = self.values(operands, variables)?;
        let mut right = values.pop().unwrap_or_default();
        for (index, left) in values.iter().enumerate().rev() {
            right =
                self.binary(operators[index].0, left, &right, link(operands, operators, index))?;
        }
        Ok(right)
    }

    /// Since it groups from the right, each operand either settles the rest or flips it.
    fn logic(
        &mut self,
        operands: &[Expr],
        operators: &[Operator],
        variables: &[Value],
    ) -> Result<bool> {
        let mut flipped = false;
        for (index, operand) in operands.iter().enumerate() {
            let truth = self.truth(operand, variables)?;
            match logic_step(operators.get(index), truth) {
                Logic::Settled => return Ok(truth ^ flipped),
                Logic::GoesOn { flips } => flipped ^= flips,
            }
        }
        Ok(flipped)
    }

    #[cold]
    pub(super) fn unset(&self, slot: Slot, at: Place) -> Fault {
        if let Some(error) = self.rank_errors.get(&at) {
            return Fault::Error(error.clone());
        }
        // Variables share slots, so only the place tells which one this is.
        let site = self.code.sites.iter().find(|site| site.at == at);
        let message = match site.filter(|_| self.function.slots[slot].is_some()) {
            Some(site) => format!("`{}` has no value here", site.subject),
            None => "this has lost its value in a `reset`".to_owned(),
        };
        Diagnostic::error(codes::UNDEFINED_VARIABLE, at, message).into()
    }
}

/// The value, if nothing needs computing.
#[inline]
fn at_hand<'v>(expression: &'v Expr, variables: &'v [Value]) -> Option<&'v Value> {
    match &expression.kind {
        ExprKind::Constant(value) => Some(value),
        ExprKind::Variable(slot) | ExprKind::Rank(slot) => {
            Some(&variables[*slot]).filter(|value| !value.is_none())
        }
        _ => None,
    }
}

/// The places of one operation in a chain, whose right operand is the rest of the chain.
pub fn link(operands: &[Expr], operators: &[(Operator, Place)], index: usize) -> Places {
    let rest = operators.get(index + 1).map_or(operands[index + 1].at, |&(_, at)| at);
    [operators[index].1, operands[index].at, rest]
}

pub enum Logic {
    Settled,
    GoesOn { flips: bool },
}

/// What an operand does to a chain, given the operator after it.
#[inline]
pub fn logic_step(operator: Option<&Operator>, truth: bool) -> Logic {
    match (operator, truth) {
        (None, _) | (Some(Operator::And), false) | (Some(Operator::Or), true) => Logic::Settled,
        (Some(operator), _) => Logic::GoesOn { flips: truth && *operator == Operator::Xor },
    }
}
