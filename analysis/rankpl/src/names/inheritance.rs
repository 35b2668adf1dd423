//! Which variables of different functions are one, because a call hands the value on.

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::Name;
use surmise_core::names::Classes;
use surmise_syntax::TextSize;

use super::bodies::Body;

/// A name can travel along every call, so the work is cut off at a multiple of the file's size.
const STEPS_PER_NAME: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub caller: usize,
    pub callee: usize,
    pub at: TextSize,
}

#[derive(Default)]
pub(super) struct Sharing {
    members: FxHashMap<(usize, Name), usize>,
    classes: Classes,
    /// After the cut, all variables of one name are taken to be one.
    is_coarse: bool,
}

impl Sharing {
    pub fn of(bodies: &[Body], calls: &[Call], entry: usize) -> Self {
        let callers = callers(bodies.len(), calls, entry);
        let mut pending = Vec::new();
        for (index, body) in bodies.iter().enumerate() {
            let needed =
                body.variables.iter().filter(|it| it.uses.iter().any(|it| it.may_be_unset));
            pending.extend(needed.map(|it| (index, it.name.as_str())));
        }
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        let mut steps = 0..STEPS_PER_NAME * (1024 + pending.len() + calls.len());
        let mut sharing = Self::default();
        while let Some((callee, name)) = pending.pop() {
            let own = sharing.class(callee, name);
            for &Call { caller, at, .. } in &callers[callee] {
                if steps.next().is_none() {
                    return Self { is_coarse: true, ..Self::default() };
                }
                let theirs = sharing.class(caller, name);
                sharing.classes.join(own, theirs);
                if !bodies[caller].surely_sets(name, at) && seen.insert((caller, name)) {
                    pending.push((caller, name));
                }
            }
        }
        sharing
    }

    /// Equal for the variables that are one.
    pub fn class(&mut self, body: usize, name: &str) -> usize {
        let key = (if self.is_coarse { 0 } else { body }, name.into());
        let member = *self.members.entry(key).or_insert_with(|| self.classes.add());
        self.classes.find(member)
    }
}

/// A function that no other calls yet is taken to be called where the program ends.
fn callers(count: usize, calls: &[Call], entry: usize) -> Vec<Vec<Call>> {
    let mut callers = vec![Vec::new(); count];
    calls.iter().for_each(|&call| callers[call.callee].push(call));
    for (callee, calls) in callers.iter_mut().enumerate() {
        if callee != entry && calls.iter().all(|it| it.caller == callee) {
            calls.push(Call { caller: entry, callee, at: TextSize::new(u32::MAX - 1) });
        }
    }
    callers
}
