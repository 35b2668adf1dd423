//! Plans, histories, checks and exports of pBC+ descriptions.

use expect_test::expect;
use serde_json::json;

use super::*;

/// Fetching the bar and prying twice works with 1 - 0.4², and with one kick 1 - 0.4 * 0.8.
const DOOR: &str = "\
:- macros BENDS -> 0.6.
:- constants open, armed :: inertialFluent; kick, fetch, pry :: exogenousAction; gives, bends :: pf.
caused gives = {true: 0.2, false: 0.8}.
caused bends = {true: BENDS, false: 1 - BENDS}.
kick causes open if gives.
fetch causes armed.
pry causes open if armed & bends.
initially -open & -armed.
noconcurrency.
:- query label :: entry; maxstep :: 3; top :: 2; plan :: maxstep: open.
";

fn surmise(program: &str, command: &str, options: &str) -> Finished {
    Folder::with("a.pbc", program).surmise(&format!("{command} a.pbc {options}"))
}

fn codes(done: &Finished) -> Vec<Value> {
    done.json()["diagnostics"].as_array().unwrap().iter().map(|it| it["code"].clone()).collect()
}

#[test]
fn plans_are_a_table_of_steps_in_text_and_one_value_in_csv() {
    expect![[r#"
        entry
          probability  step  actions
                  84%     0  fetch
                       1..2  pry
                  68%     0  fetch
                          1  kick
                          2  pry
          steps: 3
    "#]]
    .assert_eq(&surmise(DOOR, "run", "").stdout);
    let csv = surmise(DOOR, "run", "--format csv").stdout;
    assert!(csv.contains("\nentry,0: fetch; 1: pry; 2: pry,0.8"), "{csv}");
}

#[test]
fn json_has_the_steps_beside_the_value() {
    let answer = surmise(DOOR, "run", "--format json").json()["answers"][0].take();
    assert_eq!((&answer["kind"], &answer["facts"]), (&json!("plan"), &json!({ "steps": 3 })));
    assert_eq!(answer["rows"][0]["value"], "0: fetch; 1: pry; 2: pry");
    let steps = json!([
        { "first": 0, "last": 0, "value": "fetch" },
        { "first": 1, "last": 2, "value": "pry" },
    ]);
    assert_eq!(answer["rows"][0]["steps"], steps);
}

#[test]
fn a_macro_and_the_horizon_can_be_set() {
    let text = surmise(DOOR, "run", "--set BENDS=0.1 --set maxstep=2").stdout;
    assert!(text.contains("  36%  0..1  kick\n") && text.ends_with("steps: 2\n"), "{text}");
}

#[test]
fn an_empty_plan_is_not_the_lack_of_one() {
    let queries = ":- query plan :: maxstep: -open. :- query maxstep :: 0; plan :: 0: open.";
    let done = surmise(&DOOR.replace(":- query", &format!("{queries} %")), "run", "");
    expect![[r#"
        0
          probability  step  actions
                 100%        none
          steps: 0

        1
        No plan.
    "#]]
    .assert_eq(&done.stdout);
    assert!(done.status == 0 && done.stderr.starts_with("warning[no-solution]"), "{}", done.stderr);
}

#[test]
fn an_impossible_query_leaves_the_others_answered_and_hinted() {
    let program = format!("{DOOR}:- query label :: odd; maxstep :: 0; 0: open; history.\n");
    let done = surmise(&program, "run", "");
    assert!(done.stdout.contains("84%") && done.stdout.ends_with("odd\nNo outcome.\n"));
    assert!(done.stderr.starts_with("error[impossible-observation]"), "{}", done.stderr);
    let annotated = surmise(&program, "annotate", "");
    assert!(annotated.stdout.contains("%> 84% for 0: fetch; 1..2: pry"), "{}", annotated.stdout);
    assert_eq!((done.status, annotated.status), (1, 1));
}

#[test]
fn check_and_annotate_test_the_assumptions_and_run_does_not() {
    let program = DOOR.replace("noconcurrency.", "");
    assert_eq!(codes(&surmise(&program, "check", "--format json")), ["concurrent-actions"]);
    assert!(surmise(&program, "annotate", "").stdout.contains("warning[concurrent-actions]"));
    assert!(codes(&surmise(&program, "run", "--format json")).is_empty());
    assert!(codes(&surmise(DOOR, "check", "--format json")).is_empty());
}

#[test]
fn an_export_takes_its_horizon_and_conditions_from_the_call() {
    let program = DOOR.replace("top :: 2;", "1: kick;");
    let of_query = surmise(&program, "export", "--to lpmln --query entry").stdout;
    let bare = surmise(&program, "export", "--to lpmln --set maxstep=7 --set BENDS=1").stdout;
    for (text, line, is_there) in [
        (&of_query, "step(0..3).", true),
        (&of_query, ":- not kick(true, 1).", true),
        (&of_query, "@log(0.6) bends(true, I) :- astep(I).", true),
        (&bare, "astep(0..6).", true),
        (&bare, ":- not kick(true, 1).", false),
        (&bare, "bends(true, I) :- astep(I).", true),
        (&bare, ":- bends(false, I).", true),
    ] {
        assert_eq!(text.lines().any(|it| it == line), is_there, "{line} in {text}");
    }
}

#[test]
fn the_graph_has_each_state_that_can_be_reached() {
    let graph = surmise(DOOR, "export", "--to dot").stdout;
    assert!(graph.starts_with("digraph"), "{graph}");
    for label in ["~armed\\n~open", "~armed\\nopen", "armed\\n~open", "armed\\nopen"] {
        assert!(graph.contains(&format!("\"{label}\"")), "{label} in {graph}");
    }
    assert!(graph.contains("pry: 0.6"), "{graph}");
}

#[test]
fn a_wrong_call_exits_2_and_names_its_cause() {
    for (command, options, cause) in [
        ("run", "--query entri", "`entry`"),
        ("run", "--set BEND=1", "`BENDS`"),
        ("run", "--learn", "`--learn` does not apply to pBC+ programs"),
        ("explain", "0:kik", "`kick`"),
        ("export", "--to lpmln", "maxstep"),
        ("export", "--to unconditioned", "`lpmln`"),
    ] {
        let done = surmise(DOOR, command, options);
        assert_eq!((done.status, done.stdout.as_str()), (2, ""), "{options}");
        assert!(done.stderr.contains(cause), "{options}: {}", done.stderr);
    }
}

#[test]
fn the_programs_in_the_manual_give_what_it_shows() {
    let manual = include_str!("../../../docs/pbc.md");
    let blocks = |language: &str| -> Vec<_> {
        let all = manual.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap());
        all.filter(|it| it.0 == language).map(|it| it.1).collect()
    };
    let (programs, shown) = (blocks("pbc"), blocks("text"));
    assert!(programs.len() > 1 && programs.len() == shown.len());
    for (program, shown) in programs.iter().zip(shown) {
        let done = surmise(program, "run", "");
        assert_eq!(done.stdout + &done.stderr, shown);
    }
    assert_eq!(blocks("explanation"), [surmise(programs[0], "explain", "true").stdout]);
    let expecting = surmise(&[programs[0], blocks("expectations")[0]].concat(), "test", "");
    let report = expecting.stdout + &expecting.stderr;
    assert!(expecting.status == 0 && report.contains("3 passed"), "{report}");
    let exported = surmise(programs[0], "export", "--to lpmln --query twice").stdout;
    assert_eq!(blocks("lpmln"), [exported]);
}

#[test]
fn the_examples_have_no_diagnostic_and_give_what_arithmetic_does() {
    let (one_dry, both_dry) = (1.0 - 0.98 * 0.9, 0.02 + 0.98 * 0.1 * (1.0 - 0.98 * 0.9));
    let ford = include_str!("../../../examples/ford.pbc");
    let greenhouse = include_str!("../../../examples/greenhouse.pbc");
    let firmer = ford.replace("0.7, false: 0.3", "0.9, false: 0.1");
    for (program, label, value, expected) in [
        (ford, "crossing", "0: walk; 1: hail; 2: hail; 3: hail", 1.0 - 0.5 * 0.5 * 0.5),
        (&firmer, "crossing", "0: wade", 0.9),
        (greenhouse, "oneDry", "1: clogged(beans)", 0.98 * 0.1 / one_dry),
        (greenhouse, "bothDry", "1: burnt; 2: burnt", 0.02 * 0.9 * 0.9 / both_dry),
    ] {
        let object = surmise(program, "run", &format!("--query {label} --format json")).json();
        let best = &object["answers"][0]["rows"][0];
        assert_eq!(best["value"], value);
        assert!((best["probability"].as_f64().unwrap() - expected).abs() < 1e-12, "{best}");
        assert!(codes(&surmise(program, "check", "--format json")).is_empty(), "{label}");
    }
}
