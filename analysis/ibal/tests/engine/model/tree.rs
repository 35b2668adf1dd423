//! A small tree for programs, and the values that they print.

use std::fmt;

/// An index of [`Program::forms`]. The parts of an expression come before it.
pub type Expr = usize;
/// An index of [`Program::names`].
pub type Variable = usize;

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub forms: Vec<Form>,
    pub names: Vec<String>,
    pub body: Expr,
    /// An expression for `--show`.
    pub shown: Expr,
}

#[derive(Debug, Clone)]
pub enum Form {
    Literal(Atom),
    Variable(Variable),
    Flip(f64),
    Uniform(Expr),
    Dist(Vec<(f64, Expr)>),
    Draw(Variable, Vec<Expr>),
    Unary(&'static str, Expr),
    Binary(&'static str, Expr, Expr),
    /// Spelt `if`, `&` or `|`. The last two have a literal for one branch.
    If(&'static str, Expr, Expr, Expr),
    Case(Expr, Vec<(Pattern, Expr)>),
    Build(Label, Vec<Expr>),
    Field(Expr, &'static str),
    Function(Vec<Variable>, Expr),
    Call(Expr, Vec<Expr>),
    Discount(f64, Expr),
    /// A declaration and its scope.
    In(Declaration, Style, Expr),
    Block(Expr),
    /// Ends a block that has no last expression: the record of its definitions.
    Fields(Expr),
    /// Ends a program that has no last expression: the variables that it answers.
    Answers(Vec<Expr>),
    /// What a `param` defines.
    Prior(Vec<f64>),
    /// What a `decide` defines: its options, and what it is given.
    Decision(Vec<Atom>, Vec<Expr>),
}

#[derive(Debug, Clone)]
pub enum Declaration {
    Define(Variable, Expr),
    Observe(Expr, Pattern),
    Reward(f64),
    RewardCase(Expr, Vec<(Pattern, f64)>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Item,
    PrivateItem,
    Inline,
}

#[derive(Debug, Clone)]
pub enum Pattern {
    Any,
    Bind(Variable),
    Is(Atom),
    Built(Label, Vec<Pattern>),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Tuple,
    /// In the order of the names.
    Record(Vec<&'static str>),
    Constructor(&'static str),
}

/// The order is that of tied rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    Bool(bool),
    Int(i64),
    Symbol(&'static str),
    Error(&'static str),
}

/// A value in full.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Datum {
    Built(Label, Vec<Datum>),
    Function,
    Atom(Atom),
}

impl Program {
    pub fn add(&mut self, form: Form) -> Expr {
        self.forms.push(form);
        self.forms.len() - 1
    }

    /// The declarations of the top level, then what ends it.
    pub fn top_level(&self) -> (Vec<&Declaration>, Expr) {
        let (mut declarations, mut rest) = (Vec::new(), self.body);
        while let Form::In(declaration, _, scope) = &self.forms[rest] {
            declarations.push(declaration);
            rest = *scope;
        }
        (declarations, rest)
    }

    pub fn definitions(&self) -> impl Iterator<Item = (Variable, Expr)> {
        self.top_level().0.into_iter().filter_map(|declaration| match *declaration {
            Declaration::Define(variable, value) => Some((variable, value)),
            _ => None,
        })
    }

    /// The priors of the top-level parameters.
    pub fn priors(&self) -> Vec<Expr> {
        let values = self.definitions().map(|it| it.1);
        values.filter(|&it| matches!(self.forms[it], Form::Prior(_))).collect()
    }

    /// The first so many declarations of the top level, and then a variable.
    pub fn cut_after(&self, declarations: usize, variable: Variable) -> Self {
        let mut program = self.clone();
        program.body = program.add(Form::Variable(variable));
        for &declaration in self.top_level().0[..declarations].iter().rev() {
            program.body = program.add(Form::In(declaration.clone(), Style::Item, program.body));
        }
        program
    }

    /// The program with `shown` as more text of its body, and its last expression left unused.
    pub fn ending_in(&self, shown: Expr) -> Self {
        let (mut program, (declarations, last)) = (self.clone(), self.top_level());
        program.body = shown;
        if !matches!(self.forms[last], Form::Answers(_)) {
            program.names.push("_".into());
            let unused = Declaration::Define(self.names.len(), last);
            program.body = program.add(Form::In(unused, Style::Item, shown));
        }
        for declaration in declarations.into_iter().rev() {
            program.body = program.add(Form::In(declaration.clone(), Style::Item, program.body));
        }
        program
    }
}

impl Form {
    /// The parts that are reached whenever this is, in the order of the text.
    pub fn parts(&self) -> Vec<Expr> {
        use Declaration::{Define, Observe, RewardCase};
        match self {
            Self::Uniform(part)
            | Self::Unary(_, part)
            | Self::If(_, part, ..)
            | Self::Case(part, _)
            | Self::Field(part, _)
            | Self::Discount(_, part)
            | Self::In(Declaration::Reward(_), _, part)
            | Self::Block(part)
            | Self::Fields(part) => vec![*part],
            Self::Binary(_, first, second)
            | Self::In(Define(_, first) | Observe(first, _) | RewardCase(first, _), _, second) => {
                vec![*first, *second]
            }
            Self::Build(_, parts) | Self::Answers(parts) | Self::Decision(_, parts) => {
                parts.clone()
            }
            Self::Call(callee, arguments) => [&[*callee], &arguments[..]].concat(),
            _ => Vec::new(),
        }
    }

    pub fn branches(&self) -> Vec<Expr> {
        match self {
            Self::Dist(branches) => branches.iter().map(|it| it.1).collect(),
            Self::Draw(_, branches) => branches.clone(),
            Self::If(_, _, yes, no) => vec![*yes, *no],
            Self::Case(_, arms) => arms.iter().map(|it| it.1).collect(),
            _ => Vec::new(),
        }
    }
}

impl Label {
    pub fn around(&self, parts: impl IntoIterator<Item = impl fmt::Display>) -> String {
        let part = |(index, part)| match self {
            Self::Record(fields) => format!("{}: {part}", fields[index]),
            _ => format!("{part}"),
        };
        let parts = parts.into_iter().enumerate().map(part).collect::<Vec<_>>().join(", ");
        match self {
            Self::Constructor(name) if parts.is_empty() => name.to_string(),
            Self::Constructor(name) => format!("{name}({parts})"),
            _ => format!("<{parts}>"),
        }
    }
}

impl Datum {
    pub fn holds_error(&self) -> bool {
        match self {
            Self::Built(_, parts) => parts.iter().any(Self::holds_error),
            other => matches!(other, Self::Atom(Atom::Error(_))),
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Int(number) => write!(f, "{number}"),
            Self::Symbol(text) if text.contains(' ') => write!(f, "\"{text}\""),
            Self::Symbol(text) => write!(f, "'{text}"),
            Self::Error("") => write!(f, "ERROR"),
            Self::Error(text) => write!(f, "ERROR: {text}"),
        }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Built(label, parts) => f.write_str(&label.around(parts)),
            Self::Function => f.write_str("<fun>"),
            Self::Atom(atom) => atom.fmt(f),
        }
    }
}
