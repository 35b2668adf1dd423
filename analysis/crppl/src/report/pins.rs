//! Today's answers, as figures that expectations can speak of.

use surmise_core::{Answer, Measure, Pin, Row, Subject, Weight};

use super::origins::assignments;
use crate::export::text::Text;
use crate::measure::FUNCTION;
use crate::program::{Program, Type, Value};

const MOST_FIGURES: usize = 12;
/// The characters of a value that is worth writing down.
const LONGEST_VALUE: usize = 80;

/// The answers are those about the variables of `main`, and are complete.
pub fn all(program: &Program, answers: &[Answer]) -> Vec<Pin> {
    let main = &program[program.main];
    // An expectation is about the end of the program, so it reads best there.
    let Some(after) = main.body.last().map(|last| main.place(last.whole)) else {
        return Vec::new();
    };
    let assignments = assignments(main, &main.body);
    let pin = |(index, answer): (usize, &Answer)| {
        let (name, rows) = (answer.name.as_str(), &answer.table.rows);
        let ty = main.variables.get(index).map(|variable| variable.ty);
        // Where the program surely ends, the chance of `true` tells that of `false`.
        let is_implied = |row: &&Row| {
            ty == Some(Type::Boolean)
                && row.value == "false"
                && rows.len() > 1
                && answer.facts.termination == Some(1.0)
        };
        let rows = rows.iter().filter(|row| !is_implied(row)).take(MOST_FIGURES);
        let figures: Vec<_> = rows.filter_map(|row| figure(name, ty, row)).collect();
        let last = assignments.get(name).and_then(|all| all.last());
        let at = last.map_or(main.at, |last| main.place(last.at));
        let what =
            if ty.is_some() { format!("`{name}`") } else { "the chance of ending".to_owned() };
        (!figures.is_empty()).then_some(Pin { at, after, what, figures })
    };
    answers.iter().enumerate().filter_map(pin).collect()
}

/// A program without variables has an answer without a type.
fn figure(name: &str, ty: Option<Type>, Row { value, weight }: &Row) -> Option<(Subject, Measure)> {
    let Weight::Probability(probability) = weight else { return None };
    if probability.bounds.is_some() || value.len() > LONGEST_VALUE {
        return None;
    }
    let argument = match ty {
        None => "true".to_owned(),
        Some(Type::Boolean) if value == "true" => name.to_owned(),
        Some(Type::Boolean) => format!("!{name}"),
        Some(Type::Number) => format!("{name} == {value}"),
        Some(Type::String) => format!("{name} == {}", Text::literal(&Value::String(value.into()))),
    };
    Some((
        Subject { function: FUNCTION.to_owned(), argument },
        Measure::Probability(probability.clone()),
    ))
}
