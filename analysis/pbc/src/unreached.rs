//! The laws that apply in no state that can be reached.
//!
//! A law may be the very reason why its body never holds, as a constraint is. It is then at work,
//! so a law counts only if the transition system is the same without it.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use surmise_core::{NodeId, Stop};

use crate::description::{Head, Law, Time};
use crate::formula::{Formula, Test};
use crate::states::StateId;
use crate::step::{Stage, Step};
use crate::system::System;

/// Hints wait for the walk, so it is given up after this many transitions.
const MOST_SOLUTIONS: usize = 50_000;

/// A law of the text. Each test is dropped once some state passes it.
struct Suspect {
    at: NodeId,
    /// What some instance needs of the state that a step leaves, and of that which it leads to.
    before: Option<Test>,
    after: Option<Test>,
}

/// Of a large system, only the laws that have no instance.
pub fn laws(system: &mut System<'_>) -> Result<Vec<NodeId>, Stop> {
    let description = system.description;
    let mut instances: BTreeMap<_, _> =
        description.written.iter().map(|&it| (it, Vec::new())).collect();
    system.budget.spend(description.laws.len())?;
    for law in &description.laws {
        instances.entry(law.at).and_modify(|it| it.push(law));
    }
    let (mut idle, mut suspects) = (Vec::new(), Vec::new());
    for (at, laws) in instances {
        match laws.is_empty() {
            true => idle.push(at),
            false => suspects.push(Suspect::new(at, &laws, system)?),
        }
    }
    // Without any state, to dim every law would tell nothing.
    if let Some(states) = walk(&mut suspects, system)?.filter(|it| !it.is_empty()) {
        for Suspect { at, before, after } in suspects {
            let is_idle = match after {
                Some(mut body) if before.is_none() => {
                    !is_kept_false(at, &mut body, &states, system)?
                }
                _ => true,
            };
            idle.extend(is_idle.then_some(at));
        }
    }
    idle.sort_unstable();
    Ok(idle)
}

impl Suspect {
    fn new(at: NodeId, laws: &[&Law], system: &mut System<'_>) -> Result<Self, Stop> {
        let needs = |law: &&Law| match law.time {
            Time::Action => (law.body, Formula::TRUE),
            Time::After(earlier) if law.head == Head::False => (earlier, Formula::TRUE),
            Time::After(earlier) => (earlier, law.body),
            _ if law.head == Head::False => (Formula::TRUE, Formula::TRUE),
            _ => (Formula::TRUE, law.body),
        };
        let (before, after): (Vec<_>, Vec<_>) = laws.iter().map(needs).unzip();
        let [before, after] = [before, after].map(|each| {
            let some = system.formulas.or(each);
            (some != Formula::TRUE).then(|| Test::new(&system.formulas, some))
        });
        let suspect = Self { at, before, after };
        system.budget.spend(suspect.size()).map(|()| suspect)
    }

    fn size(&self) -> usize {
        self.before.iter().chain(&self.after).map(Test::size).sum()
    }
}

/// Keeps the suspects that no state clears. Gives all the states, unless it ended early.
fn walk(
    suspects: &mut Vec<Suspect>,
    system: &mut System<'_>,
) -> Result<Option<Vec<StateId>>, Stop> {
    let (mut states, mut seen, mut solutions) = (Vec::new(), FxHashSet::default(), 0);
    let (mut from, mut visited) = (None, 0);
    loop {
        suspects.retain(|it| it.size() > 0);
        if suspects.is_empty() {
            return Ok(None);
        }
        let known = states.len();
        system.solve(from, Formula::TRUE, |it| {
            states.extend(seen.insert(it.to).then_some(it.to));
            solutions += 1;
            if solutions > MOST_SOLUTIONS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        if solutions > MOST_SOLUTIONS {
            return Ok(None);
        }
        for &state in &states[known..] {
            let value_of = |constant| {
                let is_fluent = system.description[constant].kind.is_fluent();
                is_fluent.then(|| system.states.value(state, constant))
            };
            for suspect in suspects.iter_mut() {
                system.budget.spend(1 + suspect.size() / 8)?;
                suspect.before.take_if(|it| it.may_hold(value_of));
                suspect.after.take_if(|it| it.may_hold(value_of));
            }
            suspects.retain(|it| it.size() > 0);
        }
        let Some(&next) = states.get(visited) else { return Ok(Some(states)) };
        (from, visited) = (Some(next), visited + 1);
    }
}

/// Whether, without the law, some step would lead to a state in which its body holds.
fn is_kept_false(
    law: NodeId,
    body: &mut Test,
    states: &[StateId],
    system: &System<'_>,
) -> Result<bool, Stop> {
    let System { description, formulas, budget, .. } = system;
    let origins = states.iter().copied().map(Some).collect();
    for (stage, origins) in [(Stage::Start, vec![None]), (Stage::Transition, origins)] {
        let mut step = Step::new(description, formulas, stage, Some(law), budget)?;
        for origin in origins {
            let (given, mut holds) =
                (origin.into_iter().flat_map(|it| system.states.atoms(it)), false);
            step.solve((Formula::TRUE, formulas), given, |solution| {
                holds = body.holds(|fluent| solution.value(fluent));
                if holds { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            if holds {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
