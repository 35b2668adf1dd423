//! Renaming, which is refused wherever it could change what the program means.

mod trial;

use surmise_core::names::{Mention, Names, Objection, Symbol};
use surmise_syntax::common::ERROR;
use surmise_syntax::{NodeOrToken, TokenClass};

use crate::db::{Database, SourceFile};
use crate::{Analysis, Cancellable, FileId, LanguageId, LineIndex, TextEdit, TextRange};
use crate::{TextSize, queries};

/// A sentence for the user.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Refusal(pub String);

impl Analysis {
    /// The name at `offset`, if it can be renamed.
    pub fn prepare_rename(
        &self,
        file: FileId,
        offset: TextSize,
    ) -> Cancellable<Result<TextRange, Refusal>> {
        self.query(|db| target(db, file.0, offset).map(|it| it.range))
    }

    /// The edits, in the order of the text.
    pub fn rename(
        &self,
        file: FileId,
        offset: TextSize,
        name: &str,
    ) -> Cancellable<Result<Vec<TextEdit>, Refusal>> {
        self.query(|db| rename(db, file.0, offset, name))
    }
}

fn rename(
    db: &Database,
    file: SourceFile,
    offset: TextSize,
    name: &str,
) -> Result<Vec<TextEdit>, Refusal> {
    let (names, target) = (queries::names(db, file), target(db, file, offset)?);
    let symbol = &names.symbols[target.symbol];
    if file.lines(db).text()[target.range] == *name {
        return Ok(Vec::new());
    }
    let ranges: Vec<_> = names.mentions_of(target.symbol).map(|it| it.range).collect();
    let cause = objection(file.language(db), symbol, name)
        .or_else(|| trial::fault(db, file, &ranges, name))
        .or_else(|| reordering(names, symbol, name));
    match cause {
        Some(cause) => {
            Err(Refusal(format!("cannot rename `{}` to `{name}`: {cause}", symbol.name)))
        }
        None => Ok(ranges.iter().map(|&range| TextEdit { range, insert: name.into() }).collect()),
    }
}

fn target(db: &Database, file: SourceFile, offset: TextSize) -> Result<Mention, Refusal> {
    let (names, lines) = (queries::names(db, file), file.lines(db));
    let refusal = |range: TextRange, cause: &str| {
        Refusal(format!("cannot rename `{}`: {cause}", &lines.text()[range]))
    };
    let Some(&mention) = names.mention_at(offset) else {
        let root = queries::parse(db, file).root();
        let mut tokens = root.token_at_offset(offset.min(lines.end()));
        let Some(word) = tokens.find(|it| is_word(it.text())) else {
            return Err(Refusal("there is no name here to rename".into()));
        };
        let cause = match names.built_in_at(offset) {
            Some(built_in) if built_in.kind.is_some() => "it is built in",
            None if !is_keyword(file.language(db), word.text()) => "it is not defined",
            _ => "it is a keyword",
        };
        return Err(refusal(word.text_range(), cause));
    };
    let group = names.symbols[mention.symbol].group;
    if let Some(cause) = names.symbols.iter().filter(|it| it.group == group).find_map(|it| it.fixed)
    {
        return Err(refusal(mention.range, cause));
    }
    match unparsed_use(db, file, &lines.text()[mention.range]) {
        Some(at) => {
            let cause = format!("a syntax error hides what it means on line {}", line(lines, at));
            Err(refusal(mention.range, &cause))
        }
        None => Ok(mention),
    }
}

/// Where `name` stands in text that the parser has skipped.
fn unparsed_use(db: &Database, file: SourceFile, name: &str) -> Option<TextSize> {
    let parse = queries::parse(db, file);
    parse.errors.first()?;
    let mut tokens = parse.root().descendants_with_tokens().filter_map(NodeOrToken::into_token);
    let found =
        tokens.find(|it| it.text() == name && it.parent_ancestors().any(|it| it.kind() == ERROR));
    Some(found?.text_range().start())
}

/// What is wrong with the name itself.
fn objection(language: LanguageId, symbol: &Symbol, name: &str) -> Option<String> {
    if is_keyword(language, name) {
        return Some("that is a keyword".into());
    }
    if !is_word(name) {
        let rule = "a name is made of ASCII letters, digits and `_`, with no digit first";
        return Some(rule.into());
    }
    Some(match (language.lexicon().objection)(name, symbol.kind)? {
        Objection::BuiltIn => "that name is built in".into(),
        Objection::Spelling(rule) => rule.into(),
    })
}

fn is_word(text: &str) -> bool {
    text.starts_with(|it: char| !it.is_ascii_digit())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

fn is_keyword(language: LanguageId, text: &str) -> bool {
    let syntax = language.info().syntax;
    let first =
        syntax.parse(text).root().descendants_with_tokens().find_map(NodeOrToken::into_token);
    first.is_some_and(|it| it.text() == text && syntax.info(it.kind()).class == TokenClass::Keyword)
}

/// Whether the new name would sort elsewhere among names whose order matters.
fn reordering(names: &Names, symbol: &Symbol, name: &str) -> Option<String> {
    let is_renamed = |index: usize| names.symbols[index].group == symbol.group;
    let mut orders = names.orders.iter().filter(|it| it.symbols.iter().any(|&it| is_renamed(it)));
    orders.find_map(|order| {
        let others = order.symbols.iter().filter(|&&it| !is_renamed(it));
        let others = others.map(|&it| names.symbols[it].name.as_str());
        let passed = (others.chain(order.built_ins.iter().copied()))
            .filter(|&other| (other < symbol.name.as_str()) != (other < name))
            .min()?;
        Some(format!("it would change places with `{passed}`, and {}", order.cause))
    })
}

/// Counted from 1.
fn line(lines: &LineIndex, offset: TextSize) -> u32 {
    lines.line_of(offset) + 1
}
