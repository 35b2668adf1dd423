//! Quick fixes that need the syntax round a fault.

use rustc_hash::FxHashSet;
use surmise_core::{Edit, Fix, NodeId};
use surmise_syntax::ast::AstNode;
use surmise_syntax::ibal::ast;
use surmise_syntax::ibal::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken};

use super::Lowerer;
use crate::codes::UNDEFINED_VARIABLE;
use crate::front::hir::ArmPlaces;
use crate::front::selection::is_function;

impl Lowerer<'_> {
    /// Offers to add `declaration` above the top-level item that holds `user`, if the last
    /// diagnostic says that the name at `at` is not defined.
    pub(super) fn offer_declaration(
        &mut self,
        at: NodeId,
        user: &SyntaxNode,
        title: String,
        declaration: String,
    ) {
        if !self.diagnostics.last().is_some_and(|it| it.at == at && it.code == UNDEFINED_VARIABLE)
            || self.suggestions.is_spent()
        {
            return;
        }
        let Some(mut item) =
            user.ancestors().find(|it| it.parent().is_some_and(|it| it.parent().is_none()))
        else {
            return;
        };
        // It must neither part functions that see each other, nor land inside the item before.
        while let Some(earlier) = item.prev_sibling()
            && (is_function(&item) && is_function(&earlier)
                || word_after(&earlier).is_some_and(|it| it.kind() == SEMICOLON))
        {
            item = earlier;
        }
        let edits = vec![Edit::InsertAbove(self.place(item.text_range()), declaration)];
        if let Some(error) = self.diagnostics.last_mut() {
            error.fixes.push(Fix { title, edits });
        }
    }

    /// The text that goes with an unused definition. There is none if it may observe, earn or
    /// decide, since those count all the same, nor if functions would then see other names.
    pub(super) fn removable(
        &mut self,
        definition: &SyntaxNode,
        has_rewards: bool,
    ) -> Option<NodeId> {
        let acts = |it: SyntaxNode| {
            matches!(it.kind(), OBSERVATION | REWARD | DECISION)
                || has_rewards && it.kind() == ARGUMENTS
        };
        if self.damage.is_anywhere
            || !is_function(definition)
                && (definition.descendants().any(acts) || parts_namesakes(definition))
        {
            return None;
        }
        let link = word_after(definition).filter(|it| matches!(it.kind(), IN_KW | SEMICOLON));
        let range = definition.text_range();
        Some(self.place(link.map_or(range, |it| range.cover(it.text_range()))))
    }

    pub(super) fn arm_places(&mut self, case: &ast::Case) -> ArmPlaces {
        let ends_with_case =
            |it: &SyntaxNode| it.text_range().end() == case.syntax().text_range().end();
        let last_result = case.syntax().last_child().and_then(|it| it.last_child());
        let is_open = |result: &SyntaxNode| {
            std::iter::successors(Some(result.clone()), SyntaxNode::last_child)
                .take_while(ends_with_case)
                .any(|it| it.kind() == CASE)
        };
        let is_item = |it: SyntaxNode| {
            it.parent().is_some_and(|it| it.kind() == BLOCK || it.parent().is_none())
        };
        ArmPlaces {
            arms: case.arms().map(|it| self.place_of(&it)).collect(),
            open_result: last_result.filter(is_open).map(|it| self.place(it.text_range())),
            ends_its_line: case.syntax().ancestors().take_while(ends_with_case).any(is_item)
                && word_after(case.syntax())
                    .is_none_or(|it| !matches!(it.kind(), SEMICOLON | R_BRACE)),
        }
    }
}

/// Whether a function just above the item uses the name of one just below, which it cannot see now.
fn parts_namesakes(item: &SyntaxNode) -> bool {
    let functions = |step: fn(&SyntaxNode) -> Option<SyntaxNode>| {
        std::iter::successors(step(item), step).take_while(is_function)
    };
    let below =
        functions(SyntaxNode::next_sibling).filter_map(|it| ast::Definition::cast(it)?.name());
    let names: FxHashSet<_> = below.map(|it| it.text().to_owned()).collect();
    let above = functions(SyntaxNode::prev_sibling).flat_map(|it| it.descendants());
    above.filter(|it| it.kind() == VARIABLE).any(|it| names.contains(&it.to_string()))
}

fn word_after(node: &SyntaxNode) -> Option<SyntaxToken> {
    std::iter::successors(node.last_token()?.next_token(), SyntaxToken::next_token)
        .find(|it| !it.kind().is_trivia())
}
