use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use surmise_solve::junction::{Calibration, Factor, JunctionTree, Variable, hardest};
use surmise_solve::{Scalar, Wide};

use crate::{budget, seeded};

#[derive(Debug, Clone)]
struct Graph {
    sizes: Vec<u32>,
    factors: Vec<Factor>,
}

/// Some are zero. With `reach`, some lie up to that many binary places from 1, on either side.
fn weight(reach: i64) -> impl Strategy<Value = Wide> + Clone {
    let plain = (1..=16u8).prop_map(|it| Wide::from(f64::from(it) / 10.0));
    let far = (plain.clone(), -reach..=reach / 8);
    let far = far.prop_map(|(weight, power)| weight * Wide::power_of_two(power));
    prop_oneof![1 => Just(Wide::ZERO), 8 => plain, 3 => far]
}

/// A whole table, or a list of entries in any order, which may be short. Only a factor that is not
/// asked repeats an index.
fn factor(sizes: Vec<u32>, widest: usize, reach: i64) -> impl Strategy<Value = Factor> {
    let variables: Vec<_> = (0..sizes.len() as Variable).collect();
    let scope = subsequence(variables, 0..=widest.min(sizes.len())).prop_shuffle();
    scope.prop_flat_map(move |scope| {
        let length: usize = scope.iter().map(|&it| sizes[it as usize] as usize).product();
        let indices = prop_oneof![
            5 => Just(Vec::from_iter(0..length)),
            2 => vec(0..length, length..=2 * length),
            1 => vec(0..length, 1..=length.div_ceil(9)),
        ];
        let entries = indices.prop_flat_map(move |it| (vec(weight(reach), it.len()), Just(it)));
        (entries, 0..6).prop_map(move |((values, indices), role)| {
            let (mut entries, is_asked) =
                (Vec::from_iter(indices.into_iter().zip(values)), role < 4);
            let mut seen = BTreeSet::new();
            entries.retain(|it| seen.insert(it.0) || !is_asked);
            let (indices, values) = entries.into_iter().unzip();
            Factor { scope: scope.clone(), indices, values: (role > 0).then_some(values), is_asked }
        })
    })
}

fn graph(
    sizes: impl Strategy<Value = Vec<u32>>,
    widest: usize,
    most: usize,
) -> impl Strategy<Value = Graph> {
    (sizes, prop_oneof![Just(0), Just(600), Just(5000)]).prop_flat_map(move |(sizes, reach)| {
        let factors = vec(factor(sizes.clone(), widest, reach), 0..=most);
        factors.prop_map(move |factors| Graph { sizes: sizes.clone(), factors })
    })
}

/// Visits every assignment of the variables that are in some factor.
fn brute_force(Graph { sizes, factors }: &Graph) -> Calibration {
    let is_used = |it: usize| factors.iter().any(|factor| factor.scope.contains(&(it as Variable)));
    let sizes: Vec<_> =
        (0..sizes.len()).map(|it| if is_used(it) { sizes[it] as usize } else { 1 }).collect();
    let length = |factor: &Factor| factor.scope.iter().map(|&it| sizes[it as usize]).product();
    let table = |factor: &Factor| {
        let Some(values) = &factor.values else { return vec![Wide::ONE; length(factor)] };
        let mut table = vec![Wide::ZERO; length(factor)];
        factor.indices.iter().zip(values).for_each(|(&index, &value)| table[index] += value);
        table
    };
    let tables: Vec<_> = factors.iter().map(table).collect();
    let mut marginals: Vec<_> = tables.iter().map(|it| vec![Wide::ZERO; it.len()]).collect();
    let mut total = Wide::ZERO;
    for number in 0..sizes.iter().product() {
        let digit = |it: usize| number / sizes[..it].iter().product::<usize>() % sizes[it];
        let digits: Vec<_> = (0..sizes.len()).map(digit).collect();
        let index = |factor: &Factor| {
            factor
                .scope
                .iter()
                .fold(0, |index, &it| index * sizes[it as usize] + digits[it as usize])
        };
        let indices: Vec<_> = factors.iter().map(index).collect();
        let product =
            tables.iter().zip(&indices).fold(Wide::ONE, |so_far, (it, &at)| so_far * it[at]);
        total += product;
        marginals.iter_mut().zip(indices).for_each(|(it, at)| it[at] += product);
    }
    let posteriors = factors.iter().zip(marginals).map(|(factor, marginal)| {
        let posterior = |&at: &usize| if total.is_zero() { total } else { marginal[at] / total };
        factor.indices.iter().filter(|_| factor.is_asked).map(posterior).collect()
    });
    Calibration { total, posteriors: posteriors.collect() }
}

/// Eleven digits, however small the figure. So a zero must be exact.
fn is_close(found: Wide, expected: Wide) -> bool {
    (found - expected).abs() <= expected * Wide::from(1e-11)
}

fn plan(graph: &Graph) -> JunctionTree {
    JunctionTree::plan(&graph.sizes, &graph.factors, &budget()).unwrap().unwrap()
}

fn agrees(tree: &JunctionTree, graph: &Graph) -> Result<(), TestCaseError> {
    let (found, expected) =
        (tree.calibrate(&graph.factors, &budget()).unwrap(), brute_force(graph));
    prop_assert!(
        is_close(found.total, expected.total),
        "{:?}, not {:?}",
        found.total,
        expected.total
    );
    prop_assert_eq!(found.posteriors.len(), graph.factors.len());
    for (found, expected) in found.posteriors.iter().zip(&expected.posteriors) {
        let is_right = found.len() == expected.len()
            && found.iter().zip(expected).all(|(&found, &expected)| is_close(found, expected));
        prop_assert!(is_right, "{found:?}, not {expected:?}");
    }
    Ok(())
}

/// The product at an assignment, where the greatest of a factor's entries at one index counts.
fn product_at(Graph { sizes, factors }: &Graph, values: &[u32]) -> Wide {
    factors.iter().fold(Wide::ONE, |product, factor| {
        let digit = |index, &it: &Variable| index * sizes[it as usize] + values[it as usize];
        let index = factor.scope.iter().fold(0, digit) as usize;
        let Some(weights) = &factor.values else { return product };
        let weights = factor.indices.iter().zip(weights).filter(|it| *it.0 == index);
        product * weights.fold(Wide::ZERO, |most, (_, &it)| if it > most { it } else { most })
    })
}

fn finds_the_best(graph: &Graph) -> Result<(), TestCaseError> {
    let (sizes, mut most) = (&graph.sizes, Wide::ZERO);
    for number in 0..sizes.iter().product() {
        let digit = |it: usize| number / sizes[..it].iter().product::<u32>() % sizes[it];
        let product = product_at(graph, &Vec::from_iter((0..sizes.len()).map(digit)));
        most = if product > most { product } else { most };
    }
    let found = plan(graph).best(&graph.factors, &budget()).unwrap();
    prop_assert_eq!(found.is_none(), most.is_zero());
    let found = found.map_or(Wide::ZERO, |it| product_at(graph, &it));
    prop_assert!(is_close(found, most), "{found:?}, not {most:?}");
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_best_assignment_of_a_loop_is_that_of_brute_force(graph in graph(vec(1..4u32, 1..9), 3, 9)) {
        finds_the_best(&graph)?;
    }

    #[test]
    fn the_best_assignment_of_wide_factors_is_that_of_brute_force(graph in graph(vec(2..6u32, 2..6), 4, 4)) {
        finds_the_best(&graph)?;
    }

    #[test]
    fn loops_of_small_factors_agree_with_brute_force(graph in graph(vec(1..4u32, 1..9), 3, 12)) {
        agrees(&plan(&graph), &graph)?;
    }

    #[test]
    fn a_few_wide_factors_agree_with_brute_force(graph in graph(vec(2..6u32, 2..6), 4, 4)) {
        agrees(&plan(&graph), &graph)?;
    }

    #[test]
    fn a_plan_serves_other_values(mut graph in graph(vec(1..4u32, 1..7), 3, 8)) {
        let tree = plan(&graph);
        tree.calibrate(&graph.factors, &budget()).unwrap();
        graph.factors.iter_mut().flat_map(|it| &mut it.values).for_each(|it| it.reverse());
        agrees(&tree, &graph)?;
    }
}

/// Gives `same` to two binary variables that are equal, and `other` to two that are not.
fn link(scope: [Variable; 2], same: f64, other: f64) -> Factor {
    let values = Some([same, other, other, same].map(Wide::from).into());
    Factor { scope: scope.into(), indices: vec![0, 1, 2, 3], values, is_asked: true }
}

#[test]
fn a_long_ring_of_tiny_weights_keeps_its_digits() {
    let (length, scale) = (5000, Wide::power_of_two(-1000));
    let [same, other] = [0.75, 0.25].map(|it| (scale * it.into()).to_f64());
    let factors = (0..length).map(|it| link([it, (it + 1) % length], same, other)).collect();
    let graph = Graph { sizes: vec![2; length as usize], factors };
    let found = plan(&graph).calibrate(&graph.factors, &budget()).unwrap();
    // The trace of a power of the link, whose eigenvalues are the scale and half of it.
    assert!(is_close(found.total, Wide::power_of_two(-1000 * i64::from(length))));
    for posterior in found.posteriors {
        let expected = [0.375, 0.125, 0.125, 0.375].map(Wide::from);
        assert!(posterior.iter().zip(expected).all(|(&it, expected)| is_close(it, expected)));
    }
}

#[test]
fn a_clique_that_is_too_large_gets_no_plan_and_is_named() {
    let pairs = (0..40).flat_map(|second| (0..second).map(move |first| [first, second]));
    let tail = (39..60).map(|it| [it, it + 1]);
    let factors: Vec<_> = pairs.chain(tail).map(|it| link(it, 0.6, 0.4)).collect();
    assert!(JunctionTree::plan(&[2; 61], &factors, &budget()).unwrap().is_none());
    let mut named = hardest(&[2; 61], &factors, &budget()).unwrap();
    named.sort_unstable();
    assert_eq!(named, Vec::from_iter(0..40));
}

#[test]
fn a_quotient_of_messages_may_span_more_than_a_float() {
    let factor = |scope: &[Variable], values: &[f64]| Factor {
        scope: scope.into(),
        indices: (0..values.len()).collect(),
        values: Some(values.iter().map(|&it| it.into()).collect()),
        is_asked: true,
    };
    let mut powers =
        [-270, -200, -100, 0].into_iter().flat_map(|a| [-270, -200, -100, 0].map(|b| (a, b)));
    let tried = powers.try_for_each(|(a, b)| {
        let [a, b] = [a, b].map(|it| 10f64.powi(it));
        let factors = vec![
            factor(&[0, 1], &[1.0, 0.0, 0.0, 0.0, a, 0.0, 0.0, 0.0, 1.0]),
            factor(&[1, 2], &[b, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, a]),
            factor(&[2, 3], &[b, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]),
        ];
        let graph = Graph { sizes: vec![3; 4], factors };
        agrees(&plan(&graph), &graph)
    });
    tried.unwrap();
}
