//! From a written query to a [`Question`].

use std::mem::discriminant;
use std::ops::RangeInclusive;

use dashu::rational::RBig;
use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Diagnostic, Name, NodeId, Stop};

use super::expand::Role;
use super::{Checker, Selection};
use crate::codes::*;
use crate::description::{Kind, QueryKind};
use crate::front::faults::Faults;
use crate::front::ground::fraction;
use crate::front::hir::{self, Expr, File, Item, Range, Word};
use crate::front::model::{Question, Timed};
use crate::front::term::{Mentions, Term, TermKind};

const DEFAULT_HORIZONS: RangeInclusive<u32> = 0..=100;
const DEFAULT_DIAGNOSES: usize = 10;

fn own_label(query: &hir::Query) -> Option<&Word> {
    query.items.iter().find_map(|it| if let Item::Label(word) = &it.1 { Some(word) } else { None })
}

/// Of each query. One without takes the lowest number that no other has.
pub fn labels(file: &File) -> Vec<Name> {
    let taken: FxHashSet<_> =
        file.queries.iter().filter_map(own_label).map(|it| &it.text).collect();
    let mut free = (0usize..).map(|it| Name::from(it.to_string())).filter(|it| !taken.contains(it));
    let label = |query| own_label(query).map(|it| it.text.clone()).or_else(|| free.next());
    file.queries.iter().filter_map(label).collect()
}

fn asks(item: &Item) -> Option<QueryKind> {
    Some(match item {
        Item::Probability(_) => QueryKind::Probability,
        Item::Distribution { .. } => QueryKind::Distribution,
        Item::Plan(_) => QueryKind::Plan,
        Item::Diagnosis => QueryKind::Diagnosis,
        Item::History => QueryKind::History,
        _ => return None,
    })
}

impl Checker<'_, '_> {
    pub(super) fn queries(&mut self, selection: &Selection) {
        let mut first_with = FxHashMap::default();
        for (query, label) in self.file.queries.iter().zip(labels(self.file)) {
            if selection.label.as_ref().is_some_and(|it| *it != label) {
                continue;
            }
            let mut faults = Faults::default();
            if let Some(Word { at, text }) = own_label(query)
                && let first = *first_with.entry(text).or_insert(*at)
                && first != *at
            {
                let message = format!("another query has the label `{text}`");
                let error = Diagnostic::error(DUPLICATE_DEFINITION, *at, message);
                faults.add(error.with_related(first, "it is first used here"));
            }
            self.meter.allow(query.size);
            let question = self.question(query, label, selection, &mut faults);
            self.horizons = None;
            match (faults.report(&mut self.diagnostics), question) {
                (true, Ok(question)) => self.model.questions.push(question),
                (_, Err(stop)) => self.progress.stopped_reading(stop, query.at, "query"),
                _ => {}
            }
        }
    }

    fn question(
        &mut self,
        query: &hir::Query,
        label: Name,
        selection: &Selection,
        faults: &mut Faults,
    ) -> Result<Question, Stop> {
        let asking = query.items.iter().find_map(|(at, item)| Some((*at, asks(item)?)));
        let last = query.items.last().map_or(query.at, |it| it.0);
        let (asked_at, kind) = asking.unwrap_or((last, QueryKind::Nothing));
        let mut horizons = Some(DEFAULT_HORIZONS);
        self.horizons = Some(0..=u32::MAX);
        for (at, item) in &query.items {
            if let Item::Horizons(range) = item {
                horizons = self.horizon_range(range, *at, faults)?;
            }
        }
        let horizons = selection.horizons.clone().or(horizons).unwrap_or(0..=u32::MAX);
        self.horizons = Some(horizons.clone());
        let mut question = Question {
            at: query.at,
            size: query.size,
            asked_at,
            whole: query.whole,
            wording: query.wording.clone(),
            label,
            kind,
            horizons,
            top: if kind == QueryKind::Diagnosis { DEFAULT_DIAGNOSES } else { 1 },
            threshold: 0.0,
            conditions: Vec::new(),
            goal: Vec::new(),
            shown: None,
            probes: Vec::new(),
        };
        let mut seen = FxHashMap::default();
        for (at, item) in &query.items {
            let mut refuse = |first, message| {
                let error = Diagnostic::error(INVALID_QUERY, *at, message);
                faults.add(error.with_related(first, "the first is here"));
            };
            if asks(item).is_some() && *at != asked_at {
                refuse(asked_at, "a query asks one thing, and this is a second");
            } else if !matches!(item, Item::Condition(_) | Item::Probe(_))
                && let Some(first) = seen.insert(discriminant(item), *at)
            {
                refuse(first, "this item comes twice in its query");
            }
            self.item(item, *at, &mut question, faults)?;
        }
        Ok(question)
    }

    fn item(
        &mut self,
        item: &Item,
        at: NodeId,
        question: &mut Question,
        faults: &mut Faults,
    ) -> Result<(), Stop> {
        match item {
            Item::Label(_) | Item::Horizons(_) | Item::History => {}
            Item::Condition(all) => question.conditions.push((at, self.timed(all, at, faults)?)),
            Item::Probability(all) | Item::Plan(all) => {
                question.goal = self.timed(all, at, faults)?
            }
            Item::Probe(probe) => question.probes.push(self.probe(probe, at, faults)?),
            Item::Diagnosis => {
                let is_abnormal = |it: &_| matches!(it, Kind::Abnormal);
                let has_any =
                    self.model.names.families.iter().any(|it| is_abnormal(&it.class.kind));
                if !has_any && !self.file.unread.contains("abnormalFluent") {
                    let message = "`diagnosis` needs a constant that is declared `abnormalFluent`";
                    faults.error(INVALID_QUERY, at, message);
                }
            }
            Item::Top(count) => {
                match self.fixed_integer(count, at, faults)?.map(usize::try_from) {
                    Some(Ok(count @ 1..)) => question.top = count,
                    Some(_) => faults.error(INVALID_QUERY, at, "`top` must be at least 1"),
                    None => {}
                }
                if matches!(question.kind, QueryKind::Probability | QueryKind::Distribution) {
                    faults.error(INVALID_QUERY, at, "`top` is for plans, diagnoses and histories");
                }
            }
            Item::Threshold(least) => {
                question.threshold = self.threshold(least, at, faults)?;
                if question.kind != QueryKind::Plan {
                    faults.error(INVALID_QUERY, at, "`threshold` is for a query that asks `plan`");
                }
            }
            Item::Distribution { step, constants } => {
                let (step, mut shown) = (self.step(step, at, faults)?, Vec::new());
                for constant in constants {
                    let constant = self.expand(constant, Role::Term, faults)?;
                    self.term(&constant, faults)?;
                    self.bar_chance(&constant, at, faults);
                    let is_constant =
                        matches!(constant.kind, TermKind::Constant(..) | TermKind::Faulty);
                    if !is_constant || !constant.free.is_empty() || !step.free.is_empty() {
                        let message = "`distribution` takes a step and constants, with no variable";
                        faults.error(INVALID_QUERY, at, message);
                    }
                    shown.push(constant);
                }
                question.shown = Some((step, shown));
            }
        }
        Ok(())
    }

    pub(super) fn timed(
        &mut self,
        all: &[hir::Timed],
        at: NodeId,
        to: &mut Faults,
    ) -> Result<Vec<Timed>, Stop> {
        let one = |hir::Timed { steps, stride, formula }: &hir::Timed| {
            let first = self.step(&steps.first, at, to)?;
            let last = steps.last.as_ref().map(|it| self.step(it, at, to)).transpose()?;
            let stride = stride.as_ref().map(|it| self.step(it, at, to)).transpose()?;
            let formula = self.checked_formula(formula, to)?;
            self.bar_chance(&formula, at, to);
            Ok(Timed { first, last, stride, formula })
        };
        all.iter().map(one).collect()
    }

    pub(super) fn bar_chance(&self, term: &Term, item: NodeId, faults: &mut Faults) {
        if let Some(drawn) = term.find(Mentions::CHANCE) {
            let message =
                format!("a query is about fluents and actions, but {}", self.role_of(drawn));
            let help = "help: let a law copy its value to a fluent, and ask about that";
            faults.add(Diagnostic::error(INVALID_QUERY, item, message).with_note(help));
        }
    }

    pub(super) fn step(
        &mut self,
        step: &Expr,
        item: NodeId,
        faults: &mut Faults,
    ) -> Result<Term, Stop> {
        let step = self.expand(step, Role::Term, faults)?;
        self.integer(&step, faults)?;
        if step.has_constant() {
            faults.error(INVALID_QUERY, item, "a step cannot depend on a constant");
        }
        Ok(step)
    }

    fn fixed_integer(
        &mut self,
        it: &Expr,
        at: NodeId,
        to: &mut Faults,
    ) -> Result<Option<i64>, Stop> {
        let term = self.expand(it, Role::Term, to)?;
        self.integer(&term, to)?;
        if term.integer().is_none() && to.is_sound() {
            to.error(INVALID_QUERY, at, "this needs an integer that is made of numbers and macros");
        }
        Ok(term.integer())
    }

    fn horizon_range(
        &mut self,
        range: &Range,
        at: NodeId,
        faults: &mut Faults,
    ) -> Result<Option<RangeInclusive<u32>>, Stop> {
        let first = self.fixed_integer(&range.first, at, faults)?;
        let last = match &range.last {
            Some(last) => self.fixed_integer(last, at, faults)?,
            None => first,
        };
        let checked = |(first, last)| {
            horizons(first, last).map_err(|why| faults.error(INVALID_QUERY, at, why)).ok()
        };
        Ok(first.zip(last).and_then(checked))
    }

    fn threshold(&mut self, least: &Expr, at: NodeId, faults: &mut Faults) -> Result<f64, Stop> {
        let term = self.expand(least, Role::Term, faults)?;
        self.fraction(&term, faults)?;
        match fraction(&term, &|_| None, self.meter)? {
            Some(it) if RBig::ZERO <= it && it <= RBig::ONE => return Ok(it.to_f64().value()),
            None if !faults.is_sound() => {}
            _ => faults.error(INVALID_PROBABILITY, at, "a threshold must be a number from 0 to 1"),
        }
        Ok(0.0)
    }
}

/// The horizons from `first` to `last`, or why there are none.
pub fn horizons(first: i64, last: i64) -> Result<RangeInclusive<u32>, String> {
    const LONGEST: i64 = i32::MAX as i64;
    if last < first {
        return Err(format!("`{first}..{last}` holds no horizon"));
    }
    match [first, last].into_iter().find(|it| !(0..=LONGEST).contains(it)) {
        Some(wrong) => Err(format!("a horizon lies from 0 to {LONGEST}, and {wrong} does not")),
        None => Ok(first as u32..=last as u32),
    }
}
