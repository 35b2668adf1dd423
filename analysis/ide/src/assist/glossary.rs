//! A language's vocabulary, with the language's type erased.

use surmise_core::Language;
use surmise_core::vocabulary::Word;

pub(crate) struct Glossary {
    pub(crate) words: &'static [Word],
}

impl Glossary {
    pub(crate) const fn of<L: Language>() -> Self {
        Self { words: L::WORDS }
    }
}
