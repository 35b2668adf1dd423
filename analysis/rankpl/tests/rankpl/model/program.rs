//! Programs as plain trees.

pub type Name = &'static str;
pub type Block = Vec<Stat>;
/// Tells the statements of one program apart.
pub type Address = usize;

#[derive(Clone)]
pub struct Program {
    pub functions: Vec<Function>,
    pub body: Block,
}

#[derive(Clone)]
pub struct Function {
    pub name: Name,
    pub cached: bool,
    pub parameters: Vec<Name>,
    pub body: Block,
}

#[derive(Clone)]
pub enum Stat {
    Assign(Name, Expr),
    AssignElement(Name, Expr, Expr),
    Unpack(Vec<Name>, Expr),
    Increment(Name),
    Block(Block),
    If(Expr, Block, Block),
    While(Expr, Block),
    /// `for (name := 0; condition; name++)`.
    For(Name, Expr, Block),
    ForIn(Name, Expr, Block),
    Normally(Expr, Block, Block),
    Either(Vec<Block>),
    Observe(Expr),
    ObserveJ(Expr, Expr),
    ObserveL(Expr, Expr),
    Fail,
    Cut(Expr),
    CurrentRank(Name),
    Reset,
    Print(Expr),
    Return(Expr),
    Break,
}

#[derive(Clone)]
pub enum Expr {
    Int(i32),
    Bool(bool),
    Var(Name),
    Not(Box<Expr>),
    Binary(Box<Expr>, &'static str, Box<Expr>),
    Conditional(Box<[Expr; 3]>),
    /// The normal value, the rank and the exceptional value.
    Choice(Box<[Expr; 3]>),
    AnyOf(Box<[Expr; 2]>),
    Range(Box<[Expr; 2]>),
    Array(Vec<Expr>),
    Index(Box<[Expr; 2]>),
    Builtin(Name, Vec<Expr>),
    Call(Name, Vec<Expr>),
    Infer(Name, Vec<Expr>),
    Rank(Box<Expr>),
}

impl Stat {
    pub fn address(&self) -> Address {
        std::ptr::from_ref(self).addr()
    }

    /// In the order of the text.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::If(_, first, second) | Self::Normally(_, first, second) => vec![first, second],
            Self::Block(body) | Self::While(_, body) => vec![body],
            Self::For(.., body) | Self::ForIn(.., body) => vec![body],
            Self::Either(sides) => sides.iter().collect(),
            _ => Vec::new(),
        }
    }
}

impl Expr {
    pub fn holds_call_or_choice(&self) -> bool {
        let any = |parts: &[Self]| parts.iter().any(Self::holds_call_or_choice);
        match self {
            Self::Int(_) | Self::Bool(_) | Self::Var(_) => false,
            Self::Choice(_) | Self::AnyOf(_) | Self::Call(..) | Self::Infer(..) => true,
            Self::Not(inner) | Self::Rank(inner) => inner.holds_call_or_choice(),
            Self::Binary(a, _, b) => a.holds_call_or_choice() || b.holds_call_or_choice(),
            Self::Conditional(parts) => any(&**parts),
            Self::Range(parts) | Self::Index(parts) => any(&**parts),
            Self::Array(parts) | Self::Builtin(_, parts) => any(parts),
        }
    }

    /// `self <<rank>> other`.
    pub fn or_at(self, rank: Self, other: Self) -> Self {
        Self::Choice(Box::new([self, rank, other]))
    }
}

pub fn int(value: i32) -> Expr {
    Expr::Int(value)
}

pub fn var(name: Name) -> Expr {
    Expr::Var(name)
}

pub fn binary(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}

pub fn call(name: Name, argument: Expr) -> Expr {
    Expr::Call(name, vec![argument])
}
