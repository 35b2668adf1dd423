//! A program with no static error: every name resolved, every variable typed, and no offsets.
//! A [`NodeId`] counts within the unit of the function or constant that holds it.

mod tree;
mod uses;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Index;

use dashu::rational::RBig;
use surmise_core::{Name, NodeId, Place};

pub use tree::*;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Program {
    /// In the order of the file. Each uses only those before it.
    pub constants: Vec<Constant>,
    pub functions: Vec<Function>,
    pub main: FunctionId,
    /// What a request asks to see where `main` ends. The slots are those of `main`.
    pub shown: Vec<Shown>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constant {
    pub name: Name,
    pub at: Place,
    pub ty: Type,
    /// Declared `int`, so a fraction is a runtime error.
    pub is_int: bool,
    pub value: Expr,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Function {
    pub name: Name,
    /// The name, or the first statement of a `main` that is the top level.
    pub at: Place,
    pub is_top_level: bool,
    /// How many of the first variables are parameters.
    pub arity: usize,
    /// By slot, in order of first appearance.
    pub variables: Vec<Variable>,
    /// `None` for a `void` function.
    pub result: Option<Type>,
    /// A function without `out` gives the starting value of its result's type.
    pub out: Option<Slot>,
    pub body: Block,
    /// The expressions in double brackets, which get beliefs as variables do.
    pub watched: BTreeSet<NodeId>,
}

impl Function {
    pub fn place(&self, node: NodeId) -> Place {
        Place { node, ..self.at }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    pub name: Name,
    /// Its first appearance.
    pub at: NodeId,
    pub ty: Type,
    /// Declared `int` somewhere in its function, so a fraction is a runtime error.
    pub is_int: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shown {
    pub text: String,
    /// It is not in the file, so each of its nodes is the place of `main`.
    pub value: Expr,
}

macro_rules! indices {
    ($($name:ident: $owner:ident.$field:ident -> $item:ident),*) => {$(
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl Index<$name> for $owner {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self.$field[id.0 as usize]
            }
        }
    )*};
}

indices! {
    ConstantId: Program.constants -> Constant,
    FunctionId: Program.functions -> Function,
    Slot: Function.variables -> Variable
}

/// The [`Phase`] of a [`Program`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Resolved {}

impl Phase for Resolved {
    type Target = Slot;
    type Source = Source;
    type Callee = Callee;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Variable(Slot),
    Constant(ConstantId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Function(FunctionId),
    Builtin(Builtin),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    Number,
    Boolean,
    String,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "number",
            Self::Boolean => "boolean",
            Self::String => "string",
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Number(RBig),
    Boolean(bool),
    String(Name),
}

impl Value {
    pub fn ty(&self) -> Type {
        match self {
            Self::Number(_) => Type::Number,
            Self::Boolean(_) => Type::Boolean,
            Self::String(_) => Type::String,
        }
    }
}

/// As a table prints it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Boolean(truth) => truth.fmt(f),
            Self::String(text) => text.fmt(f),
        }
    }
}

/// Each takes numbers only.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Flip,
    Uniform,
    Floor,
    Abs,
    Min,
    Max,
}

impl Builtin {
    pub const ALL: [Self; 6] =
        [Self::Flip, Self::Uniform, Self::Floor, Self::Abs, Self::Min, Self::Max];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|builtin| builtin.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Flip => "flip",
            Self::Uniform => "uniform",
            Self::Floor => "floor",
            Self::Abs => "abs",
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    pub fn arity(self) -> usize {
        if matches!(self, Self::Min | Self::Max) { 2 } else { 1 }
    }

    pub fn result(self) -> Type {
        if self == Self::Flip { Type::Boolean } else { Type::Number }
    }

    pub fn samples(self) -> bool {
        matches!(self, Self::Flip | Self::Uniform)
    }
}
