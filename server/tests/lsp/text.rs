//! The server holds the client's text, and means the same places in it.

use serde_json::json;

use crate::client::Client;
use crate::editor::{position, range};
use crate::{A, PUMP};

#[test]
fn columns_count_utf_16_units() {
    let mut client = Client::start();
    client.open(A, "s := \"é測😀\"; total := 1 <<1>> 2; return [s, totl];");
    let error = client.diagnostic(A, "undefined-variable");
    assert_eq!(error["range"], range((0, 44), (0, 48)));

    client.edit(A, 1, (0, 47), (0, 47), "a");
    assert_eq!(client.outcomes(A), ["[é測😀, 1]", "[é測😀, 2]"]);
    assert_eq!(client.hint(A, "2")["position"], position((0, 51)));
    assert_eq!(client.hover(A, (0, 14))["range"], range((0, 13), (0, 18)));
}

#[test]
fn every_kind_of_line_end_gives_the_same_lines() {
    for [first, second] in [["\n", "\n"], ["\r\n", "\r\n"], ["\r", "\r"], ["\r", "\r\n"]] {
        let mut client = Client::start();
        client.open(A, &format!("# note{first}x := 1;{second}return x;"));
        client.edit(A, 1, (1, 6), (1, 6), &format!("{second}<<4>> 2"));
        client.edit(A, 2, (3, 8), (3, 8), " * 10");
        assert_eq!(client.hint(A, "20 (rank 4)")["position"], position((3, 14)));
    }
}

#[test]
fn the_changes_of_one_message_apply_one_after_another() {
    let mut client = Client::start();
    client.open(A, "return 1;");
    let changes = json!([
        { "text": "return 2;" },
        { "range": range((0, 0), (0, 0)), "text": "x := 3;\n" },
        { "range": range((1, 8), (1, 8)), "text": " * x" },
    ]);
    client.change(A, 1, changes);
    assert_eq!(client.outcomes(A), ["6"]);
}

#[test]
fn positions_outside_the_text_are_clamped() {
    let mut client = Client::start();
    client.open(A, "s := \"😀\"\r\nreturn s");
    client.edit(A, 1, (0, 500), (0, 900), ";");
    client.edit(A, 2, (u32::MAX, 0), (u32::MAX, u32::MAX), " + 1;");
    client.edit(A, 3, (0, 7), (0, 7), "a");
    assert_eq!(client.outcomes(A), ["a😀1"]);
    client.edit(A, 4, (0, 7), (0, 6), "b");
    assert_eq!(client.outcomes(A), ["b😀1"]);
}

#[test]
fn every_request_is_safe_on_every_prefix_of_a_program() {
    let programs = [
        (
            "rankpl",
            "define f(a) { return a <<1>> \"😀\"; }\r\nx := f(2); observe x == 2; return x;",
        ),
        ("crppl", "f() { observe(flip(0.5)) }\nmain() { s := \"é\"; query { f() }; f() }"),
    ];
    let mut client = Client::start();
    for (language, program) in programs {
        client.open_as(A, language, "");
        for (version, (end, _)) in program.char_indices().enumerate() {
            client.replace(A, version as i32 + 1, &program[..end]);
            for at in [(0, 31), (1, 0), (1, 99), (9, 9)] {
                client.hover(A, at);
                client.actions(A, &range(at, (0, 0)));
            }
            client.hints(A);
            client.lenses(A);
            assert_eq!(client.run(json!({ "uri": A }))["version"], 1);
        }
        client.close(A);
    }
}

#[test]
fn a_burst_of_edits_and_requests_keeps_their_order() {
    let mut client = Client::start();
    client.open(A, "return \"\";");
    let mut expected = String::new();
    let mut runs = Vec::new();
    for version in 1..=500 {
        let (column, digit) = (8 + expected.len() as u32 / 2, (version % 10).to_string());
        expected.insert_str(expected.len() / 2, &digit);
        client.edit(A, version, (0, column), (0, column), &digit);
        let place = json!({ "textDocument": { "uri": A }, "position": position((0, 8)) });
        client.ask("textDocument/hover", place);
        if version % 50 == 0 {
            runs.push((client.start_run(A), expected.clone()));
        }
    }
    for (run, expected) in runs {
        assert_eq!(client.response(run)["result"]["answers"][0]["rows"][0]["value"], expected);
    }
}

#[test]
fn a_byte_order_mark_is_no_error() {
    let mut client = Client::start();
    client.open(A, &format!("\u{feff}{PUMP}"));
    assert!(client.diagnostics(A, |_| true).is_empty());
    assert_eq!(client.hint(A, "worn")["position"], position((0, 27)));
}

#[test]
fn two_spellings_are_one_document_and_replies_use_the_clients() {
    let (opened, other) = ("file:///c%3A/a%20b.rpl", "file:///C:/a%20b.rpl");
    let mut client = Client::start();
    client.open(opened, PUMP);
    client.edit(other, 1, (1, 0), (1, 0), "observe pump == \"warn\"; ");
    let warning = client.diagnostic(opened, "impossible-observation");
    let fix = client.actions(other, &warning["range"]).remove(0);
    client.apply(opened, 2, &fix);
    assert_eq!(client.outcomes(other), ["worn"]);
}

#[test]
fn buffers_with_no_file_work_and_the_language_id_picks_the_language() {
    let mut client = Client::start();
    for uri in ["untitled:Untitled-1", "file://", "file:///elsewhere/model.crppl"] {
        client.open(uri, PUMP);
        client.hint(uri, "worn (rank 2)");
        assert_eq!(client.outcomes(uri), ["ok", "worn"]);
    }
}

#[test]
fn the_extension_picks_the_language_when_the_id_is_unknown() {
    let mut client = Client::start();
    client.open_as(A, "plaintext", PUMP);
    assert_eq!(client.outcomes(A), ["ok", "worn"]);
}

#[test]
fn requests_about_a_document_that_is_not_served_find_nothing() {
    let mut client = Client::start();
    client.open_as("file:///notes.txt", "plaintext", PUMP);
    for uri in ["file:///notes.txt", A] {
        client.edit(uri, 1, (0, 0), (0, 0), " ");
        assert!(client.hover(uri, (0, 1)).is_null());
        assert!(client.hints(uri).is_empty() && client.lenses(uri).is_empty());
    }
}
