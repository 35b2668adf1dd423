//! What the editor shows beside a query and over its fluents.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use surmise_core::{Belief, Content, HintKind, NodeId, Stop, Table};

use super::marginals;
use crate::description::Query;
use crate::sequences::Runs;
use crate::system::System;

/// The most tables that are made for one hover.
const MOST_CASES: usize = 128;

pub fn answer(query: &Query, table: &Table) -> Belief<NodeId> {
    let (content, hint) =
        (Arc::new(Content::Table(table.clone())), Some((HintKind::Result, query.asked_at)));
    Belief { at: query.at, subject: query.label.to_string(), scope: None, content, hint }
}

/// For each fluent in a query: its distribution at each step.
pub fn fluents(
    query: &Query,
    scope: &'static str,
    runs: &Runs<'_>,
    system: &System<'_>,
) -> Result<Vec<Belief<NodeId>>, Stop> {
    let (steps, mut known, mut beliefs) =
        (runs.lattice.layers.len(), FxHashMap::default(), Vec::new());
    for (at, constants) in &query.fluents {
        let name = |index: usize| &system.description[constants[index]].name;
        if !known.contains_key(constants) {
            let case = |index: usize| {
                let (step, constant) = (index / constants.len(), index % constants.len());
                Ok((
                    format!("{step}: {}", name(constant)),
                    marginals::at(step, &[constants[constant]], runs, system)?,
                ))
            };
            let count = steps * constants.len();
            let cases = (0..count.min(MOST_CASES)).map(case).collect::<Result<_, Stop>>()?;
            known.insert(constants, Arc::new(Content::Cases { cases, count }));
        }
        let subject = if constants.len() == 1 { name(0).to_string() } else { String::new() };
        beliefs.push(Belief {
            at: *at,
            subject,
            scope: Some(scope),
            content: known[constants].clone(),
            hint: None,
        });
    }
    Ok(beliefs)
}
