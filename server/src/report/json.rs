//! The JSON object that scripts and editors read.

use serde_json::{Map, Value, json};
use surmise_core::{Answer, Facts, Row, Weight};
use surmise_ide::{ColumnUnit, Diagnostic, LineIndex, Run, TextRange, sequence};

const VERSION: u32 = 1;

/// `file` is the name that the diagnostics carry.
pub fn json(file: &str, run: &Run) -> Value {
    let mut object = json_of_files([(file, run)]);
    object["answers"] = run.answers.iter().map(answer).collect();
    object["printed"] = json!(run.printed);
    object
}

/// The diagnostics of several files, and no answers.
pub fn json_of_files<'r>(runs: impl IntoIterator<Item = (&'r str, &'r Run)>) -> Value {
    let diagnostics = runs.into_iter().flat_map(|(file, run)| {
        run.diagnostics.iter().map(move |it| diagnostic(file, it, &run.lines))
    });
    let diagnostics: Value = diagnostics.collect();
    json!({ "version": VERSION, "answers": [], "printed": [], "diagnostics": diagnostics })
}

fn answer(Answer { name, table, facts }: &Answer) -> Value {
    let mut object = json!({ "name": name, "kind": table.kind.name(), "complete": table.complete });
    if table.more {
        object["more"] = json!(true);
    }
    let row_with_steps = |it: &Row| {
        let mut row = row(it);
        if sequence::heading(table.kind).is_some() {
            row["steps"] = steps(&it.value);
        }
        row
    };
    object["rows"] = table.rows.iter().map(row_with_steps).collect();
    object["facts"] = Value::Object(known_facts(facts));
    object
}

fn row(row: &Row) -> Value {
    match &row.weight {
        Weight::Given(given) => json!({ "given": given, "value": row.value }),
        figure => weight(figure, json!({ "value": row.value })),
    }
}

/// `object` with the fields of a weight.
pub(super) fn weight(weight: &Weight, mut object: Value) -> Value {
    match weight {
        Weight::Rank(rank) => object["rank"] = json!(rank),
        Weight::Given(given) => object["given"] = json!(given),
        Weight::Probability(probability) => {
            object["probability"] = json!(probability.value);
            if let Some(exact) = &probability.exact {
                object["exact"] = json!(exact);
            }
            if let Some(bounds) = probability.bounds {
                object["bounds"] = json!(bounds);
            }
        }
    }
    object
}

fn steps(sequence: &str) -> Value {
    let stretches = sequence::stretches(sequence).into_iter();
    stretches.map(|it| json!({ "first": it.first, "last": it.last, "value": it.value })).collect()
}

fn known_facts(facts: &Facts) -> Map<String, Value> {
    let Facts { termination, mean, utility, evidence, steps } = facts;
    let all = [
        ("termination", json!(termination)),
        ("mean", json!(mean)),
        ("utility", json!(utility)),
        ("evidence", json!(evidence)),
        ("steps", json!(steps)),
    ];
    let known = all.into_iter().filter(|(_, figure)| !figure.is_null());
    known.map(|(name, figure)| (name.to_owned(), figure)).collect()
}

fn diagnostic(file: &str, diagnostic: &Diagnostic, lines: &LineIndex) -> Value {
    let [start, end] = ends(diagnostic.range, lines);
    let related = diagnostic.related.iter().map(|related| {
        let [start, end] = ends(related.at, lines);
        json!({ "file": file, "message": related.message, "start": start, "end": end })
    });
    json!({
        "file": file,
        "code": diagnostic.code,
        "severity": diagnostic.severity.name(),
        "message": diagnostic.message,
        "start": start,
        "end": end,
        "related": related.collect::<Value>(),
        "notes": diagnostic.notes,
    })
}

pub(super) fn ends(range: TextRange, lines: &LineIndex) -> [Value; 2] {
    [range.start(), range.end()].map(|offset| {
        let position = lines.position(offset, ColumnUnit::Character);
        json!({ "line": position.line + 1, "column": position.column + 1 })
    })
}
