//! What the lines of a program show, also while one of them is half typed.

use crate::harness::{Outcome, Setup, line_of, rows, run_with};

fn recorded(source: &str) -> Outcome {
    run_with(source, &Setup { beliefs: true, ..Setup::default() })
}

/// Each hint as its line, counted from 1, its subject, and each `value@rank`.
fn hints(source: &str) -> Vec<String> {
    let hints = recorded(source).hints.into_iter().map(|(at, subject, table)| {
        let rows = rows(&table).into_iter().map(|(value, rank)| format!(" {value}@{rank}"));
        format!("{} {subject}{}", line_of(source, at.end) + 1, rows.collect::<String>())
    });
    hints.collect()
}

#[test]
fn a_hint_that_is_cut_short_holds_the_first_rows_of_the_table() {
    for value in [
        "1000 - <<0 ... 1000>>",
        "(<<0 ... 1000>> * 389) % 1000",
        "<<500 ... 650>> <<1>> 1000 - <<0 ... 1000>>",
        "array(400, 1000 - <<0 ... 1000>>)",
    ] {
        let outcome = recorded(&format!("x := {value}; return x;"));
        let start = |rows: Vec<(String, u32)>| -> Vec<(String, u32)> {
            rows.into_iter().map(|(text, rank)| (text.chars().take(20).collect(), rank)).collect()
        };
        assert_eq!(outcome.hints.len(), 2);
        for (.., hint) in &outcome.hints {
            let (shown, all) = (start(rows(hint)), start(rows(outcome.table())));
            assert!(hint.more && shown.len() > 100, "for {value}");
            assert_eq!(shown, all[..shown.len()], "for {value}");
        }
    }
}

#[test]
fn the_last_of_several_returns_shows_the_whole_answer() {
    let source = "x := 0 <<1>> 1;\nif (x == 1) return \"a\";\nreturn \"b\";";
    assert_eq!(hints(source), ["1 x 0@0 1@1", "3 result b@0 a@1"]);
    let source = "x := 0 <<1>> 1;\nif (x == 0) return x + 5;\nreturn x;";
    assert_eq!(hints(source), ["1 x 0@0 1@1", "2 result 5@0", "3 result 5@0 1@1"]);
}

#[test]
fn lines_that_do_not_depend_on_a_half_typed_assignment_keep_their_hints() {
    for broken in ["b := a + ;", "b :=", "b := abs(a <<1>>", "b := \"te"] {
        let source = format!("a := 1 <<1>> 2;\n{broken}\nc := 3 <<2>> 4;\nreturn [a, c];");
        let result = "4 result [1, 3]@0 [2, 3]@1 [1, 4]@2 [2, 4]@3";
        assert_eq!(hints(&source), ["1 a 1@0 2@1", "3 c 3@0 4@2", result], "after {broken}");
    }
}

#[test]
fn a_half_typed_variable_hides_what_is_made_from_it_until_it_is_set_again() {
    let source = "b := 1;\nb := b + ;\nc := b + 1;\nb := 2 + 3;\nd := b + 1;\nreturn c;";
    assert_eq!(hints(source), ["4 b 5@0", "5 d 6@0"]);
}

#[test]
fn nothing_shows_below_a_line_that_could_change_the_other_ranks() {
    for middle in [
        "observe a == ;",
        "b := a + observe a == 2;",
        "b := a + a := 2;",
        "b := check(a, ;",
        "b := <<a ... ;",
        "if (a == 1) b := ;",
        "b := ; observe b == a;",
        "b := ; d := b; observe d == a;",
        "b := ; d := <<a ... b>>;",
        "b := ; d := check(a);",
        "b := ; currentRank(d);",
    ] {
        let source = format!(
            "a := 1 <<1>> 2; b := 1;\n{middle}\nc := a + 1;\n\
             define check(n) {{ observe n == b; return 0; }}"
        );
        assert_eq!(hints(&source), ["1 a 1@0 2@1"], "with {middle}");
    }
}
