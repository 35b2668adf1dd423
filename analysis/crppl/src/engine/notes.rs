//! Runs states once more, now that their weights are known, for the values at each site.

use rustc_hash::FxHashMap;
use surmise_core::{Budget, Stop};
use surmise_solve::chain::{FrameId, Hindsight, StateId};
use surmise_solve::{Scalar, Wide};

use super::Solved;
use super::machine::{End, Listener, Machine};
use super::space::{Space, is_step};
use crate::code::{Code, SiteId};
use crate::number::{Values, Word};

/// For each site: how often a run is expected to have each value there.
#[derive(Default)]
pub struct Notes(pub Vec<FxHashMap<Word, Wide>>);

/// Counts the first attempt of each query.
pub(super) fn take(machine: &mut Machine<'_>, solved: &Solved) -> Result<Notes, Stop> {
    let Some(calls) = &solved.calls else { return Ok(Notes::default()) };
    let mut tally = Tally::new(machine.code);
    for (frame, state) in steps(machine.code, solved) {
        tally.weight = calls.expected[frame as usize] * solved.solution.visits[state as usize];
        if !tally.weight.is_zero() {
            rerun(machine, &solved.space, state, &mut tally)?;
        }
    }
    Ok(tally.notes)
}

/// Counts the attempts that are kept, in the frames where those are known.
pub(super) fn take_kept(
    machine: &mut Machine<'_>,
    solved: &Solved,
    hindsight: &Hindsight,
) -> Result<Notes, Stop> {
    let mut tally = Tally::new(machine.code);
    for (frame, state) in steps(machine.code, solved).filter(|it| hindsight.is_known(it.0)) {
        tally.weight = hindsight.flow(&solved.solution, frame, state);
        if !tally.weight.is_zero() {
            let prospects = solved.model.targets(state).map(|to| hindsight.prospect(to));
            rerun(machine, &solved.space, state, &mut Kept { tally: &mut tally, prospects })?;
        }
    }
    Ok(tally.notes)
}

/// Tells what is noted along single steps of a chain.
pub struct Replay<'r> {
    machine: Machine<'r>,
    space: &'r Space,
}

impl<'r> Replay<'r> {
    /// `values` are those of the search that found the space.
    pub fn new(code: &'r Code, values: &Values, space: &'r Space, budget: &'r Budget) -> Self {
        let mut machine = Machine::new(code, budget);
        machine.values = values.clone();
        Self { machine, space }
    }

    pub fn notes(&mut self, from: StateId, nth: u32) -> Result<Vec<(SiteId, Word)>, Stop> {
        let mut picker = Picker { left: Some(nth), notes: Vec::new() };
        rerun(&mut self.machine, self.space, from, &mut picker)?;
        Ok(picker.notes)
    }
}

/// The states that the search has run.
fn steps(code: &Code, solved: &Solved) -> impl Iterator<Item = (FrameId, StateId)> {
    let Solved { space, model, .. } = solved;
    let frames = 0..model.frame_count() as FrameId;
    let all = frames.flat_map(|frame| model.states(frame).iter().map(move |&it| (frame, it)));
    all.filter(|(_, it)| is_step(code, space.state(*it).1) && !space.unexplored.contains(it))
}

fn rerun(
    machine: &mut Machine<'_>,
    space: &Space,
    state: StateId,
    listener: &mut impl Listener,
) -> Result<(), Stop> {
    let (_, pc, values) = space.state(state);
    machine.load(pc, values);
    machine.run(pc, listener)
}

struct Tally {
    notes: Notes,
    /// Of the state that is being run.
    weight: Wide,
    chances: FxHashMap<Word, Wide>,
}

impl Tally {
    fn new(code: &Code) -> Self {
        let notes = Notes(vec![FxHashMap::default(); code.sites.len()]);
        Self { notes, weight: Wide::ZERO, chances: FxHashMap::default() }
    }

    #[inline]
    fn weigh(&mut self, chance: Word, values: &Values) -> Wide {
        if chance == Word::ONE {
            return self.weight;
        }
        self.weight * *self.chances.entry(chance).or_insert_with(|| (&values.ratio(chance)).into())
    }

    #[inline]
    fn add(&mut self, site: SiteId, value: Word, weight: Wide) {
        *self.notes.0[site as usize].entry(value).or_default() += weight;
    }
}

impl Listener for Tally {
    fn end(&mut self, _end: End, _chance: Word, _machine: &Machine<'_>) -> Result<(), Stop> {
        Ok(())
    }

    #[inline]
    fn note(&mut self, site: SiteId, value: Word, chance: Word, values: &Values) {
        let weight = self.weigh(chance, values);
        self.add(site, value, weight);
    }
}

struct Kept<'k, P> {
    tally: &'k mut Tally,
    /// Of the ends that are still to come.
    prospects: P,
}

impl<P: Iterator<Item = Wide>> Listener for Kept<'_, P> {
    fn end(&mut self, _end: End, chance: Word, machine: &Machine<'_>) -> Result<(), Stop> {
        let prospect = self.prospects.next().unwrap_or_default();
        if !prospect.is_zero() && !machine.notes.is_empty() {
            let weight = self.tally.weigh(chance, &machine.values) * prospect;
            machine.notes.iter().for_each(|&(site, value)| self.tally.add(site, value, weight));
        }
        machine.budget.spend(machine.notes.len() / 4)
    }
}

struct Picker {
    /// How many ends come before the one that is wanted.
    left: Option<u32>,
    notes: Vec<(SiteId, Word)>,
}

impl Listener for Picker {
    fn end(&mut self, _end: End, _chance: Word, machine: &Machine<'_>) -> Result<(), Stop> {
        if self.left == Some(0) {
            self.notes.clone_from(&machine.notes);
        }
        self.left = self.left.and_then(|left| left.checked_sub(1));
        Ok(())
    }
}
