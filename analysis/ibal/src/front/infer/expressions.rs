//! The types of expressions.

use surmise_core::NodeId;

use super::messages::Need;
use super::{Inferrer, literal_type};
use crate::front::coverage::Unmatched;
use crate::front::hir::*;
use crate::front::types::{Head, Kind, TypeId};
use crate::program::Operator;

/// The type that the branches of one form share, with the place of the first that told it.
type Joined = Option<(TypeId, NodeId)>;

impl<'f> Inferrer<'f> {
    pub(super) fn expect(&mut self, expr: &'f Expr, needed: TypeId, need: Need<'f>) {
        let found = self.expr(expr);
        self.fit(found, needed, tail(expr), need);
    }

    pub(super) fn expr(&mut self, expr: &'f Expr) -> TypeId {
        match &expr.kind {
            ExprKind::Broken(parts) => {
                parts.iter().for_each(|part| _ = self.expr(part));
                TypeId::UNKNOWN
            }
            ExprKind::Literal(literal) => literal_type(literal),
            ExprKind::Variable(it) => self.types.instance(self.of_variable[it.0 as usize]),
            ExprKind::Error(_) => self.types.variable(),
            ExprKind::Build(shape) => self.build(shape),
            ExprKind::Field(record, label) => {
                let found = self.expr(record);
                self.field(found, label, expr.at)
            }
            ExprKind::Function(arguments, body) => self.function(arguments, |it| it.expr(body)),
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, expr.at),
            ExprKind::Prefix(prefix, operand) => {
                let (spelling, needed) = match prefix {
                    Prefix::Not => ("~", TypeId::BOOL),
                    Prefix::Negate => ("-", TypeId::INT),
                    Prefix::Uniform => ("uniform", TypeId::INT),
                };
                self.expect(operand, needed, Need::Operand(spelling));
                needed
            }
            ExprKind::Chain(first, steps) => self.chain(first, steps),
            ExprKind::If(branches, otherwise) => {
                let mut joined = None;
                for (condition, result) in branches {
                    self.expect(condition, TypeId::BOOL, Need::Operand("if"));
                    self.join(result, "branch", &mut joined);
                }
                self.join(otherwise, "branch", &mut joined)
            }
            ExprKind::Case(case) => {
                let (mut joined, mut whole) = (None, TypeId::UNKNOWN);
                self.case(case, Unmatched::IsAnError, |this, result| {
                    whole = this.join(result, "arm", &mut joined);
                });
                whole
            }
            ExprKind::Dist(outcomes) => self.outcomes(outcomes.iter().map(|it| &it.1)),
            ExprKind::Pdist(_, outcomes) => self.outcomes(outcomes.iter()),
            ExprKind::Discount(_, body) => self.expr(body),
            ExprKind::Block(items, value) => {
                self.items(items);
                self.expr(value)
            }
        }
    }

    fn outcomes(&mut self, outcomes: impl Iterator<Item = &'f Expr>) -> TypeId {
        let mut joined = None;
        outcomes.fold(TypeId::UNKNOWN, |_, outcome| self.join(outcome, "outcome", &mut joined))
    }

    /// Adds a branch, and gives the type of the whole so far.
    fn join(&mut self, branch: &'f Expr, noun: &'static str, joined: &mut Joined) -> TypeId {
        if let Some((needed, first)) = *joined {
            self.expect(branch, needed, Need::Branch { noun, first });
            return needed;
        }
        let found = self.expr(branch);
        if found != TypeId::UNKNOWN && !matches!(branch.kind, ExprKind::Error(_)) {
            *joined = Some((found, tail(branch)));
        }
        found
    }

    fn build(&mut self, shape: &'f Shape<Expr>) -> TypeId {
        match shape {
            Shape::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.expr(part)).collect();
                self.types.build(Head::Tuple, &parts)
            }
            Shape::Record(fields) => {
                let fields = fields.iter().map(|(label, it)| (label.name.clone(), self.expr(it)));
                let fields = fields.collect();
                self.types.record(fields)
            }
            Shape::Constructor(id, fields) => {
                let maker = self.constructor(*id);
                let name = &self.declared.constructor(*id).name;
                self.apply(maker, fields, |index| Need::Field { name, index })
            }
        }
    }

    pub(super) fn field(&mut self, record: TypeId, label: &Label, at: NodeId) -> TypeId {
        self.types.field(record, &label.name).unwrap_or_else(|| {
            self.report_missing_field(record, label, at);
            TypeId::UNKNOWN
        })
    }

    fn call(&mut self, callee: &'f Expr, arguments: &'f [Expr], at: NodeId) -> TypeId {
        let mut function = self.expr(callee);
        match self.types.kind(function) {
            Kind::Built(Head::Function, parts) if parts.len() == arguments.len() + 1 => {}
            Kind::Unknown => {}
            Kind::Variable => {
                let parts = self.variables(arguments.len() + 1);
                let outline = self.types.build(Head::Function, &parts);
                self.types.unify(function, outline).expect("new variables fit any variable");
                function = outline;
            }
            _ => {
                self.report_wrong_call(callee, function, arguments.len(), at);
                function = TypeId::UNKNOWN;
            }
        }
        self.apply(function, arguments, |index| Need::Argument { callee, index })
    }

    /// `function` takes this many arguments, or is unknown.
    fn apply(
        &mut self,
        function: TypeId,
        arguments: &'f [Expr],
        need: impl Fn(usize) -> Need<'f>,
    ) -> TypeId {
        let kind = self.types.kind(function);
        for (index, argument) in arguments.iter().enumerate() {
            self.expect(argument, self.part(kind, index), need(index));
        }
        self.part(kind, arguments.len())
    }

    pub(super) fn part(&self, whole: Kind, index: usize) -> TypeId {
        match whole {
            Kind::Built(_, parts) => self.types.part(parts, index),
            _ => TypeId::UNKNOWN,
        }
    }

    fn chain(&mut self, first: &'f Expr, steps: &'f [Step]) -> TypeId {
        use Operator::*;
        let (mut left, mut left_at) = (self.expr(first), tail(first));
        for &Step { at, operator, spelling, ref operand } in steps {
            let (needed, result) = match operator {
                Or | And => (TypeId::BOOL, TypeId::BOOL),
                Equal | NotEqual => (left, TypeId::BOOL),
                Less | LessEqual | Greater | GreaterEqual => (TypeId::INT, TypeId::BOOL),
                Add | Subtract | Multiply | Divide | Remainder => (TypeId::INT, TypeId::INT),
            };
            let need = match operator {
                Equal | NotEqual => Need::Comparison(left_at),
                _ => Need::Operand(spelling),
            };
            self.fit(left, needed, left_at, need);
            self.expect(operand, needed, need);
            (left, left_at) = (result, at);
        }
        left
    }
}

/// The part of an expression that gives its value.
fn tail(mut expr: &Expr) -> NodeId {
    while let ExprKind::Block(_, inner) | ExprKind::Discount(_, inner) = &expr.kind {
        expr = inner;
    }
    expr.at
}
