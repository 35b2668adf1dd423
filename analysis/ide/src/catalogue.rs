//! The manual's entry for each diagnostic code.

/// A link to the page in `docs/`, since a package holds only what is in its own folder.
const PAGE: &str = include_str!("../diagnostics.md");

fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    let entries = PAGE.split("\n## ").skip(1).filter_map(|entry| entry.split_once('\n'));
    entries.map(|(code, text)| (code.trim().trim_matches('`'), text.trim()))
}

pub fn codes() -> impl Iterator<Item = &'static str> {
    entries().map(|(code, _)| code)
}

/// Markdown, without the heading.
pub fn entry(code: &str) -> Option<&'static str> {
    entries().find(|entry| entry.0 == code).map(|(_, text)| text)
}
