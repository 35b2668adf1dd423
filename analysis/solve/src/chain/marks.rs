//! The chance that a run takes a marked edge and then gives a result: what flows to the edge,
//! times what it leads to. So a figure can be taken where it is last needed, and then forgotten.

use super::flow::Flow;
use super::model::*;
use crate::{Arithmetic, Halt, Scalar};

/// For each frame: whether it has a mark, or calls a frame that has.
pub(super) fn marked_frames(model: &Model) -> Vec<bool> {
    let mut marked = vec![false; model.frames.len()];
    for &frame in model.groups.items() {
        marked[frame as usize] = frame == ROOT
            || !model.marks[frame as usize].is_empty()
            || model.callees(frame).any(|callee| marked[callee as usize]);
    }
    marked
}

/// The figure of each label. `flow` has the visits of the marked frames.
pub(super) fn labels<N: Scalar>(
    model: &Model,
    flow: &Flow<N>,
    marked: &[bool],
    arithmetic: &Arithmetic<'_, N>,
) -> Result<Vec<N>, Halt> {
    let mut labels = arithmetic.zeros(model.labels)?;
    // For each state: the chance of a result from there, summed over the calls of its frame.
    let mut prospects = arithmetic.zeros(model.state_count())?;
    for &exit in model.outcomes(ROOT) {
        if model.exit_kind(exit) == ExitKind::Result {
            prospects[model.exit_state(exit) as usize] = arithmetic.one.clone();
        }
    }
    for &frame in model.groups.items().iter().rev().filter(|&&frame| marked[frame as usize]) {
        let marks = &model.marks[frame as usize];
        let calls =
            model.calls[frame as usize].iter().filter(|(_, callee)| marked[*callee as usize]);
        let returns = calls
            .flat_map(|&(call, _)| model.edges[call as usize].iter().map(move |edge| (call, edge)));
        let wanted = marks
            .iter()
            .map(|mark| model.marked_edge(mark).to)
            .chain(returns.clone().map(|(_, edge)| edge.to));
        let Some(last) = wanted.map(|state| model.positions[state as usize]).max() else {
            continue;
        };
        flow.backward(model, frame, last as usize, &mut prospects, arithmetic)?;

        let visits =
            |state: StateId| flow.visits[state as usize].times(&flow.attempts[frame as usize]);
        for mark @ Mark { from, label, .. } in marks {
            let edge = model.marked_edge(mark);
            let taken = visits(*from).times(&flow.weights[edge.weight as usize]);
            labels[*label as usize].add_product(&taken, &prospects[edge.to as usize]);
            arithmetic.spend(1)?;
            arithmetic.admit(&labels[*label as usize])?;
        }
        for (call, edge) in returns {
            arithmetic.spend(1)?;
            let after = visits(call).times(&prospects[edge.to as usize]);
            prospects[model.exit_state(edge.weight) as usize].add(&after);
        }
    }
    Ok(labels)
}
