//! Which part of an expression a selection is, and what may stand in its place.

use surmise_syntax::ast::AstNode;
use surmise_syntax::rankpl::ast;
use surmise_syntax::rankpl::kinds::*;
use surmise_syntax::{SyntaxKind, SyntaxNode, TextRange};

use super::{is_for_clause, is_statement, statement_around};
use crate::builtin::Builtin;

/// Text that could be put in brackets with no change of meaning.
pub struct Part {
    pub range: TextRange,
    /// The expression itself, or the first of several operands of a chain.
    pub first: SyntaxNode,
    pub evaluated: Evaluated,
}

/// How an expression is evaluated each time that its statement is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evaluated {
    /// So it can move in front of the statement.
    Once,
    /// Under a condition or in each round, so it must stay, inside a call that shows its value.
    Sometimes,
    /// In a way that a variable or a call in its place would change.
    Specially,
}

impl Part {
    pub fn at(root: &SyntaxNode, range: TextRange) -> Option<Self> {
        let around = root.covering_element(range).ancestors().find(is_expression)?;
        let first =
            if around.text_range() == range { around } else { first_operand(&around, range)? };
        let chooses = may_choose(root, range);
        // A variable keeps alternatives apart that would merge, and `currentRank` can tell.
        let would_show = chooses && root.descendants().any(|it| it.kind() == CURRENT_RANK_STMT);
        let must_stay = would_show || depends_on_order(&first, range, chooses);
        let at_least = if must_stay { Evaluated::Sometimes } else { Evaluated::Once };
        Some(Self { range, evaluated: evaluation(&first, chooses).max(at_least), first })
    }
}

/// Whether the range holds a choice, or a call of one of the program's functions.
pub fn may_choose(root: &SyntaxNode, range: TextRange) -> bool {
    let is_choice = |node: &SyntaxNode| {
        let is_degree =
            || node.kind() == DEGREE && node.parent().is_some_and(|it| it.kind() == CHOICE);
        may_rule_out(node) || is_degree()
    };
    root.descendants().any(|node| range.contains_range(node.text_range()) && is_choice(&node))
}

fn may_rule_out(node: &SyntaxNode) -> bool {
    node.kind() == RANGE_CHOICE || node.kind() == CALL && builtin(node).is_none_or(Builtin::yields)
}

fn builtin(node: &SyntaxNode) -> Option<Builtin> {
    Builtin::named(ast::Call::cast(node.clone())?.name()?.text())
}

fn is_expression(node: &SyntaxNode) -> bool {
    ast::Expr::cast(node.clone()).is_some()
}

/// Chains group from the right, so a part of one goes on to its end, unless grouping is all the same.
fn first_operand(chain: &SyntaxNode, range: TextRange) -> Option<SyntaxNode> {
    let operands = || chain.children().filter(is_expression);
    let first = operands().find(|it| it.text_range().start() == range.start())?;
    let last = operands().find(|it| it.text_range().end() == range.end())?;
    let is_only = |kind: SyntaxKind| {
        ast::Chain::cast(chain.clone()).is_some_and(|it| it.operators().all(|it| it.kind() == kind))
    };
    let is_tail = matches!(chain.kind(), CHAIN | CHOICE) && last.next_sibling().is_none();
    (is_tail || [AND, OR, XOR, STAR].into_iter().any(is_only)).then_some(first)
}

/// Whether an earlier part of the statement may rule out an alternative in which this one would
/// fail, or this one may rule out an alternative that a `rank` in the statement sees.
fn depends_on_order(first: &SyntaxNode, range: TextRange, chooses: bool) -> bool {
    let head = statement_around(first).into_iter().flat_map(|it| it.children());
    head.filter(|it| !is_statement(it)).flat_map(|it| it.descendants()).any(|node| {
        let is_earlier = node.text_range().end() <= range.start();
        is_earlier && may_rule_out(&node) || chooses && builtin(&node) == Some(Builtin::Rank)
    })
}

fn evaluation(expression: &SyntaxNode, chooses: bool) -> Evaluated {
    let mut evaluated = Evaluated::Once;
    for (child, parent) in expression.ancestors().zip(expression.ancestors().skip(1)) {
        let is_first = child.prev_sibling().is_none();
        let has = |kinds: &[_]| parent.children_with_tokens().any(|it| kinds.contains(&it.kind()));
        evaluated = evaluated.max(match parent.kind() {
            INFER if child == *expression => Evaluated::Specially,
            CALL if matches!(builtin(&parent), Some(Builtin::IsDefined | Builtin::IsSet)) => {
                Evaluated::Specially
            }
            // A call changes when these are read, unless they have a call or a choice already.
            FOR_IN_STMT | NORMALLY_STMT | EXCEPTIONALLY_STMT if !chooses => Evaluated::Specially,
            FOR_IN_STMT | NORMALLY_STMT | EXCEPTIONALLY_STMT => Evaluated::Sometimes,
            CALL if builtin(&parent) == Some(Builtin::Rank) => Evaluated::Sometimes,
            CONDITIONAL | CHOICE if !is_first => Evaluated::Sometimes,
            CHAIN if !is_first && has(&[AND, OR]) => Evaluated::Sometimes,
            SOFT_OBSERVE_STMT if child.kind() == DEGREE => Evaluated::Sometimes,
            KEYWORD_STMT if has(&[PRINT_RANKING_KW]) => Evaluated::Sometimes,
            WHILE_STMT | FOR_STMT | ASSERT_RANKED_STMT | ARRAY_TARGET => Evaluated::Sometimes,
            _ if is_for_clause(&parent) => Evaluated::Sometimes,
            _ => Evaluated::Once,
        });
        if is_statement(&parent) {
            break;
        }
    }
    evaluated
}
