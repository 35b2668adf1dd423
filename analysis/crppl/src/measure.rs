//! The figures for `expect P(CONDITION)`, each as `--show CONDITION` would give it.
//!
//! Conditions that only read variables share one run. Together they may need more states than any
//! of them alone, so if that run is cut short, each set of variables gets a run of its own.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use surmise_core::{Budget, Evaluation, Measure, Request, Stop, Subject};

use crate::compile::{Question, Telling, compile};
use crate::engine::{Detail, infer};
use crate::link::Linked;
use crate::program::{Program, Shown, Type};
use crate::report::{self, Run};
use crate::request::{showing, with_settings};

pub const FUNCTION: &str = "P";
const FORM: &str =
    "CRPPL has `P(CONDITION)`, the chance that the program ends and the condition then holds";
/// The share of the time that the run for several sets of variables may use.
const JOINT: f64 = 0.5;
/// What checking the file again counts as, in steps.
const LINKING: usize = 1024;

pub fn measure(
    linked: &Linked,
    subjects: &[Subject],
    request: &Request,
    budget: &Budget,
) -> Vec<Measure> {
    let linked = match with_settings(linked, request) {
        Ok(linked) => linked,
        Err(wrong) => return vec![Measure::Invalid(wrong.0); subjects.len()],
    };
    let known = subjects.iter().filter(|it| it.function == FUNCTION);
    let texts: IndexSet<_> = known.map(|it| it.argument.as_str()).collect();
    let mut measurer = Measurer { budget, found: FxHashMap::default() };
    let stop = measurer.all(&linked, texts.into_iter().collect()).err();
    let figure = |Subject { function, argument }: &Subject| match measurer.found.get(argument) {
        _ if function != FUNCTION => {
            Measure::Invalid(format!("there is no `{function}` to expect: {FORM}"))
        }
        Some(found) => found.clone(),
        None => Measure::Unknown(stop.unwrap_or_else(|| budget.nearest_limit())),
    };
    subjects.iter().map(figure).collect()
}

struct Measurer<'b> {
    budget: &'b Budget,
    found: FxHashMap<String, Measure>,
}

impl Measurer<'_> {
    fn all(&mut self, linked: &Linked, texts: Vec<&str>) -> Result<(), Stop> {
        let programs = self.programs(linked, texts)?;
        for (index, program) in programs.iter().enumerate() {
            let share = 1.0 / (programs.len() - index) as f64;
            self.budget.with_time_share(share, || self.conditions(program))?;
        }
        Ok(())
    }

    /// Programs that between them show each sound text. Nearly always there is one.
    fn programs(&mut self, linked: &Linked, texts: Vec<&str>) -> Result<Vec<Arc<Program>>, Stop> {
        let with = |texts: &[&str]| showing(linked, texts).map(|it| Vec::from_iter(it.program));
        if let Ok(together) = with(&texts) {
            return Ok(together);
        }
        let (mut sound, mut alone) = (Vec::new(), Vec::new());
        for text in texts {
            self.budget.spend(LINKING)?;
            match with(&[text]) {
                Ok(program) => {
                    sound.push(text);
                    alone.extend(program);
                }
                Err(why) if text.trim().is_empty() => self.refuse(text, format!("{why}: {FORM}")),
                Err(why) => self.refuse(text, why),
            }
        }
        // Two conditions may give different types to a variable that the file leaves open.
        Ok(with(&sound).unwrap_or(alone))
    }

    fn refuse(&mut self, text: &str, why: String) {
        self.found.insert(text.to_owned(), Measure::Invalid(why));
    }

    fn conditions(&mut self, program: &Program) -> Result<(), Stop> {
        let (mut plain, mut runs) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for shown @ Shown { text, value } in &program.shown {
            match program.type_of(program.main, value) {
                Type::Boolean if value.is_plain() => {
                    plain.entry(value.variables()).or_default().push(shown)
                }
                Type::Boolean => runs.push((Question::Shown(0), vec![shown])),
                ty => {
                    let example = if ty == Type::Number { "1" } else { "\"a\"" };
                    self.refuse(text, format!("`{text}` is a {ty}, and `P` needs a condition, such as `{text} == {example}`"));
                }
            }
        }
        let joint: Vec<_> = plain.values().flatten().copied().collect();
        if plain.len() < 2 || !self.run(program, Question::AllShown, &joint, JOINT)? {
            runs.extend(plain.into_values().map(|shown| (Question::AllShown, shown)));
        }
        for (index, (question, shown)) in runs.iter().enumerate() {
            self.run(program, *question, shown, 1.0 / (runs.len() - index) as f64)?;
        }
        Ok(())
    }

    /// Says whether the figures are final. A stop is an error only if no other run can follow.
    fn run(
        &mut self,
        program: &Program,
        question: Question,
        shown: &[&Shown],
        share: f64,
    ) -> Result<bool, Stop> {
        let budget = self.budget;
        let program =
            &Program { shown: shown.iter().copied().cloned().collect(), ..program.clone() };
        let (mut mishaps, mut truths) = (Evaluation::default(), None);
        match compile(program, question, Telling::Nothing, budget) {
            Ok(code) => {
                let inference =
                    budget.with_time_share(share, || infer(&code, Detail::Answers, budget));
                let run = Run { program, question, code: &code, inference: &inference, budget };
                mishaps = run.mishaps();
                truths = inference.solved.as_ref().map(|solved| report::truths(run, solved));
            }
            Err(failure) => report::failure(&failure, program, budget, &mut mishaps),
        }
        let error = mishaps.diagnostics.iter().find(|it| it.is_error());
        for (index, Shown { text, .. }) in program.shown.iter().enumerate() {
            match (error, &truths, mishaps.stop) {
                (Some(error), ..) => self.refuse(text, error.message.clone()),
                (_, Some(truths), _) => {
                    self.found.insert(text.clone(), Measure::Probability(truths[index].clone()));
                }
                (.., Some(stop)) => {
                    _ = self.found.entry(text.clone()).or_insert(Measure::Unknown(stop))
                }
                _ => {}
            }
        }
        match mishaps.stop {
            Some(Stop::Cancelled) => Err(Stop::Cancelled),
            stop => Ok(error.is_some() || stop.is_none()),
        }
    }
}
