//! A file with its names resolved, as the checks read it. Unlike a [`crate::program::Program`] it
//! may have errors, and it keeps types and the places of patterns.

use surmise_core::{Diagnostic, Name, NodeId};

use crate::program::{Chance, ConstructorId, Literal, Operator, Options, Real, VariableId};

#[derive(Debug, PartialEq, Eq)]
pub struct File {
    /// The first token.
    pub at: NodeId,
    /// The file's items, then the chain of `decl in` that starts its last expression.
    pub items: Vec<Item>,
    pub result: Option<Expr>,
    pub bindings: Vec<Binding>,
    pub declared: Declared,
    /// What is in scope at the end, in the order of binding.
    pub top_level: Vec<VariableId>,
    /// Each place that names a binding, other than the binding itself.
    pub uses: Vec<(NodeId, VariableId)>,
    pub has_syntax_error: bool,
    /// False if a brace lacks its partner, which leaves every scope in doubt.
    pub is_balanced: bool,
    pub diagnostics: Vec<Diagnostic<NodeId>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Binding {
    pub name: Name,
    pub at: NodeId,
    pub role: Role,
    /// Whether it is a pattern's or an argument's, and hides a value of the same name.
    pub hides: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// A definition or decision among the file's own items that is not `private`.
    Public,
    Parameter {
        branches: usize,
    },
    /// Bound by an item that has a syntax error.
    Doubtful,
}

/// The types and constructors of a file, the built-in list among them.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Declared {
    pub types: Vec<TypeDefinition>,
    pub constructors: Vec<Constructor>,
}

impl Declared {
    pub fn constructor(&self, id: ConstructorId) -> &Constructor {
        &self.constructors[id.0 as usize]
    }

    /// The constructors of the type that `id` makes.
    pub fn siblings(&self, id: ConstructorId) -> &[ConstructorId] {
        match &self.types[self.constructor(id).owner].meaning {
            Meaning::Data(constructors) => constructors,
            Meaning::Alias(_) => &[],
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct TypeDefinition {
    pub name: Name,
    /// `None` if it is built in.
    pub at: Option<NodeId>,
    pub arity: usize,
    pub meaning: Meaning,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Meaning {
    Alias(Type),
    Data(Vec<ConstructorId>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Constructor {
    pub name: Name,
    pub at: Option<NodeId>,
    /// An index into [`Declared::types`].
    pub owner: usize,
    pub fields: Vec<Type>,
}

/// A type as it is written.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Type {
    Unknown,
    Bool,
    Int,
    Symbol,
    /// A parameter of the type that is being defined, or a variable of an annotation.
    Variable(usize),
    Declared(usize, Vec<Type>),
    /// The arguments, then the result.
    Function(Vec<Type>),
    Tuple(Vec<Type>),
    Record(Vec<(Name, Type)>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Annotation {
    pub at: NodeId,
    pub written: Type,
    pub variable_count: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Item {
    pub at: NodeId,
    pub kind: ItemKind,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ItemKind {
    Define(Definition),
    /// Each with the indices of those that it names.
    Functions(Vec<(Definition, Vec<u32>)>),
    Observe {
        keyword: NodeId,
        subject: Expr,
        pattern: Pattern,
    },
    Parameter(VariableId, Vec<Real>),
    Reward(Real),
    RewardCase(Case<Real>),
    Decide {
        variable: VariableId,
        options: Options,
        given: Vec<(String, Expr)>,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub struct Definition {
    pub variable: VariableId,
    pub annotation: Option<Box<Annotation>>,
    pub value: Expr,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Case<T> {
    pub keyword: NodeId,
    pub subject: Expr,
    pub arms: Vec<(Pattern, T)>,
    pub places: ArmPlaces,
}

/// What it takes to add or remove an arm.
#[derive(Debug, PartialEq, Eq)]
pub struct ArmPlaces {
    pub arms: Vec<NodeId>,
    /// The last arm's result, if it ends in a `case` that would take a further arm for its own.
    pub open_result: Option<NodeId>,
    /// Whether the grammar lets nothing follow the last arm on its line.
    pub ends_its_line: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Expr {
    pub at: NodeId,
    pub kind: ExprKind,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExprKind {
    /// Its fault is reported already. The parts that it has are still checked.
    Broken(Vec<Expr>),
    Literal(Literal),
    Variable(VariableId),
    Error(Option<Name>),
    Build(Shape<Expr>),
    Field(Box<Expr>, Label),
    Function(Vec<VariableId>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    Prefix(Prefix, Box<Expr>),
    Chain(Box<Expr>, Vec<Step>),
    If(Vec<(Expr, Expr)>, Box<Expr>),
    Case(Box<Case<Expr>>),
    Dist(Vec<(Chance, Expr)>),
    Pdist(VariableId, Vec<Expr>),
    Discount(Real, Box<Expr>),
    Block(Vec<Item>, Box<Expr>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Not,
    Negate,
    Uniform,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Step {
    /// The chain from its start to the end of this operand.
    pub at: NodeId,
    pub operator: Operator,
    /// The operator as it is written.
    pub spelling: &'static str,
    pub operand: Expr,
}

/// The name of a field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    pub name: Name,
    pub at: NodeId,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Shape<T> {
    Tuple(Vec<T>),
    /// No name comes twice.
    Record(Vec<(Label, T)>),
    /// With as many parts as the constructor has fields.
    Constructor(ConstructorId, Vec<T>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Pattern {
    pub at: NodeId,
    pub kind: PatternKind,
}

#[derive(Debug, PartialEq, Eq)]
pub enum PatternKind {
    /// Its fault is reported already. The names in it are of unknown type.
    Broken,
    Any,
    Bind(VariableId),
    Literal(Literal),
    Shape(Shape<Pattern>),
}
