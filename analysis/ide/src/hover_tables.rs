//! One belief as Markdown.

use surmise_core::{AnswerKind, Content, Row, Table, Weight};

use crate::beliefs::Shown;
use crate::markdown::{bar, escape, figures_with_bars, layout};
use crate::{Style, figures, hints, sequence, shift, text, timeline};

const CELL_WIDTH: usize = 60;
const INCOMPLETE: &str = "Incomplete: the evaluation stopped early.";

pub(crate) fn section(Shown { belief, stale }: &Shown, style: &Style) -> String {
    let mut paragraphs = match &*belief.content {
        Content::Remark { detail, .. } => vec![escape(&text::one_line(detail))],
        Content::Chance { probability, detail, complete, .. } => {
            let scope = belief.scope.map(|scope| format!(", {scope}")).unwrap_or_default();
            let figure = figures::probability(probability, style.digits);
            let caveat = (!complete).then(|| INCOMPLETE.to_owned());
            [format!("{detail}{scope}: {figure}")].into_iter().chain(caveat).collect()
        }
        Content::Figure { value, detail, .. } => {
            vec![format!("{detail}: {}", figures::number(*value, style.digits))]
        }
        Content::Cases { cases, count } => case_paragraphs(cases, *count, style),
        Content::Series(series) => match belief.in_the_end.as_deref() {
            Some(Content::Series(end)) => timeline::series(series, Some(end), belief.scope, style),
            _ => timeline::series(series, None, belief.scope, style),
        },
        Content::Table(table) => {
            let subject = if belief.subject.is_empty() { "value" } else { &belief.subject };
            let subject = escape(&text::cut(subject, CELL_WIDTH));
            // VS Code sets the next heading close by, and a bare scope would run into it.
            let scope = belief.scope.map(|scope| format!(" ({scope})")).unwrap_or_default();
            match belief.in_the_end.as_deref() {
                Some(Content::Table(end)) if !table.rows.is_empty() => {
                    shift_paragraphs(table, end, &(subject + &scope), style)
                }
                _ => table_paragraphs(table, &(subject + &scope), style),
            }
        }
    };
    if *stale {
        paragraphs.push("Stale: this is from before the latest edits.".to_owned());
    }
    paragraphs.join("\n\n")
}

fn table_paragraphs(table: &Table, title: &str, style: &Style) -> Vec<String> {
    let mut paragraphs = match sequence::heading(table.kind) {
        _ if table.rows.is_empty() => {
            vec![format!("No {} was found for {title}.", figures::row_noun(table.kind))]
        }
        Some(heading) => timeline::sequences(table, heading, style),
        None => outcome_paragraphs(table, title, style),
    };
    if !table.complete {
        paragraphs.push(INCOMPLETE.to_owned());
    } else if table.more {
        paragraphs.push(figures::more(table.kind).to_owned());
    }
    paragraphs
}

fn shift_paragraphs(here: &Table, end: &Table, title: &str, style: &Style) -> Vec<String> {
    let mut pairs = shift::pairs(here, end);
    let all = pairs.len();
    shift::keep_best(&mut pairs, style.hover_rows.max(1));
    let [before, after] = [(0, here), (1, end)].map(|(side, table)| {
        let cell = |pair: &shift::Pair<'_>| match pair.weights[side] {
            Some(weight) => {
                let (figure, bar) = figure_and_bar(weight, style.digits);
                (
                    if table.kind == AnswerKind::Ranking {
                        format!("rank {figure}")
                    } else {
                        figure
                    },
                    bar,
                )
            }
            None => (shift::absent(table).to_owned(), String::new()),
        };
        figures_with_bars(pairs.iter().map(cell).collect())
    });
    let mut rows = vec![[title, "here", "in the end"].map(str::to_owned)];
    for ((pair, before), after) in pairs.iter().zip(before).zip(after) {
        rows.push([escape(&text::outcome(pair.value, CELL_WIDTH)), before, after]);
    }
    let hidden = (all > pairs.len()).then(|| format!("… and {} more.", all - pairs.len()));
    let caveat = match here.complete && end.complete {
        _ if end.rows.is_empty() && shift::is_whole(end) => {
            Some("Later observations rule out every run that gets here.")
        }
        true => (here.more || end.more).then(|| figures::more(here.kind)),
        false => Some(INCOMPLETE),
    };
    [layout(&rows, &[])].into_iter().chain(hidden).chain(caveat.map(str::to_owned)).collect()
}

fn outcome_paragraphs(table: &Table, title: &str, style: &Style) -> Vec<String> {
    let shown = &table.rows[..table.rows.len().min(style.hover_rows.max(1))];
    let mut paragraphs = Vec::new();
    if table.kind == AnswerKind::Policy {
        let mut rows = vec![["given", "best choice"].map(str::to_owned)];
        let cells = shown.iter().map(|row| cells(row, style.digits));
        rows.extend(cells.map(|[choice, given, _]| [given, choice]));
        paragraphs.push(layout(&rows, &[]));
    } else {
        let figure = if table.kind == AnswerKind::Ranking { "rank" } else { "probability" };
        let mut rows = vec![[title, figure, ""].map(str::to_owned)];
        rows.extend(shown.iter().map(|row| cells(row, style.digits)));
        paragraphs.push(layout(&rows, &[1]));
    }
    let hidden = table.rows.len() - shown.len();
    if hidden > 0 {
        paragraphs.push(format!("… and {hidden} more."));
    }
    paragraphs
}

fn case_paragraphs(cases: &[(String, Table)], count: usize, style: &Style) -> Vec<String> {
    let shown = &cases[..cases.len().min(style.hover_rows.max(1))];
    let row = |(case, table): &(String, Table)| {
        [text::cut(case, CELL_WIDTH), hints::summary(table, CELL_WIDTH, style.digits)]
            .map(|it| escape(&it))
    };
    let header = ["call", "result"].map(str::to_owned);
    let rows: Vec<_> = [header].into_iter().chain(shown.iter().map(row)).collect();
    let rest = (count > shown.len()).then(|| format!("… and {} more.", count - shown.len()));
    [layout(&rows, &[])].into_iter().chain(rest).collect()
}

fn cells(row: &Row, digits: usize) -> [String; 3] {
    let (figure, bar) = figure_and_bar(&row.weight, digits);
    [escape(&text::outcome(&row.value, CELL_WIDTH)), figure, bar]
}

fn figure_and_bar(weight: &Weight, digits: usize) -> (String, String) {
    match weight {
        // Ranks have no scale of their own. This one shrinks with each rank and never reaches zero.
        Weight::Rank(rank) => (rank.to_string(), bar(1.0 / (f64::from(*rank) + 1.0))),
        Weight::Probability(it) => (figures::probability(it, digits), bar(it.value)),
        Weight::Given(given) if given.is_empty() => ("nothing".to_owned(), String::new()),
        Weight::Given(given) => (escape(&text::cut(given, CELL_WIDTH)), String::new()),
    }
}
