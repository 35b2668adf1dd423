//! The items of a query.

use super::formulas::{Steps, formula, term};
use super::kinds::*;
use super::recovery::{at_end, commas};
use crate::SyntaxKind;
use crate::parser::Parser;

pub(super) fn item(p: &mut Parser<'_>) -> SyntaxKind {
    if matches!(p.current_text(), "diagnosis" | "history") && matches!(p.nth(1), SEMICOLON | DOT) {
        p.bump();
        return SETTING;
    }
    if at_end(p) {
        p.expected("an item such as `0: p` or `maxstep :: 3`");
        return CONDITION;
    }
    if !p.at(IDENT) || p.nth(1) != COLONS {
        formula(p, Steps::Allowed);
        return CONDITION;
    }
    let value: fn(&mut Parser<'_>) = match p.current_text() {
        "label" => label,
        "maxstep" => horizons,
        "top" | "threshold" => term,
        "probability" | "plan" => |p| formula(p, Steps::Allowed),
        "distribution" => distribution,
        _ => {
            p.error_unexpected(
                "`label`, `maxstep`, `probability`, `distribution`, `plan`, `top` or `threshold`",
            );
            return SETTING;
        }
    };
    p.bump();
    p.bump();
    value(p);
    SETTING
}

fn label(p: &mut Parser<'_>) {
    if !p.eat(IDENT) && !p.eat(NUMBER) {
        p.expected("a name or a number");
    }
}

fn horizons(p: &mut Parser<'_>) {
    term(p);
    if !p.failed() && p.eat(DOTS) {
        term(p);
    }
}

fn distribution(p: &mut Parser<'_>) {
    term(p);
    if !p.failed() && p.expect(COLON) {
        commas(p, term);
    }
}
