//! The grammar of RankPL's expressions. A run of operators of one level is one flat node.

use super::kinds::*;
use super::lexer::unquote;
use super::statements::at_assignment;
use crate::SyntaxKind;
use crate::parser::Parser;

/// The levels of binary operators, loosest first.
const LEVELS: &[&[SyntaxKind]] = &[
    &[AND, OR, XOR],
    &[LESS, LESS_EQUAL, GREATER, GREATER_EQUAL, EQUAL, NOT_EQUAL, LONE_EQUAL],
    &[PLUS, MINUS],
    &[STAR, SLASH, PERCENT],
];

pub(super) fn starts_expression(kind: SyntaxKind) -> bool {
    matches!(kind, NUMBER | STRING | TRUE_KW | FALSE_KW | IDENT | INFER_KW)
        || matches!(kind, L_PAREN | L_BRACKET | L_ANGLES | NOT | MINUS | MINUS_MINUS)
}

pub(super) fn at_expression(p: &Parser<'_>) -> bool {
    starts_expression(p.current()) && !(p.at_line_start() && at_assignment(p))
}

/// Reports a missing operand before any node is opened for it.
fn operand(p: &mut Parser<'_>, rule: impl FnOnce(&mut Parser<'_>)) {
    if at_expression(p) { rule(p) } else { p.expected("an expression") }
}

pub(super) fn expression(p: &mut Parser<'_>) {
    operand(p, |p| p.nested(choice));
}

fn choice(p: &mut Parser<'_>) {
    let marker = p.start();
    conditional(p);
    if !p.at(L_ANGLES) {
        return;
    }
    while p.at(L_ANGLES) {
        p.node(DEGREE, |p| {
            p.bump();
            expression(p);
            p.expect(R_ANGLES);
        });
        operand(p, conditional);
    }
    p.finish(marker, CHOICE);
}

fn conditional(p: &mut Parser<'_>) {
    let marker = p.start();
    chain(p, 0);
    if p.eat(QUESTION) {
        expression(p);
        if p.expect(COLON) {
            operand(p, |p| p.nested(conditional));
        }
        p.finish(marker, CONDITIONAL);
    }
}

fn chain(p: &mut Parser<'_>, level: usize) {
    let Some(operators) = LEVELS.get(level) else { return prefix(p) };
    let marker = p.start();
    chain(p, level + 1);
    if !p.at_any(operators) {
        return;
    }
    while p.at_any(operators) {
        if p.at(LONE_EQUAL) {
            p.error("a comparison is written with `==`");
        }
        p.bump();
        operand(p, |p| chain(p, level + 1));
    }
    p.finish(marker, CHAIN);
}

fn prefix(p: &mut Parser<'_>) {
    if p.at_any(&[NOT, MINUS, MINUS_MINUS]) {
        return p.node(PREFIX, |p| {
            if p.at(MINUS_MINUS) {
                p.error(
                    "`--` only follows a variable, as a statement; write `-(-x)` to negate twice",
                );
            }
            p.bump();
            operand(p, |p| p.nested(prefix));
        });
    }
    let marker = p.start();
    atom(p);
    if p.at(L_BRACKET) && !at_assignment(p) {
        while p.at(L_BRACKET) && !at_assignment(p) {
            index(p);
        }
        p.finish(marker, INDEX);
    }
}

pub(super) fn indices(p: &mut Parser<'_>) {
    while p.at(L_BRACKET) {
        index(p);
    }
}

fn index(p: &mut Parser<'_>) {
    p.bump();
    expression(p);
    p.expect(R_BRACKET);
}

fn atom(p: &mut Parser<'_>) {
    match p.current() {
        NUMBER | STRING | TRUE_KW | FALSE_KW => p.node(LITERAL, literal),
        IDENT if p.nth(1) == L_PAREN => call(p),
        IDENT => p.node(VARIABLE, Parser::bump),
        INFER_KW => p.node(INFER, |p| {
            p.bump();
            if p.expect(L_PAREN) {
                if p.at(IDENT) {
                    call(p)
                } else {
                    p.expected("a call of a function")
                }
                p.expect(R_PAREN);
            }
        }),
        L_PAREN => p.node(PAREN, |p| {
            p.bump();
            expression(p);
            p.expect(R_PAREN);
        }),
        L_BRACKET => array_or_range(p),
        L_ANGLES => p.node(RANGE_CHOICE, |p| {
            p.bump();
            expression(p);
            if p.expect(DOTS) {
                expression(p);
                p.expect(R_ANGLES);
            }
        }),
        _ => p.expected("an expression"),
    }
}

fn literal(p: &mut Parser<'_>) {
    if p.at(NUMBER) && p.current_text().parse::<i32>().is_err() {
        p.error(format!("this integer is too large: the largest is {}", i32::MAX));
    } else if p.at(STRING)
        && let Err(escape) = unquote(p.current_text())
    {
        let escape = escape.escape_debug();
        p.error(format!("`\\{escape}` is no escape: write `\\\\` for a backslash"));
    }
    p.bump();
}

fn call(p: &mut Parser<'_>) {
    p.node(CALL, |p| {
        p.bump();
        arguments(p);
    });
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    if !p.at(L_PAREN) {
        return p.expected("`(`");
    }
    p.node(ARGUMENTS, |p| {
        p.bump();
        p.comma_list(R_PAREN, expression);
    });
}

fn array_or_range(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump();
    let (mut kind, mut first) = (ARRAY, true);
    p.comma_list(R_BRACKET, |p| {
        if kind == RANGE {
            p.error("a range has two ends, as in `[0 ... 5]`");
        }
        expression(p);
        if std::mem::take(&mut first) && p.eat(DOTS) {
            kind = RANGE;
            expression(p);
        }
    });
    p.finish(marker, kind);
}
