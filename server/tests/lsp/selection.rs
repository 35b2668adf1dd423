//! `surmise.evaluate`, and what else the panel asks for.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{items, range};
use crate::models::*;

const EVALUATE: &str = "surmise.evaluate";

/// The figure of `value` in each answer.
fn figures(reply: &Value, value: &str) -> Vec<f64> {
    let figure = |answer: Value| {
        let row = items(&answer["rows"]).into_iter().find(|row| row["value"] == value)?;
        row["rank"].as_f64().or(row["probability"].as_f64()).map(|it| (it * 1e6).round() / 1e6)
    };
    items(&reply["answers"]).into_iter().filter_map(figure).collect()
}

#[test]
fn a_selection_is_answered_here_and_in_the_end() {
    for (model, selected, value, expected) in [
        (RANKPL, "a + b", "1", [1.0, 0.0]),
        (CRPPL, "a || b", "true", [0.625, 1.0]),
        (IBAL, "a | b", "true", [0.625, 1.0]),
    ] {
        let reply = model.open().command(EVALUATE, json!({ "range": model.range(selected) }));
        assert_eq!(figures(&reply, value), expected, "{reply}");
        assert_eq!(reply["answers"][1]["name"], format!("{selected} (in the end)"));
        assert_eq!(reply["answers"][0]["range"], model.range(selected));
    }
}

#[test]
fn any_expression_can_be_asked_at_the_cursor_and_the_file_stays_as_it_is() {
    for (model, place, expression, value, expected) in [
        (RANKPL, "return", "a * 10 + b", "11", 2.0),
        (CRPPL, "observe", "a && b", "true", 0.2),
        (IBAL, "obs", "a & b", "true", 0.2),
        (PBC, "1: open", "-open", "true", 0.333333),
    ] {
        let mut client = model.open();
        let before = client.run(json!({ "uri": URI }));
        let cursor = range(model.at(place), model.at(place));
        let reply = client.command(EVALUATE, json!({ "range": cursor, "expression": expression }));
        assert_eq!(figures(&reply, value).last(), Some(&expected), "{reply}");
        assert_eq!(client.run(json!({ "uri": URI })), before);
    }
}

#[test]
fn the_word_at_the_cursor_is_taken_and_comments_in_a_selection_are_passed_over() {
    let at = RANKPL.at("a, b]");
    assert_eq!(
        figures(&RANKPL.open().command(EVALUATE, json!({ "range": range(at, at) })), "1"),
        [1.0, 1.0]
    );

    let mut client = Client::start();
    client.open(URI, "a := 1 <<1>> 2;\nreturn a # twice\n  * 2; # and no more\n");
    let reply = client.command(EVALUATE, json!({ "range": range((1, 6), (2, 99)) }));
    assert_eq!(
        (&reply["answers"][0]["name"], figures(&reply, "4")[0]),
        (&json!("a * 2 (here)"), 1.0)
    );
}

#[test]
fn what_is_no_expression_there_is_refused_with_the_cause() {
    for (model, place) in [(RANKPL, "return"), (CRPPL, "observe"), (IBAL, "obs"), (PBC, "1: open")]
    {
        let mut client = model.open();
        for expression in ["nothing", "1 +", "1); (2", " "] {
            let argument = json!({ "range": model.range(place), "expression": expression });
            let why = client.refusal(EVALUATE, argument);
            assert!(expression != "nothing" || why.contains("nothing"), "{why}");
        }
    }
}

#[test]
fn each_answer_leads_to_its_source() {
    for (model, line) in [(RANKPL, 3), (CRPPL, 2), (IBAL, 0), (PBC, 4)] {
        let reply = model.open().run(json!({ "uri": URI }));
        assert_eq!(reply["answers"][0]["range"]["start"]["line"], line, "{reply}");
        assert_eq!(reply["hasGraph"] == true, model.language == "pbc");
    }
}

#[test]
fn a_transition_system_comes_as_states_and_edges() {
    let graph = PBC.open().command("surmise.graph", json!({}))["graph"].take();
    assert_eq!((items(&graph["states"]).len(), &graph["complete"]), (2, &json!(true)));
    assert_near(&graph["states"][0]["initial"], 1.0);
    let opening =
        items(&graph["transitions"]).into_iter().find(|it| it["from"] == 0 && it["to"] == 1);
    assert_eq!(opening.unwrap()["actions"], json!([{ "name": "kick", "probability": 0.5 }]));
    assert_eq!(
        IBAL.open().refusal("surmise.graph", json!({})),
        "IBAL programs have no transition system"
    );
}

#[test]
fn a_live_run_has_the_live_budget_and_shows_no_message() {
    let mut client = Client::with_settings(json!({ "live": { "timeLimit": 0.3 } }));
    client.open(URI, crate::ENDLESS);
    let reply = client.command("surmise.run", json!({ "live": true }));
    assert!(reply["diagnostics"].to_string().contains("(0.3 s)"));
    client.hover(URI, (0, 0));
    assert!(!client.has_unread("window/showMessage"));
}
