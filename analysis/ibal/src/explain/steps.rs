//! The events of a run, in the program's own names.

use rustc_hash::FxHashMap;
use surmise_core::wording::count;
use surmise_core::{Cost, NodeId, Place, Step, StepKind};
use surmise_solve::{Scalar, Wide};

use super::sites::{Owner, Sites};
use super::sketch;
use crate::code::{Model, Variable};
use crate::evaluate::Run;
use crate::head::{Head, ObservationId};
use crate::program::{Expr, ExprKind, Program, VariableId};
use crate::reducer::Event;
use crate::report::{probability, write_symbol};

/// How many steps are kept at each end of a long run.
const KEPT: usize = 100;

pub struct Teller<'t> {
    program: &'t Program,
    model: &'t Model,
    estimates: &'t [Vec<f64>],
    sites: Sites<'t>,
    /// For each top-level parameter that is integrated: its prior plus its draws so far.
    urns: FxHashMap<usize, Vec<f64>>,
}

/// The chance of an event, and whether it had no alternative. The draws from a parameter inside
/// a call cannot be told from those of another call, so their chances are not known one by one.
type Chance = Option<(Wide, bool)>;

impl<'t> Teller<'t> {
    pub fn new(run: &'t Run<'t>, model: &'t Model) -> Self {
        let (program, estimates) = (run.program, run.estimates());
        Self { program, model, estimates, sites: Sites::of(program), urns: FxHashMap::default() }
    }

    pub fn steps(mut self, events: &[(Event, Option<Variable>)]) -> Vec<Step<Place>> {
        let chances: Vec<_> = events.iter().map(|it| self.chance(it.0)).collect();
        let step = |index: usize| self.step(events[index], chances[index]);
        if events.len() <= 2 * KEPT + 1 {
            return (0..events.len()).map(step).collect();
        }
        let gap = |range: std::ops::Range<usize>| {
            let joint = chances[range.clone()]
                .iter()
                .try_fold((Wide::ONE, true), |(product, is_certain), it| {
                    it.map(|it| (product * it.0, is_certain && it.1))
                });
            let text = format!("{} left out", count(range.len(), "step"));
            Step { at: step(range.start).at, kind: StepKind::Gap, text, cost: cost(joint) }
        };
        let is_kept = |it: usize| {
            it < KEPT || it >= events.len() - KEPT || matches!(events[it].0, Event::Missed(_))
        };
        let mut steps = Vec::new();
        for part in Vec::from_iter(0..events.len()).chunk_by(|&a, &b| !is_kept(a) && !is_kept(b)) {
            steps.push(if part.len() == 1 {
                step(part[0])
            } else {
                gap(part[0]..part[0] + part.len())
            });
        }
        steps
    }

    fn chance(&mut self, event: Event) -> Chance {
        let (choice, branch) = match event {
            Event::Chose { choice, branch } => {
                (&self.model.codes.choices[choice as usize], branch as usize)
            }
            Event::Uniform { count, .. } => return Some(((1.0 / count as f64).into(), count == 1)),
            Event::Decided(..) | Event::Met(_) | Event::Missed(_) => {
                return Some((Wide::ONE, true));
            }
        };
        let is_certain = choice.branches.len() == 1;
        let Some(parameter) = choice.parameter else {
            return Some((choice.branches[branch].0, is_certain));
        };
        let index = self.model.parameters.iter().position(|it| it.0 == parameter)?;
        if let Some(estimate) = self.estimates.get(index) {
            return Some((estimate[branch].into(), is_certain));
        }
        let prior = &self.model.codes.priors[self.model.parameters[index].1 as usize];
        let urn = self.urns.entry(index).or_insert_with(|| prior.clone());
        let chance = Wide::from(urn[branch]) / urn.iter().map(|&it| Wide::from(it)).sum();
        urn[branch] += 1.0;
        Some((chance, is_certain))
    }

    fn step(&self, (event, purpose): (Event, Option<Variable>), chance: Chance) -> Step<Place> {
        let (mut kind, mut cost) = (StepKind::Choice, None);
        let (at, text) = match event {
            Event::Chose { choice, branch } => {
                cost = self::cost(chance);
                let at = self.model.codes.choices[choice as usize].at;
                match self.sites.choices.get(&at).and_then(|it| branch_of(it.0, branch as usize)) {
                    Some(taken) => {
                        (taken.at, self.chosen(at, &sketch::expr(self.program, taken), purpose))
                    }
                    None => (at, format!("a choice in what is shown takes branch {}", branch + 1)),
                }
            }
            Event::Uniform { at, value, .. } => {
                cost = self::cost(chance);
                (at, self.chosen(at, &self.atom(value), purpose))
            }
            Event::Decided(decision, option) => {
                let variable = &self.program[self.model.codes.deciders[decision as usize]];
                (variable.at, format!("{} = {}, by its policy", variable.name, self.atom(option)))
            }
            Event::Met(id) => {
                kind = StepKind::Observation;
                self.observed(id, "is", "holds")
            }
            Event::Missed(id) => {
                kind = StepKind::Violation;
                self.observed(id, "is not", "fails")
            }
        };
        Step { at: at.in_unit(0), kind, text, cost }
    }

    fn chosen(&self, at: NodeId, value: &str, purpose: Option<Variable>) -> String {
        let Some(&(form, owner)) = self.sites.choices.get(&at) else {
            return format!("a choice in what is shown is {value}");
        };
        let name = |it: VariableId| &self.program[it].name;
        let text = match owner {
            Owner { variable: Some(it), is_its_value: true, is_function: true, .. } => {
                format!("{} gives {value}", name(it))
            }
            Owner { variable: Some(it), is_its_value: true, .. } => {
                format!("{} = {value}", name(it))
            }
            Owner { variable, .. } => {
                let within = variable.map(|it| format!(" in {}", name(it))).unwrap_or_default();
                let form = sketch::expr(self.program, form);
                format!("{}{within} is {value}", form.trim_end_matches(" […]"))
            }
        };
        match purpose
            .and_then(|it| self.program.variables.get(it as usize))
            .filter(|_| owner.is_called)
        {
            Some(purpose) => format!("{text}, for {}", purpose.name),
            None => text,
        }
    }

    fn observed(&self, id: ObservationId, link: &str, verb: &str) -> (NodeId, String) {
        let keyword = self.model.codes.observations[id as usize];
        let Some(&(at, subject, pattern)) = self.sites.observations.get(&keyword) else {
            return (keyword, format!("an observation in what is shown {verb}"));
        };
        let (subject, pattern) =
            (sketch::expr(self.program, subject), sketch::pattern(self.program, pattern));
        (at, format!("{subject} {link} {pattern}"))
    }

    fn atom(&self, head: Head) -> String {
        let mut text = String::new();
        match head {
            Head::Bool(truth) => text = truth.to_string(),
            Head::Int(number) => text = number.to_string(),
            Head::Symbol(name) => {
                _ = write_symbol(&mut text, &self.model.codes.names[name as usize])
            }
            _ => unreachable!("an option is a literal"),
        }
        text
    }
}

fn cost(chance: Chance) -> Option<Cost> {
    chance.map(|(chance, is_certain)| Cost::Probability(probability(chance, is_certain)))
}

/// Only the branches that have a weight are counted.
fn branch_of(choice: &Expr, branch: usize) -> Option<&Expr> {
    match &choice.kind {
        ExprKind::Dist(branches) => {
            branches.iter().filter(|it| !it.0.0.is_zero()).map(|it| &it.1).nth(branch)
        }
        ExprKind::Pdist(_, branches) => branches.get(branch),
        _ => None,
    }
}
