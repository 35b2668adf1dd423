//! The states that have been met, each stored once in a few words.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::description::{Description, Kind};
use crate::formula::{Atom, ConstantId};

pub type StateId = u32;

#[derive(Clone, Copy, Default)]
struct Field {
    word: u32,
    shift: u32,
    mask: u64,
}

pub struct States {
    pub fluents: Vec<ConstantId>,
    /// For each constant.
    fields: Vec<Field>,
    width: usize,
    words: Vec<u64>,
    ids: HashTable<StateId>,
}

impl States {
    pub fn new(description: &Description) -> Self {
        let fluents: Vec<_> = description.of_kind(Kind::is_fluent).collect();
        let (mut fields, mut word, mut shift) =
            (vec![Field::default(); description.constants.len()], 0, 0);
        for &fluent in &fluents {
            let bits = description[fluent].values.len().next_power_of_two().ilog2().max(1);
            if shift + bits > u64::BITS {
                (word, shift) = (word + 1, 0);
            }
            fields[fluent as usize] = Field { word, shift, mask: (1 << bits) - 1 };
            shift += bits;
        }
        Self { fluents, fields, width: word as usize + 1, words: Vec::new(), ids: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn intern(&mut self, value_of: impl Fn(ConstantId) -> u32) -> StateId {
        let (next, width) = (self.len(), self.width);
        self.words.resize((next + 1) * width, 0);
        for &fluent in &self.fluents {
            let Field { word, shift, .. } = self.fields[fluent as usize];
            self.words[next * width + word as usize] |= u64::from(value_of(fluent)) << shift;
        }
        let words = |state: StateId| &self.words[state as usize * width..][..width];
        let (new, hash) =
            (next as StateId, |&state: &StateId| FxBuildHasher.hash_one(words(state)));
        let state =
            *self.ids.entry(hash(&new), |&it| words(it) == words(new), hash).or_insert(new).get();
        self.words.truncate(self.ids.len() * width);
        state
    }

    #[inline]
    pub fn value(&self, state: StateId, fluent: ConstantId) -> u32 {
        let Field { word, shift, mask } = self.fields[fluent as usize];
        (self.words[state as usize * self.width + word as usize] >> shift & mask) as u32
    }

    pub fn atoms(&self, state: StateId) -> impl Iterator<Item = Atom> {
        self.fluents
            .iter()
            .map(move |&constant| Atom { constant, value: self.value(state, constant) })
    }
}
