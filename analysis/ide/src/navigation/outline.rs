//! The declarations of a file, as a tree.

use surmise_core::Name;
use surmise_core::names::{Names, SymbolKind};

use crate::{Analysis, Cancellable, FileId, LanguageId, TextRange, queries};

/// What lies deeper is listed at this depth, since readers of JSON limit its nesting.
const MAX_DEPTH: usize = 24;

/// An outline lists its entries in the order of the text, so each comes after its parent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub name: Name,
    pub kind: SymbolKind,
    /// `None` if it would only repeat the name.
    pub detail: Option<String>,
    pub definition: TextRange,
    pub extent: TextRange,
    /// An index into the outline.
    pub parent: Option<usize>,
}

impl Analysis {
    pub fn outline(&self, file: FileId) -> Cancellable<Vec<Entry>> {
        self.query(|db| entries(queries::names(db, file.0)))
    }
}

/// The outline of a text that is not open. The thread needs a stack of [`crate::STACK_BYTES`].
pub fn outline_of(language: LanguageId, text: &str) -> Vec<Entry> {
    entries(&(language.lexicon().names)(&language.info().syntax.parse(text).root()))
}

fn entries(names: &Names) -> Vec<Entry> {
    let mut listed: Vec<_> = names.symbols.iter().enumerate().filter(|it| it.1.is_listed).collect();
    listed.sort_by_key(|(_, symbol)| symbol.definition.start());
    let mut positions = vec![None; names.symbols.len()];
    let (mut entries, mut depths) = (Vec::<Entry>::new(), Vec::new());
    for (index, symbol) in listed {
        let parent = symbol.container.and_then(|it| positions[it]);
        let parent = parent.and_then(|it: usize| match depths[it] {
            MAX_DEPTH => entries[it].parent,
            _ => Some(it),
        });
        positions[index] = Some(entries.len());
        depths.push(parent.map_or(1, |it| depths[it] + 1));
        entries.push(Entry {
            name: symbol.name.clone(),
            kind: symbol.kind,
            detail: (symbol.detail != symbol.name).then(|| symbol.detail.clone()),
            definition: symbol.definition,
            extent: symbol.extent,
            parent,
        });
    }
    entries
}
