//! The names that directives and queries declare.

use surmise_core::names::{Role, SymbolKind, one_line, signature};
use surmise_syntax::ast::{AstNode, children, tokens};
use surmise_syntax::pbc::ast;
use surmise_syntax::pbc::kinds::{IDENT, NUMBER, PARAMETER};
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange};

use super::{BOOLEAN, BUILT_IN_OBJECTS, Resolver};

impl Resolver {
    pub(super) fn declare_all(&mut self, root: &SyntaxNode) {
        let entries: Vec<_> =
            children::<ast::Directive>(root).flat_map(|it| it.entries()).collect();
        entries.iter().for_each(|it| self.entry(it));
        // `s+x` declares `x`, but a line of `objects` says more about it.
        for sort in entries.iter().flat_map(|it| it.syntax().descendants()) {
            let Some(named) = ast::NamedSort::cast(sort.clone()) else { continue };
            for object in named.parts().skip(1).filter(|it| it.kind() == IDENT) {
                self.object(&object, &sort);
            }
        }
        self.queries(children(root).collect());
    }

    fn entry(&mut self, entry: &ast::Entry) {
        let node = entry.syntax();
        match entry {
            ast::Entry::Sorts(_) => {
                let lists = node.descendants().filter_map(ast::SortNames::cast);
                lists.flat_map(|it| names(it.syntax())).for_each(|it| self.declare_sort(&it, node));
            }
            ast::Entry::Objects(objects) => {
                let sort = objects.sort().map(|it| it.to_string());
                for it in children::<ast::Signature>(node) {
                    let symbol = it.name().and_then(|name| self.object(&name, node));
                    symbol.iter().for_each(|&symbol| self.describe(symbol, &it, sort.as_deref()));
                }
            }
            ast::Entry::Variables(variables) => {
                let sort = variables.sort().map(|it| one_line(it.syntax()));
                for name in names(node) {
                    let symbol = self.term(&name, SymbolKind::Variable, node);
                    self.names.symbol(symbol).detail = typed(name.to_string(), sort.as_deref());
                }
            }
            ast::Entry::Constants(constants) => {
                let (kind, sort) = (constants.kind(), constants.sort());
                let word = kind.as_ref().and_then(ast::Kind::word);
                self.has_ab |= word.is_some_and(|it| it.text() == "abnormalFluent");
                let written = kind.map(|it| one_line(it.syntax()));
                let written = written.or(sort.map(|it| one_line(it.syntax())));
                for it in constants.each() {
                    let Some(name) = it.name() else { continue };
                    let symbol = self.term(&name, SymbolKind::Constant, node);
                    self.describe(symbol, &it, written.as_deref());
                }
            }
            ast::Entry::Macro(it) => self.declare_macro(it),
        }
    }

    fn declare_sort(&mut self, name: &SyntaxToken, entry: &SyntaxNode) {
        if name.text() == BOOLEAN {
            self.names.built_in(name, SymbolKind::Type);
        } else if let Some(&first) = self.sorts.get(name.text()) {
            self.names.mention(name, first, Role::Definition);
        } else {
            let symbol = self.names.declare(name, SymbolKind::Type, entry);
            self.sorts.insert(name.text().into(), symbol);
        }
    }

    /// Gives the symbol, unless the object is declared again.
    fn object(&mut self, name: &SyntaxToken, entry: &SyntaxNode) -> Option<usize> {
        let first = self.terms.get(name.text()).copied();
        match first.filter(|&it| self.names.symbol(it).kind == SymbolKind::Constructor) {
            _ if BUILT_IN_OBJECTS.contains(&name.text()) => {
                self.names.built_in(name, SymbolKind::Constructor);
            }
            Some(first) => self.names.mention(name, first, Role::Definition),
            None => {
                let symbol = self.term(name, SymbolKind::Constructor, entry);
                self.objects.push(symbol);
                return Some(symbol);
            }
        }
        None
    }

    fn term(&mut self, name: &SyntaxToken, kind: SymbolKind, entry: &SyntaxNode) -> usize {
        let symbol = self.names.declare(name, kind, entry);
        self.terms.entry(name.text().into()).or_insert(symbol);
        symbol
    }

    fn describe(&mut self, symbol: usize, declared: &ast::Signature, sort: Option<&str>) {
        let arguments: Vec<_> = declared.arguments().map(|it| one_line(it.syntax())).collect();
        let symbol = self.names.symbol(symbol);
        symbol.detail = typed(applied(&symbol.name, &arguments), sort);
        symbol.parameters = (!arguments.is_empty()).then_some(arguments);
    }

    fn declare_macro(&mut self, definition: &ast::Macro) {
        let Some(name) = definition.name() else { return };
        let index = self.term(&name, SymbolKind::Macro, definition.syntax());
        let parameters = definition.head().filter(|it| it.kind() == PARAMETER);
        let parameters: Vec<_> = parameters.map(|it| it.to_string()).collect();
        let symbol = self.names.symbol(index);
        symbol.detail = applied(name.text(), &parameters);
        if let Some(body) = definition.body() {
            symbol.detail = format!("{} -> {}", symbol.detail, one_line(body.syntax()));
        }
        symbol.parameters = (!parameters.is_empty()).then_some(parameters);
    }

    /// A query without a label takes the lowest number that no other has.
    fn queries(&mut self, queries: Vec<ast::Query>) {
        let (labelled, unlabelled): (Vec<_>, Vec<_>) =
            queries.iter().map(|it| (it, label(it))).partition(|it| it.1.is_some());
        for (query, label) in labelled {
            let Some(label) = label else { continue };
            let symbol = self.names.declare(&label, SymbolKind::Query, query.syntax());
            let cause = "the queries without a label are numbered around it";
            let holds_a_number = label.kind() == NUMBER && !unlabelled.is_empty();
            self.names.symbol(symbol).fixed = holds_a_number.then_some(cause);
            self.label(symbol, &label_key(label.text()));
        }
        let mut numbers = (0usize..).map(|it| it.to_string());
        for (query, _) in unlabelled {
            let free = numbers.find(|it| !self.labels.contains_key(it.as_str()));
            let Some((word, number)) = query.word().zip(free) else { continue };
            let symbol = self.names.add(&word, SymbolKind::Query, query.syntax().text_range());
            self.names.symbol(symbol).name = number.as_str().into();
            self.names.symbol(symbol).fixed = Some("the query has no label");
            self.label(symbol, &number);
        }
    }

    fn label(&mut self, index: usize, label: &str) {
        let symbol = self.names.symbol(index);
        symbol.detail = format!("query {label}");
        symbol.scope = TextRange::empty(symbol.definition.start());
        self.labels.entry(label.into()).or_insert(index);
    }
}

/// `007` and `7` are one label.
pub(super) fn label_key(label: &str) -> String {
    label.parse::<u64>().map_or_else(|_| label.to_owned(), |it| it.to_string())
}

fn label(query: &ast::Query) -> Option<SyntaxToken> {
    let mut settings = children::<ast::Setting>(query.syntax());
    let setting = settings.find(|it| it.word().is_some_and(|word| word.text() == "label"))?;
    setting.parts().skip(1).find(|it| matches!(it.kind(), IDENT | NUMBER))
}

fn names(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    tokens(node).filter(|it| it.kind() == IDENT)
}

fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { signature(name, arguments) }
}

fn typed(head: String, sort: Option<&str>) -> String {
    sort.into_iter().fold(head, |head, sort| format!("{head} :: {sort}"))
}
