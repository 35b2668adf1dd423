//! Tr(D, m). The slots of its program are those of m + 1 frames, one after the other.

use super::ground::{Binding, Signature, bindings, object};
use super::stable::{Open, Prop, Rule};
use super::tree::{Form, Formula, Head, Kind, Law, Program, Use};

pub struct Translation {
    pub signature: Signature,
    laws: Vec<(When, Rule)>,
}

#[derive(Clone)]
enum When {
    Initial,
    Static,
    Action,
    After(Prop),
}

impl Translation {
    pub fn new(program: &Program) -> Self {
        let mut this = Self { signature: Signature::new(program), laws: Vec::new() };
        (0..this.signature.width()).for_each(|constant| this.add_declaration(constant));
        for law in &program.laws {
            let guarded: Vec<_> = law.guard.iter().flat_map(|it| [it.0, it.2]).collect();
            for binding in bindings(&law.formulas(), &guarded) {
                let value = |name| object(name, &binding);
                if law.guard.is_none_or(|it| it.1.holds(value(it.0), value(it.2))) {
                    this.add_law(program, law, &binding);
                }
            }
        }
        this
    }

    /// What Tr(D, m) has and Tr(D, m - 1) has not.
    pub fn rules(&self, horizon: usize) -> Vec<Rule> {
        let at = |step, rule: &Rule| {
            let head = rule.head.as_ref();
            let head = head.map(|it| it.iter().map(|it| (self.slot(step, it.0), it.1)).collect());
            Rule { head, body: rule.body.moved(&|it| self.slot(step, it)), ..*rule }
        };
        let rules = self.laws.iter().filter_map(|(when, rule)| match (when, horizon) {
            (When::Initial, 0) | (When::Static, _) => Some(at(horizon, rule)),
            (When::Action, 1..) => Some(at(horizon - 1, rule)),
            (When::After(after), 1..) => {
                let (rule, after) =
                    (at(horizon, rule), after.moved(&|it| self.slot(horizon - 1, it)));
                Some(Rule { body: rule.body.and(after), ..rule })
            }
            _ => None,
        });
        rules.collect()
    }

    /// The slots that Tr(D, m) has and Tr(D, m - 1) has not.
    pub fn slots(&self, horizon: usize) -> Vec<Open> {
        let at = |step, is_wanted: fn(Kind) -> bool| {
            self.signature.those(is_wanted).into_iter().map(move |index| {
                let constant = &self.signature.0[index];
                let (size, is_drawn) = (constant.values.len(), constant.kind.is_chance());
                Open { slot: self.slot(step, index), size, is_drawn }
            })
        };
        match horizon {
            0 => at(0, |it| it == Kind::InitPf).chain(at(0, Kind::is_fluent)).collect(),
            _ => at(horizon - 1, Kind::is_action)
                .chain(at(horizon - 1, |it| it == Kind::Pf))
                .chain(at(horizon, |it| it.is_fluent() && it != Kind::Rigid))
                .collect(),
        }
    }

    /// A rigid constant has one slot for all steps.
    pub fn slot(&self, step: usize, constant: usize) -> usize {
        match self.signature.0[constant].kind {
            Kind::Rigid => constant,
            _ => step * self.signature.width() + constant,
        }
    }

    fn add(&mut self, when: When, head: Option<Vec<(usize, u8)>>, is_choice: bool, body: Prop) {
        self.laws.push((when, Rule { head, is_choice, body }));
    }

    fn forbid(&mut self, when: When, body: Prop) {
        self.add(when, None, false, body);
    }

    fn add_declaration(&mut self, constant: usize) {
        let (kind, always) = (self.signature.0[constant].kind, Prop::truth(true));
        for atom in self.signature.atoms(constant) {
            let mut choose = |when| self.add(when, Some(vec![atom]), true, always.clone());
            if kind.is_regular() {
                choose(When::Initial);
            }
            match kind {
                Kind::Inertial => choose(When::After(Prop::Atom(atom.0, atom.1))),
                Kind::Exogenous | Kind::Attribute(_) => choose(When::Action),
                Kind::Switch if atom.1 == 0 => choose(When::Static),
                _ => {}
            }
        }
        if let Kind::Attribute(name) = kind {
            let action = Use { name, ..self.signature.0[constant].instance };
            let action = self.signature.find(&action, &Binding::new());
            for [idle, busy] in [[action, constant], [constant, action]] {
                let [idle, busy] = [idle, busy].map(|it| self.signature.is_idle(it));
                self.forbid(When::Action, idle.and(busy.negated()));
            }
        }
    }

    fn add_law(&mut self, program: &Program, law: &Law, binding: &Binding) {
        let ground = |formula: &Formula| self.signature.formula(formula, binding);
        let [condition, ifcons, after] = [&law.condition, &law.ifcons, &law.after]
            .map(|it| it.as_ref().map_or(Prop::truth(true), ground));
        let body = condition.and(ifcons.negated().negated());
        // A law without `after` is about actions if its head is, or else its body: no other may be.
        let when = match law.formulas().iter().any(|it| program.mentions(it, Kind::is_action)) {
            _ if law.after.is_some() => When::After(after.clone()),
            true => When::Action,
            false => When::Static,
        };
        match &law.form {
            Form::Caused(head) => self.cause(when, head, body, binding),
            Form::Default(head) => {
                self.cause(when, &Head { is_choice: true, ..head.clone() }, body, binding);
            }
            Form::CausedAb(head) => {
                let switch = ground(&Formula::is(Use { name: "ab", argument: None }, "true"));
                self.cause(When::After(after), head, switch.and(body), binding);
            }
            Form::Exogenous(constant) => {
                for atom in self.signature.atoms(self.signature.find(constant, binding)) {
                    self.add(when.clone(), Some(vec![atom]), true, body.clone());
                }
            }
            Form::Inertial(constant) => {
                for atom in self.signature.atoms(self.signature.find(constant, binding)) {
                    let when = When::After(Prop::Atom(atom.0, atom.1).and(after.clone()));
                    self.add(when, Some(vec![atom]), true, body.clone());
                }
            }
            Form::Causes(action, head) if program.is_about_actions(head) => {
                self.cause(When::Action, head, ground(action).and(body), binding);
            }
            Form::Causes(action, head) => {
                self.cause(When::After(ground(action).and(body)), head, Prop::truth(true), binding);
            }
            Form::Nonexecutable(action) => {
                self.forbid(When::After(ground(action).and(body)), Prop::truth(true));
            }
            Form::Constraint(it) => self.forbid(when, ground(it).negated()),
            Form::Impossible(it) => self.forbid(when, ground(it)),
            Form::Always(it) => self.forbid(When::After(ground(it).negated()), Prop::truth(true)),
            Form::Initially(it) => self.forbid(When::Initial, ground(it).negated().and(body)),
            Form::NoConcurrency => {
                let deeds = self.signature.deeds();
                for (count, &first) in deeds.iter().enumerate() {
                    for &second in &deeds[..count] {
                        let both = [first, second].map(|it| self.signature.is_idle(it).negated());
                        self.forbid(When::Action, Prop::And(both.into()));
                    }
                }
            }
        }
    }

    /// One rule for each way to give values to the terms of the head.
    fn cause(&mut self, when: When, head: &Head, body: Prop, binding: &Binding) {
        let mut ways = vec![((!head.atoms.is_empty()).then(Vec::new), body)];
        for (constant, term) in &head.atoms {
            let constant = self.signature.find(constant, binding);
            for (atoms, body) in std::mem::take(&mut ways) {
                for (value, case) in self.signature.cases(term, binding) {
                    let index =
                        self.signature.0[constant].values.iter().position(|&it| it == value);
                    let atoms = atoms.clone().zip(index).map(|(mut atoms, index)| {
                        atoms.push((constant, index as u8));
                        atoms
                    });
                    ways.push((atoms, body.clone().and(case)));
                }
            }
        }
        for (atoms, body) in ways {
            self.add(when.clone(), atoms, head.is_choice, body);
        }
    }
}
