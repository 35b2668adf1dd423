//! Literals in messages.

use surmise_core::wording::shorten;

use crate::program::Literal;

const LONGEST_SYMBOL: usize = 60;

pub fn literal(literal: &Literal) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    match literal {
        Literal::Bool(value) => value.to_string(),
        Literal::Int(value) => value.to_string(),
        Literal::Symbol(text) if !text.is_empty() && text.chars().all(is_plain) => {
            format!("'{}", shorten(text, LONGEST_SYMBOL))
        }
        Literal::Symbol(text) => {
            let text = shorten(text, LONGEST_SYMBOL);
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
        }
    }
}

pub fn type_of(literal: &Literal) -> &'static str {
    match literal {
        Literal::Bool(_) => "a `Bool`",
        Literal::Int(_) => "an `Int`",
        Literal::Symbol(_) => "a `Symbol`",
    }
}
