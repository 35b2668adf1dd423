//! Ground formulas, for the present values of the variables.

use surmise_core::Stop;

use super::{Grounder, Search, Value};
use crate::formula::Formula;
use crate::front::names::{FALSE, TRUE, VariableId};
use crate::front::operators::{Connective, Quantifier};
use crate::front::term::{Term, TermKind};

impl Grounder<'_> {
    /// One without constants gives `TRUE` or `FALSE`.
    pub(super) fn formula(&mut self, formula: &Term) -> Result<Formula, Stop> {
        self.meter.spend(1)?;
        match &formula.kind {
            TermKind::Compare(comparison, sides) => self.compare(*comparison, sides),
            TermKind::Not(operand, _) => {
                let operand = self.formula(operand)?;
                Ok(self.formulas.not(operand))
            }
            TermKind::Connect(Connective::And, parts) => self.all_of(parts),
            TermKind::Connect(Connective::Or, parts) => self.joined(parts, Formula::TRUE),
            TermKind::Connect(connective, parts) => self.implications(*connective, parts),
            TermKind::Quantified(quantifier, variables, body) => {
                self.quantified(*quantifier, variables, body)
            }
            TermKind::NoAction => {
                self.meter.spend(self.idle.len())?;
                let idle: Vec<_> = self.idle.iter().map(|&it| self.formulas.atom(it)).collect();
                Ok(self.formulas.and(idle))
            }
            TermKind::Tilde(operand) => self.equals(operand, Value::Object(FALSE)),
            _ => self.equals(formula, Value::Object(TRUE)),
        }
    }

    pub(super) fn all_of(&mut self, parts: &[Term]) -> Result<Formula, Stop> {
        self.joined(parts, Formula::FALSE)
    }

    /// A conjunction if `FALSE` is decisive, and else a disjunction.
    fn joined(&mut self, parts: &[Term], decisive: Formula) -> Result<Formula, Stop> {
        let mut ground = Vec::new();
        for part in parts {
            match self.formula(part)? {
                part if part == decisive => return Ok(decisive),
                Formula::TRUE | Formula::FALSE => {}
                part => ground.push(part),
            }
        }
        Ok(self.join(ground, decisive))
    }

    fn join(&mut self, parts: Vec<Formula>, decisive: Formula) -> Formula {
        if decisive == Formula::FALSE { self.formulas.and(parts) } else { self.formulas.or(parts) }
    }

    fn implications(&mut self, connective: Connective, parts: &[Term]) -> Result<Formula, Stop> {
        let mut left = self.formula(&parts[0])?;
        for part in &parts[1..] {
            if connective == Connective::Implies && left == Formula::FALSE {
                left = Formula::TRUE;
                continue;
            }
            let right = self.formula(part)?;
            let mut both = vec![self.implies(left, right)];
            both.extend((connective == Connective::Equivalent).then(|| self.implies(right, left)));
            left = self.formulas.and(both);
        }
        Ok(left)
    }

    fn implies(&mut self, premise: Formula, conclusion: Formula) -> Formula {
        let unless = self.formulas.not(premise);
        self.formulas.or([unless, conclusion])
    }

    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        variables: &[VariableId],
        body: &Term,
    ) -> Result<Formula, Stop> {
        let is_existential = quantifier == Quantifier::Exists;
        let decisive = if is_existential { Formula::TRUE } else { Formula::FALSE };
        let outer: Vec<_> = variables.iter().map(|&it| self.values[it]).collect();
        let bytes_each = if body.has_constant() { size_of::<Formula>() } else { 0 };
        let mut search = Search::new(variables, [(body, is_existential)], bytes_each, self)?;
        let mut parts = Vec::new();
        while parts.last() != Some(&decisive) && search.advance(self)? {
            let part = self.formula(body)?;
            if part == decisive || !matches!(part, Formula::TRUE | Formula::FALSE) {
                self.meter.push(&mut parts, part)?;
            }
        }
        for (&variable, value) in variables.iter().zip(outer) {
            self.values[variable] = value;
        }
        Ok(self.join(parts, decisive))
    }
}
