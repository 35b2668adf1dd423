//! Puts events into words.

use rustc_hash::FxHashMap;
use surmise_core::{Cost, Name, Place, Step, StepKind};

use crate::code::Code;
use crate::engine::{Event, Observed, What};
use crate::search::Outcome;
use crate::value::Value;

/// The characters of a value that a step shows.
const LONGEST_VALUE: usize = 40;

pub struct Narrator<'c> {
    code: &'c Code,
    variables: FxHashMap<Place, &'c Name>,
    steps: Vec<Step<Place>>,
    /// The expression whose option the last step took.
    choice: Option<Place>,
}

impl<'c> Narrator<'c> {
    pub fn new(code: &'c Code) -> Self {
        let variables = code.sites.iter().map(|site| (site.at, &site.subject)).collect();
        Self { code, variables, steps: Vec::new(), choice: None }
    }

    pub fn push(&mut self, step: Option<Step<Place>>) {
        self.steps.extend(step);
    }

    pub fn tell(&mut self, events: &[&Event]) {
        for event in events {
            match self.step(event) {
                Some(step) => self.steps.push(step),
                None => self.amend(event),
            }
            self.choice = match event.what {
                What::Chose { choice, .. } => Some(choice),
                _ => None,
            };
        }
    }

    pub fn finish(mut self, outcome: &Outcome) -> Vec<Step<Place>> {
        let text = format!("returns {}", shown(&outcome.value));
        let result = |at| Step { at, kind: StepKind::Result, text, cost: None };
        self.steps.extend(self.code.return_at(outcome.trail.exit).map(result));
        self.steps
    }

    fn step(&self, event: &Event) -> Option<Step<Place>> {
        use StepKind::*;
        let (kind, text) = match &event.what {
            What::Weighed | What::Assigned { .. } => return None,
            What::Chose { value, .. } => (Choice, format!("takes {}", shown(value))),
            What::Normal => (Choice, "takes the normal case".into()),
            What::Exceptional => (Choice, "takes the exception".into()),
            What::Degree => (Choice, format!("the exception has rank {}", event.cost)),
            What::Option { index, count } => {
                (Choice, format!("takes option {} of {count}", index + 1))
            }
            What::Called { callee, arguments, value } => {
                let name = self.code.functions[*callee].name.as_ref().map_or("", |name| &name.0);
                let arguments: Vec<_> = arguments.iter().map(shown).collect();
                (Choice, format!("{name}({}) gives {}", arguments.join(", "), shown(value)))
            }
            What::Observed { outcome, facts } => {
                let (kind, verb) = match outcome {
                    Observed::Holds => (Observation, "holds"),
                    Observed::Doubted => (Observation, "does not hold"),
                    Observed::Fails => (Violation, "fails"),
                };
                let fact = |(site, value): &(usize, Value)| {
                    format!("{} = {}", self.code.sites[*site].subject, shown(value))
                };
                match facts.iter().map(fact).collect::<Vec<_>>().join(", ") {
                    facts if facts.is_empty() => (kind, format!("the observation {verb}")),
                    facts => (kind, format!("the observation {verb} with {facts}")),
                }
            }
            What::Blocked => (Violation, "`block` rules the run out".into()),
            What::CutOff { rank } => (Violation, format!("the run is cut at rank {rank}")),
            What::Promoted => (Observation, "more plausible runs are ruled out".into()),
            What::Restarted => (Choice, "a new run starts".into()),
        };
        let is_free = kind == Violation || matches!(event.what, What::Called { .. });
        Some(Step { at: event.at, kind, text, cost: (!is_free).then_some(Cost::Rank(event.cost)) })
    }

    fn amend(&mut self, event: &Event) {
        let Some(last) = self.steps.last_mut() else { return };
        if let Some(Cost::Rank(cost)) = &mut last.cost {
            *cost += event.cost;
        }
        if let What::Assigned { source, indices, value } = &event.what
            && let Some(name) = self.variables.get(&event.at)
        {
            let indices: String = indices.iter().map(|i| format!("[{}]", shown(i))).collect();
            let fact = format!("{name}{indices} = {}", shown(value));
            last.text = match self.choice == Some(*source) {
                true => fact,
                false => format!("{}, so {fact}", last.text),
            };
        }
    }
}

fn shown(value: &Value) -> String {
    match value.abridged(LONGEST_VALUE) {
        text if text.trim().is_empty() => value.quoted(),
        text => text.replace('\n', "\\n").replace('\r', "\\r"),
    }
}
