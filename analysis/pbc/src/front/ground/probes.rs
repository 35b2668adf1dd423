//! The expressions that a request shows, at a horizon.

use surmise_core::Stop;

use super::{Grounder, Misfit, Queries, Search};
use crate::description::{Probe, Topic, When};
use crate::formula::Formula;
use crate::front::model::{self, Probed};
use crate::front::term::{Mentions, Term};

const MOST_INSTANCES: usize = 8;

impl Queries<'_> {
    /// Or why it does not fit the horizon.
    pub(super) fn probe(&mut self, probe: &model::Probe) -> Result<Result<Probe, String>, Stop> {
        let (text, horizon) = (&probe.text, self.grounder.horizon);
        let mut ground = Probe {
            text: text.clone(),
            when: When::Once,
            has_action: false,
            topics: Vec::new(),
            left_out: 0,
        };
        let misfit = match &probe.what {
            Probed::Number(number) => {
                let cases = vec![(number.clone(), Formula::TRUE)];
                ground.topics.push((text.clone(), Topic::Cases(cases)));
                None
            }
            Probed::Timed(each) => {
                let misfit = each
                    .iter()
                    .find_map(|it| self.grounder.misfit_of(it).transpose())
                    .transpose()?;
                if misfit.is_none() {
                    ground.topics.push((text.clone(), Topic::Timed(self.timed(each)?)));
                }
                misfit
            }
            Probed::Value { step, term, is_formula } => {
                self.grounder.topics(term, *is_formula, &mut ground)?;
                self.grounder.schedule(step.as_ref(), term.mentions, &mut ground)?
            }
        };
        let misfit = misfit.or(ground.topics.is_empty().then_some(Misfit::NoConstant));
        Ok(misfit.map_or(Ok(ground), |it| {
            Err(format!("cannot show `{text}`: {}", it.message("the horizon", horizon)))
        }))
    }
}

impl Grounder<'_> {
    fn topics(&mut self, term: &Term, is_formula: bool, probe: &mut Probe) -> Result<(), Stop> {
        let mut instances = Search::new(&term.free, [], 0, self)?;
        while instances.advance(self)? {
            let member = self.member(term)?;
            if member.is_none() && term.family().is_some() {
                continue;
            }
            if probe.topics.len() == MOST_INSTANCES {
                probe.left_out += 1;
            } else if let Some((member, (constant, _))) = member.zip(self.constant(term)?) {
                probe.topics.push((self.member_name(member)?.into(), Topic::Constant(constant)));
            } else {
                let name = probe.text.clone() + &self.witness(&term.free)?;
                probe.topics.push((name, Topic::Cases(self.named_cases(term, is_formula)?)));
            }
        }
        Ok(())
    }

    fn named_cases(
        &mut self,
        term: &Term,
        is_formula: bool,
    ) -> Result<Vec<(String, Formula)>, Stop> {
        if is_formula {
            let formula = self.formula(term)?;
            return Ok(vec![
                ("true".into(), formula),
                ("false".into(), self.formulas.not(formula)),
            ]);
        }
        let cases = self.cases(term)?.into_iter();
        cases.map(|(value, when)| Ok((self.text(value)?.into(), when))).collect()
    }

    fn schedule(
        &mut self,
        step: Option<&Term>,
        mentions: Mentions,
        probe: &mut Probe,
    ) -> Result<Option<Misfit>, Stop> {
        probe.has_action = mentions.any(Mentions::ACTION);
        if !mentions.any(Mentions::FLUENT | Mentions::ACTION) {
            return Ok(None);
        }
        let Some(step) = step.filter(|it| it.free.is_empty()) else {
            probe.when = When::EachStep;
            return Ok(self.missing_step([0; 2], mentions));
        };
        let Some(step) = self.integer(step)? else { return Ok(Some(Misfit::Unreadable)) };
        probe.when = When::At(step as u32);
        Ok(self.missing_step([step; 2], mentions))
    }
}
