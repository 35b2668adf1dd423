//! From the syntax tree to a [`Unit`]. A statement with a syntax error is left out, and its names
//! are noted as doubtful, so that no check reports what the error alone has caused.

mod expressions;
mod statements;

use rustc_hash::FxHashMap;
use surmise_core::{Name, NodeId, SourceMap};
use surmise_syntax::ast::{AstNode, children, has_error};
use surmise_syntax::crppl::{ast, kinds};
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange};

use crate::program::Type;
use crate::unit::{CalleeId, Damage, Declaration, MAIN, NameId, OUT, Role, Unit, Uses};

pub fn unit_name(node: &SyntaxNode) -> Option<Name> {
    Some(match ast::Definition::cast(node.clone())? {
        ast::Definition::Function(function) => text_of(function.name()),
        ast::Definition::Constant(constant) => format!("const {}", text_of(constant.name())).into(),
    })
}

fn text_of(name: Option<SyntaxToken>) -> Name {
    name.map(|name| name.text().into()).unwrap_or_default()
}

pub fn definition(root: &SyntaxNode, map: &mut SourceMap) -> Unit {
    let definition = children(root).next().expect("a named unit holds a definition");
    let (role, name) = match &definition {
        ast::Definition::Function(function) => (Role::Function, function.name()),
        ast::Definition::Constant(constant) => (Role::Constant, constant.name()),
    };
    let at = map.add(name.as_ref().map_or(root.text_range(), SyntaxToken::text_range));
    let whole = map.add(definition.syntax().text_range());
    let unit = Unit { whole, ..Unit::new(role, text_of(name), at) };
    let mut lowering = Lowering::new(unit, Nodes::Mapped(map));
    match &definition {
        ast::Definition::Function(function) => lowering.function(function),
        ast::Definition::Constant(constant) => lowering.constant(constant),
    }
    lowering.unit
}

pub fn top_level(root: &SyntaxNode, map: &mut SourceMap) -> Unit {
    let first = children::<ast::Stmt>(root).next();
    let at = map.add(first.map(|first| first.syntax().text_range()).unwrap_or_default());
    let mut lowering =
        Lowering::new(Unit::new(Role::TopLevel, MAIN.into(), at), Nodes::Mapped(map));
    let has_stray_brace = (root.children().filter(|node| node.kind() == kinds::ERROR))
        .any(|node| node.last_token().is_some_and(|token| token.kind() == kinds::R_BRACE));
    for node in root.children() {
        if ast::Definition::cast(node.clone()).is_some() {
            lowering.unit.after_definition.push(lowering.unit.body.len());
        } else if has_stray_brace {
            lowering.leave_out(&node, Damage::Structure);
        } else if let Some(statement) = lowering.statement(&node) {
            lowering.unit.body.push(statement);
        }
    }
    lowering.unit
}

/// Adds an expression that is not in the file, and has no syntax error, to the unit's own.
/// Each of its nodes is `at`.
pub fn with_expression(unit: Unit, expression: &ast::Expr, at: NodeId) -> Unit {
    let mut lowering = Lowering::new(unit, Nodes::Fixed(at));
    let lowered = lowering.expression(expression);
    lowering.unit.expressions.extend(lowered);
    lowering.unit
}

enum Nodes<'m> {
    Mapped(&'m mut SourceMap),
    Fixed(NodeId),
}

struct Lowering<'m> {
    unit: Unit,
    nodes: Nodes<'m>,
    callee_ids: FxHashMap<Name, CalleeId>,
}

impl<'m> Lowering<'m> {
    fn new(unit: Unit, nodes: Nodes<'m>) -> Self {
        let callee_ids = unit.callees.iter().cloned().zip(0..).collect();
        Self { unit, nodes, callee_ids }
    }

    fn function(&mut self, function: &ast::Function) {
        let result = function.result();
        self.unit.is_void = keyword_of(result.clone()) == Some(kinds::VOID_KW);
        self.unit.declared = declaration(result, self.unit.at);
        if self.leave_out_errors(function.syntax(), Damage::Header) {
            for parameter in function.parameters().iter().flat_map(ast::Parameters::each) {
                let Some(name) = parameter.name() else { continue };
                let at = self.node(name.text_range());
                let id = self.write(name.text(), at, parameter.declared());
                self.unit.parameters.push((id, at));
            }
        }
        self.unit.body = self.block(function.body());
        if self.unit.declared.is_some() && self.unit.out().is_none() {
            self.write(OUT, self.unit.at, None);
        }
    }

    fn constant(&mut self, constant: &ast::Constant) {
        self.unit.declared = declaration(constant.declared(), self.unit.at);
        if has_error(constant.syntax()) {
            self.leave_out(constant.syntax(), Damage::Statements);
        } else if let Some(value) = constant.value().and_then(|value| self.expression(&value)) {
            self.unit.expressions.push(value);
        }
    }

    /// Whether all of `node` but its blocks is free of errors. If not, all that is left out.
    fn leave_out_errors(&mut self, node: &SyntaxNode, damage: Damage) -> bool {
        let header = header_parts(node);
        let is_sound = !header.iter().any(has_error);
        if !is_sound {
            header.iter().for_each(|part| self.leave_out(part, damage));
        }
        is_sound
    }

    fn leave_out(&mut self, node: &SyntaxNode, damage: Damage) {
        self.unit.damage = self.unit.damage.max(damage);
        // What is not closed has swallowed code.
        let may_hold_names = [kinds::IDENT, kinds::OPEN_COMMENT, kinds::OPEN_STRING];
        for token in node.descendants_with_tokens().filter_map(|element| element.into_token()) {
            if may_hold_names.contains(&token.kind()) {
                let words = token.text().split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
                self.unit.doubtful.extend(words.map(Name::from));
            } else if token.kind() == kinds::RETURN_KW {
                self.unit.doubtful.insert(OUT.into());
            }
        }
    }

    fn node(&mut self, range: TextRange) -> NodeId {
        match &mut self.nodes {
            Nodes::Mapped(map) => map.add(range),
            Nodes::Fixed(at) => *at,
        }
    }

    fn name(&mut self, name: &str, first: NodeId) -> NameId {
        let entry = self.unit.names.entry(name.into());
        let id = entry.index();
        entry.or_insert(Uses { first, reads: vec![], writes: vec![], declarations: vec![] });
        id
    }

    fn write(&mut self, name: &str, at: NodeId, declared: Option<ast::Type>) -> NameId {
        let id = self.name(name, at);
        self.unit.names[id].writes.push(at);
        self.unit.names[id].declarations.extend(declaration(declared, at));
        id
    }

    fn callee(&mut self, name: &str) -> CalleeId {
        *self.callee_ids.entry(name.into()).or_insert_with(|| {
            self.unit.callees.push(name.into());
            self.unit.callees.len() - 1
        })
    }
}

/// The children of `node` that are no blocks, looking into the branches of an `if`.
fn header_parts(node: &SyntaxNode) -> Vec<SyntaxNode> {
    let parts = node.children().flat_map(|child| match child.kind() {
        kinds::BLOCK => Vec::new(),
        kinds::BRANCH => header_parts(&child),
        _ => vec![child],
    });
    parts.collect()
}

fn keyword_of(declared: Option<ast::Type>) -> Option<surmise_syntax::SyntaxKind> {
    Some(declared?.keyword()?.kind())
}

fn declaration(declared: Option<ast::Type>, at: NodeId) -> Option<Declaration> {
    let keyword = keyword_of(declared)?;
    let ty = match keyword {
        kinds::INT_KW | kinds::RAT_KW => Type::Number,
        kinds::BOOL_KW => Type::Boolean,
        kinds::STRING_KW => Type::String,
        _ => return None,
    };
    Some(Declaration { at, ty, is_int: keyword == kinds::INT_KW })
}
