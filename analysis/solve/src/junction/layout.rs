//! Walks over a clique's table together with a table over some of its variables.

use super::{Factor, Variable};
use crate::Scalar;

/// The innermost variables are walked by a list of offsets that is at least this long.
const BLOCK: usize = 64;

/// What a table's entries can do. A marginal is a sum in this sense.
pub trait Entry: Clone {
    fn nothing() -> Self;
    fn include(&mut self, other: &Self);
    fn scale(&mut self, by: &Self);
}

impl<N: Scalar> Entry for N {
    #[inline]
    fn nothing() -> Self {
        N::zero()
    }

    #[inline]
    fn include(&mut self, other: &Self) {
        self.add(other);
    }

    #[inline]
    fn scale(&mut self, by: &Self) {
        *self = self.times(by);
    }
}

pub struct Layout<'l> {
    pub sizes: &'l [u32],
    pub variables: &'l [Variable],
    /// The factor whose entries are the only ones that the table has.
    pub listed_by: Option<&'l Factor>,
}

/// A variable's number of values, and how far one of them moves the index of the smaller table.
type Axis = (usize, usize);

impl Layout<'_> {
    pub fn len(&self) -> usize {
        self.listed_by.map_or_else(|| self.len_of(self.variables), |it| it.indices.len())
    }

    pub fn len_of(&self, scope: &[Variable]) -> usize {
        scope.iter().map(|&it| self.sizes[it as usize] as usize).product()
    }

    #[inline]
    pub fn multiply<N: Entry>(&self, table: &mut [N], scope: &[Variable], by: &[N]) {
        self.walk(scope, |start, base, block| match block {
            Block::Same(length) => {
                let factor = by[base].clone();
                table[start..][..length].iter_mut().for_each(|it| it.scale(&factor));
            }
            Block::Run(length) => table[start..][..length]
                .iter_mut()
                .zip(&by[base..])
                .for_each(|(it, by)| it.scale(by)),
            Block::Offsets(offsets) => {
                let by = &by[base..];
                table[start..].iter_mut().zip(offsets).for_each(|(it, &at)| it.scale(&by[at]));
            }
        });
    }

    pub fn marginal<N: Entry>(&self, table: &[N], scope: &[Variable]) -> Vec<N> {
        let mut sums = vec![N::nothing(); self.len_of(scope)];
        self.walk(scope, |start, base, block| match block {
            Block::Same(length) => sums[base].include(&sum(&table[start..][..length])),
            Block::Run(length) => sums[base..]
                .iter_mut()
                .zip(&table[start..][..length])
                .for_each(|(sum, it)| sum.include(it)),
            Block::Offsets(offsets) => {
                let sums = &mut sums[base..];
                table[start..].iter().zip(offsets).for_each(|(it, &at)| sums[at].include(it));
            }
        });
        sums
    }

    /// Calls `visit` with a place in the table, the matching one in the smaller table, and how the
    /// two go on from there.
    #[inline]
    fn walk(&self, scope: &[Variable], mut visit: impl FnMut(usize, usize, Block<'_>)) {
        let axes = self.axes(self.listed_by.map_or(self.variables, |it| &it.scope), scope);
        if let Some(Factor { indices, .. }) = self.listed_by {
            let offset = |&index: &usize| {
                axes.iter()
                    .fold((index, 0), |(rest, at), (size, step)| {
                        (rest / size, at + rest % size * step)
                    })
                    .1
            };
            return visit(0, 0, Block::Offsets(&indices.iter().map(offset).collect::<Vec<_>>()));
        }
        let (mut offsets, mut inner) = (vec![0], 1);
        let block = match axes.first().copied().unwrap_or((1, 0)) {
            (length, 0) if length >= BLOCK / 4 || axes.len() < 2 => Block::Same(length),
            (length, 1) if length >= BLOCK / 4 || axes.len() < 2 => Block::Run(length),
            _ => {
                inner = 0;
                while let Some(&(size, step)) = axes.get(inner).filter(|_| offsets.len() < BLOCK) {
                    offsets = (0..size)
                        .flat_map(|value| offsets.iter().map(move |at| at + value * step))
                        .collect();
                    inner += 1;
                }
                Block::Offsets(&offsets)
            }
        };
        let (length, outer) = (
            axes.iter().take(inner).map(|it| it.0).product(),
            axes.get(inner..).unwrap_or_default(),
        );
        let (mut values, mut base) = (vec![0; outer.len()], 0);
        for start in (0..self.len()).step_by(length) {
            visit(start, base, block);
            for (value, &(size, step)) in values.iter_mut().zip(outer) {
                (*value, base) = (*value + 1, base + step);
                if *value < size {
                    break;
                }
                (*value, base) = (0, base - size * step);
            }
        }
    }

    /// The innermost first. Neighbours that move the smaller table as one variable would are one.
    fn axes(&self, variables: &[Variable], scope: &[Variable]) -> Vec<Axis> {
        let mut axes = Vec::<Axis>::new();
        for variable in variables.iter().rev() {
            let place = scope.iter().position(|it| it == variable);
            let (size, step) = (
                self.sizes[*variable as usize] as usize,
                place.map_or(0, |it| self.len_of(&scope[it + 1..])),
            );
            match axes.last_mut() {
                Some((inner, inner_step)) if *inner * *inner_step == step => *inner *= size,
                _ => axes.push((size, step)),
            }
        }
        axes
    }
}

#[derive(Clone, Copy)]
enum Block<'b> {
    /// So many entries that all have one place in the smaller table.
    Same(usize),
    /// So many that follow each other there too.
    Run(usize),
    Offsets(&'b [usize]),
}

/// In several lanes, which the processor can add at once.
#[inline]
fn sum<N: Entry>(terms: &[N]) -> N {
    let (chunks, rest) = terms.as_chunks::<8>();
    let mut lanes: [N; 8] = std::array::from_fn(|_| N::nothing());
    chunks
        .iter()
        .for_each(|chunk| lanes.iter_mut().zip(chunk).for_each(|(lane, it)| lane.include(it)));
    let mut total = N::nothing();
    lanes.iter().chain(rest).for_each(|it| total.include(it));
    total
}
