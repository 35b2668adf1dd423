//! Propositional programs over slots that each hold one value, and their stable models.

#[derive(Debug, Clone)]
pub enum Prop {
    /// A slot, and the index of its value.
    Atom(usize, u8),
    Not(Box<Prop>),
    And(Vec<Prop>),
    Or(Vec<Prop>),
}

#[derive(Debug, Clone)]
pub struct Rule {
    /// A conjunction of atoms, or `None` for falsity.
    pub head: Option<Vec<(usize, u8)>>,
    pub is_choice: bool,
    pub body: Prop,
}

/// A slot to fill in.
#[derive(Clone, Copy)]
pub struct Open {
    pub slot: usize,
    pub size: usize,
    /// A drawn value is a fact. Any other must be derived.
    pub is_drawn: bool,
}

#[derive(Default)]
pub struct Models {
    pub stable: Vec<Vec<u8>>,
    /// For each model that is supported but not stable, the slots that cannot be derived.
    pub unfounded: Vec<Vec<usize>>,
}

/// Tries every way to fill in `given`. The atoms of the other slots are facts.
pub fn models(rules: &[Rule], given: &[u8], open: &[Open]) -> Models {
    // A rule is tried as soon as all its slots are filled.
    let mut due = vec![Vec::new(); open.len() + 1];
    for rule in rules {
        let mut slots: Vec<_> = rule.atoms().iter().map(|it| it.0).collect();
        rule.body.add_slots(&mut slots);
        let last = open.iter().rposition(|it| slots.contains(&it.slot));
        due[last.map_or(0, |it| it + 1)].push(rule);
    }
    let caused: Vec<_> = open.iter().filter(|it| !it.is_drawn).map(|it| it.slot).collect();
    let about = |slot| rules.iter().filter(move |it| it.atoms().iter().any(|it| it.0 == slot));
    let causes: Vec<Vec<_>> = caused.iter().map(|&slot| about(slot).collect()).collect();
    let mut found = Models::default();
    fill(&due, open, &mut given.to_vec(), &mut |model| {
        if causes.iter().all(|rules| rules.iter().any(|it| it.applies(model))) {
            match underived(rules, &caused, model) {
                slots if slots.is_empty() => found.stable.push(model.to_vec()),
                slots => found.unfounded.push(slots),
            }
        }
    });
    found
}

/// Visits the classical models.
fn fill(due: &[Vec<&Rule>], open: &[Open], values: &mut [u8], visit: &mut dyn FnMut(&[u8])) {
    if !due[0].iter().all(|it| it.is_choice || it.head_holds(values) || !it.body.holds(values)) {
        return;
    }
    let Some((next, rest)) = open.split_first() else { return visit(values) };
    for value in 0..next.size {
        values[next.slot] = value as u8;
        fill(&due[1..], rest, values, visit);
    }
}

/// The slots whose atoms the least model of the reduct lacks.
fn underived(rules: &[Rule], caused: &[usize], model: &[u8]) -> Vec<usize> {
    let reduct: Vec<_> = rules.iter().filter(|it| it.applies(model)).collect();
    let mut missing = caused.to_vec();
    loop {
        let before = missing.len();
        for rule in &reduct {
            if rule.body.holds_in_reduct(model, &missing) {
                missing.retain(|&slot| rule.atoms().iter().all(|it| it.0 != slot));
            }
        }
        if missing.is_empty() || missing.len() == before {
            return missing;
        }
    }
}

impl Rule {
    fn atoms(&self) -> &[(usize, u8)] {
        self.head.as_deref().unwrap_or_default()
    }

    fn head_holds(&self, model: &[u8]) -> bool {
        self.head.as_ref().is_some_and(|it| it.iter().all(|&(slot, value)| model[slot] == value))
    }

    /// The reduct of any other rule, a choice that is not taken too, is trivially true.
    fn applies(&self, model: &[u8]) -> bool {
        self.head_holds(model) && self.body.holds(model)
    }
}

impl Prop {
    pub fn truth(truth: bool) -> Self {
        if truth { Self::And(Vec::new()) } else { Self::Or(Vec::new()) }
    }

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn and(self, other: Self) -> Self {
        Self::And(vec![self, other])
    }

    pub fn implies(self, other: Self) -> Self {
        Self::Or(vec![self.negated(), other])
    }

    pub fn holds(&self, model: &[u8]) -> bool {
        match self {
            Self::Atom(slot, value) => model[*slot] == *value,
            Self::Not(it) => !it.holds(model),
            Self::And(all) => all.iter().all(|it| it.holds(model)),
            Self::Or(any) => any.iter().any(|it| it.holds(model)),
        }
    }

    /// Whether the model, less the atoms of some slots, satisfies the reduct by that model.
    fn holds_in_reduct(&self, model: &[u8], missing: &[usize]) -> bool {
        match self {
            Self::Atom(slot, _) => self.holds(model) && !missing.contains(slot),
            Self::Not(_) => self.holds(model),
            Self::And(all) => all.iter().all(|it| it.holds_in_reduct(model, missing)),
            Self::Or(any) => any.iter().any(|it| it.holds_in_reduct(model, missing)),
        }
    }

    fn add_slots(&self, slots: &mut Vec<usize>) {
        match self {
            Self::Atom(slot, _) => slots.push(*slot),
            Self::Not(it) => it.add_slots(slots),
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|it| it.add_slots(slots)),
        }
    }

    pub fn moved(&self, to: &dyn Fn(usize) -> usize) -> Self {
        match self {
            Self::Atom(slot, value) => Self::Atom(to(*slot), *value),
            Self::Not(it) => it.moved(to).negated(),
            Self::And(all) => Self::And(all.iter().map(|it| it.moved(to)).collect()),
            Self::Or(any) => Self::Or(any.iter().map(|it| it.moved(to)).collect()),
        }
    }
}
