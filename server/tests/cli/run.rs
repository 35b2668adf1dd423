use serde_json::json;

use super::*;

const ENDLESS: &str = "n := 0; while (false <<1>> true) n++; return n;";
const SEVEN: &str = "Rank    Outcome\n   0    7\n";

#[test]
fn a_ranking_prints_as_a_header_and_aligned_rows_after_the_printed_lines() {
    let done = run("print \"hello\"; return 100 <<12>> 200;", "");
    assert_eq!(done.stdout, "hello\nRank    Outcome\n   0    100\n  12    200\n");
    assert_eq!((done.status, done.stderr.as_str()), (0, ""));
}

#[test]
fn json_is_the_documented_object() {
    let rows = json!([{ "value": "ok", "rank": 0 }, { "value": "worn", "rank": 2 }]);
    let answer =
        json!({ "name": "result", "kind": "ranking", "complete": true, "rows": rows, "facts": {} });
    assert_eq!(
        run(PUMP, "--format json").json(),
        json!({ "version": 1, "answers": [answer], "printed": [], "diagnostics": [] })
    );
}

#[test]
fn an_endless_ranking_says_that_more_may_follow() {
    let done = run(ENDLESS, "--max-rank 1");
    let more = "Less plausible outcomes may follow.";
    assert_eq!(done.stdout, format!("Rank    Outcome\n   0    0\n   1    1\n{more}\n"));
    assert!(done.stderr.starts_with("Ask for them with --max-rank N"), "{}", done.stderr);
    assert_eq!(done.status, 0);
    assert_eq!(run(ENDLESS, "--format json").json()["answers"][0]["more"], true);
}

#[test]
fn all_goes_past_the_first_screenful() {
    let program = "n := 0; while (n < 29 & (false <<1>> true)) n++; return n;";
    let rows =
        |options| run(program, options).json()["answers"][0]["rows"].as_array().unwrap().len();
    assert_eq!(rows("--format json --all"), 30);
    assert_eq!(rows("--format json"), 20);
}

#[test]
fn a_spent_budget_exits_3_and_marks_the_answer() {
    let done = run("i := 0; while (true) i++; return i;", "--time-limit 0.05");
    assert_eq!(done.status, 3);
    assert!(done.stdout.contains("\nIncomplete: "), "{}", done.stdout);
    assert!(done.stderr.contains("info[budget-exhausted]"), "{}", done.stderr);
}

#[test]
fn the_memory_limit_counts_real_allocations() {
    let done = run("s := newList(); while (true) s := [s, array(100, 0)];", "--memory-limit 8");
    assert_eq!(done.status, 3);
    assert!(done.stderr.contains("the memory limit was reached (8 MiB)"), "{}", done.stderr);
}

#[test]
fn an_error_exits_1_and_is_drawn_under_the_source() {
    let done = run("skip;\rreturn 1 +* 2;\r", "");
    assert_eq!((done.status, done.stdout.as_str()), (1, ""));
    assert!(done.stderr.starts_with("error[syntax-error]: "), "{}", done.stderr);
    let drawing = "┌─ a.rpl:2:11\n  │\n2 │ return 1 +* 2;\n  │           ^\n";
    assert!(done.stderr.contains(drawing), "{}", done.stderr);
}

#[test]
fn columns_count_characters_and_skip_a_byte_order_mark() {
    let done = run("\u{feff}return \"é測😀\" + *;", "--format json");
    assert_eq!(done.json()["diagnostics"][0]["start"], json!({ "line": 1, "column": 16 }));
    assert_eq!(done.status, 1);
}

#[test]
fn no_csv_cell_becomes_a_formula() {
    let program = r#"print 1; return "=1+1" <<1>> ("-2+3" <<1>> (-3 <<1>> "@a,b"));"#;
    let done = run(program, "--format csv");
    let rows = "result,'=1+1,0\nresult,'-2+3,1\nresult,-3,2\nresult,\"'@a,b\",3\n";
    assert_eq!(done.stdout, format!("answer,value,rank\n{rows}"));
    assert_eq!(done.stderr, "1\n");
}

#[test]
fn the_users_escape_codes_never_reach_the_screen() {
    let program = "unused := \"\u{1b}]0;\u{9b}\"; print \"\u{1b}]1;\"; return \"\u{1b}]2;\";";
    for arguments in ["run a.rpl", "annotate a.rpl", "check a.rpl"] {
        let folder = Folder::with("a.rpl", program);
        let done = finish(folder.command(arguments).env("CLICOLOR_FORCE", "1"), "");
        let screen = done.stdout + &done.stderr;
        assert!(screen.contains("\u{1b}[") && screen.contains("]0;"), "{screen}");
        assert!(!screen.contains("\u{1b}]") && !screen.contains('\u{9b}'), "{screen}");
    }
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let folder = Folder::with("a.rpl", "");
    let mut child = folder.command("run - --language rankpl").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(PUMP.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn standard_input_is_read_in_the_language_given() {
    let folder = Folder::with("a.rpl", "");
    assert_eq!(finish(&mut folder.command("run - --language rankpl"), "return 7;").stdout, SEVEN);
}

#[test]
fn a_file_saved_on_windows_runs() {
    let utf16: Vec<_> = "\u{feff}return 7;\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Folder::with("A.RPL", utf16).surmise("run A.RPL").stdout, SEVEN);
    assert_eq!(Folder::with("a.rpl", b"return \x937\x94;").surmise("run a.rpl").stdout, SEVEN);
}

#[test]
fn data_is_looked_for_in_the_working_directory_and_then_beside_the_program() {
    let folder = Folder::with("sub/a.rpl", "return readFile(\"both\")[0] + readFile(\"own\")[0];")
        .and("both", "here ")
        .and("sub/both", "there ")
        .and("sub/own", "beside");
    assert_eq!(folder.surmise("run sub/a.rpl").stdout, "Rank    Outcome\n   0    here beside\n");
}

#[test]
fn ten_thousand_nested_brackets_give_a_diagnostic() {
    let done = run(&format!("return {}1{};", "(".repeat(10_000), ")".repeat(10_000)), "");
    assert_eq!(done.status, 1);
    assert!(done.stderr.contains("syntax-error") && done.stderr.len() < 1000, "{}", done.stderr);
}
