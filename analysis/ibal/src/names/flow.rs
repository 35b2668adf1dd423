//! Which values can meet, by unification in nearly linear time.
//!
//! This is type inference without instances and without errors: all uses of a function share one
//! type, and a value has whatever parts are asked of it. So it joins all that the real types join,
//! and it works on a file that has none.

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::Classes;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Value(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Field(Name),
    Component(usize),
    Element,
    /// A field of a declared constructor.
    Content(Value),
    Argument(usize),
    Result,
}

/// The way from a value to one of its parts. Two fields are one if their slots are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot(usize);

#[derive(Default)]
pub(super) struct Flow {
    values: Classes,
    slots: Classes,
    parts: Vec<FxHashMap<Part, (Slot, Value)>>,
}

impl Flow {
    pub fn fresh(&mut self) -> Value {
        self.parts.push(FxHashMap::default());
        Value(self.values.add())
    }

    /// Says that `part` of `whole` is `value`.
    pub fn attach(&mut self, whole: Value, part: Part, value: Value) -> Slot {
        let whole = self.values.find(whole.0);
        let (slot, known) =
            *self.parts[whole].entry(part).or_insert_with(|| (Slot(self.slots.add()), value));
        self.join(known, value);
        slot
    }

    pub fn join(&mut self, left: Value, right: Value) {
        let (mut next, mut pending) = (Some((left, right)), Vec::new());
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            let mut pair = [left, right].map(|it| self.values.find(it.0));
            pair.sort_by_key(|&it| self.parts[it].len());
            let [smaller, larger] = pair;
            if smaller == larger {
                continue;
            }
            self.values.join(larger, smaller);
            for (part, (slot, value)) in std::mem::take(&mut self.parts[smaller]) {
                let (known_slot, known) = *self.parts[larger].entry(part).or_insert((slot, value));
                self.slots.join(known_slot.0, slot.0);
                pending.push((known, value));
            }
        }
    }

    pub fn settled(&mut self, slot: Slot) -> Slot {
        Slot(self.slots.find(slot.0))
    }

    /// The fields of each record in `values` or inside one of them.
    pub fn records_within(&mut self, mut values: Vec<Value>) -> Vec<Vec<Slot>> {
        let (mut records, mut is_seen) = (Vec::new(), vec![false; self.parts.len()]);
        while let Some(value) = values.pop() {
            let value = self.values.find(value.0);
            if std::mem::replace(&mut is_seen[value], true) {
                continue;
            }
            let fields = self.parts[value].iter().filter(|it| matches!(it.0, Part::Field(_)));
            records.push(fields.map(|(_, (slot, _))| Slot(self.slots.find(slot.0))).collect());
            values.extend(self.parts[value].values().map(|it| it.1));
        }
        records
    }
}
