//! What a program printed and its answers, as text for a person.

use surmise_core::{Answer, AnswerKind, Facts, Table, Weight};
use surmise_ide::{Run, figures, sequence, text};

pub fn answers_text(run: &Run, digits: usize) -> String {
    let printed = run.printed.iter().map(|line| text::printable(line) + "\n");
    let alone = run.answers.len() == 1;
    let shared = shared_facts(&run.answers);
    let own = |answer: &Answer| match shared {
        Some(_) => Facts { utility: None, evidence: None, ..answer.facts.clone() },
        None => answer.facts.clone(),
    };
    let mut parts: Vec<_> =
        run.answers.iter().map(|it| answer(it, &own(it), alone, digits)).collect();
    parts.extend(shared.map(|it| fact_lines(&it, digits).map(|line| line + "\n").collect()));
    printed.collect::<String>() + &parts.join("\n")
}

/// The utility and the evidence, if there are several answers and they agree on them. They are
/// then the program's, and are told once.
fn shared_facts(answers: &[Answer]) -> Option<Facts> {
    let distributions = answers.iter().filter(|it| it.table.kind == AnswerKind::Distribution);
    let mut all = distributions.map(|it| (it.facts.utility, it.facts.evidence));
    let (utility, evidence) = all.next().filter(|&it| it != (None, None))?;
    (answers.len() > 1 && all.all(|it| it == (utility, evidence))).then(|| Facts {
        utility,
        evidence,
        ..Facts::default()
    })
}

/// What a reader must know about the rows that a table does not have.
pub fn caveat(table: &Table) -> Option<&'static str> {
    if !table.complete {
        Some(match table.kind {
            AnswerKind::Estimate => "Incomplete: learning ended before the estimate had settled.",
            AnswerKind::Policy => {
                "Incomplete: the search ended early, so rows may be missing or change."
            }
            AnswerKind::Plan => "Incomplete: the search ended early, so a better plan may exist.",
            _ => "Incomplete: the search ended early, so outcomes may be missing.",
        })
    } else if table.more {
        Some(figures::more(table.kind))
    } else {
        let nothing = if table.kind == AnswerKind::Plan { "No plan." } else { "No outcome." };
        table.rows.is_empty().then_some(nothing)
    }
}

fn answer(
    Answer { name, table, .. }: &Answer,
    facts: &Facts,
    alone: bool,
    digits: usize,
) -> String {
    let is_ranking = table.kind == AnswerKind::Ranking;
    let mut lines = Vec::new();
    if table.kind == AnswerKind::Estimate {
        lines.push(format!("estimate {}", text::one_line(name)));
    } else if !(is_ranking && alone) {
        lines.push(text::one_line(name));
    }
    if is_ranking {
        lines.push("Rank    Outcome".to_owned());
    }
    match sequence::heading(table.kind).filter(|_| !table.rows.is_empty()) {
        Some(heading) => lines.extend(steps(table, heading, digits)),
        None => lines.extend(rows(table, digits)),
    }
    lines.extend(fact_lines(facts, digits).map(|line| format!("  {line}")));
    lines.extend(caveat(table).map(str::to_owned));
    lines.join("\n") + "\n"
}

/// A line for each step of each row. A row's probability stands beside its first.
fn steps<'t>(table: &'t Table, heading: &'t str, digits: usize) -> impl Iterator<Item = String> {
    let mut lines = vec![("probability".to_owned(), "step".to_owned(), heading)];
    for row in &table.rows {
        let mut figure = match &row.weight {
            Weight::Probability(it) => figures::probability(it, digits),
            _ => String::new(),
        };
        let steps = sequence::lines(&row.value).into_iter();
        lines.extend(steps.map(|(steps, value)| (std::mem::take(&mut figure), steps, value)));
    }
    let left = lines.iter().map(|it| text::width(&it.0)).max().unwrap_or(0);
    let middle = lines.iter().map(|it| it.1.len()).max().unwrap_or(0);
    lines.into_iter().map(move |(figure, steps, value)| {
        format!("  {figure:>left$}  {steps:>middle$}  {}", text::one_line(value))
    })
}

fn rows(Table { kind, rows, .. }: &Table, digits: usize) -> impl Iterator<Item = String> {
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
                let figure = match kind {
                    // One that has not settled has no bounds but 0 and 1.
                    AnswerKind::Estimate => figures::percent(probability.value, digits),
                    _ => figures::probability(probability, digits),
                };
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
    // Impossible evidence gives no answer, so 0 means that a float cannot hold it.
    let chance = |share| if share > 0.0 { percent(share) } else { "below 1e-300%".to_owned() };
    let number = |value| figures::number(value, digits);
    let all = [
        ("termination", termination.map(percent)),
        ("mean", mean.map(number)),
        ("utility", utility.map(number)),
        ("evidence", evidence.map(chance)),
        ("steps", steps.map(|steps| steps.to_string())),
    ];
    all.into_iter().filter_map(|(name, figure)| Some(format!("{name}: {}", figure?)))
}
