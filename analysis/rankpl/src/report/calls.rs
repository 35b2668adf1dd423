//! The results of each function by its arguments.

use std::sync::Arc;

use surmise_core::{Belief, Content, Place};

use super::beliefs::LONGEST_VALUE;
use crate::code::{Code, Function};
use crate::engine::{CallLog, Recorder};
use crate::value::Value;

/// `has_seen_all` tells whether the pass followed every alternative to its end.
pub fn all(code: &Code, recorder: &Recorder, has_seen_all: bool) -> Vec<Belief<Place>> {
    let mut beliefs = Vec::new();
    for (function, log) in code.functions.iter().zip(&recorder.calls) {
        let Some((name, at)) = &function.name else { continue };
        let cases = log.calls().map(|(values, results)| {
            let rows = results.rows.iter().map(|(rank, it)| (*rank, it.abridged(LONGEST_VALUE)));
            (call_text(name, function, log, values), super::table(rows, results.more))
        });
        let cases: Vec<_> = cases.collect();
        if cases.is_empty() {
            continue;
        }
        let cases = Content::Cases { count: cases.len(), cases };
        let caveat = (log.has_overflowed || !has_seen_all).then(|| Content::Remark {
            brief: "not all calls".into(),
            detail: "There may be other calls.".into(),
        });
        beliefs.extend([cases].into_iter().chain(caveat).map(|content| Belief {
            at: *at,
            subject: name.to_string(),
            scope: None,
            content: Arc::new(content),
            in_the_end: None,
            hint: None,
        }));
    }
    beliefs
}

fn call_text(name: &str, function: &Function, log: &CallLog, values: &[Value]) -> String {
    let (arguments, inherited) = values.split_at(values.len() - log.inherited.len());
    let arguments: Vec<_> = arguments.iter().map(Value::quoted).collect();
    let given = (log.inherited.iter().zip(inherited).filter(|(_, value)| !value.is_none()))
        .filter_map(|(&slot, value)| {
            Some(format!("{} = {}", function.slots[slot].as_ref()?, value.quoted()))
        });
    let given = given.collect::<Vec<_>>().join(", ");
    let with = if given.is_empty() { "" } else { " with " };
    format!("{name}({}){with}{given}", arguments.join(", "))
}
