//! Which unit each function's and constant's name stands for, and the names that clash.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use surmise_core::{Diagnostic, Place};

use crate::codes::DUPLICATE_DEFINITION;
use crate::unit::{CalleeId, Damage, MAIN, Role, Unit};

/// The top level is the first unit of every file.
pub const TOP_LEVEL: usize = 0;

/// Of two definitions with one name, the first counts.
pub struct Definitions<'u> {
    pub units: &'u [Arc<Unit>],
    pub functions: FxHashMap<&'u str, usize>,
    pub constants: FxHashMap<&'u str, usize>,
    pub main: usize,
}

impl<'u> Definitions<'u> {
    pub fn of(units: &'u [Arc<Unit>]) -> Self {
        let (mut functions, mut constants) = (FxHashMap::default(), FxHashMap::default());
        for (index, unit) in units.iter().enumerate().filter(|(_, unit)| !unit.name.is_empty()) {
            let table = match unit.role {
                Role::Function => &mut functions,
                Role::Constant => &mut constants,
                Role::TopLevel => continue,
            };
            table.entry(unit.name.as_str()).or_insert(index);
        }
        let main = *functions.entry(MAIN).or_insert(TOP_LEVEL);
        Self { units, functions, constants, main }
    }

    /// The unit that a call in `caller` runs, unless it is a built-in or nothing.
    pub fn callee(&self, caller: usize, callee: CalleeId) -> Option<usize> {
        self.functions.get(self.units[caller].callees[callee].as_str()).copied()
    }

    pub fn callees(&self, caller: usize) -> impl Iterator<Item = usize> {
        (0..self.units[caller].callees.len()).filter_map(move |id| self.callee(caller, id))
    }

    pub fn place(&self, unit: usize) -> Place {
        self.units[unit].at.in_unit(unit)
    }

    pub fn report_clashes(&self, diagnostics: &mut Vec<Diagnostic<Place>>) {
        let mut report = |at, message: String, other, remark| {
            let clash = Diagnostic::error(DUPLICATE_DEFINITION, at, message);
            diagnostics.push(clash.with_related(self.place(other), remark));
        };
        for (index, unit) in self.units.iter().enumerate() {
            let (noun, first) = match unit.role {
                Role::Function => ("function", self.functions.get(unit.name.as_str())),
                Role::Constant => ("constant", self.constants.get(unit.name.as_str())),
                Role::TopLevel => ("", None),
            };
            if let Some(&first) = first.filter(|&&first| first != index) {
                let message = format!("there is already a {noun} named `{}`", unit.name);
                report(self.place(index), message, first, "the first is defined here");
            }
            for (_, name, uses) in unit.variables() {
                if let Some(&constant) = self.constants.get(name.as_str()) {
                    let message =
                        format!("`{name}` is a constant, so no variable can have its name");
                    report(uses.writes[0].in_unit(index), message, constant, "the constant");
                }
            }
        }
        // After a syntax error, statements may stand at the top level by accident.
        let is_sound = self.units.iter().all(|unit| unit.damage == Damage::None);
        if self.main != TOP_LEVEL && is_sound && !self.units[TOP_LEVEL].body.is_empty() {
            let message = "`main` is defined twice: the top-level statements form it too".into();
            report(self.place(self.main), message, TOP_LEVEL, "the first top-level statement");
        }
    }
}
