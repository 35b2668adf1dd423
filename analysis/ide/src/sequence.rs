//! A plan, a history or a diagnosis, taken apart into its steps.

use surmise_core::AnswerKind;

const BETWEEN_STEPS: &str = "; ";

/// Steps in a row that read alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stretch<'v> {
    pub first: u32,
    pub last: u32,
    pub value: &'v str,
}

impl Stretch<'_> {
    /// Such as `3` or `3..7`.
    pub fn steps(&self) -> String {
        match self.first == self.last {
            true => self.first.to_string(),
            false => format!("{}..{}", self.first, self.last),
        }
    }
}

/// The title of the column of steps' values, if the rows of this kind are sequences.
pub fn heading(kind: AnswerKind) -> Option<&'static str> {
    match kind {
        AnswerKind::Plan => Some("actions"),
        AnswerKind::Sequences => Some("what holds"),
        _ => None,
    }
}

/// Those of a value such as `0: a & b; 1: c`. The value `none` has none.
pub fn stretches(sequence: &str) -> Vec<Stretch<'_>> {
    let steps = sequence.split(BETWEEN_STEPS).filter_map(|it| {
        let (step, value) = it.split_once(": ")?;
        Some((step.parse::<u32>().ok()?, value))
    });
    let mut stretches = Vec::<Stretch<'_>>::new();
    for (step, value) in steps {
        match stretches.last_mut() {
            Some(it) if it.value == value && step.checked_sub(1) == Some(it.last) => it.last = step,
            _ => stretches.push(Stretch { first: step, last: step, value }),
        }
    }
    stretches
}

/// The steps and the value for each line of a table. There is at least one.
pub fn lines(sequence: &str) -> Vec<(String, &str)> {
    match &stretches(sequence)[..] {
        [] => vec![(String::new(), sequence)],
        all => all.iter().map(|it| (it.steps(), it.value)).collect(),
    }
}

/// On one line, as in `0..2: a; 3: b`.
pub(crate) fn brief(sequence: &str) -> String {
    let part = |(steps, value): (String, &str)| match steps.is_empty() {
        true => value.to_owned(),
        false => format!("{steps}: {value}"),
    };
    lines(sequence).into_iter().map(part).collect::<Vec<_>>().join(BETWEEN_STEPS)
}
