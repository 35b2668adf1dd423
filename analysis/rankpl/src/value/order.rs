//! Compares values in a time that their real size bounds, however often they share their parts.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Value;
use super::collection::descend;

/// Up to this weight, comparing again is cheaper than remembering.
pub const LIGHT: usize = 256;

type Address = *const ();

/// Compares item by item. The first difference ends it, so only equal parts can come up again.
pub fn compare(left: &[Value], right: &[Value]) -> Ordering {
    EqualParts::default().items(left, right)
}

/// The parts found equal so far, as a union-find forest.
#[derive(Default)]
struct EqualParts {
    parents: FxHashMap<Address, Address>,
}

impl EqualParts {
    fn items(&mut self, left: &[Value], right: &[Value]) -> Ordering {
        let mut orders = left.iter().zip(right).map(|(left, right)| self.values(left, right));
        orders.find(|order| order.is_ne()).unwrap_or_else(|| left.len().cmp(&right.len()))
    }

    fn values(&mut self, left: &Value, right: &Value) -> Ordering {
        let Some((first, second)) = heavy_address(left).zip(heavy_address(right)) else {
            return left.cmp(right);
        };
        let (first, second) = (self.root(first), self.root(second));
        if first == second {
            return Ordering::Equal;
        }
        let order = match (left, right) {
            (Value::Collection(left), Value::Collection(right)) if left.kind() == right.kind() => {
                descend(|| self.items(left.items(), right.items()))
            }
            _ => left.cmp(right),
        };
        // No part equals one inside it, so both are still roots.
        if order.is_eq() {
            self.parents.insert(first, second);
        }
        order
    }

    fn root(&mut self, mut part: Address) -> Address {
        while let Some(&parent) = self.parents.get(&part) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(part, grandparent);
            part = grandparent;
        }
        part
    }
}

#[inline]
fn heavy_address(value: &Value) -> Option<Address> {
    match value {
        _ if value.weight() <= LIGHT => None,
        Value::Text(text) => Some(Rc::as_ptr(text).cast()),
        Value::Collection(collection) => Some(Rc::as_ptr(collection).cast()),
        _ => None,
    }
}
