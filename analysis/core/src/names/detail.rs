//! The text of a symbol's detail.

use surmise_syntax::{NodeOrToken, SyntaxNode};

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
