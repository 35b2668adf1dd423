//! RankPL's tokens.

use std::sync::LazyLock;

use logos::{Lexer, Logos};

use super::kinds::*;
use crate::SyntaxKind;
use crate::lexer::{Spellings, Token, tokenize};

#[derive(Logos)]
enum Raw {
    #[regex(r"[\s\u{feff}]+")]
    Whitespace,
    #[regex(r"#[^\r\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"[A-Za-z][A-Za-z0-9_]*", word)]
    Word(SyntaxKind),
    #[regex("[0-9]+")]
    Number,
    #[regex("[\"“”]", string)]
    String(SyntaxKind),
    #[regex(r":=|\+\+|--|\.\.\.|<<|>>|&&|\|\||<=|>=|=<|=>|==|!=|[-+*/%<>=!&|^?:$,;()\[\]{}]")]
    Punctuation,
}

static SPELLINGS: LazyLock<Spellings> = LazyLock::new(|| {
    Spellings::new(
        KINDS,
        &[
            ("obs", OBSERVE_KW),
            ("obs-l", OBSERVE_L_KW),
            ("obs-j", OBSERVE_J_KW),
            ("obs-L", OBSERVE_L_KW),
            ("obs-J", OBSERVE_J_KW),
            ("observe-L", OBSERVE_L_KW),
            ("observe-J", OBSERVE_J_KW),
            ("nrm", NORMALLY_KW),
            ("exc", EXCEPTIONALLY_KW),
            ("currentRank", CURRENT_RANK_KW),
            ("&&", AND),
            ("||", OR),
            ("=<", LESS_EQUAL),
            ("=>", GREATER_EQUAL),
        ],
    )
});

pub(super) fn lex(text: &str) -> Vec<Token> {
    tokenize(text, |raw, text| match raw {
        Raw::Whitespace => WHITESPACE,
        Raw::Comment => COMMENT,
        Raw::Number => NUMBER,
        Raw::Word(kind) | Raw::String(kind) => kind,
        Raw::Punctuation => SPELLINGS.get(text).unwrap_or(UNKNOWN),
    })
}

fn keyword(word: &str) -> Option<SyntaxKind> {
    if word.bytes().any(|byte| byte.is_ascii_lowercase()) {
        SPELLINGS.get(word)
    } else {
        SPELLINGS.get(&word.to_ascii_lowercase())
    }
}

/// A name or a keyword, which may go on past a hyphen as `observe-l` does.
fn word(lexer: &mut Lexer<'_, Raw>) -> SyntaxKind {
    let Some(kind) = keyword(lexer.slice()) else { return IDENT };
    let Some(tail) = lexer.remainder().strip_prefix('-') else { return kind };
    let length = 1 + tail.bytes().take_while(|b| b.is_ascii_alphanumeric() || *b == b'_').count();
    let span = lexer.span();
    keyword(&lexer.source()[span.start..span.end + length])
        .inspect(|_| lexer.bump(length))
        .unwrap_or(kind)
}

fn string(lexer: &mut Lexer<'_, Raw>) -> SyntaxKind {
    let closers: &[char] = if lexer.slice() == "\"" { &['"'] } else { &['“', '”'] };
    let rest = lexer.remainder();
    let mut chars = rest.char_indices().peekable();
    let (length, kind) = loop {
        match chars.next() {
            None => break (rest.len(), OPEN_STRING),
            Some((index, '\n' | '\r')) => break (index, OPEN_STRING),
            Some((index, c)) if closers.contains(&c) => break (index + c.len_utf8(), STRING),
            Some((_, '\\')) => {
                if let Some((_, '\r')) = chars.next() {
                    chars.next_if(|&(_, c)| c == '\n');
                }
            }
            Some(_) => {}
        }
    };
    lexer.bump(length);
    kind
}

/// The characters that a `STRING` token stands for, or the escape in it that means nothing.
pub(super) fn unquote(token: &str) -> Result<String, char> {
    let mut chars = token.chars();
    chars.next();
    chars.next_back();
    let mut chars = chars.peekable();
    let mut text = String::new();
    while let Some(c) = chars.next() {
        if c != '\\' {
            text.push(c);
            continue;
        }
        match chars.next().unwrap_or('\\') {
            'n' => text.push('\n'),
            't' => text.push('\t'),
            'r' => text.push('\r'),
            'f' => text.push('\u{c}'),
            c @ ('"' | '\'' | '\\' | '?' | 'a' | 'b' | 'v') => text.push(c),
            line_end @ ('\n' | '\r') => {
                chars.next_if(|&c| line_end == '\r' && c == '\n');
                while chars.next_if(|c| matches!(c, ' ' | '\t')).is_some() {}
            }
            unknown => return Err(unknown),
        }
    }
    Ok(text)
}
