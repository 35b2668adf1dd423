//! From a file with no error to the [`Program`] that the engine runs.

use super::hir;
use crate::program::*;

/// The program with nothing to show, and as yet no variables.
pub fn program(file: &hir::File) -> Program {
    Program {
        at: file.at,
        items: items(&file.items),
        result: file.result.as_ref().map(expr),
        result_name: None,
        shown: Vec::new(),
        visible: file.top_level.clone(),
        variables: Vec::new(),
        constructors: file.declared.constructors.iter().map(|it| it.name.clone()).collect(),
    }
}

pub fn variable(binding: &hir::Binding, sort: Sort) -> Variable {
    let is_answer = binding.role == hir::Role::Public && sort != Sort::Function;
    Variable { name: binding.name.clone(), at: binding.at, sort, is_answer }
}

fn items(items: &[hir::Item]) -> Vec<Item> {
    items.iter().map(|it| Item { at: it.at, kind: item(&it.kind) }).collect()
}

fn item(kind: &hir::ItemKind) -> ItemKind {
    match kind {
        hir::ItemKind::Define(it) => ItemKind::Define(it.variable, expr(&it.value)),
        hir::ItemKind::Functions(run) => {
            let named = |(it, _): &(hir::Definition, _)| match expr(&it.value).kind {
                ExprKind::Function(function) => (it.variable, *function),
                _ => unreachable!("only a syntax error leaves a function without arguments"),
            };
            ItemKind::Functions(run.iter().map(named).collect())
        }
        hir::ItemKind::Observe { keyword, subject, pattern: it } => {
            ItemKind::Observe { keyword: *keyword, subject: expr(subject), pattern: pattern(it) }
        }
        hir::ItemKind::Parameter(variable, prior) => ItemKind::Parameter(*variable, prior.clone()),
        hir::ItemKind::Reward(amount) => ItemKind::Reward(*amount),
        hir::ItemKind::RewardCase(case) => {
            let arms = case.arms.iter().map(|(it, amount)| (pattern(it), *amount));
            ItemKind::RewardCase(expr(&case.subject), arms.collect())
        }
        hir::ItemKind::Decide { variable, options, given } => {
            let given =
                given.iter().map(|(text, it)| Given { text: text.clone(), value: expr(it) });
            ItemKind::Decide {
                variable: *variable,
                options: options.clone(),
                given: given.collect(),
            }
        }
    }
}

pub fn expr(it: &hir::Expr) -> Expr {
    Expr { at: it.at, kind: expr_kind(&it.kind) }
}

fn boxed(it: &hir::Expr) -> Box<Expr> {
    Box::new(expr(it))
}

fn expr_kind(kind: &hir::ExprKind) -> ExprKind {
    use hir::ExprKind as From;
    match kind {
        From::Broken(_) => unreachable!("a file with an error is not run"),
        From::Literal(literal) => ExprKind::Literal(literal.clone()),
        From::Variable(variable) => ExprKind::Variable(*variable),
        From::Error(reason) => ExprKind::Error(reason.clone()),
        From::Build(it) => {
            let (shape, parts) = shape(it, expr);
            ExprKind::Build(shape, parts)
        }
        From::Field(record, label) => ExprKind::Field(boxed(record), label.name.clone()),
        From::Function(arguments, body) => ExprKind::Function(Box::new(Function {
            arguments: arguments.clone(),
            body: expr(body),
        })),
        From::Call(callee, all) => ExprKind::Call(boxed(callee), all.iter().map(expr).collect()),
        From::Prefix(hir::Prefix::Not, operand) => ExprKind::Not(boxed(operand)),
        From::Prefix(hir::Prefix::Negate, operand) => ExprKind::Negate(boxed(operand)),
        From::Prefix(hir::Prefix::Uniform, operand) => ExprKind::Uniform(boxed(operand)),
        From::Chain(first, steps) => {
            let step = |it: &hir::Step| Step {
                at: it.at,
                operator: it.operator,
                operand: expr(&it.operand),
            };
            ExprKind::Chain(boxed(first), steps.iter().map(step).collect())
        }
        From::If(branches, otherwise) => {
            let branches = branches.iter().map(|(condition, it)| (expr(condition), expr(it)));
            ExprKind::If(branches.collect(), boxed(otherwise))
        }
        From::Case(case) => {
            let arms = case.arms.iter().map(|(it, result)| (pattern(it), expr(result)));
            ExprKind::Case(boxed(&case.subject), arms.collect())
        }
        From::Dist(all) => {
            ExprKind::Dist(all.iter().map(|(chance, it)| (*chance, expr(it))).collect())
        }
        From::Pdist(parameter, all) => ExprKind::Pdist(*parameter, all.iter().map(expr).collect()),
        From::Discount(factor, body) => ExprKind::Discount(*factor, boxed(body)),
        From::Block(all, value) => ExprKind::Block(items(all), boxed(value)),
    }
}

fn pattern(it: &hir::Pattern) -> Pattern {
    match &it.kind {
        hir::PatternKind::Broken => unreachable!("a file with an error is not run"),
        hir::PatternKind::Any => Pattern::Any,
        hir::PatternKind::Bind(variable) => Pattern::Bind(*variable),
        hir::PatternKind::Literal(literal) => Pattern::Literal(literal.clone()),
        hir::PatternKind::Shape(it) => {
            let (shape, parts) = shape(it, pattern);
            Pattern::Shape(shape, parts)
        }
    }
}

fn shape<T, U>(it: &hir::Shape<T>, part: fn(&T) -> U) -> (Shape, Vec<U>) {
    match it {
        hir::Shape::Tuple(parts) => (Shape::Tuple, parts.iter().map(part).collect()),
        hir::Shape::Record(fields) => {
            let (names, parts) =
                fields.iter().map(|(label, it)| (label.name.clone(), part(it))).unzip();
            (Shape::Record(names), parts)
        }
        hir::Shape::Constructor(id, parts) => {
            (Shape::Constructor(*id), parts.iter().map(part).collect())
        }
    }
}
