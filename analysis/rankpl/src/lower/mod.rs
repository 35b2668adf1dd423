//! From the tree of one unit to [`hir`](crate::hir).

mod broken;
mod expressions;
mod grouping;
mod statements;

use rustc_hash::FxHashMap;
use surmise_core::{Diagnostic, Name, NodeId, SourceMap};
use surmise_syntax::ast::{AstNode, children, has_error};
use surmise_syntax::rankpl::{ast, kinds};
use surmise_syntax::{SyntaxNode, SyntaxToken};

use crate::codes;
use crate::hir::{Facts, Guard, Named, Unit};

pub fn unit(name: Option<&Name>, root: &SyntaxNode, map: &mut SourceMap) -> Unit {
    let mut lowering =
        Lowering { map, facts: Facts::default(), diagnostics: Vec::new(), guard: Guard::None };
    let definition = name.and_then(|_| children::<ast::Definition>(root).next());
    let (name, parameters, body) = match &definition {
        Some(definition) => (
            definition.name().map(|name| lowering.named(&name)),
            lowering.parameters(definition),
            lowering.function_body(definition),
        ),
        None => (None, Some(Vec::new()), lowering.sequence(root)),
    };
    let last = match &definition {
        Some(definition) => Some(definition.syntax().clone()),
        None => children::<ast::Stmt>(root).last().map(|last| last.syntax().clone()),
    };
    let last_item = last.filter(is_closed).map(|last| lowering.map.add(last.text_range()));
    let cached = definition.is_some_and(|definition| definition.dollar().is_some());
    let Lowering { facts, mut diagnostics, .. } = lowering;
    // The missing brace may belong between a `return` and what seems to follow it.
    if !diagnostics.is_empty() && broken::lacks_closing_brace(root) {
        diagnostics.retain(|diagnostic| diagnostic.code != codes::UNREACHABLE_CODE);
    }
    Unit { name, cached, parameters, body, last_item, facts, diagnostics }
}

fn is_closed(node: &SyntaxNode) -> bool {
    node.last_token().is_some_and(|last| matches!(last.kind(), kinds::SEMICOLON | kinds::R_BRACE))
}

struct Lowering<'m> {
    map: &'m mut SourceMap,
    facts: Facts,
    diagnostics: Vec<Diagnostic<NodeId>>,
    guard: Guard,
}

impl Lowering<'_> {
    fn id(&mut self, node: &impl AstNode) -> NodeId {
        self.map.add(node.syntax().text_range())
    }

    fn named(&mut self, token: &SyntaxToken) -> Named {
        Named { name: token.text().into(), id: self.map.add(token.text_range()) }
    }

    fn parameters(&mut self, definition: &ast::Definition) -> Option<Vec<Named>> {
        let list = definition.parameters()?;
        if has_error(list.syntax()) {
            self.mention_all(list.syntax());
            return None;
        }
        let parameters: Vec<_> = list.each().filter_map(|p| Some(self.named(&p.name()?))).collect();
        let mut seen = FxHashMap::default();
        for Named { name, id } in &parameters {
            self.facts.bound.push(name.clone());
            if let Some(earlier) = seen.insert(name, *id) {
                let message = format!("the parameter `{name}` is named again; this one wins");
                let warning = Diagnostic::warning(codes::DUPLICATE_DEFINITION, *id, message);
                self.diagnostics.push(warning.with_related(earlier, "first named here"));
            }
        }
        Some(parameters)
    }

    /// Text that does not parse may bind or read any name in it, so no warning may rest on it.
    fn mention_all(&mut self, node: &SyntaxNode) {
        let tokens = node.descendants_with_tokens().filter_map(|element| element.into_token());
        let names = tokens.filter(|token| token.kind() == kinds::IDENT);
        self.facts.mentioned.extend(names.map(|token| Name::from(token.text())));
    }
}
