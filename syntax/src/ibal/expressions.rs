//! The grammar of IBAL's expressions. A run of operators of one level is one flat node, and so is a
//! run of suffixes, of `else if` or of `decl in`.

use super::declarations::{argument_names, at_declaration, declaration};
use super::items::block;
use super::kinds::*;
use super::literals::{at_literal, constant, figure};
use super::shapes::{angled, bracketed, construction, is_field, list};
use super::shapes::{parenthesised, pattern};
use super::slips::{expect, expect_name, expected};
use crate::SyntaxKind;
use crate::parser::Parser;

/// What a `>` does here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Angle {
    Compares,
    ClosesTuple,
}

const COMPARISON: u8 = 2;

/// The level of the operator that continues the expression, if one does. The loosest is 0.
fn operator_level(p: &Parser<'_>, angle: Angle) -> Option<u8> {
    match p.current() {
        LESS | MINUS if p.at_line_start() => None,
        GREATER if angle == Angle::ClosesTuple => None,
        OR => Some(0),
        AND => Some(1),
        EQUAL | LONE_EQUAL | NOT_EQUAL | LESS | LESS_EQUAL | GREATER | GREATER_EQUAL => {
            Some(COMPARISON)
        }
        PLUS | MINUS => Some(3),
        STAR | SLASH | PERCENT => Some(4),
        _ => None,
    }
}

fn at_primary(p: &Parser<'_>) -> bool {
    at_literal(p)
        || matches!(p.current(), IDENT | CAPITALISED | REAL | DIST_KW | PDIST_KW)
        || matches!(p.current(), L_PAREN | LESS | L_BRACE)
}

pub(super) fn at_expression(p: &Parser<'_>) -> bool {
    at_primary(p)
        || at_declaration(p)
        || matches!(p.current(), NOT | MINUS | FLIP_KW | UNIFORM_KW | ERROR_KW | DISCOUNT_KW)
        || matches!(p.current(), IF_KW | CASE_KW | FUN_KW | LAMBDA_KW | FIX_KW)
}

/// Whether an operand follows. If none does, that is reported before any node is opened for it.
fn expect_operand(p: &mut Parser<'_>) -> bool {
    let found = at_expression(p);
    if !found {
        expected(p, "an expression");
    }
    found
}

pub(super) fn expression(p: &mut Parser<'_>, angle: Angle) {
    p.nested(|p| chain(p, 0, angle));
}

/// An expression in brackets of its own.
pub(super) fn enclosed(p: &mut Parser<'_>) {
    expression(p, Angle::Compares);
}

fn chain(p: &mut Parser<'_>, loosest: u8, angle: Angle) {
    if !expect_operand(p) {
        return;
    }
    let marker = p.start();
    unary(p, angle);
    while let Some(level) = operator_level(p, angle).filter(|&level| level >= loosest) {
        loop {
            p.bump();
            chain(p, level + 1, angle);
            if operator_level(p, angle) != Some(level) {
                break;
            }
            if level == COMPARISON {
                p.error("comparisons do not chain: join them with `&`");
            }
        }
        p.finish(marker, CHAIN);
    }
}

fn unary(p: &mut Parser<'_>, angle: Angle) {
    match p.current() {
        // As one literal, so that the least integer can be written.
        MINUS if p.nth(1) == NUMBER && suffix_at(p, 2).is_none() => constant(p),
        NOT | MINUS => p.node(PREFIX, |p| {
            p.bump();
            if expect_operand(p) {
                p.nested(|p| unary(p, angle));
            }
        }),
        UNIFORM_KW => p.node(PREFIX, |p| {
            p.bump();
            postfix(p);
        }),
        FLIP_KW => p.node(FLIP, |p| {
            p.bump();
            figure(p);
        }),
        ERROR_KW => p.node(FAILURE, |p| {
            p.bump();
            if p.at_any(&[SYMBOL, STRING]) && !p.at_line_start() {
                constant(p);
            }
        }),
        IF_KW => p.node(IF, |p| branches(p, angle)),
        CASE_KW => case(p, angle, |p| expression(p, angle)),
        FUN_KW | LAMBDA_KW | FIX_KW => p.node(FUNCTION, |p| function(p, angle)),
        DISCOUNT_KW => p.node(DISCOUNT, |p| {
            p.bump();
            figure(p);
            if expect(p, IN_KW) {
                expression(p, angle);
            }
        }),
        IDENT if at_bare_argument(p) => p.node(POSTFIX, |p| {
            p.node(VARIABLE, Parser::bump);
            p.node(ARGUMENTS, |p| if p.at(IDENT) { field_chain(p) } else { constant(p) });
        }),
        _ if at_declaration(p) => p.node(LET_IN, |p| {
            declaration(p, angle);
            rest_of_let(p, angle);
        }),
        _ => postfix(p),
    }
}

fn at_bare_argument(p: &Parser<'_>) -> bool {
    matches!(p.nth(1), IDENT | NUMBER | SYMBOL | STRING | TRUE_KW | FALSE_KW) && !p.starts_line(1)
}

/// From the first `in` on.
pub(super) fn rest_of_let(p: &mut Parser<'_>, angle: Angle) {
    while expect(p, IN_KW) {
        if !at_declaration(p) {
            return expression(p, angle);
        }
        declaration(p, angle);
    }
}

fn branches(p: &mut Parser<'_>, angle: Angle) {
    while p.at(IF_KW) {
        p.node(BRANCH, |p| {
            p.bump();
            expression(p, angle);
            if angle == Angle::ClosesTuple && p.at(GREATER) {
                p.error("in a tuple `>` is the closing bracket: write a comparison as `(a > b)`");
            } else if expect(p, THEN_KW) {
                expression(p, angle);
            }
        });
        if !expect(p, ELSE_KW) {
            return;
        }
    }
    expression(p, angle);
}

pub(super) fn case(p: &mut Parser<'_>, angle: Angle, result: impl Fn(&mut Parser<'_>)) {
    p.node(CASE, |p| {
        p.bump();
        expression(p, angle);
        if expect(p, OF_KW) && !p.at(HASH) {
            expected(p, "an arm that starts with `#`");
        }
        while p.at(HASH) {
            p.node(ARM, |p| {
                p.bump();
                pattern(p);
                if p.eat(COLON) || p.eat(ARROW) { result(p) } else { expected(p, "`:` or `->`") }
            });
        }
    });
}

fn function(p: &mut Parser<'_>, angle: Angle) {
    let is_named = p.at(FIX_KW);
    p.bump();
    if is_named && !expect_name(p) {
        return;
    }
    if !p.at(L_PAREN) && (is_named || !p.at_any(&[IDENT, UNDERSCORE])) {
        return expected(p, "the function's arguments, such as `(x)` or `()`");
    }
    argument_names(p);
    if is_named && p.eat(LONE_EQUAL) || expect(p, ARROW) {
        expression(p, angle);
    }
}

/// The kind of node for the suffix that starts at a token.
fn suffix_at(p: &Parser<'_>, ahead: usize) -> Option<SyntaxKind> {
    match p.nth(ahead) {
        L_PAREN if !p.starts_line(ahead) => Some(ARGUMENTS),
        DOT => Some(SELECTION),
        INCREMENT | DECREMENT => Some(STEP),
        _ => None,
    }
}

pub(super) fn postfix(p: &mut Parser<'_>) {
    if !at_primary(p) {
        return match at_expression(p) && !p.at_line_start() {
            true => p.error("put the expression that starts here in brackets"),
            false => expected(p, "an expression"),
        };
    }
    with_suffixes(p, |p| suffix_at(p, 0));
}

/// A variable, perhaps with fields.
pub(super) fn field_chain(p: &mut Parser<'_>) {
    if !p.at(IDENT) {
        expect_name(p);
        return;
    }
    with_suffixes(p, |p| p.at(DOT).then_some(SELECTION));
}

fn with_suffixes(p: &mut Parser<'_>, next: impl Fn(&Parser<'_>) -> Option<SyntaxKind>) {
    let marker = p.start();
    primary(p);
    if next(p).is_none() {
        return;
    }
    while let Some(kind) = next(p) {
        p.node(kind, |p| match kind {
            ARGUMENTS => _ = bracketed(p, R_PAREN, enclosed),
            STEP => p.bump(),
            _ => {
                p.bump();
                if is_field(p.current()) { p.bump() } else { expected(p, "a field's name") }
            }
        });
    }
    p.finish(marker, POSTFIX);
}

fn primary(p: &mut Parser<'_>) {
    match p.current() {
        IDENT => p.node(VARIABLE, Parser::bump),
        CAPITALISED => p.node(CONSTRUCTION, |p| construction(p, enclosed)),
        L_PAREN => parenthesised(p, enclosed),
        LESS => angled(p, |p| expression(p, Angle::ClosesTuple)),
        L_BRACE => block(p),
        DIST_KW => p.node(DIST, |p| {
            p.bump();
            outcomes(p, outcome);
        }),
        PDIST_KW => p.node(PDIST, |p| {
            p.bump();
            if expect_name(p) {
                outcomes(p, enclosed);
            }
        }),
        REAL => {
            p.error("a real number is no value: it can only be a probability, a prior or a reward");
            p.node(ERROR, Parser::bump);
        }
        _ => constant(p),
    }
}

fn outcomes(p: &mut Parser<'_>, outcome: impl Fn(&mut Parser<'_>)) {
    if expect(p, L_BRACKET) {
        list(p, &[COMMA, SEMICOLON], R_BRACKET, outcome);
    }
}

fn outcome(p: &mut Parser<'_>) {
    if !p.at_any(&[NUMBER, REAL, MINUS]) {
        return figure(p);
    }
    p.node(OUTCOME, |p| {
        figure(p);
        if expect(p, COLON) {
            enclosed(p);
        }
    });
}
