//! Runs each state once more, now that its weight is known, and adds up the values at each site.

use rustc_hash::FxHashMap;
use surmise_core::Stop;
use surmise_solve::chain::FrameId;
use surmise_solve::{Scalar, Wide};

use super::Solved;
use super::machine::{End, Listener, Machine};
use super::space::is_step;
use crate::code::SiteId;
use crate::number::{Values, Word};

/// For each site: how often a run is expected to have each value there.
#[derive(Default)]
pub struct Notes(pub Vec<FxHashMap<Word, Wide>>);

pub fn take(machine: &mut Machine<'_>, solved: &Solved) -> Result<Notes, Stop> {
    let Solved { space, model, solution, calls, .. } = solved;
    let code = machine.code;
    let Some(calls) = calls.as_ref().filter(|_| !code.sites.is_empty()) else {
        return Ok(Notes::default());
    };
    let mut recorder = Recorder {
        notes: vec![FxHashMap::default(); code.sites.len()],
        weight: Wide::ZERO,
        chances: FxHashMap::default(),
    };
    for frame in 0..model.frame_count() as FrameId {
        for &state in model.states(frame) {
            let (_, pc, values) = space.state(state);
            recorder.weight = calls.expected[frame as usize] * solution.visits[state as usize];
            if is_step(code, pc) && !recorder.weight.is_zero() && !space.unexplored.contains(&state)
            {
                machine.load(pc, values);
                machine.run(pc, &mut recorder)?;
            }
        }
    }
    Ok(Notes(recorder.notes))
}

struct Recorder {
    notes: Vec<FxHashMap<Word, Wide>>,
    /// Of the state that is being run.
    weight: Wide,
    chances: FxHashMap<Word, Wide>,
}

impl Listener for Recorder {
    fn end(&mut self, _end: End, _chance: Word, _machine: &Machine<'_>) -> Result<(), Stop> {
        Ok(())
    }

    #[inline]
    fn note(&mut self, site: SiteId, value: Word, chance: Word, values: &Values) {
        let weight = match chance {
            Word::ONE => self.weight,
            _ => {
                self.weight
                    * *self
                        .chances
                        .entry(chance)
                        .or_insert_with(|| Wide::from(&values.ratio(chance)))
            }
        };
        *self.notes[site as usize].entry(value).or_default() += weight;
    }
}
