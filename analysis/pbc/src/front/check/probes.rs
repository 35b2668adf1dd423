//! An expression that a request shows. Its place does not say whether it is a term, a formula or
//! a probability, so it is the first of those that it can be.

use surmise_core::{NodeId, Stop};

use super::Checker;
use super::expand::Role;
use crate::codes::INVALID_QUERY;
use crate::front::faults::Faults;
use crate::front::ground::{fraction, literal};
use crate::front::hir::{self, Expr};
use crate::front::model::{Probe, Probed};
use crate::front::term::{Mentions, Term, TermKind};

impl Checker<'_, '_> {
    pub(super) fn probe(
        &mut self,
        probe: &hir::Probe,
        at: NodeId,
        faults: &mut Faults,
    ) -> Result<Probe, Stop> {
        let named = |what| Ok(Probe { text: probe.text.clone(), what });
        let (step, expr) = match &probe.what {
            hir::Probed::Timed(each) => return named(Probed::Timed(self.timed(each, at, faults)?)),
            hir::Probed::Value { step, expr } => (step, expr),
        };
        if let Some(number) = self.number(expr)? {
            return named(Probed::Number(number));
        }
        let step = step.as_ref().map(|it| self.step(it, at, faults)).transpose()?;
        let (term, is_formula) = self.term_or_formula(expr, faults)?;
        // Outside a query, a constant that is drawn shows its table.
        if probe.is_in_query || term.family().is_none() {
            self.bar_chance(&term, at, faults);
        }
        if !probe.is_in_query && term.mentions.any(Mentions::ACTION) {
            faults.error(INVALID_QUERY, at, "actions have values only within a query");
        }
        named(Probed::Value { step, term, is_formula })
    }

    fn number(&mut self, expr: &Expr) -> Result<Option<String>, Stop> {
        let mut faults = Faults::default();
        let term = self.expand(expr, Role::Term, &mut faults)?;
        self.fraction(&term, &mut faults)?;
        let number = fraction(&term, &|_| None, self.meter)?.filter(|_| faults.is_sound());
        Ok(number.map(|it| literal(&it).unwrap_or_else(|| it.to_string())))
    }

    fn term_or_formula(&mut self, expr: &Expr, faults: &mut Faults) -> Result<(Term, bool), Stop> {
        let mut as_term = Faults::default();
        let term = self.expand(expr, Role::Term, &mut as_term)?;
        self.term(&term, &mut as_term)?;
        let is_term = as_term.is_sound()
            || matches!(
                term.kind,
                TermKind::Constant(..) | TermKind::Arithmetic(..) | TermKind::Abs(_)
            );
        let term = self.expand(expr, if is_term { Role::Term } else { Role::Formula }, faults)?;
        match is_term {
            true => _ = self.term(&term, faults)?,
            false => self.formula(&term, faults)?,
        }
        Ok((term, !is_term))
    }
}
