//! pBC+'s tokens.

use std::sync::LazyLock;

use logos::Logos;

use super::directives::WORDS;
use super::kinds::*;
use crate::lexer::{Spellings, Token, block_comment, tokenize};
use crate::{SyntaxKind, TextRange, TextSize};

#[derive(Logos)]
enum Raw {
    #[regex(r"[\s\u{feff}]+", |_| WHITESPACE)]
    #[regex(r"%[^\r\n]*", |_| COMMENT, allow_greedy = true)]
    #[token("/*", block_comment)]
    #[regex("[0-9]+", |_| NUMBER)]
    #[regex(r"[0-9]+\.[0-9]+", |_| DECIMAL)]
    #[regex("#[0-9]+", |_| PARAMETER)]
    // Only `include` has these, and a point in a file's name must not end it.
    #[regex(r#"'[^'\r\n]*'|"[^"\r\n]*""#, |_| STRING)]
    Plain(SyntaxKind),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r":-|::|\.\.|>>|->>?|<->|\+\+|/\\|\\/|//|[=\\!<>]=|=<|@<|[-+*/=<>,;:.|&~()\[\]{}]")]
    Punctuation,
}

static SPELLINGS: LazyLock<Spellings> = LazyLock::new(|| {
    Spellings::new(KINDS, &[("==", EQUAL), ("!=", NOT_EQUAL), ("<=", LESS_EQUAL)])
});

pub(super) fn lex(text: &str) -> Vec<Token> {
    let raw = tokenize(text, |raw, text| match raw {
        Raw::Plain(kind) => kind,
        Raw::Word => SPELLINGS.get(text).unwrap_or(IDENT),
        Raw::Punctuation => SPELLINGS.get(text).unwrap_or(UNKNOWN),
    });
    let (mut tokens, mut previous, mut is_line_start) = (Vec::with_capacity(raw.len()), DOT, true);
    for (index, &Token { kind, range }) in raw.iter().enumerate() {
        let names_directive = || {
            let next = raw[index + 1..].iter().find(|it| !it.kind.is_trivia());
            next.is_some_and(|it| WORDS.contains(&&text[it.range]))
        };
        // In `0:-p` there is a step and a negation.
        if kind == NECK && previous != DOT && !(is_line_start && names_directive()) {
            let part = |kind, offset| {
                let range = TextRange::at(range.start() + TextSize::new(offset), 1.into());
                Token { kind, range }
            };
            tokens.extend([part(COLON, 0), part(MINUS, 1)]);
        } else {
            tokens.push(Token { kind, range });
        }
        if kind.is_trivia() {
            is_line_start |= text[range].contains(['\n', '\r']);
        } else {
            (previous, is_line_start) = (kind, false);
        }
    }
    tokens
}
