//! Evaluate Selection: an expression is answered by running an edited copy of the file.

use surmise_core::{
    Answer, Belief, CancelToken, Content, Facts, Files, Inquiry, Limits, Origin, Request, Severity,
    WrongCall, wording,
};
use surmise_syntax::{SyntaxNode, TextRange, TextSize};

use crate::{Diagnostic, Run, Runner, Style, hints};

const NAME_WIDTH: usize = 60;

impl Runner {
    /// Answers `expression` at `range`. Without one it takes the range's text, or else the word at
    /// the cursor.
    pub fn evaluate_at(
        &self,
        range: TextRange,
        expression: Option<&str>,
        files: &dyn Files,
        limits: Limits,
        cancel: CancelToken,
    ) -> Result<Run, WrongCall> {
        let unrun = self.locate(Default::default());
        if unrun.has_error() {
            return Ok(unrun);
        }
        let (language, text) = (self.language(), unrun.lines.text());
        let root = SyntaxNode::new_root(self.tree.clone());
        let (range, expression) = match expression {
            Some(expression) => (TextRange::empty(range.start()), expression.trim().to_owned()),
            None => selected(&root, text, range),
        };
        if expression.is_empty() {
            return Err(WrongCall("there is no expression here; select one, or give one".into()));
        }
        let Inquiry { edits, request, watch } =
            language.steps().inquiry(&root, range, &expression)?;
        let request = Request { beliefs: watch.is_some(), ..request };
        let copy = Runner::of_text(language, &edited(text, &edits));
        let mut run = copy.run(&request, files, limits, cancel)?;

        let name = wording::shorten(&expression, NAME_WIDTH);
        let diagnostics = (run.diagnostics.drain(..))
            .filter(|it| {
                it.severity == Severity::Error || it.code == surmise_core::codes::BUDGET_EXHAUSTED
            })
            .map(|it| match original(it.range, &edits) {
                None if it.severity == Severity::Error => {
                    Err(WrongCall(format!("`{name}`: {}", it.message)))
                }
                at => Ok(Diagnostic::new(it.severity, it.code, at.unwrap_or(range), it.message)),
            });
        let mut result =
            Run { diagnostics: diagnostics.collect::<Result<_, _>>()?, stop: run.stop, ..unrun };
        match watch {
            None => result.answers = run.answers,
            Some(watch) => {
                let mut beliefs = run.beliefs.iter().filter(|it| it.at == watch).peekable();
                if beliefs.peek().is_none() && result.diagnostics.is_empty() {
                    return Err(WrongCall(format!(
                        "`{name}` has no value here: no run was found to reach this place"
                    )));
                }
                beliefs.for_each(|belief| add_belief(&mut result, &name, belief));
            }
        }
        let origin = |answer| Origin { answer, row: None, at: range };
        result.origins = (0..result.answers.len()).map(origin).collect();
        Ok(result)
    }
}

/// The code in `range` on one line, without the comments and the separator around it.
fn selected(root: &SyntaxNode, text: &str, range: TextRange) -> (TextRange, String) {
    let range = if range.is_empty() { word_at(text, range.start()) } else { range };
    let tokens = std::iter::successors(root.token_at_offset(range.start()).right_biased(), |it| {
        it.next_token()
    });
    let mut parts: Vec<_> = (tokens
        .map_while(|it| Some((it.text_range().intersect(range)?, it.kind()))))
    .filter(|(at, _)| !at.is_empty())
    .collect();
    while parts.pop_if(|(at, kind)| kind.is_trivia() || [";", "."].contains(&&text[*at])).is_some()
    {
    }
    parts.drain(..parts.iter().take_while(|(_, kind)| kind.is_trivia()).count());
    parts.dedup_by(|next, last| next.1.is_trivia() && last.1.is_trivia());
    let code = parts.iter().map(|&(at, kind)| if kind.is_trivia() { " " } else { &text[at] });
    let covered = parts.iter().map(|it| it.0).reduce(TextRange::cover);
    (covered.unwrap_or(range), code.collect())
}

fn word_at(text: &str, offset: TextSize) -> TextRange {
    let is_part = |it: char| it.is_alphanumeric() || it == '_';
    let (before, after) = text.split_at(offset.into());
    let start = TextSize::of(before.trim_end_matches(is_part));
    TextRange::new(start, TextSize::of(text) - TextSize::of(after.trim_start_matches(is_part)))
}

fn edited(text: &str, edits: &[(TextRange, String)]) -> String {
    let mut text = text.to_owned();
    for (range, insert) in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(*range), insert);
    }
    text
}

/// Where a range of the edited text stands in the file, unless it starts in what was put in.
fn original(range: TextRange, edits: &[(TextRange, String)]) -> Option<TextRange> {
    let back = |mut offset: TextSize| {
        for (removed, insert) in edits {
            if offset < removed.start() {
                break;
            }
            if offset < removed.start() + TextSize::of(insert) {
                return Err(removed.start());
            }
            offset = offset - TextSize::of(insert) + removed.len();
        }
        Ok(offset)
    };
    let start = back(range.start()).ok()?;
    Some(TextRange::new(start, back(range.end()).unwrap_or_else(|it| it).max(start)))
}

fn add_belief(run: &mut Run, name: &str, belief: &Belief<TextRange>) {
    let views = match &belief.in_the_end {
        Some(in_the_end) => vec![(Some("here"), &belief.content), (Some("in the end"), in_the_end)],
        None => vec![(None, &belief.content)],
    };
    for (view, content) in views {
        let tables = match &**content {
            Content::Table(table) => vec![(None, table)],
            Content::Cases { cases, .. } => {
                cases.iter().map(|(case, it)| (Some(case.clone()), it)).collect()
            }
            Content::Series(series) => (series.steps.iter())
                .flat_map(|(step, tables)| {
                    tables.iter().zip(&series.subjects).map(move |(table, subject)| {
                        let which = if series.subjects.len() > 1 {
                            format!("{subject}, ")
                        } else {
                            String::new()
                        };
                        (Some(format!("{which}step {step}")), table)
                    })
                })
                .collect(),
            _ => {
                run.printed.push(hints::label(belief, name, usize::MAX, Style::default().digits));
                return;
            }
        };
        for (case, table) in tables {
            let details: Vec<_> =
                [case.as_deref(), view, belief.scope].into_iter().flatten().collect();
            let name = match details.is_empty() {
                true => name.to_owned(),
                false => format!("{name} ({})", details.join(", ")),
            };
            run.answers.push(Answer { name, table: table.clone(), facts: Facts::default() });
        }
    }
}
