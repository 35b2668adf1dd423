//! The histories of each row, and the heaviest run of a history.

use std::collections::BTreeMap;

use super::answers::Reader;
use super::runs::Model;
use super::tree::{Ask, Kind, Query};

pub struct History<'a> {
    pub frames: &'a [u8],
    pub weight: u128,
    /// For each condition.
    pub meets: Vec<bool>,
    /// False if it follows a plan and misses the goal.
    pub counts: bool,
}

/// That a constant has a value at a step.
pub type Statement = (usize, usize, u8);

impl<'a> Reader<'a> {
    /// By the text of their row, whether or not they meet the conditions.
    pub fn by_row(self, query: &Query, horizon: usize) -> BTreeMap<String, Vec<History<'a>>> {
        let claims = |it| self.claims(it, horizon).unwrap();
        let conditions: Vec<_> = query.conditions.iter().map(claims).collect();
        let (goal, mut rows) = (self.goal(query, horizon), BTreeMap::<_, Vec<_>>::new());
        for (frames, &weight) in &self.model.histories[horizon] {
            let meets = conditions.iter().map(|it| self.meets(frames, it)).collect();
            let counts = !matches!(query.ask, Ask::Plan(_)) || self.meets(frames, &goal);
            let history = History { frames, weight, meets, counts };
            rows.entry(self.key(query, &goal, frames, horizon)).or_default().push(history);
        }
        rows.into_iter().map(|(key, all)| (self.text(&query.ask, &key, horizon), all)).collect()
    }
}

impl Model {
    /// The weight of the heaviest run with these states and actions. If there are statements, it
    /// bears them out and does no action that they leave out.
    pub fn peak(&self, history: &[u8], stated: Option<&[Statement]>) -> u128 {
        let constants = &self.signature().0;
        let fits = |frame: &[u8], step: usize, is_wanted: fn(Kind) -> bool| {
            let mut due = stated.into_iter().flatten().filter(|it| it.0 == step);
            due.all(|&(_, slot, value)| !is_wanted(constants[slot].kind) || frame[slot] == value)
        };
        let state = |step| self.only(self.frame(history, step), Kind::is_fluent);
        let (start, horizon) = (state(0), history.len() / constants.len() - 1);
        let starts = self.starts.iter().filter(|it| it.1 == start);
        let starts = starts.filter(|it| fits(&it.0, 0, |it| it == Kind::InitPf));
        let mut weight = starts.map(|it| self.weight(&it.0, Kind::InitPf)).max().unwrap_or(0);
        for step in 0..horizon {
            let (frame, next) = (self.frame(history, step), state(step + 1));
            let actions = self.only(frame, Kind::is_action);
            let is_told = |slot: usize| {
                frame[slot] == constants[slot].idle
                    || stated.is_none_or(|it| it.contains(&(step, slot, frame[slot])))
            };
            let is_complete = self.signature().those(Kind::is_action).into_iter().all(is_told);
            let ways = self.transitions[&state(step)].iter().filter(|it| {
                it.actions == actions
                    && it.next == next
                    && fits(&it.draws, step, |it| it == Kind::Pf)
            });
            let heaviest = ways.map(|it| self.weight(&it.draws, Kind::Pf)).max();
            weight *= heaviest.filter(|_| is_complete).unwrap_or(0);
        }
        let is_true =
            (0..=horizon).all(|it| fits(self.frame(history, it), it, |it| !it.is_chance()));
        if is_true { weight } else { 0 }
    }

    /// The weight that stands for the probability 1.
    pub fn unit(&self, horizon: usize) -> f64 {
        let [first, later] =
            [Kind::InitPf, Kind::Pf].map(|kind| self.signature().those(|it| it == kind));
        10f64.powi((first.len() + horizon * later.len()) as i32)
    }

    /// Reads `start: c = v`, `step 2: c = v` or `step 2: c`.
    pub fn statement(&self, text: &str) -> Option<Statement> {
        let (when, atom) = text.split_once(": ")?;
        let step = if when == "start" { 0 } else { when.strip_prefix("step ")?.parse().ok()? };
        let (name, value) = atom.split_once(" = ").unwrap_or((atom, "true"));
        let slot = self.signature().0.iter().position(|it| it.instance.text() == name)?;
        Some((
            step,
            slot,
            self.signature().0[slot].values.iter().position(|&it| it == value)? as u8,
        ))
    }
}
