//! From a program to its [`Model`].
//!
//! Since evaluation is lazy, a binding can move out to the nearest branch or body. The checks and
//! rewards on the way move with it. A branch that has any gives them in a tuple beside its value.

mod bodies;
mod expressions;
mod items;
mod notes;
mod patterns;
mod survey;

use std::mem::take;

use surmise_core::{Budget, NodeId, Stop};

pub use self::notes::{Notes, Sighting};
use self::survey::Survey;
use crate::code::*;
use crate::head::{Head, ObservationId};
use crate::program::{Expr, ItemKind, Program, Sort, VariableId};

/// What a model is made for.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    /// They follow the program's last expression, which stays as an unused binding.
    pub shown: &'a [&'a Expr],
    /// Whether the top-level parameters are taken as known.
    pub fits: bool,
    pub takes_notes: bool,
    /// In order.
    pub watched: &'a [Watched],
}

/// Something anywhere in the text that is counted among the rewards, whenever it is reached. Its
/// row is a pair: its index in [`Aim::watched`], and its value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Watched {
    Variable(VariableId),
    /// Of a named function. A call's value is a pair: the tuple of its arguments, and its result.
    Calls(VariableId),
    Branch(NodeId),
}

pub fn compile(program: &Program, aim: Aim<'_>, budget: &Budget) -> Result<Model, Stop> {
    let survey = Survey::of(program, aim, budget)?;
    let mut codes = Codes::new(program.variables.iter().map(|it| it.sort == Sort::Atom).collect());
    codes.bodies.resize_with(survey.function_count(), Body::default);
    let mut compiler = Compiler {
        program,
        aim,
        notes: Notes::default(),
        discounts: 0,
        survey,
        codes,
        region: Region::default(),
        body: BodyState::default(),
        budget,
    };

    let (mut scopes, mut parameters, mut variables) = (Vec::new(), Vec::new(), Vec::new());
    for item in &program.items {
        match &item.kind {
            ItemKind::Parameter(variable, prior) => {
                let prior = compiler.prior(prior);
                let head = if aim.fits {
                    Head::Fitted(parameters.len() as u32)
                } else {
                    Head::Parameter(prior)
                };
                let code = compiler.codes.constant(head);
                compiler.region.bindings.push((variable.0, code));
                parameters.push((*variable, prior));
            }
            kind => {
                scopes.extend(compiler.item(item)?);
                if let ItemKind::Define(variable, _) | ItemKind::Decide { variable, .. } = kind {
                    variables
                        .extend((program[*variable].sort != Sort::Function).then_some(*variable));
                }
            }
        }
    }
    let mut result = program.result.as_ref().map(|it| compiler.expr(it)).transpose()?;
    if let Some((name, code)) = program.result_name.zip(result) {
        compiler.region.bindings.push((name.0, code));
        result = Some(compiler.read(name));
    }
    let mut shown = Vec::new();
    for expr in aim.shown {
        let (before, code) = (compiler.region.effects(), compiler.expr(expr)?);
        shown.push((code, compiler.region.effects() != before));
    }
    let policies = scopes.iter().map(|scope| compiler.policy_question(scope)).collect();
    compiler.close_scopes(scopes);
    let variables = variables.into_iter().map(|it| (it, compiler.read(it))).collect();

    let (region, body) = (take(&mut compiler.region), take(&mut compiler.body));
    let (mut bindings, guard) = compiler.policies(&region, &body);
    bindings.extend(region.bindings);
    let (has_rewards, codes, observations) =
        (compiler.survey.has_rewards, compiler.codes, body.observations);
    let (checks, rewards) = (region.checks, region.rewards);
    Ok(Model {
        codes,
        bindings,
        guard,
        checks,
        observations,
        rewards,
        has_rewards,
        result,
        shown,
        variables,
        policies,
        parameters,
        notes: compiler.notes,
    })
}

struct Compiler<'c> {
    program: &'c Program,
    aim: Aim<'c>,
    notes: Notes,
    /// How many `discount`s lie around the text in hand.
    discounts: usize,
    survey: Survey<'c>,
    codes: Codes,
    region: Region,
    body: BodyState,
    budget: &'c Budget,
}

/// What the text of one branch or body has so far.
#[derive(Default)]
struct Region {
    bindings: Vec<(Variable, CodeId)>,
    checks: Vec<CodeId>,
    rewards: Vec<CodeId>,
    probes: Vec<CodeId>,
}

impl Region {
    fn effects(&self) -> usize {
        self.checks.len() + self.rewards.len() + self.probes.len()
    }
}

#[derive(Default)]
struct BodyState {
    is_function: bool,
    observations: Vec<ObservationId>,
    /// What the decisions in scope know, they themselves included.
    known: Vec<Known>,
    /// Each decision with the variable for its policy, in the order of solving.
    decisions: Vec<(u32, Variable)>,
}

#[derive(Clone)]
struct Known {
    root: VariableId,
    text: String,
    code: CodeId,
}

struct Branch {
    region: Region,
    value: CodeId,
}

impl Compiler<'_> {
    fn branch(
        &mut self,
        compile: impl FnOnce(&mut Self) -> Result<CodeId, Stop>,
    ) -> Result<Branch, Stop> {
        let outer = take(&mut self.region);
        let value = compile(self)?;
        Ok(Branch { region: std::mem::replace(&mut self.region, outer), value })
    }

    /// The value of a form that takes one of the branches. `form` makes it from their codes.
    fn join(
        &mut self,
        branches: Vec<Branch>,
        form: impl FnOnce(&mut Self, Vec<CodeId>) -> Result<CodeId, Stop>,
    ) -> Result<CodeId, Stop> {
        let any = |list: fn(&Region) -> &Vec<CodeId>| {
            branches.iter().any(|it| !list(&it.region).is_empty())
        };
        let effects @ [checks, rewards, probes] =
            [any(|it| &it.checks), any(|it| &it.rewards), any(|it| &it.probes)];
        let is_plain = effects == [false; 3];
        let code = |Branch { region, value }| {
            if is_plain {
                return self.codes.bind(&region.bindings, value);
            }
            let holds = self.codes.constant(Head::TRUE);
            let check = self.codes.checked(&region.checks, holds);
            let [reward, probe] =
                [region.rewards, region.probes].map(|it| self.codes.deferred_sum(it));
            let all = self.codes.node(Head::Build(TUPLE), [value, check, reward, probe]);
            self.codes.bind(&region.bindings, all)
        };
        let codes = branches.into_iter().map(code).collect();
        let whole = form(self, codes)?;
        if is_plain {
            return Ok(whole);
        }
        let taken = self.name(whole, false);
        let [value, check, reward, probe] = [0, 1, 2, 3].map(|index| self.codes.part(index, taken));
        let last = self.body.observations.last().filter(|_| checks);
        self.region.checks.extend(last.map(|&last| self.codes.node(Head::Catch(last), [check])));
        self.region.rewards.extend(rewards.then_some(reward));
        self.region.probes.extend(probes.then_some(probe));
        Ok(value)
    }

    /// A variable with the value of `code`.
    fn name(&mut self, code: CodeId, is_atom: bool) -> Variable {
        if let Code::Variable(variable) = self.codes.all[code as usize] {
            return variable;
        }
        let variable = self.codes.fresh(is_atom);
        self.region.bindings.push((variable, code));
        variable
    }
}
