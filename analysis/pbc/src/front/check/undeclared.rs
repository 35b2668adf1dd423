//! Declarations to offer for the names that have none. How a name is used says what it may be.

use rustc_hash::FxHashMap;
use surmise_core::{Diagnostic, NodeId};

use crate::codes::UNDEFINED_NAME;
use crate::front::hir::{Declaration, Expr, ExprKind, File, Form, Head, Item, Word};
use crate::front::names::{Meaning, Names};
use crate::front::operators::Comparison;

const BOOLEAN: &str = "boolean";
const FLUENT: &[&str] = &["inertialFluent"];
const ACTION: &[&str] = &["exogenousAction"];
const EITHER: &[&str] = &["inertialFluent", "exogenousAction"];
const DRAWN: &[&str] = &["pf", "initpf"];

#[derive(Clone, Copy)]
enum Use<'f> {
    /// As a constant of one of these kinds, with this domain.
    Constant(&'static [&'static str], &'f str),
    /// As an object or a variable of this sort.
    Value(&'f str),
    Other,
}

pub(super) fn offer_declarations(
    file: &File,
    names: &Names<'_>,
    diagnostics: &mut [Diagnostic<NodeId>],
) {
    if diagnostics.iter().all(|it| it.code != UNDEFINED_NAME) {
        return;
    }
    let (sorts, spellings, offers) =
        (sorts_of_objects(file), FxHashMap::default(), FxHashMap::default());
    let mut survey = Survey { names, sorts, spellings, offers };
    survey.file(file);
    for error in diagnostics.iter_mut().filter(|it| it.code == UNDEFINED_NAME) {
        let offers = survey.spellings.get(&error.at).and_then(|it| survey.offers.get(it));
        for (title, text) in offers.into_iter().flatten() {
            *error = error.clone().with_fix(title, file.addition(text.clone()));
        }
    }
}

fn sorts_of_objects(file: &File) -> FxHashMap<&str, &str> {
    let mut sorts = FxHashMap::from_iter([("true", BOOLEAN), ("false", BOOLEAN)]);
    for declaration in &file.declarations {
        if let Declaration::Objects { named, sort, .. } = declaration {
            sorts.extend(named.iter().map(|it| (it.name.text.as_str(), sort.text.as_str())));
        }
    }
    sorts
}

struct Survey<'s, 'f> {
    names: &'s Names<'f>,
    /// By object.
    sorts: FxHashMap<&'f str, &'f str>,
    /// Of each use of a name that is not declared.
    spellings: FxHashMap<NodeId, &'f str>,
    /// For such a name: titles and declarations, from its first use that tells enough.
    offers: FxHashMap<&'f str, Vec<(String, String)>>,
}

impl<'f> Survey<'_, 'f> {
    fn file(&mut self, file: &'f File) {
        for law in &file.laws {
            self.law(&law.form);
            self.formulas(&law.filter, EITHER);
        }
        for (_, item) in file.queries.iter().flat_map(|it| &it.items) {
            if let Item::Condition(all) | Item::Probability(all) | Item::Plan(all) = item {
                self.formulas(all.iter().map(|it| &it.formula), EITHER);
            } else if let Item::Distribution { constants, .. } = item {
                self.formulas(constants, EITHER);
            }
        }
        for definition in &self.names.macros {
            self.formulas([&definition.body], EITHER);
        }
    }

    fn law(&mut self, form: &'f Form) {
        match form {
            Form::Causal { head, body, after } => {
                self.head(head);
                self.formulas(body.iter().chain(after.iter().flatten()), EITHER);
            }
            Form::Effect { action, head, condition } => {
                self.formulas([action], ACTION);
                self.head(head);
                self.formulas(condition, EITHER);
            }
            Form::Initially { claim, condition } => {
                self.formulas([claim].into_iter().chain(condition), FLUENT);
            }
            Form::Table { constant, rows } => {
                let domain = rows.iter().find_map(|[value, _]| self.sort_of(value));
                self.visit(constant, domain.map_or(Use::Other, |it| Use::Constant(DRAWN, it)));
                for [value, _] in rows {
                    self.visit(value, self.sort_of(constant).map_or(Use::Other, Use::Value));
                }
            }
            Form::NoConcurrency => {}
        }
    }

    fn head(&mut self, head: &'f Head) {
        match head {
            Head::False => {}
            Head::Each { constant, is_inertial: false } => self.formulas([constant], EITHER),
            Head::Formula { formula: it, .. } | Head::Each { constant: it, .. } => {
                self.formulas([it], FLUENT);
            }
        }
    }

    fn formulas(
        &mut self,
        each: impl IntoIterator<Item = &'f Expr>,
        kinds: &'static [&'static str],
    ) {
        each.into_iter().for_each(|it| self.visit(it, Use::Constant(kinds, BOOLEAN)));
    }

    fn visit(&mut self, expr: &'f Expr, usage: Use<'f>) {
        match (&expr.kind, usage) {
            (ExprKind::Name(name, arguments), _) => {
                self.name(name, arguments, usage);
                let signature = match self.names.meaning(&name.text) {
                    Some(Meaning::Constant(family)) => self.names.families[family].written,
                    _ => None,
                };
                for (index, argument) in arguments.iter().enumerate() {
                    let sort = signature.and_then(|it| it.0.arguments.get(index));
                    self.visit(argument, sort.map_or(Use::Other, |it| Use::Value(&it.text)));
                }
            }
            (
                ExprKind::Compare(Comparison::Equal | Comparison::Unequal, sides),
                Use::Constant(kinds, _),
            ) => {
                // A constant is usually on the left, and its value on the right.
                let [left, right] = &**sides;
                self.visit(
                    left,
                    self.sort_of(right).map_or(Use::Other, |it| Use::Constant(kinds, it)),
                );
                self.visit(right, self.sort_of(left).map_or(Use::Other, Use::Value));
            }
            (ExprKind::Quantified(binders, body), _) => {
                binders.iter().for_each(|(_, name)| self.name(name, &[], Use::Other));
                self.visit(body, usage);
            }
            (ExprKind::Compare(..) | ExprKind::Arithmetic(..) | ExprKind::Abs(_), _) => {
                expr.parts().iter().for_each(|it| self.visit(it, Use::Other));
            }
            _ => expr.parts().iter().for_each(|it| self.visit(it, usage)),
        }
    }

    fn name(&mut self, Word { at, text }: &'f Word, arguments: &[Expr], usage: Use<'f>) {
        if self.names.symbols.contains_key(text)
            || self.names.sorts.contains_key(text)
            || text == "ab"
        {
            return;
        }
        self.spellings.insert(*at, text);
        if !self.offers.contains_key(text.as_str()) {
            self.offers
                .extend(self.declarations(text, arguments, usage).map(|it| (text.as_str(), it)));
        }
    }

    fn declarations(
        &self,
        name: &str,
        arguments: &[Expr],
        usage: Use<'_>,
    ) -> Option<Vec<(String, String)>> {
        let sorts: Vec<_> = arguments.iter().map(|it| self.sort_of(it)).collect::<Option<_>>()?;
        let signature = if sorts.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", sorts.join(", "))
        };
        let offer = |directive: &str, what: &str| {
            let entry = format!("{signature} :: {what}");
            (format!("Add `:- {directive} {entry}`"), format!(":- {directive} {entry}."))
        };
        match usage {
            Use::Constant(_, sort) | Use::Value(sort)
                if sorts.is_empty() && name.starts_with(char::is_uppercase) =>
            {
                Some(vec![offer("variables", sort)])
            }
            Use::Constant(kinds, BOOLEAN) => {
                Some(kinds.iter().map(|it| offer("constants", it)).collect())
            }
            Use::Constant(kinds, domain) => {
                // An action needs an idle value.
                let star =
                    if kinds == ACTION && self.names.sorts.contains_key(domain) { "*" } else { "" };
                Some(vec![offer("constants", &format!("{}({domain}{star})", kinds[0]))])
            }
            Use::Value(sort) => {
                let base = sort.split(['*', '+']).next()?;
                let is_open = base != BOOLEAN && self.names.sorts.contains_key(base);
                is_open.then(|| vec![offer("objects", base)])
            }
            Use::Other => None,
        }
    }

    /// That of an object or a variable, or the domain of a constant.
    fn sort_of(&self, expr: &Expr) -> Option<&'f str> {
        let ExprKind::Name(name, _) = &expr.kind else { return None };
        match self.names.meaning(&name.text)? {
            Meaning::Object => self.sorts.get(name.text.as_str()).copied(),
            Meaning::Variable(variable) => Some(&self.names.variables[variable].1.text),
            Meaning::Constant(family) => {
                let domain =
                    self.names.families[family].written.and_then(|it| it.1.domain.as_ref());
                Some(domain.map_or(BOOLEAN, |it| &it.text))
            }
            _ => None,
        }
    }
}
