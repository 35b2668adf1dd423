//! The figures that `expect P(CONDITION)` speaks of: the chance that `--show CONDITION` is `true`.

use surmise_core::{Budget, Measure, Request, Stop, Subject};

use crate::compile::Aim;
use crate::evaluate::{Halt, Run};
use crate::front::{Draft, Linked, Wanted};
use crate::inference::Questions;
use crate::program::Expr;
use crate::report::{self, Report};

pub const PROBABILITY: &str = "P";
/// The share of the time in which all the conditions are tried at once.
const TOGETHER: f64 = 0.5;

pub fn measure(
    linked: &Linked,
    subjects: &[Subject],
    request: &Request,
    budget: &Budget,
) -> Vec<Measure> {
    let mut draft = match Draft::new(linked, true) {
        Ok(draft) => draft,
        Err(wrong) => return vec![Measure::Invalid(wrong.0); subjects.len()],
    };
    let mut refusal = |Subject { function, argument }: &Subject| {
        if let Err(stop) = budget.spend(1024) {
            return Some(Measure::Unknown(stop));
        }
        let why = match function == PROBABILITY {
            true => format!(
                "cannot measure `P({argument})`: {}",
                draft.show(argument, Wanted::Condition).err()?
            ),
            false => format!(
                "IBAL has no `{function}(…)`; its form is `P(CONDITION)`, as in `P(x == 2)`"
            ),
        };
        Some(Measure::Invalid(why))
    };
    let refusals: Vec<_> = subjects.iter().map(&mut refusal).collect();
    let program = draft.finish();
    let conditions: Vec<_> = program.shown.iter().map(|it| &it.1).collect();
    let figures = match conditions.is_empty() {
        true => Ok(Vec::new()),
        false => Run::new(&program, request, budget).and_then(|run| figures(&run, &conditions)),
    };
    let mut figures =
        figures.unwrap_or_else(|halt| vec![failure(halt); conditions.len()]).into_iter();
    refusals.into_iter().filter_map(|it| it.or_else(|| figures.next())).collect()
}

fn failure(halt: Halt) -> Measure {
    match halt {
        Halt::Stop(stop) => Measure::Unknown(stop),
        Halt::Fault(fault) => Measure::Invalid(format!("this has no figure: {}", fault.message)),
    }
}

/// A condition that observes, earns or decides does so for its own figure only. All others share a
/// run, unless one of them spoils it.
fn figures(run: &Run<'_>, conditions: &[&Expr]) -> Result<Vec<Measure>, Halt> {
    let mut figures = vec![None; conditions.len()];
    let acts = run.model(Aim { shown: conditions, ..Aim::default() })?.shown;
    let plain: Vec<_> = (0..conditions.len()).filter(|&it| !acts[it].1).collect();
    if plain.len() > 1 {
        let shown: Vec<_> = plain.iter().map(|&it| conditions[it]).collect();
        match run.budget.with_time_share(TOGETHER, || chances(run, &shown)) {
            Ok((found, true)) => {
                plain.iter().zip(found).for_each(|(&at, it)| figures[at] = Some(it))
            }
            Err(Halt::Stop(Stop::Cancelled)) => return Err(Stop::Cancelled.into()),
            _ => {}
        }
    }
    let mut left = figures.iter().filter(|it| it.is_none()).count() as f64;
    let alone = |(figure, &condition): (Option<Measure>, &&Expr)| {
        figure.unwrap_or_else(|| {
            let found = run.budget.with_time_share(1.0 / left, || chances(run, &[condition]));
            left -= 1.0;
            found.map_or_else(failure, |(mut found, _)| found.remove(0))
        })
    };
    Ok(figures.into_iter().zip(conditions).map(alone).collect())
}

/// Also says whether the run came to its end. If not, the figures have wide bounds.
fn chances(run: &Run<'_>, shown: &[&Expr]) -> Result<(Vec<Measure>, bool), Halt> {
    let model = run.model(Aim { shown, ..Aim::default() })?;
    let (mut inference, values) =
        (run.inference(&model), Vec::from_iter(model.shown.iter().map(|it| it.0)));
    let questions = Questions::under_policies(&model, &values);
    let settled = run.budget.with_time_share(0.9, || inference.settle(questions));
    let (tables, _) = report::sound(&settled, run.program, &model)?.split(values.len());
    let report = Report { program: run.program, inference: &inference, settled: &settled };
    let figures = tables.iter().map(|it| report.chance_of_true(it).map(Measure::Probability));
    Ok((figures.collect::<Result<_, _>>()?, settled.quit.is_none()))
}
