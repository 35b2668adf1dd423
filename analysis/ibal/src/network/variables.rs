//! Turns the shared cells of the top level into the variables of a network, as they are needed.
//!
//! A cell that has one outermost value for sure is no variable: its parts become cells instead. So
//! records, closures and lists of a known length fall apart by themselves.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_solve::junction::Variable;

use crate::head::Head;
use crate::reducer::{Depth, Found, Frame, Quit, Reducer, Ref, Slot, Weight};

/// The most assignments that the parents of one table may have.
const MOST_ASSIGNMENTS: usize = 1 << 22;
/// A cell whose shape is random gives each shape cells of its own. That may nest this deep.
const MOST_GENERATIONS: u8 = 2;

/// Objects that lie deeper than this in others are kept whole if they are small.
const OPEN_LEVELS: Depth = 2;

/// A table that depends on some variables.
#[derive(Default)]
pub struct Conditional {
    pub parents: Vec<Variable>,
    /// Each with the index of an assignment of the parents, and an index into `values`.
    pub entries: Vec<(usize, u32, Weight)>,
    pub values: IndexSet<Ref, FxBuildHasher>,
}

#[derive(Clone, Copy)]
enum Resolved {
    Certain(Ref),
    Random(Variable),
}

#[derive(Clone, Copy)]
struct Origin {
    /// The cell that was there at first.
    root: Slot,
    /// How many values of a random shape it lies in.
    generation: u8,
    /// What is left of the depth, so that parts of parts come to an end.
    depth: Depth,
}

pub struct Variables<'v, 'r> {
    pub reducer: &'v mut Reducer<'r>,
    frame: Frame,
    depth: Depth,
    cells: FxHashMap<Slot, Resolved>,
    /// For each cell that is a part of another.
    origins: FxHashMap<Slot, Origin>,
    /// For each variable: the cell that it is, or is a part of.
    pub roots: Vec<Slot>,
    /// For each variable: whether it is a part of its root.
    pub is_part: Vec<bool>,
    /// The parents of a table that would have been too large.
    pub too_many: Vec<Variable>,
    /// For each variable. Parents come first.
    pub tables: Vec<Conditional>,
    /// For each variable: its values, as they are filled in.
    states: Vec<Vec<Ref>>,
}

/// The rows of a term for some values of the variables that it needs.
type Leaf = (Vec<(Variable, u32)>, Vec<(u32, Weight)>);

impl<'v, 'r> Variables<'v, 'r> {
    pub fn new(reducer: &'v mut Reducer<'r>, frame: Frame, depth: Depth) -> Self {
        let (cells, origins) = (FxHashMap::default(), FxHashMap::default());
        let (roots, too_many, tables, states) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        Self {
            reducer,
            frame,
            depth,
            cells,
            origins,
            roots,
            is_part: Vec::new(),
            too_many,
            tables,
            states,
        }
    }

    pub fn tabulate(&mut self, term: Ref, depth: Depth) -> Result<Conditional, Quit> {
        let (mut table, mut leaves) = (Conditional::default(), Vec::new());
        self.branch(term, depth, &mut Vec::new(), &mut table, &mut leaves)?;
        let sizes: Vec<_> =
            table.parents.iter().map(|&it| self.states[it as usize].len()).collect();
        let mut indices = Vec::new();
        for (path, rows) in leaves {
            indices.clear();
            indices.push(0);
            for (parent, &size) in table.parents.iter().zip(&sizes) {
                match path.iter().find(|it| it.0 == *parent) {
                    Some(&(_, state)) => {
                        indices.iter_mut().for_each(|it| *it = *it * size + state as usize)
                    }
                    None => {
                        indices = indices.iter().flat_map(|it| it * size..(it + 1) * size).collect()
                    }
                }
            }
            self.reducer
                .budget
                .reserve(indices.len() * rows.len() * size_of::<(usize, u32, Weight)>())?;
            let entries = indices
                .iter()
                .flat_map(|&index| rows.iter().map(move |&(value, weight)| (index, value, weight)));
            table.entries.extend(entries);
        }
        Ok(table)
    }

    /// Follows the needs of a term, with each value of each variable in turn.
    fn branch(
        &mut self,
        mut term: Ref,
        mut depth: Depth,
        path: &mut Vec<(Variable, u32)>,
        table: &mut Conditional,
        leaves: &mut Vec<Leaf>,
    ) -> Result<(), Quit> {
        loop {
            self.reducer.budget.step()?;
            let found = match self.depth - depth >= OPEN_LEVELS {
                true => self.reducer.find_shared(term, depth)?,
                false => self.reducer.find(term, depth)?,
            };
            let (slot, rest) = match found {
                Found::Needs(slot, rest) => (slot, rest),
                Found::Table(rows, slots) => {
                    let mut leaf = Vec::with_capacity(rows.len());
                    for row in rows.iter() {
                        if row.has_counts() {
                            return Err(Quit::Unsuited);
                        }
                        if self.reducer.terms.head(row.value.term) == Head::Unneeded {
                            continue;
                        }
                        let value = self.reducer.terms.placed(row.value, slots);
                        leaf.push((table.values.insert_full(value).0 as u32, row.weight));
                    }
                    leaves.push((path.clone(), leaf));
                    return Ok(());
                }
            };
            let value = match self.resolve(slot)? {
                Resolved::Certain(value) => value,
                Resolved::Random(variable) => match path.iter().find(|it| it.0 == variable) {
                    Some(&(_, state)) => self.states[variable as usize][state as usize],
                    None => return self.fork((rest, slot, variable), depth, path, table, leaves),
                },
            };
            term = self.filled(rest, slot, value, &mut depth)?;
        }
    }

    fn fork(
        &mut self,
        (term, slot, variable): (Ref, Slot, Variable),
        depth: Depth,
        path: &mut Vec<(Variable, u32)>,
        table: &mut Conditional,
        leaves: &mut Vec<Leaf>,
    ) -> Result<(), Quit> {
        if !table.parents.contains(&variable) {
            table.parents.push(variable);
            let sizes = table.parents.iter().map(|&it| self.states[it as usize].len());
            if sizes.fold(1, usize::saturating_mul) > MOST_ASSIGNMENTS {
                self.too_many.clone_from(&table.parents);
                return Err(Quit::Unsuited);
            }
        }
        for state in 0..self.states[variable as usize].len() {
            let mut depth = depth;
            let filled =
                self.filled(term, slot, self.states[variable as usize][state], &mut depth)?;
            path.push((variable, state as u32));
            self.branch(filled, depth, path, table, leaves)?;
            path.pop();
        }
        Ok(())
    }

    /// Each part of a shared value costs depth, or the user of an endless one would never stop.
    fn filled(
        &mut self,
        term: Ref,
        slot: Slot,
        value: Ref,
        depth: &mut Depth,
    ) -> Result<Ref, Quit> {
        match depth.checked_sub((!value.is_closed()).into()) {
            Some(left) => *depth = left,
            None => return self.reducer.unknown(),
        }
        self.reducer.substitute(term, slot, value)
    }

    fn resolve(&mut self, slot: Slot) -> Result<Resolved, Quit> {
        if let Some(&resolved) = self.cells.get(&slot) {
            return Ok(resolved);
        }
        let own = Origin { root: slot, generation: 0, depth: self.depth };
        let Origin { root, generation, depth } = self.origins.get(&slot).copied().unwrap_or(own);
        let Some(left) = depth.checked_sub(1) else {
            return self.reducer.unknown().map(Resolved::Certain);
        };
        let content = self.frame.content(slot);
        let mut table = self.reducer.budget.descend(|| self.tabulate(content, depth))?;
        let (first_new, generation) =
            (self.frame.end(), generation + u8::from(table.values.len() > 1));
        // In a search for the best run, a variable has one last value for the runs that never need it.
        let is_free = table.parents.is_empty()
            && matches!(table.entries[..], [only] if only.2 == Weight::ONE);
        if self.reducer.maximises() && !is_free {
            table.values.insert(self.reducer.terms.leaf(Head::Unneeded));
        }
        let is_random = table.values.len() > 1;
        let states: Vec<_> =
            table.values.iter().map(|&it| self.reducer.share(&mut self.frame, it)).collect();
        if generation > MOST_GENERATIONS && self.frame.end() > first_new {
            return Err(Quit::Unsuited);
        }
        let origin = Origin { root, generation, depth: left };
        self.origins.extend((first_new..self.frame.end()).map(|it| (it, origin)));
        let resolved = if is_random {
            Resolved::Random(self.tables.len() as Variable)
        } else {
            Resolved::Certain(states[0])
        };
        if is_random {
            self.roots.push(root);
            self.is_part.push(root != slot);
            self.tables.push(table);
            self.states.push(states);
        }
        self.cells.insert(slot, resolved);
        Ok(resolved)
    }
}
