//! The stretches of lines that can be folded away.

use std::collections::BTreeMap;

use surmise_syntax::common::{COMMENT, ERROR, L_BRACE, OPEN_COMMENT};
use surmise_syntax::{NodeOrToken, SyntaxNode};

use crate::comments::starts_line;
use crate::{Analysis, Cancellable, FileId, LineIndex, TextRange, TextSize, queries};

/// The first line stays in view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}

impl Analysis {
    /// At most one for each first line, in the order of the text. Two are nested or apart.
    pub fn folds(&self, file: FileId) -> Cancellable<Vec<Fold>> {
        self.query(|db| {
            let (root, lines) = (queries::parse(db, file.0).root(), file.0.lines(db));
            let mut folds = constructs(&root, lines);
            for comment in comments(&root, lines) {
                folds.entry(comment.first_line).or_insert(comment);
            }
            nest(folds.into_values().collect())
        })
    }
}

/// Of the nodes that start on one line, a block goes first, so that `} else {` parts two folds.
/// Otherwise the outermost does.
fn constructs(root: &SyntaxNode, lines: &LineIndex) -> BTreeMap<u32, Fold> {
    let (mut blocks, mut others) = (BTreeMap::new(), BTreeMap::new());
    let mut pending = vec![root.clone()];
    while let Some(parent) = pending.pop() {
        for node in parent.children().filter(|it| it.kind() != ERROR) {
            let Some(fold) = fold_of(node.text_range(), lines) else { continue };
            let is_block = node.first_child_or_token().is_some_and(|it| it.kind() == L_BRACE);
            if is_block { &mut blocks } else { &mut others }.entry(fold.first_line).or_insert(fold);
            pending.push(node);
        }
    }
    others.extend(blocks);
    others
}

fn fold_of(range: TextRange, lines: &LineIndex) -> Option<Fold> {
    let text = lines.text()[range].trim_end();
    let first_line = lines.line_of(range.start());
    let mut last_line = lines.line_of(range.start() + TextSize::of(text));
    if first_line == last_line {
        return None;
    }
    // A line of nothing but closing brackets stays in view.
    let rest = text.trim_end_matches([')', ']', '}', '>', ';', '.', ' ', '\t']);
    last_line -= u32::from(rest.ends_with(['\n', '\r']));
    (first_line < last_line).then_some(Fold { first_line, last_line, is_comment: false })
}

/// Runs of comments that have their lines to themselves, and comments of several lines.
fn comments(root: &SyntaxNode, lines: &LineIndex) -> Vec<Fold> {
    let (mut runs, mut is_open) = (Vec::<Fold>::new(), false);
    for token in root.descendants_with_tokens().filter_map(NodeOrToken::into_token) {
        if !matches!(token.kind(), COMMENT | OPEN_COMMENT) {
            is_open &= token.kind().is_trivia();
            continue;
        }
        let start = token.text_range().start();
        let first_line = lines.line_of(start);
        let last_line = lines.line_of(start + TextSize::of(token.text().trim_end()));
        match runs.last_mut().filter(|run| is_open && first_line <= run.last_line + 1) {
            Some(run) => run.last_line = last_line,
            None => {
                runs.push(Fold { first_line, last_line, is_comment: true });
                is_open = starts_line(&token, lines);
            }
        }
    }
    runs.retain(|run| run.first_line < run.last_line);
    runs
}

/// Where one fold ends on the line on which another starts, the line goes to the second.
fn nest(mut folds: Vec<Fold>) -> Vec<Fold> {
    let mut open = Vec::<usize>::new();
    for index in 0..folds.len() {
        let Fold { first_line, last_line, .. } = folds[index];
        while let Some(outer) = open.pop_if(|it| folds[*it].last_line < last_line) {
            folds[outer].last_line = folds[outer].last_line.min(first_line - 1);
        }
        open.push(index);
    }
    folds.retain(|it| it.first_line < it.last_line);
    folds
}
