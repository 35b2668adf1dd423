//! IBAL's tokens.

use std::sync::LazyLock;

use logos::{Lexer, Logos};

use super::kinds::*;
use crate::SyntaxKind;
use crate::lexer::{Spellings, Token, tokenize};

#[derive(Logos)]
enum Raw {
    #[regex(r"[\s\u{feff}]+", |_| WHITESPACE)]
    #[regex(r"//[^\r\n]*", |_| COMMENT, allow_greedy = true)]
    #[regex("[0-9]+", |_| NUMBER)]
    #[regex(r"[0-9]+(\.[0-9]+([eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)", |_| REAL)]
    #[regex("'[A-Za-z0-9_]+", |_| SYMBOL)]
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*""#, |_| STRING)]
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*\\?"#, |_| OPEN_STRING)]
    #[regex("[A-Z][A-Za-z0-9_]*", |_| CAPITALISED)]
    #[token(">", greater)]
    // No program has these, and as one token each can be explained.
    #[regex(r"&&|\|\||:=|=>|/\*", |_| UNKNOWN)]
    Plain(SyntaxKind),
    #[regex("[a-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"->|\+\+|--|\.\.|[<=!]=?|[-+*/%,;:#.|&~()\[\]{}]")]
    Punctuation,
}

/// In `>==`, the `>` closes a tuple.
fn greater(lexer: &mut Lexer<'_, Raw>) -> SyntaxKind {
    if !lexer.remainder().starts_with('=') || lexer.remainder().starts_with("==") {
        return GREATER;
    }
    lexer.bump(1);
    GREATER_EQUAL
}

static SPELLINGS: LazyLock<Spellings> = LazyLock::new(|| Spellings::new(KINDS, &[]));

pub(super) fn lex(text: &str) -> Vec<Token> {
    tokenize(text, |raw, text| match raw {
        Raw::Plain(kind) => kind,
        Raw::Word => SPELLINGS.get(text).unwrap_or(IDENT),
        Raw::Punctuation => SPELLINGS.get(text).unwrap_or(UNKNOWN),
    })
}
