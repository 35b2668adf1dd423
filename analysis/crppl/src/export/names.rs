//! Names for what the export adds, which differ from all that the program uses.

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::Name;

#[derive(Default)]
pub struct Names {
    taken: FxHashSet<Name>,
    tries: FxHashMap<Name, usize>,
}

impl Names {
    pub fn beside<'n>(taken: impl IntoIterator<Item = &'n Name>) -> Self {
        Self { taken: taken.into_iter().cloned().collect(), ..Self::default() }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// The first of `stem`, `stem2`, `stem3` and so on that is free.
    pub fn fresh(&mut self, stem: &str) -> Name {
        let tries = self.tries.entry(stem.into()).or_default();
        loop {
            *tries += 1;
            let name = if *tries == 1 { stem.into() } else { Name::from(format!("{stem}{tries}")) };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// Like [`Self::fresh`], and also none of `others`.
    pub fn fresh_beside(&mut self, stem: &str, others: &Self) -> Name {
        loop {
            let name = self.fresh(stem);
            if !others.contains(&name) {
                return name;
            }
        }
    }
}
