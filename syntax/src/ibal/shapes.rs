//! Lists, tuples and constructors, which expressions, patterns and types share; and patterns.

use super::SYNTAX;
use super::kinds::*;
use super::literals::{at_constant, constant};
use super::slips::{expect, expected};
use crate::parser::Parser;
use crate::{SyntaxKind, TokenClass};

pub(super) type Rule = fn(&mut Parser<'_>);

/// The parts of a list whose opening bracket is taken, and then `close`. Returns their number.
pub(super) fn list(
    p: &mut Parser<'_>,
    separators: &[SyntaxKind],
    close: SyntaxKind,
    part: impl Fn(&mut Parser<'_>),
) -> usize {
    let mut count = 0;
    loop {
        part(p);
        count += 1;
        let has_separator = p.at_any(separators);
        if has_separator {
            p.bump();
        }
        if p.eat(close) {
            return count;
        }
        if !has_separator {
            expected(p, &format!("`,` or `{}`", SYNTAX.info(close).text));
            return count;
        }
    }
}

/// The same with commas, from the opening bracket on. It may be empty.
pub(super) fn bracketed(p: &mut Parser<'_>, close: SyntaxKind, part: Rule) -> usize {
    p.bump();
    if p.eat(close) { 0 } else { list(p, &[COMMA], close, part) }
}

/// A constructor with its fields.
pub(super) fn construction(p: &mut Parser<'_>, part: Rule) {
    p.bump();
    if p.at(L_PAREN) && !p.at_line_start() {
        p.bump();
        if p.at(R_PAREN) {
            p.error("a constructor without fields is written without brackets");
        }
        list(p, &[COMMA], R_PAREN, part);
    }
}

pub(super) fn parenthesised(p: &mut Parser<'_>, part: Rule) {
    let marker = p.start();
    let count = bracketed(p, R_PAREN, part);
    p.finish(marker, if count == 1 { PAREN } else { TUPLE });
}

/// A tuple or a record in angle brackets.
pub(super) fn angled(p: &mut Parser<'_>, part: Rule) {
    if !(is_field(p.nth(1)) && p.nth(2) == COLON) {
        return p.node(TUPLE, |p| _ = bracketed(p, GREATER, part));
    }
    p.node(RECORD, |p| {
        p.bump();
        list(p, &[COMMA], GREATER, |p| {
            if !is_field(p.current()) {
                return expected(p, "a field's name");
            }
            p.node(FIELD, |p| {
                p.bump();
                if expect(p, COLON) {
                    part(p);
                }
            });
        });
    });
}

pub(super) fn is_field(kind: SyntaxKind) -> bool {
    kind == IDENT || SYNTAX.info(kind).class == TokenClass::Keyword
}

pub(super) fn pattern(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        STAR | UNDERSCORE => p.node(WILDCARD, Parser::bump),
        IDENT => p.node(BINDER, Parser::bump),
        CAPITALISED => p.node(CONSTRUCTION, |p| construction(p, pattern)),
        L_PAREN => parenthesised(p, pattern),
        LESS => angled(p, pattern),
        _ if at_constant(p) => constant(p),
        _ => expected(p, "a pattern"),
    });
}
