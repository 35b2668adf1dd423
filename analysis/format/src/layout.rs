//! Decides, from left to right, where the lines end. Running totals make each decision one step.

use surmise_syntax::common::{EOF, L_BRACE, L_BRACKET, L_PAREN};
use unicode_width::UnicodeWidthStr;

use crate::plan::{Break, GroupId, Indent, Plan, Span};
use crate::source::{LINE_ENDS, column_after};
use crate::{Options, WIDTH};

/// Deeper code is indented no further, so the result is no more than a multiple of the text.
const MAX_INDENT: usize = 60;

/// Where a piece goes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    /// The line ends before it.
    pub breaks: u8,
    /// The spaces before it, if it has no line end.
    pub spaces: usize,
    /// The indentation of its line.
    pub level: usize,
    pub column: usize,
    /// The piece that starts its line.
    pub line_start: usize,
}

pub(crate) fn decide(plan: &Plan<'_>, options: Options) -> Vec<Place> {
    let mut layout = Layout {
        plan,
        totals: Totals::new(plan),
        places: Vec::with_capacity(plan.gaps.len()),
        broken: vec![None; plan.groups.len()],
        column: 0,
        indent: options.indent,
    };
    for (index, (piece, gap)) in plan.source.pieces.iter().zip(&plan.gaps).enumerate() {
        let place = if layout.breaks(index) {
            let level = layout.level(gap.indent);
            let column = if gap.is_verbatim { piece.column } else { level * options.indent };
            let breaks = 1 + u8::from(keeps_blank_line(plan, index));
            Place { breaks, spaces: 0, level, column, line_start: index }
        } else {
            let (line, spaces) = (layout.places.last().copied(), spaces(plan, index));
            Place { breaks: 0, spaces, column: layout.column + spaces, ..line.unwrap_or_default() }
        };
        layout.column = column_after(place.column, piece.text);
        layout.places.push(place);
    }
    layout.places
}

fn spaces(plan: &Plan<'_>, index: usize) -> usize {
    match plan.gaps[index] {
        gap if gap.is_verbatim => plan.source.text[plan.source.pieces[index].space].width(),
        gap => gap.is_spaced.into(),
    }
}

/// There is none just inside a bracket, or at the end of the file.
fn keeps_blank_line(plan: &Plan<'_>, index: usize) -> bool {
    let (previous, piece) = (&plan.source.pieces[index - 1], &plan.source.pieces[index]);
    let is_edge = matches!(previous.kind, L_BRACE | L_BRACKET | L_PAREN)
        || plan.gaps[index].closes && !previous.is_comment();
    piece.breaks > 1 && !is_edge && piece.kind != EOF
}

struct Layout<'p> {
    plan: &'p Plan<'p>,
    totals: Totals,
    places: Vec<Place>,
    /// A group is decided at the first of its gaps.
    broken: Vec<Option<bool>>,
    /// Where the last piece ends.
    column: usize,
    /// The columns of one level.
    indent: usize,
}

impl Layout<'_> {
    fn breaks(&mut self, index: usize) -> bool {
        match self.plan.gaps[index].line_end {
            Break::Never => false,
            Break::Always => true,
            Break::IfNeeded(span) => !self.fits(index, span),
            Break::IfEnough { until, was_broken } => {
                let column = self.level(self.plan.gaps[index].indent) * self.indent;
                let is_wanted = was_broken || !self.fits(index, Span::until(until));
                is_wanted && self.totals.fit(column.saturating_sub(1), index, until)
                    || !self.fits(index, Span::until(index))
            }
            Break::With(group) => self.is_broken(index, group),
            Break::Unless(GroupId(id)) => !self.was_broken(id),
        }
    }

    fn was_broken(&self, id: usize) -> bool {
        self.plan.groups[id].is_forced || self.broken[id] == Some(true)
    }

    fn is_broken(&mut self, index: usize, GroupId(id): GroupId) -> bool {
        let group = &self.plan.groups[id];
        let is_broken = self.broken[id].unwrap_or_else(|| {
            group.is_forced
                || group.follows.is_some_and(|earlier| self.was_broken(earlier.0))
                || !self.fits(index, group.span)
        });
        self.broken[id] = Some(is_broken);
        is_broken
    }

    /// Whether the span stays on this line, if the gap before piece `index` does not end it.
    fn fits(&self, index: usize, span: Span) -> bool {
        span.since.is_none_or(|since| self.places[index - 1].line_start <= since)
            && self.totals.fit(self.column, index, span.until.max(index))
    }

    fn level(&self, indent: Indent) -> usize {
        let Some(anchor) = self.places.get(indent.anchor) else { return 0 };
        let starts_line = anchor.line_start >= self.plan.source.pieces[indent.anchor].gap_start;
        let level = anchor.level + indent.levels + usize::from(indent.hangs && !starts_line);
        level.min(MAX_INDENT / self.indent)
    }
}

/// Each has an entry for each piece.
struct Totals {
    /// The columns of all the pieces before it, and their gaps, if no line ended.
    width: Vec<usize>,
    /// How many lines are sure to end before it.
    sure_breaks: Vec<usize>,
    /// The first later piece before which a line may end.
    next_break: Vec<usize>,
}

impl Totals {
    fn new(plan: &Plan<'_>) -> Self {
        let pieces = &plan.source.pieces;
        let (mut width, mut sure_breaks) = (vec![0], Vec::with_capacity(pieces.len()));
        let mut may_break = Vec::with_capacity(pieces.len());
        for (index, (piece, gap)) in pieces.iter().zip(&plan.gaps).enumerate() {
            let (is_sure, is_possible) = match gap.line_end {
                _ if index > 0 && pieces[index - 1].has_lines() => (true, true),
                Break::Never => (false, false),
                Break::Always | Break::Unless(_) => (true, true),
                Break::IfEnough { was_broken, .. } => (was_broken, true),
                Break::IfNeeded(_) => (false, true),
                Break::With(GroupId(id)) => {
                    let group = &plan.groups[id];
                    (group.is_forced, group.is_forced || index <= group.span.until)
                }
            };
            // A comment at the end of a line is no reason to break the code before it.
            let first_line = piece.text.split(LINE_ENDS).next().unwrap_or_default();
            let own = spaces(plan, index) + first_line.width();
            width.push(width[index] + if piece.is_line_comment() { 0 } else { own });
            sure_breaks.push(sure_breaks.last().unwrap_or(&0) + usize::from(is_sure));
            may_break.push(is_possible);
        }
        let mut next_break = vec![pieces.len(); pieces.len()];
        for index in (1..pieces.len()).rev() {
            next_break[index - 1] = if may_break[index] { index } else { next_break[index] };
        }
        Self { width, sure_breaks, next_break }
    }

    /// Whether the pieces from `first` to `last` take one line, after `column` columns.
    fn fit(&self, column: usize, first: usize, last: usize) -> bool {
        self.sure_breaks[last] == self.sure_breaks[first]
            && column + self.width[self.next_break[last]] - self.width[first] <= WIDTH
    }
}
