//! Gathers a chain as a search finds it.

use dashu::rational::RBig;
use surmise_core::{Budget, Stop};

use super::model::*;
use crate::Groups;
use crate::components::Components;

/// Frames, states, exits and weights are each numbered from 0 in the order of their adding. Every
/// frame must be reachable from the first, and every state from its frame's entry.
#[derive(Default)]
pub struct Builder {
    weights: Vec<RBig>,
    roles: Vec<Role>,
    edges: Vec<(StateId, Edge)>,
    exits: Vec<Exit>,
    frames: Vec<Frame>,
    calls: Vec<(FrameId, (StateId, FrameId))>,
    marks: Vec<(FrameId, Mark)>,
}

impl Builder {
    /// No edge may lead to `entry`.
    pub fn add_frame(&mut self, entry: StateId, retries: bool) -> FrameId {
        self.frames.push(Frame { entry, retries, blocked: None, group: 0, components: 0..0 });
        self.frames.len() as FrameId - 1
    }

    pub fn add_state(&mut self) -> StateId {
        self.roles.push(Role::Step);
        self.roles.len() as StateId - 1
    }

    pub fn add_weight(&mut self, weight: RBig) -> WeightId {
        self.weights.push(weight);
        self.weights.len() as WeightId - 1
    }

    /// A frame has at most one exit that is blocked.
    pub fn make_exit(&mut self, frame: FrameId, state: StateId, kind: ExitKind) -> ExitId {
        let exit = self.exits.len() as ExitId;
        self.exits.push(Exit { state, frame, kind });
        self.roles[state as usize] = Role::Exit(exit);
        if kind == ExitKind::Blocked && self.frames[frame as usize].retries {
            self.frames[frame as usize].blocked = Some(state);
        }
        exit
    }

    /// The state then needs one [`Self::add_return`] for each outcome of the callee.
    pub fn make_call(&mut self, frame: FrameId, state: StateId, callee: FrameId) {
        self.roles[state as usize] = Role::Call(callee);
        self.calls.push((frame, (state, callee)));
    }

    pub fn add_step(&mut self, from: StateId, to: StateId, weight: WeightId) {
        self.edges.push((from, Edge { to, weight }));
    }

    pub fn add_return(&mut self, call: StateId, to: StateId, exit: ExitId) {
        self.edges.push((call, Edge { to, weight: exit }));
    }

    /// Marks the `nth` step from a state. Its frame is the root, or is called without recursion
    /// and only from frames like it.
    pub fn mark_step(&mut self, frame: FrameId, from: StateId, nth: u32, label: u32) {
        self.marks.push((frame, Mark { from, nth, label }));
    }

    pub fn finish(self, budget: &Budget) -> Result<Model, Stop> {
        let Self { weights, roles, edges, exits, mut frames, calls, marks } = self;
        budget.reserve(size_of::<Edge>() * edges.len() + 16 * roles.len())?;
        let edges = Groups::by_key(roles.len(), { edges }.iter().copied());
        let calls = Groups::by_key(frames.len(), calls.iter().copied());

        let mut groups = Components::new(frames.len());
        groups.search(ROOT, |frame, n| Some(calls[frame as usize].get(n)?.1), budget)?;
        let mut components = Components::new(roles.len());
        for (group, members) in (0..).zip(groups.found.iter()) {
            for &frame in members {
                let (frame, start) = (&mut frames[frame as usize], components.found.len());
                let successor = |state: StateId, n: usize| Some(edges[state as usize].get(n)?.to);
                components.search(frame.entry, successor, budget)?;
                (frame.group, frame.components) = (group, start..components.found.len());
            }
        }
        let mut positions = vec![0; roles.len()];
        (0..).zip(components.found.items()).for_each(|(at, &state)| positions[state as usize] = at);

        let seen = |exit: &Exit| frames[exit.frame as usize].blocked != Some(exit.state);
        let outcomes = exits.iter().zip(0..).filter(|(exit, _)| seen(exit));
        Ok(Model {
            outcomes: Groups::by_key(frames.len(), outcomes.map(|(exit, id)| (exit.frame, id))),
            labels: marks.iter().map(|(_, mark)| mark.label as usize + 1).max().unwrap_or(0),
            marks: Groups::by_key(frames.len(), marks.iter().copied()),
            groups: groups.found,
            components: components.found,
            weights,
            roles,
            edges,
            exits,
            frames,
            calls,
            positions,
        })
    }
}
