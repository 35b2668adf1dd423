//! Strongly connected components, by Tarjan's method. Unlike a graph library's, this one keeps
//! its stack on the heap, polls the budget, and allocates nothing for each component.

use surmise_core::{Budget, Stop};

use crate::Groups;

const UNSEEN: u32 = 0;
const PLACED: u32 = u32::MAX;

pub struct Components {
    /// The earliest visit that each node is known to lead back to.
    lowest: Vec<u32>,
    visits: u32,
    open: Vec<u32>,
    path: Vec<Visit>,
    /// Each comes after all those that it leads to. Its nodes are in the order of their visits.
    pub found: Groups<u32>,
}

struct Visit {
    node: u32,
    number: u32,
    next_edge: u32,
    open_below: u32,
}

impl Components {
    pub fn new(nodes: usize) -> Self {
        let lowest = vec![UNSEEN; nodes];
        Self { lowest, visits: 0, open: Vec::new(), path: Vec::new(), found: Groups::default() }
    }

    /// Adds the components that `root` leads to. `successor(node, n)` gives a node's nth.
    pub fn search(
        &mut self,
        root: u32,
        successor: impl Fn(u32, usize) -> Option<u32>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if self.lowest[root as usize] == UNSEEN {
            self.enter(root);
        }
        while let Some(visit) = self.path.last_mut() {
            budget.step()?;
            let node = visit.node as usize;
            match successor(visit.node, visit.next_edge as usize) {
                Some(next) if self.lowest[next as usize] == UNSEEN => self.enter(next),
                Some(next) => {
                    visit.next_edge += 1;
                    self.lowest[node] = self.lowest[node].min(self.lowest[next as usize]);
                }
                None => {
                    if self.lowest[node] == visit.number {
                        let members = self.open.drain(visit.open_below as usize..);
                        self.found.push(members.inspect(|&it| self.lowest[it as usize] = PLACED));
                    }
                    self.path.pop();
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, node: u32) {
        self.visits += 1;
        self.lowest[node as usize] = self.visits;
        let open_below = self.open.len() as u32;
        self.path.push(Visit { node, number: self.visits, next_edge: 0, open_below });
        self.open.push(node);
    }
}
