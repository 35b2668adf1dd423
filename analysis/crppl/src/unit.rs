//! A function, a constant or the top level after lowering, with its names not yet resolved.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use surmise_core::{Name, NodeId};

use crate::program::{Block, Expr, Phase, Type};

pub const MAIN: &str = "main";
pub const OUT: &str = "out";

/// An index into [`Unit::names`].
pub type NameId = usize;
/// An index into [`Unit::callees`].
pub type CalleeId = usize;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Lowered {}

impl Phase for Lowered {
    type Target = NameId;
    type Source = NameId;
    type Callee = CalleeId;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    TopLevel,
    Function,
    Constant,
}

/// How far syntax errors have spoilt a unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Damage {
    None,
    /// Some statements are left out.
    Statements,
    /// The parameters are unknown too.
    Header,
    /// A stray `}` puts in doubt where every block of the file ends.
    Structure,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unit {
    pub role: Role,
    /// The top level is called `main`. A missing name is empty.
    pub name: Name,
    /// The name, or the first statement of the top level.
    pub at: NodeId,
    /// All of a definition. For the top level it is `at`.
    pub whole: NodeId,
    pub is_void: bool,
    /// The type written before the name.
    pub declared: Option<Declaration>,
    pub parameters: Vec<(NameId, NodeId)>,
    pub body: Block<Lowered>,
    /// The top-level statements that have a definition between them and the one before.
    pub after_definition: Vec<usize>,
    /// The value of a constant, or what a request shows at the end of `main`.
    pub expressions: Vec<Expr<Lowered>>,
    /// Each shown expression as the request spells it.
    pub shown_texts: Vec<String>,
    /// The expressions in double brackets.
    pub watched: BTreeSet<NodeId>,
    /// Variables and constants, in order of first appearance.
    pub names: IndexMap<Name, Uses, FxBuildHasher>,
    pub callees: Vec<Name>,
    pub damage: Damage,
    /// The names in text that is left out. It may set, read or define any of them.
    pub doubtful: BTreeSet<Name>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Uses {
    pub first: NodeId,
    pub reads: Vec<NodeId>,
    /// Where it is a parameter, is declared or is assigned to.
    pub writes: Vec<NodeId>,
    pub declarations: Vec<Declaration>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Declaration {
    /// The name that is declared.
    pub at: NodeId,
    pub ty: Type,
    pub is_int: bool,
}

impl Uses {
    pub fn is_variable(&self) -> bool {
        !self.writes.is_empty()
    }
}

impl Unit {
    pub fn new(role: Role, name: Name, at: NodeId) -> Self {
        Self {
            role,
            name,
            at,
            whole: at,
            is_void: false,
            declared: None,
            parameters: Vec::new(),
            body: Vec::new(),
            after_definition: Vec::new(),
            expressions: Vec::new(),
            shown_texts: Vec::new(),
            watched: BTreeSet::new(),
            names: IndexMap::default(),
            callees: Vec::new(),
            damage: Damage::None,
            doubtful: BTreeSet::new(),
        }
    }

    pub fn is_main(&self) -> bool {
        self.role != Role::Constant && self.name == MAIN
    }

    pub fn name_of(&self, id: NameId) -> &Name {
        self.names.get_index(id).expect("lowering gave out this id").0
    }

    pub fn variables(&self) -> impl Iterator<Item = (NameId, &Name, &Uses)> {
        (self.names.iter().enumerate())
            .filter(|(_, (_, uses))| uses.is_variable())
            .map(|(id, (name, uses))| (id, name, uses))
    }

    pub fn out(&self) -> Option<NameId> {
        self.names.get_index_of(OUT).filter(|&id| self.names[id].is_variable())
    }
}
