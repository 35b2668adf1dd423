//! The least solution of `x = F(x)`, where `F` has degree two and no negative coefficient.
//!
//! Newton's method approaches it from below. Nothing rests on that: bounds are checked against
//! the equations, with room for rounding.

use crate::linear::{Entry, Matrix, Side, Solver};
use crate::{Arithmetic, Float, Groups, Halt, Scalar};

/// A large system is iterated first. That often settles it without any elimination.
const LARGE: usize = 256;
const SWEEPS_IF_LARGE: usize = 300;
const SWEEPS_IF_SMALL: usize = 4;
/// How far a bound is set off, in multiples of the least that could do.
const SET_OFFS: [f64; 3] = [2.0, 16.0, 256.0];

/// A coefficient times up to two unknowns.
pub struct Term<N> {
    pub coefficient: N,
    pub unknowns: [Option<u32>; 2],
}

/// One list of terms for each unknown. Every unknown is positive in the least solution.
pub struct System<N>(pub Groups<Term<N>>);

/// A point near the least solution.
pub struct Approach<N> {
    pub point: Vec<N>,
    /// How the solution moves when every equation grows by the same share.
    sensitivity: Vec<N>,
}

impl<N: Scalar> System<N> {
    fn value(&self, row: usize, x: &[N]) -> N {
        let term = |term: &Term<N>| {
            let unknowns = term.unknowns.iter().flatten();
            unknowns.fold(term.coefficient.clone(), |product, &it| product.times(&x[it as usize]))
        };
        self.0[row].iter().fold(N::zero(), |sum, it| sum.plus(&term(it)))
    }

    pub fn jacobian(&self, x: &[N]) -> Matrix<N> {
        let mut entries = Vec::with_capacity(self.0.items().len());
        for (row, terms) in (0..).zip(self.0.iter()) {
            for Term { coefficient, unknowns: [first, second] } in terms {
                for (column, other) in [(*first, *second), (*second, *first)] {
                    let value = || match other {
                        Some(other) => coefficient.times(&x[other as usize]),
                        None => coefficient.clone(),
                    };
                    entries.extend(column.map(|column| Entry { row, column, value: value() }));
                }
            }
        }
        Matrix { size: self.0.len(), entries, exits: None }
    }
}

impl<N: Float> System<N> {
    pub fn approach(&self, arithmetic: &Arithmetic<'_, N>) -> Result<Approach<N>, Halt> {
        let mut solver = Solver::rough();
        let mut solve = |x: &[N], mut b: Vec<N>| {
            let solved = solver.solve(&self.jacobian(x), Side::Backward, &mut b, arithmetic);
            Halt::optional(solved.map(|()| b))
        };
        let mut point = self.iterate(arithmetic)?;
        let mut previous = None;
        // At a critical point each round gains just one bit.
        for _ in 0..2 * arithmetic.bits {
            let (mut residual, mut has_settled) = (Vec::with_capacity(point.len()), true);
            for (row, x) in point.iter().enumerate() {
                let (value, slack) = self.value_and_slack(row, &point, arithmetic)?;
                residual.push(value.excess_over(x));
                has_settled &= residual[row] <= slack;
            }
            if has_settled {
                break;
            }
            let Some(step) = solve(&point, residual)? else { break };
            let next = point.iter().zip(&step).map(|(x, step)| x.plus(step)).collect();
            previous = Some(std::mem::replace(&mut point, next));
        }
        // Rounding can carry the last step past a critical point.
        for point in [point].into_iter().chain(previous) {
            if let Some(sensitivity) = solve(&point, point.clone())? {
                let is_positive = point.iter().all(|x| *x > N::zero());
                return is_positive
                    .then_some(Approach { point, sensitivity })
                    .ok_or(Halt::Imprecise);
            }
        }
        Err(Halt::Imprecise)
    }

    fn iterate(&self, arithmetic: &Arithmetic<'_, N>) -> Result<Vec<N>, Halt> {
        let mut x = arithmetic.zeros(self.0.len())?;
        for _ in 0..if x.len() >= LARGE { SWEEPS_IF_LARGE } else { SWEEPS_IF_SMALL } {
            let mut has_settled = true;
            for row in 0..x.len() {
                arithmetic.spend(self.0[row].len())?;
                let value = self.value(row, &x);
                has_settled =
                    has_settled && value.minus(&x[row]) <= value.times(&arithmetic.epsilon);
                x[row] = value;
            }
            if has_settled {
                break;
            }
        }
        Ok(x)
    }

    /// The slack is the most that rounding, of the coefficients too, can have moved the value.
    fn value_and_slack(
        &self,
        row: usize,
        x: &[N],
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<(N, N), Halt> {
        arithmetic.spend(self.0[row].len())?;
        let value = self.value(row, x);
        let roundings = arithmetic.number(self.0[row].len() as f64 + 4.0);
        let slack = value.times(&arithmetic.epsilon).times(&roundings);
        Ok((value, slack))
    }

    /// A point proved to lie below the least solution: `F` raises it, and contracts there.
    pub fn lower_bound(
        &self,
        near: &Approach<N>,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Vec<N>, Halt> {
        let shortfall = |row: usize, x: &[N]| {
            let (value, slack) = self.value_and_slack(row, x, arithmetic)?;
            Ok(x[row].plus(&slack).excess_over(&value))
        };
        let bound = set_off(near, shortfall, N::excess_over, arithmetic)?;
        let contracts = shrinks(&self.jacobian(&bound), &near.sensitivity, arithmetic);
        contracts.then_some(bound).ok_or(Halt::Imprecise)
    }

    /// A point proved to lie above the least solution: `F` does not raise it.
    pub fn upper_bound(
        &self,
        near: &Approach<N>,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Vec<N>, Halt> {
        let overshoot = |row: usize, x: &[N]| {
            let (value, slack) = self.value_and_slack(row, x, arithmetic)?;
            Ok(value.plus(&slack).excess_over(&x[row]))
        };
        set_off(near, overshoot, N::plus, arithmetic)
    }
}

/// Moves the point along its sensitivity until no row has a `fault`.
fn set_off<N: Float>(
    near: &Approach<N>,
    fault: impl Fn(usize, &[N]) -> Result<N, Halt>,
    shift: impl Fn(&N, &N) -> N,
    arithmetic: &Arithmetic<'_, N>,
) -> Result<Vec<N>, Halt> {
    let worst = |x: &[N]| {
        (0..x.len()).try_fold(N::zero(), |worst, row| {
            let share = fault(row, x)?.over(&near.point[row]);
            Ok::<_, Halt>(if share > worst { share } else { worst })
        })
    };
    let least = worst(&near.point)?.plus(&arithmetic.epsilon);
    for factor in SET_OFFS {
        let distance = least.times(&arithmetic.number(factor));
        let moved = near.point.iter().zip(&near.sensitivity);
        let bound: Vec<_> = moved.map(|(x, way)| shift(x, &way.times(&distance))).collect();
        if worst(&bound)?.is_zero() {
            return Ok(bound);
        }
    }
    Err(Halt::Imprecise)
}

/// Whether the matrix makes every entry of a positive vector smaller, whatever the rounding. That
/// proves its spectral radius to be below 1.
pub fn shrinks<N: Float>(matrix: &Matrix<N>, vector: &[N], arithmetic: &Arithmetic<'_, N>) -> bool {
    let mut image = vec![(N::zero(), 4.0); matrix.size];
    for entry in &matrix.entries {
        let (sum, roundings) = &mut image[entry.row as usize];
        sum.add_product(&entry.value, &vector[entry.column as usize]);
        *roundings += 1.0;
    }
    image.iter().zip(vector).all(|((sum, roundings), bound)| {
        sum.plus(&sum.times(&arithmetic.epsilon).times(&arithmetic.number(*roundings))) < *bound
    })
}
