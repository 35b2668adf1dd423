//! A table here, beside the same table in the end.

use rustc_hash::FxHashMap;
use surmise_core::{AnswerKind, Row, Table, Weight};

use crate::figures;

/// An outcome with its weights here and in the end.
pub(crate) struct Pair<'t> {
    pub(crate) value: &'t str,
    pub(crate) weights: [Option<&'t Weight>; 2],
    /// Its best position in either table.
    position: usize,
}

/// In the order of the end, and then the outcomes that only `here` has.
pub(crate) fn pairs<'t>(here: &'t Table, end: &'t Table) -> Vec<Pair<'t>> {
    let mut pairs: Vec<Pair<'t>> = Vec::new();
    // Values of different types may print alike, so each row of the end is taken only once.
    let mut free: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (position, Row { value, weight }) in end.rows.iter().enumerate() {
        free.entry(value).or_default().insert(0, position);
        pairs.push(Pair { value, weights: [None, Some(weight)], position });
    }
    for (position, Row { value, weight }) in here.rows.iter().enumerate() {
        match free.get_mut(value.as_str()).and_then(Vec::pop) {
            Some(index) => {
                (pairs[index].weights[0], pairs[index].position) =
                    (Some(weight), index.min(position))
            }
            None => pairs.push(Pair { value, weights: [Some(weight), None], position }),
        }
    }
    pairs
}

/// Keeps the `most` outcomes that stand highest in either table.
pub(crate) fn keep_best(pairs: &mut Vec<Pair<'_>>, most: usize) {
    let mut order: Vec<_> = (0..pairs.len()).collect();
    order.sort_by_key(|&index| pairs[index].position);
    let mut is_kept = vec![false; pairs.len()];
    order.into_iter().take(most).for_each(|index| is_kept[index] = true);
    let mut is_kept = is_kept.into_iter();
    pairs.retain(|_| is_kept.next() == Some(true));
}

pub(crate) fn is_whole(table: &Table) -> bool {
    table.complete && !table.more
}

/// Whether the later observations change a figure, as it is shown. A table that merely ends
/// earlier is no shift.
pub(crate) fn is_visible(here: &Table, end: &Table, digits: usize) -> bool {
    let would_list = |table: &Table, weight: &Weight| {
        is_whole(table)
            || table.rows.last().is_some_and(|last| match (weight, &last.weight) {
                (Weight::Rank(rank), Weight::Rank(last)) => rank < last,
                (Weight::Probability(it), Weight::Probability(last)) => {
                    it.value > last.value * 1.001
                }
                _ => false,
            })
    };
    pairs(here, end).iter().any(|pair| match pair.weights {
        [Some(Weight::Probability(before)), Some(Weight::Probability(after))] => {
            figures::percent(before.value, digits) != figures::percent(after.value, digits)
                && (before.value - after.value).abs() > before.value * 1e-9
        }
        [Some(before), Some(after)] => before != after,
        [Some(before), None] => would_list(end, before),
        [None, after] => after.is_some_and(|after| would_list(here, after)),
    })
}

/// The figure of an outcome that has no row.
pub(crate) fn absent(table: &Table) -> &'static str {
    match table.kind {
        _ if !is_whole(table) => "?",
        AnswerKind::Ranking => "impossible",
        _ => "0%",
    }
}
