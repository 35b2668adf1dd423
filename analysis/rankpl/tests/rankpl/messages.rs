//! What each diagnostic says, drawn under the text that it is about.

use std::fmt::Write;

use expect_test::{Expect, expect};
use surmise_core::Diagnostic;

use crate::harness::{Span, line_of, run};

/// Draws each diagnostic with this code: those found by reading, then those found by running.
#[track_caller]
fn check_message(code: &str, source: &str, expected: Expect) {
    let outcome = run(source);
    let found = outcome.with_code(code);
    assert!(!found.is_empty(), "no {code} in {:?}", outcome.diagnostics);
    expected.assert_eq(&found.into_iter().map(|found| drawn(source, found)).collect::<String>());
}

fn drawn(source: &str, found: &Diagnostic<Span>) -> String {
    let mut text = format!("{}: {}\n", found.severity.name(), found.message);
    text += &underlined(source, &found.at, "^", found.label.as_deref().unwrap_or_default());
    for related in &found.related {
        text += &underlined(source, &related.at, "-", &related.message);
    }
    let fixes = found.fixes.iter().map(|fix| format!("fix: {}", fix.title));
    for line in found.notes.iter().cloned().chain(fixes) {
        writeln!(text, "= {line}").expect("writing to a string");
    }
    text
}

fn underlined(source: &str, at: &Span, mark: &str, label: &str) -> String {
    let line = source.lines().nth(line_of(source, at.start)).unwrap_or_default();
    let column = source[..at.start].rsplit('\n').next().unwrap_or_default().len();
    let marks = format!("{}{} {label}", " ".repeat(column), mark.repeat(at.len().max(1)));
    format!("| {line}\n| {}\n", marks.trim_end())
}

#[test]
fn invalid_main_points_at_the_stray_statement() {
    check_message(
        "invalid-main",
        "define main() { return 1; }\nprint 2;",
        expect![[r#"
        error: this statement stands outside `main`, which is the whole program
        | print 2;
        | ^^^^^^^^
        | define main() { return 1; }
        |        ---- `main` is defined here
        = help: move the statement into `main`, or give `main` another name
    "#]],
    );
}

#[test]
fn undefined_variable_suggests_a_spelling() {
    check_message(
        "undefined-variable",
        "speed := 1;\nreturn sped;",
        expect![[r#"
            warning: nothing in this file sets `sped`
            | return sped;
            |        ^^^^
            = help: did you mean `speed`?
            = fix: Change to `speed`
            = fix: Add `sped := 0;`
            error: `sped` has no value here
            | return sped;
            |        ^^^^
        "#]],
    );
}

#[test]
fn undefined_variable_names_the_variable_and_not_one_that_is_out_of_use() {
    check_message(
        "undefined-variable",
        "key := 1;\nprint key;\nfound := get(newMap(), 2);\nreturn found;",
        expect![[r#"
            error: `found` has no value here
            | return found;
            |        ^^^^^
        "#]],
    );
}

#[test]
fn undefined_function_suggests_a_spelling() {
    check_message(
        "undefined-function",
        "define drift() { return 1; }\nreturn Drift();",
        expect![[r#"
            warning: there is no function named `Drift`
            | return Drift();
            |        ^^^^^
            = help: did you mean `drift`?
            = fix: Change to `drift`
            = fix: Define `Drift()`
            error: there is no function named `Drift`
            | return Drift();
            |        ^^^^^
        "#]],
    );
}

#[test]
fn wrong_arity_gives_both_counts() {
    check_message(
        "wrong-arity",
        "define drift(t) { return t; }\nreturn drift(1, 2);",
        expect![[r#"
            warning: `drift` takes 1 argument, but this call has 2
            | return drift(1, 2);
            |        ^^^^^^^^^^^
            error: `drift` takes 1 argument, but this call has 2
            | return drift(1, 2);
            |        ^^^^^^^^^^^
        "#]],
    );
}

#[test]
fn type_error_shows_the_value() {
    check_message(
        "type-error",
        "level := 1 <<2>> \"low\";\nreturn level * 2;",
        expect![[r#"
        error: expected an integer, but this is a string: "low"
        | return level * 2;
        |        ^^^^^
    "#]],
    );
}

#[test]
fn missing_return_names_the_function() {
    check_message(
        "missing-return",
        "define sign(n) { if (n > 0) return 1; }\nreturn sign(0);",
        expect![[r#"
            error: `sign` can end without a `return`, but its caller needs a value
            | define sign(n) { if (n > 0) return 1; }
            |        ^^^^
            | return sign(0);
            |        ------- called here
        "#]],
    );
}

#[test]
fn runtime_error_shows_the_index_and_the_size() {
    check_message(
        "runtime-error",
        "gates := [1, 2];\nreturn gates[0 <<1>> 5];",
        expect![[r#"
        error: the index 5 is out of range: the size is 2
        | return gates[0 <<1>> 5];
        |              ^^^^^^^^^
    "#]],
    );
}

#[test]
fn assertion_failed_shows_the_ranking_found() {
    check_message(
        "assertion-failed",
        "x := 1 <<3>> 2;\nassert-ranked(x, [0, 1], [2, 2]);",
        expect![[r#"
            error: this assertion fails: the ranking is [0, 1], [3, 2]
            | assert-ranked(x, [0, 1], [2, 2]);
            | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
            = The expected ranking is [0, 1], [2, 2].
        "#]],
    );
}

#[test]
fn impossible_observation_shows_what_was_possible() {
    check_message(
        "impossible-observation",
        "door := \"open\" <<2>> \"shut\";\nobserve door == \"shot\";\nreturn door;",
        expect![[r#"
            warning: no alternative passes this observation
            | observe door == "shot";
            | ^^^^^^^^^^^^^^^^^^^^^^^
            | observe door == "shot";
            |         ---- `door` is "open" (rank 0) or "shut" (rank 2)
            = Nothing gets past it, so the program has no outcome.
            = help: did you mean "shut"?
            = fix: Change to "shut"
            = fix: Change to `observe-l`, which may be wrong
        "#]],
    );
}

#[test]
fn redundant_observation_says_that_nothing_is_ruled_out() {
    check_message(
        "redundant-observation",
        "x := 1 <<1>> 2;\nobserve x > 0;\nreturn x;",
        expect![[r#"
            hint: this observation rules nothing out: it holds in every alternative
            | observe x > 0;
            | ^^^^^^^^^^^^^^
            = fix: Remove the observation
        "#]],
    );
}

#[test]
fn surprising_grouping_shows_how_the_chain_is_read() {
    check_message(
        "surprising-grouping",
        "return 9 - 4 - 1;",
        expect![[r#"
        warning: this groups from the right: `a - b - c` is `a - (b - c)`
        | return 9 - 4 - 1;
        |        ^^^^^^^^^
        = help: add brackets to say which grouping you mean
        = fix: Group as most languages do
        = fix: Group from the right, as now
    "#]],
    );
}

#[test]
fn integer_overflow_points_at_the_operation() {
    check_message(
        "integer-overflow",
        "big := 2147483647;\nreturn big + 1;",
        expect![[r#"
        warning: this result does not fit in 32 bits, so it wraps around
        | return big + 1;
        |        ^^^^^^^
        = Integers run from -2147483648 to 2147483647.
    "#]],
    );
}

#[test]
fn old_isset_offers_the_new_name() {
    check_message(
        "old-isset",
        "x := 1;\nreturn isset(x);",
        expect![[r#"
        warning: `isset` is read as `isDefined` here
        | return isset(x);
        |        ^^^^^
        = The reference interpreter reads it as `isSet`, the test for a set.
        = fix: Change to `isDefined`
    "#]],
    );
}

#[test]
fn duplicate_definition_says_which_one_counts() {
    check_message(
        "duplicate-definition",
        "define f() { return 1; }\ndefine f() { return 2; }\nreturn f();",
        expect![[r#"
            warning: `f` is defined again; the last definition wins
            | define f() { return 2; }
            |        ^
            | define f() { return 1; }
            |        - the earlier definition
            = fix: Remove the earlier definition
        "#]],
    );
}

#[test]
fn unused_variable_names_the_variable() {
    check_message(
        "unused-variable",
        "spare := 1;\nreturn 0;",
        expect![[r#"
            warning: `spare` is set but never read
            | spare := 1;
            | ^^^^^
            = fix: Remove `spare`
        "#]],
    );
}

#[test]
fn unreachable_code_points_at_the_statement_after_the_exit() {
    check_message(
        "unreachable-code",
        "return 1;\nprint 2;",
        expect![[r#"
            warning: this statement never runs: `return` leaves before it
            | print 2;
            | ^^^^^^^^
            | return 1;
            | --------- nothing gets past here
            = fix: Remove what never runs
        "#]],
    );
}
