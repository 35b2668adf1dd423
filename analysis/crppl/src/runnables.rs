//! The parts of a program that can be run alone, and their labels: `f` for a function without
//! parameters, and `f#2` for the second query in a function.

use surmise_core::wording::{closest, list};
use surmise_core::{Place, Request, Runnable, WrongCall};

use crate::compile::Question;
use crate::program::{FunctionId, Program, StmtKind};

struct Part {
    label: String,
    at: Place,
    question: Question,
}

pub fn runnables(program: &Program) -> Vec<Runnable<Place>> {
    let runnable = |Part { label, at, question }| {
        let title = if matches!(question, Question::Query(_)) { "Run query" } else { "Run" };
        let query = (question != Question::Variables).then_some(label);
        Runnable { at, title: title.to_owned(), request: Request { query, ..Request::default() } }
    };
    parts(program).into_iter().map(runnable).collect()
}

pub fn question(program: &Program, label: &str) -> Result<Question, WrongCall> {
    const MOST_LISTED: usize = 8;
    let parts = parts(program);
    if let Some(part) = parts.iter().find(|part| part.label == label) {
        return Ok(part.question);
    }
    let labels = parts.iter().map(|part| part.label.as_str());
    let meant: Vec<_> = match closest(label, labels.clone()) {
        Some(meant) => vec![format!("`{meant}`")],
        None => labels.take(MOST_LISTED).map(|label| format!("`{label}`")).collect(),
    };
    let advice =
        if meant.is_empty() { String::new() } else { format!("; try {}", list(&meant, "or")) };
    Err(WrongCall(format!(
        "no query and no function without parameters has the label `{label}`{advice}"
    )))
}

fn parts(program: &Program) -> Vec<Part> {
    let mut parts = Vec::new();
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        let is_absent = function.is_top_level && function.body.is_empty();
        if function.arity == 0 && !is_absent {
            let question =
                if id == program.main { Question::Variables } else { Question::Function(id) };
            parts.push(Part { label: function.name.to_string(), at: function.at, question });
        }
        let mut count = 0;
        for statement in &function.body {
            statement.walk(&mut |inner, _| {
                if let StmtKind::Query { keyword, .. } = inner.kind {
                    count += 1;
                    let (label, at) =
                        (format!("{}#{count}", function.name), function.place(keyword));
                    parts.push(Part { label, at, question: Question::Query(at) });
                }
            });
        }
    }
    parts
}
