//! Answers as one table for a spreadsheet.

use surmise_core::{Answer, AnswerKind, Row, Weight};

/// The columns after `answer` and `value`. A column is there if some answer has it.
const COLUMNS: [&str; 8] =
    ["rank", "probability", "exact", "low", "high", "given", "utility", "evidence"];

pub fn csv(answers: &[Answer]) -> String {
    let mut columns = COLUMNS.to_vec();
    columns.retain(|&column| answers.iter().any(|it| has_column(it, column)));

    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write = |record: Vec<String>| {
        writer.write_record(record).expect("records of one length can be written to memory");
    };
    write(["answer", "value"].iter().chain(&columns).map(|&name| name.to_owned()).collect());
    for answer in answers {
        for row in &answer.table.rows {
            let figures =
                columns.iter().map(|column| cell(answer, row, column).unwrap_or_default());
            write([inert(&answer.name), inert(&row.value)].into_iter().chain(figures).collect());
        }
    }
    let bytes = writer.into_inner().expect("memory can be written to");
    String::from_utf8(bytes).expect("every cell is text")
}

fn has_column(answer: &Answer, column: &str) -> bool {
    match answer.table.kind {
        _ if column == "utility" => answer.facts.utility.is_some(),
        _ if column == "evidence" => answer.facts.evidence.is_some(),
        AnswerKind::Ranking => column == "rank",
        AnswerKind::Policy => column == "given",
        _ => !matches!(column, "rank" | "given"),
    }
}

fn cell(answer: &Answer, row: &Row, column: &str) -> Option<String> {
    // Unlike `Display`, this does not spell out three hundred zeros.
    let number = |figure: f64| format!("{figure:?}");
    match (&row.weight, column) {
        (Weight::Rank(rank), "rank") => Some(rank.to_string()),
        (Weight::Probability(it), "probability") => Some(number(it.value)),
        (Weight::Probability(it), "exact") => it.exact.clone(),
        (Weight::Probability(it), "low") => it.bounds.map(|[low, _]| number(low)),
        (Weight::Probability(it), "high") => it.bounds.map(|[_, high]| number(high)),
        (Weight::Given(given), "given") => Some(inert(given)),
        (_, "utility") => answer.facts.utility.map(number),
        (_, "evidence") => answer.facts.evidence.map(number),
        _ => None,
    }
}

/// The text, with an apostrophe before it if a spreadsheet would run it as a formula.
fn inert(text: &str) -> String {
    let is_negative_number = text.starts_with('-') && text.parse().is_ok_and(f64::is_finite);
    let acts =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if acts && !is_negative_number { "'" } else { "" })
}
