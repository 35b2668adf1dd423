//! The ever larger ranges that "expand selection" steps through.

use surmise_syntax::common::{
    L_BRACE, L_BRACKET, L_PAREN, R_BRACE, R_BRACKET, R_PAREN, WHITESPACE,
};
use surmise_syntax::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, TokenClass};

use crate::{Analysis, Cancellable, FileId, TextRange, TextSize, queries};

/// Readers of JSON limit its nesting, and each step is one level of it.
const MAX_STEPS: usize = 64;
const BRACKETS: [[SyntaxKind; 2]; 3] =
    [[L_PAREN, R_PAREN], [L_BRACKET, R_BRACKET], [L_BRACE, R_BRACE]];

impl Analysis {
    /// From the word at `offset` to the whole file. Each range holds the one before.
    pub fn selections(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<TextRange>> {
        self.query(|db| {
            let (root, text) = (queries::parse(db, file.0).root(), file.0.lines(db).text());
            let syntax = file.0.language(db).info().syntax;
            let offset = offset.min(root.text_range().end());
            let token = root.token_at_offset(offset).max_by_key(|it| {
                let is_word = syntax.info(it.kind()).class != TokenClass::Punctuation;
                (!it.kind().is_trivia(), it.kind() != WHITESPACE, is_word)
            });
            let mut steps = Vec::<TextRange>::new();
            for range in token.iter().flat_map(|it| around(it, offset, text)) {
                let inner = steps.last().copied().unwrap_or(TextRange::empty(offset));
                if range != inner && range.contains_range(inner) && steps.len() < MAX_STEPS {
                    steps.push(range);
                }
            }
            steps.push(root.text_range());
            steps.dedup();
            steps
        })
    }
}

fn around(token: &SyntaxToken, offset: TextSize, text: &str) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    if token.kind() != WHITESPACE {
        ranges.extend([word(token, offset), token.text_range()]);
    }
    for node in token.parent_ancestors() {
        ranges.extend(inside_brackets(&node, offset).map(|it| trimmed(it, text)));
        ranges.push(trimmed(node.text_range(), text));
    }
    ranges
}

/// In a comment or a string, that is less than the token.
fn word(token: &SyntaxToken, offset: TextSize) -> TextRange {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let (range, text) = (token.text_range(), token.text());
    if text.starts_with(is_letter) {
        return range;
    }
    let (before, after) = text.split_at(text.floor_char_boundary((offset - range.start()).into()));
    let start = range.start() + TextSize::of(before.trim_end_matches(is_letter));
    TextRange::new(start, range.end() - TextSize::of(after.trim_start_matches(is_letter)))
}

fn inside_brackets(node: &SyntaxNode, offset: TextSize) -> Option<TextRange> {
    let parts = || node.children_with_tokens().filter_map(SyntaxElement::into_token);
    let before = parts().take_while(|it| it.text_range().end() <= offset);
    let open = before.filter(|it| BRACKETS.iter().any(|pair| pair[0] == it.kind())).last()?;
    let start = open.text_range().end();
    let mut later = parts().filter(|it| it.text_range().start() >= start);
    let close = later.find(|it| BRACKETS.contains(&[open.kind(), it.kind()]))?;
    Some(TextRange::new(start, close.text_range().start()))
}

fn trimmed(range: TextRange, text: &str) -> TextRange {
    let rest = text[range].trim_start();
    TextRange::at(range.end() - TextSize::of(rest), TextSize::of(rest.trim_end()))
}
