//! Finding declarations by a part of their name.

use surmise_core::names::SymbolKind;

use super::Entry;

/// The closest comes first. Letter case does not count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closeness {
    Whole,
    Start,
    Part,
    /// The name has the letters in this order.
    Scattered,
}

/// The indices of the entries that fit `query`. A function's own variables are left out.
pub fn search(outline: &[Entry], query: &str) -> Vec<(usize, Closeness)> {
    let query = query.trim().to_ascii_lowercase();
    let is_local = |entry: &Entry| {
        entry.kind == SymbolKind::Variable
            && entry.parent.is_some_and(|it| outline[it].kind == SymbolKind::Function)
    };
    let entries = outline.iter().enumerate().filter(|(_, entry)| !is_local(entry));
    entries.filter_map(|(index, entry)| Some((index, closeness(&entry.name, &query)?))).collect()
}

fn closeness(name: &str, query: &str) -> Option<Closeness> {
    let name = name.to_ascii_lowercase();
    let mut letters = name.chars();
    match name.find(query) {
        _ if name == query => Some(Closeness::Whole),
        Some(0) => Some(Closeness::Start),
        Some(_) => Some(Closeness::Part),
        None => {
            query.chars().all(|it| letters.any(|own| own == it)).then_some(Closeness::Scattered)
        }
    }
}
