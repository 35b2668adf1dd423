//! A file as it is written, without offsets. What a syntax error has spoilt is left out.

use dashu::rational::RBig;
use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Diagnostic, Edit, Name, NodeId};

use super::operators::{Comparison, Connective, Operator, Quantifier};
use crate::description::Wording;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct File {
    pub at: NodeId,
    /// The last of its first declarations, with all that shares a line with its end.
    pub preamble: Option<NodeId>,
    /// The number of tokens in its declarations.
    pub size: usize,
    pub sorts: Vec<Word>,
    /// Each sort on the left includes each on the right.
    pub inclusions: Vec<(Vec<Word>, Vec<Word>)>,
    /// In the order of the text.
    pub declarations: Vec<Declaration>,
    /// For the name of a variable: the text that goes with it, unless that declares more.
    pub removals: FxHashMap<NodeId, NodeId>,
    pub laws: Vec<Law>,
    pub queries: Vec<Query>,
    pub diagnostics: Vec<Diagnostic<NodeId>>,
    pub has_syntax_error: bool,
    /// The names in text that is left out. It may use or declare any of them.
    pub unread: FxHashSet<Name>,
    /// Those of them that may be sorts with objects in that text.
    pub unfinished: FxHashSet<Name>,
}

impl File {
    /// Adds lines beside the declarations.
    pub fn addition(&self, text: String) -> Vec<Edit<NodeId>> {
        vec![match self.preamble {
            Some(preamble) => Edit::InsertBelow(preamble, text),
            None => Edit::InsertAbove(self.at, text),
        }]
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Word {
    pub at: NodeId,
    pub text: Name,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Declaration {
    Objects { named: Vec<Signature>, ranges: Vec<Range>, sort: Word },
    Variables { names: Vec<Word>, sort: Sort },
    Constants { each: Vec<Signature>, kind: KindText },
    Macro(Macro),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    pub at: NodeId,
    pub name: Word,
    pub arguments: Vec<Sort>,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sort {
    pub at: NodeId,
    pub form: SortForm,
    pub text: Name,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SortForm {
    Named { name: Word, has_none: bool, added: Vec<Word> },
    Range(Box<Range>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Range {
    pub first: Expr,
    pub last: Option<Expr>,
}

/// What follows the `::` of constants.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KindText {
    pub at: NodeId,
    /// A bare sort has none.
    pub word: Option<Word>,
    pub domain: Option<Sort>,
    pub action: Option<Signature>,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Macro {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub body: Expr,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Law {
    pub at: NodeId,
    /// The number of its tokens.
    pub size: usize,
    pub text: String,
    pub form: Form,
    /// What follows `where`.
    pub filter: Option<Expr>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Form {
    /// Each list is a conjunction.
    Causal {
        head: Head,
        body: Vec<Expr>,
        after: Option<Vec<Expr>>,
    },
    /// Its head decides whether the action comes with `if` or with `after`.
    Effect {
        action: Expr,
        head: Head,
        condition: Option<Expr>,
    },
    Initially {
        claim: Expr,
        condition: Option<Expr>,
    },
    Table {
        constant: Expr,
        rows: Vec<[Expr; 2]>,
    },
    NoConcurrency,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Head {
    False,
    Formula {
        formula: Expr,
        is_choice: bool,
    },
    /// `inertial c` or `exogenous c`.
    Each {
        constant: Expr,
        is_inertial: bool,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Query {
    pub at: NodeId,
    pub size: usize,
    pub whole: NodeId,
    pub wording: Wording,
    pub items: Vec<(NodeId, Item)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Item {
    Condition(Vec<Timed>),
    Label(Word),
    Horizons(Range),
    Top(Expr),
    Threshold(Expr),
    Probability(Vec<Timed>),
    Plan(Vec<Timed>),
    Distribution {
        step: Expr,
        constants: Vec<Expr>,
    },
    Diagnosis,
    History,
    /// A request adds it.
    Probe(Box<Probe>),
}

/// An expression to answer in place of what a query asks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Probe {
    /// Without its step, if it has just one.
    pub text: String,
    pub what: Probed,
    pub is_in_query: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Probed {
    Value {
        step: Option<Expr>,
        expr: Expr,
    },
    /// A formula about several steps.
    Timed(Vec<Timed>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Timed {
    pub steps: Range,
    pub stride: Option<Expr>,
    pub formula: Expr,
}

/// A term or a formula.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expr {
    pub at: NodeId,
    pub kind: ExprKind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ExprKind {
    Int(i64),
    Decimal(Box<RBig>),
    /// An index into the parameters of the macro around it.
    Parameter(usize),
    Name(Word, Vec<Expr>),
    Paren(Box<Expr>),
    /// With the place of its `-`, which is a sign if the whole turns out to be a term.
    Not(Option<NodeId>, Box<Expr>),
    Negative(Box<Expr>),
    Abs(Box<Expr>),
    Tilde(Box<Expr>),
    /// The first operator is `+`.
    Arithmetic(Vec<Operator>, Vec<Expr>),
    Compare(Comparison, Box<[Expr; 2]>),
    Connect(Connective, Vec<Expr>),
    Braces(Box<Expr>),
    Quantified(Vec<(Quantifier, Word)>, Box<Expr>),
    /// What the parser took but the language does not have.
    Refused(Box<Diagnostic<NodeId>>),
}

impl Expr {
    pub fn parts(&self) -> &[Expr] {
        use ExprKind::*;
        match &self.kind {
            Int(_) | Decimal(_) | Parameter(_) | Refused(_) => &[],
            Name(_, parts) | Arithmetic(_, parts) | Connect(_, parts) => parts,
            Compare(_, sides) => &sides[..],
            Paren(it) | Not(_, it) | Negative(it) | Abs(it) | Tilde(it) | Braces(it) => {
                std::slice::from_ref(it)
            }
            Quantified(_, body) => std::slice::from_ref(body),
        }
    }
}
