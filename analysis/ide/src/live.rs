//! Joins a file's current text with the result of its live evaluation, if there is one yet.

use crate::beliefs::{Kept, Shown};
use crate::db::{Database, SourceFile};
use crate::job::lock;
use crate::locator::Locator;
use crate::{Diagnostic, Job, diagnostics, queries};

pub(crate) fn job(db: &Database, file: SourceFile) -> Option<Job> {
    let inference = queries::inference(db, file).clone()?;
    Some(Job { inference, version: file.version(db) })
}

pub(crate) fn diagnostics(db: &Database, file: SourceFile) -> Vec<Diagnostic> {
    let locator = Locator::new(db, file);
    let mut found = diagnostics::of_text(db, file, &locator);
    if let Some(outcome) = queries::inference(db, file).as_ref().and_then(|it| it.outcome()) {
        diagnostics::add_evaluated(&mut found, &outcome.evaluation.diagnostics, &locator);
        // The next edit may come before anyone asks for hints, and they must survive it.
        keep_beliefs(db, file, &locator);
    }
    found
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
    if inference.has_errors || outcome.evaluation.diagnostics.iter().any(|it| it.is_error()) {
        kept.overlay(fresh, locator.lines());
    } else {
        kept.replace(fresh);
    }
}
