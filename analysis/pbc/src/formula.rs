//! Ground formulas. Equal ones are stored once, and each after its parts.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

pub type ConstantId = u32;

/// `constant = value`, where the value is an index into the constant's domain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    pub constant: ConstantId,
    pub value: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Atom(Atom),
    /// Default negation. Two of them do not cancel, since what is negated needs no support.
    Not(Formula),
    And(Box<[Formula]>),
    Or(Box<[Formula]>),
}

impl Node {
    pub fn parts(&self) -> &[Formula] {
        match self {
            Self::Atom(_) => &[],
            Self::Not(part) => std::slice::from_ref(part),
            Self::And(parts) | Self::Or(parts) => parts,
        }
    }
}

pub struct Formulas(IndexSet<Node, FxBuildHasher>);

impl Default for Formulas {
    fn default() -> Self {
        Self([Node::And([].into()), Node::Or([].into())].into_iter().collect())
    }
}

impl Index<Formula> for Formulas {
    type Output = Node;

    fn index(&self, formula: Formula) -> &Node {
        &self.0[formula.index()]
    }
}

impl Formulas {
    /// Those from the one with this index on.
    pub fn since(&self, index: usize) -> impl ExactSizeIterator<Item = Formula> + use<> {
        (index as u32..self.0.len() as u32).map(Formula)
    }

    fn add(&mut self, node: Node) -> Formula {
        Formula(self.0.insert_full(node).0 as u32)
    }

    pub fn atom(&mut self, atom: Atom) -> Formula {
        self.add(Node::Atom(atom))
    }

    pub fn not(&mut self, formula: Formula) -> Formula {
        match (formula, &self[formula]) {
            (Formula::TRUE, _) => Formula::FALSE,
            (Formula::FALSE, _) => Formula::TRUE,
            (_, &Node::Not(inner)) if matches!(self[inner], Node::Not(_)) => inner,
            _ => self.add(Node::Not(formula)),
        }
    }

    pub fn and(&mut self, parts: impl Into<Vec<Formula>>) -> Formula {
        self.join(parts.into(), [Formula::TRUE, Formula::FALSE], Node::And)
    }

    pub fn or(&mut self, parts: impl Into<Vec<Formula>>) -> Formula {
        self.join(parts.into(), [Formula::FALSE, Formula::TRUE], Node::Or)
    }

    fn join(
        &mut self,
        mut parts: Vec<Formula>,
        [neutral, decisive]: [Formula; 2],
        node: fn(Box<[Formula]>) -> Node,
    ) -> Formula {
        if parts.contains(&decisive) {
            return decisive;
        }
        parts.retain(|&it| it != neutral);
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] { only } else { self.add(node(parts.into())) }
    }

    /// All that a formula is made of, parts first and itself last.
    pub fn within(&self, formula: Formula) -> Vec<Formula> {
        self.reach(formula, Node::parts)
    }

    /// The formulas, none of them a conjunction, that hold together just when this one does.
    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        let mut all = match &self[formula] {
            Node::And(parts) if parts.iter().all(|&it| !matches!(self[it], Node::And(_))) => {
                return parts.to_vec();
            }
            Node::And(_) => {
                self.reach(formula, |it| if let Node::And(parts) = it { parts } else { &[] })
            }
            _ => return vec![formula],
        };
        all.retain(|&it| !matches!(self[it], Node::And(_)));
        all
    }

    fn reach(&self, formula: Formula, parts: fn(&Node) -> &[Formula]) -> Vec<Formula> {
        let (mut all, mut seen, mut next) = (vec![formula], FxHashSet::default(), 0);
        while let Some(&formula) = all.get(next) {
            all.extend(parts(&self[formula]).iter().filter(|&&it| seen.insert(it)));
            next += 1;
        }
        all.sort_unstable();
        all
    }
}

/// A formula made ready to be evaluated many times.
pub struct Test {
    nodes: Vec<(Gate, Box<[u32]>)>,
    values: Vec<bool>,
}

enum Gate {
    Atom(Atom),
    None,
    All,
    Any,
}

impl Test {
    pub fn new(formulas: &Formulas, formula: Formula) -> Self {
        let all = formulas.within(formula);
        let node = |&it: &Formula| {
            let gate = match formulas[it] {
                Node::Atom(atom) => Gate::Atom(atom),
                Node::Not(_) => Gate::None,
                Node::And(_) => Gate::All,
                Node::Or(_) => Gate::Any,
            };
            let place = |part| all.partition_point(|it| it < part) as u32;
            (gate, formulas[it].parts().iter().map(place).collect())
        };
        Self { nodes: all.iter().map(node).collect(), values: vec![false; all.len()] }
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// False only if it is false whatever values the constants without one have.
    pub fn may_hold(&self, value_of: impl Fn(ConstantId) -> Option<u32>) -> bool {
        let mut values = Vec::<Option<bool>>::with_capacity(self.nodes.len());
        for (gate, parts) in &self.nodes {
            let has = |value| parts.iter().any(|&it| values[it as usize] == value);
            let decided_by = |value: bool| match has(Some(value)) {
                true => Some(value),
                false => (!has(None)).then_some(!value),
            };
            values.push(match gate {
                Gate::Atom(atom) => value_of(atom.constant).map(|it| it == atom.value),
                Gate::None => decided_by(true).map(|it| !it),
                Gate::All => decided_by(false),
                Gate::Any => decided_by(true),
            });
        }
        values.last() != Some(&Some(false))
    }

    pub fn holds(&mut self, value_of: impl Fn(ConstantId) -> u32) -> bool {
        for (index, (gate, parts)) in self.nodes.iter().enumerate() {
            let mut parts = parts.iter().map(|&it| self.values[it as usize]);
            self.values[index] = match gate {
                Gate::Atom(atom) => value_of(atom.constant) == atom.value,
                Gate::None => !parts.any(|it| it),
                Gate::All => parts.all(|it| it),
                Gate::Any => parts.any(|it| it),
            };
        }
        self.values[self.values.len() - 1]
    }
}
