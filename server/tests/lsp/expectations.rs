//! `expect` comments, checked while typing.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{codes, items, range};
use crate::models::*;

/// A subject, its figure, a wrong one, and a subject that means nothing.
const SUBJECTS: [(Model, &str, &str, &str, &str); 4] = [
    (RANKPL, "rank([1, 0])", "1", "2", "rank(nothing)"),
    (CRPPL, "P(a)", "0.8", "0.5", "P(nothing)"),
    (IBAL, "P(a)", "0.8", "0.5", "P(nothing)"),
    (PBC, "P(early)", "0.6666666667", "0.5", "P(nothing)"),
];

fn failures(all: &[Value]) -> usize {
    codes(all).iter().filter(|it| it.starts_with("expectation-")).count()
}

#[test]
fn a_wrong_expectation_names_the_figure_and_its_fix_mends_it() {
    for (model, subject, figure, wrong, _) in SUBJECTS {
        let mut client = model.open_with(&format!("expect {subject} == {wrong}"));
        let failed = client.diagnostic(URI, "expectation-failed");
        assert_eq!(failed["message"], format!("{subject} is {figure}, but {wrong} is expected"));
        assert_eq!(failed["severity"], 1);

        let fix = client.actions(URI, &failed["range"]).remove(0);
        assert_eq!(fix["title"], format!("Expect {figure}"));
        // The second comment shows when the new text has been judged.
        client.apply(URI, 1, &fix);
        client.edit(
            URI,
            2,
            (99, 0),
            (99, 0),
            &format!("{} expect {subject} != {figure}\n", model.marker()),
        );
        let all =
            client.diagnostics(URI, |all| json!(all).to_string().contains("anything other than"));
        assert_eq!(failures(&all), 1, "{all:?}");
    }
}

#[test]
fn a_subject_without_a_meaning_spoils_no_other_and_no_result() {
    for (model, subject, _, wrong, meaningless) in SUBJECTS {
        let marker = model.marker();
        let mut client = model.open_with(&format!(
            "expect {meaningless} == 1\n{marker} expect {subject} == {wrong}\n{marker} expect P("
        ));
        let all = client.diagnostics(URI, |all| failures(all) == 3);
        assert_eq!(
            codes(&all)[all.len() - 3..],
            ["expectation-invalid", "expectation-failed", "expectation-invalid"]
        );
        assert!(!client.hints(URI).is_empty());
        assert!(!items(&client.run(json!({ "uri": URI }))["answers"]).is_empty());
    }
}

#[test]
fn a_pinned_result_holds_until_the_model_changes() {
    let changes = [
        (RANKPL, "return", "<<2>>", "<<3>>"),
        (CRPPL, "a :=", "0.5", "0.7"),
        (IBAL, "a =", "0.5", "0.7"),
        (PBC, "label", "0.5, false: 0.5", "0.1, false: 0.9"),
    ];
    for (model, place, old, new) in changes {
        let mut client = model.open();
        client.hint(URI, "");
        let pins = |client: &mut Client| {
            let actions = client.all_actions(URI, &model.range(place));
            actions.into_iter().filter(|it| it["kind"] == "refactor").collect::<Vec<_>>()
        };
        let pin = pins(&mut client).remove(0);
        assert!(pin["title"].as_str().unwrap().starts_with("Pin "));
        assert!(pin["edit"].to_string().contains(&format!("{} expect ", model.marker())));
        client.apply(URI, 1, &pin);
        assert!(
            pins(&mut client).iter().all(|it| it["title"] != pin["title"]),
            "{}",
            model.language
        );

        let (line, column) = model.at(old);
        client.edit(URI, 2, (line, column), (line, column + old.len() as u32), new);
        let message =
            client.take(|it| it["params"]["diagnostics"].to_string().contains("expectation-"));
        assert_eq!(message["params"]["version"], 2, "{message}");
        assert!(codes(&items(&message["params"]["diagnostics"])).contains(&"expectation-failed"));
    }
}

#[test]
fn an_expectation_is_found_after_wide_characters_and_not_in_a_string() {
    let mut client = Client::start();
    client
        .open(URI, "print \"# expect rank(1) == 9\";\nreturn \"😀\"; # expect rank(\"😀\") == 1\n");
    let all = client.diagnostics(URI, |all| failures(all) > 0);
    assert_eq!(all.len(), 1);
    assert_eq!(all[0]["range"], range((1, 15), (1, 37)));
}

#[test]
fn a_search_that_ends_at_the_budget_decides_only_what_it_can() {
    let mut client = Client::with_settings(json!({ "live": { "timeLimit": 0.3 } }));
    client.open(
        URI,
        "n := 0;\nwhile (false <<1>> true) n := n + 1;\nreturn n;\n# expect rank(-1) == inf\n",
    );
    assert_eq!(client.diagnostic(URI, "expectation-undecided")["severity"], 3);
}
