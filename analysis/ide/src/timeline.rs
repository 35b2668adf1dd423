//! The hovers that have a line for each step.

use surmise_core::wording::{count, list};
use surmise_core::{Probability, Series, Table, Weight};

use crate::markdown::{bar, escape, layout};
use crate::{Style, figures, hints, sequence, text};

/// The room for all the values of one line.
const LINE_WIDTH: usize = 100;
const MOST_CELL_WIDTH: usize = 60;

/// Each row's probability stands beside its first step.
pub(crate) fn sequences(table: &Table, heading: &str, style: &Style) -> Vec<String> {
    let mut rows = vec![["probability", "step", heading].map(str::to_owned)];
    let (mut shown, mut hidden_steps) = (0, 0);
    for row in &table.rows {
        let room = style.hover_rows.max(1) + 1 - rows.len();
        let lines = sequence::lines(&row.value);
        // Only the best one is worth showing in part.
        if shown > 0 && lines.len() > room {
            break;
        }
        let mut figure = match &row.weight {
            Weight::Probability(it) => figures::probability(it, style.digits),
            _ => String::new(),
        };
        rows.extend(lines.into_iter().take(room).map(|(steps, value)| {
            [std::mem::take(&mut figure), steps, escape(&text::cut(value, LINE_WIDTH))]
        }));
        let hidden = sequence::stretches(&row.value).into_iter().skip(room);
        hidden_steps += hidden.map(|it| (it.last - it.first) as usize + 1).sum::<usize>();
        shown += 1;
    }
    let hidden = [(hidden_steps, "more step"), (table.rows.len() - shown, "other")];
    let hidden: Vec<_> = hidden.iter().filter(|it| it.0 > 0).map(|it| count(it.0, it.1)).collect();
    let rest = (!hidden.is_empty()).then(|| format!("… and {}.", list(&hidden, "and")));
    [layout(&rows, &[0, 1])].into_iter().chain(rest).collect()
}

/// A column for each subject, and a second if `end` is known. One that is only true or false shows
/// the chance of `true`.
pub(crate) fn series(
    here: &Series,
    end: Option<&Series>,
    scope: Option<&str>,
    style: &Style,
) -> Vec<String> {
    let Series { subjects, left_out, steps } = here;
    let views = match end.filter(|it| it.subjects == *subjects && it.steps.len() == steps.len()) {
        // Several subjects leave no room to say the same twice.
        Some(end) if subjects.len() == 1 || end != here => {
            vec![("here", here), ("in the end", end)]
        }
        _ => vec![("", here)],
    };
    let numbered: Vec<_> = steps.iter().enumerate().map(|(index, it)| (it.0, index)).collect();
    let shown = spaced(&numbered, style.hover_rows);
    let width = cell_width(subjects.len() * views.len());
    let mut rows = vec![vec!["step".to_owned()]];
    rows.extend(shown.iter().map(|(step, _)| vec![step.to_string()]));
    let mut figures = vec![0];
    for (column, subject) in subjects.iter().enumerate() {
        let tables = views.iter().flat_map(|(_, it)| &it.steps).map(|(_, tables)| &tables[column]);
        let is_boolean = tables
            .flat_map(|it| &it.rows)
            .all(|row| matches!(row.value.as_str(), "true" | "false"));
        let has_bar = is_boolean && subjects.len() == 1;
        for (index, (view, series)) in views.iter().enumerate() {
            figures.extend(is_boolean.then_some(rows[0].len()));
            let subject =
                if index == 0 { escape(&text::cut(subject, width)) } else { String::new() };
            rows[0].push(format!("{subject} {view}").trim().to_owned());
            rows[0].extend(has_bar.then(String::new));
            for (row, (_, at)) in rows[1..].iter_mut().zip(&shown) {
                let table = &series.steps[*at].1[column];
                row.push(match is_boolean {
                    true => figures::probability(&chance_of_true(table), style.digits),
                    false => escape(&hints::summary(table, width, style.digits)),
                });
                row.extend(has_bar.then(|| bar(chance_of_true(table).value)));
            }
        }
    }

    let all_steps = steps.last().map_or(0, |it| it.0 as usize + 1);
    let which = match shown.len() == all_steps {
        true => "each step".to_owned(),
        false => format!("{} of the {all_steps} steps", shown.len()),
    };
    let scope = scope.map(|scope| format!(", {scope}")).unwrap_or_default();
    let rest = (*left_out > 0).then(|| format!("… and {}.", count(*left_out, "more column")));
    [format!("Probability at {which}{scope}:"), layout(&rows, &figures)]
        .into_iter()
        .chain(rest)
        .collect()
}

fn cell_width(columns: usize) -> usize {
    (LINE_WIDTH / columns.max(1)).min(MOST_CELL_WIDTH)
}

fn chance_of_true(table: &Table) -> Probability {
    match table.rows.iter().find(|row| row.value == "true").map(|row| &row.weight) {
        Some(Weight::Probability(chance)) => chance.clone(),
        _ => 0.0.into(),
    }
}

/// The last step, and the multiples of the least round number that leaves `room` enough.
fn spaced<T>(steps: &[(u32, T)], room: usize) -> Vec<&(u32, T)> {
    let last = steps.last().map(|it| it.0);
    let strides = (0..=10).flat_map(|power| [1, 2, 5].map(|it| it * 10u64.pow(power)));
    let every = |stride: u64| -> Vec<_> {
        steps.iter().filter(|it| u64::from(it.0) % stride == 0 || Some(it.0) == last).collect()
    };
    strides.map(every).find(|it| it.len() <= room.max(2)).unwrap_or_default()
}
