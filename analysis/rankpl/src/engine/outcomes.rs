//! Evaluates expressions that may have several outcomes, or none, for one alternative.

use surmise_core::Place;

use super::expressions::{Logic, Values, link, logic_step};
use super::fault::{boolean, natural};
use super::ranking::{Ranked, Way, least, merge};
use super::{COMPLETE, Machine, Rank, Result, Trail};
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

    pub fn only(item: T, trail: Trail) -> Self {
        Self { all: vec![Ranked { item, rank: 0, trail }], horizon: COMPLETE }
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
    /// The outcomes, for a way that has used up its rank of the window. They include that way.
    pub(super) fn add_outcomes(
        &mut self,
        into: &mut Outcomes,
        expression: &Expr,
        way: Way,
        scope: Scope<'_>,
    ) -> Result<()> {
        let more = self.on_top_of(way.rank, scope, |m, scope| m.outcomes(expression, scope))?;
        self.add_all(into, more, way, scope.window);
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

    /// Adds an outcome that comes after the trail `before`.
    fn add<T>(&mut self, into: &mut Outcomes<T>, before: Trail, outcome: Ranked<T>, window: Rank) {
        if self.admits(outcome.rank, window, &mut into.horizon) {
            into.all.push(Ranked { trail: self.pass.trace.both(before, outcome.trail), ..outcome });
        }
    }

    fn add_all(&mut self, into: &mut Outcomes, more: Outcomes, way: Way, window: Rank) {
        into.miss(&more, way.rank);
        for next in more.all {
            self.add(into, way.trail, Ranked { rank: way.rank + next.rank, ..next }, window);
        }
    }

    /// The outcome of plain code, with what that comes across as its trail.
    fn single<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> Result<T>) -> Result<Outcomes<T>> {
        self.trail = Trail::default();
        Ok(Outcomes::only(evaluate(self)?, self.trail))
    }

    fn outcomes(&mut self, expression: &Expr, scope: Scope<'_>) -> Result<Outcomes> {
        self.spend(1)?;
        let at = expression.at;
        let mut outcomes = match &expression.kind {
            _ if expression.single => self.single(|m| m.value(expression, scope.variables))?,
            ExprKind::Choice(options, degrees) => self.choices(at, options, degrees, scope)?,
            ExprKind::Conditional(parts) => self.conditionals(parts, scope)?,
            ExprKind::Logic(operands, operators) => self.truths(operands, operators, scope)?,
            ExprKind::Chain(operands, operators) => self.chains(operands, operators, scope)?,
            ExprKind::Binary(op, operands) => self.chains(&operands[..], &[(*op, at)], scope)?,
            ExprKind::Apply(operation, operands) => {
                self.applications(*operation, at, operands, scope)?
            }
            _ => unreachable!("an expression without operands has one outcome"),
        };
        merge(&mut outcomes.all, &mut self.pass.trace);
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
        self.add_outcomes(&mut outcomes, part, Way::at(rank), scope)?;
        whole.miss(&outcomes, 0);
        Ok(outcomes.all)
    }

    fn choices(
        &mut self,
        at: Place,
        options: &[Expr],
        degrees: &[Expr],
        scope: Scope<'_>,
    ) -> Result<Outcomes> {
        // The way to the next option, and the sum of the degrees on it.
        let (mut outcomes, mut way, mut cost) = (Outcomes::none(), Way::at(0), 0);
        for (index, option) in options.iter().enumerate() {
            self.reach(option.at);
            let mut more = self.on_top_of(way.rank, scope, |m, scope| m.outcomes(option, scope))?;
            self.note_choice(at, option.at, cost, &mut more.all);
            self.add_all(&mut outcomes, more, way, scope.window);
            let Some(degree) = degrees.get(index) else { break };
            let (mut next, mut best_degree) = (Way::at(COMPLETE), 0);
            for drawn in self.part(&mut outcomes, degree, way.rank, scope)? {
                let added = Rank::from(natural(&drawn.item, degree.at, "a rank")?);
                let rank = drawn.rank + added;
                if rank < next.rank {
                    best_degree = added;
                }
                next = self.pass.trace.either(next, Way { rank, ..drawn.way() });
            }
            if !self.admits(next.rank, scope.window, &mut outcomes.horizon) {
                break;
            }
            way = Way { trail: self.pass.trace.both(way.trail, next.trail), ..next };
            cost += best_degree;
        }
        Ok(outcomes)
    }

    fn conditionals(&mut self, parts: &[Expr; 3], scope: Scope<'_>) -> Result<Outcomes> {
        let mut outcomes = Outcomes::none();
        for test in self.part(&mut outcomes, &parts[0], 0, scope)? {
            let side = if boolean(&test.item, parts[0].at)? { 1 } else { 2 };
            self.reach(parts[side].at);
            self.add_outcomes(&mut outcomes, &parts[side], test.way(), scope)?;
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
        let mut open = Outcomes::only(false, Trail::default());
        for (index, operand) in operands.iter().enumerate() {
            let Some(floor) = least(&open.all) else { break };
            let mut further = Outcomes::none();
            for drawn in self.part(&mut outcomes, operand, floor, scope)? {
                let truth = boolean(&drawn.item, operand.at)?;
                for way in &open.all {
                    let next = Way { rank: way.rank + drawn.rank - floor, ..drawn.way() };
                    match logic_step(operators.get(index), truth) {
                        Logic::Settled => {
                            let settled = next.to(Value::Bool(truth ^ way.item));
                            self.add(&mut outcomes, way.trail, settled, scope.window);
                        }
                        Logic::GoesOn { flips } => {
                            let next = next.to(way.item ^ flips);
                            self.add(&mut further, way.trail, next, scope.window);
                        }
                    }
                }
            }
            outcomes.miss(&further, 0);
            merge(&mut further.all, &mut self.pass.trace);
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
                    let trail = self.pass.trace.both(left.trail, right.trail);
                    outcomes.all.push(Ranked { item, rank, trail });
                }
            }
            merge(&mut outcomes.all, &mut self.pass.trace);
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
        for combination in self.combinations(&mut outcomes, operands, scope)? {
            self.spend(1)?;
            let (way, mut values) = (combination.way(), combination.item);
            let more = self.on_top_of(way.rank, scope, |m, scope| match operation {
                Operation::Call(link) => {
                    let mut results = m.call(link, at, &values, scope)?;
                    m.note_call(link, at, &values, &mut results.all);
                    Ok(results)
                }
                Operation::RangeChoice => {
                    let each = m.range(at, operands, &values)?;
                    let mut all: List = each.map(|n| Way::at(0).to(Value::Int(n))).collect();
                    m.note_choice(at, at, 0, &mut all);
                    Ok(Outcomes { all, horizon: COMPLETE })
                }
                _ => m.single(|m| m.operate(operation, at, operands, &mut values, scope.variables)),
            })?;
            self.add_all(&mut outcomes, more, way, scope.window);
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
            return Ok(self.single(|m| m.values(operands, scope.variables))?.all);
        }
        let Some((lists, floor)) = self.operand_lists(whole, operands, scope)? else {
            return Ok(Vec::new());
        };
        let mut ways = vec![Way::at(floor).to(Values::new())];
        for list in &lists {
            for index in 0..ways.len() {
                for other in &list[1..] {
                    let rank = ways[index].rank + other.rank;
                    if !self.admits(rank, scope.window, &mut whole.horizon) {
                        break;
                    }
                    self.spend(1 + ways[index].item.len() / 8)?;
                    let item = ways[index].item.iter().chain([&other.item]).cloned().collect();
                    let trail = self.pass.trace.both(ways[index].trail, other.trail);
                    ways.push(Ranked { item, rank, trail });
                }
                ways[index].trail = self.pass.trace.both(ways[index].trail, list[0].trail);
                ways[index].item.push(list[0].item.clone());
            }
        }
        Ok(ways)
    }
}
