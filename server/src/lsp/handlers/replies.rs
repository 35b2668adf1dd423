//! What a command replies: the command line's JSON, with the protocol's ranges and a `text`.

use serde_json::{Value, json};
use surmise_core::{Explanation, Graph};
use surmise_ide::{Run, TextRange};

use crate::lsp::convert;
use crate::lsp::state::View;
use crate::report;

pub(super) fn name(view: &View) -> String {
    let path = view.path();
    let name = path.as_ref().and_then(|path| path.file_name()?.to_str());
    name.unwrap_or(view.uri.as_str()).to_owned()
}

pub(super) fn run(view: &View, run: &mut Run) -> Value {
    let name = &name(view);
    view.settings.set_levels(&mut run.diagnostics);
    let mut reply = report::json(name, run);
    for origin in &run.origins {
        let answer = reply["answers"].get_mut(origin.answer);
        let place = answer.and_then(|it| match origin.row {
            Some(row) => it["rows"].get_mut(row),
            None => Some(it),
        });
        if let Some(place) = place {
            place["range"] = json!(convert::range(&run.lines, origin.at));
        }
    }
    reply["text"] = report::plain_text(name, run, view.settings.style.digits).into();
    reply
}

pub(super) fn explanation(
    view: &View,
    explanation: Option<&Explanation<TextRange>>,
    run: &Run,
) -> Value {
    let (name, digits) = (&name(view), view.settings.style.digits);
    let mut reply = report::explanation_json(name, explanation, run, digits);
    for (index, step) in explanation.iter().flat_map(|it| &it.steps).enumerate() {
        reply["explanation"]["steps"][index]["range"] = json!(convert::range(&run.lines, step.at));
    }
    let text = explanation.map(|it| report::explanation_text(it, &run.lines, digits));
    reply["text"] = (text.unwrap_or_default() + &report::plain_text(name, run, digits)).into();
    reply
}

pub(super) fn graph(view: &View, graph: Option<&Graph>, run: &Run) -> Value {
    let (name, digits) = (&name(view), view.settings.style.digits);
    let mut reply = report::json(name, run);
    reply["graph"] = graph.map_or(Value::Null, report::graph_json);
    reply["text"] = graph
        .map_or_else(|| report::plain_text(name, run, digits), |it| report::graph_text(it, digits))
        .into();
    reply
}
