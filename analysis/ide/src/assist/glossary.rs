//! A language's vocabulary, with the language's type erased.

use surmise_core::Language;
use surmise_core::vocabulary::{Slot, Snippet, Word};
use surmise_syntax::SyntaxToken;

pub(crate) struct Glossary {
    pub(super) keywords: &'static [Word],
    built_ins: &'static [&'static [Word]],
    pub(super) snippets: &'static [Snippet],
    pub(super) expectation: &'static str,
    pub(super) slot: fn(&SyntaxToken) -> Slot,
}

impl Glossary {
    pub(crate) const fn of<L: Language>() -> Self {
        Self {
            keywords: L::KEYWORDS,
            built_ins: L::BUILT_INS,
            snippets: L::SNIPPETS,
            expectation: L::EXPECTATION,
            slot: L::slot,
        }
    }

    /// Letter case is for the lexer and the resolver to mind.
    pub(super) fn word(&self, text: &str) -> Option<&'static Word> {
        let mut words = self.keywords.iter().chain(self.built_ins.iter().copied().flatten());
        words.find(|word| word.text.eq_ignore_ascii_case(text))
    }
}
