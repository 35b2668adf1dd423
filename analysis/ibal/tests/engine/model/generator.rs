//! Random well-typed programs whose runs all end: their types, scopes and declarations.

use super::dice::Dice;
use super::tree::{Atom, Declaration, Expr, Form, Label, Program, Style, Variable};

/// What a program may use, beside functions and data.
#[derive(Debug, Clone, Copy, Default)]
pub struct Shape {
    pub errors: bool,
    pub observations: bool,
    pub parameters: bool,
    pub rewards: bool,
    pub decisions: bool,
    /// Many shallow variables at the top level.
    pub is_wide: bool,
    /// Starts with parameters, and ends with observations.
    pub is_for_learning: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Type {
    Bool,
    Int,
    Symbol,
    Shape,
    List(Box<Type>),
    Tuple(Vec<Type>),
    /// With the first of [`FIELDS`].
    Record(Vec<Type>),
    Function(Vec<Type>, Box<Type>),
    /// A function whose first argument counts down. It is only ever called.
    Recursive(Vec<Type>, Box<Type>),
    Parameter(usize),
}

pub(super) const FIELDS: [&str; 2] = ["a", "b"];

#[derive(Clone)]
pub(super) struct Binding {
    pub variable: Variable,
    pub kind: Type,
    /// Whether it may depend on a decision. Few observations read such a variable.
    pub is_decided: bool,
}

pub(super) struct Generator<'d> {
    pub dice: &'d mut Dice,
    pub shape: Shape,
    pub program: Program,
    pub scope: Vec<Binding>,
    /// The recursive functions being defined, each with its counter if that is known to be positive.
    pub open: Vec<(Variable, Option<Variable>)>,
    /// No observation stands in the subject of another, where the text gives them no clear order.
    pub is_observed: bool,
    pub avoids_decisions: bool,
    pub decided_reads: usize,
    pub functions_around: usize,
}

pub(super) type Items = Vec<(Declaration, Style)>;

pub fn generate(dice: &mut Dice, shape: Shape) -> Program {
    let generator = Generator {
        dice,
        shape,
        program: Program::default(),
        scope: Vec::new(),
        open: Vec::new(),
        is_observed: false,
        avoids_decisions: false,
        decided_reads: 0,
        functions_around: 0,
    };
    generator.program()
}

impl Generator<'_> {
    fn program(mut self) -> Program {
        let (mut items, has_result) = (Items::new(), self.dice.one_in(2));
        let (depth, most) = if self.shape.is_wide { (1, 9) } else { (2, 4) };
        if self.shape.is_for_learning {
            (0..=self.dice.below(2)).for_each(|_| self.parameter(&mut items, Style::Item));
        }
        self.items(&mut items, most - usize::from(self.shape.is_for_learning), depth, |dice| {
            match dice.one_in(6) {
                true => Style::PrivateItem,
                false => Style::Item,
            }
        });
        if self.shape.is_for_learning {
            items.extend((0..=self.dice.below(3)).map(|_| (self.observation(1), Style::Item)));
        }
        let kind = self.data_type(1);
        let last = if has_result {
            self.items(&mut items, 1, depth, |_| Style::Inline);
            self.expr(&kind, depth)
        } else {
            items.push((self.definition(kind, None, depth), Style::Item));
            self.answers(&mut items)
        };
        let kind = self.data_type(1);
        self.program.shown = self.expr(&kind, depth);
        self.program.body = self.chain(items, last);
        self.program
    }

    fn answers(&mut self, items: &mut Items) -> Expr {
        let mut answers = Vec::new();
        for (declaration, style) in items {
            let Declaration::Define(variable, value) = *declaration else { continue };
            let binding = self.scope.iter().find(|it| it.variable == variable).unwrap();
            match (&binding.kind, &self.program.forms[value]) {
                (_, Form::Function(..) | Form::Prior(_)) => {}
                // Its inferred type may be more general, and so no function.
                (Type::Function(..), _) => *style = Style::PrivateItem,
                _ if *style == Style::Item => answers.push(self.add(Form::Variable(variable))),
                _ => {}
            }
        }
        self.add(Form::Answers(answers))
    }

    pub fn add(&mut self, form: Form) -> Expr {
        self.program.add(form)
    }

    pub fn bind(&mut self, stem: &str, kind: Type) -> Variable {
        self.bind_as(format!("{stem}{}", self.program.names.len()), kind)
    }

    pub fn bind_as(&mut self, name: String, kind: Type) -> Variable {
        let variable = self.program.names.len();
        self.program.names.push(name);
        self.scope.push(Binding { variable, kind, is_decided: false });
        variable
    }

    pub fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }

    /// The variables that are not shadowed, the latest first.
    pub fn visible(&self) -> Vec<Binding> {
        let (names, mut visible) = (&self.program.names, Vec::<Binding>::new());
        for binding in self.scope.iter().rev() {
            if visible.iter().all(|it| names[it.variable] != names[binding.variable]) {
                visible.push(binding.clone());
            }
        }
        visible.retain(|it| !(it.is_decided && self.avoids_decisions));
        visible
    }

    pub fn simple_type(&mut self) -> Type {
        self.dice.pick(&[Type::Bool, Type::Bool, Type::Bool, Type::Int, Type::Int, Type::Symbol])
    }

    pub fn data_type(&mut self, depth: usize) -> Type {
        match self.dice.below(if depth == 0 { 7 } else { 12 }) {
            ..7 => self.simple_type(),
            7 => Type::Shape,
            8 => Type::List(self.simple_type().into()),
            9 => Type::Tuple(vec![self.data_type(depth - 1), self.simple_type()]),
            _ => Type::Record(vec![self.simple_type(), self.any_type(depth - 1)]),
        }
    }

    pub fn any_type(&mut self, depth: usize) -> Type {
        if !self.dice.one_in(7) {
            return self.data_type(depth);
        }
        let arguments = (0..self.dice.below(2)).map(|_| self.simple_type()).collect();
        Type::Function(arguments, self.simple_type().into())
    }

    /// Declarations, inline or in braces, and then an expression.
    pub fn block(&mut self, kind: &Type, depth: usize, style: Style) -> Expr {
        self.scoped(|this| {
            let mut items = Items::new();
            this.items(&mut items, 1, depth, |_| style);
            this.feature(&mut items, depth, style);
            this.items(&mut items, 1, depth, |_| style);
            let last = this.expr(kind, depth);
            let chain = this.chain(items, last);
            if style == Style::Inline { chain } else { this.add(Form::Block(chain)) }
        })
    }

    /// A block whose value is the record of its definitions.
    pub fn object(&mut self, kinds: &[Type], depth: usize) -> Expr {
        self.scoped(|this| {
            let (mut items, mut fields) = (Items::new(), Vec::new());
            for (kind, name) in kinds.iter().zip(FIELDS) {
                this.items(&mut items, 1, depth, |_| Style::PrivateItem);
                items.push((this.definition(kind.clone(), Some(name), depth), Style::Item));
                fields.push(this.add(Form::Variable(this.program.names.len() - 1)));
            }
            this.items(&mut items, 1, depth, |_| Style::PrivateItem);
            let record = this.add(Form::Build(Label::Record(FIELDS.into()), fields));
            let last = this.add(Form::Fields(record));
            let chain = this.chain(items, last);
            this.add(Form::Block(chain))
        })
    }

    fn chain(&mut self, items: Items, last: Expr) -> Expr {
        items.into_iter().rfold(last, |scope, (it, style)| self.add(Form::In(it, style, scope)))
    }

    fn items(
        &mut self,
        items: &mut Items,
        most: usize,
        depth: usize,
        style: impl Fn(&mut Dice) -> Style,
    ) {
        for _ in 0..most {
            let start = self.dice.start();
            if self.dice.below(2 * most) == 0 {
                break;
            }
            let style = style(self.dice);
            self.declare(items, depth, style);
            self.dice.finish(start);
        }
    }
}

impl Type {
    pub fn atoms(&self) -> Vec<Atom> {
        match self {
            Self::Bool => [false, true].map(Atom::Bool).into(),
            Self::Int => [0, 1, 2].map(Atom::Int).into(),
            _ => ["u", "w", "two words"].map(Atom::Symbol).into(),
        }
    }

    /// Whether it is data with no function in it.
    pub fn is_plain(&self) -> bool {
        match self {
            Self::Tuple(parts) | Self::Record(parts) => parts.iter().all(Self::is_plain),
            other => {
                !matches!(other, Self::Function(..) | Self::Recursive(..) | Self::Parameter(_))
            }
        }
    }

    /// The ways to build a value, the simplest first. A type of atoms or functions has none.
    pub fn variants(&self) -> Vec<(Label, Vec<Self>)> {
        let variant = |name, parts: &[Self]| (Label::Constructor(name), parts.to_vec());
        match self {
            Self::Shape => vec![
                variant("Dot", &[]),
                variant("Line", &[Self::Int]),
                variant("Box", &[Self::Bool, Self::Int]),
            ],
            Self::List(item) => {
                vec![variant("Nil", &[]), variant("Cons", &[*item.clone(), self.clone()])]
            }
            Self::Tuple(parts) => vec![(Label::Tuple, parts.clone())],
            Self::Record(parts) => vec![(Label::Record(FIELDS.into()), parts.clone())],
            _ => Vec::new(),
        }
    }
}
