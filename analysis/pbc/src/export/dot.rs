//! The transition system that can be reached, as a Graphviz graph.

use std::collections::BTreeMap;
use std::fmt::Write;

use surmise_core::{Budget, Diagnostic, NodeId, Stop};
use surmise_solve::Wide;

use crate::blame;
use crate::description::{Description, Kind};
use crate::formula::{Formula, Formulas};
use crate::system::{Edge, System};

/// The runs begin in the initial states that meet `start`. An edge bears its actions, and its share
/// of what they can lead to.
pub fn graph(
    description: &Description,
    formulas: Formulas,
    start: Formula,
    budget: &Budget,
) -> Result<String, (Stop, Box<Diagnostic<NodeId>>)> {
    let mut system = System::new(description, formulas, budget);
    draw(start, &mut system).map_err(|stop| {
        (stop, blame::explain(budget.exhausted(stop, description.at), &system).into())
    })
}

fn draw(start: Formula, system: &mut System<'_>) -> Result<String, Stop> {
    let mut text =
        "digraph transitions {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n".to_owned();
    let mut from = None;
    loop {
        let edges = system.edges_from(from, if from.is_some() { Formula::TRUE } else { start })?;
        let mut labels = BTreeMap::<_, Vec<_>>::new();
        for alike in system.edges[edges.start as usize..edges.end as usize]
            .chunk_by(|a, b| a.event == b.event)
        {
            system.budget.spend(alike.len())?;
            let total: Wide = alike.iter().map(|it| it.weight).sum();
            for &Edge { event, to, weight } in alike {
                let done = from
                    .map(|_| system.event_text(event))
                    .map(|it| if it.is_empty() { "noaction".to_owned() } else { it });
                let chance = (alike.len() > 1).then(|| figure((weight / total).to_f64()));
                labels
                    .entry(to)
                    .or_default()
                    .push(done.into_iter().chain(chance).collect::<Vec<_>>().join(": "));
            }
        }
        for (to, lines) in labels {
            let label = quoted(&lines.join("\n"));
            _ = match from {
                Some(from) => writeln!(text, "  s{from} -> s{to} [label={label}];"),
                None => writeln!(
                    text,
                    "  s{to}start [shape=point];\n  s{to}start -> s{to} [label={label}];"
                ),
            };
        }
        // States are numbered as they are met, so counting visits them all.
        let state = from.map_or(0, |it| it + 1);
        if state as usize == system.states.len() {
            return Ok(text + "}\n");
        }
        let atoms = system
            .states
            .atoms(state)
            .filter(|it| system.description[it.constant].kind != Kind::Ab);
        _ = writeln!(
            text,
            "  s{state} [label={}];",
            quoted(&system.description.text(atoms)).replace(" & ", "\\n")
        );
        from = Some(state);
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// Six significant digits, and no trailing zeros.
fn figure(chance: f64) -> String {
    let rounded: f64 = format!("{chance:.5e}").parse().unwrap_or(chance);
    if rounded < 1e-4 { format!("{rounded:e}") } else { rounded.to_string() }
}
