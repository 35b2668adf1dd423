//! Inference for CRPPL, as an editor sees it.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::range;

const URI: &str = "file:///models/a.crppl";

/// `n` is 2 with the chance 1/4 + 3/4 * 1/2.
const PICK: &str = "\
pick(least) {
  query {
    out := uniform(3);
    observe out >= least;
  }
}
coin() { return flip(0.2) }
main() {
  n := pick(2 [0.25] 1);
}
";

fn open(text: &str) -> Client {
    let mut client = Client::start();
    client.open_as(URI, "crppl", text);
    client
}

#[test]
fn an_illegal_query_has_a_witness_and_an_edit_brings_the_probabilities() {
    let mut client = open(&PICK.replace("pick(2", "pick(3"));
    let error = client.diagnostic(URI, "illegal-query");
    assert_eq!(error["range"], range((1, 2), (1, 7)));
    assert!(error["message"].as_str().unwrap().contains("when `least` is 3"), "{error}");
    assert_eq!(error["relatedInformation"][0]["location"]["range"]["start"]["line"], 3);

    client.edit(URI, 1, (8, 12), (8, 13), "2");
    client.hint(URI, "terminates");
    let hints = client.hints(URI);
    // An attempt passes with the chance 1/4 * 1/3 + 3/4 * 2/3.
    for (line, words) in
        [(7, "terminates 100%"), (1, "passes 58.3%"), (3, "holds 58.3%"), (8, "2 62.5% · 1 37.5%")]
    {
        let hint = hints.iter().find(|hint| hint["position"]["line"] == line).unwrap();
        assert!(hint["label"].as_str().unwrap().ends_with(words), "{hint}");
    }
    client.diagnostics(URI, <[Value]>::is_empty);
}

#[test]
fn a_hover_shows_a_variable_as_a_table_and_a_function_by_its_arguments() {
    let mut client = open(PICK);
    client.hint(URI, "terminates");
    for (at, row) in [
        ((8, 2), "| 2 | 62.5% |"),
        ((0, 0), "| pick(1) | 1 50% · 2 50% |"),
        ((0, 0), "| pick(2) | 2 |"),
    ] {
        let hover = client.hover(URI, at);
        let words: Vec<_> =
            hover["contents"]["value"].as_str().unwrap().split_whitespace().collect();
        assert!(words.join(" ").contains(row), "{hover}");
    }
}

#[test]
fn a_query_a_function_without_parameters_and_main_each_have_a_lens_that_runs_them() {
    let mut client = open(PICK);
    let lenses = client.lenses(URI);
    let expected = [(1, "out", 0.625), (6, "coin()", 0.8), (7, "n", 0.625)];
    assert_eq!(lenses.len(), expected.len());
    for (lens, (line, name, first)) in lenses.into_iter().zip(expected) {
        assert_eq!(lens["range"]["start"]["line"], line);
        let reply = client.request("workspace/executeCommand", lens["command"].clone());
        assert_eq!(reply["answers"][0]["name"], name);
        let figure = reply["answers"][0]["rows"][0]["probability"].as_f64().unwrap();
        assert!((figure - first).abs() < 1e-12, "{reply}");
    }
}

#[test]
fn a_run_takes_expressions_and_constants() {
    let mut client = open("const sides = 2; n := uniform(sides)");
    let reply = client.run(json!({ "uri": URI, "show": ["n > 0"], "set": { "sides": 5 } }));
    assert_eq!(reply["answers"][0]["name"], "n > 0");
    assert_eq!(reply["answers"][0]["rows"][0]["exact"], "4/5");
}
