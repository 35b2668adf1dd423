//! A map from names to values that is cheap to copy and to compare, even in a debug build.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::program::Name;

#[derive(Clone, PartialEq, Eq)]
pub struct Variables<V> {
    /// The sum of the hashes of the bindings. It settles most comparisons.
    digest: u64,
    /// Sorted by name.
    bindings: Rc<Vec<(Name, V)>>,
}

impl<V: Clone + Hash> Variables<V> {
    pub fn set(&mut self, name: Name, value: V) {
        let (bindings, binding) = (Rc::make_mut(&mut self.bindings), (name, value));
        self.digest = self.digest.wrapping_add(hash(&binding));
        match bindings.binary_search_by_key(&name, |binding| binding.0) {
            Ok(index) => {
                let old = std::mem::replace(&mut bindings[index], binding);
                self.digest = self.digest.wrapping_sub(hash(&old));
            }
            Err(index) => bindings.insert(index, binding),
        }
    }
}

/// Squared, since sums of so linear a hash would often be equal.
fn hash(binding: &impl Hash) -> u64 {
    let linear = FxBuildHasher.hash_one(binding);
    linear.wrapping_mul(linear | 1)
}

impl<V> Default for Variables<V> {
    fn default() -> Self {
        Self { digest: 0, bindings: Rc::default() }
    }
}

impl<V> Index<&Name> for Variables<V> {
    type Output = V;

    fn index(&self, name: &Name) -> &V {
        &self.bindings.iter().find(|binding| binding.0 == *name).expect("a variable that is set").1
    }
}

impl<V: Ord> Ord for Variables<V> {
    fn cmp(&self, other: &Self) -> Ordering {
        if Rc::ptr_eq(&self.bindings, &other.bindings) {
            return Ordering::Equal;
        }
        self.digest.cmp(&other.digest).then_with(|| self.bindings.cmp(&other.bindings))
    }
}

impl<V: Ord> PartialOrd for Variables<V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
