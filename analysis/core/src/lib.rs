//! The vocabulary that languages and editor features share. Nothing here knows a language, the
//! database or the protocol.

mod answer;
mod budget;
mod diagnostic;
mod evaluation;
mod explanation;
mod graph;
mod language;
mod measure;
pub mod memory;
pub mod names;
mod place;
mod selection;
pub mod vocabulary;
pub mod wording;

pub use answer::{Answer, AnswerKind, Facts, Probability, Row, Table, Weight};
pub use budget::{Budget, CancelToken, Limits, Stop};
pub use diagnostic::{Code, Diagnostic, Edit, Fix, Related, Severity, codes};
pub use evaluation::{
    Belief, Content, Evaluation, Files, HintKind, NoFiles, Origin, RankLimit, Request, Runnable,
    Series, WrongCall,
};
pub use explanation::{Cost, Explained, Explanation, Question, Step, StepKind, Verdict};
pub use graph::{Graph, State, Transition};
pub use language::{
    Export, Language, LanguageInfo, Remark, Signature, UnitOutline, split_definitions,
};
pub use measure::{Measure, Pin, Subject};
pub use place::{NodeId, Place, SourceMap};
pub use selection::Inquiry;
pub use smol_str::SmolStr as Name;

/// The stack that a thread needs to walk any tree that the parser accepts. Only the part that is
/// used takes memory.
pub const STACK_BYTES: usize = 128 << 20;
