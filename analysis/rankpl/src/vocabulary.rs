//! The keywords and built-ins.

use surmise_core::vocabulary::{Vocabulary, Word};

impl Vocabulary for crate::RankPl {
    const WORDS: &[Word] = &[]; // PENDING
}
