//! What a keyword or a built-in means.

use surmise_core::LanguageInfo;
use surmise_core::vocabulary::Word;
use surmise_syntax::{SyntaxToken, TextSize, TokenClass};

use super::cursor;
use crate::db::{Database, SourceFile};
use crate::{Hover, queries};

/// What the keyword or built-in at `offset` means, with an example.
pub(crate) fn documentation(db: &Database, file: SourceFile, offset: TextSize) -> Option<Hover> {
    let root = queries::parse(db, file).root();
    let touching = [cursor::token_at(&root, offset), cursor::token_before(&root, offset)];
    touching.into_iter().flatten().find_map(|token| {
        let (word, info) = (word(db, file, &token)?, file.language(db).info());
        let markdown = format!("{}\n\n{}", fenced(&info, &head(word)), described(&info, word));
        Some(Hover { range: token.text_range(), markdown })
    })
}

/// The entry for a token, unless the program gives it a meaning of its own.
pub(super) fn word(db: &Database, file: SourceFile, token: &SyntaxToken) -> Option<&'static Word> {
    let (names, language, range) =
        (queries::names(db, file), file.language(db), token.text_range());
    let info = language.info().syntax.info(token.kind());
    let text = match names.mention_at(range.start()).filter(|it| it.range == range) {
        // Such as CRPPL's `out`.
        Some(mention) => names.symbols[mention.symbol].fixed.map(|_| token.text())?,
        None if info.class == TokenClass::Keyword => info.text,
        None => {
            names.built_in_at(range.start()).filter(|it| it.range == range).map(|_| token.text())?
        }
    };
    language.glossary().word(text)
}

pub(super) fn head(word: &Word) -> String {
    match word.parameters {
        Some(parameters) => format!("{}({})", word.text, parameters.join(", ")),
        None => word.text.to_owned(),
    }
}

pub(super) fn described(language: &LanguageInfo, word: &Word) -> String {
    format!("{}\n\n{}", word.meaning, fenced(language, word.example))
}

pub(super) fn fenced(language: &LanguageInfo, code: &str) -> String {
    format!("```{}\n{code}\n```", language.id)
}
