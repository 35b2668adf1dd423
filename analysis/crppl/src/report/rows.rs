//! Weighted values as the rows of a table.

use dashu::rational::RBig;
use surmise_core::wording::shorten;
use surmise_core::{Probability, Row, Weight};
use surmise_solve::{Scalar, Wide};

use crate::number::{Values, Word};
use crate::program::Type;

/// Figures that differ by less than this share of their size count as a tie.
const TIE: f64 = 1e-12;
/// The bits of the longest denominator that is worth reading.
const LONGEST_FRACTION: usize = 64;
/// The characters of a value in a hint, a hover or a message.
const LONGEST_VALUE: usize = 200;

/// The one row of an answer that has no variable.
pub const TERMINATES: &str = "terminates";

pub struct Weighted<'e> {
    pub value: Word,
    pub chance: Wide,
    pub exact: Option<&'e RBig>,
}

/// Most probable first, ties in the order of their values.
pub fn sort(rows: &mut [Weighted<'_>], values: &Values, ty: Type) {
    rows.sort_unstable_by(|a, b| {
        b.chance.partial_cmp(&a.chance).unwrap_or(std::cmp::Ordering::Equal)
    });
    for tied in rows.chunk_by_mut(|a, b| a.chance - b.chance <= a.chance * TIE.into()) {
        tied.sort_unstable_by(|a, b| {
            b.exact.cmp(&a.exact).then_with(|| values.order(a.value, b.value, ty))
        });
    }
}

pub fn probability(chance: Wide, is_certain: bool) -> Probability {
    Probability::rounded(chance.to_f64(), !chance.is_zero(), is_certain)
}

pub fn exactly(chance: &RBig) -> Probability {
    let exact = (chance.length() <= LONGEST_FRACTION).then(|| chance.to_string());
    Probability { exact, ..probability(chance.into(), chance.is_one()) }
}

pub fn row(value: String, probability: Probability) -> Row {
    Row { value, weight: Weight::Probability(probability) }
}

pub fn abridged(values: &Values, value: Word, ty: Type) -> String {
    shorten(&values.text(value, ty), LONGEST_VALUE)
}

/// As the program would write it.
pub fn quoted(values: &Values, value: Word, ty: Type) -> String {
    let text = abridged(values, value, ty);
    if ty == Type::String { format!("\"{text}\"") } else { text }
}
