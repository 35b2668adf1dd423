//! The grammar of CRPPL's expressions. A run of operators of one level is one flat node.

use super::kinds::*;
use super::literals;
use crate::SyntaxKind;
use crate::parser::Parser;

const COMPARISONS: &[SyntaxKind] =
    &[EQUAL, LONE_EQUAL, NOT_EQUAL, LESS, LESS_EQUAL, GREATER, GREATER_EQUAL];

/// The levels of binary operators, loosest first.
const LEVELS: &[&[SyntaxKind]] =
    &[&[OR], &[AND], COMPARISONS, &[PLUS, MINUS], &[STAR, SLASH, PERCENT]];

/// An assignment that starts a line is left to be the next statement.
pub(super) fn at_expression(p: &Parser<'_>) -> bool {
    match p.current() {
        IDENT => !(p.nth(1) == ASSIGN && p.at_line_start()),
        kind => matches!(kind, NUMBER | STRING | TRUE_KW | FALSE_KW | L_PAREN | NOT | MINUS),
    }
}

/// Whether an operand follows. If none does, that is reported before any node is opened for it.
fn expect_operand(p: &mut Parser<'_>) -> bool {
    let found = at_expression(p);
    if !found {
        p.expected("an expression");
    }
    found
}

pub(super) fn expression(p: &mut Parser<'_>) {
    if expect_operand(p) {
        p.nested(choice);
    }
}

fn choice(p: &mut Parser<'_>) {
    let marker = p.start();
    chain(p, 0);
    if p.at(L_BRACKET) {
        while p.at(L_BRACKET) {
            chance(p);
            chain(p, 0);
        }
        p.finish(marker, CHOICE);
    }
}

pub(super) fn chance(p: &mut Parser<'_>) {
    p.node(CHANCE, |p| bracketed(p, R_BRACKET));
}

fn bracketed(p: &mut Parser<'_>, close: SyntaxKind) {
    p.bump();
    expression(p);
    p.expect(close);
}

fn chain(p: &mut Parser<'_>, level: usize) {
    let Some(&operators) = LEVELS.get(level) else { return prefix(p) };
    if !expect_operand(p) {
        return;
    }
    let marker = p.start();
    chain(p, level + 1);
    let mut count = 0;
    while p.at_any(operators) {
        if count == 1 && operators == COMPARISONS {
            p.error("comparisons do not chain: join them with `&&`");
        }
        count += 1;
        p.bump();
        chain(p, level + 1);
    }
    if count > 0 {
        p.finish(marker, CHAIN);
    }
}

fn prefix(p: &mut Parser<'_>) {
    if !expect_operand(p) {
        return;
    }
    match p.current() {
        NOT | MINUS => p.node(PREFIX, |p| {
            p.bump();
            p.nested(prefix);
        }),
        L_PAREN => p.node(PAREN, |p| bracketed(p, R_PAREN)),
        IDENT if p.nth(1) == L_PAREN => call(p),
        IDENT => p.node(VARIABLE, Parser::bump),
        _ => p.node(LITERAL, literal),
    }
}

fn literal(p: &mut Parser<'_>) {
    let fault = match p.current() {
        NUMBER => literals::number(p.current_text()).err(),
        STRING => literals::string(p.current_text()).err(),
        _ => None,
    };
    if let Some(message) = fault {
        p.error(message);
    }
    p.bump();
}

pub(super) fn call(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump();
    p.node(ARGUMENTS, |p| {
        p.bump();
        p.comma_list(R_PAREN, expression);
    });
    p.finish(marker, CALL);
}
