//! Which stretches of text are an expression that the program goes on with. The tree keeps a run of
//! operators, suffixes, `else if` or `decl in` flat, so some have no node of their own.

use surmise_syntax::ast::AstNode;
use surmise_syntax::ibal::ast;
use surmise_syntax::ibal::kinds::*;
use surmise_syntax::{SyntaxNode, TextRange};

/// The expression that `range` selects in `node`, if brackets round it would change nothing.
/// A whole definition selects its right side, although its text could be read as a comparison.
pub(super) fn selected(node: &SyntaxNode, range: TextRange) -> Option<TextRange> {
    if let Some(definition) = ast::Definition::cast(node.clone()) {
        let value = definition.value()?.syntax().text_range();
        let has_name = range.contains_range(definition.name()?.text_range());
        return (has_name && range.end() == value.end()).then_some(value);
    }
    let is_whole = node.text_range() == range;
    ((is_whole || is_group(node, range)) && can_be_wrapped(node, is_whole)).then_some(range)
}

/// Whether the range holds several children of a flat node that have a value together.
fn is_group(node: &SyntaxNode, range: TextRange) -> bool {
    let first = node.children().find(|it| it.text_range().start() == range.start());
    let last = node.children().find(|it| it.text_range().end() == range.end());
    let Some((first, last)) = first.zip(last).filter(|it| it.0 != it.1) else { return false };
    match node.kind() {
        IF | LET_IN => last.next_sibling().is_none(),
        POSTFIX => first.prev_sibling().is_none(),
        CHAIN => first.prev_sibling().is_none_or(|it| regroups(node, it.text_range().cover(range))),
        _ => false,
    }
}

/// Whether the operators in the range give the same if the first is applied last.
fn regroups(chain: &SyntaxNode, range: TextRange) -> bool {
    let tokens = chain.children_with_tokens().filter_map(|it| it.into_token());
    let within = tokens.filter(|it| range.contains_range(it.text_range()));
    let mut operators = within.map(|it| it.kind()).filter(|it| !it.is_trivia());
    match operators.next() {
        Some(OR | AND | PLUS) => true,
        Some(STAR) => operators.all(|it| it == STAR),
        _ => false,
    }
}

/// Whether it is an expression in whose place any other could stand. Patterns and types have
/// nodes of the same kinds.
fn can_be_wrapped(node: &SyntaxNode, is_whole: bool) -> bool {
    let allows = |(outer, inner): (SyntaxNode, SyntaxNode)| match outer.kind() {
        OPTIONS | GIVEN | FAILURE | ANNOTATION | ALIAS | DATA => false,
        ARM => inner.prev_sibling().is_some(),
        OBSERVATION => inner.prev_sibling().is_none(),
        // Brackets round a part of the bare argument of `f r.a` would end that argument.
        ARGUMENTS => is_whole && inner == *node || !is_bare_argument(&outer),
        _ => true,
    };
    ast::Expr::cast(node.clone()).is_some()
        && !node.next_sibling().is_some_and(|it| is_bare_argument(&it))
        && node.ancestors().skip(1).zip(node.ancestors()).all(allows)
}

/// Only a plain name can be called with one.
fn is_bare_argument(node: &SyntaxNode) -> bool {
    node.kind() == ARGUMENTS && node.first_token().is_some_and(|it| it.kind() != L_PAREN)
}
