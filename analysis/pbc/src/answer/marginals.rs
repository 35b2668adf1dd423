//! The distribution of some constants, or of an expression, at one step.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use surmise_core::{AnswerKind, Probability, Row, Stop, Table, Weight};
use surmise_solve::{Scalar, Wide};

use crate::formula::{Atom, ConstantId, Formula};
use crate::lattice::Lattice;
use crate::sequences::Runs;
use crate::states::StateId;
use crate::system::{EventId, NO_ACTION, System};

/// Figures that differ by less than this share of their size count as a tie.
const TIE: f64 = 1e-12;

/// The conditions that a figure takes into account.
#[derive(Clone, Copy)]
pub enum Given<'g> {
    /// Those up to the step, but for its actions. So it suits only fluents.
    SoFar(&'g Lattice),
    All(&'g Runs<'g>),
}

/// The states at a step, with its events if they are wanted, and the weight of the runs through each.
fn moments(
    step: usize,
    with_events: bool,
    given: Given<'_>,
    system: &System<'_>,
) -> Vec<(StateId, EventId, Wide)> {
    let (Given::SoFar(lattice) | Given::All(&Runs { lattice, .. })) = given;
    let layer = &lattice.layers[step];
    let moment = |place: usize, event, later: Wide| {
        (layer.states[place], event, layer.forward[place] * later)
    };
    let places = 0..layer.states.len();
    match given {
        Given::SoFar(_) => places.map(|it| moment(it, NO_ACTION, Wide::ONE)).collect(),
        Given::All(runs) if with_events => {
            Vec::from_iter(lattice.layers[step + 1].links.iter().map(|link| {
                let (edge, later) = (link.edge(system), runs.backward[step + 1][link.to as usize]);
                moment(link.from as usize, edge.event, edge.weight * later)
            }))
        }
        Given::All(runs) => {
            places.map(|it| moment(it, NO_ACTION, runs.backward[step][it])).collect()
        }
    }
}

/// Of an expression that has each value when its formula holds.
pub fn of_cases(
    step: usize,
    cases: &[(String, Formula)],
    given: Given<'_>,
    system: &mut System<'_>,
) -> Result<Table, Stop> {
    let has_action = cases.iter().any(|it| system.mentions_action(it.1));
    let mut sums = FxHashMap::<&str, Wide>::default();
    for (state, event, weight) in moments(step, has_action, given, system) {
        system.budget.step()?;
        let mut value = "undefined";
        for (name, when) in cases {
            if system.holds(*when, state, event)? {
                value = name;
                break;
            }
        }
        *sums.entry(value).or_default() += weight;
    }
    Ok(distribution(sums.into_iter().map(|(value, sum)| (value.to_owned(), sum)).collect()))
}

pub fn at(
    step: usize,
    constants: &[ConstantId],
    given: Given<'_>,
    system: &System<'_>,
) -> Result<Table, Stop> {
    let has_action = constants.iter().any(|&it| system.description[it].kind.is_action());
    let mut sums = FxHashMap::<SmallVec<[u32; 4]>, Wide>::default();
    for (state, event, weight) in moments(step, has_action, given, system) {
        system.budget.spend(constants.len())?;
        let values = constants.iter().map(|&it| system.value(state, event, it));
        *sums.entry(values.collect()).or_default() += weight;
    }
    let row = |(values, weight): (SmallVec<[u32; 4]>, Wide)| {
        let names: Vec<_> = constants
            .iter()
            .zip(values)
            .map(|(&constant, value)| system.description.value(Atom { constant, value }))
            .collect();
        (tuple(&names), weight)
    };
    Ok(distribution(sums.into_iter().map(row).collect()))
}

/// The values of the constants of a `distribution`, as they print.
pub fn tuple(values: &[&str]) -> String {
    if let [only] = values { (*only).to_owned() } else { format!("({})", values.join(", ")) }
}

/// From the weights of the runs in which something is true, and of the others.
pub fn truth([met, missed]: [Wide; 2]) -> Table {
    distribution(vec![("true".to_owned(), met), ("false".to_owned(), missed)])
}

/// From the weights of all the outcomes.
pub fn distribution(mut rows: Vec<(String, Wide)>) -> Table {
    rows.retain(|it| !it.1.is_zero());
    rows.sort_unstable_by(|a, b| b.1.partial_cmp(&a.1).unwrap_or(Ordering::Equal));
    for tied in rows.chunk_by_mut(|a, b| a.1 - b.1 <= a.1 * TIE.into()) {
        tied.sort_by_cached_key(|(text, _)| text.parse::<i64>().map_err(|_| text.clone()));
    }
    let (total, is_certain): (Wide, _) = (rows.iter().map(|it| it.1).sum(), rows.len() == 1);
    let row = |(value, weight): (String, Wide)| row(value, weight / total, is_certain);
    Table::new(AnswerKind::Distribution, rows.into_iter().map(row).collect())
}

pub fn row(value: String, chance: Wide, is_certain: bool) -> Row {
    Row {
        value,
        weight: Weight::Probability(Probability::rounded(chance.to_f64(), true, is_certain)),
    }
}
