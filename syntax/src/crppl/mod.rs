//! CRPPL: recursive probabilistic programs with nested conditioning.

pub mod ast;
mod definitions;
mod expressions;
pub mod kinds;
mod lexer;
mod literals;
mod statements;

use crate::parser::Parser;
use crate::{Parse, Syntax};

pub static SYNTAX: Syntax = Syntax {
    line_comment: "//",
    kinds: kinds::KINDS,
    lex: lexer::lex,
    item: definitions::item,
    blames_line_end: false,
};

/// Parses a text that is one expression and nothing more, such as a command-line argument.
pub fn parse_expression(text: &str) -> Parse {
    let mut parser = Parser::new(&SYNTAX, text);
    expressions::expression(&mut parser);
    if !parser.at(kinds::EOF) {
        parser.error_unexpected("the end of the expression");
        parser.skip_until(|_| false);
    }
    parser.into_parse()
}
