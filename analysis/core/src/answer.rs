//! What a program believes: tables of outcomes with their ranks or probabilities.

#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    pub name: String,
    pub table: Table,
    pub facts: Facts,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub kind: AnswerKind,
    /// Most plausible first, ties in the order of their values. Impossible outcomes have no row.
    pub rows: Vec<Row>,
    /// False when the search behind the table was cut short.
    pub complete: bool,
    /// Whether outcomes may follow that are less plausible than those asked for.
    pub more: bool,
}

impl Table {
    pub fn new(kind: AnswerKind, rows: Vec<Row>) -> Self {
        Self { kind, rows, complete: true, more: false }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AnswerKind {
    Ranking,
    Distribution,
    /// A distribution over sequences, which print as a plan does: `0: a & b; 1: c`.
    Sequences,
    Plan,
    Policy,
    Estimate,
}

impl AnswerKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ranking => "ranking",
            Self::Distribution | Self::Sequences => "distribution",
            Self::Plan => "plan",
            Self::Policy => "policy",
            Self::Estimate => "estimate",
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    /// The outcome as its language prints it.
    pub value: String,
    pub weight: Weight,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Weight {
    Rank(u32),
    Probability(Probability),
    /// A policy's row has no figure: its value is the best choice, given what this text says.
    Given(String),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Probability {
    pub value: f64,
    /// The true fraction, such as `1/3`, when it is known and short.
    pub exact: Option<String>,
    /// Bounds that enclose the truth, when `value` is not exact to rounding.
    pub bounds: Option<[f64; 2]>,
}

impl Probability {
    /// Rounding makes nothing certain that is not, and nothing impossible.
    pub fn rounded(value: f64, is_possible: bool, is_certain: bool) -> Self {
        match value {
            _ if is_certain => 1.0.into(),
            ..f64::MIN_POSITIVE if is_possible => {
                Self { bounds: Some([0.0, f64::MIN_POSITIVE]), ..value.into() }
            }
            _ => value.clamp(0.0, 1f64.next_down()).into(),
        }
    }
}

impl From<f64> for Probability {
    fn from(value: f64) -> Self {
        Self { value, exact: None, bounds: None }
    }
}

/// The figures that belong to an answer as a whole.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Facts {
    pub termination: Option<f64>,
    pub mean: Option<f64>,
    pub utility: Option<f64>,
    pub evidence: Option<f64>,
    pub steps: Option<u32>,
}
