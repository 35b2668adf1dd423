//! The subjects of `expect` comments, which hold names too.

use surmise_syntax::{SyntaxNode, TextSize};

use super::directives;

/// The `ARGUMENT` of a comment `expect FUNCTION(ARGUMENT) …`.
pub struct Expectation {
    pub argument: String,
    /// Where the argument starts in the file.
    pub offset: TextSize,
}

/// In the order of the text. An argument that is never closed runs to the end of its line.
pub fn expectations(root: &SyntaxNode) -> Vec<Expectation> {
    let text = root.to_string();
    let found = directives(root, &text, "expect").into_iter().filter_map(|it| {
        let (_, rest) = it.rest.split_once('(').filter(|_| is_expectation(it.rest))?;
        let offset = it.range.end() - TextSize::of(rest);
        Some(Expectation { argument: closed_argument(rest).unwrap_or(rest).to_owned(), offset })
    });
    found.collect()
}

/// Whether the words after `expect` are an attempt at an expectation, and not prose.
pub fn is_expectation(text: &str) -> bool {
    let Some((function, rest)) = text.split_once('(') else { return false };
    let compares = || {
        closed_argument(rest)
            .is_some_and(|it| rest[it.len() + 1..].trim_start().starts_with(['=', '<', '>', '!']))
    };
    ["rank", "p"].iter().any(|it| function.trim_end().eq_ignore_ascii_case(it))
        || (!function.is_empty() && function.chars().all(char::is_alphanumeric) && compares())
}

/// What stands before the `)` that closes an open `(`.
pub fn closed_argument(text: &str) -> Option<&str> {
    let (mut depth, mut quote, mut is_escaped) = (0, None, false);
    let closes = |character| {
        match (quote, character) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some('"'), '"') | (Some('“' | '”'), '“' | '”') => quote = None,
            (None, '"' | '“' | '”') => quote = Some(character),
            (None, '(') => depth += 1,
            (None, ')') => depth -= 1,
            _ => {}
        }
        depth < 0
    };
    Some(&text[..text.find(closes)?])
}
