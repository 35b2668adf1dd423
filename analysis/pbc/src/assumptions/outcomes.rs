//! Whether each outcome of the draws has exactly one solution.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use surmise_core::Stop;
use surmise_solve::Scalar;

use crate::formula::{Atom, Formula};
use crate::states::StateId;
use crate::system::{Arrival, EventId, System};

/// The outcomes that have none of these values. They are in order.
type Cube = Vec<Atom>;

/// For the outcomes that have these values.
pub struct Flaw {
    pub outcome: Vec<Atom>,
    /// Two of the states that they lead to. Else they lead to none.
    pub rivals: Option<[StateId; 2]>,
}

/// What the solutions with one event come to.
#[derive(Default)]
pub struct Coverage {
    cubes: Vec<Cube>,
    pub reached: Vec<StateId>,
    rivals: Option<(Cube, [StateId; 2])>,
}

impl Coverage {
    /// With `is_hasty`, it ends at the first outcome that has two solutions.
    pub fn by_event(
        system: &mut System<'_>,
        from: Option<StateId>,
        demand: Formula,
        is_hasty: bool,
    ) -> Result<BTreeMap<EventId, Self>, Stop> {
        let mut all = BTreeMap::<_, Self>::new();
        system.solve(from, demand, |Arrival { event, to, solution }| {
            let (this, cube) = (all.entry(event).or_default(), solution.excluded().collect());
            // The fluents are decided last, so the solutions for one cube follow each other.
            match this.reached.last().filter(|_| this.cubes.last() == Some(&cube)) {
                Some(&earlier) => _ = this.rivals.get_or_insert((cube, [earlier, to])),
                None => this.cubes.push(cube),
            }
            this.reached.push(to);
            if is_hasty && this.rivals.is_some() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        Ok(all)
    }

    pub fn several(&self, system: &System<'_>) -> Option<Flaw> {
        let (cube, rivals) = self.rivals.as_ref()?;
        let admitted =
            |values: &[Atom]| possible_values(values[0], system).find(|it| !values.contains(it));
        let outcome = cube.chunk_by(|a, b| a.constant == b.constant).filter_map(admitted).collect();
        Some(Flaw { outcome, rivals: Some(*rivals) })
    }

    pub fn none(&self, system: &System<'_>) -> Result<Option<Flaw>, Stop> {
        let (cubes, mut outcome): (Vec<_>, _) = (self.cubes.iter().collect(), Vec::new());
        Ok(escapes(&cubes, &mut outcome, system)?.then_some(Flaw { outcome, rivals: None }))
    }
}

fn possible_values(like: Atom, system: &System<'_>) -> impl Iterator<Item = Atom> {
    let chances = &system.description[like.constant].chances;
    system.description.atoms_of(like.constant).filter(|it| !chances[it.value as usize].is_zero())
}

/// Extends an outcome until it lies in none of the cubes, if that can be done.
fn escapes(cubes: &[&Cube], outcome: &mut Vec<Atom>, system: &System<'_>) -> Result<bool, Stop> {
    let is_open = |atom: &&Atom| {
        !system.description[atom.constant].chances[atom.value as usize].is_zero()
            && outcome.iter().all(|it| it.constant != atom.constant)
    };
    let Some(first) = cubes.first() else { return Ok(true) };
    // The draw that most cubes speak of was decided first.
    let users = |atom: &&Atom| {
        cubes.iter().filter(|cube| cube.iter().any(|it| it.constant == atom.constant)).count()
    };
    system.budget.spend(cubes.len() * first.len())?;
    let Some(&split) = first.iter().filter(is_open).max_by_key(users) else { return Ok(false) };
    for value in possible_values(split, system) {
        let left: Vec<_> =
            cubes.iter().copied().filter(|it| it.binary_search(&value).is_err()).collect();
        outcome.push(value);
        if system.budget.descend(|| escapes(&left, outcome, system))? {
            return Ok(true);
        }
        outcome.pop();
    }
    Ok(false)
}
