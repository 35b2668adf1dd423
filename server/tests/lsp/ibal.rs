//! Inference and learning for IBAL, as an editor sees them.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{codes, items, range, run_call};

const URI: &str = "file:///models/a.ibal";

/// The grass is wet with the chance 0.2 + 0.8 * 0.25, and half of that is rain.
const WET: &str = "rain = flip 0.2\nwet = rain | flip 0.25\n";

/// Two heads make the counts 4 and 1. Their chance is 2/3 * 3/4 by the prior, and 0.8² once fitted.
const TOSSES: &str = "\
param bias = [2, 1]
toss() = pdist bias ['h, 't]
obs <toss(), toss()> = <'h, 'h>
next = toss()
";

/// Each round of EM goes about 1e-9 of the way that is left.
const SLOW: &str = "\
param p = [1e-9, 1e-9]
obs (pdist p [flip 0.5, flip 0.500000001]) = true
";

fn open(text: &str) -> Client {
    let mut client = Client::start();
    client.open_as(URI, "ibal", text);
    client
}

fn line_of(hint: &Value) -> &Value {
    &hint["position"]["line"]
}

#[test]
fn a_new_observation_changes_the_posterior_above_it() {
    let mut client = open(WET);
    assert_eq!(line_of(&client.hint(URI, "false 80% · true 20%")), 0);
    client.edit(URI, 1, (2, 0), (2, 0), "obs wet = true\n");
    let shifted = client.hint(URI, "50%");
    assert_eq!(line_of(&shifted), 0);
    assert!(shifted["label"].as_str().unwrap().contains("false 80%"), "{shifted}");
    assert_eq!(line_of(&client.hint(URI, "evidence 40%")), 2);

    client.edit(URI, 2, (3, 0), (3, 0), "obs wet = false\n");
    assert_eq!(client.diagnostic(URI, "impossible-observation")["range"]["start"]["line"], 3);
}

#[test]
fn a_hover_has_the_type_and_the_table() {
    let mut client = open(WET);
    client.hint(URI, "true 40%");
    let hover = client.hover(URI, (1, 0));
    let words: Vec<_> = hover["contents"]["value"].as_str().unwrap().split_whitespace().collect();
    for part in ["wet : Bool", "| true | 40% ████ |"] {
        assert!(words.join(" ").contains(part), "{hover}");
    }
}

#[test]
fn a_policy_and_an_estimate_stand_beside_their_lines() {
    let decision = "decide bet given next\nreward case <next, bet> of # <'h, true> : 1 # _ : 0\n";
    let mut client = open(&format!("{TOSSES}{decision}"));
    assert_eq!(line_of(&client.hint(URI, "next = 'h")), 4);
    let hints = client.hints(URI);
    assert!(hints[0]["label"].as_str().unwrap().ends_with("0 (80%) · 1 (20%)"), "{}", hints[0]);
    assert_eq!(line_of(&hints[0]), 0);
    assert_eq!(line_of(&client.hint(URI, "utility 0.8")), 5);
}

#[test]
fn a_policy_hint_leaves_out_what_every_situation_shares() {
    let decisions =
        "decide a\ndecide b given x\nreward case <a, b == x> of # <true, true> : 1 # _ : 0";
    let mut client = open(&format!("x = flip 0.5\n{decisions}\n"));
    assert_eq!(line_of(&client.hint(URI, "best: true")), 1);
    assert_eq!(line_of(&client.hint(URI, "best: false if x = false · true if x = true")), 2);
}

#[test]
fn the_run_lens_integrates_and_the_learn_lens_fits() {
    let mut client = open(TOSSES);
    let lenses = client.lenses(URI);
    let expected = [("Run", "distribution", 0.5), ("Learn", "estimate", 0.64)];
    assert_eq!(lenses.len(), expected.len());
    for (lens, (title, first_kind, evidence)) in lenses.into_iter().zip(expected) {
        assert_eq!(lens["command"]["title"], title);
        let reply = client.request("workspace/executeCommand", lens["command"].clone());
        let answers = reply["answers"].as_array().unwrap();
        assert_eq!(answers[0]["kind"], first_kind);
        let found = answers.last().unwrap()["facts"]["evidence"].as_f64().unwrap();
        assert!((found - evidence).abs() < 1e-7, "{reply}");
    }
    assert_eq!(open(WET).lenses(URI).len(), 1);
}

/// Starts to learn without end. Gives the id of the request.
fn learn_slowly(capabilities: Value, token: Option<&str>) -> (Client, i64) {
    let settings = json!({ "live": { "enabled": false }, "run": { "timeLimit": 3600 } });
    let params = json!({ "capabilities": capabilities, "initializationOptions": settings });
    let mut client = Client::with_params(params);
    client.open_as(URI, "ibal", SLOW);
    let mut call = run_call(json!({ "uri": URI, "learn": true }));
    call["workDoneToken"] = json!(token);
    let id = client.ask("workspace/executeCommand", call);
    (client, id)
}

fn see_progress_and_cancel(client: &mut Client, run: i64, token: &Value) {
    for kind in ["begin", "report"] {
        let params = client.next("$/progress")["params"].take();
        assert_eq!((&params["token"], &params["value"]["kind"]), (token, &json!(kind)));
        assert!(params["value"]["message"].as_str().unwrap().contains("round"), "{params}");
    }
    client.notify("$/cancelRequest", json!({ "id": run }));
    let end = client.take(|message| message["params"]["value"]["kind"] == "end");
    assert_eq!(&end["params"]["token"], token);
    assert_eq!(client.response(run)["error"]["code"], -32800);
}

#[test]
fn progress_goes_to_the_clients_token_and_ends_with_a_cancelled_run() {
    let (mut client, run) = learn_slowly(json!({}), Some("mine"));
    see_progress_and_cancel(&mut client, run, &json!("mine"));
    assert!(!client.has_unread("window/workDoneProgress/create"));
}

#[test]
fn a_client_that_gives_no_token_is_asked_to_take_one() {
    let (mut client, run) = learn_slowly(json!({ "window": { "workDoneProgress": true } }), None);
    let token = client.next("window/workDoneProgress/create")["params"]["token"].take();
    see_progress_and_cancel(&mut client, run, &token);
}

#[test]
fn a_hover_on_a_read_is_given_the_observations_above_it() {
    let mut client = open("n = uniform 4\nobs (n > 1) = true\nm = n\nobs m = 3\n");
    client.hint(URI, "evidence 25%");
    let hover = client.hover(URI, (2, 4));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains("50%") && text.contains("100%") && !text.contains("25%"), "{text}");
}

fn execute(client: &mut Client, command: &str, argument: Value) -> Value {
    client
        .request("workspace/executeCommand", json!({ "command": command, "arguments": [argument] }))
}

#[test]
fn a_selection_is_answered_here_and_in_the_end() {
    let mut client = open(&format!("{WET}obs wet = true\n"));
    let argument = json!({ "uri": URI, "range": range((1, 13), (1, 22)) });
    let reply = execute(&mut client, "surmise.evaluate", argument);
    // The `flip 0.25` is reached when it does not rain, and then it must make the grass wet.
    let rows = |answer: usize| {
        Vec::from_iter(
            items(&reply["answers"][answer]["rows"]).into_iter().map(|it| it["value"].clone()),
        )
    };
    assert_eq!([rows(0), rows(1)], [vec!["false", "true"], vec!["true"]], "{reply}");
}

#[test]
fn an_explanation_marks_each_choice_and_observation() {
    let mut client = open(&format!("{WET}obs wet = true\n"));
    let reply = execute(&mut client, "surmise.explain", json!({ "uri": URI, "value": "false" }));
    let steps = items(&reply["explanation"]["steps"]);
    let places: Vec<_> = steps.iter().map(|it| it["range"].clone()).collect();
    let expected = [((0, 7), (0, 15)), ((1, 13), (1, 22)), ((2, 0), (2, 14)), ((0, 0), (0, 4))];
    assert_eq!(places, expected.map(|(start, end)| range(start, end)), "{reply}");
}

#[test]
fn an_expectation_is_checked_while_typing() {
    let mut client =
        open(&format!("{WET}// expect P(wet) == 0.4\n// expect P(rain & wet) > 0.25\n"));
    let failed = client.diagnostic(URI, "expectation-failed");
    assert_eq!(failed["range"]["start"]["line"], 3, "{failed}");
}

/// Applies the fix to the first diagnostic with that code, which leaves no such diagnostic.
#[track_caller]
fn check_fix(code: &str, title: &str, before: &str, after: &str) {
    let mut client = open(before);
    let at = client.diagnostic(URI, code)["range"].clone();
    let actions = client.actions(URI, &at);
    let action =
        actions.iter().find(|it| it["title"] == title).unwrap_or_else(|| panic!("{actions:?}"));
    let offset = |at: &Value| {
        let line: usize = before
            .split_inclusive('\n')
            .take(at["line"].as_u64().unwrap() as usize)
            .map(str::len)
            .sum();
        line + at["character"].as_u64().unwrap() as usize
    };
    let mut text = before.to_owned();
    for edit in items(&action["edit"]["changes"][URI]).iter().rev() {
        let span = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        text.replace_range(span, edit["newText"].as_str().unwrap());
    }
    assert_eq!(text, after);
    client.apply(URI, 1, action);
    client.diagnostics(URI, |all| {
        !codes(all).contains(&code) && all.iter().all(|it| it["severity"] != 1)
    });
}

#[test]
fn a_missing_name_is_respelt_or_declared() {
    let code = "undefined-variable";
    check_fix(code, "Change to `rain`", "rain = true\n~rian", "rain = true\n~rain");
    check_fix(code, "Change to the symbol `'Dry`", "Dry == 'wet", "'Dry == 'wet");
    check_fix(
        code,
        "Define `cost`",
        "a = 1\nb = a + cost\n",
        "a = 1\ncost = error \"todo\"\nb = a + cost\n",
    );
    let functions = "f() = g()\ng() = pdist bias [1, 2]\n";
    check_fix(
        code,
        "Declare the parameter `bias`",
        functions,
        &format!("param bias = [1, 1]\n{functions}"),
    );
}

#[test]
fn missing_arms_are_added() {
    let (code, start) =
        ("non-exhaustive-case", "data T = A | B | C(Int)\nf(t) = case t of\n  # A : 1 // one\n");
    let arms = "  # B : error \"todo\"\n  # C(_) : error \"todo\"\n";
    check_fix(code, "Add the 2 missing arms", start, &format!("{start}{arms}"));
    check_fix(
        code,
        "Add an arm for `false`",
        "{ reward case true of # true : 1 }",
        "{ reward case true of # true : 1 # false : 0 }",
    );
    check_fix(
        code,
        "Add an arm for `false`",
        "f(a) = case a of # true : case 1 of # _ : 2",
        "f(a) = case a of # true : (case 1 of # _ : 2) # false : error \"todo\"",
    );
    let many = "data T = A | B | C | D | E | F | G | H | I | J\n1 + (case A of # A : 1";
    check_fix(
        code,
        "Add an arm for all other values",
        &format!("{many})"),
        &format!("{many} # _ : error \"todo\")"),
    );
}

#[test]
fn weights_are_made_to_add_up_to_one() {
    let (code, scale) = ("invalid-probability", "Scale the weights to add up to 1");
    check_fix(
        code,
        "Change the last weight to 0.7",
        "dist [0.3 : 1, 0.6 : 2]",
        "dist [0.3 : 1, 0.7 : 2]",
    );
    check_fix(code, scale, "dist [0.3 : 1, 0.6 : 2]", "dist [1/3 : 1, 2/3 : 2]");
    check_fix(code, scale, "dist [30 : 1, 70 : 2]", "dist [0.3 : 1, 0.7 : 2]");
}

#[test]
fn what_is_unused_is_removed_unless_it_observes() {
    check_fix("unused-variable", "Remove `a`", "private a = 1\nb = 2\n", "b = 2\n");
    check_fix("unused-variable", "Remove `a`", "b = let a = 1 in 2", "b = 2");
    let arm = "case 1 of\n  # _ : 1\n";
    check_fix("unreachable-arm", "Remove the arm", &format!("{arm}  # 2 : 3\n"), arm);

    check_not_removed("b = flip 0.5\nprivate a = obs b = true in 1\n");
}

#[test]
fn what_is_unused_stays_if_a_function_would_see_another_without_it() {
    check_not_removed("g() = 1\nr = { f() = g(); private a = 1; g() = 2; f() + g() }\n");
    let apart = "f() = 1\nprivate a = 1\ng() = f()\n";
    check_fix("unused-variable", "Remove `a`", apart, "f() = 1\ng() = f()\n");
}

#[track_caller]
fn check_not_removed(text: &str) {
    let mut client = open(text);
    let at = client.diagnostic(URI, "unused-variable")["range"].clone();
    let titles: Vec<_> =
        client.actions(URI, &at).into_iter().map(|it| it["title"].clone()).collect();
    assert_eq!(titles, ["Rename to `_a`"]);
}

#[test]
fn an_observation_that_binds_is_made_to_compare() {
    let start = "a = flip 0.5\nb = flip 0.5\n";
    check_fix(
        "redundant-observation",
        "Compare with the earlier `b`",
        &format!("{start}obs a = b"),
        &format!("{start}obs (a == b) = true"),
    );
}
