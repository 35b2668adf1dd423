//! Joins a file's current text with the result of its live evaluation, if there is one yet.

use crate::beliefs::{Kept, Shown};
use crate::db::{Database, SourceFile};
use crate::job::lock;
use crate::locator::Locator;
use crate::{CodeAction, Diagnostic, Job, TextRange, diagnostics, fixes, queries};

pub(crate) fn job(db: &Database, file: SourceFile) -> Option<Job> {
    let inference = queries::inference(db, file).clone()?;
    Some(Job {
        inference,
        measurement: queries::measurement(db, file).clone(),
        version: file.version(db),
    })
}

pub(crate) fn diagnostics(db: &Database, file: SourceFile) -> Vec<Diagnostic> {
    let locator = Locator::new(db, file);
    let mut found = diagnostics::of_text(db, file, &locator);
    if let Some(outcome) = queries::inference(db, file).as_ref().and_then(|it| it.outcome()) {
        diagnostics::add_evaluated(&mut found, &outcome.evaluation, &locator);
        // The next edit may come before anyone asks for hints, and they must survive it.
        keep_beliefs(db, file, &locator);
    }
    let measures = queries::measurement(db, file).measures();
    found.extend(queries::expectations(db, file).judge(&measures, locator.lines()).1);
    diagnostics::finish(&mut found, queries::allowances(db, file), locator.lines());
    found
}

pub(crate) fn code_actions(db: &Database, file: SourceFile, range: TextRange) -> Vec<CodeAction> {
    let comment = file.language(db).info().syntax.line_comment;
    let mut actions = fixes::code_actions(&diagnostics(db, file), range, file.lines(db), comment);
    let root = queries::parse(db, file).root();
    actions.retain(|it| !it.edits.iter().any(|edit| fixes::breaks_a_token(edit, &root)));
    let inference = queries::inference(db, file).as_ref().filter(|it| !it.has_failed());
    if let Some(outcome) = inference.and_then(|it| it.outcome()) {
        let locator = Locator::new(db, file);
        actions.extend(queries::expectations(db, file).pins(
            &outcome.evaluation.pins,
            range,
            &root,
            &locator,
        ));
    }
    actions
}

pub(crate) fn mark_overdue(db: &Database, file: SourceFile) -> bool {
    let is_pending = queries::inference(db, file).as_ref().is_some_and(|it| it.outcome().is_none());
    let mut kept = lock(file.kept(db));
    let fresh = kept.shown.iter_mut().filter(|shown| is_pending && !shown.stale);
    fresh.map(|shown| shown.stale = true).count() > 0
}

pub(crate) fn beliefs(db: &Database, file: SourceFile) -> Vec<Shown> {
    keep_beliefs(db, file, &Locator::new(db, file));
    lock(file.kept(db)).shown.clone()
}

fn keep_beliefs(db: &Database, file: SourceFile, locator: &Locator) {
    let inference = queries::inference(db, file);
    let mut kept = lock(file.kept(db));
    let Some(inference) = inference else {
        *kept = Kept::default();
        return;
    };
    let Some(outcome) = inference.outcome() else {
        if inference.has_errors {
            kept.mark_stale();
        }
        return;
    };
    let fresh = locator.beliefs(&outcome.evaluation.beliefs);
    if inference.has_failed() {
        kept.overlay(fresh, locator.lines());
    } else {
        kept.replace(fresh);
    }
}
