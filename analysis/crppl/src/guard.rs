//! `observe-outside-query`: the observations that `main` reaches with no `query` around them.

use std::collections::VecDeque;
use std::sync::Arc;

use surmise_core::{Diagnostic, Place};

use crate::check::Checked;
use crate::codes::OBSERVE_OUTSIDE_QUERY;
use crate::definitions::{Definitions, TOP_LEVEL};
use crate::unit::Damage;
use crate::wrap::Wrapper;

/// The most calls listed with one error. It keeps the errors of a file linear in its size.
const MAX_LISTED_CALLS: usize = 64;

pub fn report_unguarded(
    definitions: &Definitions<'_>,
    checked: &[Arc<Checked>],
    diagnostics: &mut Vec<Diagnostic<Place>>,
) {
    if definitions.units[TOP_LEVEL].damage == Damage::Structure {
        return;
    }
    let reach = Reach::from_main(definitions, checked);
    let mut wrapper = None;
    for &unit in &reach.order {
        for observation in &checked[unit].unguarded_observations {
            let at = observation.in_unit(unit);
            let wrapper = wrapper.get_or_insert_with(|| Wrapper::new(definitions, checked));
            let mut error = describe(definitions, at, reach.calls_to(unit));
            error.fixes = wrapper.fixes(at, reach.calls_to(unit));
            diagnostics.push(error);
        }
    }
}

/// A breadth-first search along unguarded calls, so each chain is a shortest one.
struct Reach {
    order: Vec<usize>,
    reached_by: Vec<Option<Place>>,
}

impl Reach {
    fn from_main(definitions: &Definitions<'_>, checked: &[Arc<Checked>]) -> Self {
        let mut reach = Self { order: Vec::new(), reached_by: vec![None; checked.len()] };
        let mut queue = VecDeque::from([definitions.main]);
        while let Some(caller) = queue.pop_front() {
            reach.order.push(caller);
            for &(callee, call) in &checked[caller].unguarded_calls {
                if let Some(callee) = definitions.callee(caller, callee)
                    && callee != definitions.main
                    && reach.reached_by[callee].is_none()
                {
                    reach.reached_by[callee] = Some(call.in_unit(caller));
                    queue.push_back(callee);
                }
            }
        }
        reach
    }

    /// The calls that lead to `unit`, from the last back to the one in `main`.
    fn calls_to(&self, unit: usize) -> impl Iterator<Item = Place> {
        std::iter::successors(self.reached_by[unit], |call| self.reached_by[call.unit as usize])
    }
}

fn describe(
    definitions: &Definitions<'_>,
    at: Place,
    mut calls: impl Iterator<Item = Place>,
) -> Diagnostic<Place> {
    let name = |place: Place| &definitions.units[place.unit as usize].name;
    let message = match at.unit as usize == definitions.main {
        true => "this `observe` is outside any `query`".to_owned(),
        false => {
            format!("this `observe` is outside any `query` when `main` reaches `{}`", name(at))
        }
    };
    let mut error = Diagnostic::error(OBSERVE_OUTSIDE_QUERY, at, message)
        .with_label("nothing starts again when this fails");
    let mut callee = at;
    for call in calls.by_ref().take(MAX_LISTED_CALLS) {
        let remark = format!("`{}` calls `{}` outside a `query`", name(call), name(callee));
        error = error.with_related(call, remark);
        callee = call;
    }
    error.related.reverse();
    if calls.next().is_some() {
        error = error.with_note(format!("Only the last {MAX_LISTED_CALLS} calls are listed."));
    }
    error
        .with_note(
            "A failed observation restarts the innermost `query`, which then samples afresh.",
        )
        .with_note(
            "help: put `query { ... }` around it and the statements that sample what it reads",
        )
}
