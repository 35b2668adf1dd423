//! The keywords, built-ins and snippets of a language, for hovers and completion.

use surmise_syntax::SyntaxToken;

use crate::names::{Symbol, SymbolKind};

pub trait Vocabulary {
    /// The reserved words. Each is offered wherever the parser takes it.
    const KEYWORDS: &[Word];
    /// All other words. One is offered where [`Self::slot`] names its table.
    const BUILT_INS: &[&[Word]];
    const SNIPPETS: &[Snippet];
    /// The body of a snippet for an `expect` comment.
    const EXPECTATION: &str;

    /// What can stand in the place of `name`, a made-up name with a small first letter. It may lie
    /// in text that the parser has skipped.
    fn slot(name: &SyntaxToken) -> Slot;
}

#[derive(Debug)]
pub struct Word {
    pub text: &'static str,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
    /// What follows it in round brackets. A last `…` stands for any number more.
    pub parameters: Option<&'static [&'static str]>,
    /// Markdown.
    pub meaning: &'static str,
    /// A text that parses alone.
    pub example: &'static str,
}

/// A table of [`Word`]s of one kind, each as `"text" ("parameter", …): "meaning", "example";`.
#[macro_export]
macro_rules! words {
    ($kind:expr; $($text:literal $(($($parameter:literal),*))?: $meaning:expr, $example:expr;)*) => {
        &[$($crate::vocabulary::Word {
            text: $text,
            kind: $kind,
            parameters: <[&[&str]]>::first(&[$(&[$($parameter),*])?]).copied(),
            meaning: $meaning,
            example: $example,
        }),*]
    };
}

#[derive(Debug)]
pub struct Snippet {
    pub label: &'static str,
    /// It is offered wherever this word is.
    pub like: &'static str,
    /// With `${1:placeholders}`, perhaps a `$0` for the cursor, and a tab for each level.
    pub body: &'static str,
}

/// A table of [`Snippet`]s, each as `"label" like "word": "body";`.
#[macro_export]
macro_rules! snippets {
    ($($label:literal like $like:literal: $body:expr;)*) => {
        &[$($crate::vocabulary::Snippet { label: $label, like: $like, body: $body }),*]
    };
}

pub enum Slot {
    /// The names in scope that are of these kinds, and these built-ins.
    Name(&'static [SymbolKind], &'static [&'static [Word]]),
    /// A field, after a dot.
    Field(Vec<Symbol>),
}

impl Slot {
    /// Where a name is being made up.
    pub const NEW_NAME: Self = Self::Name(&[], &[]);
}
