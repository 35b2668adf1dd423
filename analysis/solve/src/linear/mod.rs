//! Solves `x = Ax + b` for a sparse matrix `A` with no negative entry.
//!
//! A large system that mixes fast is summed as a series. Any other is eliminated, in an order that
//! keeps it sparse.

mod factors;
mod plan;
mod series;

use self::factors::Factors;
use self::plan::Plan;
use crate::{Arithmetic, Halt, Scalar};

/// Below this size, elimination is cheap whatever the pattern.
const LARGE: usize = 256;
const FIRST_PATIENCE: u64 = 1000;
/// What one entry of a sweep costs, in operations of a dense elimination.
const SWEEP_COST: u64 = 16;

#[derive(Debug, Clone)]
pub struct Entry<N> {
    pub row: u32,
    pub column: u32,
    pub value: N,
}

pub struct Matrix<N> {
    pub size: usize,
    /// Entries in one place add up.
    pub entries: Vec<Entry<N>>,
    /// What each row lacks to 1, where the matrix is a Markov chain's. With it nothing is ever
    /// subtracted, so every figure keeps its digits, however slowly the chain ends.
    pub exits: Option<Vec<N>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// `x = xA + b`: what flows to each row.
    Forward,
    /// `x = Ax + b`: what each row leads to.
    Backward,
}

/// Solves matrices that all have their entries in the same places.
#[derive(Default)]
pub struct Solver {
    plan: Option<Plan>,
    is_rough: bool,
}

impl Solver {
    /// For a caller that checks or corrects the result: a series is cut off at about eight digits.
    pub fn rough() -> Self {
        Self { is_rough: true, ..Self::default() }
    }

    /// Turns `b`, which has no negative entry, into `x`.
    pub fn solve<N: Scalar>(
        &mut self,
        matrix: &Matrix<N>,
        side: Side,
        b: &mut [N],
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<(), Halt> {
        let may_sum = matrix.size >= LARGE && !arithmetic.epsilon.is_zero();
        if may_sum && series::sum(matrix, side, b, (FIRST_PATIENCE, self.is_rough), arithmetic)? {
            return Ok(());
        }
        // Even to plan costs more than a few operations an entry.
        if matrix.entries.len() as u64 > arithmetic.elimination_limit / SWEEP_COST {
            return Err(Halt::Overgrown);
        }
        let plan = match &mut self.plan {
            Some(plan) => plan,
            empty => empty.insert(Plan::new(matrix, arithmetic.budget)?),
        };
        if plan.operations > arithmetic.elimination_limit {
            return Err(Halt::Overgrown);
        }
        let patience = plan.operations / SWEEP_COST / (matrix.entries.len() as u64).max(1);
        if may_sum
            && patience > FIRST_PATIENCE
            && series::sum(matrix, side, b, (patience, self.is_rough), arithmetic)?
        {
            return Ok(());
        }
        match narrow_factors(matrix, plan, arithmetic)? {
            Some(factors) => {
                let widen = |&value: &f64| N::widen(value).unwrap_or_else(N::zero);
                factors.solve(plan, side, b, widen, arithmetic)
            }
            None => {
                Factors::new(matrix, plan, arithmetic)?.solve(plan, side, b, N::clone, arithmetic)
            }
        }
    }
}

/// The factors in machine floats, which is several times faster, if none comes near their limits.
fn narrow_factors<N: Scalar>(
    matrix: &Matrix<N>,
    plan: &Plan,
    arithmetic: &Arithmetic<'_, N>,
) -> Result<Option<Factors<f64>>, Halt> {
    let narrow = || {
        let entry = |&Entry { row, column, ref value }: &Entry<N>| {
            Some(Entry { row, column, value: value.narrow()? })
        };
        let entries = matrix.entries.iter().map(entry).collect::<Option<_>>()?;
        let exits = match &matrix.exits {
            Some(exits) => Some(exits.iter().map(N::narrow).collect::<Option<_>>()?),
            None => None,
        };
        Some(Matrix { size: matrix.size, entries, exits })
    };
    let Some(matrix) = arithmetic.one.narrow().and_then(|_| narrow()) else { return Ok(None) };
    let &Arithmetic { bits, elimination_limit, budget, .. } = arithmetic;
    let machine = Arithmetic { one: 1.0, epsilon: f64::EPSILON, bits, elimination_limit, budget };
    let factors = Halt::optional(Factors::new(&matrix, plan, &machine))?;
    Ok(factors.filter(Factors::stayed_in_range))
}
