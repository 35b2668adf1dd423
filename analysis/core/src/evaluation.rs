//! What is asked of an engine, and what it gives back.

use std::sync::Arc;

use crate::{Answer, Diagnostic, Pin, Place, Probability, Stop, Table};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Request {
    pub ranks: RankLimit,
    /// Expressions to answer in place of the default answers.
    pub show: Vec<String>,
    /// The label of the only query to answer.
    pub query: Option<String>,
    /// Named constants to override, each with the text of its value.
    pub set: Vec<(String, String)>,
    /// Whether to estimate the parameters, and answer with the estimates.
    pub learn: bool,
    /// Whether to look for faults that no answer meets.
    pub is_check: bool,
    /// Whether to record what only an editor shows: beliefs, pins and what no run reaches.
    pub beliefs: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RankLimit {
    /// Whole ranks until there is a screenful of rows.
    #[default]
    Enough,
    UpTo(u32),
    All,
}

/// A request that does not fit the program, such as an unknown name in `set`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WrongCall(pub String);

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Evaluation {
    pub answers: Vec<Answer>,
    pub printed: Vec<String>,
    pub diagnostics: Vec<Diagnostic<Place>>,
    pub beliefs: Vec<Belief<Place>>,
    /// The outermost pieces that are proved never to be evaluated.
    pub unreached: Vec<Place>,
    pub pins: Vec<Pin>,
    pub origins: Vec<Origin<Place>>,
    /// Why the evaluation ended early, if it did.
    pub stop: Option<Stop>,
    /// The work done, in a unit that does not depend on the machine.
    pub steps: u64,
}

/// Where an answer, or one of its rows, comes from. Both are indices.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Origin<At> {
    pub answer: usize,
    pub row: Option<usize>,
    pub at: At,
}

/// What the program believes at one place: the stuff of hints and hovers.
#[derive(Debug, Clone, PartialEq)]
pub struct Belief<At> {
    /// Hovering here shows the belief.
    pub at: At,
    /// What the belief is about, such as a variable's name. It may be empty.
    pub subject: String,
    /// The circumstances, such as "in any round", where the place alone does not tell them.
    pub scope: Option<&'static str>,
    /// Given the observations up to this place.
    pub content: Arc<Content>,
    /// The same table or series given the later observations too, if that is known.
    pub in_the_end: Option<Arc<Content>>,
    /// Also show it as a hint, on the line where this place ends.
    pub hint: Option<(HintKind, At)>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    Table(Table),
    /// A few words for a hint, and a sentence for the hover.
    Remark {
        brief: String,
        detail: String,
    },
    /// How likely one thing is. A hint puts `verb` before the figure, and a hover `detail`.
    Chance {
        verb: &'static str,
        probability: Probability,
        detail: &'static str,
        complete: bool,
    },
    /// A number that is no probability, such as a utility. It is shown as a chance is.
    Figure {
        noun: &'static str,
        value: f64,
        detail: &'static str,
    },
    /// A table for each of some cases, such as the calls of a function. There are `count` in all.
    Cases {
        cases: Vec<(String, Table)>,
        count: usize,
    },
    Series(Series),
}

/// How the distributions of some subjects change from step to step.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    pub subjects: Vec<String>,
    /// How many more subjects there are.
    pub left_out: usize,
    /// In order, each with a table for each subject. Steps between the first and last may be missing.
    pub steps: Vec<(u32, Vec<Table>)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum HintKind {
    Value,
    Observation,
    Result,
}

/// Something that a code lens can run.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Runnable<At> {
    pub at: At,
    pub title: String,
    pub request: Request,
}

/// The files that a program may read. The caller decides which those are.
pub trait Files: Sync {
    /// The text of the file, or why it cannot be had.
    fn read(&self, path: &str) -> Result<Arc<str>, String>;
}

pub struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _path: &str) -> Result<Arc<str>, String> {
        Err("no file can be read here".to_owned())
    }
}
