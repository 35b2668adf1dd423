//! Numbers as people read them. Rounding never makes the unlikely impossible or the likely certain.

use surmise_core::{AnswerKind, Probability};

const MAX_DIGITS: usize = 15;

/// A probability as a percentage, or its bounds as two that enclose them. Bounds that round to the
/// same figure give that one, unless it would pass for impossible or certain.
pub fn probability(probability: &Probability, digits: usize) -> String {
    let Some([low, high]) = probability.bounds else { return percent(probability.value, digits) };
    if high < 1e-302 {
        return "below 1e-300%".to_owned();
    }
    let bound = |share: f64, way| round(share.clamp(0.0, 1.0) * 100.0, digits, way);
    let near = bound(low, Way::Near);
    if near == bound(high, Way::Near) && near != 0.0 && near != 100.0 {
        return format!("≈{}%", plain(near));
    }
    format!("{}%–{}%", plain(bound(low, Way::Down)), plain(bound(high, Way::Up)))
}

/// What to say under a table that has only its first rows.
pub fn more(kind: AnswerKind) -> &'static str {
    match kind {
        AnswerKind::Ranking => "Less plausible outcomes may follow.",
        _ => "Less likely outcomes are left out.",
    }
}

/// What a row is, to say that there is none.
pub fn row_noun(kind: AnswerKind) -> &'static str {
    if kind == AnswerKind::Plan { "plan" } else { "outcome" }
}

/// Only 0 gives `0%`, and only 1 gives `100%`.
pub fn percent(share: f64, digits: usize) -> String {
    let percent = share.clamp(0.0, 1.0) * 100.0;
    let mut roundings = (digits.min(MAX_DIGITS)..=MAX_DIGITS).map(|n| round(percent, n, Way::Near));
    match roundings.find(|&rounded| rounded != 100.0 || share >= 1.0) {
        Some(rounded) => format!("{}%", plain(rounded)),
        None => "almost 100%".to_owned(),
    }
}

/// A number to `digits` significant digits, or as many as its whole part has.
pub fn number(value: f64, digits: usize) -> String {
    plain(round(value, digits, Way::Near))
}

#[derive(Clone, Copy)]
enum Way {
    Down,
    Near,
    Up,
}

fn round(value: f64, digits: usize, way: Way) -> f64 {
    if value == 0.0 || !value.is_finite() {
        return value + 0.0;
    }
    let exponent = value.abs().log10().floor();
    let digits = digits.max((exponent + 1.0) as usize).clamp(1, MAX_DIGITS);
    // Going through text rounds in decimal, which arithmetic on floats does not.
    let nearest = |value: f64| format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let step = 10f64.powf(exponent + 1.0 - digits as f64);
    let noise = value.abs() * f64::EPSILON;
    match (way, nearest(value)) {
        (Way::Down, near) if near > value + noise => nearest(near - step),
        (Way::Up, near) if near < value - noise => nearest(near + step),
        (_, near) => near,
    }
}

fn plain(value: f64) -> String {
    match value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        true => format!("{value}"),
        false => format!("{value:e}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_has_the_digits_asked_for_and_no_trailing_zeros() {
        assert_eq!(percent(0.5, 3), "50%");
        assert_eq!(percent(2.0 / 3.0, 3), "66.7%");
        assert_eq!(percent(2.0 / 3.0, 5), "66.667%");
        assert_eq!(percent(0.07, 3), "7%");
    }

    #[test]
    fn only_zero_and_one_print_as_impossible_and_certain() {
        assert_eq!(percent(0.0, 3), "0%");
        assert_eq!(percent(1.0, 3), "100%");
        assert_eq!(percent(0.99999, 3), "99.999%");
        assert_eq!(percent(1.0 - f64::EPSILON, 3), "almost 100%");
        assert_eq!(percent(0.001, 3), "0.1%");
        assert_eq!(percent(1.234e-12, 3), "1.23e-10%");
    }

    #[test]
    fn no_probability_prints_outside_zero_and_one() {
        assert_eq!(percent(1.0 + 1e-9, 12), "100%");
        assert_eq!(percent(-1e-17, 3), "0%");
    }

    fn between(low: f64, high: f64) -> String {
        probability(&Probability { value: low, exact: None, bounds: Some([low, high]) }, 3)
    }

    #[test]
    fn bounds_are_rounded_outwards() {
        assert_eq!(between(0.4994, 0.5001), "49.9%–50.1%");
        assert_eq!(between(0.07, 0.25), "7%–25%");
    }

    #[test]
    fn bounds_that_round_alike_are_one_figure_but_never_zero_or_one() {
        assert_eq!(between(0.49999999995, 0.50000000005), "≈50%");
        assert_eq!(between(1.2341e-12, 1.2342e-12), "≈1.23e-10%");
        assert_eq!(between(0.99999, 1.0), "99.9%–100%");
        assert_eq!(between(0.99998, 0.99999), "99.9%–100%");
        assert_eq!(between(0.0, 1e-12), "0%–1e-10%");
    }

    #[test]
    fn a_number_keeps_its_whole_part() {
        assert_eq!(number(12345.6, 3), "12346");
        assert_eq!(number(-1.0 / 3.0, 3), "-0.333");
    }
}
