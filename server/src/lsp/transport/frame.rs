//! The protocol's framing: a header with a length, a blank line, a body.

use std::io::{BufRead, Read};

const LENGTH_FIELD: &str = "content-length:";
/// A greater length is taken for a broken header, lest it swallow the rest of the session.
const LONGEST_BODY: u64 = 1 << 30;

/// The next body, or `None` at the end of input. Whatever is not a frame is passed over.
pub(super) fn read(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        if !line.trim_ascii().is_empty() {
            length = declared_length(&line).or(length);
        } else if let Some(length) = length {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// The field may follow the body of a broken frame, on the same line.
fn declared_length(line: &[u8]) -> Option<u64> {
    let line = String::from_utf8_lossy(line).to_ascii_lowercase();
    let (_, digits) = line.rsplit_once(LENGTH_FIELD)?;
    digits.trim().parse().ok().filter(|&length| length <= LONGEST_BODY)
}

pub(super) fn wrap(body: &str) -> Vec<u8> {
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}
