//! The shape of a head: `false`, `true` or a conjunction of atoms, perhaps in braces.

use surmise_core::{Diagnostic, Stop};

use super::Checker;
use super::expand::Role;
use crate::codes::{ILLEGAL_LAW, UNSUPPORTED};
use crate::front::faults::Faults;
use crate::front::hir;
use crate::front::model::Head;
use crate::front::names::{FALSE, TRUE};
use crate::front::operators::{Comparison, Connective};
use crate::front::term::{Term, TermKind};

impl Checker<'_, '_> {
    /// `law` gets the error of an `inertial` or `exogenous` that names no constant.
    pub(super) fn head(
        &mut self,
        head: &hir::Head,
        law: &hir::Law,
        faults: &mut Faults,
    ) -> Result<Head, Stop> {
        match *head {
            hir::Head::False => Ok(Head::FALSE),
            hir::Head::Each { ref constant, is_inertial } => {
                let constant = self.expand(constant, Role::Term, faults)?;
                self.term(&constant, faults)?;
                if constant.family().is_none() && !matches!(constant.kind, TermKind::Faulty) {
                    let word = if is_inertial { "inertial" } else { "exogenous" };
                    faults.error(ILLEGAL_LAW, law.at, format!("only a constant can be `{word}`"));
                }
                Ok(Head::Each { constant, is_inertial })
            }
            hir::Head::Formula { ref formula, mut is_choice } => {
                let mut formula = self.expand(formula, Role::Formula, faults)?;
                while let TermKind::Braces(inner) = formula.kind {
                    (formula, is_choice) = (*inner, true);
                }
                self.formula(&formula, faults)?;
                let (mut atoms, mut is_false, mut waiting) = (Vec::new(), false, vec![formula]);
                while let Some(part) = waiting.pop() {
                    match part.kind {
                        TermKind::Connect(Connective::And, parts) => {
                            waiting.extend(parts.into_iter().rev());
                        }
                        TermKind::Object(value @ (TRUE | FALSE), _) => is_false |= value == FALSE,
                        _ => atoms.extend(atom(part, faults)),
                    }
                }
                Ok(Head::Atoms { atoms, is_false, is_choice })
            }
        }
    }
}

/// Its constant and its value.
fn atom(part: Term, faults: &mut Faults) -> Option<[Term; 2]> {
    let at = part.at;
    let may_be_constant = |it: &Term| matches!(it.kind, TermKind::Constant(..) | TermKind::Faulty);
    let form = match part.kind {
        TermKind::Constant(..) | TermKind::Faulty => return Some([part, Term::object(at, TRUE)]),
        TermKind::Not(it, _) | TermKind::Tilde(it) if may_be_constant(&it) => {
            return Some([*it, Term::object(at, FALSE)]);
        }
        TermKind::Compare(Comparison::Equal, sides) if sides.iter().any(may_be_constant) => {
            let [left, right] = *sides;
            return Some(if may_be_constant(&left) { [left, right] } else { [right, left] });
        }
        TermKind::Connect(Connective::Or, parts)
            if matches!(parts[0].kind, TermKind::Variable(_)) =>
        {
            "a cardinality formula"
        }
        TermKind::Connect(Connective::Or, _) => "a disjunction",
        TermKind::Connect(Connective::Implies, _) => "an implication",
        TermKind::Connect(..) => "an equivalence",
        TermKind::Not(..) | TermKind::Tilde(_) => "the negation of anything but a Boolean constant",
        TermKind::Compare(..) => "a comparison other than `c = v`",
        TermKind::Quantified(..) => "a quantifier",
        TermKind::NoAction => "`noaction`",
        _ => "a term that is no constant",
    };
    let error = Diagnostic::error(UNSUPPORTED, at, format!("{form} is not supported as a head"));
    faults.add(error.with_note("A head is `false`, `true` or a conjunction of atoms `c = v`."));
    None
}
