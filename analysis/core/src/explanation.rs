//! Why a program gives an outcome, or why it cannot.

use crate::{Diagnostic, Place, Probability, Stop, Weight};

/// An outcome to explain.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Question {
    /// As the answer's table prints it, or as the language spells it. `None` is the first row.
    pub value: Option<String>,
    /// The name of an answer. It may be left out where that leaves no doubt.
    pub answer: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Explained {
    /// `None` after an error, or a stop that came before anything was known.
    pub explanation: Option<Explanation<Place>>,
    pub diagnostics: Vec<Diagnostic<Place>>,
    pub stop: Option<Stop>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Explanation<At> {
    pub answer: String,
    /// As the answer's table prints it.
    pub value: String,
    pub verdict: Verdict,
    /// One run, in the order of its events. The middle of a very long one is a [`StepKind::Gap`].
    pub steps: Vec<Step<At>>,
    /// False if a more plausible run may exist.
    pub complete: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Verdict {
    /// The steps are the most plausible run that gives the outcome. Both weights are given every
    /// observation, and the outcome's is that of all its runs together.
    Possible { run: Weight, outcome: Option<Weight> },
    /// The steps are a run that would give the outcome but for a [`StepKind::Violation`] among
    /// them. Each language's page says which run that is.
    RuledOut,
    /// No run gives the outcome, whatever is observed. There are no steps.
    NeverProduced,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Step<At> {
    pub at: At,
    pub kind: StepKind,
    /// A few words on what happened, such as `pump = worn` or `flip(0.3) is true`.
    pub text: String,
    pub cost: Option<Cost>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    Choice,
    /// An observation that the run meets.
    Observation,
    /// An observation that the run fails.
    Violation,
    /// Where the outcome is produced.
    Result,
    /// Steps that are left out, with their joint cost.
    Gap,
}

impl StepKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Choice => "choice",
            Self::Observation => "observation",
            Self::Violation => "violation",
            Self::Result => "result",
            Self::Gap => "gap",
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Cost {
    /// Added to the run's rank. An observation lowers it by its surprise.
    Rank(i64),
    /// The chance of this choice, given those before it.
    Probability(Probability),
}

impl<At> Explanation<At> {
    /// The same explanation with each place translated.
    pub fn map<To>(self, place: impl Fn(At) -> To) -> Explanation<To> {
        let Self { answer, value, verdict, steps, complete } = self;
        let step = |Step { at, kind, text, cost }| Step { at: place(at), kind, text, cost };
        let steps = steps.into_iter().map(step).collect();
        Explanation { answer, value, verdict, steps, complete }
    }
}
