//! The transition system that can be reached, for a picture.

use std::collections::BTreeMap;

use surmise_core::{Graph, Probability, State, Stop, Transition};
use surmise_solve::Wide;

use crate::description::Kind;
use crate::formula::Formula;
use crate::states::StateId;
use crate::system::{Edge, EventId, System};

/// Fills `graph` with the `most` states nearest to the initial ones that meet `start`. After a
/// stop, what it holds is right but incomplete.
pub fn explore(
    graph: &mut Graph,
    start: Formula,
    most: usize,
    system: &mut System<'_>,
) -> Result<(), Stop> {
    let starts = ways_from(None, start, system)?;
    add_states(graph, most, system)?;
    for (state, ways) in graph.states.iter_mut().zip(starts.values()) {
        state.initial = Some(ways[0].1);
    }
    // States are numbered as they are met, so counting visits them all.
    let mut from = 0;
    while from < graph.states.len() {
        let onward = ways_from(Some(from as StateId), Formula::TRUE, system)?;
        add_states(graph, most, system)?;
        for (to, ways) in onward.into_iter().filter(|it| it.0 < most) {
            system.budget.spend(ways.len())?;
            let named = |(event, chance)| (system.action_text(event), chance);
            let actions = ways.into_iter().map(named).collect();
            graph.transitions.push(Transition { from, to, actions });
        }
        from += 1;
    }
    graph.complete = system.states.len() <= most;
    Ok(())
}

/// For each successor: the events that can lead there, each with that share of all that it can
/// lead to. Only a sole successor has the share 1.
fn ways_from(
    from: Option<StateId>,
    demand: Formula,
    system: &mut System<'_>,
) -> Result<BTreeMap<usize, Vec<(EventId, f64)>>, Stop> {
    let (edges, mut ways) = (system.edges_from(from, demand)?, BTreeMap::<_, Vec<_>>::new());
    let edges = &system.edges[edges.start as usize..edges.end as usize];
    for alike in edges.chunk_by(|a, b| a.event == b.event) {
        system.budget.spend(alike.len())?;
        let total: Wide = alike.iter().map(|it| it.weight).sum();
        for &Edge { event, to, weight } in alike {
            let share = Probability::rounded((weight / total).to_f64(), true, alike.len() == 1);
            ways.entry(to as usize).or_default().push((event, share.value));
        }
    }
    Ok(ways)
}

fn add_states(graph: &mut Graph, most: usize, system: &System<'_>) -> Result<(), Stop> {
    let description = system.description;
    for state in graph.states.len()..system.states.len().min(most) {
        system.budget.spend(1 + system.states.fluents.len())?;
        let atoms = system.states.atoms(state as StateId);
        let facts = description.texts(atoms.filter(|it| description[it.constant].kind != Kind::Ab));
        graph.states.push(State { facts, initial: None });
    }
    Ok(())
}
