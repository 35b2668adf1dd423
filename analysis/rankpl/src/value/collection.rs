//! Arrays, lists, stacks, sets and maps, all kept as vectors.
//!
//! The digest is a sum over the entries, so one update costs the same at any size.

use std::cmp::Ordering;
use std::rc::Rc;
use std::{fmt, mem};

use super::order::{LIGHT, compare};
use super::{IMMENSE, Value};

/// In value order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Array,
    List,
    Stack,
    /// Sorted.
    Set,
    /// Keys and values in turn, sorted by key.
    Map,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Array => "an array",
            Self::List => "a list",
            Self::Stack => "a stack",
            Self::Set => "a set",
            Self::Map => "a map",
        }
    }

    /// The items that make one entry.
    fn width(self) -> usize {
        if self == Self::Map { 2 } else { 1 }
    }
}

#[derive(Debug, Clone)]
pub struct Collection {
    kind: Kind,
    digest: u64,
    /// The sum of the items' weights, and one.
    weight: u64,
    items: Vec<Value>,
}

impl Collection {
    /// The items of a set or a map must be in order.
    pub fn new(kind: Kind, items: Vec<Value>) -> Self {
        let mut collection = Self { kind, digest: mix(kind as u64, 0), weight: 1, items };
        (0..collection.len()).for_each(|entry| collection.count(entry));
        collection
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn digest(&self) -> u64 {
        self.digest
    }

    pub fn weight(&self) -> usize {
        self.weight.min(IMMENSE as u64) as usize
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.items.len() / self.kind.width()
    }

    pub fn items(&self) -> &[Value] {
        &self.items
    }

    /// The entry of a set or map that has this key, or else where it belongs.
    pub fn find(&self, key: &Value) -> Result<usize, usize> {
        match self.kind {
            Kind::Map => self.items.as_chunks::<2>().0.binary_search_by(|[k, _]| k.cmp(key)),
            _ => self.items.binary_search(key),
        }
    }

    /// Only a set or a map takes an entry anywhere but at its end.
    pub fn insert<const WIDTH: usize>(&mut self, entry: usize, items: [Value; WIDTH]) {
        self.items.splice(entry * WIDTH..entry * WIDTH, items);
        self.count(entry);
    }

    /// Only a set or a map gives up an entry anywhere but at its end.
    pub fn remove(&mut self, entry: usize) {
        self.discount(entry);
        let width = self.kind.width();
        self.items.drain(entry * width..(entry + 1) * width);
    }

    /// Changes an element of a sequence, or the value under a map's key.
    pub fn update<T>(&mut self, entry: usize, change: impl FnOnce(&mut Value) -> T) -> T {
        self.discount(entry);
        let result = change(&mut self.items[(entry + 1) * self.kind.width() - 1]);
        self.count(entry);
        result
    }

    fn count(&mut self, entry: usize) {
        let (digest, weight) = self.share_of(entry);
        self.digest = self.digest.wrapping_add(digest);
        self.weight += weight as u64;
    }

    fn discount(&mut self, entry: usize) {
        let (digest, weight) = self.share_of(entry);
        self.digest = self.digest.wrapping_sub(digest);
        self.weight -= weight as u64;
    }

    fn share_of(&self, entry: usize) -> (u64, usize) {
        let item = &self.items[entry * self.kind.width()];
        match self.kind {
            Kind::Map => {
                let value = &self.items[entry * 2 + 1];
                (mix(item.digest(), value.digest()), item.weight() + value.weight())
            }
            Kind::Set => (mix(0, item.digest()), item.weight()),
            _ => (mix(entry as u64, item.digest()), item.weight()),
        }
    }
}

#[inline]
fn mix(left: u64, right: u64) -> u64 {
    let product =
        u128::from(left ^ 0x9e37_79b9_7f4a_7c15) * u128::from(right ^ 0xd6e8_feb8_6659_fd93);
    (product >> 64) as u64 ^ product as u64
}

/// A loop can nest values far deeper than any stack.
pub(super) fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}

impl PartialEq for Collection {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.digest) == (other.kind, other.digest)
            && if self.weight() <= LIGHT {
                descend(|| self.items == other.items)
            } else {
                compare(&self.items, &other.items).is_eq()
            }
    }
}

impl Eq for Collection {}

impl Ord for Collection {
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self, other) {
            return Ordering::Equal;
        }
        self.kind.cmp(&other.kind).then_with(|| {
            if self.weight().min(other.weight()) <= LIGHT {
                descend(|| self.items.cmp(&other.items))
            } else {
                compare(&self.items, &other.items)
            }
        })
    }
}

impl PartialOrd for Collection {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Drop for Collection {
    /// Takes nested collections apart in a loop, where the default would recurse.
    fn drop(&mut self) {
        if self.weight() <= self.items.len() + 1 {
            return;
        }
        let mut pending = mem::take(&mut self.items);
        while let Some(item) = pending.pop() {
            if let Value::Collection(inner) = item
                && let Some(mut inner) = Rc::into_inner(inner)
            {
                pending.append(&mut inner.items);
            }
        }
    }
}

impl fmt::Display for Collection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = match self.kind {
            Kind::Array => ("[", "]"),
            Kind::List => ("List(", ")"),
            Kind::Stack => ("Stack(", ")"),
            Kind::Set => ("Set(", ")"),
            Kind::Map => ("Map(", ")"),
        };
        f.write_str(open)?;
        descend(|| {
            self.items.chunks(self.kind.width()).enumerate().try_for_each(|(index, entry)| {
                f.write_str(if index == 0 { "" } else { ", " })?;
                match entry {
                    [key, value] => write!(f, "[{key} -> {value}]"),
                    _ => entry[0].fmt(f),
                }
            })
        })?;
        f.write_str(close)
    }
}
