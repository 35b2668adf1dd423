//! Formatting, as edits to the text.

pub use surmise_format::{Options, Refusal};
use surmise_syntax::TextRange;

use crate::{Analysis, Cancellable, FileId, LanguageId, TextEdit, queries};

/// A whole text in the standard layout.
pub fn format(language: LanguageId, text: &str) -> Result<String, Refusal> {
    surmise_format::format(language.info().syntax, text, Options::default())
}

impl Analysis {
    /// The edits that format the lines that `range` touches. They change white space only.
    pub fn format(
        &self,
        file: FileId,
        range: TextRange,
        options: Options,
    ) -> Cancellable<Result<Vec<TextEdit>, Refusal>> {
        self.query(|db| {
            let (syntax, text) = (file.0.language(db).info().syntax, file.0.lines(db).text());
            let parse = queries::parse(db, file.0);
            let edits = surmise_format::edits(syntax, text, parse, range, options)?.into_iter();
            Ok(edits.map(|it| TextEdit { range: it.range, insert: it.insert }).collect())
        })
    }
}
