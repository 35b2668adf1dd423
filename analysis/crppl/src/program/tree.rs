//! Statements and expressions. They keep one shape from lowering on; only their names change.
//! The parser bounds their depth, and runs of operators, choices and `else if`s are flat.

use std::fmt::Debug;

use surmise_core::NodeId;

use super::{Resolved, Value};

/// What stands for a name in a tree.
pub trait Phase: Debug + Clone + Eq {
    /// What is assigned to.
    type Target: Debug + Copy + Eq;
    /// What is read.
    type Source: Debug + Copy + Eq;
    type Callee: Debug + Copy + Eq;
}

pub type Block<P = Resolved> = Vec<Stmt<P>>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stmt<P: Phase = Resolved> {
    /// The statement without its `;`.
    pub at: NodeId,
    /// The statement with its `;`.
    pub whole: NodeId,
    pub kind: StmtKind<P>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StmtKind<P: Phase = Resolved> {
    Skip,
    Abort,
    /// A declaration has no value: it stores the starting value of the variable's type.
    Assign {
        target: P::Target,
        name: NodeId,
        value: Option<Expr<P>>,
    },
    /// A call whose result, if it has one, is dropped.
    Call(Expr<P>),
    Observe {
        keyword: NodeId,
        condition: Expr<P>,
    },
    /// `result` is `out`, with the value to store in it.
    Return {
        keyword: NodeId,
        result: Option<(P::Target, Expr<P>)>,
    },
    Query {
        keyword: NodeId,
        body: Block<P>,
    },
    Block(Block<P>),
    /// Runs the first branch whose guard is true.
    If {
        branches: Vec<Guarded<P>>,
        otherwise: Block<P>,
    },
    /// Runs each branch with its guard as the probability, if no earlier one ran.
    Choice {
        branches: Vec<Guarded<P>>,
        otherwise: Block<P>,
    },
    While(Guarded<P>),
    DoWhile(Guarded<P>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Guarded<P: Phase = Resolved> {
    pub guard: Expr<P>,
    pub body: Block<P>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expr<P: Phase = Resolved> {
    pub at: NodeId,
    pub kind: ExprKind<P>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ExprKind<P: Phase = Resolved> {
    Literal(Value),
    Read(P::Source),
    Call {
        callee: P::Callee,
        name: NodeId,
        arguments: Vec<Expr<P>>,
    },
    Not(Box<Expr<P>>),
    Negate(Box<Expr<P>>),
    /// Operators of one level, applied from the left.
    Chain {
        first: Box<Expr<P>>,
        steps: Vec<Step<P>>,
    },
    /// Gives each option with its chance, if no earlier one was given.
    Choice {
        options: Vec<Alternative<P>>,
        otherwise: Box<Expr<P>>,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step<P: Phase = Resolved> {
    /// The chain from its start to the end of this operand.
    pub at: NodeId,
    pub operator: Operator,
    pub operand: Expr<P>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Alternative<P: Phase = Resolved> {
    pub value: Expr<P>,
    pub chance: Expr<P>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }
}

impl<P: Phase> Stmt<P> {
    /// The expressions of this statement, less those in its blocks.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr<P>> {
        let operand = match &self.kind {
            StmtKind::Assign { value, .. } => value.as_ref(),
            StmtKind::Return { result, .. } => result.as_ref().map(|(_, value)| value),
            StmtKind::Call(operand) | StmtKind::Observe { condition: operand, .. } => Some(operand),
            _ => None,
        };
        operand.into_iter().chain(self.guarded().iter().map(|branch| &branch.guard))
    }

    /// The blocks directly inside this statement.
    pub fn blocks(&self) -> impl Iterator<Item = &Block<P>> {
        let last = match &self.kind {
            StmtKind::Query { body, .. } | StmtKind::Block(body) => Some(body),
            StmtKind::If { otherwise, .. } | StmtKind::Choice { otherwise, .. } => Some(otherwise),
            _ => None,
        };
        self.guarded().iter().map(|branch| &branch.body).chain(last)
    }

    fn guarded(&self) -> &[Guarded<P>] {
        match &self.kind {
            StmtKind::If { branches, .. } | StmtKind::Choice { branches, .. } => branches,
            StmtKind::While(only) | StmtKind::DoWhile(only) => std::slice::from_ref(only),
            _ => &[],
        }
    }

    /// Visits this statement and those inside it, and says of each whether one of the
    /// statements visited is a `query` around it.
    pub fn walk<'s>(&'s self, visit: &mut impl FnMut(&'s Self, bool)) {
        self.walk_from(false, visit);
    }

    fn walk_from<'s>(&'s self, in_query: bool, visit: &mut impl FnMut(&'s Self, bool)) {
        visit(self, in_query);
        let in_query = in_query || matches!(self.kind, StmtKind::Query { .. });
        self.blocks().flatten().for_each(|inner| inner.walk_from(in_query, visit));
    }
}

impl<P: Phase> Expr<P> {
    /// Whether this expression, or one inside it, passes the test.
    pub fn has_part(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut has = false;
        self.walk(&mut |part| has |= test(part));
        has
    }

    /// Visits this expression and those inside it, in the order of the text.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        visit(self);
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Read(_) => {}
            ExprKind::Call { arguments, .. } => arguments.iter().for_each(|a| a.walk(visit)),
            ExprKind::Not(operand) | ExprKind::Negate(operand) => operand.walk(visit),
            ExprKind::Chain { first, steps } => {
                first.walk(visit);
                steps.iter().for_each(|step| step.operand.walk(visit));
            }
            ExprKind::Choice { options, otherwise } => {
                for option in options {
                    option.value.walk(visit);
                    option.chance.walk(visit);
                }
                otherwise.walk(visit);
            }
        }
    }
}
