//! The form that the engine runs: variables are slots, calls are resolved, and loops and choices
//! each have one shape.
//!
//! Only an assignment, a `return` and a [`Step::Draw`] evaluate an expression with several
//! outcomes. Any other statement finds its operands drawn into hidden slots by its prelude.

use std::ops::Range;

use surmise_core::{Diagnostic, Edit, Name, Place};

use crate::builtin::Builtin;
use crate::hir::{Conditioning, Operator};
use crate::value::Value;

pub type Slot = usize;
/// An index into [`Code::sites`].
pub type SiteId = usize;

/// Where an alternative that has returned keeps its result.
pub const RESULT: Slot = 0;

pub struct Code {
    /// One for each unit.
    pub functions: Vec<Function>,
    pub entry: usize,
    pub sites: Vec<Site>,
    /// For each statement of the entry's body, the sites in it.
    pub outer_sites: Vec<Range<SiteId>>,
}

impl Code {
    /// The site and the statement of each `return` in the program's own body.
    pub fn returns(&self) -> impl DoubleEndedIterator<Item = (&Site, Place)> {
        self.sites.iter().filter_map(|site| match site.role {
            Role::Returned { end, .. } if end.unit as usize == self.entry => Some((site, end)),
            _ => None,
        })
    }

    /// The `return` statement at a site.
    pub fn return_at(&self, site: u32) -> Option<Place> {
        match self.sites.get(site as usize)?.role {
            Role::Returned { end, .. } => Some(end),
            _ => None,
        }
    }
}

pub struct Function {
    /// With the place of the name. The top level has none.
    pub name: Option<(Name, Place)>,
    /// The first of the variables that share each slot. A hidden slot has none.
    pub slots: Vec<Option<Name>>,
    pub parameters: Vec<Probe>,
    pub body: Vec<Stmt>,
    pub links: Vec<Link>,
    /// Whether a call has exactly one outcome, at rank 0.
    pub plain: bool,
    pub caching: Caching,
    /// Whether its own body holds a `reset`.
    pub resets: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caching {
    /// Each call must run, because it may print.
    Never,
    WhenCheap,
    Always,
}

/// How one function calls another.
pub struct Link {
    pub callee: usize,
    /// The caller's variables that the callee may read: each one's slot here, and there.
    pub inherited: Vec<(Slot, Slot)>,
}

impl Link {
    /// All that a call starts with: its arguments, then the variables that it inherits.
    pub fn inputs<'v>(
        &self,
        arguments: &'v [Value],
        variables: &'v [Value],
    ) -> impl Iterator<Item = &'v Value> + Clone {
        arguments.iter().chain(self.inherited.iter().map(|&(source, _)| &variables[source]))
    }
}

pub struct Stmt {
    pub at: Place,
    /// The statement, or the first token of one that holds others.
    pub mark: Place,
    /// Runs first; in a loop, before each test.
    pub prelude: Vec<Step>,
    pub kind: StmtKind,
    /// Whether it maps each alternative to exactly one, of the same rank.
    pub plain: bool,
    /// Whether an alternative may leave it by `return` or `break`.
    pub exits: bool,
    /// The slots that nothing reads afterwards. Clearing them lets equal states merge.
    pub dead: Vec<Slot>,
    pub before: Vec<Probe>,
    pub after: Vec<Probe>,
}

/// Records the values of a slot at a site.
#[derive(Clone, Copy)]
pub struct Probe {
    pub site: SiteId,
    pub slot: Slot,
}

pub enum Step {
    /// Stores `rank(condition)` in every alternative.
    Rank { slot: Slot, at: Place, condition: Expr },
    /// Splits each alternative over the outcomes of the expression.
    Draw(Slot, Expr),
}

pub enum StmtKind {
    /// Text that does not parse: nothing is known of what comes out of it.
    Unknown,
    Block(Vec<Stmt>),
    If(Expr, Box<[Stmt; 2]>),
    Loop(Box<Loop>),
    Normally(Box<Normally>),
    Either(Vec<Stmt>),
    Assign(Target, Expr),
    /// An assignment such as `s := push(s, v)`, which can change the collection in place.
    Update(Target, Expr),
    Increment(Target, i32),
    Reset,
    Break,
    Return(Expr, SiteId),
    /// The statement `block`.
    Fail,
    Observe(Expr, SiteId),
    SoftObserve(Box<SoftObservation>),
    Cut(Expr),
    CurrentRank(Target),
    Assert(Expr),
    AssertRanked(Expr, Vec<Expr>),
    Print(Expr),
    PrintRanking(Expr, String),
}

pub struct SoftObservation {
    pub kind: Conditioning,
    pub strength: Expr,
    pub condition: Expr,
    pub site: SiteId,
}

pub struct Loop {
    pub keyword: Place,
    pub condition: Expr,
    pub body: Stmt,
}

pub struct Normally {
    pub degree: Expr,
    pub reading: DegreeReading,
    pub normal: Stmt,
    pub exceptional: Stmt,
    /// Whether the exceptional side calls a function, and so may recurse.
    pub calls: bool,
}

/// The degree of a choice is read where its exceptional side ends. This says what is known sooner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DegreeReading {
    /// It is the same in all alternatives.
    Uniform,
    /// The exceptional side does not change it.
    Stable,
    Changing,
}

pub enum Target {
    Variable { at: Place, slot: Slot, indices: Vec<Expr> },
    Parts(Place, Vec<Target>),
}

#[derive(Clone)]
pub struct Expr {
    pub at: Place,
    /// Whether it has exactly one outcome, at rank 0.
    pub single: bool,
    pub kind: ExprKind,
}

#[derive(Clone)]
pub enum ExprKind {
    Constant(Value),
    Variable(Slot),
    /// A variable that may have no value.
    Held(Slot),
    /// What a [`Step::Rank`] stored.
    Rank(Slot),
    /// A fault that is an error only when it is reached.
    Fault(Box<Diagnostic<Place>>),
    /// Evaluates all its operands, left to right, and then operates on them.
    Apply(Operation, Vec<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// Three or more operands of arithmetic or comparison, grouped from the right.
    Chain(Vec<Expr>, Vec<(Operator, Place)>),
    /// Operands of `&`, `|` and `^`, grouped from the right.
    Logic(Vec<Expr>, Vec<Operator>),
    Conditional(Box<[Expr; 3]>),
    /// Options, and the degree between each and the next.
    Choice(Vec<Expr>, Vec<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Builtin(Builtin),
    /// An index into the caller's links.
    Call(usize),
    Infer(usize),
    Array,
    Range,
    RangeChoice,
    Not,
    Negate,
    Index,
    /// Indexing that gives no value for no value, as `isDefined` needs.
    IndexIfDefined,
    /// The length of what `for … in` walks over.
    Extent,
}

impl Expr {
    pub fn for_each_operand<'e>(&'e self, mut visit: impl FnMut(&'e Expr)) {
        use ExprKind::*;
        let (first, second): (&[Expr], &[Expr]) = match &self.kind {
            Constant(_) | Variable(_) | Held(_) | Rank(_) | Fault(_) => (&[], &[]),
            Apply(_, operands) | Chain(operands, _) | Logic(operands, _) => (operands, &[]),
            Binary(_, operands) => (&operands[..], &[]),
            Conditional(operands) => (&operands[..], &[]),
            Choice(options, degrees) => (options, degrees),
        };
        first.iter().chain(second).for_each(&mut visit);
    }

    /// Whether `test` holds for this expression or any inside it.
    pub fn contains(&self, test: &impl Fn(&ExprKind) -> bool) -> bool {
        let mut found = test(&self.kind);
        self.for_each_operand(|operand| found = found || operand.contains(test));
        found
    }
}

/// A place whose values the engine can record.
pub struct Site {
    pub at: Place,
    pub subject: Name,
    pub scope: Option<&'static str>,
    pub role: Role,
}

pub enum Role {
    /// Shown on hover only.
    Quiet,
    /// An assignment that ends at this place. An obvious one gets a hint only if it is uncertain.
    Written {
        end: Place,
        obvious: bool,
    },
    Returned {
        end: Place,
        obvious: bool,
    },
    Observed(Box<Observation>),
}

pub struct Observation {
    pub statement: Place,
    /// Whether it is a plain `observe`.
    pub is_firm: bool,
    /// The way to take the statement away, if it does nothing but observe.
    pub removal: Option<Edit<Place>>,
    pub condition: Place,
    /// The sites of the variables that the condition reads.
    pub reads: Range<SiteId>,
    /// The strings written in the condition.
    pub strings: Vec<(Value, Place)>,
}
