//! The numbers of one row, as the weights of a `dist`.

use surmise_syntax::TextRange;

use crate::scanner::{Word, syntax_error};
use crate::{Error, Fallible, codes};

/// IBAL itself divides weights by a sum that is within 1e-6 of 1.
const LEFT_TO_IBAL: f64 = 9e-7;
/// What rounding to two decimals can do to one number.
const ROUNDING: f64 = 0.005;
/// The range of the miss that a row is allowed, however few or many numbers it has.
const ALLOWED: (f64, f64) = (0.01, 0.03);
/// The error of adding floats, which must not decide a row that is just at the limit.
const NOISE: f64 = 1e-9;

pub struct Weights {
    /// One for each state.
    pub values: Vec<f64>,
    /// The sum in the file, if the values were divided by it.
    pub scaled_from: Option<f64>,
}

/// `whose` names the row in a message, after "the probabilities".
pub fn weights<'w>(
    numbers: impl Iterator<Item = &'w Word<'w>> + Clone,
    whose: impl FnOnce() -> String,
) -> Fallible<Weights> {
    let mut values = numbers.clone().map(probability).collect::<Fallible<Vec<_>>>()?;
    let sum: f64 = values.iter().sum();
    let (miss, positive) = ((sum - 1.0).abs(), values.iter().filter(|&&it| it > 0.0).count());
    if miss > (ROUNDING * positive as f64).clamp(ALLOWED.0, ALLOWED.1) + NOISE {
        let at = numbers.map(|it| it.at).reduce(TextRange::cover).unwrap_or_default();
        let message = format!("the probabilities {} sum to {}, not 1", whose(), sum_text(sum));
        return Err(Error::error(codes::INVALID_PROBABILITY, at, message).into());
    }
    let scaled_from = (miss > LEFT_TO_IBAL || values.iter().any(|&it| it > 1.0)).then_some(sum);
    if scaled_from.is_some() {
        values.iter_mut().for_each(|it| *it /= sum);
    }
    Ok(Weights { values, scaled_from })
}

/// Without the noise of addition.
pub fn sum_text(sum: f64) -> String {
    format!("{sum:.9}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn probability(word: &Word<'_>) -> Fallible<f64> {
    // Rust would also read `inf` and `NaN`.
    let has_digit = word.text.contains(|it: char| it.is_ascii_digit());
    let Some(value) = word.text.parse::<f64>().ok().filter(|_| has_digit) else {
        return Err(syntax_error(word.at, format!("expected a number, found {}", word.quoted())));
    };
    let mut digits = word.text.chars().take_while(|it| !matches!(it, 'e' | 'E'));
    let is_zero = !digits.any(|it| matches!(it, '1'..='9'));
    let fault = match value {
        _ if is_zero => return Ok(0.0),
        _ if value.is_sign_negative() => "is negative",
        0.0 => "is too small for a 64-bit float",
        _ if value > 1.0 + ALLOWED.0 => "is above 1",
        _ => return Ok(value),
    };
    let message = format!("the probability {} {fault}", word.quoted());
    Err(Error::error(codes::INVALID_PROBABILITY, word.at, message).into())
}
