//! The fixes for an unguarded `observe`.
//!
//! A query around the `observe` alone would retry with the same values forever. The query must
//! also hold whatever samples those values, be that in the same function or in a caller.

mod effects;
mod slice;

use std::sync::Arc;

use surmise_core::{Edit, Fix, Place};

use crate::check::Checked;
use crate::definitions::Definitions;
use crate::program::Stmt;
use crate::unit::{Damage, Lowered};
use effects::Survey;
use slice::slice;

pub struct Wrapper<'d> {
    definitions: &'d Definitions<'d>,
    survey: Survey<'d>,
}

/// Neighbouring statements of one block.
#[derive(Clone, Copy)]
struct Stretch<'d> {
    unit: usize,
    statements: &'d [Stmt<Lowered>],
}

impl<'d> Wrapper<'d> {
    pub fn new(definitions: &'d Definitions<'d>, checked: &[Arc<Checked>]) -> Self {
        Self { definitions, survey: Survey::new(definitions, checked) }
    }

    /// `calls` lead from the observation's function back to `main`.
    pub fn fixes(
        &self,
        observation: Place,
        calls: impl Iterator<Item = Place>,
    ) -> Vec<Fix<Edit<Place>>> {
        let tight = self.sampling_stretch(observation, calls).and_then(|stretch| {
            let title = match stretch.unit == observation.unit as usize {
                true => "Wrap the observation and its sampling in a `query`".to_owned(),
                false => {
                    let caller = &self.definitions.units[stretch.unit].name;
                    format!("Wrap the call and its sampling in a `query`, in `{caller}`")
                }
            };
            self.fix(stretch, title)
        });
        let unit = self.definitions.main;
        let all = Stretch { unit, statements: &self.definitions.units[unit].body };
        let whole = (self.fix(all, "Wrap all of `main` in a `query`".to_owned()))
            .filter(|whole| tight.as_ref().is_none_or(|tight| tight.edits != whole.edits));
        tight.into_iter().chain(whole).collect()
    }

    /// The stretch in the outermost function that samples something the observation depends on.
    /// If nothing does, it is the statement of `main` that leads there.
    fn sampling_stretch(
        &self,
        observation: Place,
        calls: impl Iterator<Item = Place>,
    ) -> Option<Stretch<'d>> {
        let mut callee = slice(&self.survey, observation, None)?;
        let mut sampling = callee.samples.then_some(callee.stretch);
        for call in calls {
            if sampling.is_some() && callee.needed_parameters.is_empty() {
                break;
            }
            callee = slice(&self.survey, call, Some(&callee.needed_parameters))?;
            if callee.samples {
                sampling = Some(callee.stretch);
            }
        }
        sampling.or(Some(callee.stretch))
    }

    fn fix(
        &self,
        Stretch { unit, statements }: Stretch<'_>,
        title: String,
    ) -> Option<Fix<Edit<Place>>> {
        let (first, last) = (statements.first()?.whole, statements.last()?.whole);
        let owner = &self.definitions.units[unit];
        // What a syntax error hides may be the very sampling.
        if owner.damage != Damage::None {
            return None;
        }
        // A definition cannot stand inside a query.
        let starts = |&index: &usize| owner.body.get(index).map(|statement| statement.whole);
        let next_gap =
            owner.after_definition.partition_point(|i| starts(i).is_some_and(|s| s <= first));
        if owner.after_definition.get(next_gap).and_then(starts).is_some_and(|start| start <= last)
        {
            return None;
        }
        let (first, last) = (first.in_unit(unit), last.in_unit(unit));
        let edit = Edit::WrapLines { first, last, open: "query {".into(), close: "}".into() };
        Some(Fix { title, edits: vec![edit] })
    }
}
