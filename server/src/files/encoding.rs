//! From bytes to text, and back in the same way.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    has_mark: bool,
}

impl Encoding {
    /// The text without its byte order mark. What has no mark and is not UTF-8 is most likely from
    /// an older Windows editor.
    pub fn decode(bytes: &[u8]) -> (String, Self) {
        let (charset, mark) =
            encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
                [1..=127, 0, 1..=127, 0, ..] => (UTF_16LE, 0),
                [0, 1..=127, 0, 1..=127, ..] => (UTF_16BE, 0),
                _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
                _ => (WINDOWS_1252, 0),
            });
        let text = charset.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
        (text, Self { charset, has_mark: mark > 0 })
    }

    /// `None` if the bytes would be read as another text.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let marked = [if self.has_mark { "\u{feff}" } else { "" }, text].concat();
        // `encoding_rs` reads UTF-16, but does not write it.
        let bytes = if self.charset == UTF_16LE {
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.charset == UTF_16BE {
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.charset.encode(&marked).0.into_owned()
        };
        (Self::decode(&bytes).0 == text).then_some(bytes)
    }

    pub fn name(self) -> &'static str {
        self.charset.name()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_decoded_and_encoded_as_it_was_saved() {
        let text = "x “é”";
        let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            text.as_bytes(),
            &[b"\xef\xbb\xbf", text.as_bytes()].concat(),
            &[b"\xff\xfe", &little[..]].concat(),
            &[b"\xfe\xff", &big[..]].concat(),
            &little,
            &big,
            b"x \x93\xe9\x94",
        ] {
            let (decoded, encoding) = Encoding::decode(bytes);
            assert_eq!(decoded, text, "{bytes:?}");
            assert_eq!(encoding.encode(text).as_deref(), Some(bytes));
        }
    }
}
