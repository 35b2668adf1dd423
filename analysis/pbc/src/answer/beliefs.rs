//! What the editor shows beside a query and over its fluents.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use surmise_core::{Belief, Content, HintKind, NodeId, Series, Stop, Table};

use super::marginals;
use crate::description::Query;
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

/// For each fluent in a query: its distribution at each step. Also the horizon, if it was sought.
pub fn fluents(
    query: &Query,
    scope: &'static str,
    runs: &Runs<'_>,
    system: &System<'_>,
) -> Result<Vec<Belief<NodeId>>, Stop> {
    let horizon = runs.lattice.layers.len() as u32 - 1;
    let (mut known, mut beliefs) = (FxHashMap::default(), Vec::from_iter(sought(query, horizon)));
    for (at, constants) in query.fluents.iter().filter(|it| !it.1.is_empty()) {
        let content = match known.entry(constants) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(Arc::new(Content::Series(series(constants, horizon, runs, system)?)))
            }
        };
        let (subject, content) = (String::new(), content.clone());
        beliefs.push(Belief {
            in_the_end: None,
            at: *at,
            subject,
            scope: Some(scope),
            content,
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

fn series(
    constants: &[ConstantId],
    horizon: u32,
    runs: &Runs<'_>,
    system: &System<'_>,
) -> Result<Series, Stop> {
    let shown = &constants[..constants.len().min(MOST_CONSTANTS)];
    let stride = 10usize.pow((horizon / MOST_STEPS).checked_ilog10().map_or(0, |it| it + 1));
    let tables = |step: u32| {
        let tables = shown.iter().map(|&it| marginals::at(step as usize, &[it], runs, system));
        Ok((step, tables.collect::<Result<_, _>>()?))
    };
    Ok(Series {
        subjects: shown.iter().map(|&it| system.description[it].name.to_string()).collect(),
        left_out: constants.len() - shown.len(),
        steps: (0..horizon)
            .step_by(stride)
            .chain([horizon])
            .map(tables)
            .collect::<Result<_, _>>()?,
    })
}
