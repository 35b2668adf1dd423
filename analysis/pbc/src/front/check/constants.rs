//! The arguments and domains of constants, and what each kind asks of them.

use surmise_core::{NodeId, Stop};

use super::Checker;
use crate::codes::*;
use crate::description::Kind;
use crate::front::faults::Faults;
use crate::front::hir::{Declaration, KindText, Signature};
use crate::front::model::Family;
use crate::front::names::{FALSE, FamilyId, Meaning, NONE};
use crate::front::sorts::{BOOLEAN, Sort, SortId};

impl<'f> Checker<'_, 'f> {
    pub(super) fn constants(&mut self) {
        let unknown = self.model.sorts.add(Sort::open());
        let blank = |written: Option<(&Signature, _)>| Family {
            arguments: vec![unknown; written.map_or(0, |it| it.0.arguments.len())],
            domain: if written.is_some() { unknown } else { BOOLEAN },
            action: None,
        };
        self.model.families =
            self.model.names.families.iter().map(|it| blank(it.written)).collect();
        let entries = self.file.declarations.iter().filter_map(|it| match it {
            Declaration::Constants { each, kind } => Some((each, kind)),
            _ => None,
        });
        // An attribute is compared with its action, so it comes later.
        let (attributes, others): (Vec<_>, _) = entries.partition(|it| it.1.action.is_some());
        for (each, kind) in others.into_iter().chain(attributes) {
            let families: Vec<_> = each.iter().filter_map(|it| self.family_of(it)).collect();
            if let Err(stop) = self.entry(&families, kind) {
                self.progress.stopped(stop, kind.at, || "these sorts are too large".to_owned());
            }
        }
    }

    /// A second declaration of a name has none.
    fn family_of(&self, signature: &'f Signature) -> Option<(FamilyId, &'f Signature)> {
        let names = &self.model.names;
        let Meaning::Constant(family) = names.meaning(&signature.name.text)? else { return None };
        (names.families[family].at == signature.at).then_some((family, signature))
    }

    fn entry(&mut self, families: &[(FamilyId, &Signature)], text: &KindText) -> Result<(), Stop> {
        let Some(&(first, _)) = families.first() else { return Ok(()) };
        let mut faults = Faults::default();
        let domain = self.domain(self.model.names.families[first].class.kind, text, &mut faults)?;
        let action = match &text.action {
            Some(action) => self.action(action, &mut faults)?,
            None => None,
        };
        let is_kind_sound = faults.report(&mut self.diagnostics);
        for &(family, signature) in families {
            let mut faults = Faults::default();
            let arguments = self.each_sort(&signature.arguments, &mut faults)?;
            if let Some(action) = action {
                self.shares_arguments(&arguments, action, signature.at, &mut faults);
            }
            let is_sound = faults.report(&mut self.diagnostics) && is_kind_sound;
            self.model.names.symbols[&signature.name.text].is_faulty |= !is_sound;
            self.model.families[family] = Family { arguments, domain, action };
        }
        Ok(())
    }

    fn domain(&mut self, kind: Kind, text: &KindText, faults: &mut Faults) -> Result<SortId, Stop> {
        let domain = match &text.domain {
            Some(written) => self.sort(written, faults)?,
            None => BOOLEAN,
        };
        let sorts = &self.model.sorts;
        if let Some(written) = text.domain.as_ref().filter(|_| !sorts[domain].is_open) {
            let (sort, at, name) = (&sorts[domain], written.at, &written.text);
            if sort.is_empty() {
                faults.error(TYPE_ERROR, at, format!("the domain `{name}` is empty"));
            } else if kind == Kind::Abnormal && *sort != sorts[BOOLEAN] {
                faults.error(TYPE_ERROR, at, "an abnormal fluent must be Boolean");
            } else if kind == Kind::Action && sort.has(FALSE) == sort.has(NONE) {
                let why = match sort.has(NONE) {
                    true => format!("`{name}` has both `false` and `none`, and must have only one"),
                    false => format!("write `{name}*` to add `none`"),
                };
                let message = format!("an action with no idle value is not supported: {why}");
                faults.error(UNSUPPORTED, at, message);
            }
        }
        if kind == Kind::Attribute { self.extended(domain, &[NONE]) } else { Ok(domain) }
    }

    fn action(&mut self, of: &Signature, faults: &mut Faults) -> Result<Option<FamilyId>, Stop> {
        let symbol = self.look_up(&of.name, of.arguments.len(), of.at, faults);
        let arguments = self.each_sort(&of.arguments, faults)?;
        let Some(symbol) = symbol.filter(|_| faults.is_sound()) else { return Ok(None) };
        match self.model.names.symbols[symbol].meaning {
            Meaning::Constant(it) if self.model.names.families[it].class.kind == Kind::Action => {
                self.shares_arguments(&arguments, it, of.at, faults);
                Ok(Some(it))
            }
            _ => {
                let message = format!("`{}` is no action, so it has no attribute", of.name.text);
                faults.error(TYPE_ERROR, of.name.at, message);
                Ok(None)
            }
        }
    }

    fn shares_arguments(&self, given: &[SortId], action: FamilyId, at: NodeId, to: &mut Faults) {
        let (wanted, sorts) = (&self.model.families[action].arguments, &self.model.sorts);
        let differ = |(&a, &b): (&SortId, &SortId)| {
            a != b && !sorts[a].is_open && !sorts[b].is_open && sorts[a] != sorts[b]
        };
        if given.len() < wanted.len() || given.iter().zip(wanted).any(differ) {
            let written = self.model.names.families[action].written.map_or("", |it| &it.0.text);
            let code = if given.len() < wanted.len() { WRONG_ARITY } else { TYPE_ERROR };
            let message = format!("the first arguments here must be those of `{written}`");
            to.error(code, at, message);
        }
    }
}
