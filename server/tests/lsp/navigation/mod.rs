//! Getting around a file. In a program `$0` is the cursor, and `«…»` marks a range of the answer.

mod calls;
mod examples;
mod references;
mod refusals;
mod rename;
mod structure;
mod symbols;
mod tokens;

use serde_json::{Value, json};

use crate::client::{Client, editor_capabilities};
use crate::editor::{At, items, position};

const URI: &str = "file:///models/my%20model";

/// One open document, whose text is replaced as a test goes on.
struct Buffer {
    client: Client,
    text: String,
    cursor: At,
    version: i32,
}

impl Buffer {
    fn new(language: &str) -> Self {
        let mut capabilities = editor_capabilities();
        capabilities["textDocument"]["documentSymbol"] =
            json!({ "hierarchicalDocumentSymbolSupport": true });
        Self::with_capabilities(language, capabilities)
    }

    fn with_capabilities(language: &str, capabilities: Value) -> Self {
        let settings = json!({ "live": { "enabled": false } });
        let params = json!({ "capabilities": capabilities, "initializationOptions": settings });
        let mut client = Client::with_params(params);
        client.open_as(URI, language, "");
        Self { client, text: String::new(), cursor: (0, 0), version: 0 }
    }

    /// Takes the text without its marks.
    fn set(&mut self, marked: &str) -> &mut Self {
        let text = marked.replace(['«', '»'], "");
        self.cursor = end_of(text.split("$0").next().unwrap());
        self.text = text.replace("$0", "");
        self.version += 1;
        self.client.replace(URI, self.version, &self.text);
        self
    }

    /// The whole response, with the document and the cursor added to `params`.
    fn respond(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        params["position"] = position(self.cursor);
        let id = self.client.ask(&format!("textDocument/{method}"), params);
        self.client.response(id)
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.respond(method, params);
        assert!(response["error"].is_null(), "{method} failed: {response}\n{}", self.text);
        response["result"].take()
    }

    /// The text after a rename, or the refusal.
    fn renamed(&mut self, name: &str) -> Result<String, String> {
        let response = self.respond("rename", json!({ "newName": name }));
        if !response["error"].is_null() {
            assert_eq!(response["error"]["code"], -32803, "{response}");
            return Err(response["error"]["message"].as_str().unwrap().to_owned());
        }
        let mut text = self.text.clone();
        for edit in items(&response["result"]["changes"][URI]).iter().rev() {
            text.replace_range(self.span(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        Ok(text)
    }

    /// Fails on a position that is not between two characters of its line.
    fn offset(&self, position: &Value) -> usize {
        let [line, column] =
            ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
        let start: usize = self.text.split('\n').take(line).map(|it| it.len() + 1).sum();
        let units: Vec<_> =
            self.text[start..].lines().next().unwrap_or("").encode_utf16().collect();
        start + String::from_utf16(&units[..column]).unwrap().len()
    }

    fn span(&self, range: &Value) -> std::ops::Range<usize> {
        self.offset(&range["start"])..self.offset(&range["end"])
    }

    fn slice(&self, range: &Value) -> &str {
        &self.text[self.span(range)]
    }

    /// The text with marks around the `range` of each item.
    fn marked(&self, found: &Value) -> String {
        let mut spans: Vec<_> = items(found).iter().map(|it| self.span(&it["range"])).collect();
        spans.sort_by_key(|it| it.start);
        let mut text = self.text.clone();
        for span in spans.iter().rev() {
            text.insert(span.end, '»');
            text.insert(span.start, '«');
        }
        text
    }
}

fn end_of(text: &str) -> At {
    let last_line = text.rsplit('\n').next().unwrap();
    (text.matches('\n').count() as u32, last_line.encode_utf16().count() as u32)
}
