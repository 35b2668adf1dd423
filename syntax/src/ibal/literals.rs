//! Literals and numbers: their grammar, and what they stand for.

use super::kinds::*;
use super::slips::expected;
use crate::parser::Parser;

/// The most digits, and the largest exponent, that a real may be written with. Reals are read
/// exactly, so `1e999999999` would take minutes and gigabytes.
const MAX_DIGITS: u32 = 10_000;

/// The digits of `whole` and `places` in a row, times ten to the `exponent`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Decimal<'t> {
    pub whole: &'t str,
    pub places: &'t str,
    pub exponent: i32,
}

pub(super) fn decimal(token: &str) -> Result<Decimal<'_>, String> {
    if token.len() > MAX_DIGITS as usize {
        return Err(format!("this number has more than {MAX_DIGITS} digits"));
    }
    let (mantissa, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
    let exponent = (exponent.parse::<i32>().ok())
        .filter(|exponent| exponent.unsigned_abs() <= MAX_DIGITS)
        .ok_or_else(|| format!("an exponent must lie between -{MAX_DIGITS} and {MAX_DIGITS}"))?;
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    Ok(Decimal { whole, places, exponent: exponent - places.len() as i32 })
}

pub(super) fn integer(digits: &str, is_negative: bool) -> Result<i64, String> {
    let size = digits.parse::<u64>().ok().map(i128::from);
    (size.and_then(|size| i64::try_from(if is_negative { -size } else { size }).ok()))
        .ok_or_else(|| "this integer does not fit in 64 bits".to_owned())
}

pub(super) fn string(token: &str) -> Result<String, String> {
    let mut text = String::new();
    let mut escaped = false;
    for c in token[1..token.len() - 1].chars() {
        match (std::mem::take(&mut escaped), c) {
            (false, '\\') => escaped = true,
            (false, _) | (true, '"' | '\\') => text.push(c),
            (true, _) => {
                let c = c.escape_debug();
                return Err(format!("`\\{c}` is no escape: a symbol has only `\\\"` and `\\\\`"));
            }
        }
    }
    Ok(text)
}

pub(super) fn at_literal(p: &Parser<'_>) -> bool {
    matches!(p.current(), NUMBER | SYMBOL | STRING | TRUE_KW | FALSE_KW)
}

/// A literal, or an integer with a minus.
pub(super) fn at_constant(p: &Parser<'_>) -> bool {
    at_literal(p) || p.at(MINUS) && p.nth(1) == NUMBER
}

/// The integer that starts here, if one does.
pub(super) fn integer_ahead(p: &Parser<'_>) -> Option<i64> {
    integer(p.nth_text(usize::from(p.at(MINUS))), p.at(MINUS)).ok()
}

pub(super) fn constant(p: &mut Parser<'_>) {
    if !at_constant(p) {
        return expected(p, "a literal such as `'left`, `1` or `true`");
    }
    p.node(LITERAL, |p| {
        let is_negative = p.eat(MINUS);
        checked_token(p, is_negative);
    });
}

/// Takes a token, and reports it if it stands for nothing.
fn checked_token(p: &mut Parser<'_>, is_negative: bool) {
    let fault = match p.current() {
        NUMBER => integer(p.current_text(), is_negative).err(),
        REAL => decimal(p.current_text()).err(),
        STRING => string(p.current_text()).err(),
        _ => None,
    };
    if let Some(message) = fault {
        p.error(message);
    }
    p.bump();
}

/// A probability, a weight or a reward.
pub(super) fn figure(p: &mut Parser<'_>) {
    if !matches!(p.nth(usize::from(p.at(MINUS))), NUMBER | REAL) {
        return match p.current() {
            IDENT if !p.at_line_start() => {
                p.error("this number must be written out: a variable cannot hold a real number");
            }
            _ => expected(p, "a number such as `0.5` or `1/3`"),
        };
    }
    p.node(FIGURE, |p| {
        let is_negative = p.eat(MINUS);
        checked_token(p, is_negative);
        if p.at(SLASH) && matches!(p.nth(1), NUMBER | REAL) {
            p.bump();
            if p.at(REAL) {
                p.error("a denominator must be an integer");
            } else if integer_ahead(p) == Some(0) {
                p.error("this fraction has the denominator 0");
            }
            checked_token(p, false);
        }
    });
}
