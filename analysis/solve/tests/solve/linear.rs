use dashu::integer::UBig;
use dashu::rational::RBig;
use proptest::collection::vec;
use proptest::prelude::*;
use surmise_solve::linear::{Entry, Matrix, Side, Solver};
use surmise_solve::{Arithmetic, Float, Halt, Long, Scalar, Wide};

use crate::{budget, seeded};

const SIDES: [Side; 2] = [Side::Forward, Side::Backward];

/// A Markov chain: for each state, the weights of its edges and of its exit.
#[derive(Debug, Clone)]
struct Chain(Vec<(Vec<(u32, u32)>, RBig)>);

impl Chain {
    fn matrix<N>(&self, has_exits: bool, number: impl Fn(&RBig) -> N) -> Matrix<N> {
        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        for (row, (edges, exit)) in (0..).zip(&self.0) {
            let total = exit + RBig::from(edges.iter().map(|it| it.1).sum::<u32>());
            for &(column, weight) in edges {
                entries.push(Entry { row, column, value: number(&(RBig::from(weight) / &total)) });
            }
            exits.push(number(&(exit / total)));
        }
        Matrix { size: self.0.len(), entries, exits: has_exits.then_some(exits) }
    }

    /// The terms of the equation `x = Ax + b` or `x = xA + b`, as row, column and value.
    fn terms(&self, side: Side) -> impl Iterator<Item = (usize, usize, RBig)> {
        self.matrix(false, RBig::clone).entries.into_iter().map(move |it| match side {
            Side::Backward => (it.row as usize, it.column as usize, it.value),
            Side::Forward => (it.column as usize, it.row as usize, it.value),
        })
    }

    /// By Gauss and Jordan.
    fn dense_solution(&self, side: Side, b: &[RBig]) -> Vec<RBig> {
        let size = b.len();
        let mut rows = vec![vec![RBig::ZERO; size + 1]; size];
        for (index, row) in rows.iter_mut().enumerate() {
            (row[index], row[size]) = (RBig::ONE, b[index].clone());
        }
        self.terms(side).for_each(|(row, column, value)| rows[row][column] -= value);
        for turn in 0..size {
            let pivot: Vec<_> = rows[turn].iter().map(|it| it / &rows[turn][turn]).collect();
            for row in rows.iter_mut().filter(|row| !row[turn].is_zero()) {
                let factor = row[turn].clone();
                let pairs = row.iter_mut().zip(&pivot).filter(|(_, above)| !above.is_zero());
                pairs.for_each(|(entry, above)| *entry -= &factor * above);
            }
            rows[turn] = pivot;
        }
        rows.into_iter().map(|row| row[size].clone()).collect()
    }

    fn solved<N: Scalar>(
        &self,
        (side, has_exits): (Side, bool),
        b: &[RBig],
        arithmetic: &Arithmetic<'_, N>,
        number: impl Fn(&RBig) -> N,
    ) -> Vec<N> {
        let mut x: Vec<_> = b.iter().map(&number).collect();
        Solver::default().solve(&self.matrix(has_exits, number), side, &mut x, arithmetic).unwrap();
        x
    }

    #[track_caller]
    fn assert_floats_give(&self, how: (Side, bool), b: &[RBig], expected: &[RBig]) {
        let x = self.solved(how, b, &Arithmetic::wide(&budget()), |it| it.into());
        for (found, expected) in x.into_iter().zip(expected.iter().map(Wide::from)) {
            let is_close = (found - expected).abs() <= expected * 1e-10.into();
            assert!(is_close, "{found:?} is not {expected:?}, with {how:?}");
        }
    }
}

fn tenth_to(power: usize) -> RBig {
    RBig::ONE / RBig::from(UBig::from(10u8).pow(power))
}

/// Every state has an exit or an edge to the one before, so the chain ends surely.
fn sparse(sizes: std::ops::Range<u32>, exit: RBig) -> impl Strategy<Value = Chain> {
    let state = |size| (vec((0..size, 1..4u32), 0..3), any::<bool>());
    sizes.prop_flat_map(move |size| vec(state(size), size as usize)).prop_map(move |states| {
        let state = |(index, (mut edges, has_exit)): (u32, (Vec<_>, bool))| {
            if has_exit || index == 0 {
                return (edges, exit.clone());
            }
            edges.push((index - 1, 1));
            (edges, RBig::ZERO)
        };
        Chain((0..).zip(states).map(state).collect())
    })
}

/// A walk that leaves over the edges of a rectangle.
fn grid(sides: std::ops::Range<u32>) -> impl Strategy<Value = Chain> {
    (sides.clone(), sides).prop_flat_map(|(width, height)| {
        vec([1..4u32, 1..4, 1..4, 1..4], (width * height) as usize).prop_map(move |weights| {
            let state = |(index, weights): (u32, [u32; 4])| {
                let (x, y) = (index % width, index / width);
                let moves =
                    [(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))];
                let inside =
                    moves.into_iter().zip(weights).filter(|&((x, y), _)| x < width && y < height);
                let edges: Vec<_> =
                    inside.map(|((x, y), weight)| (y * width + x, weight)).collect();
                let exit = RBig::from(4 - edges.len());
                (edges, exit)
            };
            Chain((0..).zip(weights).map(state).collect())
        })
    })
}

fn with_b(chains: impl Strategy<Value = Chain>) -> impl Strategy<Value = (Chain, Vec<RBig>)> {
    chains.prop_flat_map(|chain| {
        let b = vec(prop_oneof![Just(0), 0..5u8].prop_map(RBig::from), chain.0.len());
        (Just(chain), b)
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_kind_of_number_agrees_with_a_dense_solve(
        (chain, b) in with_b(prop_oneof![sparse(1..40, RBig::ONE), grid(1..7)])
    ) {
        let budget = budget();
        for side in SIDES {
            let expected = chain.dense_solution(side, &b);
            for how in [(side, false), (side, true)] {
                let exact = Arithmetic::exact(1 << 20, u64::MAX, &budget);
                prop_assert_eq!(&chain.solved(how, &b, &exact, RBig::clone), &expected);
                chain.assert_floats_give(how, &b, &expected);
                let long = Arithmetic::<Long>::rounded(200, &budget);
                let found = chain.solved(how, &b, &long, |it| Long::from_ratio(it, 200));
                for (found, expected) in found.iter().zip(&expected) {
                    let error = Wide::from(&(found.to_ratio() - expected)).abs();
                    prop_assert!(error <= Wide::from(expected) * 1e-50.into());
                }
            }
        }
    }

    #[test]
    fn a_chain_that_almost_never_ends_keeps_its_digits(
        (chain, b) in with_b(prop_oneof![sparse(1..20, tenth_to(20)), sparse(1..16, tenth_to(70)), sparse(1..8, tenth_to(400))])
    ) {
        for side in SIDES {
            chain.assert_floats_give((side, true), &b, &chain.dense_solution(side, &b));
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Too large for a dense solve, so the solution is chosen first.
    #[test]
    fn large_systems_give_back_the_solution_that_they_were_made_from(
        (chain, x) in with_b(prop_oneof![
            sparse(256..1500, RBig::ONE), sparse(256..600, tenth_to(3)), grid(16..40)
        ])
    ) {
        let budget = budget();
        for side in SIDES {
            let mut b = x.clone();
            chain.terms(side).for_each(|(row, column, value)| b[row] -= value * &x[column]);
            // The solver takes no negative entry, so each sign is solved for alone.
            let parts = [RBig::ONE, RBig::NEG_ONE].map(|sign| {
                b.iter().map(|it| (it * &sign).max(RBig::ZERO)).collect::<Vec<_>>()
            });
            for how in [(side, false), (side, true)] {
                let [above, below] = parts.each_ref().map(|b| {
                    chain.solved(how, b, &Arithmetic::wide(&budget), |it| it.into())
                });
                for ((above, below), x) in above.into_iter().zip(below).zip(&x) {
                    let error = (above - below - x.into()).abs();
                    prop_assert!(error <= above * 1e-10.into(), "{:?} with {:?}", error, how);
                }
            }
        }
    }
}

/// A ring whose entries multiply to `product`.
fn ring(size: u32, product: RBig) -> Matrix<RBig> {
    let value = |row| if row == size / 2 { product.clone() } else { RBig::ONE };
    let entry = |row| Entry { row, column: (row + 1) % size, value: value(row) };
    Matrix { size: size as usize, entries: (0..size).map(entry).collect(), exits: None }
}

#[test]
fn exact_numbers_tell_a_radius_of_one_from_those_beside_it() {
    let budget = budget();
    let exact = Arithmetic::exact(1 << 20, u64::MAX, &budget);
    for size in [1, 5, 300] {
        let first = |product| {
            let mut x = vec![RBig::ZERO; size as usize];
            x[0] = RBig::ONE;
            let solved =
                Solver::default().solve(&ring(size, product), Side::Backward, &mut x, &exact);
            solved.map(|()| x[0].clone())
        };
        assert_eq!(first(RBig::ONE - tenth_to(40)), Ok(RBig::ONE / tenth_to(40)));
        assert_eq!(first(RBig::ONE), Err(Halt::Singular { just: true }));
        assert_eq!(first(RBig::ONE + tenth_to(40)), Err(Halt::Singular { just: false }));
    }
}

#[test]
fn a_matrix_may_have_few_entries_or_many_in_one_place() {
    for copies in [1u32, 100] {
        let mut states = vec![(Vec::new(), RBig::from(copies)); 20];
        states[3].0 = vec![(7, 1); copies as usize];
        let mut expected = vec![RBig::ONE; 20];
        let b = expected.clone();
        expected[3] += RBig::ONE / RBig::from(2);
        Chain(states).assert_floats_give((Side::Backward, true), &b, &expected);
    }
}
