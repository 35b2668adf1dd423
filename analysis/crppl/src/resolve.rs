//! Turns the units of a file with no static error into a [`Program`].

use crate::definitions::Definitions;
use crate::program::*;
use crate::types::Types;
use crate::unit::{Lowered, Role, Unit};

pub fn program(definitions: &Definitions<'_>, types: &mut Types<'_>) -> Program {
    let (constants, functions): (Vec<_>, Vec<_>) = (definitions.units.iter().enumerate())
        .filter(|&(index, unit)| unit.role != Role::TopLevel || index == definitions.main)
        .map(|(index, _)| index)
        .partition(|&index| definitions.units[index].role == Role::Constant);
    let mut ids = vec![0; definitions.units.len()];
    for (id, &unit) in (0..).zip(&constants).chain((0..).zip(&functions)) {
        ids[unit] = id;
    }
    let resolver = |index| Resolver::new(definitions, &ids, index);
    let main = resolver(definitions.main);
    let shown = main.unit.expressions.iter().zip(&main.unit.shown_texts);
    Program {
        constants: constants.iter().map(|&index| resolver(index).constant(types)).collect(),
        functions: functions.iter().map(|&index| resolver(index).function(types)).collect(),
        main: FunctionId(ids[definitions.main]),
        shown: shown
            .map(|(e, text)| Shown { text: text.clone(), value: main.expression(e) })
            .collect(),
    }
}

struct Resolver<'u> {
    index: usize,
    unit: &'u Unit,
    sources: Vec<Source>,
    callees: Vec<Callee>,
}

impl<'u> Resolver<'u> {
    /// `ids` has each unit's position among the constants or among the functions.
    fn new(definitions: &Definitions<'u>, ids: &[u32], index: usize) -> Self {
        let unit = &*definitions.units[index];
        let mut slots = 0;
        let sources = unit.names.iter().map(|(name, uses)| {
            if !uses.is_variable() {
                return Source::Constant(ConstantId(ids[definitions.constants[name.as_str()]]));
            }
            slots += 1;
            Source::Variable(Slot(slots - 1))
        });
        let callees =
            unit.callees.iter().map(|name| match definitions.functions.get(name.as_str()) {
                Some(&function) => Callee::Function(FunctionId(ids[function])),
                None => {
                    Callee::Builtin(Builtin::named(name).expect("the check found every callee"))
                }
            });
        Self { index, unit, sources: sources.collect(), callees: callees.collect() }
    }

    fn constant(&self, types: &mut Types<'_>) -> Constant {
        Constant {
            name: self.unit.name.clone(),
            at: self.unit.at.in_unit(self.index),
            ty: types.of_unit(self.index),
            is_int: self.is_declared_int(),
            value: self.expression(&self.unit.expressions[0]),
        }
    }

    fn function(&self, types: &mut Types<'_>) -> Function {
        let (unit, out) = (self.unit, self.unit.out());
        let variables = unit.variables().map(|(id, name, uses)| Variable {
            name: name.clone(),
            at: uses.first,
            ty: types.of_variable(self.index, id),
            is_int: uses.declarations.iter().any(|declaration| declaration.is_int)
                || out == Some(id) && self.is_declared_int(),
        });
        Function {
            name: unit.name.clone(),
            at: unit.at.in_unit(self.index),
            is_top_level: unit.role == Role::TopLevel,
            arity: unit.parameters.len(),
            variables: variables.collect(),
            result: (!unit.is_void).then(|| types.of_unit(self.index)),
            out: out.map(|out| self.slot(out)),
            body: self.block(&unit.body),
            watched: unit.watched.clone(),
        }
    }

    fn is_declared_int(&self) -> bool {
        self.unit.declared.is_some_and(|declaration| declaration.is_int)
    }

    fn slot(&self, name: usize) -> Slot {
        match self.sources[name] {
            Source::Variable(slot) => slot,
            Source::Constant(_) => unreachable!("a name that is set is a variable"),
        }
    }

    fn block(&self, block: &Block<Lowered>) -> Block {
        let resolve =
            |s: &Stmt<Lowered>| Stmt { at: s.at, whole: s.whole, kind: self.statement(s) };
        block.iter().map(resolve).collect()
    }

    fn guarded(&self, Guarded { guard, body }: &Guarded<Lowered>) -> Guarded {
        Guarded { guard: self.expression(guard), body: self.block(body) }
    }

    fn statement(&self, statement: &Stmt<Lowered>) -> StmtKind {
        let all = |branches: &[_]| branches.iter().map(|branch| self.guarded(branch)).collect();
        match statement.kind {
            StmtKind::Skip => StmtKind::Skip,
            StmtKind::Abort => StmtKind::Abort,
            StmtKind::Assign { target, name, ref value } => {
                let value = value.as_ref().map(|value| self.expression(value));
                StmtKind::Assign { target: self.slot(target), name, value }
            }
            StmtKind::Call(ref call) => StmtKind::Call(self.expression(call)),
            StmtKind::Observe { keyword, ref condition } => {
                StmtKind::Observe { keyword, condition: self.expression(condition) }
            }
            StmtKind::Return { keyword, ref result } => {
                let result = result.as_ref().map(|(out, e)| (self.slot(*out), self.expression(e)));
                StmtKind::Return { keyword, result }
            }
            StmtKind::Query { keyword, ref body } => {
                StmtKind::Query { keyword, body: self.block(body) }
            }
            StmtKind::Block(ref body) => StmtKind::Block(self.block(body)),
            StmtKind::If { ref branches, ref otherwise } => {
                StmtKind::If { branches: all(branches), otherwise: self.block(otherwise) }
            }
            StmtKind::Choice { ref branches, ref otherwise } => {
                StmtKind::Choice { branches: all(branches), otherwise: self.block(otherwise) }
            }
            StmtKind::While(ref looped) => StmtKind::While(self.guarded(looped)),
            StmtKind::DoWhile(ref looped) => StmtKind::DoWhile(self.guarded(looped)),
        }
    }

    fn expression(&self, expression: &Expr<Lowered>) -> Expr {
        let boxed = |inner| Box::new(self.expression(inner));
        let kind = match &expression.kind {
            ExprKind::Literal(value) => ExprKind::Literal(value.clone()),
            ExprKind::Read(name) => ExprKind::Read(self.sources[*name]),
            ExprKind::Call { callee, name, arguments } => ExprKind::Call {
                callee: self.callees[*callee],
                name: *name,
                arguments: arguments.iter().map(|argument| self.expression(argument)).collect(),
            },
            ExprKind::Not(operand) => ExprKind::Not(boxed(operand)),
            ExprKind::Negate(operand) => ExprKind::Negate(boxed(operand)),
            ExprKind::Chain { first, steps } => {
                let steps = steps.iter().map(|&Step { at, operator, ref operand }| Step {
                    at,
                    operator,
                    operand: self.expression(operand),
                });
                ExprKind::Chain { first: boxed(first), steps: steps.collect() }
            }
            ExprKind::Choice { options, otherwise } => {
                let options = options.iter().map(|Alternative { value, chance }| Alternative {
                    value: self.expression(value),
                    chance: self.expression(chance),
                });
                ExprKind::Choice { options: options.collect(), otherwise: boxed(otherwise) }
            }
        };
        Expr { at: expression.at, kind }
    }
}
