//! The events of a run, in a modeller's words.

use dashu::rational::RBig;
use surmise_core::wording::shorten;
use surmise_core::{Cost, Place, Step, StepKind};
use surmise_solve::Wide;
use surmise_solve::chain::FrameId;

use crate::code::{Code, SiteId};
use crate::engine::{Owner, Space};
use crate::export::text::Text;
use crate::number::{Values, Word};
use crate::program::{Program, Type, Value};
use crate::report::rows;

const LONGEST_VALUE: usize = 30;
const LONGEST_ARGUMENTS: usize = 40;

pub struct Event {
    pub at: Place,
    pub happening: Happening,
    /// Of a choice.
    pub chance: Option<RBig>,
    pub stored: Option<Stored>,
}

pub enum Happening {
    Flip {
        chance: Word,
        truth: bool,
    },
    Uniform {
        count: Word,
        value: Word,
    },
    Option {
        index: u32,
        is_taken: bool,
        is_branch: bool,
    },
    Observed(bool),
    /// A query that can be blocked, with its expected attempts.
    Passed {
        attempts: Wide,
        exact: Option<RBig>,
    },
}

/// The assignment that a draw is the last one for.
#[derive(Clone, Copy)]
pub struct Stored {
    pub site: SiteId,
    pub value: Word,
    pub is_whole: bool,
}

pub struct Narrator<'n> {
    pub program: &'n Program,
    pub code: &'n Code,
    pub values: &'n Values,
    pub space: &'n Space,
}

impl Narrator<'_> {
    pub fn step(&self, event: &Event, call: Option<FrameId>) -> Step<Place> {
        let kind = match event.happening {
            Happening::Observed(false) => StepKind::Violation,
            Happening::Observed(true) | Happening::Passed { .. } => StepKind::Observation,
            _ => StepKind::Choice,
        };
        let text = match event.stored {
            None => self.happening(&event.happening),
            Some(stored) if stored.is_whole => self.assignment(stored),
            Some(stored) => {
                format!("{}, so {}", self.happening(&event.happening), self.assignment(stored))
            }
        };
        let text = match call.and_then(|frame| self.call(frame)) {
            Some(call) => format!("{call}: {text}"),
            None => text,
        };
        Step {
            at: event.at,
            kind,
            text,
            cost: event.chance.as_ref().map(|it| Cost::Probability(rows::exactly(it))),
        }
    }

    fn happening(&self, happening: &Happening) -> String {
        match *happening {
            Happening::Flip { chance, truth } => {
                let chance = Text::literal(&Value::Number(self.values.ratio(chance))).to_string();
                format!("flip({}) is {truth}", shorten(&chance.replace("//", "/"), LONGEST_VALUE))
            }
            Happening::Uniform { count, value } => {
                let [count, value] = [count, value].map(|it| self.value(it, Type::Number));
                format!("uniform({count}) is {value}")
            }
            Happening::Option { index, is_taken, is_branch } => {
                let verb = if is_taken { "takes" } else { "declines" };
                let noun = if is_branch { "branch" } else { "option" };
                match ["first", "second", "third", "fourth", "fifth"].get(index as usize) {
                    Some(ordinal) => format!("{verb} the {ordinal} {noun}"),
                    None => format!("{verb} {noun} {}", index + 1),
                }
            }
            Happening::Observed(true) => "the observation holds".to_owned(),
            Happening::Observed(false) => "the observation fails".to_owned(),
            Happening::Passed { attempts, .. } => {
                format!("the query passes, which divides by {}", three_digits(Wide::ONE / attempts))
            }
        }
    }

    fn assignment(&self, Stored { site, value, .. }: Stored) -> String {
        let site = &self.code.sites[site as usize];
        format!("{} = {}", site.subject, self.value(value, site.ty))
    }

    fn value(&self, value: Word, ty: Type) -> String {
        shorten(&rows::quoted(self.values, value, ty), LONGEST_VALUE)
    }

    fn call(&self, frame: FrameId) -> Option<String> {
        let (Owner::Routine(routine), arguments) = self.space.frame(frame) else { return None };
        let function = &self.program[self.code.routines[routine as usize].function];
        let texts = arguments
            .iter()
            .zip(&function.variables)
            .map(|(&it, variable)| self.value(it, variable.ty));
        Some(format!(
            "{}({})",
            function.name,
            shorten(&texts.collect::<Vec<_>>().join(", "), LONGEST_ARGUMENTS)
        ))
    }
}

/// A chance that is neither 0 nor 1, however near it comes.
fn three_digits(chance: Wide) -> String {
    let logarithm = chance.log2() * std::f64::consts::LOG10_2;
    let (mantissa, power) = match 10f64.powf(logarithm - logarithm.floor()) {
        9.995.. => (1.0, logarithm.floor() + 1.0),
        mantissa => (mantissa, logarithm.floor()),
    };
    let trimmed = |text: String| text.trim_end_matches('0').trim_end_matches('.').to_owned();
    match power {
        0.0.. => "almost 1".to_owned(),
        -4.0.. => trimmed(format!("{:.*}", (2.0 - power) as usize, chance.to_f64())),
        _ => format!("{}e{power}", trimmed(format!("{mantissa:.2}"))),
    }
}
