//! Answers a request: one run for each question in it.

use surmise_core::{Budget, Evaluation, Request, Stop, WrongCall};

use crate::compile::{Question, compile};
use crate::engine::infer;
use crate::link::Linked;
use crate::program::Program;
use crate::report::{self, Run};
use crate::request::prepare;
use crate::runnables;

pub fn evaluate(
    linked: &Linked,
    request: &Request,
    budget: &Budget,
) -> Result<Evaluation, WrongCall> {
    let program = prepare(linked, request)?;
    let questions = match &request.query {
        Some(_) if !request.show.is_empty() => {
            return Err(WrongCall("ask for a query or for expressions, not for both".into()));
        }
        Some(label) => vec![runnables::question(&program, label)?],
        None if request.show.is_empty() => vec![Question::Variables],
        None => (0..program.shown.len()).map(Question::Shown).collect(),
    };
    let mut evaluation = Evaluation::default();
    for (index, &question) in questions.iter().enumerate() {
        if evaluation.stop == Some(Stop::Cancelled) {
            break;
        }
        let takes_notes = request.beliefs && question == Question::Variables;
        answer(&program, question, takes_notes, questions.len() - index, budget, &mut evaluation)?;
    }
    evaluation.diagnostics.sort_by_key(|it| (it.at, it.code));
    evaluation.diagnostics.dedup_by_key(|it| (it.at, it.code));
    if evaluation.diagnostics.iter().any(|it| it.is_error()) {
        evaluation.answers.clear();
    }
    Ok(Evaluation { steps: budget.steps(), ..evaluation })
}

/// Each of the questions that are left gets an equal share of the time.
fn answer(
    program: &Program,
    question: Question,
    takes_notes: bool,
    questions_left: usize,
    budget: &Budget,
    evaluation: &mut Evaluation,
) -> Result<(), WrongCall> {
    let code = match compile(program, question, takes_notes, budget) {
        Ok(code) => code,
        Err(failure) => {
            report::failure(&failure, program, budget, evaluation);
            return Ok(());
        }
    };
    let with_visits = takes_notes || matches!(question, Question::Query(_));
    let inference =
        budget.with_time_share(1.0 / questions_left as f64, || infer(&code, with_visits, budget));
    Run { program, question, code: &code, inference: &inference, budget }.report(evaluation)
}
