//! Goes through the instances of some variables that can matter. A *guard* is a part without
//! constants that must hold; it is tested as soon as its variables have values, and an equation or
//! a bound picks the values to try.

use std::ops::Range;
use std::rc::Rc;

use surmise_core::Stop;

use super::domain::Domain;
use super::{Grounder, Value};
use crate::formula::Formula;
use crate::front::names::VariableId;
use crate::front::operators::{Comparison, Connective, Operator};
use crate::front::term::{Term, TermKind};

/// A formula, and the truth value that it must have.
pub type Guard<'t> = (&'t Term, bool);

pub struct Search<'t> {
    /// Those that need none of the variables.
    outer: Vec<Guard<'t>>,
    levels: Vec<Level<'t>>,
    /// The least memory that the caller needs for an instance.
    bytes_each: usize,
    found: u64,
}

struct Level<'t> {
    variable: VariableId,
    domain: Rc<Domain>,
    guards: Vec<Guard<'t>>,
    /// The numbers of the values that are still to be tried.
    untried: Range<u64>,
}

impl<'t> Search<'t> {
    /// The instances that are left out would give one of the `needed` the other truth value.
    pub fn new(
        variables: &[VariableId],
        needed: impl IntoIterator<Item = Guard<'t>>,
        bytes_each: usize,
        grounder: &mut Grounder<'_>,
    ) -> Result<Self, Stop> {
        let mut guards = Vec::new();
        needed.into_iter().for_each(|it| gather(it, &mut guards));
        grounder.meter.spend(variables.len() * (1 + guards.len()))?;
        let mut waiting = Vec::new();
        for &variable in variables {
            let domain = grounder.domain(grounder.model.variables[variable])?;
            waiting.push(Level { variable, domain, guards: Vec::new(), untried: 0..0 });
        }
        let is_guarded = |it: &Level<'_>| {
            it.domain.len() == 0 || guards.iter().any(|guard| guard.0.has_variable(it.variable))
        };
        let (mut waiting, unguarded): (Vec<_>, Vec<_>) = waiting.into_iter().partition(is_guarded);
        let outer = take_ready(&mut guards, &waiting);
        let mut levels = Vec::new();
        while !waiting.is_empty() {
            grounder.meter.spend(waiting.len() * waiting.len() * guards.len())?;
            let best = (0..waiting.len()).min_by_key(|&it| cost(&waiting[it], &guards, &waiting));
            let level = waiting.remove(best.unwrap_or(0));
            levels.push(Level { guards: take_ready(&mut guards, &waiting), ..level });
        }
        levels.extend(unguarded);
        Ok(Self { outer, levels, bytes_each, found: 0 })
    }

    /// Gives the variables their next values, if there are any more.
    pub fn advance(&mut self, grounder: &mut Grounder<'_>) -> Result<bool, Stop> {
        grounder.meter.spend(1)?;
        let mut depth = self.levels.len();
        match self.found {
            0 if !grounder.passes(&self.outer)? => return Ok(false),
            0 if depth == 0 => {
                self.found = 1;
                return Ok(true);
            }
            0 => {
                self.levels[0].enter(grounder)?;
                depth = 1;
            }
            1 => grounder.meter.budget.reserve(self.least_bytes())?,
            _ => {}
        }
        while depth > 0 {
            grounder.meter.spend(1)?;
            let level = &mut self.levels[depth - 1];
            let Some(index) = level.untried.next() else {
                depth -= 1;
                continue;
            };
            grounder.values[level.variable] = level.domain.get(index);
            if grounder.passes(&level.guards)? {
                let Some(next) = self.levels.get_mut(depth) else {
                    self.found += 1;
                    return Ok(true);
                };
                next.enter(grounder)?;
                depth += 1;
            }
        }
        Ok(false)
    }

    /// For the instances that are sure to come with the first: `X \= Y` takes away one value at most.
    fn least_bytes(&self) -> usize {
        let sure = |level: &Level<'_>| {
            let is_mild = |&(guard, wanted): &Guard<'_>| match &guard.kind {
                TermKind::Compare(Comparison::Unequal, sides) if wanted => {
                    sides.iter().all(|it| it.parts().is_empty())
                }
                _ => false,
            };
            let count = level.domain.len().saturating_sub(level.guards.len() as u64);
            (count > 0 && level.guards.iter().all(is_mild)).then_some(count)
        };
        let count = self.levels.iter().rev().map_while(sure).fold(1, u64::saturating_mul);
        usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(self.bytes_each)
    }
}

impl Level<'_> {
    fn enter(&mut self, grounder: &mut Grounder<'_>) -> Result<(), Stop> {
        self.untried = 0..self.domain.len();
        for &guard in &self.guards {
            let Some((comparison, own, other)) = oriented(guard, self.variable) else { continue };
            let allowed = match (comparison, grounder.value(other)?) {
                (_, None) => 0..0,
                (Comparison::Equal, Some(target)) => {
                    match grounder.isolate(own, target, |it| it.has_variable(self.variable))? {
                        Some((part, _)) if !is_variable(part) => continue,
                        solved => (solved.and_then(|it| self.domain.index_of(it.1)))
                            .map_or(0..0, |index| index..index.saturating_add(1)),
                    }
                }
                (Comparison::Order(order), Some(Value::Int(bound))) if is_variable(own) => {
                    self.domain.those(order, bound)
                }
                _ => continue,
            };
            self.untried = self.untried.start.max(allowed.start)..self.untried.end.min(allowed.end);
        }
        Ok(())
    }
}

impl Grounder<'_> {
    fn passes(&mut self, guards: &[Guard<'_>]) -> Result<bool, Stop> {
        for &(guard, wanted) in guards {
            if (self.formula(guard)? == Formula::TRUE) != wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The guards that a formula needs for its truth value.
fn gather<'t>((formula, wanted): Guard<'t>, guards: &mut Vec<Guard<'t>>) {
    match (&formula.kind, wanted) {
        (TermKind::Not(operand, _), _) => gather((operand, !wanted), guards),
        (TermKind::Connect(Connective::And, parts), true)
        | (TermKind::Connect(Connective::Or, parts), false) => {
            parts.iter().for_each(|part| gather((part, wanted), guards));
        }
        (TermKind::Connect(Connective::Implies, parts), false) if parts.len() == 2 => {
            gather((&parts[0], true), guards);
            gather((&parts[1], false), guards);
        }
        _ if !formula.has_constant() => guards.push((formula, wanted)),
        _ => {}
    }
}

fn take_ready<'t>(guards: &mut Vec<Guard<'t>>, waiting: &[Level<'_>]) -> Vec<Guard<'t>> {
    guards
        .extract_if(.., |it| waiting.iter().all(|level| !it.0.has_variable(level.variable)))
        .collect()
}

/// A comparison that must hold, with the only side that has `variable` first.
fn oriented(guard: Guard<'_>, variable: VariableId) -> Option<(Comparison, &Term, &Term)> {
    let (TermKind::Compare(comparison, sides), true) = (&guard.0.kind, guard.1) else {
        return None;
    };
    let [left, right] = &**sides;
    match (*comparison, left.has_variable(variable), right.has_variable(variable)) {
        (comparison, true, false) => Some((comparison, left, right)),
        (Comparison::Equal, false, true) => Some((Comparison::Equal, right, left)),
        (Comparison::Order(it), false, true) => {
            Some((Comparison::Order(it.mirrored()), right, left))
        }
        _ => None,
    }
}

/// A guess at how many values a variable has to try if it comes next. Before that: whether it had
/// better wait, as `Y` in `Y = X * X`.
fn cost(level: &Level<'_>, guards: &[Guard<'_>], waiting: &[Level<'_>]) -> (bool, u64) {
    let (variable, mut size, mut should_wait) = (level.variable, level.domain.len(), false);
    for &guard in guards {
        let Some((comparison, own, other)) = oriented(guard, variable) else { continue };
        let mut others = waiting.iter().filter(|it| it.variable != variable);
        let is_ready = others.all(|it| !guard.0.has_variable(it.variable));
        match comparison {
            Comparison::Equal if is_ready && is_solvable(own) => return (false, size.min(1)),
            Comparison::Equal => should_wait |= is_solvable(own) && !is_solvable(other),
            Comparison::Order(_) if is_ready && is_variable(own) => size = size.isqrt(),
            _ => {}
        }
    }
    (should_wait && size > 1, size)
}

fn is_variable(term: &Term) -> bool {
    matches!(term.kind, TermKind::Variable(_))
}

/// Whether an equation with this side can be solved for any of its variables.
fn is_solvable(term: &Term) -> bool {
    let has_inverse = match &term.kind {
        TermKind::Arithmetic(operators, _) => {
            !operators.iter().any(|it| matches!(it, Operator::Quotient | Operator::Remainder))
        }
        kind => !matches!(kind, TermKind::Abs(_)),
    };
    let repeats = term.parts().iter().map(|it| it.free.len()).sum::<usize>() > term.free.len();
    term.free.is_empty() || has_inverse && !repeats && term.parts().iter().all(is_solvable)
}
