//! The grammar of IBAL's types and their definitions.

use super::kinds::*;
use super::shapes::{angled, construction, list, parenthesised};
use super::slips::{expect, expect_name, expected};
use crate::parser::Parser;

pub(super) fn type_definition(p: &mut Parser<'_>) {
    let is_alias = p.at(TYPE_KW);
    p.node(if is_alias { ALIAS } else { DATA }, |p| {
        p.bump();
        if !p.at_any(&[IDENT, CAPITALISED]) {
            return expected(p, "the name of a type");
        }
        p.node(HEAD, |p| {
            p.bump();
            if p.eat(L_BRACKET) {
                list(p, &[COMMA], R_BRACKET, |p| _ = expect_name(p));
            }
        });
        if expect(p, LONE_EQUAL) {
            if is_alias { any_type(p) } else { variants(p) }
        }
    });
}

fn variants(p: &mut Parser<'_>) {
    loop {
        if !p.at(CAPITALISED) {
            return expected(p, "a constructor's name with a capital");
        }
        p.node(VARIANT, |p| construction(p, any_type));
        if !p.eat(OR) {
            return;
        }
    }
}

pub(super) fn any_type(p: &mut Parser<'_>) {
    if !p.at_any(&[IDENT, CAPITALISED, L_PAREN, LESS]) {
        return expected(p, "a type");
    }
    p.nested(|p| {
        let marker = p.start();
        match p.current() {
            L_PAREN => parenthesised(p, any_type),
            LESS => angled(p, any_type),
            _ => p.node(NAMED_TYPE, |p| {
                p.bump();
                if p.eat(L_BRACKET) {
                    list(p, &[COMMA], R_BRACKET, any_type);
                }
            }),
        }
        if p.eat(ARROW) {
            any_type(p);
            p.finish(marker, FUNCTION_TYPE);
        }
    });
}
