//! Queries of pBC+, as an editor sees them.

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{codes, items, range};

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
    .assert_eq(hover(&mut client, 5, 4).split("\n\n---\n\n```pbc").next().unwrap());
}

#[test]
fn a_fluent_in_a_query_shows_its_kind_and_its_probability_at_each_step() {
    let mut client = open(DOOR);
    client.hint(URI, "60%");
    assert!(hover(&mut client, 6, 20).contains("open :: inertialFluent"));
    expect![[r#"
        Probability at each step, under the best plan:

        | step | open here |        | in the end |        |
        |-----:|----------:|:-------|-----------:|:-------|
        |    0 |        0% |        |         0% |        |
        |    1 |        0% |        |         0% |        |
        |    2 |       60% | ██████ |        60% | ██████ |"#]]
    .assert_eq(&beliefs(&mut client, 6, 20));
}

/// Of the 36% of the runs that open the door, 20 do so at once.
#[test]
fn a_later_condition_shifts_a_fluent_in_the_end() {
    let query = ":- query maxstep :: 2; 0..1: kick; 2: open;\nprobability :: 1: open.";
    let mut client = open(&format!("{DOOR}{query}"));
    client.hint(URI, "true 55.6%");
    expect![[r#"
        Probability at each step:

        | step | open here |            | in the end |            |
        |-----:|----------:|:-----------|-----------:|:-----------|
        |    0 |        0% |            |         0% |            |
        |    1 |       20% | ██         |      55.6% | █████▋     |
        |    2 |      100% | ██████████ |       100% | ██████████ |"#]]
    .assert_eq(&beliefs(&mut client, 10, 19));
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
    let mut client = Client::with_settings(json!({ "live": { "timeLimit": 600 } }));
    client.open_as(URI, "pbc", program);
    client.hint(URI, "true 2.34%");
    expect![[r#"
        Probability at 6 of the 251 steps:

        | step | on(1) here | in the end | on(2) here | in the end | on(3) here | in the end | on(4) here | in the end |
        |-----:|-----------:|-----------:|-----------:|-----------:|-----------:|-----------:|-----------:|-----------:|
        |    0 |       100% |       100% |       100% |       100% |       100% |       100% |       100% |       100% |
        |   50 |      95.1% |      95.1% |      90.5% |      90.5% |      86.1% |      86.1% |      81.8% |      81.8% |
        |  100 |      90.5% |      90.5% |      81.9% |      81.9% |        74% |        74% |        67% |        67% |
        |  150 |      86.1% |      86.1% |      74.1% |      74.1% |      63.7% |      63.7% |      54.8% |      54.8% |
        |  200 |      81.9% |      81.9% |        67% |        67% |      54.8% |      54.8% |      44.9% |      44.9% |
        |  250 |      77.9% |      77.9% |      60.6% |      60.6% |      47.2% |      47.2% |      36.7% |      36.7% |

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

#[test]
fn a_selection_is_answered_at_its_step_here_and_in_the_end() {
    let query = ":- query maxstep :: 2; 0..1: kick; 2: open;\nprobability :: 1: open & armed.";
    let argument = json!({ "uri": URI, "range": range((10, 18), (10, 22)) });
    let call = json!({ "command": "surmise.evaluate", "arguments": [argument] });
    let reply = open(&format!("{DOOR}{query}")).request("workspace/executeCommand", call);
    let best = |it: &Value| format!("{} {}", it["name"], it["rows"][0]["value"]).replace('"', "");
    let answers: Vec<_> = items(&reply["answers"]).iter().map(best).collect();
    assert_eq!(answers, ["open (step 1, here) false", "open (step 1, in the end) true"]);
}

#[test]
fn a_law_that_never_applies_is_dimmed() {
    let mut client = open(&format!("{DOOR}caused -open after armed & -armed."));
    assert_eq!(client.diagnostic(URI, "unreached")["range"]["start"]["line"], 9);
}

const HOUSE: &str = "\
:- sorts room. :- objects hall, attic :: room.
:- constants at :: inertialFluent(room);
  go(room) :: exogenousAction. inertial
  at.
";

/// The text is ASCII.
fn edited(text: &str, edits: &Value) -> String {
    let offset = |at: &Value| {
        let [line, column] = ["line", "character"].map(|it| at[it].as_u64().unwrap() as usize);
        text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    let mut edited = text.to_owned();
    for edit in items(edits).iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        edited.replace_range(range, edit["newText"].as_str().unwrap());
    }
    edited
}

/// Each text follows [`HOUSE`], and has this code. Each fix must clear it and leave no error, and
/// is drawn with the lines that it adds.
#[track_caller]
fn check_fixes(code: &str, texts: &[&str], expected: Expect) {
    let (mut client, mut drawn) = (Client::start(), String::new());
    for (case, rest) in texts.iter().enumerate() {
        let (uri, text) = (&format!("file:///models/{case}.pbc"), format!("{HOUSE}{rest}\n"));
        client.open_as(uri, "pbc", &text);
        let range = client.diagnostic(uri, code)["range"].clone();
        drawn += &format!("{rest}\n");
        for (version, fix) in (1..).zip(client.actions(uri, &range)) {
            let fixed = edited(&text, &fix["edit"]["changes"][uri]);
            let new = fixed.lines().filter(|&it| text.lines().all(|old| old != it));
            drawn += &format!("  {}\n", fix["title"].as_str().unwrap());
            drawn.extend(new.map(|it| format!("    + {it}\n")));
            client.replace(uri, 2 * version - 1, &text);
            client.apply(uri, 2 * version, &fix);
            let after = client
                .take(|it| it["params"]["uri"] == *uri && it["params"]["version"] == 2 * version);
            let left = items(&after["params"]["diagnostics"]);
            assert!(
                left.iter().all(|it| it["code"] != code && it["severity"] != 1),
                "{fixed}\nhas {left:?}"
            );
        }
    }
    expected.assert_eq(&drawn);
}

#[test]
fn a_name_is_corrected_or_declared_as_its_use_suggests() {
    let texts = [
        "go(hall) causes at = atic.",
        "go(R) causes at = R.",
        "constraint [\\/R | at = R].",
        "rest(hall) causes at = hall.",
        "go(hall) causes key = attic.",
        "nonexecutable go(attic) if locked.",
        "caused slip = {true: 0.5, false: 0.5}.",
        ":- constants near(place) :: inertialFluent.",
    ];
    check_fixes(
        "undefined-name",
        &texts,
        expect![[r#"
        go(hall) causes at = atic.
          Change to `attic`
            + go(hall) causes at = attic.
          Add `:- objects atic :: room`
            + :- objects atic :: room.
        go(R) causes at = R.
          Add `:- variables R :: room`
            + :- variables R :: room.
        constraint [\/R | at = R].
          Add `:- variables R :: room`
            + :- variables R :: room.
        rest(hall) causes at = hall.
          Add `:- constants rest(room) :: exogenousAction`
            + :- constants rest(room) :: exogenousAction.
        go(hall) causes key = attic.
          Add `:- constants key :: inertialFluent(room)`
            + :- constants key :: inertialFluent(room).
        nonexecutable go(attic) if locked.
          Add `:- constants locked :: inertialFluent`
            + :- constants locked :: inertialFluent.
          Add `:- constants locked :: exogenousAction`
            + :- constants locked :: exogenousAction.
        caused slip = {true: 0.5, false: 0.5}.
          Add `:- constants slip :: pf`
            + :- constants slip :: pf.
          Add `:- constants slip :: initpf`
            + :- constants slip :: initpf.
        :- constants near(place) :: inertialFluent.
          Declare the sort `place`
            + :- sorts place.
    "#]],
    );
}

#[test]
fn a_missing_table_is_added() {
    let texts = [
        ":- constants die :: pf(1..3).",
        ":- constants creaks(room) :: pf. caused creaks(hall) = {true: 1, false: 0}.",
    ];
    check_fixes(
        "missing-distribution",
        &texts,
        expect![[r#"
        :- constants die :: pf(1..3).
          Add an even table
            + caused die = {1: 1/3, 2: 1/3, 3: 1/3}.
        :- constants creaks(room) :: pf. caused creaks(hall) = {true: 1, false: 0}.
          Add an even table
            + caused creaks(attic) = {true: 0.5, false: 0.5}.
    "#]],
    );
}

#[test]
fn a_table_is_made_to_add_up_to_one() {
    let texts = [
        ":- constants c :: pf. caused c = {true: 0.2, false: (0.6)}.",
        ":- constants c :: pf. caused c = {true: 2, false: 1}.",
        ":- constants c :: pf. caused c = {true: (0.3)}.",
        ":- constants c :: pf(1..3). caused c = {2: 1/3}.",
        ":- variables N :: 1..2. :- constants c(1..2) :: pf. caused c(N) = {true: N/4, false: 1}.",
    ];
    check_fixes(
        "invalid-probability",
        &texts,
        expect![[r#"
        :- constants c :: pf. caused c = {true: 0.2, false: (0.6)}.
          Scale the probabilities to add up to 1
            + :- constants c :: pf. caused c = {true: 0.25, false: 0.75}.
          Change the last probability to 0.8
            + :- constants c :: pf. caused c = {true: 0.2, false: 0.8}.
        :- constants c :: pf. caused c = {true: 2, false: 1}.
          Scale the probabilities to add up to 1
            + :- constants c :: pf. caused c = {true: 2/3, false: 1/3}.
        :- constants c :: pf. caused c = {true: (0.3)}.
          Add `false: 0.7`
            + :- constants c :: pf. caused c = {true: (0.3), false: 0.7}.
        :- constants c :: pf(1..3). caused c = {2: 1/3}.
          Share the rest among the values that are left out
            + :- constants c :: pf(1..3). caused c = {2: 1/3, 1: 1/3, 3: 1/3}.
        :- variables N :: 1..2. :- constants c(1..2) :: pf. caused c(N) = {true: N/4, false: 1}.
    "#]],
    );
}

#[test]
fn an_unused_variable_goes_with_its_punctuation() {
    let texts = [
        ":- variables U, R :: room. go(R) causes at = R.",
        ":- variables R, U :: room. go(R) causes at = R.",
        ":- variables U :: boolean; R :: room. go(R) causes at = R.",
        ":- variables R :: room; U :: boolean. go(R) causes at = R.",
        ":- variables U :: room. initially at = hall.",
        ":- variables U :: room+lost. never lost = hall.",
    ];
    check_fixes(
        "unused-variable",
        &texts,
        expect![[r#"
        :- variables U, R :: room. go(R) causes at = R.
          Remove `U`
            + :- variables R :: room. go(R) causes at = R.
        :- variables R, U :: room. go(R) causes at = R.
          Remove `U`
            + :- variables R :: room. go(R) causes at = R.
        :- variables U :: boolean; R :: room. go(R) causes at = R.
          Remove `U`
            + :- variables R :: room. go(R) causes at = R.
        :- variables R :: room; U :: boolean. go(R) causes at = R.
          Remove `U`
            + :- variables R :: room. go(R) causes at = R.
        :- variables U :: room. initially at = hall.
          Remove `U`
            + initially at = hall.
        :- variables U :: room+lost. never lost = hall.
    "#]],
    );
}

#[test]
fn concurrent_actions_are_ruled_out_by_a_fix() {
    let mut client = open(&DOOR.replace("noconcurrency. initially -open & -armed.", ""));
    let range = client.diagnostic(URI, "concurrent-actions")["range"].clone();
    let fix = client.actions(URI, &range).remove(0);
    assert_eq!(fix["title"], "Add `noconcurrency`");
    client.apply(URI, 1, &fix);
    client.diagnostics(URI, |all| codes(all) == ["undetermined-initial-state"]);
}
