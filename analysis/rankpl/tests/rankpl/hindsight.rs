//! What is believed at a place once all later observations are known.

use surmise_core::{Limits, RankLimit, Stop};

use crate::budget::{SMALL, looped_walk, unrolled_walk};
use crate::harness::{Outcome, Setup, rows, run_with};

fn editor() -> Setup<'static> {
    Setup { ranks: RankLimit::Enough, beliefs: true, ..Setup::default() }
}

/// Each `value@rank` at the `$0`, and `…` if more may follow.
fn in_the_end(marked: &str, setup: &Setup<'_>) -> (Option<String>, Outcome) {
    let outcome = run_with(&marked.replace("$0", ""), setup);
    let offset = marked.find("$0").expect("a cursor");
    let shown = outcome.in_the_end.iter().find(|(at, ..)| at.start == offset).map(|(.., table)| {
        let rows = rows(table).into_iter().map(|(value, rank)| format!("{value}@{rank}"));
        rows.chain(table.more.then(|| "…".to_owned())).collect::<Vec<_>>().join(" ")
    });
    (shown, outcome)
}

#[track_caller]
fn check(marked: &str, expected: &str) {
    assert_eq!(in_the_end(marked, &editor()).0.as_deref(), Some(expected), "in {marked}");
}

#[test]
fn a_later_observation_reaches_back_to_a_variable_that_is_gone() {
    let start = "$0pump := \"ok\" <<2>> \"worn\"; valve := 0 <<3>> 1;";
    check(&format!("{start} flow := pump == \"ok\" & valve == 0; observe !flow;"), "worn@0 ok@1");
    check(&format!("{start} observe pump != \"ok\"; pump := 0; return pump;"), "worn@0");
    check(&format!("{start} observe-l (5) pump != \"ok\"; return 0;"), "worn@0 ok@3");
    check(&format!("{start} observe-j (5) pump != \"ok\"; return 0;"), "worn@0 ok@5");
    check(&format!("{start} return valve;"), "ok@0 worn@2");
}

#[test]
fn a_variable_is_known_where_it_is_read() {
    check("x := 0 <<1>> 1 <<1>> 2; y := $0x % 2; observe y == 0; return y;", "0@0 2@2");
    check("x := 0 <<1>> 1; observe $0x == 1;", "1@0");
    check("x := 1 + 2; return $0x;", "3@0");
}

#[test]
fn a_line_whose_runs_are_all_ruled_out_has_an_empty_table() {
    check("x := 0 <<1>> 1; if (x == 0) $0y := 5; observe x == 1; return x;", "");
}

#[test]
fn an_observation_in_a_branch_does_not_count_against_the_branch() {
    let start = "storm := false <<1>> true; sirens := false <<4>> true; if (storm) observe sirens;";
    check(&format!("$0{start}"), "false@0 true@1");
    check(&start.replace("sirens :=", "$0sirens :="), "false@0 true@1");
}

#[test]
fn a_cut_rules_out_a_run_by_its_own_rank_also_after_it_has_merged() {
    check("$0x := 0 <<1>> 1 <<1>> 2; x := 7 <<0>> 8 <<0>> 9; cut(2); return x;", "0@0 1@1");
    // The normal way on is closed to the run with `x` = 1.
    check("$0x := 0 <<1>> 1; y := 0 <<0>> 1; normally (3) cut(1); return 0;", "0@0 1@4");
}

#[test]
fn runs_keep_their_distance_through_a_reset() {
    check("$0x := 0 <<1>> 1 <<1>> 2; observe x > 0; reset; return 0;", "1@0 2@1");
    check("$0x := 0 <<1>> 1; block; reset; return 0;", "");
}

#[test]
fn a_cached_call_counts_for_each_of_its_callers() {
    let noisy = "define $noisy() { $0n := 0 <<1>> 1 <<2>> 2; return n; }";
    check(&format!("{noisy} a := noisy(); observe a == 0; observe noisy() == 2;"), "0@0 2@0");
    check("define twice($0n) { return 2 * n; } observe twice(1 <<1>> 2 <<1>> 3) > 2;", "2@0 3@1");
}

#[test]
fn nothing_is_claimed_inside_a_call_that_only_answers_a_question() {
    for question in ["y := infer(f());", "y := rank(f() == 1);", "print-ranking f();"] {
        let marked = format!("define f() {{ $0n := 0 <<1>> 1; return n; }} {question} return 0;");
        assert_eq!(in_the_end(&marked, &editor()).0, None, "for {question}");
    }
}

#[test]
fn what_infer_leaves_unexplored_hides_nothing_outside_it() {
    let restarting = "define f() { n := 0 <<1>> 1; reset; return 5; }";
    check(&format!("{restarting} $0x := 0 <<3>> 1; return infer(f());"), "0@0 1@3");
}

#[test]
fn a_loop_that_comes_round_for_ever_loses_no_run() {
    // The loop is only left with `x` = 0, which every other value leads back to.
    let round = "x := 0; while (x != 0 | (false <<1>> true)) { $0x := (x + 1) % 5; } return x;";
    check(round, "0@0 1@0 2@0 3@0 4@0");
    check(
        "x := 0; while (false <<1>> true) { $0x := 1 - x; } observe x == 1; return x;",
        "1@0 0@2",
    );
}

#[test]
fn a_cut_in_such_a_loop_leaves_later_rounds_open() {
    let marked = "x := 0; while (false <<1>> true) { $0x := 1 - x; cut(1); } observe x == 1;";
    check(marked, "1@0 …");
}

#[test]
fn an_endless_ranking_gives_the_ranks_that_are_proved() {
    let marked = "$0x := 0 <<1>> 1; n := 0; while (false <<1>> true) n++;
                  observe x == 1 | n > 500; return n;";
    check(marked, "1@0 …");
    let all_the_way = Setup { ranks: RankLimit::UpTo(500), ..editor() };
    assert_eq!(in_the_end(marked, &all_the_way).0.as_deref(), Some("1@0 0@500 …"));
}

#[test]
fn a_search_that_cannot_end_keeps_what_its_first_passes_proved() {
    let marked = "$0x := 0 <<1>> 1; n := 0; while (false <<1>> true) n++;
                  observe x == 1 | n > 2; return size(array(n > 20 ? 100000000 : 0));";
    let limits = Limits { memory_bytes: 8 << 20, ..Limits::RUN };
    let (shown, outcome) = in_the_end(marked, &Setup { limits, ..editor() });
    assert_eq!((shown.as_deref(), outcome.stop), (Some("1@0 0@2 …"), Some(Stop::Memory)));
}

#[test]
fn a_value_that_no_hint_had_room_for_can_come_first() {
    check("$0x := <<0 ... 1000>>; observe x == 777;", "777@0");
}

#[test]
fn a_run_that_does_not_end_claims_nothing() {
    for rest in ["while (x >= 0) x := (x + 1) % 1000;", "x := 1 / x;"] {
        let marked = format!("$0x := 0 <<1>> 1; {rest} observe x == 1; return x;");
        let (shown, outcome) = in_the_end(&marked, &Setup { limits: SMALL, ..editor() });
        assert!(shown.is_none() && !outcome.beliefs.is_empty(), "for {rest}");
    }
}

#[test]
fn a_trace_that_does_not_fit_costs_no_other_result() {
    let marked = "$0x := 0 <<1>> 1; for (i := 0; i < 40000; i++) y := i % 2; return x + y;";
    let limits = Limits { memory_bytes: 8 << 20, ..Limits::RUN };
    let (shown, outcome) = in_the_end(marked, &Setup { limits, ..editor() });
    assert_eq!((shown, outcome.table().rows.len()), (None, 2));
    assert!(outcome.beliefs.iter().any(|(at, ..)| at.start == 0));
    check(marked, "0@0 1@1");
}

#[test]
fn looking_back_over_a_hidden_markov_model_costs_a_few_runs_at_any_length() {
    for model in [unrolled_walk, looped_walk] {
        for length in [100, 800] {
            let plain = run_with(&model(length), &Setup { beliefs: false, ..editor() }).steps;
            let (shown, outcome) = in_the_end(&format!("$0{}", model(length)), &editor());
            assert_eq!(shown.map(|rows| rows.split(' ').count()), Some(5));
            assert!(outcome.steps < 4 * plain, "{} steps against {plain}", outcome.steps);
        }
    }
}
