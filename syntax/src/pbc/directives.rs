//! What starts with `:-`.

use super::formulas::{Steps, close_arguments, formula, term};
use super::kinds::*;
use super::queries::item;
use super::recovery::{at_end, commas, entries, full_stop, name, pass_over};
use crate::SyntaxKind;
use crate::parser::Parser;

pub(super) const WORDS: &[&str] =
    &["sorts", "objects", "variables", "constants", "macros", "query", "show", "hide", "include"];

pub(super) fn directive(p: &mut Parser<'_>) {
    let kind = if p.nth_text(1) == "query" { QUERY } else { DIRECTIVE };
    p.node(kind, |p| {
        p.bump();
        let list = |p: &mut Parser<'_>, entry: fn(&mut Parser<'_>) -> SyntaxKind| {
            p.bump();
            entries(p, entry);
        };
        match p.current_text() {
            "sorts" => list(p, sort_chain),
            "objects" => list(p, |p| declaration(p, object, name, OBJECTS)),
            "variables" => list(p, |p| declaration(p, name, sort, VARIABLES)),
            "constants" => list(p, |p| declaration(p, signature, constant_kind, CONSTANTS)),
            "macros" => list(p, macro_definition),
            "query" => list(p, item),
            "show" | "hide" => pass_over(p),
            "include" | "maxAdditive" | "maxAFValue" => p.node(UNSUPPORTED, pass_over),
            _ => {
                p.expected("`sorts`, `objects`, `variables`, `constants`, `macros` or `query`");
                p.skip_until(at_end);
            }
        }
        full_stop(p);
    });
}

/// Lists of names with `>>` between them. The last part may be chains in brackets.
fn sort_chain(p: &mut Parser<'_>) -> SyntaxKind {
    loop {
        if p.eat(L_PAREN) {
            loop {
                p.node(SORT_CHAIN, |p| p.nested(|p| _ = sort_chain(p)));
                if p.failed() || !p.eat(SEMICOLON) {
                    p.expect(R_PAREN);
                    return SORT_CHAIN;
                }
            }
        }
        p.node(SORT_NAMES, |p| commas(p, name));
        if p.failed() || !p.eat(INCLUDES) {
            return SORT_CHAIN;
        }
    }
}

fn declaration(
    p: &mut Parser<'_>,
    left: fn(&mut Parser<'_>),
    right: fn(&mut Parser<'_>),
    kind: SyntaxKind,
) -> SyntaxKind {
    commas(p, left);
    if !p.failed() {
        if p.eat(COLONS) { right(p) } else { p.expected("`,` or `::`") }
    }
    kind
}

fn object(p: &mut Parser<'_>) {
    if at_range(p) {
        range(p);
    } else if p.at(NUMBER) || p.at(MINUS) && p.nth(1) == NUMBER {
        p.node(RANGE, term);
    } else {
        signature(p);
    }
}

fn signature(p: &mut Parser<'_>) {
    p.node(SIGNATURE, |p| {
        name(p);
        if !p.failed() && p.eat(L_PAREN) {
            commas(p, sort);
            close_arguments(p);
        }
    });
}

/// Whether `..` comes before this entry of a list ends.
fn at_range(p: &Parser<'_>) -> bool {
    let mut depth = 0usize;
    for ahead in 0.. {
        match p.nth(ahead) {
            DOTS if depth == 0 => return true,
            COMMA | R_PAREN if depth == 0 => break,
            L_PAREN => depth += 1,
            R_PAREN => depth -= 1,
            SEMICOLON | COLONS | DOT | NECK | EOF => break,
            _ => {}
        }
    }
    false
}

fn range(p: &mut Parser<'_>) {
    p.node(RANGE, |p| {
        term(p);
        if !p.failed() && p.expect(DOTS) {
            term(p);
        }
    });
}

fn sort(p: &mut Parser<'_>) {
    if at_range(p) {
        return range(p);
    }
    if !p.at(IDENT) {
        return p.expected("a sort or a range such as `1..3`");
    }
    p.node(NAMED_SORT, |p| {
        p.bump();
        p.eat(STAR);
        while !p.failed() && p.eat(PLUS) {
            name(p);
        }
    });
}

/// A lone name is a `KIND` too. Whether it is a sort is for the reader of the tree to say.
fn constant_kind(p: &mut Parser<'_>) {
    if !p.at_any(&[IDENT, NUMBER, MINUS, L_PAREN, ABS_KW]) {
        return p.expected("a kind such as `inertialFluent`");
    }
    if !p.at(IDENT) || matches!(p.nth(1), STAR | PLUS) || at_range(p) {
        return sort(p);
    }
    p.node(KIND, |p| {
        let word = p.current_text();
        p.bump();
        if p.eat(L_PAREN) {
            sort(p);
            p.expect(R_PAREN);
        }
        // An additive action may be an attribute.
        let has_action = word == "attribute" || word == "additiveAction" && p.at(OF_KW);
        if has_action && !p.failed() && p.expect(OF_KW) {
            signature(p);
        }
    });
}

fn macro_definition(p: &mut Parser<'_>) -> SyntaxKind {
    name(p);
    if !p.failed() && p.eat(L_PAREN) {
        commas(p, |p| {
            if !p.eat(PARAMETER) {
                p.expected("a parameter such as `#1`");
            }
        });
        close_arguments(p);
    }
    if !p.failed() && p.expect(ARROW) {
        formula(p, Steps::Barred);
    }
    MACRO
}
