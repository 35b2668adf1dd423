//! The incremental database, and every editor feature, written once for all languages.
//!
//! This crate works in byte offsets. It knows no protocol and does no I/O.
//!
//! An [`AnalysisHost`] owns the open files and takes edits. An [`Analysis`] is a snapshot of it that
//! answers questions, none of which waits for inference. Inference runs outside the database: a
//! [`Job`] is the evaluation that follows an edit, and a [`Runner`] answers an explicit request.
//!
//! A thread that queries an [`Analysis`], or runs a [`Job`] or [`Runner`], needs a stack of
//! [`STACK_BYTES`].

mod adapter;
mod allowances;
pub mod assist;
mod beliefs;
pub mod catalogue;
pub mod codes;
mod comments;
mod db;
mod diagnostics;
mod expectations;
pub mod explanation;
pub mod figures;
mod fixes;
pub mod formatting;
mod hints;
mod hover;
mod hover_tables;
mod job;
mod lexicon;
mod line_index;
mod live;
mod locator;
mod markdown;
pub mod navigation;
mod plain_text;
mod queries;
mod registry;
mod run;
mod selection;
pub mod sequence;
mod shift;
pub mod text;
mod timeline;

#[cfg(test)]
mod tests;

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

pub use surmise_core::{
    CancelToken, Files, Fix, HintKind, Limits, NoFiles, Question, RankLimit, Related, Request,
    STACK_BYTES, Severity, Stop, WrongCall,
};
pub use surmise_syntax::{TextRange, TextSize};

pub use crate::allowances::is_optional;
pub use crate::expectations::Tally;
pub use crate::job::Job;
pub use crate::line_index::{ColumnUnit, LineIndex, Position};
pub use crate::plain_text::plain_text;
pub use crate::registry::LanguageId;
pub use crate::run::{Run, Runner};

use crate::db::{Database, SourceFile};

/// The open files. A method that takes `&mut self` cancels the queries of every [`Analysis`], and
/// blocks until each is dropped. It never waits for a [`Job`] or a [`Runner`].
#[derive(Default)]
pub struct AnalysisHost {
    db: Database,
}

/// An open file. The id of a closed file is never used again, and reads as an empty file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FileId(SourceFile);

impl AnalysisHost {
    /// A host that evaluates live, within [`Limits::LIVE`].
    pub fn new() -> Self {
        Self::default()
    }

    /// The text must be shorter than 4 GiB.
    pub fn open(&mut self, language: LanguageId, text: &str) -> FileId {
        FileId(self.db.open(language, text))
    }

    /// Replaces `range`, which must come from the current [`Self::line_index`], and moves the kept
    /// hints with the text.
    pub fn edit(&mut self, file: FileId, range: TextRange, insert: &str) {
        self.db.edit(file.0, range, insert);
    }

    /// Replaces the whole text. This, like any edit, does nothing if the text stays the same.
    pub fn set_text(&mut self, file: FileId, text: &str) {
        self.edit(file, TextRange::up_to(self.line_index(file).end()), text);
    }

    pub fn close(&mut self, file: FileId) {
        self.db.close(file.0);
    }

    /// The budget of each [`Job`], or `None` to turn live evaluation off.
    pub fn set_live_limits(&mut self, limits: Option<Limits>) {
        self.db.set_live_limits(limits);
    }

    /// Gives the file a fresh [`Job`], as when something that it reads has changed.
    pub fn reevaluate(&mut self, file: FileId) {
        self.db.reevaluate(file.0);
    }

    /// The current text and its lines. This is cheap, and parses nothing.
    pub fn line_index(&self, file: FileId) -> Arc<LineIndex> {
        file.0.lines(&self.db).clone()
    }

    /// Move the snapshot to the thread that uses it, and drop it soon. Holding one while calling a
    /// `&mut self` method is a deadlock.
    pub fn snapshot(&self) -> Analysis {
        Analysis { db: self.db.clone() }
    }
}

/// The host was changed, in any of its files, while a query ran. Ask again on a new snapshot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cancelled;

pub type Cancellable<T> = Result<T, Cancelled>;

/// The files as they were at one moment.
pub struct Analysis {
    db: Database,
}

impl Analysis {
    pub fn line_index(&self, file: FileId) -> Arc<LineIndex> {
        file.0.lines(&self.db).clone()
    }

    /// The static diagnostics, with those of the file's [`Job`] once it has a result. They come in
    /// the order of the text.
    pub fn diagnostics(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.query(|db| live::diagnostics(db, file.0))
    }

    /// The file's live evaluation, or `None` if that is turned off. Ask after each change. If it
    /// [is the same](Job::is_same) as the one under way, let that go on; if not, cancel that one.
    /// Then run it, if it [needs a run](Job::needs_run).
    pub fn live_job(&self, file: FileId) -> Cancellable<Option<Job>> {
        self.query(|db| live::job(db, file.0))
    }

    /// At most one hint for each line, in the order of the text. Until the file's [`Job`] has a
    /// result they are the last ones seen, moved with the text.
    pub fn hints(&self, file: FileId, style: &Style) -> Cancellable<Vec<Hint>> {
        self.query(|db| {
            let shown = hints::chosen(live::beliefs(db, file.0), file.0.language(db), style);
            hints::hints(&shown, file.0.lines(db), style)
        })
    }

    /// Marks the hints as stale, if the file's [`Job`] still has no result. Says whether any is
    /// newly marked.
    pub fn mark_overdue(&self, file: FileId) -> Cancellable<bool> {
        self.query(|db| live::mark_overdue(db, file.0))
    }

    pub fn hover(
        &self,
        file: FileId,
        offset: TextSize,
        style: &Style,
    ) -> Cancellable<Option<Hover>> {
        self.query(|db| hover::hover(db, file.0, offset, style))
    }

    pub fn lenses(&self, file: FileId) -> Cancellable<Vec<Lens>> {
        self.query(|db| run::lenses(db, file.0))
    }

    /// The fixes of the diagnostics that touch `range`, and the offers to pin its figures.
    pub fn code_actions(&self, file: FileId, range: TextRange) -> Cancellable<Vec<CodeAction>> {
        self.query(|db| live::code_actions(db, file.0, range))
    }

    /// What it takes to run the file as it is now. Drop the snapshot before running it.
    pub fn runner(&self, file: FileId) -> Cancellable<Runner> {
        self.query(|db| Runner::new(db, file.0))
    }

    fn query<T>(&self, query: impl FnOnce(&Database) -> T) -> Cancellable<T> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| query(&self.db))).map_err(|_| Cancelled)
    }
}

/// How results are shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Style {
    /// The most rows in a hover's table.
    pub hover_rows: usize,
    /// The most columns that a hint takes.
    pub hint_width: usize,
    /// The significant digits of a probability.
    pub digits: usize,
    /// Which hints appear.
    pub values: bool,
    pub observations: bool,
    pub results: bool,
    /// Whether a hint shows what later observations make of a value.
    pub shift: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            hover_rows: 12,
            hint_width: 60,
            digits: 3,
            values: true,
            observations: true,
            results: true,
            shift: true,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    /// One line that stands alone.
    pub message: String,
    pub range: TextRange,
    /// A few words to draw under the range.
    pub label: Option<String>,
    pub related: Vec<Related<TextRange>>,
    pub notes: Vec<String>,
    /// The best comes first.
    pub fixes: Vec<Fix<TextEdit>>,
}

impl Diagnostic {
    pub(crate) fn new(
        severity: Severity,
        code: &'static str,
        range: TextRange,
        message: String,
    ) -> Self {
        let (related, notes, fixes) = (Vec::new(), Vec::new(), Vec::new());
        Self { code, severity, message, range, label: None, related, notes, fixes }
    }
}

/// The edits of one fix are in the order of the text, and do not overlap.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub insert: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hint {
    /// The end of a line of the current text.
    pub offset: TextSize,
    /// One line, ready to show. It already says so if the hint is stale.
    pub label: String,
    pub kind: HintKind,
    /// Whether the hint is from an older text, and the present one has an error or is slow.
    pub stale: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Lens {
    pub range: TextRange,
    pub title: String,
    /// What to give [`Runner::run`], or [`Runner::explain`] if the lens `explains`.
    pub request: Request,
    pub explains: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CodeAction {
    pub title: String,
    pub edits: Vec<TextEdit>,
    /// The diagnostic that it mends, if it is a fix.
    pub diagnostic: Option<Diagnostic>,
    /// Whether it is the best fix of that diagnostic.
    pub preferred: bool,
}
