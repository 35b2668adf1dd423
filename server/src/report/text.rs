//! What a program printed and its answers, as text for a person.

use surmise_core::{Answer, AnswerKind, Facts, Row, Table, Weight};
use surmise_ide::{Run, figures, text};

pub fn answers_text(run: &Run, digits: usize) -> String {
    let printed = run.printed.iter().map(|line| text::printable(line) + "\n");
    let alone = run.answers.len() == 1;
    let answers: Vec<_> = run.answers.iter().map(|it| answer(it, alone, digits)).collect();
    printed.collect::<String>() + &answers.join("\n")
}

/// What a reader must know about the rows that a table does not have.
pub fn caveat(table: &Table) -> Option<&'static str> {
    if !table.complete {
        Some("Incomplete: the search ended early, so outcomes may be missing.")
    } else if table.more {
        Some(figures::more(table.kind))
    } else {
        table.rows.is_empty().then_some("No outcome.")
    }
}

fn answer(Answer { name, table, facts }: &Answer, alone: bool, digits: usize) -> String {
    let is_ranking = table.kind == AnswerKind::Ranking;
    let mut lines = Vec::new();
    if !(is_ranking && alone) {
        lines.push(text::one_line(name));
    }
    if is_ranking {
        lines.push("Rank    Outcome".to_owned());
    }
    lines.extend(rows(&table.rows, digits));
    lines.extend(fact_lines(facts, digits));
    lines.extend(caveat(table).map(str::to_owned));
    lines.join("\n") + "\n"
}

fn rows(rows: &[Row], digits: usize) -> impl Iterator<Item = String> {
    // One long value must not push every other row's figure off the screen.
    const WIDEST_ALIGNED: usize = 40;
    let widths = rows.iter().filter_map(|row| match &row.weight {
        Weight::Rank(_) => None,
        Weight::Probability(_) => Some(text::width(&row.value)),
        Weight::Given(given) => Some(text::width(given)),
    });
    let width = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
    rows.iter().map(move |row| {
        let value = text::one_line(&row.value);
        match &row.weight {
            Weight::Rank(rank) => format!(" {rank:>3}    {value}"),
            Weight::Given(given) if given.is_empty() => format!("  {value}"),
            Weight::Given(given) => {
                format!("  {}  ->  {value}", text::pad(&text::one_line(given), width))
            }
            Weight::Probability(probability) => {
                let figure = figures::probability(probability, digits);
                let fraction = probability.exact.as_ref().filter(|exact| exact.contains('/'));
                let exact = fraction.map(|exact| format!("  ({exact})"));
                format!("  {}  {figure:>6}{}", text::pad(&value, width), exact.unwrap_or_default())
            }
        }
    })
}

fn fact_lines(facts: &Facts, digits: usize) -> impl Iterator<Item = String> {
    let Facts { termination, mean, utility, evidence, steps } = *facts;
    let percent = |share| figures::percent(share, digits);
    let number = |value| figures::number(value, digits);
    let all = [
        ("termination", termination.map(percent)),
        ("mean", mean.map(number)),
        ("utility", utility.map(number)),
        ("evidence", evidence.map(percent)),
        ("steps", steps.map(|steps| steps.to_string())),
    ];
    all.into_iter().filter_map(|(name, figure)| Some(format!("  {name}: {}", figure?)))
}
