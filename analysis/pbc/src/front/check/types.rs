//! The type of a term is a set that holds all its values. A term is wrong where none of them fits.

use surmise_core::{Diagnostic, Edit, Stop};

use super::Checker;
use crate::codes::*;
use crate::front::faults::Faults;
use crate::front::names::{FALSE, FamilyId, TRUE};
use crate::front::operators::{Comparison, Connective, Operator};
use crate::front::sorts::{Sort, SortId};
use crate::front::term::{Grouping, Mentions, Term, TermKind};

/// The least and the greatest value of an integer term.
type Hull = [i128; 2];

impl Checker<'_, '_> {
    pub(super) fn formula(&mut self, formula: &Term, faults: &mut Faults) -> Result<(), Stop> {
        match &formula.kind {
            TermKind::NoAction => Ok(()),
            TermKind::Not(operand, grouping)
                if let TermKind::Compare(comparison, sides) = &operand.kind =>
            {
                let [left, _] = self.comparison(*comparison, sides, faults)?;
                let left = &self.model.sorts[left];
                if left.objects.is_empty() && !left.ranges.is_empty() {
                    faults.warnings.extend(grouping.map(surprising_grouping));
                }
                Ok(())
            }
            TermKind::Not(..) | TermKind::Connect(..) | TermKind::Quantified(..) => {
                for part in formula.parts() {
                    self.formula(part, faults)?;
                }
                Ok(())
            }
            TermKind::Braces(inner) => {
                let is_count = matches!(&inner.kind, TermKind::Connect(Connective::Or, parts)
                    if matches!(parts[0].kind, TermKind::Variable(_)));
                let message = match is_count {
                    true => "cardinality formulas are not supported",
                    false => "braces are supported only around the whole head of a law",
                };
                faults.error(UNSUPPORTED, formula.at, message);
                Ok(())
            }
            TermKind::Compare(comparison, sides) => {
                self.comparison(*comparison, sides, faults).map(drop)
            }
            TermKind::Tilde(operand) => self.boolean(operand, faults),
            _ => self.boolean(formula, faults),
        }
    }

    fn boolean(&mut self, term: &Term, faults: &mut Faults) -> Result<(), Stop> {
        let id = self.term(term, faults)?;
        let sort = &self.model.sorts[id];
        if !(sort.is_open || sort.is_empty() || sort.has(TRUE) || sort.has(FALSE)) {
            let message = format!("{}, so it cannot stand as a formula", self.portray(term, id));
            let error = Diagnostic::error(TYPE_ERROR, term.at, message);
            faults.add(match term.family() {
                Some(_) => error.with_note("help: compare it with a value, as in `c = v`"),
                None => error,
            });
        }
        Ok(())
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        sides: &[Term; 2],
        faults: &mut Faults,
    ) -> Result<[SortId; 2], Stop> {
        let types = [self.term(&sides[0], faults)?, self.term(&sides[1], faults)?];
        match comparison {
            Comparison::Order(_) => {
                for (side, sort) in sides.iter().zip(types) {
                    self.hull(side, sort, faults);
                }
            }
            Comparison::Equal | Comparison::Unequal => {
                if let Some(index) = sides.iter().position(|it| it.family().is_some()) {
                    self.value_fits(&sides[index], &sides[1 - index], types[1 - index], faults)?;
                }
            }
            Comparison::Precedes => {}
        }
        Ok(types)
    }

    pub(super) fn value_fits(
        &mut self,
        constant: &Term,
        value: &Term,
        sort: SortId,
        faults: &mut Faults,
    ) -> Result<(), Stop> {
        let Some(family) = constant.family() else { return Ok(()) };
        self.fits(value, sort, (family, None), faults)
    }

    /// As the value of a constant, or as one of its arguments.
    fn fits(
        &mut self,
        term: &Term,
        sort: SortId,
        (family, argument): (FamilyId, Option<usize>),
        faults: &mut Faults,
    ) -> Result<(), Stop> {
        let (declared, sorts) = (&self.model.families[family], &mut self.model.sorts);
        let wanted = argument.map_or(declared.domain, |index| declared.arguments[index]);
        if sorts[sort].is_empty()
            || sorts.overlap([sort, wanted], self.meter)?
            || !faults.takes(TYPE_ERROR)
        {
            return Ok(());
        }
        let (names, is_lone) = (&self.model.names, declared.arguments.len() == 1);
        let name = &names.families[family].name;
        let place = match argument {
            None => format!("`{}`", name.text),
            Some(_) if is_lone => format!("the argument of `{}`", name.text),
            Some(index) => format!("argument {} of `{}`", index + 1, name.text),
        };
        let message = format!("{}, but {place} {}", self.portray(term, sort), self.can_be(wanted));
        let error = Diagnostic::error(TYPE_ERROR, term.at, message);
        faults.add(error.with_related(name.at, "declared here"));
        Ok(())
    }

    fn can_be(&self, sort: SortId) -> String {
        match self.model.sorts.describe(sort, &self.model.names) {
            values if values.is_empty() => "has no values".to_owned(),
            values if values.contains([',', '.', '(']) => format!("is in {{{values}}}"),
            value => format!("is {value}"),
        }
    }

    fn portray(&self, term: &Term, sort: SortId) -> String {
        let names = &self.model.names;
        let subject = match term.kind {
            TermKind::Variable(variable) => format!("`{}`", names.variables[variable].0.text),
            TermKind::Constant(family, ..) => format!("`{}`", names.families[family].name.text),
            _ => "this".to_owned(),
        };
        format!("{subject} {}", self.can_be(sort))
    }

    pub(super) fn term(&mut self, term: &Term, faults: &mut Faults) -> Result<SortId, Stop> {
        let sort = match &term.kind {
            &TermKind::Variable(variable) => return Ok(self.model.variables[variable]),
            TermKind::Constant(family, arguments, _) => {
                for (index, argument) in arguments.iter().enumerate() {
                    let sort = self.argument(argument, faults)?;
                    self.fits(argument, sort, (*family, Some(index)), faults)?;
                }
                return Ok(self.model.families[*family].domain);
            }
            TermKind::Object(symbol, arguments) => {
                let (mut sort, mut shape) = (Sort::default(), Vec::new());
                for argument in arguments {
                    shape.push(self.argument(argument, faults)?);
                }
                if shape.iter().all(|&it| !self.model.sorts[it].is_empty()) {
                    sort.add_object(*symbol, shape);
                }
                sort
            }
            &TermKind::Int(value) => Sort::range(value, value),
            TermKind::Horizon => (self.horizons.as_ref()).map_or_else(Sort::open, |it| {
                Sort::range((*it.start()).into(), (*it.end()).into())
            }),
            TermKind::Negative(_) | TermKind::Abs(_) | TermKind::Arithmetic(..) => {
                self.arithmetic(term, faults)?
            }
            TermKind::Faulty => Sort::open(),
            TermKind::Decimal(_) => {
                faults.error(TYPE_ERROR, term.at, "a decimal belongs in a table or a threshold");
                Sort::open()
            }
            _ => {
                self.formula(term, faults)?;
                faults.error(TYPE_ERROR, term.at, "a formula stands here in place of a term");
                Sort::open()
            }
        };
        Ok(self.model.sorts.add(sort))
    }

    fn argument(&mut self, argument: &Term, faults: &mut Faults) -> Result<SortId, Stop> {
        if let Some(constant) = argument.find(Mentions::CONSTANT).filter(|it| it.family().is_some())
        {
            let error = "a constant as an argument is not supported";
            let help = "help: bind its value to a variable, as in `p(X) & c = X`";
            faults.add(Diagnostic::error(UNSUPPORTED, constant.at, error).with_note(help));
        }
        self.term(argument, faults)
    }

    /// Checks a term that must be an integer.
    pub(super) fn integer(&mut self, term: &Term, to: &mut Faults) -> Result<Option<Hull>, Stop> {
        let sort = self.term(term, to)?;
        Ok(self.hull(term, sort, to))
    }

    fn hull(&self, term: &Term, id: SortId, faults: &mut Faults) -> Option<Hull> {
        let sort = &self.model.sorts[id];
        if !sort.is_open && !sort.is_empty() && sort.ranges.is_empty() {
            let message = format!("{}, but an integer is needed", self.portray(term, id));
            faults.error(TYPE_ERROR, term.at, message);
        }
        sort.hull().filter(|_| !sort.is_open).map(|it| it.map(i128::from))
    }

    /// What passes here cannot overflow when it is ground.
    fn arithmetic(&mut self, term: &Term, faults: &mut Faults) -> Result<Sort, Stop> {
        let mut total = Some([0, 0]);
        for (index, operand) in term.parts().iter().enumerate() {
            let (operand, operator) = match (&term.kind, self.integer(operand, faults)?) {
                (TermKind::Arithmetic(operators, _), hull) => (hull, operators[index]),
                (TermKind::Abs(_), hull) => (hull.map(magnitude), Operator::Add),
                (_, hull) => (hull, Operator::Subtract),
            };
            if operator == Operator::Divide {
                let message = "`/` belongs in a table or a threshold; `//` divides integers";
                faults.error(TYPE_ERROR, term.at, message);
            }
            total = total.zip(operand).and_then(|(left, right)| combine(operator, left, right));
            if total.is_some_and(|it| it.iter().any(|&end| i64::try_from(end).is_err())) {
                faults.error(TYPE_ERROR, term.at, "this can be too large for a 64-bit integer");
                total = None;
            }
        }
        Ok(total.map_or_else(Sort::open, |[least, most]| Sort::range(least as i64, most as i64)))
    }

    /// Checks a probability or a threshold.
    pub(super) fn fraction(&mut self, term: &Term, faults: &mut Faults) -> Result<(), Stop> {
        match term.kind {
            TermKind::Decimal(_) => Ok(()),
            TermKind::Negative(_) | TermKind::Abs(_) | TermKind::Arithmetic(..) => {
                term.parts().iter().try_for_each(|part| self.fraction(part, faults))
            }
            _ => self.integer(term, faults).map(drop),
        }
    }
}

fn magnitude([least, most]: Hull) -> Hull {
    [least.max(-most).max(0), most.max(-least)]
}

/// Gives nothing if the result has no value.
fn combine(operator: Operator, left: Hull, right: Hull) -> Option<Hull> {
    let [first, last] = right;
    // A quotient is extreme at the ends of the divisor, or next to 0.
    let divisors =
        [first, last, -1, 1].into_iter().filter(|it| *it != 0 && (first..=last).contains(it));
    let span = |all: Vec<i128>| Some([*all.iter().min()?, *all.iter().max()?]);
    match operator {
        Operator::Add => Some([left[0] + first, left[1] + last]),
        Operator::Subtract => Some([left[0] - last, left[1] - first]),
        Operator::Multiply => span(left.iter().flat_map(|it| right.map(|by| it * by)).collect()),
        Operator::Quotient => span(divisors.flat_map(|by| left.map(|it| it / by)).collect()),
        Operator::Remainder if right != [0, 0] => {
            if left[0] == left[1] && first == last {
                return Some([left[0] % first; 2]);
            }
            let most = magnitude(right)[1] - 1;
            Some([left[0].clamp(-most, 0), left[1].clamp(0, most)])
        }
        Operator::Remainder | Operator::Divide => None,
    }
}

fn surprising_grouping(grouping: Grouping) -> Diagnostic<surmise_core::NodeId> {
    let Grouping { sign, first_operand, comparison } = grouping;
    let bracket = |first, last| {
        vec![Edit::InsertBefore(first, "(".into()), Edit::InsertAfter(last, ")".into())]
    };
    let message = "this `-` negates the whole comparison, and is not the sign of a number";
    Diagnostic::warning(SURPRISING_GROUPING, sign, message)
        .with_note("help: write `(-N) < 0` for a sign, or `-(N < 0)` for a negation")
        .with_fix("Make it a sign", bracket(sign, first_operand))
        .with_fix("Bracket the negated comparison", bracket(comparison, comparison))
}
