//! Solves a model to nine digits, with as much precision as that takes.
//!
//! Within a frame nothing is subtracted, so rounding stays harmless. From frame to frame it can
//! grow: a query over two recursive calls doubles it. Where that could matter, the model is solved
//! again with its summaries shaken. If the figures move, the precision is raised. If no precision
//! holds them still, proved lower bounds take their place.

use dashu::rational::RBig;
use surmise_core::{Budget, Stop};

use super::enclosure::least_figure;
use super::ending::{self, Ending};
use super::estimate::{Estimator, Variant};
use super::exact::{self, Exact};
use super::flow::Flow;
use super::marks;
use super::model::*;
use crate::{Arithmetic, Float, Halt, Long, Wide};

/// The precisions that follow machine floats. A shorter first one would be little faster.
const LONG_PRECISIONS: [usize; 3] = [384, 2048, 8192];
/// How far shaking may move a figure, relative to its size.
const STEADY: f64 = 1e-10;
/// Below this, a figure reads as nothing, so it may move as it likes.
const NEGLIGIBLE: f64 = 1e-305;
/// A growth of rounding errors that cannot reach the ninth digit.
const HARMLESS_GROWTH: f64 = 1000.0;

pub struct Solution {
    /// For each frame.
    pub endings: Vec<Ending>,
    /// For each exit: the chance that a call of its frame takes it.
    pub exits: Vec<Wide>,
    /// For each frame: the chance that a call of it never ends.
    pub lost: Vec<Wide>,
    /// For each state: the expected visits in one attempt of its frame, if those were asked for.
    /// A state in an endless loop has none.
    pub visits: Vec<Wide>,
    /// For each frame whose visits are known, and that can pass: the expected attempts in one call.
    pub attempts: Vec<Wide>,
    /// For each label: the expected uses of its edges by runs that give a result.
    pub labels: Vec<Wide>,
    pub exact: Option<ExactFigures>,
    /// The figures are only lower bounds, and the visits are missing.
    pub is_from_below: bool,
    /// Kept with the visits.
    fractions: Option<Exact>,
}

impl Solution {
    /// A frame's [`Self::attempts`] as a fraction, if that is short.
    pub fn exact_attempts(
        &mut self,
        model: &Model,
        frame: FrameId,
        budget: &Budget,
    ) -> Result<Option<RBig>, Stop> {
        let Some(exact) = &mut self.fractions else { return Ok(None) };
        if !exact.knows_callees(model, frame) {
            return Ok(None);
        }
        let summary = exact.flow.forward(model, frame, &exact::for_showing(model, budget));
        Ok(Halt::optional(summary)?.map(|_| exact.flow.attempts[frame as usize].clone()))
    }
}

pub struct ExactFigures {
    pub labels: Vec<RBig>,
    /// In the order of the root's outcomes.
    pub outcomes: Vec<RBig>,
}

pub fn solve(model: &Model, with_visits: bool, budget: &Budget) -> Result<Solution, Stop> {
    let (endings, mut exact) = ending::decide(model, budget)?;
    let marked = marks::marked_frames(model);
    let shown = exact_figures(model, &mut exact, &marked, budget)?;
    let wanted: Vec<_> = marked.iter().map(|&is_marked| is_marked || with_visits).collect();
    let estimator = Estimator { model, endings: &endings, exact: &exact, wanted: &wanted };

    let wide = Arithmetic::wide(budget);
    let mut figures = Halt::optional(steady_figures(&estimator, &marked, &wide))?;
    if figures.is_none() {
        figures = budget.within(0.6, || long_figures(&estimator, &marked, budget))?.flatten();
    }
    let is_from_below = figures.is_none();
    let Figures { exits, lost, visits, attempts, labels } = match figures {
        Some(figures) => figures,
        None => {
            let flow = estimator.underestimate(&marked, &wide);
            let figures =
                Halt::optional(flow.and_then(|it| Figures::of(model, it, &marked, &wide)))?;
            figures.unwrap_or_else(|| Figures::nothing(model))
        }
    };
    let fractions = with_visits.then_some(exact);
    Ok(Solution {
        endings,
        exits,
        lost,
        visits,
        attempts,
        labels,
        exact: shown,
        is_from_below,
        fractions,
    })
}

fn exact_figures(
    model: &Model,
    exact: &mut Exact,
    marked: &[bool],
    budget: &Budget,
) -> Result<Option<ExactFigures>, Stop> {
    let arithmetic = exact::for_showing(model, budget);
    if model.outcomes(ROOT).iter().any(|&exit| model.exit_kind(exit) == ExitKind::Unexplored) {
        return Ok(None);
    }
    for &frame in model.groups.items().iter().filter(|&&frame| marked[frame as usize]) {
        // A frame that is known and not certain has its visits already.
        let has_visits = exact.is_known(frame) && model.outcomes(frame).len() > 1;
        if !has_visits && !exact.evaluate(model, frame, &arithmetic)? {
            return Ok(None);
        }
    }
    let labels = Halt::optional(marks::labels(model, &exact.flow, marked, &arithmetic))?;
    Ok(labels
        .map(|labels| ExactFigures { labels, outcomes: exact.flow.summary(model, ROOT).outcomes }))
}

struct Figures {
    exits: Vec<Wide>,
    lost: Vec<Wide>,
    visits: Vec<Wide>,
    attempts: Vec<Wide>,
    labels: Vec<Wide>,
}

impl Figures {
    fn of<N: Float>(
        model: &Model,
        flow: Flow<N>,
        marked: &[bool],
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Self, Halt> {
        let wide = |figures: Vec<N>| figures.into_iter().map(|it| it.to_wide()).collect();
        let labels = wide(marks::labels(model, &flow, marked, arithmetic)?);
        Ok(Self {
            labels,
            exits: wide(flow.exits),
            lost: wide(flow.lost),
            visits: wide(flow.visits),
            attempts: wide(flow.attempts),
        })
    }

    /// The lower bounds that hold of any model.
    fn nothing(model: &Model) -> Self {
        let [exits, visits, labels] = [model.exits.len(), model.state_count(), model.labels]
            .map(|count| vec![Wide::ZERO; count]);
        let ones = vec![Wide::ONE; model.frames.len()];
        Self { exits, lost: ones.clone(), visits, attempts: ones, labels }
    }

    fn all(&self) -> impl Iterator<Item = Wide> {
        self.exits.iter().chain(&self.visits).chain(&self.labels).copied()
    }
}

fn long_figures(
    estimator: &Estimator<'_>,
    marked: &[bool],
    budget: &Budget,
) -> Result<Option<Figures>, Stop> {
    for bits in LONG_PRECISIONS {
        let arithmetic = Arithmetic::<Long>::rounded(bits, budget);
        if let Some(figures) = Halt::optional(steady_figures(estimator, marked, &arithmetic))? {
            return Ok(Some(figures));
        }
    }
    Ok(None)
}

fn steady_figures<N: Float>(
    estimator: &Estimator<'_>,
    marked: &[bool],
    arithmetic: &Arithmetic<'_, N>,
) -> Result<Figures, Halt> {
    let figures = |flow| Figures::of(estimator.model, flow, marked, arithmetic);
    // What is lost comes from a subtraction, and a retry divides by it. Noise there can hide any
    // figure below it in both estimates alike, but it moves the attempts.
    let risky_attempts = |flow: &Flow<N>| {
        let risky = flow.attempts.iter().zip(estimator.endings).filter(|it| *it.1 != Ending::Sure);
        risky.map(|(attempts, _)| attempts.to_wide()).collect::<Vec<_>>()
    };
    let flow = estimator.estimate(Variant::Plain, arithmetic)?;
    let magnifies =
        flow.attempts.iter().any(|it| it.to_wide().log2() > -least_figure().log2() / 2.0);
    let (attempts, plain) = (risky_attempts(&flow), figures(flow)?);
    if error_growth(estimator) <= HARMLESS_GROWTH {
        return Ok(plain);
    }
    let (share, negligible) = (Wide::from(STEADY), Wide::from(NEGLIGIBLE));
    let agree =
        |(plain, shaken): (Wide, Wide)| (plain - shaken).abs() <= plain * share + negligible;
    let shaken = estimator.estimate(Variant::Shaken, arithmetic)?;
    let mut is_steady = attempts.into_iter().zip(risky_attempts(&shaken)).all(agree)
        && plain.all().zip(figures(shaken)?.all()).all(agree);
    // Retries can bring a figure that was too small to follow into view, unless it cancels.
    if is_steady && magnifies {
        let lifted = figures(estimator.estimate(Variant::Lifted, arithmetic)?)?;
        is_steady = plain.labels.iter().copied().zip(lifted.labels).all(agree);
    }
    is_steady.then_some(plain).ok_or(Halt::Imprecise)
}

/// The most by which frames can multiply a relative error. A figure is a ratio of polynomials with
/// positive coefficients, in which each calling state has degree one.
fn error_growth(estimator: &Estimator<'_>) -> f64 {
    let Estimator { model, exact, .. } = estimator;
    let (mut growth, mut most) = (vec![0.0; model.frames.len()], 0.0f64);
    for &frame in model.groups.items() {
        let own = 1.0 + 2.0 * model.callees(frame).map(|it| growth[it as usize]).sum::<f64>();
        let is_certain =
            model.outcomes(frame).len() < 2 && exact.flow.lost[frame as usize].is_int();
        growth[frame as usize] = match exact.is_known(frame) {
            true if is_certain => 0.0,
            true => 1.0,
            false if model.is_recursive(model.group_of(frame)) => return f64::INFINITY,
            false => own,
        };
        most = most.max(own);
    }
    most
}
