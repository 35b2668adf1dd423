//! The keywords and built-ins.

use surmise_core::vocabulary::{Vocabulary, Word};

impl Vocabulary for crate::Pbc {
    const WORDS: &[Word] = &[]; // PENDING
}
