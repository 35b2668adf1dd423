//! Comparisons. One stands for the disjunction of the assignments that make it true.
//!
//! Those are not listed. A term has *cases*, one formula for each value, made from the cases of its
//! parts. So a sum of many constants costs what its partial sums cost.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use surmise_core::Stop;

use super::{Grounder, Value};
use crate::formula::{Atom, ConstantId, Formula};
use crate::front::operators::{Comparison, Order};
use crate::front::term::{Term, TermKind};

/// Each value that a term can have, and when it has it.
pub(super) type Cases = Vec<(Value, Formula)>;

/// The values of constants that come more than once, which must agree.
type Fixed = [Atom];

const BYTES_PER_CASE: usize = 64;

fn truth(holds: bool) -> Formula {
    if holds { Formula::TRUE } else { Formula::FALSE }
}

impl Grounder<'_> {
    pub(super) fn compare(&mut self, how: Comparison, sides: &[Term; 2]) -> Result<Formula, Stop> {
        let (term, known, mirrored) = match (sides[0].has_constant(), sides[1].has_constant()) {
            (false, false) => {
                let both = self.value(&sides[0])?.zip(self.value(&sides[1])?);
                return Ok(truth(both.map_or(Ok(false), |(a, b)| self.holds(how, a, b))?));
            }
            (true, true) => return self.compare_cases(how, sides),
            (true, false) => (&sides[0], &sides[1], false),
            (false, true) => (&sides[1], &sides[0], true),
        };
        match (how, self.value(known)?) {
            (_, None) => Ok(Formula::FALSE),
            (Comparison::Equal, Some(value)) => self.equals(term, value),
            (Comparison::Order(order), Some(Value::Int(bound))) if term.family().is_some() => {
                self.bounded(term, if mirrored { order.mirrored() } else { order }, bound)
            }
            _ => self.compare_cases(how, sides),
        }
    }

    fn holds(&self, how: Comparison, left: Value, right: Value) -> Result<bool, Stop> {
        Ok(match (how, left, right) {
            (Comparison::Equal, ..) => left == right,
            (Comparison::Unequal, ..) => left != right,
            (Comparison::Order(order), Value::Int(a), Value::Int(b)) => order.admits(a.cmp(&b)),
            (Comparison::Order(_), ..) => false,
            (Comparison::Precedes, Value::Int(a), _) => right.integer().is_none_or(|b| a < b),
            (Comparison::Precedes, _, Value::Int(_)) => false,
            (Comparison::Precedes, ..) => self.text(left)? < self.text(right)?,
        })
    }

    pub(super) fn equals(&mut self, term: &Term, value: Value) -> Result<Formula, Stop> {
        if !term.has_constant() {
            return Ok(truth(self.value(term)? == Some(value)));
        }
        let Some((part, value)) = self.isolate(term, value, Term::has_constant)? else {
            return Ok(Formula::FALSE);
        };
        if part.family().is_some() {
            let atom = self.atom(part, value)?;
            return Ok(atom.map_or(Formula::FALSE, |it| self.formulas.atom(it)));
        }
        Ok(self.cases(part)?.iter().find(|it| it.0 == value).map_or(Formula::FALSE, |it| it.1))
    }

    fn bounded(&mut self, constant: &Term, order: Order, bound: i64) -> Result<Formula, Stop> {
        let Some((constant, domain)) = self.constant(constant)? else { return Ok(Formula::FALSE) };
        let values = domain.those(order, bound);
        self.meter.spend((values.end - values.start) as usize)?;
        let atom = |value| self.formulas.atom(Atom { constant, value: value as u32 });
        let atoms: Vec<_> = values.map(atom).collect();
        Ok(self.formulas.or(atoms))
    }

    fn compare_cases(&mut self, how: Comparison, sides: &[Term; 2]) -> Result<Formula, Stop> {
        let mut ways = Vec::new();
        self.for_each_fixing(sides, |this, fixed, given| {
            let (left, right) =
                (this.cases_of(&sides[0], fixed)?, this.cases_of(&sides[1], fixed)?);
            let by_value: IndexMap<_, _, FxBuildHasher> = right.iter().copied().collect();
            for (value, when) in left {
                let mut matching = Vec::new();
                if how == Comparison::Equal {
                    matching.extend(by_value.get(&value));
                } else {
                    this.meter.spend(right.len())?;
                    for &(other, when) in &right {
                        matching.extend(this.holds(how, value, other)?.then_some(when));
                    }
                }
                let matching = this.formulas.or(matching);
                ways.push(this.formulas.and([given, when, matching]));
            }
            Ok(())
        })?;
        Ok(self.formulas.or(ways))
    }

    pub(super) fn cases(&mut self, term: &Term) -> Result<Cases, Stop> {
        let mut all = Vec::new();
        self.for_each_fixing(std::slice::from_ref(term), |this, fixed, given| {
            for (value, when) in this.cases_of(term, fixed)? {
                all.push((value, this.formulas.and([given, when])));
            }
            Ok(())
        })?;
        Ok(self.merged(all))
    }

    /// Calls `visit` with each choice of values for the constants that come twice in `terms`, and
    /// with that choice as a formula.
    fn for_each_fixing(
        &mut self,
        terms: &[Term],
        mut visit: impl FnMut(&mut Self, &Fixed, Formula) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (mut uses, mut seen) = (Vec::new(), FxHashSet::default());
        terms.iter().for_each(|it| it.constants(&mut uses));
        let mut repeated: Vec<(ConstantId, u64)> = Vec::new();
        for term in uses {
            // Then the term has no value.
            let Some((constant, domain)) = self.constant(term)? else { return Ok(()) };
            repeated.extend((!seen.insert(constant)).then(|| (constant, domain.len())));
        }
        repeated.sort_unstable();
        repeated.dedup();
        let count = repeated.iter().fold(1, |count, it| it.1.saturating_mul(count));
        self.meter.reserve(count, BYTES_PER_CASE)?;
        for mut number in 0..count {
            let atom = |&(constant, size): &(_, u64)| {
                let value = (number % size) as u32;
                number /= size;
                Atom { constant, value }
            };
            let fixed: Vec<_> = repeated.iter().map(atom).collect();
            let given: Vec<_> = fixed.iter().map(|&it| self.formulas.atom(it)).collect();
            let given = self.formulas.and(given);
            visit(self, &fixed, given)?;
        }
        Ok(())
    }

    fn cases_of(&mut self, term: &Term, fixed: &Fixed) -> Result<Cases, Stop> {
        if !term.has_constant() {
            return Ok(self.value(term)?.map(|it| (it, Formula::TRUE)).into_iter().collect());
        }
        let unary: fn(i64) -> Option<i64> = match &term.kind {
            TermKind::Negative(_) => i64::checked_neg,
            TermKind::Abs(_) => i64::checked_abs,
            TermKind::Arithmetic(operators, operands) => {
                let mut totals = vec![(Value::Int(0), Formula::TRUE)];
                for (operator, operand) in operators.iter().zip(operands) {
                    let cases = self.cases_of(operand, fixed)?;
                    totals = self.combined(&totals, &cases, |a, b| operator.apply(a, b))?;
                }
                return Ok(totals);
            }
            _ => return self.cases_of_constant(term, fixed),
        };
        let cases = self.cases_of(&term.parts()[0], fixed)?;
        self.combined(&cases, &[(Value::Int(0), Formula::TRUE)], |it, _| unary(it))
    }

    fn cases_of_constant(&mut self, term: &Term, fixed: &Fixed) -> Result<Cases, Stop> {
        let Some((constant, domain)) = self.constant(term)? else { return Ok(Vec::new()) };
        if let Ok(index) = fixed.binary_search_by_key(&constant, |it| it.constant) {
            return Ok(vec![(domain.get(fixed[index].value.into()), Formula::TRUE)]);
        }
        self.meter.reserve(domain.len(), BYTES_PER_CASE)?;
        self.meter.spend(domain.len() as usize)?;
        let case = |it| (domain.get(it), self.formulas.atom(Atom { constant, value: it as u32 }));
        Ok((0..domain.len()).map(case).collect())
    }

    fn combined(
        &mut self,
        left: &[(Value, Formula)],
        right: &[(Value, Formula)],
        apply: impl Fn(i64, i64) -> Option<i64>,
    ) -> Result<Cases, Stop> {
        self.meter.reserve(left.len() as u64 * right.len() as u64, BYTES_PER_CASE)?;
        let mut all = Vec::new();
        for &(a, when_a) in left {
            self.meter.spend(right.len())?;
            for &(b, when_b) in right {
                if let Some(value) = a.integer().zip(b.integer()).and_then(|(a, b)| apply(a, b)) {
                    all.push((Value::Int(value), self.formulas.and([when_a, when_b])));
                }
            }
        }
        Ok(self.merged(all))
    }

    fn merged(&mut self, cases: Cases) -> Cases {
        let mut by_value = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for (value, when) in cases {
            by_value.entry(value).or_default().push(when);
        }
        by_value.into_iter().map(|(value, ways)| (value, self.formulas.or(ways))).collect()
    }
}
