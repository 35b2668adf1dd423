//! A description after its checks: sorts, constants, and the laws and queries that have no error.

use std::ops::RangeInclusive;

use surmise_core::{Name, NodeId};

use super::hir;
use super::names::{FamilyId, Names, SymbolId};
use super::sorts::{SortId, Sorts};
use super::term::{Term, Variables};
use crate::description::{QueryKind, Wording};

pub struct Model<'f> {
    pub names: Names<'f>,
    pub sorts: Sorts,
    /// The sort of each of [`Names::variables`].
    pub variables: Vec<SortId>,
    /// One for each of [`Names::families`].
    pub families: Vec<Family>,
    pub rules: Vec<Rule<'f>>,
    pub questions: Vec<Question>,
    /// Each use of a name.
    pub mentions: Vec<(NodeId, Subject)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Symbol(SymbolId),
    Sort(SortId),
}

pub struct Family {
    pub arguments: Vec<SortId>,
    pub domain: SortId,
    /// For an attribute.
    pub action: Option<FamilyId>,
}

pub struct Rule<'f> {
    pub law: &'f hir::Law,
    pub variables: Variables,
    pub filter: Option<Term>,
    pub form: Form,
}

pub enum Form {
    Causal(Causal),
    Table { constant: Term, rows: Vec<[Term; 2]> },
    NoConcurrency,
}

pub struct Causal {
    pub head: Head,
    pub timing: Timing,
    /// The conjuncts of G.
    pub body: Vec<Term>,
    /// The conjuncts of H.
    pub after: Vec<Term>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    Static,
    Action,
    After,
    Initially,
}

pub enum Head {
    /// Constants with their values, and `false` too if `is_false`.
    Atoms { atoms: Vec<[Term; 2]>, is_false: bool, is_choice: bool },
    /// `inertial c` or `exogenous c`.
    Each { constant: Term, is_inertial: bool },
}

impl Head {
    pub const FALSE: Self = Self::Atoms { atoms: Vec::new(), is_false: true, is_choice: false };

    pub fn atoms(&self) -> &[[Term; 2]] {
        if let Self::Atoms { atoms, .. } = self { atoms } else { &[] }
    }

    pub fn constants(&self) -> impl Iterator<Item = &Term> {
        let each = if let Self::Each { constant, .. } = self { Some(constant) } else { None };
        self.atoms().iter().map(|[constant, _]| constant).chain(each)
    }
}

impl Rule<'_> {
    /// The constants that it causes, or gives a table.
    pub fn subjects(&self) -> Vec<FamilyId> {
        let mut all: Vec<_> = match &self.form {
            Form::Causal(law) => law.head.constants().filter_map(Term::family).collect(),
            Form::Table { constant, .. } => constant.family().into_iter().collect(),
            Form::NoConcurrency => Vec::new(),
        };
        all.sort_unstable();
        all.dedup();
        all
    }
}

pub struct Question {
    pub at: NodeId,
    pub size: usize,
    pub asked_at: NodeId,
    pub whole: NodeId,
    pub wording: Wording,
    pub label: Name,
    pub kind: QueryKind,
    pub horizons: RangeInclusive<u32>,
    pub top: usize,
    pub threshold: f64,
    pub conditions: Vec<(NodeId, Vec<Timed>)>,
    pub goal: Vec<Timed>,
    /// The step and the constants of a `distribution`.
    pub shown: Option<(Term, Vec<Term>)>,
    pub probes: Vec<Probe>,
}

/// An expression to answer in place of what a query asks.
pub struct Probe {
    pub text: String,
    pub what: Probed,
}

pub enum Probed {
    Value {
        step: Option<Term>,
        term: Term,
        is_formula: bool,
    },
    Timed(Vec<Timed>),
    /// A probability, such as `1 - 0.25`, as it prints.
    Number(String),
}

pub struct Timed {
    pub first: Term,
    pub last: Option<Term>,
    pub stride: Option<Term>,
    pub formula: Term,
}

impl Timed {
    pub fn step_terms(&self) -> impl Iterator<Item = &Term> {
        [&self.first].into_iter().chain(&self.last).chain(&self.stride)
    }
}

impl Question {
    /// Each timed formula, with the item that it is in.
    pub fn timed(&self) -> impl Iterator<Item = (NodeId, &Timed)> {
        let conditions =
            self.conditions.iter().flat_map(|(at, all)| all.iter().map(|it| (*at, it)));
        conditions.chain(self.goal.iter().map(|it| (self.asked_at, it)))
    }
}
