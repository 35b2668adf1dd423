//! Programs that are endless, deep or large, and the work that the engine spends.

use std::time::Duration;

use surmise_core::{CancelToken, Limits, RankLimit, Severity, Stop};

use crate::harness::{Outcome, Rows, Setup, check, line_of, rows, run, run_with};

/// Whichever of the two runs out, the claims below hold.
pub const SMALL: Limits = Limits { time: Duration::from_millis(500), memory_bytes: 32 << 20 };
const SMALL_MEMORY: Limits = Limits { memory_bytes: 16 << 20, ..Limits::RUN };

/// Runs a program that must end at its budget, and say so without claiming anything else.
#[track_caller]
fn exhaust(source: &str, setup: &Setup<'_>) -> Outcome {
    let outcome = run_with(source, setup);
    assert!(outcome.stop.is_some(), "the run ended by itself: {source}");
    let found: Vec<_> = (outcome.diagnostics.iter())
        .filter(|diagnostic| diagnostic.code != "integer-overflow")
        .map(|diagnostic| (diagnostic.code, diagnostic.severity))
        .collect();
    assert_eq!(found, [("budget-exhausted", Severity::Info)], "in {source}");
    assert!(!outcome.result.as_ref().expect("a partial answer").complete, "in {source}");
    outcome
}

fn limited(limits: Limits) -> Setup<'static> {
    Setup { limits, ..Setup::default() }
}

fn partial_rows(outcome: &Outcome) -> Rows {
    rows(outcome.result.as_ref().expect("a partial answer"))
}

#[test]
fn an_endless_loop_ends_at_the_budget_with_a_note_in_the_loop() {
    let source = "n := 0;\nwhile (n >= 0) n := (n + 1) % 1000;\nreturn n;";
    for ranks in [RankLimit::All, RankLimit::Enough, RankLimit::UpTo(0)] {
        let outcome = exhaust(source, &Setup { ranks, ..limited(SMALL) });
        assert_eq!(partial_rows(&outcome), []);
        assert_eq!(line_of(source, outcome.with_code("budget-exhausted")[0].at.start), 1);
    }
}

#[test]
fn a_search_that_finds_nothing_is_not_called_impossible() {
    let source = "n := 0; while (false <<1>> true) n++; observe n == -1; return n;";
    let outcome = exhaust(source, &Setup { ranks: RankLimit::UpTo(0), ..limited(SMALL) });
    assert_eq!(partial_rows(&outcome), []);
}

#[test]
fn the_rows_of_an_answer_cut_short_are_right() {
    let source = "n := 0; while (false <<2>> true) n++; observe n > 2; return n;";
    let found = partial_rows(&exhaust(source, &limited(Limits { time: 4 * SMALL.time, ..SMALL })));
    assert!(!found.is_empty(), "not even rank 0 was found");
    let expected: Rows = (0..).map(|n| ((n + 3).to_string(), 2 * n)).take(found.len()).collect();
    assert_eq!(found, expected);
}

#[test]
fn beliefs_before_an_endless_loop_survive_it() {
    let source = "x := 1 <<2>> 2; while (x > 0) skip; return x;";
    let setup = Setup { ranks: RankLimit::Enough, beliefs: true, ..limited(SMALL) };
    let outcome = exhaust(source, &setup);
    let (.., table) = outcome.beliefs.iter().find(|(at, ..)| at.start == 0).expect("a belief");
    assert_eq!(rows(table).first(), Some(&("1".to_owned(), 0)));
}

#[test]
fn a_cancelled_run_stops() {
    let cancel = CancelToken::default();
    cancel.cancel();
    let outcome = run_with("while (true) skip;", &Setup { cancel, ..Setup::default() });
    assert_eq!(outcome.stop, Some(Stop::Cancelled));
}

#[test]
fn recursion_may_go_fifty_thousand_deep() {
    check(
        "define sum(n) { return n == 0 ? 0 : 2 + sum(n - 1); } return sum(50000);",
        &[("100000", 0)],
    );
}

#[test]
fn endless_recursion_ends_at_the_memory_limit() {
    let outcome = exhaust(
        "define down(n) { return 1 + down(n + 1); } return down(0);",
        &limited(SMALL_MEMORY),
    );
    assert!(matches!(outcome.stop, Some(Stop::Depth | Stop::Memory)), "{:?}", outcome.stop);
}

#[test]
fn a_value_that_is_too_large_is_refused_before_it_is_made() {
    for value in ["array(2000000000, 0)", "array(2000000000)", "[0 ... 2000000000]"] {
        let outcome = exhaust(&format!("return {value};"), &limited(SMALL_MEMORY));
        assert_eq!(outcome.stop, Some(Stop::Memory), "for {value}");
    }
}

#[test]
fn a_choice_among_billions_ends_at_the_budget() {
    exhaust("return <<-2000000000 ... 2000000000>>;", &limited(SMALL));
}

#[test]
fn a_string_that_doubles_for_ever_ends_at_the_memory_limit() {
    let source = r#"s := "ab"; while (size(s) != 1) s := s + s; return s;"#;
    assert_eq!(exhaust(source, &limited(SMALL_MEMORY)).stop, Some(Stop::Memory));
}

#[test]
fn values_that_nest_for_ever_end_at_the_budget() {
    for wrap in [
        "[v]",
        "[v, v]",
        "push(newStack(), v)",
        "append(newList(), v)",
        "add(newSet(), v)",
        "put(newMap(), v, v)",
    ] {
        exhaust(&format!("v := 0; while (v != 1) v := {wrap}; return v;"), &limited(SMALL));
    }
}

#[test]
fn a_deeply_nested_value_can_be_compared_and_printed() {
    const DEPTH: usize = 200_000;
    let outcome = run(&format!(
        "a := 0; b := 0; for (i := 0; i < {DEPTH}; i++) {{ a := [a]; b := [b]; }}
         return [a == b, size(\"\" + a)];"
    ));
    assert_eq!(rows(outcome.table()), [(format!("[true, {}]", 2 * DEPTH + 1), 0)]);
}

#[test]
fn printing_a_small_value_with_a_huge_text_ends_at_the_budget() {
    for last in ["return v;", "print v;", "return size(\"\" + v);", "print-ranking v;"] {
        exhaust(&format!("v := 0; for (i := 0; i < 80; i++) v := [v, v]; {last}"), &limited(SMALL));
    }
}

#[test]
fn comparing_small_values_with_huge_texts_does_not_hang() {
    let source = "a := 0; b := 0; for (i := 0; i < 80; i++) { a := [a, a]; b := [b, b]; }
                  return [a == b, size(add(add(newSet(), [a, 0]), [b, 1]))];";
    check(source, &[("[true, 2]", 0)]);
}

#[test]
fn a_shared_value_is_not_charged_for_its_copies() {
    check("a := [1]; for (i := 0; i < 30; i++) a := [a, a]; return size(a);", &[("2", 0)]);
    let source = "a := 0; b := 0; for (i := 0; i < 200; i++) { a := [a, a]; b := [b, b]; }
                  c := a <<1>> b; same := c == b; c[0] := 1; c[1] := 2; return [same, c];";
    check(source, &[("[true, [1, 2]]", 0)]);
}

#[test]
fn shared_values_that_differ_deep_inside_are_told_apart_and_sorted() {
    let source = "same := 0; low := 0; high := 1; twin := 0;
                  for (i := 0; i < 80; i++) {
                      low := [same, low]; high := [twin, high];
                      same := [same, same]; twin := [twin, twin];
                  }
                  sorted := toArray(add(add(newSet(), [high, 0]), [low, 1]));
                  return [low == high, sorted[0][1], sorted[1][1]];";
    check(source, &[("[false, 1, 0]", 0)]);
}

#[test]
fn a_stop_outside_any_loop_blames_what_keeps_the_search_going() {
    let counting = "x := 0; while (false <<1>> true) x++;";
    let recursing = "define f() { return 0 <<1>> 1 + f(); } x := 0; x := f();";
    for (source, blamed) in [
        (format!("{counting} observe x < 3; return x;"), "while"),
        (format!("{counting} return size(array(x < 9 ? 0 : 2000000000));"), "while"),
        (format!("{recursing} return size(array(x < 9 ? 0 : 2000000000));"), "f()"),
        (
            "x := 0; while (x < 3) x++; y := array(2000000000); return y;".to_owned(),
            "y := array(2000000000);",
        ),
    ] {
        let limits = if source.contains("array") { SMALL_MEMORY } else { SMALL };
        let outcome = exhaust(&source, &Setup { ranks: RankLimit::Enough, ..limited(limits) });
        assert_eq!(&source[outcome.with_code("budget-exhausted")[0].at.clone()], blamed);
    }
}

#[test]
fn endless_printing_ends_at_the_budget() {
    exhaust("n := 0; while (true) { print n; n++; }", &limited(SMALL));
}

/// A walker on a ring of five, seen by a noisy sensor. Each step has variables of its own, so
/// states merge only if the dead ones are forgotten.
pub fn unrolled_walk(length: usize) -> String {
    let steps = (1..=length).map(|t| {
        let (before, seen) = (t - 1, (t * t) % 5);
        format!("at{t} := (at{before} + (1 <<1>> 0 <<1>> 2)) % 5; observe-l (2) at{t} == {seen};\n")
    });
    format!("at0 := <<0 ... 5>>;\n{}return at{length};", steps.collect::<String>())
}

pub fn looped_walk(length: usize) -> String {
    format!(
        "at := <<0 ... 5>>;
         for (t := 1; t <= {length}; t++) {{
             at := (at + (1 <<1>> 0 <<1>> 2)) % 5;
             seen := at <<2>> <<0 ... 5>>;
             observe seen == (t * t) % 5;
         }}
         return at;"
    )
}

#[test]
fn the_work_for_a_hidden_markov_model_grows_linearly() {
    for model in [unrolled_walk, looped_walk] {
        for (ranks, beliefs) in
            [(RankLimit::All, false), (RankLimit::UpTo(0), false), (RankLimit::Enough, true)]
        {
            let [short, long] = [100, 800].map(|length| {
                let outcome =
                    run_with(&model(length), &Setup { ranks, beliefs, ..Setup::default() });
                assert!(!outcome.table().rows.is_empty());
                outcome.steps
            });
            // Eight times the length. Quadratic growth would be 64 times the work.
            assert!(long > 4 * short && long < 12 * short, "{short} then {long}, under {ranks:?}");
        }
    }
}

#[test]
fn a_limit_on_ranks_spares_the_work_beyond_it() {
    let source = "faults := array(14, false);
                  for (i in [0 ... 14]) faults[i] := false <<1>> true;
                  return faults;";
    let [few, all] = [RankLimit::UpTo(1), RankLimit::All]
        .map(|ranks| run_with(source, &Setup { ranks, ..Setup::default() }));
    assert_eq!((few.table().rows.len(), all.table().rows.len()), (1 + 14, 1 << 14));
    assert!(few.steps * 20 < all.steps, "{} against {}", few.steps, all.steps);
}
