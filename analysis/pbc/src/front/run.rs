//! Checks a file under a request, grounds it, and hands it to the engine or to an export.

use surmise_core::{
    Budget, Diagnostic, Evaluation, Explained, Export, Graph, Measure, NodeId, Place, Question,
    Request, Stop, Subject, WrongCall,
};

use super::check::{Findings, check};
use super::ground::{Grounder, Queries};
use super::hir::File;
use super::meter::{Meter, Overrun};
use super::request::Prepared;
use crate::description::{Description, Instances, Query, Timed};
use crate::formula::{Formula, Formulas, Node};
use crate::system::System;
use crate::{engine, explain, export, graph, measure, probe};

/// The share of the time that may go into finding the fluents of one query, for its hovers.
const FOR_FLUENTS: f64 = 0.05;

/// A description that is ready for the engine.
pub struct Ground<'g> {
    pub description: Description,
    pub formulas: Formulas,
    /// Those that the request asks for. `instances` knows each by its index here.
    pub queries: Vec<Query>,
    pub instances: &'g mut dyn Instances,
}

/// Why a description was not ground.
#[derive(Debug)]
pub struct Failure {
    pub diagnostics: Vec<Diagnostic<Place>>,
    pub stop: Option<Stop>,
}

impl Failure {
    fn new(diagnostics: &[Diagnostic<NodeId>], stop: Option<Stop>) -> Self {
        Self {
            diagnostics: diagnostics.iter().map(|it| it.map(|at| at.in_unit(0))).collect(),
            stop,
        }
    }
}

pub fn with_ground<T>(
    prepared: &Prepared<'_>,
    with_fluents: bool,
    budget: &Budget,
    work: impl FnOnce(Ground<'_>) -> T,
) -> Result<Result<T, Failure>, WrongCall> {
    let stopped = |it: Overrun| Ok(Err(Failure::new(&[it.note(budget)], Some(it.stop))));
    let meter = Meter::new(budget);
    let Findings { model, tables, mut diagnostics, overrun } =
        check(&prepared.file, &prepared.selection, &meter);
    diagnostics.retain(Diagnostic::is_error);
    prepared.blame(&diagnostics)?;
    if !diagnostics.is_empty() {
        return Ok(Err(Failure::new(&diagnostics, None)));
    }
    let mut grounder = Grounder::new(&model, &meter);
    let description =
        match overrun.map_or_else(|| grounder.description(&prepared.file, &tables), Err) {
            Ok(description) => description,
            Err(overrun) => return stopped(overrun),
        };
    drop(tables);
    let mut queries: Vec<_> = model.questions.iter().map(Grounder::query).collect();
    for (query, question) in queries.iter_mut().zip(&model.questions).filter(|_| with_fluents) {
        let fluents = budget.with_time_share(FOR_FLUENTS, || grounder.fluents(question));
        query.fluents = fluents.unwrap_or_default();
    }
    let formulas = std::mem::take(&mut grounder.formulas);
    Ok(Ok(work(Ground { description, formulas, queries, instances: &mut Queries::new(grounder) })))
}

pub fn evaluate(file: &File, request: &Request, budget: &Budget) -> Result<Evaluation, WrongCall> {
    let prepared = Prepared::new(file, request)?;
    let outcome = if request.show.is_empty() {
        with_ground(&prepared, request.beliefs, budget, |ground| {
            let Ground { description, formulas, queries, instances } = ground;
            let queries: Vec<_> = queries.iter().enumerate().collect();
            Ok(engine::evaluate(&description, formulas, &queries, instances, request, budget))
        })?
    } else {
        let prepared = prepared.showing(&request.show)?;
        with_ground(&prepared, false, budget, |it| probe::evaluate(it, request.beliefs, budget))?
    };
    outcome.unwrap_or_else(|Failure { diagnostics, stop }| {
        Ok(Evaluation { diagnostics, stop, steps: budget.steps(), ..Evaluation::default() })
    })
}

pub fn explain(
    file: &File,
    question: &Question,
    request: &Request,
    budget: &Budget,
) -> Result<Explained, WrongCall> {
    let is_shown = !request.show.is_empty();
    let label = question.answer.clone().filter(|_| !is_shown);
    let request = Request { query: label.or_else(|| request.query.clone()), ..request.clone() };
    let prepared = Prepared::new(file, &request)?;
    let prepared = if is_shown { prepared.showing(&request.show)? } else { prepared };
    with_ground(&prepared, false, budget, |ground| {
        explain::explain(ground, question, is_shown, budget)
    })?
    .unwrap_or_else(|Failure { diagnostics, stop }| {
        Ok(Explained { explanation: None, diagnostics, stop })
    })
}

pub fn measure(
    file: &File,
    subjects: &[Subject],
    request: &Request,
    budget: &Budget,
) -> Result<Vec<Measure>, WrongCall> {
    // A subject names its own query.
    let request = Request { query: None, ..request.clone() };
    let prepared = Prepared::new(file, &request)?;
    match with_ground(&prepared, false, budget, |it| measure::measure(it, subjects, budget))? {
        Ok(measures) => Ok(measures),
        Err(Failure { stop: Some(stop), .. }) => Ok(vec![Measure::Unknown(stop); subjects.len()]),
        Err(Failure { diagnostics, .. }) => {
            Err(WrongCall(diagnostics.into_iter().map(|it| it.message).next().unwrap_or_default()))
        }
    }
}

pub const LPMLN: &str = "lpmln";
pub const DOT: &str = "dot";

pub fn export(
    file: &File,
    target: &str,
    request: &Request,
    budget: &Budget,
) -> Result<Export, WrongCall> {
    let mut prepared = Prepared::new(file, request)?;
    prepared.selection.skips_queries = request.query.is_none();
    let set = prepared.selection.horizons.clone().filter(|it| it.start() == it.end());
    if target == LPMLN && request.query.is_none() && set.is_none() {
        let advice = "give `--query LABEL`, or one horizon as in `--set maxstep=4`";
        return Err(WrongCall(format!("an export to `{LPMLN}` needs a horizon: {advice}")));
    }
    let outcome = with_ground(&prepared, false, budget, |ground| {
        let Ground { description, mut formulas, queries, instances } = ground;
        let at = queries.first().map_or(description.at, |it| it.at);
        let stopped = |stop| Failure::new(&[budget.exhausted(stop, at)], Some(stop));
        let horizons = queries.first().map(|it| it.horizons.clone()).or(set);
        let horizon = horizons.map_or(0, |it| *it.end());
        let mut conditions = Vec::new();
        if !queries.is_empty() {
            let instance = instances.at(0, horizon, &mut formulas, budget).map_err(stopped)?;
            conditions = instance.unwrap_or_default().conditions;
        }
        if target == LPMLN {
            return export::lpmln::program(&description, &formulas, horizon, &conditions, budget)
                .map_err(stopped);
        }
        let start = initial_state(&conditions, &description, &mut formulas);
        export::dot::graph(&description, formulas, start, budget)
            .map_err(|(stop, note)| Failure::new(&[*note], Some(stop)))
    })?;
    Ok(match outcome.flatten() {
        Ok(text) => Export { text: Some(text), ..Export::default() },
        Err(Failure { diagnostics, stop }) => Export { text: None, diagnostics, stop },
    })
}

/// Gives nothing if the request does not fit the file.
pub fn graph(file: &File, most: usize, request: &Request, budget: &Budget) -> Option<Graph> {
    let mut prepared = Prepared::new(file, request).ok()?;
    prepared.selection.skips_queries = request.query.is_none();
    let mut graph = Graph::default();
    let outcome = with_ground(&prepared, false, budget, |ground| {
        let Ground { description, mut formulas, queries, instances } = ground;
        let mut conditions = Vec::new();
        if let Some(query) = queries.first() {
            let instance = instances.at(0, *query.horizons.end(), &mut formulas, budget)?;
            conditions = instance.unwrap_or_default().conditions;
        }
        let start = initial_state(&conditions, &description, &mut formulas);
        graph::explore(&mut graph, start, most, &mut System::new(&description, formulas, budget))
    });
    match outcome.ok()? {
        Err(Failure { stop: None, .. }) => None,
        _ => Some(graph),
    }
}

/// The conjuncts of the conditions at step 0 that mention no action.
fn initial_state(
    conditions: &[(NodeId, Timed)],
    description: &Description,
    formulas: &mut Formulas,
) -> Formula {
    let is_action = |part| matches!(formulas[part], Node::Atom(it) if description[it.constant].kind.is_action());
    let at_start = conditions.iter().flat_map(|it| &it.1).filter(|it| it.0 == 0);
    let conjuncts = at_start.flat_map(|it| formulas.conjuncts(it.1));
    let kept: Vec<_> =
        conjuncts.filter(|&it| !formulas.within(it).into_iter().any(is_action)).collect();
    formulas.and(kept)
}
