//! Help while writing: completion, signatures, and what keywords mean.

mod glossary;

pub(crate) use glossary::Glossary;

use surmise_syntax::TextSize;

use crate::Hover;
use crate::db::{Database, SourceFile};

/// What the keyword or built-in at `offset` means, with an example.
pub(crate) fn documentation(_db: &Database, _file: SourceFile, _offset: TextSize) -> Option<Hover> {
    None // PENDING
}
