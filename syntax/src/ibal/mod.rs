//! IBAL: lazy functional models with observations, parameters and decisions.

pub mod ast;
mod declarations;
mod expressions;
mod items;
pub mod kinds;
mod lexer;
mod literals;
mod shapes;
mod slips;
mod types;

use crate::parser::Parser;
use crate::{Parse, Syntax};

pub static SYNTAX: Syntax = Syntax {
    line_comment: "//",
    kinds: kinds::KINDS,
    lex: lexer::lex,
    item: |p| items::item(p, items::Owner::Program),
    blames_line_end: true,
};

/// Parses a text that is one expression and nothing more, such as a command-line argument.
pub fn parse_expression(text: &str) -> Parse {
    let mut parser = Parser::new(&SYNTAX, text);
    expressions::enclosed(&mut parser);
    if !parser.at(kinds::EOF) {
        slips::unexpected(&mut parser, "the end of the expression");
        parser.skip_until(|_| false);
    }
    parser.into_parse()
}
