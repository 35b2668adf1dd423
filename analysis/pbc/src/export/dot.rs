//! The transition system that can be reached, as a Graphviz graph.

use std::fmt::Write;

use surmise_core::{Budget, Diagnostic, Graph, NodeId, Stop, Transition};

use crate::description::Description;
use crate::formula::{Formula, Formulas};
use crate::system::System;
use crate::{blame, graph};

/// The runs begin in the initial states that meet `start`. An edge bears its actions, and its share
/// of what they can lead to.
pub fn graph(
    description: &Description,
    formulas: Formulas,
    start: Formula,
    budget: &Budget,
) -> Result<String, (Stop, Box<Diagnostic<NodeId>>)> {
    let (mut system, mut graph) = (System::new(description, formulas, budget), Graph::default());
    let drawn = graph::explore(&mut graph, start, usize::MAX, &mut system)
        .and_then(|()| draw(&graph, budget));
    drawn.map_err(|stop| {
        (stop, blame::explain(budget.exhausted(stop, description.at), &system).into())
    })
}

fn draw(graph: &Graph, budget: &Budget) -> Result<String, Stop> {
    let mut text =
        "digraph transitions {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n".to_owned();
    for (to, chance) in (0..).zip(graph.states.iter().map_while(|it| it.initial)) {
        let label = quoted(&if chance < 1.0 { figure(chance) } else { String::new() });
        _ = writeln!(text, "  s{to}start [shape=point];\n  s{to}start -> s{to} [label={label}];");
    }
    let line = |(done, chance): &(String, f64)| match *chance < 1.0 {
        true => format!("{done}: {}", figure(*chance)),
        false => done.clone(),
    };
    let mut transitions = graph.transitions.iter().peekable();
    for (from, state) in graph.states.iter().enumerate() {
        budget.spend(1 + state.facts.len())?;
        _ = writeln!(text, "  s{from} [label={}];", quoted(&state.facts.join("\n")));
        while let Some(Transition { to, actions, .. }) = transitions.next_if(|it| it.from == from) {
            budget.spend(actions.len())?;
            let label = quoted(&actions.iter().map(line).collect::<Vec<_>>().join("\n"));
            _ = writeln!(text, "  s{from} -> s{to} [label={label}];");
        }
    }
    Ok(text + "}\n")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// Six significant digits, and no trailing zeros.
fn figure(chance: f64) -> String {
    let rounded: f64 = format!("{chance:.5e}").parse().unwrap_or(chance);
    if rounded < 1e-4 { format!("{rounded:e}") } else { rounded.to_string() }
}
