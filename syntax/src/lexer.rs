//! What the lexers share: running logos, and the tokens that are awkward as patterns.

use logos::{Lexer, Logos};

use crate::common::{COMMENT, OPEN_COMMENT, UNKNOWN};
use crate::{KindInfo, SyntaxKind, TextRange, TextSize, TokenClass};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// Cuts the whole text into tokens. What no pattern matches becomes `UNKNOWN`.
pub(crate) fn tokenize<'t, T>(text: &'t str, kind_of: impl Fn(T, &str) -> SyntaxKind) -> Vec<Token>
where
    T: Logos<'t, Source = str, Extras = ()>,
{
    let mut tokens = Vec::with_capacity(text.len() / 3);
    for (token, span) in T::lexer(text).spanned() {
        let range = TextRange::new(offset(span.start), offset(span.end));
        let kind = token.map_or(UNKNOWN, |token| kind_of(token, &text[span]));
        tokens.push(Token { kind, range });
    }
    tokens
}

fn offset(index: usize) -> TextSize {
    TextSize::try_from(index).expect("the text is shorter than 4 GiB")
}

/// Finds a keyword or punctuation by its spelling.
pub(crate) struct Spellings {
    by_first_byte: Vec<Vec<(&'static str, SyntaxKind)>>,
}

impl Spellings {
    pub fn new(own: &'static [KindInfo], aliases: &[(&'static str, SyntaxKind)]) -> Self {
        let listed = (crate::common::KINDS.iter().chain(own).zip(0..))
            .filter(|(info, _)| matches!(info.class, TokenClass::Keyword | TokenClass::Punctuation))
            .map(|(info, index)| (info.text, SyntaxKind(index)));
        let mut by_first_byte = vec![Vec::new(); 256];
        for (text, kind) in listed.chain(aliases.iter().copied()) {
            by_first_byte[usize::from(text.as_bytes()[0])].push((text, kind));
        }
        Self { by_first_byte }
    }

    pub fn get(&self, text: &str) -> Option<SyntaxKind> {
        let candidates = &self.by_first_byte[usize::from(*text.as_bytes().first()?)];
        candidates.iter().find(|(spelling, _)| *spelling == text).map(|&(_, kind)| kind)
    }
}

/// Reads on from `/*` to the end of the comment.
pub(crate) fn block_comment<'t, T: Logos<'t, Source = str>>(
    lexer: &mut Lexer<'t, T>,
) -> SyntaxKind {
    let (length, kind) = match lexer.remainder().find("*/") {
        Some(end) => (end + 2, COMMENT),
        None => (lexer.remainder().len(), OPEN_COMMENT),
    };
    lexer.bump(length);
    kind
}
