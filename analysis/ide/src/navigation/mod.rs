//! Getting around a file by its names and its structure.

mod calls;
mod folding;
mod outline;
mod references;
mod rename;
mod search;
mod selection;
mod tokens;

pub use surmise_core::names::{Role, SymbolKind};

pub use self::calls::{Callable, Calls};
pub use self::folding::Fold;
pub use self::outline::{Entry, outline_of};
pub use self::references::Occurrence;
pub use self::rename::Refusal;
pub use self::search::{Closeness, search};
pub use self::tokens::{Class, Token};
