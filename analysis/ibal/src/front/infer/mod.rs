//! Hindley-Milner inference, with the checks of patterns that need them to be well typed.

mod declared;
mod expressions;
mod messages;
mod patterns;

use std::time::Duration;

use surmise_core::{Budget, CancelToken, Diagnostic, Limits, NodeId};
use surmise_solve::Groups;
use surmise_solve::components::Components;

use self::declared::Schemes;
use self::messages::Need;
use super::Suggestions;
use super::coverage::{Coverage, Unmatched};
use super::hir::*;
use super::types::{Head, Kind, TypeId, Types};
use crate::codes::TYPE_ERROR;
use crate::program::{Literal, Options, Sort, VariableId};

#[derive(Debug, PartialEq, Eq)]
pub struct Typing {
    pub types: Types,
    pub of_variable: Vec<TypeId>,
    pub sorts: Vec<Sort>,
}

/// `bindings` are those of the file, followed by those of `shown`. It may name the file's last
/// expression by `result_name`.
pub fn infer(
    file: &File,
    bindings: &[Binding],
    result_name: Option<VariableId>,
    shown: Option<&Expr>,
) -> (Typing, Vec<Diagnostic<NodeId>>) {
    let mut inferrer = Inferrer {
        declared: &file.declared,
        bindings,
        types: Types::new(bindings.len() + file.uses.len()),
        schemes: Schemes::default(),
        of_variable: vec![TypeId::UNKNOWN; bindings.len()],
        arguments: vec![&[]; bindings.len()],
        coverage: Coverage::new(&file.declared),
        suggestions: Suggestions::default(),
        is_overgrown: false,
        diagnostics: Vec::new(),
    };
    inferrer.declare_types();
    inferrer.check_growth(file.at);
    inferrer.items(&file.items);
    let result = file.result.iter().map(|it| (it, result_name));
    for (expr, name) in result.chain(shown.map(|it| (it, None))) {
        let found = inferrer.expr(expr);
        name.into_iter().for_each(|name| inferrer.set(name, found));
        inferrer.check_growth(expr.at);
    }
    let Inferrer { mut types, mut of_variable, diagnostics, .. } = inferrer;
    of_variable.iter_mut().for_each(|it| *it = types.find(*it));
    let sorts = sorts(&file.declared, bindings, &types, &of_variable);
    (Typing { types, of_variable, sorts }, diagnostics)
}

fn sorts(declared: &Declared, bindings: &[Binding], types: &Types, of: &[TypeId]) -> Vec<Sort> {
    let mut has_fields = vec![false; declared.types.len()];
    declared.constructors.iter().for_each(|it| has_fields[it.owner] |= !it.fields.is_empty());
    let sort = |(binding, &id): (&Binding, _)| match (binding.role, types.kind(id)) {
        (Role::Parameter { .. }, _) => Sort::Parameter,
        (_, Kind::Built(Head::Bool | Head::Int | Head::Symbol, _)) => Sort::Atom,
        (_, Kind::Built(Head::Data(index), _)) if !has_fields[index as usize] => Sort::Atom,
        (_, Kind::Built(Head::Function, _)) => Sort::Function,
        _ => Sort::Other,
    };
    bindings.iter().zip(of).map(sort).collect()
}

struct Inferrer<'f> {
    declared: &'f Declared,
    bindings: &'f [Binding],
    types: Types,
    schemes: Schemes,
    of_variable: Vec<TypeId>,
    /// For each function that is defined by name, its arguments.
    arguments: Vec<&'f [VariableId]>,
    coverage: Coverage<'f>,
    suggestions: Suggestions,
    is_overgrown: bool,
    diagnostics: Vec<Diagnostic<NodeId>>,
}

impl<'f> Inferrer<'f> {
    fn binding(&self, variable: VariableId) -> &'f Binding {
        &self.bindings[variable.0 as usize]
    }

    fn set(&mut self, variable: VariableId, id: TypeId) {
        self.of_variable[variable.0 as usize] = id;
    }

    fn variables(&mut self, count: usize) -> Vec<TypeId> {
        (0..count).map(|_| self.types.variable()).collect()
    }

    fn items(&mut self, items: &'f [Item]) {
        for item in items {
            self.item(item);
            self.check_growth(item.at);
        }
    }

    fn item(&mut self, item: &'f Item) {
        match &item.kind {
            ItemKind::Define(definition) => self.definitions(&[definition]),
            ItemKind::Functions(run) => {
                for group in dependency_groups(run.len(), |index| &run[index].1).iter() {
                    let mut group = group.to_vec();
                    group.sort_unstable();
                    let group: Vec<_> = group.into_iter().map(|it| &run[it as usize].0).collect();
                    self.definitions(&group);
                }
            }
            ItemKind::Observe { keyword, subject, pattern } => {
                self.observation(*keyword, subject, pattern);
            }
            ItemKind::Parameter(..) | ItemKind::Reward(_) => {}
            ItemKind::RewardCase(case) => self.case(case, Unmatched::EarnsNothing, |_, _| {}),
            ItemKind::Decide { variable, options, given } => {
                given.iter().for_each(|(_, value)| _ = self.expr(value));
                let id = match options {
                    Options::Listed(listed) => listed.first().map_or(TypeId::UNKNOWN, literal_type),
                    Options::Range(..) => TypeId::INT,
                };
                self.set(*variable, id);
            }
        }
    }

    /// One definition, or functions that need each other. They are generalised together.
    fn definitions(&mut self, group: &[&'f Definition]) {
        self.types.enter();
        let results: smallvec::SmallVec<[_; 1]> = group.iter().map(|it| self.outline(it)).collect();
        for (definition, result) in group.iter().zip(results) {
            let Definition { variable, annotation, value } = definition;
            let body = if let ExprKind::Function(_, body) = &value.kind { body } else { value };
            let need = match annotation {
                Some(annotation) => Need::Annotation(annotation.at),
                None => Need::Result(*variable),
            };
            match result {
                Some(result) => self.expect(body, result, need),
                None => self.of_variable[variable.0 as usize] = self.expr(value),
            }
            self.check_growth(self.binding(*variable).at);
        }
        self.types.leave(group.iter().map(|it| self.of_variable[it.variable.0 as usize]));
    }

    /// Gives a definition as much of a type as its head tells. Returns the type that its value, or
    /// its function's body, must have.
    fn outline(&mut self, definition: &'f Definition) -> Option<TypeId> {
        let Definition { variable, annotation, value } = definition;
        let declared = annotation.as_ref().map(|it| (self.annotation(it), it.at));
        let ExprKind::Function(arguments, _) = &value.kind else {
            let (declared, _) = declared?;
            self.set(*variable, declared);
            return Some(declared);
        };
        let result = self.types.variable();
        let whole = self.function(arguments, |_| result);
        self.set(*variable, whole);
        self.arguments[variable.0 as usize] = arguments;
        if let Some((declared, at)) = declared {
            self.fit(whole, declared, self.binding(*variable).at, Need::Annotation(at));
        }
        Some(result)
    }

    fn function(
        &mut self,
        arguments: &[VariableId],
        result: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        let mut parts = self.variables(arguments.len());
        arguments.iter().zip(&parts).for_each(|(&argument, &id)| self.set(argument, id));
        parts.push(result(self));
        self.types.build(Head::Function, &parts)
    }

    /// Reports, once, that the fuel has run out.
    fn check_growth(&mut self, at: NodeId) {
        if self.types.is_spent() && !std::mem::replace(&mut self.is_overgrown, true) {
            let error = Diagnostic::error(TYPE_ERROR, at, "the types grow too large to check here")
                .with_note("A function that applies another twice can double the size of its type.")
                .with_note("Types are not checked from here on.");
            self.diagnostics.push(error);
        }
    }
}

fn literal_type(literal: &Literal) -> TypeId {
    match literal {
        Literal::Bool(_) => TypeId::BOOL,
        Literal::Int(_) => TypeId::INT,
        Literal::Symbol(_) => TypeId::SYMBOL,
    }
}

/// The groups of nodes that need each other, each after all those that it needs.
fn dependency_groups<'n>(count: usize, needs: impl Fn(usize) -> &'n [u32]) -> Groups<u32> {
    // The search is linear in the text, so it needs no limit.
    let limits = Limits { time: Duration::from_secs(u32::MAX.into()), memory_bytes: usize::MAX };
    let budget = Budget::new(limits, CancelToken::default());
    let mut components = Components::new(count);
    for root in 0..count as u32 {
        let successor = |node: u32, nth| needs(node as usize).get(nth).copied();
        components.search(root, successor, &budget).expect("the budget has no limit");
    }
    components.found
}
