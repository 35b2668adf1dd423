//! Runs a program, and reads what comes of it.

use std::time::Duration;

use surmise_core::{
    Answer, Belief, Budget, CancelToken, Content, Evaluation, Explained, Language, Limits, Measure,
    NoFiles, Place, Probability, Question, Request, Row, Subject, Table, Weight, WrongCall,
};
use surmise_crppl::Crppl;

use crate::file::File;

/// The time is no limit in practice, so that no test depends on the speed of the machine.
pub const AMPLE: Limits = Limits { time: Duration::from_secs(600), memory_bytes: 1 << 30 };

pub struct Outcome {
    pub file: File,
    pub evaluation: Evaluation,
}

#[track_caller]
pub fn run(source: &str) -> Outcome {
    run_with(source, &Request::default())
}

#[track_caller]
pub fn run_with(source: &str, request: &Request) -> Outcome {
    try_run(source, request, AMPLE).unwrap_or_else(|wrong| panic!("{} in\n{source}", wrong.0))
}

#[track_caller]
pub fn try_run(source: &str, request: &Request, limits: Limits) -> Result<Outcome, WrongCall> {
    let file = File::new(source);
    let errors: Vec<_> = file.diagnostics.iter().filter(|it| it.is_error()).collect();
    assert!(errors.is_empty(), "{errors:?} in\n{source}");
    let budget = Budget::new(limits, CancelToken::default());
    let evaluation = Crppl::evaluate(&file.linked, request, &NoFiles, &budget)?;
    Ok(Outcome { file, evaluation })
}

/// Runs until the memory is spent, which comes at the same point on every machine.
#[track_caller]
pub fn run_within(source: &str, request: &Request, mebibytes: usize) -> Outcome {
    try_run(source, request, Limits { memory_bytes: mebibytes << 20, ..AMPLE }).unwrap()
}

pub fn budget(mebibytes: usize) -> Budget {
    Budget::new(Limits { memory_bytes: mebibytes << 20, ..AMPLE }, CancelToken::default())
}

pub fn subject(condition: &str) -> Subject {
    Subject { function: "P".to_owned(), argument: condition.to_owned() }
}

/// An empty text is one that is left out.
pub fn question(answer: &str, value: &str) -> Question {
    let [answer, value] = [answer, value].map(|it| (!it.is_empty()).then(|| it.to_owned()));
    Question { value, answer }
}

impl File {
    pub fn measure(&self, subjects: &[Subject], budget: &Budget) -> Vec<Measure> {
        Crppl::measure(&self.linked, subjects, &Request::default(), &NoFiles, budget)
    }

    pub fn explain(
        &self,
        question: &Question,
        request: &Request,
        budget: &Budget,
    ) -> Result<Explained, WrongCall> {
        Crppl::explain(&self.linked, question, request, &NoFiles, budget)
    }
}

#[track_caller]
pub fn figure(measure: &Measure) -> &Probability {
    match measure {
        Measure::Probability(probability) => probability,
        other => panic!("{other:?} is no probability"),
    }
}

#[track_caller]
pub fn table(content: &Content) -> &Table {
    match content {
        Content::Table(table) => table,
        other => panic!("{other:?} is no table"),
    }
}

/// A hidden Markov model that sees `true` in every round but each third.
pub fn hidden_markov_model(rounds: usize) -> String {
    let round = |n: usize| {
        let seen = !n.is_multiple_of(3);
        format!("s{n} := flip(0.9) == s{};\nobserve (flip(0.8) == s{n}) == {seen};\n", n - 1)
    };
    format!("query {{\ns0 := flip(0.5);\n{}}}", (1..=rounds).map(round).collect::<String>())
}

pub fn with_beliefs() -> Request {
    Request { beliefs: true, ..Request::default() }
}

pub fn showing(expressions: &[impl ToString]) -> Request {
    Request { show: expressions.iter().map(ToString::to_string).collect(), ..Request::default() }
}

impl Outcome {
    /// The codes of the diagnostics that inference gave.
    pub fn codes(&self) -> Vec<&'static str> {
        self.evaluation.diagnostics.iter().map(|it| it.code).collect()
    }

    /// The line where a place starts, counted from 0.
    pub fn line(&self, place: Place) -> usize {
        self.file.text[..self.file.span(place).start].matches('\n').count()
    }

    /// The beliefs at the place where `text` first stands.
    pub fn beliefs_at(&self, text: &str) -> Vec<&Belief<Place>> {
        let start = self.file.text.find(text).unwrap();
        self.evaluation.beliefs.iter().filter(|it| self.file.span(it.at).start == start).collect()
    }

    #[track_caller]
    pub fn table_at(&self, text: &str) -> &Table {
        table(&self.beliefs_at(text)[0].content)
    }

    #[track_caller]
    pub fn answer(&self, name: &str) -> &Answer {
        let found = self.evaluation.answers.iter().find(|answer| answer.name == name);
        found.unwrap_or_else(|| panic!("no answer `{name}` in {:?}", self.evaluation))
    }
}

pub fn probability(row: &Row) -> &Probability {
    match &row.weight {
        Weight::Probability(probability) => probability,
        other => panic!("{other:?} is no probability"),
    }
}

/// The figure of a value, which is 0 if it has no row.
pub fn chance(table: &Table, value: &str) -> f64 {
    table.rows.iter().find(|row| row.value == value).map_or(0.0, |row| probability(row).value)
}

/// Nine digits, however small the figure.
#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{found:e} is not {expected:e}");
}

/// The table is complete and has just these rows, in this order and without bounds.
#[track_caller]
pub fn assert_rows(table: &Table, expected: &[(&str, f64)]) {
    let values: Vec<_> = table.rows.iter().map(|row| row.value.as_str()).collect();
    assert_eq!(values, expected.iter().map(|it| it.0).collect::<Vec<_>>(), "in {table:?}");
    assert!(table.complete, "{table:?}");
    for (row, &(_, figure)) in table.rows.iter().zip(expected) {
        assert_eq!(probability(row).bounds, None, "in {table:?}");
        assert_close(probability(row).value, figure);
    }
}

/// The `exact` figure of each row.
pub fn fractions(table: &Table) -> Vec<&str> {
    table.rows.iter().map(|row| probability(row).exact.as_deref().unwrap_or("none")).collect()
}
