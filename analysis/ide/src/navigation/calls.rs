//! Who calls whom.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::{Mention, Names, Role, Symbol, SymbolKind};

use crate::{Analysis, Cancellable, FileId, TextRange, TextSize, queries};

/// A function or a macro; or a query, which can only call.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Callable {
    pub name: Name,
    pub kind: SymbolKind,
    pub detail: String,
    pub definition: TextRange,
    pub extent: TextRange,
}

/// The calls between two callables.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Calls {
    /// The one that was not asked about. `None` is the file's top level.
    pub other: Option<Callable>,
    /// The callee's name in each call.
    pub sites: Vec<TextRange>,
}

impl Analysis {
    /// What the name at `offset` may mean, if that takes part in calls.
    pub fn callables(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<Callable>> {
        self.query(|db| {
            let names = queries::names(db, file.0);
            let symbols = names.mention_at(offset).into_iter().flat_map(|it| names.meanings(it));
            symbols
                .map(|it| &names.symbols[it])
                .filter(|it| is_callable(it))
                .map(callable)
                .collect()
        })
    }

    /// The calls of what is defined at `definition`, by caller.
    pub fn incoming_calls(&self, file: FileId, definition: TextSize) -> Cancellable<Vec<Calls>> {
        self.query(|db| {
            let names = queries::names(db, file.0);
            let Some(callee) = defined_at(names, definition) else { return Vec::new() };
            let group = names.symbols[callee].group;
            let reaches = |call: &Mention| {
                call.symbol == callee
                    || call.is_indirect && names.symbols[call.symbol].group == group
            };
            let calls = calls(names).filter(|(_, call)| reaches(call));
            gather(names, calls.map(|(caller, call)| (caller, call.range)))
        })
    }

    /// The calls in what is defined at `definition`, or else in the top level, by callee.
    pub fn outgoing_calls(
        &self,
        file: FileId,
        definition: Option<TextSize>,
    ) -> Cancellable<Vec<Calls>> {
        self.query(|db| {
            let names = queries::names(db, file.0);
            let asked = definition.and_then(|it| defined_at(names, it));
            if definition.is_some() && asked.is_none() {
                return Vec::new();
            }
            let mut groups = FxHashMap::<usize, Vec<usize>>::default();
            for (index, it) in names.symbols.iter().enumerate().filter(|it| is_callable(it.1)) {
                groups.entry(it.group).or_default().push(index);
            }
            let mut sites = Vec::new();
            for (_, call) in calls(names).filter(|(caller, _)| *caller == asked) {
                let symbol = &names.symbols[call.symbol];
                let callees = match call.is_indirect {
                    true => groups.get(&symbol.group).map_or(&[][..], Vec::as_slice),
                    false if is_callable(symbol) => std::slice::from_ref(&call.symbol),
                    false => &[],
                };
                sites.extend(callees.iter().map(|&callee| (Some(callee), call.range)));
            }
            gather(names, sites.into_iter())
        })
    }
}

fn is_callable(symbol: &Symbol) -> bool {
    match symbol.kind {
        SymbolKind::Function | SymbolKind::Macro | SymbolKind::Query => true,
        SymbolKind::Field => symbol.parameters.is_some(),
        _ => false,
    }
}

fn callable(symbol: &Symbol) -> Callable {
    let Symbol { name, kind, detail, definition, extent, .. } = symbol.clone();
    Callable { name, kind, detail, definition, extent }
}

fn defined_at(names: &Names, offset: TextSize) -> Option<usize> {
    names.symbols.iter().position(|it| it.definition.start() == offset && is_callable(it))
}

/// Each call, with the innermost callable around it.
fn calls(names: &Names) -> impl Iterator<Item = (Option<usize>, &Mention)> {
    let extent = |symbol: usize| names.symbols[symbol].extent;
    let mut waiting: Vec<_> =
        (0..names.symbols.len()).filter(|&it| is_callable(&names.symbols[it])).collect();
    waiting.sort_by_key(|&it| std::cmp::Reverse(extent(it).start()));
    let mut open = Vec::new();
    names.mentions.iter().filter(|it| it.role == Role::Call).map(move |call| {
        while let Some(started) = waiting.pop_if(|it| extent(*it).start() <= call.range.start()) {
            open.push(started);
        }
        while open.pop_if(|it| extent(*it).end() <= call.range.start()).is_some() {}
        (open.last().copied(), call)
    })
}

/// In the order of the first call.
fn gather(names: &Names, sites: impl Iterator<Item = (Option<usize>, TextRange)>) -> Vec<Calls> {
    let mut by_other = BTreeMap::<_, Vec<_>>::new();
    sites.for_each(|(other, site)| by_other.entry(other).or_default().push(site));
    let calls = by_other
        .into_iter()
        .map(|(other, sites)| Calls { other: other.map(|it| callable(&names.symbols[it])), sites });
    let mut calls: Vec<_> = calls.collect();
    calls.sort_by_key(|it| it.sites[0].start());
    calls
}
