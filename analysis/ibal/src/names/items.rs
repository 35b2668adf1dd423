//! The items of the file, of a block and of a chain of `decl in`.

use surmise_core::names::{SymbolKind, one_line, signature};
use surmise_syntax::ast::{AstNode, children, token};
use surmise_syntax::ibal::ast;
use surmise_syntax::ibal::kinds::*;
use surmise_syntax::{SyntaxNode, TextSize};

use super::Resolver;
use super::flow::Value;
use super::scopes::Binding;
use super::types::Variables;

impl Resolver {
    /// Leaves the top level in scope, with the chain of `decl in` that starts its last expression.
    pub(super) fn top_level(&mut self, root: &SyntaxNode) {
        self.scopes.result = self.items(root, &mut Vec::new());
    }

    pub(super) fn block(&mut self, node: &SyntaxNode) -> Value {
        let mut fields = Vec::new();
        self.scoped(node, |this| this.items(node, &mut fields)).unwrap_or_else(|| {
            let record = self.flow.fresh();
            fields.iter().for_each(|it| self.define_field(record, it.symbol, it.value));
            record
        })
    }

    /// Leaves the declarations in scope, and gives the value after them.
    pub(super) fn chain_of_lets(&mut self, node: &SyntaxNode) -> Value {
        let mut last = None;
        for part in node.children() {
            match ast::Declaration::cast(part.clone()) {
                Some(declaration) => self.declaration(&declaration, &mut Vec::new()),
                None => last = Some(self.value(&part)),
            }
        }
        last.unwrap_or_else(|| self.flow.fresh())
    }

    /// Gives the value of the last expression, if there is one.
    fn items(&mut self, owner: &SyntaxNode, fields: &mut Vec<Binding>) -> Option<Value> {
        let items: Vec<_> = owner.children().collect();
        let (mut rest, mut last) = (&items[..], None);
        while let [item, ..] = rest {
            // A half-typed line does not part the functions around it.
            let run = rest.iter().take_while(|it| is_function(it) || it.kind() == ERROR);
            let length = if is_function(item) { run.count() } else { 1 };
            if item.kind() != ERROR {
                self.scopes.cut_short.clear();
            }
            match ast::Declaration::cast(item.clone()) {
                _ if is_function(item) => self.functions(&rest[..length], fields),
                Some(declaration) => self.declaration(&declaration, fields),
                None if matches!(item.kind(), ALIAS | DATA) && owner.kind() == ROOT => {}
                None if item.kind() == LET_IN && owner.kind() == ROOT => {
                    last = Some(self.chain_of_lets(item));
                }
                None if ast::Expr::cast(item.clone()).is_some() => last = Some(self.value(item)),
                None => self.skipped(item),
            }
            rest = &rest[length..];
        }
        last
    }

    fn declaration(&mut self, declaration: &ast::Declaration, fields: &mut Vec<Binding>) {
        let node = declaration.syntax();
        match declaration {
            _ if is_function(node) => self.functions(std::slice::from_ref(node), fields),
            ast::Declaration::Definition(it) => {
                let binding = self.declare_definition(it, fields);
                self.define(it, binding);
                binding.iter().for_each(|&it| self.reveal(it, self.after(node)));
            }
            ast::Declaration::Observation(it) => {
                let subject = it.subject().map(|it| self.value(it.syntax()));
                let subject = subject.unwrap_or_else(|| self.flow.fresh());
                let end = node.text_range().end();
                it.pattern().iter().for_each(|it| self.pattern(it.syntax(), subject, end));
            }
            ast::Declaration::Decision(it) => {
                it.given().iter().for_each(|it| _ = self.value(it.syntax()));
                let Some(name) = it.name() else { return };
                let binding = self.binding(&name, SymbolKind::Variable, node.text_range());
                self.names.symbol(binding.symbol).detail = one_line(node);
                fields.extend(it.private().is_none().then_some(binding));
                self.reveal(binding, self.after(node));
            }
            ast::Declaration::Parameters(it) => {
                let is_alone = it.priors().nth(1).is_none();
                for prior in it.priors() {
                    let Some(name) = prior.name() else { continue };
                    let extent = if is_alone { node } else { prior.syntax() }.text_range();
                    let binding = self.binding(&name, SymbolKind::Constant, extent);
                    let detail = format!("param {}", one_line(prior.syntax()));
                    self.names.symbol(binding.symbol).detail = detail;
                    self.reveal(binding, extent.end());
                }
            }
            ast::Declaration::Reward(_) => _ = self.value(node),
        }
    }

    /// Where the scope of a declaration starts. While its end is being typed, it is not visible.
    fn after(&self, declaration: &SyntaxNode) -> TextSize {
        let range = declaration.text_range();
        let shift = self.names.place(range).start() - range.start();
        self.names.reach(declaration) + TextSize::new(1) - shift
    }

    /// Functions in a row see themselves and each other.
    fn functions(&mut self, run: &[SyntaxNode], fields: &mut Vec<Binding>) {
        let mut bindings = Vec::new();
        for node in run {
            let definition = ast::Definition::cast(node.clone());
            let binding = definition.as_ref().and_then(|it| self.declare_definition(it, fields));
            binding.iter().for_each(|&it| self.reveal(it, run[0].text_range().start()));
            bindings.push((definition, binding));
        }
        for (node, (definition, binding)) in run.iter().zip(bindings) {
            match definition {
                Some(definition) => {
                    self.scopes.cut_short.clear();
                    self.define(&definition, binding);
                }
                None => self.skipped(node),
            }
        }
    }

    fn declare_definition(
        &mut self,
        definition: &ast::Definition,
        fields: &mut Vec<Binding>,
    ) -> Option<Binding> {
        let (name, node) = (definition.name()?, definition.syntax());
        let binding = self.binding(&name, SymbolKind::Variable, node.text_range());
        let lambda = || children::<ast::Function>(node).next()?.arguments();
        if let Some(arguments) = definition.arguments().or_else(lambda) {
            self.takes(binding.symbol, &arguments);
            self.names.symbol(binding.symbol).kind = SymbolKind::Function;
        }
        if let Some(declared) = definition.annotation().and_then(|it| it.declared()) {
            self.names.symbol(binding.symbol).detail +=
                &format!(" : {}", one_line(declared.syntax()));
        }
        fields.extend(definition.private().is_none().then_some(binding));
        Some(binding)
    }

    pub(super) fn takes(&mut self, symbol: usize, arguments: &ast::ArgumentNames) {
        let parameters: Vec<_> = arguments.each().map(|it| it.to_string()).collect();
        let symbol = self.names.symbol(symbol);
        symbol.detail = signature(&symbol.name, &parameters);
        symbol.parameters = Some(parameters);
    }

    fn define(&mut self, definition: &ast::Definition, binding: Option<Binding>) {
        let (node, outer) = (definition.syntax(), self.container);
        self.container = binding.map(|it| it.symbol).or(outer);
        let value = match definition.arguments() {
            Some(arguments) => self.function(node, Some(arguments), definition.value()),
            None => self.optional(definition.value()),
        };
        if let Some(annotation) = definition.annotation() {
            let mut variables = Variables::open(annotation.syntax().text_range());
            let written = self.written(annotation.syntax(), &mut variables);
            self.flow.join(value, written);
        }
        binding.iter().for_each(|it| self.flow.join(it.value, value));
        self.container = outer;
    }
}

fn is_function(item: &SyntaxNode) -> bool {
    item.kind() == DEFINITION
        && token(item, IDENT).is_some()
        && item.children().any(|it| it.kind() == ARGUMENT_NAMES)
}
