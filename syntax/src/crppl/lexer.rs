//! CRPPL's tokens.

use std::sync::LazyLock;

use logos::Logos;

use super::kinds::*;
use crate::SyntaxKind;
use crate::lexer::{Spellings, Token, block_comment, tokenize};

#[derive(Logos)]
enum Raw {
    #[regex(r"[\s\u{feff}]+", |_| WHITESPACE)]
    #[regex(r"//[^\r\n]*", |_| COMMENT, allow_greedy = true)]
    #[token("/*", block_comment)]
    #[regex(r"[0-9]+(//[0-9]+|(\.[0-9]+)?([eE][-+]?[0-9]+)?)", |_| NUMBER)]
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*""#, |_| STRING)]
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*\\?"#, |_| OPEN_STRING)]
    Plain(SyntaxKind),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r":=|&&|\|\||[<>=!]=?|[-+*/%,;()\[\]{}]")]
    Punctuation,
}

static SPELLINGS: LazyLock<Spellings> = LazyLock::new(|| Spellings::new(KINDS, &[]));

pub(super) fn lex(text: &str) -> Vec<Token> {
    tokenize(text, |raw, text| match raw {
        Raw::Plain(kind) => kind,
        Raw::Word => SPELLINGS.get(text).unwrap_or(IDENT),
        Raw::Punctuation => SPELLINGS.get(text).unwrap_or(UNKNOWN),
    })
}
