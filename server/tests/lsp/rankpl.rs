//! What is special to RankPL.

use serde_json::json;

use crate::A;
use crate::client::{Client, eventually};
use crate::editor::{codes, items, range};

/// Applies the fix with this title, and compares the text. The diagnostic must then be gone.
#[track_caller]
fn check_fix(code: &str, title: &str, before: &str, after: &str) {
    let mut client = Client::start();
    client.open(A, before);
    let diagnostic = client.diagnostic(A, code);
    let actions = client.actions(A, &diagnostic["range"]);
    let action = actions.iter().find(|action| action["title"] == title);
    let action = action.unwrap_or_else(|| panic!("no {title:?} in {}", json!(actions)));

    let offset = |at: &serde_json::Value| {
        let lines = before.split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + at["character"].as_u64().unwrap() as usize
    };
    let mut text = before.to_owned();
    for edit in items(&action["edit"]["changes"][A]).iter().rev() {
        let replaced = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        text.replace_range(replaced, edit["newText"].as_str().unwrap());
    }
    assert_eq!(text, after);

    client.apply(A, 2, action);
    let reply = client.run(json!({ "uri": A }));
    assert!(!codes(&items(&reply["diagnostics"])).contains(&code), "{reply}");
    assert!(!items(&reply["answers"][0]["rows"]).is_empty(), "{reply}");
}

#[test]
fn a_misspelt_name_or_string_is_changed_to_the_right_one() {
    let fixed = "speed := 1;\nreturn speed;";
    check_fix("undefined-variable", "Change to `speed`", "speed := 1;\nreturn sped;", fixed);
    check_fix("undefined-function", "Change to `abs`", "return asb(1);", "return abs(1);");
    let door = |seen| format!("d := \"open\" <<1>> \"shut\";\nobserve d == \"{seen}\";\nreturn d;");
    check_fix("impossible-observation", "Change to \"shut\"", &door("shot"), &door("shut"));
}

#[test]
fn a_missing_variable_or_function_is_added() {
    check_fix(
        "undefined-variable",
        "Add `count := 0;`",
        "x := 1;\nif (x > 0) {\n    count++;\n}\nreturn x;",
        "x := 1;\ncount := 0;\nif (x > 0) {\n    count++;\n}\nreturn x;",
    );
    check_fix(
        "undefined-variable",
        "Add `n := 0;`",
        "define main() { return n; }",
        "define main() { n := 0; return n; }",
    );
    check_fix(
        "undefined-function",
        "Define `cost(arg1, arg2)`",
        "return cost(1, 2);\n",
        "return cost(1, 2);\n\ndefine cost(arg1, arg2) {\n    return 0;\n}\n",
    );
}

#[test]
fn what_is_added_has_the_type_that_its_place_needs() {
    for (added, source) in [
        ("wet := false;", "if (wet) skip;\nreturn 1;"),
        ("wet := false;", "return true & !(wet);"),
        ("seen := [0];", "return seen[0];"),
    ] {
        let fixed = format!("{added}\n{source}");
        check_fix("undefined-variable", &format!("Add `{added}`"), source, &fixed);
    }
    let source = "return ok() ? 1 : 2;\n";
    let fixed = format!("{source}\ndefine ok() {{\n    return false;\n}}\n");
    check_fix("undefined-function", "Define `ok()`", source, &fixed);
}

#[test]
fn what_is_unused_is_removed() {
    check_fix(
        "unused-variable",
        "Remove `y`",
        "y := <<0 ... 3>>;\nif (true) y := 2; else y := 3 <<1>> 4;\nfor (y := 0; false; y := 1) {}\nreturn 1;",
        "if (true) skip; else skip;\nfor (skip; false; skip) {}\nreturn 1;",
    );
    check_fix(
        "unreachable-code",
        "Remove what never runs",
        "return 1;\nprint 2;\nprint 3;\n",
        "return 1;\n",
    );
    check_fix(
        "redundant-observation",
        "Remove the observation",
        "x := 1 <<1>> 2;\nobserve x > 0;\nreturn x;",
        "x := 1 <<1>> 2;\nreturn x;",
    );
    check_fix(
        "duplicate-definition",
        "Remove the earlier definition",
        "define f() {\n    return 1;\n}\ndefine f() return 2;\nreturn f();",
        "define f() return 2;\nreturn f();",
    );
    check_fix(
        "duplicate-definition",
        "Remove this definition",
        "define abs(n) return n;\nreturn abs(-1);",
        "return abs(-1);",
    );
}

#[test]
fn an_assignment_that_can_rule_an_alternative_out_is_not_offered_for_removal() {
    for value in ["check(x)", "<<0 ... x>>"] {
        let mut client = Client::start();
        let check = "define check(n) { observe n > 0; return n; }";
        client.open(A, &format!("x := 0 <<1>> 1;\ny := {value};\nreturn x;\n{check}"));
        let warning = client.diagnostic(A, "unused-variable");
        assert_eq!(client.actions(A, &warning["range"]).len(), 0, "for {value}");
    }
}

#[test]
fn an_impossible_observation_is_softened() {
    check_fix(
        "impossible-observation",
        "Change to `observe-l`, which may be wrong",
        "x := 1;\nobserve (x) - 2 == 0;\nreturn x;",
        "x := 1;\nobserve-l (1) (x) - 2 == 0;\nreturn x;",
    );
}

#[test]
fn a_selection_in_a_loop_head_is_answered_for_every_round() {
    let mut client = Client::start();
    client.open(A, "n := 1 <<2>> 2; i := 0;\nwhile (i * 10 < n * 10) i++;\nobserve i == 2;");
    let argument = json!({ "uri": A, "range": range((1, 7), (1, 13)) });
    let call = json!({ "command": "surmise.evaluate", "arguments": [argument] });
    let reply = client.request("workspace/executeCommand", call);
    let ranks = |answer: usize| -> Vec<_> {
        let rows = items(&reply["answers"][answer]["rows"]);
        rows.iter()
            .map(|row| format!("{}@{}", row["value"].as_str().unwrap(), row["rank"]))
            .collect()
    };
    assert_eq!([ranks(0), ranks(1)], [["0@0", "10@0", "20@2"], ["0@0", "10@0", "20@0"]], "{reply}");
}

#[test]
fn a_hover_on_a_function_lists_its_results_by_arguments() {
    let mut client = Client::start();
    client.open(A, "define f(n) { return n <<2>> 0; };\nreturn f(1) + f(5);\n");
    let hover = eventually("the hover has results", || {
        let hover = client.hover(A, (1, 7))["contents"]["value"].as_str()?.to_owned();
        hover.contains("| call").then_some(hover)
    });
    assert!(hover.ends_with("| f(1) | 1 · 0 (rank 2) |\n| f(5) | 5 · 0 (rank 2) |"), "{hover}");
}
