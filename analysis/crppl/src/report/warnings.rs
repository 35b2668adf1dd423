//! What a complete search shows to be needless or endless.

use rustc_hash::FxHashSet;
use surmise_core::{Diagnostic, Place};
use surmise_solve::Scalar;
use surmise_solve::chain::{Ending, ExitKind, ROOT};

use super::Run;
use crate::codes;
use crate::engine::Solved;
use crate::program::{Function, Stmt};

pub fn all(run: Run<'_>, solved: &Solved) -> Vec<Diagnostic<Place>> {
    let is_reached = |pc| run.inference.findings.is_reached[pc as usize];
    let reached = run.code.statements.iter().filter(|&&(_, pc)| is_reached(pc));
    let reached: FxHashSet<_> = reached.map(|&(at, _)| at).collect();
    let mut warnings = Vec::new();
    for routine in run.code.routines.iter().filter(|routine| is_reached(routine.entry)) {
        let function = &run.program[routine.function];
        unreachable(function, &function.body, &reached, &mut warnings);
    }
    let observations = &run.code.observations;
    let failing: FxHashSet<_> =
        observations.iter().filter(|it| is_reached(it.2)).map(|it| it.0).collect();
    for &(statement, keyword, _) in observations {
        if reached.contains(&statement) && !failing.contains(&statement) {
            let warning = Diagnostic::warning(
                codes::REDUNDANT_OBSERVATION,
                keyword,
                "this observation never fails",
            );
            warnings.push(warning.with_note("No run is blocked here, so it changes no figure."));
        }
    }
    warnings.extend(divergence(run, solved));
    warnings
}

fn unreachable(
    function: &Function,
    block: &[Stmt],
    reached: &FxHashSet<Place>,
    warnings: &mut Vec<Diagnostic<Place>>,
) {
    for statement in block {
        let at = function.place(statement.at);
        if !reached.contains(&at) {
            warnings.push(Diagnostic::warning(
                codes::UNREACHABLE_CODE,
                at,
                "no run reaches this statement",
            ));
            return;
        }
        statement.blocks().for_each(|inner| unreachable(function, inner, reached, warnings));
    }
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
