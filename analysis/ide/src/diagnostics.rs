//! Both tiers of diagnostics, in ranges of the text.

use rustc_hash::FxHashMap;
use surmise_core::{Evaluation, Fix, Place, Severity};
use surmise_syntax::SyntaxError;

use crate::allowances::Allowances;
use crate::db::{Database, SourceFile};
use crate::locator::Locator;
use crate::{Diagnostic, LineIndex, codes, fixes, queries};

type Unresolved = surmise_core::Diagnostic<Place>;

/// What reading alone finds.
pub(crate) fn of_text(db: &Database, file: SourceFile, locator: &Locator) -> Vec<Diagnostic> {
    let syntax = queries::parse(db, file).errors.iter().map(syntax_error);
    let checks = queries::link(db, file).diagnostics.iter().map(|it| resolve(it, locator));
    syntax.chain(checks).collect()
}

/// An evaluated diagnostic knows more than a static one with its code and place, such as that a
/// run does reach the fault, so it replaces that one. It keeps that one's fixes.
pub(crate) fn add_evaluated(to: &mut Vec<Diagnostic>, evaluation: &Evaluation, locator: &Locator) {
    let mut evaluated: Vec<_> =
        evaluation.diagnostics.iter().map(|it| resolve(it, locator)).collect();
    let positions: FxHashMap<_, _> =
        evaluated.iter().enumerate().map(|(index, it)| ((it.code, it.range), index)).collect();
    to.retain_mut(|earlier| {
        let Some(&index) = positions.get(&(earlier.code, earlier.range)) else { return true };
        let later = &mut evaluated[index];
        if later.fixes.is_empty() && !earlier.fixes.is_empty() {
            later.fixes = std::mem::take(&mut earlier.fixes);
            later.notes.extend(earlier.notes.extract_if(.., |note| note.starts_with("help:")));
        }
        false
    });
    to.extend(evaluated);
    // An error already tells why nothing after it runs.
    if !evaluation.diagnostics.iter().any(Unresolved::is_error) {
        add_unreached(to, &evaluation.unreached, locator);
    }
}

/// What a warning already calls unreachable is not marked twice.
fn add_unreached(to: &mut Vec<Diagnostic>, unreached: &[Place], locator: &Locator) {
    let warned = to.iter().filter(|it| it.code.starts_with("unreachable-"));
    let warned: Vec<_> = warned.map(|it| it.range).collect();
    let ranges = unreached.iter().map(|&place| locator.range(place));
    let fresh = ranges.filter(|&range| !warned.iter().any(|it| it.contains_range(range)));
    to.extend(fresh.map(|range| {
        Diagnostic::new(Severity::Hint, codes::UNREACHED, range, "no run reaches this".into())
    }));
}

/// Drops what is allowed, and puts the rest in the order of the text.
pub(crate) fn finish(
    diagnostics: &mut Vec<Diagnostic>,
    allowances: &Allowances,
    lines: &LineIndex,
) {
    allowances.apply(diagnostics, lines);
    diagnostics.extend(allowances.slips.iter().cloned());
    diagnostics.sort_by_key(|it| (it.range.start(), it.severity, it.range.end(), it.code));
}

fn syntax_error(error: &SyntaxError) -> Diagnostic {
    Diagnostic::new(Severity::Error, codes::SYNTAX_ERROR, error.range, error.message.clone())
}

fn resolve(diagnostic: &Unresolved, locator: &Locator) -> Diagnostic {
    let located = diagnostic.map(|&place| locator.range(place));
    let comment = locator.language().info().syntax.line_comment;
    let fixes = located.fixes.into_iter().map(|Fix { title, edits }| Fix {
        title,
        edits: fixes::text_edits(edits, locator.lines(), comment),
    });
    Diagnostic {
        code: located.code,
        severity: located.severity,
        message: located.message,
        range: located.at,
        label: located.label,
        related: located.related,
        notes: located.notes,
        fixes: fixes.collect(),
    }
}
