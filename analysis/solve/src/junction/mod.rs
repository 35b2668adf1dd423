//! Marginals of a product of factors, or its greatest entry, by two passes over a junction tree.

mod best;
mod calibrate;
mod layout;
mod order;

use surmise_core::{Budget, Stop};

pub use self::order::hardest;
use crate::Wide;

/// What an entry of a dense clique takes of the memory limit, with the messages around it.
const BYTES_PER_ENTRY: usize = 32;
/// A clique that one factor spans is kept as that factor's list if it is this much shorter.
const SPARSE: f64 = 8.0;

pub type Variable = u32;

/// Some entries of a table over distinct variables. An index counts the last variable fastest.
#[derive(Debug, Clone, Default)]
pub struct Factor {
    pub scope: Vec<Variable>,
    pub indices: Vec<usize>,
    /// One for each index. Those at one index add up, and all other entries are zero.
    /// Without values, the factor is 1 everywhere, and only asks for the posterior of its entries.
    pub values: Option<Vec<Wide>>,
    /// Whether the posterior of its entries is wanted. If so, no index comes twice.
    pub is_asked: bool,
}

pub struct JunctionTree {
    sizes: Vec<u32>,
    /// Each comes before its parent.
    cliques: Vec<Clique>,
}

struct Clique {
    /// Those that it sums out come first. The others are what it shares with its parent.
    variables: Vec<Variable>,
    own: usize,
    children: Vec<usize>,
    factors: Vec<usize>,
    /// The factor whose entries are the only ones that it has.
    listed_by: Option<usize>,
    /// Whether it or a clique below it has a factor that is asked.
    is_asked: bool,
}

pub struct Calibration {
    /// The sum of the product over all assignments of the variables that are in some factor.
    pub total: Wide,
    /// For each factor that is asked, and each of its entries. They are zero if the total is.
    pub posteriors: Vec<Vec<Wide>>,
}

impl JunctionTree {
    /// `sizes` has the number of values of each variable. Gives nothing if a clique is too large.
    pub fn plan(sizes: &[u32], factors: &[Factor], budget: &Budget) -> Result<Option<Self>, Stop> {
        let Some(steps) = order::eliminate(sizes, factors, budget)? else { return Ok(None) };
        let mut turns = vec![0; sizes.len()];
        steps.iter().enumerate().for_each(|(turn, step)| turns[step[0] as usize] = turn);

        // A clique that is just what its child shares with it is made one with that child.
        let (mut cliques, mut homes) = (Vec::<Clique>::new(), Vec::with_capacity(steps.len()));
        let mut waiting = vec![Vec::<usize>::new(); steps.len()];
        for (turn, mut variables) in steps.into_iter().enumerate() {
            budget.spend(variables.len())?;
            variables.sort_unstable_by_key(|&it| turns[it as usize]);
            let mut children = std::mem::take(&mut waiting[turn]);
            let covers = |&child: &usize| {
                cliques[child].variables.len() - cliques[child].own == variables.len()
            };
            let home = match children.iter().position(covers) {
                Some(index) => children.swap_remove(index),
                None => {
                    let (variables, children, factors) =
                        (variables.clone(), Vec::new(), Vec::new());
                    cliques.push(Clique {
                        variables,
                        own: 0,
                        children,
                        factors,
                        listed_by: None,
                        is_asked: false,
                    });
                    cliques.len() - 1
                }
            };
            cliques[home].own += 1;
            cliques[home].children.extend(children);
            homes.push(home);
            variables.get(1).into_iter().for_each(|&next| waiting[turns[next as usize]].push(home));
        }
        let children = (0..cliques.len())
            .filter(|&it| cliques[it].own == cliques[it].variables.len())
            .collect();
        cliques.push(Clique {
            variables: Vec::new(),
            own: 0,
            children,
            factors: Vec::new(),
            listed_by: None,
            is_asked: false,
        });
        for (index, factor) in factors.iter().enumerate() {
            let first = factor.scope.iter().map(|&it| turns[it as usize]).min();
            let home = first.map_or(cliques.len() - 1, |turn| homes[turn]);
            cliques[home].factors.push(index);
        }

        let mut tree = Self {
            sizes: sizes.to_vec(),
            cliques: children_first(cliques, |it| {
                it.variables[..it.own].last().map(|&it| turns[it as usize])
            }),
        };
        for index in 0..tree.cliques.len() {
            let clique = &tree.cliques[index];
            let size = order::size(sizes, &clique.variables);
            let lists = |&it: &usize| {
                let Factor { scope, indices, values, .. } = &factors[it];
                values.is_some()
                    && scope.len() == clique.variables.len()
                    && indices.len() as f64 * SPARSE < size
            };
            let listed_by = clique.factors.iter().copied().find(lists);
            if listed_by.is_none() && size > (budget.limits().memory_bytes / BYTES_PER_ENTRY) as f64
            {
                return Ok(None);
            }
            let is_asked = clique.factors.iter().any(|&it| factors[it].is_asked)
                || clique.children.iter().any(|&it| tree.cliques[it].is_asked);
            (tree.cliques[index].listed_by, tree.cliques[index].is_asked) = (listed_by, is_asked);
        }
        Ok(Some(tree))
    }
}

/// Orders the cliques by the turn of the last variable that each sums out. The root has none.
fn children_first(
    cliques: Vec<Clique>,
    last_turn: impl Fn(&Clique) -> Option<usize>,
) -> Vec<Clique> {
    let mut numbered: Vec<_> = cliques.into_iter().enumerate().collect();
    numbered.sort_by_key(|(_, clique)| last_turn(clique).unwrap_or(usize::MAX));
    let mut places = vec![0; numbered.len()];
    numbered.iter().enumerate().for_each(|(place, &(old, _))| places[old] = place);
    let renumber = |(_, mut clique): (usize, Clique)| {
        clique.children.iter_mut().for_each(|child| *child = places[*child]);
        clique
    };
    numbered.into_iter().map(renumber).collect()
}
