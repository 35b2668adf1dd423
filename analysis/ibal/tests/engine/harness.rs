//! Runs a program, and reads what comes of it.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use surmise_core::{
    Answer, Belief, Budget, CancelToken, Content, Diagnostic, Evaluation, Explained, Language,
    Limits, Measure, NoFiles, Place, Probability, Question, Request, Row, SourceMap, Subject,
    Table, Weight, WrongCall,
};
use surmise_ibal::{Ibal, Linked};

/// The time is no limit in practice, so that no test depends on the speed of the machine.
const TIME: Duration = Duration::from_secs(600);

pub struct File {
    pub text: String,
    pub linked: Linked,
    pub warnings: Vec<Diagnostic<Place>>,
    map: SourceMap,
}

pub struct Outcome {
    pub file: File,
    pub evaluation: Evaluation,
}

impl File {
    /// The text must have no static error. An IBAL file is one unit.
    #[track_caller]
    pub fn new(text: &str) -> Self {
        let (parse, mut map) = (Ibal::INFO.syntax.parse(text), SourceMap::default());
        assert!(parse.errors.is_empty(), "{:?} in\n{text}", parse.errors);
        let units = [Arc::new(Ibal::lower(None, &parse.root(), &mut map))];
        let (checked, early) = Ibal::check(&units[0], &Ibal::contexts(&units)[0]);
        let (linked, late) = Ibal::link(&units, &[Arc::new(checked)]);
        let all = early.iter().map(|it| it.map(|node| node.in_unit(0))).chain(late);
        let (errors, warnings): (Vec<_>, _) = all.partition(|it| it.is_error());
        assert!(errors.is_empty(), "{errors:?} in\n{text}");
        Self { text: text.into(), linked, warnings, map }
    }

    pub fn span(&self, place: Place) -> Range<usize> {
        self.map.range(place.node).into()
    }

    pub fn quote(&self, place: Place) -> &str {
        &self.text[self.span(place)]
    }

    /// The figure of `P(condition)` for each.
    pub fn measure(&self, conditions: &[&str], request: &Request) -> Vec<Measure> {
        let subject = |it: &&str| Subject { function: "P".into(), argument: it.to_string() };
        let subjects: Vec<_> = conditions.iter().map(subject).collect();
        Ibal::measure(&self.linked, &subjects, request, &NoFiles, &budget(256))
    }

    pub fn explain(
        &self,
        answer: Option<&str>,
        value: Option<&str>,
        request: &Request,
    ) -> Result<Explained, WrongCall> {
        let question = Question { answer: answer.map(Into::into), value: value.map(Into::into) };
        Ibal::explain(&self.linked, &question, request, &NoFiles, &budget(256))
    }

    /// The line where a place starts, counted from 0.
    pub fn line(&self, place: Place) -> usize {
        self.text[..self.span(place).start].matches('\n').count()
    }
}

pub fn budget(mebibytes: usize) -> Budget {
    Budget::new(Limits { time: TIME, memory_bytes: mebibytes << 20 }, CancelToken::default())
}

#[track_caller]
pub fn run(source: &str) -> Outcome {
    run_with(source, &Request::default())
}

#[track_caller]
pub fn run_with(source: &str, request: &Request) -> Outcome {
    run_within(source, request, 256)
}

/// Runs until the memory is spent, which comes at the same point on every machine.
#[track_caller]
pub fn run_within(source: &str, request: &Request, mebibytes: usize) -> Outcome {
    let file = File::new(source);
    let evaluation = Ibal::evaluate(&file.linked, request, &NoFiles, &budget(mebibytes));
    Outcome { file, evaluation: evaluation.unwrap_or_else(|it| panic!("{} in\n{source}", it.0)) }
}

/// Waiting earns 0.99^40 * 100 in the end, which only a deep look shows to beat 1.
pub const PATIENCE: &str = "drip() = { reward 0.1; discount 0.5 in drip() }
    late(n) = if n == 40 then (reward 100 in 0) else discount 0.99 in late(n + 1)
    decide stay
    private _all = drip() + (if stay then late(0) else reward 1 in 0)
";

pub fn with_beliefs() -> Request {
    Request { beliefs: true, ..Request::default() }
}

pub fn with_learning() -> Request {
    Request { learn: true, ..Request::default() }
}

pub fn showing(expressions: &[&str]) -> Request {
    Request { show: expressions.iter().map(ToString::to_string).collect(), ..Request::default() }
}

impl Outcome {
    /// The code of each diagnostic that inference gave, and its line.
    pub fn codes(&self) -> Vec<(&'static str, usize)> {
        self.evaluation.diagnostics.iter().map(|it| (it.code, self.file.line(it.at))).collect()
    }

    #[track_caller]
    pub fn answer(&self, name: &str) -> &Answer {
        let found = self.evaluation.answers.iter().find(|answer| answer.name == name);
        found.unwrap_or_else(|| panic!("no answer `{name}` in {:?}", self.evaluation))
    }

    #[track_caller]
    pub fn table(&self, name: &str) -> &Table {
        &self.answer(name).table
    }
}

/// The table of a belief so far, and that in the end. Either may be unknown.
pub fn columns(belief: &Belief<Place>) -> [Option<&Table>; 2] {
    let contents = match belief.scope {
        Some(scope) if scope.ends_with("in the end") => [None, Some(&belief.content)],
        _ => [Some(&belief.content), belief.in_the_end.as_ref()],
    };
    contents.map(|it| if let Content::Table(table) = &**it? { Some(table) } else { None })
}

/// That about the value of a variable, where it is defined. A function has only some about its calls.
pub fn belief_in<'o>(outcome: &'o Outcome, name: &str) -> Option<&'o Belief<Place>> {
    let mut beliefs = outcome.evaluation.beliefs.iter();
    let first = beliefs.find(|it| it.subject == name && it.scope != Some("learnt"));
    first.filter(|it| it.scope != Some("over all calls, in the end"))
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

/// What each row of a policy is given, and its choice.
pub fn choices(table: &Table) -> Vec<(&str, &str)> {
    let rows = table.rows.iter().map(|row| match &row.weight {
        Weight::Given(given) => (given.as_str(), row.value.as_str()),
        other => panic!("{other:?} is no situation"),
    });
    rows.collect()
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
