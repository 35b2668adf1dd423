//! A program with no static error: every name resolved, sugar gone, and no offsets. The whole file
//! is one unit, in which each [`NodeId`] counts.

use std::hash::{Hash, Hasher};
use std::ops::Index;

use surmise_core::{Name, NodeId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Program {
    /// The start of the file.
    pub at: NodeId,
    /// The top level: the file's items, then the chain of `decl in` that starts its last expression.
    pub items: Vec<Item>,
    /// The last expression, less that chain.
    pub result: Option<Expr>,
    /// The variable by which what is shown can name the last expression.
    pub result_name: Option<VariableId>,
    /// What a request asks to see, each with its text. It sees the top level. It is not in the
    /// file, so each of its nodes is [`Self::at`].
    pub shown: Vec<(String, Expr)>,
    /// What is in scope at the end, in the order of binding.
    pub visible: Vec<VariableId>,
    /// Every name that is bound anywhere. No two bindings share an entry.
    pub variables: Vec<Variable>,
    pub constructors: Vec<Name>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(pub u32);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    pub name: Name,
    /// The name where it is bound.
    pub at: NodeId,
    pub sort: Sort,
    /// Whether it gets an answer in a program that has no last expression.
    pub is_answer: bool,
}

/// As much of a type as the engine needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// `Bool`, `Int`, `Symbol`, or a `data` type whose constructors have no fields.
    Atom,
    Function,
    Parameter,
    /// Any other type, or one that is not known.
    Other,
}

impl Index<VariableId> for Program {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

/// A finite number, compared by its bits.
#[derive(Debug, Clone, Copy)]
pub struct Real(pub f64);

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Real {}

/// A probability with the range to hold 1e-400. Only a weight that is written as 0 is zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Chance(pub surmise_solve::Wide);

impl Eq for Chance {}

impl Hash for Chance {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_f64().to_bits().hash(state);
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Item {
    /// The whole item, without a following `in`.
    pub at: NodeId,
    pub kind: ItemKind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ItemKind {
    Define(VariableId, Expr),
    /// Definitions with arguments that see themselves and each other.
    Functions(Vec<(VariableId, Function)>),
    Observe {
        keyword: NodeId,
        subject: Expr,
        pattern: Pattern,
    },
    /// One for each prior of a `params`.
    Parameter(VariableId, Vec<Real>),
    Reward(Real),
    RewardCase(Expr, Vec<(Pattern, Real)>),
    Decide {
        variable: VariableId,
        options: Options,
        given: Vec<Given>,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Options {
    Listed(Vec<Literal>),
    /// Both ends belong to it.
    Range(i64, i64),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Given {
    /// Such as `box.hint`.
    pub text: String,
    /// A variable, perhaps with fields.
    pub value: Expr,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Function {
    /// `_` has a variable too.
    pub arguments: Vec<VariableId>,
    pub body: Expr,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Literal {
    Bool(bool),
    Int(i64),
    Symbol(Name),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expr {
    pub at: NodeId,
    pub kind: ExprKind,
}

/// The parser bounds the depth. Runs of operators and of `decl in` are flat.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ExprKind {
    Literal(Literal),
    Variable(VariableId),
    Error(Option<Name>),
    Build(Shape, Vec<Expr>),
    Field(Box<Expr>, Name),
    Function(Box<Function>),
    Call(Box<Expr>, Vec<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Uniform(Box<Expr>),
    /// Operators of one level, applied from the left. `n++` is `n + 1`.
    Chain(Box<Expr>, Vec<Step>),
    /// Conditions with their results, then the result if none holds.
    If(Vec<(Expr, Expr)>, Box<Expr>),
    Case(Box<Expr>, Vec<(Pattern, Expr)>),
    /// The weights add up to 1, and some may be 0. `flip p` is a `dist` of two literals, whose
    /// second weight is 1 - p as exact arithmetic gives it.
    Dist(Vec<(Chance, Expr)>),
    Pdist(VariableId, Vec<Expr>),
    Discount(Real, Box<Expr>),
    /// A block or a chain of `decl in`. A block without a last expression has its record here.
    /// `fix f(x) -> e` is the block that defines `f` and gives it.
    Block(Vec<Item>, Box<Expr>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Tuple,
    /// One name for each part, in the order of the text.
    Record(Vec<Name>),
    Constructor(ConstructorId),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    /// The chain from its start to the end of this operand.
    pub at: NodeId,
    pub operator: Operator,
    pub operand: Expr,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Pattern {
    Any,
    Bind(VariableId),
    Literal(Literal),
    /// A record's pattern may name only some of its fields.
    Shape(Shape, Vec<Pattern>),
}
