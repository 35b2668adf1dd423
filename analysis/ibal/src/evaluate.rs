//! Answers a request: learning first, then one model for each expression that is asked.

use surmise_core::{Budget, Evaluation, Request, Stop};

use crate::code::CodeId;
use crate::compile::compile;
use crate::inference::{Inference, Questions};
use crate::learn::learn;
use crate::program::{Expr, ItemKind, Program};
use crate::reducer::Quit;
use crate::report::{self, Report, Subject};

/// The share of the time that learning may take when it is only for hints.
const LEARNING_FOR_HINTS: f64 = 0.4;
/// The steps for the hint of a binding that has no answer, beyond what the answers took.
const FUEL_FOR_HINTS: u64 = 150_000;

pub fn evaluate(program: &Program, request: &Request, budget: &Budget) -> Evaluation {
    let mut evaluation = Evaluation::default();
    if let Err(stop) = answer(program, request, budget, &mut evaluation) {
        report::stopped(stop, program.at, budget, &mut evaluation);
    }
    evaluation.diagnostics.sort_by_key(|it| (it.at, it.code));
    evaluation.diagnostics.dedup_by_key(|it| (it.at, it.code));
    if evaluation.diagnostics.iter().any(|it| it.is_error()) {
        evaluation.answers.clear();
    }
    Evaluation { steps: budget.steps(), ..evaluation }
}

fn answer(
    program: &Program,
    request: &Request,
    budget: &Budget,
    evaluation: &mut Evaluation,
) -> Result<(), Stop> {
    let has_parameters = program.items.iter().any(|it| matches!(it.kind, ItemKind::Parameter(..)));
    let mut estimates = None;
    if has_parameters && (request.learn || request.beliefs) {
        let model = compile(program, None, true, budget)?;
        let fit = budget
            .with_time_share(if request.learn { 0.8 } else { LEARNING_FOR_HINTS }, || {
                learn(&model, budget)
            });
        report::estimates(program, &model, &fit, request, budget, evaluation);
        if fit.quit == Some(Quit::Stop(Stop::Cancelled)) {
            return Err(Stop::Cancelled);
        }
        if request.learn && fit.problem.is_some() {
            return Ok(());
        }
        estimates = request.learn.then_some(fit.estimates);
    }
    let run = Run { program, estimates: estimates.as_deref(), budget };
    if program.shown.is_empty() {
        return run.by_default(request.beliefs, evaluation);
    }
    for (index, (text, shown)) in program.shown.iter().enumerate() {
        let share = 1.0 / (program.shown.len() - index) as f64;
        budget.with_time_share(share, || run.showing(text, shown, evaluation))?;
    }
    Ok(())
}

struct Run<'r> {
    program: &'r Program,
    /// If the top-level parameters are taken as known.
    estimates: Option<&'r [Vec<f64>]>,
    budget: &'r Budget,
}

impl Run<'_> {
    fn showing(&self, text: &str, shown: &Expr, evaluation: &mut Evaluation) -> Result<(), Stop> {
        let model = compile(self.program, Some(shown), self.estimates.is_some(), self.budget)?;
        let subjects: Vec<_> =
            model.result.iter().map(|&code| (Subject::Shown(text), code)).collect();
        let mut inference = Inference::new(&model, self.estimates.unwrap_or_default(), self.budget);
        self.ask(&mut inference, &subjects, false, false, evaluation)
    }

    fn by_default(&self, with_beliefs: bool, evaluation: &mut Evaluation) -> Result<(), Stop> {
        let model = compile(self.program, None, self.estimates.is_some(), self.budget)?;
        let variables =
            model.variables.iter().map(|&(variable, code)| (Subject::Variable(variable), code));
        let is_answer = |it: &(Subject<'_>, _)| matches!(it.0, Subject::Variable(it) if self.program[it].is_answer);
        let (mut subjects, others): (Vec<_>, Vec<_>) =
            variables.partition(|it| model.result.is_none() && is_answer(it));
        subjects.extend(model.result.map(|code| (Subject::Result, code)));
        subjects.extend(model.policies.iter().map(|it| (Subject::Policy(it), it.code)));

        let mut inference = Inference::new(&model, self.estimates.unwrap_or_default(), self.budget);
        let before = self.budget.steps();
        self.ask(&mut inference, &subjects, true, with_beliefs, evaluation)?;
        if with_beliefs
            && evaluation.stop.is_none()
            && !evaluation.diagnostics.iter().any(|it| it.is_error())
        {
            let fuel = FUEL_FOR_HINTS + 3 * (self.budget.steps() - before);
            self.budget.within(0.5, || self.hint(&mut inference, &others, fuel, evaluation))?;
        }
        Ok(())
    }

    fn ask(
        &self,
        inference: &mut Inference<'_>,
        subjects: &[(Subject<'_>, CodeId)],
        finds_failing: bool,
        with_beliefs: bool,
        evaluation: &mut Evaluation,
    ) -> Result<(), Stop> {
        let (values, model): (Vec<_>, _) =
            (subjects.iter().map(|it| it.1).collect(), inference.model);
        let rewards = if model.has_rewards { &model.rewards[..] } else { &[] };
        // Some time is kept for writing the tables out.
        let settled = self.budget.with_time_share(0.85, || {
            inference.settle(Questions { values: &values, rewards, finds_failing })
        });
        Report { program: self.program, inference, settled: &settled }.answers(
            subjects,
            with_beliefs,
            evaluation,
        )
    }

    /// The bindings that no answer asks for may well be endless. They are tried together, and
    /// then in halves, and those that cost too much get no hint.
    fn hint(
        &self,
        inference: &mut Inference<'_>,
        subjects: &[(Subject<'_>, CodeId)],
        fuel: u64,
        evaluation: &mut Evaluation,
    ) -> Result<(), Stop> {
        if subjects.is_empty() {
            return Ok(());
        }
        let values: Vec<_> = subjects.iter().map(|it| it.1).collect();
        inference.reducer.fuel = self.budget.steps() + fuel;
        let settled =
            inference.settle(Questions { values: &values, rewards: &[], finds_failing: false });
        match settled.quit {
            Some(Quit::Stop(stop)) => Err(stop),
            None if settled.posterior.as_ref().is_some_and(|it| it.problem.is_none()) => {
                Report { program: self.program, inference, settled: &settled }
                    .beliefs(subjects, evaluation)
            }
            _ if subjects.len() == 1 => Ok(()),
            _ => {
                let (first, second) = subjects.split_at(subjects.len() / 2);
                [first, second]
                    .into_iter()
                    .try_for_each(|half| self.hint(inference, half, fuel, evaluation))
            }
        }
    }
}
