//! What must be known of every function before any is compiled: what it captures, and whether a
//! call of it can earn anything.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Stop};

use super::{Aim, Watched};
use crate::code::Variable;
use crate::head::BodyId;
use crate::program::*;

#[derive(Default)]
pub(super) struct Survey<'s> {
    /// The first is the program's body.
    functions: Vec<Facts>,
    by_address: FxHashMap<*const Function, BodyId>,
    named: FxHashMap<VariableId, BodyId>,
    /// The function in whose body each variable is bound.
    owners: FxHashMap<VariableId, BodyId>,
    /// Whether a function that is used as a value earns.
    pub values_earn: bool,
    pub has_rewards: bool,
    watched: &'s [Watched],
}

#[derive(Default)]
struct Facts {
    captures: BTreeSet<VariableId>,
    /// The functions that call it by name, and those that use it as a value.
    callers: Vec<BodyId>,
    users: Vec<BodyId>,
    calls_a_value: bool,
    earns: bool,
}

const TOP: BodyId = 0;

impl<'s> Survey<'s> {
    pub fn of(program: &Program, aim: Aim<'s>, budget: &Budget) -> Result<Self, Stop> {
        let mut survey =
            Self { functions: vec![Facts::default()], watched: aim.watched, ..Self::default() };
        survey.items(&program.items, TOP);
        program
            .result
            .iter()
            .chain(aim.shown.iter().copied())
            .for_each(|expr| survey.expr(expr, TOP));
        survey.spread_captures(budget)?;
        survey.spread_earning();
        Ok(survey)
    }

    pub fn function_count(&self) -> usize {
        self.functions.len()
    }

    pub fn id(&self, function: &Function) -> BodyId {
        self.by_address[&std::ptr::from_ref(function)]
    }

    pub fn named(&self, variable: VariableId) -> Option<BodyId> {
        self.named.get(&variable).copied()
    }

    /// A named function is never captured: what it captures is, in its place.
    pub fn captures(&self, function: BodyId) -> Vec<Variable> {
        self.functions[function as usize].captures.iter().map(|it| it.0).collect()
    }

    pub fn earns(&self, function: BodyId) -> bool {
        self.functions[function as usize].earns
    }

    fn spread_captures(&mut self, budget: &Budget) -> Result<(), Stop> {
        let captures = (0..)
            .zip(&self.functions)
            .flat_map(|(id, it)| it.captures.iter().map(move |&it| (id, it)));
        let mut open: Vec<(BodyId, _)> = captures.collect();
        while let Some((function, variable)) = open.pop() {
            let Facts { callers, users, .. } = &self.functions[function as usize];
            budget.spend(1 + callers.len() + users.len())?;
            for outer in [&callers[..], users].concat() {
                if self.capture(variable, outer) {
                    open.push((outer, variable));
                }
            }
        }
        Ok(())
    }

    fn capture(&mut self, variable: VariableId, function: BodyId) -> bool {
        self.owners.get(&variable) != Some(&function)
            && self.functions[function as usize].captures.insert(variable)
    }

    fn spread_earning(&mut self) {
        let all = 0..self.functions.len();
        let mut open: Vec<_> =
            all.clone().filter(|&it| std::mem::take(&mut self.functions[it].earns)).collect();
        while let Some(function) = open.pop() {
            if std::mem::replace(&mut self.functions[function].earns, true) {
                continue;
            }
            open.extend(self.functions[function].callers.iter().map(|&it| it as usize));
            if !self.functions[function].users.is_empty()
                && !std::mem::replace(&mut self.values_earn, true)
            {
                open.extend(all.clone().filter(|&it| self.functions[it].calls_a_value));
            }
        }
    }

    fn declare(&mut self, name: Option<VariableId>, function: &Function) -> BodyId {
        let id = self.functions.len() as BodyId;
        self.functions.push(Facts::default());
        self.by_address.insert(function, id);
        self.named.extend(name.map(|name| (name, id)));
        self.owners.extend(function.arguments.iter().map(|&it| (it, id)));
        function.arguments.iter().for_each(|&it| self.watch(Watched::Variable(it), id));
        name.into_iter().for_each(|it| self.watch(Watched::Calls(it), id));
        id
    }

    fn watch(&mut self, candidate: Watched, within: BodyId) {
        self.functions[within as usize].earns |= self.watched.binary_search(&candidate).is_ok();
    }

    fn items(&mut self, items: &[Item], within: BodyId) {
        for item in items {
            match &item.kind {
                ItemKind::Define(name, Expr { kind: ExprKind::Function(function), .. }) => {
                    let id = self.declare(Some(*name), function);
                    self.expr(&function.body, id);
                }
                ItemKind::Define(variable, value) => {
                    self.owners.insert(*variable, within);
                    self.expr(value, within);
                }
                ItemKind::Functions(group) => {
                    let ids: Vec<_> =
                        group.iter().map(|(name, it)| self.declare(Some(*name), it)).collect();
                    group
                        .iter()
                        .zip(ids)
                        .for_each(|((_, function), id)| self.expr(&function.body, id));
                }
                ItemKind::Observe { subject, pattern, .. } => {
                    self.expr(subject, within);
                    self.pattern(pattern, within);
                }
                ItemKind::Parameter(variable, _) => _ = self.owners.insert(*variable, within),
                ItemKind::Reward(_) => self.reward(within),
                ItemKind::RewardCase(subject, arms) => {
                    self.reward(within);
                    self.expr(subject, within);
                    arms.iter().for_each(|(pattern, _)| self.pattern(pattern, within));
                }
                ItemKind::Decide { variable, given, .. } => {
                    self.owners.insert(*variable, within);
                    given.iter().for_each(|it| self.expr(&it.value, within));
                }
            }
            if let ItemKind::Define(variable, _) | ItemKind::Decide { variable, .. } = item.kind
                && self.watched.binary_search(&Watched::Variable(variable)).is_ok()
            {
                self.read(variable, within);
                self.functions[within as usize].earns = true;
            }
        }
    }

    fn reward(&mut self, within: BodyId) {
        (self.has_rewards, self.functions[within as usize].earns) = (true, true);
    }

    fn pattern(&mut self, pattern: &Pattern, within: BodyId) {
        match pattern {
            Pattern::Bind(variable) => {
                self.owners.insert(*variable, within);
                self.watch(Watched::Variable(*variable), within);
            }
            Pattern::Shape(_, parts) => parts.iter().for_each(|part| self.pattern(part, within)),
            Pattern::Any | Pattern::Literal(_) => {}
        }
    }

    fn read(&mut self, variable: VariableId, within: BodyId) {
        match self.named(variable) {
            Some(function) => self.functions[function as usize].users.push(within),
            None => _ = self.capture(variable, within),
        }
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, within: BodyId) {
        exprs.into_iter().for_each(|expr| self.expr(expr, within));
    }

    fn expr(&mut self, expr: &Expr, within: BodyId) {
        use ExprKind::*;
        self.watch(Watched::Branch(expr.at), within);
        match &expr.kind {
            Literal(_) | Error(_) => {}
            Variable(variable) => self.read(*variable, within),
            Build(_, parts) => self.exprs(parts, within),
            Field(inner, _) | Not(inner) | Negate(inner) | Uniform(inner) | Discount(_, inner) => {
                self.expr(inner, within)
            }
            Function(function) => {
                let id = self.declare(None, function);
                self.functions[id as usize].users.push(within);
                self.expr(&function.body, id);
            }
            Call(callee, arguments) => {
                match self.callee(callee) {
                    Some(function) => self.functions[function as usize].callers.push(within),
                    None => {
                        self.functions[within as usize].calls_a_value = true;
                        self.expr(callee, within);
                    }
                }
                self.exprs(arguments, within);
            }
            Chain(first, steps) => {
                self.exprs([&**first].into_iter().chain(steps.iter().map(|it| &it.operand)), within)
            }
            If(branches, otherwise) => {
                self.exprs(branches.iter().flat_map(|(a, b)| [a, b]).chain([&**otherwise]), within)
            }
            Case(subject, arms) => {
                self.expr(subject, within);
                for (pattern, result) in arms {
                    self.pattern(pattern, within);
                    self.expr(result, within);
                }
            }
            Dist(branches) => self.exprs(branches.iter().map(|(_, it)| it), within),
            Pdist(parameter, branches) => {
                self.read(*parameter, within);
                self.exprs(branches, within);
            }
            Block(items, result) => {
                self.items(items, within);
                self.expr(result, within);
            }
        }
    }

    /// The function that is called, if it is called by its name.
    pub fn callee(&self, callee: &Expr) -> Option<BodyId> {
        if let ExprKind::Variable(variable) = callee.kind { self.named(variable) } else { None }
    }
}
