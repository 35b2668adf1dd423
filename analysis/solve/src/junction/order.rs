//! The order in which variables are summed out.
//!
//! Weighted min-fill is best on most networks. Where it is costly, a sweep from one end is tried
//! too, which is best on long strips.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use surmise_core::{Budget, Stop};

use super::{Factor, Variable};

/// Counting the fill of a variable with more neighbours would cost more than it could tell.
const MOST_COUNTED: usize = 48;
/// No clique with this many entries can be held, not even as a list.
const HOPELESS: f64 = 1e15;
/// An order that costs less than this for each variable is not worth improving.
const CHEAP: f64 = 500.0;

/// For each turn: the variable, then its neighbours at that time.
type Steps = Vec<Vec<Variable>>;

pub fn size(sizes: &[u32], variables: &[Variable]) -> f64 {
    variables.iter().map(|&it| f64::from(sizes[it as usize])).product()
}

pub fn eliminate(
    sizes: &[u32],
    factors: &[Factor],
    budget: &Budget,
) -> Result<Option<Steps>, Stop> {
    let graph = Graph::of(sizes, factors, budget)?;
    let cost = |steps: &Steps| steps.iter().map(|step| size(sizes, step)).sum::<f64>();
    let greedy = Some(graph.clone().by_fill(budget)?).filter(|it| it.1).map(|it| it.0);
    let to_beat = greedy.as_ref().map_or(HOPELESS, cost);
    if to_beat < CHEAP * sizes.len() as f64 {
        return Ok(greedy);
    }
    Ok(graph.by_sweep(to_beat, budget)?.or(greedy))
}

/// The variables of the largest clique, which are those that make a product hard.
pub fn hardest(sizes: &[u32], factors: &[Factor], budget: &Budget) -> Result<Vec<Variable>, Stop> {
    let (steps, _) = Graph::of(sizes, factors, budget)?.by_fill(budget)?;
    Ok(steps
        .into_iter()
        .max_by(|a, b| size(sizes, a).total_cmp(&size(sizes, b)))
        .unwrap_or_default())
}

#[derive(Clone)]
struct Graph<'g> {
    sizes: &'g [u32],
    /// Sorted. A variable with very many keeps those that are gone until it is looked at.
    neighbours: Vec<Vec<Variable>>,
    degrees: Vec<usize>,
    is_gone: Vec<bool>,
    /// Those that are in some factor.
    variables: Vec<Variable>,
}

impl<'g> Graph<'g> {
    fn of(sizes: &'g [u32], factors: &[Factor], budget: &Budget) -> Result<Self, Stop> {
        let (mut neighbours, mut is_gone) =
            (vec![Vec::new(); sizes.len()], vec![true; sizes.len()]);
        for Factor { scope, .. } in factors {
            budget.spend(scope.len().pow(2))?;
            for &variable in scope {
                is_gone[variable as usize] = false;
                neighbours[variable as usize].extend(scope.iter().filter(|&&it| it != variable));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let variables = (0..).zip(&is_gone).filter(|(_, gone)| !**gone).map(|(it, _)| it).collect();
        Ok(Self {
            sizes,
            degrees: neighbours.iter().map(Vec::len).collect(),
            neighbours,
            is_gone,
            variables,
        })
    }

    fn tidy(&mut self, variable: Variable) {
        let list = &mut self.neighbours[variable as usize];
        if list.len() > self.degrees[variable as usize] {
            list.retain(|&it| !self.is_gone[it as usize]);
        }
    }

    /// Takes a variable out and joins its neighbours. Gives its step, and the edges that are new.
    fn remove(&mut self, variable: Variable) -> (Vec<Variable>, Vec<(Variable, Variable)>) {
        self.tidy(variable);
        self.is_gone[variable as usize] = true;
        let (around, mut added) =
            (std::mem::take(&mut self.neighbours[variable as usize]), Vec::new());
        for &one in &around {
            let (list, degree) =
                (&mut self.neighbours[one as usize], &mut self.degrees[one as usize]);
            *degree -= 1;
            for &other in around.iter().filter(|&&it| it != one) {
                if let Err(place) = list.binary_search(&other) {
                    list.insert(place, other);
                    *degree += 1;
                    added.extend((one < other).then_some((one, other)));
                }
            }
        }
        ([&[variable], &around[..]].concat(), added)
    }

    fn are_joined(&self, one: Variable, other: Variable) -> bool {
        self.neighbours[one as usize].binary_search(&other).is_ok()
    }

    /// The weight of the edges that removing it would add, then the size of its clique.
    fn score(&mut self, variable: Variable) -> (u64, u64) {
        let degree = self.degrees[variable as usize];
        if degree > MOST_COUNTED {
            return (u64::MAX, degree as u64);
        }
        self.tidy(variable);
        let (around, weight) = (&self.neighbours[variable as usize], |it: Variable| {
            u64::from(self.sizes[it as usize])
        });
        let mut fill = 0u64;
        for (index, &one) in around.iter().enumerate() {
            let apart = around[..index].iter().filter(|&&other| !self.are_joined(one, other));
            fill =
                fill.saturating_add(weight(one).saturating_mul(apart.map(|&it| weight(it)).sum()));
        }
        (fill, (size(self.sizes, around) * weight(variable) as f64) as u64)
    }

    /// Also says whether it got to the end. If not, its last step is the one that it gave up at.
    fn by_fill(mut self, budget: &Budget) -> Result<(Steps, bool), Stop> {
        let (mut scores, mut queue) = (vec![None; self.sizes.len()], BinaryHeap::new());
        let (mut changed, mut steps) = (self.variables.clone(), Steps::new());
        loop {
            changed.sort_unstable();
            changed.dedup();
            for variable in changed.drain(..) {
                budget.spend(self.degrees[variable as usize].min(MOST_COUNTED).pow(2) / 8 + 1)?;
                let score = self.score(variable);
                if scores[variable as usize].replace(score) != Some(score) {
                    queue.push(Reverse((score, variable)));
                }
            }
            let is_current = |&(score, it): &(_, Variable)| {
                scores[it as usize] == Some(score) && !self.is_gone[it as usize]
            };
            let Some((_, best)) =
                std::iter::from_fn(|| queue.pop().map(|it| it.0)).find(is_current)
            else {
                return Ok((steps, true));
            };
            if self.degrees[best as usize] > MOST_COUNTED {
                steps.push(self.remove(best).0);
                return Ok((steps, false));
            }
            let (step, added) = self.remove(best);
            changed.extend(&step[1..]);
            for (one, other) in added {
                let (few, many) = if self.degrees[one as usize] < self.degrees[other as usize] {
                    (one, other)
                } else {
                    (other, one)
                };
                let common = self.neighbours[few as usize]
                    .iter()
                    .filter(|&&it| !self.is_gone[it as usize] && self.are_joined(many, it));
                changed.extend(common);
            }
            steps.push(step);
        }
    }

    /// Gives up once its cost reaches `limit`.
    fn by_sweep(mut self, limit: f64, budget: &Budget) -> Result<Option<Steps>, Stop> {
        let (mut steps, mut cost, mut seen) = (Steps::new(), 0.0, vec![0; self.sizes.len()]);
        for start in self.variables.clone() {
            if self.is_gone[start as usize] {
                continue;
            }
            let mut order = vec![start];
            for round in 1..=3 {
                order = self.breadth_first(order[order.len() - 1], round, &mut seen);
            }
            for variable in order {
                budget.spend(self.degrees[variable as usize].pow(2))?;
                if self.degrees[variable as usize] > MOST_COUNTED {
                    return Ok(None);
                }
                steps.push(self.remove(variable).0);
                cost += size(self.sizes, &steps[steps.len() - 1]);
                if cost >= limit {
                    return Ok(None);
                }
            }
        }
        Ok(Some(steps))
    }

    /// Its last variable lies far from `start`.
    fn breadth_first(&self, start: Variable, round: u8, seen: &mut [u8]) -> Vec<Variable> {
        let (mut order, mut next) = (vec![start], 0);
        seen[start as usize] = round;
        while let Some(&variable) = order.get(next) {
            next += 1;
            let (known, around) = (order.len(), self.neighbours[variable as usize].iter());
            order.extend(
                around.filter(|&&it| std::mem::replace(&mut seen[it as usize], round) != round),
            );
            order[known..].sort_by_key(|&it| self.degrees[it as usize]);
        }
        order
    }
}
