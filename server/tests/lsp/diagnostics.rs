//! Both tiers of diagnostics, and their fixes.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{PUBLISH, codes, items, range};
use crate::{A, B, ENDLESS, PUMP};

const IMPOSSIBLE: &str = "x := 1 <<1>> 2;\nobserve x == 3;\nreturn x;\n";
const UNGUARDED: &str = "\
check(a) {
  observe(a)
}
main() {
  a := flip(0.5);
  check(a)
}
";

fn published(client: &mut Client) -> Vec<Value> {
    let messages = client.unread.drain(..).filter(|message| message["method"] == PUBLISH);
    messages.map(|mut message| message["params"].take()).collect()
}

#[test]
fn an_unguarded_observe_has_its_chain_of_calls_and_a_fix_that_mends_it() {
    let uri = "file:///models/a.crppl";
    let mut client = Client::start();
    client.open_as(uri, "crppl", UNGUARDED);
    let error = client.diagnostic(uri, "observe-outside-query");
    assert_eq!((&error["severity"], &error["source"]), (&json!(1), &json!("surmise")));
    assert_eq!(error["range"]["start"], json!({ "line": 1, "character": 2 }));
    let chain = items(&error["relatedInformation"]);
    assert!(chain.iter().all(|step| step["location"]["uri"] == uri));
    assert!(chain.iter().any(|step| step["location"]["range"]["start"]["line"] == 5), "{error}");

    let fixes = client.actions(uri, &error["range"]);
    assert_eq!(fixes[0]["kind"], "quickfix");
    assert_eq!(fixes[0]["diagnostics"], json!([error]));
    assert_eq!(fixes[0]["isPreferred"], true);
    assert!(fixes[1..].iter().all(|fix| fix["isPreferred"] == false));
    let edits = items(&fixes[0]["edit"]["changes"][uri]);
    assert_eq!(edits[0]["range"]["start"]["line"], 4, "the query must hold the flip");

    client.apply(uri, 1, &fixes[0]);
    let after = client.take(|m| m["method"] == PUBLISH && m["params"]["version"] == 1);
    assert_eq!(after["params"]["diagnostics"], json!([]));
}

#[test]
fn fixes_are_left_out_when_another_kind_of_action_is_asked_for() {
    let mut client = Client::start();
    client.open(A, "return 10 - 3 - 2;");
    let mut ask = |kind: &str| {
        let context = json!({ "diagnostics": [], "only": [kind] });
        let at = range((0, 7), (0, 17));
        let params = json!({ "textDocument": { "uri": A }, "range": at, "context": context });
        items(&client.request("textDocument/codeAction", params)).len()
    };
    // Two groupings, and the offer to allow the warning.
    assert_eq!((ask("quickfix"), ask("source.organizeImports")), (3, 0));
}

#[test]
fn evaluation_adds_its_diagnostics_to_the_static_ones() {
    let mut client = Client::with_settings(json!({ "dimUnreached": false }));
    client.open(A, &format!("spare := 0;\n{IMPOSSIBLE}"));
    let both = client.diagnostics(A, |all| all.len() > 1);
    assert_eq!(codes(&both), ["unused-variable", "impossible-observation"]);
    assert_eq!(both[1]["range"]["start"]["line"], 2);
    assert!(both[1]["tags"].is_null());
}

#[test]
fn unused_and_unreachable_code_is_tagged_for_dimming() {
    let mut client = Client::start();
    client.open(A, "spare := 0;\nreturn 1;\nskip;\n");
    let all = client.diagnostics(A, |_| true);
    assert_eq!(codes(&all), ["unused-variable", "unreachable-code"]);
    assert!(all.iter().all(|diagnostic| diagnostic["tags"] == json!([1])));
}

#[test]
fn an_evaluated_diagnostic_does_not_blink_while_typing() {
    let mut client = Client::with_settings(json!({ "dimUnreached": false }));
    // The loop makes the evaluation outlast the short wait of the static diagnostics.
    client.open(A, &format!("for (i := 0; i < 8000; i++) skip;\n{IMPOSSIBLE}"));
    client.diagnostic(A, "impossible-observation");
    for version in 1..=5 {
        client.edit(A, version, (2, 14), (2, 14), "3");
        let next = client.diagnostics(A, |_| true);
        assert_eq!(codes(&next), ["impossible-observation"], "at version {version}");
    }
}

#[test]
fn a_new_static_diagnostic_does_not_wait_for_evaluation() {
    let mut client = Client::start();
    client.open(A, IMPOSSIBLE);
    client.diagnostic(A, "impossible-observation");
    client.replace(A, 1, &format!("spare := 0;\n{ENDLESS}"));
    assert_eq!(codes(&client.diagnostics(A, |_| true)), ["unused-variable"]);
}

#[test]
fn a_diagnostic_that_is_no_longer_proven_goes_while_evaluation_runs() {
    let mut client = Client::start();
    client.open(A, IMPOSSIBLE);
    client.diagnostic(A, "impossible-observation");
    client.replace(A, 1, ENDLESS);
    assert!(client.diagnostics(A, |_| true).is_empty());
}

#[test]
fn diagnostics_come_in_order_and_fit_their_version() {
    const LAST: i32 = 200;
    let mut client = Client::with_settings(json!({ "dimUnreached": false }));
    client.open(A, IMPOSSIBLE);
    for version in 1..=LAST {
        let text = "\n".repeat(version as usize) + &IMPOSSIBLE.replace('3', &format!("3{version}"));
        client.replace(A, version, &text);
        if version % 3 == 0 {
            client.lenses(A);
        }
    }
    client.take(|m| m["params"]["version"] == LAST && m["params"]["diagnostics"][0].is_object());
    let earlier = published(&mut client);
    assert!(earlier.is_sorted_by_key(|params| params["version"].as_i64()));
    for params in earlier {
        for diagnostic in items(&params["diagnostics"]) {
            assert_eq!(
                diagnostic["range"]["start"]["line"],
                params["version"].as_i64().unwrap() + 1
            );
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn closing_clears_the_diagnostics_for_good() {
    let mut client = Client::with_settings(json!({ "live": { "timeLimit": 0.3 } }));
    client.open(A, &format!("spare := 0;\n{ENDLESS}"));
    client.diagnostic(A, "unused-variable");
    client.close(A);
    client.settle();
    assert_eq!(published(&mut client).last(), Some(&json!({ "uri": A, "diagnostics": [] })));
}

#[test]
fn a_reopened_document_gets_its_diagnostics_after_the_clearing() {
    let mut client = Client::start();
    client.open(A, PUMP);
    client.close(A);
    client.open(A, IMPOSSIBLE);
    client.diagnostic(A, "impossible-observation");
    client.hints(A);
    assert_eq!(published(&mut client), [] as [Value; 0]);
}

#[test]
fn deleting_or_renaming_clears_the_diagnostics_until_the_next_edit() {
    let removals = [
        ("workspace/didDeleteFiles", json!({ "uri": A })),
        ("workspace/didDeleteFiles", json!({ "uri": "file:///models" })),
        ("workspace/didRenameFiles", json!({ "oldUri": A, "newUri": B })),
    ];
    for (method, file) in removals {
        let mut client = Client::start();
        client.open(A, IMPOSSIBLE);
        client.diagnostic(A, "impossible-observation");
        client.notify(method, json!({ "files": [file] }));
        client.diagnostics(A, <[Value]>::is_empty);

        client.configure(json!({ "live": { "timeLimit": 99 } }));
        client.hint(A, "2 (rank 1)");
        assert!(!client.has_unread(PUBLISH));
        client.edit(A, 1, (0, 0), (0, 0), " ");
        client.diagnostic(A, "impossible-observation");
    }
}
