//! An explanation in words.

use surmise_core::{Cost, Explanation, Step, StepKind, Verdict, Weight};
use surmise_syntax::TextRange;

use crate::{LineIndex, figures, text};

const WIDTH: usize = 80;

/// One or two sentences that stand above the steps.
pub fn summary(explanation: &Explanation<TextRange>, lines: &LineIndex, digits: usize) -> String {
    let Explanation { answer, value, verdict, steps, complete } = explanation;
    let (answer, shown) = (text::cut(answer, WIDTH), text::outcome(value, WIDTH));
    // A plan or a history has punctuation of its own, which would run into the sentence.
    let outcome = match value.contains([':', ';']) || answer.contains('=') {
        true => format!("`{shown}` as the outcome of `{answer}`"),
        false => format!("{answer} = {shown}"),
    };
    let found = if *complete { "" } else { " found" };
    match verdict {
        Verdict::Possible { run: Weight::Rank(rank), .. } if *complete => {
            format!("{outcome} has rank {rank}, by this run.")
        }
        Verdict::Possible { run, outcome: Some(whole) } => {
            let [run, whole] = [run, whole].map(|it| weight(it, digits));
            match run == whole {
                true => format!("{outcome} has {whole}, by this run."),
                false => format!("{outcome} has {whole}. Its most plausible run{found} has {run}."),
            }
        }
        Verdict::Possible { run, outcome: None } => {
            format!("The most plausible run{found} with {outcome} has {}.", weight(run, digits))
        }
        Verdict::RuledOut => {
            let failed = steps.iter().find(|step| step.kind == StepKind::Violation);
            let place = failed.map(|it| format!(" on line {}", lines.line_of(it.at.start()) + 1));
            let place = place.unwrap_or_default();
            match complete {
                true => format!(
                    "{outcome} is impossible. The observation{place} rules out this run, which would give it."
                ),
                false => format!(
                    "No run with {outcome} was found: the observation{place} rules out this one."
                ),
            }
        }
        Verdict::NeverProduced if *complete => {
            format!("{outcome} is impossible: no run gives it, whatever is observed.")
        }
        Verdict::NeverProduced => format!("No run with {outcome} was found."),
    }
}

fn weight(weight: &Weight, digits: usize) -> String {
    match weight {
        Weight::Rank(rank) => format!("rank {rank}"),
        Weight::Probability(it) => format!("probability {}", figures::probability(it, digits)),
        Weight::Given(given) => text::cut(given, WIDTH),
    }
}

pub fn cost(cost: &Cost, digits: usize) -> String {
    match cost {
        Cost::Rank(rank) => format!("rank {rank:+}"),
        Cost::Probability(it) => figures::probability(it, digits),
    }
}

/// A step with its cost, to stand beside its line.
pub fn label(step: &Step<TextRange>, digits: usize) -> String {
    let words = text::cut(&step.text, WIDTH);
    match &step.cost {
        Some(Cost::Rank(0)) => words,
        Some(it) => format!("{words} ({})", cost(it, digits)),
        None => words,
    }
}
