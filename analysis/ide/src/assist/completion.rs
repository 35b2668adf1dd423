//! What can be written at the cursor.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use surmise_core::LanguageInfo;
use surmise_core::names::{
    Names, Symbol, SymbolKind, closed_argument, comment_lines, is_expectation,
};
use surmise_core::vocabulary::{Slot, Word};
use surmise_syntax::common::{OPEN_STRING, STRING};
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use super::context::Context;
use super::{Completion, CompletionKind, Completions, Glossary, cursor, meanings, snippet};
use crate::db::{Database, SourceFile};
use crate::{LineIndex, catalogue, queries};

const MOST_NAMES: usize = 1000;

pub(super) fn completions(db: &Database, file: SourceFile, offset: TextSize) -> Completions {
    let (root, lines) = (queries::parse(db, file).root(), file.lines(db));
    let (language, glossary) = (file.language(db).info(), file.language(db).glossary());
    let word = word_at(lines.text(), offset, &glossary);
    let (range, items) = (TextRange::new(word.start(), offset), Vec::new());
    let found = Completions { range, items, is_cut: false, are_fields: false };
    let mut offers = Offers { language, glossary, lines, word, found };
    match cursor::comment_at(&root, offset) {
        Some(comment) => offers.in_comment(&comment, queries::names(db, file)),
        None if is_in_literal(&root, lines.text(), range) => {}
        None => offers.in_code(&root, file.language(db).lexicon().names),
    }
    offers.found
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn word_at(text: &str, offset: TextSize, glossary: &Glossary) -> TextRange {
    let (before, after) = text.split_at(offset.into());
    let rest = after.len() - after.trim_start_matches(is_letter).len();
    let mut start = before.trim_end_matches(is_letter).len();
    // A keyword may go on past a hyphen, as `observe-l` does.
    if let Some(head) = before[..start].strip_suffix('-').map(|it| it.trim_end_matches(is_letter))
        && glossary.keywords.iter().any(|word| word.text.starts_with(&before[head.len()..]))
    {
        start = head.len();
    }
    TextRange::new(TextSize::new(start as u32), offset + TextSize::new(rest as u32))
}

/// In a string, a number or an IBAL symbol, or right after one.
fn is_in_literal(root: &SyntaxNode, text: &str, typed: TextRange) -> bool {
    let token = cursor::token_before(root, typed.end());
    token.is_some_and(|token| matches!(token.kind(), STRING | OPEN_STRING))
        || text[typed].starts_with(|it: char| it.is_ascii_digit())
        || text[..typed.start().into()].ends_with(['\'', '"'])
}

struct Offers<'f> {
    language: LanguageInfo,
    glossary: Glossary,
    lines: &'f LineIndex,
    word: TextRange,
    found: Completions,
}

impl Offers<'_> {
    fn in_comment(&mut self, comment: &SyntaxToken, names: &Names) {
        let offset = self.found.range.end();
        let so_far = &self.lines.text()[TextRange::new(comment.text_range().start(), offset)];
        let line = comment_lines(so_far).next_back().unwrap_or_default();
        // With the spaces that have been typed after them.
        let words = so_far.rfind(line).map_or(line, |start| &so_far[start..]);
        if let Some(claim) = words.strip_prefix("expect ").map(str::trim_start)
            && let Some((_, argument)) = claim.split_once('(').filter(|_| is_expectation(claim))
        {
            return self.in_subject(argument, names);
        }
        let last = words.rsplit([' ', ',']).next().unwrap_or(words);
        let earlier = words[..words.len() - last.len()].trim_end();
        self.found.range = TextRange::new(offset - TextSize::of(last), offset);
        if earlier.is_empty() {
            self.snippet("expect", self.glossary.expectation);
            self.plain("allow", CompletionKind::Keyword, None, None);
        } else if earlier == "allow" || earlier.starts_with("allow ") && earlier.ends_with(',') {
            for (code, entry) in warnings(self.language.name) {
                self.plain(code, CompletionKind::Keyword, None, Some(entry.to_owned()));
            }
        }
        self.found.items.retain(|item| item.label.starts_with(last));
    }

    /// `argument` is what stands between the subject's `(` and the cursor.
    fn in_subject(&mut self, argument: &str, names: &Names) {
        let head = argument.trim_end_matches(is_letter);
        let is_literal = head.ends_with(['\'', '.']) || head.matches('"').count() % 2 == 1;
        if is_literal || closed_argument(argument).is_some() {
            return;
        }
        // Where there are queries, a subject starts with the label of one.
        let mut symbols: Vec<_> = names.expectable.iter().map(|&it| &names.symbols[it]).collect();
        let is_label = |it: &Symbol| it.kind == SymbolKind::Query;
        let wants_label = head.trim().is_empty() && symbols.iter().any(|it| is_label(it));
        symbols.retain(|it| is_label(it) == wants_label);
        self.symbols(symbols, None);
    }

    fn in_code(&mut self, root: &SyntaxNode, resolve: fn(&SyntaxNode) -> Names) {
        let context = Context::new(self.language.syntax, root, self.lines.text(), self.word);
        let name = context.name();
        let (kinds, built_ins) = match name.as_ref().map(self.glossary.slot) {
            Some(Slot::Field(fields)) => {
                self.found.are_fields = true;
                return self.symbols(fields.iter().collect(), Some(SymbolKind::Field));
            }
            Some(Slot::Name(kinds, built_ins)) => (kinds, built_ins),
            None => Default::default(),
        };
        let is_refused = name.as_ref().is_some_and(|name| context.refuses(name));
        // A gap, or half a name that spells a keyword, would cut the file's own scopes short.
        let whole = name.filter(|_| !is_refused).and_then(|name| name.parent_ancestors().last());
        let names = whole.map(|whole| resolve(&whole)).unwrap_or_default();
        let visible = in_scope(&names, self.word.start(), kinds);
        let hidden: FxHashSet<_> = visible.iter().map(|symbol| symbol.name.as_str()).collect();
        self.symbols(visible, None);

        // Where the grammar wants one of a few free words, it skips any other name.
        let built_ins = built_ins.iter().copied().flatten().filter(|word| {
            !hidden.contains(word.text) && (!is_refused || context.takes(word.text))
        });
        let keywords = self.glossary.keywords.iter().filter(|word| context.takes(word.text));
        let words: Vec<_> = built_ins.chain(keywords).collect();
        words.iter().for_each(|word| self.word(word));
        for snippet in self.glossary.snippets {
            if words.iter().any(|word| word.text == snippet.like) {
                self.snippet(snippet.label, snippet.body);
            }
        }
    }

    fn symbols(&mut self, mut symbols: Vec<&Symbol>, kind: Option<SymbolKind>) {
        if symbols.len() > MOST_NAMES {
            let typed = self.lines.text()[self.found.range].to_lowercase();
            symbols.retain(|symbol| symbol.name.to_lowercase().contains(&typed));
            symbols.sort_by_key(|symbol| symbol.name.len());
            symbols.truncate(MOST_NAMES);
            self.found.is_cut = true;
        }
        for symbol in symbols {
            let kind = CompletionKind::Name(kind.unwrap_or(symbol.kind));
            let detail = (symbol.detail != symbol.name.as_str()).then(|| symbol.detail.clone());
            self.plain(&symbol.name, kind, detail, None);
            if let Some(parameters) = &symbol.parameters {
                self.call_last(parameters.iter().map(String::as_str));
            }
        }
    }

    fn word(&mut self, word: &Word) {
        let kind = word.kind.map_or(CompletionKind::Keyword, CompletionKind::Name);
        let detail = word.parameters.map(|_| meanings::head(word));
        self.plain(word.text, kind, detail, Some(meanings::described(&self.language, word)));
        if let Some(parameters) = word.parameters.filter(|_| word.kind.is_some()) {
            self.call_last(parameters.iter().copied());
        }
    }

    /// Gives the last offer its arguments, unless the text has them already.
    fn call_last<'p>(&mut self, parameters: impl Iterator<Item = &'p str>) {
        let has_arguments = self.lines.text()[self.word.end().into()..].starts_with('(');
        if let Some(item) = self.found.items.last_mut().filter(|_| !has_arguments) {
            item.snippet = Some(snippet::call(&item.label, parameters));
        }
    }

    fn snippet(&mut self, label: &str, body: &str) {
        let line = self.lines.line_of(self.word.start());
        let own = &self.lines.text()[self.lines.line_range(line)];
        let indent = &own[..own.len() - own.trim_start_matches([' ', '\t']).len()];
        self.found.items.push(Completion {
            label: label.to_owned(),
            kind: CompletionKind::Snippet,
            detail: None,
            documentation: Some(meanings::fenced(&self.language, &snippet::plain(body, "\n"))),
            text: snippet::plain(body, &[self.lines.line_ending(line), indent].concat()),
            snippet: Some(body.to_owned()),
        });
    }

    fn plain(
        &mut self,
        text: &str,
        kind: CompletionKind,
        detail: Option<String>,
        documentation: Option<String>,
    ) {
        let (label, text) = (text.to_owned(), text.to_owned());
        self.found.items.push(Completion {
            label,
            kind,
            detail,
            documentation,
            text,
            snippet: None,
        });
    }
}

/// The innermost come first.
fn in_scope<'n>(names: &'n Names, at: TextSize, kinds: &[SymbolKind]) -> Vec<&'n Symbol> {
    let is_visible = |symbol: &&Symbol| {
        kinds.contains(&symbol.kind) && symbol.scope.contains(at) && symbol.definition.start() != at
    };
    let mut visible: Vec<_> = names.symbols.iter().filter(is_visible).collect();
    visible.sort_by_key(|it| (Reverse(it.scope.start()), it.parameters.is_some()));
    let mut seen = FxHashSet::default();
    visible.retain(|symbol| seen.insert(symbol.name.as_str()));
    visible
}

/// The codes that `allow` is of use for, with their entries. An entry's first line gives its
/// severities and languages.
fn warnings(language: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let entries = catalogue::codes().filter_map(|code| Some((code, catalogue::entry(code)?)));
    entries.filter(move |(_, entry)| {
        let head = entry.lines().next().unwrap_or_default().to_lowercase();
        let says = |words: &[&str]| words.iter().any(|word| head.contains(word));
        says(&["warning", "hint", "if reached"])
            && says(&["all languages", &language.to_lowercase()])
    })
}
