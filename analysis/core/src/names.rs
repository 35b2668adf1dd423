//! What the names of a file refer to.

mod builder;
mod classes;
mod detail;
mod directive;
mod expectation;

use surmise_syntax::{SyntaxNode, TextRange, TextSize};

pub use self::builder::Builder;
pub use self::classes::Classes;
pub use self::detail::{one_line, signature};
pub use self::directive::{Directive, comment_lines, directives};
pub use self::expectation::{Expectation, closed_argument, expectations, is_expectation};
use crate::Name;

/// Resolves names from the tree alone. The file may have errors.
pub trait Naming {
    /// The order of the symbols does not depend on how they are spelt.
    fn names(root: &SyntaxNode) -> Names;

    /// Why a symbol of this kind cannot be called `name`, whatever else the file holds. The name is
    /// no keyword, and is made of ASCII letters, digits and `_`, with no digit first.
    fn objection(_name: &str, _kind: SymbolKind) -> Option<Objection> {
        None
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Objection {
    BuiltIn,
    /// The rule that the name breaks.
    Spelling(&'static str),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Names {
    pub symbols: Vec<Symbol>,
    /// In the order of the text. Definitions are among them, and so are the names in the subjects
    /// of `expect` comments.
    pub mentions: Vec<Mention>,
    /// In the order of the text.
    pub built_ins: Vec<BuiltIn>,
    pub orders: Vec<Order>,
    /// The indices of the symbols that the subject of an `expect` comment can name.
    pub expectable: Vec<usize>,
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
    /// It is empty for what cannot stand alone, such as a field or a label.
    pub scope: TextRange,
    /// The index of the symbol whose declaration holds this one.
    pub container: Option<usize>,
    /// The head of the declaration on one line, such as `int roll(int sides)`.
    pub detail: String,
    /// Each as `detail` spells it, if the symbol takes arguments.
    pub parameters: Option<Vec<String>>,
    /// The index of the first symbol that has to be spelt as this one is, which is mostly this one.
    /// Fields of records that meet are a group, and so are variables that a call hands on.
    pub group: usize,
    /// Whether it belongs in an outline of the file.
    pub is_listed: bool,
    /// Why it cannot be renamed.
    pub fixed: Option<&'static str>,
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
    /// Whether it goes through a record or a call, and so may mean any symbol of the group.
    pub is_indirect: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Definition,
    Write,
    Read,
    Call,
}

/// A word that has its meaning from the language.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BuiltIn {
    pub range: TextRange,
    /// `None` for a word that is a keyword in this place only.
    pub kind: Option<SymbolKind>,
}

/// Names whose alphabetical order the program depends on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Order {
    pub symbols: Vec<usize>,
    pub built_ins: &'static [&'static str],
    /// What depends on it.
    pub cause: &'static str,
}

impl Names {
    /// The name that holds `offset` or ends there.
    pub fn mention_at(&self, offset: TextSize) -> Option<&Mention> {
        let after = self.mentions.partition_point(|it| it.range.start() <= offset);
        self.mentions[..after].last().filter(|it| it.range.contains_inclusive(offset))
    }

    /// The built-in that holds `offset` or ends there.
    pub fn built_in_at(&self, offset: TextSize) -> Option<&BuiltIn> {
        let after = self.built_ins.partition_point(|it| it.range.start() <= offset);
        self.built_ins[..after].last().filter(|it| it.range.contains_inclusive(offset))
    }

    /// The mentions of `symbol` and of the others in its group.
    pub fn mentions_of(&self, symbol: usize) -> impl Iterator<Item = &Mention> {
        let group = self.symbols[symbol].group;
        self.mentions.iter().filter(move |it| self.symbols[it.symbol].group == group)
    }

    /// The symbols that `mention` may mean, its own first.
    pub fn meanings(&self, mention: &Mention) -> Vec<usize> {
        let group = self.symbols[mention.symbol].group;
        let candidates = if mention.is_indirect { 0..self.symbols.len() } else { 0..0 };
        let others =
            candidates.filter(|&it| it != mention.symbol && self.symbols[it].group == group);
        [mention.symbol].into_iter().chain(others).collect()
    }
}
