//! Folding and selection ranges.

use expect_test::{Expect, expect};
use serde_json::json;

use super::Buffer;
use crate::editor::{items, position};

/// Lines count from 1.
#[track_caller]
fn check_folds(language: &str, program: &str, expected: &[&str]) {
    let folds = items(&Buffer::new(language).set(program).ask("foldingRange", json!({})));
    let folds = folds.iter().map(|it| {
        let [first, last] = ["startLine", "endLine"].map(|end| it[end].as_u64().unwrap() + 1);
        format!("{first}-{last} {}", it["kind"].as_str().unwrap_or("code"))
    });
    assert_eq!(folds.collect::<Vec<_>>(), expected);
}

#[test]
fn rankpl_folds_blocks_and_runs_of_comments() {
    let program = "\
# é測😀
# two

# alone
define f(c) {
    if (c) {
        return 1; # beside code
        # not a run with that
    } else {
        return 2;
    }
}
normally
    x := 1;
";
    check_folds(
        "rankpl",
        program,
        &["1-2 comment", "5-11 code", "6-8 code", "9-10 code", "13-14 code"],
    );
}

#[test]
fn crppl_folds_each_side_of_a_choice() {
    let program = "\
/* é測😀
 */
{
  x := 1;
  y := 1 } [0.5] {
  x := 2
}
query {
  skip;
";
    check_folds("crppl", program, &["1-2 comment", "3-4 code", "5-6 code", "8-9 code"]);
}

#[test]
fn ibal_folds_definitions_and_arms() {
    let program = "\
f(x) = case \"é測😀\" of
  # 'a : dist [
      1 : 1
    ]
  # _ : 2
r = {
  a = 1
}
";
    check_folds("ibal", program, &["1-5 code", "2-3 code", "6-7 code"]);
}

#[test]
fn pbc_folds_directives_laws_and_queries() {
    let program = "\
% é測😀\r
% two\r
:- constants\r
  p :: sdFluent;\r
  q :: sdFluent.\r
caused p\r
  if q.\r
:- query\r
  0: p.\r
";
    check_folds("pbc", program, &["1-2 comment", "3-5 code", "6-7 code", "8-9 code"]);
}

pub(super) fn selections(buffer: &mut Buffer) -> Vec<String> {
    let found = buffer.ask("selectionRange", json!({ "positions": [position(buffer.cursor)] }));
    let steps = std::iter::successors(found.get(0), |it| it.get("parent"));
    let mut inner = buffer.span(&crate::editor::range(buffer.cursor, buffer.cursor));
    let texts = steps.map(|it| {
        let span = buffer.span(&it["range"]);
        assert!(span.start <= inner.start && inner.end <= span.end, "{found}");
        inner = span.clone();
        buffer.text[span].to_owned()
    });
    texts.collect()
}

#[track_caller]
fn check_selections(language: &str, program: &str, expected: Expect) {
    expected.assert_eq(&(selections(Buffer::new(language).set(program)).join("\n") + "\n"));
}

#[test]
fn rankpl_selections() {
    check_selections(
        "rankpl",
        r#"s := "é測😀"; { print f($0a * 2, 3); }"#,
        expect![[r#"
        a
        a * 2
        a * 2, 3
        (a * 2, 3)
        f(a * 2, 3)
        print f(a * 2, 3);
        { print f(a * 2, 3); }
        s := "é測😀"; { print f(a * 2, 3); }
    "#]],
    );
}

#[test]
fn crppl_selections() {
    check_selections(
        "crppl",
        "f() { /* é測😀 two wo$0rds */ skip } g() {}",
        expect![[r#"
        words
        /* é測😀 two words */
        /* é測😀 two words */ skip
        { /* é測😀 two words */ skip }
        f() { /* é測😀 two words */ skip }
        f() { /* é測😀 two words */ skip } g() {}
    "#]],
    );
}

#[test]
fn ibal_selections() {
    check_selections(
        "ibal",
        "s = \"é測😀\"; x = case s of # 'a : r.fi$0eld # _ : 2",
        expect![[r#"
            field
            .field
            r.field
            # 'a : r.field
            case s of # 'a : r.field # _ : 2
            x = case s of # 'a : r.field # _ : 2
            s = "é測😀"; x = case s of # 'a : r.field # _ : 2
        "#]],
    );
}

#[test]
fn pbc_selections() {
    check_selections(
        "pbc",
        "/* é測😀 */ caused p if q(X$0) & r.",
        expect![[r#"
        X
        q(X)
        q(X) & r
        if q(X) & r
        caused p if q(X) & r.
        /* é測😀 */ caused p if q(X) & r.
    "#]],
    );
}

#[test]
fn a_deep_selection_is_cut_short_and_still_ends_in_the_file() {
    let program = format!("x := {}$01{};", "(".repeat(500), ")".repeat(500));
    let mut buffer = Buffer::new("crppl");
    let steps = selections(buffer.set(&program));
    assert_eq!((&*steps[0], &*steps[1], steps.last()), ("1", "(1)", Some(&buffer.text)));
}
