//! What a reader of an answer should know of how it came about.

use surmise_core::{Diagnostic, NodeId, Stop};

use crate::assumptions::{Coverage, in_state, quoted};
use crate::codes;
use crate::description::{Instance, Query, QueryKind};
use crate::lattice::{Demand, Lattice};
use crate::sequences::Runs;
use crate::system::{EventId, NO_ACTION, System};
use surmise_solve::Scalar;

/// The share of the time that may go into finding the condition at fault.
const FOR_BLAME: f64 = 0.3;

fn done(event: EventId, system: &System<'_>) -> String {
    if event == NO_ACTION {
        "`noaction`".to_owned()
    } else {
        quoted(system.events[event as usize].iter().copied(), system)
    }
}

pub fn open_actions(
    query: &Query,
    runs: &Runs<'_>,
    system: &System<'_>,
) -> Option<Diagnostic<NodeId>> {
    let (step, one, other) = runs.lattice.layers.iter().enumerate().find_map(|(step, layer)| {
        let mut events =
            layer.links.iter().filter(|it| runs.is_live(step, it)).map(|it| it.edge(system).event);
        let first = events.next()?;
        events.find(|&it| it != first).map(|other| (step - 1, first, other))
    })?;
    let message = format!(
        "the action at step {step} is left open: it may be {} or {}",
        done(one, system),
        done(other, system)
    );
    Some(
        Diagnostic::warning(codes::OPEN_ACTIONS, query.at, message)
            .with_note("Each choice of actions counts once, as if it were made at random.")
            .with_note(format!("help: state it, as in `{step}: noaction`.")),
    )
}

/// `followed` holds the runs of the plan.
pub fn conditional_plan(
    query: &Query,
    plan: &[EventId],
    followed: &Lattice,
    system: &mut System<'_>,
) -> Result<Option<Diagnostic<NodeId>>, Stop> {
    for (step, (&event, layer)) in plan.iter().zip(&followed.layers).enumerate() {
        let demand = system.exactly(event);
        for &state in &layer.states {
            let coverage = Coverage::by_event(system, Some(state), demand, false)?
                .remove(&event)
                .unwrap_or_default();
            let Some(flaw) = coverage.none(system)? else { continue };
            let outcome = if flaw.outcome.is_empty() {
                String::new()
            } else {
                format!(" when {}", quoted(flaw.outcome, system))
            };
            let message = format!(
                "at step {step} of the best plan, {} may turn out not to be executable",
                done(event, system)
            );
            return Ok(Some(
                Diagnostic::warning(codes::CONDITIONAL_PLAN, query.at, message)
                    .with_note(format!("It cannot be done {}{outcome}.", in_state(state, system)))
                    .with_note(
                        "The plan's probability takes for granted that all its actions were done.",
                    ),
            ));
        }
    }
    Ok(None)
}

fn horizons(query: &Query) -> String {
    match (query.horizons.start(), query.horizons.end()) {
        (first, last) if first == last => format!("at the horizon {first}"),
        (first, last) => format!("at any horizon from {first} to {last}"),
    }
}

pub fn no_plan(query: &Query) -> Diagnostic<NodeId> {
    let enough = if query.threshold > 0.0 {
        format!(" with a probability of {} or more", query.threshold)
    } else {
        String::new()
    };
    Diagnostic::warning(
        codes::NO_SOLUTION,
        query.at,
        format!("no plan reaches the goal{enough} {}", horizons(query)),
    )
}

/// For a query whose conditions no run meets. The instance is that of its longest horizon.
pub fn no_run(
    query: &Query,
    (horizon, instance): (u32, &Instance),
    system: &mut System<'_>,
) -> Result<Diagnostic<NodeId>, Stop> {
    let message = format!("no run meets the conditions of this query {}", horizons(query));
    let diagnostic = match query.kind {
        QueryKind::Nothing => Diagnostic::warning(codes::NO_SOLUTION, query.at, message),
        _ => Diagnostic::error(codes::IMPOSSIBLE_OBSERVATION, query.at, message)
            .with_note("They have probability 0, so nothing can be inferred from them."),
    };
    Ok(match system.budget.within(FOR_BLAME, || needed_to_fail(horizon, instance, system))? {
        Some(0) => {
            diagnostic.with_note(format!("The laws alone leave no run with the horizon {horizon}."))
        }
        Some(count) => diagnostic.with_related(
            instance.conditions[count - 1].0,
            "this is the first condition that leaves no run",
        ),
        None => diagnostic,
    })
}

fn needed_to_fail(
    horizon: u32,
    instance: &Instance,
    system: &mut System<'_>,
) -> Result<usize, Stop> {
    let mut lattice = Lattice::default();
    fewest_failing(instance.conditions.len(), |count| {
        let demands =
            Demand::per_step(instance.conditions[..count].iter().map(|it| &it.1), horizon, system)?;
        Ok(lattice.fit(&demands, system)?.is_zero())
    })
}

/// How many of the first conditions it takes to fail, if `all` do. Fewer cost more, so they come last.
pub fn fewest_failing(
    all: usize,
    mut fails: impl FnMut(usize) -> Result<bool, Stop>,
) -> Result<usize, Stop> {
    let (mut unsure, mut failing, mut stride) = (0, all, 1);
    while unsure < failing {
        let count = failing.saturating_sub(stride).max((unsure + failing) / 2);
        if fails(count)? {
            failing = count
        } else {
            unsure = count + 1
        }
        stride = stride.saturating_mul(2);
    }
    Ok(failing)
}
