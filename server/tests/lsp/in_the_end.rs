//! What later observations make of a value, and what no run reaches.

use serde_json::json;

use crate::client::Client;
use crate::editor::REFRESH;
use crate::models::*;

/// The hover's table rows, without bars and padding.
fn rows(model: Model, needle: &str) -> Vec<String> {
    let mut client = model.open();
    client.hint(URI, "");
    let hover = client.hover(URI, model.at(needle));
    let lines =
        hover["contents"]["value"].as_str().unwrap().lines().filter(|it| it.starts_with("| "));
    let cells = |line: &str| {
        let cells = line
            .split('|')
            .map(|it| it.trim_matches(|it: char| it.is_whitespace() || ('█'..='▏').contains(&it)));
        cells.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ")
    };
    lines.map(cells).collect()
}

#[test]
fn a_hover_has_a_column_for_here_and_one_for_the_end() {
    assert_eq!(
        rows(RANKPL, "a :="),
        ["a, here, in the end", "0, rank 0, rank 0", "1, rank 2, rank 1"]
    );
    for (model, place) in [(CRPPL, "a :="), (CRPPL, "a ||"), (IBAL, "a =")] {
        assert_eq!(
            rows(model, place),
            ["a, here, in the end", "true, 50%, 80%", "false, 50%, 20%"]
        );
    }
    assert_eq!(
        rows(IBAL, "either = a"),
        ["either, here, in the end", "true, 62.5%, 100%", "false, 37.5%, 0%"]
    );
    assert_eq!(
        rows(PBC, "open."),
        ["step, open here, in the end", "0, 0%, 0%", "1, 50%, 66.7%", "2, 100%, 100%"]
    );
}

#[test]
fn a_hint_shows_the_shift_until_that_is_turned_off() {
    for (model, shift, plain) in [
        (RANKPL, "0 · 1 (rank 2) → 0 · 1 (rank 1)", "0 · 1 (rank 2)"),
        (CRPPL, "false 50% · true 50% → true 80% · false 20%", "false 50% · true 50%"),
        (IBAL, "false 50% · true 50% → true 80% · false 20%", "true 80% · false 20%"),
    ] {
        let mut client = model.open();
        assert_eq!(client.hint(URI, "→")["label"], shift);
        client.configure(json!({ "live": { "timeLimit": 3600 }, "hints": { "shift": false } }));
        client.next(REFRESH);
        assert_eq!(client.hint(URI, plain)["label"], plain);
    }
}

#[test]
fn a_line_that_no_run_reaches_is_dimmed_until_one_does() {
    let never = PBC.text.replace("initially", "caused open if open & -open.\ninitially").leak();
    for (language, text, line, old, new) in [
        ("rankpl", "a := 0 <<1>> 1;\nif (a > 5)\n  a := 9;\nreturn a;\n", 2, "5", "0"),
        (
            "crppl",
            "main() { a := flip(0.5) }\ncoin() { return flip(0.1) }\n",
            1,
            "flip(0.5)",
            "coin()",
        ),
        (
            "ibal",
            "a = flip 0\nb = if a\n  then flip 0.1\n  else false\n",
            2,
            "flip 0\n",
            "flip 0.5\n",
        ),
        ("pbc", never, 3, " & -open", ""),
    ] {
        let mut client = Client::start();
        client.open_as(URI, language, text);
        let dimmed = client.diagnostic(URI, "unreached");
        assert_eq!(
            (&dimmed["range"]["start"]["line"], &dimmed["severity"], &dimmed["tags"]),
            (&json!(line), &json!(4), &json!([1]))
        );
        let is_dimmed = |all: &[serde_json::Value]| all.iter().any(|it| it["code"] == "unreached");
        client.configure(json!({ "live": { "timeLimit": 3600 }, "dimUnreached": false }));
        client.diagnostics(URI, |all| !is_dimmed(all));
        client.configure(json!({ "live": { "timeLimit": 3600 } }));
        client.diagnostics(URI, is_dimmed);
        client.replace(URI, 1, &text.replacen(old, new, 1));
        client.diagnostics(URI, |all| !is_dimmed(all));
    }
}

#[test]
fn hints_that_lag_behind_the_text_are_marked_as_stale() {
    let mut client = RANKPL.open();
    client.hint(URI, "→");
    client.edit(URI, 1, (3, 0), (3, 0), "i := 0; j := 0; while (true) { i := (i + 1) % 1000003; j := (j + 1) % 1000033; }\nprint i + j;\n");
    client.hint(URI, "(rank 1) (stale)");
    client.replace(URI, 2, RANKPL.text);
    while client.hints(URI).iter().any(|it| it["label"].as_str().unwrap().contains("stale")) {
        client.next(REFRESH);
    }
}

#[test]
fn each_kind_of_hint_can_be_turned_off() {
    let mut client = RANKPL.open();
    client.hint(URI, "→");
    for (kind, left) in
        [("values", vec![2, 3]), ("observations", vec![0, 1, 3]), ("results", vec![0, 1, 2])]
    {
        client.configure(json!({ "live": { "timeLimit": 3600 }, "hints": { kind: false } }));
        let lines: Vec<_> =
            client.hints(URI).iter().map(|it| it["position"]["line"].clone()).collect();
        assert_eq!(json!(lines), json!(left));
    }
}

#[test]
fn a_function_shows_its_signature_and_its_comment() {
    for (language, text, head) in [
        (
            "rankpl",
            "# Far above.\n\n# Twice `n`, <b>.\n# allow unused-variable\ndefine double(n) { return 2 * n; }\nreturn double(1);\n",
            "double(n)",
        ),
        (
            "crppl",
            "// Twice `n`, <b>.\nint double(int n) { return 2 * n }\nmain() { a := double(1) }\n",
            "int double(int n)",
        ),
        ("ibal", "// Twice `n`, <b>.\ndouble(n) = 2 * n\na = double(1)\n", "double : "),
    ] {
        let model = Model { language, text };
        let hover = model.open().hover(URI, model.at("double(1)"));
        let markdown = hover["contents"]["value"].as_str().unwrap();
        assert!(
            markdown.contains(head) && markdown.contains("```\n\nTwice `n`, \\<b>."),
            "{markdown}"
        );
        assert!(!markdown.contains("allow") && !markdown.contains("Far"));
    }
}
