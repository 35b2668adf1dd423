//! The distribution of some constants at one step, given all the conditions.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use surmise_core::{AnswerKind, Probability, Row, Stop, Table, Weight};
use surmise_solve::{Scalar, Wide};

use crate::formula::{Atom, ConstantId};
use crate::sequences::Runs;
use crate::system::{NO_ACTION, System};

/// Figures that differ by less than this share of their size count as a tie.
const TIE: f64 = 1e-12;

pub fn at(
    step: usize,
    constants: &[ConstantId],
    runs: &Runs<'_>,
    system: &System<'_>,
) -> Result<Table, Stop> {
    let (layers, mut sums) =
        (&runs.lattice.layers, FxHashMap::<SmallVec<[u32; 4]>, Wide>::default());
    let mut add = |place: u32, event, later: Wide| {
        let (state, earlier) =
            (layers[step].states[place as usize], layers[step].forward[place as usize]);
        *sums
            .entry(constants.iter().map(|&it| system.value(state, event, it)).collect())
            .or_default() += earlier * later;
        system.budget.spend(constants.len())
    };
    if constants.iter().any(|&it| system.description[it].kind.is_action()) {
        for link in &layers[step + 1].links {
            let edge = link.edge(system);
            add(link.from, edge.event, edge.weight * runs.backward[step + 1][link.to as usize])?;
        }
    } else {
        (0..)
            .zip(&runs.backward[step])
            .try_for_each(|(place, &later)| add(place, NO_ACTION, later))?;
    }
    let row = |(values, weight): (SmallVec<[u32; 4]>, Wide)| {
        let names: Vec<_> = constants
            .iter()
            .zip(values)
            .map(|(&constant, value)| system.description.value(Atom { constant, value }))
            .collect();
        (
            if let [only] = names[..] {
                only.to_owned()
            } else {
                format!("({})", names.join(", "))
            },
            weight,
        )
    };
    Ok(distribution(sums.into_iter().map(row).collect()))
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
