//! The text as pieces, which are its tokens and comments, with the white space that each has
//! before it.

use surmise_syntax::common::{COMMENT, EOF, WHITESPACE};
use surmise_syntax::{NodeOrToken, SyntaxKind, SyntaxNode, TextRange, TextSize};
use unicode_width::UnicodeWidthStr;

use crate::tree::Tree;

pub(crate) const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(crate) struct Source<'t> {
    pub text: &'t str,
    /// The last is the end of the file.
    pub pieces: Vec<Piece<'t>>,
    pub tree: Tree,
}

pub(crate) struct Piece<'t> {
    pub kind: SyntaxKind,
    pub text: &'t str,
    /// The white space before it.
    pub space: TextRange,
    /// The line ends in that space, up to two.
    pub breaks: u8,
    pub column: usize,
    /// The first of the comments that stand right before it, or else the piece itself.
    pub gap_start: usize,
    /// Whether an `allow` comment speaks of its line, which must then hold the same code.
    pub is_pinned: bool,
}

impl<'t> Source<'t> {
    pub fn new(text: &'t str, root: &SyntaxNode) -> Self {
        let mut source = Self { text, pieces: Vec::new(), tree: Tree::default() };
        let mut stack = vec![root.children_with_tokens()];
        source.tree.start_node(root.kind());
        while let Some(children) = stack.last_mut() {
            match children.next() {
                Some(NodeOrToken::Node(node)) => {
                    source.tree.start_node(node.kind());
                    stack.push(node.children_with_tokens());
                }
                Some(NodeOrToken::Token(token)) => source.push(token.kind(), token.text_range()),
                None => {
                    source.tree.finish_node();
                    stack.pop();
                }
            }
        }
        source.push(EOF, TextRange::empty(TextSize::of(text)));
        source.pin_allowed_lines();
        source
    }

    fn push(&mut self, kind: SyntaxKind, range: TextRange) {
        if kind == WHITESPACE {
            return;
        }
        let (index, previous) = (self.pieces.len(), self.pieces.last());
        let mark = if self.text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let start = previous
            .map_or(TextSize::new(mark as u32), |it| it.space.end() + TextSize::of(it.text));
        let space = TextRange::new(start, range.start());
        let end_column = previous.map_or(0, |it| column_after(it.column, it.text));
        self.pieces.push(Piece {
            kind,
            text: &self.text[range],
            space,
            breaks: line_ends(&self.text[space]).take(2).count() as u8,
            column: column_after(end_column, &self.text[space]),
            gap_start: previous.filter(|it| it.is_comment()).map_or(index, |it| it.gap_start),
            is_pinned: false,
        });
        if !matches!(kind, COMMENT | EOF) {
            self.tree.token(kind, index);
        }
    }

    fn pin_allowed_lines(&mut self) {
        let mut is_allowed = false;
        for line in self.pieces.chunk_by_mut(|_, next| next.breaks == 0) {
            is_allowed |= line.iter().any(Piece::is_allowance);
            if line.iter().any(|piece| !piece.is_comment()) && std::mem::take(&mut is_allowed) {
                line.iter_mut().for_each(|piece| piece.is_pinned = true);
            }
        }
    }

    /// Whether the author ended a line between this token and the one before it.
    pub fn was_broken(&self, token: usize) -> bool {
        self.pieces[self.pieces[token].gap_start..=token].iter().any(|piece| piece.breaks > 0)
    }

    /// Whether that line end has to stay, for the sake of a comment.
    pub fn must_break(&self, token: usize) -> bool {
        let piece = &self.pieces[token];
        let has_comment = piece.gap_start < token;
        let borders_pin = piece.is_pinned || token > 0 && self.pieces[token - 1].is_pinned;
        (has_comment || borders_pin) && self.was_broken(token)
    }

    /// Whether the author left nothing between this token and the one before it.
    pub fn was_tight(&self, token: usize) -> bool {
        self.pieces[token].space.is_empty() && self.pieces[token].gap_start == token
    }
}

impl Piece<'_> {
    pub fn is_comment(&self) -> bool {
        self.kind == COMMENT
    }

    pub fn is_line_comment(&self) -> bool {
        self.is_comment() && !self.text.starts_with("/*")
    }

    pub fn has_lines(&self) -> bool {
        self.text.contains(LINE_ENDS)
    }

    fn is_allowance(&self) -> bool {
        let allows = |line: &str| {
            let words = line.trim_start_matches(['#', '/', '%', '*', ' ', '\t']);
            words.split_whitespace().next() == Some("allow")
        };
        self.is_comment() && self.text.split(LINE_ENDS).any(allows)
    }
}

/// Where `text` ends if it starts at `column`.
pub(crate) fn column_after(column: usize, text: &str) -> usize {
    text.rsplit_once(LINE_ENDS).map_or_else(|| column + text.width(), |(_, last)| last.width())
}

/// Each LF, CRLF and lone CR.
pub(crate) fn line_ends(text: &str) -> impl Iterator<Item = &'static str> {
    text.match_indices(LINE_ENDS).filter_map(|(at, end)| match end {
        "\r" if text[at..].starts_with("\r\n") => Some("\r\n"),
        "\r" => Some("\r"),
        _ => (!text[..at].ends_with('\r')).then_some("\n"),
    })
}
