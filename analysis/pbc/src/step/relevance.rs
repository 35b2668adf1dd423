//! Finds a draw that still matters. The others are never branched on.

use surmise_core::{Budget, Stop};

use super::assignment::Assignment;
use super::circuit::{Circuit, Literal};

#[derive(Clone, Copy)]
enum Status {
    Known(bool),
    /// With an open value of a draw on which it depends, if there is one.
    Open(Option<Literal>),
}

#[derive(Default)]
pub struct Relevance {
    /// For each gate: its status, and the search that found it.
    seen: Vec<(u64, Status)>,
    search: u64,
}

pub struct View<'v> {
    pub circuit: &'v Circuit,
    pub assignment: &'v Assignment,
    pub budget: &'v Budget,
}

impl Relevance {
    pub fn open_draw(
        &mut self,
        disjunction: &[Literal],
        view: &View<'_>,
    ) -> Result<Option<Literal>, Stop> {
        self.search += 1;
        self.seen.resize(view.circuit.inputs.len(), (0, Status::Open(None)));
        Ok(match self.of_all(disjunction, true, view)? {
            Status::Open(draw) => draw,
            Status::Known(_) => None,
        })
    }

    /// For literals of which one with the `decisive` value settles the whole.
    ///
    /// The assignment's value for a gate over draws is not asked: it may be one that the gate must
    /// have, and that only some outcomes give it.
    fn of_all(
        &mut self,
        literals: &[Literal],
        decisive: bool,
        view: &View<'_>,
    ) -> Result<Status, Stop> {
        let View { circuit, assignment, budget } = view;
        let is_direct = |it: Literal| {
            !circuit.has_chance[it.variable()] || circuit.inputs[it.variable()].is_empty()
        };
        if literals.iter().any(|&it| assignment.value(it) == Some(decisive) && is_direct(it)) {
            return Ok(Status::Known(decisive));
        }
        let mut whole = Status::Known(!decisive);
        for &literal in literals {
            let variable = literal.variable();
            let status = match assignment.value(literal) {
                Some(value) if is_direct(literal) => Status::Known(value),
                None if is_direct(literal) => {
                    Status::Open(circuit.has_chance[variable].then_some(literal))
                }
                _ => {
                    if self.seen[variable].0 != self.search {
                        let status = budget
                            .descend(|| self.of_all(&circuit.inputs[variable], false, view))?;
                        self.seen[variable] = (self.search, status);
                    }
                    match self.seen[variable].1 {
                        Status::Known(value) => Status::Known(value != literal.is_negated()),
                        open => open,
                    }
                }
            };
            match (status, whole) {
                (Status::Known(value), _) if value == decisive => return Ok(status),
                (Status::Known(_), _) | (_, Status::Open(Some(_))) => {}
                _ => whole = status,
            }
        }
        Ok(whole)
    }
}
