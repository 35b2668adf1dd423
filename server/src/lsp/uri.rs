//! One identity for a document, however the client spells its address.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

/// Where the document or folder is on disk. `untitled:/a.rpl` is nowhere, though it has a path.
pub(super) fn path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct DocumentKey(Vec<u8>);

impl DocumentKey {
    pub(super) fn new(uri: &Url) -> Self {
        const ROOT: &[u8] = b"file:///";
        let mut bytes: Vec<u8> = percent_decode_str(uri.as_str()).collect();
        if bytes.starts_with(ROOT)
            && let [drive, b':', ..] = &mut bytes[ROOT.len()..]
        {
            drive.make_ascii_lowercase();
        }
        Self(bytes)
    }

    /// Whether this is `other`, or lies in the folder `other`.
    pub(super) fn is_within(&self, other: &Self) -> bool {
        let folder = other.0.strip_suffix(b"/").unwrap_or(&other.0);
        self.0.strip_prefix(folder).is_some_and(|rest| matches!(rest, [] | [b'/', ..]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(uri: &str) -> DocumentKey {
        DocumentKey::new(&uri.parse().unwrap())
    }

    #[test]
    fn escapes_and_the_case_of_a_drive_do_not_matter() {
        assert_eq!(key("file:///c%3A/a%20b.rpl"), key("file:///C:/a%20b.rpl"));
        assert_eq!(key("file:///%e6%b8%ac%2B.rpl"), key("file:///測+.rpl"));
    }

    #[test]
    fn the_case_of_a_name_matters() {
        assert_ne!(key("file:///A.rpl"), key("file:///a.rpl"));
    }

    #[test]
    fn a_folder_holds_its_files_and_not_those_of_a_longer_name() {
        assert!(key("file:///a/b.rpl").is_within(&key("file:///a")));
        assert!(key("file:///a/b.rpl").is_within(&key("file:///a/")));
        assert!(!key("file:///ab/b.rpl").is_within(&key("file:///a")));
    }
}
