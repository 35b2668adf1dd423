//! The vocabulary that languages and editor features share. Nothing here knows a language, the
//! database or the protocol.

mod answer;
mod budget;
mod diagnostic;
mod evaluation;
mod language;
pub mod memory;
mod place;
pub mod wording;

pub use answer::{Answer, AnswerKind, Facts, Probability, Row, Table, Weight};
pub use budget::{Budget, CancelToken, Limits, Stop};
pub use diagnostic::{Code, Diagnostic, Edit, Fix, Related, Severity, codes};
pub use evaluation::{
    Belief, Content, Evaluation, Files, HintKind, NoFiles, RankLimit, Request, Runnable, Series,
    WrongCall,
};
pub use language::{
    Export, Language, LanguageInfo, Remark, Signature, UnitOutline, split_definitions,
};
pub use place::{NodeId, Place, SourceMap};
pub use smol_str::SmolStr as Name;

/// The stack that a thread needs to walk any tree that the parser accepts. Only the part that is
/// used takes memory.
pub const STACK_BYTES: usize = 128 << 20;
