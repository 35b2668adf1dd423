//! The witnesses in the messages of inference, and the places that they point to.

use expect_test::{Expect, expect};

use crate::harness::{as_check, run, run_within};

const DOOR: &str = "
    :- constants open, locked :: inertialFluent; push, lock :: exogenousAction; gives :: pf.
    caused gives = {true: 0.8, false: 0.2}.
    push causes open if gives & -locked.
    lock causes locked.
";
const SERIAL: &str = "noconcurrency.";
const SHUT: &str = "initially -open & -locked.";

#[track_caller]
fn check(parts: &[&str], expected: Expect) {
    let source = [&[DOOR], parts].concat().join("\n");
    expected.assert_eq(&run_within(&source, &as_check(), 64).report());
}

#[test]
fn a_description_that_meets_the_assumptions_has_no_warning() {
    check(&[SERIAL, SHUT], expect![""]);
}

#[test]
fn the_assumptions_concern_only_a_check_of_a_description_with_a_table() {
    assert_eq!(run(DOOR).codes(), []);
    assert_eq!(run_within(DOOR, &as_check(), 64).codes().len(), 2);
    let certain = ":- constants open :: inertialFluent; push, lock :: exogenousAction.";
    assert_eq!(run_within(certain, &as_check(), 64).codes(), []);
}

#[test]
fn the_assumptions_pass_over_unreachable_states_and_impossible_outcomes() {
    let rest = ":- constants burnt :: inertialFluent; fire :: pf; ruin :: initpf.
        caused fire = {true: 0, false: 1}.
        caused ruin = {true: 0, false: 1}.
        initially -burnt if -ruin.
        caused burnt after fire.
        nonexecutable push if burnt ++ fire.";
    check(&[SERIAL, SHUT, rest], expect![""]);
}

#[test]
fn concurrent_actions_are_named_with_a_state_that_allows_them() {
    check(
        &[SHUT, "nonexecutable push & lock if -open."],
        expect![[r#"
        concurrent-actions: `push` and `lock` can happen at once in the state `~locked & open`
          at `push`
          = help: the law `noconcurrency.` allows one action at each step.
    "#]],
    );
}

#[test]
fn an_action_that_cannot_be_done_points_to_the_law_that_forbids_it() {
    check(
        &[SERIAL, SHUT, "nonexecutable lock if open."],
        expect![[r#"
        undetermined-transition: in the state `~locked & open`, `lock` has no successor
          at `nonexecutable lock if open.`
          = Such runs drop out, and every probability is then conditional on their not happening.
    "#]],
    );
}

#[test]
fn effects_that_clash_name_the_outcome_and_point_to_one_of_them() {
    let rest = ":- constants gust :: pf. caused gust = {true: 0.1, false: 0.9}.
        caused -open after gust.";
    check(
        &[SERIAL, SHUT, rest],
        expect![[r#"
        undetermined-transition: in the state `~locked & ~open`, `push` has no successor when `gives & gust`
          at `push causes open if gives & -locked.`
          = Such runs drop out, and every probability is then conditional on their not happening.
    "#]],
    );
}

#[test]
fn a_fluent_that_nothing_causes_is_pointed_to() {
    let rest = ":- constants noisy :: simpleFluent. initially -noisy.
        push causes noisy. lock causes noisy.";
    check(
        &[SERIAL, SHUT, rest],
        expect![[r#"
        undetermined-transition: in the state `~locked & ~noisy & ~open`, doing nothing has no successor
          at `noisy`
          = Such runs drop out, and every probability is then conditional on their not happening.
    "#]],
    );
}

#[test]
fn several_successors_point_to_the_choice_between_them() {
    check(
        &[SERIAL, SHUT, "push may cause -locked if -gives."],
        expect![[r#"
        undetermined-transition: in the state `locked & ~open`, `push` has more than one successor when `~gives`: `locked` or `~locked`
          at `push may cause -locked if -gives.`
          = Each of them gets the whole weight of that outcome, so no table says how likely it is.
    "#]],
    );
}

#[test]
fn several_initial_states_name_the_fluent_left_open() {
    check(
        &[SERIAL, "initially -open."],
        expect![[r#"
        undetermined-initial-state: there is more than one initial state: `locked` or `~locked`
          at `locked`
          = Each of them gets the whole weight of that outcome, so no table says how likely it is.
    "#]],
    );
}

#[test]
fn an_outcome_without_an_initial_state_points_to_one_of_the_laws_that_clash() {
    let rest = ":- constants forced :: initpf. caused forced = {true: 0.1, false: 0.9}.
        initially open if forced.";
    check(
        &[SERIAL, SHUT, rest],
        expect![[r#"
        undetermined-initial-state: there is no initial state when `forced`
          at `initially -open & -locked.`
          = Such runs drop out, and every probability is then conditional on their not happening.
    "#]],
    );
}

#[test]
fn an_impossible_observation_points_to_the_first_condition_that_leaves_no_run() {
    let query = ":- query maxstep :: 3; 0: lock; 1: push; 2: open; 3: -locked; history.";
    check(
        &[SERIAL, SHUT, query],
        expect![[r#"
        impossible-observation: no run meets the conditions of this query at the horizon 3
          at `query`
          and `2: open`: this is the first condition that leaves no run
          = They have probability 0, so nothing can be inferred from them.
    "#]],
    );
}

#[test]
fn a_plan_that_takes_an_action_for_granted_names_its_step() {
    let rest = "nonexecutable lock if -open. :- query maxstep :: 2; plan :: 2: locked.";
    expect![[r#"
        conditional-plan: at step 1 of the best plan, `lock` may turn out not to be executable
          at `query`
          = It cannot be done in the state `~locked & ~open`.
          = The plan's probability takes for granted that all its actions were done.
    "#]]
    .assert_eq(&run(&[DOOR, SERIAL, SHUT, rest].concat()).report());
}

#[test]
fn open_actions_name_the_step_that_is_left_open() {
    let query = ":- query maxstep :: 3; 0: push; 2: lock; probability :: 3: open.";
    check(
        &[SERIAL, SHUT, query],
        expect![[r#"
        open-actions: the action at step 1 is left open: it may be `noaction` or `push`
          at `query`
          = Each choice of actions counts once, as if it were made at random.
          = help: state it, as in `1: noaction`.
    "#]],
    );
}
