//! Beliefs as short texts at the ends of lines: `ok · worn (rank 2) · 3 more`.

use std::collections::BTreeMap;

use surmise_core::{Belief, Content, Row, Table, Weight};
use surmise_syntax::TextRange;

use crate::beliefs::Shown;
use crate::text::{self, width};
use crate::{Hint, LineIndex, Style, figures};

const BETWEEN_ROWS: &str = " · ";
const BETWEEN_BELIEFS: &str = "; ";
const STALE: &str = " (stale)";
const INCOMPLETE: &str = " (incomplete)";
/// A belief that is cut to less says nothing, so no hint is narrower.
const MIN_WIDTH: usize = 20;

pub(crate) fn hints(shown: &[Shown], lines: &LineIndex, style: &Style) -> Vec<Hint> {
    let mut by_line = BTreeMap::new();
    for shown in shown {
        if let Some((kind, at)) = shown.belief.hint {
            by_line.entry(lines.line_of(at.end())).or_insert((kind, Vec::new())).1.push(shown);
        }
    }
    let hints = by_line.into_iter().map(|(line, (kind, mut shown))| {
        shown.sort_by_key(|it| it.belief.at.start());
        let stale = shown.iter().any(|it| it.stale);
        // The mark comes on top of the width, so that the rest stays put while one types.
        let label = line_label(&shown, style) + if stale { STALE } else { "" };
        Hint { offset: lines.line_range(line).end(), label, kind, stale }
    });
    hints.collect()
}

/// Each belief gets an equal share of the room that those before it have left.
fn line_label(shown: &[&Shown], style: &Style) -> String {
    const ELIDED: &str = "; …";
    let mut room = style.hint_width.max(MIN_WIDTH);
    let mut parts = Vec::new();
    for (index, Shown { belief, .. }) in shown.iter().enumerate() {
        let left = shown.len() - index;
        let usable = room.saturating_sub(if left > 1 { width(ELIDED) } else { 0 });
        let part = label(belief, shown.len() > 1, (usable / left).max(MIN_WIDTH), style.digits);
        if index > 0 && width(&part) > usable {
            return parts.join(BETWEEN_BELIEFS) + ELIDED;
        }
        room = room.saturating_sub(width(&part) + width(BETWEEN_BELIEFS));
        parts.push(part);
    }
    parts.join(BETWEEN_BELIEFS)
}

fn label(belief: &Belief<TextRange>, named: bool, room: usize, digits: usize) -> String {
    let subject = if named { text::cut(&belief.subject, room / 2) } else { String::new() };
    let topic = format!("{subject} {}", belief.scope.unwrap_or(""));
    let topic = topic.trim();
    let lead = if topic.is_empty() { String::new() } else { format!("{topic}: ") };
    let room = room.saturating_sub(width(&lead));
    match &*belief.content {
        Content::Remark { brief, .. } => lead + &text::cut(brief, room),
        Content::Table(table) => match certain(table) {
            Some(value) => {
                let value = text::outcome(value, room.saturating_sub(width(" = ")));
                format!("{topic} = {value}").trim_start().to_owned()
            }
            None if table.complete => lead + &rows(table, room, digits),
            None => {
                lead + &rows(table, room.saturating_sub(width(INCOMPLETE)), digits) + INCOMPLETE
            }
        },
    }
}

fn certain(table: &Table) -> Option<&str> {
    let [Row { value, weight }] = &table.rows[..] else { return None };
    let sure = match weight {
        Weight::Rank(rank) => *rank == 0,
        Weight::Probability(it) => it.value == 1.0 && it.bounds.is_none(),
        Weight::Given(_) => false,
    };
    (sure && table.complete && !table.more).then_some(value)
}

/// As many rows as fit beside the count of the others, and always some of the first.
fn rows(table: &Table, room: usize, digits: usize) -> String {
    const MIN_VALUE_WIDTH: usize = 4;
    let Some(first) = table.rows.first() else {
        return if table.complete && !table.more { "no outcome" } else { "none found" }.to_owned();
    };
    let rest = |shown: usize| match (table.rows.len() - shown, table.more) {
        (0, false) => String::new(),
        (0, true) => format!("{BETWEEN_ROWS}…"),
        (hidden, more) => format!("{BETWEEN_ROWS}{hidden}{} more", if more { "+" } else { "" }),
    };
    let taken = width(&row(first, 1, digits)) - 1 + width(&rest(1));
    let mut label = row(first, room.saturating_sub(taken).max(MIN_VALUE_WIDTH), digits);
    let mut shown = 1;
    for next in &table.rows[1..] {
        let longer = format!("{label}{BETWEEN_ROWS}{}", row(next, room, digits));
        if width(&longer) + width(&rest(shown + 1)) > room {
            break;
        }
        (label, shown) = (longer, shown + 1);
    }
    label + &rest(shown)
}

fn row(row: &Row, value_width: usize, digits: usize) -> String {
    const GIVEN_WIDTH: usize = 30;
    let value = text::outcome(&row.value, value_width);
    match &row.weight {
        Weight::Rank(0) => value,
        Weight::Rank(rank) => format!("{value} (rank {rank})"),
        Weight::Probability(it) => format!("{value} {}", figures::probability(it, digits)),
        Weight::Given(given) if given.is_empty() => value,
        Weight::Given(given) => format!("{value} if {}", text::cut(given, GIVEN_WIDTH)),
    }
}
