//! Reads one run out of a trace. Cached calls share their events, so a run may be far longer
//! than the trace, and only its ends are ever listed.

use surmise_core::wording::count;
use surmise_core::{Budget, Cost, Place, Step, StepKind, Stop};

use super::wording::Narrator;
use crate::code::Code;
use crate::engine::{BLANK, Event, Marks, Node, NodeIndex, Trace};
use crate::search::Outcome;

/// The steps that are kept at each end of a long run.
const KEPT: u64 = 100;

pub fn of(
    outcome: &Outcome,
    trace: &Trace,
    code: &Code,
    budget: &Budget,
) -> Result<Vec<Step<Place>>, Stop> {
    let Marks::Events(events) = &trace.marks else { return Ok(Vec::new()) };
    let run = Run::new(&trace.nodes, events, outcome.trail.node, budget)?;
    let (whole, mut narrator) = (run.sums[run.end as usize], Narrator::new(code));
    if whole.steps <= 2 * KEPT + 1 {
        narrator.tell(&run.first(whole.steps, budget)?);
        return Ok(narrator.finish(outcome));
    }
    let (head, tail) = (run.first(KEPT, budget)?, run.last(KEPT, budget)?);
    let (mut told, after) = (Sum::of(&head), Sum::of(&tail));
    narrator.tell(&head);
    if !told.is_violated
        && !after.is_violated
        && let Some((before, violation)) = run.first_violation()
    {
        narrator.push(gap(violation.at, before, told));
        narrator.tell(&[violation]);
        told = before.then(Sum::of(&[violation]));
    }
    narrator.push(tail.first().and_then(|next| gap(next.at, whole, told.then(after))));
    narrator.tell(&tail);
    Ok(narrator.finish(outcome))
}

/// The step for what is in `whole` but not `told`, if anything is.
fn gap(at: Place, whole: Sum, told: Sum) -> Option<Step<Place>> {
    let text = match (whole.steps, whole.steps.saturating_sub(told.steps)) {
        (u64::MAX, _) => "countless more steps".to_owned(),
        (_, 0) => return None,
        (_, steps) => count(steps as usize, "more step"),
    };
    Some(Step { at, kind: StepKind::Gap, text, cost: Some(Cost::Rank(whole.cost - told.cost)) })
}

/// What some events come to.
#[derive(Clone, Copy, Default)]
struct Sum {
    steps: u64,
    cost: i64,
    is_violated: bool,
}

impl Sum {
    fn of(events: &[&Event]) -> Self {
        let each = |event: &&Event| Self {
            steps: event.is_step().into(),
            cost: event.cost,
            is_violated: event.is_violation(),
        };
        events.iter().map(each).fold(Self::default(), Self::then)
    }

    fn then(self, next: Self) -> Self {
        Self {
            steps: self.steps.saturating_add(next.steps),
            cost: self.cost + next.cost,
            is_violated: self.is_violated || next.is_violated,
        }
    }
}

struct Run<'t> {
    nodes: &'t [Node],
    events: &'t [Event],
    end: NodeIndex,
    /// For each node up to the end, all the events that lead to it.
    sums: Vec<Sum>,
}

#[derive(Clone, Copy)]
enum Part<'t> {
    Node(NodeIndex),
    Event(&'t Event),
}

impl<'t> Run<'t> {
    fn new(
        nodes: &'t [Node],
        events: &'t [Event],
        end: NodeIndex,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut run = Self { nodes, events, end, sums: vec![Sum::default()] };
        for node in 1..=end {
            budget.step()?;
            let [first, second] = run.parts(node);
            run.sums.push(run.sum(first).then(run.sum(second)));
        }
        Ok(run)
    }

    fn parts(&self, node: NodeIndex) -> [Part<'t>; 2] {
        match self.nodes[node as usize] {
            Node::Mark { before, index } => {
                [Part::Node(before), Part::Event(&self.events[index as usize])]
            }
            Node::Both(first, second) => [first, second].map(Part::Node),
            Node::Either { best: only, .. } | Node::Cut { before: only, .. } => {
                [only, BLANK].map(Part::Node)
            }
            Node::Blank => [Part::Node(BLANK); 2],
        }
    }

    fn sum(&self, part: Part<'_>) -> Sum {
        match part {
            Part::Node(node) => self.sums[node as usize],
            Part::Event(event) => Sum::of(&[event]),
        }
    }

    /// Gives the events to `wants_more` in turn, until it says no.
    fn walk(
        &self,
        is_backward: bool,
        budget: &Budget,
        mut wants_more: impl FnMut(&'t Event) -> bool,
    ) -> Result<(), Stop> {
        let mut pending = vec![Part::Node(self.end)];
        while let Some(part) = pending.pop() {
            budget.step()?;
            match part {
                Part::Event(event) if !wants_more(event) => break,
                Part::Event(_) | Part::Node(BLANK) => {}
                Part::Node(node) => {
                    let [first, second] = self.parts(node);
                    pending.extend(if is_backward { [first, second] } else { [second, first] });
                }
            }
        }
        Ok(())
    }

    fn first(&self, mut steps: u64, budget: &Budget) -> Result<Vec<&'t Event>, Stop> {
        let mut events = Vec::new();
        self.walk(false, budget, |event| {
            let Some(left) = steps.checked_sub(event.is_step().into()) else { return false };
            steps = left;
            events.push(event);
            true
        })?;
        Ok(events)
    }

    fn last(&self, mut steps: u64, budget: &Budget) -> Result<Vec<&'t Event>, Stop> {
        let mut events = Vec::new();
        self.walk(true, budget, |event| {
            steps -= u64::from(event.is_step());
            events.push(event);
            steps > 0
        })?;
        events.reverse();
        Ok(events)
    }

    /// With what comes before it.
    fn first_violation(&self) -> Option<(Sum, &'t Event)> {
        let (mut before, mut part) = (Sum::default(), Part::Node(self.end));
        while self.sum(part).is_violated {
            let [first, second] = match part {
                Part::Event(event) => return Some((before, event)),
                Part::Node(node) => self.parts(node),
            };
            part = first;
            if !self.sum(first).is_violated {
                (before, part) = (before.then(self.sum(first)), second);
            }
        }
        None
    }
}
