//! A description and its queries, with no variable, macro or abbreviation left.

use std::ops::{Index, RangeInclusive};
use std::rc::Rc;
use std::sync::Arc;

use surmise_core::{Budget, Name, NodeId, Stop};
use surmise_solve::Wide;

use crate::formula::{Atom, ConstantId, Formula, Formulas};

pub struct Description {
    /// The start of the file.
    pub at: NodeId,
    /// A new declaration or law goes below this.
    pub preamble: NodeId,
    pub constants: Vec<Constant>,
    /// With those that kinds stand for: inertia, exogenous actions, attributes and `default ~ab`.
    pub laws: Vec<Law>,
    /// The causal laws of the text, with those that have no instance.
    pub written: Vec<NodeId>,
    pub no_concurrency: Option<NodeId>,
}

pub struct Constant {
    /// As it prints, such as `move(a,table)`.
    pub name: Name,
    /// Its signature in the declaration.
    pub at: NodeId,
    pub kind: Kind,
    /// As they print. There is at least one.
    pub values: Rc<[Name]>,
    /// For an action or an attribute: the index of its idle value.
    pub idle: u32,
    /// For an action.
    pub attributes: Vec<ConstantId>,
    /// For a `pf` or `initpf`: the probability of each value. They add up to 1, and some may be 0.
    pub chances: Vec<Wide>,
    /// The law that gives those.
    pub table_at: Option<NodeId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Regular,
    Abnormal,
    Determined,
    /// The built-in `ab`, which is statically determined.
    Ab,
    Rigid,
    Action,
    Attribute,
    Pf,
    InitPf,
}

impl Kind {
    pub fn is_fluent(self) -> bool {
        matches!(self, Self::Regular | Self::Abnormal | Self::Determined | Self::Ab | Self::Rigid)
    }

    pub fn is_action(self) -> bool {
        matches!(self, Self::Action | Self::Attribute)
    }
}

pub struct Law {
    /// The law in the text, or the declaration that stands for it.
    pub at: NodeId,
    pub time: Time,
    pub head: Head,
    /// G, which is read at the step of the head.
    pub body: Formula,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Time {
    Static,
    /// An action dynamic law.
    Action,
    /// A fluent dynamic law, with its H.
    After(Formula),
    /// `initially F if G` is the head `False` with the body `G & -F`.
    Initially,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Head {
    False,
    All(Vec<Atom>),
    /// `{a & b}` causes both in a state that has both.
    Choice(Vec<Atom>),
}

impl Head {
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Self::False => &[],
            Self::All(atoms) | Self::Choice(atoms) => atoms,
        }
    }
}

impl Index<ConstantId> for Description {
    type Output = Constant;

    fn index(&self, constant: ConstantId) -> &Constant {
        &self.constants[constant as usize]
    }
}

impl Description {
    pub fn of_kind(&self, wanted: impl Fn(Kind) -> bool) -> impl Iterator<Item = ConstantId> {
        (0..).zip(&self.constants).filter(move |(_, it)| wanted(it.kind)).map(|(id, _)| id)
    }

    pub fn atoms_of(&self, constant: ConstantId) -> impl Iterator<Item = Atom> + use<> {
        (0..self[constant].values.len() as u32).map(move |value| Atom { constant, value })
    }

    pub fn value(&self, atom: Atom) -> &str {
        &self[atom.constant].values[atom.value as usize]
    }

    /// Whether a sequence prints it.
    pub fn is_shown(&self, atom: Atom) -> bool {
        !matches!(self.value(atom), "false" | "none")
    }

    /// A conjunction, in the order of the constants' names.
    pub fn text(&self, atoms: impl IntoIterator<Item = Atom>) -> String {
        self.texts(atoms).join(" & ")
    }

    /// The parts of [`Self::text`].
    pub fn texts(&self, atoms: impl IntoIterator<Item = Atom>) -> Vec<String> {
        let mut atoms: Vec<_> = atoms.into_iter().collect();
        atoms.sort_unstable_by_key(|it| &self[it.constant].name);
        let text = |atom: Atom| match (&self[atom.constant].name, self.value(atom)) {
            (name, "true") => name.to_string(),
            (name, "false") => format!("~{name}"),
            (name, value) => format!("{name}={value}"),
        };
        atoms.into_iter().map(text).collect()
    }
}

#[derive(Clone)]
pub struct Query {
    /// The word `query`. Diagnostics about the query point here.
    pub at: NodeId,
    /// The item that asks, or else the last. The answer is shown beside it.
    pub asked_at: NodeId,
    /// All its text.
    pub whole: NodeId,
    pub wording: Wording,
    pub label: Name,
    pub kind: QueryKind,
    pub horizons: RangeInclusive<u32>,
    /// With its default filled in. It is at least 1.
    pub top: usize,
    /// 0 if there is none.
    pub threshold: f64,
    /// Each use of a fluent in the query's text, with the ground constants that it stands for.
    pub fluents: Vec<(NodeId, Vec<ConstantId>)>,
}

/// In order of place: what a query asks about, and the formula of each condition that has just one.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Wording(pub Arc<[(NodeId, String)]>);

impl Wording {
    pub fn of(&self, item: NodeId) -> Option<&str> {
        self.0.binary_search_by_key(&item, |it| it.0).ok().map(|it| self.0[it].1.as_str())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QueryKind {
    Probability,
    Distribution,
    Plan,
    Diagnosis,
    History,
    /// It is answered as `History` is, but finding none is no error.
    Nothing,
}

/// Formulas with their steps. A step may come many times. One at the horizon mentions no action.
pub type Timed = Vec<(u32, Formula)>;

/// A query at one horizon.
#[derive(Default)]
pub struct Instance {
    /// In the order of the text.
    pub conditions: Vec<(NodeId, Timed)>,
    /// What a `probability` or a `plan` is about.
    pub goal: Timed,
    /// The step and the constants of a `distribution`.
    pub shown: (u32, Vec<ConstantId>),
}

/// An expression that is answered in place of what a query asks.
pub struct Probe {
    pub text: String,
    pub when: When,
    pub has_action: bool,
    /// Its first instances, each with its name.
    pub topics: Vec<(String, Topic)>,
    pub left_out: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    At(u32),
    EachStep,
    /// It names its own steps, or is the same at all.
    Once,
}

pub enum Topic {
    Constant(ConstantId),
    /// Each value, and when it is that. At most one case holds.
    Cases(Vec<(String, Formula)>),
    Timed(Timed),
}

/// Grounds a query when a horizon is tried, since `maxstep` may stand anywhere in it.
pub trait Instances {
    /// For the query with this index. Gives nothing if the horizon is too short for it.
    fn at(
        &mut self,
        query: usize,
        horizon: u32,
        formulas: &mut Formulas,
        budget: &Budget,
    ) -> Result<Option<Instance>, Stop>;

    /// Those of that query, or why one does not fit the horizon.
    fn probes(
        &mut self,
        query: usize,
        horizon: u32,
        formulas: &mut Formulas,
    ) -> Result<Result<Vec<Probe>, String>, Stop>;
}
