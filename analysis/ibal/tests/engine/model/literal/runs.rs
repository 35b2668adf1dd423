//! Lists every run of a computation, by replaying it with each sequence of choices.

use std::collections::BTreeSet;

use super::values::Cell;
use super::{Halt, Reader};
use crate::model::tree::Expr;

#[derive(Default)]
pub struct Run {
    /// The frames before this one are given: the run reads their cells, but evaluates none.
    pub first_frame: usize,
    pub weight: f64,
    /// The chance of each choice so far.
    pub chances: Vec<f64>,
    /// Each `pdist` of the runs so far. If one is on an outer parameter, any may be blamed.
    pub draws: BTreeSet<Expr>,
    pub has_outer_draw: bool,
    /// For each choice: which of its possible branches to take, and how many it has.
    choices: Vec<(usize, usize)>,
    made: usize,
}

impl Reader<'_> {
    /// Each outcome with its probability, given the frames that exist. A cell of theirs that turns
    /// out to be needed is evaluated first, as a part of the present run.
    pub(super) fn runs<T>(
        &mut self,
        compute: impl Fn(&mut Self) -> Result<T, Halt>,
    ) -> Result<Vec<(T, f64)>, Halt> {
        loop {
            let inner = Run { first_frame: self.frames.len(), ..Run::default() };
            let outer = std::mem::replace(&mut self.run, inner);
            let found = self.replay(&compute);
            let inner = std::mem::replace(&mut self.run, outer);
            self.illegal.places.extend(inner.draws.iter().filter(|_| inner.has_outer_draw));
            let Err(Halt::Needs(Cell { frame, expr })) = found else { return found };
            super::or_error(self.value(frame, expr))?.ok();
        }
    }

    fn replay<T>(
        &mut self,
        compute: &impl Fn(&mut Self) -> Result<T, Halt>,
    ) -> Result<Vec<(T, f64)>, Halt> {
        let mut outcomes = Vec::new();
        loop {
            (self.run.weight, self.run.made) = (1.0, 0);
            self.run.chances.clear();
            let outcome = compute(self);
            self.frames.truncate(self.run.first_frame);
            match outcome {
                Ok(outcome) => outcomes.push((outcome, self.run.weight)),
                Err(Halt::Rejected) => {}
                Err(halt) => return Err(halt),
            }
            while self.run.choices.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
            let Some((taken, _)) = self.run.choices.last_mut() else { return Ok(outcomes) };
            *taken += 1;
        }
    }

    /// A branch of weight 0 is never taken.
    pub(super) fn choose(&mut self, weights: &[f64]) -> usize {
        let possible: Vec<_> = (0..weights.len()).filter(|&it| weights[it] > 0.0).collect();
        let run = &mut self.run;
        if run.made == run.choices.len() {
            run.choices.push((0, possible.len()));
        }
        let branch = possible[run.choices[run.made].0];
        run.made += 1;
        run.weight *= weights[branch];
        run.chances.push(weights[branch]);
        branch
    }
}
