//! Programs with infinitely many states, and a known answer.

use surmise_core::{Budget, CancelToken, Language, NoFiles, Request, Stop};
use surmise_crppl::Crppl;

use crate::file::File;
use crate::harness::{AMPLE, Outcome, chance, probability, run_within, showing, with_beliefs};

const MEBIBYTES: [usize; 3] = [1, 2, 4];
const COUNT: &str = "while flip(0.999) { n := n + 1 }";

fn partial(source: &str, request: &Request, mebibytes: usize) -> Outcome {
    let outcome = run_within(source, request, mebibytes);
    assert_eq!(outcome.evaluation.stop, Some(Stop::Memory), "in {source}");
    assert_eq!(outcome.codes(), ["budget-exhausted"], "in {source}");
    assert!(outcome.evaluation.answers.iter().all(|answer| !answer.table.complete));
    outcome
}

/// `truth` gives the chance of each value of `n`, and those add up to `ends`. With the largest
/// budget, the rows must account for the share `found` of that.
#[track_caller]
fn assert_encloses(source: &str, truth: impl Fn(i32) -> f64, ends: f64, found: f64) {
    let requests = [with_beliefs(), showing(&["n"]), Request::default()];
    for (request, mebibytes) in requests.into_iter().zip(MEBIBYTES) {
        let outcome = partial(source, &request, mebibytes);
        let answer = outcome.answer("n");
        for row in &answer.table.rows {
            let (figure, truth) = (probability(row), truth(row.value.parse().unwrap()));
            let [low, high] = figure.bounds.unwrap();
            assert!(low <= truth && truth <= high, "{row:?} is {truth:e}");
            assert!(low <= figure.value && figure.value <= truth * (1.0 + 1e-9), "{row:?}");
            assert_eq!(figure.exact, None);
        }
        let termination = answer.facts.termination.unwrap();
        let sum: f64 = answer.table.rows.iter().map(|row| probability(row).value).sum();
        assert!((sum - termination).abs() <= 1e-9, "rows {sum}, termination {termination}");
        assert!(termination <= ends + 1e-12, "{termination} is above {ends}");
        assert!(mebibytes < MEBIBYTES[2] || sum >= found * ends, "only {sum} of {ends}");
    }
}

/// The chance of `n` among the multiples of `step`, where each is `ratio` times as likely as the
/// number before it.
fn geometric(ratio: f64, step: i32) -> impl Fn(i32) -> f64 {
    move |n| if n % step == 0 { (1.0 - ratio.powi(step)) * ratio.powi(n) } else { 0.0 }
}

/// The chance that a walk from 1, which rises with chance `p`, rises `n` times before it is at 0.
fn catalan(p: f64) -> impl Fn(i32) -> f64 {
    let growth = move |k: f64| 2.0 * (2.0 * k + 1.0) / (k + 2.0) * p * (1.0 - p);
    move |n| (1.0 - p) * (0..n).map(|k| growth(k.into())).product::<f64>()
}

#[test]
fn a_counter() {
    assert_encloses("while flip(1/2) { n := n + 1 }", geometric(0.5, 1), 1.0, 1.0 - 1e-9);
    assert_encloses(COUNT, geometric(0.999, 1), 1.0, 0.9);
}

#[test]
fn a_counter_that_recurses() {
    let by_argument = "f(k) { return f(k + 1) [0.9] k } n := f(0)";
    assert_encloses(by_argument, geometric(0.9, 1), 1.0, 0.9);
    assert_encloses("f() { return 1 + f() [0.9] 0 } n := f()", geometric(0.9, 1), 1.0, 0.99);
}

#[test]
fn a_posterior() {
    let source = format!("query {{ {COUNT} observe n % 3 == 0 }}");
    assert_encloses(&source, geometric(0.999, 3), 1.0, 0.5);
}

#[test]
fn a_posterior_that_lies_mostly_beyond_the_search() {
    let source = "query { while flip(0.99999) { n := n + 1 } observe n == 0 || n >= 100000 }";
    let evidence = 1e-5 + 0.99999f64.powi(100_000);
    assert_encloses(source, |n| 1e-5 * 0.99999f64.powi(n) / evidence, 1.0, 1e-5);
}

#[test]
fn nested_queries() {
    let source = format!(
        "even() {{ query {{ {COUNT} observe n % 2 == 0 }} return n }}
        query {{ n := even(); observe n % 3 == 0 }}"
    );
    assert_encloses(&source, geometric(0.999, 6), 1.0, 0.3);
}

#[test]
fn a_walk_that_counts_its_rises() {
    for p in [0.25, 0.5, 0.75] {
        let source = format!(
            "x := 1; while x > 0 {{ {{ x := x + 1; n := n + 1 }} [{p}] {{ x := x - 1 }} }}"
        );
        assert_encloses(&source, catalan(p), f64::min(1.0, (1.0 - p) / p), 0.8);
    }
}

#[test]
fn the_size_of_a_random_tree() {
    let source = "size() { return 1 + size() + size() [3/4] 0 } n := size()";
    assert_encloses(source, catalan(0.75), 0.25 / 0.75, 0.99);
}

#[test]
fn a_wide_unlikely_branch_does_not_starve_a_long_likely_one() {
    let source = "
        { while flip(0.9) { x := 10 * x + uniform(10) } n := 1 + 0 * x }
        [1e-6]
        { while i < 60 { i := i + 1; y := y != flip(1/2) } }";
    assert_encloses(source, |n| if n == 1 { 1e-6 } else { 1.0 - 1e-6 }, 1.0, 1.0 - 2e-6);
}

#[test]
fn a_huge_draw() {
    assert_encloses("n := uniform(1e9)", |_| 1e-9, 1.0, 1e-6);
    for count in ["1e18", "1e400"] {
        let outcome = partial(&format!("n := uniform({count})"), &Request::default(), 4);
        assert!(outcome.answer("n").facts.termination.unwrap() < 1e-9);
    }
}

#[test]
fn a_number_that_grows_for_ever_ends_in_the_budget() {
    for step in ["x + 1", "2 * x", "x * x", "x / 3", "x * x + 1/3"] {
        let source = format!("x := 2; {{ while x > 0 {{ x := {step} }} }} [1/4] {{}}");
        let outcome = partial(&source, &Request::default(), 4);
        assert!((chance(&outcome.answer("x").table, "2") - 0.75).abs() <= 1e-9, "in {source}");
    }
}

#[test]
fn what_a_partial_search_cannot_prove_is_not_reported() {
    for source in [
        format!("query {{ {COUNT} observe n > 1e9 }}"),
        format!("query {{ {COUNT} observe n < 1e9 }}"),
        format!("{COUNT} if n > 1e9 {{ n := 0 }}"),
        "while n < 1e30 { n := n + 1 + uniform(2) }".to_owned(),
        "f(n) { if n < 1e30 { f(n + 1) } } query { f(0); observe false }".to_owned(),
    ] {
        for mebibytes in MEBIBYTES {
            partial(&source, &with_beliefs(), mebibytes);
        }
    }
}

#[test]
fn an_error_that_a_partial_search_meets_is_reported() {
    for (rest, code) in [
        ("x := 1 / (n - 40)", "runtime-error"),
        ("x := flip(n / 40)", "invalid-probability"),
        ("query { observe n != 40 }", "illegal-query"),
    ] {
        let outcome = run_within(&format!("{COUNT} {rest}"), &Request::default(), 2);
        assert!(outcome.codes().contains(&code), "{:?} for {rest}", outcome.codes());
        assert_eq!(outcome.evaluation.answers, []);
    }
}

#[test]
fn a_cancelled_run_claims_nothing() {
    let token = CancelToken::default();
    token.cancel();
    let (file, budget) = (File::new(COUNT), Budget::new(AMPLE, token));
    let evaluation = Crppl::evaluate(&file.linked, &with_beliefs(), &NoFiles, &budget).unwrap();
    assert_eq!(evaluation.stop, Some(Stop::Cancelled));
    assert!(evaluation.answers.iter().all(|it| !it.table.complete && it.table.rows.is_empty()));
}
