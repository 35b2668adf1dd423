//! The most probable lazy run that gives an outcome, or the observation that rules it out.

mod outcome;
mod search;
mod sites;
mod sketch;
mod steps;

use surmise_core::wording::{list, shorten};
use surmise_core::{
    Budget, Cost, Explained, Explanation, NodeId, Place, Probability, Question, Request, Step,
    StepKind, Stop, Verdict, Weight, WrongCall,
};
use surmise_solve::{Scalar, Wide};

use self::search::{Found, Search};
use self::steps::Teller;
use crate::code::{CodeId, Model};
use crate::compile::Aim;
use crate::evaluate::{Halt, Run};
use crate::head::Head;
use crate::inference::Questions;
use crate::posterior::Evidence;
use crate::program::{Expr, ItemKind, Program, Sort, VariableId};
use crate::report::{self, NEGLIGIBLE, Report};

const MOST_LISTED: usize = 12;
const LONGEST_VALUE: usize = 80;
/// The share by which two ways to one figure may differ.
const ROUNDING: f64 = 1e-13;

/// An answer that can be explained.
#[derive(Clone, Copy)]
struct Target<'t> {
    name: &'t str,
    at: NodeId,
    source: Source<'t>,
}

#[derive(Clone, Copy)]
enum Source<'s> {
    Result,
    Variable(VariableId),
    Shown(&'s Expr),
}

enum Failure {
    Call(WrongCall),
    Halt(Halt),
}

impl<H: Into<Halt>> From<H> for Failure {
    fn from(halt: H) -> Self {
        Self::Halt(halt.into())
    }
}

pub fn explain(
    program: &Program,
    question: &Question,
    request: &Request,
    budget: &Budget,
) -> Result<Explained, WrongCall> {
    let (mut explained, mut at) = (Explained::default(), program.at);
    let found = Run::new(program, request, budget).map_err(Failure::Halt).and_then(|run| {
        let target = choose(&run, question)?;
        at = target.at;
        explanation(&run, target, question.value.as_deref(), &mut explained.stop)
    });
    match found {
        Ok(explanation) => explained.explanation = Some(explanation),
        Err(Failure::Call(wrong)) => return Err(wrong),
        Err(Failure::Halt(Halt::Fault(fault))) => explained.diagnostics.push(*fault),
        Err(Failure::Halt(Halt::Stop(stop))) => explained.stop = Some(stop),
    }
    explained.diagnostics.extend(explained.stop.map(|it| budget.exhausted(it, at.in_unit(0))));
    Ok(explained)
}

/// The answers that are distributions, then the other top-level bindings, which only a name selects.
fn targets(program: &Program) -> (Vec<Target<'_>>, Vec<Target<'_>>) {
    if !program.shown.is_empty() {
        // What is shown has no place, and is evaluated after the last line.
        let last = program.result.as_ref().map(|it| it.at).or(program.items.last().map(|it| it.at));
        let shown = program.shown.iter().map(|(name, it)| Target {
            name,
            at: last.unwrap_or(program.at),
            source: Source::Shown(it),
        });
        return (shown.collect(), Vec::new());
    }
    let (mut answers, mut others) = (Vec::new(), Vec::new());
    answers.extend(program.result.iter().map(|it| Target {
        name: "result",
        at: it.at,
        source: Source::Result,
    }));
    for item in &program.items {
        if let ItemKind::Define(id, _) | ItemKind::Decide { variable: id, .. } = item.kind
            && let variable = &program[id]
            && variable.sort != Sort::Function
        {
            let target =
                Target { name: &variable.name, at: variable.at, source: Source::Variable(id) };
            if variable.is_answer && program.result.is_none() { &mut answers } else { &mut others }
                .push(target);
        }
    }
    (answers, others)
}

fn choose<'r>(run: &Run<'r>, question: &Question) -> Result<Target<'r>, Failure> {
    let (answers, others) = targets(run.program);
    let refuse = |why: String, among: &[Target<'_>]| {
        let mut names: Vec<_> =
            among.iter().take(MOST_LISTED).map(|it| format!("`{}`", it.name)).collect();
        names.extend(
            (among.len() > MOST_LISTED).then(|| format!("{} more", among.len() - MOST_LISTED)),
        );
        Failure::Call(WrongCall(match names.is_empty() {
            true => "the program has no distribution to explain".to_owned(),
            false => format!("{why}; name one of {}", list(&names, "or")),
        }))
    };
    match (&question.answer, &question.value, &answers[..]) {
        (Some(name), ..) => {
            (answers.iter().chain(others.iter().rev()).find(|it| it.name == name).copied())
                .ok_or_else(|| refuse(format!("there is no distribution `{name}`"), &answers))
        }
        (None, _, [only]) => Ok(*only),
        (None, None, _) | (None, _, []) => {
            Err(refuse("there are several answers".to_owned(), &answers))
        }
        (None, Some(value), _) => {
            let mut found =
                run.budget.with_time_share(0.4, || having(run, &answers, value, true))?;
            if found.is_empty() {
                // An observation may rule it out. Without them, an answer can be illegal or endless.
                match run.budget.with_time_share(0.2, || having(run, &answers, value, false)) {
                    Err(Failure::Halt(Halt::Stop(Stop::Cancelled))) => Err(Stop::Cancelled)?,
                    unobserved => found = unobserved.unwrap_or_default(),
                }
            }
            match &found[..] {
                [only] => Ok(*only),
                [] => Err(refuse(format!("no answer has a row `{value}`"), &answers)),
                several => Err(refuse(format!("several answers have a row `{value}`"), several)),
            }
        }
    }
}

fn having<'t>(
    run: &Run<'_>,
    answers: &[Target<'t>],
    value: &str,
    observes: bool,
) -> Result<Vec<Target<'t>>, Failure> {
    let mut found = Vec::new();
    let share_a_model = |a: &Target<'_>, _: &Target<'_>| matches!(a.source, Source::Variable(_));
    for group in answers.chunk_by(share_a_model) {
        let mut model = group[0].model(run)?;
        let (_, text) = outcome::read(value, run, &mut model)?;
        if !observes {
            model.checks.clear();
        }
        let rows = rows(run, &model, group)?;
        found.extend(group.iter().zip(rows).filter(|it| it.1.contains(&text)).map(|it| *it.0));
    }
    Ok(found)
}

/// The values in the table of each, as far as it gets.
fn rows(run: &Run<'_>, model: &Model, targets: &[Target<'_>]) -> Result<Vec<Vec<String>>, Failure> {
    let (mut inference, codes) =
        (run.inference(model), Vec::from_iter(targets.iter().map(|it| it.code(model))));
    let settled = run
        .budget
        .with_time_share(0.8, || inference.settle(Questions::under_policies(model, &codes)));
    let mut all = Vec::new();
    for found in report::sound(&settled, run.program, model)?.split(codes.len()).0 {
        let rows = report::table_of(run.program, &inference, found, false)?.rows;
        if let Some(quit) = settled.quit.filter(|_| rows.is_empty()) {
            return Err(quit.into());
        }
        all.push(rows.into_iter().map(|it| it.value).collect());
    }
    Ok(all)
}

impl Target<'_> {
    fn model(self, run: &Run<'_>) -> Result<Model, Stop> {
        match self.source {
            Source::Shown(expr) => run.model(Aim { shown: &[expr], ..Aim::default() }),
            _ => run.model(Aim::default()),
        }
    }

    fn code(self, model: &Model) -> CodeId {
        let code = match self.source {
            Source::Result => model.result,
            Source::Variable(variable) => {
                model.variables.iter().find(|it| it.0 == variable).map(|it| it.1)
            }
            Source::Shown(_) => model.shown.first().map(|it| it.0),
        };
        code.expect("the model was made for this target")
    }
}

fn explanation(
    run: &Run<'_>,
    target: Target<'_>,
    value: Option<&str>,
    stop: &mut Option<Stop>,
) -> Result<Explanation<Place>, Failure> {
    let (mut model, budget) = (target.model(run)?, run.budget);
    let value = match value {
        Some(value) => value.to_owned(),
        None => {
            let rows = budget.with_time_share(0.4, || rows(run, &model, &[target]))?;
            rows.into_iter().flatten().next().ok_or(Stop::Time)?
        }
    };
    let (wanted, value) = outcome::read(&value, run, &mut model)?;
    let condition = model.codes.node(Head::Matches, [target.code(&model), wanted]);
    let goals = search::Goals::new(&mut model, condition);

    let mut inference = run.inference(&model);
    let settled = budget
        .with_time_share(0.5, || inference.settle(Questions::under_policies(&model, &[condition])));
    let posterior = report::sound(&settled, run.program, &model)?;
    let report = Report { program: run.program, inference: &inference, settled: &settled };
    let (chance, is_open) = (report.chance_of_true(&posterior.tables[0])?, report.is_open());
    let is_found =
        posterior.tables[0].rows.iter().any(|it| inference.reducer.terms.head(it.0) == Head::TRUE);
    drop(inference);
    if let Some(quit) = settled.quit.filter(|_| is_open) {
        return Err(quit.into());
    }

    let mut search = Search::new(run, &model, &goals, &settled);
    let found = search.explain()?;
    *stop = search.stop.or(settled.quit.map(report::stop_of));
    let (verdict, mut steps) = match found {
        Found::Never => (Verdict::NeverProduced, Vec::new()),
        Found::RuledOut(story) => {
            (Verdict::RuledOut, Teller::new(run, &model).steps(&story.events))
        }
        Found::Possible(story) => {
            let steps = Teller::new(run, &model).steps(&story.events);
            let is_certain = story.is_only_run()
                || chance.value == 1.0 && is_forced(story.weight, posterior.evidence, &steps);
            let share = share(story.weight, posterior.evidence, is_certain);
            let outcome = is_found.then_some(Weight::Probability(chance));
            (Verdict::Possible { run: Weight::Probability(share), outcome }, steps)
        }
    };
    if verdict != Verdict::NeverProduced {
        let text = format!("{} = {}", target.name, shorten(&value, LONGEST_VALUE));
        let is_repeated = steps.iter().any(|it| it.text == text);
        let text = if is_repeated { format!("ends with {text}") } else { text };
        steps.push(Step { at: target.at.in_unit(0), kind: StepKind::Result, text, cost: None });
    }
    Ok(Explanation {
        answer: target.name.to_owned(),
        value,
        verdict,
        steps,
        complete: search.is_complete,
    })
}

/// Whether the observations leave just this run: it has all the evidence, up to rounding, and none
/// of its choices has an alternative so rare that rounding would hide it.
fn is_forced(weight: Wide, evidence: Evidence, steps: &[Step<Place>]) -> bool {
    let is_nearly_one = |chance: f64| chance > 1.0 - ROUNDING;
    let may_hide = |step: &Step<Place>| matches!(&step.cost, Some(Cost::Probability(it)) if it.value < 1.0 && is_nearly_one(it.value));
    is_nearly_one((weight / evidence.total()).to_f64()) && !steps.iter().any(may_hide)
}

/// The chance of a run, given the observations.
fn share(weight: Wide, evidence: Evidence, is_certain: bool) -> Probability {
    let least = report::probability(weight / evidence.total(), is_certain);
    if evidence.unknown_share() <= NEGLIGIBLE.into() {
        return least;
    }
    let most = if evidence.passing.is_zero() { 1.0 } else { (weight / evidence.passing).to_f64() };
    Probability { bounds: Some([least.value, most.clamp(f64::MIN_POSITIVE, 1.0)]), ..least }
}
