//! Every check of a description. They run at each keystroke within allowances, and again before
//! an evaluation, under its budget and with its `--set`.

mod constants;
mod declarations;
mod expand;
mod heads;
mod instances;
mod laws;
mod probes;
mod queries;
mod table_fixes;
mod types;
mod undeclared;
mod uses;

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;
use surmise_core::{Diagnostic, NodeId, Stop};

use self::uses::Size;
use super::ground::Tables;
use super::hir::File;
use super::meter::{Meter, Overrun};
use super::model::Model;
use super::names::{FamilyId, Names};
use super::sorts::Sorts;

pub struct Findings<'f> {
    pub model: Model<'f>,
    pub tables: Tables,
    pub diagnostics: Vec<Diagnostic<NodeId>>,
    /// The first part that was too large to check.
    pub overrun: Option<Overrun>,
}

/// Which queries to check, and how.
#[derive(Default)]
pub struct Selection {
    pub skips_queries: bool,
    /// The label of the only one.
    pub label: Option<String>,
    /// In place of their own.
    pub horizons: Option<RangeInclusive<u32>>,
}

pub use self::queries::{horizons, labels};

pub fn check<'f>(file: &'f File, selection: &Selection, meter: &Meter<'_>) -> Findings<'f> {
    let mut diagnostics = file.diagnostics.clone();
    let mut model = Model {
        names: Names::of(file, &mut diagnostics),
        sorts: Sorts::default(),
        variables: Vec::new(),
        families: Vec::new(),
        rules: Vec::new(),
        questions: Vec::new(),
        mentions: Vec::new(),
    };
    let mut progress = Progress::default();
    let mut checker = Checker {
        file,
        meter,
        model: &mut model,
        diagnostics,
        progress: &mut progress,
        sizes: Vec::new(),
        horizons: None,
        suggestions: 0,
    };
    checker.macros();
    meter.allow(file.size);
    checker.sorts();
    checker.variables();
    checker.constants();
    file.laws.iter().for_each(|law| checker.law(law));
    if !selection.skips_queries {
        checker.queries(selection);
    }
    // The rest of a law that was passed over may use any variable.
    if !checker.progress.has_unread_part {
        checker.unused_variables();
    }
    let mut diagnostics = checker.diagnostics;
    undeclared::offer_declarations(file, &model.names, &mut diagnostics);
    let tables = instances::check(&model, file, meter, &mut progress, &mut diagnostics);
    // A macro's text may give the same warning at each use.
    let mut seen = FxHashSet::default();
    diagnostics.retain(|it| it.is_error() || seen.insert((it.code, it.at)));
    diagnostics.sort_by_key(|it| it.at);
    Findings { model, tables, diagnostics, overrun: progress.overrun }
}

struct Checker<'c, 'f> {
    file: &'f File,
    meter: &'c Meter<'c>,
    model: &'c mut Model<'f>,
    diagnostics: Vec<Diagnostic<NodeId>>,
    progress: &'c mut Progress,
    /// Of each macro.
    sizes: Vec<Size>,
    /// What `maxstep` can be, within a query.
    horizons: Option<RangeInclusive<u32>>,
    suggestions: usize,
}

/// What could not be checked.
#[derive(Default)]
struct Progress {
    overrun: Option<Overrun>,
    has_unread_part: bool,
    /// The constants that may have a table which was not worked out.
    excused: FxHashSet<FamilyId>,
    excuses_all: bool,
}

impl Progress {
    fn stopped(&mut self, stop: Stop, at: NodeId, cause: impl FnOnce() -> String) {
        self.overrun.get_or_insert_with(|| Overrun { stop, at, cause: cause() });
    }

    fn stopped_reading(&mut self, stop: Stop, at: NodeId, noun: &str) {
        self.has_unread_part = true;
        self.stopped(stop, at, || format!("this {noun} is too large once its macros are expanded"));
    }
}
