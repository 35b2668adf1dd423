//! From the units of a program to [`Code`].

mod expressions;
mod gaps;
mod inheritance;
mod liveness;
mod packing;
mod statements;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Name, NodeId, Place, Stop};

use crate::builtin::Builtin;
use crate::code::{Caching, Code, Function, Link, Probe, RESULT, Role, Site, SiteId, Slot, Step};
use crate::hir::{Facts, Unit};
use crate::inquiry::FRESH_NAME;
use crate::program::{Program, calls_new_set, functions};

pub fn compile(program: &Program, budget: &Budget) -> Result<Code, Stop> {
    let file = File::new(&program.units);
    let (mut sites, mut outer_sites, mut functions) = (Vec::new(), Vec::new(), Vec::new());
    for (index, unit) in program.units.iter().enumerate() {
        budget.step()?;
        let is_entry = index == program.entry;
        let mut compiler = Compiler::new(&file, index, &mut sites);
        compiler.scope = match &unit.name {
            _ if is_entry => None,
            Some(named) if named.name.starts_with(FRESH_NAME) => Some("wherever it is evaluated"),
            _ => Some("in any call"),
        };
        let parameters = (unit.parameters.iter().flatten())
            .map(|parameter| compiler.probe(&parameter.name, parameter.id, Role::Quiet))
            .collect();
        let (mut body, mut gaps) = (Vec::new(), gaps::Gaps::default());
        for statement in &unit.body {
            let first = compiler.sites.len();
            if is_entry {
                body.push(gaps.statement(&mut compiler, statement));
                outer_sites.push(first..compiler.sites.len());
            } else {
                body.push(compiler.statement(statement));
            }
        }
        functions.push(Function {
            name: unit.name.as_ref().map(|name| (name.name.clone(), name.id.in_unit(index))),
            resets: compiler.writes.contains(&RESULT),
            slots: compiler.slots,
            parameters,
            body,
            links: compiler.links,
            plain: !file.ranked[index],
            caching: match (unit.cached, file.prints[index]) {
                (true, _) => Caching::Always,
                (false, true) => Caching::Never,
                (false, false) => Caching::WhenCheap,
            },
        });
    }
    inheritance::resolve(&mut functions, budget)?;
    for function in &mut functions {
        liveness::mark_dead_slots(function, budget)?;
    }
    packing::pack(&mut functions, budget)?;
    Ok(Code { functions, entry: program.entry, sites, outer_sites })
}

/// What compiling one unit needs to know about all of them.
struct File<'p> {
    units: &'p [Arc<Unit>],
    functions: FxHashMap<&'p Name, usize>,
    has_sets: bool,
    /// For each unit, whether it or anything that it calls has that fact.
    ranked: Vec<bool>,
    prints: Vec<bool>,
}

impl<'p> File<'p> {
    fn new(units: &'p [Arc<Unit>]) -> Self {
        let (functions, has_sets) = (functions(units), calls_new_set(units));
        let mut file = Self { units, functions, has_sets, ranked: Vec::new(), prints: Vec::new() };
        let mut callers = vec![Vec::new(); units.len()];
        for (caller, unit) in units.iter().enumerate() {
            for call in &unit.facts.calls {
                if let Some(callee) = file.callee(&call.callee.name, call.builtin) {
                    callers[callee].push(caller);
                }
            }
        }
        let spread = |holds: fn(&Facts) -> bool| {
            let mut marked = vec![false; units.len()];
            let mut pending: Vec<_> =
                (0..units.len()).filter(|&u| holds(&units[u].facts)).collect();
            while let Some(unit) = pending.pop() {
                if !std::mem::replace(&mut marked[unit], true) {
                    pending.extend(&callers[unit]);
                }
            }
            marked
        };
        (file.ranked, file.prints) = (spread(|facts| facts.ranked), spread(|facts| facts.prints));
        file
    }

    fn callee(&self, name: &Name, builtin: Option<Builtin>) -> Option<usize> {
        self.functions.get(name).copied().filter(|_| builtin.is_none_or(Builtin::yields))
    }
}

struct Compiler<'c> {
    file: &'c File<'c>,
    unit: usize,
    slots: Vec<Option<Name>>,
    slot_of: FxHashMap<Name, Slot>,
    links: Vec<Link>,
    link_to: FxHashMap<usize, usize>,
    sites: &'c mut Vec<Site>,
    scope: Option<&'static str>,
    /// What the expressions of the current statement ask of it.
    needs: Needs,
    /// Each slot that is written and each call, in order, so that a statement can tell its own.
    writes: Vec<Slot>,
    calls: usize,
    returns: usize,
    current_ranks: usize,
}

#[derive(Default)]
struct Needs {
    ranks: Vec<Step>,
    draws: Vec<Step>,
    before: Vec<Probe>,
    after: Vec<Probe>,
}

impl<'c> Compiler<'c> {
    fn new(file: &'c File<'c>, unit: usize, sites: &'c mut Vec<Site>) -> Self {
        Self {
            file,
            unit,
            // The first slot is `RESULT`.
            slots: vec![None],
            slot_of: FxHashMap::default(),
            links: Vec::new(),
            link_to: FxHashMap::default(),
            sites,
            scope: None,
            needs: Needs::default(),
            writes: Vec::new(),
            calls: 0,
            returns: 0,
            current_ranks: 0,
        }
    }

    fn place(&self, id: NodeId) -> Place {
        id.in_unit(self.unit)
    }

    fn hidden_slot(&mut self) -> Slot {
        self.slots.push(None);
        self.slots.len() - 1
    }

    fn site(&mut self, id: NodeId, subject: Name, role: Role) -> SiteId {
        self.sites.push(Site { at: id.in_unit(self.unit), subject, scope: self.scope, role });
        self.sites.len() - 1
    }

    /// A probe for the variable that is named at `id`.
    fn probe(&mut self, name: &Name, id: NodeId, role: Role) -> Probe {
        let slot = *self.slot_of.entry(name.clone()).or_insert_with(|| {
            self.slots.push(Some(name.clone()));
            self.slots.len() - 1
        });
        Probe { site: self.site(id, name.clone(), role), slot }
    }

    fn link(&mut self, callee: usize) -> usize {
        self.calls += 1;
        *self.link_to.entry(callee).or_insert_with(|| {
            self.links.push(Link { callee, inherited: Vec::new() });
            self.links.len() - 1
        })
    }
}
