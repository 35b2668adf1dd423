//! What a piece of a program reads, sets and gives.

use std::collections::BTreeSet;

use super::*;

impl Stmt {
    /// Also those in the statements inside.
    pub fn each_read(&self, visit: &mut impl FnMut(Slot)) {
        self.walk(&mut |inner, _| inner.expressions().for_each(|it| it.each_read(visit)));
    }

    /// Visits each assignment, also those inside, with the variable that it sets.
    pub fn each_write<'s>(&'s self, visit: &mut impl FnMut(Slot, &'s Self)) {
        self.walk(&mut |inner, _| {
            if let StmtKind::Assign { target, .. }
            | StmtKind::Return { result: Some((target, _)), .. } = inner.kind
            {
                visit(target, inner);
            }
        });
    }
}

impl Expr {
    fn each_read(&self, visit: &mut impl FnMut(Slot)) {
        self.walk(&mut |it| {
            if let ExprKind::Read(Source::Variable(slot)) = it.kind {
                visit(slot);
            }
        });
    }

    pub fn variables(&self) -> BTreeSet<Slot> {
        let mut slots = BTreeSet::new();
        self.each_read(&mut |slot| slots.extend([slot]));
        slots
    }

    /// Whether it is sure neither to draw, nor to call a function of the file, nor to fail.
    pub fn is_plain(&self) -> bool {
        let cannot_fail = |step: &Step| match (step.operator, &step.operand.kind) {
            (_, ExprKind::Literal(Value::Number(number))) if !number.is_zero() => true,
            (operator, _) => !matches!(operator, Operator::Divide | Operator::Remainder),
        };
        !self.has_part(|part| match &part.kind {
            ExprKind::Call { callee: Callee::Builtin(builtin), .. } => builtin.samples(),
            ExprKind::Call { .. } | ExprKind::Choice { .. } => true,
            ExprKind::Chain { steps, .. } => !steps.iter().all(cannot_fail),
            _ => false,
        })
    }

    pub fn calls_a_function(&self) -> bool {
        self.has_part(|it| matches!(it.kind, ExprKind::Call { callee: Callee::Function(_), .. }))
    }
}

impl Program {
    /// The expression stands in `function`.
    pub fn type_of(&self, function: FunctionId, expr: &Expr) -> Type {
        use Operator::{Add, Divide, Multiply, Remainder, Subtract};
        match &expr.kind {
            ExprKind::Literal(value) => value.ty(),
            ExprKind::Read(Source::Constant(constant)) => self[*constant].ty,
            ExprKind::Read(Source::Variable(slot)) => self[function][*slot].ty,
            ExprKind::Call { callee: Callee::Builtin(builtin), .. } => builtin.result(),
            ExprKind::Call { callee: Callee::Function(callee), .. } => {
                self[*callee].result.unwrap_or(Type::Number)
            }
            ExprKind::Chain { steps, .. } => match steps[0].operator {
                Add | Subtract | Multiply | Divide | Remainder => Type::Number,
                _ => Type::Boolean,
            },
            ExprKind::Negate(_) => Type::Number,
            ExprKind::Not(_) => Type::Boolean,
            ExprKind::Choice { otherwise, .. } => self.type_of(function, otherwise),
        }
    }
}
