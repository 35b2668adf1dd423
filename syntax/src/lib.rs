//! Text to lossless syntax trees. Parsing never fails: any text gives a tree that prints back
//! byte for byte, and a list of errors.
//!
//! The kit at the top level knows no language. Each language is a folder that describes itself
//! with one [`Syntax`].

pub mod ast;
mod kind;
mod lexer;
mod parser;

pub mod crppl;
pub mod ibal;
pub mod pbc;
pub mod rankpl;

pub use kind::{KindInfo, SyntaxKind, TokenClass, common};
pub use parser::MAX_NESTING;
pub use rowan::{GreenNode, NodeOrToken, TextRange, TextSize};

use lexer::Token;
use parser::Parser;

pub type SyntaxNode = rowan::SyntaxNode<Tree>;
pub type SyntaxToken = rowan::SyntaxToken<Tree>;
pub type SyntaxElement = rowan::SyntaxElement<Tree>;

/// What the kit needs to know about one language.
pub struct Syntax {
    /// What starts a comment that runs to the end of its line.
    pub line_comment: &'static str,
    kinds: &'static [KindInfo],
    lex: fn(&str) -> Vec<Token>,
    /// Parses one top-level item.
    item: fn(&mut Parser<'_>),
    /// Whether something missing at the end of a line is reported there, and not at the first
    /// token of the next line.
    blames_line_end: bool,
}

impl Syntax {
    /// Parses a file. The text must be shorter than 4 GiB.
    pub fn parse(&'static self, text: &str) -> Parse {
        self.parse_with(text, self.item)
    }

    fn parse_with(&'static self, text: &str, item: fn(&mut Parser<'_>)) -> Parse {
        let mut parser = Parser::new(self, text);
        while !parser.at(common::EOF) {
            parser.advance_with(item);
        }
        parser.into_parse()
    }

    pub fn info(&self, kind: SyntaxKind) -> &'static KindInfo {
        kind.info(self.kinds)
    }

    /// The tree as bracketed text without trivia, for tests and debugging.
    pub fn outline(&self, node: &SyntaxNode) -> String {
        let parts =
            node.children_with_tokens().filter(|child| !child.kind().is_trivia()).map(|child| {
                match child {
                    NodeOrToken::Node(node) => self.outline(&node),
                    NodeOrToken::Token(token) => token.text().to_owned(),
                }
            });
        format!("{}({})", self.info(node.kind()).name, parts.collect::<Vec<_>>().join(" "))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parse {
    pub green: GreenNode,
    pub errors: Vec<SyntaxError>,
}

impl Parse {
    pub fn root(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }
}

/// Each error also leaves an `ERROR` node in the tree, which may be empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    pub range: TextRange,
}

/// The marker that ties rowan's trees to [`SyntaxKind`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tree {}

impl rowan::Language for Tree {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind(raw.0)
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind.0)
    }
}
