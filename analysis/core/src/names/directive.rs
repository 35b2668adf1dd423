//! Comments that say something to Surmise.

use surmise_syntax::common::COMMENT;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

const MARKERS: [char; 4] = ['#', '/', '%', '*'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A line of a comment whose first word is a keyword.
pub struct Directive<'t> {
    /// From the keyword to the end of the line's words.
    pub range: TextRange,
    /// What follows the keyword and its white space, up to the end of `range`.
    pub rest: &'t str,
    pub comment: SyntaxToken,
}

impl Directive<'_> {
    pub fn start_of_rest(&self) -> TextSize {
        self.range.end() - TextSize::of(self.rest)
    }
}

/// In the order of the text. Searching the text is much faster than walking its tree.
pub fn directives<'t>(root: &SyntaxNode, text: &'t str, keyword: &str) -> Vec<Directive<'t>> {
    let directive = |(start, _)| {
        let before = text[..start].trim_end_matches(is_blank);
        if !before.ends_with(MARKERS) && !before.ends_with(LINE_ENDS) {
            return None;
        }
        let at = TextRange::at(TextSize::new(start as u32), TextSize::of(keyword));
        let comment = root.covering_element(at).into_token().filter(|it| it.kind() == COMMENT)?;
        if !opens_line(&text[TextRange::new(comment.text_range().start(), at.start())]) {
            return None;
        }
        let after = &text[TextRange::new(at.end(), comment.text_range().end())];
        let after = if comment.text().starts_with("/*") { without_closer(after) } else { after };
        let words = after.split(LINE_ENDS).next()?.trim_end();
        let range = TextRange::at(at.start(), at.len() + TextSize::of(words));
        words.starts_with(is_blank).then(|| Directive { range, rest: words.trim_start(), comment })
    };
    text.match_indices(keyword).filter_map(directive).collect()
}

/// The words on each line of a comment, without its markers.
pub fn comment_lines(comment: &str) -> impl DoubleEndedIterator<Item = &str> {
    let inner = if comment.starts_with("/*") { without_closer(comment) } else { comment };
    let lines = inner
        .trim_start_matches(MARKERS)
        .split('\n')
        .flat_map(|it| it.trim_end_matches('\r').split('\r'));
    lines.map(|line| line.trim_start_matches(|it| it == '*' || is_blank(it)).trim_end())
}

/// Whether a word is the first of its line, if its comment has `before` in front of it. A line
/// comment inside a block is switched off with the code around it, so there only stars may precede.
fn opens_line(before: &str) -> bool {
    before.trim_end_matches(is_blank).trim_end_matches(MARKERS).is_empty()
        || before.trim_end_matches(|it| it == '*' || is_blank(it)).ends_with(LINE_ENDS)
}

fn without_closer(block: &str) -> &str {
    block.strip_suffix("*/").map_or(block, |it| it.trim_end_matches('*'))
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() && !LINE_ENDS.contains(&character)
}
