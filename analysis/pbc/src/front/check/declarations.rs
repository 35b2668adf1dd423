//! The values of each sort, and the sorts of variables.

use rustc_hash::FxHashSet;
use surmise_core::{Diagnostic, Name, Stop};

use super::Checker;
use super::expand::Role;
use super::uses::suggest;
use crate::codes::*;
use crate::front::faults::Faults;
use crate::front::hir::{self, Declaration, Expr, Range, Signature, SortForm, Word};
use crate::front::kinds::{CLASSES, RIGID};
use crate::front::model::Subject;
use crate::front::names::{FALSE, Meaning, NONE, TRUE};
use crate::front::order::{Uses, cycle_message, dependencies_first};
use crate::front::sorts::{BOOLEAN, Sort, SortId};

/// What the directives put into one sort.
#[derive(Default, Clone)]
struct Contents<'f> {
    subsorts: Uses,
    named: Vec<&'f Signature>,
    ranges: Vec<&'f Range>,
    is_open: bool,
}

impl<'f> Checker<'_, 'f> {
    pub(super) fn sorts(&mut self) {
        let count = self.model.names.sorts.len();
        self.model.sorts.all = vec![Sort::open(); count];
        self.model.sorts.all[BOOLEAN] = Sort::default();
        for value in [TRUE, FALSE] {
            self.model.sorts.all[BOOLEAN].add_object(value, Vec::new());
        }
        let mut contents = vec![Contents::default(); count];
        if let Err(stop) = self.gather_subsorts(&mut contents) {
            let cause = || "the sorts include each other in too many ways".to_owned();
            return self.progress.stopped(stop, self.file.at, cause);
        }
        self.gather_objects(&mut contents);
        let names = &self.model.names;
        let uses: Vec<_> = contents.iter().map(|it| self.uses(it)).collect();
        // In `a, b >> c` one place is a use by several sorts.
        let mut reported = FxHashSet::default();
        let order = dependencies_first(&uses, |user, used, at| {
            if !reported.insert(at) {
                return;
            }
            let [user, used] = [user, used].map(|it| names.sorts.keys()[it].clone());
            let message = cycle_message("sort", &user, &used);
            self.diagnostics.push(Diagnostic::error(CYCLIC_DEFINITION, at, message));
        });
        for id in order.into_iter().filter(|&it| it != BOOLEAN) {
            match self.fill(&contents[id]) {
                Ok(sort) => self.model.sorts.all[id] = sort,
                Err(stop) => {
                    let at = self.model.names.sorts[id].unwrap_or(self.file.at);
                    self.progress.stopped(stop, at, || "this sort is too large".to_owned());
                }
            }
        }
    }

    fn gather_subsorts(&mut self, contents: &mut [Contents<'f>]) -> Result<(), Stop> {
        let sorts = &self.model.names.sorts;
        let id = |word: &Word| sorts.get_index_of(&word.text).unwrap_or(BOOLEAN);
        let declared = self.file.sorts.iter().map(|it| (it.at, Subject::Sort(id(it))));
        self.model.mentions.extend(declared);
        for (outer, inner) in &self.file.inclusions {
            self.meter.spend(outer.len() * inner.len())?;
            for word in outer.iter().filter(|_| !inner.is_empty()) {
                match id(word) {
                    BOOLEAN => self.diagnostics.push(extends_boolean(word)),
                    outer => {
                        contents[outer].subsorts.extend(inner.iter().map(|it| (id(it), it.at)))
                    }
                }
            }
        }
        for (name, contents) in sorts.keys().zip(contents) {
            contents.is_open = self.file.unfinished.contains(name);
        }
        Ok(())
    }

    fn gather_objects(&mut self, contents: &mut [Contents<'f>]) {
        let mut has_strays = !self.file.unfinished.is_empty();
        for declaration in &self.file.declarations {
            let Declaration::Objects { named, ranges, sort } = declaration else { continue };
            let mut faults = Faults::default();
            let is_boolean = |it: &Signature| matches!(&*it.name.text, "true" | "false");
            match self.named_sort(sort, &mut faults) {
                Some(BOOLEAN) if ranges.is_empty() && named.iter().all(is_boolean) => {}
                Some(BOOLEAN) => faults.add(extends_boolean(sort)),
                Some(id) => {
                    contents[id].named.extend(named);
                    contents[id].ranges.extend(ranges);
                }
                None => has_strays = true,
            }
            let is_sound = faults.report(&mut self.diagnostics);
            for object in named {
                let symbols = &mut self.model.names.symbols;
                if let Some((id, _, symbol)) = symbols.get_full_mut(&object.name.text)
                    && symbol.meaning == Meaning::Object
                {
                    symbol.is_faulty |= !is_sound && symbol.at.is_some();
                    self.model.mentions.push((object.name.at, Subject::Symbol(id)));
                }
            }
        }
        // Objects that found no sort may be meant for one that has none.
        for it in contents.iter_mut().filter(|_| has_strays) {
            it.is_open |= it.named.is_empty() && it.ranges.is_empty() && it.subsorts.is_empty();
        }
    }

    fn uses(&self, contents: &Contents<'_>) -> Uses {
        let arguments = contents.named.iter().flat_map(|it| &it.arguments);
        let arguments = arguments.filter_map(|sort| match &sort.form {
            SortForm::Named { name, .. } => {
                Some((self.model.names.sorts.get_index_of(&name.text)?, name.at))
            }
            SortForm::Range(_) => None,
        });
        contents.subsorts.iter().copied().chain(arguments).collect()
    }

    fn fill(&mut self, contents: &Contents<'_>) -> Result<Sort, Stop> {
        let mut sort = Sort { is_open: contents.is_open, ..Sort::default() };
        for range in &contents.ranges {
            let mut faults = Faults::default();
            sort.include(&self.range(range, &mut faults)?, self.meter)?;
            faults.report(&mut self.diagnostics);
        }
        for object in &contents.named {
            let mut faults = Faults::default();
            let arguments = self.each_sort(&object.arguments, &mut faults)?;
            faults.report(&mut self.diagnostics);
            // A sort in a cycle is still open here, so no shape leads back to itself.
            let is_known = arguments.iter().all(|&it| !self.model.sorts[it].is_open);
            match self.model.names.symbols.get_full(&object.name.text) {
                Some((id, _, symbol))
                    if is_known
                        && symbol.meaning == Meaning::Object
                        && symbol.arity == arguments.len() =>
                {
                    if arguments.iter().all(|&it| !self.model.sorts[it].is_empty()) {
                        sort.add_object(id, arguments);
                    }
                }
                _ => sort.is_open = true,
            }
        }
        for &(subsort, _) in &contents.subsorts {
            sort.include(&self.model.sorts[subsort], self.meter)?;
        }
        Ok(sort.tidied())
    }

    pub(super) fn variables(&mut self) {
        let unknown = self.model.sorts.add(Sort::open());
        self.model.variables = vec![unknown; self.model.names.variables.len()];
        for declaration in &self.file.declarations {
            let Declaration::Variables { names, sort } = declaration else { continue };
            let mut faults = Faults::default();
            let id = self.sort(sort, &mut faults).unwrap_or_else(|stop| {
                self.progress.stopped(stop, sort.at, || "this sort is too large".to_owned());
                unknown
            });
            faults.report(&mut self.diagnostics);
            for name in names {
                if let Some(Meaning::Variable(variable)) = self.model.names.meaning(&name.text) {
                    self.model.variables[variable] = id;
                }
            }
        }
    }

    pub(super) fn each_sort(
        &mut self,
        each: &[hir::Sort],
        faults: &mut Faults,
    ) -> Result<Vec<SortId>, Stop> {
        each.iter().map(|it| self.sort(it, faults)).collect()
    }

    pub(super) fn sort(&mut self, sort: &hir::Sort, faults: &mut Faults) -> Result<SortId, Stop> {
        let (name, has_none, added) = match &sort.form {
            SortForm::Named { name, has_none, added } => (name, *has_none, added),
            SortForm::Range(range) => {
                let range = self.range(range, faults)?;
                return Ok(self.model.sorts.add(range));
            }
        };
        let Some(base) = self.named_sort(name, faults) else {
            return Ok(self.model.sorts.add(Sort::open()));
        };
        let mut objects: Vec<_> = has_none.then_some(NONE).into_iter().collect();
        for word in added {
            match self.model.names.symbols.get_full(&word.text) {
                Some((id, _, it)) if it.meaning == Meaning::Object && it.arity == 0 => {
                    self.model.mentions.push((word.at, Subject::Symbol(id)));
                    objects.push(id);
                }
                _ => return Ok(self.model.sorts.add(Sort::open())),
            }
        }
        self.extended(base, &objects)
    }

    pub(super) fn extended(&mut self, base: SortId, objects: &[usize]) -> Result<SortId, Stop> {
        if objects.iter().all(|&it| self.model.sorts[base].has(it)) {
            return Ok(base);
        }
        let mut sort = Sort::default();
        sort.include(&self.model.sorts[base], self.meter)?;
        objects.iter().for_each(|&it| sort.add_object(it, Vec::new()));
        Ok(self.model.sorts.add(sort.tidied()))
    }

    fn named_sort(&mut self, Word { at, text }: &Word, faults: &mut Faults) -> Option<SortId> {
        let sorts = &self.model.names.sorts;
        if let Some(id) = sorts.get_index_of(text) {
            self.model.mentions.push((*at, Subject::Sort(id)));
            return Some(id);
        }
        faults.spoil();
        if !self.file.unfinished.contains(text) {
            // A misspelt kind reads as the sort of a rigid constant.
            let kinds = CLASSES.iter().map(|it| it.word).filter(|&it| it != RIGID.word);
            let all = sorts.keys().map(Name::as_str).chain(kinds);
            let meant = suggest(&mut self.suggestions, text, all);
            let is_kind = meant.is_some_and(|it| !sorts.contains_key(it));
            let what = if is_kind { "a sort or a kind of constant" } else { "a sort" };
            let message = format!("`{text}` is not declared as {what}");
            let mut error =
                Diagnostic::error(UNDEFINED_NAME, *at, message).with_suggestion(*at, meant);
            if !is_kind {
                let declaration = self.file.addition(format!(":- sorts {text}."));
                error = error.with_fix(format!("Declare the sort `{text}`"), declaration);
            }
            faults.add(error);
        }
        None
    }

    fn range(&mut self, range: &Range, faults: &mut Faults) -> Result<Sort, Stop> {
        let first = self.range_end(&range.first, faults)?;
        let last = match &range.last {
            Some(last) => self.range_end(last, faults)?,
            None => first,
        };
        Ok(first.zip(last).map_or_else(Sort::open, |(first, last)| Sort::range(first, last)))
    }

    fn range_end(&mut self, end: &Expr, faults: &mut Faults) -> Result<Option<i64>, Stop> {
        let value = self.expand(end, Role::Term, faults)?.integer();
        if value.is_none() && faults.is_sound() {
            let message = "the end of a range must be a 64-bit integer, made of numbers and macros";
            faults.error(TYPE_ERROR, end.at, message);
        }
        Ok(value)
    }
}

fn extends_boolean(word: &Word) -> Diagnostic<surmise_core::NodeId> {
    let message = "`boolean` is built in, and holds only `true` and `false`";
    Diagnostic::error(DUPLICATE_DEFINITION, word.at, message)
}
