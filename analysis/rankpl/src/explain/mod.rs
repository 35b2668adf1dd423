//! The most plausible run that gives an outcome.
//!
//! The usual search finds a window that holds the outcome. One more pass then keeps, for each
//! merged state, the events of its best run. For an impossible outcome, the same is done with
//! the observations ignored.

mod steps;
mod wording;

use surmise_core::{
    Budget, Diagnostic, Explained, Explanation, Files, Place, Question, Step, StepKind, Stop,
    Verdict, Weight, WrongCall,
};

use crate::code::Code;
use crate::compile::compile;
use crate::constant::{self, Unread};
use crate::engine::{Fault, Ignored, Machine, Watch};
use crate::program::Program;
use crate::report::ANSWER;
use crate::search::{Found, Goal, Outcome, rows, search};

pub fn explain(
    program: &Program,
    question: &Question,
    files: &dyn Files,
    budget: &Budget,
) -> Result<Explained, WrongCall> {
    if let Some(name) = question.answer.as_ref().filter(|name| *name != ANSWER) {
        return Err(WrongCall(format!("there is no answer `{name}`; the only one is `{ANSWER}`")));
    }
    if !program.returns() {
        return Err(WrongCall("the program has no `return`, so it has no outcome".to_owned()));
    }
    let explained = compile(program, budget).map_err(Failure::from).and_then(|code| {
        let values = readings(question.value.as_deref(), budget)?;
        Inquest { program, code: &code, values: &values, files, budget }.explanation()
    });
    Ok(match explained {
        Ok(Some(found)) => Explained { explanation: Some(found), ..Explained::default() },
        Ok(None) => return Err(WrongCall("no run of the program returns a value".to_owned())),
        Err(failure) => failure.report(program, budget),
    })
}

/// The printed values that a text may stand for: itself, and then what it spells.
fn readings(text: Option<&str>, budget: &Budget) -> Result<Vec<String>, Stop> {
    let Some(text) = text else { return Ok(Vec::new()) };
    match constant::read_loosely(text, budget) {
        Ok(spelled) => Ok(vec![text.to_owned(), spelled]),
        Err(Unread::Invalid(_)) => Ok(vec![text.to_owned()]),
        Err(Unread::Stop(stop)) => Err(stop),
    }
}

/// Why a search ended early, and where.
struct Failure {
    fault: Fault,
    at: Option<Place>,
    /// Whether the outcome had proved impossible before.
    is_impossible: bool,
}

impl Failure {
    fn report(self, program: &Program, budget: &Budget) -> Explained {
        let (stop, diagnostic) = match self.fault {
            Fault::Error(error) => (None, Some(*error)),
            fault => {
                let stop = fault.stop();
                let note = |at| Diagnostic { notes: Vec::new(), ..budget.exhausted(stop, at) };
                (Some(stop), self.at.or(program.start()).map(note))
            }
        };
        let note = match self.is_impossible {
            true => "The outcome is impossible. This happened in the search for what rules it out.",
            false => "No run that gives the outcome was found by then.",
        };
        let diagnostics = diagnostic.into_iter().map(|found| found.with_note(note)).collect();
        Explained { explanation: None, diagnostics, stop }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self { fault: stop.into(), at: None, is_impossible: false }
    }
}

struct Inquest<'i> {
    program: &'i Program,
    code: &'i Code,
    /// None stands for the first row.
    values: &'i [String],
    files: &'i dyn Files,
    budget: &'i Budget,
}

struct Searched {
    run: Option<(Outcome, Vec<Step<Place>>)>,
    /// False if a fault may have hidden a better run.
    complete: bool,
}

impl Inquest<'_> {
    /// `None` if the first row is asked for, and there would be none even without observations.
    fn explanation(&self) -> Result<Option<Explanation<Place>>, Failure> {
        let explanation = |value: &str, verdict, steps, complete| {
            let (answer, value) = (ANSWER.to_owned(), value.to_owned());
            Explanation { answer, value, verdict, steps, complete }
        };
        if let Some((outcome, steps)) = self.best_run(Ignored::Nothing)?.run {
            let rank = Weight::Rank(outcome.rank as u32);
            let verdict = Verdict::Possible { run: rank.clone(), outcome: Some(rank) };
            return Ok(Some(explanation(&outcome.text, verdict, steps, true)));
        }
        let mut searched = self.best_run(Ignored::Observations)?;
        if !searched.has_violation() && self.program.units.iter().any(|unit| unit.facts.cuts) {
            let uncut = self.best_run(Ignored::Cuts)?;
            if uncut.has_violation() {
                searched = uncut;
            }
        }
        let has_violation = searched.has_violation();
        let Searched { run, complete } = searched;
        let Some((outcome, mut steps)) = run else {
            let never =
                |value: &String| explanation(value, Verdict::NeverProduced, vec![], complete);
            return Ok(self.values.last().map(never));
        };
        if !has_violation {
            blame_ranks(&mut steps);
        }
        Ok(Some(explanation(&outcome.text, Verdict::RuledOut, steps, complete)))
    }

    fn best_run(&self, ignored: Ignored) -> Result<Searched, Failure> {
        let Self { code, values, files, budget, .. } = *self;
        let goal = if values.is_empty() { Goal::First } else { Goal::Find { values, wanted: 1 } };
        let failure = |fault, at| Failure { fault, at, is_impossible: ignored != Ignored::Nothing };
        let mut machine = Machine::new(code, files, budget).ignoring(ignored);
        let finished = match search(&mut machine, goal, Watch::Nothing, budget) {
            Found::Answer(finished) => finished,
            Found::Fault(fault, pass, best) => {
                return Err(failure(fault, pass.place_of_stop(best.as_ref().map(|b| &b.pass))));
            }
        };
        let complete = !machine.findings.dropped_outcomes;
        if finished.rows.is_empty() {
            return Ok(Searched { run: None, complete });
        }
        let window = finished.window;
        drop(finished);
        let (ran, pass) = machine.run(window, None, Watch::Events);
        let ranking = ran.map_err(|fault| failure(fault, pass.place_of_stop(None)))?;
        let found = rows(&ranking, goal, budget)?.0.into_iter();
        let literal_first = |row: &Outcome| values.iter().position(|value| *value == row.text);
        let run = match found.min_by_key(literal_first) {
            Some(outcome) => {
                let steps = steps::of(&outcome, &pass.trace, code, budget)?;
                Some((outcome, steps))
            }
            None => None,
        };
        Ok(Searched { run, complete })
    }
}

impl Searched {
    fn has_violation(&self) -> bool {
        self.run.iter().flat_map(|run| &run.1).any(|step| step.kind == StepKind::Violation)
    }
}

/// A run that breaks no observation gives another outcome with them, since it reads a rank.
fn blame_ranks(steps: &mut Vec<Step<Place>>) {
    let Some(result) = steps.pop() else { return };
    let observation = steps.iter().rfind(|step| step.kind == StepKind::Observation);
    let at = observation.unwrap_or(&result).at;
    let text = "the observations change a rank that this run depends on".to_owned();
    steps.extend([Step { at, kind: StepKind::Violation, text, cost: None }, result]);
}
