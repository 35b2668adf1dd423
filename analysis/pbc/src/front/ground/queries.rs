//! Queries at a horizon.

use rustc_hash::FxHashMap;
use surmise_core::{Budget, NodeId, Stop};

use super::{Grounder, Search, Value};
use crate::description::{self, Instance, Instances, Probe, Query};
use crate::formula::{ConstantId, Formula, Formulas};
use crate::front::model::{Question, Timed};
use crate::front::operators::Quantifier;
use crate::front::term::{Mentions, Term, TermKind, Variables, free_in};

/// Every `stride`-th step from `first` to `last`, which is one of them.
#[derive(Clone, Copy)]
struct Steps {
    first: i64,
    last: i64,
    stride: i64,
}

/// Why a query cannot be asked at a horizon.
pub enum Misfit {
    Step {
        step: i64,
        has_action: bool,
    },
    /// A step or a stride that is no integer, or a stride below 1.
    Unreadable,
    /// A constant of a `distribution` has an argument outside its sort.
    NoConstant,
}

impl Misfit {
    /// `noun` is what the message calls the horizon.
    pub fn message(&self, noun: &str, horizon: u32) -> String {
        match *self {
            Self::Unreadable => {
                "a step must be an integer, and what follows `by` at least 1".to_owned()
            }
            Self::NoConstant => "a constant here has an argument outside its sort".to_owned(),
            Self::Step { step: step @ ..0, .. } => {
                format!("there is no step {step}: the first is 0")
            }
            Self::Step { step, has_action: true } if step == i64::from(horizon) => {
                format!("step {step} has no actions: it is the last, since {noun} is {horizon}")
            }
            Self::Step { step, .. } => format!("there is no step {step}: {noun} is {horizon}"),
        }
    }
}

impl Grounder<'_> {
    /// The first item that names what does not exist at the present horizon.
    pub fn misfit(&mut self, question: &Question) -> Result<Option<(NodeId, Misfit)>, Stop> {
        for (at, timed) in question.timed() {
            if let Some(misfit) = self.misfit_of(timed)? {
                return Ok(Some((at, misfit)));
            }
        }
        let Some((step, constants)) = &question.shown else { return Ok(None) };
        let step = self.integer(step)?;
        for constant in constants {
            let misfit = match step {
                None => Some(Misfit::Unreadable),
                Some(_) if self.member(constant)?.is_none() => Some(Misfit::NoConstant),
                Some(step) => self.missing_step([step; 2], constant.mentions),
            };
            if let Some(misfit) = misfit {
                return Ok(Some((question.asked_at, misfit)));
            }
        }
        Ok(None)
    }

    pub(super) fn misfit_of(&mut self, timed: &Timed) -> Result<Option<Misfit>, Stop> {
        let mut instances = Search::new(&free_in(timed.step_terms()), [], 0, self)?;
        while instances.advance(self)? {
            let misfit = match self.steps(timed)? {
                Some(Steps { first, last, .. }) if last < first => None,
                Some(it) => self.missing_step([it.first, it.last], timed.formula.mentions),
                None => Some(Misfit::Unreadable),
            };
            if misfit.is_some() {
                return Ok(misfit);
            }
        }
        Ok(None)
    }

    pub(super) fn missing_step(&self, ends: [i64; 2], mentions: Mentions) -> Option<Misfit> {
        let has_action = mentions.any(Mentions::ACTION);
        let existing = 0..=i64::from(self.horizon) - i64::from(has_action);
        let step = ends.into_iter().find(|it| !existing.contains(it))?;
        Some(Misfit::Step { step, has_action })
    }

    fn steps(&mut self, timed: &Timed) -> Result<Option<Steps>, Stop> {
        let first = self.integer(&timed.first)?;
        let last = timed.last.as_ref().map_or(Ok(first), |it| self.integer(it))?;
        let stride = timed.stride.as_ref().map_or(Ok(Some(1)), |it| self.integer(it))?;
        let (Some(first), Some(last), Some(stride @ 1..)) = (first, last, stride) else {
            return Ok(None);
        };
        let excess = if first < last { last.abs_diff(first) % stride as u64 } else { 0 };
        Ok(Some(Steps { first, last: last - excess as i64, stride }))
    }

    /// Without its fluents.
    pub fn query(question: &Question) -> Query {
        let Question { at, asked_at, whole, kind, top, threshold, .. } = *question;
        let (label, horizons) = (question.label.clone(), question.horizons.clone());
        let (wording, fluents) = (question.wording.clone(), Vec::new());
        Query { at, asked_at, whole, wording, label, kind, horizons, top, threshold, fluents }
    }

    /// Each fluent that is named in the text of a query, with what it stands for.
    pub fn fluents(&mut self, question: &Question) -> Result<Vec<(NodeId, Vec<ConstantId>)>, Stop> {
        self.horizon = *question.horizons.end();
        let (mut uses, mut all) = (Vec::new(), Vec::new());
        question.timed().for_each(|(_, it)| it.formula.constants(&mut uses));
        uses.extend(question.shown.iter().flat_map(|it| &it.1));
        for term in uses.into_iter().filter(|it| it.mentions.any(Mentions::FLUENT)) {
            let TermKind::Constant(_, _, Some(at)) = term.kind else { continue };
            let mut instances = Search::new(&term.free, [], size_of::<ConstantId>(), self)?;
            let mut constants = Vec::new();
            while instances.advance(self)? {
                constants.extend(self.constant(term)?.map(|it| it.0));
            }
            constants.sort_unstable();
            constants.dedup();
            all.extend((!constants.is_empty()).then_some((at, constants)));
        }
        // A macro may use its argument twice.
        all.sort_by_key(|it| it.0);
        all.dedup_by_key(|it| it.0);
        Ok(all)
    }
}

pub struct Queries<'g> {
    pub(super) grounder: Grounder<'g>,
    /// The formulas that do not mention `maxstep`: by their address, and the values of the
    /// variables in their steps.
    known: FxHashMap<(*const Term, Vec<Value>), Formula>,
}

impl<'g> Queries<'g> {
    pub fn new(grounder: Grounder<'g>) -> Self {
        Self { grounder, known: FxHashMap::default() }
    }

    fn instance(&mut self, question: &Question) -> Result<Option<Instance>, Stop> {
        if self.grounder.misfit(question)?.is_some() {
            return Ok(None);
        }
        let mut instance = Instance { goal: self.timed(&question.goal)?, ..Instance::default() };
        for (at, condition) in &question.conditions {
            instance.conditions.push((*at, self.timed(condition)?));
        }
        if let Some((step, constants)) = &question.shown {
            instance.shown.0 = self.grounder.integer(step)?.unwrap_or(0) as u32;
            for constant in constants {
                instance.shown.1.extend(self.grounder.constant(constant)?.map(|it| it.0));
            }
        }
        Ok(Some(instance))
    }

    pub(super) fn timed(&mut self, each: &[Timed]) -> Result<description::Timed, Stop> {
        let (meter, mut all) = (self.grounder.meter, Vec::new());
        for timed in each {
            let outer = free_in(timed.step_terms());
            let mut instances = Search::new(&outer, [], 0, &mut self.grounder)?;
            while instances.advance(&mut self.grounder)? {
                let steps = self.grounder.steps(timed)?.filter(|it| it.first <= it.last);
                let Some(Steps { first, last, stride }) = steps else { continue };
                let formula = self.formula(&timed.formula, &outer)?;
                if formula != Formula::TRUE {
                    meter.reserve(((last - first) / stride + 1) as u64, size_of::<[u32; 2]>())?;
                    all.extend(
                        (first..=last).step_by(stride as usize).map(|it| (it as u32, formula)),
                    );
                }
            }
        }
        Ok(all)
    }

    /// For all values of its variables but the `outer` ones.
    fn formula(&mut self, formula: &Term, outer: &Variables) -> Result<Formula, Stop> {
        let values = outer.iter().map(|&it| self.grounder.values[it]).collect();
        let key = (std::ptr::from_ref(formula), values);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let is_inner = |it: &usize| outer.binary_search(it).is_err();
        let inner: Variables = formula.free.iter().copied().filter(is_inner).collect();
        let ground = self.grounder.quantified(Quantifier::ForAll, &inner, formula)?;
        if !formula.mentions.any(Mentions::HORIZON) {
            self.known.insert(key, ground);
        }
        Ok(ground)
    }
}

impl Instances for Queries<'_> {
    fn at(
        &mut self,
        query: usize,
        horizon: u32,
        formulas: &mut Formulas,
        _budget: &Budget,
    ) -> Result<Option<Instance>, Stop> {
        let question = &self.grounder.model.questions[query];
        self.grounder.horizon = horizon;
        std::mem::swap(formulas, &mut self.grounder.formulas);
        let instance = self.instance(question);
        std::mem::swap(formulas, &mut self.grounder.formulas);
        instance
    }

    fn probes(
        &mut self,
        query: usize,
        horizon: u32,
        formulas: &mut Formulas,
    ) -> Result<Result<Vec<Probe>, String>, Stop> {
        let question = &self.grounder.model.questions[query];
        self.grounder.horizon = horizon;
        std::mem::swap(formulas, &mut self.grounder.formulas);
        let probes = question.probes.iter().map(|it| self.probe(it)).collect();
        std::mem::swap(formulas, &mut self.grounder.formulas);
        probes
    }
}
