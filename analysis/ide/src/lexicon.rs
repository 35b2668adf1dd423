//! What a language knows of a text from its tree alone, with the language's type erased.

use surmise_core::Language;
use surmise_core::names::{Names, Objection, SymbolKind};
use surmise_syntax::SyntaxNode;

pub(crate) struct Lexicon {
    pub(crate) names: fn(&SyntaxNode) -> Names,
    pub(crate) objection: fn(&str, SymbolKind) -> Option<Objection>,
}

impl Lexicon {
    pub(crate) const fn of<L: Language>() -> Self {
        Self { names: L::names, objection: L::objection }
    }
}
