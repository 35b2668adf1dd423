//! The beliefs on show. They outlive the text that they were computed for, so that hints neither
//! flicker between keystrokes nor vanish behind a half-typed line.

use rustc_hash::FxHashSet;
use surmise_core::Belief;
use surmise_syntax::{TextRange, TextSize};

use crate::{LineIndex, TextEdit};

#[derive(Clone)]
pub(crate) struct Shown {
    pub(crate) belief: Belief<TextRange>,
    pub(crate) stale: bool,
}

impl Shown {
    pub(crate) fn fresh(belief: Belief<TextRange>) -> Self {
        Self { belief, stale: false }
    }
}

/// The last beliefs seen, in the offsets of the current text.
#[derive(Default)]
pub(crate) struct Kept {
    pub(crate) shown: Vec<Shown>,
    /// Whether the stale ones are marked already, because the text had an error then too.
    marked: bool,
}

impl Kept {
    /// Takes the result of a program without errors.
    pub(crate) fn replace(&mut self, fresh: Vec<Belief<TextRange>>) {
        *self = Self { shown: fresh.into_iter().map(Shown::fresh).collect(), marked: false };
    }

    /// Takes the result of a program with an error. Where that says nothing, the old beliefs stay.
    pub(crate) fn overlay(&mut self, fresh: Vec<Belief<TextRange>>, lines: &LineIndex) {
        let hint_line = |it: &Belief<TextRange>| it.hint.map(|(_, at)| lines.line_of(at.end()));
        let places: FxHashSet<_> = fresh.iter().map(|it| it.at.start()).collect();
        let hinted: FxHashSet<_> = fresh.iter().filter_map(hint_line).collect();
        self.shown.retain_mut(|old| {
            old.stale = true;
            !places.contains(&old.belief.at.start())
                && hint_line(&old.belief).is_none_or(|line| !hinted.contains(&line))
        });
        self.shown.extend(fresh.into_iter().map(Shown::fresh));
        self.marked = true;
    }

    /// The text has an error, and no result yet. Marks that an earlier error left stay as they are,
    /// or each keystroke would flash them on every line.
    pub(crate) fn mark_stale(&mut self) {
        if !std::mem::replace(&mut self.marked, true) {
            self.shown.iter_mut().for_each(|shown| shown.stale = true);
        }
    }

    pub(crate) fn move_with(&mut self, edit: &TextEdit) {
        self.shown.retain_mut(|Shown { belief, .. }| {
            belief.hint = belief.hint.and_then(|(kind, at)| Some((kind, moved(at, edit)?)));
            // Typing over a name leaves nothing to hover on, but its statement keeps the hint.
            let at = moved(belief.at, edit);
            belief.at = at.unwrap_or(TextRange::empty(edit.range.start()));
            at.is_some() || belief.hint.is_some()
        });
    }
}

/// What is left of `range` after the edit, if anything.
fn moved(range: TextRange, edit: &TextEdit) -> Option<TextRange> {
    let removed = edit.range;
    if removed.contains_range(range) {
        return None;
    }
    let shift = |at: TextSize| at - removed.len() + TextSize::of(&edit.insert);
    let start = match range.start() {
        start if start < removed.start() => start,
        start => shift(start.max(removed.end())),
    };
    let end = match range.end() {
        end if end <= removed.end() => end.min(removed.start()),
        end => shift(end),
    };
    Some(TextRange::new(start, end))
}
