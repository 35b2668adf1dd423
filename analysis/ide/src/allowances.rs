//! `allow CODE`: a comment that accepts a warning on its own line, or on the next line of code if
//! it stands alone.

use rustc_hash::FxHashSet;
use surmise_core::names::directives;
use surmise_core::{Fix, Severity, wording};
use surmise_syntax::common::WHITESPACE;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::{Diagnostic, LineIndex, TextEdit, catalogue, codes, comments, fixes};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Allowances {
    allowed: FxHashSet<(u32, &'static str)>,
    pub(crate) slips: Vec<Diagnostic>,
}

impl Allowances {
    pub(crate) fn read(root: &SyntaxNode, lines: &LineIndex) -> Self {
        let mut found = Self::default();
        // Going backwards, a run of such comments finds its line of code only once.
        let mut next: Option<(SyntaxToken, u32)> = None;
        for directive in directives(root, lines.text(), "allow").into_iter().rev() {
            let (start, comment) = (directive.start_of_rest(), directive.comment);
            let line = match comments::starts_line(&comment, lines) {
                true => line_of_code_after(&comment, next.take(), lines),
                false => lines.line_of(directive.range.start()),
            };
            next = Some((comment, line));
            for (offset, word) in listed(directive.rest) {
                let range = TextRange::at(start + offset, TextSize::of(word));
                match catalogue::codes().find(|&code| code == word) {
                    Some(code) => _ = found.allowed.insert((line, code)),
                    None => found.slips.extend(slip(word, range)),
                }
            }
        }
        found
    }

    pub(crate) fn apply(&self, diagnostics: &mut Vec<Diagnostic>, lines: &LineIndex) {
        diagnostics.retain(|it| {
            !is_optional(it) || !self.allowed.contains(&(lines.line_of(it.range.start()), it.code))
        });
    }
}

/// An error stops a run, and a spent budget cuts its answer short, so neither may be hidden.
pub fn is_optional(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity != Severity::Error
        && ![codes::BUDGET_EXHAUSTED, codes::EXPECTATION_UNDECIDED].contains(&diagnostic.code)
}

pub(crate) fn is_meant(rest: &str) -> bool {
    listed(rest).any(|(_, word)| catalogue::codes().any(|code| code == word))
}

/// The edit that allows a warning.
pub(crate) fn fix(warning: &Diagnostic, lines: &LineIndex, comment: &str) -> Fix<TextEdit> {
    let edit =
        fixes::insert_above(warning.range, &format!("{comment} allow {}", warning.code), lines);
    Fix { title: format!("Allow `{}` on this line", warning.code), edits: vec![edit] }
}

fn line_of_code_after(
    comment: &SyntaxToken,
    next: Option<(SyntaxToken, u32)>,
    lines: &LineIndex,
) -> u32 {
    let later = std::iter::successors(comment.next_token(), SyntaxToken::next_token);
    for token in later.filter(|it| it.kind() != WHITESPACE) {
        match &next {
            Some((comment, line)) if *comment == token => return *line,
            _ if token.kind().is_trivia() => {}
            _ => return lines.line_of(token.text_range().start()),
        }
    }
    lines.line_count()
}

/// The first word of each part between commas, with its offset. A reason may follow a colon.
fn listed(rest: &str) -> impl Iterator<Item = (TextSize, &str)> {
    let list = rest.split(':').next().unwrap_or(rest);
    let mut offset = TextSize::new(0);
    list.split_inclusive(',').filter_map(move |part| {
        offset += TextSize::of(part);
        let words = part.trim_start().trim_start_matches('`');
        let word = words.split_whitespace().next()?.trim_end_matches([',', '.', '`']);
        Some((offset - TextSize::of(words), word))
    })
}

/// A word that is far from every code is taken for prose.
fn slip(word: &str, range: TextRange) -> Option<Diagnostic> {
    let code = wording::closest(word, catalogue::codes()).filter(|_| word.contains(['-', '_']))?;
    let message = format!("no warning is called `{word}`; did you mean `{code}`?");
    let edits = vec![TextEdit { range, insert: code.to_owned() }];
    Some(Diagnostic {
        fixes: vec![Fix { title: format!("Change to `{code}`"), edits }],
        ..Diagnostic::new(Severity::Warning, codes::UNKNOWN_WARNING, range, message)
    })
}
