//! The most probable run that gives a row of a query, or the condition that rules the row out.

mod story;
mod viterbi;

use surmise_core::{
    Budget, Explained, Explanation, NodeId, Probability, Question, Stop, Verdict, Weight, WrongCall,
};
use surmise_solve::Scalar;

use crate::answer::warnings::fewest_failing;
use crate::description::{Instances, Query};
use crate::rows::{Fault, Outcome, Rows, Sought, choices, share, shown};
use crate::system::System;
use crate::{Ground, blame};

/// Without a value it explains the first row. With `is_shown`, the one query holds the expressions
/// whose answers are meant.
pub fn explain(
    ground: Ground<'_>,
    question: &Question,
    is_shown: bool,
    budget: &Budget,
) -> Result<Explained, WrongCall> {
    let Ground { description, formulas, queries, instances } = ground;
    let (mut system, mut at) = (System::new(&description, formulas, budget), description.at);
    let value = question.value.as_deref();
    let found = choose(&queries, value, instances, &mut system).and_then(|index| {
        at = queries[index].at;
        let rows = &mut Rows::new((index, &queries[index]), instances, &mut system);
        if is_shown { of_shown(question, rows) } else { of_query(value, rows) }
    });
    let (explanation, diagnostics, stop) = match found {
        Ok(Ok(explanation)) => (Some(explanation.map(|at| at.in_unit(0))), Vec::new(), None),
        Ok(Err(diagnostics)) => (None, diagnostics, None),
        Err(Fault::Invalid(why)) => return Err(WrongCall(why)),
        Err(Fault::Stop(stop)) => {
            (None, vec![blame::explain(budget.exhausted(stop, at), &system)], Some(stop))
        }
    };
    let diagnostics = diagnostics.iter().map(|it| it.map(|at| at.in_unit(0))).collect();
    Ok(Explained { explanation, diagnostics, stop })
}

/// The only query, or else the only one that can have the value, or else the only one that has it.
fn choose(
    queries: &[Query],
    value: Option<&str>,
    instances: &mut dyn Instances,
    system: &mut System<'_>,
) -> Result<usize, Fault> {
    let (mut fitting, mut giving) = (Vec::new(), Vec::new());
    match (queries, value) {
        ([], _) => {
            return Err("there is no query, so there is nothing to explain".to_owned().into());
        }
        ([_], _) => return Ok(0),
        (_, None) => {}
        (_, Some(value)) => {
            for query in queries.iter().enumerate() {
                let mut rows = Rows::new(query, instances, system);
                let outcome = match rows.read(value) {
                    Err(Fault::Invalid(_)) => continue,
                    outcome => outcome?,
                };
                let [weight, _] = rows.weigh(&outcome, outcome.setting.conditions())?;
                fitting.push(query.0);
                giving.extend((!weight.is_zero()).then_some(query.0));
            }
        }
    }
    let (problem, candidates) = match (&fitting[..], &giving[..], value) {
        (&[only], ..) | (_, &[only], _) => return Ok(only),
        (.., None) => ("there are several queries".to_owned(), (0..queries.len()).collect()),
        ([], _, Some(it)) => (format!("`{it}` is a row of no query"), (0..queries.len()).collect()),
        (.., Some(it)) => (format!("`{it}` may be a row of several queries"), fitting),
    };
    let labels = choices(candidates.iter().map(|&it| queries[it].label.as_str()));
    Err(format!("{problem}; name the answer: {labels}").into())
}

fn of_shown(
    question: &Question,
    rows: &mut Rows<'_, '_>,
) -> Result<Sought<Explanation<NodeId>>, Fault> {
    let backdrop = match rows.backdrop()? {
        Ok(backdrop) => backdrop,
        Err(diagnostics) => return Ok(Err(diagnostics)),
    };
    let (name, outcome) =
        shown::read(question.answer.as_deref(), question.value.as_deref(), backdrop, rows)?;
    let ending = format!("{name} is {}", outcome.text);
    Ok(Ok(of_outcome(name, outcome, &ending, rows)?))
}

fn of_query(
    value: Option<&str>,
    rows: &mut Rows<'_, '_>,
) -> Result<Sought<Explanation<NodeId>>, Fault> {
    let outcome = match value {
        Some(value) => rows.read(value)?,
        None => match rows.first()? {
            Ok(row) => rows.read(&row.value)?,
            Err(diagnostics) => return Ok(Err(diagnostics)),
        },
    };
    let ending = story::ending(&outcome, rows.query, rows.system.description);
    Ok(Ok(of_outcome(rows.query.label.to_string(), outcome, &ending, rows)?))
}

/// `ending` is the text of the last step.
fn of_outcome(
    answer: String,
    outcome: Outcome,
    ending: &str,
    rows: &mut Rows<'_, '_>,
) -> Result<Explanation<NodeId>, Stop> {
    let all = outcome.setting.instance.conditions.len();
    let weights @ [weight, rest] = rows.weigh(&outcome, outcome.setting.conditions())?;
    let (verdict, steps) = if !weight.is_zero() {
        let best = viterbi::best_run(&outcome, &rows.lattice, rows.system)?;
        let is_certain = best.is_alone && rest.is_zero();
        let run = Probability::rounded((best.weight / (weight + rest)).to_f64(), true, is_certain);
        let whole = Some(Weight::Probability(share(weights)));
        let verdict = Verdict::Possible { run: Weight::Probability(run), outcome: whole };
        (verdict, story::tell(&best.links, &outcome, all, ending, rows)?)
    } else if let Some(told) = relax(&outcome, rows)? {
        let best = viterbi::best_run(&outcome, &rows.lattice, rows.system)?;
        (Verdict::RuledOut, story::tell(&best.links, &outcome, told, ending, rows)?)
    } else {
        (Verdict::NeverProduced, Vec::new())
    };
    Ok(Explanation { answer, value: outcome.text, verdict, steps, complete: true })
}

/// Fits the lattice to runs of an impossible outcome, if there are any. They break the first
/// condition that leaves none, and keep the later ones if they can. Gives the number of conditions
/// that were looked at.
fn relax(outcome: &Outcome, rows: &mut Rows<'_, '_>) -> Result<Option<usize>, Stop> {
    let all: Vec<_> = outcome.setting.conditions().collect();
    let mut fails = |kept: &[&[_]]| {
        // Fewer conditions leave more runs, and the claim keeps them few.
        let claim = outcome.is_met.then_some(&outcome.claim);
        Ok(rows.weigh(outcome, kept.concat().into_iter().chain(claim))?[0].is_zero())
    };
    let Some(culprit) = fewest_failing(all.len(), |count| fails(&[&all[..count]]))?.checked_sub(1)
    else {
        return Ok(None);
    };
    if !fails(&[&all[..culprit], &all[culprit + 1..]])? {
        return Ok(Some(all.len()));
    }
    fails(&[&all[..culprit]]).map(|_| Some(culprit + 1))
}
