//! A warning's level, the comment that allows it, and its link to the manual.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::codes;
use crate::models::{Model, URI};

const UNUSED: &str = "unused-variable";

/// Each has the warning on two lines.
const MODELS: [Model; 4] = [
    Model { language: "rankpl", text: "a := 1;\nb := 2;\nreturn 3;\n" },
    Model { language: "crppl", text: "void f() {\n  a := 1;\n  b := 2\n}\nmain() { f() }\n" },
    Model { language: "ibal", text: "x = let a = 1 in 3\ny = let b = 2 in 3\n" },
    Model { language: "pbc", text: ":- variables A :: boolean.\n:- variables B :: boolean.\n" },
];

fn count(all: &[Value]) -> usize {
    codes(all).into_iter().filter(|&it| it == UNUSED).count()
}

#[test]
fn a_comment_allows_one_warning_on_one_line() {
    for model in MODELS {
        let mut client = model.open();
        let first = client.diagnostic(URI, UNUSED);
        let allow = client
            .all_actions(URI, &first["range"])
            .into_iter()
            .find(|it| it["title"] == "Allow `unused-variable` on this line");
        client.apply(URI, 1, &allow.unwrap());
        let left = client.diagnostics(URI, |all| count(all) == 1);
        let line = |it: &Value| it["range"]["start"]["line"].as_u64().unwrap() as u32;
        let second = left.iter().find(|it| it["code"] == UNUSED).map(line).unwrap();
        assert_eq!(second, line(&first) + 2);

        client.edit(
            URI,
            2,
            (second, 99),
            (second, 99),
            &format!(" {} allow {UNUSED}: it is an example", model.marker()),
        );
        client.diagnostics(URI, |all| count(all) == 0);
    }
}

#[test]
fn a_comment_allows_after_a_byte_order_mark_and_inside_a_block() {
    for text in [
        "\u{feff}// allow `unused-variable`.\nvoid f() { a := 1;\nb := 2 }\nmain() { f() }\n",
        "/*\n * allow unused-variable\n */\nvoid f() { a := 1;\nb := 2 }\nmain() { f() }\n",
    ] {
        let all = Model { language: "crppl", text }.open().diagnostics(URI, |all| !all.is_empty());
        assert_eq!(codes(&all), [UNUSED]);
        assert!(all[0]["message"].as_str().unwrap().contains("`b`"));
    }
}

#[test]
fn no_comment_or_setting_hides_an_error() {
    let mut client = Client::with_settings(json!({ "warnings": { "undefined-function": "off" } }));
    client.open(URI, "return f(); # allow undefined-function\n");
    assert_eq!(client.diagnostic(URI, "undefined-function")["severity"], 1);
}

#[test]
fn a_misspelt_code_is_pointed_out_and_prose_is_not() {
    let mut client = Client::start();
    client.open(URI, "# allow for re-entry\n# allow unused-varible\na := 1;\nreturn 3;\n");
    let all = client.diagnostics(URI, |all| !all.is_empty());
    assert_eq!(codes(&all), ["unknown-warning", UNUSED]);
    let fix = client.actions(URI, &all[0]["range"]).remove(0);
    client.apply(URI, 1, &fix);
    client.diagnostics(URI, <[Value]>::is_empty);
}

#[test]
fn a_warning_takes_its_level_from_the_settings_at_once() {
    for model in MODELS {
        let mut client = model.open();
        assert_eq!(client.diagnostic(URI, UNUSED)["severity"], 2);
        client.configure(json!({ "warnings": { UNUSED: "error" } }));
        client.diagnostics(URI, |all| {
            all.iter().any(|it| it["code"] == UNUSED && it["severity"] == 1)
        });
        client.configure(json!({ "warnings": { UNUSED: "off" } }));
        client.diagnostics(URI, |all| count(all) == 0);
    }
}

#[test]
fn an_unusable_level_is_named() {
    let mut client =
        Client::with_settings(json!({ "warnings": { "unused-varible": "off", "old-isset": 3 } }));
    for words in ["Did you mean unused-variable?", "surmise.warnings.old-isset must be off, hint"] {
        assert!(client.next("window/showMessage").to_string().contains(words));
    }
}

#[test]
fn a_switch_in_the_place_of_a_section_is_named() {
    let message = Client::with_settings(json!({ "hints": false })).next("window/showMessage");
    assert!(message.to_string().contains("surmise.hints must be an object of settings, not false"));
}

#[test]
fn a_diagnostic_links_to_its_entry_in_the_manual() {
    let link = MODELS[0].open().diagnostic(URI, UNUSED)["codeDescription"]["href"].take();
    let path =
        tower_lsp::lsp_types::Url::parse(link.as_str().unwrap()).unwrap().to_file_path().unwrap();
    let page = std::fs::read_to_string(path).unwrap();
    let entry = page.strip_prefix("# unused-variable\n").unwrap();
    assert!(
        entry.len() > 40
            && include_str!("../../../docs/diagnostics.md")
                .contains(&format!("## {UNUSED}\n{entry}"))
    );
}
