//! What each name refers to. A variable belongs to its whole function, and functions have names of
//! their own.

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::{
    Builder, Names, Naming, Objection, Role, SymbolKind, expectations, one_line, signature,
};
use surmise_syntax::ast::{AstNode, children};
use surmise_syntax::crppl::kinds::*;
use surmise_syntax::crppl::{ast, parse_expression};
use surmise_syntax::{NodeOrToken, SyntaxNode, SyntaxToken, TextRange};

use crate::program::Builtin;
use crate::unit::{MAIN, OUT};

impl Naming for crate::Crppl {
    fn names(root: &SyntaxNode) -> Names {
        let (functions, constants) = Default::default();
        let mut resolver = Resolver { names: Builder::new(root), functions, constants };
        let (definitions, statements): (Vec<_>, Vec<_>) =
            root.children().partition(|it| matches!(it.kind(), CONSTANT | FUNCTION));
        let symbols: Vec<_> = definitions.iter().map(|it| resolver.declare(it)).collect();

        let scope = top_level_scope(&statements, &definitions, resolver.names.whole_file());
        let mut main = resolver.body(&statements, None, scope);
        for (node, symbol) in definitions.iter().zip(symbols) {
            let scope = TextRange::new(node.text_range().start(), resolver.names.reach(node));
            let variables = resolver.body(std::slice::from_ref(node), symbol, scope);
            if symbol.is_some() && symbol == resolver.functions.get(MAIN).copied() {
                main = variables;
            }
        }
        let tables = [&main, &resolver.constants, &resolver.functions];
        resolver.names.expectable(tables.into_iter().flat_map(Table::values).copied());
        for expectation in expectations(root) {
            resolver.names.enter_comment(expectation.offset);
            let expression = parse_expression(&expectation.argument).root();
            words(&expression).for_each(|it| resolver.resolve(&it, &main));
        }
        resolver.names.finish()
    }

    fn objection(name: &str, _kind: SymbolKind) -> Option<Objection> {
        (Builtin::named(name).is_some() || name == OUT).then_some(Objection::BuiltIn)
    }
}

type Table = FxHashMap<Name, usize>;

struct Resolver {
    names: Builder,
    functions: Table,
    constants: Table,
}

impl Resolver {
    /// Of two definitions with one name, the first counts.
    fn declare(&mut self, node: &SyntaxNode) -> Option<usize> {
        match ast::Definition::cast(node.clone())? {
            ast::Definition::Constant(constant) => {
                let name = constant.name()?;
                let symbol = self.names.declare(&name, SymbolKind::Constant, node);
                self.names.symbol(symbol).detail = one_line(node).trim_end_matches(';').to_owned();
                self.constants.entry(name.text().into()).or_insert(symbol);
                Some(symbol)
            }
            ast::Definition::Function(function) => {
                let name = function.name()?;
                let index = self.names.declare(&name, SymbolKind::Function, node);
                let each = function.parameters().into_iter().flat_map(|it| it.each());
                let parameters: Vec<_> = each.map(|it| one_line(it.syntax())).collect();
                let symbol = self.names.symbol(index);
                symbol.detail = signature(&typed(node, &name), &parameters);
                symbol.parameters = Some(parameters);
                symbol.fixed = (name.text() == MAIN).then_some("the program starts there");
                self.functions.entry(name.text().into()).or_insert(index);
                Some(index)
            }
        }
    }

    /// Resolves one function, and gives its variables.
    fn body(&mut self, parts: &[SyntaxNode], container: Option<usize>, scope: TextRange) -> Table {
        let (mut variables, mut uses) = (Table::default(), Vec::new());
        for word in parts.iter().flat_map(words) {
            let Some(owner) = word.parent() else { continue };
            let kind = match owner.kind() {
                CONSTANT | FUNCTION => continue,
                PARAMETER => SymbolKind::Parameter,
                ASSIGN_STMT if is_set(&owner) => SymbolKind::Variable,
                _ => {
                    uses.push(word);
                    continue;
                }
            };
            if let Some(&variable) = variables.get(word.text()) {
                self.names.mention(&word, variable, Role::Write);
                continue;
            }
            let index = self.names.declare(&word, kind, &owner);
            let symbol = self.names.symbol(index);
            (symbol.container, symbol.scope) = (container, scope);
            symbol.detail = typed(&owner, &word);
            symbol.fixed = (word.text() == OUT).then_some("it holds the function's result");
            variables.insert(word.text().into(), index);
        }
        uses.iter().for_each(|it| self.resolve(it, &variables));
        variables
    }

    fn resolve(&mut self, word: &SyntaxToken, variables: &Table) {
        let name = word.text();
        let next =
            std::iter::successors(word.next_sibling_or_token(), |it| it.next_sibling_or_token());
        let next = next.map(|it| it.kind()).find(|it| !it.is_trivia());
        if word.kind() != IDENT {
            self.names.built_in(word, SymbolKind::Type);
        } else if matches!(next, Some(ARGUMENTS | L_PAREN)) {
            match self.functions.get(name) {
                Some(&function) => self.names.mention(word, function, Role::Call),
                None if Builtin::named(name).is_some() || name == MAIN => {
                    self.names.built_in(word, SymbolKind::Function);
                }
                None => {}
            }
        } else if let Some(&symbol) = variables.get(name).or(self.constants.get(name)) {
            self.names.mention(word, symbol, Role::Read);
        } else if name == OUT {
            self.names.built_in(word, SymbolKind::Variable);
        }
    }
}

/// The top-level statements, and the room around them up to the nearest definitions.
fn top_level_scope(statements: &[SyntaxNode], others: &[SyntaxNode], file: TextRange) -> TextRange {
    let ranges = statements.iter().map(SyntaxNode::text_range);
    let Some(stretch) = ranges.reduce(TextRange::cover) else { return file };
    let mut others = others.iter().map(SyntaxNode::text_range);
    let before = others.clone().rfind(|it| it.end() <= stretch.start());
    let after = others.find(|it| it.start() >= stretch.end());
    let start = before.map_or(file.start(), TextRange::end);
    TextRange::new(start, after.map_or(file.end(), TextRange::start))
}

/// The names and the words for types.
fn words(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = node.descendants_with_tokens().filter_map(NodeOrToken::into_token);
    tokens.filter(|it| matches!(it.kind(), IDENT | INT_KW | RAT_KW | BOOL_KW | STRING_KW | VOID_KW))
}

/// A lone name, as one leaves it while typing, parses as an assignment but creates no variable.
fn is_set(assignment: &SyntaxNode) -> bool {
    assignment.children_with_tokens().any(|it| matches!(it.kind(), TYPE | ASSIGN | LONE_EQUAL))
}

fn typed(declaration: &SyntaxNode, name: &SyntaxToken) -> String {
    match children::<ast::Type>(declaration).next() {
        Some(declared) => format!("{} {name}", declared.syntax()),
        None => name.to_string(),
    }
}
