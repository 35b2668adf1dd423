//! The database and its inputs.

use std::sync::{Arc, Mutex};

use salsa::Setter;
use surmise_core::Limits;
use surmise_syntax::{TextRange, TextSize};

use crate::beliefs::Kept;
use crate::job::lock;
use crate::{LanguageId, LineIndex, TextEdit, queries};

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::input]
pub(crate) struct SourceFile {
    #[returns(copy)]
    pub(crate) language: LanguageId,
    pub(crate) lines: Arc<LineIndex>,
    /// Counts the edits.
    #[returns(copy)]
    pub(crate) version: u64,
    /// Counts the changes outside the text that call for a new evaluation.
    #[returns(copy)]
    pub(crate) epoch: u64,
    /// The beliefs last shown. They depend on the file's history, so no tracked query reads them.
    pub(crate) kept: Arc<Mutex<Kept>>,
}

#[salsa::input(singleton)]
pub(crate) struct Settings {
    #[returns(copy)]
    pub(crate) live: Option<Limits>,
}

impl Default for Database {
    fn default() -> Self {
        Self::new(salsa::Storage::default())
    }
}

impl Database {
    pub(crate) fn new(storage: salsa::Storage<Self>) -> Self {
        let db = Self { storage };
        Settings::new(&db, Some(Limits::LIVE));
        db
    }

    pub(crate) fn open(&self, language: LanguageId, text: &str) -> SourceFile {
        SourceFile::new(self, language, Arc::new(LineIndex::new(text)), 0, 0, Arc::default())
    }

    pub(crate) fn edit(&mut self, file: SourceFile, range: TextRange, insert: &str) {
        let old = file.lines(self).text();
        let edit = smallest_edit(old, range, insert);
        if edit.range.is_empty() && edit.insert.is_empty() {
            return;
        }
        let (before, after) = (&old[..edit.range.start().into()], &old[edit.range.end().into()..]);
        let lines = LineIndex::new([before, &edit.insert, after].concat());
        let version = file.version(self) + 1;
        file.set_lines(self).to(Arc::new(lines));
        file.set_version(self).to(version);
        // Only now is no snapshot left that could store beliefs in the old text's offsets.
        lock(file.kept(self)).move_with(&edit);
    }

    /// An input cannot be removed, so its text and what was derived from it are made empty.
    pub(crate) fn close(&mut self, file: SourceFile) {
        self.edit(file, TextRange::up_to(file.lines(self).end()), "");
        *lock(file.kept(self)) = Kept::default();
        queries::link(self, file);
        queries::measurement(self, file);
        queries::expectations(self, file);
        queries::allowances(self, file);
        queries::names(self, file);
    }

    pub(crate) fn set_live_limits(&mut self, limits: Option<Limits>) {
        let settings = Settings::get(self);
        if settings.live(self) != limits {
            settings.set_live(self).to(limits);
        }
    }

    pub(crate) fn reevaluate(&mut self, file: SourceFile) {
        let epoch = file.epoch(self) + 1;
        file.set_epoch(self).to(epoch);
    }
}

/// The edit without the text that it leaves as it is. Some editors send whole lines, or the whole
/// file, for one keystroke.
fn smallest_edit(text: &str, range: TextRange, insert: &str) -> TextEdit {
    let [start, end] = [range.start(), range.end()].map(|at| text.floor_char_boundary(at.into()));
    let removed = &text[start..end];
    let prefix = common_bytes(removed.chars(), insert.chars());
    let (removed, insert) = (&removed[prefix..], &insert[prefix..]);
    let suffix = common_bytes(removed.chars().rev(), insert.chars().rev());
    let [start, end] = [start + prefix, end - suffix].map(|at| TextSize::new(at as u32));
    TextEdit { range: TextRange::new(start, end), insert: insert[..insert.len() - suffix].into() }
}

fn common_bytes(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    left.zip(right).take_while(|(left, right)| left == right).map(|(c, _)| c.len_utf8()).sum()
}
