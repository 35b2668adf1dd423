//! Reports what is missing, unless the token that stands there tells of a better-known slip.

use super::kinds::*;
use crate::SyntaxKind;
use crate::parser::Parser;

/// Characters that come with text pasted from a typeset page, and what to type instead.
const TYPESET: &[(&str, &str, &str)] = &[
    ("‘’′´`", "a curly or slanted quote", "'"),
    ("“”„″", "a curly quote", "\""),
    ("−–—", "a typeset minus or dash", "-"),
    ("¬∼˜", "a typeset \"not\"", "~"),
    ("∧", "a typeset \"and\"", "&"),
    ("∨", "a typeset \"or\"", "|"),
    ("→", "a typeset arrow", "->"),
    ("≠", "a typeset comparison", "!="),
    ("≤", "a typeset comparison", "<="),
    ("≥", "a typeset comparison", ">="),
    ("×∗", "a typeset \"times\"", "*"),
    ("⟨〈", "a typeset bracket", "<"),
    ("⟩〉", "a typeset bracket", ">"),
    ("λ", "a Greek letter", "fun"),
];

fn foreign_token(text: &str) -> Option<String> {
    let instead = |meaning, own| format!("IBAL writes {meaning} as `{own}`, not `{text}`");
    Some(match text {
        "&&" => instead("\"and\"", "&"),
        "||" => instead("\"or\"", "|"),
        "!" => instead("\"not\"", "~"),
        ":=" => instead("a definition's sign", "="),
        "=>" => instead("an arrow", "->"),
        "/*" => "a comment starts with `//` and runs to the end of its line".to_owned(),
        "'" => "a symbol has one quote, before its letters: `'heads`".to_owned(),
        _ => {
            let (_, what, own) = TYPESET.iter().find(|(all, ..)| all.contains(text))?;
            format!("`{text}` is {what}: type `{own}` in its place")
        }
    })
}

fn at_decimal_comma(p: &Parser<'_>) -> bool {
    let is_tight = |ahead| p.gap_before(ahead) == Some("");
    p.at(COMMA) && p.previous() == Some(NUMBER) && p.nth(1) == NUMBER && is_tight(0) && is_tight(1)
}

/// Reports a well-known slip at the current token, and says whether there is one.
pub(super) fn explain(p: &mut Parser<'_>) -> bool {
    let message = match p.current() {
        UNKNOWN => foreign_token(p.current_text()),
        _ if at_decimal_comma(p) => Some("write a decimal point here, not a comma".to_owned()),
        _ => None,
    };
    message.map(|message| p.error(message)).is_some()
}

pub(super) fn expected(p: &mut Parser<'_>, what: &str) {
    if !explain(p) {
        p.expected(what);
    }
}

pub(super) fn unexpected(p: &mut Parser<'_>, what: &str) {
    if !explain(p) {
        p.error_unexpected(what);
    }
}

pub(super) fn expect(p: &mut Parser<'_>, kind: SyntaxKind) -> bool {
    p.eat(kind) || !explain(p) && p.expect(kind)
}

/// Expects the name of a variable or parameter.
pub(super) fn expect_name(p: &mut Parser<'_>) -> bool {
    if p.eat(IDENT) {
        return true;
    }
    let text = p.current_text();
    if p.at(CAPITALISED) {
        p.error("a variable's name starts with a small letter: a capital marks a constructor");
    } else if p.at_keyword() && (!p.at_line_start() || p.nth(1) == LONE_EQUAL) {
        p.error(format!("expected a name, but `{text}` is a keyword"));
    } else {
        expected(p, "a name");
    }
    false
}
