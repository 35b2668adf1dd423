//! Terms and formulas.

use dashu::integer::UBig;
use dashu::rational::RBig;
use surmise_core::codes::SYNTAX_ERROR;
use surmise_core::{Diagnostic, NodeId};
use surmise_syntax::SyntaxKind;
use surmise_syntax::pbc::ast;
use surmise_syntax::pbc::kinds::*;

use super::Lowering;
use crate::codes::UNDEFINED_NAME;
use crate::front::hir::{Expr, ExprKind};
use crate::front::operators::{Comparison, Connective, Operator, Order, Quantifier};

impl Lowering<'_> {
    pub(super) fn expr(&mut self, expr: ast::Expr) -> Option<Expr> {
        let at = self.at(&expr);
        let kind = match expr {
            ast::Expr::Literal(literal) => self.literal(&literal, at)?,
            ast::Expr::Application(it) => {
                ExprKind::Name(self.word(&it.name()?), self.exprs(it.arguments())?)
            }
            ast::Expr::Paren(it) => ExprKind::Paren(self.boxed(it.inner())?),
            ast::Expr::Braces(it) => ExprKind::Braces(self.boxed(it.inner())?),
            ast::Expr::Prefix(it) => match (it.operator()?.kind(), self.boxed(it.operand())?) {
                (TILDE, operand) => ExprKind::Tilde(operand),
                (ABS_KW, operand) => ExprKind::Abs(operand),
                (_, operand) => ExprKind::Negative(operand),
            },
            ast::Expr::Negation(it) => {
                let sign = it.operator().filter(|it| it.kind() == MINUS);
                ExprKind::Not(sign.map(|it| self.word(&it).at), self.boxed(it.operand())?)
            }
            ast::Expr::Chain(chain) => self.chain(&chain)?,
            ast::Expr::Quantified(it) => self.quantified(&it)?,
            ast::Expr::Table(table) => {
                let message = "a table is a law by itself: `caused c = {...}`, and at most `where`";
                refused(Diagnostic::error(SYNTAX_ERROR, self.word(&table.open()?).at, message))
            }
            ast::Expr::Timed(timed) => refused(self.misplaced_step(&timed)?),
            ast::Expr::Unsupported(form) => refused(self.unsupported(&form)),
        };
        Some(Expr { at, kind })
    }

    pub(super) fn exprs(&mut self, each: impl Iterator<Item = ast::Expr>) -> Option<Vec<Expr>> {
        let mut exprs = Vec::new();
        for expr in each {
            exprs.push(self.expr(expr)?);
        }
        Some(exprs)
    }

    fn boxed(&mut self, expr: Option<ast::Expr>) -> Option<Box<Expr>> {
        Some(Box::new(self.expr(expr?)?))
    }

    fn literal(&mut self, literal: &ast::Literal, at: NodeId) -> Option<ExprKind> {
        let token = literal.token()?;
        let text = token.text();
        if let Some((whole, places)) = text.split_once('.') {
            let digits = [whole, places].concat().parse().ok()?;
            let value = RBig::from_parts(digits, UBig::from(10u8).pow(places.len()));
            return Some(ExprKind::Decimal(Box::new(value)));
        }
        if token.kind() == NUMBER {
            return Some(ExprKind::Int(text.parse().ok()?));
        }
        Some(match self.parameters.get(text) {
            Some(&index) => ExprKind::Parameter(index),
            None => {
                let message = format!("`{text}` is not a parameter of a macro around it");
                refused(Diagnostic::error(UNDEFINED_NAME, at, message))
            }
        })
    }

    fn chain(&mut self, chain: &ast::Chain) -> Option<ExprKind> {
        let (operands, first) = (self.exprs(chain.operands())?, chain.operators().next()?.kind());
        if let Some(comparison) = comparison(first) {
            return Some(ExprKind::Compare(comparison, operands.try_into().ok()?));
        }
        let connective = match first {
            AND | COMMA => Connective::And,
            OR | BAR => Connective::Or,
            IMPLIES => Connective::Implies,
            EQUIVALENT => Connective::Equivalent,
            _ => {
                let kinds = [PLUS].into_iter().chain(chain.operators().map(|it| it.kind()));
                return Some(ExprKind::Arithmetic(kinds.map(operator).collect(), operands));
            }
        };
        Some(ExprKind::Connect(connective, operands))
    }

    fn quantified(&mut self, formula: &ast::Quantified) -> Option<ExprKind> {
        let (mut binders, mut quantifier) = (Vec::new(), Quantifier::ForAll);
        for token in formula.binders() {
            match token.kind() {
                FOR_ALL => quantifier = Quantifier::ForAll,
                EXISTS => quantifier = Quantifier::Exists,
                IDENT => binders.push((quantifier, self.word(&token))),
                _ => {}
            }
        }
        Some(ExprKind::Quantified(binders, self.boxed(formula.body())?))
    }
}

fn refused(diagnostic: Diagnostic<NodeId>) -> ExprKind {
    ExprKind::Refused(Box::new(diagnostic))
}

fn comparison(kind: SyntaxKind) -> Option<Comparison> {
    Some(match kind {
        EQUAL => Comparison::Equal,
        NOT_EQUAL => Comparison::Unequal,
        PRECEDES => Comparison::Precedes,
        LESS => Comparison::Order(Order::Less),
        LESS_EQUAL => Comparison::Order(Order::AtMost),
        GREATER => Comparison::Order(Order::Greater),
        GREATER_EQUAL => Comparison::Order(Order::AtLeast),
        _ => return None,
    })
}

fn operator(kind: SyntaxKind) -> Operator {
    match kind {
        PLUS => Operator::Add,
        MINUS => Operator::Subtract,
        STAR => Operator::Multiply,
        SLASH => Operator::Divide,
        SLASHES => Operator::Quotient,
        _ => Operator::Remainder,
    }
}
