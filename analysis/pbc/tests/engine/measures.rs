//! The figures of `expect` comments, and those that are offered as such.

use expect_test::expect;
use surmise_core::{Language, Measure, NoFiles, Request, Stop, Subject};
use surmise_pbc::Pbc;

use crate::harness::{DOOR, File, as_editor, assert_close, budget, figure, file, rounded};

const QUERIES: &str = "\
:- query label :: twice; maxstep :: 2; 0..1: kick; probability :: 2: open.
:- query label :: enough; maxstep :: 0..5; threshold :: 0.45;
  plan :: maxstep: open.
:- query label :: both; maxstep :: 1; 0: kick; distribution :: 1: open, awake.
:- query label :: story; maxstep :: 1; 0: kick; history.
:- query label :: magic; maxstep :: 1; 0: -kick; 1: open; probability :: 1: awake.
:- query label :: hopeless; maxstep :: 1; plan :: 1: open; threshold :: 0.9.
:- query label :: late; maxstep :: 1; plan :: 0: open.
";

fn door() -> File {
    file(&format!("{DOOR}{QUERIES}"))
}

#[track_caller]
fn assert_figures(expected: &[(&str, f64)]) {
    let arguments: Vec<_> = expected.iter().map(|it| it.0).collect();
    for (measure, (_, expected)) in door().measure(&arguments).iter().zip(expected) {
        assert_close(figure(measure), *expected);
    }
}

#[test]
fn a_label_alone_is_the_probability_asked_for_or_that_of_the_best_plan() {
    assert_figures(&[("enough", 1.0 - 0.8 * 0.8 * 0.8), (" twice ", 0.36), ("late", 0.0)]);
}

#[test]
fn a_row_has_its_figure_whether_or_not_it_is_listed() {
    assert_figures(&[
        ("twice: false", 0.64),
        ("both: (true,false)", 0.2 * 0.4),
        ("both: (open = false, awake = true)", 0.8 * 0.6),
        ("story: 0: kick; 1: open & awake", 0.2 * 0.6),
        ("story: 0: kick & ~open; 1: true", 0.8 * 0.4),
        ("enough: 0: kick; 1..2: noaction", 0.2),
        ("enough: 0..4: kick", 1.0 - 0.8f64.powi(5)),
        ("story: 0: true; 1: open", 0.0),
        ("enough: none", 0.0),
    ]);
}

#[test]
fn a_bad_subject_says_what_is_wrong_and_spoils_no_other() {
    let arguments = [
        "twcie",
        "open",
        "both",
        "twice: yes",
        "both: true",
        "both: (true, fasle)",
        "enough: kick",
        "enough: 0: kik",
        "enough: 0: open",
        "enough: 1: kick",
        "enough: 0..4294967295: kick",
        "enough: 1: kick; 0: kick",
        "story: 0: kick & ~kick; 1: true",
        "story: 0..2: kick",
        "story: 0..1: kick",
        "magic",
        "hopeless",
        "twice",
    ];
    let line = |(argument, measure): (&&str, Measure)| match measure {
        Measure::Invalid(why) => format!("{argument}\n    {why}\n"),
        other => format!("{argument}\n    {}\n", rounded(figure(&other))),
    };
    expect![[r#"
        twcie
            no query has the label `twcie`; try `twice`. pBC+ has `P(LABEL)` for a query's figure, and `P(LABEL: OUTCOME)` for one of its rows
        open
            no query has the label `open`; try `twice`, `enough`, `both`, `story`, `magic`, `hopeless` or `late`. pBC+ has `P(LABEL)` for a query's figure, and `P(LABEL: OUTCOME)` for one of its rows
        both
            the query `both` has no single figure: name a row, as in `P(both: OUTCOME)`
        twice: yes
            a `probability` is of `true` or `false`, not `yes`
        both: true
            `true` is no row of `(open, awake)`, which needs 2 values
        both: (true, fasle)
            `fasle` is no value of `awake`; try `false`
        enough: kick
            `kick` is no step of a plan such as `0: a & b; 1..2: c`
        enough: 0: kik
            `kik` is no constant; try `kick`
        enough: 0: open
            a plan says nothing of `open` at step 0
        enough: 1: kick
            this plan leaves out step 0
        enough: 0..4294967295: kick
            this plan needs the horizon 4294967295, which the query does not allow
        enough: 1: kick; 0: kick
            step 0 is out of order
        story: 0: kick & ~kick; 1: true
            step 0 names `kick` twice
        story: 0..2: kick
            there is no step 2: the horizon is 1
        story: 0..1: kick
            a history says nothing of `kick` at step 1
        magic
            no run meets the conditions of the query `magic`
        hopeless
            no plan of `hopeless` reaches its threshold
        twice
            0.36
    "#]]
        .assert_eq(&arguments.iter().zip(door().measure(&arguments)).map(line).collect::<String>());
}

fn measure(file: &File, subjects: &[(&str, &str)], request: &Request) -> Vec<Measure> {
    let subject = |it: &(&str, &str)| Subject { function: it.0.into(), argument: it.1.into() };
    let subjects: Vec<_> = subjects.iter().map(subject).collect();
    Pbc::measure(&file.program, &subjects, request, &NoFiles, &budget(16))
}

#[test]
fn a_setting_changes_the_figure_and_another_function_is_refused() {
    let file = file(&format!(
        "{DOOR}:- query maxstep :: 1; 0..maxstep-1: kick; probability :: maxstep: open."
    ));
    let request = Request { set: vec![("maxstep".into(), "2".into())], ..Request::default() };
    let measures = measure(&file, &[("rank", "0"), ("P", "0")], &request);
    assert!(matches!(&measures[0], Measure::Invalid(it) if it.contains("`P(LABEL)`")));
    assert_close(figure(&measures[1]), 0.36);
}

#[test]
fn a_query_that_spends_the_budget_leaves_the_next_its_figure() {
    let file = file(
        ":- variables N :: 1..40. :- constants on(1..40) :: inertialFluent.
        :- query maxstep :: 0; probability :: 0: on(1).
        :- query maxstep :: 0; 0: N > 1 ->> on(N); probability :: 0: on(1).",
    );
    let measures = measure(&file, &[("P", "0"), ("P", "1")], &Request::default());
    assert_eq!(measures, [Measure::Unknown(Stop::Memory), Measure::Probability(0.5.into())]);
}

#[test]
fn each_query_with_rows_offers_its_figures_below_itself() {
    let outcome = door().run(&as_editor(), 64);
    let mut text = String::new();
    for pin in &outcome.evaluation.pins {
        let query = outcome.file.text_at(pin.after);
        assert!(pin.at == pin.after && query.starts_with(":- query") && query.ends_with('.'));
        text += &format!("{}\n", pin.what);
        for (Subject { function, argument }, pinned) in &pin.figures {
            assert_close(figure(&outcome.file.measure(&[argument])[0]), figure(pinned));
            text += &format!("    {function}({argument}) == {}\n", rounded(figure(pinned)));
        }
    }
    expect![[r#"
        the answer to `twice`
            P(twice) == 0.36
        the answer to `enough`
            P(enough) == 0.488
            P(enough: 0..2: kick) == 0.488
        the answer to `both`
            P(both: (false, true)) == 0.48
            P(both: (false, false)) == 0.32
            P(both: (true, true)) == 0.12
            P(both: (true, false)) == 0.08
        the answer to `story`
            P(story: 0: kick; 1: awake) == 0.48
    "#]]
    .assert_eq(&text);
}
