//! Today's answers, as expectations that could be written down.

use rustc_hash::FxHashMap;
use surmise_core::{AnswerKind, Evaluation, Measure, Pin, Row, Subject, Weight};

use super::place;
use crate::measure::PROBABILITY;
use crate::program::{ItemKind, Program};

const MOST_FIGURES: usize = 12;
/// A longer value makes no comment that anyone would read.
const LONGEST_VALUE: usize = 200;

pub fn pins(program: &Program, evaluation: &Evaluation) -> Vec<Pin> {
    // A subject stands at the end of the program, where a later binding hides an earlier one.
    let visible: FxHashMap<_, _> =
        program.visible.iter().map(|&it| (program[it].name.as_str(), it)).collect();
    let items = program.items.iter().filter_map(|item| match item.kind {
        ItemKind::Define(variable, _) | ItemKind::Decide { variable, .. } => {
            Some((variable, item.at))
        }
        _ => None,
    });
    let items: FxHashMap<_, _> = items.collect();
    let pins = evaluation.origins.iter().filter(|it| it.row.is_none()).filter_map(|origin| {
        let answer = &evaluation.answers[origin.answer];
        let (name, table) = (answer.name.as_str(), &answer.table);
        let (at, what) = match (&program.result, visible.get(name)) {
            _ if !table.complete || table.kind != AnswerKind::Distribution => return None,
            (Some(result), None) => (result.at, "the result".to_owned()),
            (None, Some(&it)) if program[it].at == origin.at.node => {
                (*items.get(&it)?, format!("`{name}`"))
            }
            _ => return None,
        };
        let mut figures: Vec<_> =
            table.rows.iter().filter_map(|row| figure(name, row)).take(MOST_FIGURES).collect();
        // The chance of `false` is what that of `true` leaves.
        if table.rows.len() == 2
            && figures.len() == 2
            && figures.iter().any(|it| it.0.argument == name)
        {
            figures.retain(|it| it.0.argument == name);
        }
        (!figures.is_empty()).then(|| Pin { at: place(at), after: place(at), what, figures })
    });
    pins.collect()
}

fn figure(name: &str, row: &Row) -> Option<(Subject, Measure)> {
    let Weight::Probability(chance) = &row.weight else { return None };
    let argument = match row.value.as_str() {
        "true" => name.to_owned(),
        "false" => format!("~{name}"),
        // No `==` holds of an error or a function.
        value
            if value.len() > LONGEST_VALUE
                || value.contains("ERROR")
                || value.contains("<fun>") =>
        {
            return None;
        }
        value => format!("{name} == {value}"),
    };
    let subject = Subject { function: PROBABILITY.to_owned(), argument };
    chance.bounds.is_none().then(|| (subject, Measure::Probability(chance.clone())))
}
