//! Comments that say something to Surmise, and those that document a name.

use surmise_syntax::common::COMMENT;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::LineIndex;

/// A comment whose first word is a keyword.
pub(crate) struct Directive<'t> {
    /// From the keyword to the end of the comment's words.
    pub(crate) range: TextRange,
    /// What follows the keyword and its white space, up to the end of `range`.
    pub(crate) rest: &'t str,
    pub(crate) comment: SyntaxToken,
}

/// In the order of the text. Searching the text is much faster than walking its tree.
pub(crate) fn directives<'t>(
    root: &SyntaxNode,
    text: &'t str,
    keyword: &str,
) -> Vec<Directive<'t>> {
    let directive = |(start, _)| {
        let at = TextRange::at(TextSize::new(start as u32), TextSize::of(keyword));
        let marker = text[..start].trim_end_matches([' ', '\t', '\u{a0}']);
        if !marker.ends_with(MARKERS) {
            return None;
        }
        let comment = root.covering_element(at).into_token().filter(|it| it.kind() == COMMENT)?;
        let before = &text[TextRange::new(comment.text_range().start(), at.start())];
        if !before.trim_end().chars().rev().all(|it| MARKERS.contains(&it)) {
            return None;
        }
        let words = words(&text[comment.text_range()]).strip_prefix(keyword)?;
        let range = TextRange::at(at.start(), at.len() + TextSize::of(words));
        (words.starts_with(char::is_whitespace) && !words.contains(['\n', '\r']))
            .then(|| Directive { range, rest: words.trim_start(), comment })
    };
    text.match_indices(keyword).filter_map(directive).collect()
}

const MARKERS: [char; 4] = ['#', '/', '%', '*'];

/// A comment without its markers.
fn words(comment: &str) -> &str {
    let inner = comment.strip_prefix("/*").and_then(|it| it.strip_suffix("*/"));
    inner.unwrap_or(comment).trim_start_matches(MARKERS).trim()
}

/// Whether only white space stands before the token on its line.
pub(crate) fn starts_line(token: &SyntaxToken, lines: &LineIndex) -> bool {
    let start = token.text_range().start();
    let before = TextRange::new(lines.line_range(lines.line_of(start)).start(), start);
    lines.text()[before].trim_end().is_empty()
}

/// The comment lines directly above the declaration at `start`, less those that speak to Surmise.
pub(crate) fn documentation(root: &SyntaxNode, lines: &LineIndex, start: TextSize) -> Vec<String> {
    const MOST_LINES: usize = 30;
    let first = root.token_at_offset(start).right_biased().filter(|it| starts_line(it, lines));
    let above =
        std::iter::successors(first.and_then(|it| it.prev_token()), SyntaxToken::prev_token);
    let (mut line, mut found) = (lines.line_of(start), Vec::new());
    for token in above.take_while(|it| it.kind().is_trivia()).filter(|it| it.kind() == COMMENT) {
        if lines.line_of(token.text_range().end()) + 1 != line || !starts_line(&token, lines) {
            break;
        }
        line = lines.line_of(token.text_range().start());
        let words = words(token.text());
        let is_directive = |keyword, is_one: fn(&str) -> bool| {
            words.strip_prefix(keyword).is_some_and(|rest| is_one(rest.trim_start()))
        };
        if !is_directive("expect ", surmise_core::names::is_expectation)
            && !is_directive("allow ", crate::allowances::is_meant)
        {
            found.extend(
                words.lines().rev().map(|it| it.trim().trim_start_matches("* ").to_owned()),
            );
        }
    }
    found.into_iter().rev().take(MOST_LINES).collect()
}
