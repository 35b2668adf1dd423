//! Help while writing: completion, signatures, and what keywords mean.

mod completion;
mod context;
mod cursor;
mod glossary;
mod meanings;
mod signature;
mod snippet;

use surmise_core::names::SymbolKind;
use surmise_syntax::{TextRange, TextSize};

pub(crate) use self::glossary::Glossary;
pub(crate) use self::meanings::documentation;
use crate::{Analysis, Cancellable, FileId};

impl Analysis {
    /// What can be written at `offset`.
    pub fn completions(&self, file: FileId, offset: TextSize) -> Cancellable<Completions> {
        self.query(|db| completion::completions(db, file.0, offset))
    }

    /// The innermost call whose arguments hold `offset`. It need not be closed.
    pub fn call(&self, file: FileId, offset: TextSize) -> Cancellable<Option<Call>> {
        self.query(|db| signature::call(db, file.0, offset))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completions {
    /// What each replaces: the part of a word that is typed so far.
    pub range: TextRange,
    /// The best comes first.
    pub items: Vec<Completion>,
    /// Whether some were left out, so that more letters call for a new list.
    pub is_cut: bool,
    /// Whether these are the fields after a dot.
    pub are_fields: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// Markdown.
    pub documentation: Option<String>,
    /// What to insert, indented for its place.
    pub text: String,
    /// The same with placeholders, for an editor that expands them and indents the result.
    pub snippet: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Name(SymbolKind),
    Keyword,
    Snippet,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Call {
    /// The head of what is called, on one line.
    pub label: String,
    /// Parts of the label.
    pub parameters: Vec<TextRange>,
    /// The index of the argument at the cursor. There may be no such parameter.
    pub active: usize,
    /// Markdown.
    pub documentation: Option<String>,
}
