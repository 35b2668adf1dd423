//! Lowering of expressions that have no syntax error.

use dashu::integer::UBig;
use dashu::rational::RBig;
use surmise_syntax::SyntaxKind;
use surmise_syntax::ast::AstNode;
use surmise_syntax::crppl::{ast, kinds};

use super::{Lowering, Nodes};
use crate::program::{Alternative, Expr, ExprKind, Operator, Step, Value};
use crate::unit::Lowered;

impl Lowering<'_> {
    pub(super) fn expression(&mut self, expression: &ast::Expr) -> Option<Expr<Lowered>> {
        let range = expression.syntax().text_range();
        let at = self.node(range);
        let kind = match expression {
            ast::Expr::Paren(paren) => return self.bracketed(&paren.inner()?),
            ast::Expr::Literal(literal) => ExprKind::Literal(match literal.value()? {
                ast::LiteralValue::Number(number) => Value::Number(rational(&number)?),
                ast::LiteralValue::Bool(value) => Value::Boolean(value),
                ast::LiteralValue::Text(text) => Value::String(text.into()),
            }),
            ast::Expr::Variable(variable) => {
                let id = self.name(variable.name()?.text(), at);
                self.unit.names[id].reads.push(at);
                ExprKind::Read(id)
            }
            ast::Expr::Call(call) => {
                let token = call.name()?;
                let (callee, name) = (self.callee(token.text()), self.node(token.text_range()));
                let arguments = call.arguments()?.each().map(|argument| self.expression(&argument));
                ExprKind::Call { callee, name, arguments: arguments.collect::<Option<_>>()? }
            }
            ast::Expr::Prefix(prefix) => {
                let operand = Box::new(self.expression(&prefix.operand()?)?);
                match prefix.operator()?.kind() {
                    kinds::NOT => ExprKind::Not(operand),
                    _ => ExprKind::Negate(operand),
                }
            }
            ast::Expr::Chain(chain) => self.chain(chain)?,
            ast::Expr::Choice(choice) => self.choice(choice)?,
        };
        Some(Expr { at, kind })
    }

    fn bracketed(&mut self, inner: &ast::Expr) -> Option<Expr<Lowered>> {
        let lowered = self.expression(inner)?;
        if matches!((inner, &self.nodes), (ast::Expr::Paren(_), Nodes::Mapped(_))) {
            self.unit.watched.insert(lowered.at);
        }
        Some(lowered)
    }

    fn chain(&mut self, chain: &ast::Chain) -> Option<ExprKind<Lowered>> {
        let start = chain.syntax().text_range().start();
        let mut operands = chain.operands();
        let first = Box::new(self.expression(&operands.next()?)?);
        let steps = chain.operators().zip(operands).map(|(token, operand)| {
            Some(Step {
                at: self.node(operand.syntax().text_range().cover_offset(start)),
                operator: operator(token.kind())?,
                operand: self.expression(&operand)?,
            })
        });
        Some(ExprKind::Chain { first, steps: steps.collect::<Option<_>>()? })
    }

    fn choice(&mut self, choice: &ast::Choice) -> Option<ExprKind<Lowered>> {
        let (mut values, mut options) = (choice.options(), Vec::new());
        for chance in choice.chances() {
            let value = self.expression(&values.next()?)?;
            options.push(Alternative { value, chance: self.expression(&chance.value()?)? });
        }
        Some(ExprKind::Choice { options, otherwise: Box::new(self.expression(&values.next()?)?) })
    }
}

fn rational(number: &ast::Number) -> Option<RBig> {
    let numerator: UBig = number.numerator.parse().ok()?;
    let denominator: UBig = number.denominator.parse().ok()?;
    let scale = UBig::from(10u8).pow(number.exponent.unsigned_abs() as usize);
    Some(match number.exponent {
        ..0 => RBig::from_parts(numerator.into(), denominator * scale),
        0.. => RBig::from_parts((numerator * scale).into(), denominator),
    })
}

fn operator(kind: SyntaxKind) -> Option<Operator> {
    Some(match kind {
        kinds::OR => Operator::Or,
        kinds::AND => Operator::And,
        kinds::EQUAL | kinds::LONE_EQUAL => Operator::Equal,
        kinds::NOT_EQUAL => Operator::NotEqual,
        kinds::LESS => Operator::Less,
        kinds::LESS_EQUAL => Operator::LessEqual,
        kinds::GREATER => Operator::Greater,
        kinds::GREATER_EQUAL => Operator::GreaterEqual,
        kinds::PLUS => Operator::Add,
        kinds::MINUS => Operator::Subtract,
        kinds::STAR => Operator::Multiply,
        kinds::SLASH => Operator::Divide,
        kinds::PERCENT => Operator::Remainder,
        _ => return None,
    })
}
