//! The tracked queries, from a file's text to the evaluation that it calls for.
//!
//! Each query is as small as it takes to stop a change early. A unit's syntax does not say where
//! the unit stands, so moving it lowers nothing. A lowered unit has no offsets, so a comment checks
//! nothing. A check sees only its own context, so an edit to one function checks no other.

use std::sync::Arc;

use salsa::Database;
use surmise_core::names::Names;
use surmise_core::{Diagnostic, Name, NodeId, SourceMap, Subject};
use surmise_syntax::{GreenNode, NodeOrToken, Parse, SyntaxNode, TextSize};

use crate::adapter::{Erased, Linked};
use crate::allowances::Allowances;
use crate::db::{Settings, SourceFile};
use crate::expectations::Expectations;
use crate::job::{Inference, Measurement};

#[salsa::tracked]
pub(crate) fn parse(db: &dyn Database, file: SourceFile) -> Parse {
    file.language(db).info().syntax.parse(file.lines(db).text())
}

#[salsa::tracked]
pub(crate) fn names(db: &dyn Database, file: SourceFile) -> Names {
    (file.language(db).lexicon().names)(&parse(db, file).root())
}

#[salsa::tracked]
pub(crate) fn allowances(db: &dyn Database, file: SourceFile) -> Allowances {
    Allowances::read(&parse(db, file).root(), file.lines(db))
}

#[salsa::tracked]
pub(crate) fn expectations(db: &dyn Database, file: SourceFile) -> Expectations {
    Expectations::read(&parse(db, file).root(), file.lines(db).text())
}

/// A part of a file that is lowered and checked alone. It keeps its identity while its name stays.
#[salsa::tracked]
pub(crate) struct Unit<'db> {
    #[returns(copy)]
    file: SourceFile,
    name: Option<Name>,
    /// A root that holds the unit's stretch of the file.
    #[tracked]
    syntax: GreenNode,
    #[tracked]
    #[returns(copy)]
    pub(crate) offset: TextSize,
    #[tracked]
    #[returns(copy)]
    index: usize,
}

#[salsa::tracked(returns(deref))]
pub(crate) fn outline<'db>(db: &'db dyn Database, file: SourceFile) -> Vec<Unit<'db>> {
    let parse = parse(db, file);
    let children: Vec<_> = parse.green.children().map(NodeOrToken::to_owned).collect();
    let mut offsets = vec![TextSize::new(0)];
    for (index, child) in children.iter().enumerate() {
        offsets.push(offsets[index] + child.text_len());
    }
    let outlines = file.language(db).steps().outline(&parse.root());
    let units = outlines.into_iter().enumerate().map(|(index, outline)| {
        let offset = offsets[outline.children.start];
        let syntax = GreenNode::new(parse.green.kind(), children[outline.children].iter().cloned());
        Unit::new(db, file, outline.name, syntax, offset, index)
    });
    units.collect()
}

#[salsa::tracked]
fn lower_with_map<'db>(db: &'db dyn Database, unit: Unit<'db>) -> (Erased, Arc<SourceMap>) {
    let root = SyntaxNode::new_root(unit.syntax(db).clone());
    let mut map = SourceMap::default();
    let lowered = unit.file(db).language(db).steps().lower(unit.name(db).as_ref(), &root, &mut map);
    (lowered, Arc::new(map))
}

pub(crate) fn source_map<'db>(db: &'db dyn Database, unit: Unit<'db>) -> &'db Arc<SourceMap> {
    &lower_with_map(db, unit).1
}

#[salsa::tracked]
fn lower<'db>(db: &'db dyn Database, unit: Unit<'db>) -> Erased {
    lower_with_map(db, unit).0.clone()
}

fn lower_all(db: &dyn Database, file: SourceFile) -> Vec<Erased> {
    outline(db, file).iter().map(|&unit| lower(db, unit).clone()).collect()
}

#[salsa::tracked(returns(deref))]
fn contexts(db: &dyn Database, file: SourceFile) -> Vec<Erased> {
    file.language(db).steps().contexts(&lower_all(db, file))
}

#[salsa::tracked]
fn context<'db>(db: &'db dyn Database, unit: Unit<'db>) -> Erased {
    contexts(db, unit.file(db))[unit.index(db)].clone()
}

#[salsa::tracked]
fn check<'db>(db: &'db dyn Database, unit: Unit<'db>) -> (Erased, Vec<Diagnostic<NodeId>>) {
    unit.file(db).language(db).steps().check(lower(db, unit), context(db, unit))
}

#[salsa::tracked]
pub(crate) fn link(db: &dyn Database, file: SourceFile) -> Linked {
    let (mut checked, mut diagnostics) = (Vec::new(), Vec::new());
    for (index, &unit) in outline(db, file).iter().enumerate() {
        let (summary, found) = check(db, unit);
        checked.push(summary.clone());
        diagnostics.extend(found.iter().map(|it| it.map(|node| node.in_unit(index))));
    }
    let language = file.language(db);
    let (program, found) = language.steps().link(&lower_all(db, file), &checked);
    diagnostics.extend(found);
    Linked { language, program, diagnostics: diagnostics.into() }
}

#[salsa::tracked(returns(copy))]
fn has_errors(db: &dyn Database, file: SourceFile) -> bool {
    !parse(db, file).errors.is_empty()
        || link(db, file).diagnostics.iter().any(Diagnostic::is_error)
}

/// What to evaluate live. This runs again only when the program, the settings or the epoch differ,
/// and so the result that a job leaves here outlives every other edit.
#[salsa::tracked]
pub(crate) fn inference(db: &dyn Database, file: SourceFile) -> Option<Arc<Inference>> {
    let limits = Settings::get(db).live(db)?;
    let _depend_on = file.epoch(db);
    Some(Arc::new(Inference::new(link(db, file).clone(), has_errors(db, file), limits)))
}

#[salsa::tracked]
fn subjects(db: &dyn Database, file: SourceFile) -> Vec<Subject> {
    expectations(db, file).subjects()
}

/// What to measure after the inference. A new figure in an `expect` comment runs nothing again, and
/// a new subject runs only this.
#[salsa::tracked]
pub(crate) fn measurement(db: &dyn Database, file: SourceFile) -> Arc<Measurement> {
    let _depend_on = inference(db, file);
    Arc::new(Measurement::new(subjects(db, file).clone()))
}
