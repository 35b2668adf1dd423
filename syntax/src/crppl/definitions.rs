//! The grammar of CRPPL's top level: constants and functions.

use super::expressions::expression;
use super::kinds::*;
use super::statements::{body, end_of_statement, statement};
use crate::SyntaxKind;
use crate::parser::Parser;

pub(super) const TYPES: &[SyntaxKind] = &[INT_KW, RAT_KW, BOOL_KW, STRING_KW];

pub(super) fn item(p: &mut Parser<'_>) {
    match p.current() {
        R_BRACE => {}
        _ if at_definition(p) => definition(p),
        _ => statement(p),
    }
}

pub(super) fn at_definition(p: &Parser<'_>) -> bool {
    match p.current() {
        CONST_KW | VOID_KW => true,
        IDENT if p.nth(1) == IDENT => at_parameters(p, 2),
        IDENT => at_parameters(p, 1),
        kind => TYPES.contains(&kind) && p.nth(1) == IDENT && p.nth(2) == L_PAREN,
    }
}

/// Whether what starts at `ahead` is more like a list of parameters than one of arguments.
fn at_parameters(p: &Parser<'_>, ahead: usize) -> bool {
    if p.nth(ahead) != L_PAREN {
        return false;
    }
    let in_list = |kind| matches!(kind, IDENT | COMMA | UNKNOWN) || TYPES.contains(&kind);
    let mut end = ahead + 1;
    while in_list(p.nth(end)) {
        end += 1;
    }
    p.nth(end) == L_BRACE || p.nth(end) == R_PAREN && p.nth(end + 1) == L_BRACE
}

pub(super) fn definition(p: &mut Parser<'_>) {
    if p.at(CONST_KW) { p.node(CONSTANT, constant) } else { p.node(FUNCTION, function) }
}

fn constant(p: &mut Parser<'_>) {
    p.bump();
    optional_type(p);
    if p.expect(IDENT) {
        assigned_value(p);
    }
    end_of_statement(p);
}

fn function(p: &mut Parser<'_>) {
    if p.at(VOID_KW) {
        p.node(TYPE, Parser::bump);
    } else {
        optional_type(p);
    }
    if p.expect(IDENT) {
        p.node(PARAMETERS, |p| {
            if p.expect(L_PAREN) {
                p.comma_list(R_PAREN, parameter);
            }
        });
    }
    body(p);
}

fn parameter(p: &mut Parser<'_>) {
    if !p.at(IDENT) && !p.at_any(TYPES) {
        return p.expected("a parameter's name");
    }
    p.node(PARAMETER, |p| {
        optional_type(p);
        p.expect(IDENT);
    });
}

/// Of two names in a row, the first is taken for a type that CRPPL lacks.
fn optional_type(p: &mut Parser<'_>) {
    if p.at_any(TYPES) {
        p.node(TYPE, Parser::bump);
    } else if p.at(IDENT) && p.nth(1) == IDENT {
        p.error_unexpected("`int`, `rat`, `bool` or `string` before a name");
        p.node(ERROR, Parser::bump);
    }
}

pub(super) fn assigned_value(p: &mut Parser<'_>) {
    if p.eat(ASSIGN) || p.eat(LONE_EQUAL) { expression(p) } else { p.expected("`:=` or `=`") }
}
