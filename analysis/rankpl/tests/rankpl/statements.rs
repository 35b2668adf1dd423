//! Statements, with results worked out from the definition. They also pin down the corners on
//! which the literal reading in `model` relies.

use crate::harness::{check, run};

#[test]
fn an_empty_file_and_a_program_without_return_have_no_rows() {
    check("", &[]);
    check("x := 1 <<1>> 2; observe x == 2;", &[]);
}

#[test]
fn main_is_the_program_when_it_is_defined() {
    check("define main() { return helper(); } define helper() { return 4; }", &[("4", 0)]);
}

#[test]
fn an_observation_moves_the_survivors_down_to_rank_zero() {
    check("x := 1 <<2>> 2 <<3>> 3; observe x > 1; return x;", &[("2", 0), ("3", 3)]);
}

#[test]
fn an_observation_in_a_branch_does_not_make_the_branch_less_plausible() {
    let start = "side := 0 <<1>> 1; fault := false <<5>> true;";
    check(&format!("{start} if (side == 0) observe fault; return side;"), &[("0", 0), ("1", 1)]);
    check(&format!("{start} observe side != 0 | fault; return side;"), &[("1", 0), ("0", 5 - 1)]);
}

#[test]
fn a_side_that_fails_leaves_the_other_at_rank_zero() {
    check("x := 0; normally (6) block; exceptionally x := 1; return x;", &[("1", 0)]);
}

#[test]
fn a_rank_is_read_after_the_exceptional_side_unless_it_holds_a_call() {
    check("n := 1; exceptionally (n) n := 4; return n;", &[("1", 0), ("4", 4)]);
    check(
        "define cost() { return n; } n := 1; exceptionally (cost()) n := 4; return n;",
        &[("1", 0), ("4", 1)],
    );
}

#[test]
fn observe_j_sets_the_rank_of_the_other_side_and_observe_l_adds_to_it() {
    let start = "x := 0 <<5>> 1;";
    check(&format!("{start} observe-j (2) x == 1; return x;"), &[("1", 0), ("0", 2)]);
    check(&format!("{start} observe-l (2) x == 1; return x;"), &[("0", 0), ("1", 5 - 2)]);
    check(&format!("{start} observe-l x == 0; return x;"), &[("0", 0), ("1", 5 + 1)]);
}

#[test]
fn a_strength_is_read_in_each_alternative() {
    check("x := <<0 ... 3>>; observe-l (x * 3) x == 0; return x;", &[("0", 0), ("1", 3), ("2", 6)]);
}

#[test]
fn after_a_return_the_rest_of_the_block_is_a_branch() {
    check(
        "x := 0 <<2>> 1 <<5>> 2; if (x == 0) return x; observe x == 2; return x;",
        &[("0", 0), ("2", 2)],
    );
}

#[test]
fn break_leaves_the_innermost_loop_or_else_the_body() {
    check(
        "n := 0; for (i in [0 ... 3]) for (j in [0 ... 9]) { if (j == 2) break; n++; } return n;",
        &[("6", 0)],
    );
    check("normally (2) break; return 1;", &[("1", 2)]);
}

#[test]
fn those_that_left_a_loop_keep_their_ranks_when_a_later_round_fails() {
    check(
        "x := 0 <<1>> 3 <<3>> 1; for (i := 0; i < x; i++) observe i < 2; return x;",
        &[("0", 0), ("1", 1 + 3)],
    );
}

#[test]
fn for_in_reads_its_items_anew_each_round_unless_they_come_from_a_call() {
    let rest = "{ seen := seen + x; a[2] := 9; } return seen;";
    let start = "define same(a) { return a; } a := [1, 2, 3]; seen := \"\";";
    check(&format!("{start} for (x in a) {rest}"), &[("129", 0)]);
    check(&format!("{start} for (x in same(a)) {rest}"), &[("123", 0)]);
}

#[test]
fn for_in_walks_strings_and_takes_items_apart() {
    check(r#"s := ""; for (c in "añb") s := c + s; return s;"#, &[("bña", 0)]);
    check("n := 0; for ([x, [y]] in [[1, [2]], [3, [4]]]) n := n + x * y; return n;", &[("14", 0)]);
}

#[test]
fn targets_are_filled_from_left_to_right() {
    check("i := 0; a := [0, 0]; [i, a[i]] := [1, 7]; a[0]--; return a;", &[("[-1, 7]", 0)]);
}

#[test]
fn cut_keeps_the_ranks_below_its_bound() {
    check("x := 0 <<2>> 1 <<1>> 2; cut(3); return x;", &[("0", 0), ("1", 2)]);
    check("cut(0); return 1;", &[]);
}

#[test]
fn current_rank_tells_apart_the_states_that_differ_and_no_others() {
    check("unread := 0 <<3>> 1; currentRank(r); return r;", &[("0", 0), ("3", 3)]);
    check("x := 0 <<3>> 1; x := 0; currentRank(r); return r;", &[("0", 0)]);
}

#[test]
fn reset_starts_afresh_even_from_failure() {
    check("x := 1 <<1>> 2; block; reset; return isDefined(x);", &[("false", 0)]);
}

#[test]
fn a_branch_that_nothing_enters_is_not_run() {
    check("block; if (true) reset; else reset; return 1;", &[]);
}

#[test]
fn the_sides_of_a_choice_run_even_on_an_empty_ranking() {
    let sides = "{ reset; x := 1; } exceptionally { reset; x := 2; } return x;";
    check(&format!("block; normally (3) {sides}"), &[("1", 0), ("2", 3)]);
    check(&format!("block; normally (rank(true)) {sides}"), &[("1", 0)]);
    check("block; either skip; or reset; return 1;", &[("1", 0)]);
}

#[test]
fn a_rank_in_a_degree_is_that_of_the_entering_ranking_even_after_a_reset() {
    check(
        "x := 0 <<4>> 1; normally (rank(x == 1) + x) x := 7; exceptionally { reset; x := 2; } return x;",
        &[("7", 0), ("2", 6)],
    );
}

#[test]
fn an_impossible_side_runs_but_gives_no_row() {
    let source = "normally (rank(false)) x := 1; exceptionally { x := 2; print x; } return x;";
    check(source, &[("1", 0)]);
    assert_eq!(run(source).printed, ["2"]);
}

#[test]
fn a_strength_without_an_outcome_rules_out_the_alternative_on_either_side() {
    check(
        "x := 0 <<1>> 1 <<1>> 2; observe-l (<<0 ... x>>) x == 0; return x;",
        &[("1", 0), ("2", 1)],
    );
}

#[test]
fn a_new_variable_neither_inherits_nor_overwrites_the_value_of_an_old_one() {
    check(
        "old := 1; x := old <<1>> 2; if (x == 2) new := 5; return isDefined(new);",
        &[("false", 0), ("true", 1)],
    );
    check(
        "define f() { return old; } old := 1; new := 2; x := new + 1; return f() + x;",
        &[("4", 0)],
    );
}

#[test]
fn assertions_see_the_ranking_of_their_branch() {
    check(
        "x := 0 <<4>> 1 <<1>> 2;
         assert-ranked(x, [0, 0], [4, 1], [5, 2]);
         if (x > 0) { assert x != 0; assert-ranked(x, [0, 1], [1, 2]); }
         return 0;",
        &[("0", 0)],
    );
}
