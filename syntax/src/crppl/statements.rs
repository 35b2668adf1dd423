//! The grammar of CRPPL's statements. Runs of `else if` and of choices are flat nodes.
//!
//! Recovery leans on the file's count of braces: a brace is taken to be missing only where the
//! count says that one is.

use super::definitions::{TYPES, assigned_value, at_definition, definition};
use super::expressions::{at_expression, call, chance, expression};
use super::kinds::*;
use crate::SyntaxKind;
use crate::parser::Parser;

pub(super) fn statement(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        SEMICOLON => p.bump(),
        L_BRACE => block_or_choice(p),
        IF_KW => p.node(IF_STMT, branches),
        WHILE_KW => p.node(WHILE_STMT, |p| {
            p.bump();
            expression(p);
            body(p);
        }),
        QUERY_KW => p.node(QUERY_STMT, |p| {
            p.bump();
            body(p);
        }),
        _ if at_definition(p) && !p.at(IDENT) => p.node(BROKEN_STMT, |p| {
            p.error("constants and functions are defined at the top level, outside all braces");
            definition(p);
        }),
        _ => {
            let marker = p.start();
            let kind = simple(p);
            end_of_statement(p);
            p.finish(marker, kind);
        }
    });
}

fn block_or_choice(p: &mut Parser<'_>) {
    let marker = p.start();
    block(p);
    if p.at(L_BRACKET) {
        while p.at(L_BRACKET) {
            chance(p);
            body(p);
        }
        p.finish(marker, CHOICE_STMT);
    }
}

fn branches(p: &mut Parser<'_>) {
    while !p.at(L_BRACE) {
        p.node(BRANCH, |p| {
            if p.eat(IF_KW) {
                expression(p);
                p.eat(THEN_KW);
            } else {
                p.expected("`if` or `{`");
            }
            body(p);
        });
        if !p.eat(ELSE_KW) {
            return;
        }
    }
    block(p);
}

/// The block that follows a header, which may be broken.
pub(super) fn body(p: &mut Parser<'_>) {
    if !p.at(L_BRACE) {
        p.expected("`{`");
        skip_rest_of_statement(p);
    }
    if p.at(L_BRACE) || p.assume_brace(L_BRACE) {
        block(p);
    } else {
        p.eat(SEMICOLON);
    }
}

fn block(p: &mut Parser<'_>) {
    p.node(BLOCK, |p| {
        let open = p.offset();
        p.eat(L_BRACE);
        while !p.at_any(&[R_BRACE, EOF]) {
            if at_definition(p) && p.assume_brace(R_BRACE) {
                break;
            }
            p.advance_with(statement);
        }
        if p.close_block(open) {
            p.resume();
        }
    });
}

/// A statement that ends in `;`, without it. Returns the kind of its node.
fn simple(p: &mut Parser<'_>) -> SyntaxKind {
    match p.current() {
        SKIP_KW | ABORT_KW | OBSERVE_KW | RETURN_KW => {
            let keyword = p.current();
            p.bump();
            if keyword == OBSERVE_KW || keyword == RETURN_KW && at_expression(p) {
                expression(p);
            }
            KEYWORD_STMT
        }
        DO_KW => {
            p.bump();
            body(p);
            if p.expect(WHILE_KW) {
                expression(p);
            }
            DO_STMT
        }
        IDENT if p.nth(1) == L_PAREN => {
            call(p);
            CALL_STMT
        }
        IDENT => {
            p.bump();
            assigned_value(p);
            ASSIGN_STMT
        }
        _ if p.at_any(TYPES) => {
            p.node(TYPE, Parser::bump);
            if p.expect(IDENT) && p.at_any(&[ASSIGN, LONE_EQUAL]) {
                assigned_value(p);
            }
            ASSIGN_STMT
        }
        _ => {
            p.error_unexpected("a statement");
            p.bump();
            BROKEN_STMT
        }
    }
}

pub(super) fn end_of_statement(p: &mut Parser<'_>) {
    if !p.failed() && !p.at_any(&[SEMICOLON, R_BRACE, EOF]) {
        p.expected("`;`");
    }
    if p.failed() {
        skip_rest_of_statement(p);
        if p.at(L_BRACE) && !p.at_line_start() {
            p.node(ERROR, orphaned_blocks);
        }
    }
    p.eat(SEMICOLON);
}

/// The blocks of a statement whose keyword is misspelt, which is reported already.
fn orphaned_blocks(p: &mut Parser<'_>) {
    block_or_choice(p);
    if p.eat(ELSE_KW) {
        branches(p);
    }
}

fn skip_rest_of_statement(p: &mut Parser<'_>) {
    p.skip_until(|p| p.at_any(&[SEMICOLON, L_BRACE, R_BRACE]) || at_new_statement(p));
}

fn at_new_statement(p: &Parser<'_>) -> bool {
    let starts_one = match p.current() {
        IDENT => matches!(p.nth(1), ASSIGN | LONE_EQUAL | L_PAREN),
        TRUE_KW | FALSE_KW | THEN_KW | ELSE_KW => false,
        _ => p.at_keyword(),
    };
    starts_one && p.at_line_start()
}
