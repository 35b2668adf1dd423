//! The server starts, survives what it is sent, and ends.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{REFRESH, codes};
use crate::{A, B, ENDLESS, PUMP};

fn with_endless_runs(count: usize) -> (Client, Vec<i64>) {
    let mut client = Client::with_settings(json!({ "run": { "timeLimit": 3600 } }));
    client.open(A, ENDLESS);
    let runs = (0..count).map(|_| client.start_run(A)).collect();
    (client, runs)
}

#[test]
fn exit_after_shutdown_ends_the_process_in_mid_run_with_its_input_open() {
    for params in [Value::Null, json!({})] {
        let (mut client, _) = with_endless_runs(1);
        assert_eq!(client.request("shutdown", params), Value::Null);
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), 0);
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut client = Client::start();
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn the_end_of_input_ends_the_process_in_mid_run() {
    let (mut client, _) = with_endless_runs(1);
    client.close_input();
    assert_eq!(client.exit_status(), 1);
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editor() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let mut client = Client::with_params(json!({ "processId": editor.id() }));
    client.open(A, ENDLESS);
    client.start_run(A);
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn an_editor_that_cannot_be_seen_is_not_taken_for_dead() {
    let mut client = Client::with_params(json!({ "processId": i32::MAX }));
    client.open(A, PUMP);
    assert_eq!(client.outcomes(A), ["ok", "worn"]);
}

#[test]
fn bad_frames_are_passed_over() {
    let mut client = Client::start();
    client.open(A, PUMP);
    let bodies =
        ["{oops", "", "[]", "7", "{}", r#"{"method":"x"}"#, r#"{"jsonrpc":"2.0","id":[]}"#];
    for body in bodies {
        client.write_frame(body.as_bytes());
        assert_eq!(client.outcomes(A), ["ok", "worn"], "after {body}");
    }
    for header in ["Content-Length: many", "Content-Length: 99999999999999", "Colour: \u{ff}"] {
        client.write(format!("{header}\r\n\r\n{{}}").as_bytes());
        assert_eq!(client.outcomes(A), ["ok", "worn"], "after {header}");
    }
}

#[test]
fn a_latin_1_byte_and_a_lone_surrogate_each_become_one_character() {
    let mut client = Client::start();
    let start = format!(
        r#"{{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{{"textDocument":
        {{"uri":"{A}","languageId":"rankpl","version":0,"text":"return \"caf"#
    );
    client.write_frame(&[start.as_bytes(), b"\xe9", br#" \ud83d\";"}}}"#].concat());
    assert_eq!(client.outcomes(A), ["caf\u{fffd} \u{fffd}"]);
}

#[test]
fn with_ten_runs_under_way_edits_hover_cancel_and_shutdown_are_served() {
    let (mut client, runs) = with_endless_runs(10);
    client.open(B, PUMP);
    client.edit(B, 1, (0, 15), (0, 16), "5");
    client.hint(B, "worn (rank 5)");
    assert!(client.hover(B, (0, 1))["contents"]["value"].as_str().unwrap().contains("worn"));
    for run in runs {
        client.notify("$/cancelRequest", json!({ "id": run }));
        assert_eq!(client.response(run)["error"]["code"], -32800);
    }
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
}

#[test]
fn a_late_reply_to_a_refresh_is_harmless_after_an_edit_and_a_close() {
    let mut client = Client::start();
    client.replies = false;
    client.open(A, PUMP);
    let refresh = client.next(REFRESH);
    client.replace(A, 1, "return 1 <<1>> 2;");
    client.hint(A, "2 (rank 1)");
    client.close(A);
    client.open(B, PUMP);
    client.hint(B, "worn");
    client.reply_to(&refresh);
    assert_eq!(client.outcomes(B), ["ok", "worn"]);
}

#[test]
fn an_endless_loop_ends_at_the_budget_with_a_note_and_the_next_edit_starts_afresh() {
    let mut client = Client::with_settings(json!({ "live": { "timeLimit": 0.5 } }));
    client.open(A, ENDLESS);
    let note = client.diagnostic(A, "budget-exhausted");
    assert_eq!(note["severity"], 3);
    assert_eq!(note["range"]["start"]["line"], 2);
    assert!(note["message"].as_str().unwrap().contains("the time limit was reached (0.5 s)"));
    client.hint(A, "heads");

    client.edit(A, 1, (2, 7), (2, 11), "i < 3");
    client.diagnostics(A, <[Value]>::is_empty);
    client.hint(A, "[tails, 3, 3] (rank 1)");
}

#[test]
fn an_endless_recursion_ends_at_the_memory_limit() {
    let mut client = Client::with_settings(json!({ "live": { "memoryLimit": 32 } }));
    client.open(A, "define f(n) { return 1 + f(n + 1); }\nreturn f(0);\n");
    let note = client.diagnostic(A, "budget-exhausted");
    assert!(note["message"].as_str().unwrap().contains("(32 MiB)"), "{note}");
}

#[test]
fn runaway_buffers_do_not_starve_another() {
    let mut client = Client::start();
    for number in 0..8 {
        client.open(&format!("untitled:{number}"), ENDLESS);
    }
    client.open(A, PUMP);
    client.hint(A, "worn (rank 2)");
    assert!(client.hover(A, (0, 1)).is_object());
}

#[test]
fn requests_on_a_runaway_buffer_do_not_wait_for_it() {
    let mut client = Client::start();
    client.open(A, &format!("spare := 1;\n{ENDLESS}"));
    assert_eq!(codes(&client.diagnostics(A, |_| true)), ["unused-variable"]);
    client.hints(A);
    client.hover(A, (1, 1));
    assert_eq!(client.lenses(A).len(), 1);
}

#[test]
fn ten_thousand_levels_give_an_answer_or_a_diagnostic() {
    const DEPTH: usize = 10_000;
    let programs = [
        ("rankpl", format!("return {}1{};", "(".repeat(DEPTH), ")".repeat(DEPTH))),
        ("rankpl", format!("return {}1;", "1 + ".repeat(DEPTH))),
        ("rankpl", format!("x := 0; {} return 2;", "if (x == 1) skip; else ".repeat(DEPTH))),
        ("crppl", format!("main() {}{}", "{".repeat(DEPTH), "}".repeat(DEPTH))),
    ];
    let mut client = Client::start();
    for (language, program) in programs {
        client.open_as(A, language, &program);
        client.hover(A, (0, DEPTH as u32));
        client.hints(A);
        let reply = client.run(json!({ "uri": A }));
        assert!(reply["answers"][0].is_object() || reply["diagnostics"][0].is_object(), "{reply}");
        client.close(A);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_edit_a_close_and_a_cancel_each_stop_the_work_they_make_useless() {
    let (mut client, runs) = with_endless_runs(1);
    client.open(B, ENDLESS);
    client.diagnostics(A, |_| true);
    client.diagnostics(B, |_| true);
    client.replace(A, 1, PUMP);
    client.close(B);
    client.notify("$/cancelRequest", json!({ "id": runs[0] }));
    client.settle();
    client.hint(A, "worn");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_levels_off_over_a_thousand_edits() {
    let mut client = Client::start();
    // A server that kept each version would hold 100 MiB more at the end.
    let padding = "-".repeat(100 << 10);
    client.open(A, &format!("v := 0 <<1>> 1; return v; #{padding}"));
    let mut edit = |versions: std::ops::Range<i32>| {
        for version in versions {
            let line = format!("v{version} := 0 <<1>> {version}; return v{version}; #{version}");
            client.replace(A, version, &(line + &padding));
            client.hint(A, &format!("{version} (rank 1)"));
        }
        client.settle();
        client.resident_mib()
    };
    let (early, late) = (edit(1..200), edit(200..1200));
    assert!(late < early + 40, "{early} MiB grew to {late} MiB");
}
