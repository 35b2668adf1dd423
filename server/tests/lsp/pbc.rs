//! Queries of pBC+, as an editor sees them.

use expect_test::expect;

use crate::client::Client;

const URI: &str = "file:///models/a.pbc";

/// Fetching the bar and prying works with 0.6, and two kicks with 1 - 0.8².
const DOOR: &str = "\
:- macros BENDS -> 0.6.
:- constants open, armed :: inertialFluent; kick, fetch, pry :: exogenousAction; gives, bends :: pf.
caused gives = {true: 0.2, false: 0.8}. caused bends = {true: BENDS, false: 1 - BENDS}.
kick causes open if gives. fetch causes armed. pry causes open if armed & bends.
noconcurrency. initially -open & -armed.
:- query label :: entry; maxstep :: 0..5; threshold :: 0.3;
  plan :: maxstep: open.
:- query label :: once; maxstep :: 1; 0: kick; 1: open;
  probability :: 1: armed.
";

fn open(text: &str) -> Client {
    let mut client = Client::start();
    client.open_as(URI, "pbc", text);
    client
}

fn hover(client: &mut Client, line: u32, column: u32) -> String {
    client.hover(URI, (line, column))["contents"]["value"].as_str().unwrap().to_owned()
}

/// The part of the hover on a fluent that takes inference.
fn beliefs(client: &mut Client, line: u32, column: u32) -> String {
    let hover = hover(client, line, column);
    hover.split("\n\n---\n\n").find(|it| it.starts_with("Probability")).expect(&hover).to_owned()
}

#[test]
fn a_plan_changes_with_a_probability() {
    let mut client = open(DOOR);
    assert_eq!(client.hint(URI, "60% for 0: fetch; 1: pry")["position"]["line"], 6);
    client.edit(URI, 1, (0, 21), (0, 22), "3");
    client.hint(URI, "36% for 0..1: kick");
}

#[test]
fn a_query_shows_its_horizon_and_its_steps() {
    let mut client = open(DOOR);
    client.hint(URI, "60%");
    expect![[r#"
        The horizon is 2, the first from 0 to 5 with an answer.

        ---

        | probability | step | actions |
        |------------:|-----:|:--------|
        |         60% |    0 | fetch   |
        |             |    1 | pry     |"#]]
    .assert_eq(&hover(&mut client, 5, 4));
}

#[test]
fn a_fluent_in_a_query_shows_its_kind_and_its_probability_at_each_step() {
    let mut client = open(DOOR);
    client.hint(URI, "60%");
    assert!(hover(&mut client, 6, 20).contains("open :: inertialFluent"));
    expect![[r#"
        Probability at each step, under the best plan:

        | step | open |        |
        |-----:|-----:|:-------|
        |    0 |   0% |        |
        |    1 |   0% |        |
        |    2 |  60% | ██████ |"#]]
    .assert_eq(&beliefs(&mut client, 6, 20));
}

/// A lamp that is on goes off with the chance L / 1000, so `on(L)` has (1 - L / 1000)^step.
#[test]
fn a_long_horizon_shows_round_steps_and_the_first_instances() {
    let program = "\
:- sorts lamp. :- objects 1..5 :: lamp. :- variables L :: lamp.
:- constants on(lamp) :: inertialFluent; fails(lamp) :: pf.
caused fails(L) = {true: L / 1000, false: 1 - L / 1000}.
caused -on(L) after on(L) & fails(L). initially on(L).
:- query maxstep :: 250;
probability :: maxstep: on(L).";
    let mut client = Client::with_settings(serde_json::json!({ "live": { "timeLimit": 600 } }));
    client.open_as(URI, "pbc", program);
    client.hint(URI, "true 2.34%");
    expect![[r#"
        Probability at 6 of the 251 steps, given the query's conditions:

        | step | on(1) | on(2) | on(3) | on(4) |
        |-----:|------:|------:|------:|------:|
        |    0 |  100% |  100% |  100% |  100% |
        |   50 | 95.1% | 90.5% | 86.1% | 81.8% |
        |  100 | 90.5% | 81.9% |   74% |   67% |
        |  150 | 86.1% | 74.1% | 63.7% | 54.8% |
        |  200 | 81.9% |   67% | 54.8% | 44.9% |
        |  250 | 77.9% | 60.6% | 47.2% | 36.7% |

        … and 1 more column."#]]
    .assert_eq(&beliefs(&mut client, 5, 25));
}

#[test]
fn an_impossible_query_leaves_the_other_hints_fresh() {
    let mut client = open(DOOR);
    client.hint(URI, "= false");
    client.edit(URI, 1, (7, 41), (7, 45), "pry");
    assert_eq!(client.diagnostic(URI, "impossible-observation")["range"]["start"]["line"], 7);
    let labels: Vec<_> = client.hints(URI).iter().map(|it| it["label"].clone()).collect();
    assert_eq!(labels, ["60% for 0: fetch; 1: pry", "no outcome"]);
}

#[test]
fn the_assumptions_are_tested_as_one_types() {
    let mut client = open(&DOOR.replace(" & -armed", ""));
    let warning = client.diagnostic(URI, "undetermined-initial-state");
    assert!(warning["message"].as_str().unwrap().contains("armed"), "{warning}");
}

#[test]
fn each_query_has_a_lens_that_runs_it_alone() {
    let mut client = open(DOOR);
    let lenses = client.lenses(URI);
    assert_eq!(lenses.len(), 2);
    for (lens, (line, name)) in lenses.into_iter().zip([(5, "entry"), (7, "once")]) {
        assert_eq!(lens["range"]["start"]["line"], line);
        let reply = client.request("workspace/executeCommand", lens["command"].clone());
        let names: Vec<_> =
            reply["answers"].as_array().unwrap().iter().map(|it| &it["name"]).collect();
        assert_eq!(names, [name]);
    }
}
