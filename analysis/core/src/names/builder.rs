//! What the resolvers of all languages share.

use surmise_syntax::common::{ERROR, R_BRACE};
use surmise_syntax::{SyntaxElement, SyntaxNode, SyntaxToken, TextRange, TextSize};

use super::{BuiltIn, Mention, Names, Order, Role, Symbol, SymbolKind};

/// Takes symbols and mentions in any order.
pub struct Builder {
    names: Names,
    text: String,
    /// Where the expression of the `expect` comment that is being read starts. It has a tree of its
    /// own, whose offsets count from there.
    comment: Option<TextSize>,
}

impl Builder {
    pub fn new(root: &SyntaxNode) -> Self {
        Self { names: Names::default(), text: root.to_string(), comment: None }
    }

    pub fn whole_file(&self) -> TextRange {
        TextRange::up_to(TextSize::of(&self.text))
    }

    /// From now on, nodes and tokens are of a tree that starts at `offset`, inside a comment.
    pub fn enter_comment(&mut self, offset: TextSize) {
        self.comment = Some(offset);
    }

    /// Where a range of the current tree lies in the file.
    pub fn place(&self, range: TextRange) -> TextRange {
        range + self.comment.unwrap_or_default()
    }

    /// Adds a symbol that the whole file sees, and the mention that defines it.
    pub fn declare(&mut self, name: &SyntaxToken, kind: SymbolKind, owner: &SyntaxNode) -> usize {
        let symbol = self.add(name, kind, owner.text_range());
        self.mention(name, symbol, Role::Definition);
        symbol
    }

    /// Adds a symbol that the whole file sees, with no mention.
    pub fn add(&mut self, name: &SyntaxToken, kind: SymbolKind, extent: TextRange) -> usize {
        self.add_at(name.text(), kind, self.place(name.text_range()), self.place(extent))
    }

    /// The same, with ranges of the file.
    pub fn add_at(
        &mut self,
        name: &str,
        kind: SymbolKind,
        definition: TextRange,
        extent: TextRange,
    ) -> usize {
        let index = self.names.symbols.len();
        self.names.symbols.push(Symbol {
            name: name.into(),
            kind,
            definition,
            extent: TextRange::at(extent.start(), TextSize::of(self.text[extent].trim_end())),
            scope: self.whole_file(),
            container: None,
            detail: name.to_owned(),
            parameters: None,
            group: index,
            is_listed: kind != SymbolKind::Parameter && self.comment.is_none(),
            fixed: None,
        });
        index
    }

    pub fn symbol(&mut self, symbol: usize) -> &mut Symbol {
        &mut self.names.symbols[symbol]
    }

    pub fn mention(&mut self, name: &SyntaxToken, symbol: usize, role: Role) {
        let (range, role) = (self.place(name.text_range()), self.role(role));
        self.push(Mention { range, symbol, role, is_indirect: false });
    }

    /// A call in a comment is none that the program makes.
    pub fn role(&self, role: Role) -> Role {
        if role == Role::Call && self.comment.is_some() { Role::Read } else { role }
    }

    pub fn push(&mut self, mention: Mention) {
        self.names.mentions.push(mention);
    }

    pub fn built_in(&mut self, name: &SyntaxToken, kind: SymbolKind) {
        let range = self.place(name.text_range());
        self.names.built_ins.push(BuiltIn { range, kind: Some(kind) });
    }

    pub fn keyword(&mut self, name: &SyntaxToken) {
        self.names.built_ins.push(BuiltIn { range: self.place(name.text_range()), kind: None });
    }

    /// Says that the subject of an `expect` comment can name these symbols.
    pub fn expectable(&mut self, symbols: impl IntoIterator<Item = usize>) {
        self.names.expectable.extend(symbols);
    }

    pub fn order(&mut self, order: Order) {
        self.names.orders.push(order);
    }

    /// The last place where what is typed would still belong to `node`.
    pub fn reach(&self, node: &SyntaxNode) -> TextSize {
        if let Some(brace) = last_part(node).filter(|it| it.kind() == R_BRACE) {
            return self.place(brace.text_range()).start();
        }
        let rest = &self.text[self.place(node.text_range()).end().into()..];
        let beyond = match Self::is_unfinished(node) {
            true => rest.trim_start(),
            false => rest.trim_start_matches([' ', '\t']),
        };
        TextSize::of(&self.text) - TextSize::of(beyond)
    }

    /// Whether `node` ends in a syntax error.
    pub fn is_unfinished(node: &SyntaxNode) -> bool {
        std::iter::successors(Some(node.clone()), |it| last_part(it)?.into_node())
            .any(|it| it.kind() == ERROR)
    }

    pub fn finish(mut self) -> Names {
        self.names.mentions.sort_by_key(|it| it.range.start());
        self.names.built_ins.sort_by_key(|it| it.range.start());
        self.names.expectable.sort_unstable();
        self.names
    }
}

fn last_part(node: &SyntaxNode) -> Option<SyntaxElement> {
    std::iter::successors(node.last_child_or_token(), SyntaxElement::prev_sibling_or_token)
        .find(|it| !it.kind().is_trivia())
}
