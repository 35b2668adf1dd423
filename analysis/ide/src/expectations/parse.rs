//! `expect FUNCTION(ARGUMENT) COMPARISON FIGURE [+- TOLERANCE]`.

use surmise_core::Subject;
use surmise_core::names::closed_argument;

use super::claim::{Claim, Comparison};

const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("<", Comparison::Below),
    (">", Comparison::Above),
];

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Parsed {
    pub(super) subject: Subject,
    pub(super) claim: Claim,
    /// Where the comparison, the figure and the end of the claim lie in the text.
    pub(super) offsets: [usize; 3],
}

pub(super) fn parse(text: &str) -> Result<Parsed, String> {
    let (function, rest) = text.split_once('(').unwrap_or((text, ""));
    let function = function.trim_end();
    let argument = closed_argument(rest)
        .ok_or_else(|| format!("the `(` after `{function}` is never closed"))?;
    let claim_text = rest[argument.len() + 1..].trim_start();
    let (comparison, figure_text) = (COMPARISONS.iter())
        .find_map(|&(sign, it)| Some((it, claim_text.strip_prefix(sign)?.trim_start())))
        .ok_or("expected `==`, `!=`, `<`, `<=`, `>` or `>=` after the `)`")?;
    let (figure, mut rest) = number(figure_text)?;
    let mut tolerance = 0.0;
    if let Some(after) =
        ["+-", "+/-", "±", "within"].iter().find_map(|it| rest.trim_start().strip_prefix(it))
    {
        (tolerance, rest) = number(after.trim_start())?;
        if !matches!(comparison, Comparison::Equal | Comparison::Unequal) || tolerance.is_infinite()
        {
            return Err("a tolerance is a finite number, and goes only with `==` or `!=`".into());
        }
    }
    let remark = rest.trim_start();
    if !(remark.is_empty() || remark.starts_with([':', '#']) || remark.starts_with("//")) {
        return Err("expected nothing after the figure; a remark may follow a `:`".into());
    }
    match function {
        "rank" if figure.fract() != 0.0 && figure.is_finite() => {
            return Err("a rank is a whole number, or `inf`".into());
        }
        "P" if figure > 1.0 => {
            return Err("a probability is at most 1; a percentage needs its `%`".into());
        }
        "P" if tolerance >= 1.0 => {
            return Err("a probability's tolerance is below 1; a percentage needs its `%`".into());
        }
        _ => {}
    }
    Ok(Parsed {
        subject: Subject { function: function.into(), argument: argument.trim().into() },
        claim: Claim { comparison, figure, tolerance },
        offsets: [claim_text, figure_text, rest].map(|it| text.len() - it.len()),
    })
}

/// A decimal, a fraction, a percentage or `inf`, and the text after it.
fn number(text: &str) -> Result<(f64, &str), &'static str> {
    if let Some(rest) = ["infinity", "inf", "∞"].iter().find_map(|it| text.strip_prefix(it)) {
        return Ok((f64::INFINITY, rest));
    }
    let (value, rest) = decimal(text)?;
    let is_digit = |it: char| it.is_ascii_digit();
    if rest.strip_prefix(',').is_some_and(|it| it.starts_with(is_digit)) {
        return Err("a decimal has a point, not a comma");
    }
    let next = rest.trim_start();
    // CRPPL writes a fraction as `1//3`. Before anything but a digit, `//` starts a remark.
    let below = match next.strip_prefix("//") {
        Some(below) => Some(below).filter(|it| it.trim_start().starts_with(is_digit)),
        None => next.strip_prefix('/'),
    };
    match below {
        Some(below) => match decimal(below.trim_start())? {
            (0.0, _) => Err("this fraction divides by zero"),
            (divisor, rest) => Ok((value / divisor, rest)),
        },
        None => Ok(next.strip_prefix('%').map_or((value, rest), |rest| (value / 100.0, rest))),
    }
}

fn decimal(text: &str) -> Result<(f64, &str), &'static str> {
    let is_part = |&(at, character): &(usize, char)| match character {
        '+' | '-' => text[..at].ends_with(['e', 'E']),
        _ => character.is_ascii_digit() || ".eE".contains(character),
    };
    let end = text.char_indices().find(|it| !is_part(it)).map_or(text.len(), |(at, _)| at);
    let value: f64 =
        text[..end].parse().map_err(|_| "expected a figure such as `2`, `0.25`, `2/3` or `40%`")?;
    let is_zero = !text[..end]
        .chars()
        .take_while(|it| !it.is_alphabetic())
        .any(|it| ('1'..='9').contains(&it));
    match value.is_normal() || is_zero {
        true => Ok((value, &text[end..])),
        false => Err("this figure is too small or too large to compare"),
    }
}

#[cfg(test)]
mod tests {
    use surmise_core::names::is_expectation;

    use super::*;

    fn figures(text: &str) -> (f64, f64) {
        let claim = parse(text).unwrap().claim;
        (claim.figure, claim.tolerance)
    }

    #[test]
    fn a_figure_has_several_forms() {
        assert_eq!(figures("P(a) == 1 / 4 // why"), (0.25, 0.0));
        assert_eq!(figures("P(a)==25%+-50%: why"), (0.25, 0.5));
        assert_eq!(figures("P(a) != 2.5e-1 ± 1e-3"), (0.25, 0.001));
        assert_eq!(figures("P(a) < 1 %"), (0.01, 0.0));
        assert_eq!(figures("P(a) < 1//4"), (0.25, 0.0));
        assert_eq!(figures("rank(1) < inf"), (f64::INFINITY, 0.0));
    }

    #[test]
    fn an_argument_may_hold_brackets_strings_and_comparisons() {
        let subject = parse(r#"P( f(x) == ")\"" ) == 1"#).unwrap().subject;
        assert_eq!(subject.argument, r#"f(x) == ")\"""#);
        assert_eq!(parse("rank([“)”, \"“\"]) == 1").unwrap().subject.argument, "[“)”, \"“\"]");
    }

    #[test]
    fn prose_is_no_expectation() {
        for prose in
            ["the pump to fail", "delay(s) here", "a wait (of 2) == fine", "(roughly) half"]
        {
            assert!(!is_expectation(prose), "{prose}");
        }
        assert!(["P(", "p (a)", "Rank(1) = 2", "Prob(a) != 1"].into_iter().all(is_expectation));
    }

    #[test]
    fn each_slip_is_named() {
        for (text, words) in [
            ("P(a == 1", "never closed"),
            ("P(a) = 1", "expected `==`"),
            ("P(a) == half", "expected a figure"),
            ("P(a) == -1", "expected a figure"),
            ("P(a) == 0,5", "not a comma"),
            ("P(a) == 1/0", "by zero"),
            ("P(a) == 1e-400", "too small"),
            ("P(a) == 50", "at most 1"),
            ("P(a) < 0.5 +- 0.1", "only with"),
            ("P(a) == 1 - 0.3", "nothing after"),
            ("P(a) < 1/2%", "nothing after"),
            ("P(a) == 0.5 +- 5", "tolerance is below 1"),
            ("rank(1) == 0.5", "whole number"),
        ] {
            assert!(parse(text).unwrap_err().contains(words), "{text}");
        }
    }
}
