//! The entries of a `probability` block, as one distribution for each situation of the parents.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use surmise_core::wording::{closest, count, shorten};
use surmise_syntax::TextRange;

use crate::network::{Declared, duplicate};
use crate::parse::{Block, Entry, EntryKind};
use crate::scanner::Word;
use crate::weights::{self, Weights};
use crate::{Error, Fallible, codes};

/// The index of a state for each parent.
pub type Situation = Vec<usize>;

pub enum Table {
    /// A row for every situation, in the order of [`nth_situation`].
    Full(Vec<Weights>),
    /// There is a `default` just if some situation has no row.
    Listed { rows: Vec<(Situation, Weights)>, default: Option<Weights> },
}

/// The last parent changes fastest.
pub fn nth_situation(mut index: usize, parents: &[&Declared<'_>]) -> Situation {
    let mut situation = vec![0; parents.len()];
    for (state, parent) in situation.iter_mut().zip(parents).rev() {
        (*state, index) = (index % parent.states.len(), index / parent.states.len());
    }
    situation
}

pub fn table(
    block: &Block<'_>,
    child: &Declared<'_>,
    parents: &[&Declared<'_>],
) -> Fallible<Table> {
    let situations = parents.iter().fold(1usize, |all, it| all.saturating_mul(it.states.len()));
    let family = Family { child, parents, situations };
    let mut rows = IndexMap::<Situation, (TextRange, Weights), FxBuildHasher>::default();
    let (mut full, mut default) = (None, None);
    for entry in &block.entries {
        let (what, earlier) = match &entry.kind {
            EntryKind::Default => {
                let earlier = default.replace((entry.head, family.row(entry)?));
                ("a `default`", earlier.map(|it| it.0))
            }
            EntryKind::Table => {
                let earlier = full.replace((entry.head, family.columns(entry)?));
                ("probabilities", earlier.map(|it| it.0).or(rows.first().map(|it| it.1.0)))
            }
            EntryKind::Row(states) => {
                let situation = family.situation(states, entry.head)?;
                let earlier = rows.insert(situation, (entry.head, family.row(entry)?));
                ("a row for these states", earlier.map(|it| it.0).or(full.as_ref().map(|it| it.0)))
            }
        };
        if let Some(first) = earlier {
            let message = format!("{} already has {what}", child.name.quoted());
            return Err(duplicate(entry.head, first, message));
        }
    }
    if let Some((_, rows)) = full {
        return Ok(Table::Full(rows));
    }
    let mut all = (0..situations).map(|index| nth_situation(index, parents));
    let default = match all.find(|situation| !rows.contains_key(situation)) {
        Some(missing) => Some(default.ok_or_else(|| family.missing(&missing, block))?.1),
        None => None,
    };
    let rows = rows.into_iter().map(|(situation, (_, weights))| (situation, weights));
    Ok(Table::Listed { rows: rows.collect(), default })
}

struct Family<'f, 't> {
    child: &'f Declared<'t>,
    parents: &'f [&'f Declared<'t>],
    /// It saturates, at a number that no file can list.
    situations: usize,
}

impl Family<'_, '_> {
    fn row(&self, entry: &Entry<'_>) -> Fallible<Weights> {
        let (states, found) = (self.child.states.len(), entry.numbers.len());
        if found != states {
            let (found, states) = (count(found, "number"), count(states, "state"));
            let message = format!("this row has {found}, but {} has {states}", self.name());
            return Err(Error::error(codes::WRONG_ARITY, span(entry), message).into());
        }
        weights::weights(entry.numbers.iter(), || format!("of {}", self.name()))
    }

    /// A `table` lists the child's first state in every situation, then its second, and so on.
    fn columns(&self, entry: &Entry<'_>) -> Fallible<Vec<Weights>> {
        let (states, found) = (self.child.states.len(), entry.numbers.len());
        let needed = states.saturating_mul(self.situations);
        if found != needed {
            let needed = if needed == usize::MAX { "far more".into() } else { needed.to_string() };
            let found = count(found, "number");
            let message = format!("this table has {found}, but {} needs {needed}", self.name());
            return Err(Error::error(codes::WRONG_ARITY, span(entry), message).into());
        }
        let column = |index| {
            let numbers = entry.numbers[index..].iter().step_by(self.situations);
            if self.parents.is_empty() {
                return weights::weights(numbers, || format!("of {}", self.name()));
            }
            let given = || self.describe(&nth_situation(index, self.parents));
            let order = "A `table` lists the first state for all rows, then the second, and so on.";
            weights::weights(numbers, || format!("of {} given {}", self.name(), given()))
                .map_err(|error| error.with_note(order).into())
        };
        (0..self.situations).map(column).collect()
    }

    fn situation(&self, states: &[Word<'_>], at: TextRange) -> Fallible<Situation> {
        if states.len() != self.parents.len() {
            let (found, parents) = (count(states.len(), "state"), self.parents.len());
            let parents = count(parents, "parent");
            let message = format!("this row names {found}, but {} has {parents}", self.name());
            return Err(Error::error(codes::WRONG_ARITY, at, message).into());
        }
        let index = |(state, parent): (&Word<'_>, &&Declared<'_>)| {
            parent.states.get_index_of(state.text).ok_or_else(|| {
                let message = format!("{} has no state {}", parent.name.quoted(), state.quoted());
                Error::error(codes::UNDEFINED_STATE, state.at, message)
                    .with_related(parent.name.at, "its states are listed here")
                    .with_suggestion(state.at, closest(state.text, parent.states.keys().copied()))
                    .into()
            })
        };
        states.iter().zip(self.parents).map(index).collect()
    }

    fn missing(&self, situation: &[usize], block: &Block<'_>) -> Box<Error> {
        let message = match situation {
            [] => format!("{} has no `table`", self.name()),
            _ => {
                let situation = self.describe(situation);
                format!("{} has no row for {situation}, and no `default`", self.name())
            }
        };
        Error::error(codes::MISSING_PROBABILITIES, block.child.at, message).into()
    }

    fn name(&self) -> String {
        self.child.name.quoted()
    }

    fn describe(&self, situation: &[usize]) -> String {
        let states: Vec<_> =
            situation.iter().zip(self.parents).map(|(&state, it)| it.state(state)).collect();
        format!("`({})`", shorten(&states.join(", "), 200))
    }
}

fn span(entry: &Entry<'_>) -> TextRange {
    entry.numbers.last().map_or(entry.head, |last| entry.head.cover(last.at))
}
