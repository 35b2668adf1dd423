//! A program in a small core: variables, bindings and [`Head`]s. Observations, rewards and
//! decisions have become ordinary lazy values.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use surmise_core::{Name, NodeId};
use surmise_solve::Wide;

use crate::compile::Notes;
use crate::head::{BodyId, Head, NameId, ShapeId};
use crate::program::{ConstructorId, VariableId};

/// The program's own variables come first.
pub type Variable = u32;
pub type CodeId = u32;

pub enum Code {
    Variable(Variable),
    /// Its operands are the codes, then the captured variables.
    Node {
        head: Head,
        operands: Vec<CodeId>,
        captured: Vec<Variable>,
    },
    Let(Vec<(Variable, CodeId)>, CodeId),
    /// The last code, once all the checks have passed.
    Checked(Vec<CodeId>, CodeId),
    /// The code of a branch, with an index into [`Notes::branches`].
    Branch(u32, CodeId),
}

/// Code that runs later, with the variables that it is handed then.
#[derive(Default)]
pub struct Body {
    pub variables: Vec<Variable>,
    pub code: CodeId,
    /// For a function: whether it gives a reward beside its value.
    pub earns: bool,
}

pub struct Switch {
    /// Holds the value that is switched on.
    pub subject: Variable,
    pub captured: Vec<Variable>,
    /// Sorted.
    pub cases: Vec<(Head, CodeId)>,
    pub otherwise: CodeId,
}

pub struct Choice {
    pub at: NodeId,
    pub parameter: Option<VariableId>,
    pub captured: Vec<Variable>,
    /// A `pdist` takes its weights from its parameter.
    pub branches: Vec<(Wide, CodeId)>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Tuple,
    /// In the order of the names' text.
    Record(Vec<NameId>),
    Constructor(ConstructorId),
}

pub const TUPLE: ShapeId = 0;

/// The messages of the built-in errors, which are the first names.
#[derive(Clone, Copy)]
pub enum Mishap {
    NoCase,
    DivisionByZero,
    Overflow,
    EmptyRange,
    FunctionsCompared,
}

impl Mishap {
    const MESSAGES: [&str; 5] =
        ["no case matches", "division by zero", "overflow", "empty range", "functions compared"];

    pub fn at(self, at: NodeId) -> Head {
        Head::Error(Some(self as NameId), at)
    }
}

pub enum Options {
    Listed(Vec<Head>),
    Range(i64, i64),
}

impl Options {
    pub fn first(&self) -> Head {
        match self {
            Self::Listed(options) => options[0],
            Self::Range(first, _) => Head::Int(*first),
        }
    }

    /// Orders the options as the text does.
    pub fn position(&self, option: Head) -> i64 {
        match (self, option) {
            (Self::Listed(options), _) => {
                options.iter().take_while(|&&it| it != option).count() as i64
            }
            (_, Head::Int(number)) => number,
            _ => 0,
        }
    }
}

pub struct Codes {
    pub all: Vec<Code>,
    /// For each code, sorted.
    free: Vec<Vec<Variable>>,
    constants: FxHashMap<Head, CodeId>,
    pub bodies: Vec<Body>,
    pub switches: Vec<Switch>,
    pub choices: Vec<Choice>,
    pub decisions: Vec<Options>,
    /// The variable of each decision.
    pub deciders: Vec<VariableId>,
    /// The hyperparameters of each `param`.
    pub priors: Vec<Vec<f64>>,
    pub observations: Vec<NodeId>,
    pub names: IndexSet<Name, FxBuildHasher>,
    pub shapes: IndexSet<Shape, FxBuildHasher>,
    /// For each variable: whether its values are known to have no parts.
    pub is_atom: Vec<bool>,
    /// The size of the largest reward in the text.
    pub largest_reward: f64,
    /// Whether any reward in the text is above zero.
    pub has_gains: bool,
    /// Whether the values of a watched variable may be among the rewards that a `discount` holds.
    pub discounts_watched: bool,
}

/// The body of the program.
pub struct Model {
    pub codes: Codes,
    pub bindings: Vec<(Variable, CodeId)>,
    /// Holds unless an observation needs a decision.
    pub guard: Option<CodeId>,
    pub checks: Vec<CodeId>,
    /// Those of the body, with those in its branches.
    pub observations: Vec<u32>,
    pub rewards: Vec<CodeId>,
    /// Whether the text has a `reward` anywhere.
    pub has_rewards: bool,
    pub result: Option<CodeId>,
    /// Each with whether it adds observations, rewards or decisions to the body.
    pub shown: Vec<(CodeId, bool)>,
    /// The top-level definitions and decisions that are no functions.
    pub variables: Vec<(VariableId, CodeId)>,
    pub policies: Vec<PolicyQuestion>,
    /// The top-level parameters with their priors.
    pub parameters: Vec<(VariableId, u32)>,
    pub notes: Notes,
}

pub struct PolicyQuestion {
    pub decision: VariableId,
    /// The names of the parts of a situation.
    pub known: Vec<String>,
    /// A pair of the situation and the option.
    pub code: CodeId,
}

impl Codes {
    pub fn new(is_atom: Vec<bool>) -> Self {
        Self {
            all: Vec::new(),
            free: Vec::new(),
            constants: FxHashMap::default(),
            bodies: Vec::new(),
            switches: Vec::new(),
            choices: Vec::new(),
            decisions: Vec::new(),
            deciders: Vec::new(),
            priors: Vec::new(),
            observations: Vec::new(),
            names: Mishap::MESSAGES.into_iter().map(Name::from).collect(),
            shapes: [Shape::Tuple].into_iter().collect(),
            is_atom,
            largest_reward: 0.0,
            has_gains: false,
            discounts_watched: false,
        }
    }

    pub fn fresh(&mut self, is_atom: bool) -> Variable {
        self.is_atom.push(is_atom);
        self.is_atom.len() as Variable - 1
    }

    pub fn name(&mut self, name: &Name) -> NameId {
        self.names.get_index_of(name).unwrap_or_else(|| self.names.insert_full(name.clone()).0)
            as NameId
    }

    fn add(&mut self, code: Code, free: Vec<Variable>) -> CodeId {
        self.all.push(code);
        self.free.push(free);
        self.all.len() as CodeId - 1
    }

    pub fn free_in(&self, codes: impl IntoIterator<Item = CodeId>) -> Vec<Variable> {
        sorted(codes.into_iter().flat_map(|code| &self.free[code as usize]).copied().collect())
    }

    pub fn variable(&mut self, variable: Variable) -> CodeId {
        self.add(Code::Variable(variable), vec![variable])
    }

    pub fn constant(&mut self, head: Head) -> CodeId {
        if let Some(&code) = self.constants.get(&head) {
            return code;
        }
        let code = self.node(head, []);
        self.constants.insert(head, code);
        code
    }

    pub fn node(&mut self, head: Head, operands: impl Into<Vec<CodeId>>) -> CodeId {
        self.capturing(head, operands.into(), Vec::new())
    }

    pub fn capturing(
        &mut self,
        head: Head,
        operands: Vec<CodeId>,
        captured: Vec<Variable>,
    ) -> CodeId {
        let mut free = self.free_in(operands.iter().copied());
        free.extend(&captured);
        self.add(Code::Node { head, operands, captured }, sorted(free))
    }

    /// Leaves out the bindings that nothing needs.
    pub fn bind(&mut self, bindings: &[(Variable, CodeId)], body: CodeId) -> CodeId {
        if bindings.is_empty() {
            return body;
        }
        let mut needed: FxHashSet<_> = self.free[body as usize].iter().copied().collect();
        let mut kept = Vec::new();
        for &(variable, code) in bindings.iter().rev() {
            if needed.remove(&variable) {
                needed.extend(&self.free[code as usize]);
                kept.push((variable, code));
            }
        }
        kept.reverse();
        if kept.is_empty() {
            body
        } else {
            self.add(Code::Let(kept, body), sorted(needed.into_iter().collect()))
        }
    }

    pub fn checked(&mut self, checks: &[CodeId], last: CodeId) -> CodeId {
        if checks.is_empty() {
            return last;
        }
        let free = self.free_in(checks.iter().copied().chain([last]));
        self.add(Code::Checked(checks.to_vec(), last), free)
    }

    pub fn branch(&mut self, index: u32, code: CodeId) -> CodeId {
        self.add(Code::Branch(index, code), self.free_in([code]))
    }

    /// Within the cases, a variable that is switched on stands for its value, and is not shared.
    pub fn switch(
        &mut self,
        on: CodeId,
        mut cases: Vec<(Head, CodeId)>,
        otherwise: CodeId,
    ) -> CodeId {
        let subject = match self.all[on as usize] {
            Code::Variable(variable) => variable,
            _ => self.fresh(false),
        };
        cases.sort_unstable();
        let mut captured = self.free_in(cases.iter().map(|case| case.1).chain([otherwise]));
        captured.retain(|&it| it != subject);
        self.switches.push(Switch { subject, captured: captured.clone(), cases, otherwise });
        self.capturing(Head::Switch(self.switches.len() as u32 - 1), vec![on], captured)
    }

    /// With a `parameter`, it is a `pdist`.
    pub fn choice(
        &mut self,
        at: NodeId,
        parameter: Option<VariableId>,
        branches: Vec<(Wide, CodeId)>,
    ) -> CodeId {
        let (index, captured) =
            (self.choices.len() as u32, self.free_in(branches.iter().map(|it| it.1)));
        self.choices.push(Choice { at, parameter, captured: captured.clone(), branches });
        let head = if parameter.is_some() { Head::Draw(index) } else { Head::Choice(index) };
        let operands = parameter.iter().map(|it| self.variable(it.0)).collect();
        self.capturing(head, operands, captured)
    }

    pub fn barrier(&mut self, head: impl FnOnce(BodyId) -> Head, code: CodeId) -> CodeId {
        let variables = self.free_in([code]);
        self.bodies.push(Body { variables: variables.clone(), code, earns: false });
        self.capturing(head(self.bodies.len() as BodyId - 1), Vec::new(), variables)
    }

    pub fn sum(&mut self, rewards: Vec<CodeId>) -> CodeId {
        if let [only] = rewards[..] { only } else { self.node(Head::Sum, rewards) }
    }

    pub fn deferred_sum(&mut self, rewards: Vec<CodeId>) -> CodeId {
        let sum = self.sum(rewards);
        self.node(Head::Deferred, [sum])
    }

    pub fn part(&mut self, index: u32, of: Variable) -> CodeId {
        let whole = self.variable(of);
        self.node(Head::Part(index), [whole])
    }
}

fn sorted(mut variables: Vec<Variable>) -> Vec<Variable> {
    variables.sort_unstable();
    variables.dedup();
    variables
}
