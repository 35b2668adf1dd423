//! Answers a request: learning first, then one model for each expression that is asked.

use surmise_core::{Budget, Diagnostic, Evaluation, Place, Request, Stop};

use crate::beliefs::{self, Hints};
use crate::code::{CodeId, Model};
use crate::compile::{Aim, compile};
use crate::deepening::Settled;
use crate::front::watched;
use crate::inference::{Inference, Questions};
use crate::learn::{FITTING, learn};
use crate::program::{Expr, ItemKind, Program};
use crate::reducer::Quit;
use crate::report::{self, Report, Subject};

/// The share of the time that learning may take when it is only for hints.
const LEARNING_FOR_HINTS: f64 = 0.4;
/// The share that it may take when its estimates are asked for.
const LEARNING: f64 = 0.8;

pub fn evaluate(program: &Program, request: &Request, budget: &Budget) -> Evaluation {
    let mut evaluation = Evaluation::default();
    if let Err(stop) = answer(program, request, budget, &mut evaluation) {
        report::stopped(stop, program.at, budget, &mut evaluation);
    }
    evaluation.diagnostics.sort_by_key(|it| (it.at, it.code));
    evaluation.diagnostics.dedup_by_key(|it| (it.at, it.code));
    if evaluation.diagnostics.iter().any(|it| it.is_error()) {
        evaluation.answers.clear();
        evaluation.origins.clear();
    }
    Evaluation { steps: budget.steps(), ..evaluation }
}

fn answer(
    program: &Program,
    request: &Request,
    budget: &Budget,
    evaluation: &mut Evaluation,
) -> Result<(), Stop> {
    let watched = watched(request);
    let mut estimates = None;
    if has_parameters(program) && (request.learn || request.beliefs && watched.is_none()) {
        let model = compile(program, FITTING, budget)?;
        let fit = budget
            .with_time_share(if request.learn { LEARNING } else { LEARNING_FOR_HINTS }, || {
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
    let run = Run { program, estimates, budget };
    if let Some(name) = watched {
        beliefs::selected(&run, name, evaluation);
        return Ok(());
    }
    if program.shown.is_empty() {
        return run.by_default(request.beliefs, evaluation);
    }
    for (index, (text, shown)) in program.shown.iter().enumerate() {
        let share = 1.0 / (program.shown.len() - index) as f64;
        budget.with_time_share(share, || run.showing(text, shown, evaluation))?;
    }
    Ok(())
}

fn has_parameters(program: &Program) -> bool {
    program.items.iter().any(|it| matches!(it.kind, ItemKind::Parameter(..)))
}

/// Why a question gets no answer.
pub enum Halt {
    Stop(Stop),
    Fault(Box<Diagnostic<Place>>),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Quit> for Halt {
    fn from(quit: Quit) -> Self {
        Self::Stop(report::stop_of(quit))
    }
}

pub struct Run<'r> {
    pub program: &'r Program,
    /// If the top-level parameters are taken as known.
    estimates: Option<Vec<Vec<f64>>>,
    pub budget: &'r Budget,
}

impl<'r> Run<'r> {
    /// Learns first, if the request says so. Estimates that are not final are of no use.
    pub fn new(program: &'r Program, request: &Request, budget: &'r Budget) -> Result<Self, Halt> {
        if !request.learn || !has_parameters(program) {
            return Ok(Self { program, estimates: None, budget });
        }
        let model = compile(program, FITTING, budget)?;
        let fit = budget.with_time_share(LEARNING, || learn(&model, budget));
        match (fit.problem, fit.quit) {
            (Some(problem), _) => Err(report::fault(problem, program, &model)),
            (_, Some(quit)) => Err(quit.into()),
            _ => Ok(Self { program, estimates: Some(fit.estimates), budget }),
        }
    }

    pub fn model(&self, aim: Aim<'_>) -> Result<Model, Stop> {
        compile(self.program, Aim { fits: self.estimates.is_some(), ..aim }, self.budget)
    }

    pub fn estimates(&self) -> &[Vec<f64>] {
        self.estimates.as_deref().unwrap_or_default()
    }

    pub fn inference<'i>(&'i self, model: &'i Model) -> Inference<'i> {
        Inference::new(model, self.estimates(), self.budget)
    }

    fn showing(&self, text: &str, shown: &Expr, evaluation: &mut Evaluation) -> Result<(), Stop> {
        let model = self.model(Aim { shown: &[shown], ..Aim::default() })?;
        let subjects = [(Subject::Shown(text), model.shown[0].0)];
        self.ask(&mut self.inference(&model), &subjects, false, false, evaluation).map(drop)
    }

    fn by_default(&self, with_beliefs: bool, evaluation: &mut Evaluation) -> Result<(), Stop> {
        let model = self.model(Aim { takes_notes: with_beliefs, ..Aim::default() })?;
        let (answered, others): (Vec<_>, Vec<_>) = (model.variables.iter())
            .partition(|it| model.result.is_none() && self.program[it.0].is_answer);
        let mut subjects: Vec<_> =
            answered.iter().map(|&(it, code)| (Subject::Variable(it), code)).collect();
        subjects.extend(model.result.map(|code| (Subject::Result, code)));
        subjects.extend(model.policies.iter().map(|it| (Subject::Policy(it), it.code)));

        let (mut inference, before) = (self.inference(&model), self.budget.steps());
        let settled = self.ask(&mut inference, &subjects, true, with_beliefs, evaluation)?;
        if !with_beliefs || evaluation.diagnostics.iter().any(|it| it.is_error()) {
            return Ok(());
        }
        if self.estimates.is_none() {
            evaluation.pins = report::pins(self.program, evaluation);
        }
        Hints::new(self, inference, answered, &settled, before).complete(&others, evaluation)
    }

    fn ask(
        &self,
        inference: &mut Inference<'_>,
        subjects: &[(Subject<'_>, CodeId)],
        finds_failing: bool,
        with_beliefs: bool,
        evaluation: &mut Evaluation,
    ) -> Result<Settled, Stop> {
        let (values, model): (Vec<_>, _) =
            (subjects.iter().map(|it| it.1).collect(), inference.model);
        let rewards = if model.has_rewards { &model.rewards[..] } else { &[] };
        // Some time is kept for writing the tables out.
        let settled = self.budget.with_time_share(0.85, || {
            inference.settle(Questions { values: &values, rewards, finds_failing })
        });
        let report = Report { program: self.program, inference, settled: &settled };
        report.answers(subjects, with_beliefs, evaluation)?;
        Ok(settled)
    }
}
