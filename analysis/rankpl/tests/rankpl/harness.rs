//! Takes a text through every step of the language, as the editor layer does.

use std::ops::Range;
use std::sync::Arc;
use std::{panic, thread};

use surmise_core::{
    Budget, CancelToken, Content, Diagnostic, Evaluation, Files, Language, Limits, NoFiles, Pin,
    Place, RankLimit, Request, STACK_BYTES, SourceMap, Stop, Table, Weight, codes,
};
use surmise_rankpl::RankPl;
use surmise_syntax::{GreenNode, SyntaxNode, TextRange, TextSize};

pub type Span = Range<usize>;
/// Printed values with their ranks, in the order of a table.
pub type Rows = Vec<(String, u32)>;

pub struct Setup<'a> {
    pub ranks: RankLimit,
    pub beliefs: bool,
    pub limits: Limits,
    pub cancel: CancelToken,
    pub files: &'a dyn Files,
}

impl Default for Setup<'_> {
    fn default() -> Self {
        Self {
            ranks: RankLimit::All,
            beliefs: false,
            limits: Limits::RUN,
            cancel: CancelToken::default(),
            files: &NoFiles,
        }
    }
}

#[derive(Debug, Default)]
pub struct Outcome {
    /// Those found by reading, then those found by running.
    pub diagnostics: Vec<Diagnostic<Span>>,
    pub result: Option<Table>,
    pub printed: Vec<String>,
    /// The beliefs that are tables, each with its place and subject.
    pub beliefs: Vec<(Span, String, Table)>,
    /// Those that are hints too, each with the place of its hint.
    pub hints: Vec<(Span, String, Table)>,
    /// Those whose table given all observations is known, with that table.
    pub in_the_end: Vec<(Span, String, Table)>,
    /// The results of each function, by the call.
    pub calls: Vec<(String, Table)>,
    pub has_other_calls: bool,
    pub unreached: Vec<Span>,
    pub pins: Vec<Pin>,
    /// The place of the answer, with no row, and of those rows that come from elsewhere.
    pub origins: Vec<(Option<usize>, Span)>,
    pub stop: Option<Stop>,
    pub steps: u64,
}

impl Outcome {
    /// The answer of a run that met neither an error nor its budget.
    #[track_caller]
    pub fn table(&self) -> &Table {
        let errors: Vec<_> = self.diagnostics.iter().filter(|d| d.is_error()).collect();
        assert!(errors.is_empty(), "the run has errors: {errors:?}");
        assert_eq!(self.stop, None, "the run ended early");
        let table = self.result.as_ref().expect("a finished run has an answer");
        assert!(table.complete, "a finished run is marked incomplete");
        table
    }

    pub fn with_code(&self, code: &str) -> Vec<&Diagnostic<Span>> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.code == code).collect()
    }
}

/// Asserts the whole ranking that a program returns.
#[track_caller]
pub fn check(source: &str, expected: &[(&str, u32)]) {
    check_ranks(source, RankLimit::All, expected);
}

#[track_caller]
pub fn check_ranks(source: &str, ranks: RankLimit, expected: &[(&str, u32)]) {
    let expected: Rows = expected.iter().map(|&(value, rank)| (value.to_owned(), rank)).collect();
    for beliefs in [false, true] {
        let outcome = run_with(source, &Setup { ranks, beliefs, ..Setup::default() });
        assert_eq!(rows(outcome.table()), expected, "with beliefs: {beliefs}, in\n{source}");
    }
}

/// Asserts the one value of each expression.
#[track_caller]
pub fn check_values(cases: &[(&str, &str)]) {
    for (expression, value) in cases {
        check(&format!("return {expression};"), &[(value, 0)]);
    }
}

pub fn rows(table: &Table) -> Rows {
    (table.rows.iter())
        .map(|row| match row.weight {
            Weight::Rank(rank) => (row.value.clone(), rank),
            _ => panic!("a row of a ranking has no rank: {row:?}"),
        })
        .collect()
}

pub fn run(source: &str) -> Outcome {
    run_with(source, &Setup::default())
}

pub fn run_with(source: &str, setup: &Setup<'_>) -> Outcome {
    with_program(source, |linked| evaluate(linked, setup))
}

/// A program with the diagnostics that reading finds.
pub struct Linked<'l> {
    pub program: &'l <RankPl as Language>::Program,
    pub diagnostics: Vec<Diagnostic<Span>>,
    pub locate: &'l dyn Fn(&Place) -> Span,
}

pub fn with_program<T: Send>(source: &str, ask: impl FnOnce(Linked<'_>) -> T + Send) -> T {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES);
        let handle = thread.spawn_scoped(scope, || link(source, ask)).expect("a new thread");
        handle.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

pub fn budget(limits: Limits) -> Budget {
    Budget::new(limits, CancelToken::default())
}

fn link<T>(source: &str, ask: impl FnOnce(Linked<'_>) -> T) -> T {
    let parse = RankPl::INFO.syntax.parse(source);
    let root = parse.root();
    let mut diagnostics: Vec<_> = (parse.errors.iter())
        .map(|error| Diagnostic::error(codes::SYNTAX_ERROR, span(error.range), &error.message))
        .collect();

    let (mut units, mut maps) = (Vec::new(), Vec::new());
    for outline in RankPl::outline(&root) {
        let (start, stretch) = stretch(&root, outline.children);
        let mut map = SourceMap::default();
        units.push(Arc::new(RankPl::lower(outline.name.as_ref(), &stretch, &mut map)));
        maps.push((start, map));
    }
    let locate = |place: &Place| {
        let (start, map) = &maps[place.unit as usize];
        span(map.range(place.node) + start)
    };

    let mut checked = Vec::new();
    for (index, (unit, context)) in units.iter().zip(RankPl::contexts(&units)).enumerate() {
        let (facts, found) = RankPl::check(unit, &context);
        checked.push(Arc::new(facts));
        diagnostics.extend(found.iter().map(|d| d.map(|node| locate(&node.in_unit(index)))));
    }
    let (program, found) = RankPl::link(&units, &checked);
    diagnostics.extend(found.iter().map(|diagnostic| diagnostic.map(locate)));
    ask(Linked { program: &program, diagnostics, locate: &locate })
}

fn evaluate(Linked { program, mut diagnostics, locate }: Linked<'_>, setup: &Setup<'_>) -> Outcome {
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    if has_errors && !setup.beliefs {
        return Outcome { diagnostics, ..Outcome::default() };
    }

    let request = Request { ranks: setup.ranks, beliefs: setup.beliefs, ..Request::default() };
    let budget = Budget::new(setup.limits, setup.cancel.clone());
    let evaluation = if has_errors {
        RankPl::preview(program, setup.files, &budget)
    } else {
        RankPl::evaluate(program, &request, setup.files, &budget).expect("a request that fits")
    };
    diagnostics.extend(evaluation.diagnostics.iter().map(|diagnostic| diagnostic.map(locate)));
    let Evaluation { answers, printed, beliefs, unreached, pins, origins, stop, steps, .. } =
        evaluation;
    let result = answers.into_iter().find(|answer| answer.name == "result").map(|a| a.table);
    let unreached = unreached.iter().map(locate).collect();
    let origins = origins.iter().map(|origin| (origin.row, locate(&origin.at))).collect();
    let in_the_end = (beliefs.iter())
        .filter_map(|belief| match belief.in_the_end.as_deref()? {
            Content::Table(table) => {
                Some((locate(&belief.at), belief.subject.clone(), table.clone()))
            }
            _ => None,
        })
        .collect();
    let hints = (beliefs.iter())
        .filter_map(|belief| match (&*belief.content, &belief.hint) {
            (Content::Table(table), Some((_, at))) => {
                Some((locate(at), belief.subject.clone(), table.clone()))
            }
            _ => None,
        })
        .collect();
    let (mut calls, mut has_other_calls) = (Vec::new(), false);
    for belief in &beliefs {
        match &*belief.content {
            Content::Cases { cases, .. } => calls.extend(cases.iter().cloned()),
            Content::Remark { brief, .. } => has_other_calls |= brief == "not all calls",
            _ => {}
        }
    }
    let beliefs = (beliefs.into_iter())
        .filter_map(|belief| match &*belief.content {
            Content::Table(table) => Some((locate(&belief.at), belief.subject, table.clone())),
            _ => None,
        })
        .collect();
    Outcome {
        diagnostics,
        result,
        printed,
        beliefs,
        hints,
        in_the_end,
        calls,
        has_other_calls,
        unreached,
        pins,
        origins,
        stop,
        steps,
    }
}

/// A root that holds only some children of `root`, and the offset at which they start.
fn stretch(root: &SyntaxNode, children: Range<usize>) -> (TextSize, SyntaxNode) {
    let green = root.green();
    let start = green.children().take(children.start).map(|child| child.text_len()).sum();
    let kept = green.children().skip(children.start).take(children.len());
    let node = GreenNode::new(green.kind(), kept.map(|child| child.to_owned()));
    (start, SyntaxNode::new_root(node))
}

fn span(range: TextRange) -> Span {
    range.start().into()..range.end().into()
}

/// The line, counted from 0, that holds an offset.
pub fn line_of(source: &str, offset: usize) -> usize {
    source[..offset].matches('\n').count()
}
