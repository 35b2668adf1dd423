//! The pieces of a file's text that resolvers read.

use surmise_syntax::common::COMMENT;
use surmise_syntax::{NodeOrToken, SyntaxNode, TextSize};

const LINE_BYTES: usize = 100;

/// The text of `node` without comments and line ends, cut short if it is long.
pub fn one_line(node: &SyntaxNode) -> String {
    let (mut line, mut has_gap) = (String::new(), false);
    for token in node.descendants_with_tokens().filter_map(NodeOrToken::into_token) {
        if token.kind().is_trivia() {
            has_gap = !line.is_empty();
            continue;
        }
        if line.len() + token.text().len() > LINE_BYTES {
            return line + " …";
        }
        line.extend(std::mem::take(&mut has_gap).then_some(' '));
        line.extend(token.text().chars().filter(|it| !matches!(it, '\n' | '\r')));
    }
    line
}

/// `name(a, b)`.
pub fn signature(name: &str, parameters: &[String]) -> String {
    format!("{name}({})", parameters.join(", "))
}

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
        let rest = from_argument_on(comment.text())?;
        let offset = comment.text_range().end() - TextSize::of(rest);
        Some(Expectation { argument: rest[..argument_length(rest)].to_owned(), offset })
    });
    found.collect()
}

fn from_argument_on(comment: &str) -> Option<&str> {
    let words = comment.trim_start_matches(|it: char| it.is_ascii_punctuation()).trim_start();
    let subject = words.strip_prefix("expect")?.strip_prefix(char::is_whitespace)?.trim_start();
    let call = subject.strip_prefix(|it: char| it.is_ascii_alphabetic())?;
    call.trim_start_matches(|it: char| it.is_ascii_alphanumeric()).trim_start().strip_prefix('(')
}

fn argument_length(text: &str) -> usize {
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
    text.find(closes).unwrap_or(text.len())
}
