//! Where laws, directives and their entries end, also after an error.

use super::kinds::*;
use crate::SyntaxKind;
use crate::parser::Parser;

pub(super) fn at_law_keyword(p: &Parser<'_>) -> bool {
    matches!(
        p.current(),
        CAUSED_KW
            | CAUSED_AB_KW
            | DEFAULT_KW
            | EXOGENOUS_KW
            | INERTIAL_KW
            | NONEXECUTABLE_KW
            | CONSTRAINT_KW
            | IMPOSSIBLE_KW
            | NEVER_KW
            | ALWAYS_KW
            | NOCONCURRENCY_KW
            | INITIALLY_KW
    )
}

/// Whether this can only be the end of a law or directive, or the start of the next.
pub(super) fn at_end(p: &Parser<'_>) -> bool {
    p.at_any(&[DOT, NECK, EOF])
        || at_law_keyword(p) && p.at_line_start() && !matches!(p.nth(1), COLONS | COMMA)
}

/// Takes the point that ends a law or directive, and after an error all before it.
pub(super) fn full_stop(p: &mut Parser<'_>) {
    if !p.at(DOT) {
        p.expected("`.`");
        p.skip_until(at_end);
    }
    p.eat(DOT);
}

/// Nodes with `;` between them. An error spoils only the one that it is in.
pub(super) fn entries(p: &mut Parser<'_>, entry: impl Fn(&mut Parser<'_>) -> SyntaxKind) {
    loop {
        let marker = p.start();
        let kind = entry(p);
        if !p.at_any(&[SEMICOLON, DOT]) {
            p.expected("`;` or `.`");
            p.skip_until(|p| p.at(SEMICOLON) || at_end(p));
        }
        p.finish(marker, kind);
        if !p.eat(SEMICOLON) {
            return;
        }
        p.resume();
    }
}

pub(super) fn name(p: &mut Parser<'_>) {
    if p.at_keyword() && !at_end(p) {
        p.error(format!("`{}` is a reserved word, so it cannot be a name", p.current_text()));
        p.bump();
    } else {
        p.expect(IDENT);
    }
}

pub(super) fn commas(p: &mut Parser<'_>, item: impl Fn(&mut Parser<'_>)) {
    item(p);
    while !p.failed() && p.eat(COMMA) {
        item(p);
    }
}

/// Takes all up to the next point, without reading it.
pub(super) fn pass_over(p: &mut Parser<'_>) {
    while !p.at_any(&[DOT, NECK, EOF, OPEN_COMMENT]) {
        p.bump();
    }
}
