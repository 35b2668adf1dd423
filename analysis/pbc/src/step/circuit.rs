//! Clauses over leaves and the gates that are defined on them.

use std::ops::Not;

use rustc_hash::FxHashMap;
use surmise_solve::Groups;

/// A variable or its negation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn variable(self) -> usize {
        self.index() / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Default)]
pub struct Circuit {
    /// For each variable: the literals whose conjunction it is. A leaf has none.
    pub inputs: Groups<Literal>,
    /// For each variable: whether it depends on a value that is drawn.
    pub has_chance: Vec<bool>,
    pub clauses: Groups<Literal>,
    /// Of each, at most one literal holds.
    pub exclusions: Groups<Literal>,
    /// The disjunctions through which the values that are drawn can matter.
    pub chance_roots: Groups<Literal>,
    gates: FxHashMap<Vec<Literal>, Literal>,
}

impl Circuit {
    pub fn new() -> Self {
        let mut circuit = Self::default();
        let truth = circuit.variable(&[], false);
        circuit.clauses.push([truth]);
        circuit
    }

    fn variable(&mut self, inputs: &[Literal], has_chance: bool) -> Literal {
        self.inputs.push(inputs.iter().copied());
        self.has_chance.push(has_chance);
        Literal(2 * (self.inputs.len() as u32 - 1))
    }

    /// So many literals, of which exactly one holds.
    pub fn one_of(&mut self, count: usize, is_drawn: bool) -> Vec<Literal> {
        match count {
            1 => vec![Literal::TRUE],
            2 => {
                let first = self.variable(&[], is_drawn);
                vec![first, !first]
            }
            _ => {
                let all: Vec<_> = (0..count).map(|_| self.variable(&[], is_drawn)).collect();
                self.clauses.push(all.iter().copied());
                self.exclusions.push(all.iter().copied());
                all
            }
        }
    }

    fn any_has_chance(&self, literals: &[Literal]) -> bool {
        literals.iter().any(|it| self.has_chance[it.variable()])
    }

    pub fn all(&mut self, inputs: Vec<Literal>) -> Literal {
        let Some(inputs) = simplified(inputs, Literal::TRUE) else { return Literal::FALSE };
        if inputs.len() < 2 {
            return inputs.first().copied().unwrap_or(Literal::TRUE);
        }
        if let Some(&gate) = self.gates.get(&inputs) {
            return gate;
        }
        let gate = self.variable(&inputs, self.any_has_chance(&inputs));
        inputs.iter().for_each(|&input| self.clauses.push([!gate, input]));
        self.clauses.push(inputs.iter().map(|&it| !it).chain([gate]));
        self.gates.insert(inputs, gate);
        gate
    }

    pub fn any(&mut self, mut inputs: Vec<Literal>) -> Literal {
        inputs.iter_mut().for_each(|it| *it = !*it);
        !self.all(inputs)
    }

    pub fn require(&mut self, clause: Vec<Literal>) {
        if let Some(clause) = simplified(clause, Literal::FALSE) {
            self.depend_on(&clause);
            self.clauses.push(clause);
        }
    }

    /// Says that the value of a disjunction matters.
    pub fn depend_on(&mut self, literals: &[Literal]) {
        if self.any_has_chance(literals) {
            self.chance_roots.push(literals.iter().copied());
        }
    }
}

/// Gives nothing if the literals settle their conjunction or disjunction at once.
fn simplified(mut literals: Vec<Literal>, neutral: Literal) -> Option<Vec<Literal>> {
    literals.retain(|&it| it != neutral);
    literals.sort_unstable();
    literals.dedup();
    let is_settled =
        literals.first() == Some(&!neutral) || literals.windows(2).any(|it| it[0] == !it[1]);
    (!is_settled).then_some(literals)
}
