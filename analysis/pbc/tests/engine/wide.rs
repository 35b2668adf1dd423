//! Steps whose interpretations are far too many to go through.

use crate::harness::{Outcome, as_check, assert_rows, run_within};

/// Answers the queries and checks the assumptions, in work that no enumeration could do with.
#[track_caller]
fn check(source: &str) -> Outcome {
    let outcome = run_within(source, &as_check(), 64);
    assert_eq!(outcome.evaluation.stop, None, "{}", outcome.report());
    assert!(outcome.evaluation.steps < 10_000_000, "{}", outcome.evaluation.steps);
    outcome
}

fn with_draws(count: usize, rest: &str) -> String {
    format!(
        ":- sorts item. :- objects 1..{count} :: item. :- variables I :: item.
        :- constants luck(item) :: pf.
        caused luck(I) = {{true: I / 100, false: 1 - I / 100}}. {rest}"
    )
}

#[test]
fn draws_that_a_step_does_not_read_cost_nothing() {
    let outcome = check(&with_draws(
        40,
        ":- constants won :: inertialFluent; bet(item) :: exogenousAction.
        bet(I) causes won if luck(I).
        noconcurrency.
        initially -won.
        :- query maxstep :: 2; 0: bet(7); 1: bet(20); probability :: 2: won.
        :- query maxstep :: 2; plan :: 2: won; top :: 2.",
    ));
    assert_eq!(outcome.codes(), []);
    assert_rows(outcome.table("0"), &[("false", 0.93 * 0.8), ("true", 1.0 - 0.93 * 0.8)]);
    let best = ("0: bet(40); 1: bet(40)", 1.0 - 0.6 * 0.6);
    assert_rows(outcome.table("1"), &[best, ("0: bet(39); 1: bet(40)", 1.0 - 0.61 * 0.6)]);
}

#[test]
fn a_noisy_or_is_not_taken_outcome_by_outcome() {
    let quiet: f64 = (1..=30).map(|it| 1.0 - f64::from(it) / 100.0).product();
    for law in ["caused alarm after luck(I).", "caused alarm after [\\/I | luck(I)]."] {
        let outcome = check(&with_draws(
            30,
            &format!(
                ":- constants alarm :: inertialFluent. {law} initially -alarm.
                :- query maxstep :: 2; probability :: 2: alarm."
            ),
        ));
        assert_eq!(outcome.codes(), []);
        assert_rows(outcome.table("0"), &[("true", 1.0 - quiet * quiet), ("false", quiet * quiet)]);
    }
}

#[test]
fn forty_loops_are_refuted_one_by_one() {
    // Each pair of gears could keep itself turning: every state has 2^39 supported models or more.
    let outcome = check(&with_draws(
        40,
        ":- constants driven :: inertialFluent(item*); left(item), right(item) :: sdFluent;
            engage :: exogenousAction.
        default -left(I) . default -right(I).
        caused left(I) if right(I) ++ driven = I.
        caused right(I) if left(I).
        engage causes driven = 30 if luck(30).
        caused driven = none after -engage.
        initially driven = 5.
        :- query maxstep :: 1; 0: engage; history; top :: 3.
        :- query maxstep :: 2; 0: engage; 1: -engage; probability :: 2: [\\/I | right(I)].",
    ));
    assert_eq!(outcome.codes(), []);
    let state = |it| format!("driven={it} & left({it}) & right({it})");
    let [stays, moves] = [5, 30].map(|it| format!("0: {} & engage; 1: {}", state(5), state(it)));
    assert_rows(outcome.table("0"), &[(&stays, 0.7), (&moves, 0.3)]);
    assert_rows(outcome.table("1"), &[("false", 1.0)]);
}

#[test]
fn an_outcome_that_needs_more_holes_than_there_are_has_no_state() {
    let outcome = check(
        ":- sorts pigeon. :- objects 1..8 :: pigeon. :- variables P, Q, H :: pigeon.
        :- constants hole(pigeon) :: inertialFluent(pigeon); storm :: inertialFluent; stormy :: initpf.
        caused stormy = {true: 0.9, false: 0.1}.
        impossible hole(P) = H & hole(Q) = H where P < Q.
        impossible storm & hole(P) = 8.
        initially storm if stormy.
        initially -storm & hole(P) = P if -stormy.
        :- query maxstep :: 1; distribution :: 1: storm, hole(8).",
    );
    assert_rows(outcome.table("0"), &[("(false, 8)", 1.0)]);
    let codes: Vec<_> = outcome.codes().into_iter().map(|it| it.0).collect();
    assert_eq!(codes, ["undetermined-initial-state"]);
}

#[test]
fn a_conflict_behind_many_free_choices_is_found_once() {
    // Four countries that all touch have no three colours, whatever the sixty islands have.
    let outcome = check(
        ":- sorts land; colour. :- objects 1..64 :: land; red, green, blue :: colour.
        :- variables L, M :: land; C :: colour.
        :- constants paint(land) :: inertialFluent(colour).
        impossible paint(L) = C & paint(M) = C where 31 =< L & L < M & M =< 34.
        :- query maxstep :: 0.",
    );
    assert_rows(outcome.table("0"), &[]);
    assert_eq!(outcome.codes(), [("no-solution", 4)]);
}

#[test]
fn every_colouring_counts_once() {
    // A strip of triangles has six colourings, each of which repeats after three corners.
    let outcome = check(
        ":- sorts corner; colour. :- objects 1..60 :: corner; red, green, blue :: colour.
        :- variables L, M :: corner; C :: colour.
        :- constants paint(corner) :: inertialFluent(colour).
        impossible paint(L) = C & paint(M) = C where L < M & M =< L + 2.
        :- query maxstep :: 1; 0: paint(1) = red; distribution :: 1: paint(58), paint(60).",
    );
    assert_rows(outcome.table("0"), &[("(red, blue)", 0.5), ("(red, green)", 0.5)]);
}
