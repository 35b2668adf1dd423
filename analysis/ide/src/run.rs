//! Runs that the user asks for, and the lenses that offer them.

use std::sync::Arc;

use surmise_core::{
    Answer, Belief, Budget, CancelToken, Evaluation, Explained, Explanation, Export, Files, Graph,
    Limits, Measure, Origin, Question, Request, Runnable, Severity, Stop, WrongCall,
};
use surmise_syntax::{GreenNode, TextRange};

use crate::adapter::Linked;
use crate::allowances::Allowances;
use crate::beliefs::Shown;
use crate::db::{Database, SourceFile};
use crate::expectations::{Expectations, Measures};
use crate::locator::Locator;
use crate::{
    Diagnostic, Hint, LanguageId, Lens, LineIndex, Style, Tally, diagnostics, hints, queries,
};

/// One version of a file, ready to run. It holds no snapshot, so later edits do not touch it.
pub struct Runner {
    linked: Linked,
    locator: Locator,
    diagnostics: Vec<Diagnostic>,
    allowances: Allowances,
    expectations: Expectations,
    pub(crate) tree: GreenNode,
}

impl Runner {
    /// A runner with a database of its own. The text must be shorter than 4 GiB.
    pub fn of_text(language: LanguageId, text: &str) -> Self {
        let db = Database::default();
        Self::new(&db, db.open(language, text))
    }

    pub(crate) fn new(db: &Database, file: SourceFile) -> Self {
        let locator = Locator::new(db, file);
        let diagnostics = diagnostics::of_text(db, file, &locator);
        Self {
            linked: queries::link(db, file).clone(),
            locator,
            diagnostics,
            allowances: queries::allowances(db, file).clone(),
            expectations: queries::expectations(db, file).clone(),
            tree: queries::parse(db, file).green.clone(),
        }
    }

    pub(crate) fn language(&self) -> LanguageId {
        self.linked.language
    }

    pub fn has_expectations(&self) -> bool {
        self.expectations != Expectations::default()
    }

    /// Evaluates on this thread. A program with a static error is not run: its [`Run`] has the
    /// diagnostics and no answer. A check also judges the expectations, within a second budget.
    pub fn run(
        &self,
        request: &Request,
        files: &dyn Files,
        limits: Limits,
        cancel: CancelToken,
    ) -> Result<Run, WrongCall> {
        self.linked.language.admits(request)?;
        let budget = Budget::new(limits, cancel.clone());
        let evaluation = match has_error(&self.diagnostics) {
            false => self.linked.evaluate(request, files, &budget)?,
            true if request.beliefs => self.linked.preview(files, &budget),
            true => Evaluation::default(),
        };
        let mut run = self.locate(evaluation);
        if request.is_check && self.has_expectations() {
            self.judge(&mut run, request, files, &Budget::new(limits, cancel));
        }
        Ok(run)
    }

    fn judge(&self, run: &mut Run, request: &Request, files: &dyn Files, budget: &Budget) {
        let request = Request { set: request.set.clone(), ..Request::default() };
        let measures = match run.has_error() {
            true => Measures::default(),
            false => self.linked.measure(&self.expectations.subjects(), &request, files, budget),
        };
        let (tally, verdicts) = self.expectations.judge(&measures, &run.lines);
        let stop = measures.values().find_map(|measure| match measure {
            Measure::RankFrom(_, stop) | Measure::Unknown(stop) => Some(*stop),
            _ => None,
        });
        run.stop = run.stop.or(stop.filter(|_| tally.undecided > 0));
        run.expectations = tally;
        run.diagnostics.extend(verdicts);
        diagnostics::finish(&mut run.diagnostics, &Allowances::default(), &run.lines);
    }

    /// The most plausible run that gives an outcome, and a [`Run`] with the diagnostics and no answer.
    pub fn explain(
        &self,
        question: &Question,
        request: &Request,
        files: &dyn Files,
        limits: Limits,
        cancel: CancelToken,
    ) -> Result<(Option<Explanation<TextRange>>, Run), WrongCall> {
        self.language().admits(request)?;
        let Explained { explanation, diagnostics, stop } = match has_error(&self.diagnostics) {
            false => self.linked.explain(question, request, files, &Budget::new(limits, cancel))?,
            true => Explained::default(),
        };
        let explanation = explanation.map(|it| it.map(|place| self.locator.range(place)));
        Ok((explanation, self.locate(Evaluation { diagnostics, stop, ..Evaluation::default() })))
    }

    /// The first `most` states of the transition system, and a [`Run`] with the static diagnostics.
    pub fn graph(
        &self,
        most: usize,
        request: &Request,
        limits: Limits,
        cancel: CancelToken,
    ) -> Result<(Option<Graph>, Run), WrongCall> {
        let Linked { language, program, .. } = &self.linked;
        if !language.has_graph() {
            return Err(WrongCall(format!(
                "{} programs have no transition system",
                language.info().name
            )));
        }
        language.admits(request)?;
        let graph = (!has_error(&self.diagnostics))
            .then(|| language.steps().graph(program, most, request, &Budget::new(limits, cancel)));
        Ok((graph.flatten(), self.locate(Evaluation::default())))
    }

    /// The program as `target` writes it, and a [`Run`] with the diagnostics and no answer. There
    /// is no text if the program has an error or the budget runs out.
    pub fn export(
        &self,
        target: &str,
        request: &Request,
        limits: Limits,
        cancel: CancelToken,
    ) -> Result<(Option<String>, Run), WrongCall> {
        self.linked.language.admits_target(target)?;
        self.linked.language.admits(request)?;
        let Export { text, diagnostics, stop } = match has_error(&self.diagnostics) {
            false => self.linked.export(target, request, &Budget::new(limits, cancel))?,
            true => Export::default(),
        };
        Ok((text, self.locate(Evaluation { diagnostics, stop, ..Evaluation::default() })))
    }

    pub(crate) fn locate(&self, evaluation: Evaluation) -> Run {
        let mut diagnostics = self.diagnostics.clone();
        diagnostics::add_evaluated(&mut diagnostics, &evaluation, &self.locator);
        diagnostics::finish(&mut diagnostics, &self.allowances, self.locator.lines());
        let origin =
            |&Origin { answer, row, at }| Origin { answer, row, at: self.locator.range(at) };
        Run {
            language: self.language(),
            origins: evaluation.origins.iter().map(origin).collect(),
            expectations: Tally::default(),
            lines: self.locator.lines().clone(),
            beliefs: self.locator.beliefs(&evaluation.beliefs),
            answers: evaluation.answers,
            printed: evaluation.printed,
            diagnostics,
            stop: evaluation.stop,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Run {
    pub language: LanguageId,
    /// The text that was run, which the ranges refer to.
    pub lines: Arc<LineIndex>,
    pub answers: Vec<Answer>,
    pub printed: Vec<String>,
    /// Static and evaluated ones together, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Why the run ended early, if it did.
    pub stop: Option<Stop>,
    /// Empty unless the request asked for them.
    pub beliefs: Vec<Belief<TextRange>>,
    pub origins: Vec<Origin<TextRange>>,
    /// All zero unless the request was a check.
    pub expectations: Tally,
}

impl Run {
    pub fn has_error(&self) -> bool {
        has_error(&self.diagnostics)
    }

    /// The hints that an editor would show for this run.
    pub fn hints(&self, style: &Style) -> Vec<Hint> {
        let shown = self.beliefs.iter().cloned().map(Shown::fresh).collect();
        hints::hints(&hints::chosen(shown, self.language, style), &self.lines, style)
    }
}

fn has_error(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

pub(crate) fn lenses(db: &Database, file: SourceFile) -> Vec<Lens> {
    let locator = Locator::new(db, file);
    let mut lenses = Vec::new();
    for Runnable { at, title, request } in queries::link(db, file).runnables() {
        let run = Lens { range: locator.range(at), title, request, explains: false };
        // Learning gives estimates, which no single run explains.
        let explain = (!run.request.learn).then(|| Lens {
            title: "Explain".into(),
            explains: true,
            ..run.clone()
        });
        lenses.extend([run].into_iter().chain(explain));
    }
    lenses
}
