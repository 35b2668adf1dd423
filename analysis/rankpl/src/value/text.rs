//! Strings, which count in characters.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

#[derive(Debug, PartialEq, Eq)]
pub struct Text {
    digest: u64,
    characters: usize,
    text: Box<str>,
}

impl Text {
    pub fn new(text: Box<str>) -> Self {
        let characters = if text.is_ascii() { text.len() } else { text.chars().count() };
        Self { digest: FxBuildHasher.hash_one(text.as_bytes()), characters, text }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn digest(&self) -> u64 {
        self.digest
    }

    pub fn characters(&self) -> usize {
        self.characters
    }

    /// The range must lie within the text.
    #[inline]
    pub fn slice(&self, characters: Range<usize>) -> &str {
        if self.characters == self.text.len() {
            return &self.text[characters];
        }
        let offset = |text: &str, n| text.char_indices().nth(n).map_or(text.len(), |(at, _)| at);
        let tail = &self.text[offset(&self.text, characters.start)..];
        &tail[..offset(tail, characters.len())]
    }
}

impl Ord for Text {
    /// UTF-8 sorts by code point.
    fn cmp(&self, other: &Self) -> Ordering {
        self.text.cmp(&other.text)
    }
}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
