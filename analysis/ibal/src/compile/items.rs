//! Definitions, observations, rewards and decisions.

use surmise_core::{NodeId, Stop};

use super::{Compiler, Known};
use crate::code::{self, CodeId, Mishap, PolicyQuestion, TUPLE, Variable};
use crate::head::{Head, ObservationId};
use crate::program::*;

/// A decision whose block has not ended.
pub(super) struct Scope {
    decision: u32,
    variable: VariableId,
    policy: Variable,
    situation: Variable,
    /// How many things were known before it, and how many it knows.
    known_before: usize,
    known: usize,
    first_reward: usize,
}

impl Compiler<'_> {
    pub(super) fn item(&mut self, item: &Item) -> Result<Option<Scope>, Stop> {
        match &item.kind {
            ItemKind::Define(variable, Expr { kind: ExprKind::Function(function), .. }) => {
                self.function(Some(*variable), function)?;
                self.note_definition(*variable);
            }
            ItemKind::Define(variable, value) => {
                let value = self.expr(value)?;
                self.region.bindings.push((variable.0, value));
                self.note_definition(*variable);
            }
            ItemKind::Functions(group) => {
                group.iter().try_for_each(|(name, it)| self.function(Some(*name), it).map(drop))?
            }
            ItemKind::Observe { keyword, subject, pattern } => {
                self.observe(*keyword, subject, pattern)?
            }
            ItemKind::Parameter(variable, prior) => {
                let prior = self.prior(prior);
                self.region
                    .bindings
                    .push((variable.0, self.codes.constant(Head::Parameter(prior))));
            }
            ItemKind::Reward(amount) => {
                let reward = self.earn(*amount);
                self.region.rewards.push(reward);
            }
            ItemKind::RewardCase(subject, arms) => {
                let (subject, nothing) = (self.expr(subject)?, self.codes.constant(Head::Sum));
                let arms: Vec<_> =
                    arms.iter().map(|(pattern, amount)| (pattern, self.earn(*amount))).collect();
                let reward = self.case(subject, arms.into_iter(), nothing)?;
                self.region.rewards.push(reward);
            }
            ItemKind::Decide { variable, options, given } => {
                return self.decide(*variable, options, given).map(Some);
            }
        }
        Ok(None)
    }

    pub(super) fn prior(&mut self, prior: &[Real]) -> u32 {
        self.codes.priors.push(prior.iter().map(|it| it.0).collect());
        self.codes.priors.len() as u32 - 1
    }

    fn earn(&mut self, Real(amount): Real) -> CodeId {
        self.codes.largest_reward = self.codes.largest_reward.max(amount.abs());
        self.codes.has_gains |= amount > 0.0;
        self.codes.constant(Head::Earn(amount.to_bits()))
    }

    /// The match gives the tuple of what the pattern binds, or else an error.
    fn observe(&mut self, keyword: NodeId, subject: &Expr, pattern: &Pattern) -> Result<(), Stop> {
        let (subject, mut names) = (self.expr(subject)?, Vec::new());
        bound_names(pattern, &mut names);
        let values: Vec<_> = names.iter().map(|&name| self.codes.variable(name)).collect();
        let (bound, fails) = (
            self.codes.node(Head::Build(TUPLE), values),
            self.codes.constant(Mishap::NoCase.at(keyword)),
        );
        let mut matched = self.case(subject, [(pattern, bound)].into_iter(), fails)?;
        if !names.is_empty() {
            let whole = self.name(matched, false);
            matched = self.codes.variable(whole);
            for (index, &name) in (0..).zip(&names) {
                self.region.bindings.push((name, self.codes.part(index, whole)));
            }
        }
        let id = self.codes.observations.len() as ObservationId;
        self.codes.observations.push(keyword);
        self.body.observations.push(id);
        self.region.checks.push(self.codes.node(Head::Verdict(id), [matched]));
        self.note_pattern(pattern);
        Ok(())
    }

    fn decide(
        &mut self,
        variable: VariableId,
        options: &Options,
        given: &[Given],
    ) -> Result<Scope, Stop> {
        let options = match options {
            Options::Listed(literals) => {
                code::Options::Listed(literals.iter().map(|it| self.literal(it)).collect())
            }
            &Options::Range(first, last) => code::Options::Range(first, last),
        };
        let (decision, known_before) = (self.codes.decisions.len() as u32, self.body.known.len());
        self.codes.decisions.push(options);
        self.codes.deciders.push(variable);
        for Given { text, value } in given {
            let root = root_of(value).unwrap_or(variable);
            if !self.body.known.iter().any(|it| it.root == root && it.text == *text) {
                let code = self.expr(value)?;
                self.body.known.push(Known { root, text: text.clone(), code });
            }
        }
        let parts: Vec<_> = self.body.known.iter().map(|it| it.code).collect();
        let (known, whole) = (parts.len(), self.codes.node(Head::Build(TUPLE), parts));
        let situation = self.codes.node(Head::Deep, [whole]);
        let (policy, situation) = (self.codes.fresh(true), self.name(situation, true));
        let operands = [policy, situation].map(|it| self.codes.variable(it));
        self.region.bindings.push((variable.0, self.codes.node(Head::Decide(decision), operands)));
        self.region.rewards.push(self.codes.node(Head::Doubt, operands));
        let (text, code) =
            (self.program[variable].name.to_string(), self.codes.variable(variable.0));
        self.body.known.push(Known { root: variable, text, code });
        self.note_definition(variable);
        Ok(Scope {
            decision,
            variable,
            policy,
            situation,
            known_before,
            known,
            first_reward: self.region.rewards.len(),
        })
    }

    pub(super) fn close_scopes(&mut self, scopes: Vec<Scope>) {
        for scope in scopes.into_iter().rev() {
            let earned = self.codes.deferred_sum(self.region.rewards.split_off(scope.first_reward));
            let earned = self.name(earned, false);
            let operands = [scope.policy, scope.situation, scope.variable.0, earned]
                .map(|it| self.codes.variable(it));
            // Solved first, the policy fills in what the later rewards would each find for themselves.
            self.region.rewards.push(self.codes.node(Head::Then, [operands[0], operands[3]]));
            self.region.probes.push(self.codes.node(Head::Probe, operands));
            self.body.known.truncate(scope.known_before);
            self.body.decisions.push((scope.decision, scope.policy));
        }
    }

    pub(super) fn policy_question(&mut self, scope: &Scope) -> PolicyQuestion {
        let pair = [scope.situation, scope.variable.0].map(|it| self.codes.variable(it));
        let known = self.body.known[..scope.known].iter().map(|it| it.text.clone()).collect();
        PolicyQuestion {
            decision: scope.variable,
            known,
            code: self.codes.node(Head::Build(TUPLE), pair),
        }
    }
}

pub(super) fn bound_names(pattern: &Pattern, names: &mut Vec<Variable>) {
    match pattern {
        Pattern::Bind(name) => names.push(name.0),
        Pattern::Shape(_, parts) => parts.iter().for_each(|part| bound_names(part, names)),
        Pattern::Any | Pattern::Literal(_) => {}
    }
}

fn root_of(mut chain: &Expr) -> Option<VariableId> {
    while let ExprKind::Field(inner, _) = &chain.kind {
        chain = inner;
    }
    if let ExprKind::Variable(root) = chain.kind { Some(root) } else { None }
}
