//! The names in formulas as they are written, and the macros that they lead to.

use surmise_core::wording::{closest, count};
use surmise_core::{Diagnostic, Edit, Name, NodeId};

use super::Checker;
use crate::codes::*;
use crate::front::faults::Faults;
use crate::front::hir::{Expr, ExprKind, Macro, Word};
use crate::front::model::Subject;
use crate::front::names::{Meaning, SymbolId};
use crate::front::order::{Uses, cycle_message, dependencies_first};

/// Each suggestion looks at every name, so a file gets only so many.
const MOST_SUGGESTIONS: usize = 100;

/// How many parts an expansion has: its own, and so many copies of each argument.
#[derive(Clone, Default)]
pub(super) struct Size {
    pub own: u64,
    copies: Vec<u64>,
}

impl Checker<'_, '_> {
    pub(super) fn macros(&mut self) {
        let macros = self.model.names.macros.clone();
        let (mut faults, mut uses) = (Vec::new(), Vec::new());
        for it in &macros {
            let (mut found, mut used) = (Faults::default(), Uses::new());
            repeated_parameter(it, &mut found);
            self.read(&it.body, &mut used, &mut found);
            faults.push(found);
            uses.push(used);
        }
        let order = dependencies_first(&uses, |user, used, at| {
            let message = cycle_message("macro", &macros[user].name.text, &macros[used].name.text);
            faults[user].error(CYCLIC_DEFINITION, at, message);
        });
        self.sizes = vec![Size::default(); macros.len()];
        for index in order {
            let Macro { name, parameters, body, .. } = macros[index];
            let symbols = &mut self.model.names.symbols;
            let is_sound = std::mem::take(&mut faults[index]).report(&mut self.diagnostics)
                && uses[index].iter().all(|it| !symbols[&macros[it.0].name.text].is_faulty);
            symbols[&name.text].is_faulty |= !is_sound;
            let mut size = Size { own: 0, copies: vec![0; parameters.len()] };
            self.measure(body, 1, &mut size);
            self.sizes[index] = size;
        }
    }

    pub(super) fn measure(&self, expr: &Expr, times: u64, size: &mut Size) {
        size.own = size.own.saturating_add(times);
        match &expr.kind {
            &ExprKind::Parameter(index) => {
                size.copies[index] = size.copies[index].saturating_add(times);
            }
            ExprKind::Name(name, arguments)
                if let Some(Meaning::Macro(index)) = self.model.names.meaning(&name.text) =>
            {
                let Size { own, copies } = &self.sizes[index];
                size.own = size.own.saturating_add(times.saturating_mul(*own));
                for (argument, &copies) in arguments.iter().zip(copies) {
                    self.measure(argument, times.saturating_mul(copies), size);
                }
            }
            _ => expr.parts().iter().for_each(|part| self.measure(part, times, size)),
        }
    }

    /// Notes each name for hovers, and finds those that are unknown or have the wrong arity.
    pub(super) fn read(&mut self, expr: &Expr, macros: &mut Uses, faults: &mut Faults) {
        match &expr.kind {
            ExprKind::Refused(error) => faults.add(Diagnostic::clone(error)),
            ExprKind::Name(name, arguments) => {
                if let Some(symbol) = self.look_up(name, arguments.len(), expr.at, faults)
                    && let Meaning::Macro(index) = self.model.names.symbols[symbol].meaning
                {
                    macros.push((index, name.at));
                }
            }
            ExprKind::Quantified(binders, _) => {
                for (_, name) in binders {
                    self.bound_variable(name, faults);
                }
            }
            _ => {}
        }
        for part in expr.parts() {
            self.read(part, macros, faults);
        }
    }

    fn bound_variable(&mut self, name: &Word, faults: &mut Faults) {
        let Some(symbol) = self.look_up(name, 0, name.at, faults) else { return };
        let meaning = self.model.names.symbols[symbol].meaning;
        if !matches!(meaning, Meaning::Variable(_)) {
            let (text, noun) = (&name.text, meaning.noun());
            let message = format!("a quantifier binds a variable, but `{text}` is {noun}");
            faults.error(TYPE_ERROR, name.at, message);
        }
    }

    pub(super) fn look_up(
        &mut self,
        name: &Word,
        given: usize,
        whole: NodeId,
        faults: &mut Faults,
    ) -> Option<SymbolId> {
        let Some((id, _, symbol)) = self.model.names.symbols.get_full(&name.text) else {
            faults.spoil();
            if faults.takes(UNDEFINED_NAME) && !self.file.unread.contains(&name.text) {
                faults.add(self.undefined(name));
            }
            return None;
        };
        self.model.mentions.push((name.at, Subject::Symbol(id)));
        if symbol.is_faulty {
            faults.spoil();
        } else if symbol.arity != given {
            let wanted = count(symbol.arity, "argument");
            let message = format!("`{}` takes {wanted}, but is given {given}", name.text);
            let error = Diagnostic::error(WRONG_ARITY, whole, message);
            faults
                .add(symbol.at.iter().fold(error, |it, &at| it.with_related(at, "declared here")));
        }
        Some(id)
    }

    fn undefined(&mut self, Word { at, text }: &Word) -> Diagnostic<NodeId> {
        let error = |message: String| Diagnostic::error(UNDEFINED_NAME, *at, message);
        if text == "ab" {
            return error("`ab` is not declared: it comes with the first `abnormalFluent`".into());
        }
        let names = &self.model.names;
        if names.sorts.contains_key(text) {
            return error(format!("`{text}` is a sort, and no object, constant or variable"));
        }
        let error = error(format!("`{text}` is not declared"));
        match suggest(&mut self.suggestions, text, names.symbols.keys().map(Name::as_str)) {
            None if text.starts_with(char::is_uppercase) => error.with_note(format!(
                "help: only a declaration makes a variable, as in `:- variables {text} :: SORT.`"
            )),
            meant => error.with_suggestion(*at, meant),
        }
    }

    pub(super) fn unused_variables(&mut self) {
        let names = &self.model.names;
        let mut is_used = vec![false; names.symbols.len()];
        for (_, subject) in &self.model.mentions {
            if let &Subject::Symbol(symbol) = subject {
                is_used[symbol] = true;
            }
        }
        for ((name, symbol), is_used) in names.symbols.iter().zip(is_used) {
            if let (Meaning::Variable(_), Some(at)) = (symbol.meaning, symbol.at)
                && !(is_used || symbol.is_faulty || self.file.unread.contains(name))
            {
                let message = format!("the variable `{name}` is never used");
                let warning = Diagnostic::warning(UNUSED_VARIABLE, at, message);
                self.diagnostics.push(match self.file.removals.get(&at) {
                    Some(&text) => {
                        warning.with_fix(format!("Remove `{name}`"), vec![Edit::Remove(text)])
                    }
                    None => warning,
                });
            }
        }
    }
}

pub(super) fn suggest<'c>(
    made: &mut usize,
    wrong: &str,
    all: impl Iterator<Item = &'c str>,
) -> Option<&'c str> {
    *made += 1;
    (*made <= MOST_SUGGESTIONS).then(|| closest(wrong, all))?
}

fn repeated_parameter(definition: &Macro, faults: &mut Faults) {
    let mut seen = rustc_hash::FxHashSet::default();
    if let Some(second) = definition.parameters.iter().find(|it| !seen.insert(&it.text)) {
        let message = format!("`{}` is already a parameter of this macro", second.text);
        faults.error(DUPLICATE_DEFINITION, second.at, message);
    }
}
