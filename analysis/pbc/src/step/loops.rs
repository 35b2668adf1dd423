//! What the clauses miss: atoms that would only support each other.

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Stop};
use surmise_solve::Groups;
use surmise_solve::components::Components;

use super::assignment::Assignment;
use super::circuit::Literal;
use super::completion::{Caused, Completion};
use crate::formula::{Formula, Formulas, Node};

/// The atoms, causes and formulas that lie on positive cycles. Each is *founded* if it is not
/// false, and enough of what it rests on is founded.
#[derive(Default)]
pub struct Loops {
    /// Each with how many of its supports must be founded.
    members: Vec<(Literal, u32)>,
    /// For each member: those that it supports.
    supported: Groups<u32>,
    atoms: Vec<u32>,
    missing: Vec<u32>,
    open: Vec<u32>,
}

/// The atoms come first among its nodes, then the formulas.
struct Graph<'g> {
    caused: &'g [Caused],
    formulas: &'g Formulas,
    all: Vec<Formula>,
}

impl Graph<'_> {
    fn node(&self, formula: Formula) -> u32 {
        (self.caused.len() + formula.index()) as u32
    }

    fn formula(&self, node: u32) -> Option<Formula> {
        Some(self.all[(node as usize).checked_sub(self.caused.len())?])
    }

    /// The nth of what a node rests on. A negation rests on nothing.
    fn support(&self, node: u32, nth: usize) -> Option<u32> {
        match self.formula(node).map(|it| &self.formulas[it]) {
            None => Some(self.node(self.caused[node as usize].causes.get(nth)?.1)),
            Some(Node::Atom(atom)) if nth == 0 => {
                self.caused.binary_search_by_key(atom, |it| it.atom).ok().map(|it| it as u32)
            }
            Some(Node::And(parts) | Node::Or(parts)) => Some(self.node(*parts.get(nth)?)),
            _ => None,
        }
    }
}

impl Loops {
    pub fn new(
        caused: &[Caused],
        completion: &mut Completion,
        formulas: &Formulas,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let graph = Graph { caused, formulas, all: formulas.since(0).collect() };
        let mut components = Components::new(caused.len() + graph.all.len());
        for atom in 0..caused.len() as u32 {
            components.search(atom, |node, nth| graph.support(node, nth), budget)?;
        }
        let (mut loops, mut supports) = (Self::default(), Vec::new());
        for cycle in components.found.iter().filter(|it| it.len() > 1) {
            loops.add_cycle(cycle, &graph, completion, &mut supports, budget)?;
        }
        Ok(Self {
            supported: Groups::by_key(loops.members.len(), supports.iter().copied()),
            ..loops
        })
    }

    fn add_cycle(
        &mut self,
        cycle: &[u32],
        graph: &Graph<'_>,
        completion: &mut Completion,
        supports: &mut Vec<(u32, u32)>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Some(side) = cycle.iter().find_map(|&it| Some(graph.caused.get(it as usize)?.side))
        else {
            return Ok(());
        };
        let inside: FxHashMap<_, _> =
            cycle.iter().copied().zip(self.members.len() as u32..).collect();
        self.members.resize(self.members.len() + cycle.len(), (Literal::TRUE, 1));
        for &node in cycle {
            let member = inside[&node];
            let Some(formula) = graph.formula(node) else {
                let Caused { atom, causes, .. } = &graph.caused[node as usize];
                self.members[member as usize].0 = completion.leaf(*atom, side);
                self.atoms.push(member);
                for &(applies, body) in causes {
                    let (cause, body) = (self.members.len() as u32, inside.get(&graph.node(body)));
                    self.members.push((applies, body.is_some().into()));
                    supports.extend(
                        body.map(|&body| (body, cause)).into_iter().chain([(cause, member)]),
                    );
                    completion.circuit.depend_on(&[applies]);
                }
                continue;
            };
            let before = supports.len();
            for support in (0..).map_while(|nth| graph.support(node, nth)) {
                match (inside.get(&support), graph.formula(support), &graph.formulas[formula]) {
                    (Some(&support), ..) => supports.push((support, member)),
                    (None, Some(outside), Node::Or(_)) => {
                        supports.push((self.members.len() as u32, member));
                        self.members
                            .push((completion.literal(outside, side, graph.formulas, budget)?, 0));
                    }
                    _ => {}
                }
            }
            let needs = if let Node::And(_) = graph.formulas[formula] {
                supports.len() - before
            } else {
                1
            };
            self.members[member as usize] =
                (completion.literal(formula, side, graph.formulas, budget)?, needs as u32);
        }
        Ok(())
    }

    /// Propagates, and makes each unfounded atom false, until neither changes anything. With every
    /// leaf assigned, it gives true just for a stable model.
    pub fn propagate(&mut self, assignment: &mut Assignment) -> bool {
        while assignment.propagate() {
            if self.atoms.is_empty() {
                return true;
            }
            self.count_missing(assignment);
            let mut is_settled = true;
            for &atom in self.atoms.iter().filter(|&&it| self.missing[it as usize] > 0) {
                let unfounded = !self.members[atom as usize].0;
                is_settled &= assignment.holds(unfounded);
                if !assignment.assign(unfounded) {
                    return false;
                }
            }
            if is_settled {
                return true;
            }
        }
        false
    }

    fn count_missing(&mut self, assignment: &mut Assignment) {
        assignment.work += self.members.len();
        self.missing.clear();
        self.missing.extend(self.members.iter().map(|it| it.1));
        self.open.extend((0..).zip(&self.missing).filter(|it| *it.1 == 0).map(|it| it.0));
        while let Some(member) = self.open.pop() {
            if assignment.holds(!self.members[member as usize].0) {
                continue;
            }
            for &supported in &self.supported[member as usize] {
                let missing = &mut self.missing[supported as usize];
                self.open.extend((*missing == 1).then_some(supported));
                *missing = missing.saturating_sub(1);
            }
        }
    }
}
