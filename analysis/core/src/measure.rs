//! The figures that `expect` comments speak of.

use crate::{Place, Probability, Stop};

/// The left side of an expectation: `rank("worn")` is the function `rank` with the argument
/// `"worn"`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Subject {
    pub function: String,
    pub argument: String,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Measure {
    /// `None` for an outcome that is impossible.
    Rank(Option<u32>),
    /// The search ended before it found the outcome, whose rank is at least this.
    RankFrom(u32, Stop),
    Probability(Probability),
    /// The subject means nothing in this program, for this reason.
    Invalid(String),
    Unknown(Stop),
}

/// Figures that a code action offers to write down as expectations.
#[derive(Debug, Clone, PartialEq)]
pub struct Pin {
    /// The action is offered on the lines of this place.
    pub at: Place,
    /// The comments go below the line where this place ends.
    pub after: Place,
    /// What the action's title calls them, such as `the result` or a variable's name in backticks.
    pub what: String,
    /// Most plausible first. Measuring a subject gives the figure beside it.
    pub figures: Vec<(Subject, Measure)>,
}
