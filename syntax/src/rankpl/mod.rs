//! RankPL: imperative programs over ranked alternatives.

pub mod ast;
mod expressions;
pub mod kinds;
mod lexer;
mod statements;

use crate::Syntax;

pub static SYNTAX: Syntax = Syntax {
    line_comment: "#",
    kinds: kinds::KINDS,
    lex: lexer::lex,
    item: statements::item,
    blames_line_end: true,
};
