//! Expressions.

use std::mem::take;

use surmise_core::{NodeId, Stop};
use surmise_solve::{Scalar, Wide};

use super::{Branch, Compiler};
use crate::code::{self, CodeId, Mishap};
use crate::head::{Head, ShapeId};
use crate::program::*;

impl Compiler<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Result<CodeId, Stop> {
        self.budget.step()?;
        let at = expr.at;
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => {
                let head = self.literal(literal);
                self.codes.constant(head)
            }
            ExprKind::Variable(variable) => {
                self.note_read(*variable, at);
                self.read(*variable)
            }
            ExprKind::Error(message) => {
                let message = message.as_ref().map(|it| self.codes.name(it));
                self.codes.constant(Head::Error(message, at))
            }
            ExprKind::Build(shape, parts) => {
                let (parts, (shape, order)) = (self.exprs(parts)?, self.shape(shape, parts.len()));
                self.codes.node(
                    Head::Build(shape),
                    order.into_iter().map(|it| parts[it]).collect::<Vec<_>>(),
                )
            }
            ExprKind::Field(record, name) => {
                let head = Head::Field(self.codes.name(name));
                self.unary(head, record)?
            }
            ExprKind::Function(function) => {
                let id = self.function(None, function)?;
                self.codes.capturing(Head::Function(id), Vec::new(), self.survey.captures(id))
            }
            ExprKind::Call(callee, arguments) => self.call(callee, arguments)?,
            ExprKind::Not(operand) => self.unary(Head::Not, operand)?,
            ExprKind::Negate(operand) => {
                let operands = [self.codes.constant(Head::Int(0)), self.expr(operand)?];
                self.codes.node(Head::Arithmetic(Operator::Subtract, at), operands)
            }
            ExprKind::Uniform(count) => self.unary(Head::Uniform(at), count)?,
            ExprKind::Chain(first, steps) => self.chain(first, steps)?,
            ExprKind::If(branches, otherwise) => self.conditional(at, branches, otherwise)?,
            ExprKind::Case(subject, arms) => {
                let subject = self.expr(subject)?;
                let branches = arms.iter().map(|(it, result)| self.arm(at, it, result));
                let branches = branches.collect::<Result<_, _>>()?;
                self.join(branches, |this, results| {
                    let no_match = this.codes.constant(Mishap::NoCase.at(at));
                    this.case(
                        subject,
                        arms.iter().map(|(pattern, _)| pattern).zip(results),
                        no_match,
                    )
                })?
            }
            ExprKind::Dist(branches) => {
                self.choice(at, None, branches.iter().map(|(weight, result)| (weight.0, result)))?
            }
            ExprKind::Pdist(parameter, branches) => self.choice(
                at,
                Some(*parameter),
                branches.iter().map(|result| (Wide::ONE, result)),
            )?,
            ExprKind::Discount(factor, inner) => {
                self.discounts += 1;
                let (earlier, value) = (self.region.rewards.len(), self.expr(inner)?);
                self.discounts -= 1;
                let earned = self.region.rewards.split_off(earlier);
                if !earned.is_empty() {
                    let sum = self.codes.sum(earned);
                    self.region
                        .rewards
                        .push(self.codes.node(Head::Scale(factor.0.to_bits()), [sum]));
                }
                value
            }
            ExprKind::Block(items, result) => {
                let scopes = items
                    .iter()
                    .filter_map(|item| self.item(item).transpose())
                    .collect::<Result<_, _>>()?;
                let value = self.expr(result)?;
                self.close_scopes(scopes);
                value
            }
        })
    }

    pub(super) fn read(&mut self, variable: VariableId) -> CodeId {
        match self.survey.named(variable) {
            Some(function) => self.codes.capturing(
                Head::Function(function),
                Vec::new(),
                self.survey.captures(function),
            ),
            None => self.codes.variable(variable.0),
        }
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Head {
        match literal {
            Literal::Bool(truth) => Head::Bool(*truth),
            Literal::Int(number) => Head::Int(*number),
            Literal::Symbol(name) => Head::Symbol(self.codes.name(name)),
        }
    }

    /// Also gives the order in which the parts are kept, compared and matched.
    pub(super) fn shape(&mut self, shape: &Shape, parts: usize) -> (ShapeId, Vec<usize>) {
        let mut order: Vec<_> = (0..parts).collect();
        let shape = match shape {
            Shape::Tuple => code::Shape::Tuple,
            Shape::Constructor(constructor) => code::Shape::Constructor(*constructor),
            Shape::Record(names) => {
                order.sort_by_key(|&index| &names[index]);
                code::Shape::Record(
                    order.iter().map(|&index| self.codes.name(&names[index])).collect(),
                )
            }
        };
        (self.codes.shapes.insert_full(shape).0 as ShapeId, order)
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Result<Vec<CodeId>, Stop> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn unary(&mut self, head: Head, operand: &Expr) -> Result<CodeId, Stop> {
        let operand = self.expr(operand)?;
        Ok(self.codes.node(head, [operand]))
    }

    fn branch_of(&mut self, form: NodeId, result: &Expr) -> Result<Branch, Stop> {
        self.arm(form, &Pattern::Any, result)
    }

    fn arm(&mut self, form: NodeId, pattern: &Pattern, result: &Expr) -> Result<Branch, Stop> {
        let branch = self.branch(|this| {
            this.note_pattern(pattern);
            this.expr(result)
        })?;
        Ok(self.note_branch(branch, form, result.at))
    }

    fn choice<'e>(
        &mut self,
        at: NodeId,
        parameter: Option<VariableId>,
        branches: impl Iterator<Item = (Wide, &'e Expr)> + Clone,
    ) -> Result<CodeId, Stop> {
        let results = branches.clone().map(|(_, result)| self.branch_of(at, result));
        let results = results.collect::<Result<_, _>>()?;
        self.join(results, |this, results| {
            let weighted = branches.map(|(weight, _)| weight).zip(results);
            Ok(this.codes.choice(at, parameter, weighted.filter(|it| !it.0.is_zero()).collect()))
        })
    }

    fn call(&mut self, callee: &Expr, arguments: &[Expr]) -> Result<CodeId, Stop> {
        let (call, earns) = match self.survey.callee(callee) {
            Some(function) => {
                let (arguments, captured) =
                    (self.exprs(arguments)?, self.survey.captures(function));
                (
                    self.codes.capturing(Head::Call(function), arguments, captured),
                    self.survey.earns(function),
                )
            }
            None => {
                let (operands, paired) = (
                    [vec![self.expr(callee)?], self.exprs(arguments)?].concat(),
                    self.survey.values_earn,
                );
                (self.codes.node(Head::Apply { paired }, operands), paired)
            }
        };
        if !earns {
            return Ok(call);
        }
        let pair = self.name(call, false);
        self.region.rewards.push(self.codes.part(1, pair));
        Ok(self.codes.part(0, pair))
    }

    fn chain(&mut self, first: &Expr, steps: &[Step]) -> Result<CodeId, Stop> {
        let mut left = self.expr(first)?;
        for (index, Step { at, operator, operand }) in steps.iter().enumerate() {
            if index > 0 {
                // Named, each link of a long chain can be a variable of the network.
                let link = self.name(left, true);
                left = self.codes.variable(link);
            }
            left = match operator {
                Operator::And | Operator::Or => {
                    let decisive = Head::Bool(*operator == Operator::Or);
                    let settled = self.branch(|this| Ok(this.codes.constant(decisive)))?;
                    let settled = self.note_branch(settled, *at, *at);
                    let open = self.branch_of(*at, operand)?;
                    self.either(left, decisive, settled, open)?
                }
                Operator::Equal | Operator::NotEqual => {
                    let right = self.expr(operand)?;
                    let equal = self.codes.node(Head::Equal(*at), [left, right]);
                    if *operator == Operator::Equal {
                        equal
                    } else {
                        self.codes.node(Head::Not, [equal])
                    }
                }
                _ => {
                    let right = self.expr(operand)?;
                    self.codes.node(Head::Arithmetic(*operator, *at), [left, right])
                }
            };
        }
        Ok(left)
    }

    fn either(
        &mut self,
        condition: CodeId,
        value: Head,
        if_so: Branch,
        otherwise: Branch,
    ) -> Result<CodeId, Stop> {
        self.join(vec![if_so, otherwise], |this, sides| {
            Ok(this.codes.switch(condition, vec![(value, sides[0])], sides[1]))
        })
    }

    /// Each later condition lies in the `else` of the one before.
    fn conditional(
        &mut self,
        form: NodeId,
        branches: &[(Expr, Expr)],
        otherwise: &Expr,
    ) -> Result<CodeId, Stop> {
        let mut open = Vec::new();
        for (condition, result) in branches {
            let (test, result) = (self.expr(condition)?, self.branch_of(form, result)?);
            open.push((take(&mut self.region), test, result, condition.at));
        }
        let (mut value, mut next) = (self.expr(otherwise)?, otherwise.at);
        for (outer, condition, result, at) in open.into_iter().rev() {
            let otherwise = Branch { region: std::mem::replace(&mut self.region, outer), value };
            let otherwise = self.note_branch(otherwise, form, std::mem::replace(&mut next, at));
            value = self.either(condition, Head::TRUE, result, otherwise)?;
        }
        Ok(value)
    }
}
