//! Which binding each name of a variable or parameter means.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Diagnostic, Edit, Name, NodeId};
use surmise_syntax::ibal::kinds::REWARD;
use surmise_syntax::{SyntaxNode, SyntaxToken};

use super::Lowerer;
use crate::codes::{UNDEFINED_VARIABLE, UNUSED_VARIABLE};
use crate::front::hir::{Binding, Role};
use crate::program::VariableId;

#[derive(Default)]
pub(super) struct Scope {
    pub bindings: Vec<Binding>,
    pub uses: Vec<(NodeId, VariableId)>,
    /// The definitions that deserve a warning if nothing uses them.
    pub meant_for_use: Vec<(VariableId, SyntaxNode)>,
    /// The runs of functions whose text is being lowered, outermost first.
    pub groups: Vec<Group>,
    is_used: Vec<bool>,
    names: FxHashMap<Name, VariableId>,
    /// Each binding in scope, with the one that it shadows.
    trail: Vec<(VariableId, Option<VariableId>)>,
    /// For each name that was not found, the indices of its diagnostics.
    missed: FxHashMap<Name, Vec<usize>>,
}

/// Functions that see each other. Their variables are numbered in a row.
pub(super) struct Group {
    pub first: u32,
    pub count: u32,
    /// The index of the one that is being lowered, and those that it has named.
    pub current: u32,
    pub needs: Vec<u32>,
}

impl Scope {
    pub fn seeing(bindings: Vec<Binding>, visible: &[VariableId]) -> Self {
        let mut scope = Self { is_used: vec![false; bindings.len()], bindings, ..Self::default() };
        visible.iter().for_each(|&variable| _ = scope.reveal(variable));
        scope
    }

    pub fn get(&self, variable: VariableId) -> &Binding {
        &self.bindings[variable.0 as usize]
    }

    pub fn next_variable(&self) -> VariableId {
        VariableId(self.bindings.len() as u32)
    }

    pub fn visible(&self) -> Vec<VariableId> {
        self.trail.iter().map(|it| it.0).collect()
    }

    /// Brings a binding into scope, and gives the one that it shadows.
    pub fn reveal(&mut self, variable: VariableId) -> Option<VariableId> {
        let shadowed = self.names.insert(self.get(variable).name.clone(), variable);
        self.trail.push((variable, shadowed));
        shadowed
    }

    fn note_use(&mut self, variable: VariableId, at: NodeId) {
        self.uses.push((at, variable));
        let started = self.groups.partition_point(|group| group.first <= variable.0);
        if let Some(group) = self.groups[..started].last_mut()
            && let index = variable.0 - group.first
            && index < group.count
        {
            group.needs.push(index);
            if index == group.current {
                return;
            }
        }
        self.is_used[variable.0 as usize] = true;
    }

    pub fn mark_used(&mut self, variable: VariableId) {
        self.is_used[variable.0 as usize] = true;
    }
}

impl Lowerer<'_> {
    /// Runs `lower`, and forgets the names that it brings into scope.
    pub(super) fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.trail.len();
        let result = lower(self);
        let Scope { trail, names, bindings, .. } = &mut self.scope;
        for (variable, shadowed) in trail.drain(outer..).rev() {
            let name = &bindings[variable.0 as usize].name;
            match shadowed {
                Some(shadowed) => names.insert(name.clone(), shadowed),
                None => names.remove(name),
            };
        }
        result
    }

    /// A binding that is not in scope yet.
    pub(super) fn new_binding(&mut self, name: &SyntaxToken, role: Role) -> VariableId {
        let (variable, at) = (self.scope.next_variable(), self.place(name.text_range()));
        self.scope.bindings.push(Binding { name: name.text().into(), at, role, hides: false });
        self.scope.is_used.push(false);
        variable
    }

    /// Binds one name of a pattern or argument list, whose first variable is `first`.
    pub(super) fn bind_once(
        &mut self,
        name: &SyntaxToken,
        first: VariableId,
        owner: &str,
    ) -> VariableId {
        let variable = self.new_binding(name, Role::Value);
        let hidden = if name.text() == "_" { None } else { self.scope.reveal(variable) };
        self.scope.bindings[variable.0 as usize].hides =
            hidden.is_some_and(|it| !matches!(self.scope.get(it).role, Role::Parameter { .. }));
        if let Some(earlier) = hidden.filter(|&it| it >= first) {
            let [at, earlier] = [variable, earlier].map(|it| self.scope.get(it).at);
            let message = format!("`{}` comes twice in this {owner}", name.text());
            self.report_duplicate(at, Some(earlier), message);
        }
        variable
    }

    pub(super) fn resolve(&mut self, name: &str, at: NodeId) -> Option<VariableId> {
        if let Some(&variable) = self.scope.names.get(name) {
            self.scope.note_use(variable, at);
            return Some(variable);
        }
        if !self.damage.doubts(name) {
            let candidates = self.scope.names.keys().chain(self.constructors.keys());
            let meant = self.suggestions.closest(name, candidates.map(Name::as_str));
            let error =
                Diagnostic::error(UNDEFINED_VARIABLE, at, format!("`{name}` is not defined"));
            self.scope.missed.entry(name.into()).or_default().push(self.diagnostics.len());
            self.diagnostics.push(error.with_suggestion(at, meant));
        }
        None
    }

    /// Rewords the errors, from index `since` on, of uses that came too early for this definition.
    pub(super) fn explain_early_uses(&mut self, variable: VariableId, since: usize) {
        let Binding { name, at, .. } = &self.scope.bindings[variable.0 as usize];
        let Some(missed) = self.scope.missed.get_mut(name) else { return };
        for index in missed.split_off(missed.partition_point(|&index| index < since)) {
            let used_at = self.diagnostics[index].at;
            let message = format!("`{name}` is not defined yet");
            self.diagnostics[index] = Diagnostic::error(UNDEFINED_VARIABLE, used_at, message)
                .with_related(*at, format!("`{name}` is visible only after this definition"))
                .with_note(
                    "Only definitions with arguments, such as `f(x) = …`, see themselves and \
                     each other, and only with no other item between them.",
                );
        }
    }

    pub(super) fn report_unused(&mut self, root: &SyntaxNode) {
        let mut unused = std::mem::take(&mut self.scope.meant_for_use);
        unused.retain(|&(variable, _)| {
            let name = &self.scope.get(variable).name;
            !(self.scope.is_used[variable.0 as usize]
                || name.starts_with('_')
                || self.damage.doubts(name))
        });
        if unused.is_empty() {
            return;
        }
        let has_rewards = root.descendants().any(|it| it.kind() == REWARD);
        let mut places = BTreeMap::new();
        for (variable, definition) in unused {
            let whole = self.removable(&definition, has_rewards);
            places.insert(variable, (whole, vec![self.scope.get(variable).at]));
        }
        // An unused function may still name itself.
        for (at, variable) in &self.scope.uses {
            places.entry(*variable).and_modify(|(_, places)| places.push(*at));
        }
        let taken: FxHashSet<_> = self.scope.bindings.iter().map(|it| it.name.as_str()).collect();
        for (variable, (whole, places)) in places {
            let Binding { name, at, .. } = self.scope.get(variable);
            let mut warning =
                Diagnostic::warning(UNUSED_VARIABLE, *at, format!("`{name}` is never used"));
            let quiet = format!("_{name}");
            if !taken.contains(quiet.as_str()) {
                let edits = places.into_iter().map(|at| Edit::Replace(at, quiet.clone()));
                warning = warning
                    .with_note(format!("help: if that is meant, call it `{quiet}`"))
                    .with_fix(format!("Rename to `{quiet}`"), edits.collect());
            }
            if let Some(whole) = whole {
                warning = warning.with_fix(format!("Remove `{name}`"), vec![Edit::Remove(whole)]);
            }
            self.diagnostics.push(warning);
        }
    }
}
