//! Fits the top-level parameters to the observations by EM.
//!
//! The evidence is evaluated once, with a record of how it depends on the parameters. A round
//! replays that record, calibrates, and reads all expected counts off one pass backwards.

use surmise_core::{Budget, Stop};
use surmise_solve::Wide;
use surmise_solve::junction::JunctionTree;

use crate::code::Model;
use crate::compile::{Aim, compile};
use crate::head::Head;
use crate::inference::{Inference, Questions};
use crate::network::Product;
use crate::posterior::Problem;
use crate::program::Program;
use crate::reducer::{Depth, Quit, Tape};

/// How near its limit the estimate is taken, with a margin below 1e-7.
const TOLERANCE: f64 = 1e-8;
/// A step this small is rounding.
const STILL: f64 = 4e-16;
/// The rounds in a row in which the estimate must seem to be near enough.
const CONFIRMATIONS: u32 = 3;
const EVIDENCE: Questions<'_> = Questions { values: &[], rewards: &[], finds_failing: false };

pub const FITTING: Aim<'_> = Aim { shown: &[], fits: true, takes_notes: false, watched: &[] };

pub struct Fit {
    /// For each top-level parameter.
    pub estimates: Vec<Vec<f64>>,
    pub problem: Option<Problem>,
    /// Why the estimates are not final.
    pub quit: Option<Quit>,
}

/// The model takes its top-level parameters as known.
pub fn learn(model: &Model, budget: &Budget) -> Fit {
    learn_watched(model, budget, &mut |_| {})
}

/// The estimates of the top-level parameters after each round of EM.
pub fn learning_rounds(program: &Program, budget: &Budget) -> Result<Vec<Vec<Vec<f64>>>, Stop> {
    let (model, mut rounds) = (compile(program, FITTING, budget)?, Vec::new());
    match learn_watched(&model, budget, &mut |estimates| rounds.push(estimates.to_vec())).quit {
        Some(Quit::Stop(stop)) => Err(stop),
        _ => Ok(rounds),
    }
}

type Watcher<'w> = &'w mut dyn FnMut(&[Vec<f64>]);

fn learn_watched(model: &Model, budget: &Budget, after_round: Watcher<'_>) -> Fit {
    let estimates = model
        .parameters
        .iter()
        .map(|&(_, prior)| normalised(model.codes.priors[prior as usize].clone()));
    let mut fit = Fit { estimates: estimates.collect(), problem: None, quit: None };
    let mut depth = 0;
    // New estimates can make more of an endless unfolding matter.
    while fit.problem.is_none() && fit.quit.is_none() {
        let settled = Inference::new(model, &fit.estimates, budget).settle(EVIDENCE);
        (fit.problem, fit.quit) = (settled.posterior.and_then(|it| it.problem), settled.quit);
        if settled.depth <= depth {
            break;
        }
        depth = settled.depth;
        if fit.problem.is_none() && fit.quit.is_none() {
            fit.quit = climb(model, depth, &mut fit, budget, after_round).err();
        }
    }
    fit
}

fn climb(
    model: &Model,
    depth: Depth,
    fit: &mut Fit,
    budget: &Budget,
    after_round: Watcher<'_>,
) -> Result<(), Quit> {
    let (tape, tree, mut product) = match likelihood(model, depth, &fit.estimates, budget)? {
        Ok(likelihood) => likelihood,
        Err(problem) => {
            fit.problem = Some(problem);
            return Ok(());
        }
    };
    let (mut last_step, mut confirmed) = (f64::INFINITY, 0);
    for round in 1u64.. {
        budget.spend(1 + tape.len() / 4)?;
        let inputs: Vec<_> = fit.estimates.iter().flatten().map(|&it| Wide::from(it)).collect();
        let mut replay = tape.replay(&inputs);
        for (factor, weights) in
            product.factors.iter_mut().zip(&product.weights).filter(|it| it.0.is_asked)
        {
            factor.values = Some(weights.iter().map(|&it| replay.value(it)).collect());
        }
        let posteriors = tree.calibrate(&product.factors, budget)?.posteriors;
        for (weights, posteriors) in product.weights.iter().zip(posteriors) {
            weights
                .iter()
                .zip(posteriors)
                .for_each(|(&weight, expected)| replay.count(weight, expected));
        }
        let (mut counts, mut step) = (replay.expected_counts(inputs.len()).into_iter(), 0f64);
        for (estimate, &(_, prior)) in fit.estimates.iter_mut().zip(&model.parameters) {
            let totals = model.codes.priors[prior as usize]
                .iter()
                .zip(&mut counts)
                .map(|(alpha, count)| alpha + count.to_f64());
            let next = normalised(totals.collect());
            step = next
                .iter()
                .zip(&*estimate)
                .fold(step, |step, (new, old)| step.max((new - old).abs()));
            *estimate = next;
        }
        after_round(&fit.estimates);
        budget.tell(|| {
            format!("learning: round {round}, in which the estimates moved by {step:.1e}")
        });
        // Steps shrink by a steady ratio near the limit, so the rest of the way is a geometric sum.
        let ratio = step / std::mem::replace(&mut last_step, step);
        confirmed = if ratio < 1.0 && step / (1.0 - ratio) < TOLERANCE { confirmed + 1 } else { 0 };
        if step <= STILL || confirmed >= CONFIRMATIONS {
            break;
        }
    }
    Ok(())
}

type Likelihood = (Tape, JunctionTree, Product);

fn likelihood(
    model: &Model,
    depth: Depth,
    estimates: &[Vec<f64>],
    budget: &Budget,
) -> Result<Result<Likelihood, Problem>, Quit> {
    let mut inference = Inference::new(model, &[], budget);
    let reducer = &mut inference.reducer;
    reducer.fitted = estimates
        .iter()
        .map(|it| it.iter().map(|&it| reducer.tape.input(it.into())).collect())
        .collect();
    let terms = inference.terms(EVIDENCE, false)?;
    let asked = |mut product: Product| {
        for (factor, weights) in product.factors.iter_mut().zip(&product.weights) {
            factor.is_asked = weights.iter().any(|it| !it.is_constant());
        }
        product
    };
    let by_network = inference.network(&terms, depth).and_then(|network| {
        if let Some(problem) = network.illegal_check()? {
            return Ok(Err(problem));
        }
        let product = asked(network.likelihood());
        Ok(Ok((network.plan(&product.factors)?, product)))
    });
    let found = match by_network {
        Err(Quit::Unsuited) => {
            let rows = inference.whole(&terms, None, depth)?;
            let head = |it: &(crate::reducer::Ref, _)| inference.reducer.terms.head(it.0.term);
            if let Some(Head::Illegal(illegal)) =
                rows.iter().map(head).find(|it| matches!(it, Head::Illegal(_)))
            {
                return Ok(Err(Problem::Illegal(illegal)));
            }
            let mut product = Product::default();
            product
                .push(Vec::new(), rows.iter().filter(|it| !head(it).spreads()).map(|it| (0, it.1)));
            let product = asked(product);
            Ok((JunctionTree::plan(&[], &product.factors, budget)?.ok_or(Quit::Unsuited)?, product))
        }
        other => other?,
    };
    Ok(found.map(|(tree, product)| (inference.reducer.tape, tree, product)))
}

fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total: Wide = weights.iter().map(|&it| Wide::from(it)).sum();
    weights
        .iter_mut()
        .for_each(|it| *it = (Wide::from(*it) / total).to_f64().max(f64::MIN_POSITIVE));
    weights
}
