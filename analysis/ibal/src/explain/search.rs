//! Unfolds until no run that is left open can beat the best one found.

use surmise_core::Stop;
use surmise_solve::Wide;

use crate::code::{CodeId, Model, Variable};
use crate::deepening::Settled;
use crate::evaluate::Run;
use crate::head::{Head, ObservationId};
use crate::inference::{Inference, Questions, Terms};
use crate::network::{self, Best};
use crate::reducer::{Depth, Event, Quit, Reducer};
use crate::report::stop_of;

const FIRST_DEPTH: Depth = 8;
/// An outcome that has no run while less than this share of the evidence is left is given up.
const HOPELESS: f64 = 1e-300;

/// Checks that a search adds to the model's.
pub struct Goals {
    /// Holds in the runs that give the outcome.
    outcome: CodeId,
    /// Each of the model's checks in a form that lets a run go on when it fails.
    excused: Vec<CodeId>,
}

impl Goals {
    pub fn new(model: &mut Model, condition: CodeId) -> Self {
        let codes = &mut model.codes;
        let [holds, fails] =
            [Head::TRUE, Head::Failed(ObservationId::MAX)].map(|it| codes.constant(it));
        let outcome = codes.switch(condition, vec![(Head::TRUE, holds)], fails);
        Self {
            outcome,
            excused: model.checks.iter().map(|&it| codes.node(Head::Excuse, [it])).collect(),
        }
    }
}

pub enum Found {
    Possible(Story),
    /// The best run that gives the outcome and passes each observation before the one that rules it out.
    RuledOut(Story),
    Never,
}

pub struct Story {
    pub weight: Wide,
    /// Each with the top-level variable that it is for, where that is known.
    pub events: Vec<(Event, Option<Variable>)>,
}

impl Story {
    pub fn is_only_run(&self) -> bool {
        !self.events.iter().any(|it| matches!(it.0, Event::Chose { .. } | Event::Uniform { .. }))
    }
}

pub struct Search<'s> {
    inference: Inference<'s>,
    goals: &'s Goals,
    first_depth: Depth,
    hopeless: Wide,
    /// Whether every run that was found is the best, and every one that was not found is impossible.
    pub is_complete: bool,
    pub stop: Option<Stop>,
}

impl<'s> Search<'s> {
    /// `sums` tells how deep the program goes, or how deep its policies must look.
    pub fn new(run: &Run<'s>, model: &'s Model, goals: &'s Goals, sums: &Settled) -> Self {
        let reducer = Reducer::for_best_runs(&model.codes, run.budget);
        let posterior = sums.posterior.as_ref();
        let is_all_needed = posterior.is_some_and(|it| !it.is_cut || it.is_tentative);
        let evidence = posterior.map_or(Wide::ONE, |it| it.evidence.total());
        Self {
            inference: Inference::with(reducer, model, run.estimates()),
            goals,
            first_depth: if is_all_needed { sums.depth } else { FIRST_DEPTH },
            hopeless: evidence * HOPELESS.into(),
            is_complete: true,
            stop: None,
        }
    }

    pub fn explain(&mut self) -> Result<Found, Quit> {
        let checks = &self.inference.model.checks[..];
        if let Some(story) = self.best(checks)? {
            return Ok(Found::Possible(story));
        }
        if checks.is_empty() || self.best(&[])?.is_none() {
            return Ok(Found::Never);
        }
        let (mut possible, mut impossible) = (0, checks.len());
        while impossible - possible > 1 {
            let middle = (possible + impossible) / 2;
            *(if self.best(&checks[..middle])?.is_some() {
                &mut possible
            } else {
                &mut impossible
            }) = middle;
        }
        let story = self.best(&[&checks[..possible], &[self.goals.excused[possible]]].concat())?;
        Ok(story.map_or(Found::Never, Found::RuledOut))
    }

    /// The best run that passes these checks and gives the outcome.
    fn best(&mut self, checks: &[CodeId]) -> Result<Option<Story>, Quit> {
        let checks = [checks, &[self.goals.outcome]].concat();
        let terms = self.inference.terms_given(&checks, Questions::values(&[]))?;
        let budget = self.inference.reducer.budget;
        let mut best = Best::default();
        // Some time is kept for telling the best run so far.
        match budget.with_time_share(0.9, || self.deepen(&terms, &mut best)) {
            Err(quit) if best.run.is_none() || quit == Quit::Stop(Stop::Cancelled) => {
                return Err(quit);
            }
            Err(quit) => self.stop = Some(stop_of(quit)),
            Ok(()) => {}
        }
        self.is_complete &= best.is_final() && best.run.as_ref().is_none_or(|it| !it.is_guess);
        let Some(run) = best.run else { return Ok(None) };
        let parts =
            run.parts.iter().map(|&(weight, cell)| (weight, cell.and_then(|it| terms.name(it))));
        let events =
            self.inference.reducer.tape.trail.events(&parts.collect::<Vec<_>>(), budget)?;
        Ok(Some(Story { weight: run.weight(), events }))
    }

    fn deepen(&mut self, terms: &Terms, best: &mut Best) -> Result<(), Quit> {
        let mut depth = self.first_depth;
        loop {
            let as_a_whole = |inference: &mut Inference<'_>| as_a_whole(inference, terms, depth);
            *best = self.inference.solve(terms, depth, |network| network.best(), as_a_whole)?;
            if best.is_final() || best.run.is_none() && best.doubt < self.hopeless {
                return Ok(());
            }
            depth = depth
                .checked_add(depth / 2 + 1)
                .filter(|&it| it < Depth::MAX)
                .ok_or(Stop::Depth)?;
        }
    }
}

fn as_a_whole(inference: &mut Inference<'_>, terms: &Terms, depth: Depth) -> Result<Best, Quit> {
    let mut best = Best::default();
    for (value, weight) in inference.whole(terms, None, depth)? {
        match inference.reducer.terms.head(value.term) {
            Head::TRUE => {
                best.run = Some(network::Run { parts: vec![(weight, None)], is_guess: false })
            }
            Head::Unknown => best.doubt = weight.value,
            _ => {}
        }
    }
    Ok(best)
}
