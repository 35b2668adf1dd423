//! `--set`, `--query`, lenses and exports.

use expect_test::expect;
use surmise_core::{Language, NoFiles, Request};
use surmise_pbc::Pbc;

use crate::file::{File, budget};

const LAMP: &str = "
:- macros CHANCE -> 0.25; TRIES -> 2; twice(#1) -> 2 * #1.
:- constants lit :: inertialFluent; press :: exogenousAction; works :: pf.
caused works = {true: CHANCE, false: 1 - CHANCE}.
press causes lit if works.
:- query label :: soon; maxstep :: TRIES; 0: -lit & press; 1..maxstep-1: press;
  probability :: maxstep: lit.
:- query label :: late; maxstep :: 3; 0: lit; 3: lit.
";

fn request(query: Option<&str>, set: &[(&str, &str)]) -> Request {
    let set = set.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect();
    Request { query: query.map(str::to_owned), set, ..Request::default() }
}

#[test]
fn set_replaces_macros_and_horizons() {
    let file = File::new(LAMP);
    let settings = [("CHANCE", "1/2"), ("TRIES", "twice(3)")];
    file.ground(&request(None, &settings), |ground| {
        assert_eq!(ground.description.constants[2].chances[0].to_f64(), 0.5);
        assert_eq!(ground.queries[0].horizons, 6..=6);
    });
    file.ground(&request(None, &[("maxstep", "1..4")]), |ground| {
        assert!(ground.queries.iter().map(|it| &it.horizons).eq([&(1..=4); 2]));
    });
}

#[test]
fn the_checks_are_made_again_under_set() {
    let file = File::new(LAMP);
    let run = |request| Pbc::evaluate(&file.linked, &request, &NoFiles, &budget()).unwrap();
    for (setting, code) in
        [(("CHANCE", "2"), "invalid-probability"), (("maxstep", "2"), "step-out-of-range")]
    {
        let evaluation = run(request(None, &[setting]));
        assert_eq!(evaluation.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(), [code]);
        assert_eq!(evaluation.answers, []);
    }
    // The query that is too long for it is not asked.
    assert_eq!(run(request(Some("soon"), &[("maxstep", "2")])).answers.len(), 1);
}

#[test]
fn a_request_that_does_not_fit_is_a_wrong_call() {
    let file = File::new(LAMP);
    let settings = [
        ("chance", "1"),
        ("lit", "true"),
        ("twice", "1"),
        ("TRIES", "1 +"),
        ("TRIES", "many"),
        ("TRIES", "TRIES + 1"),
        ("maxstep", "3..1"),
        ("maxstep", "x"),
    ];
    let requests =
        settings.map(|it| request(None, &[it])).into_iter().chain([request(Some("sooon"), &[])]);
    let refusal = |it| Pbc::evaluate(&file.linked, &it, &NoFiles, &budget()).unwrap_err().0 + "\n";
    expect![[r#"
        cannot set `chance` to `1`: there is no such macro; did you mean `CHANCE`?
        cannot set `lit` to `true`: there is no such macro
        cannot set `twice` to `1`: this macro has parameters
        cannot set `TRIES` to `1 +`: expected a term after `+`
        cannot set `TRIES` to `many`: `many` is not declared
        cannot set `TRIES` to `TRIES + 1`: the macro `TRIES` contains itself
        cannot set `maxstep` to `3..1`: `3..1` holds no horizon
        cannot set `maxstep` to `x`: give a horizon such as `4`, or a range such as `0..10`
        no query has the label `sooon`; try `soon`
    "#]]
    .assert_eq(&requests.map(refusal).collect::<String>());
}

#[test]
fn each_query_has_a_lens_unless_there_is_an_error() {
    let file = File::new(LAMP);
    let lenses = Pbc::runnables(&file.linked);
    let labels: Vec<_> = lenses.iter().map(|it| it.request.query.as_deref()).collect();
    assert_eq!(labels, [Some("soon"), Some("late")]);
    assert_eq!(
        file.quote(&file.span(lenses[1].at)),
        ":- «query» label :: late; maxstep :: 3; 0: lit; 3: lit."
    );
    assert_eq!(Pbc::runnables(&File::new(&format!("{LAMP} caused lid.")).linked), []);
}

fn export(target: &str, request: Request) -> Result<String, String> {
    let export = Pbc::export(&File::new(LAMP).linked, target, &request, &budget());
    export.map(|it| it.text.unwrap()).map_err(|it| it.0)
}

#[test]
fn lpmln_needs_one_horizon() {
    let advice = "an export to `lpmln` needs a horizon: give `--query LABEL`, or one horizon as in `--set maxstep=4`";
    assert_eq!(export("lpmln", request(None, &[])), Err(advice.to_owned()));
    assert_eq!(export("lpmln", request(None, &[("maxstep", "1..2")])), Err(advice.to_owned()));
    let soon = |horizons| export("lpmln", request(Some("soon"), &[("maxstep", horizons)])).unwrap();
    assert_eq!(soon("1..2"), soon("2"));
    assert_ne!(soon("1"), soon("2"));
    assert_ne!(export("lpmln", request(None, &[("maxstep", "2")])).unwrap(), soon("2"));
}

#[test]
fn dot_starts_in_the_states_that_a_query_allows() {
    let graph = |query| export("dot", request(query, &[])).unwrap();
    assert_eq!(graph(None).matches("start ->").count(), 2);
    assert_eq!(graph(Some("soon")).matches("start ->").count(), 1);
    assert!(graph(Some("soon")).contains("s0 [label=\"~lit\"]"));
}
