//! `print` and `print-ranking`.

use surmise_core::RankLimit;

use crate::harness::{Setup, run, run_with};

#[track_caller]
fn check_printed(source: &str, expected: &[&str]) {
    for ranks in [RankLimit::All, RankLimit::Enough, RankLimit::UpTo(0)] {
        for beliefs in [false, true] {
            let outcome = run_with(source, &Setup { ranks, beliefs, ..Setup::default() });
            assert!(outcome.table().complete);
            assert_eq!(outcome.printed, expected, "under {ranks:?}, with beliefs: {beliefs}");
        }
    }
}

#[test]
fn a_single_alternative_prints_each_line_once_and_in_order() {
    check_printed(
        r#"define say(n) { print "in " + n; return n; }
           print "first"; for (i in [3, 3]) print i; print say(1) + 1;"#,
        &["first", "3", "3", "in 1", "2"],
    );
}

#[test]
fn a_search_for_a_surprising_outcome_does_not_repeat_earlier_lines() {
    check_printed(
        r#"print "once"; x := 0 <<7>> 1; observe x == 1; print x; return x;"#,
        &["once", "1"],
    );
}

#[test]
fn strings_print_bare_also_inside_collections() {
    check_printed(
        r#"print [-3, true, "a b", array(1)]; print put(newMap(), ["k"], add(newSet(), "v"));"#,
        &["[-3, true, a b, [null]]", "Map([[k] -> Set(v)])"],
    );
}

#[test]
fn several_alternatives_print_each_text_at_least_once() {
    let mut printed = run("x := <<0 ... 4>> <<2>> 9; print x / 2;").printed;
    printed.sort();
    printed.dedup();
    assert_eq!(printed, ["0", "1", "4"]);
}

#[test]
fn print_ranking_shows_the_whole_ranking_whatever_the_limit() {
    check_printed(
        "x := (2 <<0>> 1) <<3>> 5; print-ranking(x  *  2); return x;",
        &["Ranking over x  *  2:", "Rank 0: [2, 4]", "Rank 3: [10]"],
    );
}

#[test]
fn print_ranking_shortens_a_rank_of_more_than_five_values() {
    check_printed(
        "x := <<0 ... 5>> <<1>> <<10 ... 16>>; print-ranking x;",
        &["Ranking over x:", "Rank 0: [0, 1, 2, 3, 4]", "Rank 1: [10, 11, 12, 13, 14] (size: 6)"],
    );
}

#[test]
fn print_ranking_in_a_branch_shows_the_local_ranks() {
    check_printed(
        "x := 0 <<0>> 1 <<2>> 2; if (x > 0) print-ranking x;",
        &["Ranking over x:", "Rank 0: [1]", "Rank 2: [2]"],
    );
}
