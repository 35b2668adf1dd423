//! A finished chain, laid out in the order in which it is solved.

use std::ops::Range;

use dashu::rational::RBig;

use crate::Groups;

pub type FrameId = u32;
pub type StateId = u32;
pub type ExitId = u32;
pub type WeightId = u32;

/// The frame in which every run starts. Nothing calls it.
pub const ROOT: FrameId = 0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExitKind {
    Result,
    Blocked,
    /// Stands for the states that the search did not get to.
    Unexplored,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The weights of its edges add up to 1. With no edge, a run stays there for ever.
    Step,
    /// Its edges are weighted by the callee's exits.
    Call(FrameId),
    Exit(ExitId),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub to: StateId,
    /// A [`WeightId`], or an [`ExitId`] if the edge leaves a call.
    pub weight: u32,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Exit {
    pub state: StateId,
    pub frame: FrameId,
    pub kind: ExitKind,
}

/// An edge whose use, by a run that gives a result, is counted under a label.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    pub from: StateId,
    /// Among the edges of that state.
    pub nth: u32,
    pub label: u32,
}

#[derive(Debug, Clone)]
pub(super) struct Frame {
    pub entry: StateId,
    pub retries: bool,
    /// The exit that leads to a retry.
    pub blocked: Option<StateId>,
    pub group: u32,
    /// Its part of [`Model::components`].
    pub components: Range<usize>,
}

pub struct Model {
    pub(super) weights: Vec<RBig>,
    pub(super) roles: Vec<Role>,
    pub(super) edges: Groups<Edge>,
    pub(super) exits: Vec<Exit>,
    pub(super) frames: Vec<Frame>,
    /// For each frame: the exits that a caller sees.
    pub(super) outcomes: Groups<ExitId>,
    /// For each frame: the states that call, with their callees.
    pub(super) calls: Groups<(StateId, FrameId)>,
    /// For each frame.
    pub(super) marks: Groups<Mark>,
    pub(super) labels: usize,
    /// Callees come first.
    pub(super) groups: Groups<FrameId>,
    /// The strongly connected sets of states, group by group and frame by frame. Within a frame,
    /// each comes after those that it leads to.
    pub(super) components: Groups<StateId>,
    /// Where each state stands among the items of `components`.
    pub(super) positions: Vec<u32>,
}

impl Model {
    pub fn state_count(&self) -> usize {
        self.roles.len()
    }

    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// The exits that a caller sees, which for a frame that retries leaves out the blocked one.
    pub fn outcomes(&self, frame: FrameId) -> &[ExitId] {
        &self.outcomes[frame as usize]
    }

    pub fn exit_state(&self, exit: ExitId) -> StateId {
        self.exits[exit as usize].state
    }

    pub fn exit_kind(&self, exit: ExitId) -> ExitKind {
        self.exits[exit as usize].kind
    }

    /// The state in which an attempt of a frame that retries is blocked.
    pub fn blocked_state(&self, frame: FrameId) -> Option<StateId> {
        self.frames[frame as usize].blocked
    }

    /// The frame that each calling state calls.
    pub fn callees(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        self.calls[frame as usize].iter().map(|&(_, callee)| callee)
    }

    pub fn states(&self, frame: FrameId) -> &[StateId] {
        &self.components.items()[self.span(frame)]
    }

    /// Where each edge of a state leads, in the order of their adding.
    pub fn targets(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.edges[state as usize].iter().map(|edge| edge.to)
    }

    pub(super) fn marked_edge(&self, mark: &Mark) -> Edge {
        self.edges[mark.from as usize][mark.nth as usize]
    }

    pub(super) fn span(&self, frame: FrameId) -> Range<usize> {
        self.components.span(self.frames[frame as usize].components.clone())
    }

    pub(super) fn group_span(&self, group: usize) -> Range<usize> {
        let frames = &self.groups[group];
        self.span(frames[0]).start..self.span(frames[frames.len() - 1]).end
    }

    pub(super) fn group_of(&self, frame: FrameId) -> usize {
        self.frames[frame as usize].group as usize
    }

    pub(super) fn is_recursive(&self, group: usize) -> bool {
        let frame = self.groups[group][0];
        self.groups[group].len() > 1 || self.callees(frame).any(|callee| callee == frame)
    }

    /// The frames outside a group that it calls, with repeats.
    pub(super) fn frames_below(&self, group: usize) -> impl Iterator<Item = FrameId> {
        let callees = self.groups[group].iter().flat_map(|&frame| self.callees(frame));
        callees.filter(move |&callee| self.group_of(callee) != group)
    }

    /// Where a retry starts from. A frame that can never pass is looked at for one attempt.
    pub(super) fn retry(&self, frame: FrameId) -> Option<StateId> {
        self.blocked_state(frame).filter(|_| !self.outcomes(frame).is_empty())
    }

    /// Whether a run that gets into these states stays there, and never takes an exit.
    pub(super) fn is_trap(&self, component: usize) -> bool {
        let span = self.components.span(component..component + 1);
        self.components[component].iter().all(|&state| {
            let stays = |edge: &Edge| span.contains(&(self.positions[edge.to as usize] as usize));
            !matches!(self.roles[state as usize], Role::Exit(_))
                && self.edges[state as usize].iter().all(stays)
        })
    }

    /// Whether a run can come back to a state of this component.
    pub(super) fn has_cycle(&self, component: usize) -> bool {
        let states = &self.components[component];
        states.len() > 1 || self.targets(states[0]).any(|to| to == states[0])
    }

    /// The place of a frame within its group.
    pub(super) fn rank_in_group(&self, frame: FrameId) -> u32 {
        let start = |frame: FrameId| self.frames[frame as usize].components.start;
        self.groups[self.group_of(frame)].partition_point(|&it| start(it) < start(frame)) as u32
    }
}
