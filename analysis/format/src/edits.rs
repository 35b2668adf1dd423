//! From a layout to the smallest edits that give it.

use surmise_syntax::{TextRange, TextSize};

use crate::layout::Place;
use crate::plan::Plan;
use crate::source::{LINE_ENDS, line_ends};
use crate::{Edit, Options};

/// A line keeps its own kind of end, and a new line takes that of the line before it.
pub(crate) fn between(plan: &Plan<'_>, places: &[Place], options: Options) -> Vec<Edit> {
    let text = plan.source.text;
    let mut line_end = line_ends(text).next().unwrap_or("\n");
    let level = if options.tabs { "\t".to_owned() } else { " ".repeat(options.indent) };
    let mut edits = Vec::new();
    for ((piece, gap), place) in plan.source.pieces.iter().zip(&plan.gaps).zip(places) {
        if gap.is_verbatim {
            continue;
        }
        let (start, old) = (piece.space.start(), &text[piece.space]);
        let mut replace = |offset: usize, old: &str, new: &str| {
            edits.extend(difference(start + TextSize::new(offset as u32), old, new));
        };
        if place.breaks == 0 {
            replace(0, old, &" ".repeat(place.spaces));
            continue;
        }
        let indent = level.repeat(place.level);
        let Some((first, last)) = old.find(LINE_ENDS).zip(old.rfind(LINE_ENDS)) else {
            replace(0, old, &format!("{line_end}{indent}"));
            continue;
        };
        let mut ends: String = line_ends(old).take(place.breaks.into()).collect();
        line_end = line_ends(old).next().unwrap_or(line_end);
        if line_ends(&ends).count() < place.breaks.into() {
            // A lone CR has met an LF, and the two would be one line end.
            ends = line_end.repeat(2);
        }
        // In three parts, so that formatting one line leaves its neighbours alone.
        replace(0, &old[..first], "");
        replace(first, &old[first..=last], &ends);
        replace(last + 1, &old[last + 1..], &indent);
    }
    edits
}

fn difference(start: TextSize, old: &str, new: &str) -> Option<Edit> {
    // The new text is ASCII, so what the two share ends between characters.
    let mut same = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    if old[..same].ends_with('\r')
        && (old[same..].starts_with('\n') || new[same..].starts_with('\n'))
    {
        same -= 1;
    }
    let range = TextRange::new(TextSize::of(&old[..same]), TextSize::of(old)) + start;
    (old != new).then(|| Edit { range, insert: new[same..].to_owned() })
}

/// The lines that `range` touches, without the end of the last. A range that stops at the start of
/// a line does not touch it.
pub(crate) fn whole_lines(text: &str, range: TextRange) -> TextRange {
    let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
    let start = TextSize::of(before.trim_end_matches(|it| !LINE_ENDS.contains(&it)));
    let selected = &text[range];
    if selected.ends_with(LINE_ENDS) && !after.is_empty() {
        return TextRange::new(start, range.end() - TextSize::new(1));
    }
    let rest = after.split(LINE_ENDS).next().unwrap_or_default();
    TextRange::new(start, range.end() + TextSize::of(rest))
}

pub(crate) fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.extend([&text[done..edit.range.start().into()], &edit.insert]);
        done = edit.range.end().into();
    }
    result + &text[done..]
}
