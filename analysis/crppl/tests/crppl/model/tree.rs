//! The tree of a generated program.

use dashu::rational::RBig;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Number(RBig),
    Bool(bool),
    Text(&'static str),
}

/// A type, split so that each variable can be kept to finitely many values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A small natural number.
    Small,
    /// The same, but declared `int`, and at times given a fraction.
    Int,
    /// Any number that is made from no other `Ratio`.
    Ratio,
    Bool,
    Text,
}

impl Kind {
    pub fn initial(self) -> Value {
        match self {
            Self::Small | Self::Int | Self::Ratio => Value::Number(RBig::ZERO),
            Self::Bool => Value::Bool(false),
            Self::Text => Value::Text(""),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Program {
    pub constants: Vec<Value>,
    /// The first is `main`.
    pub functions: Vec<Function>,
    /// Whether `main` is written as top-level statements.
    pub is_top_level: bool,
    /// Expressions for `--show`.
    pub shown: Vec<Expr>,
}

#[derive(Debug, Clone)]
pub struct Function {
    pub name: String,
    pub arity: usize,
    /// The parameters come first.
    pub variables: Vec<(String, Kind)>,
    /// The index of `out` among the variables.
    pub out: Option<usize>,
    pub body: Vec<Stmt>,
}

pub type StmtId = usize;

#[derive(Debug, Clone)]
pub struct Stmt {
    pub id: StmtId,
    pub form: Form,
}

#[derive(Debug, Clone)]
pub enum Form {
    Skip,
    Abort,
    Declare(usize),
    Assign(usize, Expr),
    Observe(Expr),
    Return(Option<Expr>),
    Call(usize, Vec<Expr>),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Choice(Vec<Stmt>, Expr, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    DoWhile(Vec<Stmt>, Expr),
    Query(Vec<Stmt>),
}

impl Stmt {
    pub fn blocks(&self) -> Vec<&[Stmt]> {
        match &self.form {
            Form::If(_, first, second) | Form::Choice(first, _, second) => vec![first, second],
            Form::While(_, body) | Form::DoWhile(body, _) | Form::Query(body) => vec![body],
            _ => Vec::new(),
        }
    }
}

#[derive(Debug, Clone)]
pub enum Expr {
    Literal(Value),
    Constant(usize),
    Variable(usize),
    Prefix(&'static str, Box<Expr>),
    Binary(Box<Expr>, &'static str, Box<Expr>),
    /// The first if the second comes up, else the third.
    Choice(Box<[Expr; 3]>),
    Builtin(&'static str, Vec<Expr>),
    Call(usize, Vec<Expr>),
}

pub fn number(numerator: i64, denominator: u64) -> Expr {
    Expr::Literal(Value::Number(RBig::from_parts(numerator.into(), denominator.into())))
}

pub fn binary(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Binary(left.into(), operator, right.into())
}
