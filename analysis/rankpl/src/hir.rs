//! A unit as it is written, less layout and comments. It holds no offsets.

use surmise_core::{Diagnostic, Edit, Name, NodeId};
pub use surmise_syntax::rankpl::ast::LiteralValue;

use crate::builtin::Builtin;

/// A function, or the top level of the file.
#[derive(Debug, PartialEq, Eq)]
pub struct Unit {
    pub name: Option<Named>,
    /// Whether the definition has a `$`.
    pub cached: bool,
    /// `None` if the header does not parse.
    pub parameters: Option<Vec<Named>>,
    pub body: Vec<Stmt>,
    /// The definition, or the last statement of the top level, if it ends in a `;` or a `}`.
    pub last_item: Option<NodeId>,
    pub facts: Facts,
    /// What can be said of the unit without seeing any other.
    pub diagnostics: Vec<Diagnostic<NodeId>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Named {
    pub name: Name,
    pub id: NodeId,
}

/// What the rest of the file needs to know about a unit, gathered while lowering it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Facts {
    pub reads: Vec<(Named, Guard)>,
    pub bound: Vec<Name>,
    /// A constant that would suit a use of each variable or function, where 0 would not.
    pub placeholders: Vec<(Name, &'static str)>,
    /// The targets of plain assignments, `x := e`, each with the way to take its statement away
    /// if that does nothing else.
    pub assigned: Vec<(Named, Option<Edit<NodeId>>)>,
    /// The names in text that does not parse, which may be bound or read there.
    pub mentioned: Vec<Name>,
    pub calls: Vec<CallFact>,
    /// The names of the calls `isset(v)` whose argument is a variable or an element.
    pub issets: Vec<NodeId>,
    /// Whether anything in the unit itself makes, weighs or reads alternatives.
    pub ranked: bool,
    pub prints: bool,
    pub asserts: bool,
    pub returns: bool,
    pub cuts: bool,
}

/// The test around a variable that may let it be unset.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guard {
    None,
    Isset,
    IsDefined,
}

#[derive(Debug, PartialEq, Eq)]
pub struct CallFact {
    pub callee: Named,
    pub builtin: Option<Builtin>,
    pub arguments: usize,
    pub id: NodeId,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Stmt {
    pub id: NodeId,
    /// The first token, which stands for a statement that spans many lines.
    pub head: NodeId,
    /// All that follows the first token.
    pub tail: NodeId,
    pub standing: Standing,
    pub kind: StmtKind,
}

/// Where a statement stands, which decides how to take it away.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// In a block, or at the top level.
    Listed,
    /// As the body or a side of something else.
    Required,
    /// The same, with no `;` of its own.
    Clause,
}

impl Standing {
    pub fn removal<At>(self, statement: At) -> Edit<At> {
        match self {
            Self::Listed => Edit::Remove(statement),
            Self::Required => Edit::Replace(statement, "skip;".into()),
            Self::Clause => Edit::Replace(statement, "skip".into()),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum StmtKind {
    /// Text that does not parse, with its variable if it can do nothing but assign that.
    Broken(Option<Name>),
    Block(Vec<Stmt>),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    While(Expr, Box<Stmt>),
    For {
        first: Box<Stmt>,
        condition: Expr,
        step: Box<Stmt>,
        body: Box<Stmt>,
    },
    ForIn(Target, Expr, Box<Stmt>),
    Normally {
        degree: Option<Expr>,
        normal: Option<Box<Stmt>>,
        exceptional: Option<Box<Stmt>>,
    },
    Either(Vec<Stmt>),
    Assign(Target, Expr),
    Step(Target, i32),
    /// The statement `block`.
    Fail,
    Reset,
    Break,
    Return(Expr),
    Observe(Expr),
    SoftObserve {
        kind: Conditioning,
        strength: Option<Expr>,
        condition: Expr,
    },
    Cut(Expr),
    CurrentRank(Target),
    Assert(Expr),
    AssertRanked(Expr, Vec<Expr>),
    Print(Expr),
    PrintRanking(Expr, String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Conditioning {
    /// `observe-j`: the strength is how firmly the condition is believed afterwards.
    Result,
    /// `observe-l`: the strength is how far the evidence shifts the ranks.
    Evidence,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Target {
    Variable(Named, Vec<Expr>),
    Parts(NodeId, Vec<Target>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Expr {
    pub id: NodeId,
    pub kind: ExprKind,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExprKind {
    Literal(LiteralValue),
    Variable(Name),
    Call(Call),
    Infer(Call),
    Array(Vec<Expr>),
    Range(Box<[Expr; 2]>),
    RangeChoice(Box<[Expr; 2]>),
    /// One degree fewer than options.
    Choice {
        options: Vec<Expr>,
        degrees: Vec<Expr>,
    },
    Conditional(Box<[Expr; 3]>),
    /// Groups from the right. Each operator comes with the place of the operation that it heads.
    Chain {
        operands: Vec<Expr>,
        operators: Vec<(Operator, NodeId)>,
    },
    Not(Box<Expr>),
    Negate(Box<Expr>),
    /// The collection, then each index.
    Index(Vec<Expr>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Call {
    pub callee: Named,
    pub builtin: Option<Builtin>,
    pub arguments: Vec<Expr>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    And,
    Or,
    Xor,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }
}

impl Expr {
    pub fn is_variable_or_element(&self) -> bool {
        matches!(self.kind, ExprKind::Variable(_) | ExprKind::Index(_))
    }

    /// Whether a reader sees the value at a glance.
    pub fn is_literal(&self) -> bool {
        match &self.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Negate(operand) => operand.is_literal(),
            ExprKind::Array(elements) => elements.iter().all(Self::is_literal),
            ExprKind::Call(call) => call.builtin.is_some() && call.arguments.is_empty(),
            _ => false,
        }
    }
}
