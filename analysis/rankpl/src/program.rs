//! The units of a file together, and the checks on its definitions.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use surmise_core::{Diagnostic, Edit, Name, Place};

use crate::builtin::Builtin;
use crate::codes;
use crate::hir::{Named, StmtKind, Unit};

const TOP_LEVEL: usize = 0;

#[derive(Debug, PartialEq, Eq)]
pub struct Program {
    pub(crate) units: Vec<Arc<Unit>>,
    /// The unit that runs: `main`, or else the top level.
    pub(crate) entry: usize,
}

impl Program {
    /// Whether it can have an outcome.
    pub(crate) fn returns(&self) -> bool {
        self.units[self.entry].facts.returns
    }

    /// Where the program starts, unless it is empty.
    pub(crate) fn start(&self) -> Option<Place> {
        let unit = &self.units[self.entry];
        let node = unit.name.as_ref().map(|name| name.id).or(unit.body.first().map(|s| s.head))?;
        Some(node.in_unit(self.entry))
    }
}

/// The unit that each function's name stands for. The last definition wins.
pub fn functions(units: &[Arc<Unit>]) -> FxHashMap<&Name, usize> {
    definitions(units).map(|(index, named)| (&named.name, index)).collect()
}

fn definitions(units: &[Arc<Unit>]) -> impl Iterator<Item = (usize, &Named)> {
    units.iter().enumerate().filter_map(|(index, unit)| Some((index, unit.name.as_ref()?)))
}

pub fn calls_new_set(units: &[Arc<Unit>]) -> bool {
    let mut calls = units.iter().flat_map(|unit| &unit.facts.calls);
    calls.any(|call| call.builtin == Some(Builtin::NewSet))
}

pub fn link(units: &[Arc<Unit>]) -> (Program, Vec<Diagnostic<Place>>) {
    let mut diagnostics = Vec::new();
    let mut defined = FxHashMap::default();
    let with_removal = |warning: Diagnostic<Place>, title: &str, name: Place| match units
        [name.unit as usize]
        .last_item
    {
        Some(node) => warning.with_fix(title, vec![Edit::Remove(Place { node, ..name })]),
        None => warning,
    };
    for (index, Named { name, id }) in definitions(units) {
        let at = id.in_unit(index);
        let warn = |message| Diagnostic::warning(codes::DUPLICATE_DEFINITION, at, message);
        if Builtin::named(name).is_some_and(|builtin| !builtin.yields()) {
            let warning = warn(format!("`{name}` is a built-in, so no call reaches this one"));
            diagnostics.push(with_removal(warning, "Remove this definition", at));
        } else if let Some(earlier) = defined.insert(name.as_str(), at) {
            let warning = warn(format!("`{name}` is defined again; the last definition wins"));
            let warning = warning.with_related(earlier, "the earlier definition");
            diagnostics.push(with_removal(warning, "Remove the earlier definition", earlier));
        }
    }
    let main = defined.get("main").copied();
    diagnostics.extend(main.into_iter().flat_map(|main| check_main(units, main)));
    let entry = main.map_or(TOP_LEVEL, |main| main.unit as usize);
    (Program { units: units.to_vec(), entry }, diagnostics)
}

fn check_main(units: &[Arc<Unit>], main: Place) -> impl Iterator<Item = Diagnostic<Place>> {
    let parameters = units[main.unit as usize].parameters.as_deref().unwrap_or_default();
    let with_parameters = (!parameters.is_empty())
        .then(|| Diagnostic::error(codes::INVALID_MAIN, main, "`main` takes no parameters"));
    let beside = units[TOP_LEVEL].body.iter().find(|s| !matches!(s.kind, StmtKind::Broken(_))).map(
        |first| {
            let message = "this statement stands outside `main`, which is the whole program";
            Diagnostic::error(codes::INVALID_MAIN, first.id.in_unit(TOP_LEVEL), message)
                .with_related(main, "`main` is defined here")
                .with_note("help: move the statement into `main`, or give `main` another name")
        },
    );
    with_parameters.into_iter().chain(beside)
}
