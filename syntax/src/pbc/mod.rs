//! pBC+: causal laws with probabilities, in the syntax of CCalc and Cplus2ASP.
//!
//! Terms, formulas and timed formulas share one grammar, since a macro or a bracket may hold any of
//! them. A form that is left out of the language is an `UNSUPPORTED` node and no syntax error.

pub mod ast;
mod directives;
mod formulas;
pub mod kinds;
mod laws;
mod lexer;
mod queries;
mod recovery;

use crate::parser::Parser;
use crate::{Parse, Syntax};

pub static SYNTAX: Syntax = Syntax {
    line_comment: "%",
    kinds: kinds::KINDS,
    lex: lexer::lex,
    item: |p| if p.at(kinds::NECK) { directives::directive(p) } else { laws::law(p) },
    blames_line_end: true,
};

/// Parses a text that is one term or formula and nothing more, such as a command-line argument.
pub fn parse_formula(text: &str) -> Parse {
    let mut parser = Parser::new(&SYNTAX, text);
    formulas::formula(&mut parser, formulas::Steps::Barred);
    if !parser.at(kinds::EOF) {
        parser.error_unexpected("the end of the formula");
        parser.skip_until(|_| false);
    }
    parser.into_parse()
}
