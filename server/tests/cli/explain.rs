//! `surmise explain`.

use serde_json::json;

use crate::{Folder, PUMP};

#[test]
fn the_run_is_printed_with_its_lines_and_costs() {
    let folder = Folder::with("a.rpl", PUMP);
    let finished = folder.surmise("explain a.rpl worn");
    assert_eq!(finished.status, 0);
    assert!(finished.stdout.starts_with("result = worn has rank 2, by this run.\n  line     cost  step\n     1  rank +2  pump = worn\n"), "{}", finished.stdout);

    let object = folder.surmise("explain a.rpl worn --format json").json();
    assert_eq!(object["explanation"]["run"], json!({ "rank": 2 }));
    assert_eq!(object["explanation"]["steps"][0]["start"]["line"], 1);
    assert!(folder.surmise("explain a.rpl").stdout.starts_with("result = ok has rank 0"));
}

#[test]
fn an_answer_can_be_named_and_a_value_may_be_negative() {
    let folder = Folder::with("a.ibal", "a = dist [0.25 : -1, 0.75 : 1]\nb = a * a * a\n");
    let finished = folder.surmise("explain a.ibal -1 --answer b");
    assert!(
        finished.stdout.starts_with("b = -1 has probability 25%, by this run."),
        "{}",
        finished.stdout
    );
    let unknown = folder.surmise("explain a.ibal 1 --answer c");
    assert_eq!(unknown.status, 2);
    assert!(unknown.stderr.contains("`a`") && unknown.stderr.contains("`b`"));
}

#[test]
fn an_error_and_a_spent_budget_have_their_statuses() {
    assert_eq!(Folder::with("a.rpl", "return (;").surmise("explain a.rpl 1").status, 1);
    let endless =
        Folder::with("a.rpl", "n := 0;\nwhile (false <<1>> true) n := n + 1;\nreturn n;\n");
    let finished = endless.surmise("explain a.rpl -1 --time-limit 0.3");
    assert_eq!(finished.status, 3);
    assert!(!finished.stdout.contains("impossible"));
}
