//! Types and constructors, which the whole file sees, and the variables of types.

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::{Role, SymbolKind, one_line, signature};
use surmise_syntax::ast::{AstNode, children, token};
use surmise_syntax::ibal::ast;
use surmise_syntax::ibal::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange};

use super::flow::{Part, Value};
use super::scopes::Binding;
use super::{Declared, LIST, PRIMITIVES, Resolver};

/// The type variables in scope.
pub(super) struct Variables {
    bindings: FxHashMap<Name, Binding>,
    scope: TextRange,
    /// In an annotation, an undeclared name adds one.
    are_open: bool,
}

impl Variables {
    pub fn open(scope: TextRange) -> Self {
        Self { bindings: FxHashMap::default(), scope, are_open: true }
    }
}

impl Resolver {
    pub(super) fn declare_types(&mut self, root: &SyntaxNode) {
        let definitions = children::<ast::TypeDefinition>(root);
        let heads: Vec<_> = definitions.filter_map(|it| self.head(it.syntax())).collect();
        let declares = |name| self.types.contains_key(name) || self.constructors.contains_key(name);
        self.has_list = !LIST.into_iter().any(declares);
        for (node, declared, mut variables) in heads {
            self.container = Some(declared.symbol);
            let mut fields = declared.parts.into_iter();
            for variant in children::<ast::Variant>(&node) {
                for (written, field) in variant.fields().zip(fields.by_ref()) {
                    let written = self.written(written.syntax(), &mut variables);
                    self.flow.join(field, written);
                }
            }
            if let Some(meaning) = children::<ast::Type>(&node).next() {
                let written = self.written(meaning.syntax(), &mut variables);
                self.flow.join(declared.whole, written);
            }
        }
        self.container = None;
    }

    /// Declares a type and its constructors. The parts that it gives are the fields of them all.
    fn head(&mut self, node: &SyntaxNode) -> Option<(SyntaxNode, Declared, Variables)> {
        let head: ast::Head = children(node).next()?;
        let name = head.name()?;
        let (symbol, whole) =
            (self.names.declare(&name, SymbolKind::Type, node), self.flow.fresh());
        self.names.symbol(symbol).detail = match node.kind() {
            DATA => format!("data {}", one_line(head.syntax())),
            _ => one_line(node),
        };
        self.container = Some(symbol);
        let scope = TextRange::new(node.text_range().start(), self.names.reach(node));
        let mut variables = Variables { are_open: false, ..Variables::open(scope) };
        let parts = head.parameters().map(|it| self.type_variable(&it, &mut variables)).collect();
        self.types.entry(name.text().into()).or_insert(Declared { symbol, parts, whole });
        let variants = children::<ast::Variant>(node);
        let parts = variants.filter_map(|it| self.variant(&it, whole)).flatten().collect();
        Some((node.clone(), Declared { symbol, parts, whole }, variables))
    }

    fn variant(&mut self, variant: &ast::Variant, whole: Value) -> Option<Vec<Value>> {
        let name = variant.name()?;
        let index = self.names.declare(&name, SymbolKind::Constructor, variant.syntax());
        let fields: Vec<_> = variant.fields().map(|it| one_line(it.syntax())).collect();
        let parts: Vec<_> = fields.iter().map(|_| self.flow.fresh()).collect();
        for &part in &parts {
            // A comparison of the whole goes into its fields.
            self.flow.attach(whole, Part::Content(part), part);
        }
        let symbol = self.names.symbol(index);
        symbol.container = self.container;
        if !fields.is_empty() {
            symbol.detail = signature(name.text(), &fields);
            symbol.parameters = Some(fields);
        }
        let declared = Declared { symbol: index, parts: parts.clone(), whole };
        self.constructors.entry(name.text().into()).or_insert(declared);
        Some(parts)
    }

    fn type_variable(&mut self, name: &SyntaxToken, variables: &mut Variables) -> Value {
        let binding = self.binding(name, SymbolKind::Type, name.text_range());
        let scope = self.names.place(variables.scope);
        let symbol = self.names.symbol(binding.symbol);
        (symbol.scope, symbol.is_listed) = (scope, false);
        variables.bindings.insert(name.text().into(), binding);
        binding.value
    }

    pub(super) fn construction(&mut self, name: &SyntaxToken, parts: &[Value]) -> Value {
        if let Some(declared) = self.constructors.get(name.text()) {
            self.names.mention(name, declared.symbol, Role::Read);
            declared.parts.iter().zip(parts).for_each(|(&field, &it)| self.flow.join(field, it));
            return declared.whole;
        }
        if self.has_list && LIST[1..].contains(&name.text()) {
            self.names.built_in(name, SymbolKind::Constructor);
        }
        self.list(parts)
    }

    /// Of its first element and its rest, as far as they are given.
    fn list(&mut self, parts: &[Value]) -> Value {
        let list = parts.get(1).copied().unwrap_or_else(|| self.flow.fresh());
        parts.first().iter().for_each(|&&it| _ = self.flow.attach(list, Part::Element, it));
        list
    }

    pub(super) fn written(&mut self, node: &SyntaxNode, variables: &mut Variables) -> Value {
        match node.kind() {
            NAMED_TYPE => {
                let name = ast::NamedType::cast(node.clone()).and_then(|it| it.name());
                let arguments = self.each_written(node, variables);
                let named = name.and_then(|name| self.named(&name, &arguments, variables));
                named.unwrap_or_else(|| self.flow.fresh())
            }
            TUPLE => {
                let parts = self.each_written(node, variables);
                self.assemble(Part::Component, &parts)
            }
            RECORD => {
                let record = self.flow.fresh();
                for field in children::<ast::Field>(node) {
                    let Some(name) = field.name() else { continue };
                    let symbol = self.declare_field(&name, field.syntax());
                    self.names.symbol(symbol).detail = one_line(field.syntax());
                    let value = self.written(field.syntax(), variables);
                    self.define_field(record, symbol, value);
                }
                record
            }
            FUNCTION_TYPE => {
                let mut sides = node.children();
                let arguments = match sides.next() {
                    Some(it) if it.kind() == TUPLE && token(&it, L_PAREN).is_some() => {
                        self.each_written(&it, variables)
                    }
                    only => only.iter().map(|it| self.written(it, variables)).collect(),
                };
                let function = self.assemble(Part::Argument, &arguments);
                for result in sides {
                    let result = self.written(&result, variables);
                    self.flow.attach(function, Part::Result, result);
                }
                function
            }
            _ => {
                let inner = self.each_written(node, variables);
                inner.first().copied().unwrap_or_else(|| self.flow.fresh())
            }
        }
    }

    fn each_written(&mut self, node: &SyntaxNode, variables: &mut Variables) -> Vec<Value> {
        children::<ast::Type>(node).map(|it| self.written(it.syntax(), variables)).collect()
    }

    fn named(
        &mut self,
        name: &SyntaxToken,
        arguments: &[Value],
        variables: &mut Variables,
    ) -> Option<Value> {
        if let Some(variable) = variables.bindings.get(name.text()) {
            self.names.mention(name, variable.symbol, Role::Read);
            Some(variable.value)
        } else if let Some(declared) = self.types.get(name.text()) {
            self.names.mention(name, declared.symbol, Role::Read);
            declared.parts.iter().zip(arguments).for_each(|(&own, &it)| self.flow.join(own, it));
            Some(declared.whole)
        } else if PRIMITIVES.contains(&name.text()) || self.has_list && name.text() == LIST[0] {
            self.names.built_in(name, SymbolKind::Type);
            Some(self.list(&arguments[..arguments.len().min(1)]))
        } else if variables.are_open && name.kind() == IDENT && arguments.is_empty() {
            Some(self.type_variable(name, variables))
        } else {
            None
        }
    }
}
