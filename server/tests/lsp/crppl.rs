//! Inference for CRPPL, as an editor sees it.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{codes, range};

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
    for (line, words) in [
        (7, "terminates 100%"),
        (1, "passes 58.3%"),
        (3, "holds 58.3%"),
        (8, "2 (62.5%) · 1 (37.5%)"),
    ] {
        let hint = hints.iter().find(|hint| hint["position"]["line"] == line).unwrap();
        assert!(hint["label"].as_str().unwrap().ends_with(words), "{hint}");
    }
    client.diagnostics(URI, |all| codes(all) == ["unreached"]);
}

#[test]
fn a_hover_shows_a_variable_as_a_table_and_a_function_by_its_arguments() {
    let mut client = open(PICK);
    client.hint(URI, "terminates");
    for (at, row) in [
        ((8, 2), "| 2 | 62.5% █"),
        ((0, 0), "| pick(1) | 1 (50%) · 2 (50%) |"),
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

const EITHER: &str = "\
query {
  a := flip(0.5);
  observe a || flip(0.5);
}
";

fn command(client: &mut Client, name: &str, argument: Value) -> Value {
    client.request("workspace/executeCommand", json!({ "command": name, "arguments": [argument] }))
}

fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-12, "{found} is not {expected}");
}

#[test]
fn a_hint_and_a_hover_show_what_a_later_observation_does() {
    let mut client = open(EITHER);
    assert_eq!(client.hint(URI, "66.7%")["position"]["line"], 1);
    for at in [(1, 2), (2, 10)] {
        let hover = client.hover(URI, at);
        let text = hover["contents"]["value"].as_str().unwrap();
        let row = text.lines().find(|line| line.contains("true")).unwrap();
        assert!(row.split_once("50%").unwrap().1.contains("66.7%"), "{text}");
    }
}

#[test]
fn a_selection_is_answered_here_and_in_the_end() {
    let mut client = open(EITHER);
    let argument = json!({ "uri": URI, "range": range((1, 7), (1, 16)) });
    let answers = &command(&mut client, "surmise.evaluate", argument)["answers"];
    assert_near(&answers[0]["rows"][0]["probability"], 0.5);
    assert_near(&answers[1]["rows"][0]["probability"], 2.0 / 3.0);

    let argument =
        json!({ "uri": URI, "range": range((4, 0), (4, 0)), "expression": "a && flip(0.5)" });
    let reply = command(&mut client, "surmise.evaluate", argument);
    assert_eq!(reply["answers"][0]["rows"][1]["value"], "true");
    assert_near(&reply["answers"][0]["rows"][1]["probability"], 1.0 / 3.0);
}

#[test]
fn an_explanation_marks_its_choices_or_the_observation_that_rules_it_out() {
    let mut client = open(PICK);
    let mut explain =
        |argument| command(&mut client, "surmise.explain", argument)["explanation"].take();
    let possible = explain(json!({ "uri": URI, "value": "2" }));
    assert_near(&possible["run"]["probability"], 0.75 * (1.0 / 3.0) / (2.0 / 3.0));
    assert_eq!(possible["steps"][1]["range"], range((2, 11), (2, 21)));
    assert_eq!(possible["steps"][1]["text"], "pick(1): out = 2");

    let impossible = explain(json!({ "uri": URI, "value": "0", "query": "pick#1" }));
    assert_eq!(impossible["verdict"], "ruled-out");
    assert_eq!(impossible["steps"][2]["kind"], "violation");
    assert_eq!(impossible["steps"][2]["range"]["start"]["line"], 3);
}

#[test]
fn an_expectation_is_checked_while_typing() {
    let mut client = open(&format!("{EITHER}// expect P(a) == 1/2\n"));
    let failure = client.diagnostic(URI, "expectation-failed");
    assert!(failure["message"].as_str().unwrap().contains("2/3"), "{failure}");
    client.edit(URI, 1, (4, 18), (4, 21), "2/3");
    client.diagnostics(URI, <[Value]>::is_empty);
}

#[test]
fn a_variable_can_be_pinned_where_it_is_set() {
    let mut client = open(EITHER);
    client.hint(URI, "holds");
    let actions = client.all_actions(URI, &range((1, 2), (1, 2)));
    let pin = actions.iter().find(|it| it["title"].as_str().unwrap().starts_with("Pin")).unwrap();
    let edit = &pin["edit"]["changes"][URI][0];
    assert_eq!(edit["range"]["start"]["line"], 3);
    assert_eq!(edit["newText"].as_str().unwrap().trim(), "// expect P(a) == 2/3");
}

#[test]
fn a_function_that_no_run_calls_is_dimmed() {
    let dimmed = open(PICK).diagnostic(URI, "unreached");
    assert_eq!((&dimmed["range"], &dimmed["tags"]), (&range((6, 9), (6, 25)), &json!([1])));
}

/// Applies the fix, and waits until the program gives `outcomes` without the diagnostic.
fn assert_mended(text: &str, code: &str, title: &str, outcomes: &[&str]) {
    let mut client = open(text);
    let at = client.diagnostic(URI, code)["range"].take();
    let actions = client.actions(URI, &at);
    let fix = actions.iter().find(|it| it["title"] == title);
    client.apply(URI, 1, fix.unwrap_or_else(|| panic!("no {title:?} in {actions:?}")));
    let reply = client.run(json!({ "uri": URI }));
    assert_eq!(reply["diagnostics"], json!([]), "{title}");
    assert_eq!(client.outcomes(URI), outcomes, "{title}");
}

#[test]
fn a_missing_name_is_corrected_or_added() {
    let (variable, function) = ("undefined-variable", "undefined-function");
    assert_mended("worn := true;\nx := !warn;\n", variable, "Change to `worn`", &["true"]);
    assert_mended("main() { x := !y }\n", variable, "Declare the variable `y`", &["false"]);
    assert_mended("x := y + 1;\n", variable, "Declare the variable `y`", &["0"]);
    assert_mended("const a = b + 1;\nx := a;\n", variable, "Add the constant `b`", &["1"]);
    assert_mended("x := unifrom(1);\n", function, "Change to `uniform`", &["0"]);
    assert_mended("main() {\n  x := !roll();\n}", function, "Add the function `roll`", &["true"]);
    assert_mended("x := roll()", function, "Add the function `roll`", &["0"]);
}

#[test]
fn what_is_needless_is_removed() {
    let unused = "f() {\n  spare := 1;\n  out := 2;\n  spare := 3;\n}\nx := f();\n";
    assert_mended(unused, "unused-variable", "Remove the variable `spare`", &["2"]);
    assert_mended(unused, "unused-variable", "Rename to `_spare`", &["2"]);
    let redundant = "query {\n  x := 1;\n  observe x > 0;\n}\n";
    assert_mended(redundant, "redundant-observation", "Remove the observation", &["1"]);
    let unreachable = "x := 1;\nreturn;\nx := 2;\nx := 3;\n";
    assert_mended(unreachable, "unreachable-code", "Remove the code that no run reaches", &["1"]);
}
