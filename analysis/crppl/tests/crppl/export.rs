//! `export --to unconditioned`: how it reads, and that it means what its original means.

use expect_test::expect;
use surmise_core::{Budget, CancelToken, Language, Request, WrongCall};
use surmise_crppl::Crppl;

use crate::file::File;
use crate::harness::{AMPLE, Outcome, chance, probability, run, run_with, showing};
use crate::model::generator::{Recursion, Shape, generate};
use crate::model::seeds;

fn try_export(source: &str) -> Result<String, WrongCall> {
    let budget = Budget::new(AMPLE, CancelToken::default());
    let linked = File::new(source).linked;
    Ok(Crppl::export(&linked, "unconditioned", &Request::default(), &budget)?.text.unwrap())
}

#[track_caller]
fn export(source: &str) -> String {
    let text = try_export(source).unwrap_or_else(|wrong| panic!("{} in\n{source}", wrong.0));
    assert!(!text.contains("observe") && !text.contains("query"), "{text}");
    text
}

/// The kinds of error that runs meet. An illegal query becomes an endless loop, which is none.
fn faults(outcome: &Outcome) -> [bool; 2] {
    ["runtime-error", "invalid-probability"].map(|code| outcome.codes().contains(&code))
}

/// Says whether there were answers to compare.
#[track_caller]
fn assert_agrees(source: &str, request: &Request) -> bool {
    let text = export(source);
    let (original, exported) = (run_with(source, request), run_with(&text, request));
    let both = format!("\n{source}\nbecame\n{text}");
    assert_eq!((original.evaluation.stop, exported.evaluation.stop), (None, None), "{both}");
    assert_eq!(faults(&original), faults(&exported), "{both}");
    let (wanted, found) = (&original.evaluation.answers, &exported.evaluation.answers);
    assert!(found.len() >= wanted.len(), "{both}");
    for (wanted, found) in wanted.iter().zip(found) {
        assert_eq!(wanted.name, found.name, "{both}");
        assert_eq!(wanted.table.rows.len(), found.table.rows.len(), "{}{both}", wanted.name);
        for row in &wanted.table.rows {
            let other = found.table.rows.iter().find(|it| it.value == row.value);
            let other = other.unwrap_or_else(|| panic!("no row {row:?}{both}"));
            let [[low, high], [other_low, other_high]] =
                [row, other].map(probability).map(|it| it.bounds.unwrap_or([it.value; 2]));
            assert!(low <= other_high + 1e-9 && other_low <= high + 1e-9, "{row:?}{other:?}{both}");
        }
    }
    // What the export adds to `main` has one value.
    assert!(wanted.is_empty() || found[wanted.len()..].iter().all(|it| it.table.rows.len() <= 1));
    !wanted.is_empty()
}

#[track_caller]
fn assert_chance(source: &str, shown: &str, value: &str, expected: f64) {
    assert!(assert_agrees(source, &Request::default()));
    let text = export(source);
    let found = chance(&run_with(&text, &showing(&[shown])).answer(shown).table, value);
    assert!((found - expected).abs() < 1e-12, "{found} is not {expected} in\n{text}");
}

#[test]
fn a_query_is_a_loop_that_puts_back_what_it_changed() {
    let source = "n := 1; query { step := uniform(3); n := n + step; observe n != 2; m := n }";
    expect![[r#"
        main() {
          rat n;
          rat step;
          rat m;
          n := 1;
          n_before := n;
          do {
            n := n_before;
            step := uniform(3);
            n := n + step;
            blocked := n == 2;
            if !blocked { m := n }
          } while blocked;
          // These are no part of the result.
          n_before := 0;
        }
    "#]]
    .assert_eq(&export(source));
    assert_chance(source, "n", "3", 0.5);
}

#[test]
fn a_function_tells_in_its_result_that_it_was_blocked() {
    let source = "
        int die() { out := uniform(3) - 1; observe out != 1 }
        total() { query { return uniform(2) + die() } }
        n := total()";
    expect![[r#"
        const BLOCKED = 0;

        // Moves a number out of the way of BLOCKED, and back.
        pack(x) {
          if x >= 0 { return x + 1 } else { return x }
        }
        unpack(x) {
          if x > 0 { return x - 1 } else { return x }
        }

        // Gives BLOCKED, or else its result, packed.
        int try_die() {
          int out := uniform(3) - 1;
          if out == 1 { return BLOCKED }
          return pack(out);
        }

        total() {
          do {
            operand := uniform(2);
            from_die := try_die();
            blocked := from_die == BLOCKED;
            if !blocked { return operand + unpack(from_die) }
          } while blocked;
        }

        main() {
          rat n;
          n := total();
        }
    "#]]
    .assert_eq(&export(source));
    assert_chance(source, "n", "0", 0.5);
}

#[test]
fn no_result_is_taken_for_a_block() {
    for [first, second] in
        [["0", "-1"], ["-1/2", "1/2"], ["false", "true"], ["\"(blocked)\"", "\"\""]]
    {
        let source = format!(
            "f() {{ c := flip(0.5); observe c || flip(0.5); if c {{ return {first} }} out := {second} }}
             query {{ x := f() }}"
        );
        assert_chance(&source, &format!("x == {first}"), "true", 2.0 / 3.0);
    }
}

#[test]
fn a_function_without_a_result_can_block() {
    let source = "
        void need(out) { observe out }
        zero(b) { need(b); return }
        query { n := uniform(4); m := zero(n > 0) + n }";
    assert_chance(source, "m", "1", 1.0 / 3.0);
}

#[test]
fn nothing_runs_after_a_failed_observation() {
    let source = "query { n := uniform(3); observe n > 0; m := 1 / n; if n == 0 { abort } }";
    assert_chance(source, "m", "1/2", 0.5);
}

#[test]
fn a_return_passes_all_the_queries_around_it() {
    let source = "
        query {
          a := flip(0.5);
          query { b := flip(0.5); if a && b { return } observe !b }
          c := c + 1;
          observe flip(0.5)
        }";
    // A first attempt returns with the chance 1/4, and gets to its end with 3/8.
    assert_chance(source, "c", "0", 0.4);
}

#[test]
fn operands_keep_their_order() {
    let functions = "
        stall() { if flip(0.5) { abort } return 1 }
        half() { observe flip(0.5); return 1 }
        sum(a, b) { return a + b }";
    for (value, ends) in [
        ("stall() + half()", 1.0 / 3.0),
        ("half() + stall()", 0.5),
        ("sum(stall(), half())", 1.0 / 3.0),
        ("max(stall(), half()) + 1", 1.0 / 3.0),
        ("(stall() + 1) [half()] 0", 0.5),
    ] {
        assert_chance(&format!("{functions} query {{ n := {value} }}"), "n", "2", ends);
    }
}

#[test]
fn a_side_that_is_not_needed_cannot_block() {
    for (statement, is_set) in [
        ("b := a && no()", 0.0),
        ("b := a || no()", 1.0),
        ("if a { skip } else if no() { skip }", 1.0),
        ("b := no() [1 [0.5] 0] true", 0.5),
        ("while a && no() { skip }", 0.0),
        ("do { skip } while a && no()", 0.0),
    ] {
        let source = format!(
            "no() {{ observe false; return true }} query {{ a := flip(0.5); {statement} }}"
        );
        assert_chance(&source, "a", "true", is_set);
    }
}

#[test]
fn a_loop_evaluates_its_condition_afresh() {
    let source = "
        more(n) { observe flip(0.5); return n < 2 && flip(0.5) }
        query { while more(n) { n := n + 1 } }";
    // The three lengths pass with the chances 1/4, 1/16 and 1/32.
    assert_chance(source, "n", "2", 1.0 / 11.0);
}

#[test]
fn an_int_is_checked_where_the_original_checks_it() {
    for source in [
        "f(int a, b) { return a + b } g() { observe false } query { if flip(0.5) { f(1/2, g()) } }",
        "int f() { observe true; return 1/2 } query { f() }",
        "query { n := 1/2; int n; observe flip(0.5) }",
    ] {
        assert_eq!(run(&export(source)).codes(), ["runtime-error"], "{source}");
    }
}

#[test]
fn added_names_give_way_to_those_of_the_program() {
    let source = "
        const x = 1; const blocked = 2; const result = 3;
        pack(n) { return 2 * n } unpack() { return 5 } try_f() { return 7 }
        f(BLOCKED) { observe flip(0.5); return BLOCKED }
        g() { out := true; observe flip(0.5) }
        from_f := 10; n_before := 20;
        query { if g() { n := n + f(pack(x)) + unpack() + try_f() + blocked + result } }";
    assert_chance(source, "n + from_f + n_before", "49", 1.0);
}

#[test]
fn a_program_without_variables_keeps_its_one_answer() {
    let text = export("query { { abort } [0.25] { observe flip(1/3) } }");
    assert_eq!(chance(&run(&text).answer("main").table, "terminates"), 0.5);
}

#[test]
fn literals_and_brackets_keep_their_meaning() {
    let constants = r#"const a = 1e-400 + 1e30 + 0.55 + 1200 + 0.001 + 1//3 + 1//1024 + 0;
const b = (1 - (2 - 3)) * -(-4) / (5 * 6) % 7;
const c = ((1 < 2) == true || false) && !("\"\\" == "");
"#;
    assert!(export(constants).starts_with(constants), "{}", export(constants));
}

#[test]
fn values_that_are_no_longer_needed_do_not_multiply_the_states() {
    // The results of the calls have 5^16 combinations, and their sum has 65 values.
    let named: String = (0..16).map(|i| format!("d{i} := die(); n := n + d{i};")).collect();
    let (stepwise, at_once) = ("n := n + die();".repeat(16), ["die()"; 16].join(" + "));
    for program in [
        format!("query {{ {stepwise} if n > 30 {{ return }} }}"),
        format!("query {{ n := {at_once} }}"),
        format!("sum() {{ query {{ {named} }} return n }} total := sum()"),
    ] {
        let source = format!("die() {{ out := uniform(6); observe out < 5 }} {program}");
        assert!(assert_agrees(&source, &Request::default()));
    }
}

#[test]
fn long_runs_of_observations_and_branches_do_not_nest() {
    let branches = (0..40).map(|n| format!("if is(n, {n}) {{ m := {n} }} else"));
    let source = format!(
        "is(a, b) {{ observe a != 1 || b != 0; return a == b }}
         query {{ n := uniform(41); {} {} {{ m := -1 }} }}",
        "observe n != 2;".repeat(40),
        branches.collect::<Vec<_>>().join(" "),
    );
    assert_chance(&source, "m", "-1", 1.0 / 39.0);
    assert!(!export(&source).contains(&"  ".repeat(15)));
}

#[test]
fn an_export_beyond_the_limits_of_the_parser_is_refused() {
    let source = format!(
        "query {{ {} x := 1 {} }}",
        "observe x > 0; if true {".repeat(600),
        "}".repeat(600)
    );
    let worker = std::thread::Builder::new().stack_size(surmise_core::STACK_BYTES);
    let refusal = worker.spawn(move || try_export(&source)).unwrap().join().unwrap().unwrap_err();
    assert!(refusal.0.contains("nested more than"), "{}", refusal.0);
}

#[test]
fn each_export_agrees_with_its_original() {
    for recursion in [Recursion::None, Recursion::Bounded, Recursion::Unbounded] {
        let (mut tried, mut compared) = (0, 0);
        for seed in seeds(100) {
            let source = generate(seed, Shape { recursion, has_faults: seed % 4 == 0 }).source();
            assert_agrees(&source.text, &showing(&source.shown));
            compared += usize::from(assert_agrees(&source.text, &Request::default()));
            tried += 1;
        }
        assert!(3 * compared >= tried, "only {compared} of {tried} programs had answers");
    }
}
