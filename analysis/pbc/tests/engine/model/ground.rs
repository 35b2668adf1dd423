//! Ground constants, and formulas over them. A frame holds a value for each, in their order.

use super::stable::Prop;
use super::tree::{
    BOUND, Connective, Formula, Kind, Name, Program, Relation, SORTS, THING, Term, Use,
};

pub struct Ground {
    pub instance: Use,
    pub kind: Kind,
    pub values: Vec<Name>,
    pub idle: u8,
    pub table: Vec<u128>,
}

/// In the order of their texts.
pub struct Signature(pub Vec<Ground>);

/// Variables with their objects. The last of a name counts.
pub type Binding = Vec<(Name, Name)>;

impl Signature {
    pub fn new(program: &Program) -> Self {
        let mut all = Vec::new();
        for constant in &program.constants {
            for (index, instance) in constant.instances().into_iter().enumerate() {
                let values = constant.values();
                let idle = values.iter().position(|&it| it == constant.resting()).unwrap() as u8;
                let table = constant.tables.get(index).cloned().unwrap_or_default();
                all.push(Ground { instance, kind: constant.kind, values, idle, table });
            }
        }
        all.sort_by_key(|it| it.instance.text());
        Self(all)
    }

    pub fn width(&self) -> usize {
        self.0.len()
    }

    pub fn those(&self, is_wanted: impl Fn(Kind) -> bool) -> Vec<usize> {
        (0..self.width()).filter(|&it| is_wanted(self.0[it].kind)).collect()
    }

    /// The actions that are no attributes.
    pub fn deeds(&self) -> Vec<usize> {
        self.those(|it| matches!(it, Kind::Action | Kind::Exogenous))
    }

    pub fn find(&self, constant: &Use, binding: &Binding) -> usize {
        let argument = constant.argument.map(|it| object(it, binding));
        let instance = Use { argument, ..*constant };
        self.0.iter().position(|it| it.instance == instance).expect("a ground constant")
    }

    pub fn is_idle(&self, action: usize) -> Prop {
        Prop::Atom(action, self.0[action].idle)
    }

    pub fn atoms(&self, constant: usize) -> impl Iterator<Item = (usize, u8)> + use<> {
        (0..self.0[constant].values.len()).map(move |value| (constant, value as u8))
    }

    /// Each value that a term can have, and when it has it.
    pub fn cases(&self, term: &Term, binding: &Binding) -> Vec<(String, Prop)> {
        match term {
            Term::Name(name) => vec![(object(name, binding).into(), Prop::truth(true))],
            Term::Next(name) => {
                let number: i64 = object(name, binding).parse().expect("an integer");
                vec![((number + 1).to_string(), Prop::truth(true))]
            }
            Term::Constant(constant) => {
                let atoms = self.atoms(self.find(constant, binding));
                let text = |slot: usize, value: u8| self.0[slot].values[usize::from(value)].into();
                atoms.map(|(slot, value)| (text(slot, value), Prop::Atom(slot, value))).collect()
            }
        }
    }

    pub fn formula(&self, formula: &Formula, binding: &Binding) -> Prop {
        let instances = |body| {
            let bound = THING.objects.iter().map(|&it| [&binding[..], &[(BOUND, it)]].concat());
            bound.map(|binding| self.formula(body, &binding)).collect()
        };
        match formula {
            Formula::Truth(truth) => Prop::truth(*truth),
            Formula::Compare(left, relation, right) => {
                let mut ways = Vec::new();
                for (left, atom) in self.cases(&Term::Constant(left.clone()), binding) {
                    let cases = self.cases(right, binding).into_iter();
                    let fitting = cases.filter(|it| relation.holds(&left, &it.0));
                    ways.extend(fitting.map(|it| match right {
                        Term::Constant(_) => atom.clone().and(it.1),
                        _ => atom.clone(),
                    }));
                }
                if ways.len() == 1 { ways.remove(0) } else { Prop::Or(ways) }
            }
            Formula::NoAction => {
                Prop::And(self.deeds().into_iter().map(|it| self.is_idle(it)).collect())
            }
            Formula::Not(it) => self.formula(it, binding).negated(),
            Formula::Join(connective, both) => {
                let [left, right] = both.each_ref().map(|it| self.formula(it, binding));
                match connective {
                    Connective::And => left.and(right),
                    Connective::Or => Prop::Or(vec![left, right]),
                    Connective::Implies => left.implies(right),
                    Connective::Iff => left.clone().implies(right.clone()).and(right.implies(left)),
                }
            }
            Formula::Every(body) => Prop::And(instances(body)),
            Formula::Any(body) => Prop::Or(instances(body)),
        }
    }
}

pub fn object(name: Name, binding: &Binding) -> Name {
    binding.iter().rfind(|it| it.0 == name).map_or(name, |it| it.1)
}

/// Every binding of the free variables of some formulas and among some further names.
pub fn bindings(formulas: &[Formula], further: &[Name]) -> Vec<Binding> {
    let mut names = further.to_vec();
    for part in formulas.iter().flat_map(Formula::parts) {
        let Formula::Compare(left, _, right) = part else { continue };
        names.extend(left.argument);
        names.extend(match right {
            Term::Name(name) | Term::Next(name) => Some(*name),
            Term::Constant(constant) => constant.argument,
        });
    }
    let mut all = vec![Binding::new()];
    for sort in SORTS {
        for &variable in sort.variables.iter().filter(|&&it| it != BOUND && names.contains(&it)) {
            let extend = |old: Binding| {
                sort.objects.iter().map(move |&it| [&old[..], &[(variable, it)]].concat())
            };
            all = all.into_iter().flat_map(extend).collect();
        }
    }
    all
}

impl Relation {
    pub fn holds(self, left: &str, right: &str) -> bool {
        match (self, left.parse::<i64>(), right.parse::<i64>()) {
            (Self::Equal, ..) => left == right,
            (Self::Unequal, ..) => left != right,
            (Self::Before, Ok(left), Ok(right)) => left < right,
            (Self::Before, ..) => left < right,
        }
    }
}
