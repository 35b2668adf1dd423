//! A call sees a copy of its caller's variables. This finds the few that it may really read, so
//! that only those are copied, and only those tell cached calls apart.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Name, Stop};

use super::liveness::live_on_entry;
use crate::code::{Function, Slot};

pub fn resolve(functions: &mut [Function], budget: &Budget) -> Result<(), Stop> {
    let mut callers = vec![Vec::new(); functions.len()];
    for (caller, function) in functions.iter().enumerate() {
        for (index, link) in function.links.iter().enumerate() {
            callers[link.callee].push((caller, index));
        }
    }
    let mut slot_of: Vec<FxHashMap<Name, Slot>> = functions.iter().map(slots_by_name).collect();
    let mut inherited = vec![BTreeSet::new(); functions.len()];
    let mut pending: BTreeSet<_> = (0..functions.len()).collect();
    while let Some(callee) = pending.pop_first() {
        if callers[callee].is_empty() {
            continue;
        }
        for slot in live_on_entry(&mut functions[callee], budget)?.ones() {
            let Some(name) = functions[callee].slots[slot].clone() else { continue };
            if !inherited[callee].insert(slot) {
                continue;
            }
            for &(caller, link) in &callers[callee] {
                budget.step()?;
                let Function { slots, links, .. } = &mut functions[caller];
                let source = *slot_of[caller].entry(name.clone()).or_insert_with(|| {
                    slots.push(Some(name.clone()));
                    slots.len() - 1
                });
                links[link].inherited.push((source, slot));
                pending.insert(caller);
            }
        }
    }
    Ok(())
}

fn slots_by_name(function: &Function) -> FxHashMap<Name, Slot> {
    let slots = function.slots.iter().enumerate();
    slots.filter_map(|(slot, name)| Some((name.clone()?, slot))).collect()
}
