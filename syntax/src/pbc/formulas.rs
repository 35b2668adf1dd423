//! Formulas and terms. Operators of one level form one flat `CHAIN`.

use super::kinds::*;
use super::recovery::{commas, name};
use crate::SyntaxKind;
use crate::parser::{Marker, Parser};

/// Decimals are read exactly, which takes time quadratic in their length.
const MAX_DIGITS: usize = 10_000;

/// Loosest first.
const CONNECTIVES: &[&[SyntaxKind]] = &[&[EQUIVALENT], &[IMPLIES], &[OR, BAR], &[AND, COMMA]];
const ARITHMETIC: &[&[SyntaxKind]] = &[&[PLUS, MINUS], &[STAR, SLASH, SLASHES, MOD_KW]];
const COMPARISONS: &[SyntaxKind] =
    &[EQUAL, NOT_EQUAL, LESS, LESS_EQUAL, GREATER, GREATER_EQUAL, PRECEDES];

/// Whether `step: formula` may stand for a formula, as in a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Steps {
    Allowed,
    Barred,
}

pub(super) fn formula(p: &mut Parser<'_>, steps: Steps) {
    p.nested(|p| connected(p, CONNECTIVES, steps));
}

fn connected(p: &mut Parser<'_>, levels: &[&[SyntaxKind]], steps: Steps) {
    let [operators, tighter @ ..] = levels else { return negation(p, steps) };
    let marker = p.start();
    connected(p, tighter, steps);
    rest_of_chain(p, marker, operators, |p| connected(p, tighter, steps));
}

fn rest_of_chain(
    p: &mut Parser<'_>,
    marker: Marker,
    operators: &[SyntaxKind],
    operand: impl Fn(&mut Parser<'_>),
) {
    if p.at_any(operators) && !p.failed() {
        while p.at_any(operators) && !p.failed() {
            p.bump();
            operand(p);
        }
        p.finish(marker, CHAIN);
    }
}

fn negation(p: &mut Parser<'_>, steps: Steps) {
    match p.current() {
        MINUS if matches!(p.nth(1), NUMBER | DECIMAL) => comparison(p, steps),
        MINUS | NOT_KW => p.node(NEGATION, |p| {
            p.bump();
            p.nested(|p| negation(p, steps));
        }),
        TILDE => prefix(p),
        L_BRACE if at_cardinality(p) => p.node(UNSUPPORTED, cardinality),
        L_BRACE => p.node(BRACES, |p| {
            p.bump();
            formula(p, steps);
            p.expect(R_BRACE);
        }),
        L_BRACKET => p.node(QUANTIFIED, |p| {
            p.bump();
            while !p.failed() && (p.eat(FOR_ALL) || p.eat(EXISTS)) {
                name(p);
            }
            if !p.eat(BAR) {
                return p.expected("`/\\`, `\\/` or `|`");
            }
            formula(p, steps);
            p.expect(R_BRACKET);
        }),
        L_PAREN | ABS_KW | NUMBER | DECIMAL | PARAMETER | IDENT => comparison(p, steps),
        _ => p.expected("a formula"),
    }
}

fn comparison(p: &mut Parser<'_>, steps: Steps) {
    let marker = p.start();
    arithmetic(p, ARITHMETIC, Some(steps));
    match (p.current(), p.nth(1)) {
        _ if p.failed() => {}
        (COLON | DOTS, _) if steps == Steps::Allowed => rest_of_timed(p, marker),
        (L_BRACE, _) if !p.at_line_start() => {
            cardinality(p);
            p.finish(marker, UNSUPPORTED);
        }
        (EQUAL, L_BRACE) => {
            p.bump();
            rows(p);
            p.finish(marker, TABLE);
        }
        (operator, next) if COMPARISONS.contains(&operator) => {
            p.bump();
            if next == L_BRACE {
                cardinality(p)
            } else {
                term(p)
            }
            p.finish(marker, if next == L_BRACE { UNSUPPORTED } else { CHAIN });
        }
        _ => {}
    }
}

fn rest_of_timed(p: &mut Parser<'_>, marker: Marker) {
    if p.eat(DOTS) {
        term(p);
        if p.eat(BY_KW) {
            term(p);
        }
        p.finish(marker, RANGE);
    }
    if p.expect(COLON) {
        formula(p, Steps::Allowed);
    }
    p.finish(marker, TIMED);
}

fn rows(p: &mut Parser<'_>) {
    p.bump();
    commas(p, |p| {
        p.node(ROW, |p| {
            term(p);
            if !p.failed() && p.expect(COLON) {
                term(p);
            }
        });
    });
    if !p.eat(R_BRACE) {
        p.expected("`,` or `}`");
    }
}

/// Whether the braces that open here, and hold no others, have a bound after them.
fn at_cardinality(p: &Parser<'_>) -> bool {
    let end = (1..).find(|&it| matches!(p.nth(it), L_BRACE | R_BRACE | DOT | EOF)).unwrap_or(0);
    let next = p.nth(end + 1);
    let has_bound = matches!(next, NUMBER | IDENT | PARAMETER) || COMPARISONS.contains(&next);
    p.nth(end) == R_BRACE && has_bound && !p.starts_line(end + 1)
}

/// From the opening brace to the upper bound, if there is one.
fn cardinality(p: &mut Parser<'_>) {
    while !p.at_any(&[R_BRACE, DOT, NECK, EOF]) {
        p.bump();
    }
    if !p.expect(R_BRACE) {
        return;
    }
    if p.at_any(COMPARISONS) {
        p.bump();
        term(p);
    } else if p.at_any(&[NUMBER, IDENT, PARAMETER]) && !p.at_line_start() {
        term(p);
    }
}

pub(super) fn term(p: &mut Parser<'_>) {
    p.nested(|p| arithmetic(p, ARITHMETIC, None));
}

/// `starts_formula` is given where a bracket may hold a formula.
fn arithmetic(p: &mut Parser<'_>, levels: &[&[SyntaxKind]], starts_formula: Option<Steps>) {
    let [operators, tighter @ ..] = levels else { return primary(p, starts_formula) };
    let marker = p.start();
    arithmetic(p, tighter, starts_formula);
    rest_of_chain(p, marker, operators, |p| arithmetic(p, tighter, None));
}

fn prefix(p: &mut Parser<'_>) {
    p.node(PREFIX, |p| {
        p.bump();
        p.nested(|p| primary(p, None));
    });
}

fn primary(p: &mut Parser<'_>, starts_formula: Option<Steps>) {
    match p.current() {
        MINUS | ABS_KW => prefix(p),
        L_PAREN => p.node(PAREN, |p| {
            p.bump();
            match starts_formula {
                Some(steps) => formula(p, steps),
                None => term(p),
            }
            p.expect(R_PAREN);
        }),
        NUMBER | DECIMAL | PARAMETER => p.node(LITERAL, |p| {
            if p.at(NUMBER) && p.current_text().parse::<i64>().is_err() {
                p.error("this integer does not fit in 64 bits");
            } else if p.current_text().len() > MAX_DIGITS {
                p.error(format!("this number has more than {MAX_DIGITS} digits"));
            }
            p.bump();
        }),
        IDENT => p.node(APPLICATION, |p| {
            p.bump();
            if p.eat(L_PAREN) {
                commas(p, term);
                close_arguments(p);
            }
        }),
        DOT if p.nth(1) == NUMBER && p.gap_before(1) == Some("") => {
            p.error("a decimal needs a digit before its point");
            p.node(ERROR, Parser::bump);
        }
        _ => p.expected("a term"),
    }
}

pub(super) fn close_arguments(p: &mut Parser<'_>) {
    if !p.eat(R_PAREN) {
        p.expected("`,` or `)`");
    }
}
