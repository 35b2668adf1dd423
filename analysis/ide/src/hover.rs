//! Signatures and beliefs as Markdown.

use surmise_core::{AnswerKind, Content, Row, Table, Weight};
use surmise_syntax::{TextRange, TextSize};

use crate::beliefs::Shown;
use crate::db::{Database, SourceFile};
use crate::locator::Locator;
use crate::markdown::{bar, escape, layout};
use crate::{Hover, Style, figures, hints, live, queries, sequence, text, timeline};

const CELL_WIDTH: usize = 60;
const RULE: &str = "\n\n---\n\n";
const INCOMPLETE: &str = "Incomplete: the evaluation stopped early.";

/// A name's signature, above the beliefs about it here or else where it is bound. Other text has
/// only beliefs.
pub(crate) fn hover(
    db: &Database,
    file: SourceFile,
    offset: TextSize,
    style: &Style,
) -> Option<Hover> {
    let (shown, locator) = (live::beliefs(db, file), Locator::new(db, file));
    let is_asked = |place| touches(locator.range(place), offset);
    let Some(signature) = queries::link(db, file).signature(&is_asked) else {
        return of_beliefs(&shown, offset, style);
    };
    let [range, definition] = [signature.at, signature.definition].map(|it| locator.range(it));
    let fenced = |code: &str| format!("```{}\n{code}\n```", locator.language().info().id);
    let mut markdown = fenced(&signature.text);
    // The figures come first, since an editor shows only the top of a long hover.
    let beliefs = [range, definition].into_iter().find_map(|at| about(&shown, at, style));
    beliefs.iter().for_each(|beliefs| markdown.extend([RULE, beliefs]));
    for (index, remark) in signature.remarks.iter().enumerate() {
        let gap = if index == 0 && beliefs.is_some() { RULE } else { "\n\n" };
        markdown.extend([gap, &remark.text]);
        if !remark.code.is_empty() {
            markdown.extend(["\n\n", &fenced(&remark.code.join("\n"))]);
        }
    }
    Some(Hover { range, markdown })
}

/// The beliefs about the smallest piece of text at `offset`.
pub(crate) fn of_beliefs(shown: &[Shown], offset: TextSize, style: &Style) -> Option<Hover> {
    let ranges = shown.iter().map(|it| it.belief.at).filter(|&at| touches(at, offset));
    let range = ranges.min_by_key(|at| (at.end() == offset, at.len()))?;
    Some(Hover { range, markdown: about(shown, range, style)? })
}

fn touches(range: TextRange, offset: TextSize) -> bool {
    !range.is_empty() && range.contains_inclusive(offset)
}

fn about(shown: &[Shown], range: TextRange, style: &Style) -> Option<String> {
    let sections = shown.iter().filter(|it| it.belief.at == range).map(|it| section(it, style));
    sections.reduce(|above, below| above + RULE + &below)
}

fn section(Shown { belief, stale }: &Shown, style: &Style) -> String {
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
        Content::Series(series) => timeline::series(series, belief.scope, style),
        Content::Table(table) => {
            let subject = if belief.subject.is_empty() { "value" } else { &belief.subject };
            let subject = escape(&text::cut(subject, CELL_WIDTH));
            // VS Code sets the next heading close by, and a bare scope would run into it.
            let scope = belief.scope.map(|scope| format!(" ({scope})")).unwrap_or_default();
            table_paragraphs(table, &(subject + &scope), style)
        }
    };
    if *stale {
        paragraphs.push("Stale: this is from before the program had an error.".to_owned());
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
    let (figure, bar) = match &row.weight {
        // Ranks have no scale of their own. This one shrinks with each rank and never reaches zero.
        Weight::Rank(rank) => (rank.to_string(), bar(1.0 / (f64::from(*rank) + 1.0))),
        Weight::Probability(it) => (figures::probability(it, digits), bar(it.value)),
        Weight::Given(given) if given.is_empty() => ("nothing".to_owned(), String::new()),
        Weight::Given(given) => (escape(&text::cut(given, CELL_WIDTH)), String::new()),
    };
    [escape(&text::outcome(&row.value, CELL_WIDTH)), figure, bar]
}
