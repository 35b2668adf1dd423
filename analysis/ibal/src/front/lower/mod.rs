//! From the syntax tree to a [`File`], with every check that needs no inferred type.

mod damage;
mod expressions;
mod fixes;
mod items;
mod numbers;
mod scope;
mod shapes;
mod typedefs;

use rustc_hash::FxHashMap;
use surmise_core::{Diagnostic, Name, NodeId, SourceMap};
use surmise_syntax::ast::{AstNode, children};
use surmise_syntax::ibal::ast;
use surmise_syntax::{SyntaxNode, TextRange};

use self::damage::Damage;
use self::scope::Scope;
use super::hir::*;
use crate::codes::DUPLICATE_DEFINITION;
use crate::program::{ConstructorId, VariableId};

pub fn file(root: &SyntaxNode, map: &mut SourceMap) -> File {
    let first = root.first_child().and_then(|item| item.first_token());
    let at = map.add(first.map_or(TextRange::default(), |token| token.text_range()));
    let mut lowerer = Lowerer::new(Places::In(map), Damage::of(root), Scope::default());
    let declared = lowerer.declare_types(children(root).collect());
    let (items, result) = lowerer.top_level(root);
    lowerer.report_unused(root);
    let Lowerer { scope, damage, diagnostics, .. } = lowerer;
    File {
        at,
        items,
        result,
        top_level: scope.visible(),
        bindings: scope.bindings,
        uses: scope.uses,
        declared,
        has_syntax_error: damage.is_anywhere,
        is_balanced: damage.is_balanced,
        diagnostics,
    }
}

/// An expression that is not in the file but sees its top level. Its own bindings are added to
/// `bindings`.
pub fn shown(
    file: &File,
    root: &SyntaxNode,
    visible: &[VariableId],
    bindings: &mut Vec<Binding>,
) -> (Expr, Vec<Diagnostic<NodeId>>) {
    let scope = Scope::seeing(std::mem::take(bindings), visible);
    let mut lowerer = Lowerer::new(Places::At(file.at), Damage::of(root), scope);
    lowerer.see_types(&file.declared);
    let expr = lowerer.required(children::<ast::Expr>(root).next(), root);
    *bindings = lowerer.scope.bindings;
    (expr, lowerer.diagnostics)
}

enum Places<'m> {
    In(&'m mut SourceMap),
    At(NodeId),
}

/// What the uses of a type or constructor are checked against.
#[derive(Clone, Copy)]
struct Known<Id> {
    id: Id,
    at: Option<NodeId>,
    /// `None` if its definition has a syntax error.
    arity: Option<usize>,
}

struct Lowerer<'m> {
    places: Places<'m>,
    damage: Damage,
    scope: Scope,
    types: FxHashMap<Name, Known<usize>>,
    constructors: FxHashMap<Name, Known<ConstructorId>>,
    /// The levels that runs of calls and fields add to the nesting that the parser counts.
    suffix_depth: usize,
    suggestions: super::Suggestions,
    diagnostics: Vec<Diagnostic<NodeId>>,
}

impl<'m> Lowerer<'m> {
    fn new(places: Places<'m>, damage: Damage, scope: Scope) -> Self {
        Self {
            places,
            damage,
            scope,
            types: FxHashMap::default(),
            constructors: FxHashMap::default(),
            suffix_depth: 0,
            suggestions: super::Suggestions::default(),
            diagnostics: Vec::new(),
        }
    }

    fn place(&mut self, range: TextRange) -> NodeId {
        match &mut self.places {
            Places::In(map) => map.add(range),
            Places::At(at) => *at,
        }
    }

    fn place_of(&mut self, node: &impl AstNode) -> NodeId {
        self.place(node.syntax().text_range())
    }

    fn report(&mut self, diagnostic: Diagnostic<NodeId>) {
        self.diagnostics.push(diagnostic);
    }

    fn report_duplicate(&mut self, at: NodeId, first: Option<NodeId>, message: String) {
        let error = Diagnostic::error(DUPLICATE_DEFINITION, at, message);
        self.report(first.into_iter().fold(error, |it, first| it.with_related(first, "the first")));
    }
}
