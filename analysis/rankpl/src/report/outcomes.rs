//! Where the rows of the answer come from, and the expectations that would pin them.

use surmise_core::{Measure, Origin, Pin, Place, Subject};

use crate::code::Code;
use crate::constant::spell;
use crate::measure::FUNCTION;
use crate::program::Program;
use crate::search::Outcome;

const MOST_PINNED: usize = 12;
/// A longer outcome would make an unreadable comment.
const LONGEST_PINNED: usize = 200;

/// The answer comes from the last `return`, and a row from the one that its best run leaves by.
pub fn origins(program: &Program, code: &Code, rows: &[Outcome]) -> Vec<Origin<Place>> {
    let last = code.returns().next_back().map(|(_, statement)| statement);
    let Some(whole) = last.or(program.start()) else { return Vec::new() };
    let own = rows.iter().enumerate().filter_map(|(index, row)| {
        let at = code.return_at(row.trail.exit).filter(|&at| at != whole)?;
        Some(Origin { answer: 0, row: Some(index), at })
    });
    [Origin { answer: 0, row: None, at: whole }].into_iter().chain(own).collect()
}

/// Each `return` of the program offers to pin the first rows.
pub fn pins(code: &Code, rows: &[Outcome]) -> Vec<Pin> {
    let is_legible =
        |row: &&Outcome| row.text.len() <= LONGEST_PINNED && !row.text.contains(is_unspellable);
    let figure = |row: &Outcome| {
        let subject = Subject { function: FUNCTION.to_owned(), argument: spell(&row.value) };
        (subject, Measure::Rank(Some(row.rank as u32)))
    };
    let figures: Vec<_> = rows.iter().take(MOST_PINNED).filter(is_legible).map(figure).collect();
    let pin = |(_, at)| Pin { at, after: at, what: "the result".into(), figures: figures.clone() };
    code.returns().filter(|_| !figures.is_empty()).map(pin).collect()
}

fn is_unspellable(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\r' | '\t' | '\u{c}')
}
