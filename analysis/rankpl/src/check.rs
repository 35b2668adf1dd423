//! The checks of one unit that depend on names in the others.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::wording::{closest, count};
use surmise_core::{Diagnostic, Edit, Name, NodeId, Severity};

use crate::builtin::Builtin;
use crate::codes;
use crate::hir::{CallFact, Guard, Named, Standing, Unit};
use crate::program::{calls_new_set, functions};

/// A suggestion looks at every name in the file, so only this many unknown names get one.
const MOST_SUGGESTIONS: usize = 50;

/// What the file says about the names that one unit uses.
#[derive(Debug, PartialEq, Eq)]
pub struct Context {
    /// The names that the unit reads and nothing binds, each with its likely spelling.
    unbound: FxHashMap<Name, Option<Name>>,
    /// The names that the unit assigns and nothing reads.
    unread: FxHashSet<Name>,
    callees: FxHashMap<Name, Callee>,
    /// Whether the unit has an `isset` that means `isDefined`.
    old_isset: bool,
}

#[derive(Debug, PartialEq, Eq)]
enum Callee {
    Defined { parameters: Option<usize> },
    Unknown { spelling: Option<Name> },
}

pub fn contexts(units: &[Arc<Unit>]) -> Vec<Context> {
    let facts = || units.iter().map(|unit| &unit.facts);
    let mentioned = || facts().flat_map(|facts| &facts.mentioned);
    let bound: FxHashSet<_> = facts().flat_map(|f| &f.bound).chain(mentioned()).collect();
    let reads = facts().flat_map(|facts| &facts.reads).map(|(variable, _)| &variable.name);
    let read: FxHashSet<_> = reads.chain(mentioned()).collect();
    let functions = functions(units);
    let has_sets = calls_new_set(units);

    let mut suggestions = 0..MOST_SUGGESTIONS;
    let mut suggest = |wrong: &str, candidates: &mut dyn Iterator<Item = &str>| {
        suggestions.next().and_then(|_| closest(wrong, candidates)).map(Name::from)
    };
    let context = |unit: &Arc<Unit>| {
        let mut unbound = FxHashMap::default();
        for (Named { name, .. }, _) in &unit.facts.reads {
            if !bound.contains(name) {
                let spelling = || suggest(name, &mut bound.iter().map(|name| name.as_str()));
                unbound.entry(name.clone()).or_insert_with(spelling);
            }
        }
        let mut callees = FxHashMap::default();
        for call in unit.facts.calls.iter().filter(|call| call.builtin.is_none_or(Builtin::yields))
        {
            let name = &call.callee.name;
            callees.entry(name.clone()).or_insert_with(|| match functions.get(name) {
                Some(&unit) => {
                    Callee::Defined { parameters: units[unit].parameters.as_ref().map(Vec::len) }
                }
                None if call.builtin.is_some() => Callee::Unknown { spelling: None },
                None => {
                    let builtins = Builtin::ALL.iter().map(|builtin| builtin.name());
                    let mut known = functions.keys().map(|name| name.as_str()).chain(builtins);
                    Callee::Unknown { spelling: suggest(name, &mut known) }
                }
            });
        }
        let assigned = unit.facts.assigned.iter().map(|(variable, _)| &variable.name);
        let unread = assigned.filter(|name| !read.contains(name)).cloned().collect();
        Context { unbound, unread, callees, old_isset: !has_sets && !unit.facts.issets.is_empty() }
    };
    units.iter().map(context).collect()
}

pub fn unit(unit: &Unit, context: &Context) -> Vec<Diagnostic<NodeId>> {
    let mut diagnostics = unit.diagnostics.clone();
    for (Named { name, id }, guard) in &unit.facts.reads {
        if let (Guard::None, Some(spelling)) = (guard, context.unbound.get(name)) {
            let message = format!("nothing in this file sets `{name}`");
            let warning = Diagnostic::warning(codes::UNDEFINED_VARIABLE, *id, message);
            let warning = warning.with_suggestion(*id, spelling.as_deref());
            diagnostics.push(with_variable(warning, unit, name));
        }
    }
    diagnostics.extend(unused_variables(unit, context));
    diagnostics.extend(unit.facts.calls.iter().filter_map(|call| check_call(call, unit, context)));
    if context.old_isset {
        diagnostics.extend(unit.facts.issets.iter().map(|&id| {
            Diagnostic::warning(codes::OLD_ISSET, id, "`isset` is read as `isDefined` here")
                .with_note("The reference interpreter reads it as `isSet`, the test for a set.")
                .with_fix("Change to `isDefined`", vec![Edit::Replace(id, "isDefined".into())])
        }));
    }
    diagnostics
}

/// One warning for each variable, at its first assignment.
fn unused_variables(unit: &Unit, context: &Context) -> Vec<Diagnostic<NodeId>> {
    let assigned = unit.facts.assigned.iter();
    let mut unread: Vec<_> = assigned.filter(|(v, _)| context.unread.contains(&v.name)).collect();
    unread.sort_by_key(|(variable, _)| &variable.name);
    let mut warnings = Vec::new();
    for assignments in unread.chunk_by(|a, b| a.0.name == b.0.name) {
        let Named { name, id } = &assignments[0].0;
        let message = format!("`{name}` is set but never read");
        let warning = Diagnostic::warning(codes::UNUSED_VARIABLE, *id, message);
        warnings.push(match assignments.iter().map(|(_, removal)| removal.clone()).collect() {
            Some(removals) => warning.with_fix(format!("Remove `{name}`"), removals),
            None => warning,
        });
    }
    warnings.sort_by_key(|warning| warning.at);
    warnings
}

/// Offers to set a variable before the outermost statement that reads it.
fn with_variable(warning: Diagnostic<NodeId>, unit: &Unit, name: &str) -> Diagnostic<NodeId> {
    // A statement is numbered after all its parts.
    let reader = unit.body.get(unit.body.partition_point(|statement| statement.id < warning.at));
    let Some(reader) = reader.filter(|reader| reader.standing == Standing::Listed) else {
        return warning;
    };
    let statement = format!("{name} := {};", placeholder(unit, name));
    // The line above a statement of a function may lie outside it.
    let edit = match unit.name {
        None => Edit::InsertAbove(reader.id, statement.clone()),
        Some(_) => Edit::InsertBefore(reader.id, format!("{statement} ")),
    };
    warning.with_fix(format!("Add `{statement}`"), vec![edit])
}

/// Offers to define the function that a call lacks.
fn with_function(warning: Diagnostic<NodeId>, unit: &Unit, call: &CallFact) -> Diagnostic<NodeId> {
    let Some(last) = unit.last_item else { return warning };
    let parameters: Vec<_> = (1..=call.arguments).map(|number| format!("arg{number}")).collect();
    let header = format!("{}({})", call.callee.name, parameters.join(", "));
    let result = placeholder(unit, &call.callee.name);
    let definition = format!("\ndefine {header} {{\n    return {result};\n}}");
    warning.with_fix(format!("Define `{header}`"), vec![Edit::InsertBelow(last, definition)])
}

fn placeholder(unit: &Unit, name: &str) -> &'static str {
    let mut all = unit.facts.placeholders.iter();
    all.find(|(used, _)| used.as_str() == name).map_or("0", |(_, constant)| constant)
}

fn check_call(call: &CallFact, unit: &Unit, context: &Context) -> Option<Diagnostic<NodeId>> {
    let Named { name, id } = &call.callee;
    let (arity, severity) = match (context.callees.get(name), call.builtin) {
        (Some(&Callee::Defined { parameters }), _) => {
            (parameters?..=parameters?, Severity::Warning)
        }
        (_, Some(builtin)) => (builtin.arity(), Severity::Error),
        (Some(Callee::Unknown { spelling }), None) => {
            let warning = Diagnostic::warning(codes::UNDEFINED_FUNCTION, *id, no_function(name));
            return Some(with_function(
                warning.with_suggestion(*id, spelling.as_deref()),
                unit,
                call,
            ));
        }
        (None, None) => return None,
    };
    let message = wrong_arity(name, arity, call.arguments)?;
    Some(Diagnostic::new(severity, codes::WRONG_ARITY, call.id, message))
}

pub fn no_function(name: &str) -> String {
    format!("there is no function named `{name}`")
}

/// The complaint, if a call with `given` arguments deserves one.
pub fn wrong_arity(name: &str, arity: RangeInclusive<usize>, given: usize) -> Option<String> {
    if arity.contains(&given) {
        return None;
    }
    let wanted = match arity.into_inner() {
        (least, usize::MAX) => format!("at least {}", count(least, "argument")),
        (least, most) if least == most => count(most, "argument"),
        (least, most) => format!("{least} or {}", count(most, "argument")),
    };
    Some(format!("`{name}` takes {wanted}, but this call has {given}"))
}
