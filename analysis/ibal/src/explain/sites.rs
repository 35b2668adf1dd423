//! Where a program chooses and observes, and what it is defining there.

use rustc_hash::FxHashMap;
use surmise_core::NodeId;

use crate::program::*;

#[derive(Default)]
pub struct Sites<'p> {
    pub choices: FxHashMap<NodeId, (&'p Expr, Owner)>,
    /// By keyword, each with the place of the whole.
    pub observations: FxHashMap<NodeId, (NodeId, &'p Expr, &'p Pattern)>,
}

#[derive(Clone, Copy, Default)]
pub struct Owner {
    /// The nearest definition around the place.
    pub variable: Option<VariableId>,
    pub is_function: bool,
    /// Whether the value at the place is that of the definition.
    pub is_its_value: bool,
    /// Whether any function lies around the place.
    pub is_called: bool,
}

impl<'p> Sites<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut sites = Self::default();
        sites.items(&program.items, Owner::default());
        program.result.iter().for_each(|it| sites.expr(it, Owner::default()));
        sites
    }

    fn items(&mut self, items: &'p [Item], outer: Owner) {
        let own = |variable, is_function| Owner {
            variable: Some(variable),
            is_function,
            is_its_value: true,
            is_called: outer.is_called || is_function,
        };
        for item in items {
            match &item.kind {
                ItemKind::Define(name, Expr { kind: ExprKind::Function(it), .. }) => {
                    self.expr(&it.body, own(*name, true))
                }
                ItemKind::Define(name, value) => self.expr(value, own(*name, false)),
                ItemKind::Functions(group) => {
                    group.iter().for_each(|(name, it)| self.expr(&it.body, own(*name, true)))
                }
                ItemKind::Observe { keyword, subject, pattern } => {
                    self.observations.insert(*keyword, (item.at, subject, pattern));
                    self.parts([subject], outer);
                }
                ItemKind::RewardCase(subject, _) => self.parts([subject], outer),
                ItemKind::Parameter(..) | ItemKind::Reward(_) | ItemKind::Decide { .. } => {}
            }
        }
    }

    fn parts(&mut self, parts: impl IntoIterator<Item = &'p Expr>, owner: Owner) {
        self.results(parts, Owner { is_its_value: false, ..owner });
    }

    fn results(&mut self, results: impl IntoIterator<Item = &'p Expr>, owner: Owner) {
        results.into_iter().for_each(|it| self.expr(it, owner));
    }

    fn expr(&mut self, expr: &'p Expr, owner: Owner) {
        use ExprKind::*;
        if matches!(expr.kind, Dist(_) | Pdist(..) | Uniform(_)) {
            self.choices.insert(expr.at, (expr, owner));
        }
        match &expr.kind {
            Literal(_) | Variable(_) | Error(_) => {}
            Build(_, parts) => self.parts(parts, owner),
            Field(inner, _) | Not(inner) | Negate(inner) | Uniform(inner) => {
                self.parts([&**inner], owner)
            }
            Function(function) => self.parts([&function.body], Owner { is_called: true, ..owner }),
            Call(callee, arguments) => self.parts(arguments.iter().chain([&**callee]), owner),
            Chain(first, steps) => {
                self.parts(steps.iter().map(|it| &it.operand).chain([&**first]), owner)
            }
            If(branches, otherwise) => {
                self.parts(branches.iter().map(|it| &it.0), owner);
                self.results(branches.iter().map(|it| &it.1).chain([&**otherwise]), owner);
            }
            Case(subject, arms) => {
                self.parts([&**subject], owner);
                self.results(arms.iter().map(|it| &it.1), owner);
            }
            Dist(branches) => self.results(branches.iter().map(|it| &it.1), owner),
            Pdist(_, branches) => self.results(branches, owner),
            Discount(_, inner) => self.expr(inner, owner),
            Block(items, result) => {
                self.items(items, owner);
                self.expr(result, owner);
            }
        }
    }
}
