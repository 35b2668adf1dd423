//! What a complete search shows to be needless or endless.

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Diagnostic, Edit, Place};
use surmise_solve::Scalar;
use surmise_solve::chain::{Ending, ExitKind, ROOT};

use super::Run;
use super::reach::Reach;
use crate::codes;
use crate::engine::Solved;
use crate::program::{Function, Slot, Stmt, StmtKind};
use crate::unit::OUT;

pub fn all(run: Run<'_>, solved: &Solved) -> Vec<Diagnostic<Place>> {
    let reach = Reach::of(run);
    let failing = run.code.observations.iter().filter(|it| run.reaches(it.1));
    let failing: FxHashSet<_> = failing.map(|it| it.0).collect();
    let mut warnings = Vec::new();
    for function in reach.functions() {
        let mut uses = None;
        for rest in reach.dead_ends(function) {
            let uses = uses.get_or_insert_with(|| count_uses(&function.body));
            warnings.push(unreachable(function, rest, uses));
        }
        for statement in &function.body {
            statement.walk(&mut |inner, _| {
                let at = function.place(inner.at);
                if matches!(inner.kind, StmtKind::Observe { .. })
                    && reach.reaches(at)
                    && !failing.contains(&at)
                {
                    warnings.extend(redundant(function, inner));
                }
            });
        }
    }
    warnings.extend(divergence(run, solved));
    warnings
}

/// How often each variable is read, and how often it is set.
type Uses = FxHashMap<Slot, (usize, usize)>;

fn count_uses(statements: &[Stmt]) -> Uses {
    let mut uses = Uses::default();
    for statement in statements {
        statement.each_read(&mut |slot| uses.entry(slot).or_default().0 += 1);
        statement.each_write(&mut |slot, _| uses.entry(slot).or_default().1 += 1);
    }
    uses
}

fn unreachable(function: &Function, rest: &[Stmt], all: &Uses) -> Diagnostic<Place> {
    let at = function.place(rest[0].at);
    let warning = Diagnostic::warning(codes::UNREACHABLE_CODE, at, "no run reaches this statement");
    // An assignment that never runs still makes its variable and gives its type. Callers read `out`.
    let makes_a_needed_variable = count_uses(rest).into_iter().any(|(slot, (reads, writes))| {
        let is_read = reads < all[&slot].0 || function[slot].name == OUT;
        slot.0 as usize >= function.arity && writes == all[&slot].1 && is_read
    });
    if makes_a_needed_variable {
        return warning;
    }
    let edits = rest.iter().map(|it| Edit::Remove(function.place(it.whole)));
    warning.with_fix("Remove the code that no run reaches", edits.collect())
}

fn redundant(function: &Function, statement: &Stmt) -> Option<Diagnostic<Place>> {
    let StmtKind::Observe { keyword, condition } = &statement.kind else { return None };
    let (at, message) = (function.place(*keyword), "this observation never fails");
    let warning = Diagnostic::warning(codes::REDUNDANT_OBSERVATION, at, message)
        .with_note("No run is blocked here, so it changes no figure.");
    // A call may observe, or run for ever.
    Some(match condition.calls_a_function() {
        true => warning,
        false => warning.with_fix(
            "Remove the observation",
            vec![Edit::Remove(function.place(statement.whole))],
        ),
    })
}

fn divergence(run: Run<'_>, solved: &Solved) -> Option<Diagnostic<Place>> {
    /// A chance that comes from a subtraction has no digits far below this.
    const SMALLEST_TOLD: f64 = 1e-6;
    if solved.solution.endings[ROOT as usize] != Ending::MayDiverge {
        return None;
    }
    let (ends, lost) =
        (solved.chance_of(ROOT, ExitKind::Result), solved.solution.lost[ROOT as usize].to_f64());
    let message = match lost {
        _ if solved.model.outcomes(ROOT).is_empty() => "this program never ends".to_owned(),
        _ if solved.solution.is_from_below || ends.is_zero() => {
            "this program may run for ever".to_owned()
        }
        ..SMALLEST_TOLD => {
            "this program may run for ever, with a chance below one in a million".to_owned()
        }
        lost if lost > 1.0 - SMALLEST_TOLD => "this program almost always runs for ever".to_owned(),
        _ => format!(
            "this program runs for ever with probability {}",
            format!("{lost:.6}").trim_end_matches('0')
        ),
    };
    let warning =
        Diagnostic::warning(codes::MAY_DIVERGE, run.program[run.program.main].at, message);
    Some(warning.with_note("The rows of an answer add up to the probability that it ends."))
}
