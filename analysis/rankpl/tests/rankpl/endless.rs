//! Rankings without end: the engine's first ranks are those of a deep unrolling.

use proptest::collection::vec;
use proptest::prelude::*;
use surmise_core::RankLimit;

use crate::harness::{Setup, check_ranks, rows, run_with};
use crate::model::{
    Expr, Function, Program, Stat, assert_agrees, binary, call, int, limits_up_to, meaning, seeded,
    var, within,
};

/// A function `count` and statements that leave 0, 1, 2, … in `n`, at ranks `step` apart.
fn counting(form: u8, step: i32) -> (Function, Vec<Stat>) {
    let (x, step) = (var("x"), || int(step));
    let next = call("count", binary(var("x"), "+", int(1)));
    let forever = |usual, name| {
        let round = Stat::Normally(step(), vec![usual], vec![Stat::Increment(name)]);
        Stat::While(Expr::Bool(true), vec![round])
    };
    let body = match form {
        0 => Stat::Return(x.or_at(step(), next)),
        1 => Stat::Normally(step(), vec![Stat::Return(x)], vec![Stat::Return(next)]),
        // The call needs its own result.
        2 => Stat::Return(int(0).or_at(step(), binary(call("count", x), "+", int(1)))),
        _ => forever(Stat::Return(x), "x"),
    };
    let again = Expr::Bool(false).or_at(step(), Expr::Bool(true));
    let draw = match form {
        0..=3 => Stat::Assign("n", call("count", int(0))),
        4 => forever(Stat::Break, "n"),
        _ => Stat::While(again, vec![Stat::Increment("n")]),
    };
    let count = Function { name: "count", cached: false, parameters: vec!["x"], body: vec![body] };
    (count, vec![Stat::Assign("n", int(0)), draw])
}

/// A statement to follow the count. Whichever are chained, each condition that must be searched
/// for is met by some `n`, so the search ends.
fn sequel(form: u8, bound: i32, strength: i32) -> Stat {
    let above = binary(var("n"), ">", int(bound));
    let even = binary(binary(var("n"), "%", int(2)), "==", int(0));
    let never = binary(var("n"), "<", int(0));
    let bump = Stat::Assign("a", var("a").or_at(int(strength), binary(var("a"), "+", int(1))));
    match form {
        0 => Stat::Observe(above),
        1 => Stat::Observe(binary(binary(var("n"), "%", int(3)), "!=", int(0))),
        2 => Stat::ObserveL(int(strength), above),
        3 => Stat::ObserveL(int(strength), never),
        4 => Stat::ObserveJ(int(strength), even),
        5 => Stat::If(even, vec![Stat::Observe(above)], vec![bump]),
        6 => Stat::If(never, vec![Stat::Observe(above)], vec![bump]),
        7 => Stat::Normally(int(strength), vec![Stat::Observe(above)], vec![bump]),
        8 => Stat::Assign("a", Expr::Rank(Box::new(above))),
        9 => Stat::If(binary(var("n"), "==", int(bound)), vec![Stat::Return(var("a"))], vec![]),
        10 => Stat::CurrentRank("a"),
        _ => Stat::Assign("a", Expr::Builtin("size", vec![Expr::Infer("count", vec![var("a")])])),
    }
}

fn endless_programs() -> impl Strategy<Value = Program> {
    (0..6u8, 1..3, vec((0..12u8, 0..5, 0..3), 0..4)).prop_map(|(form, step, sequels)| {
        let (count, mut body) = counting(form, step);
        body.insert(0, Stat::Assign("a", int(0).or_at(int(2), int(1))));
        body.extend(sequels.into_iter().map(|(form, bound, by)| sequel(form, bound, by)));
        body.push(Stat::Return(Expr::Array(vec![var("n"), var("a")])));
        Program { functions: vec![count], body }
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_first_ranks_are_those_of_a_deep_unrolling(program in endless_programs()) {
        let (Some(deep), Some(deeper)) = (meaning(&program, 45), meaning(&program, 51)) else {
            return Err(TestCaseError::reject("too large"));
        };
        for limit in limits_up_to(0..=4).chain([RankLimit::Enough]) {
            let settled = within(&deep.rows, limit) == within(&deeper.rows, limit);
            prop_assert!(settled, "the unrolling is too shallow for {:?}", limit);
            assert_agrees(&program, &deeper.rows, limit);
        }
    }
}

const RETRIES: &str = "define retries() { return 0 <<1>> retries() + 1; }";

#[test]
fn two_endless_draws_combine_under_one_observation() {
    let source =
        format!("{RETRIES} x := retries(); y := retries(); observe x * y >= 2; return [x, y];");
    // The rank is x + y, less the 3 of the cheapest pair.
    let pairs = [("[1, 2]", 0), ("[2, 1]", 0), ("[1, 3]", 1), ("[2, 2]", 1), ("[3, 1]", 1)];
    check_ranks(&source, RankLimit::UpTo(1), &pairs);
}

#[test]
fn a_limit_ends_the_run_though_no_new_outcome_ever_comes() {
    let source = format!("{RETRIES} return retries() > 0;");
    check_ranks(&source, RankLimit::UpTo(9), &[("false", 0), ("true", 1)]);
}

#[test]
fn a_cut_makes_an_endless_ranking_finite() {
    let source = format!("{RETRIES} x := retries(); cut(3); observe x != 1; return x;");
    check_ranks(&source, RankLimit::UpTo(50), &[("0", 0), ("2", 2)]);
}

#[test]
fn infer_stops_after_rank_zero() {
    let source = format!(
        "{RETRIES} define late() {{ x := retries(); observe x > 6; return x; }} return infer(late());"
    );
    check_ranks(&source, RankLimit::All, &[("[7]", 0)]);
}

#[test]
fn a_surprising_alternative_that_never_ends_does_not_hold_up_the_others() {
    let source = "x := 1 <<1>> 2 <<4>> 3; while (x == 3) skip; return x;";
    check_ranks(source, RankLimit::UpTo(2), &[("1", 0), ("2", 1)]);
}

#[test]
fn without_a_limit_an_endless_ranking_gives_twenty_rows_and_says_that_more_follow() {
    let setup = Setup { ranks: RankLimit::Enough, ..Setup::default() };
    let outcome = run_with(&format!("{RETRIES} return retries();"), &setup);
    assert_eq!(rows(outcome.table()), (0..20).map(|n| (n.to_string(), n)).collect::<Vec<_>>());
    assert!(outcome.table().more);
}
