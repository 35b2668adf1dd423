//! The checks that need the whole file, and the program that results if all is well.

use std::sync::Arc;

use surmise_core::{Diagnostic, Place};

use crate::check::Checked;
use crate::definitions::Definitions;
use crate::program::Program;
use crate::unit::Unit;
use crate::{guard, resolve, types};

#[derive(Debug, PartialEq, Eq)]
pub struct Linked {
    /// `None` if the file has a static error.
    pub program: Option<Arc<Program>>,
    /// Kept because a request may change what the types are.
    pub(crate) units: Vec<Arc<Unit>>,
}

pub fn link(units: &[Arc<Unit>], checked: &[Arc<Checked>]) -> (Linked, Vec<Diagnostic<Place>>) {
    let definitions = Definitions::of(units);
    let mut errors = Vec::new();
    definitions.report_clashes(&mut errors);
    let mut types = types::infer(&definitions, checked, &mut errors);
    guard::report_unguarded(&definitions, checked, &mut errors);
    errors.sort_by_key(|error| error.at);
    let is_sound = errors.is_empty() && checked.iter().all(|unit| !unit.has_errors);
    let program = is_sound.then(|| Arc::new(resolve::program(&definitions, &mut types)));
    (Linked { program, units: units.to_vec() }, errors)
}
