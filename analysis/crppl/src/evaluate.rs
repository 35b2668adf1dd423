//! Answers a request: one run for each question in it.

use surmise_core::{Budget, Evaluation, Request, Stop, WrongCall};

use crate::compile::{Question, Telling, compile};
use crate::engine::{Detail, infer};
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
    let questions = questions(&program, request)?;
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
        evaluation.origins.clear();
    }
    Ok(Evaluation { steps: budget.steps(), ..evaluation })
}

pub fn questions(program: &Program, request: &Request) -> Result<Vec<Question>, WrongCall> {
    match &request.query {
        Some(_) if !request.show.is_empty() => {
            Err(WrongCall("ask for a query or for expressions, not for both".into()))
        }
        Some(label) => Ok(vec![runnables::question(program, label)?]),
        None if request.show.is_empty() => Ok(vec![Question::Variables]),
        None => Ok((0..program.shown.len()).map(Question::Shown).collect()),
    }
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
    let (telling, detail) = match question {
        _ if takes_notes => (Telling::Beliefs, Detail::Notes),
        Question::Query(_) => (Telling::Nothing, Detail::Visits),
        _ => (Telling::Nothing, Detail::Answers),
    };
    let code = match compile(program, question, telling, budget) {
        Ok(code) => code,
        Err(failure) => {
            report::failure(&failure, program, budget, evaluation);
            return Ok(());
        }
    };
    let inference =
        budget.with_time_share(1.0 / questions_left as f64, || infer(&code, detail, budget));
    let run = Run { program, question, code: &code, inference: &inference, budget };
    run.report(evaluation)?;
    if takes_notes {
        run.annotate(evaluation);
    }
    Ok(())
}
