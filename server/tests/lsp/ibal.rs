//! Inference and learning for IBAL, as an editor sees them.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::run_call;

const URI: &str = "file:///models/a.ibal";

/// The grass is wet with the chance 0.2 + 0.8 * 0.25, and half of that is rain.
const WET: &str = "rain = flip 0.2\nwet = rain | flip 0.25\n";

/// Two heads make the counts 4 and 1. Their chance is 2/3 * 3/4 by the prior, and 0.8² once fitted.
const TOSSES: &str = "\
param bias = [2, 1]
toss() = pdist bias ['h, 't]
obs <toss(), toss()> = <'h, 'h>
next = toss()
";

/// Each round of EM goes about 1e-9 of the way that is left.
const SLOW: &str = "\
param p = [1e-9, 1e-9]
obs (pdist p [flip 0.5, flip 0.500000001]) = true
";

fn open(text: &str) -> Client {
    let mut client = Client::start();
    client.open_as(URI, "ibal", text);
    client
}

fn line_of(hint: &Value) -> &Value {
    &hint["position"]["line"]
}

#[test]
fn a_new_observation_changes_the_posterior_above_it() {
    let mut client = open(WET);
    assert_eq!(line_of(&client.hint(URI, "false 80% · true 20%")), 0);
    client.edit(URI, 1, (2, 0), (2, 0), "obs wet = true\n");
    assert_eq!(line_of(&client.hint(URI, "false 50% · true 50%")), 0);
    assert_eq!(line_of(&client.hint(URI, "evidence 40%")), 2);

    client.edit(URI, 2, (3, 0), (3, 0), "obs wet = false\n");
    assert_eq!(client.diagnostic(URI, "impossible-observation")["range"]["start"]["line"], 3);
}

#[test]
fn a_hover_has_the_type_and_the_table() {
    let mut client = open(WET);
    client.hint(URI, "true 40%");
    let hover = client.hover(URI, (1, 0));
    let words: Vec<_> = hover["contents"]["value"].as_str().unwrap().split_whitespace().collect();
    for part in ["wet : Bool", "| true | 40% |"] {
        assert!(words.join(" ").contains(part), "{hover}");
    }
}

#[test]
fn a_policy_and_an_estimate_stand_beside_their_lines() {
    let decision = "decide bet given next\nreward case <next, bet> of # <'h, true> : 1 # _ : 0\n";
    let mut client = open(&format!("{TOSSES}{decision}"));
    assert_eq!(line_of(&client.hint(URI, "next = 'h")), 4);
    let hints = client.hints(URI);
    assert!(hints[0]["label"].as_str().unwrap().ends_with("0 80% · 1 20%"), "{}", hints[0]);
    assert_eq!(line_of(&hints[0]), 0);
    assert_eq!(line_of(&client.hint(URI, "utility 0.8")), 5);
}

#[test]
fn a_policy_hint_leaves_out_what_every_situation_shares() {
    let decisions =
        "decide a\ndecide b given x\nreward case <a, b == x> of # <true, true> : 1 # _ : 0";
    let mut client = open(&format!("x = flip 0.5\n{decisions}\n"));
    assert_eq!(line_of(&client.hint(URI, "best: true")), 1);
    assert_eq!(line_of(&client.hint(URI, "best: false if x = false · true if x = true")), 2);
}

#[test]
fn the_run_lens_integrates_and_the_learn_lens_fits() {
    let mut client = open(TOSSES);
    let lenses = client.lenses(URI);
    let expected = [("Run", "distribution", 0.5), ("Learn", "estimate", 0.64)];
    assert_eq!(lenses.len(), expected.len());
    for (lens, (title, first_kind, evidence)) in lenses.into_iter().zip(expected) {
        assert_eq!(lens["command"]["title"], title);
        let reply = client.request("workspace/executeCommand", lens["command"].clone());
        let answers = reply["answers"].as_array().unwrap();
        assert_eq!(answers[0]["kind"], first_kind);
        let found = answers.last().unwrap()["facts"]["evidence"].as_f64().unwrap();
        assert!((found - evidence).abs() < 1e-7, "{reply}");
    }
    assert_eq!(open(WET).lenses(URI).len(), 1);
}

/// Starts to learn without end. Gives the id of the request.
fn learn_slowly(capabilities: Value, token: Option<&str>) -> (Client, i64) {
    let settings = json!({ "live": { "enabled": false }, "run": { "timeLimit": 3600 } });
    let params = json!({ "capabilities": capabilities, "initializationOptions": settings });
    let mut client = Client::with_params(params);
    client.open_as(URI, "ibal", SLOW);
    let mut call = run_call(json!({ "uri": URI, "learn": true }));
    call["workDoneToken"] = json!(token);
    let id = client.ask("workspace/executeCommand", call);
    (client, id)
}

fn see_progress_and_cancel(client: &mut Client, run: i64, token: &Value) {
    for kind in ["begin", "report"] {
        let params = client.next("$/progress")["params"].take();
        assert_eq!((&params["token"], &params["value"]["kind"]), (token, &json!(kind)));
        assert!(params["value"]["message"].as_str().unwrap().contains("round"), "{params}");
    }
    client.notify("$/cancelRequest", json!({ "id": run }));
    let end = client.take(|message| message["params"]["value"]["kind"] == "end");
    assert_eq!(&end["params"]["token"], token);
    assert_eq!(client.response(run)["error"]["code"], -32800);
}

#[test]
fn progress_goes_to_the_clients_token_and_ends_with_a_cancelled_run() {
    let (mut client, run) = learn_slowly(json!({}), Some("mine"));
    see_progress_and_cancel(&mut client, run, &json!("mine"));
    assert!(!client.has_unread("window/workDoneProgress/create"));
}

#[test]
fn a_client_that_gives_no_token_is_asked_to_take_one() {
    let (mut client, run) = learn_slowly(json!({ "window": { "workDoneProgress": true } }), None);
    let token = client.next("window/workDoneProgress/create")["params"]["token"].take();
    see_progress_and_cancel(&mut client, run, &token);
}
