use proptest::collection::vec;
use proptest::prelude::*;
use surmise_solve::components::Components;

use crate::{budget, seeded};

fn components(graph: &[Vec<u32>], roots: &[u32]) -> Vec<Vec<u32>> {
    let (mut components, budget) = (Components::new(graph.len()), budget());
    for &root in roots {
        let successor = |node: u32, nth| graph[node as usize].get(nth).copied();
        components.search(root, successor, &budget).unwrap();
    }
    components.found.iter().map(<[u32]>::to_vec).collect()
}

fn reachable(graph: &[Vec<u32>], from: usize) -> Vec<bool> {
    let (mut is_reached, mut open) = (vec![false; graph.len()], vec![from]);
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            open.extend(graph[node].iter().map(|&next| next as usize));
        }
    }
    is_reached
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn components_are_the_nodes_that_reach_each_other_with_the_last_first(
        (graph, roots) in (1..24u32).prop_flat_map(|size| {
            (vec(vec(0..size, 0..4), size as usize), vec(0..size, 1..4))
        })
    ) {
        let found = components(&graph, &roots);
        let reaches: Vec<_> = (0..graph.len()).map(|node| reachable(&graph, node)).collect();
        let nodes = (0..graph.len()).filter(|&it| roots.iter().any(|&root| reaches[root as usize][it]));
        let nodes: Vec<_> = nodes.collect();
        prop_assert_eq!(found.concat().len(), nodes.len());
        let home = |node: usize| found.iter().position(|it| it.contains(&(node as u32))).unwrap();
        for &a in &nodes {
            for &b in &nodes {
                prop_assert_eq!(home(a) == home(b), reaches[a][b] && reaches[b][a]);
                prop_assert!(!reaches[a][b] || home(b) <= home(a));
            }
        }
    }
}

#[test]
fn a_ring_of_half_a_million_nodes_needs_no_stack() {
    let size = 500_000;
    let ring: Vec<_> = (0..size).map(|node| vec![(node + 1) % size]).collect();
    assert!(components(&ring, &[0]) == [Vec::from_iter(0..size)]);
}
