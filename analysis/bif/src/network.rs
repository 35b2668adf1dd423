//! Joins each variable to its parents and its table.

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;
use surmise_core::wording::{closest, count};
use surmise_syntax::TextRange;

use crate::parse::{Block, File, Variable};
use crate::scanner::Word;
use crate::tables::{self, Table};
use crate::{Error, Fallible, codes};

/// Each suggestion searches all the names, so errors must be few.
const MAX_ERRORS: usize = 100;

/// Names in the order of the file, each with its place.
pub type Names<'t> = IndexMap<&'t str, TextRange, FxBuildHasher>;

pub struct Declared<'t> {
    pub name: Word<'t>,
    pub states: Names<'t>,
}

impl<'t> Declared<'t> {
    pub fn state(&self, index: usize) -> &'t str {
        self.states.get_index(index).expect("an index of a state").0
    }
}

pub struct Node<'t> {
    pub variable: Declared<'t>,
    /// Each is an index of the nodes, and the place that names it.
    pub parents: Vec<(usize, TextRange)>,
    pub table: Table,
}

/// In the order of their declarations. A block has at most one error.
pub fn nodes<'t>(file: &File<'t>) -> Result<Vec<Node<'t>>, Vec<Error>> {
    let mut names = Names::default();
    let variables = all(file.variables.iter().map(|it| declare(it, &mut names)))?;

    let mut children = Names::default();
    let blocks = file.blocks.iter().map(|block| {
        let child = find(block.child, &names)?;
        add(block.child, &mut children, |name| format!("{name} has two `probability` blocks"))?;
        let parents = parents(block, &names)?;
        let declared: Vec<_> = parents.iter().map(|it| &variables[it.0]).collect();
        Ok((child, parents, tables::table(block, &variables[child], &declared)?))
    });
    let mut blocks = all(blocks)?;
    all(variables.iter().map(|Declared { name, .. }| {
        let missing = || {
            let message = format!("{} has no `probability` block", name.quoted());
            Error::error(codes::MISSING_PROBABILITIES, name.at, message).into()
        };
        children.get(name.text).ok_or_else(missing)
    }))?;

    blocks.sort_by_key(|it| it.0);
    let node = |(variable, (_, parents, table))| Node { variable, parents, table };
    Ok(variables.into_iter().zip(blocks).map(node).collect())
}

fn all<T>(results: impl Iterator<Item = Fallible<T>>) -> Result<Vec<T>, Vec<Error>> {
    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(error) => errors.push(*error),
        }
        if errors.len() == MAX_ERRORS {
            break;
        }
    }
    if errors.is_empty() { Ok(values) } else { Err(errors) }
}

fn declare<'t>(variable: &Variable<'t>, names: &mut Names<'t>) -> Fallible<Declared<'t>> {
    let name = variable.name;
    add(name, names, |name| format!("the variable {name} is declared twice"))?;
    let mut states = Names::default();
    for &state in &variable.states {
        add(state, &mut states, |state| format!("{} has the state {state} twice", name.quoted()))?;
    }
    if let Some((size, at)) = variable.size.filter(|it| it.0 != states.len()) {
        let (name, announced) = (name.quoted(), count(size, "state"));
        let message = format!("{name} announces {announced}, but lists {}", states.len());
        return Err(Error::error(codes::WRONG_ARITY, at, message).into());
    }
    Ok(Declared { name, states })
}

fn parents(block: &Block<'_>, names: &Names<'_>) -> Fallible<Vec<(usize, TextRange)>> {
    let mut seen = Names::default();
    let mut parents = Vec::new();
    for &parent in &block.parents {
        parents.push((find(parent, names)?, parent.at));
        add(parent, &mut seen, |name| format!("{name} is named twice as a parent"))?;
    }
    Ok(parents)
}

fn find(name: Word<'_>, names: &Names<'_>) -> Fallible<usize> {
    names.get_index_of(name.text).ok_or_else(|| {
        let message = format!("no variable {} is declared", name.quoted());
        let error = Error::error(codes::UNDEFINED_VARIABLE, name.at, message);
        error.with_suggestion(name.at, closest(name.text, names.keys().copied())).into()
    })
}

fn add<'t>(
    word: Word<'t>,
    names: &mut Names<'t>,
    message: impl FnOnce(String) -> String,
) -> Fallible<()> {
    match names.entry(word.text) {
        Entry::Occupied(first) => Err(duplicate(word.at, *first.get(), message(word.quoted()))),
        Entry::Vacant(free) => {
            free.insert(word.at);
            Ok(())
        }
    }
}

pub fn duplicate(at: TextRange, first: TextRange, message: String) -> Box<Error> {
    let error = Error::error(codes::DUPLICATE_DEFINITION, at, message);
    error.with_related(first, "the first is here").into()
}
