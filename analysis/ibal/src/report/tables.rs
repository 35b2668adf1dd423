//! Distributions and policies as tables.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use surmise_core::{AnswerKind, Probability, Row, Stop, Table, Weight};
use surmise_solve::{Scalar, Wide};

use super::values::{Errors, Values};
use super::{Report, Subject};
use crate::code::PolicyQuestion;
use crate::head::Head;
use crate::inference::Inference;
use crate::posterior::Distribution;
use crate::program::Program;
use crate::reducer::TermId;

pub const NEGLIGIBLE: f64 = 1e-12;
/// Figures that differ by less than this share of their size count as a tie.
const TIE: f64 = 1e-12;
/// Bounds are widened by this share, which covers the rounding of their ends.
const ROUNDING: f64 = 1e-12;

pub struct Written {
    pub table: Table,
    pub mean: Option<f64>,
    pub errors: Errors,
}

pub fn probability(chance: Wide, is_certain: bool) -> Probability {
    Probability::rounded(chance.to_f64(), !chance.is_zero(), is_certain)
}

impl Report<'_, '_> {
    pub(super) fn table(
        self,
        subject: Subject<'_>,
        found: Option<&Distribution>,
    ) -> Result<Written, Stop> {
        let (values, is_open) = (Values::of(self.program, &self.inference.reducer), self.is_open());
        let nothing = Distribution { rows: Vec::new(), unknown: Wide::ONE };
        let found = found.unwrap_or(&nothing);
        match subject {
            Subject::Policy(policy) => {
                policy_table(values, policy, found, found.unknown.is_zero() && !is_open)
            }
            _ => distribution(values, found, is_open),
        }
    }

    /// A policy that more unfolding could change leaves every figure open.
    pub fn is_open(self) -> bool {
        self.settled.quit.is_some()
            && self.settled.posterior.as_ref().is_some_and(|it| it.is_tentative)
    }

    /// The figure of that row of a condition's table, also where it has no such row.
    pub fn chance_of_true(self, found: &Distribution) -> Result<Probability, Stop> {
        let table = table_of(self.program, self.inference, found, self.is_open())?;
        let most = (found.unknown.to_f64() * (1.0 + ROUNDING)).clamp(f64::MIN_POSITIVE, 1.0);
        let bounds = (!table.complete).then_some([0.0, if self.is_open() { 1.0 } else { most }]);
        Ok(match table.rows.into_iter().find(|it| it.value == "true") {
            Some(Row { weight: Weight::Probability(chance), .. }) => chance,
            _ => Probability { bounds, ..0.0.into() },
        })
    }
}

/// With `is_open`, nothing is proved of the figures.
pub fn table_of(
    program: &Program,
    inference: &Inference<'_>,
    found: &Distribution,
    is_open: bool,
) -> Result<Table, Stop> {
    Ok(distribution(Values::of(program, &inference.reducer), found, is_open)?.table)
}

fn distribution(values: Values<'_>, found: &Distribution, is_open: bool) -> Result<Written, Stop> {
    let (mut merged, mut errors) =
        (IndexMap::<String, (TermId, Wide), FxBuildHasher>::default(), Errors::new());
    for &(value, weight) in &found.rows {
        values.budget.step()?;
        merged.entry(values.text(value, &mut errors)?).or_insert((value, Wide::ZERO)).1 += weight;
    }
    let mut rows: Vec<_> =
        merged.into_iter().map(|(text, (value, weight))| (weight, value, text)).collect();
    rows.sort_unstable_by(|a, b| b.0.partial_cmp(&a.0).unwrap_or(std::cmp::Ordering::Equal));
    for tied in rows.chunk_by_mut(|a, b| a.0 - b.0 <= a.0 * TIE.into()) {
        tied.sort_unstable_by(|a, b| values.order(a.1, b.1));
    }
    let complete = found.unknown.is_zero() && !is_open;
    let term = |it: &(Wide, TermId, String)| {
        if let Head::Int(number) = values.terms.head(it.1) {
            Some(it.0.to_f64() * number as f64)
        } else {
            None
        }
    };
    let mean = rows.iter().map(term).sum::<Option<f64>>().filter(|_| complete);
    let is_certain = complete && rows.len() == 1;
    let row = |(weight, _, value): (Wide, _, _)| {
        let mut figure = probability(weight, is_certain);
        if !complete {
            let high = ((weight + found.unknown).to_f64() * (1.0 + ROUNDING))
                .clamp(f64::MIN_POSITIVE, 1.0);
            figure.bounds =
                Some(if is_open { [0.0, 1.0] } else { [figure.value * (1.0 - ROUNDING), high] });
        }
        Row { value, weight: Weight::Probability(figure) }
    };
    let table = Table {
        complete,
        ..Table::new(AnswerKind::Distribution, rows.into_iter().map(row).collect())
    };
    Ok(Written { table, mean, errors })
}

fn policy_table(
    values: Values<'_>,
    policy: &PolicyQuestion,
    found: &Distribution,
    complete: bool,
) -> Result<Written, Stop> {
    let mut pairs: Vec<_> = found.rows.iter().map(|it| it.0).collect();
    pairs.sort_unstable_by(|&a, &b| values.order(a, b));
    let (mut rows, text) = (Vec::new(), |value| values.text(value, &mut Errors::new()));
    for pair in pairs {
        let [situation, option] = values.terms.operands(pair) else { continue };
        let known = policy.known.iter().zip(values.terms.operands(situation.term));
        let given = known
            .map(|(name, value)| Ok(format!("{name} = {}", text(value.term)?)))
            .collect::<Result<Vec<_>, Stop>>()?;
        rows.push(Row { value: text(option.term)?, weight: Weight::Given(given.join(", ")) });
    }
    rows.dedup();
    Ok(Written {
        table: Table { complete, ..Table::new(AnswerKind::Policy, rows) },
        mean: None,
        errors: Errors::new(),
    })
}
