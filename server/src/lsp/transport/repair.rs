//! Turns a frame's body into a message that tower-lsp accepts. One that it rejects would end it.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Request, Response};

/// The mended message, or `None` if the body is not JSON-RPC.
pub(super) fn message(body: &[u8]) -> Option<Value> {
    let text = String::from_utf8_lossy(body);
    let mut message: Value = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&replace_lone_surrogates(&text)))
        .ok()?;
    let fields = message.as_object_mut()?;
    let Some(method) = fields.get("method") else {
        return Response::deserialize(&message).is_ok().then_some(message);
    };
    if method == "shutdown" {
        fields.remove("params");
    }
    Request::deserialize(&message).is_ok().then_some(message)
}

/// Half of a surrogate pair becomes U+FFFD, which is one UTF-16 unit too, so no column moves.
fn replace_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = r"\u0000".len();
    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(backslash) = rest.find('\\') {
        mended.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let (length, replacement) = match escaped_unit(rest) {
            Some(0xD800..=0xDBFF)
                if matches!(escaped_unit(&rest[ESCAPE..]), Some(0xDC00..=0xDFFF)) =>
            {
                (2 * ESCAPE, None)
            }
            Some(0xD800..=0xDFFF) => (ESCAPE, Some(r"\ufffd")),
            _ if rest.starts_with(r"\\") => (2, None),
            _ => (1, None),
        };
        mended.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    mended + rest
}

fn escaped_unit(text: &str) -> Option<u16> {
    u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_unpaired_surrogates_are_replaced() {
        assert_eq!(
            replace_lone_surrogates(r"\ud83d \ude00 \ud83d\ud83d\ude00 \\ud83d \é \u12"),
            r"\ufffd \ufffd \ufffd\ud83d\ude00 \\ud83d \é \u12"
        );
    }
}
