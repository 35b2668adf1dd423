//! What the editor shows beside a query and over its fluents.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use surmise_core::{Belief, Content, HintKind, NodeId, Series, Stop, Table};

use super::marginals::{self, Given};
use crate::description::{Query, QueryKind};
use crate::formula::ConstantId;
use crate::sequences::Runs;
use crate::system::System;

/// A hover has room for few. From this many steps on, it gets every tenth, or hundredth, and so on.
const MOST_STEPS: u32 = 128;
const MOST_CONSTANTS: usize = 4;

pub fn answer(query: &Query, table: &Table) -> Belief<NodeId> {
    let (content, hint) =
        (Arc::new(Content::Table(table.clone())), Some((HintKind::Result, query.asked_at)));
    Belief {
        in_the_end: None,
        at: query.at,
        subject: query.label.to_string(),
        scope: None,
        content,
        hint,
    }
}

/// What every figure within a query is given, apart from its conditions.
pub fn scope(query: &Query) -> Option<&'static str> {
    (query.kind == QueryKind::Plan).then_some("under the best plan")
}

/// For each fluent in a query: its distribution at each step, given the conditions so far and
/// given all. Also the horizon, if it was sought.
pub fn fluents(
    query: &Query,
    runs: &Runs<'_>,
    system: &System<'_>,
) -> Result<Vec<Belief<NodeId>>, Stop> {
    let horizon = runs.lattice.layers.len() as u32 - 1;
    let (mut known, mut beliefs) = (FxHashMap::default(), Vec::from_iter(sought(query, horizon)));
    for (at, constants) in query.fluents.iter().filter(|it| !it.1.is_empty()) {
        let content =
            |given| Ok(Arc::new(Content::Series(series(constants, horizon, given, system)?)));
        let [here, in_the_end] = match known.entry(constants) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert([content(Given::SoFar(runs.lattice))?, content(Given::All(runs))?])
            }
        };
        beliefs.push(Belief {
            at: *at,
            subject: String::new(),
            scope: scope(query),
            content: here.clone(),
            in_the_end: Some(in_the_end.clone()),
            hint: None,
        });
    }
    Ok(beliefs)
}

fn sought(query: &Query, horizon: u32) -> Option<Belief<NodeId>> {
    let (first, last) = (query.horizons.start(), query.horizons.end());
    let detail =
        format!("The horizon is {horizon}, the first from {first} to {last} with an answer.");
    let content = Arc::new(Content::Remark { brief: String::new(), detail });
    (first < last).then_some(Belief {
        in_the_end: None,
        at: query.at,
        subject: String::new(),
        scope: None,
        content,
        hint: None,
    })
}

/// The steps of a series that ends with `last`.
pub fn steps_up_to(last: u32) -> impl Iterator<Item = u32> {
    let stride = 10usize.pow((last / MOST_STEPS).checked_ilog10().map_or(0, |it| it + 1));
    (0..last).step_by(stride).chain([last])
}

fn series(
    constants: &[ConstantId],
    horizon: u32,
    given: Given<'_>,
    system: &System<'_>,
) -> Result<Series, Stop> {
    let shown = &constants[..constants.len().min(MOST_CONSTANTS)];
    let tables = |step: u32| {
        let tables = shown.iter().map(|&it| marginals::at(step as usize, &[it], given, system));
        Ok((step, tables.collect::<Result<_, _>>()?))
    };
    Ok(Series {
        subjects: shown.iter().map(|&it| system.description[it].name.to_string()).collect(),
        left_out: constants.len() - shown.len(),
        steps: steps_up_to(horizon).map(tables).collect::<Result<_, _>>()?,
    })
}
