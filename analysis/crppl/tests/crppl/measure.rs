//! The figures behind expectations, those that can be pinned, and where answers come from.

use expect_test::expect;
use surmise_core::{Language, Measure, NoFiles, Request, Subject};
use surmise_crppl::Crppl;

use crate::file::File;
use crate::harness::{
    assert_close, budget, figure, run, run_with, run_within, showing, subject, with_beliefs,
};

const COINS: &str = "
const p = 0.5;
stall() { { abort } [1/4] {}; return true }
query { a := flip(p); b := flip(p); observe a || b }
n := uniform(3);";

#[test]
fn each_subject_gets_its_figure_or_its_fault() {
    let conditions =
        ["a", "a && b", "!a && !b", "a && stall()", "flip(1/5)", "1 / n > 0", "n", "c", "a &&", ""];
    let mut subjects = conditions.map(subject).to_vec();
    subjects.push(Subject { function: "rank".into(), ..subject("a") });
    let measures = File::new(COINS).measure(&subjects, &budget(1024));
    let line = |measure: &Measure| match measure {
        Measure::Invalid(why) => format!("{why}\n"),
        other => format!("{}\n", figure(other).exact.as_ref().unwrap()),
    };
    expect![[r#"
        2/3
        1/3
        0
        1/2
        1/5
        in `1 / n > 0`, this divides 1 by zero
        `n` is a number, and `P` needs a condition, such as `n == 1`
        `c` is set nowhere in `main`, and is no constant
        expected an expression after `&&`
        expected an expression, found the end of the file: CRPPL has `P(CONDITION)`, the chance that the program ends and the condition then holds
        there is no `rank` to expect: CRPPL has `P(CONDITION)`, the chance that the program ends and the condition then holds
    "#]].assert_eq(&measures.iter().map(line).collect::<String>());
}

#[test]
fn a_constant_that_is_set_changes_the_figure() {
    let request = Request { set: vec![("p".into(), "1/4".into())], ..Request::default() };
    let measures =
        Crppl::measure(&File::new(COINS).linked, &[subject("a")], &request, &NoFiles, &budget(64));
    assert_close(figure(&measures[0]).value, 0.25 / (1.0 - 0.75 * 0.75));
}

#[test]
fn conditions_on_many_variables_share_one_run() {
    let source: String = (0..100).map(|n| format!("c{n} := flip(1 / {});\n", n + 2)).collect();
    let subjects: Vec<_> = (0..100).map(|n| subject(&format!("!c{n}"))).collect();
    let budget = budget(64);
    for (n, measure) in File::new(&source).measure(&subjects, &budget).iter().enumerate() {
        assert_eq!(figure(measure).exact, Some(format!("{}/{}", n + 1, n + 2)));
    }
    assert!(budget.steps() < 3 * run(&source).evaluation.steps);
}

#[test]
fn conditions_that_are_too_much_together_get_runs_of_their_own() {
    let coins = |name| (0..20).map(move |n| format!("{name}{n} := flip(1/3);\n"));
    let file = File::new(&coins("a").chain(coins("b")).collect::<String>());
    let subjects: Vec<_> = (0..20).map(|n| subject(&format!("a{n} && b{n}"))).collect();
    for measure in file.measure(&subjects, &budget(2)) {
        assert_eq!(figure(&measure).exact.as_deref(), Some("1/9"));
    }
}

#[test]
fn a_partial_search_gives_bounds() {
    let file = File::new("while flip(0.9999) { n := n + 1 }");
    let measures = file.measure(&["n >= 10", "n < 0"].map(subject), &budget(2));
    let [low, high] = figure(&measures[0]).bounds.unwrap();
    assert!((low..=high).contains(&0.9999f64.powi(10)));
    assert!(matches!(figure(&measures[1]).bounds, Some([0.0, high]) if high > 1e-9));
}

#[test]
fn a_pin_spells_each_value_so_that_it_can_be_measured() {
    let outcome = run_with(
        r#"a := flip(1/3); s := "say \"hi\"" [1/4] ""; n := 0; n := -1/3 [1/2] 2; wide := uniform(50)"#,
        &with_beliefs(),
    );
    let mut lines = String::new();
    for pin in &outcome.evaluation.pins {
        let (subjects, figures): (Vec<_>, Vec<_>) = pin.figures.iter().cloned().unzip();
        assert_eq!(outcome.file.measure(&subjects, &budget(64)), figures);
        let first: Vec<_> = subjects.iter().take(2).map(|it| it.argument.as_str()).collect();
        let at = &outcome.file.text[outcome.file.span(pin.at)];
        lines +=
            &format!("{} at {at}: {} of them, {}\n", pin.what, subjects.len(), first.join(", "));
    }
    expect![[r#"
        `a` at a := flip(1/3): 1 of them, a
        `s` at s := "say \"hi\"" [1/4] "": 2 of them, s == "", s == "say \"hi\""
        `n` at n := -1/3 [1/2] 2: 2 of them, n == -1/3, n == 2
        `wide` at wide := uniform(50): 12 of them, wide == 0, wide == 1
    "#]]
    .assert_eq(&lines);
}

#[test]
fn a_partial_answer_is_not_pinned() {
    let outcome = run_within("while flip(1/2) { n := n + 1 }", &with_beliefs(), 2);
    assert_eq!(outcome.evaluation.pins, []);
}

#[test]
fn an_answer_comes_from_its_last_assignment_and_a_row_from_its_literal() {
    let source =
        "f() { return 1 } main() { query { { x := 1 } [1/4] { x := 2 } } y := 0; y := x + f() }";
    let origins = |request: Request| {
        let outcome = run_with(source, &request);
        let all = outcome.evaluation.origins.iter();
        all.map(|it| (it.answer, it.row, &source[outcome.file.span(it.at)])).collect::<Vec<_>>()
    };
    let asking = |label: &str| Request { query: Some(label.into()), ..Request::default() };
    let of_x = [(0, None, "x := 2"), (0, Some(0), "x := 2"), (0, Some(1), "x := 1")];
    assert_eq!(origins(Request::default()), [&of_x[..], &[(1, None, "y := x + f()")]].concat());
    assert_eq!(origins(asking("main#1")), of_x);
    assert_eq!(origins(asking("f")), [(0, None, "f")]);
    assert_eq!(origins(showing(&["x", "y"])), [(0, None, "main"), (1, None, "main")]);
}
