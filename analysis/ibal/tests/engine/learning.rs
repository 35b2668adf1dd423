//! EM, against the evidence as the literal reading finds it.

use surmise_core::AnswerKind;
use surmise_ibal::{learning_rounds, prepare};

use crate::agreement::{check, note, sites};
use crate::harness::{budget, chance, run_with, with_learning};
use crate::model::generator::Shape;
use crate::model::literal::{Likelihood, Parameters, likelihood, read};
use crate::model::tree::{Form, Program};
use crate::property::{Failure, Tested, ensure, hold};

/// A figure for each branch of each top-level parameter.
type Figures = [Vec<f64>];

struct Problem {
    priors: Vec<Vec<f64>>,
    likelihood: Likelihood,
}

impl Problem {
    fn terms(&self, estimates: &Figures) -> impl Iterator<Item = f64> {
        self.likelihood.iter().map(|(powers, weight)| {
            let factors = estimates.iter().flatten().zip(powers.iter().flatten());
            weight * factors.map(|(estimate, &power)| estimate.powi(power)).product::<f64>()
        })
    }

    fn objective(&self, estimates: &Figures) -> f64 {
        let prior = self.priors.iter().flatten().zip(estimates.iter().flatten());
        self.terms(estimates).sum::<f64>().ln() + prior.map(|(a, it)| a * it.ln()).sum::<f64>()
    }

    fn step(&self, estimates: &Figures) -> Vec<Vec<f64>> {
        let (evidence, mut totals) = (self.terms(estimates).sum::<f64>(), self.priors.clone());
        for (powers, term) in self.likelihood.keys().zip(self.terms(estimates)) {
            for (total, &power) in totals.iter_mut().flatten().zip(powers.iter().flatten()) {
                *total += f64::from(power) * term / evidence;
            }
        }
        normalised(&totals)
    }
}

fn normalised(figures: &Figures) -> Vec<Vec<f64>> {
    figures.iter().map(|row| row.iter().map(|it| it / row.iter().sum::<f64>()).collect()).collect()
}

fn distance(first: &Figures, second: &Figures) -> f64 {
    let pairs = first.iter().flatten().zip(second.iter().flatten());
    pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

fn learns(program: &Program, tested: &mut Tested) -> Result<(), Failure> {
    let Some((likelihood, illegal)) = likelihood(program) else { return Ok(()) };
    let source = program.source();
    let outcome = run_with(&source, &with_learning());
    let (mut names, mut priors) = (Vec::new(), Vec::new());
    for (variable, value) in program.definitions() {
        if let Form::Prior(weights) = &program.forms[value] {
            names.push(&program.names[variable]);
            priors.push(weights.clone());
        }
    }
    let is_refused = !sites(program, &outcome, "illegal-query").is_disjoint(&illegal.places);
    if is_refused || illegal.is_certain {
        let is_impossible = !sites(program, &outcome, "impossible-observation").is_empty();
        ensure!(is_refused || is_impossible, "missing error", "{:?}", outcome.codes());
        note(tested, "illegal-query", is_refused);
        return Ok(());
    }
    let problem = Problem { priors, likelihood };
    let start = normalised(&problem.priors);
    let prepared = prepare(&outcome.file.linked, &with_learning()).unwrap();
    let rounds = learning_rounds(&prepared, &budget(256)).unwrap();
    let estimates = rounds.last().unwrap_or(&start);
    if !problem.likelihood.is_empty() {
        check_rounds(&problem, &[std::slice::from_ref(&start), &rounds].concat(), tested)?;
    }

    let Some(reading) = read(program, Parameters::Fitted(estimates)) else { return Ok(()) };
    if check(program, &outcome, &reading, tested)? {
        for ((answer, name), estimate) in
            outcome.evaluation.answers.iter().zip(names).zip(estimates)
        {
            let figures = (0..estimate.len()).map(|it| chance(&answer.table, &it.to_string()));
            let is_right = (answer.table.kind, &answer.name) == (AnswerKind::Estimate, name)
                && distance(&[figures.collect()], std::slice::from_ref(estimate)) < 1e-15;
            ensure!(is_right, "estimate", "{answer:?}, not {estimate:?}");
        }
        note(tested, "answered", distance(&start, estimates) > 1e-3);
    }
    Ok(())
}

fn check_rounds(
    problem: &Problem,
    rounds: &[Vec<Vec<f64>>],
    tested: &mut Tested,
) -> Result<(), Failure> {
    for pair in rounds.windows(2) {
        let (before, after) = (problem.objective(&pair[0]), problem.objective(&pair[1]));
        ensure!(after >= before - 1e-12, "objective", "falls from {before} to {after} in {pair:?}");
    }
    let last = &rounds[rounds.len() - 1];
    let limit = (0..50).fold(last.clone(), |estimates, _| problem.step(&estimates));
    ensure!(distance(last, &limit) <= 1e-7, "limit", "EM goes on from {last:?} to {limit:?}");
    note(tested, "moved", distance(&rounds[0], last) > 1e-3);
    // With nothing hidden, the first round ends at the limit.
    note(tested, "hidden", rounds.get(1).is_some_and(|first| distance(first, last) > 1e-4));
    Ok(())
}

const LEARNING: Shape = Shape {
    errors: false,
    observations: true,
    parameters: true,
    rewards: false,
    decisions: false,
    is_wide: false,
    is_for_learning: true,
};

#[test]
fn em_never_lowers_its_objective_and_ends_at_a_fixed_point() {
    hold(learns, LEARNING, 120, &[("hidden", 40), ("answered", 30), ("illegal-query", 1)]);
}

#[test]
fn em_does_so_in_wide_networks() {
    hold(
        learns,
        Shape { is_wide: true, errors: true, ..LEARNING },
        80,
        &[("hidden", 35), ("answered", 25)],
    );
}

#[test]
fn decisions_are_taken_with_the_estimates() {
    hold(
        learns,
        Shape { rewards: true, decisions: true, ..LEARNING },
        80,
        &[("answered", 25), ("decision under evidence", 8)],
    );
}
