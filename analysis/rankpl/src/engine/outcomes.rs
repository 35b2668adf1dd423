//! Evaluates expressions that may have several outcomes, or none, for one alternative.

use surmise_core::Place;

use super::expressions::{Logic, Values, link, logic_step};
use super::fault::{boolean, natural};
use super::ranking::{Ranked, least, merge};
use super::{COMPLETE, Machine, Rank, Result};
use crate::code::{Expr, ExprKind, Operation};
use crate::hir::Operator;
use crate::value::Value;

/// The values of an expression with the ranks that they add. They are not normalised.
#[derive(Debug, Clone)]
pub struct Outcomes<T = Value> {
    pub all: Vec<Ranked<T>>,
    /// No outcome below this rank is missing.
    pub horizon: Rank,
}

impl<T> Outcomes<T> {
    pub fn none() -> Self {
        Self { all: Vec::new(), horizon: COMPLETE }
    }

    pub fn only(item: T) -> Self {
        Self { all: vec![Ranked { item, rank: 0 }], horizon: COMPLETE }
    }

    /// Notes what `other` misses, when it comes on top of `rank`.
    fn miss<U>(&mut self, other: &Outcomes<U>, rank: Rank) {
        self.horizon = self.horizon.min(other.horizon.saturating_add(rank));
    }
}

type List = Vec<Ranked<Value>>;

/// What an expression is evaluated in.
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub variables: &'s [Value],
    pub window: Rank,
}

impl Machine<'_> {
    /// The outcomes, for an alternative that has used up `rank` of the window. They include `rank`.
    pub(super) fn add_outcomes(
        &mut self,
        into: &mut Outcomes,
        expression: &Expr,
        rank: Rank,
        scope: Scope<'_>,
    ) -> Result<()> {
        let more = self.on_top_of(rank, scope, |m, scope| m.outcomes(expression, scope))?;
        self.add_all(into, more, rank, scope.window);
        Ok(())
    }

    fn on_top_of<T>(
        &mut self,
        rank: Rank,
        scope: Scope<'_>,
        evaluate: impl FnOnce(&mut Self, Scope<'_>) -> Result<T>,
    ) -> Result<T> {
        self.base += rank;
        let result = evaluate(self, Scope { window: scope.window.saturating_sub(rank), ..scope });
        self.base -= rank;
        result
    }

    fn add<T>(&mut self, into: &mut Outcomes<T>, item: T, rank: Rank, window: Rank) {
        if self.admits(rank, window, &mut into.horizon) {
            into.all.push(Ranked { item, rank });
        }
    }

    fn add_all(&mut self, into: &mut Outcomes, more: Outcomes, rank: Rank, window: Rank) {
        into.miss(&more, rank);
        more.all.into_iter().for_each(|next| self.add(into, next.item, rank + next.rank, window));
    }

    fn outcomes(&mut self, expression: &Expr, scope: Scope<'_>) -> Result<Outcomes> {
        self.spend(1)?;
        let at = expression.at;
        let mut outcomes = match &expression.kind {
            _ if expression.single => Outcomes::only(self.value(expression, scope.variables)?),
            ExprKind::Choice(options, degrees) => self.choices(options, degrees, scope)?,
            ExprKind::Conditional(parts) => self.conditionals(parts, scope)?,
            ExprKind::Logic(operands, operators) => self.truths(operands, operators, scope)?,
            ExprKind::Chain(operands, operators) => self.chains(operands, operators, scope)?,
            ExprKind::Binary(op, operands) => self.chains(&operands[..], &[(*op, at)], scope)?,
            ExprKind::Apply(operation, operands) => {
                self.applications(*operation, at, operands, scope)?
            }
            _ => unreachable!("an expression without operands has one outcome"),
        };
        merge(&mut outcomes.all);
        Ok(outcomes)
    }

    /// The outcomes on top of `rank`. What they miss is missing from `whole` too.
    fn part<T>(
        &mut self,
        whole: &mut Outcomes<T>,
        part: &Expr,
        rank: Rank,
        scope: Scope<'_>,
    ) -> Result<List> {
        let mut outcomes = Outcomes::none();
        self.add_outcomes(&mut outcomes, part, rank, scope)?;
        whole.miss(&outcomes, 0);
        Ok(outcomes.all)
    }

    fn choices(
        &mut self,
        options: &[Expr],
        degrees: &[Expr],
        scope: Scope<'_>,
    ) -> Result<Outcomes> {
        let (mut outcomes, mut rank) = (Outcomes::none(), 0);
        for (index, option) in options.iter().enumerate() {
            self.add_outcomes(&mut outcomes, option, rank, scope)?;
            let Some(degree) = degrees.get(index) else { break };
            let mut next = COMPLETE;
            for drawn in self.part(&mut outcomes, degree, rank, scope)? {
                next =
                    next.min(drawn.rank + Rank::from(natural(&drawn.item, degree.at, "a rank")?));
            }
            if !self.admits(next, scope.window, &mut outcomes.horizon) {
                break;
            }
            rank = next;
        }
        Ok(outcomes)
    }

    fn conditionals(&mut self, parts: &[Expr; 3], scope: Scope<'_>) -> Result<Outcomes> {
        let mut outcomes = Outcomes::none();
        for test in self.part(&mut outcomes, &parts[0], 0, scope)? {
            let side = if boolean(&test.item, parts[0].at)? { 1 } else { 2 };
            self.add_outcomes(&mut outcomes, &parts[side], test.rank, scope)?;
        }
        Ok(outcomes)
    }

    fn truths(
        &mut self,
        operands: &[Expr],
        operators: &[Operator],
        scope: Scope<'_>,
    ) -> Result<Outcomes> {
        let mut outcomes = Outcomes::none();
        // The ways to get to the next operand, by whether they flip its result.
        let mut open = Outcomes::only(false);
        for (index, operand) in operands.iter().enumerate() {
            let Some(floor) = least(&open.all) else { break };
            let mut further = Outcomes::none();
            for drawn in self.part(&mut outcomes, operand, floor, scope)? {
                let truth = boolean(&drawn.item, operand.at)?;
                for way in &open.all {
                    let rank = way.rank + drawn.rank - floor;
                    match logic_step(operators.get(index), truth) {
                        Logic::Settled => {
                            self.add(
                                &mut outcomes,
                                Value::Bool(truth ^ way.item),
                                rank,
                                scope.window,
                            );
                        }
                        Logic::GoesOn { flips } => {
                            self.add(&mut further, way.item ^ flips, rank, scope.window);
                        }
                    }
                }
            }
            outcomes.miss(&further, 0);
            merge(&mut further.all);
            open = further;
        }
        Ok(outcomes)
    }

    /// The outcomes of each operand above its own least rank, and the sum of those least ranks.
    /// `None` if an operand has no outcome, so that the later ones are not evaluated.
    fn operand_lists(
        &mut self,
        whole: &mut Outcomes,
        operands: &[Expr],
        scope: Scope<'_>,
    ) -> Result<Option<(Vec<List>, Rank)>> {
        let (mut lists, mut floor) = (Vec::with_capacity(operands.len()), 0);
        for operand in operands {
            let mut list = self.part(whole, operand, floor, scope)?;
            let Some(least) = least(&list) else { return Ok(None) };
            list.iter_mut().for_each(|outcome| outcome.rank -= least);
            list.sort_by_key(|outcome| outcome.rank);
            lists.push(list);
            floor = least;
        }
        Ok(Some((lists, floor)))
    }

    /// Folds from the right and merges as it goes, so that a sum of n coins costs n², not 2ⁿ.
    fn chains(
        &mut self,
        operands: &[Expr],
        operators: &[(Operator, Place)],
        scope: Scope<'_>,
    ) -> Result<Outcomes> {
        let mut outcomes = Outcomes::none();
        let Some((mut lists, floor)) = self.operand_lists(&mut outcomes, operands, scope)? else {
            return Ok(outcomes);
        };
        outcomes.all = lists.pop().unwrap_or_default();
        outcomes.all.iter_mut().for_each(|last| last.rank += floor);
        for (index, list) in lists.iter().enumerate().rev() {
            let (operator, places) = (operators[index].0, link(operands, operators, index));
            for right in std::mem::take(&mut outcomes.all) {
                for left in list {
                    self.spend(1)?;
                    let rank = left.rank + right.rank;
                    if !self.admits(rank, scope.window, &mut outcomes.horizon) {
                        break;
                    }
                    let item = self.binary(operator, &left.item, &right.item, places)?;
                    outcomes.all.push(Ranked { item, rank });
                }
            }
            merge(&mut outcomes.all);
        }
        Ok(outcomes)
    }

    fn applications(
        &mut self,
        operation: Operation,
        at: Place,
        operands: &[Expr],
        scope: Scope<'_>,
    ) -> Result<Outcomes> {
        let mut outcomes = Outcomes::none();
        for Ranked { item: mut values, rank } in
            self.combinations(&mut outcomes, operands, scope)?
        {
            self.spend(1)?;
            let more = self.on_top_of(rank, scope, |m, scope| match operation {
                Operation::Call(link) => m.call(link, at, &values, scope),
                Operation::RangeChoice => {
                    let each = m.range(at, operands, &values)?;
                    let all = each.map(|n| Ranked { item: Value::Int(n), rank: 0 }).collect();
                    Ok(Outcomes { all, horizon: COMPLETE })
                }
                _ => m
                    .operate(operation, at, operands, &mut values, scope.variables)
                    .map(Outcomes::only),
            })?;
            self.add_all(&mut outcomes, more, rank, scope.window);
        }
        Ok(outcomes)
    }

    /// Each way to pick one outcome of every operand.
    fn combinations(
        &mut self,
        whole: &mut Outcomes,
        operands: &[Expr],
        scope: Scope<'_>,
    ) -> Result<Vec<Ranked<Values>>> {
        if operands.iter().all(|operand| operand.single) {
            return Ok(vec![Ranked { item: self.values(operands, scope.variables)?, rank: 0 }]);
        }
        let Some((lists, floor)) = self.operand_lists(whole, operands, scope)? else {
            return Ok(Vec::new());
        };
        let mut ways = vec![Ranked { item: Values::new(), rank: floor }];
        for list in &lists {
            for index in 0..ways.len() {
                for other in &list[1..] {
                    let rank = ways[index].rank + other.rank;
                    if !self.admits(rank, scope.window, &mut whole.horizon) {
                        break;
                    }
                    self.spend(1 + ways[index].item.len() / 8)?;
                    let item = ways[index].item.iter().chain([&other.item]).cloned().collect();
                    ways.push(Ranked { item, rank });
                }
                ways[index].item.push(list[0].item.clone());
            }
        }
        Ok(ways)
    }
}
