//! Turns what the engine found into answers, diagnostics and beliefs.

mod answers;
mod beliefs;
mod faults;
mod origins;
mod pins;
mod queries;
mod reach;
pub mod rows;
mod summaries;
mod warnings;

use surmise_core::{Budget, Evaluation, Stop, WrongCall};
use surmise_solve::Wide;
use surmise_solve::chain::{ExitKind, FrameId};

pub use self::answers::truths;
use crate::code::Code;
use crate::compile::{Failure, Question};
use crate::engine::{Fault, Inference, Owner, Solved};
use crate::number::Refusal;
use crate::program::Program;

#[derive(Clone, Copy)]
pub struct Run<'r> {
    pub program: &'r Program,
    pub question: Question,
    pub code: &'r Code,
    pub inference: &'r Inference,
    pub budget: &'r Budget,
}

impl Run<'_> {
    pub fn report(self, evaluation: &mut Evaluation) -> Result<(), WrongCall> {
        let mut found = self.mishaps();
        evaluation.stop =
            evaluation.stop.filter(|_| found.stop != Some(Stop::Cancelled)).or(found.stop);
        let answers = match &self.inference.solved {
            None => answers::unknown(self),
            Some(_) if has_error(&found) => Vec::new(),
            Some(solved) => {
                if found.stop.is_none() && self.question == Question::Variables {
                    found.diagnostics.extend(warnings::all(self, solved));
                }
                answers::all(self, solved)?
            }
        };
        evaluation.diagnostics.append(&mut found.diagnostics);
        evaluation.origins.extend(origins::all(self, &answers, evaluation.answers.len()));
        evaluation.answers.extend(answers);
        Ok(())
    }

    /// Adds what only an editor shows to the report on the variables of `main`.
    pub fn annotate(self, evaluation: &mut Evaluation) {
        let Some(solved) = &self.inference.solved else { return };
        let has_error = has_error(evaluation);
        if solved.calls.is_some() {
            evaluation.beliefs = beliefs::all(self, solved, has_error);
        }
        if !has_error && evaluation.stop.is_none() {
            evaluation.unreached = reach::Reach::of(self).unreached();
            evaluation.pins = pins::all(self.program, &evaluation.answers);
        }
    }

    /// The errors that the run met, and why it stopped.
    pub fn mishaps(self) -> Evaluation {
        let Inference { values, findings, solved, stop } = self.inference;
        let mut found = Evaluation::default();
        for (fault, &at) in findings.faults.iter().zip(&self.code.places) {
            fault
                .iter()
                .for_each(|&fault| faults::report(fault, at, values, self.budget, &mut found));
        }
        if let Question::Shown(index) = self.question {
            // A shown expression is not in the file, so its faults stand at `main`.
            let main = self.program[self.program.main].at;
            for fault in found.diagnostics.iter_mut().filter(|it| it.at == main) {
                fault.message =
                    format!("in `{}`, {}", self.program.shown[index].text, fault.message);
            }
        }
        if let &Some((stop, pc)) = stop {
            found.stop = Some(stop);
            found.diagnostics.push(self.budget.exhausted(stop, self.code.places[pc as usize]));
        }
        found.diagnostics.extend(solved.iter().flat_map(|it| queries::impassable(self, it)));
        found
    }
}

pub fn has_error(evaluation: &Evaluation) -> bool {
    evaluation.diagnostics.iter().any(|it| it.is_error())
}

/// Reports why a program could not even be compiled.
pub fn failure(failure: &Failure, program: &Program, budget: &Budget, evaluation: &mut Evaluation) {
    match failure {
        Failure::Constant(at, fault, values) => {
            faults::report(*fault, *at, values, budget, evaluation)
        }
        Failure::Stop(stop) => {
            let fault = Fault::Refused(Refusal::Stop(*stop), crate::number::Word::ZERO);
            faults::report(
                fault,
                program[program.main].at,
                &Default::default(),
                budget,
                evaluation,
            );
        }
    }
}

impl Solved {
    /// The frames of each routine, and of each query.
    pub fn frames_by_owner(&self, code: &Code) -> (Vec<Vec<FrameId>>, Vec<Vec<FrameId>>) {
        let (mut routines, mut queries) =
            (vec![Vec::new(); code.routines.len()], vec![Vec::new(); code.queries.len()]);
        for frame in 0..self.model.frame_count() as FrameId {
            match self.space.frame(frame).0 {
                Owner::Routine(routine) => routines[routine as usize].push(frame),
                Owner::Query(query) => queries[query as usize].push(frame),
            }
        }
        (routines, queries)
    }

    /// The chance that a call of the frame takes an exit of this kind.
    pub fn chance_of(&self, frame: FrameId, kind: ExitKind) -> Wide {
        let exits =
            self.model.outcomes(frame).iter().filter(|&&exit| self.model.exit_kind(exit) == kind);
        exits.map(|&exit| self.solution.exits[exit as usize]).sum()
    }

    /// Whether every state in and below the frame was explored.
    pub fn is_explored(&self, frame: FrameId) -> bool {
        self.model
            .outcomes(frame)
            .iter()
            .all(|&exit| self.model.exit_kind(exit) != ExitKind::Unexplored)
    }
}
