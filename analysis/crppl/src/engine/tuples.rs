//! Numbers the distinct tuples of words, in the order in which they are first seen.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use surmise_solve::Groups;

use crate::number::Word;

#[derive(Default)]
pub struct Tuples {
    words: Groups<Word>,
    /// Each number with half of its tuple's hash, so that growing reads no tuple.
    numbers: HashTable<(u32, u32)>,
}

impl Tuples {
    /// Gives the tuple's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, tuple: &[Word]) -> (u32, bool) {
        let hash = hash(tuple.iter().copied());
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same =
            |&(number, other): &(u32, u32)| other == hash && &self.words[number as usize] == tuple;
        if let Some(&(number, _)) = self.numbers.find(spread(hash), is_same) {
            return (number, false);
        }
        let number = self.words.len() as u32;
        self.words.push(tuple.iter().copied());
        self.numbers.insert_unique(spread(hash), (number, hash), |&(_, hash)| spread(hash));
        (number, true)
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[Word] {
        &self.words[number as usize]
    }

    /// Whether numbers and offsets are about to outgrow their 32 bits.
    pub fn is_full(&self) -> bool {
        self.words.items().len() > 1 << 31
    }
}

#[inline]
pub fn hash(words: impl Iterator<Item = Word>) -> u32 {
    let mut hasher = FxHasher::default();
    words.for_each(|word| hasher.write_i64(word.0));
    let hash = hasher.finish();
    ((hash ^ hash >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}
