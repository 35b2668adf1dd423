//! A transition system as JSON or text.

use serde_json::{Value, json};
use surmise_core::{Graph, State, Transition};
use surmise_ide::{figures, text};

pub fn graph_json(graph: &Graph) -> Value {
    let state = |State { facts, initial }: &State| match initial {
        Some(initial) => json!({ "facts": facts, "initial": initial }),
        None => json!({ "facts": facts }),
    };
    let transition = |Transition { from, to, actions }: &Transition| {
        let actions =
            actions.iter().map(|(name, chance)| json!({ "name": name, "probability": chance }));
        json!({ "from": from, "to": to, "actions": actions.collect::<Value>() })
    };
    json!({
        "states": graph.states.iter().map(state).collect::<Value>(),
        "transitions": graph.transitions.iter().map(transition).collect::<Value>(),
        "complete": graph.complete,
    })
}

/// Each state by its facts, with the transitions that leave it.
pub fn graph_text(graph: &Graph, digits: usize) -> String {
    let name =
        |state: usize| format!("{{{}}}", text::one_line(&graph.states[state].facts.join(", ")));
    let mut lines = Vec::new();
    for (index, state) in graph.states.iter().enumerate() {
        let start = state.initial.map(|it| format!("  initially {}", figures::percent(it, digits)));
        lines.push(name(index) + &start.unwrap_or_default());
        for Transition { to, actions, .. } in graph.transitions.iter().filter(|it| it.from == index)
        {
            lines.extend(actions.iter().map(|(action, chance)| {
                format!(
                    "  {}  ->  {}  {}",
                    text::one_line(action),
                    name(*to),
                    figures::percent(*chance, digits)
                )
            }));
        }
    }
    lines.extend((!graph.complete).then(|| "Incomplete: more states can be reached.".to_owned()));
    lines.join("\n") + "\n"
}
