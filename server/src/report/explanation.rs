//! An explanation as JSON or text.

use serde_json::{Value, json};
use surmise_core::{Cost, Explanation, Step, StepKind, Verdict, Weight};
use surmise_ide::{LineIndex, Run, TextRange, explanation, text};

use super::json::{ends, json_of_files, weight};

pub fn explanation_json(
    file: &str,
    explanation: Option<&Explanation<TextRange>>,
    run: &Run,
    digits: usize,
) -> Value {
    let mut object = json_of_files([(file, run)]);
    object["explanation"] = explanation.map_or(Value::Null, |it| whole(it, &run.lines, digits));
    object
}

fn whole(explanation: &Explanation<TextRange>, lines: &LineIndex, digits: usize) -> Value {
    let Explanation { answer, value, verdict, steps, complete } = explanation;
    let mut object = json!({ "answer": answer, "value": value, "complete": complete });
    object["verdict"] = json!(match verdict {
        Verdict::Possible { .. } => "possible",
        Verdict::RuledOut => "ruled-out",
        Verdict::NeverProduced => "never-produced",
    });
    object["summary"] = explanation::summary(explanation, lines, digits).into();
    if let Verdict::Possible { run, outcome } = verdict {
        object["run"] = weight(run, json!({}));
        outcome.iter().for_each(|it| object["outcome"] = weight(it, json!({})));
    }
    object["steps"] = steps.iter().map(|it| step(it, lines, digits)).collect();
    object
}

fn step(step: &Step<TextRange>, lines: &LineIndex, digits: usize) -> Value {
    let ([start, end], label) = (ends(step.at, lines), explanation::label(step, digits));
    let mut object = json!({ "kind": step.kind.name(), "text": step.text, "label": label, "start": start, "end": end });
    let Some(cost) = &step.cost else { return object };
    object["cost"] = explanation::cost(cost, digits).into();
    match cost {
        Cost::Rank(rank) => object["rank"] = json!(rank),
        Cost::Probability(it) => object = weight(&Weight::Probability(it.clone()), object),
    }
    object
}

pub fn explanation_text(
    explanation: &Explanation<TextRange>,
    lines: &LineIndex,
    digits: usize,
) -> String {
    let row = |step: &Step<TextRange>| {
        let line = match step.kind {
            StepKind::Gap => String::new(),
            _ => (lines.line_of(step.at.start()) + 1).to_string(),
        };
        let cost = step.cost.as_ref().map(|it| explanation::cost(it, digits));
        [line, cost.unwrap_or_default(), text::one_line(&step.text)]
    };
    let mut rows = vec![["line", "cost", "step"].map(str::to_owned)];
    rows.extend(explanation.steps.iter().map(row));
    let [left, middle] =
        [0, 1].map(|column| rows.iter().map(|it| text::width(&it[column])).max().unwrap_or(0));
    let mut output = explanation::summary(explanation, lines, digits) + "\n";
    if !explanation.steps.is_empty() {
        output.extend(
            rows.iter()
                .map(|[line, cost, step]| format!("  {line:>left$}  {cost:>middle$}  {step}\n")),
        );
    }
    if !explanation.complete {
        output += "Incomplete: the search ended early, so a more plausible run may exist.\n";
    }
    output
}
