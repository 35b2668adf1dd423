//! Probabilities, priors and rewards: read exactly, checked, and only then rounded.

use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;
use surmise_core::wording::shorten;
use surmise_core::{Diagnostic, Edit, Fix, NodeId, codes};
use surmise_solve::Wide;
use surmise_syntax::ast::AstNode;
use surmise_syntax::ibal::ast::{Decimal, Dist, Figure, FigureValue};

use super::Lowerer;
use crate::codes::INVALID_PROBABILITY;
use crate::program::{Chance, Real};

/// How far the weights of a `dist` may miss 1, with a little room for rounding in their sum.
const TOLERANCE: f64 = 1e-6 + 1e-13;
const LONGEST_QUOTED: usize = 30;
/// Exact sums of more weights than this could take long.
const MOST_MENDED: usize = 256;

enum Number {
    /// A numerator and a denominator that floats hold exactly. Nearly every number is one.
    Short(f64, f64),
    Long(RBig),
}

impl Number {
    /// A figure with a syntax error reads as 0.
    fn read(figure: &Figure) -> Self {
        let read = |value: FigureValue<'_>| Self::short(value).unwrap_or_else(|| Self::long(value));
        figure.read(read).unwrap_or(Self::Short(0.0, 1.0))
    }

    fn short(value: FigureValue<'_>) -> Option<Self> {
        let Decimal { whole, places, exponent } = value.numerator;
        let digits = (whole.bytes().chain(places.bytes()))
            .try_fold(0i64, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))?;
        let scale = |power: i32| 10i64.checked_pow(power.max(0) as u32);
        let above = digits.checked_mul(scale(exponent)?)?;
        let below = value.denominator.checked_mul(scale(-exponent)?)?;
        let signed = if value.is_negative { -above } else { above };
        (above.max(below) < 1 << f64::MANTISSA_DIGITS)
            .then_some(Self::Short(signed as f64, below as f64))
    }

    fn long(value: FigureValue<'_>) -> Self {
        let Decimal { whole, places, exponent } = value.numerator;
        let digits: IBig = [whole, places].concat().parse().unwrap_or_default();
        let scale = |power: i32| UBig::from(10u8).pow(power.max(0) as usize);
        let below = scale(-exponent) * value.denominator.unsigned_abs();
        let size = RBig::from_parts(digits * scale(exponent), below);
        Self::Long(if value.is_negative { -size } else { size })
    }

    fn complement(&self) -> Self {
        match self {
            Self::Short(above, below) => Self::Short(below - above, *below),
            Self::Long(ratio) => Self::Long(RBig::ONE - ratio),
        }
    }

    fn is_probability(&self) -> bool {
        match self {
            Self::Short(above, below) => (0.0..=*below).contains(above),
            Self::Long(ratio) => (RBig::ZERO..=RBig::ONE).contains(ratio),
        }
    }

    fn exact(self) -> RBig {
        match self {
            Self::Short(above, below) => RBig::from(above as i64) / RBig::from(below as i64),
            Self::Long(ratio) => ratio,
        }
    }

    fn rounded(&self) -> Wide {
        match self {
            Self::Short(above, below) => (above / below).into(),
            Self::Long(ratio) => ratio.into(),
        }
    }
}

impl Lowerer<'_> {
    /// The chances of `true` and of `false`.
    pub(super) fn flip(&mut self, figure: &Figure, form: NodeId) -> [Chance; 2] {
        let chance =
            self.probability(figure, form, "probability").unwrap_or(Number::Short(0.0, 1.0));
        [chance.rounded(), chance.complement().rounded()].map(Chance)
    }

    /// `None` after an error.
    pub(super) fn weight(&mut self, figure: &Figure, form: NodeId) -> Option<Chance> {
        Some(Chance(self.probability(figure, form, "weight")?.rounded()))
    }

    pub(super) fn normalise<T>(&mut self, outcomes: &mut [(Chance, T)], form: NodeId) {
        let sum: Wide = outcomes.iter().map(|it| it.0.0).sum();
        if (sum.to_f64() - 1.0).abs() <= TOLERANCE {
            return outcomes.iter_mut().for_each(|(weight, _)| weight.0 = weight.0 / sum);
        }
        let shown = (sum.to_f64() * 1e9).round() / 1e9;
        let message = format!("these weights add up to {shown}, but must add up to 1");
        self.report(Diagnostic::error(INVALID_PROBABILITY, form, message));
    }

    /// Adds to the errors about a `dist`, from index `since` on, the ways to make it add up to 1.
    pub(super) fn offer_weights(&mut self, dist: &Dist, form: NodeId, since: usize) {
        let is_fault = |it: &Diagnostic<NodeId>| it.at == form && it.code == INVALID_PROBABILITY;
        let Some(fault) = self.diagnostics[since..].iter().position(is_fault) else { return };
        let figures: Vec<_> = dist.outcomes().filter_map(|it| it.weight()).collect();
        let weights: Vec<_> = figures.iter().map(|it| Number::read(it).exact()).collect();
        if weights.is_empty()
            || weights.len() > MOST_MENDED
            || weights.iter().any(|it| *it < RBig::ZERO)
        {
            return;
        }
        let places: Vec<_> = figures.iter().map(|it| self.place_of(it)).collect();
        let (sum, last) = (weights.iter().fold(RBig::ZERO, |sum, it| sum + it), weights.len() - 1);
        let (rest, fixes) =
            (RBig::ONE - &sum + &weights[last], &mut self.diagnostics[since + fault].fixes);
        if rest > RBig::ZERO {
            let text = spelt(&rest);
            let title = format!("Change the last weight to {text}");
            fixes.push(Fix { title, edits: vec![Edit::Replace(places[last], text)] });
        }
        if sum > RBig::ZERO && last > 0 {
            let edits = places
                .into_iter()
                .zip(&weights)
                .map(|(at, it)| Edit::Replace(at, spelt(&(it / &sum))));
            fixes.push(Fix {
                title: "Scale the weights to add up to 1".to_owned(),
                edits: edits.collect(),
            });
        }
    }

    pub(super) fn discount(&mut self, figure: &Figure, form: NodeId) -> Real {
        Real(self.probability(figure, form, "discount").map_or(1.0, |it| it.rounded().to_f64()))
    }

    pub(super) fn hyperparameter(&mut self, figure: &Figure, form: NodeId) -> Real {
        let value = Number::read(figure).rounded();
        let fault = match value.to_f64() {
            _ if value <= Wide::ZERO => "is not positive",
            ..f64::MIN_POSITIVE => "is too small to compute with",
            f64::INFINITY => "is too large to compute with",
            value => return Real(value),
        };
        self.report_figure(figure, form, format!("the prior's number {} {fault}", quoted(figure)));
        Real(1.0)
    }

    pub(super) fn amount(&mut self, figure: &Figure) -> Real {
        let amount = Number::read(figure).rounded().to_f64();
        if amount.is_finite() {
            return Real(amount);
        }
        let at = self.place_of(figure);
        let message = "this reward is too large: its size must be below 1.79e308";
        self.report(Diagnostic::error(codes::SYNTAX_ERROR, at, message));
        Real(0.0)
    }

    fn probability(&mut self, figure: &Figure, form: NodeId, noun: &str) -> Option<Number> {
        let number = Number::read(figure);
        if number.is_probability() {
            return Some(number);
        }
        let message = format!("the {noun} {} does not lie between 0 and 1", quoted(figure));
        self.report_figure(figure, form, message);
        None
    }

    fn report_figure(&mut self, figure: &Figure, form: NodeId, message: String) {
        let at = self.place_of(figure);
        let error = Diagnostic::error(INVALID_PROBABILITY, form, message);
        self.report(error.with_related(at, "this number"));
    }
}

/// A short decimal if that is exact, or else a short fraction, or else a decimal that is near.
fn spelt(weight: &RBig) -> String {
    let million = UBig::from(1_000_000u32);
    let (near, below) = (weight.to_f64().value(), weight.denominator());
    if *below < million && !(&million % below).is_zero() {
        return weight.to_string();
    }
    if 0.0 < near && near < 1e-6 { format!("{near:e}") } else { near.to_string() }
}

fn quoted(figure: &Figure) -> String {
    shorten(&super::expressions::compact_text(figure.syntax()), LONGEST_QUOTED)
}
