//! What an expectation says of a figure, and whether that is so.

use surmise_core::{Measure, Probability};

use crate::figures;

/// Probabilities that differ by less than this share are equal, since the engines promise no more.
const PRECISION: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Claim {
    pub(super) comparison: Comparison,
    /// Infinite for the rank of what is impossible.
    pub(super) figure: f64,
    pub(super) tolerance: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Below,
    AtMost,
    Above,
    AtLeast,
}

impl Claim {
    fn equal(figure: f64, tolerance: f64) -> Self {
        Self { comparison: Comparison::Equal, figure, tolerance }
    }

    /// `None` if what is known allows both.
    pub(super) fn holds(self, measure: &Measure) -> Option<bool> {
        let ([low, high], slack) = match measure {
            Measure::Rank(rank) => ([rank.map_or(f64::INFINITY, f64::from); 2], 0.0),
            Measure::RankFrom(rank, _) => ([f64::from(*rank), f64::INFINITY], 0.0),
            Measure::Probability(it) => (it.bounds.unwrap_or([it.value; 2]), self.rounding()),
            Measure::Invalid(_) | Measure::Unknown(_) => return None,
        };
        let margin = self.tolerance + slack;
        let (least, most) = (self.figure - margin, self.figure + margin);
        let sides = [(low < least, 0), (low <= most && high >= least, 1), (high > most, 2)];
        let accepted = match self.comparison {
            Comparison::Below => [true, false, false],
            Comparison::AtMost => [true, true, false],
            Comparison::Equal => [false, true, false],
            Comparison::Unequal => [true, false, true],
            Comparison::AtLeast => [false, true, true],
            Comparison::Above => [false, false, true],
        };
        let mut verdicts = sides.into_iter().filter(|it| it.0).map(|(_, side)| accepted[side]);
        let first = verdicts.next()?;
        verdicts.all(|it| it == first).then_some(first)
    }

    /// Impossible and certain are decided exactly, so nothing else may pass for them.
    fn rounding(self) -> f64 {
        match self.figure == 1.0 && self.tolerance == 0.0 {
            true => 0.0,
            false => ((self.figure + self.tolerance) * PRECISION)
                .min((1.0 - self.figure).max(self.tolerance) / 2.0),
        }
    }
}

/// The right side of an `==` that this measure meets.
pub(super) fn spell(measure: &Measure) -> Option<String> {
    const LONGEST_FRACTION: usize = 16;
    let Probability { value, exact, bounds } = match measure {
        Measure::Rank(rank) => return Some(rank.map_or("inf".into(), |it| it.to_string())),
        Measure::Probability(probability) => probability,
        _ => return None,
    };
    let meets = |text: &String, tolerance| {
        text.parse().is_ok_and(|it| Claim::equal(it, tolerance).holds(measure) == Some(true))
    };
    let decimal =
        (10..=15).map(|digits| figures::number(*value, digits)).chain([format!("{value:?}")]);
    let decimal = decimal.into_iter().find(|it| meets(it, 0.0));
    match (decimal, exact) {
        (Some(decimal), Some(exact)) if decimal.len() > 6 && exact.len() <= LONGEST_FRACTION => {
            Some(exact.clone())
        }
        (Some(decimal), _) => Some(decimal),
        (None, _) => {
            let [low, high] = (*bounds)?;
            let tolerance = figures::number(10f64.powf((high - low).log10().ceil()), 1);
            let middles = (1..=15).map(|digits| figures::number(low.midpoint(high), digits));
            let middle =
                middles.into_iter().find(|it| tolerance.parse().is_ok_and(|by| meets(it, by)))?;
            Some(format!("{middle} +- {tolerance}"))
        }
    }
}

#[cfg(test)]
mod tests {
    use surmise_core::Stop;

    use super::Comparison::*;
    use super::*;

    fn verdicts(figure: f64, measure: &Measure) -> [Option<bool>; 6] {
        [Below, AtMost, Equal, Unequal, AtLeast, Above]
            .map(|comparison| Claim { comparison, figure, tolerance: 0.0 }.holds(measure))
    }

    fn exactly(value: f64) -> Measure {
        Measure::Probability(value.into())
    }

    fn between(low: f64, high: f64) -> Measure {
        Measure::Probability(Probability { bounds: Some([low, high]), ..low.into() })
    }

    const BELOW: [Option<bool>; 6] =
        [Some(true), Some(true), Some(false), Some(true), Some(false), Some(false)];
    const EQUAL: [Option<bool>; 6] =
        [Some(false), Some(true), Some(true), Some(false), Some(true), Some(false)];
    const ABOVE: [Option<bool>; 6] =
        [Some(false), Some(false), Some(false), Some(true), Some(true), Some(true)];

    #[test]
    fn rounding_decides_no_comparison() {
        assert_eq!(verdicts(0.3, &exactly(0.1 + 0.2)), EQUAL);
        assert_eq!(verdicts(0.667, &exactly(2.0 / 3.0)), BELOW);
        assert_eq!(Claim::equal(0.5, 0.1).holds(&exactly(0.6)), Some(true));
        assert_eq!(Claim::equal(0.5, 0.1).holds(&exactly(0.6001)), Some(false));
    }

    #[test]
    fn the_rare_is_not_impossible_and_the_likely_not_certain() {
        assert_eq!(verdicts(0.0, &exactly(1e-300)), ABOVE);
        assert_eq!(verdicts(1e-12, &exactly(2e-12)), ABOVE);
        assert_eq!(verdicts(1.0, &exactly(1.0 - 1e-15)), BELOW);
        assert_eq!(verdicts(1.0 - 1e-12, &exactly(1.0)), ABOVE);
    }

    #[test]
    fn bounds_decide_only_what_holds_for_all_between_them() {
        assert_eq!(verdicts(0.7, &between(0.4, 0.6)), BELOW);
        assert_eq!(verdicts(0.5, &between(0.4, 0.6)), [None; 6]);
        assert_eq!(
            verdicts(0.6, &between(0.4, 0.6)),
            [None, Some(true), None, None, None, Some(false)]
        );
    }

    #[test]
    fn an_unfinished_search_bounds_a_rank_from_below() {
        assert_eq!(verdicts(2.0, &Measure::RankFrom(3, Stop::Time)), ABOVE);
        assert_eq!(verdicts(4.0, &Measure::RankFrom(3, Stop::Time)), [None; 6]);
        assert_eq!(verdicts(f64::INFINITY, &Measure::Rank(None)), EQUAL);
        assert_eq!(verdicts(f64::INFINITY, &Measure::Rank(Some(7))), BELOW);
    }

    #[test]
    fn a_figure_is_spelled_as_briefly_as_holds() {
        let fraction = |value: f64, exact: &str| {
            Measure::Probability(Probability { exact: Some(exact.into()), ..value.into() })
        };
        assert_eq!(spell(&fraction(0.25, "1/4")).unwrap(), "0.25");
        assert_eq!(spell(&fraction(2.0 / 3.0, "2/3")).unwrap(), "2/3");
        assert_eq!(spell(&exactly(2.0 / 3.0)).unwrap(), "0.6666666667");
        assert_eq!(spell(&exactly(1.0 - 1e-12)).unwrap(), "0.999999999999");
        assert_eq!(spell(&between(0.4994, 0.5001)).unwrap(), "0.5 +- 0.001");
    }
}
