//! Types as a graph that unification merges.
//!
//! A type can be exponentially larger than its graph, and the graph as deep as the file is long,
//! so every walk visits a node once and keeps its stack on the heap. Functions can make the graph
//! itself grow exponentially, so all work draws on a supply of fuel.
//!
//! A record has no operation that adds or drops a field. So a row needs no variable of its own:
//! an *open* record is a variable that must have certain fields.

mod print;
mod schemes;
mod unify;

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use surmise_core::Name;

pub use self::print::Printer;
pub use self::unify::Mismatch;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

impl TypeId {
    /// The type of what has an error. It fits every other.
    pub const UNKNOWN: Self = Self(0);
    pub const BOOL: Self = Self(1);
    pub const INT: Self = Self(2);
    pub const SYMBOL: Self = Self(3);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Unknown,
    Variable,
    /// An index into [`Types::rows`].
    Open(u32),
    Built(Head, Parts),
    SameAs(TypeId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Bool,
    Int,
    Symbol,
    /// Its parts are the arguments, then the result.
    Function,
    Tuple,
    /// An index into [`Types::labels`].
    Record(u32),
    /// An index into the file's types.
    Data(u32),
}

/// A stretch of [`Types::parts`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Parts {
    start: u32,
    len: u32,
}

impl Parts {
    pub fn len(self) -> usize {
        self.len as usize
    }

    fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// How many definitions lie around the place where a variable may still be constrained.
type Level = u32;
/// The level of a type with no variable in it.
const GROUND: Level = 0;
/// The level of what each use of a definition copies.
const GENERIC: Level = Level::MAX;

/// The fuel that a new node takes. One step of a walk takes 1.
const NODE_COST: usize = 8;
const BASE_FUEL: usize = 1 << 23;
const FUEL_PER_NAME: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Node {
    kind: Kind,
    /// At least that of every variable and open record in it.
    level: Level,
    /// The last walk that met it.
    walk: u32,
    /// What that walk made of it, if it was copying.
    copy: TypeId,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Types {
    nodes: Vec<Node>,
    parts: Vec<TypeId>,
    rows: Vec<BTreeMap<Name, TypeId>>,
    /// The sorted field names of each kind of record.
    labels: IndexSet<Vec<Name>, FxBuildHasher>,
    level: Level,
    walks: u32,
    fuel: usize,
}

impl Types {
    /// `names` counts the bindings and uses in the text.
    pub fn new(names: usize) -> Self {
        let (nodes, parts, rows, labels) = Default::default();
        let fuel = BASE_FUEL + FUEL_PER_NAME * names;
        let mut types = Self { nodes, parts, rows, labels, level: GROUND + 1, walks: 0, fuel };
        types.add(Kind::Unknown, GROUND);
        [Head::Bool, Head::Int, Head::Symbol].into_iter().for_each(|it| _ = types.build(it, &[]));
        types
    }

    /// From then on nothing is unified, and each instance is unknown.
    pub fn is_spent(&self) -> bool {
        self.fuel == 0
    }

    /// Says whether any fuel is left.
    fn spend(&mut self, fuel: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(fuel);
        !self.is_spent()
    }

    fn add(&mut self, kind: Kind, level: Level) -> TypeId {
        self.nodes.push(Node { kind, level, walk: 0, copy: TypeId::UNKNOWN });
        TypeId(self.nodes.len() as u32 - 1)
    }

    pub fn variable(&mut self) -> TypeId {
        self.add(Kind::Variable, self.level)
    }

    pub fn build(&mut self, head: Head, parts: &[TypeId]) -> TypeId {
        let level = parts.iter().map(|&it| self.level_of(it)).max().unwrap_or(GROUND);
        let span = Parts { start: self.parts.len() as u32, len: parts.len() as u32 };
        self.parts.extend(parts);
        self.add(Kind::Built(head, span), level)
    }

    /// A record with these fields and no others.
    pub fn record(&mut self, mut fields: Vec<(Name, TypeId)>) -> TypeId {
        fields.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let (names, parts): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        let labels = self.labels.insert_full(names).0;
        self.build(Head::Record(labels as u32), &parts)
    }

    /// The type of a field, which is asked of `record` if that is still open.
    pub fn field(&mut self, record: TypeId, name: &Name) -> Option<TypeId> {
        let record = self.find(record);
        let Node { kind, level, .. } = *self.node(record);
        let row = match kind {
            Kind::Unknown => return Some(TypeId::UNKNOWN),
            Kind::Built(..) | Kind::SameAs(_) => return self.closed_field(record, name),
            Kind::Open(row) => row as usize,
            Kind::Variable => {
                self.node_mut(record).kind = Kind::Open(self.rows.len() as u32);
                self.rows.push(BTreeMap::new());
                self.rows.len() - 1
            }
        };
        Some(self.rows[row].get(name).copied().unwrap_or_else(|| {
            let field = self.add(Kind::Variable, level);
            self.rows[row].insert(name.clone(), field);
            field
        }))
    }

    fn closed_field(&self, record: TypeId, name: &Name) -> Option<TypeId> {
        let Kind::Built(_, parts) = self.kind(record) else { return None };
        Some(self.part(parts, self.field_names(record).binary_search(name).ok()?))
    }

    /// The names of a record's fields, or none if it is no closed record.
    pub fn field_names(&self, record: TypeId) -> &[Name] {
        match self.kind(record) {
            Kind::Built(Head::Record(labels), _) => &self.labels[labels as usize],
            _ => &[],
        }
    }

    /// Never [`Kind::SameAs`].
    pub fn kind(&self, id: TypeId) -> Kind {
        self.node(self.root(id)).kind
    }

    pub fn part(&self, parts: Parts, index: usize) -> TypeId {
        self.parts[parts.range()][index]
    }

    fn node(&self, id: TypeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    fn node_mut(&mut self, id: TypeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }

    fn level_of(&mut self, id: TypeId) -> Level {
        let root = self.find(id);
        self.node(root).level
    }

    fn root(&self, mut id: TypeId) -> TypeId {
        while let Kind::SameAs(next) = self.node(id).kind {
            id = next;
        }
        id
    }

    /// As [`Self::root`], and shortens the way for the next time.
    pub fn find(&mut self, mut id: TypeId) -> TypeId {
        let root = self.root(id);
        while let Kind::SameAs(next) = self.node(id).kind {
            self.node_mut(id).kind = Kind::SameAs(root);
            id = next;
        }
        root
    }

    /// The parts of a root, or the fields of an open record.
    fn children(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        let (parts, row) = match self.node(id).kind {
            Kind::Built(_, parts) => (&self.parts[parts.range()], None),
            Kind::Open(row) => (&[][..], Some(&self.rows[row as usize])),
            _ => (&[][..], None),
        };
        parts.iter().chain(row.into_iter().flat_map(BTreeMap::values)).copied()
    }

    fn start_walk(&mut self) -> u32 {
        self.walks += 1;
        self.walks
    }
}

/// The work that a walk has left. Most types are small enough to need no allocation.
type Stack<T> = smallvec::SmallVec<[T; 16]>;
