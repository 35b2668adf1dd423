//! What each piece of the text is, for colouring.

use surmise_core::names::{Mention, Names, Role, SymbolKind};
use surmise_syntax::common::*;
use surmise_syntax::{NodeOrToken, Syntax, SyntaxToken, TokenClass};

use crate::{Analysis, Cancellable, FileId, LineIndex, TextRange, TextSize, queries};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token {
    /// Within one line, and not empty.
    pub range: TextRange,
    pub class: Class,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Comment,
    Keyword,
    Operator,
    Number,
    String,
    BuiltIn(SymbolKind),
    Name(SymbolKind, Role),
}

impl Analysis {
    /// The tokens that overlap `range`, in the order of the text. Brackets, separators and names
    /// that mean nothing have none.
    pub fn tokens(&self, file: FileId, range: TextRange) -> Cancellable<Vec<Token>> {
        self.query(|db| {
            let syntax = file.0.language(db).info().syntax;
            let (names, lines) = (queries::names(db, file.0), file.0.lines(db));
            let overlaps = |it: TextRange| it.start() < range.end() && range.start() < it.end();
            let mut found = Vec::new();
            for item in queries::parse(db, file.0).root().children_with_tokens() {
                let mut add = |it: SyntaxToken| classify(&it, syntax, names, lines, &mut found);
                match item {
                    _ if !overlaps(item.text_range()) => {}
                    NodeOrToken::Token(token) => add(token),
                    NodeOrToken::Node(node) => node
                        .descendants_with_tokens()
                        .filter_map(|it| it.into_token())
                        .for_each(add),
                }
            }
            found.retain(|it| overlaps(it.range));
            found
        })
    }
}

fn classify(
    token: &SyntaxToken,
    syntax: &Syntax,
    names: &Names,
    lines: &LineIndex,
    found: &mut Vec<Token>,
) {
    let range = token.text_range();
    if matches!(token.kind(), COMMENT | OPEN_COMMENT) {
        let mut start = range.start();
        let first = names.mentions.partition_point(|it| it.range.start() < start);
        for name in names.mentions[first..].iter().take_while(|it| it.range.end() <= range.end()) {
            split(TextRange::new(start, name.range.start()), Class::Comment, lines, found);
            found.push(Token { range: name.range, class: of_mention(name, names) });
            start = name.range.end();
        }
        split(TextRange::new(start, range.end()), Class::Comment, lines, found);
    } else if let Some(class) = of_name(token, names).or_else(|| of_spelling(token, syntax)) {
        split(range, class, lines, found);
    }
}

fn of_name(token: &SyntaxToken, names: &Names) -> Option<Class> {
    let range = token.text_range();
    if let Some(mention) = names.mention_at(range.start()).filter(|it| it.range == range) {
        return Some(of_mention(mention, names));
    }
    let built_in = names.built_in_at(range.start()).filter(|it| it.range == range)?;
    Some(built_in.kind.map_or(Class::Keyword, Class::BuiltIn))
}

fn of_mention(mention: &Mention, names: &Names) -> Class {
    Class::Name(names.symbols[mention.symbol].kind, mention.role)
}

fn of_spelling(token: &SyntaxToken, syntax: &Syntax) -> Option<Class> {
    let (info, text) = (syntax.info(token.kind()), token.text());
    match (info.class, token.kind()) {
        (TokenClass::Keyword, _) if matches!(info.text, "true" | "false") => {
            Some(Class::BuiltIn(SymbolKind::Constructor))
        }
        (TokenClass::Keyword, _) => Some(Class::Keyword),
        (TokenClass::Punctuation, _) => {
            (!text.starts_with(['(', ')', '[', ']', '{', '}', ',', ';']) && text != ".")
                .then_some(Class::Operator)
        }
        (_, STRING | OPEN_STRING) => Some(Class::String),
        (_, UNKNOWN) => None,
        _ if text.starts_with('\'') => Some(Class::String),
        _ => text.starts_with(|it: char| it.is_ascii_digit()).then_some(Class::Number),
    }
}

/// One token for each line, since most clients take no longer ones.
fn split(range: TextRange, class: Class, lines: &LineIndex, found: &mut Vec<Token>) {
    let mut start = range.start();
    for piece in lines.text()[range].split(['\n', '\r']) {
        let range = TextRange::at(start, TextSize::of(piece));
        found.extend((!piece.is_empty()).then_some(Token { range, class }));
        start = range.end() + TextSize::new(1);
    }
}
