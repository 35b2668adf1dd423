//! Random formulas and heads over the constants of a description.

use super::dice::Dice;
use super::tree::{
    BOUND, Connective, Constant, Formula, Head, Kind, LEVEL, Program, Relation, THING, Term, Use,
};

/// The kinds of constant that may be mentioned.
pub type Scope = fn(Kind) -> bool;

pub struct Writer<'a> {
    pub dice: &'a mut Dice,
    pub program: &'a Program,
}

impl<'a> Writer<'a> {
    pub fn has(&self, scope: Scope) -> bool {
        self.program.constants.iter().any(|it| scope(it.kind))
    }

    pub fn constant(&mut self, scope: Scope) -> &'a Constant {
        let fitting: Vec<_> = self.program.constants.iter().filter(|it| scope(it.kind)).collect();
        self.dice.pick(&fitting)
    }

    pub fn mention(&mut self, constant: &Constant) -> Use {
        let argument = constant.is_indexed.then(|| self.dice.pick(&["x", "y", "X", "X", "Y"]));
        Use { name: constant.name, argument }
    }

    /// The constant with every argument.
    pub fn general(constant: &Constant) -> Use {
        Use { name: constant.name, argument: constant.is_indexed.then_some("X") }
    }

    /// An atom whose value is not the resting one.
    pub fn lively(&mut self, constant: &Constant) -> (Use, Term) {
        let mut values = constant.values();
        values.retain(|&it| it != constant.resting());
        (self.mention(constant), Term::Name(self.dice.pick(&values)))
    }

    pub fn trigger(&mut self, scope: Scope) -> Formula {
        let constant = self.constant(scope);
        let (constant, value) = self.lively(constant);
        Formula::Compare(constant, Relation::Equal, value)
    }

    fn term(&mut self, constant: &Constant, scope: Scope) -> Term {
        let is_like = |it: &&Constant| {
            (it.sort, it.has_none) == (constant.sort, constant.has_none)
                && it.name != constant.name
                && scope(it.kind)
        };
        let others: Vec<_> = self.program.constants.iter().filter(is_like).collect();
        match self.dice.below(14) {
            0 => Term::Name(constant.sort.variables[0]),
            1 | 2 if constant.sort == LEVEL => Term::Next(LEVEL.variables[0]),
            3..5 if !others.is_empty() => {
                let other = self.dice.pick(&others);
                Term::Constant(self.mention(other))
            }
            _ => Term::Name(self.dice.pick(&constant.values())),
        }
    }

    pub fn atom(&mut self, scope: Scope) -> Formula {
        let constant = self.constant(scope);
        let relation = match self.dice.below(8) {
            0 => Relation::Unequal,
            1 | 2 if constant.sort == LEVEL => Relation::Before,
            _ => Relation::Equal,
        };
        let (mention, term) = (self.mention(constant), self.term(constant, scope));
        if !constant.is_indexed || !self.dice.one_in(5) {
            return Formula::Compare(mention, relation, term);
        }
        let body = Formula::Compare(Use { argument: Some(BOUND), ..mention }, relation, term);
        self.dice.pick(&[Formula::Every, Formula::Any])(Box::new(body))
    }

    pub fn formula(&mut self, scope: Scope, depth: usize) -> Formula {
        use Connective::{And, Iff, Implies, Or};
        match self.dice.below(20) {
            _ if depth == 0 => self.atom(scope),
            0..7 => self.atom(scope),
            7..10 => self.formula(scope, depth - 1).negated(),
            10 => self.formula(scope, depth - 1).negated().negated(),
            11 if self.dice.one_in(3) => Formula::Truth(self.dice.one_in(2)),
            _ => {
                let connective = self.dice.pick(&[And, And, And, Or, Or, Or, Implies, Iff]);
                self.formula(scope, depth - 1).join(connective, self.formula(scope, depth - 1))
            }
        }
    }

    /// `copied` is what the value of a single atom may be read from.
    pub fn head(&mut self, scope: Scope, copied: Scope) -> Head {
        let (is_choice, has_minus) = (self.dice.one_in(5), self.dice.one_in(2));
        let count = self.dice.pick(&[1, 1, 1, 1, 2, 2, 3]);
        let mut atoms: Vec<(Use, Term)> = Vec::new();
        for _ in 0..count {
            let constant = self.constant(scope);
            let atom = match self.dice.below(3) {
                0 => self.lively(constant),
                _ if count == 1 => (self.mention(constant), self.term(constant, copied)),
                _ => (self.mention(constant), Term::Name(self.dice.pick(&constant.values()))),
            };
            if atoms.iter().all(|it| it.0 != atom.0) || self.dice.one_in(10) {
                atoms.push(atom);
            }
        }
        Head { atoms, is_choice, has_minus }
    }

    /// Something for `where` to say of the variables in the formulas.
    pub fn guard(
        &mut self,
        formulas: &[Formula],
    ) -> Option<(&'static str, Relation, &'static str)> {
        let binding = super::ground::bindings(formulas, &[]).remove(0);
        let relation = self.dice.pick(&[Relation::Equal, Relation::Unequal, Relation::Before]);
        match binding.iter().map(|it| it.0).collect::<Vec<_>>()[..] {
            [.., "N"] => Some(("N", relation, self.dice.pick(&["9", "10"]))),
            [.., "X", "Y"] => Some(("X", relation, "Y")),
            [.., variable @ ("X" | "Y")] => Some((variable, relation, THING.objects[0])),
            _ => None,
        }
    }
}
