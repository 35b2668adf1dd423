//! Functions, and the policies of a body.

use std::mem::replace;

use surmise_core::Stop;

use super::{BodyState, Branch, Compiler, Region};
use crate::code::{Body, CodeId, TUPLE, Variable};
use crate::head::{BodyId, Head, Stance};
use crate::program::{Function, VariableId};

impl Compiler<'_> {
    pub(super) fn function(
        &mut self,
        name: Option<VariableId>,
        function: &Function,
    ) -> Result<BodyId, Stop> {
        let inner = BodyState { is_function: true, ..BodyState::default() };
        let (id, outer) = (self.survey.id(function), replace(&mut self.body, inner));
        let Branch { region, value } = self.branch(|this| {
            function.arguments.iter().for_each(|&it| this.note_definition(it));
            let value = this.expr(&function.body)?;
            Ok(name.map_or(value, |name| this.note_call(name, function, value)))
        })?;
        let body = replace(&mut self.body, outer);
        let (policies, guard) = self.policies(&region, &body);

        // A value in a tuple stays lazy, so that only the checks are normalised.
        let (earns, observes) = (self.survey.earns(id), !region.checks.is_empty());
        let mut parts = vec![value];
        parts.extend(earns.then(|| self.codes.deferred_sum(region.rewards)));
        let result =
            if earns || observes { self.codes.node(Head::Build(TUPLE), parts) } else { value };
        let result = self.codes.checked(&region.checks, result);
        let mut code = self.codes.bind(&region.bindings, result);
        if observes {
            code = self.codes.barrier(Head::Normalise, code);
            code = if earns { code } else { self.codes.node(Head::Part(0), [code]) };
        }
        // Its reward needs the policies, and they need the arguments. Were those left lazy, they
        // would carry their whole past into the next call of a recursion. Learning needs no reward.
        let solved =
            policies.iter().filter(|_| earns && !self.aim.fits).map(|it| self.codes.variable(it.0));
        let first: Vec<_> = guard.into_iter().chain(solved).collect();
        code = first.iter().rfold(code, |rest, &it| self.codes.node(Head::Solved, [it, rest]));
        code = self.codes.bind(&policies, code);

        let arguments = function.arguments.iter().map(|it| it.0);
        self.codes.bodies[id as usize] =
            Body { variables: arguments.chain(self.survey.captures(id)).collect(), code, earns };
        Ok(id)
    }

    /// Each policy is found by a copy of the body, in which the policies found so far are followed
    /// and the other decisions are random. Also gives the check that no observation needs a decision.
    pub(super) fn policies(
        &mut self,
        region: &Region,
        body: &BodyState,
    ) -> (Vec<(Variable, CodeId)>, Option<CodeId>) {
        if body.decisions.is_empty() {
            return (Vec::new(), None);
        }
        let probes = self.codes.sum(region.probes.clone());
        let nothing = self.codes.constant(Head::Sum);
        let [probing, checking] = [probes, nothing].map(|last| {
            let checked = self.codes.checked(&region.checks, last);
            self.codes.bind(&region.bindings, checked)
        });
        let mut solve = |code, open: &[(u32, Variable)], decision: Option<u32>| {
            let stance = |own| match decision {
                None => Stance::Forbidden,
                Some(decision) if decision == own => Stance::Probing,
                Some(_) => Stance::AtRandom,
            };
            let stances = open
                .iter()
                .map(|&(own, policy)| (policy, self.codes.constant(Head::Stance(stance(own)))));
            let stances: Vec<_> = stances.collect();
            let copy = self.codes.bind(&stances, code);
            self.codes.barrier(|body| Head::Solve(body, decision), copy)
        };
        let guard = (!region.checks.is_empty()).then(|| solve(checking, &body.decisions, None));
        let policy = |(index, &(decision, policy))| {
            (policy, solve(probing, &body.decisions[index..], Some(decision)))
        };
        (body.decisions.iter().enumerate().map(policy).collect(), guard)
    }
}
