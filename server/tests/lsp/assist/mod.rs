//! Completion, signature help and the documentation of keywords. `$0` is the cursor.

mod completion;
mod meanings;
mod signatures;

use serde_json::{Value, json};

use crate::client::{Client, editor_capabilities};
use crate::editor::position;

/// A client that asks about one text after another.
struct Writer {
    client: Client,
    language: &'static str,
    opened: usize,
}

impl Writer {
    fn of(language: &'static str) -> Self {
        Self::with(language, false)
    }

    fn with(language: &'static str, snippets: bool) -> Self {
        let mut capabilities = editor_capabilities();
        capabilities["textDocument"]["completion"]["completionItem"]["snippetSupport"] =
            json!(snippets);
        let settings = json!({ "live": { "enabled": false } });
        let params = json!({ "capabilities": capabilities, "initializationOptions": settings });
        Self { client: Client::with_params(params), language, opened: 0 }
    }

    fn ask(&mut self, method: &str, text: &str, mut params: Value) -> Value {
        self.opened += 1;
        let uri = format!("untitled:{}", self.opened);
        let before = text.split_once("$0").unwrap().0;
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        params["position"] = position((before.matches('\n').count() as u32, column as u32));
        params["textDocument"] = json!({ "uri": uri });
        self.client.open_as(&uri, self.language, &text.replace("$0", ""));
        self.client.request(&format!("textDocument/{method}"), params)
    }
}
