//! Tests through the public interface, on real programs.

mod expectations;
mod incremental;
mod jobs;
mod presentation;
mod signatures;
mod stale;

use std::sync::{Arc, Mutex};

use crate::db::Database;
use crate::*;

/// One open file, as an editor would drive it.
pub(crate) struct Editor {
    host: AnalysisHost,
    file: FileId,
    executed: Arc<Mutex<Vec<String>>>,
}

impl Editor {
    fn rankpl(text: &str) -> Self {
        Self::open("rankpl", text)
    }

    fn open(language: &str, text: &str) -> Self {
        let executed = Arc::<Mutex<Vec<String>>>::default();
        let log = executed.clone();
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock().unwrap().push(format!("{database_key:?}"));
            }
        })));
        let mut host = AnalysisHost { db: Database::new(storage) };
        let file = host.open(LanguageId::from_id(language).unwrap(), text);
        Self { host, file, executed }
    }

    fn text(&self) -> String {
        self.host.line_index(self.file).text().to_owned()
    }

    fn range_of(&self, needle: &str) -> TextRange {
        TextRange::at(TextSize::new(self.text().find(needle).unwrap() as u32), TextSize::of(needle))
    }

    fn replace(&mut self, old: &str, new: &str) {
        self.host.edit(self.file, self.range_of(old), new);
    }

    fn job(&self) -> Job {
        self.host.snapshot().live_job(self.file).unwrap().unwrap()
    }

    /// Runs the live job and fetches the diagnostics, as the server does. Says whether it ran.
    fn evaluate(&self) -> bool {
        let ran = self.job().run(&NoFiles, CancelToken::default());
        self.diagnostics();
        ran
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.host.snapshot().diagnostics(self.file).unwrap()
    }

    /// Each hint with its line, counted from 1.
    fn hints(&self) -> Vec<String> {
        let lines = self.host.line_index(self.file);
        let hints = self.host.snapshot().hints(self.file, &Style::default()).unwrap();
        let show = |hint: Hint| {
            let line = lines.line_of(hint.offset);
            assert_eq!(hint.offset, lines.line_range(line).end());
            format!("{}: {}", line + 1, hint.label)
        };
        hints.into_iter().map(show).collect()
    }

    /// How often each of these queries ran since the last call.
    fn runs<const N: usize>(&self, queries: [&str; N]) -> [usize; N] {
        let executed = std::mem::take(&mut *self.executed.lock().unwrap());
        queries
            .map(|query| executed.iter().filter(|it| it.split('(').next() == Some(query)).count())
    }
}

pub(crate) fn apply(text: &str, edits: &[TextEdit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.insert);
    }
    text
}
