//! The names in one function, and where each variable is surely its own.

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::Name;
use surmise_core::names::Role;
use surmise_syntax::ast::{AstNode, token, tokens};
use surmise_syntax::rankpl::ast;
use surmise_syntax::rankpl::kinds::*;
use surmise_syntax::{NodeOrToken, SyntaxNode, SyntaxToken, TextRange, TextSize};

#[derive(Default)]
pub(super) struct Body {
    /// In the order in which they are met.
    pub variables: Vec<Variable>,
    pub calls: Vec<SyntaxToken>,
    positions: FxHashMap<Name, usize>,
    /// The variables that every way to the current place sets.
    trail: Vec<usize>,
}

pub(super) struct Variable {
    pub name: Name,
    /// In the order of the text.
    pub uses: Vec<Use>,
    /// The stretches where it is surely set, in order. The last has no end while it is being read.
    set_in: Vec<TextRange>,
}

pub(super) struct Use {
    pub name: SyntaxToken,
    pub role: Role,
    /// Whether it needs a value that the function has not surely set by then.
    pub may_be_unset: bool,
}

/// The variables that a branch surely sets. `None` if nothing comes out at its end.
type Outcome = Option<Vec<usize>>;

const NO_END: TextSize = TextSize::new(u32::MAX);

impl Body {
    pub fn of(parts: impl Iterator<Item = SyntaxNode>) -> Self {
        let mut body = Self::default();
        parts.for_each(|it| _ = body.walk(&it));
        for variable in &mut body.variables {
            variable.uses.sort_by_key(|it| it.name.text_range().start());
        }
        body
    }

    pub fn surely_sets(&self, name: &str, at: TextSize) -> bool {
        let Some(&position) = self.positions.get(name) else { return false };
        let stretches = &self.variables[position].set_in;
        stretches[..stretches.partition_point(|it| it.start() <= at)]
            .last()
            .is_some_and(|it| at < it.end())
    }

    /// Says whether a run can go on after `node`.
    fn walk(&mut self, node: &SyntaxNode) -> bool {
        let end = node.text_range().end();
        match node.kind() {
            PARAMETER | VARIABLE_TARGET | ARRAY_TARGET => self.assign(node, end),
            ASSIGN_STMT if tokens(node).any(|it| matches!(it.kind(), ASSIGN | LONE_EQUAL)) => {
                node.children().skip(1).for_each(|it| _ = self.walk(&it));
                node.first_child().iter().for_each(|it| self.assign(it, end));
            }
            // A lone name, as one leaves it while typing, sets nothing.
            ASSIGN_STMT => self.skipped(node),
            STEP_STMT => node.children().for_each(|it| self.update(&it)),
            KEYWORD_STMT => {
                node.children().for_each(|it| _ = self.walk(&it));
                return !tokens(node).any(|it| matches!(it.kind(), RETURN_KW | BREAK_KW));
            }
            IF_STMT | NORMALLY_STMT | EITHER_STMT => return self.alternatives(node),
            WHILE_STMT | EXCEPTIONALLY_STMT => _ = self.branch(node, |it| it.sequence(node)),
            FOR_STMT => {
                let mut parts = node.children();
                parts.next().iter().for_each(|first| _ = self.walk(first));
                // The step comes before the body in the text, but runs after it.
                parts.for_each(|part| _ = self.branch(&part, |it| it.walk(&part)));
            }
            FOR_IN_STMT => self.for_in(node),
            VARIABLE => tokens(node).for_each(|it| self.note(it, Role::Read, true)),
            CALL => {
                self.calls.extend(token(node, IDENT));
                self.sequence(node);
            }
            ERROR | BROKEN_STMT => self.skipped(node),
            _ => return self.sequence(node),
        }
        true
    }

    fn sequence(&mut self, node: &SyntaxNode) -> bool {
        node.children().fold(true, |goes_on, it| self.walk(&it) & goes_on)
    }

    fn for_in(&mut self, node: &SyntaxNode) {
        let mut parts = node.children();
        let (target, collection) = (parts.next(), parts.next());
        collection.iter().for_each(|it| _ = self.walk(it));
        let from = collection.map_or(node.text_range(), |it| it.text_range()).end();
        self.branch(node, |body| {
            target.iter().for_each(|it| body.assign(it, from));
            parts.for_each(|it| _ = body.walk(&it));
            true
        });
    }

    fn alternatives(&mut self, node: &SyntaxNode) -> bool {
        let mut outcomes = Vec::new();
        for part in node.children() {
            match ast::Stmt::cast(part.clone()) {
                Some(_) => outcomes.push(self.branch(&part, |it| it.walk(&part))),
                None => _ = self.walk(&part),
            }
        }
        if outcomes.len() < 2 {
            return true;
        }
        let common = outcomes.into_iter().flatten().reduce(|mut common, other| {
            let other: FxHashSet<_> = other.into_iter().collect();
            common.retain(|it| other.contains(it));
            common
        });
        common.iter().flatten().for_each(|&it| self.set(it, node.text_range().end()));
        common.is_some()
    }

    /// Walks what may not run, and then forgets what that sets.
    fn branch(&mut self, node: &SyntaxNode, walk: impl FnOnce(&mut Self) -> bool) -> Outcome {
        let outer = self.trail.len();
        let goes_on = walk(self);
        let set = self.trail.split_off(outer);
        for &position in &set {
            if let Some(last) = self.variables[position].set_in.last_mut() {
                *last = TextRange::new(last.start(), node.text_range().end().max(last.start()));
            }
        }
        goes_on.then_some(set)
    }

    /// The variables of `target` are set from `from` on.
    fn assign(&mut self, target: &SyntaxNode, from: TextSize) {
        match (target.kind(), token(target, IDENT)) {
            (ARRAY_TARGET, _) => target.children().for_each(|it| self.assign(&it, from)),
            (VARIABLE_TARGET, _) if token(target, L_BRACKET).is_some() => self.update(target),
            (VARIABLE_TARGET | PARAMETER, Some(name)) => {
                let position = self.position(name.text());
                self.note(name, Role::Write, false);
                self.set(position, from);
            }
            _ => _ = self.sequence(target),
        }
    }

    /// A write that needs the old value.
    fn update(&mut self, target: &SyntaxNode) {
        match (target.kind(), token(target, IDENT)) {
            (VARIABLE_TARGET, Some(name)) => {
                self.note(name, Role::Write, true);
                self.sequence(target);
            }
            (ARRAY_TARGET, _) => target.children().for_each(|it| self.update(&it)),
            _ => _ = self.walk(target),
        }
    }

    /// Reads the names in text that does not parse by what follows them.
    fn skipped(&mut self, node: &SyntaxNode) {
        let tokens = node.descendants_with_tokens().filter_map(NodeOrToken::into_token);
        let mut tokens = tokens.filter(|it| !it.kind().is_trivia()).peekable();
        while let Some(name) = tokens.find(|it| it.kind() == IDENT) {
            match tokens.peek().map(SyntaxToken::kind) {
                Some(L_PAREN) => self.calls.push(name),
                Some(ASSIGN) => self.note(name, Role::Write, false),
                _ => self.note(name, Role::Read, true),
            }
        }
    }

    fn note(&mut self, name: SyntaxToken, role: Role, needs_value: bool) {
        let position = self.position(name.text());
        let may_be_unset = needs_value && !self.is_set(position);
        self.variables[position].uses.push(Use { name, role, may_be_unset });
    }

    fn position(&mut self, name: &str) -> usize {
        *self.positions.entry(name.into()).or_insert_with(|| {
            self.variables.push(Variable { name: name.into(), uses: vec![], set_in: vec![] });
            self.variables.len() - 1
        })
    }

    fn is_set(&self, position: usize) -> bool {
        self.variables[position].set_in.last().is_some_and(|it| it.end() == NO_END)
    }

    fn set(&mut self, position: usize, from: TextSize) {
        if !self.is_set(position) {
            self.variables[position].set_in.push(TextRange::new(from, NO_END));
            self.trail.push(position);
        }
    }
}
