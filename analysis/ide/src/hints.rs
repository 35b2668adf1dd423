//! Beliefs as short texts at the ends of lines: `ok · worn (rank 2) · 3 more`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use surmise_core::{AnswerKind, Belief, Content, HintKind, Row, Table, Weight, wording};
use surmise_syntax::TextRange;

use crate::beliefs::Shown;
use crate::text::{self, width};
use crate::{Hint, LanguageId, LineIndex, Style, figures, sequence, shift};

const BETWEEN_ROWS: &str = " · ";
const BETWEEN_BELIEFS: &str = "; ";
const SHIFT: &str = " → ";
const STALE: &str = " (stale)";
const INCOMPLETE: &str = " (incomplete)";
/// A belief that is cut to less says nothing, so no hint is narrower.
const MIN_WIDTH: usize = 20;

/// The beliefs as the settings want them hinted.
pub(crate) fn chosen(mut shown: Vec<Shown>, language: LanguageId, style: &Style) -> Vec<Shown> {
    shown.retain(|it| {
        it.belief.hint.is_some_and(|(kind, _)| match kind {
            HintKind::Value => style.values,
            HintKind::Observation => style.observations,
            HintKind::Result => style.results,
        })
    });
    for Shown { belief, .. } in shown.iter_mut().filter(|_| !style.shift) {
        if let Some(end) = belief.in_the_end.take().filter(|_| language.hints_the_end()) {
            belief.content = end;
        }
    }
    shown
}

pub(crate) fn hints(shown: &[Shown], lines: &LineIndex, style: &Style) -> Vec<Hint> {
    let mut by_line = BTreeMap::new();
    for shown in shown {
        if let Some((kind, at)) = shown.belief.hint {
            by_line.entry(lines.line_of(at.end())).or_insert((kind, Vec::new())).1.push(shown);
        }
    }
    let hints = by_line.into_iter().map(|(line, (kind, mut shown))| {
        shown.sort_by_key(|it| it.belief.at.start());
        drop_enclosed(&mut shown);
        let stale = shown.iter().any(|it| it.stale);
        // The mark comes on top of the width, so that the rest stays put while one types.
        let label = line_label(&shown, style) + if stale { STALE } else { "" };
        Hint { offset: lines.line_range(line).end(), label, kind, stale }
    });
    hints.collect()
}

/// What a whole statement leaves in a variable says more than what one of its branches does.
fn drop_enclosed(shown: &mut Vec<&Shown>) {
    let mut widest = FxHashMap::default();
    let statement = |it: &Shown| it.belief.hint.map_or(it.belief.at, |(_, at)| at);
    for &it in shown.iter().filter(|it| !it.belief.subject.is_empty()) {
        let range = widest.entry(&it.belief.subject).or_insert(statement(it));
        if statement(it).contains_range(*range) {
            *range = statement(it);
        }
    }
    shown.retain(|it| {
        let range = statement(it);
        !widest.get(&it.belief.subject).is_some_and(|&it| it != range && it.contains_range(range))
    });
}

/// A scope that all the beliefs of a line have is said once.
fn line_label(shown: &[&Shown], style: &Style) -> String {
    let room = style.hint_width.max(MIN_WIDTH);
    let first = &shown[0].belief;
    let scope = first.scope.filter(|_| shown.iter().all(|it| it.belief.scope == first.scope));
    // A variable goes unnamed only where its statement starts with it, or did until an edit.
    let needs_name = first.hint.is_some_and(|(kind, statement)| {
        kind == HintKind::Value && statement.start() != first.at.start() && !first.at.is_empty()
    });
    let line = match (shown, scope) {
        ([_], scope) if !needs_name => label(first, scope.unwrap_or(""), room, style.digits),
        (_, None) => several(shown, true, room, style.digits),
        (_, Some(scope)) => {
            let lead = format!("{scope}, ");
            let rest = several(shown, false, room.saturating_sub(width(&lead)), style.digits);
            lead + &rest
        }
    };
    text::cut(&line, room)
}

/// Each belief gets an equal share of the room that those before it have left.
fn several(shown: &[&Shown], with_scopes: bool, mut room: usize, digits: usize) -> String {
    const ELIDED: &str = "; …";
    let mut parts = Vec::new();
    for (index, Shown { belief, .. }) in shown.iter().enumerate() {
        let left = shown.len() - index;
        let usable = room.saturating_sub(if left > 1 { width(ELIDED) } else { 0 });
        let share = (usable / left).max(MIN_WIDTH);
        let scope = belief.scope.filter(|_| with_scopes).unwrap_or("");
        let topic = format!("{} {scope}", text::cut(&belief.subject, share / 2));
        let part = label(belief, &topic, share, digits);
        if index > 0 && width(&part) > usable {
            return parts.join(BETWEEN_BELIEFS) + ELIDED;
        }
        room = room.saturating_sub(width(&part) + width(BETWEEN_BELIEFS));
        parts.push(part);
    }
    parts.join(BETWEEN_BELIEFS)
}

pub(crate) fn label(belief: &Belief<TextRange>, topic: &str, room: usize, digits: usize) -> String {
    let topic = topic.trim();
    let lead = if topic.is_empty() { String::new() } else { format!("{topic}: ") };
    let room = room.saturating_sub(width(&lead));
    match &*belief.content {
        Content::Remark { brief, .. } => lead + &text::cut(brief, room),
        Content::Chance { verb, probability, complete, .. } => {
            let caveat = if *complete { "" } else { INCOMPLETE };
            format!("{lead}{verb} {}{caveat}", figures::probability(probability, digits))
        }
        Content::Figure { noun, value, .. } => {
            format!("{lead}{noun} {}", figures::number(*value, digits))
        }
        Content::Cases { count, .. } => lead + &wording::count(*count, "case"),
        Content::Series(series) => lead + &wording::count(series.steps.len(), "step"),
        Content::Table(table) if table.kind == AnswerKind::Policy => {
            const BEST: &str = "best: ";
            let room = room.saturating_sub(width(BEST));
            lead + BEST + &summary(&without_shared_conditions(table), room, digits)
        }
        Content::Table(here)
            if let Some(Content::Table(end)) = belief.in_the_end.as_deref()
                && shift::is_visible(here, end, digits) =>
        {
            lead + &shifted(here, end, room, digits)
        }
        Content::Table(table) => match certain(table) {
            Some(value) => {
                let value = text::outcome(value, room.saturating_sub(width(" = ")));
                format!("{topic} = {value}").trim_start().to_owned()
            }
            None => lead + &summary(table, room, digits),
        },
    }
}

/// The end matters more, so it gets the room that both cannot have.
fn shifted(here: &Table, end: &Table, room: usize, digits: usize) -> String {
    const RULED_OUT: &str = "ruled out later";
    let shared = room.saturating_sub(width(SHIFT));
    if end.rows.is_empty() && shift::is_whole(end) {
        return summary(here, shared.saturating_sub(width(RULED_OUT)), digits) + SHIFT + RULED_OUT;
    }
    let before = summary(here, shared / 2, digits);
    let after = summary(end, shared.saturating_sub(width(&before)), digits);
    let before = summary(here, shared.saturating_sub(width(&after)), digits);
    let is_legible = shared >= 2 * MIN_WIDTH || !(before.contains('…') || after.contains('…'));
    match width(&before) + width(&after) <= shared && is_legible {
        true => before + SHIFT + &after,
        false => SHIFT.trim_start().to_owned() + &summary(end, shared + 1, digits),
    }
}

/// What is known in every situation of a policy tells none of them apart, and a line is short.
fn without_shared_conditions(policy: &Table) -> Table {
    let mut table = policy.clone();
    let mut givens: Vec<_> = (table.rows.iter_mut())
        .filter_map(
            |row| if let Weight::Given(given) = &mut row.weight { Some(given) } else { None },
        )
        .collect();
    let first = givens.first().map_or(String::new(), |it| it.to_string());
    // A comma also stands between the parts of a value, but no `=` follows it there.
    let is_condition = |rest: &str| rest.split(", ").next().is_some_and(|it| it.contains(" = "));
    let starts = first.match_indices(", ").map(|(at, comma)| at + comma.len());
    let shared = (starts.filter(|&start| is_condition(&first[start..])))
        .take_while(|&start| givens.iter().all(|given| given.starts_with(&first[..start])))
        .last();
    givens.iter_mut().for_each(|given| _ = given.drain(..shared.unwrap_or(0)));
    table
}

fn certain(table: &Table) -> Option<&str> {
    let [Row { value, weight }] = &table.rows[..] else { return None };
    let sure = match weight {
        Weight::Rank(rank) => *rank == 0,
        Weight::Probability(it) => it.value == 1.0 && it.bounds.is_none(),
        Weight::Given(_) => false,
    };
    // A plan's probability is that of its goal, so even 100% is worth saying.
    let is_value = sequence::heading(table.kind).is_none();
    (sure && is_value && table.complete && !table.more).then_some(value)
}

/// A table on one line.
pub(crate) fn summary(table: &Table, room: usize, digits: usize) -> String {
    match certain(table) {
        Some(value) => text::outcome(value, room),
        None if table.complete => rows(table, room, digits),
        None => rows(table, room.saturating_sub(width(INCOMPLETE)), digits) + INCOMPLETE,
    }
}

/// As many rows as fit beside the count of the others, and always some of the first.
fn rows(table: &Table, room: usize, digits: usize) -> String {
    const MIN_VALUE_WIDTH: usize = 4;
    let Some(first) = table.rows.first() else {
        return match table.complete && !table.more {
            true => format!("no {}", figures::row_noun(table.kind)),
            false => "none found".to_owned(),
        };
    };
    let row = |it: &Row, value_width| row(it, table.kind, value_width, digits);
    let rest = |shown: usize| match (table.rows.len() - shown, table.more) {
        (0, false) => String::new(),
        (0, true) => format!("{BETWEEN_ROWS}…"),
        (hidden, more) => format!("{BETWEEN_ROWS}{hidden}{} more", if more { "+" } else { "" }),
    };
    let taken = width(&row(first, 1)) - 1 + width(&rest(1));
    let mut label = row(first, room.saturating_sub(taken).max(MIN_VALUE_WIDTH));
    let mut shown = 1;
    for next in &table.rows[1..] {
        let longer = format!("{label}{BETWEEN_ROWS}{}", row(next, room));
        if width(&longer) + width(&rest(shown + 1)) > room {
            break;
        }
        (label, shown) = (longer, shown + 1);
    }
    label + &rest(shown)
}

fn row(row: &Row, kind: AnswerKind, value_width: usize, digits: usize) -> String {
    const GIVEN_WIDTH: usize = 30;
    let value = text::outcome(&row.value, value_width);
    match &row.weight {
        Weight::Rank(0) => value,
        Weight::Rank(rank) => format!("{value} (rank {rank})"),
        // A sequence is long, and a narrow window would hide a figure after it.
        Weight::Probability(it) if sequence::heading(kind).is_some() => {
            let steps = text::cut(&sequence::brief(&row.value), value_width);
            format!("{} for {steps}", figures::probability(it, digits))
        }
        // Two numbers side by side would read as one.
        Weight::Probability(it) if value.ends_with(|it: char| it.is_ascii_digit()) => {
            format!("{value} ({})", figures::probability(it, digits))
        }
        Weight::Probability(it) => format!("{value} {}", figures::probability(it, digits)),
        Weight::Given(given) if given.is_empty() => value,
        Weight::Given(given) => format!("{value} if {}", text::cut(given, GIVEN_WIDTH)),
    }
}
