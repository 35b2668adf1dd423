//! Sums `b + Ab + A²b + ...` by pushing each row's remainder on to its neighbours.

use super::{Matrix, Side};
use crate::{Arithmetic, Groups, Halt, Scalar};

/// The sweeps between two looks at how fast the remainder shrinks.
const TRIAL: u64 = 16;
const ROUGH: f64 = 1e-8;

/// Says whether the sum settled, in every row, within about `patience` sweeps. If not, `b` is as
/// it was.
pub fn sum<N: Scalar>(
    matrix: &Matrix<N>,
    side: Side,
    b: &mut [N],
    (patience, is_rough): (u64, bool),
    arithmetic: &Arithmetic<'_, N>,
) -> Result<bool, Halt> {
    let Some(diagonal) = diagonal(matrix, arithmetic) else { return Ok(false) };
    let pushes = matrix.entries.iter().enumerate().filter(|(_, it)| it.row != it.column);
    let pushes = pushes.map(|(index, entry)| match side {
        Side::Forward => (entry.row, (entry.column, index as u32)),
        Side::Backward => (entry.column, (entry.row, index as u32)),
    });
    let pushes = Groups::by_key(matrix.size, pushes);
    let (mut remainder, mut sum) = (b.to_vec(), arithmetic.zeros(matrix.size)?);
    // The time in which the remainder must halve, to lose all its digits within the patience.
    let half_life = (patience / arithmetic.bits as u64).max(TRIAL);
    let tolerance = N::widen(ROUGH).filter(|_| is_rough).unwrap_or(arithmetic.epsilon.clone());
    let mut earlier = None;
    for sweep in 1..=2 * patience {
        let mut has_settled = true;
        for (row, pushes) in pushes.iter().enumerate() {
            if remainder[row].is_zero() {
                continue;
            }
            arithmetic.spend(pushes.len())?;
            let term = std::mem::replace(&mut remainder[row], N::zero()).over(&diagonal[row]);
            sum[row].add(&term);
            has_settled = has_settled && term <= sum[row].times(&tolerance);
            for &(to, entry) in pushes {
                remainder[to as usize].add_product(&term, &matrix.entries[entry as usize].value);
            }
        }
        if has_settled {
            b.clone_from_slice(&sum);
            return Ok(true);
        }
        if sweep % half_life == TRIAL / 2 {
            let left = N::sum(&remainder);
            if earlier.is_some_and(|earlier| left.plus(&left) > earlier) {
                break;
            }
            earlier = Some(left);
        }
    }
    Ok(false)
}

/// One less each row's own entry, if all those are positive.
fn diagonal<N: Scalar>(matrix: &Matrix<N>, arithmetic: &Arithmetic<'_, N>) -> Option<Vec<N>> {
    let ones = || vec![arithmetic.one.clone(); matrix.size];
    let mut diagonal = matrix.exits.clone().unwrap_or_else(ones);
    for entry in &matrix.entries {
        let sum = &mut diagonal[entry.row as usize];
        match (matrix.exits.is_some(), entry.row == entry.column) {
            (true, false) => sum.add(&entry.value),
            (false, true) => *sum = sum.minus(&entry.value),
            _ => {}
        }
    }
    diagonal.iter().all(|it| *it > N::zero()).then_some(diagonal)
}
