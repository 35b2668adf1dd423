//! The warnings and hints that a run finds.

use surmise_core::wording::{closest, list};
use surmise_core::{Diagnostic, Edit, Place, Severity};

use crate::code::{Code, Observation, Role};
use crate::codes;
use crate::engine::{COMPLETE, Machine, Recorded, Recorder, Watch};
use crate::hir::{Stmt, StmtKind};
use crate::program::Program;
use crate::search::Finished;
use crate::value::Value;

/// How many values of a variable a message lists.
const SHOWN_VALUES: usize = 4;

pub fn overflow(at: &Place) -> Diagnostic<Place> {
    let message = "this result does not fit in 32 bits, so it wraps around";
    Diagnostic::warning(codes::INTEGER_OVERFLOW, *at, message).with_note(format!(
        "Integers run from {} to {}.",
        i32::MIN,
        i32::MAX
    ))
}

pub fn of_answer(
    program: &Program,
    code: &Code,
    machine: &mut Machine<'_>,
    finished: &Finished,
) -> Vec<Diagnostic<Place>> {
    let ranking = &finished.ranking;
    let mut warnings = Vec::new();
    if finished.pass.excess == COMPLETE && !machine.findings.inferred_in_part {
        warnings.extend(redundant_observations(code, &machine.findings.ruled_out));
    }
    let without_result = ranking.next.len() + ranking.broke.len();
    if !ranking.returned.is_empty() && without_result > 0 {
        warnings.extend(partial_return(program));
    }
    if let Some(at) = finished.pass.blame.filter(|_| ranking.has_failed()) {
        // The evidence takes a pass that records, if this one did not.
        let again = finished
            .pass
            .recorder
            .is_none()
            .then(|| machine.run(finished.window, None, Watch::Beliefs));
        let again = again.filter(|(ran, _)| ran.is_ok()).and_then(|(_, pass)| pass.recorder);
        warnings.push(impossible(code, at, again.as_ref().or(finished.pass.recorder.as_ref())));
    }
    warnings
}

fn redundant_observations<'c>(
    code: &'c Code,
    ruled_out: &'c [Option<bool>],
) -> impl Iterator<Item = Diagnostic<Place>> + 'c {
    code.sites.iter().zip(ruled_out).filter_map(|(site, ruled_out)| match (&site.role, ruled_out) {
        (Role::Observed(observation), Some(false)) => {
            let message = "this observation rules nothing out: it holds in every alternative";
            let (code, at) = (codes::REDUNDANT_OBSERVATION, observation.statement);
            let hint = Diagnostic::new(Severity::Hint, code, at, message);
            Some(match observation.removal.clone() {
                Some(removal) => hint.with_fix("Remove the observation", vec![removal]),
                None => hint,
            })
        }
        _ => None,
    })
}

fn partial_return(program: &Program) -> Option<Diagnostic<Place>> {
    let entry = &program.units[program.entry];
    let at =
        entry.name.as_ref().map(|name| name.id).or(last_statement(&entry.body).map(|s| s.head))?;
    let message = "some alternatives end without a `return`, so they have no row in the result";
    Some(Diagnostic::warning(codes::MISSING_RETURN, at.in_unit(program.entry), message))
}

fn last_statement(body: &[Stmt]) -> Option<&Stmt> {
    body.last().map(|last| match &last.kind {
        StmtKind::Block(inner) => last_statement(inner).unwrap_or(last),
        _ => last,
    })
}

fn impossible(code: &Code, at: Place, recorder: Option<&Recorder>) -> Diagnostic<Place> {
    let observation = code.sites.iter().find_map(|site| match &site.role {
        Role::Observed(observation) if observation.statement == at => Some((site.at, observation)),
        _ => None,
    });
    let message = match observation {
        Some(_) => "no alternative passes this observation",
        None => "this rules out the last alternative",
    };
    let warning = Diagnostic::warning(codes::IMPOSSIBLE_OBSERVATION, at, message)
        .with_note("Nothing gets past it, so the program has no outcome.");
    let Some((keyword, observation)) = observation else { return warning };
    let warning = match recorder {
        Some(recorder) => with_evidence(warning, code, observation, recorder),
        None => warning,
    };
    if !observation.is_firm {
        return warning;
    }
    let soften = Edit::Replace(keyword, "observe-l (1)".into());
    warning.with_fix("Change to `observe-l`, which may be wrong", vec![soften])
}

/// Adds the values of the variables in the condition, and a string that may be misspelt.
fn with_evidence(
    mut warning: Diagnostic<Place>,
    code: &Code,
    observation: &Observation,
    recorder: &Recorder,
) -> Diagnostic<Place> {
    let (mut named, mut strings) = (Vec::new(), Vec::new());
    for id in observation.reads.clone() {
        let site = &code.sites[id];
        let Some(recorded) = recorder.recorded(code, id, true) else { continue };
        if !named.contains(&&site.subject) {
            named.push(&site.subject);
            warning = warning
                .with_related(site.at, format!("`{}` is {}", site.subject, values(&recorded)));
            strings.extend(recorded.rows.iter().filter_map(|(_, value)| text_of(value)));
        }
    }
    for (written, at) in &observation.strings {
        let unknown = text_of(written).filter(|text| !strings.contains(text));
        if let Some(meant) = unknown.and_then(|text| closest(text, strings.iter().copied())) {
            let literal = format!("\"{}\"", meant.replace('\\', "\\\\").replace('"', "\\\""));
            warning = warning
                .with_note(format!("help: did you mean {literal}?"))
                .with_fix(format!("Change to {literal}"), vec![Edit::Replace(*at, literal)]);
        }
    }
    warning
}

fn text_of(value: &Value) -> Option<&str> {
    match value {
        Value::Text(text) if !text.as_str().contains(char::is_control) => Some(text.as_str()),
        _ => None,
    }
}

fn values(recorded: &Recorded<'_>) -> String {
    if let ([(_, only)], false) = (&recorded.rows[..], recorded.more) {
        return only.quoted();
    }
    let shown = recorded.rows.iter().take(SHOWN_VALUES);
    let mut parts: Vec<_> =
        shown.map(|(rank, value)| format!("{} (rank {rank})", value.quoted())).collect();
    if recorded.more || recorded.rows.len() > SHOWN_VALUES {
        parts.push("something else".to_owned());
    }
    list(&parts, "or")
}
