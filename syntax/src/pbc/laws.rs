//! Laws: a keyword, a formula, and a `CLAUSE` for each further word with its formula.

use super::formulas::{Steps, formula, term};
use super::kinds::*;
use super::recovery::{at_law_keyword, full_stop, pass_over};
use crate::SyntaxKind;
use crate::parser::Parser;

const TAIL: &[SyntaxKind] = &[IF_KW, IFCONS_KW, AFTER_KW];
const LEFT_OUT: &[SyntaxKind] =
    &[INCREMENTS_KW, DECREMENTS_KW, UNLESS_KW, POSSIBLY_KW, OBSERVED_KW, STRONG_NOCONCURRENCY_KW];

pub(super) fn law(p: &mut Parser<'_>) {
    p.node(LAW, |p| {
        if p.at_any(LEFT_OUT) || p.current_text() == "rigid" && p.nth(1) == IDENT {
            p.node(UNSUPPORTED, pass_over);
        } else {
            let words = start(p);
            for &word in words.iter().chain(&[WHERE_KW]) {
                if p.at(word) && !p.failed() {
                    clause(p);
                }
            }
            if !p.failed() {
                surplus(p, words);
            }
        }
        full_stop(p);
    });
}

/// Gives the words that may go on with the law, in their order.
fn start(p: &mut Parser<'_>) -> &'static [SyntaxKind] {
    let keyword = at_law_keyword(p).then(|| p.current());
    if keyword.is_some() {
        p.bump();
    }
    match keyword {
        Some(NOCONCURRENCY_KW) => return &[],
        Some(EXOGENOUS_KW | INERTIAL_KW) => term(p),
        // What stands here is at fault, and not the end of the line before.
        None if !at_formula(p) => p.error_unexpected("a law or `:-`"),
        _ => formula(p, Steps::Barred),
    }
    match keyword {
        None if p.at_any(&[CAUSES_KW, MAY_KW]) && !p.failed() => {
            clause(p);
            &[IF_KW]
        }
        Some(NONEXECUTABLE_KW | INITIALLY_KW) => &[IF_KW],
        Some(CONSTRAINT_KW | IMPOSSIBLE_KW | NEVER_KW) => &[AFTER_KW],
        Some(ALWAYS_KW) => &[],
        _ => TAIL,
    }
}

fn at_formula(p: &Parser<'_>) -> bool {
    p.at_any(&[IDENT, NUMBER, DECIMAL, PARAMETER, MINUS, NOT_KW, TILDE, ABS_KW])
        || p.at_any(&[L_PAREN, L_BRACE, L_BRACKET])
}

fn clause(p: &mut Parser<'_>) {
    p.node(CLAUSE, |p| {
        let is_choice = p.at(MAY_KW);
        p.bump();
        if !is_choice || p.expect(CAUSE_KW) {
            formula(p, Steps::Barred);
        }
    });
}

/// Deals with a word that follows all that the law may have.
fn surplus(p: &mut Parser<'_>, words: &[SyntaxKind]) {
    let word = p.current_text();
    match p.current() {
        INCREMENTS_KW | DECREMENTS_KW | UNLESS_KW => p.node(UNSUPPORTED, pass_over),
        kind if kind == WHERE_KW || words.contains(&kind) => p.error(format!(
            "`{word}` is out of place: the order is `if`, `ifcons`, `after`, `where`, each once"
        )),
        kind if TAIL.contains(&kind) => p.error(format!("this form of law takes no `{word}`")),
        _ => {}
    }
}
