//! The grammar of definitions, observations, parameters, rewards and decisions.

use super::expressions::{Angle, case, expression, field_chain, postfix};
use super::kinds::*;
use super::literals::{constant, figure, integer_ahead};
use super::shapes::{Rule, bracketed, list, pattern};
use super::slips::{expect, expect_name};
use super::types::any_type;
use crate::parser::Parser;

pub(super) fn at_declaration(p: &Parser<'_>) -> bool {
    matches!(
        p.current(),
        LET_KW | OBS_KW | OBSERVE_KW | DECIDE_KW | CHOOSE_KW | PARAM_KW | PARAMS_KW | REWARD_KW
    )
}

pub(super) fn declaration(p: &mut Parser<'_>, angle: Angle) {
    match p.current() {
        LET_KW => definition(p, angle),
        OBS_KW | OBSERVE_KW => p.node(OBSERVATION, observation),
        PARAM_KW | PARAMS_KW => p.node(PARAMETERS, parameters),
        REWARD_KW => p.node(REWARD, |p| {
            p.bump();
            if p.at(CASE_KW) { case(p, angle, figure) } else { figure(p) }
        }),
        _ => decision(p),
    }
}

pub(super) fn definition(p: &mut Parser<'_>, angle: Angle) {
    p.node(DEFINITION, |p| {
        if p.at_any(&[LET_KW, PRIVATE_KW]) {
            p.bump();
        }
        if !expect_name(p) {
            return;
        }
        if p.at(L_PAREN) {
            argument_names(p);
        } else if p.at(IDENT) && !p.at_line_start() {
            p.node(ARGUMENT_NAMES, Parser::bump);
        }
        if p.at(COLON) {
            p.node(ANNOTATION, |p| {
                p.bump();
                any_type(p);
            });
        }
        if expect(p, LONE_EQUAL) {
            expression(p, angle);
        }
    });
}

/// With or without brackets.
pub(super) fn argument_names(p: &mut Parser<'_>) {
    let name: Rule = |p| _ = p.eat(UNDERSCORE) || expect_name(p);
    p.node(ARGUMENT_NAMES, |p| match p.current() {
        L_PAREN => _ = bracketed(p, R_PAREN, name),
        _ => with_commas(p, name),
    });
}

fn with_commas(p: &mut Parser<'_>, part: Rule) {
    part(p);
    while p.eat(COMMA) {
        part(p);
    }
}

fn observation(p: &mut Parser<'_>) {
    p.bump();
    if at_pattern_and_in(p) {
        return p.error("`obs pattern in e` is from a later IBAL: write `obs e = pattern`");
    }
    p.nested(postfix);
    if p.at(EQUAL) {
        p.error("an observation is written with one `=`: `obs e = pattern`");
    } else if p.at_any(&[
        OR,
        AND,
        NOT_EQUAL,
        LESS_EQUAL,
        GREATER,
        GREATER_EQUAL,
        PLUS,
        STAR,
        SLASH,
        PERCENT,
    ]) {
        p.error("put what is observed in brackets: `obs (e) = pattern`");
    } else if expect(p, LONE_EQUAL) {
        pattern(p);
    }
}

fn at_pattern_and_in(p: &Parser<'_>) -> bool {
    let fits_pattern = |kind| {
        matches!(kind, IDENT | CAPITALISED | NUMBER | SYMBOL | STRING | TRUE_KW | FALSE_KW)
            || matches!(kind, STAR | UNDERSCORE | MINUS | COMMA | COLON)
            || matches!(kind, L_PAREN | R_PAREN | LESS | GREATER)
    };
    let length = (0..).take_while(|&ahead| fits_pattern(p.nth(ahead))).count();
    length > 0 && p.nth(length) == IN_KW && p.nth(length + 1) != COLON
}

fn parameters(p: &mut Parser<'_>) {
    let takes_several = p.at(PARAMS_KW);
    p.bump();
    prior(p);
    while takes_several && [0, 1, 2].map(|it| p.nth(it)) == [IDENT, LONE_EQUAL, L_BRACKET] {
        prior(p);
    }
}

fn prior(p: &mut Parser<'_>) {
    if !p.at(IDENT) {
        expect_name(p);
        return;
    }
    p.node(PRIOR, |p| {
        p.bump();
        if expect(p, LONE_EQUAL) && expect(p, L_BRACKET) {
            list(p, &[COMMA], R_BRACKET, figure);
        }
    });
}

pub(super) fn decision(p: &mut Parser<'_>) {
    p.node(DECISION, |p| {
        p.eat(PRIVATE_KW);
        p.bump();
        expect_name(p);
        if p.at(FROM_KW) {
            p.node(OPTIONS, options);
        }
        if p.at(GIVEN_KW) {
            p.node(GIVEN, |p| {
                p.bump();
                if p.eat(L_BRACKET) {
                    list(p, &[COMMA], R_BRACKET, field_chain);
                } else {
                    with_commas(p, field_chain);
                }
            });
        }
    });
}

fn options(p: &mut Parser<'_>) {
    p.bump();
    let first = integer_ahead(p);
    constant(p);
    if p.eat(DOTS) {
        if let Some((first, last)) =
            first.zip(integer_ahead(p)).filter(|(first, last)| first > last)
        {
            p.error(format!("this range is empty, since {last} is less than {first}"));
        }
        constant(p);
    } else if p.eat(COMMA) {
        with_commas(p, constant);
    }
}
