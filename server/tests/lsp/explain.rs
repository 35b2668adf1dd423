//! `surmise.explain`, and the lens that calls it.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::items;
use crate::models::*;

fn explain(client: &mut Client, argument: Value) -> Value {
    client.command("surmise.explain", argument)["explanation"].take()
}

/// The lines, from 0, of the steps of one kind.
fn lines(explanation: &Value, kind: &str) -> Vec<u64> {
    let steps = items(&explanation["steps"]).into_iter().filter(|it| it["kind"] == kind);
    steps.map(|it| it["range"]["start"]["line"].as_u64().unwrap()).collect()
}

#[test]
fn a_ranked_run_has_costs_that_add_up() {
    let found = explain(&mut RANKPL.open(), json!({ "value": "[1, 0]" }));
    assert_eq!((&found["verdict"], &found["run"]), (&json!("possible"), &json!({ "rank": 1 })));
    assert_eq!((lines(&found, "choice"), lines(&found, "observation")), (vec![0, 1], vec![2]));
    assert_eq!(items(&found["steps"]).iter().filter_map(|it| it["rank"].as_i64()).sum::<i64>(), 1);
}

#[test]
fn a_probable_run_has_its_share_of_the_outcome() {
    // Of the 5/8 that pass, 3/8 have `a` and not `b`.
    for (model, choices) in [(CRPPL, vec![2, 3]), (IBAL, vec![0, 1])] {
        let found = explain(&mut model.open(), json!({ "show": ["a == b"], "value": false }));
        assert_near(&found["run"]["probability"], 0.6);
        assert_near(&found["outcome"]["probability"], 0.8);
        assert_eq!(lines(&found, "choice"), choices);
        let named = explain(&mut model.open(), json!({ "answer": "a", "value": "false" }));
        assert_near(&named["run"]["probability"], 0.2);
    }
    let found = explain(&mut PBC.open(), json!({ "answer": "early", "value": "false" }));
    assert_near(&found["run"]["probability"], 1.0 / 3.0);
    assert!(!lines(&found, "choice").is_empty());
}

#[test]
fn an_impossible_outcome_gets_the_observation_that_rules_it_out() {
    let shut = Model { text: PBC.text.replace(":: 1: open", ":: 2: open").leak(), ..PBC };
    for (model, argument, line) in [
        (RANKPL, json!({ "value": "[0, 0]" }), 2),
        (CRPPL, json!({ "show": ["a || b"], "value": "false" }), 4),
        (IBAL, json!({ "answer": "either", "value": "false" }), 3),
        (shut, json!({ "value": "false" }), 4),
    ] {
        let found = explain(&mut model.open(), argument);
        assert_eq!(found["verdict"], "ruled-out", "{found}");
        assert_eq!(lines(&found, "violation"), [line]);
        assert!(found["summary"].as_str().unwrap().contains(&format!("on line {}", line + 1)));
    }
    assert_eq!(explain(&mut RANKPL.open(), json!({ "value": 7 }))["verdict"], "never-produced");
}

#[test]
fn each_explain_lens_works_in_a_client_that_knows_nothing_of_it() {
    for model in ALL {
        let mut client = model.open();
        let lenses = client.all_lenses(URI).into_iter().map(|it| it["command"].clone());
        let lenses: Vec<_> = lenses.filter(|it| it["title"] == "Explain").collect();
        assert!(!lenses.is_empty());
        for lens in lenses {
            assert!(
                items(&client.capabilities["executeCommandProvider"]["commands"])
                    .contains(&lens["command"])
            );
            let reply = client.request("workspace/executeCommand", lens);
            assert_eq!(reply["explanation"]["verdict"], "possible");
            let shown = client.next("window/showMessage");
            assert_eq!(shown["params"]["message"], reply["text"].as_str().unwrap().trim_end());
        }
    }
}

#[test]
fn an_unknown_answer_is_refused_and_a_broken_program_has_no_explanation() {
    for model in ALL {
        assert!(
            model
                .open()
                .refusal("surmise.explain", json!({ "answer": "nothing" }))
                .contains("nothing")
        );
        let mut client = Client::start();
        client.open_as(URI, model.language, &format!("{})", model.text));
        let reply = client.command("surmise.explain", json!({}));
        assert_eq!(
            (&reply["explanation"], &reply["diagnostics"][0]["code"]),
            (&Value::Null, &json!("syntax-error"))
        );
    }
}
