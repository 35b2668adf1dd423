//! The keywords and built-ins.

use surmise_core::vocabulary::{Vocabulary, Word};

impl Vocabulary for crate::Ibal {
    const WORDS: &[Word] = &[]; // PENDING
}
