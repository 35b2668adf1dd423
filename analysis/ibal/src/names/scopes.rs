//! Which binding each name of a variable or parameter means.

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::{Builder, Role, SymbolKind};
use surmise_syntax::ibal::kinds::{CAPITALISED, DOT, IDENT};
use surmise_syntax::{NodeOrToken, SyntaxNode, SyntaxToken, TextRange, TextSize};

use super::Resolver;
use super::flow::Value;

const RESULT: &str = "result";

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub symbol: usize,
    pub value: Value,
}

#[derive(Default)]
pub(super) struct Scopes {
    visible: FxHashMap<Name, Binding>,
    /// Each binding in scope, with the one that it shadows.
    trail: Vec<(Binding, Option<Binding>)>,
    /// The bindings whose scope a syntax error has cut short, innermost first. The text that the
    /// parser then skips was meant to see them.
    pub cut_short: Vec<Binding>,
    /// The program's last expression, once it is read. An `expect` comment can name it.
    pub result: Option<Value>,
}

impl Scopes {
    pub fn symbols(&self) -> impl Iterator<Item = usize> {
        self.visible.values().map(|it| it.symbol)
    }
}

impl Resolver {
    /// Runs `read`, and ends the scopes that it opens where `node` ends.
    pub(super) fn scoped<T>(&mut self, node: &SyntaxNode, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scopes.trail.len();
        let result = read(self);
        if self.scopes.trail.len() == outer {
            return result;
        }
        let (end, is_unfinished) = (self.names.reach(node), Builder::is_unfinished(node));
        for (binding, shadowed) in self.scopes.trail.drain(outer..).rev() {
            let symbol = self.names.symbol(binding.symbol);
            if !symbol.scope.is_empty() {
                symbol.scope = stretch(symbol.scope.start(), end);
            }
            match shadowed {
                Some(shadowed) => self.scopes.visible.insert(symbol.name.clone(), shadowed),
                None => self.scopes.visible.remove(&symbol.name),
            };
            self.scopes.cut_short.extend(is_unfinished.then_some(binding));
        }
        result
    }

    /// A binding that is not in scope yet.
    pub(super) fn binding(
        &mut self,
        name: &SyntaxToken,
        kind: SymbolKind,
        extent: TextRange,
    ) -> Binding {
        let symbol = self.names.add(name, kind, extent);
        self.names.mention(name, symbol, Role::Definition);
        self.names.symbol(symbol).container = self.container;
        Binding { symbol, value: self.flow.fresh() }
    }

    /// Brings a binding into scope from an offset of the current tree on.
    pub(super) fn reveal(&mut self, binding: Binding, from: TextSize) {
        let start = self.names.place(TextRange::empty(from)).start();
        self.names.symbol(binding.symbol).scope = stretch(start, self.names.whole_file().end());
        self.show(binding);
    }

    fn show(&mut self, binding: Binding) {
        let name = self.names.symbol(binding.symbol).name.clone();
        let shadowed = self.scopes.visible.insert(name, binding);
        self.scopes.trail.push((binding, shadowed));
    }

    pub(super) fn variable(&mut self, name: &SyntaxToken, role: Role) -> Value {
        let Some(&Binding { symbol, value }) = self.scopes.visible.get(name.text()) else {
            let result = self.scopes.result.filter(|_| name.text() == RESULT);
            return result.unwrap_or_else(|| self.flow.fresh());
        };
        self.names.mention(name, symbol, role);
        value
    }

    /// Makes what it can of the names in text that does not parse.
    pub(super) fn skipped(&mut self, node: &SyntaxNode) {
        if node.text_range().is_empty() {
            return;
        }
        self.scoped(node, |this| {
            let cut_short = std::mem::take(&mut this.scopes.cut_short);
            cut_short.into_iter().rev().for_each(|it| this.show(it));
            let mut previous = None;
            let tokens = node.descendants_with_tokens().filter_map(NodeOrToken::into_token);
            for token in tokens.filter(|it| !it.kind().is_trivia()) {
                match (previous.replace(token.kind()), token.kind()) {
                    (Some(DOT), _) => {}
                    (_, IDENT) => _ = this.variable(&token, Role::Read),
                    (_, CAPITALISED) => _ = this.construction(&token, &[]),
                    _ => {}
                }
            }
        });
        self.scopes.cut_short.clear();
    }
}

/// An empty scope holds no place, so one that holds a single place starts a little early.
fn stretch(start: TextSize, end: TextSize) -> TextRange {
    match end.checked_sub(1.into()).filter(|_| start <= end) {
        Some(before_end) => TextRange::new(start.min(before_end), end),
        None => TextRange::empty(end),
    }
}
