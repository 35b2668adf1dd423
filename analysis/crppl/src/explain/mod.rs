//! The most probable run that gives an outcome. A run is made of the attempts that are kept, so
//! its chance is that of its choices, divided for each query by the chance of not being blocked.

mod excerpt;
mod outcome;
mod pieces;
mod route;
mod steps;

use surmise_core::codes::BUDGET_EXHAUSTED;
use surmise_core::{
    Budget, Evaluation, Explained, Explanation, Place, Probability, Request, Severity, Stop,
    Verdict, Weight, WrongCall,
};

use self::outcome::Outcome;
use self::route::Told;
use crate::code::Code;
use crate::compile::{Question, Telling, compile};
use crate::engine::{Detail, Inference, infer};
use crate::evaluate::questions;
use crate::link::Linked;
use crate::program::{Program, Type};
use crate::report::{self, Run, has_error};
use crate::request::prepare;

/// The share of the time that inference may use. The search for the run takes the rest.
const INFERENCE: f64 = 0.7;
/// Chances that differ by a smaller share may differ by rounding alone.
const ROUNDING: f64 = 1e-12;

enum Setback {
    Stop(Stop),
    WrongCall(WrongCall),
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<WrongCall> for Setback {
    fn from(wrong: WrongCall) -> Self {
        Self::WrongCall(wrong)
    }
}

pub fn explain(
    linked: &Linked,
    asked: &surmise_core::Question,
    request: &Request,
    budget: &Budget,
) -> Result<Explained, WrongCall> {
    let program = &*prepare(linked, request)?;
    let named = program.shown.iter().position(|it| Some(&it.text) == asked.answer.as_ref());
    let questions = questions(program, request)?;
    let questions = named.map_or(questions, |index| vec![Question::Shown(index)]);
    let mut explainer = Explainer { program, budget, evaluation: Evaluation::default() };
    let found = explainer.explain(&questions, asked);
    let Evaluation { mut diagnostics, mut stop, .. } = explainer.evaluation;
    diagnostics.retain(|it| it.severity != Severity::Warning);
    let explanation = match found {
        Ok(explanation) => explanation,
        Err(Setback::WrongCall(wrong)) => return Err(wrong),
        Err(Setback::Stop(late)) => {
            diagnostics
                .extend(stop.is_none().then(|| budget.exhausted(late, program[program.main].at)));
            stop = Some(late);
            None
        }
    };
    if explanation.is_none() {
        for spent in diagnostics.iter_mut().filter(|it| it.code == BUDGET_EXHAUSTED) {
            spent.notes = vec!["No run that gives the outcome was found by then.".into()];
        }
    }
    diagnostics.sort_by_key(|it| (it.at, it.code));
    diagnostics.dedup_by_key(|it| (it.at, it.code));
    Ok(Explained { explanation, diagnostics, stop })
}

struct Explainer<'e> {
    program: &'e Program,
    budget: &'e Budget,
    evaluation: Evaluation,
}

/// One question, solved with code that tells its steps.
struct Study {
    question: Question,
    code: Code,
    inference: Inference,
}

type Found = Option<Explanation<Place>>;

impl Explainer<'_> {
    fn explain(
        &mut self,
        questions: &[Question],
        asked: &surmise_core::Question,
    ) -> Result<Found, Setback> {
        let (program, budget, mut studies) = (self.program, self.budget, Vec::new());
        for (index, &question) in questions.iter().enumerate() {
            let Some(study) = self.study(question, Telling::Steps, questions.len() - index) else {
                return Ok(None);
            };
            study.run(program, budget).report(&mut self.evaluation)?;
            if has_error(&self.evaluation) || study.inference.solved.is_none() {
                return Ok(None);
            }
            studies.push(study);
        }
        // Several questions have one answer each.
        let study_of = |answer: usize| answer.min(questions.len() - 1);
        let answers = self.evaluation.answers.iter().enumerate();
        let answers: Vec<_> =
            answers.map(|(at, it)| (it, studies[study_of(at)].type_of(&it.name))).collect();
        let Some((index, outcome)) = outcome::choose(asked, &answers)? else { return Ok(None) };
        let mut study = studies.swap_remove(study_of(index));
        drop(studies);

        let table = &self.evaluation.answers[index].table;
        match route::tell(program, &mut study, &outcome, budget)? {
            Some(Told { steps, chance, is_best }) => {
                let row = table.rows.iter().find(|row| row.value == outcome.value);
                let verdict = Verdict::Possible {
                    run: Weight::Probability(levelled(chance, row.map(|it| &it.weight))),
                    outcome: row.map(|it| it.weight.clone()),
                };
                let Outcome { name: answer, value, .. } = outcome;
                Ok(Some(Explanation { answer, value, verdict, steps, complete: is_best }))
            }
            None if table.complete => self.impossible(study, outcome),
            None => Ok(None),
        }
    }

    fn impossible(&mut self, study: Study, outcome: Outcome) -> Result<Found, Setback> {
        let (question, observes) = (study.question, !study.code.observations.is_empty());
        let (mut told, mut complete) = (None, true);
        drop(study);
        if observes {
            let Some(mut study) = self.study(question, Telling::StepsUnobserved, 1) else {
                return Ok(None);
            };
            // A fault that an observation keeps runs from is no error.
            let mishaps = study.run(self.program, self.budget).mishaps();
            let notes = mishaps.diagnostics.into_iter().filter(|it| it.severity == Severity::Info);
            self.evaluation.diagnostics.extend(notes);
            self.evaluation.stop = mishaps.stop.or(self.evaluation.stop);
            told = route::tell(self.program, &mut study, &outcome, self.budget)?;
            complete = mishaps.stop.is_none();
        }
        let (verdict, steps, complete) = match told {
            Some(Told { steps, is_best, .. }) => (Verdict::RuledOut, steps, is_best),
            None => (Verdict::NeverProduced, Vec::new(), complete),
        };
        Ok(Some(Explanation {
            answer: outcome.name,
            value: outcome.value,
            verdict,
            steps,
            complete,
        }))
    }

    fn study(
        &mut self,
        question: Question,
        telling: Telling,
        questions_left: usize,
    ) -> Option<Study> {
        let Self { program, budget, .. } = *self;
        let code = compile(program, question, telling, budget)
            .map_err(|failure| report::failure(&failure, program, budget, &mut self.evaluation))
            .ok()?;
        let share = INFERENCE / questions_left as f64;
        let inference = budget.with_time_share(share, || infer(&code, Detail::Visits, budget));
        Some(Study { question, code, inference })
    }
}

/// A run that is all of its outcome gets the outcome's figure, which is rounded differently.
fn levelled(run: Probability, outcome: Option<&Weight>) -> Probability {
    match outcome {
        Some(Weight::Probability(all))
            if run.exact.is_none()
                && run.bounds.or(all.bounds).is_none()
                && run.value >= all.value * (1.0 - ROUNDING) =>
        {
            Probability { value: all.value, ..run }
        }
        _ => run,
    }
}

impl Study {
    fn run<'r>(&'r self, program: &'r Program, budget: &'r Budget) -> Run<'r> {
        Run {
            program,
            question: self.question,
            code: &self.code,
            inference: &self.inference,
            budget,
        }
    }

    /// An answer that only tells whether something ends has no type.
    fn type_of(&self, answer: &str) -> Option<Type> {
        let Question::Query(keyword) = self.question else {
            return self.code.answers.iter().find(|(name, _)| name == answer).map(|&(_, ty)| ty);
        };
        let query = self.code.queries.iter().find(|query| query.keyword == keyword)?;
        query.sets.iter().find(|held| held.name == answer).map(|held| held.ty)
    }
}
