//! The laws of one step as clauses: what is caused holds, and what holds is caused.

use rustc_hash::FxHashMap;
use surmise_core::{Budget, NodeId, Stop};
use surmise_solve::{Groups, Scalar};

use super::Stage;
use super::circuit::{Circuit, Literal};
use crate::description::{Description, Head, Kind, Law, Time};
use crate::formula::{Atom, ConstantId, Formula, Formulas, Node};

/// The state that a step starts from, with its actions and draws; or the state that it leads to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Before,
    After,
}

pub struct Completion {
    pub circuit: Circuit,
    /// For each side and constant: a literal for each value, if the step has the constant there.
    leaves: [Groups<Literal>; 2],
    known: FxHashMap<(Formula, Side), Literal>,
}

/// An atom that must be caused.
pub struct Caused {
    pub atom: Atom,
    pub side: Side,
    /// For each law with the atom in its head: whether it applies, and its G.
    pub causes: Vec<(Literal, Formula)>,
}

impl Completion {
    /// With `relaxed`, the laws at that place are left out, and the constants there need no cause.
    pub fn new(
        description: &Description,
        formulas: &Formulas,
        stage: Stage,
        relaxed: Option<NodeId>,
        budget: &Budget,
    ) -> Result<(Self, Vec<Caused>), Stop> {
        let mut this = Self::with_leaves(description, stage, budget)?;
        let (mut caused, mut first_atoms) = (Vec::new(), Vec::new());
        for (constant, declared) in (0..).zip(&description.constants) {
            let side = caused_side(declared.kind, stage).filter(|_| relaxed != Some(declared.at));
            first_atoms.push(side.map(|_| caused.len()));
            for side in side.into_iter() {
                let atoms = description.atoms_of(constant);
                caused.extend(atoms.map(|atom| Caused { atom, side, causes: Vec::new() }));
            }
        }
        for law in description.laws.iter().filter(|it| relaxed != Some(it.at)) {
            let Some(applies) = this.add_law(law, stage, formulas, budget)? else { continue };
            for atom in law.head.atoms() {
                if let Some(first) = first_atoms[atom.constant as usize] {
                    caused[first + atom.value as usize].causes.push((applies, law.body));
                }
            }
        }
        for Caused { atom, side, causes } in &caused {
            let unless = !this.leaf(*atom, *side);
            this.circuit.require(causes.iter().map(|it| it.0).chain([unless]).collect());
        }
        if stage == Stage::Transition
            && description.no_concurrency.is_some_and(|it| relaxed != Some(it))
        {
            let busy = |constant| {
                !this.leaf(Atom { constant, value: description[constant].idle }, Side::Before)
            };
            let busy: Vec<_> = description.of_kind(|it| it == Kind::Action).map(busy).collect();
            this.circuit.exclusions.push(busy.into_iter().filter(|&it| it != Literal::FALSE));
        }
        Ok((this, caused))
    }

    fn with_leaves(description: &Description, stage: Stage, budget: &Budget) -> Result<Self, Stop> {
        let (mut circuit, mut leaves) = (Circuit::new(), [Groups::default(), Groups::default()]);
        for constant in &description.constants {
            budget.spend(constant.values.len())?;
            let mut fresh = || circuit.one_of(constant.values.len(), !constant.chances.is_empty());
            let sides = match (stage, constant.kind) {
                (Stage::Start, Kind::Action | Kind::Attribute | Kind::Pf)
                | (Stage::Transition, Kind::InitPf) => [Vec::new(), Vec::new()],
                (Stage::Transition, kind) if kind.is_fluent() && kind != Kind::Rigid => {
                    [fresh(), fresh()]
                }
                _ => {
                    let both = fresh();
                    [both.clone(), both]
                }
            };
            let impossible = sides[0].iter().zip(&constant.chances).filter(|it| it.1.is_zero());
            impossible.for_each(|(&value, _)| circuit.clauses.push([!value]));
            leaves.iter_mut().zip(sides).for_each(|(leaves, side)| leaves.push(side));
        }
        Ok(Self { circuit, leaves, known: FxHashMap::default() })
    }

    /// Gives the literal that says when the law causes its head, if it has one at this stage.
    fn add_law(
        &mut self,
        law: &Law,
        stage: Stage,
        formulas: &Formulas,
        budget: &Budget,
    ) -> Result<Option<Literal>, Stop> {
        let (side, earlier) = match (stage, law.time) {
            (_, Time::Static) | (Stage::Start, Time::Initially) => (Side::After, Formula::TRUE),
            (Stage::Transition, Time::Action) => (Side::Before, Formula::TRUE),
            (Stage::Transition, Time::After(earlier)) => (Side::After, earlier),
            _ => return Ok(None),
        };
        let mut body = Vec::new();
        for (formula, side) in [(law.body, side), (earlier, Side::Before)] {
            for conjunct in formulas.conjuncts(formula) {
                body.push(self.literal(conjunct, side, formulas, budget)?);
            }
        }
        budget.spend(1 + body.len())?;
        let head: Vec<_> = law.head.atoms().iter().map(|&it| self.leaf(it, side)).collect();
        Ok(match law.head {
            Head::False => {
                self.circuit.require(body.into_iter().map(|it| !it).collect());
                None
            }
            Head::All(_) => {
                let applies = self.circuit.all(body);
                head.into_iter().for_each(|atom| self.circuit.require(vec![!applies, atom]));
                Some(applies)
            }
            Head::Choice(_) if head.len() == 1 => Some(self.circuit.all(body)),
            Head::Choice(_) => Some(self.circuit.all([body, head].concat())),
        })
    }

    pub fn values(&self, constant: ConstantId, side: Side) -> &[Literal] {
        &self.leaves[side as usize][constant as usize]
    }

    pub fn leaf(&self, atom: Atom, side: Side) -> Literal {
        self.values(atom.constant, side)[atom.value as usize]
    }

    pub fn literal(
        &mut self,
        formula: Formula,
        side: Side,
        formulas: &Formulas,
        budget: &Budget,
    ) -> Result<Literal, Stop> {
        let node = &formulas[formula];
        if let Node::Atom(atom) = node {
            return Ok(self.leaf(*atom, side));
        }
        if let Some(&literal) = self.known.get(&(formula, side)) {
            return Ok(literal);
        }
        let part = |&part| budget.descend(|| self.literal(part, side, formulas, budget));
        let parts = node.parts().iter().map(part).collect::<Result<Vec<_>, _>>()?;
        let literal = match node {
            Node::Not(_) => !parts[0],
            Node::Or(_) => self.circuit.any(parts),
            _ => self.circuit.all(parts),
        };
        self.known.insert((formula, side), literal);
        Ok(literal)
    }
}

/// Where a constant of this kind needs a cause, if it does.
fn caused_side(kind: Kind, stage: Stage) -> Option<Side> {
    match (stage, kind) {
        (_, Kind::Determined | Kind::Ab) | (Stage::Start, Kind::Rigid) => Some(Side::After),
        (Stage::Transition, Kind::Regular | Kind::Abnormal) => Some(Side::After),
        (Stage::Transition, Kind::Action | Kind::Attribute) => Some(Side::Before),
        _ => None,
    }
}
