//! Descriptions that lack one thing of a given one. Some are ill formed, which the caller finds out.

use super::tree::{Ask, Form, Formula, Head, Kind, Law, Program, Query, Timed};

impl Program {
    /// The boldest come first.
    pub fn simpler(&self) -> Vec<Self> {
        let with_queries = |queries| Self { queries, ..self.clone() };
        let with_laws = |laws| Self { laws, ..self.clone() };
        let mut all: Vec<_> = shorter(&self.queries).map(with_queries).collect();
        all.extend(shorter(&self.laws).map(with_laws));
        let constants = shorter(&self.constants).zip(&self.constants);
        let declared = constants.filter(|it| it.1.kind != Kind::Switch && !self.needs(it.1.name));
        all.extend(declared.map(|it| Self { constants: it.0, ..self.clone() }));
        all.extend(varied(&self.queries, queries).map(with_queries));
        all.extend(varied(&self.laws, laws).map(with_laws));
        all
    }

    fn needs(&self, name: &str) -> bool {
        let quoted = format!("{name:?}");
        format!("{:?} {:?}", self.laws, self.queries).contains(&quoted)
            || self.constants.iter().any(|it| matches!(it.kind, Kind::Attribute(of) if of == name))
    }
}

fn shorter<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|at| [&items[..at], &items[at + 1..]].concat())
}

fn varied<T: Clone>(items: &[T], simpler: fn(&T) -> Vec<T>) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).flat_map(move |at| {
        simpler(&items[at])
            .into_iter()
            .map(move |it| [&items[..at], &[it], &items[at + 1..]].concat())
    })
}

fn formulas(formula: &Formula) -> Vec<Formula> {
    let mut all = formula.children().to_vec();
    match formula {
        Formula::Not(it) => all.extend(formulas(it).into_iter().map(Formula::negated)),
        Formula::Join(connective, both) => {
            all.extend(
                varied(&both[..], formulas)
                    .map(|it| it[0].clone().join(*connective, it[1].clone())),
            );
        }
        Formula::Every(_) | Formula::Any(_) => all.clear(),
        _ => {}
    }
    all
}

fn laws(law: &Law) -> Vec<Law> {
    let parts = |part: &Option<Formula>| match part {
        Some(it) => std::iter::once(None).chain(formulas(it).into_iter().map(Some)).collect(),
        None => Vec::new(),
    };
    let heads = |head: &Head| {
        let fewer = shorter(&head.atoms).filter(|it| !it.is_empty());
        let plain = head.is_choice.then(|| Head { is_choice: false, ..head.clone() });
        Vec::from_iter(fewer.map(|atoms| Head { atoms, ..head.clone() }).chain(plain)).into_iter()
    };
    let forms: Vec<_> = match &law.form {
        Form::Caused(head) => heads(head).map(Form::Caused).collect(),
        Form::Default(head) => heads(head).map(Form::Default).collect(),
        Form::Causes(action, head) => {
            heads(head).map(|it| Form::Causes(action.clone(), it)).collect()
        }
        Form::Constraint(it) => formulas(it).into_iter().map(Form::Constraint).collect(),
        Form::Impossible(it) => formulas(it).into_iter().map(Form::Impossible).collect(),
        Form::Always(it) => formulas(it).into_iter().map(Form::Always).collect(),
        Form::Initially(it) => formulas(it).into_iter().map(Form::Initially).collect(),
        _ => Vec::new(),
    };
    let mut all = vec![Law { guard: None, ..law.clone() }];
    all.extend(parts(&law.condition).into_iter().map(|condition| Law { condition, ..law.clone() }));
    all.extend(parts(&law.ifcons).into_iter().map(|ifcons| Law { ifcons, ..law.clone() }));
    all.extend(parts(&law.after).into_iter().map(|after| Law { after, ..law.clone() }));
    all.extend(forms.into_iter().map(|form| Law { form, ..law.clone() }));
    all
}

fn timed(parts: &Timed) -> Vec<Timed> {
    let within = varied(parts, |it| formulas(&it.1).into_iter().map(|new| (it.0, new)).collect());
    shorter(parts).filter(|it| !it.is_empty()).chain(within).collect()
}

fn queries(query: &Query) -> Vec<Query> {
    let conditions = shorter(&query.conditions).chain(varied(&query.conditions, timed));
    let mut all: Vec<_> =
        conditions.map(|conditions| Query { conditions, ..query.clone() }).collect();
    all.extend((0..=query.longest).map(|it| Query { shortest: it, longest: it, ..query.clone() }));
    all.push(Query { top: None, ..query.clone() });
    all.push(Query { threshold: None, ..query.clone() });
    let asks: Vec<_> = match &query.ask {
        Ask::Probability(it) => timed(it).into_iter().map(Ask::Probability).collect(),
        Ask::Plan(it) => timed(it).into_iter().map(Ask::Plan).collect(),
        Ask::Distribution(step, it) => shorter(it).map(|it| Ask::Distribution(*step, it)).collect(),
        _ => Vec::new(),
    };
    all.extend(asks.into_iter().map(|ask| Query { ask, ..query.clone() }));
    all
}
