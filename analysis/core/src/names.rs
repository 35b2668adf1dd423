//! What the names of a file refer to.

use surmise_syntax::{SyntaxNode, TextRange};

use crate::Name;

/// Resolves names from the tree alone. The file may have errors.
pub trait Naming {
    fn names(root: &SyntaxNode) -> Names;
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Names {
    pub symbols: Vec<Symbol>,
    /// In the order of the text. Definitions are among them.
    pub mentions: Vec<Mention>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Symbol {
    pub name: Name,
    pub kind: SymbolKind,
    /// The name, where it is declared or first assigned.
    pub definition: TextRange,
    /// The whole declaration, without the comments above it.
    pub extent: TextRange,
    /// Where the name can be used. Of two with one name, that with the later start hides the other.
    pub scope: TextRange,
    /// The index of the symbol whose declaration holds this one.
    pub container: Option<usize>,
    /// The head of the declaration on one line, such as `int roll(int sides)`.
    pub detail: String,
    /// Each as `detail` spells it, if the symbol takes arguments.
    pub parameters: Option<Vec<String>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Function,
    Parameter,
    Variable,
    Constant,
    Type,
    Constructor,
    Field,
    Macro,
    Query,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mention {
    pub range: TextRange,
    /// An index into the symbols.
    pub symbol: usize,
    pub role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Definition,
    Write,
    Read,
    Call,
}

impl Names {
    /// The name that holds `offset` or ends there.
    pub fn mention_at(&self, offset: surmise_syntax::TextSize) -> Option<&Mention> {
        let after = self.mentions.partition_point(|it| it.range.start() <= offset);
        self.mentions[..after].last().filter(|it| it.range.contains_inclusive(offset))
    }
}
