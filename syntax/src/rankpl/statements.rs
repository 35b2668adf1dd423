//! The grammar of RankPL's definitions and statements.

use super::expressions::{arguments, at_expression, expression, indices, starts_expression};
use super::kinds::*;
use crate::SyntaxKind;
use crate::parser::Parser;

/// The tokens before which a statement needs no `;`.
const CLOSERS: &[SyntaxKind] = &[ELSE_KW, OR_KW, EXCEPTIONALLY_KW, R_BRACE, EOF];

pub(super) fn item(p: &mut Parser<'_>) {
    match p.current() {
        DEFINE_KW => definition(p),
        R_BRACE => {}
        _ => statement(p),
    }
}

fn definition(p: &mut Parser<'_>) {
    p.node(DEFINITION, |p| {
        p.bump();
        p.eat(DOLLAR);
        if p.expect(IDENT) {
            p.node(PARAMETERS, |p| {
                if p.expect(L_PAREN) {
                    p.comma_list(R_PAREN, parameter);
                }
            });
        }
        body(p);
    });
}

fn parameter(p: &mut Parser<'_>) {
    if p.at(IDENT) && !at_new_statement(p) {
        p.node(PARAMETER, Parser::bump);
    } else {
        p.expected("a parameter's name");
    }
}

/// The statement that follows a header. A broken header keeps its body only if that is in braces.
fn body(p: &mut Parser<'_>) {
    if p.failed() {
        skip_rest_of_statement(p);
        if !p.at(L_BRACE) {
            p.eat(SEMICOLON);
            return;
        }
    }
    statement(p);
}

fn statement(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        L_BRACE => block(p),
        SEMICOLON => p.node(EMPTY_STMT, Parser::bump),
        IF_KW => p.node(IF_STMT, |p| {
            guarded_body(p, THEN_KW);
            if p.eat(ELSE_KW) {
                statement(p);
            }
        }),
        WHILE_KW => p.node(WHILE_STMT, |p| guarded_body(p, DO_KW)),
        FOR_KW => for_statement(p),
        NORMALLY_KW => p.node(NORMALLY_STMT, |p| {
            ranked_body(p);
            if p.nth(1) != L_PAREN && p.eat(EXCEPTIONALLY_KW) {
                statement(p);
            }
        }),
        EXCEPTIONALLY_KW => p.node(EXCEPTIONALLY_STMT, ranked_body),
        EITHER_KW => p.node(EITHER_STMT, |p| {
            p.bump();
            statement(p);
            if !p.at(OR_KW) {
                p.expected("`or`");
            }
            while p.eat(OR_KW) {
                statement(p);
            }
        }),
        R_BRACE | DEFINE_KW | EOF => p.expected("a statement"),
        SLASH if p.nth(1) == SLASH => p.node(BROKEN_STMT, |p| {
            p.error("a comment starts with `#`");
            p.bump();
            p.skip_until(Parser::at_line_start);
        }),
        _ => {
            let marker = p.start();
            let kind = simple(p);
            end_of_statement(p);
            p.finish(marker, kind);
        }
    });
}

fn block(p: &mut Parser<'_>) {
    p.node(BLOCK, |p| {
        let open = p.offset();
        p.bump();
        while !p.at_any(&[R_BRACE, DEFINE_KW, EOF]) {
            p.advance_with(statement);
        }
        p.close_block(open);
    });
}

fn guarded_body(p: &mut Parser<'_>, optional_keyword: SyntaxKind) {
    p.bump();
    expression(p);
    p.eat(optional_keyword);
    body(p);
}

fn ranked_body(p: &mut Parser<'_>) {
    p.bump();
    if p.at(L_PAREN) {
        degree(p);
    }
    body(p);
}

fn degree(p: &mut Parser<'_>) {
    p.node(DEGREE, |p| {
        p.bump();
        expression(p);
        p.expect(R_PAREN);
    });
}

fn for_statement(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump();
    let mut kind = FOR_STMT;
    if p.expect(L_PAREN) {
        if token_after_target(p) == Some(IN_KW) {
            kind = FOR_IN_STMT;
            target(p);
            p.expect(IN_KW);
            expression(p);
        } else {
            for_clauses(p);
        }
        p.expect(R_PAREN);
    }
    if p.failed() {
        skip_rest_of_header(p);
    }
    body(p);
    p.finish(marker, kind);
}

fn for_clauses(p: &mut Parser<'_>) {
    let clause = |p: &mut Parser<'_>| {
        if at_new_statement(p) && p.failed() {
            return;
        }
        let marker = p.start();
        let kind = simple(p);
        p.finish(marker, kind);
    };
    clause(p);
    if p.expect(SEMICOLON) {
        expression(p);
        if p.expect(SEMICOLON) {
            clause(p);
        }
    }
}

/// A statement that holds no other, without its `;`. Returns the kind of its node.
fn simple(p: &mut Parser<'_>) -> SyntaxKind {
    match p.current() {
        SKIP_KW | BLOCK_KW | RESET_KW | BREAK_KW => {
            p.bump();
            KEYWORD_STMT
        }
        OBSERVE_KW | RETURN_KW | PRINT_KW | PRINT_RANKING_KW | CUT_KW | ASSERT_KW => {
            p.bump();
            expression(p);
            KEYWORD_STMT
        }
        OBSERVE_L_KW | OBSERVE_J_KW => {
            p.bump();
            if p.at(L_PAREN) && p.past_brackets(0).is_some_and(|n| starts_expression(p.nth(n))) {
                degree(p);
            }
            expression(p);
            SOFT_OBSERVE_STMT
        }
        ASSERT_RANKED_KW => {
            p.bump();
            if p.at(L_PAREN) && p.nth(1) == R_PAREN {
                p.error("`assert-ranked` needs an expression");
            }
            arguments(p);
            ASSERT_RANKED_STMT
        }
        CURRENT_RANK_KW => {
            p.bump();
            if p.expect(L_PAREN) {
                target(p);
                p.expect(R_PAREN);
            }
            CURRENT_RANK_STMT
        }
        _ if at_header_without_keyword(p) => {
            p.error_unexpected("a keyword such as `if`, `while` or `for`");
            p.bump();
            skip_rest_of_header(p);
            BROKEN_STMT
        }
        IDENT if p.nth(1) == L_PAREN => {
            p.error("a call cannot stand alone: assign its result, as in `x := f();`");
            p.bump();
            BROKEN_STMT
        }
        IDENT | L_BRACKET => assignment(p),
        _ => {
            p.error_unexpected("a statement");
            if !p.at_any(&[R_PAREN, SEMICOLON]) {
                p.bump();
            }
            BROKEN_STMT
        }
    }
}

fn assignment(p: &mut Parser<'_>) -> SyntaxKind {
    target(p);
    if p.eat(PLUS_PLUS) || p.eat(MINUS_MINUS) {
        return STEP_STMT;
    }
    if p.at(LONE_EQUAL) {
        p.error("an assignment is written with `:=`");
        p.bump();
        expression(p);
    } else if p.expect(ASSIGN) {
        expression(p);
    }
    ASSIGN_STMT
}

fn target(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        IDENT => p.node(VARIABLE_TARGET, |p| {
            p.bump();
            indices(p);
        }),
        L_BRACKET => p.node(ARRAY_TARGET, |p| {
            p.bump();
            if p.at(R_BRACKET) {
                p.expected("a variable");
            }
            p.comma_list(R_BRACKET, target);
        }),
        _ => p.expected("a variable"),
    });
}

fn token_after_target(p: &Parser<'_>) -> Option<SyntaxKind> {
    let mut ahead = match p.current() {
        IDENT => 1,
        L_BRACKET => return Some(p.nth(p.past_brackets(0)?)),
        _ => return None,
    };
    while p.nth(ahead) == L_BRACKET {
        ahead = p.past_brackets(ahead)?;
    }
    Some(p.nth(ahead))
}

/// Whether an assignment starts here, which no expression can hold.
pub(super) fn at_assignment(p: &Parser<'_>) -> bool {
    matches!(token_after_target(p), Some(ASSIGN | PLUS_PLUS | MINUS_MINUS))
}

/// Whether this reads like the head of a loop or an `if` whose keyword is misspelt or missing.
fn at_header_without_keyword(p: &Parser<'_>) -> bool {
    let open = usize::from(p.at(IDENT));
    let opens_body = |next| matches!(p.nth(next), L_BRACE | THEN_KW | DO_KW);
    p.nth(open) == L_PAREN
        && (p.nth(open + 2) == ASSIGN || p.past_brackets(open).is_some_and(opens_body))
}

/// Unlike the rest of a statement, that of a `for`'s head may hold a `;`.
fn skip_rest_of_header(p: &mut Parser<'_>) {
    p.skip_until(|p| p.at_any(&[L_BRACE, R_BRACE]) || p.at_line_start());
}

fn at_new_statement(p: &Parser<'_>) -> bool {
    let at_keyword = p.at_keyword() && !at_expression(p) && !p.at_any(&[THEN_KW, DO_KW, IN_KW]);
    p.at_line_start() && (at_keyword || at_assignment(p))
}

fn end_of_statement(p: &mut Parser<'_>) {
    if !p.failed() && !p.at(SEMICOLON) && !p.at_any(CLOSERS) {
        p.expected("`;`");
    }
    if p.failed() {
        skip_rest_of_statement(p);
        // Braces here belong to a misspelt `if` or `while`, which is reported already.
        if p.at(L_BRACE) && !p.at_line_start() {
            p.node(ERROR, |p| {
                statement(p);
                if p.eat(ELSE_KW) {
                    statement(p);
                }
            });
        }
    }
    p.eat(SEMICOLON);
}

fn skip_rest_of_statement(p: &mut Parser<'_>) {
    p.skip_until(|p| p.at_any(&[SEMICOLON, L_BRACE, R_BRACE, DEFINE_KW]) || at_new_statement(p));
}
