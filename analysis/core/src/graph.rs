//! A transition system, to be drawn.

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Graph {
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
    /// False if reachable states are left out.
    pub complete: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct State {
    /// What holds in it, a line each.
    pub facts: Vec<String>,
    /// The probability of starting here, if a run can.
    pub initial: Option<f64>,
}

/// `from` and `to` index the states.
#[derive(Debug, Clone, PartialEq)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    /// Each set of actions that leads there, with the probability that it does.
    pub actions: Vec<(String, f64)>,
}
