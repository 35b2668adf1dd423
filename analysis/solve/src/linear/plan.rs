//! The order of an elimination, and the dense blocks in which it runs.

use surmise_core::{Budget, Stop};

use super::Matrix;
use crate::Groups;

/// Up to this size, a search for a good order costs more than it saves.
const TINY: usize = 12;

/// Rows are named by their turn in the order.
pub struct Plan {
    /// The turn of each row of the matrix.
    pub turns: Vec<u32>,
    pub fronts: Vec<Front>,
    /// For each front: its pivots, then the later rows that they touch, all ascending.
    pub rows: Groups<u32>,
    /// For each front: the entries of the matrix that enter there.
    pub entries: Groups<u32>,
    /// For each front: the earlier ones whose leftovers enter there.
    pub children: Groups<u32>,
    pub operations: u64,
}

/// Rows that are eliminated together, since they touch the same later rows.
pub struct Front {
    pub pivots: usize,
}

impl Plan {
    pub fn new<N>(matrix: &Matrix<N>, budget: &Budget) -> Result<Self, Stop> {
        let turns = minimum_degree_turns(matrix, budget)?;
        let ends = matrix.entries.iter().map(|entry| {
            let (row, column) = (turns[entry.row as usize], turns[entry.column as usize]);
            (row.min(column), row.max(column))
        });
        let neighbours = Groups::by_key(matrix.size, ends.clone());
        let (fronts, rows) = fronts(&neighbours, budget)?;

        let mut front_of = Vec::with_capacity(matrix.size);
        for (index, front) in fronts.iter().enumerate() {
            front_of.resize(front_of.len() + front.pivots, index as u32);
        }
        let entries = ends.zip(0..).map(|((first, _), index)| (front_of[first as usize], index));
        let parents =
            (fronts.iter().zip(rows.iter()).zip(0..)).filter_map(|((front, rows), child)| {
                Some((front_of[*rows.get(front.pivots)? as usize], child))
            });
        let cost = |(front, rows): (&Front, &[u32])| {
            (0..front.pivots).map(|done| ((rows.len() - done) as u64).pow(2)).sum::<u64>()
        };
        Ok(Self {
            entries: Groups::by_key(fronts.len(), entries),
            children: Groups::by_key(fronts.len(), parents),
            operations: fronts.iter().zip(rows.iter()).map(cost).sum(),
            turns,
            fronts,
            rows,
        })
    }
}

fn minimum_degree_turns<N>(matrix: &Matrix<N>, budget: &Budget) -> Result<Vec<u32>, Stop> {
    const BYTES_PER_ENTRY: usize = 48;
    let unchanged = || (0..matrix.size as u32).collect();
    if matrix.size <= TINY {
        return Ok(unchanged());
    }
    budget.reserve(matrix.entries.len() * BYTES_PER_ENTRY)?;
    let entries = Groups::by_key(matrix.size, matrix.entries.iter().map(|it| (it.column, it.row)));
    // A debug build of `amd` panics unless the diagonal is full and no entry is repeated.
    let (mut columns, mut rows) = (Groups::default(), Vec::new());
    for (diagonal, entries) in (0..).zip(entries.iter()) {
        rows.extend(entries.iter().copied().chain([diagonal]));
        rows.sort_unstable();
        rows.dedup();
        columns.push(rows.drain(..));
    }
    let starts: Vec<_> = (0..=matrix.size).map(|end| columns.span(0..end).end as u32).collect();
    let order = amd::order(matrix.size as u32, &starts, columns.items(), &amd::Control::default());
    Ok(order.map_or_else(|_| unchanged(), |(_, turns, _)| turns))
}

/// `neighbours` gives the later rows that each row touches before any is eliminated.
fn fronts(neighbours: &Groups<u32>, budget: &Budget) -> Result<(Vec<Front>, Groups<u32>), Stop> {
    const NONE: u32 = u32::MAX;
    let (mut fronts, mut rows) = (Vec::<Front>::new(), Groups::<u32>::default());
    // The last front that held each row.
    let mut holder = vec![NONE; neighbours.len()];
    // Lists of the fronts whose first leftover row is a given one.
    let (mut first_waiting, mut next_waiting) = (vec![NONE; neighbours.len()], Vec::<u32>::new());
    let mut touched = Vec::new();
    for (row, neighbours) in neighbours.iter().enumerate() {
        touched.clear();
        touched.push(row as u32);
        touched.extend(neighbours);
        let mut child = first_waiting[row];
        while child != NONE {
            touched.extend(&rows[child as usize][fronts[child as usize].pivots..]);
            child = next_waiting[child as usize];
        }
        budget.spend(touched.len())?;
        if let Some(last) = fronts.len().checked_sub(1) {
            if touched.iter().all(|&it| holder[it as usize] == last as u32) {
                fronts[last].pivots += 1;
                continue;
            }
            let leftover = &rows[last][fronts[last].pivots..];
            match leftover.first() {
                Some(&first) if first as usize == row => touched.extend(leftover),
                Some(&first) => {
                    next_waiting[last] =
                        std::mem::replace(&mut first_waiting[first as usize], last as u32);
                }
                None => {}
            }
        }
        let front = fronts.len() as u32;
        touched.retain(|&it| std::mem::replace(&mut holder[it as usize], front) != front);
        touched.sort_unstable();
        rows.push(touched.iter().copied());
        fronts.push(Front { pivots: 1 });
        next_waiting.push(NONE);
    }
    Ok((fronts, rows))
}
