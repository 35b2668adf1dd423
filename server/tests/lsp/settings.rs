//! Settings apply at once.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::REFRESH;
use crate::{A, ENDLESS};

/// Its hint takes 45 columns when it has the room.
const EIGHT_VALUES: &str = "n := <<100 ... 108>>;\nreturn n;\n";

fn hint_width(client: &mut Client) -> usize {
    client.hint(A, "100")["label"].as_str().unwrap().chars().count()
}

#[test]
fn live_evaluation_can_be_turned_off_and_on() {
    let mut client = Client::start();
    client.open(A, "x := 1 <<1>> 2;\nobserve x == 3;\nreturn x;\n");
    client.diagnostic(A, "impossible-observation");

    client.configure(json!({ "live": { "enabled": false } }));
    client.diagnostics(A, <[Value]>::is_empty);
    assert_eq!(client.hints(A), [] as [Value; 0]);

    client.configure(json!({}));
    client.diagnostic(A, "impossible-observation");
    client.hint(A, "2 (rank 1)");
}

#[test]
fn a_new_time_limit_replaces_the_evaluation_under_way() {
    let mut client = Client::start();
    client.open(A, ENDLESS);
    client.diagnostics(A, |_| true);
    client.configure(json!({ "live": { "timeLimit": 0.1 } }));
    let note = client.diagnostic(A, "budget-exhausted");
    assert!(note["message"].as_str().unwrap().contains("(0.1 s)"));
}

#[test]
fn the_width_of_hints_and_the_rows_of_hovers_change_with_no_edit() {
    let mut client = Client::start();
    client.open(A, EIGHT_VALUES);
    assert_eq!(hint_width(&mut client), 45);
    assert!(client.hover(A, (0, 0)).to_string().contains("103"));
    client.unread.clear();

    let live = json!({ "timeLimit": 3600 });
    client.configure(json!({ "live": live, "hints": { "width": 20 }, "hover": { "rows": 3 } }));
    client.next(REFRESH);
    assert!(hint_width(&mut client) <= 20);
    let hover = client.hover(A, (0, 0)).to_string();
    assert!(hover.contains("102") && !hover.contains("103"), "{hover}");
}

#[test]
fn an_unusable_setting_is_named_and_spoils_no_other() {
    let settings = json!({ "live": { "timeLimit": -1 }, "hints": { "width": 20 } });
    let mut client = Client::with_settings(settings);
    assert_eq!(
        client.next("window/showMessage")["params"]["message"],
        "The setting surmise.live.timeLimit must be a number of seconds from 0.001 to 1000000, \
         not -1. Its default is used."
    );
    client.open(A, EIGHT_VALUES);
    assert!(hint_width(&mut client) <= 20);
}

#[test]
fn a_change_to_other_settings_leaves_ours_alone() {
    let mut client = Client::with_settings(json!({ "hints": { "width": 20 } }));
    for settings in [Value::Null, json!([]), json!({ "python": {} })] {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    }
    client.open(A, EIGHT_VALUES);
    assert!(hint_width(&mut client) <= 20);
}
