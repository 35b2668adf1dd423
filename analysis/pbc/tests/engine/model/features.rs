//! The forms that a description uses, so that a property can tell how often it has met each.

use super::tree::{Connective, Form, Formula, Kind, Law, Program, Relation, Term};

impl Program {
    pub fn features(&self) -> Vec<&'static str> {
        let mut all = Vec::new();
        for constant in self.constants.iter().filter(|it| it.kind != Kind::Switch) {
            all.push(constant.kind.keyword());
            all.extend((constant.values().len() > 2).then_some("several values"));
            all.extend(constant.tables.concat().contains(&0).then_some("zero in a table"));
        }
        for law in &self.laws {
            all.extend(self.features_of(law).into_iter().filter(|it| it.1).map(|it| it.0));
            let bodies = [&law.condition, &law.after].into_iter().flatten();
            all.extend(bodies.flat_map(Formula::parts).filter_map(feature));
        }
        all
    }

    fn features_of(&self, law: &Law) -> Vec<(&'static str, bool)> {
        let form = match &law.form {
            Form::Caused(head) if head.atoms.is_empty() => "constraint",
            Form::Caused(head) | Form::Causes(_, head) if self.is_about_actions(head) => {
                "action law"
            }
            Form::Caused(_) if law.after.is_some() => "dynamic law",
            Form::Caused(_) => "static law",
            Form::CausedAb(_) => "caused_ab",
            Form::Default(_) => "default",
            Form::Exogenous(_) => "exogenous",
            Form::Inertial(_) => "inertial",
            Form::Causes(..) => "causes",
            Form::Nonexecutable(_) => "nonexecutable",
            Form::Constraint(_) | Form::Impossible(_) | Form::Always(_) => "constraint",
            Form::Initially(_) => "initially",
            Form::NoConcurrency => "noconcurrency",
        };
        let atoms = law.head().map_or(&[][..], |it| &it.atoms);
        vec![
            (form, true),
            ("choice", law.head().is_some_and(|it| it.is_choice)),
            ("conjunction in a head", atoms.len() > 1),
            ("constant as a value", atoms.iter().any(|it| matches!(it.1, Term::Constant(_)))),
            ("ifcons", law.ifcons.is_some()),
            ("where", law.guard.is_some()),
        ]
    }
}

fn feature(formula: &Formula) -> Option<&'static str> {
    Some(match formula {
        Formula::Compare(_, Relation::Equal, Term::Name("false")) => "strong negation",
        Formula::Compare(_, Relation::Unequal | Relation::Before, _) => "comparison",
        Formula::Not(it) if matches!(**it, Formula::Not(_)) => "double negation",
        Formula::Not(_) => "default negation",
        Formula::Join(Connective::Or, _) => "disjunction",
        Formula::Join(Connective::Implies | Connective::Iff, _) => "implication",
        Formula::Every(_) | Formula::Any(_) => "quantifier",
        _ => return None,
    })
}
