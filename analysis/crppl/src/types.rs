//! Type inference over the whole file, by unification.
//!
//! Of two demands that clash, the later one is blamed. So declarations go first, then constants,
//! then each function before its callers: a wrong argument is then reported at the call.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use surmise_core::{Diagnostic, Place};

use crate::check::Checked;
use crate::codes::TYPE_ERROR;
use crate::constraints::{Constraint, Reason, Term};
use crate::definitions::Definitions;
use crate::program::Type;
use crate::unit::{Declaration, NameId, OUT, Role};

pub fn infer<'d>(
    definitions: &'d Definitions<'d>,
    checked: &[Arc<Checked>],
    diagnostics: &mut Vec<Diagnostic<Place>>,
) -> Types<'d> {
    let mut types = Types::new(definitions);
    for (index, unit) in definitions.units.iter().enumerate() {
        let own = types.result_cell(index);
        diagnostics.extend(unit.declared.and_then(|d| types.declare(index, own, &unit.name, d)));
        for (id, name, uses) in unit.variables() {
            let cell = types.first_cells[index] + id;
            let clashes = uses.declarations.iter().map(|&d| types.declare(index, cell, name, d));
            diagnostics.extend(clashes.flatten());
        }
    }
    for unit in callees_first(definitions) {
        let mut blamed_operators = FxHashSet::default();
        for constraint in &checked[unit].constraints {
            let Err(clash) = types.unify(unit, constraint) else { continue };
            if !matches!(constraint.reason, Reason::Operand(_, at) if !blamed_operators.insert(at))
            {
                diagnostics.push(types.explain(unit, constraint, clash));
            }
        }
    }
    types
}

/// The constants, then the functions in the post-order of their calls.
fn callees_first(definitions: &Definitions<'_>) -> Vec<usize> {
    let units = definitions.units;
    let mut seen: Vec<_> = units.iter().map(|unit| unit.role == Role::Constant).collect();
    let mut order: Vec<_> = (0..units.len()).filter(|&unit| seen[unit]).collect();
    let mut stack: Vec<_> = (0..units.len()).rev().map(|unit| (unit, false)).collect();
    while let Some((unit, callees_done)) = stack.pop() {
        if callees_done {
            order.push(unit);
        } else if !std::mem::replace(&mut seen[unit], true) {
            stack.push((unit, true));
            stack.extend(definitions.callees(unit).map(|callee| (callee, false)));
        }
    }
    order
}

/// A union-find forest. Each unit has a cell for each of its names, and one more for its result.
pub struct Types<'d> {
    definitions: &'d Definitions<'d>,
    first_cells: Vec<usize>,
    parents: Vec<usize>,
    /// For each root, its type and the place that decided it.
    decided: Vec<Option<(Type, Place)>>,
}

#[derive(Clone, Copy)]
enum Side {
    Open(usize),
    Known(Evidence),
}

#[derive(Clone, Copy)]
struct Evidence {
    ty: Type,
    decided_at: Option<Place>,
}

impl<'d> Types<'d> {
    fn new(definitions: &'d Definitions<'d>) -> Self {
        let (mut first_cells, mut cells) = (Vec::new(), 0);
        for unit in definitions.units {
            first_cells.push(cells);
            cells += unit.names.len() + 1;
        }
        Self { definitions, first_cells, parents: (0..cells).collect(), decided: vec![None; cells] }
    }

    pub fn of_variable(&mut self, unit: usize, name: NameId) -> Type {
        self.settled(self.first_cells[unit] + name)
    }

    /// The type of a constant, or of a function's result.
    pub fn of_unit(&mut self, unit: usize) -> Type {
        self.settled(self.result_cell(unit))
    }

    fn settled(&mut self, cell: usize) -> Type {
        let root = self.root(cell);
        self.decided[root].map_or(Type::Number, |(ty, _)| ty)
    }

    fn result_cell(&self, index: usize) -> usize {
        let unit = &self.definitions.units[index];
        self.first_cells[index] + unit.out().unwrap_or(unit.names.len())
    }

    fn root(&mut self, mut cell: usize) -> usize {
        while self.parents[cell] != cell {
            self.parents[cell] = self.parents[self.parents[cell]];
            cell = self.parents[cell];
        }
        cell
    }

    fn declare(
        &mut self,
        unit: usize,
        cell: usize,
        name: &str,
        Declaration { at, ty, .. }: Declaration,
    ) -> Option<Diagnostic<Place>> {
        let at = at.in_unit(unit);
        let (earlier, earlier_at) = *self.decided[cell].get_or_insert((ty, at));
        (earlier != ty).then(|| {
            let message = format!("`{name}` is declared a {ty} here, but is already a {earlier}");
            Diagnostic::error(TYPE_ERROR, at, message)
                .with_related(earlier_at, format!("this makes it a {earlier}"))
        })
    }

    fn side(&mut self, index: usize, term: Term) -> Side {
        let Definitions { units, constants, .. } = self.definitions;
        let function = |id| self.definitions.callee(index, id).expect("the check found the callee");
        let cell = match term {
            Term::Known(ty) => return Side::Known(Evidence { ty, decided_at: None }),
            Term::Name(id) if units[index].names[id].is_variable() => self.first_cells[index] + id,
            Term::Name(id) => self.result_cell(constants[units[index].name_of(id).as_str()]),
            Term::Own => self.result_cell(index),
            Term::Result(id) => self.result_cell(function(id)),
            Term::Parameter(id, position) => {
                self.first_cells[function(id)] + units[function(id)].parameters[position].0
            }
        };
        let root = self.root(cell);
        self.decided[root]
            .map_or(Side::Open(root), |(ty, at)| Side::Known(Evidence { ty, decided_at: Some(at) }))
    }

    /// On a clash, gives what is expected and what is found.
    fn unify(&mut self, unit: usize, constraint: &Constraint) -> Result<(), [Evidence; 2]> {
        match (self.side(unit, constraint.expected), self.side(unit, constraint.found)) {
            (Side::Open(one), Side::Open(other)) => self.parents[one] = other,
            (Side::Open(cell), Side::Known(known)) | (Side::Known(known), Side::Open(cell)) => {
                self.decided[cell] = Some((known.ty, constraint.at.in_unit(unit)));
            }
            (Side::Known(expected), Side::Known(found)) if expected.ty != found.ty => {
                return Err([expected, found]);
            }
            (Side::Known(_), Side::Known(_)) => {}
        }
        Ok(())
    }

    fn explain(
        &self,
        unit: usize,
        constraint: &Constraint,
        sides: [Evidence; 2],
    ) -> Diagnostic<Place> {
        let [expected, found] = sides.map(|side| side.ty);
        let demand = self.demand(unit, constraint, expected);
        let message = format!("{demand}, but this is a {found}");
        let mut error = Diagnostic::error(TYPE_ERROR, constraint.at.in_unit(unit), message);
        for (side, term) in sides.into_iter().zip([constraint.expected, constraint.found]) {
            if let Some(at) = side.decided_at {
                let subject = self.subject(unit, term);
                error = error.with_related(at, format!("this makes {subject} a {}", side.ty));
            }
        }
        match (constraint.reason, expected, found) {
            (Reason::Operand("<" | "<=" | ">" | ">=", _), ..) => {
                error.with_note(format!("Only `==` and `!=` compare {found}s."))
            }
            (_, Type::Boolean, Type::Number) if constraint.reason == Reason::Condition => error
                .with_note("help: compare it, as in `x != 0`, or draw with it, as in `flip(p)`"),
            _ => error,
        }
    }

    fn demand(&self, index: usize, constraint: &Constraint, expected: Type) -> String {
        let subject = || self.subject(index, constraint.expected);
        match (constraint.reason, constraint.expected) {
            (Reason::Condition, _) => "a condition must be a boolean".to_owned(),
            (Reason::Probability, _) => "a probability must be a number".to_owned(),
            (Reason::Operand(operator, _), _) => format!("`{operator}` works on {expected}s"),
            (Reason::Comparison(operator), _) => {
                format!("the left side of `{}` is a {expected}", operator.spelling())
            }
            (Reason::Alternative, _) => format!("the first option of this choice is a {expected}"),
            (Reason::Argument(callee), Term::Known(_)) => {
                format!("`{}` takes a {expected}", self.definitions.units[index].callees[callee])
            }
            (Reason::Argument(_) | Reason::Stored, _) => {
                format!("{} is a {expected}", subject())
            }
        }
    }

    fn subject(&self, index: usize, term: Term) -> String {
        let unit = &self.definitions.units[index];
        match term {
            Term::Known(_) => "it".to_owned(),
            Term::Name(id) if unit.name_of(id) == OUT => format!("the result of `{}`", unit.name),
            Term::Name(id) => format!("`{}`", unit.name_of(id)),
            Term::Own => format!("`{}`", unit.name),
            Term::Result(id) => format!("the result of `{}`", unit.callees[id]),
            Term::Parameter(id, position) => {
                let callee =
                    &self.definitions.units[self.definitions.functions[&*unit.callees[id]]];
                let parameter = callee.name_of(callee.parameters[position].0);
                format!("the parameter `{parameter}` of `{}`", callee.name)
            }
        }
    }
}
