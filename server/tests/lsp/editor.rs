//! What a person does in an editor, and what they see there.

use serde_json::{Value, json};

use crate::client::Client;

pub const PUBLISH: &str = "textDocument/publishDiagnostics";
pub const REFRESH: &str = "workspace/inlayHint/refresh";

/// A line and a column in UTF-16 units, both from 0.
pub type At = (u32, u32);

pub fn position((line, character): At) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range(start: At, end: At) -> Value {
    json!({ "start": position(start), "end": position(end) })
}

pub fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

pub fn items(list: &Value) -> Vec<Value> {
    list.as_array().cloned().unwrap_or_default()
}

pub fn run_call(argument: Value) -> Value {
    json!({ "command": "surmise.run", "arguments": [argument] })
}

impl Client {
    pub fn open(&mut self, uri: &str, text: &str) {
        self.open_as(uri, "rankpl", text);
    }

    pub fn open_as(&mut self, uri: &str, language: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: Value) {
        let document = json!({ "uri": uri, "version": version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn edit(&mut self, uri: &str, version: i32, start: At, end: At, text: &str) {
        self.change(uri, version, json!([{ "range": range(start, end), "text": text }]));
    }

    pub fn replace(&mut self, uri: &str, version: i32, text: &str) {
        self.change(uri, version, json!([{ "text": text }]));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    pub fn configure(&mut self, settings: Value) {
        let params = json!({ "settings": { "surmise": settings } });
        self.notify("workspace/didChangeConfiguration", params);
    }

    /// The next diagnostics published for `uri` that pass `wanted`.
    pub fn diagnostics(&mut self, uri: &str, wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            let message = self.take(|m| m["method"] == PUBLISH && m["params"]["uri"] == uri);
            let diagnostics = items(&message["params"]["diagnostics"]);
            if wanted(&diagnostics) {
                return diagnostics;
            }
        }
    }

    pub fn diagnostic(&mut self, uri: &str, code: &str) -> Value {
        let all = self.diagnostics(uri, |all| codes(all).contains(&code));
        all.into_iter().find(|diagnostic| diagnostic["code"] == code).unwrap()
    }

    pub fn hints(&mut self, uri: &str) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": uri }, "range": range((0, 0), (99999, 0)) });
        items(&self.request("textDocument/inlayHint", params))
    }

    /// Waits for a hint with `words` in it. Like an editor, it asks again only when told to.
    pub fn hint(&mut self, uri: &str, words: &str) -> Value {
        loop {
            let hints = self.hints(uri);
            match hints.iter().find(|hint| hint["label"].as_str().unwrap().contains(words)) {
                Some(hint) => return hint.clone(),
                None => eprintln!("no {words:?} yet in {}", json!(hints)),
            }
            self.next(REFRESH);
        }
    }

    pub fn hover(&mut self, uri: &str, at: At) -> Value {
        let params = json!({ "textDocument": { "uri": uri }, "position": position(at) });
        self.request("textDocument/hover", params)
    }

    /// The lenses that run.
    pub fn lenses(&mut self, uri: &str) -> Vec<Value> {
        let mut lenses = self.all_lenses(uri);
        lenses.retain(|lens| lens["command"]["command"] == "surmise.run");
        lenses
    }

    pub fn all_lenses(&mut self, uri: &str) -> Vec<Value> {
        items(&self.request("textDocument/codeLens", json!({ "textDocument": { "uri": uri } })))
    }

    /// The actions that mend a diagnostic.
    pub fn actions(&mut self, uri: &str, range: &Value) -> Vec<Value> {
        let mut actions = self.all_actions(uri, range);
        actions.retain(|it| {
            it["kind"] == "quickfix" && !it["title"].as_str().unwrap().starts_with("Allow ")
        });
        actions
    }

    pub fn all_actions(&mut self, uri: &str, range: &Value) -> Vec<Value> {
        let context = json!({ "diagnostics": [] });
        let params = json!({ "textDocument": { "uri": uri }, "range": range, "context": context });
        items(&self.request("textDocument/codeAction", params))
    }

    /// Applies a code action's edits, last first, so that each range is still right.
    pub fn apply(&mut self, uri: &str, version: i32, action: &Value) {
        let edits = items(&action["edit"]["changes"][uri]);
        let changes =
            edits.iter().rev().map(|e| json!({ "range": e["range"], "text": e["newText"] }));
        self.change(uri, version, changes.collect());
    }

    pub fn run(&mut self, argument: Value) -> Value {
        self.request("workspace/executeCommand", run_call(argument))
    }

    pub fn start_run(&mut self, uri: &str) -> i64 {
        self.ask("workspace/executeCommand", run_call(json!({ "uri": uri })))
    }

    /// The values that the buffer's program returns, most plausible first.
    pub fn outcomes(&mut self, uri: &str) -> Vec<String> {
        let reply = self.run(json!({ "uri": uri }));
        let rows = items(&reply["answers"][0]["rows"]);
        rows.iter().map(|row| row["value"].as_str().unwrap().to_owned()).collect()
    }
}
