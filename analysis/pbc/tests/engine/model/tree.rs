//! A description as it is written, with its variables and abbreviations.

pub type Name = &'static str;

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub constants: Vec<Constant>,
    pub laws: Vec<Law>,
    pub queries: Vec<Query>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sort {
    pub name: Name,
    pub objects: &'static [Name],
    pub variables: &'static [Name],
}

pub const BOOLEAN: Sort = Sort { name: "boolean", objects: &["false", "true"], variables: &["B"] };
pub const THING: Sort = Sort { name: "thing", objects: &["y", "x"], variables: &["X", "Y", BOUND] };
pub const PACE: Sort = Sort { name: "pace", objects: &["slow", "fast"], variables: &["P"] };
pub const HUE: Sort = Sort { name: "hue", objects: &["red", "blue", "red2"], variables: &["H"] };
/// Its order as numbers is not its order as text.
pub const LEVEL: Sort = Sort { name: "level", objects: &["8", "9", "10"], variables: &["N"] };
pub const SORTS: [Sort; 5] = [BOOLEAN, THING, PACE, HUE, LEVEL];
/// The variable of every quantifier, which is never free.
pub const BOUND: Name = "Z";

#[derive(Debug, Clone)]
pub struct Constant {
    pub name: Name,
    pub kind: Kind,
    /// Whether it takes a `thing`.
    pub is_indexed: bool,
    pub sort: Sort,
    pub has_none: bool,
    /// For each argument, the probability of each value in tenths.
    pub tables: Vec<Vec<u128>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Simple,
    Inertial,
    Abnormal,
    Determined,
    /// The built-in `ab`.
    Switch,
    Rigid,
    Action,
    Exogenous,
    Attribute(Name),
    Pf,
    InitPf,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Use {
    pub name: Name,
    pub argument: Option<Name>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Term {
    /// An object or a variable.
    Name(Name),
    /// A variable plus 1.
    Next(Name),
    Constant(Use),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Relation {
    Equal,
    Unequal,
    Before,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Formula {
    Truth(bool),
    Compare(Use, Relation, Term),
    NoAction,
    Not(Box<Formula>),
    Join(Connective, Box<[Formula; 2]>),
    Every(Box<Formula>),
    Any(Box<Formula>),
}

#[derive(Debug, Clone)]
pub struct Head {
    /// With none, the head is `false`.
    pub atoms: Vec<(Use, Term)>,
    pub is_choice: bool,
    /// Whether `~c` is written `-c`.
    pub has_minus: bool,
}

#[derive(Debug, Clone)]
pub enum Form {
    Caused(Head),
    CausedAb(Head),
    Default(Head),
    Exogenous(Use),
    Inertial(Use),
    Causes(Formula, Head),
    Nonexecutable(Formula),
    Constraint(Formula),
    Impossible(Formula),
    Always(Formula),
    Initially(Formula),
    NoConcurrency,
}

#[derive(Debug, Clone)]
pub struct Law {
    pub form: Form,
    pub condition: Option<Formula>,
    pub ifcons: Option<Formula>,
    pub after: Option<Formula>,
    /// What follows `where`.
    pub guard: Option<(Name, Relation, Name)>,
}

#[derive(Debug, Clone)]
pub struct Query {
    pub shortest: usize,
    pub longest: usize,
    pub conditions: Vec<Timed>,
    pub ask: Ask,
    pub top: Option<usize>,
    /// In tenths.
    pub threshold: Option<u128>,
}

#[derive(Debug, Clone)]
pub enum Ask {
    Nothing,
    History,
    Diagnosis,
    Probability(Timed),
    Plan(Timed),
    Distribution(Step, Vec<Use>),
}

/// A conjunction.
pub type Timed = Vec<(Steps, Formula)>;

#[derive(Debug, Clone, Copy)]
pub struct Steps {
    pub first: Step,
    pub last: Step,
    pub stride: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Step {
    At(usize),
    /// So many steps before `maxstep`.
    Back(usize),
}

impl Program {
    pub fn constant(&self, name: Name) -> &Constant {
        self.constants.iter().find(|it| it.name == name).expect("a declared constant")
    }

    pub fn mentions(&self, formula: &Formula, is_wanted: fn(Kind) -> bool) -> bool {
        formula.parts().into_iter().any(|part| match part {
            Formula::NoAction => is_wanted(Kind::Action),
            Formula::Compare(left, _, right) => {
                is_wanted(self.constant(left.name).kind)
                    || matches!(right, Term::Constant(it) if is_wanted(self.constant(it.name).kind))
            }
            _ => false,
        })
    }

    pub fn is_about_actions(&self, head: &Head) -> bool {
        head.atoms.iter().any(|it| self.constant(it.0.name).kind.is_action())
    }
}

impl Constant {
    pub fn values(&self) -> Vec<Name> {
        self.sort.objects.iter().copied().chain(self.has_none.then_some("none")).collect()
    }

    pub fn is_boolean(&self) -> bool {
        self.sort == BOOLEAN && !self.has_none
    }

    /// The idle value of an action, and the one that the generator makes a fluent's default.
    pub fn resting(&self) -> Name {
        if self.has_none { "none" } else { self.sort.objects[0] }
    }

    pub fn instances(&self) -> Vec<Use> {
        let with = |argument| Use { name: self.name, argument };
        match self.is_indexed {
            true => THING.objects.iter().map(|&it| with(Some(it))).collect(),
            false => vec![with(None)],
        }
    }
}

impl Kind {
    pub fn is_regular(self) -> bool {
        matches!(self, Self::Simple | Self::Inertial | Self::Abnormal)
    }

    pub fn is_fluent(self) -> bool {
        self.is_regular() || matches!(self, Self::Determined | Self::Switch | Self::Rigid)
    }

    pub fn is_action(self) -> bool {
        matches!(self, Self::Action | Self::Exogenous | Self::Attribute(_))
    }

    pub fn is_chance(self) -> bool {
        matches!(self, Self::Pf | Self::InitPf)
    }
}

impl Formula {
    pub fn is(constant: Use, value: Name) -> Self {
        Self::Compare(constant, Relation::Equal, Term::Name(value))
    }

    pub fn join(self, connective: Connective, other: Self) -> Self {
        Self::Join(connective, Box::new([self, other]))
    }

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Truth(_) | Self::Compare(..) | Self::NoAction => &[],
            Self::Not(it) | Self::Every(it) | Self::Any(it) => std::slice::from_ref(it),
            Self::Join(_, both) => &both[..],
        }
    }

    /// Itself and all that it holds.
    pub fn parts(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children().iter().flat_map(Self::parts)).collect()
    }
}

impl Law {
    pub fn new(form: Form) -> Self {
        Self { form, condition: None, ifcons: None, after: None, guard: None }
    }

    pub fn when(self, condition: Formula) -> Self {
        Self { condition: Some(condition), ..self }
    }

    pub fn head(&self) -> Option<&Head> {
        match &self.form {
            Form::Caused(it) | Form::CausedAb(it) | Form::Default(it) | Form::Causes(_, it) => {
                Some(it)
            }
            _ => None,
        }
    }

    /// Everything in it but `where`, the head too, as formulas.
    pub fn formulas(&self) -> Vec<Formula> {
        let own = match &self.form {
            Form::Exogenous(it) | Form::Inertial(it) => Some(Formula::is(it.clone(), "true")),
            Form::Causes(it, _)
            | Form::Nonexecutable(it)
            | Form::Constraint(it)
            | Form::Impossible(it)
            | Form::Always(it)
            | Form::Initially(it) => Some(it.clone()),
            _ => None,
        };
        let head = self.head().into_iter().flat_map(|it| it.atoms.clone());
        let head = head.map(|(constant, value)| Formula::Compare(constant, Relation::Equal, value));
        let tail = [&own, &self.condition, &self.ifcons, &self.after];
        head.chain(tail.into_iter().flatten().cloned()).collect()
    }
}

impl Steps {
    pub fn only(step: Step) -> Self {
        Self { first: step, last: step, stride: 1 }
    }
}
