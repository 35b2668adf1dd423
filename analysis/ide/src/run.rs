//! Runs that the user asks for, and the lenses that offer them.

use std::sync::Arc;

use surmise_core::{
    Answer, Belief, Budget, CancelToken, Evaluation, Export, Files, Limits, Request, Severity,
    Stop, WrongCall,
};
use surmise_syntax::TextRange;

use crate::adapter::Linked;
use crate::beliefs::Shown;
use crate::db::{Database, SourceFile};
use crate::locator::Locator;
use crate::{Diagnostic, Hint, Lens, LineIndex, Style, diagnostics, hints, queries};

/// One version of a file, ready to run. It holds no snapshot, so later edits do not touch it.
pub struct Runner {
    linked: Linked,
    locator: Locator,
    diagnostics: Vec<Diagnostic>,
}

impl Runner {
    pub(crate) fn new(db: &Database, file: SourceFile) -> Self {
        let locator = Locator::new(db, file);
        let diagnostics = diagnostics::of_text(db, file, &locator);
        Self { linked: queries::link(db, file).clone(), locator, diagnostics }
    }

    /// Evaluates on this thread. A program with a static error is not run: its [`Run`] has the
    /// diagnostics and no answer.
    pub fn run(
        &self,
        request: &Request,
        files: &dyn Files,
        limits: Limits,
        cancel: CancelToken,
    ) -> Result<Run, WrongCall> {
        self.linked.language.admits(request)?;
        let budget = Budget::new(limits, cancel);
        let evaluation = match has_error(&self.diagnostics) {
            false => self.linked.evaluate(request, files, &budget)?,
            true if request.beliefs => self.linked.preview(files, &budget),
            true => Evaluation::default(),
        };
        Ok(self.locate(evaluation))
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

    fn locate(&self, evaluation: Evaluation) -> Run {
        let mut diagnostics = self.diagnostics.clone();
        diagnostics::add_evaluated(&mut diagnostics, &evaluation.diagnostics, &self.locator);
        Run {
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
}

impl Run {
    pub fn has_error(&self) -> bool {
        has_error(&self.diagnostics)
    }

    /// The hints that an editor would show for this run.
    pub fn hints(&self, style: &Style) -> Vec<Hint> {
        let shown: Vec<_> = self.beliefs.iter().cloned().map(Shown::fresh).collect();
        hints::hints(&shown, &self.lines, style)
    }
}

fn has_error(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

pub(crate) fn lenses(db: &Database, file: SourceFile) -> Vec<Lens> {
    let locator = Locator::new(db, file);
    let runnables = queries::link(db, file).runnables().into_iter();
    runnables
        .map(|it| Lens { range: locator.range(it.at), title: it.title, request: it.request })
        .collect()
}
