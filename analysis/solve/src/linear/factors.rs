//! Gaussian elimination, one dense front at a time. It works on `A` and not on `I - A`, so each
//! update is an addition.

use super::plan::Plan;
use super::{Matrix, Side};
use crate::{Arithmetic, Halt, Scalar};

/// Pivot rows that are added to a row in one pass over it.
const BATCH: usize = 4;

pub struct Factors<N> {
    /// For each front: its pivots' rows whole, then the pivots' columns of its other rows. Left of
    /// the diagonal stand multipliers, on it the pivots.
    blocks: Vec<Vec<N>>,
    exits: Option<Vec<N>>,
}

impl<N: Scalar> Factors<N> {
    pub fn new(
        matrix: &Matrix<N>,
        plan: &Plan,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Self, Halt> {
        let mut exits = matrix.exits.as_ref().map(|exits| in_turn(plan, exits));
        let mut blocks = Vec::with_capacity(plan.fronts.len());
        let mut leftovers = vec![Vec::new(); plan.fronts.len()];
        let mut place = vec![0; matrix.size];
        for (index, (front, rows)) in plan.fronts.iter().zip(plan.rows.iter()).enumerate() {
            let (size, pivots) = (rows.len(), front.pivots);
            rows.iter().enumerate().for_each(|(at, &row)| place[row as usize] = at);
            let mut dense = arithmetic.zeros(size * size)?;
            for entry in plan.entries[index].iter().map(|&it| &matrix.entries[it as usize]) {
                let [row, column] =
                    [entry.row, entry.column].map(|it| place[plan.turns[it as usize] as usize]);
                dense[row * size + column].add(&entry.value);
            }
            for child in plan.children[index].iter().map(|&child| child as usize) {
                let rows = &plan.rows[child][plan.fronts[child].pivots..];
                let places: Vec<_> = rows.iter().map(|&row| place[row as usize]).collect();
                let leftover = std::mem::take(&mut leftovers[child]);
                for (values, &row) in leftover.chunks(places.len()).zip(&places) {
                    let row = &mut dense[row * size..][..size];
                    values.iter().zip(&places).for_each(|(value, &column)| row[column].add(value));
                }
            }
            eliminate(&mut dense, rows, pivots, exits.as_deref_mut(), matrix.size, arithmetic)?;

            let mut block = Vec::with_capacity(pivots * (2 * size - pivots));
            block.extend_from_slice(&dense[..pivots * size]);
            leftovers[index].reserve_exact((size - pivots).pow(2));
            for row in dense[pivots * size..].chunks(size) {
                block.extend_from_slice(&row[..pivots]);
                leftovers[index].extend_from_slice(&row[pivots..]);
            }
            blocks.push(block);
        }
        Ok(Self { blocks, exits })
    }

    /// `lift` turns a factor into the kind of number that `b` has.
    pub fn solve<V: Scalar>(
        &self,
        plan: &Plan,
        side: Side,
        b: &mut [V],
        lift: impl Fn(&N) -> V,
        arithmetic: &Arithmetic<'_, V>,
    ) -> Result<(), Halt> {
        let mut x = in_turn(plan, b);
        let fronts = plan.fronts.iter().zip(plan.rows.iter()).zip(&self.blocks);
        let steps = fronts.flat_map(|((front, rows), block)| {
            (0..front.pivots).map(move |pivot| Step { block, rows, pivots: front.pivots, pivot })
        });
        for step in steps.clone() {
            arithmetic.spend(step.rows.len())?;
            let own = &mut x[step.rows[step.pivot] as usize];
            if side == Side::Forward {
                *own = own.over(&lift(step.at(step.pivot, step.pivot)));
            }
            let own = own.clone();
            arithmetic.admit(&own)?;
            if !own.is_zero() {
                step.later(side == Side::Forward).for_each(|(row, factor)| {
                    x[row].add_product(&own, &lift(factor));
                });
            }
        }
        for step in steps.rev() {
            arithmetic.spend(step.rows.len())?;
            let mut own = x[step.rows[step.pivot] as usize].clone();
            step.later(side == Side::Backward).for_each(|(row, factor)| {
                own.add_product(&x[row], &lift(factor));
            });
            if side == Side::Backward {
                own = own.over(&lift(step.at(step.pivot, step.pivot)));
            }
            arithmetic.admit(&own)?;
            x[step.rows[step.pivot] as usize] = own;
        }
        b.iter_mut().zip(&plan.turns).for_each(|(b, &turn)| b.clone_from(&x[turn as usize]));
        Ok(())
    }
}

impl Factors<f64> {
    /// If so, no product of two factors has left the range of machine floats.
    pub fn stayed_in_range(&self) -> bool {
        let is_safe = |&it: &f64| it == 0.0 || (1e-150..1e150).contains(&it);
        self.blocks.iter().chain(&self.exits).all(|block| block.iter().all(is_safe))
    }
}

fn in_turn<N: Scalar>(plan: &Plan, values: &[N]) -> Vec<N> {
    let mut ordered = vec![N::zero(); values.len()];
    values.iter().zip(&plan.turns).for_each(|(it, &turn)| ordered[turn as usize].clone_from(it));
    ordered
}

/// One pivot of a finished front.
#[derive(Clone)]
struct Step<'f, N> {
    block: &'f [N],
    rows: &'f [u32],
    pivots: usize,
    pivot: usize,
}

impl<N: Scalar> Step<'_, N> {
    #[inline]
    fn at(&self, row: usize, column: usize) -> &N {
        let whole = row.min(self.pivots);
        &self.block[whole * self.rows.len() + (row - whole) * self.pivots + column]
    }

    /// The factors that follow the pivot in its row, or else in its column.
    #[inline]
    fn later(&self, in_row: bool) -> impl Iterator<Item = (usize, &N)> {
        let factor =
            move |at| if in_row { self.at(self.pivot, at) } else { self.at(at, self.pivot) };
        let all =
            (self.pivot + 1..self.rows.len()).map(move |at| (self.rows[at] as usize, factor(at)));
        all.filter(|(_, factor)| !factor.is_zero())
    }
}

fn eliminate<N: Scalar>(
    dense: &mut [N],
    rows: &[u32],
    pivots: usize,
    mut exits: Option<&mut [N]>,
    all_rows: usize,
    arithmetic: &Arithmetic<'_, N>,
) -> Result<(), Halt> {
    let size = rows.len();
    for (at, &name) in rows.iter().enumerate() {
        let (above, row) = dense.split_at_mut(at * size);
        let (above, row) = (&above[..at.min(pivots) * size], &mut row[..size]);
        for (batch, pivot_rows) in above.chunks(BATCH * size).enumerate() {
            arithmetic.spend(pivot_rows.len())?;
            reduce(row, pivot_rows, batch * BATCH);
            arithmetic.admit(&row[batch * BATCH])?;
        }
        if let Some(exits) = &mut exits {
            let mut exit = exits[name as usize].clone();
            for (multiplier, &pivot) in row[..at.min(pivots)].iter().zip(rows) {
                exit.add_product(multiplier, &exits[pivot as usize]);
            }
            exits[name as usize] = exit;
        }
        if at < pivots {
            row[at] = match &exits {
                Some(exits) => N::sum(&row[at + 1..]).plus(&exits[name as usize]),
                None => arithmetic.one.minus(&row[at]),
            };
            arithmetic.admit(&row[at])?;
            if row[at].partial_cmp(&N::zero()).is_none_or(|sign| sign.is_le()) {
                let just = row[at].is_zero() && name as usize + 1 == all_rows;
                return Err(Halt::Singular { just });
            }
        }
    }
    Ok(())
}

/// Clears the columns of a few pivots from `row`, and leaves the multipliers in their place.
#[inline]
fn reduce<N: Scalar>(row: &mut [N], pivot_rows: &[N], first: usize) {
    let size = row.len();
    let count = pivot_rows.len() / size;
    let (head, tail) = row[first..].split_at_mut(count);
    if head.iter().all(N::is_zero) {
        return;
    }
    for (index, pivot_row) in pivot_rows.chunks(size).enumerate() {
        let multiplier = head[index].over(&pivot_row[first + index]);
        (index + 1..count).for_each(|at| head[at].add_product(&multiplier, &pivot_row[first + at]));
        head[index] = multiplier;
    }
    let tail_of = |index: usize| &pivot_rows[index * size + first + count..(index + 1) * size];
    if let [a, b, c, d] = &*head {
        let sources = tail_of(0).iter().zip(tail_of(1)).zip(tail_of(2)).zip(tail_of(3));
        for (value, (((p, q), r), s)) in tail.iter_mut().zip(sources) {
            value.add(&a.times(p).plus(&b.times(q)).plus(&c.times(r).plus(&d.times(s))));
        }
        return;
    }
    for (index, multiplier) in head.iter().enumerate().filter(|(_, it)| !it.is_zero()) {
        tail.iter_mut()
            .zip(tail_of(index))
            .for_each(|(value, it)| value.add_product(multiplier, it));
    }
}
