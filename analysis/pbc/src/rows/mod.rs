//! One row of a query's answer, taken by itself: its text becomes formulas, which pick its runs.

mod sequences;
pub mod shown;
mod values;

use std::rc::Rc;

use surmise_core::wording::{closest, list};
use surmise_core::{Diagnostic, NodeId, Probability, Stop};
use surmise_solve::{Scalar, Wide};

pub use self::sequences::with_ranges;
use crate::answer::{Reply, answer, warnings};
use crate::description::{Instance, Instances, Probe, Query, QueryKind, Timed};
use crate::lattice::{Demand, Lattice};
use crate::system::System;

pub enum Fault {
    Stop(Stop),
    /// The text is no row of the query, for this reason.
    Invalid(String),
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<String> for Fault {
    fn from(why: String) -> Self {
        Self::Invalid(why)
    }
}

/// A query at one horizon.
#[derive(Clone)]
pub struct Setting {
    pub horizon: u32,
    pub instance: Rc<Instance>,
}

impl Setting {
    pub fn conditions(&self) -> impl Iterator<Item = &Timed> {
        self.instance.conditions.iter().map(|it| &it.1)
    }
}

pub struct Outcome {
    pub setting: Setting,
    /// As the table prints it.
    pub text: String,
    /// The actions of a plan, which its probability is given.
    pub given: Timed,
    /// Its runs are those that meet this, or else those that do not.
    pub claim: Timed,
    pub is_met: bool,
}

/// What a shown expression is given.
pub struct Backdrop {
    pub setting: Setting,
    /// The actions of the best plan.
    pub done: Timed,
    /// The weight of the runs that meet both.
    pub total: Wide,
}

/// What was sought, or else the diagnostics that say why there is none.
pub type Sought<T> = Result<T, Vec<Diagnostic<NodeId>>>;

pub struct Rows<'r, 's> {
    pub query: &'r Query,
    pub system: &'r mut System<'s>,
    /// The runs that were last asked for.
    pub lattice: Lattice,
    index: usize,
    instances: &'r mut dyn Instances,
    setting: Option<Setting>,
}

impl<'r, 's> Rows<'r, 's> {
    pub fn new(
        (index, query): (usize, &'r Query),
        instances: &'r mut dyn Instances,
        system: &'r mut System<'s>,
    ) -> Self {
        Self { query, system, lattice: Lattice::default(), index, instances, setting: None }
    }

    pub fn first(&mut self) -> Result<Sought<surmise_core::Row>, Stop> {
        let query = Query { top: 1, ..self.query.clone() };
        let Reply { answer, diagnostics, stop, .. } =
            answer((self.index, &query), self.instances, false, self.system);
        match stop {
            Some(stop) if stop == Stop::Cancelled || !answer.table.complete => Err(stop),
            _ => Ok(answer.table.rows.into_iter().next().ok_or(diagnostics)),
        }
    }

    pub fn read(&mut self, text: &str) -> Result<Outcome, Fault> {
        match self.query.kind {
            QueryKind::Probability => values::truth(text, self),
            QueryKind::Distribution => values::tuple(text, self),
            _ => sequences::read(text, self),
        }
    }

    /// The first horizon at which a run meets the conditions, or else the longest. Only a plan
    /// may need a later one.
    pub fn setting(&mut self) -> Result<Setting, Fault> {
        if self.setting.is_none() {
            let mut last = None;
            for horizon in self.query.horizons.clone() {
                let Some(setting) = self.at(horizon)? else { continue };
                if !self.fit(last.insert(setting).conditions(), horizon)?.is_zero() {
                    break;
                }
            }
            self.setting = last;
        }
        Ok(self.setting.clone().ok_or_else(|| "no horizon has all the query's steps".to_owned())?)
    }

    /// Leaves the lattice fitted to it. If it has no run, gives the diagnostics that say why.
    pub fn backdrop(&mut self) -> Result<Sought<Backdrop>, Fault> {
        let (setting, done) = match self.query.kind {
            QueryKind::Plan => match self.first()? {
                Ok(best) => self.read(&best.value).map(|it| (it.setting, it.given))?,
                Err(diagnostics) => return Ok(Err(diagnostics)),
            },
            _ => (self.setting()?, Vec::new()),
        };
        let total = self.fit(setting.conditions().chain([&done]), setting.horizon)?;
        if total.is_zero() {
            let instance = (setting.horizon, &*setting.instance);
            return Ok(Err(vec![warnings::no_run(self.query, instance, self.system)?]));
        }
        Ok(Ok(Backdrop { setting, done, total }))
    }

    pub fn probes(&mut self, horizon: u32) -> Result<Vec<Probe>, Fault> {
        Ok(self.instances.probes(self.index, horizon, &mut self.system.formulas)??)
    }

    fn at(&mut self, horizon: u32) -> Result<Option<Setting>, Stop> {
        let System { formulas, budget, .. } = self.system;
        budget.step()?;
        let instance = self.instances.at(self.index, horizon, formulas, budget)?;
        Ok(instance.map(|it| Setting { horizon, instance: it.into() }))
    }

    /// Makes the lattice that of the runs that meet these, and gives their weight.
    pub fn fit<'t>(
        &mut self,
        timed: impl IntoIterator<Item = &'t Timed>,
        horizon: u32,
    ) -> Result<Wide, Stop> {
        let demands = Demand::per_step(timed, horizon, self.system)?;
        self.lattice.fit(&demands, self.system)
    }

    /// Among the runs that meet these conditions: the weight of the outcome's, and of the others.
    pub fn weigh<'t>(
        &mut self,
        outcome: &'t Outcome,
        conditions: impl Iterator<Item = &'t Timed>,
    ) -> Result<[Wide; 2], Stop> {
        let horizon = outcome.setting.horizon;
        if self.fit(conditions.chain([&outcome.given]), horizon)?.is_zero() {
            return Ok([Wide::ZERO; 2]);
        }
        let claim = Demand::per_step([&outcome.claim], horizon, self.system)?;
        let [met, missed] = self.lattice.split_by(&claim, self.system)?;
        Ok(if outcome.is_met { [met, missed] } else { [missed, met] })
    }
}

/// From the weight of an outcome's runs, and of the others.
pub fn share([part, rest]: [Wide; 2]) -> Probability {
    match part.is_zero() {
        true => 0.0.into(),
        false => Probability::rounded((part / (part + rest)).to_f64(), true, rest.is_zero()),
    }
}

/// Some of the names, in backticks, as words that follow "try".
pub fn choices<'n>(all: impl Iterator<Item = &'n str>) -> String {
    const MOST_LISTED: usize = 8;
    let mut names: Vec<_> = all.take(MOST_LISTED + 1).map(|it| format!("`{it}`")).collect();
    if let Some(last) = names.get_mut(MOST_LISTED) {
        "another".clone_into(last);
    }
    list(&names, "or")
}

/// Words that end a message about a name that is none of these.
fn advice<'n>(wrong: &str, all: impl Iterator<Item = &'n str> + Clone) -> String {
    match closest(wrong, all.clone()).map_or_else(|| choices(all), |it| format!("`{it}`")) {
        names if names.is_empty() => names,
        names => format!("; try {names}"),
    }
}

pub fn unknown_label<'n>(label: &str, all: impl Iterator<Item = &'n str> + Clone) -> String {
    format!("no query has the label `{label}`{}", advice(label, all))
}
