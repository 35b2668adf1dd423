//! The beliefs behind hints and hovers.

use surmise_core::{Content, HintKind, Request, Series};

use crate::harness::{Outcome, as_editor, assert_rows, run, run_within};
use crate::long::COINS;

const SAFES: &str = "
    :- sorts safe. :- objects big, small :: safe. :- variables S :: safe.
    :- constants open(safe) :: inertialFluent; force(safe) :: exogenousAction; gives(safe) :: pf.
    caused gives(big) = {true: 0.2, false: 0.8}.
    caused gives(small) = {true: 0.7, false: 0.3}.
    force(S) causes open(S) if gives(S).
    noconcurrency.
    initially -open(S).
";

#[track_caller]
fn ask(items: &str) -> Outcome {
    run_within(&format!("{SAFES}:- query label :: theft; {items}."), &as_editor(), 64)
}

/// The belief at the first `open` in the query, here and in the end, and its circumstances.
#[track_caller]
fn both(outcome: &Outcome) -> ([&Series; 2], &str) {
    let all = outcome.evaluation.beliefs.iter().filter(|it| outcome.file.text_at(it.at) == "open");
    let belief = all.min_by_key(|it| outcome.file.line(it.at)).expect("a belief about `open`");
    let (Content::Series(here), Some(Content::Series(end))) =
        (&*belief.content, belief.in_the_end.as_deref())
    else {
        panic!("{belief:?}")
    };
    assert_eq!((&here.subjects, steps(here)), (&end.subjects, steps(end)));
    ([here, end], belief.scope.unwrap_or_default())
}

#[track_caller]
fn series(outcome: &Outcome) -> (&Series, &str) {
    let ([_, in_the_end], scope) = both(outcome);
    (in_the_end, scope)
}

/// The chance that one subject is true, at each step that is shown.
#[track_caller]
fn assert_chances(series: &Series, subject: usize, expected: impl Fn(i32) -> f64) {
    for (step, tables) in &series.steps {
        let chance = expected(*step as i32);
        let mut rows = vec![("false", 1.0 - chance), ("true", chance)];
        rows.retain(|it| it.1 > 0.0);
        rows.sort_by(|a, b| b.1.total_cmp(&a.1));
        assert_rows(&tables[subject], &rows);
    }
}

fn steps(series: &Series) -> Vec<u32> {
    series.steps.iter().map(|it| it.0).collect()
}

#[test]
fn the_answer_is_a_hint_beside_what_is_asked_and_a_hover_on_the_query() {
    let outcome = ask("maxstep :: 1;\n probability :: 1: open(big);\n 0: force(big)");
    let hints: Vec<_> = outcome.evaluation.beliefs.iter().filter(|it| it.hint.is_some()).collect();
    let [belief] = hints[..] else { panic!("{hints:?}") };
    assert_eq!((outcome.file.text_at(belief.at), &*belief.subject), ("query", "theft"));
    let (kind, beside) = belief.hint.unwrap();
    assert_eq!(
        (kind, outcome.file.line(beside)),
        (HintKind::Result, outcome.file.line(belief.at) + 1)
    );
    let Content::Table(table) = &*belief.content else { panic!("{belief:?}") };
    assert_rows(table, &[("false", 0.8), ("true", 0.2)]);
}

#[test]
fn a_fluent_has_its_probability_at_each_step_given_later_conditions_too() {
    let outcome = ask("maxstep :: 3; 0..2: force(big); 3: open(big)");
    let (series, scope) = series(&outcome);
    assert_eq!((&*series.subjects, scope), (&["open(big)".into()][..], ""));
    assert_eq!(steps(series), [0, 1, 2, 3]);
    assert_chances(series, 0, |step| (1.0 - 0.8f64.powi(step)) / (1.0 - 0.8f64.powi(3)));
}

#[test]
fn here_a_fluent_knows_only_the_conditions_up_to_its_step() {
    let outcome = ask("maxstep :: 3; 0..2: force(big); 1: -open(big); 3: open(big)");
    let ([here, in_the_end], _) = both(&outcome);
    assert_chances(here, 0, |step| [0.0, 0.0, 0.2, 1.0][step as usize]);
    assert_chances(in_the_end, 0, |step| [0.0, 0.0, 0.2 / 0.36, 1.0][step as usize]);
}

#[test]
fn both_tables_of_a_long_series_cost_less_than_the_answer() {
    let source =
        format!("{COINS} :- query maxstep :: 2000; 1..maxstep: heads; probability :: 0: lucky.");
    let with_beliefs = Request { beliefs: true, ..Request::default() };
    let [plain, both] =
        [Request::default(), with_beliefs].map(|it| run_within(&source, &it, 64).evaluation);
    assert_eq!(both.beliefs.iter().filter(|it| it.in_the_end.is_some()).count(), 2);
    assert!(both.steps < 2 * plain.steps, "{} steps, and then {}", plain.steps, both.steps);
}

#[test]
fn in_a_plan_query_each_instance_of_a_fluent_follows_the_best_plan() {
    // Of the plans that try the big safe twice and the small one once, this is the first.
    let outcome = ask("maxstep :: 3; plan :: 3: open(S)");
    let plan = "0: force(big); 1: force(big); 2: force(small)";
    assert_rows(outcome.table("theft"), &[(plan, 0.36 * 0.7)]);
    let (series, scope) = series(&outcome);
    assert_eq!(series.subjects, ["open(big)", "open(small)"]);
    assert_eq!((steps(series), scope), (vec![0, 1, 2, 3], "under the best plan"));
    assert_chances(series, 0, |step| [0.0, 0.2, 0.36, 0.36][step as usize]);
    assert_chances(series, 1, |step| [0.0, 0.0, 0.0, 0.7][step as usize]);
}

#[test]
fn a_long_horizon_shows_some_steps_with_the_first_and_the_last() {
    let outcome =
        ask("maxstep :: 1003; 0..9: force(big); 10..1002: noaction; probability :: 5: open(big)");
    let (series, _) = series(&outcome);
    let steps = steps(series);
    assert!((5..200).contains(&steps.len()) && steps.is_sorted(), "{steps:?}");
    assert_eq!((steps[0], steps[steps.len() - 1]), (0, 1003));
    assert_chances(series, 0, |step| 1.0 - 0.8f64.powi(step.min(10)));
}

#[test]
fn a_query_without_runs_tells_nothing_of_its_fluents() {
    let outcome = ask("maxstep :: 1; 0: noaction; 1: open(big); history");
    assert_eq!(outcome.codes(), [("impossible-observation", 8)]);
    assert!(outcome.evaluation.beliefs.iter().all(|it| !matches!(*it.content, Content::Series(_))));
}

#[test]
fn no_belief_is_recorded_unless_it_is_asked_for() {
    let outcome = run(&format!("{SAFES}:- query maxstep :: 1; plan :: 1: open(big)."));
    assert_rows(outcome.table("0"), &[("0: force(big)", 0.2)]);
    assert_eq!(outcome.evaluation.beliefs, []);
    assert_eq!(outcome.evaluation.pins, []);
    let [origin] = outcome.evaluation.origins[..] else { panic!("{:?}", outcome.evaluation) };
    assert_eq!((origin.answer, outcome.file.text_at(origin.at)), (0, "plan :: 1: open(big)"));
}
