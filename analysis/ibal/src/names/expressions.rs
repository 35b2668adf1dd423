//! Expressions and patterns.

use surmise_core::names::{Role, SymbolKind};
use surmise_syntax::ast::{AstNode, children, token, tokens};
use surmise_syntax::ibal::ast;
use surmise_syntax::ibal::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextSize};

use super::Resolver;
use super::flow::{Part, Value};

impl Resolver {
    pub(super) fn optional(&mut self, expression: Option<ast::Expr>) -> Value {
        match expression {
            Some(expression) => self.value(expression.syntax()),
            None => self.flow.fresh(),
        }
    }

    pub(super) fn value(&mut self, node: &SyntaxNode) -> Value {
        self.fields.may_fail |= may_fail(node);
        self.special_value(node).unwrap_or_else(|| {
            self.parts(node);
            self.flow.fresh()
        })
    }

    fn parts(&mut self, node: &SyntaxNode) -> Vec<Value> {
        let parts = node.children().filter(|it| !matches!(it.kind(), FIGURE | OPTIONS));
        parts.map(|it| self.value(&it)).collect()
    }

    /// `None`, with nothing read, if `node` neither binds a name nor passes a value on.
    fn special_value(&mut self, node: &SyntaxNode) -> Option<Value> {
        Some(match node.kind() {
            VARIABLE => self.variable(&token(node, IDENT)?, Role::Read),
            BLOCK => self.block(node),
            LET_IN => self.scoped(node, |this| this.chain_of_lets(node)),
            POSTFIX => self.postfix(&ast::Postfix::cast(node.clone())?)?,
            FUNCTION => self.lambda(&ast::Function::cast(node.clone())?),
            CASE => self.case(&ast::Case::cast(node.clone())?),
            CONSTRUCTION => {
                let (name, parts) = (token(node, CAPITALISED)?, self.parts(node));
                self.construction(&name, &parts)
            }
            TUPLE => {
                let parts = self.parts(node);
                self.assemble(Part::Component, &parts)
            }
            RECORD => self.record(node),
            BRANCH => {
                let parts = self.parts(node);
                parts.get(1).copied().unwrap_or_else(|| self.flow.fresh())
            }
            PAREN | IF | DIST | OUTCOME | DISCOUNT | PDIST => {
                token(node, IDENT).iter().for_each(|it| _ = self.variable(it, Role::Read));
                let parts = self.parts(node);
                self.any_of(&parts)
            }
            CHAIN if tokens(node).any(|it| matches!(it.kind(), EQUAL | LONE_EQUAL | NOT_EQUAL)) => {
                let sides = self.parts(node);
                let compared = self.any_of(&sides);
                self.fields.compared.push(compared);
                self.flow.fresh()
            }
            ERROR => {
                self.skipped(node);
                self.flow.fresh()
            }
            _ => return None,
        })
    }

    fn any_of(&mut self, values: &[Value]) -> Value {
        let any = values.first().copied().unwrap_or_else(|| self.flow.fresh());
        values.iter().for_each(|&it| self.flow.join(any, it));
        any
    }

    pub(super) fn assemble(&mut self, part: fn(usize) -> Part, parts: &[Value]) -> Value {
        let whole = self.flow.fresh();
        (0..).zip(parts).for_each(|(index, &it)| _ = self.flow.attach(whole, part(index), it));
        whole
    }

    fn record(&mut self, node: &SyntaxNode) -> Value {
        let record = self.flow.fresh();
        for field in children::<ast::Field>(node) {
            let Some(name) = field.name() else { continue };
            let symbol = self.declare_field(&name, field.syntax());
            let lambda = children::<ast::Function>(field.syntax()).next();
            lambda.and_then(|it| it.arguments()).iter().for_each(|it| self.takes(symbol, it));
            let value = self.optional(children(field.syntax()).next());
            self.define_field(record, symbol, value);
        }
        record
    }

    fn postfix(&mut self, postfix: &ast::Postfix) -> Option<Value> {
        let (start, mut suffixes) = (postfix.start()?, postfix.suffixes().peekable());
        let role = |next: Option<&ast::Suffix>| match next {
            Some(ast::Suffix::Arguments(_)) => Role::Call,
            _ => Role::Read,
        };
        let mut value = match &start {
            ast::Expr::Variable(it) => self.variable(&it.name()?, role(suffixes.peek())),
            other => self.value(other.syntax()),
        };
        while let Some(suffix) = suffixes.next() {
            value = match suffix {
                ast::Suffix::Arguments(it) => {
                    for (index, argument) in self.parts(it.syntax()).into_iter().enumerate() {
                        self.flow.attach(value, Part::Argument(index), argument);
                    }
                    let result = self.flow.fresh();
                    self.flow.attach(value, Part::Result, result);
                    result
                }
                ast::Suffix::Selection(it) => match it.field() {
                    Some(name) => self.use_field(value, name, role(suffixes.peek())),
                    None => self.flow.fresh(),
                },
                ast::Suffix::Step(_) => value,
            };
        }
        Some(value)
    }

    fn lambda(&mut self, lambda: &ast::Function) -> Value {
        let (node, outer) = (lambda.syntax(), self.container);
        let Some(name) = lambda.name() else {
            return self.function(node, lambda.arguments(), lambda.body());
        };
        self.scoped(node, |this| {
            let binding = this.binding(&name, SymbolKind::Function, node.text_range());
            lambda.arguments().iter().for_each(|it| this.takes(binding.symbol, it));
            this.reveal(binding, name.text_range().end());
            this.container = Some(binding.symbol);
            let value = this.function(node, lambda.arguments(), lambda.body());
            this.container = outer;
            this.any_of(&[binding.value, value])
        })
    }

    pub(super) fn function(
        &mut self,
        node: &SyntaxNode,
        arguments: Option<ast::ArgumentNames>,
        body: Option<ast::Expr>,
    ) -> Value {
        self.scoped(node, |this| {
            let names = arguments.iter().flat_map(ast::ArgumentNames::each);
            let arguments: Vec<_> = names.map(|it| this.argument(&it)).collect();
            let (function, result) =
                (this.assemble(Part::Argument, &arguments), this.optional(body));
            this.flow.attach(function, Part::Result, result);
            function
        })
    }

    fn argument(&mut self, name: &SyntaxToken) -> Value {
        if name.kind() == UNDERSCORE {
            return self.flow.fresh();
        }
        let binding = self.binding(name, SymbolKind::Parameter, name.text_range());
        self.reveal(binding, name.text_range().end());
        binding.value
    }

    fn case(&mut self, case: &ast::Case) -> Value {
        let subject = self.optional(case.subject());
        let arm = |arm: ast::Arm| {
            self.scoped(arm.syntax(), |this| {
                let Some(pattern) = arm.pattern() else { return this.flow.fresh() };
                let pattern = pattern.syntax();
                this.pattern(pattern, subject, pattern.text_range().end());
                if pattern.descendants().any(|it| it.kind() == RECORD) {
                    this.fields.compared.push(subject);
                }
                this.optional(pattern.next_sibling().and_then(ast::Expr::cast))
            })
        };
        let results: Vec<_> = case.arms().map(arm).collect();
        self.any_of(&results)
    }

    /// Matches `value`, and brings the pattern's names into scope from `from` on.
    pub(super) fn pattern(&mut self, node: &SyntaxNode, value: Value, from: TextSize) {
        let first = tokens(node).next();
        match (node.kind(), first) {
            (BINDER, Some(name)) => {
                let binding = self.binding(&name, SymbolKind::Variable, name.text_range());
                self.names.symbol(binding.symbol).is_listed = false;
                self.flow.join(binding.value, value);
                self.reveal(binding, from);
            }
            (FIELD, Some(name)) => {
                let field = self.use_field(value, name, Role::Read);
                node.children().for_each(|it| self.pattern(&it, field, from));
            }
            (CONSTRUCTION | TUPLE, Some(first)) => {
                let mut parts = Vec::new();
                for child in node.children() {
                    let part = self.flow.fresh();
                    self.pattern(&child, part, from);
                    parts.push(part);
                }
                let whole = match node.kind() {
                    TUPLE => self.assemble(Part::Component, &parts),
                    _ => self.construction(&first, &parts),
                };
                self.flow.join(whole, value);
            }
            _ => node.children().for_each(|it| self.pattern(&it, value, from)),
        }
    }
}

/// Whether `node` itself is a likely source of an error value.
fn may_fail(node: &SyntaxNode) -> bool {
    match node.kind() {
        FAILURE => true,
        CHAIN => tokens(node).any(|it| matches!(it.kind(), SLASH | PERCENT)),
        PREFIX if token(node, UNIFORM_KW).is_some() => {
            node.first_child().is_none_or(|it| it.kind() != LITERAL || it.text() == "0")
        }
        CASE if node.parent().is_none_or(|it| it.kind() != REWARD) => {
            let patterns = children::<ast::Arm>(node).filter_map(|it| it.pattern());
            !patterns.last().is_some_and(|it| matches_all(it.syntax()))
        }
        _ => false,
    }
}

fn matches_all(pattern: &SyntaxNode) -> bool {
    pattern.descendants().all(|it| !matches!(it.kind(), LITERAL | CONSTRUCTION))
}
