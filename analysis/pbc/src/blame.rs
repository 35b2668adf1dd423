//! Names the constants that made a state space or a step too large for the budget.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use surmise_core::wording::list;
use surmise_core::{Diagnostic, NodeId};

use crate::formula::ConstantId;
use crate::states::StateId;
use crate::system::System;

/// Fewer states than this are not what used the budget up.
const MANY_STATES: usize = 1000;
const SAMPLE: usize = 2048;
const MOST_NAMED: usize = 3;
/// A constant that adds less than this share of what the worst one does is not named.
const NEGLIGIBLE: f64 = 0.25;

pub fn explain(mut note: Diagnostic<NodeId>, system: &System<'_>) -> Diagnostic<NodeId> {
    let (decided, states) = (system.costly_decisions(), system.states.len());
    let (weighted, finding): (Vec<_>, _) = if !decided.is_empty() {
        (
            decided.into_iter().map(|it| (it, 1.0)).collect(),
            "one step has too many ways to settle".to_owned(),
        )
    } else if states >= MANY_STATES {
        (
            system.states.fluents.iter().map(|&it| (it, variety(it, system))).collect(),
            format!("there are over {states} states, which differ most in"),
        )
    } else {
        return note;
    };
    let mut declarations = IndexMap::<_, (&str, f64)>::new();
    for (constant, weight) in weighted.into_iter().filter(|it| it.1 > 0.0) {
        let constant = &system.description[constant];
        declarations
            .entry(constant.at)
            .or_insert((constant.name.split('(').next().unwrap_or_default(), 0.0))
            .1 += weight;
    }
    declarations.sort_by(|_, a, _, b| b.1.total_cmp(&a.1));
    declarations.truncate(MOST_NAMED);
    let heaviest = declarations.first().map_or(0.0, |it| it.1.1);
    declarations.retain(|_, it| it.1 >= heaviest * NEGLIGIBLE);
    let names: Vec<_> = declarations.values().map(|it| format!("`{}`", it.0)).collect();
    note.message += &format!("; {finding} {}", list(&names, "and"));
    declarations
        .keys()
        .fold(note, |note, &at| note.with_related(at, "this constant multiplies the cases"))
}

/// The bits that it takes to tell apart its values in a sample of the states.
fn variety(fluent: ConstantId, system: &System<'_>) -> f64 {
    let count = system.states.len();
    let sample = (0..count).step_by(count.div_ceil(SAMPLE) | 1);
    let values: FxHashSet<_> =
        sample.map(|state| system.states.value(state as StateId, fluent)).collect();
    (values.len() as f64).log2()
}
