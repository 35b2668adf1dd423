//! Long commands report their progress, and can be cancelled from it.

use serde_json::json;

use crate::ENDLESS;
use crate::client::{Client, editor_capabilities};
use crate::models::{Model, PBC, URI};

#[test]
fn a_long_run_can_be_cancelled_from_its_progress() {
    let wide = PBC.text.replace("maxstep :: 2;", "maxstep :: 1000000;").leak();
    for model in [
        Model { language: "rankpl", text: ENDLESS },
        Model { language: "crppl", text: "main() { n := 0; while true { n := n + 1 } }" },
        Model { language: "ibal", text: "f(n) = f(n + 1)\nx = f(0) + 1\n" },
        Model { language: "pbc", text: wide },
    ] {
        let mut capabilities = editor_capabilities();
        capabilities["window"] = json!({ "workDoneProgress": true });
        let settings = json!({ "live": { "enabled": false }, "run": { "timeLimit": 3600 } });
        let mut client = Client::with_params(
            json!({ "capabilities": capabilities, "initializationOptions": settings }),
        );
        client.open_as(URI, model.language, model.text);
        let run = client.start_run(URI);
        let begin = client.next("$/progress")["params"].take();
        assert_eq!(
            (&begin["value"]["kind"], &begin["value"]["cancellable"]),
            (&json!("begin"), &json!(true))
        );
        client.take(|it| it["params"]["value"]["kind"] == "report");

        client.notify("window/workDoneProgress/cancel", json!({ "token": begin["token"] }));
        let reply = client.response(run);
        assert!(
            reply["result"]["diagnostics"].to_string().contains("the run was cancelled"),
            "{reply}"
        );
        client.take(|it| it["params"]["value"]["kind"] == "end");
    }
}
