//! Where a name is defined, and where it is used.

use surmise_core::names::{Role, SymbolKind};

use crate::{Analysis, Cancellable, FileId, TextRange, TextSize, queries};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Occurrence {
    pub range: TextRange,
    pub role: Role,
    /// Whether it gives a variable a value, as its first assignment does too.
    pub is_write: bool,
}

impl Analysis {
    /// The names that the one at `offset` may refer to. There are several for a field that more
    /// than one record supplies, or a variable that more than one caller does.
    pub fn definitions(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<TextRange>> {
        self.query(|db| {
            let names = queries::names(db, file.0);
            let symbols = names.mention_at(offset).into_iter().flat_map(|it| names.meanings(it));
            symbols.map(|it| names.symbols[it].definition).collect()
        })
    }

    /// All that a rename of the name at `offset` would change, in the order of the text.
    pub fn occurrences(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<Occurrence>> {
        self.query(|db| {
            let names = queries::names(db, file.0);
            let Some(asked) = names.mention_at(offset) else { return Vec::new() };
            let occurrences = names.mentions_of(asked.symbol).map(|it| {
                let holds_value = matches!(
                    names.symbols[it.symbol].kind,
                    SymbolKind::Variable | SymbolKind::Parameter | SymbolKind::Field
                );
                let is_write = it.role == Role::Write || it.role == Role::Definition && holds_value;
                Occurrence { range: it.range, role: it.role, is_write }
            });
            occurrences.collect()
        })
    }
}
