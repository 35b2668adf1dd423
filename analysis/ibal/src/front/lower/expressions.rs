//! Expressions. A part that is missing was reported by the parser, and makes the whole `Broken`.

use surmise_core::wording::count;
use surmise_core::{Diagnostic, Name, NodeId, codes};
use surmise_syntax::ast::AstNode;
use surmise_syntax::ibal::ast::{self, LiteralValue};
use surmise_syntax::ibal::{SYNTAX, kinds};
use surmise_syntax::{MAX_NESTING, SyntaxKind, SyntaxNode, SyntaxToken, TextRange};

use super::Lowerer;
use crate::codes::{TYPE_ERROR, WRONG_ARITY};
use crate::front::hir::*;
use crate::program::{Chance, Literal, Operator};

impl Lowerer<'_> {
    pub(super) fn required(&mut self, expr: Option<ast::Expr>, owner: &SyntaxNode) -> Expr {
        match expr {
            Some(expr) => self.expr(expr),
            None => Expr { at: self.place(owner.text_range()), kind: ExprKind::Broken(Vec::new()) },
        }
    }

    pub(super) fn expr(&mut self, expr: ast::Expr) -> Expr {
        if let ast::Expr::Paren(it) = expr {
            return self.required(it.syntax().children().find_map(AstNode::cast), it.syntax());
        }
        let at = self.place_of(&expr);
        Expr { at, kind: self.expr_kind(expr, at).unwrap_or(ExprKind::Broken(Vec::new())) }
    }

    fn boxed(&mut self, expr: Option<ast::Expr>) -> Option<Box<Expr>> {
        Some(Box::new(self.expr(expr?)))
    }

    fn expr_kind(&mut self, expr: ast::Expr, at: NodeId) -> Option<ExprKind> {
        match expr {
            ast::Expr::Literal(it) => literal(&it).map(ExprKind::Literal),
            ast::Expr::Variable(it) => self.variable(&it.name()?, at),
            ast::Expr::Paren(_) => None,
            ast::Expr::Construction(_) | ast::Expr::Tuple(_) | ast::Expr::Record(_) => {
                let shape = self.shape(expr.syntax(), at, Self::expr);
                Some(shape.map_or_else(ExprKind::Broken, ExprKind::Build))
            }
            ast::Expr::Block(it) => Some(self.block(&it, at)),
            ast::Expr::LetIn(it) => Some(self.scoped(|this| {
                let mut items = Vec::new();
                let body = this.chain_of_lets(&it, &mut items);
                ExprKind::Block(items, Box::new(body))
            })),
            ast::Expr::Flip(it) => {
                let chances = self.flip(&it.chance()?, at);
                let values = [true, false].map(|it| constant(Literal::Bool(it), at));
                Some(ExprKind::Dist(chances.into_iter().zip(values).collect()))
            }
            ast::Expr::Dist(it) => self.dist(&it, at),
            ast::Expr::Pdist(it) => self.pdist(&it, at),
            ast::Expr::Postfix(it) => self.postfix(&it, at),
            ast::Expr::Prefix(it) => {
                let prefix = match it.operator()?.kind() {
                    kinds::NOT => Prefix::Not,
                    kinds::MINUS => Prefix::Negate,
                    _ => Prefix::Uniform,
                };
                Some(ExprKind::Prefix(prefix, self.boxed(it.operand())?))
            }
            ast::Expr::Failure(it) => match it.reason().and_then(|it| literal(&it)) {
                Some(Literal::Symbol(reason)) => Some(ExprKind::Error(Some(reason))),
                _ => Some(ExprKind::Error(None)),
            },
            ast::Expr::Chain(it) => self.chain(&it),
            ast::Expr::If(it) => self.branches(&it),
            ast::Expr::Case(it) => {
                let case = self.case(&it, |this, arm| Some(this.expr(arm.result()?)))?;
                Some(ExprKind::Case(Box::new(case)))
            }
            ast::Expr::Function(it) => Some(match it.name() {
                Some(name) => self.fix(&name, &it, at),
                None => self.function(it.arguments(), it.body(), it.syntax()),
            }),
            ast::Expr::Discount(it) => {
                Some(ExprKind::Discount(self.discount(&it.factor()?, at), self.boxed(it.body())?))
            }
        }
    }

    fn variable(&mut self, name: &SyntaxToken, at: NodeId) -> Option<ExprKind> {
        let Some(variable) = self.resolve(name.text(), at) else {
            let (title, stub) = (format!("Define `{name}`"), format!("{name} = error \"todo\""));
            self.offer_declaration(at, &name.parent()?, title, stub);
            return None;
        };
        let Binding { name, at: defined, role: Role::Parameter { .. }, .. } =
            self.scope.get(variable)
        else {
            return Some(ExprKind::Variable(variable));
        };
        let error =
            Diagnostic::error(TYPE_ERROR, at, format!("the parameter `{name}` is no value"))
                .with_related(*defined, "the parameter")
                .with_note(format!("help: draw from it with `pdist {name} […]`"));
        self.report(error);
        None
    }

    fn dist(&mut self, it: &ast::Dist, at: NodeId) -> Option<ExprKind> {
        let (mut outcomes, mut is_valid, since) = (Vec::new(), true, self.diagnostics.len());
        for outcome in it.outcomes() {
            let weight = self.weight(&outcome.weight()?, at);
            is_valid &= weight.is_some();
            let weight = weight.unwrap_or(Chance(Default::default()));
            outcomes.push((weight, self.expr(outcome.value()?)));
        }
        if is_valid {
            self.normalise(&mut outcomes, at);
        }
        self.offer_weights(it, at, since);
        Some(ExprKind::Dist(outcomes))
    }

    fn pdist(&mut self, it: &ast::Pdist, at: NodeId) -> Option<ExprKind> {
        let name = it.parameter()?;
        let name_at = self.place(name.text_range());
        let parameter = self.resolve(name.text(), name_at);
        if parameter.is_none() {
            let prior = vec!["1"; it.outcomes().count()].join(", ");
            let title = format!("Declare the parameter `{name}`");
            self.offer_declaration(
                name_at,
                it.syntax(),
                title,
                format!("param {name} = [{prior}]"),
            );
        }
        let outcomes: Vec<_> = it.outcomes().map(|it| self.expr(it)).collect();
        let Some(parameter) = parameter else { return Some(ExprKind::Broken(outcomes)) };
        let Binding { name, at: defined, role, .. } = self.scope.get(parameter);
        let error = match *role {
            Role::Parameter { branches } if branches != outcomes.len() => {
                let (needed, found) = (count(branches, "outcome"), outcomes.len());
                let message =
                    format!("the parameter `{name}` has {needed}, but this lists {found}");
                Some(Diagnostic::error(WRONG_ARITY, at, message))
            }
            Role::Value | Role::Public => {
                let message = format!("`pdist` needs a parameter, but `{name}` is a variable");
                let help = "help: a parameter is declared as `param p = [1, 1]`";
                Some(Diagnostic::error(TYPE_ERROR, name_at, message).with_note(help))
            }
            _ => None,
        };
        let related = format!("`{name}` is defined here");
        self.diagnostics.extend(error.map(|it| it.with_related(*defined, related)));
        Some(ExprKind::Pdist(parameter, outcomes))
    }

    fn postfix(&mut self, it: &ast::Postfix, at: NodeId) -> Option<ExprKind> {
        let levels = it.suffixes().count().saturating_sub(1);
        if self.suffix_depth + levels > MAX_NESTING as usize {
            let message = format!("this is nested more than {MAX_NESTING} levels deep");
            self.report(Diagnostic::error(codes::SYNTAX_ERROR, at, message));
            return None;
        }
        self.suffix_depth += levels;
        let whole = self.suffixes(it, at);
        self.suffix_depth -= levels;
        whole
    }

    fn suffixes(&mut self, it: &ast::Postfix, whole_at: NodeId) -> Option<ExprKind> {
        let (mut so_far, whole) = (self.expr(it.start()?), it.syntax().text_range());
        for suffix in it.suffixes() {
            let range = TextRange::new(whole.start(), suffix.syntax().text_range().end());
            let at = if range == whole { whole_at } else { self.place(range) };
            let inner = Box::new(so_far);
            let kind = match suffix {
                ast::Suffix::Arguments(it) => {
                    ExprKind::Call(inner, it.each().map(|it| self.expr(it)).collect())
                }
                ast::Suffix::Selection(it) => ExprKind::Field(inner, self.label(&it.field()?)),
                ast::Suffix::Step(it) => {
                    let step = step(it.operator()?.kind(), constant(Literal::Int(1), at), at)?;
                    ExprKind::Chain(inner, vec![step])
                }
            };
            so_far = Expr { at, kind };
        }
        Some(so_far.kind)
    }

    fn chain(&mut self, it: &ast::Chain) -> Option<ExprKind> {
        let (mut operands, start) = (it.operands(), it.syntax().text_range().start());
        let first = self.boxed(operands.next())?;
        let steps = it.operators().zip(operands).map(|(operator, operand)| {
            let at = self.place(TextRange::new(start, operand.syntax().text_range().end()));
            step(operator.kind(), self.expr(operand), at)
        });
        Some(ExprKind::Chain(first, steps.collect::<Option<_>>()?))
    }

    fn branches(&mut self, it: &ast::If) -> Option<ExprKind> {
        let branch = |it: ast::Branch| Some((self.expr(it.condition()?), self.expr(it.result()?)));
        let branches = it.branches().map(branch).collect::<Option<_>>()?;
        Some(ExprKind::If(branches, self.boxed(it.otherwise())?))
    }

    pub(super) fn case<T>(
        &mut self,
        it: &ast::Case,
        result: impl Fn(&mut Self, &ast::Arm) -> Option<T>,
    ) -> Option<Case<T>> {
        let keyword = self.place(it.keyword()?.text_range());
        let subject = self.expr(it.subject()?);
        let arm = |arm: ast::Arm| {
            self.scoped(|this| Some((this.whole_pattern(arm.pattern()?), result(this, &arm)?)))
        };
        let arms = it.arms().map(arm).collect::<Option<_>>()?;
        Some(Case { keyword, subject, arms, places: self.arm_places(it) })
    }

    pub(super) fn function(
        &mut self,
        arguments: Option<ast::ArgumentNames>,
        body: Option<ast::Expr>,
        owner: &SyntaxNode,
    ) -> ExprKind {
        self.scoped(|this| {
            let first = this.scope.next_variable();
            let names = arguments.iter().flat_map(ast::ArgumentNames::each);
            let arguments = names.map(|it| this.bind_once(&it, first, "argument list")).collect();
            ExprKind::Function(arguments, Box::new(this.required(body, owner)))
        })
    }

    fn fix(&mut self, name: &SyntaxToken, it: &ast::Function, at: NodeId) -> ExprKind {
        self.scoped(|this| {
            let variable = this.new_binding(name, Role::Value);
            this.scope.reveal(variable);
            let kind = this.group(&[variable], |this, _| {
                (None, Expr { at, kind: this.function(it.arguments(), it.body(), it.syntax()) })
            });
            let function = Expr { at, kind: ExprKind::Variable(variable) };
            ExprKind::Block(vec![Item { at, kind }], Box::new(function))
        })
    }
}

fn constant(value: Literal, at: NodeId) -> Expr {
    Expr { at, kind: ExprKind::Literal(value) }
}

fn step(token: SyntaxKind, operand: Expr, at: NodeId) -> Option<Step> {
    let operator = match token {
        kinds::OR => Operator::Or,
        kinds::AND => Operator::And,
        kinds::EQUAL | kinds::LONE_EQUAL => Operator::Equal,
        kinds::NOT_EQUAL => Operator::NotEqual,
        kinds::LESS => Operator::Less,
        kinds::LESS_EQUAL => Operator::LessEqual,
        kinds::GREATER => Operator::Greater,
        kinds::GREATER_EQUAL => Operator::GreaterEqual,
        kinds::PLUS | kinds::INCREMENT => Operator::Add,
        kinds::MINUS | kinds::DECREMENT => Operator::Subtract,
        kinds::STAR => Operator::Multiply,
        kinds::SLASH => Operator::Divide,
        kinds::PERCENT => Operator::Remainder,
        _ => return None,
    };
    Some(Step { at, operator, spelling: SYNTAX.info(token).text, operand })
}

pub(super) fn literal(it: &ast::Literal) -> Option<Literal> {
    it.read(|value| match value {
        LiteralValue::Bool(value) => Literal::Bool(value),
        LiteralValue::Int(value) => Literal::Int(value),
        LiteralValue::Symbol(text) => Literal::Symbol(Name::new(text)),
    })
}

/// The text without white space or comments.
pub(super) fn compact_text(node: &SyntaxNode) -> String {
    let tokens = node.descendants_with_tokens().filter_map(|it| it.into_token());
    tokens.filter(|it| !it.kind().is_trivia()).fold(String::new(), |text, it| text + it.text())
}
