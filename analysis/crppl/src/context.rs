//! What each name in a unit means. A context speaks only of the names that its unit mentions, so
//! an edit elsewhere leaves it equal, and the unit unchecked, unless one of them changes meaning.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use surmise_core::Name;
use surmise_core::wording::closest;

use crate::definitions::{Definitions, TOP_LEVEL};
use crate::program::Builtin;
use crate::unit::{Damage, Role, Unit, Uses};

/// Each suggestion looks at every name, so a file gets only so many.
const MAX_SUGGESTIONS: usize = 200;

#[derive(Debug, PartialEq, Eq)]
pub struct Context {
    /// One for each of [`Unit::names`].
    pub names: Vec<Meaning>,
    /// One for each of [`Unit::callees`].
    pub callees: Vec<Target>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Meaning {
    /// `maybe_read` if text with a syntax error mentions it.
    Variable {
        maybe_read: bool,
    },
    Constant,
    /// A constant that this constant may not use.
    LaterConstant,
    /// Text with a syntax error may define it.
    Doubtful,
    Undefined {
        suggestion: Option<Name>,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub enum Target {
    Function {
        arity: usize,
        is_void: bool,
    },
    Builtin(Builtin),
    /// Text with a syntax error defines it, or may.
    Doubtful,
    Undefined {
        suggestion: Option<Name>,
    },
}

pub fn contexts(units: &[Arc<Unit>]) -> Vec<Context> {
    let mut file = File {
        definitions: Definitions::of(units),
        doubtful: units.iter().flat_map(|unit| &unit.doubtful).collect(),
        suggestions_left: MAX_SUGGESTIONS,
    };
    let contexts = units.iter().enumerate().map(|(index, unit)| Context {
        names: unit.names.iter().map(|(name, uses)| file.meaning(index, name, uses)).collect(),
        callees: unit.callees.iter().map(|name| file.target(name)).collect(),
    });
    contexts.collect()
}

struct File<'u> {
    definitions: Definitions<'u>,
    doubtful: FxHashSet<&'u Name>,
    suggestions_left: usize,
}

impl File<'_> {
    fn meaning(&mut self, index: usize, name: &Name, uses: &Uses) -> Meaning {
        let Definitions { units, constants, .. } = &self.definitions;
        let (unit, top_level) = (&units[index], &units[TOP_LEVEL]);
        if uses.is_variable() {
            let cut_off =
                top_level.damage == Damage::Structure && top_level.doubtful.contains(name);
            return Meaning::Variable { maybe_read: cut_off || unit.doubtful.contains(name) };
        }
        let is_visible = |constant: usize| unit.role != Role::Constant || constant < index;
        match constants.get(name.as_str()) {
            Some(&constant) if is_visible(constant) => Meaning::Constant,
            Some(_) => Meaning::LaterConstant,
            None if self.doubtful.contains(name) => Meaning::Doubtful,
            None => {
                let candidates = (unit.variables().map(|(_, name, _)| name.as_str()))
                    .chain(constants.iter().filter(|&(_, &c)| is_visible(c)).map(|(&name, _)| name))
                    .chain(["true", "false"]);
                Meaning::Undefined {
                    suggestion: suggest(&mut self.suggestions_left, name, candidates),
                }
            }
        }
    }

    fn target(&mut self, name: &Name) -> Target {
        let Definitions { units, functions, .. } = &self.definitions;
        match (functions.get(name.as_str()).map(|&index| &units[index]), Builtin::named(name)) {
            (Some(unit), _) if unit.damage >= Damage::Header => Target::Doubtful,
            (Some(unit), _) => {
                Target::Function { arity: unit.parameters.len(), is_void: unit.is_void }
            }
            (None, Some(builtin)) => Target::Builtin(builtin),
            (None, None) if self.doubtful.contains(name) => Target::Doubtful,
            (None, None) => {
                let candidates = (functions.keys().copied())
                    .chain(Builtin::ALL.map(Builtin::name))
                    .chain(["observe", "return"]);
                Target::Undefined {
                    suggestion: suggest(&mut self.suggestions_left, name, candidates),
                }
            }
        }
    }
}

fn suggest<'c>(
    suggestions_left: &mut usize,
    wrong: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Option<Name> {
    *suggestions_left = suggestions_left.checked_sub(1)?;
    closest(wrong, candidates).map(Name::from)
}
