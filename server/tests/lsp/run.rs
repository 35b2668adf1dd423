//! The Run lens and its command.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{items, run_call};
use crate::{A, B, ENDLESS, PUMP};

const SHOW: &str = "window/showMessage";

#[test]
fn a_lens_works_in_a_client_with_no_plug_in() {
    let mut client = Client::with_params(json!({ "capabilities": {} }));
    client.open(A, PUMP);
    let command = client.lenses(A).remove(0)["command"].take();
    assert_eq!(command["arguments"], json!([{ "uri": A }]));
    let listed = items(&client.capabilities["executeCommandProvider"]["commands"]);
    assert!(listed.contains(&command["command"]));

    let reply = client.request("workspace/executeCommand", command);
    assert_eq!(
        reply["answers"][0]["rows"],
        json!([{ "value": "ok", "rank": 0 }, { "value": "worn", "rank": 2 }])
    );
    let text = reply["text"].as_str().unwrap();
    assert!(text.contains("worn"));
    assert_eq!(client.next(SHOW)["params"], json!({ "type": 3, "message": text.trim_end() }));
}

#[test]
fn a_client_that_shows_results_gets_no_message() {
    let capabilities = json!({ "experimental": { "surmise": { "showsResults": true } } });
    let mut client = Client::with_params(json!({ "capabilities": capabilities }));
    client.open(A, PUMP);
    assert_eq!(client.outcomes(A), ["ok", "worn"]);
    client.hints(A);
    assert!(!client.has_unread(SHOW));
}

#[test]
fn a_long_table_is_cut_in_the_message_and_whole_in_the_reply() {
    let mut client = Client::start();
    client.open(A, "return <<0 ... 100>>;");
    assert_eq!(client.outcomes(A).len(), 100);
    let message = client.next(SHOW)["params"]["message"].take();
    let lines: Vec<_> = message.as_str().unwrap().lines().collect();
    assert_eq!(lines.len(), 41);
    assert!(lines[40].ends_with("`surmise run` prints them all"));
}

#[test]
fn max_rank_leaves_out_the_less_plausible() {
    let mut client = Client::start();
    client.open(A, PUMP);
    let answer = client.run(json!({ "uri": A, "maxRank": 1 }))["answers"][0].take();
    assert_eq!(answer["rows"], json!([{ "value": "ok", "rank": 0 }]));
    assert_eq!(answer["more"], true);
}

#[test]
fn the_report_names_no_option_of_the_command_line() {
    let mut client = Client::start();
    client.open(A, PUMP);
    let reply = client.run(json!({ "uri": A, "maxRank": 1 }));
    assert_eq!(reply["text"], "Rank    Outcome\n   0    ok\nLess plausible outcomes may follow.\n");
}

#[test]
fn a_program_with_an_error_gives_its_diagnostics_and_no_answer() {
    let mut client = Client::start();
    client.open(A, "return 1 +;");
    let reply = client.run(json!({ "uri": A }));
    assert_eq!(reply["answers"], json!([]));
    assert_eq!(reply["diagnostics"][0]["code"], "syntax-error");
    assert_eq!(client.next(SHOW)["params"]["type"], 1);
}

#[test]
fn a_run_has_its_own_budget() {
    let settings = json!({ "live": { "enabled": false }, "run": { "timeLimit": 0.2 } });
    let mut client = Client::with_settings(settings);
    client.open(A, ENDLESS);
    let reply = client.run(json!({ "uri": A }));
    assert_eq!(reply["answers"][0]["complete"], false);
    assert!(reply["diagnostics"][0]["message"].as_str().unwrap().contains("(0.2 s)"));
}

#[test]
fn a_wrong_call_is_an_invalid_params_error_that_names_the_cause() {
    let calls = [
        (json!({ "command": "surmise.walk" }), "no command `surmise.walk`"),
        (json!({ "command": "surmise.run" }), "1 argument, not 0"),
        (run_call(json!(A)), "an object with a `uri`"),
        (run_call(json!({})), "missing field `uri`"),
        (run_call(json!({ "uri": B })), "b.rpl is not an open program"),
        (run_call(json!({ "uri": A, "maxRank": -1 })), "-1"),
        (run_call(json!({ "uri": A, "maxrank": 1 })), "unknown field `maxrank`"),
        (run_call(json!({ "uri": A, "maxRank": 1, "all": true })), "not both"),
        (run_call(json!({ "uri": A, "set": { "n": [] } })), "`n` in `set`"),
        (run_call(json!({ "uri": A, "query": "first" })), "RankPL"),
    ];
    let mut client = Client::start();
    client.open(A, PUMP);
    for (call, cause) in calls {
        let id = client.ask("workspace/executeCommand", call);
        let error: Value = client.response(id)["error"].take();
        assert_eq!(error["code"], -32602, "{cause}");
        assert!(error["message"].as_str().unwrap().contains(cause), "{error}");
    }
}
