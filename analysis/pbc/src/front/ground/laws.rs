//! The instances of laws.

use surmise_core::wording::list;
use surmise_core::{NodeId, Stop};

use super::constants::BYTES_PER_LAW;
use super::{Grounder, Search, Tables};
use crate::description::{Description, Head, Law, Time};
use crate::formula::{Atom, Formula};
use crate::front::hir::File;
use crate::front::meter::{Overrun, amount};
use crate::front::model::{self, Causal, Form, Rule, Timing};
use crate::front::term::Term;

/// For one `c = t` of a head: each atom that it can be, and when. One outside the sorts is `None`.
type Readings = Vec<(Option<Atom>, Formula)>;

impl Grounder<'_> {
    pub fn description(&mut self, file: &File, tables: &Tables) -> Result<Description, Overrun> {
        let mut description = Description {
            at: file.at,
            preamble: file.preamble.unwrap_or(file.at),
            constants: Vec::new(),
            laws: Vec::new(),
            written: Vec::new(),
            no_concurrency: None,
        };
        self.constants(tables, &mut description)?;
        let mut costliest: Option<(u64, &Rule<'_>)> = None;
        for rule in &self.model.rules {
            let before = self.meter.budget.steps();
            let outcome = self.rule(rule, &mut description);
            let steps = self.meter.budget.steps() - before;
            let worst = costliest.filter(|it| it.0 > steps).unwrap_or((steps, rule));
            costliest = Some(worst);
            // The time may have gone to an earlier law.
            outcome
                .map_err(|it| self.overrun(if it == Stop::Time { worst.1 } else { rule }, it))?;
        }
        Ok(description)
    }

    pub fn overrun(&self, rule: &Rule<'_>, stop: Stop) -> Overrun {
        const MOST_NAMED: usize = 6;
        const MANY: u64 = 1000;
        let size = |&it: &usize| self.domains[self.model.variables[it]].as_ref().map(|it| it.len());
        let count =
            rule.variables.iter().try_fold(1, |all, it| Some(size(it)?.saturating_mul(all)));
        let mut cause = format!("the law `{}` is too large to ground", rule.law.text);
        if let Some(count) = count.filter(|&it| it >= MANY) {
            let name = |&it: &usize| format!("`{}`", self.model.names.variables[it].0.text);
            let mut names: Vec<_> = rule.variables.iter().take(MOST_NAMED).map(name).collect();
            names.extend((rule.variables.len() > MOST_NAMED).then(|| "others".to_owned()));
            cause += &format!(": there are {} choices of {}", amount(count), list(&names, "and"));
        }
        Overrun { stop, at: rule.law.at, cause }
    }

    /// Those that pass `where`, and whose body is not false whatever the constants are.
    pub fn instances<'t>(&mut self, rule: &'t Rule<'_>, bytes: usize) -> Result<Search<'t>, Stop> {
        let mut needed: Vec<_> = rule.filter.iter().collect();
        if let Form::Causal(law) = &rule.form {
            needed.extend(law.body.iter().chain(&law.after));
        }
        Search::new(&rule.variables, needed.into_iter().map(|it| (it, true)), bytes, self)
    }

    fn rule(&mut self, rule: &Rule<'_>, description: &mut Description) -> Result<(), Stop> {
        let at = rule.law.at;
        match &rule.form {
            Form::Table { .. } => {}
            Form::NoConcurrency => {
                if self.instances(rule, 0)?.advance(self)? {
                    description.no_concurrency.get_or_insert(at);
                }
            }
            Form::Causal(law) => {
                description.written.push(at);
                let mut instances = self.instances(rule, BYTES_PER_LAW)?;
                while instances.advance(self)? {
                    self.instance(at, law, &mut description.laws)?;
                }
            }
        }
        Ok(())
    }

    fn instance(&mut self, at: NodeId, law: &Causal, laws: &mut Vec<Law>) -> Result<(), Stop> {
        let (body, after) = (self.all_of(&law.body)?, self.all_of(&law.after)?);
        if body == Formula::FALSE || after == Formula::FALSE {
            return Ok(());
        }
        let time = |after| match law.timing {
            Timing::Static => Time::Static,
            Timing::Action => Time::Action,
            Timing::After => Time::After(after),
            Timing::Initially => Time::Initially,
        };
        match law.head {
            model::Head::Each { ref constant, is_inertial } => {
                let Some((constant, domain)) = self.constant(constant)? else { return Ok(()) };
                for atom in (0..domain.len() as u32).map(|value| Atom { constant, value }) {
                    self.meter.spend(1)?;
                    let held = if is_inertial { self.formulas.atom(atom) } else { Formula::TRUE };
                    let time = time(self.formulas.and([after, held]));
                    self.meter
                        .push(laws, Law { at, time, head: Head::Choice(vec![atom]), body })?;
                }
            }
            model::Head::Atoms { ref atoms, is_false, is_choice } => {
                let heads = match (is_false, is_choice) {
                    (true, true) => Vec::new(),
                    (true, false) => vec![(Head::False, Formula::TRUE)],
                    (false, true) => self.choices(atoms)?,
                    (false, false) => self.effects(atoms)?,
                };
                for (head, when) in heads {
                    let body = self.formulas.and([body, when]);
                    self.meter.push(laws, Law { at, time: time(after), head, body })?;
                }
            }
        }
        Ok(())
    }

    fn readings(&mut self, [constant, value]: &[Term; 2]) -> Result<Readings, Stop> {
        if value.has_constant() {
            let cases = self.cases(value)?.into_iter();
            return cases.map(|(value, when)| Ok((self.atom(constant, value)?, when))).collect();
        }
        let atom = match self.value(value)? {
            Some(value) => self.atom(constant, value)?,
            None => None,
        };
        Ok(vec![(atom, Formula::TRUE)])
    }

    /// Each ground head, with what it adds to the body.
    fn effects(&mut self, atoms: &[[Term; 2]]) -> Result<Vec<(Head, Formula)>, Stop> {
        let (mut heads, mut sure) = (Vec::new(), Vec::new());
        for atom in atoms {
            for reading in self.readings(atom)? {
                match reading {
                    (None, Formula::TRUE) => return Ok(vec![(Head::False, Formula::TRUE)]),
                    (None, when) => heads.push((Head::False, when)),
                    (Some(atom), Formula::TRUE) => sure.push(atom),
                    (Some(atom), when) => heads.push((Head::All(vec![atom]), when)),
                }
            }
        }
        heads.extend((!sure.is_empty()).then_some((Head::All(sure), Formula::TRUE)));
        Ok(heads)
    }

    /// A choice of several atoms cannot be split, so every mix of their readings is a head.
    fn choices(&mut self, atoms: &[[Term; 2]]) -> Result<Vec<(Head, Formula)>, Stop> {
        let mut mixes = vec![(Vec::new(), Formula::TRUE)];
        for atom in atoms {
            let readings = self.readings(atom)?.into_iter();
            let readings: Vec<_> = readings.filter_map(|(it, when)| Some((it?, when))).collect();
            self.meter.reserve(mixes.len() as u64 * readings.len() as u64, BYTES_PER_LAW)?;
            let mut longer = Vec::new();
            for (mut mix, given) in mixes {
                for (index, &(atom, when)) in readings.iter().enumerate() {
                    self.meter.spend(1)?;
                    let is_last = index + 1 == readings.len();
                    let mut mix = if is_last { std::mem::take(&mut mix) } else { mix.clone() };
                    mix.push(atom);
                    longer.push((mix, self.formulas.and([given, when])));
                }
            }
            mixes = longer;
        }
        mixes.retain(|(mix, _)| !mix.is_empty());
        Ok(mixes.into_iter().map(|(mix, when)| (Head::Choice(mix), when)).collect())
    }
}
