//! The items of a program or block: where each starts and ends, and recovery.
//!
//! After an error the rest of the item is skipped, up to something that can only be a new item.

use super::declarations::{at_declaration, decision, declaration, definition};
use super::expressions::{Angle, at_expression, enclosed, rest_of_let};
use super::kinds::*;
use super::slips::{expect_name, expected, explain, unexpected};
use super::types::type_definition;
use crate::SyntaxKind;
use crate::parser::Parser;

/// The keywords that are whole expressions, so that a `=` after one compares.
const VALUE_WORDS: &[SyntaxKind] = &[TRUE_KW, FALSE_KW, ERROR_KW];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Program,
    Block,
}

pub(super) fn item(p: &mut Parser<'_>, owner: Owner) {
    if p.eat(SEMICOLON) {
        return;
    }
    let is_expression = contents(p, owner);
    if !p.failed() && !at_last(p, owner) && !p.at(SEMICOLON) && !p.at_line_start() {
        runs_on(p, owner);
    }
    if p.failed() {
        skip_rest(p, owner);
    } else if is_expression {
        while p.eat(SEMICOLON) {}
        // Where a brace is lacking, that is the likelier slip, and the block reports it.
        if at_last(p, owner) || owner == Owner::Block && p.lacks_closing_brace() {
            return;
        }
        if at_expression(p) || at_item(p) {
            p.error("the expression before this must be the last item, or be given a name");
        }
    }
}

fn at_last(p: &Parser<'_>, owner: Owner) -> bool {
    p.at(EOF) || owner == Owner::Block && p.at(R_BRACE)
}

/// Says whether the item is an expression.
fn contents(p: &mut Parser<'_>, owner: Owner) -> bool {
    match p.current() {
        _ if p.at_keyword() && p.nth(1) == LONE_EQUAL && !p.at_any(VALUE_WORDS) => {
            expect_name(p);
            p.node(ERROR, Parser::bump);
        }
        PRIVATE_KW if matches!(p.nth(1), DECIDE_KW | CHOOSE_KW) => decision(p),
        PRIVATE_KW => definition(p, Angle::Compares),
        TYPE_KW | DATA_KW => {
            if owner == Owner::Block {
                p.error("types are defined at the top level, outside all braces");
            }
            type_definition(p);
        }
        IDENT if definition_sign(p).is_some() => definition(p, Angle::Compares),
        _ if at_declaration(p) => {
            let marker = p.start();
            declaration(p, Angle::Compares);
            if p.at(IN_KW) {
                rest_of_let(p, Angle::Compares);
                p.finish(marker, LET_IN);
                return true;
            }
        }
        _ if at_expression(p) => {
            enclosed(p);
            return true;
        }
        HASH => p.error("this `#` belongs to no `case`; a comment starts with `//`"),
        _ => unexpected(p, "a definition or an expression"),
    }
    false
}

/// The `=` or `:` that makes a definition of what starts with the current name.
fn definition_sign(p: &Parser<'_>) -> Option<SyntaxKind> {
    let mut ahead = 1;
    match p.nth(1) {
        IDENT | L_PAREN if p.starts_line(1) => return None,
        IDENT => ahead = 2,
        L_PAREN => {
            ahead = 2;
            while matches!(p.nth(ahead), IDENT | UNDERSCORE | COMMA) {
                ahead += 1;
            }
            if p.nth(ahead) != R_PAREN {
                return None;
            }
            ahead += 1;
        }
        _ => {}
    }
    Some(p.nth(ahead)).filter(|&sign| matches!(sign, LONE_EQUAL | COLON))
}

/// Reports a token that follows a whole item on its line.
fn runs_on(p: &mut Parser<'_>, owner: Owner) {
    if explain(p) {
        return;
    }
    match p.current() {
        COMMA if owner == Owner::Block && p.nth(1) == IDENT && p.nth(2) == LONE_EQUAL => p.error(
            "commas do not part a block's items: write `{a = 1; b = 2}` or the record `<a: 1, b: 2>`",
        ),
        IN_KW => p.error("this `in` has no `let`, `obs` or other declaration before it"),
        _ if at_item(p) => p.error("two items on one line need a `;` between them"),
        _ => expected(p, "an operator, `;` or a new line"),
    }
}

/// Whether an item starts here. A name with a colon does not count, since it may be a field.
fn at_item(p: &Parser<'_>) -> bool {
    match p.current() {
        IDENT => definition_sign(p) == Some(LONE_EQUAL),
        kind => {
            (at_declaration(p) || matches!(kind, PRIVATE_KW | TYPE_KW | DATA_KW))
                && p.nth(1) != COLON
        }
    }
}

fn skip_rest(p: &mut Parser<'_>, owner: Owner) {
    let at_end = |p: &Parser<'_>| {
        at_last(p, owner) || (p.at_line_start() || p.previous() == Some(SEMICOLON)) && at_item(p)
    };
    if !at_end(p) {
        p.node(ERROR, |p| {
            let mut open = 0u32;
            while !p.at(EOF) && (open > 0 || !at_end(p)) {
                open = (open + u32::from(p.at(L_BRACE))).saturating_sub(p.at(R_BRACE).into());
                p.bump();
            }
        });
    }
    // At the end of the file, each bracket that is still open would echo the error.
    if !p.at(EOF) {
        p.resume();
    }
}

pub(super) fn block(p: &mut Parser<'_>) {
    p.node(BLOCK, |p| {
        let (open, had_failed) = (p.offset(), p.failed());
        p.bump();
        while !at_last(p, Owner::Block) {
            p.advance_with(|p| item(p, Owner::Block));
        }
        p.close_block(open);
        // The item around the block is still to be skipped.
        if had_failed {
            p.fall_silent();
        }
    });
}
