//! What a unit demands of types, in terms that need no knowledge of the other units' types.

use surmise_core::NodeId;

use crate::context::{Context, Meaning, Target};
use crate::program::{Expr, ExprKind, Operator, Step, Stmt, StmtKind, Type};
use crate::unit::{CalleeId, Lowered, NameId, Role, Unit};

/// The expression `at` has the type `found`, where `reason` calls for `expected`.
#[derive(Debug, PartialEq, Eq)]
pub struct Constraint {
    pub at: NodeId,
    pub found: Term,
    pub expected: Term,
    pub reason: Reason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Term {
    Known(Type),
    /// The type of a variable or a constant.
    Name(NameId),
    Parameter(CalleeId, usize),
    Result(CalleeId),
    /// The type of the constant that this unit defines.
    Own,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Condition,
    Probability,
    /// An operator, and the whole expression whose operand this is.
    Operand(&'static str, NodeId),
    Comparison(Operator),
    Alternative,
    Stored,
    Argument(CalleeId),
}

pub fn constraints(unit: &Unit, context: &Context) -> Vec<Constraint> {
    collect(unit, context, None)
}

/// The type that a name with no definition would need, as far as its unit tells.
pub fn expected_type(unit: &Unit, context: &Context, name: NameId) -> Type {
    let constraints = collect(unit, context, Some(name));
    let mut alike = vec![Term::Name(name)];
    // A few rounds follow the name through those that it is stored in or compared with.
    for _ in 0..4 {
        for Constraint { found, expected, .. } in &constraints {
            for (one, other) in [(*found, *expected), (*expected, *found)] {
                match other {
                    _ if !alike.contains(&one) => {}
                    Term::Known(ty) => return ty,
                    _ if alike.len() < MOST_ALIKE && !alike.contains(&other) => alike.push(other),
                    _ => {}
                }
            }
        }
    }
    Type::Number
}

/// `assumed` is taken to be defined.
fn collect(unit: &Unit, context: &Context, assumed: Option<NameId>) -> Vec<Constraint> {
    let mut collector = Collector { unit, context, assumed, constraints: Vec::new() };
    for statement in &unit.body {
        statement.walk(&mut |statement, _| collector.statement(statement));
    }
    for expression in &unit.expressions {
        let expected = (unit.role == Role::Constant).then_some(Term::Own);
        collector.expect(expression, expected, Reason::Stored);
    }
    collector.constraints
}

const MOST_ALIKE: usize = 16;
const NUMBER: Option<Term> = Some(Term::Known(Type::Number));
const BOOLEAN: Option<Term> = Some(Term::Known(Type::Boolean));

/// A type is `None` where another error has left it unknown.
struct Collector<'u> {
    unit: &'u Unit,
    context: &'u Context,
    assumed: Option<NameId>,
    constraints: Vec<Constraint>,
}

impl Collector<'_> {
    fn statement(&mut self, statement: &Stmt<Lowered>) {
        let (expected, reason) = match statement.kind {
            StmtKind::Assign { target, .. }
            | StmtKind::Return { result: Some((target, _)), .. } => {
                let is_refused = self.unit.is_void && self.unit.out() == Some(target);
                ((!is_refused).then_some(Term::Name(target)), Reason::Stored)
            }
            StmtKind::Choice { .. } => (NUMBER, Reason::Probability),
            StmtKind::Call(_) => (None, Reason::Condition),
            _ => (BOOLEAN, Reason::Condition),
        };
        for expression in statement.expressions() {
            self.expect(expression, expected, reason);
        }
    }

    /// Returns the type that the expression is found to have.
    fn expect(
        &mut self,
        expression: &Expr<Lowered>,
        expected: Option<Term>,
        reason: Reason,
    ) -> Option<Term> {
        let found = self.infer(expression)?;
        if let Some(expected) = expected.filter(|&expected| expected != found) {
            self.constraints.push(Constraint { at: expression.at, found, expected, reason });
        }
        Some(found)
    }

    fn infer(&mut self, expression: &Expr<Lowered>) -> Option<Term> {
        match &expression.kind {
            ExprKind::Literal(value) => Some(Term::Known(value.ty())),
            &ExprKind::Read(name) => match self.context.names[name] {
                Meaning::Variable { .. } | Meaning::Constant => Some(Term::Name(name)),
                _ => (self.assumed == Some(name)).then_some(Term::Name(name)),
            },
            ExprKind::Call { callee, arguments, .. } => self.call(*callee, arguments),
            ExprKind::Not(operand) => {
                self.expect(operand, BOOLEAN, Reason::Operand("!", expression.at));
                BOOLEAN
            }
            ExprKind::Negate(operand) => {
                self.expect(operand, NUMBER, Reason::Operand("-", expression.at));
                NUMBER
            }
            ExprKind::Chain { first, steps } => self.chain(expression.at, first, steps),
            ExprKind::Choice { options, otherwise } => {
                let mut common = None;
                for option in options {
                    common = common.or(self.expect(&option.value, common, Reason::Alternative));
                    self.expect(&option.chance, NUMBER, Reason::Probability);
                }
                common.or(self.expect(otherwise, common, Reason::Alternative))
            }
        }
    }

    fn chain(
        &mut self,
        at: NodeId,
        first: &Expr<Lowered>,
        steps: &[Step<Lowered>],
    ) -> Option<Term> {
        use Operator::*;
        let Step { operator, operand, .. } = steps.first()?;
        let (operands, result) = match operator {
            Equal | NotEqual => {
                let left = self.infer(first);
                self.expect(operand, left, Reason::Comparison(*operator));
                return BOOLEAN;
            }
            Or | And => (BOOLEAN, BOOLEAN),
            Less | LessEqual | Greater | GreaterEqual => (NUMBER, BOOLEAN),
            Add | Subtract | Multiply | Divide | Remainder => (NUMBER, NUMBER),
        };
        self.expect(first, operands, Reason::Operand(operator.spelling(), at));
        for step in steps {
            self.expect(&step.operand, operands, Reason::Operand(step.operator.spelling(), at));
        }
        result
    }

    fn call(&mut self, callee: CalleeId, arguments: &[Expr<Lowered>]) -> Option<Term> {
        let target = &self.context.callees[callee];
        for (position, argument) in arguments.iter().enumerate() {
            let expected = match *target {
                Target::Builtin(builtin) if builtin.arity() == arguments.len() => NUMBER,
                Target::Function { arity, .. } if arity == arguments.len() => {
                    Some(Term::Parameter(callee, position))
                }
                _ => None,
            };
            self.expect(argument, expected, Reason::Argument(callee));
        }
        match *target {
            Target::Builtin(builtin) => Some(Term::Known(builtin.result())),
            Target::Function { is_void: false, .. } => Some(Term::Result(callee)),
            _ => None,
        }
    }
}
