//! Turns a posterior into answers, diagnostics and beliefs.

mod pins;
mod problems;
mod tables;
mod values;

use std::sync::Arc;

use surmise_core::{
    Answer, AnswerKind, Belief, Budget, Content, Diagnostic, Evaluation, Facts, HintKind, NodeId,
    Origin, Place, Probability, Request, Row, Stop, Table, Weight,
};
use surmise_solve::Scalar;

pub use self::pins::pins;
pub use self::tables::{NEGLIGIBLE, probability, table_of};
pub use self::values::{Errors, Values, write_symbol};
use crate::code::{CodeId, Model, PolicyQuestion};
use crate::codes;
use crate::deepening::Settled;
use crate::evaluate::Halt;
use crate::inference::Inference;
use crate::learn::Fit;
use crate::posterior::{Posterior, Problem};
use crate::program::{Expr, ExprKind, ItemKind, Program, VariableId};
use crate::reducer::Quit;

/// The scope of a table that is given every observation, with none for its own line beside it.
pub const IN_THE_END: &str = "in the end";

/// What a question is about.
#[derive(Clone, Copy)]
pub enum Subject<'s> {
    Result,
    Shown(&'s str),
    Variable(VariableId),
    Policy(&'s PolicyQuestion),
}

#[derive(Clone, Copy)]
pub struct Report<'r, 'i> {
    pub program: &'r Program,
    pub inference: &'r Inference<'i>,
    pub settled: &'r Settled,
}

fn place(node: NodeId) -> Place {
    node.in_unit(0)
}

pub fn stopped(stop: Stop, at: NodeId, budget: &Budget, evaluation: &mut Evaluation) {
    evaluation.stop =
        if stop == Stop::Cancelled { Some(stop) } else { evaluation.stop.or(Some(stop)) };
    evaluation.diagnostics.push(budget.exhausted(stop, place(at)));
}

pub fn stop_of(quit: Quit) -> Stop {
    if let Quit::Stop(stop) = quit { stop } else { Stop::Memory }
}

pub fn fault(problem: Problem, program: &Program, model: &Model) -> Halt {
    Halt::Fault(Box::new(problems::diagnostic(problem, program, model)))
}

/// The posterior of the last round that ended, if one did and it has no problem.
pub fn sound<'s>(
    settled: &'s Settled,
    program: &Program,
    model: &Model,
) -> Result<&'s Posterior, Halt> {
    match (&settled.posterior, settled.quit) {
        (_, Some(cancelled @ Quit::Stop(Stop::Cancelled))) => Err(cancelled.into()),
        (None, quit) => Err(quit.unwrap_or(Quit::OutOfFuel).into()),
        (Some(posterior), _) => {
            posterior.problem.map_or(Ok(posterior), |it| Err(fault(it, program, model)))
        }
    }
}

fn add_answer(answer: Answer, at: NodeId, evaluation: &mut Evaluation) {
    evaluation.origins.push(Origin { answer: evaluation.answers.len(), row: None, at: place(at) });
    evaluation.answers.push(answer);
}

impl Report<'_, '_> {
    pub fn answers(
        self,
        subjects: &[(Subject<'_>, CodeId)],
        with_beliefs: bool,
        evaluation: &mut Evaluation,
    ) -> Result<(), Stop> {
        let (model, budget) = (self.inference.model, self.inference.reducer.budget);
        let posterior = self.settled.posterior.as_ref();
        if let Some(problem) = posterior.and_then(|it| it.problem) {
            evaluation.diagnostics.push(problems::diagnostic(problem, self.program, model));
            return Ok(());
        }
        if let Some(quit) = self.settled.quit {
            let is_open = |index: usize| {
                posterior.is_none_or(|it| it.tables[index].unknown > NEGLIGIBLE.into())
            };
            let blamed = (0..subjects.len())
                .find(|&it| is_open(it))
                .map_or(self.program.at, |it| self.anchor(subjects[it].0));
            stopped(stop_of(quit), blamed, budget, evaluation);
            let note = evaluation
                .diagnostics
                .pop()
                .map(|it| problems::too_dense(it, self.program, &self.settled.hard));
            evaluation.diagnostics.extend(note);
        }
        let facts = posterior.map(|it| self.facts(it, subjects.len())).unwrap_or_default();
        let obvious = with_beliefs.then(|| without_hints(self.program));
        for (index, &(subject, _)) in subjects.iter().enumerate() {
            let written = self.table(subject, posterior.map(|it| &it.tables[index]))?;
            let warning = |(at, message)| {
                problems::error_value(
                    if at == self.program.at { self.anchor(subject) } else { at },
                    message,
                )
            };
            evaluation.diagnostics.extend(written.errors.into_iter().map(warning));
            evaluation
                .beliefs
                .extend(obvious.iter().filter_map(|it| self.belief(subject, &written.table, it)));
            let facts = match subject {
                Subject::Policy(_) => Facts::default(),
                _ => Facts { mean: written.mean, ..facts.clone() },
            };
            let answer = Answer { name: self.name(subject), table: written.table, facts };
            add_answer(answer, self.anchor(subject), evaluation);
        }
        let is_default = !subjects.iter().any(|it| matches!(it.0, Subject::Shown(_)));
        if let Some(can_fail) = posterior.and_then(|it| it.can_fail.as_ref()).filter(|_| is_default)
        {
            for id in model.observations.iter().filter(|id| !can_fail.contains(id)) {
                let (at, message) = (
                    place(model.codes.observations[*id as usize]),
                    "this observation never fails, given the earlier ones",
                );
                let warning = Diagnostic::warning(codes::REDUNDANT_OBSERVATION, at, message);
                evaluation
                    .diagnostics
                    .push(warning.with_note("It rules nothing out, so it changes no figure."));
            }
        }
        if with_beliefs {
            evaluation
                .beliefs
                .extend(posterior.into_iter().flat_map(|it| self.beliefs_of_the_whole(it, &facts)));
        }
        Ok(())
    }

    pub fn beliefs<'s>(
        self,
        subjects: impl Iterator<Item = Subject<'s>>,
        evaluation: &mut Evaluation,
    ) -> Result<(), Stop> {
        let obvious = without_hints(self.program);
        for (subject, found) in
            subjects.zip(self.settled.posterior.iter().flat_map(|it| &it.tables))
        {
            evaluation.beliefs.extend(self.belief(
                subject,
                &self.table(subject, Some(found))?.table,
                &obvious,
            ));
        }
        Ok(())
    }

    fn facts(self, posterior: &Posterior, values: usize) -> Facts {
        let (model, rewards) = (self.inference.model, &posterior.tables[values..]);
        let is_known = self.settled.quit.is_none()
            || !posterior.is_tentative && rewards.iter().all(|it| it.unknown.is_zero());
        let is_evidence_known = posterior.evidence.unknown_share() <= NEGLIGIBLE.into();
        Facts {
            evidence: (!model.observations.is_empty() && is_evidence_known)
                .then(|| posterior.evidence.passing.to_f64().min(1.0)),
            utility: (model.has_rewards && is_known).then(|| self.inference.utility(rewards)),
            ..Facts::default()
        }
    }

    fn name(self, subject: Subject<'_>) -> String {
        match subject {
            Subject::Result => "result".to_owned(),
            Subject::Shown(text) => text.to_owned(),
            Subject::Variable(variable) => self.program[variable].name.to_string(),
            Subject::Policy(policy) => format!("policy {}", self.program[policy.decision].name),
        }
    }

    fn anchor(self, subject: Subject<'_>) -> NodeId {
        match subject {
            Subject::Result => self.program.result.as_ref().map_or(self.program.at, |it| it.at),
            Subject::Shown(_) => self.program.at,
            Subject::Variable(variable)
            | Subject::Policy(&PolicyQuestion { decision: variable, .. }) => {
                self.program[variable].at
            }
        }
    }

    /// A hint stands on the line of the name, since a definition may be a long table.
    fn belief(
        self,
        subject: Subject<'_>,
        table: &Table,
        obvious: &[VariableId],
    ) -> Option<Belief<Place>> {
        let at = place(self.anchor(subject));
        let content = Arc::new(Content::Table(table.clone()));
        let in_the_end = matches!(subject, Subject::Result).then(|| content.clone());
        let scope = matches!(subject, Subject::Variable(_)).then_some(IN_THE_END);
        let (kind, subject) = match subject {
            Subject::Shown(_) => return None,
            Subject::Result => (Some(HintKind::Result), "result".to_owned()),
            Subject::Variable(it) => {
                (obvious.binary_search(&it).is_err().then_some(HintKind::Value), self.name(subject))
            }
            Subject::Policy(_) => (Some(HintKind::Result), "policy".to_owned()),
        };
        Some(Belief { at, subject, scope, content, in_the_end, hint: kind.map(|it| (it, at)) })
    }

    /// The evidence beside the last observation, and the utility beside the last reward.
    fn beliefs_of_the_whole(self, posterior: &Posterior, facts: &Facts) -> Vec<Belief<Place>> {
        let belief = |at, kind, content| Belief {
            in_the_end: None,
            at,
            subject: String::new(),
            scope: None,
            content: Arc::new(content),
            hint: Some((kind, at)),
        };
        let (model, mut beliefs) = (self.inference.model, Vec::new());
        if let Some(&last) = model.observations.last().filter(|_| facts.evidence.is_some()) {
            let is_sure = posterior.can_fail.as_ref().is_some_and(|it| it.is_empty());
            let probability = probability(posterior.evidence.passing, is_sure);
            let content = Content::Chance {
                verb: "evidence",
                probability,
                detail: "The chance that all the observations hold",
                complete: true,
            };
            beliefs.push(belief(
                place(model.codes.observations[last as usize]),
                HintKind::Observation,
                content,
            ));
        }
        let last_reward = self
            .program
            .items
            .iter()
            .rfind(|it| matches!(it.kind, ItemKind::Reward(_) | ItemKind::RewardCase(..)));
        if let Some((at, utility)) = last_reward
            .map(|it| it.at)
            .or(self.program.result.as_ref().map(|it| it.at))
            .zip(facts.utility)
        {
            let content = Content::Figure {
                noun: "utility",
                value: utility,
                detail: "The expected reward of the program, given its observations",
            };
            beliefs.push(belief(place(at), HintKind::Result, content));
        }
        beliefs
    }
}

/// The top-level variables that need no hint, in order: literals, and decisions, which have their policies.
fn without_hints(program: &Program) -> Vec<VariableId> {
    let obvious = program.items.iter().filter_map(|item| match &item.kind {
        ItemKind::Define(variable, Expr { kind: ExprKind::Literal(_), .. })
        | ItemKind::Decide { variable, .. } => Some(*variable),
        _ => None,
    });
    let mut obvious: Vec<_> = obvious.collect();
    obvious.sort_unstable();
    obvious
}

/// What learning found: as answers if it was asked for, and as hints.
pub fn estimates(
    program: &Program,
    model: &Model,
    fit: &Fit,
    request: &Request,
    budget: &Budget,
    evaluation: &mut Evaluation,
) {
    if let Some(problem) = fit.problem {
        evaluation
            .diagnostics
            .extend(request.learn.then(|| problems::diagnostic(problem, program, model)));
        return;
    }
    for (&(variable, _), estimate) in model.parameters.iter().zip(&fit.estimates) {
        let mut components: Vec<_> = estimate.iter().enumerate().collect();
        components.sort_by(|a, b| b.1.total_cmp(a.1));
        let row = |(index, &weight): (usize, &f64)| {
            let probability = probability(weight.into(), estimate.len() == 1);
            let bounds = fit.quit.map(|_| [0.0, 1.0]).or(probability.bounds);
            Row {
                value: index.to_string(),
                weight: Weight::Probability(Probability { bounds, ..probability }),
            }
        };
        let table = Table {
            complete: fit.quit.is_none(),
            ..Table::new(AnswerKind::Estimate, components.into_iter().map(row).collect())
        };
        let (name, at) = (program[variable].name.to_string(), program[variable].at);
        if request.beliefs && table.complete {
            let (content, hint) =
                (Arc::new(Content::Table(table.clone())), Some((HintKind::Value, place(at))));
            evaluation.beliefs.push(Belief {
                in_the_end: None,
                at: place(at),
                subject: name.clone(),
                scope: Some("learnt"),
                content,
                hint,
            });
        }
        if request.learn {
            add_answer(Answer { name, table, facts: Facts::default() }, at, evaluation);
        }
    }
    if let Some((quit, &(first, _))) =
        fit.quit.zip(model.parameters.first()).filter(|_| request.learn)
    {
        stopped(stop_of(quit), program[first].at, budget, evaluation);
        if let Some(note) = evaluation.diagnostics.last_mut() {
            note.notes = vec![
                "The estimates are those of the last round, and were still moving.".to_owned(),
            ];
        }
    }
}
