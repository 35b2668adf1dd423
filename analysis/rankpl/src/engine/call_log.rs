//! What each call of a function gives, by the values that it starts with.

use std::collections::BTreeMap;

use super::expressions::Values;
use super::outcomes::Outcomes;
use super::{COMPLETE, Rank};
use crate::code::{Link, Slot};
use crate::value::Value;

const MOST_CALLS: usize = 200;
const MOST_ROWS: usize = 20;
/// Holding a value forces its owner to copy it at the next change.
const MOST_WEIGHT: usize = 50_000;

#[derive(Default)]
pub struct CallLog {
    /// By the arguments, followed by the inherited variables.
    entries: BTreeMap<Values, usize>,
    /// The slots of those variables.
    pub inherited: Vec<Slot>,
    /// Whether a call found no room.
    pub has_overflowed: bool,
    results: Vec<Results>,
    weight: usize,
}

#[derive(Default)]
pub struct Results {
    /// The most plausible first.
    pub rows: Vec<(Rank, Value)>,
    pub more: bool,
    horizon: Rank,
}

impl CallLog {
    /// The entry for a call that begins. Taken now, the outer calls of a recursion get the room.
    pub(super) fn open(
        &mut self,
        link: &Link,
        arguments: &[Value],
        variables: &[Value],
    ) -> Option<usize> {
        if self.has_overflowed {
            return None;
        }
        let key: Values = link.inputs(arguments, variables).cloned().collect();
        if let Some(&entry) = self.entries.get(&key) {
            return Some(entry);
        }
        if self.entries.len() >= MOST_CALLS || self.weight >= MOST_WEIGHT {
            self.has_overflowed = true;
            return None;
        }
        self.inherited = link.inherited.iter().map(|&(_, slot)| slot).collect();
        self.weight += key.iter().map(Value::weight).sum::<usize>();
        self.entries.insert(key, self.results.len());
        self.results.push(Results::default());
        Some(self.results.len() - 1)
    }

    pub(super) fn close(&mut self, entry: usize, outcomes: &Outcomes) {
        if outcomes.horizon <= self.results[entry].horizon {
            return;
        }
        let proved = outcomes.all.iter().filter(|it| it.rank < outcomes.horizon);
        let mut rows: Vec<_> = proved.map(|it| (it.rank, it.item.clone())).collect();
        rows.sort_unstable();
        let more = outcomes.horizon != COMPLETE || rows.len() > MOST_ROWS;
        rows.truncate(MOST_ROWS);
        self.weight += rows.iter().map(|row| row.1.weight()).sum::<usize>();
        self.results[entry] = Results { rows, more, horizon: outcomes.horizon };
    }

    /// The calls of which something is known, in the order of their values.
    pub fn calls(&self) -> impl Iterator<Item = (&[Value], &Results)> {
        let all = self.entries.iter().map(|(key, &entry)| (&key[..], &self.results[entry]));
        all.filter(|(_, results)| results.horizon > 0)
    }
}
