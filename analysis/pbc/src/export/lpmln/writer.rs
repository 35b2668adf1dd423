//! Atoms, literals and rules as text. A formula that is no literal gets an atom of its own.

use std::fmt::{self, Write};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use surmise_core::{Budget, Stop};

use super::names::Names;
use crate::description::{Description, Kind};
use crate::formula::{Atom, ConstantId, Formula, Formulas, Node};

#[derive(Clone, Copy)]
pub enum Step {
    Each,
    Next,
    At(u32),
}

impl fmt::Display for Step {
    fn fmt(&self, to: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Each => to.write_str("I"),
            Self::Next => to.write_str("I+1"),
            Self::At(step) => step.fmt(to),
        }
    }
}

pub struct Writer<'a> {
    description: &'a Description,
    formulas: &'a Formulas,
    budget: &'a Budget,
    pub names: Names,
    /// The predicates of the steps that have a state, and of those that have actions.
    state_step: String,
    action_step: String,
    /// The predicate of the nested formulas, and those in the order of their numbers.
    holds: String,
    nested: IndexSet<Formula, FxBuildHasher>,
    /// It is written with the first rule, so that an empty section has none.
    title: Option<&'static str>,
    text: String,
}

impl<'a> Writer<'a> {
    pub fn new(
        description: &'a Description,
        formulas: &'a Formulas,
        horizon: u32,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut names = Names::new(description, budget)?;
        let [state_step, action_step, holds] = ["step", "astep", "holds"].map(|it| names.fresh(it));
        let mut text = format!(
            "% A pBC+ description in LP^MLN, with the horizon {horizon}.\n\
             % c(x, v, i) says that c(x) = v at step i. Rigid and initpf constants have no step.\n"
        );
        for (word, spelled) in &names.changed {
            _ = writeln!(text, "% {spelled} stands for {word}");
        }
        _ = writeln!(text, "\n{state_step}(0..{horizon}).");
        _ = writeln!(text, "{action_step}(0..{}).", i64::from(horizon) - 1);
        Ok(Self {
            description,
            formulas,
            budget,
            names,
            state_step,
            action_step,
            holds,
            nested: IndexSet::default(),
            title: None,
            text,
        })
    }

    pub fn section(&mut self, title: &'static str) {
        self.title = Some(title);
    }

    /// A constraint has the empty head.
    pub fn rule(&mut self, head: &str, body: &[String]) -> Result<(), Stop> {
        if let Some(title) = self.title.take() {
            _ = writeln!(self.text, "\n% {title}");
        }
        let neck = match (head, body) {
            (_, []) => "",
            ("", _) => ":- ",
            _ => " :- ",
        };
        _ = writeln!(self.text, "{head}{neck}{}.", body.join(", "));
        self.budget.spend(1 + body.len())
    }

    /// Defines the atoms of the nested formulas. Each is derived just when its formula is, and
    /// from the same atoms, so it neither makes nor breaks a loop.
    pub fn finish(mut self) -> Result<String, Stop> {
        let mut next = 0;
        while let Some(&formula) = self.nested.get_index(next) {
            let head = self.literal(formula, Step::Each);
            let cases = match &self.formulas[formula] {
                Node::Or(parts) => parts,
                _ => std::slice::from_ref(&formula),
            };
            for &case in cases {
                let mut body = self.body(case, Step::Each);
                body.push(self.states(Step::Each));
                self.rule(&head, &body)?;
            }
            next += 1;
        }
        Ok(self.text)
    }

    pub fn states(&self, step: Step) -> String {
        format!("{}({step})", self.state_step)
    }

    pub fn transitions(&self) -> String {
        format!("{}(I)", self.action_step)
    }

    /// The literal that ranges over the steps where the constant has a value, if it has steps.
    pub fn steps_of(&self, constant: ConstantId) -> Option<String> {
        match self.description[constant].kind {
            Kind::Rigid | Kind::InitPf => None,
            kind if kind.is_fluent() => Some(self.states(Step::Each)),
            _ => Some(self.transitions()),
        }
    }

    pub fn atom(&self, atom: Atom, step: Step) -> String {
        self.with_value(atom.constant, &self.names.term(self.description.value(atom)), step)
    }

    pub fn with_value(&self, constant: ConstantId, value: &str, step: Step) -> String {
        let constant = &self.description[constant];
        let name = self.names.term(&constant.name);
        let start = match name.strip_suffix(')') {
            Some(open) => format!("{open}, "),
            None => name + "(",
        };
        match constant.kind {
            Kind::Rigid | Kind::InitPf => format!("{start}{value})"),
            _ => format!("{start}{value}, {step})"),
        }
    }

    pub fn body(&mut self, formula: Formula, step: Step) -> Vec<String> {
        self.formulas.conjuncts(formula).into_iter().map(|it| self.literal(it, step)).collect()
    }

    /// The body of the constraint that requires the formula.
    pub fn denial(&mut self, formula: Formula, step: Step) -> String {
        match self.formulas[formula] {
            Node::Not(inner) => self.literal(inner, step),
            _ => format!("not {}", self.literal(formula, step)),
        }
    }

    /// A formula has at most two negations in a row, which is as many as clingo takes.
    fn literal(&mut self, formula: Formula, step: Step) -> String {
        match self.formulas[formula] {
            Node::Atom(atom) => self.atom(atom, step),
            Node::Not(inner) => format!("not {}", self.literal(inner, step)),
            Node::And(_) | Node::Or(_) => {
                format!("{}({}, {step})", self.holds, self.nested.insert_full(formula).0 + 1)
            }
        }
    }
}
