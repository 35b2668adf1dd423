//! The subjects of `expect` comments, which hold names too.

use surmise_syntax::common::COMMENT;
use surmise_syntax::{NodeOrToken, SyntaxNode, TextSize};

/// The `ARGUMENT` of a comment `expect FUNCTION(ARGUMENT) …`.
pub struct Expectation {
    pub argument: String,
    /// Where the argument starts in the file.
    pub offset: TextSize,
}

/// In the order of the text. An argument that is never closed runs to the end of its comment.
pub fn expectations(root: &SyntaxNode) -> Vec<Expectation> {
    if !root.to_string().contains("expect") {
        return Vec::new();
    }
    let tokens = root.descendants_with_tokens().filter_map(NodeOrToken::into_token);
    let found = tokens.filter(|it| it.kind() == COMMENT).filter_map(|comment| {
        let words = comment.text().trim_start_matches(['#', '/', '%', '*']).trim_start();
        let claim = words.strip_prefix("expect")?.strip_prefix(char::is_whitespace)?.trim_start();
        let (_, rest) = claim.split_once('(').filter(|_| is_expectation(claim))?;
        let offset = comment.text_range().end() - TextSize::of(rest);
        Some(Expectation { argument: closed_argument(rest).unwrap_or(rest).to_owned(), offset })
    });
    found.collect()
}

/// Whether the words after `expect` are an attempt at an expectation, and not prose.
pub fn is_expectation(text: &str) -> bool {
    let Some((function, rest)) = text.split_once('(') else { return false };
    let compares = || {
        closed_argument(rest)
            .is_some_and(|it| rest[it.len() + 1..].trim_start().starts_with(['=', '<', '>']))
    };
    ["rank", "p"].iter().any(|it| function.trim_end().eq_ignore_ascii_case(it))
        || (!function.is_empty() && function.chars().all(char::is_alphanumeric) && compares())
}

/// What stands before the `)` that closes an open `(`.
pub fn closed_argument(text: &str) -> Option<&str> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0, false, false);
    let closes = |character| {
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' if is_quoted => is_escaped = true,
            '"' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth -= 1,
            _ => {}
        }
        depth < 0
    };
    Some(&text[..text.find(closes)?])
}
