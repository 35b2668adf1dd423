//! Inlay hints and hovers.

use serde_json::{Value, json};

use crate::client::{Client, eventually};
use crate::editor::{REFRESH, codes, items, position, range};
use crate::{A, B, ENDLESS, PUMP};

fn lines(hints: &[Value]) -> Vec<u64> {
    hints.iter().map(|hint| hint["position"]["line"].as_u64().unwrap()).collect()
}

#[test]
fn a_hint_shows_the_ranking_at_the_end_of_its_line_and_follows_an_edit() {
    let mut client = Client::start();
    client.open(A, PUMP);
    let hint = client.hint(A, "worn");
    assert_eq!(hint["label"], "ok · worn (rank 2)");
    assert_eq!(hint["position"], position((0, 26)));

    client.edit(A, 1, (0, 15), (0, 16), "17");
    assert_eq!(client.hint(A, "worn (rank 17)")["position"], position((0, 27)));
}

#[test]
fn only_the_hints_in_the_range_are_sent() {
    let mut client = Client::start();
    client.open(A, "a := 1 <<1>> 2;\nb := 3 <<1>> 4;\nreturn a + b;\n");
    client.hint(A, "4 (rank 1)");
    let params = json!({ "textDocument": { "uri": A }, "range": range((1, 0), (2, 0)) });
    assert_eq!(lines(&items(&client.request("textDocument/inlayHint", params))), [1]);
}

#[test]
fn a_hover_has_a_table_in_markdown() {
    let mut client = Client::start();
    client.open(A, PUMP);
    client.hint(A, "worn");
    let hover = client.hover(A, (0, 2));
    assert_eq!(hover["range"], range((0, 0), (0, 4)));
    assert_eq!(hover["contents"]["kind"], "markdown");
    let mut rows = hover["contents"]["value"].as_str().unwrap().lines();
    assert!(rows.any(|row| row.starts_with('|') && row.contains("worn") && row.contains('2')));
}

#[test]
fn a_half_typed_line_gives_one_error_and_the_other_lines_keep_their_hints() {
    let mut client = Client::start();
    client.open(A, "a := 1 <<1>> 2;\n\nb := 3 <<1>> 4;\nreturn a + b;\n");
    client.hint(A, "4 (rank 1)");
    for (column, key) in "a := a * (5 <<".chars().enumerate() {
        let at = (1, column as u32);
        client.edit(A, column as i32 + 1, at, at, &key.to_string());
        let hinted = lines(&client.hints(A));
        assert!([0, 2, 3].iter().all(|line| hinted.contains(line)), "{hinted:?} at {column}");
    }
    let last = client.take(|message| message["params"]["version"] == 14);
    assert_eq!(codes(&items(&last["params"]["diagnostics"])), ["syntax-error"]);
}

#[test]
fn during_a_long_evaluation_the_old_hints_move_with_the_text_and_stay_inside_it() {
    let mut client = Client::start();
    client.open(A, "pump := \"ok\" <<2>> \"worn\";      # a long remark\nreturn pump;\n");
    client.hint(A, "worn");
    client.edit(A, 1, (0, 0), (0, 0), ENDLESS);
    client.edit(A, 2, (4, 26), (4, 99), "");
    assert_eq!(client.hint(A, "worn")["position"], position((4, 26)));
}

#[test]
fn hints_asked_for_just_before_an_edit_still_come() {
    let mut client = Client::start();
    client.open(A, PUMP);
    client.hint(A, "worn");
    for version in 1..=50 {
        let params = json!({ "textDocument": { "uri": A }, "range": range((0, 0), (9, 0)) });
        let request = client.ask("textDocument/inlayHint", params);
        client.edit(A, version, (0, 15), (0, 16), &(version % 9 + 1).to_string());
        assert_eq!(lines(&items(&client.response(request)["result"])), [0, 1]);
    }
}

#[test]
fn a_hover_that_an_edit_overtakes_is_refused_as_out_of_date() {
    let mut client = Client::start();
    client.open(A, ENDLESS);
    let mut version = 0;
    let error = eventually("an edit overtakes a hover", || {
        let params = json!({ "textDocument": { "uri": A }, "position": position((0, 1)) });
        let request = client.ask("textDocument/hover", params);
        version += 1;
        client.edit(A, version, (0, 0), (0, 0), "\n");
        client.response(request).get("error").cloned()
    });
    assert_eq!(error["code"], -32801);
}

#[test]
fn edits_to_another_document_fail_no_request() {
    let mut client = Client::start();
    client.open(B, "");
    client.open(A, &("define unused() { return 1; }\n".repeat(500) + PUMP));
    client.hint(A, "worn");
    for version in 1..=50 {
        let params = json!({ "textDocument": { "uri": A }, "position": position((500, 1)) });
        let request = client.ask("textDocument/hover", params);
        client.replace(B, version, &format!("return {version};"));
        assert_eq!(client.response(request)["result"]["range"], range((500, 0), (500, 4)));
    }
}

#[test]
fn edits_to_another_document_do_not_restart_an_evaluation() {
    let mut client = Client::with_settings(json!({ "live": { "timeLimit": 1 } }));
    client.open(B, "");
    client.open(A, ENDLESS);
    let mut version = 0;
    eventually("the budget is spent", || {
        version += 1;
        client.replace(B, version, &format!("return {version};"));
        client.lenses(B);
        let mut unread = client.unread.drain(..);
        unread.find(|it| it["params"]["diagnostics"][0]["code"] == "budget-exhausted")
    });
}

#[test]
fn a_client_that_cannot_refresh_is_not_asked_to() {
    let mut client = Client::with_params(json!({ "capabilities": {} }));
    client.open(A, PUMP);
    eventually("there are hints", || client.hints(A).pop());
    client.hints(A);
    assert!(!client.has_unread(REFRESH));
}

#[test]
fn a_plain_hover_has_no_marks_and_keeps_its_columns() {
    let mut client = Client::with_params(json!({
        "capabilities": { "textDocument": { "hover": { "contentFormat": ["plaintext"] } } },
        "initializationOptions": { "live": { "timeLimit": 3600 } },
    }));
    let text = "# Gives `a\\b` or 2 * 3.\ndefine f() { return \"a|b*\" <<1>> \"c\"; };\nx := f();\nreturn x;\n";
    client.open(A, text);
    let mut shown = |at| {
        eventually("the hover has figures", || {
            let contents = client.hover(A, at)["contents"].clone();
            let text = contents["value"].as_str()?.to_owned();
            assert_eq!(contents["kind"], "plaintext");
            text.contains('|').then_some(text)
        })
    };
    let (function, variable) = (shown((1, 7)), shown((2, 0)));
    assert!(function.starts_with("define f()\n\nGives `a\\b` or 2 * 3.\n\n|"), "{function}");
    let table = [
        "| x      | here              | in the end        |",
        "|--------|-------------------|-------------------|",
        "| a|b*   | rank 0 ██████████ | rank 0 ██████████ |",
        "| c      | rank 1 █████      | rank 1 █████      |",
    ];
    assert_eq!(variable, table.join("\n"));
}
