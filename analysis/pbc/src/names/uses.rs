//! The names that declarations, laws, queries and expectations use.

use surmise_core::names::{Expectation, Order, Role, SymbolKind};
use surmise_syntax::ast::{token, tokens};
use surmise_syntax::pbc::kinds::*;
use surmise_syntax::pbc::parse_formula;
use surmise_syntax::{NodeOrToken, SyntaxNode, SyntaxToken, TextRange};

use super::declarations::label_key;
use super::{AB, BOOLEAN, BUILT_IN_CONSTANTS, BUILT_IN_OBJECTS, Resolver, is_kind};

impl Resolver {
    pub(super) fn resolve_all(&mut self, root: &SyntaxNode) {
        root.children().for_each(|it| self.walk(&it, Role::Read));
        if root.descendants_with_tokens().any(|it| it.kind() == PRECEDES) {
            let (symbols, cause) = (self.objects.clone(), "`@<` orders objects by their names");
            self.names.order(Order { symbols, built_ins: BUILT_IN_OBJECTS, cause });
        }
    }

    /// The argument is a label, and perhaps an outcome as a row prints it.
    pub(super) fn expectation(&mut self, expectation: &Expectation) {
        self.names.enter_comment(expectation.offset);
        let root = parse_formula(&expectation.argument).root();
        let tokens = root.descendants_with_tokens().filter_map(NodeOrToken::into_token);
        let mut tokens = tokens.filter(|it| !it.kind().is_trivia());
        if let Some(label) = tokens.next()
            && let Some(&query) = self.labels.get(label_key(label.text()).as_str())
        {
            self.names.mention(&label, query, Role::Read);
        }
        tokens.filter(|it| it.kind() == IDENT).for_each(|it| self.use_term(&it, Role::Read));
    }

    /// `role` is that of a constant which stands here.
    fn walk(&mut self, node: &SyntaxNode, role: Role) {
        self.own_words(node, role);
        let has_head = node.kind() == LAW && has_head_first(node);
        let is_conjunction = node.kind() == CHAIN
            && tokens(node).next().is_some_and(|it| matches!(it.kind(), AND | COMMA));
        let is_effect = node.kind() == CLAUSE && is_effect(node);
        for (index, child) in node.children().enumerate() {
            let role = match node.kind() {
                LAW | CLAUSE if index == 0 && (has_head || is_effect) => Role::Write,
                PAREN | BRACES | PREFIX | NEGATION | QUANTIFIED => role,
                CHAIN | TABLE if index == 0 || is_conjunction => role,
                _ => Role::Read,
            };
            self.walk(&child, role);
        }
        if node.kind() == MACRO {
            self.parameters = Default::default();
        }
    }

    /// Resolves the tokens directly under `node`, but for those that it declares.
    fn own_words(&mut self, node: &SyntaxNode, role: Role) {
        let mut words = tokens(node).filter(|it| matches!(it.kind(), IDENT | PARAMETER));
        match node.kind() {
            SORT_NAMES | VARIABLES => {}
            SIGNATURE if node.parent().is_none_or(|it| it.kind() != KIND) => {}
            MACRO => self.declare_parameters(node),
            OBJECTS | NAMED_SORT => words.next().iter().for_each(|it| self.use_sort(it)),
            KIND => match words.next() {
                Some(word) if is_kind(word.text()) => self.names.keyword(&word),
                word => word.iter().for_each(|it| self.use_sort(it)),
            },
            SETTING => words.next().iter().for_each(|it| self.names.keyword(it)),
            DIRECTIVE | QUERY => {
                words.next().iter().for_each(|it| self.names.keyword(it));
                // What `show` and `hide` list is ignored, but should follow a rename.
                words.for_each(|it| self.use_any(&it));
            }
            UNSUPPORTED | ERROR => words.for_each(|it| self.use_any(&it)),
            _ => words.for_each(|it| self.use_term(&it, role)),
        }
    }

    fn declare_parameters(&mut self, definition: &SyntaxNode) {
        let container = token(definition, IDENT).and_then(|it| self.terms.get(it.text()).copied());
        let extent = definition.text_range();
        let container = container.filter(|&it| extent.contains_range(self.names.symbol(it).extent));
        let scope = TextRange::new(extent.start(), self.names.reach(definition));
        for name in tokens(definition).filter(|it| it.kind() == PARAMETER) {
            let index = self.names.add(&name, SymbolKind::Parameter, name.text_range());
            self.names.mention(&name, index, Role::Definition);
            let symbol = self.names.symbol(index);
            (symbol.container, symbol.scope) = (container, scope);
            symbol.fixed = Some("a macro's parameters have numbers, not names");
            self.parameters.insert(name.text().into(), index);
        }
    }

    fn use_any(&mut self, name: &SyntaxToken) {
        let is_sort = !self.terms.contains_key(name.text()) && self.sorts.contains_key(name.text());
        if is_sort { self.use_sort(name) } else { self.use_term(name, Role::Read) }
    }

    fn use_sort(&mut self, name: &SyntaxToken) {
        match self.sorts.get(name.text()) {
            Some(&sort) => self.names.mention(name, sort, Role::Read),
            None if name.text() == BOOLEAN => self.names.built_in(name, SymbolKind::Type),
            None => {}
        }
    }

    fn use_term(&mut self, name: &SyntaxToken, role: Role) {
        let text = name.text();
        if BUILT_IN_OBJECTS.contains(&text) {
            self.names.built_in(name, SymbolKind::Constructor);
        } else if BUILT_IN_CONSTANTS.contains(&text) || self.has_ab && text == AB {
            self.names.built_in(name, SymbolKind::Constant);
        } else if let Some(&symbol) = self.parameters.get(text).or(self.terms.get(text)) {
            let role = match self.names.symbol(symbol).kind {
                SymbolKind::Macro => Role::Call,
                SymbolKind::Constant => role,
                _ => Role::Read,
            };
            self.names.mention(name, symbol, role);
        }
    }
}

/// Whether the first formula of a law is what the law causes.
fn has_head_first(law: &SyntaxNode) -> bool {
    match tokens(law).next().map(|it| it.kind()) {
        Some(CAUSED_KW | CAUSED_AB_KW | DEFAULT_KW | EXOGENOUS_KW | INERTIAL_KW) => true,
        Some(DOT) | None => !law.children().any(|it| it.kind() == CLAUSE && is_effect(&it)),
        Some(_) => false,
    }
}

fn is_effect(clause: &SyntaxNode) -> bool {
    tokens(clause).next().is_some_and(|it| matches!(it.kind(), CAUSES_KW | MAY_KW))
}
