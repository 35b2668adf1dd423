//! Runs a description, and reads what comes of it.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use surmise_core::{
    Answer, Budget, CancelToken, Diagnostic, Evaluation, Explained, Explanation, Language, Limits,
    Measure, NoFiles, Place, Probability, Question, Request, Row, SourceMap, Subject, Table,
    Weight,
};
use surmise_pbc::Pbc;

/// A kick opens the door one time in five. The dog wakes at three in five.
pub const DOOR: &str = "\
:- constants open, awake :: inertialFluent; kick :: exogenousAction; gives, hears :: pf.
caused gives = {true: 0.2, false: 0.8}.
caused hears = {true: 0.6, false: 0.4}.
kick causes open if gives.
kick causes awake if hears.
initially -open & -awake.
";

/// The time is no limit in practice, so that no test depends on the speed of the machine.
const TIME: Duration = Duration::from_secs(600);

pub struct File {
    text: String,
    pub program: <Pbc as Language>::Program,
    map: SourceMap,
}

pub struct Outcome {
    pub file: File,
    pub evaluation: Evaluation,
}

impl File {
    /// The file, or its static errors. A pBC+ file is one unit.
    pub fn read(text: &str) -> Result<Self, String> {
        let (parse, mut map) = (Pbc::INFO.syntax.parse(text), SourceMap::default());
        if !parse.errors.is_empty() {
            return Err(format!("{:?}", parse.errors));
        }
        let units = [Arc::new(Pbc::lower(None, &parse.root(), &mut map))];
        let (checked, early) = Pbc::check(&units[0], &Pbc::contexts(&units)[0]);
        let (program, late) = Pbc::link(&units, &[Arc::new(checked)]);
        let file = Self { text: text.into(), program, map };
        let mut all = early.iter().map(|it| it.map(|node| node.in_unit(0))).chain(late);
        match all.find(Diagnostic::is_error) {
            Some(error) => Err(format!("{} at `{}`", error.message, file.text_at(error.at))),
            None => Ok(file),
        }
    }

    /// Runs until the memory is spent, which comes at the same point on every machine.
    #[track_caller]
    pub fn run(self, request: &Request, mebibytes: usize) -> Outcome {
        let evaluation = Pbc::evaluate(&self.program, request, &NoFiles, &budget(mebibytes));
        let evaluation = evaluation.unwrap_or_else(|it| panic!("{} in\n{}", it.0, self.text));
        Outcome { file: self, evaluation }
    }

    /// Each is the argument of a `P`.
    pub fn measure(&self, arguments: &[&str]) -> Vec<Measure> {
        let subject = |it: &&str| Subject { function: "P".into(), argument: (*it).into() };
        let subjects: Vec<_> = arguments.iter().map(subject).collect();
        Pbc::measure(&self.program, &subjects, &Request::default(), &NoFiles, &budget(256))
    }

    /// An empty text is left out. It gives the message of a wrong call.
    pub fn ask_why(&self, answer: &str, value: &str, budget: &Budget) -> Result<Explained, String> {
        self.ask_why_in(&Request::default(), answer, value, budget)
    }

    pub fn ask_why_in(
        &self,
        request: &Request,
        answer: &str,
        value: &str,
        budget: &Budget,
    ) -> Result<Explained, String> {
        let [answer, value] = [answer, value].map(|it| (!it.is_empty()).then(|| it.to_owned()));
        let question = Question { value, answer };
        Pbc::explain(&self.program, &question, request, &NoFiles, budget).map_err(|it| it.0)
    }

    #[track_caller]
    pub fn explain(&self, answer: &str, value: &str) -> Explanation<Place> {
        let explained = self.ask_why(answer, value, &budget(256)).unwrap();
        explained.explanation.unwrap_or_else(|| panic!("{:?}", explained.diagnostics))
    }

    pub fn span(&self, place: Place) -> Range<usize> {
        self.map.range(place.node).into()
    }

    pub fn text_at(&self, place: Place) -> &str {
        &self.text[self.span(place)]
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
pub fn file(source: &str) -> File {
    File::read(source).unwrap_or_else(|it| panic!("{it} in\n{source}"))
}

#[track_caller]
pub fn run(source: &str) -> Outcome {
    run_within(source, &Request::default(), 256)
}

#[track_caller]
pub fn run_within(source: &str, request: &Request, mebibytes: usize) -> Outcome {
    file(source).run(request, mebibytes)
}

pub fn as_check() -> Request {
    Request { is_check: true, ..Request::default() }
}

pub fn as_editor() -> Request {
    Request { beliefs: true, ..as_check() }
}

impl Outcome {
    /// The code of each diagnostic that inference gave, and its line.
    pub fn codes(&self) -> Vec<(&'static str, usize)> {
        self.evaluation.diagnostics.iter().map(|it| (it.code, self.file.line(it.at))).collect()
    }

    pub fn messages(&self) -> Vec<String> {
        self.evaluation
            .diagnostics
            .iter()
            .map(|it| format!("{}: {}", it.code, it.message))
            .collect()
    }

    /// Each diagnostic in full, with the text that it points to.
    pub fn report(&self) -> String {
        let mut lines = Vec::new();
        for it in &self.evaluation.diagnostics {
            lines.push(format!("{}: {}\n", it.code, it.message));
            let label = it.label.as_ref().map_or(String::new(), |label| format!(": {label}"));
            lines.push(format!("  at `{}`{label}\n", self.file.text_at(it.at)));
            let related = it.related.iter().map(|it| (self.file.text_at(it.at), &it.message));
            lines.extend(related.map(|(text, message)| format!("  and `{text}`: {message}\n")));
            lines.extend(it.notes.iter().map(|note| format!("  = {note}\n")));
        }
        lines.concat()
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

#[track_caller]
pub fn figure(measure: &Measure) -> f64 {
    match measure {
        Measure::Probability(probability) => probability.value,
        other => panic!("{other:?} is no probability"),
    }
}

/// Such as `true 0.36, false 0.64`.
pub fn brief(table: &Table) -> String {
    let row = |it: &Row| format!("{} {}", it.value, rounded(probability(it).value));
    table.rows.iter().map(row).collect::<Vec<_>>().join(", ")
}

pub fn rounded(figure: f64) -> f64 {
    (figure * 1e4).round() / 1e4
}

pub fn probability(row: &Row) -> &Probability {
    match &row.weight {
        Weight::Probability(probability) => probability,
        other => panic!("{other:?} is no probability"),
    }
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

/// A sequence as it prints, from the text of each step.
pub fn sequence(steps: Range<usize>, text: impl Fn(usize) -> &'static str) -> String {
    steps.map(|step| format!("{step}: {}", text(step))).collect::<Vec<_>>().join("; ")
}
