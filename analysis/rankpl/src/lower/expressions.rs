//! Lowers expressions.

use surmise_syntax::ast::AstNode;
use surmise_syntax::rankpl::{ast, kinds};
use surmise_syntax::{SyntaxKind, SyntaxNode};

use super::Lowering;
use crate::builtin::Builtin;
use crate::hir::{Call, CallFact, Expr, ExprKind, Guard, Named, Operator};

impl Lowering<'_> {
    pub(super) fn expressions(
        &mut self,
        nodes: impl IntoIterator<Item = ast::Expr>,
    ) -> Option<Vec<Expr>> {
        nodes.into_iter().map(|node| self.expression(Some(node))).collect()
    }

    fn parts<const N: usize>(&mut self, nodes: [Option<ast::Expr>; N]) -> Option<Box<[Expr; N]>> {
        self.expressions(nodes.into_iter().flatten())?.try_into().ok()
    }

    pub(super) fn expression(&mut self, node: Option<ast::Expr>) -> Option<Expr> {
        use ast::Expr as E;
        let node = node?;
        let id = self.id(&node);
        let kind = match &node {
            E::Paren(e) => return self.expression(e.inner()),
            E::Literal(e) => ExprKind::Literal(e.value()?),
            E::Variable(e) => {
                let variable = Named { name: e.name()?.text().into(), id };
                self.facts.reads.push((variable.clone(), self.guard));
                ExprKind::Variable(variable.name)
            }
            E::Call(e) => ExprKind::Call(self.call(e)?),
            E::Infer(e) => ExprKind::Infer(self.call(&e.call()?)?),
            E::Array(e) => ExprKind::Array(self.expressions(e.elements())?),
            E::Range(e) => ExprKind::Range(self.parts([e.low(), e.high()])?),
            E::RangeChoice(e) => ExprKind::RangeChoice(self.parts([e.low(), e.high()])?),
            E::Choice(e) => ExprKind::Choice {
                options: self.expressions(e.options())?,
                degrees: self.expressions(e.degrees().filter_map(|degree| degree.value()))?,
            },
            E::Conditional(e) => {
                ExprKind::Conditional(self.parts([e.condition(), e.then(), e.otherwise()])?)
            }
            E::Chain(e) => self.chain(e)?,
            E::Prefix(e) => {
                let operand = Box::new(self.expression(e.operand())?);
                match e.operator()?.kind() {
                    kinds::NOT => ExprKind::Not(operand),
                    _ => ExprKind::Negate(operand),
                }
            }
            E::Index(e) => ExprKind::Index(self.expressions(e.parts())?),
        };
        if let ExprKind::Variable(name) | ExprKind::Call(Call { callee: Named { name, .. }, .. }) =
            &kind
        {
            self.facts.placeholders.extend(placeholder(node.syntax()).map(|it| (name.clone(), it)));
        }
        self.facts.ranked |= matches!(kind, ExprKind::Choice { .. } | ExprKind::RangeChoice(_));
        Some(Expr { id, kind })
    }

    fn call(&mut self, call: &ast::Call) -> Option<Call> {
        let callee = self.named(&call.name()?);
        let builtin = Builtin::named(&callee.name);
        let outer = self.guard;
        self.guard = outer.max(match builtin {
            Some(Builtin::IsDefined) => Guard::IsDefined,
            Some(Builtin::IsSet) => Guard::Isset,
            _ => Guard::None,
        });
        let arguments = call.arguments().and_then(|list| self.expressions(list.each()));
        self.guard = outer;
        let arguments = arguments?;

        if builtin == Some(Builtin::IsSet)
            && matches!(&arguments[..], [only] if only.is_variable_or_element())
        {
            self.facts.issets.push(callee.id);
        }
        self.facts.ranked |= builtin == Some(Builtin::Rank);
        let id = self.id(call);
        let fact = CallFact { callee: callee.clone(), builtin, arguments: arguments.len(), id };
        self.facts.calls.push(fact);
        Some(Call { callee, builtin, arguments })
    }

    fn chain(&mut self, chain: &ast::Chain) -> Option<ExprKind> {
        let nodes: Vec<_> = chain.operands().collect();
        let end = nodes.last()?.syntax().text_range();
        let mut operators = Vec::new();
        for (token, left) in chain.operators().zip(&nodes) {
            let operation = self.map.add(left.syntax().text_range().cover(end));
            operators.push((operator(token.kind())?, operation));
        }
        self.check_grouping(&nodes, &operators);
        let operands = self.expressions(nodes)?;
        (operands.len() == operators.len() + 1).then_some(ExprKind::Chain { operands, operators })
    }
}

/// A constant of the type that the place of an expression needs, unless a number will do.
fn placeholder(expression: &SyntaxNode) -> Option<&'static str> {
    use kinds::*;
    let mut around = expression.ancestors().zip(expression.ancestors().skip(1));
    let (child, parent) = around.find(|(_, parent)| parent.kind() != PAREN)?;
    let is_first = child.prev_sibling().is_none();
    // The first token of a node is its keyword, or an operator of its level.
    let mut tokens = parent.children_with_tokens().filter_map(|it| it.into_token());
    let word = tokens.find(|it| !it.kind().is_trivia()).map(|it| it.kind());
    match (parent.kind(), word) {
        (IF_STMT | WHILE_STMT | FOR_STMT | SOFT_OBSERVE_STMT, _) => Some("false"),
        (_, Some(OBSERVE_KW | ASSERT_KW | NOT | AND | OR | XOR)) => Some("false"),
        (CONDITIONAL, _) if is_first => Some("false"),
        (INDEX, _) if is_first => Some("[0]"),
        (FOR_IN_STMT, _) => Some("[0]"),
        _ => None,
    }
}

fn operator(kind: SyntaxKind) -> Option<Operator> {
    Some(match kind {
        kinds::AND => Operator::And,
        kinds::OR => Operator::Or,
        kinds::XOR => Operator::Xor,
        kinds::LESS => Operator::Less,
        kinds::LESS_EQUAL => Operator::LessEqual,
        kinds::GREATER => Operator::Greater,
        kinds::GREATER_EQUAL => Operator::GreaterEqual,
        kinds::EQUAL => Operator::Equal,
        kinds::NOT_EQUAL => Operator::NotEqual,
        kinds::PLUS => Operator::Add,
        kinds::MINUS => Operator::Subtract,
        kinds::STAR => Operator::Multiply,
        kinds::SLASH => Operator::Divide,
        kinds::PERCENT => Operator::Remainder,
        _ => return None,
    })
}
