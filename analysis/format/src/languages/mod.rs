//! The rules of each language. They are given trees without errors only.

mod crppl;
mod ibal;
mod pbc;
mod rankpl;

use surmise_syntax::Syntax;
use surmise_syntax::common::{COMMA, L_BRACKET, L_PAREN, NUMBER, R_BRACKET, R_PAREN, SEMICOLON};

use crate::plan::{Plan, Tightness};
use crate::source::Source;
use crate::tree::Node;

pub(crate) struct Rules {
    pub is_tight: Tightness,
    /// Plans the line ends between the children of a node. Outer nodes come first.
    pub lay_out: fn(&mut Plan<'_>, Node<'_>),
}

pub(crate) fn rules(syntax: &'static Syntax) -> Option<Rules> {
    let all = [
        (&surmise_syntax::rankpl::SYNTAX, rankpl::RULES),
        (&surmise_syntax::crppl::SYNTAX, crppl::RULES),
        (&surmise_syntax::ibal::SYNTAX, ibal::RULES),
        (&surmise_syntax::pbc::SYNTAX, pbc::RULES),
    ];
    all.into_iter().find(|(known, _)| std::ptr::eq(*known, syntax)).map(|(_, rules)| rules)
}

fn is_tight_everywhere(left: Node<'_>, right: Node<'_>) -> bool {
    left.is(&[L_PAREN, L_BRACKET]) || right.is(&[R_PAREN, R_BRACKET, COMMA, SEMICOLON])
}

/// Whether the operand of a sign starts with a `-`, which in `--` would read as something else.
fn is_double_minus(source: &Source<'_>, sign: Node<'_>, operand: Node<'_>) -> bool {
    [sign, operand].iter().all(|it| source.pieces[it.first()].text == "-")
}

/// Whether a chain is two whole numbers that the author wrote as `1/3`.
fn is_fraction(source: &Source<'_>, chain: Node<'_>) -> bool {
    let [above, bar, below] = &source.pieces[chain.first()..=chain.last()] else { return false };
    let is_tight = bar.space.is_empty() && below.space.is_empty();
    above.kind == NUMBER && bar.text == "/" && below.kind == NUMBER && is_tight
}
