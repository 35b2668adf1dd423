//! The comments that document a name.

use surmise_core::names::{comment_lines, is_expectation};
use surmise_syntax::common::COMMENT;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::{LineIndex, allowances};

/// Whether only white space stands before the token on its line.
pub(crate) fn starts_line(token: &SyntaxToken, lines: &LineIndex) -> bool {
    let start = token.text_range().start();
    let before = TextRange::new(lines.line_range(lines.line_of(start)).start(), start);
    matches!(lines.text()[before].trim_end(), "" | "\u{feff}")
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
        let prose = comment_lines(token.text()).filter(|it| !is_directive(it));
        found.extend(prose.rev().map(str::to_owned));
    }
    // The markers of a block may have lines of their own.
    let first = found.iter().position(|it| !it.is_empty()).unwrap_or(found.len());
    found.drain(first..).rev().skip_while(String::is_empty).take(MOST_LINES).collect()
}

fn is_directive(words: &str) -> bool {
    match words.split_once(char::is_whitespace) {
        Some(("expect", rest)) => is_expectation(rest.trim_start()),
        Some(("allow", rest)) => allowances::is_meant(rest),
        _ => false,
    }
}
