//! Unfolds ever deeper, until nothing is left or what is left is negligible.

use rustc_hash::FxHashSet;
use surmise_core::Stop;
use surmise_solve::{Scalar, Wide};

use crate::code::Variable;
use crate::inference::{Inference, Questions, Terms};
use crate::posterior::Posterior;
use crate::reducer::{Depth, Quit};

/// What may be left unfolded, as a share of the evidence. It keeps a margin below 1e-12.
const NEGLIGIBLE: f64 = 2e-13;
/// The share by which a utility may move from one round to the next without meaning anything.
const ROUNDING: f64 = 1e-13;
/// How many times further than the weight that was left it may move.
const SURPRISE: f64 = 1000.0;
const FIRST_DEPTH: Depth = 8;
/// A round that costs this many times the one before is followed by a shorter stride.
const STEEP: u64 = 20;
/// The depth of the first leap, and the steps that any leap gets beyond its share.
const FIRST_LEAP: Depth = 1 << 15;
const LEAP_STEPS: u64 = 60_000;

pub struct Settled {
    /// That of the last round that ended.
    pub posterior: Option<Posterior>,
    pub depth: Depth,
    /// Why the rest is not negligible.
    pub quit: Option<Quit>,
    /// The variables that a network could not hold in one table.
    pub hard: Vec<Variable>,
}

impl Settled {
    /// The posterior, if it is legal and all that is left over is negligible. Only a stop of the
    /// budget is an error.
    pub fn finished(&self) -> Result<Option<&Posterior>, Stop> {
        match self.quit {
            Some(Quit::Stop(stop)) => Err(stop),
            quit => Ok(self.posterior.as_ref().filter(|it| quit.is_none() && it.problem.is_none())),
        }
    }
}

impl Inference<'_> {
    pub fn settle(&mut self, questions: Questions<'_>) -> Settled {
        let mut settled = Settled { posterior: None, depth: 0, quit: None, hard: Vec::new() };
        let result = self.terms(questions, true).and_then(|terms| {
            let deepened = self.deepen(&terms, &mut settled);
            settled.hard = terms.hard_variables();
            deepened
        });
        Settled { quit: result.err(), ..settled }
    }

    fn deepen(&mut self, terms: &Terms, settled: &mut Settled) -> Result<(), Quit> {
        let (budget, mut spent, mut leap) = (self.reducer.budget, 0, FIRST_LEAP);
        let (mut depth, mut last_cost, mut last_left) = (FIRST_DEPTH, u64::MAX, 1.0);
        loop {
            let before = budget.steps();
            let posterior = self.round(terms, depth)?;
            let (cost, stride) = (budget.steps() - before, depth - settled.depth);
            let left = self.left_over(terms, &posterior);
            let unrest =
                settled.posterior.as_ref().map_or(0.0, |it| self.unrest(terms, it, &posterior));
            // A check may have used a policy before a reward settled it. The next round will not.
            let is_confirmed = !posterior.is_tentative || last_left == 0.0;
            let is_final = posterior.problem.is_some() || left.is_zero() && is_confirmed;
            (settled.posterior, settled.depth) = (Some(posterior), depth);
            spent += cost;
            if is_final {
                return Ok(());
            }
            let is_negligible = !left.is_zero() && left.to_f64() + unrest <= NEGLIGIBLE;
            let is_stuck = left.to_f64() >= last_left;
            if is_negligible || is_stuck || spent > LEAP_STEPS {
                let before = budget.steps();
                let fuel = LEAP_STEPS + if is_negligible { spent / 2 } else { 3 * spent };
                if self.leap(terms, &mut leap, fuel, settled)? || is_negligible {
                    return Ok(());
                }
                spent += if is_stuck { budget.steps() - before } else { 0 };
            }
            let left = left.to_f64();
            let mut next = if cost / STEEP > last_cost {
                stride / 2
            } else {
                depth.min(stride.saturating_mul(4))
            };
            if 0.0 < left && left < last_left && unrest == 0.0 {
                let needed = f64::from(stride) * (NEGLIGIBLE / left).ln() / (left / last_left).ln();
                next = next.min((needed * 1.1 + 1.0) as Depth).max(next / 8);
            }
            (last_cost, last_left) = (cost, left);
            depth =
                depth.checked_add(next.max(1)).filter(|&it| it < Depth::MAX).ok_or(Stop::Depth)?;
        }
    }

    /// Tries to reach the end at once, and says whether it did. A round that is cut short is far
    /// dearer than one that is not, since it needs a table for each depth at which it meets a term.
    fn leap(
        &mut self,
        terms: &Terms,
        depth: &mut Depth,
        steps: u64,
        settled: &mut Settled,
    ) -> Result<bool, Stop> {
        if *depth / 64 > settled.depth && *depth > FIRST_LEAP {
            return Ok(false);
        }
        let (budget, fuel) = (self.reducer.budget, self.reducer.fuel);
        self.reducer.fuel = fuel.min(budget.steps() + steps);
        self.reducer.leap = Some(FxHashSet::default());
        let outcome = budget.with_time_share(0.7, || self.round(terms, *depth));
        (self.reducer.fuel, self.reducer.leap) = (fuel, None);
        match outcome {
            Ok(posterior)
                if posterior.problem.is_some()
                    || !posterior.is_tentative && self.left_over(terms, &posterior).is_zero() =>
            {
                (settled.posterior, settled.depth) = (Some(posterior), *depth);
                return Ok(true);
            }
            Err(Quit::Stop(Stop::Cancelled)) => return Err(Stop::Cancelled),
            Err(Quit::OutOfFuel) => {}
            Err(Quit::Cycle) => *depth = Depth::MAX - 1,
            _ => *depth = depth.saturating_mul(16).min(Depth::MAX - 1),
        }
        Ok(false)
    }

    /// Rare runs may earn far more than their weight suggests. If those that the later round has
    /// unfolded did, this is the share by which they moved the utility.
    fn unrest(&self, terms: &Terms, earlier: &Posterior, later: &Posterior) -> f64 {
        let [before, after] = [earlier, later].map(|it| self.utility(it.split(terms.values).1));
        let moved = ((after - before).abs() / after.abs().max(1.0)).min(1.0);
        let expected = self.left_over(terms, earlier).to_f64();
        if moved > SURPRISE * expected + ROUNDING { moved } else { 0.0 }
    }

    /// The largest share that any figure may still move by.
    fn left_over(&self, terms: &Terms, posterior: &Posterior) -> Wide {
        let (values, rewards) = posterior.split(terms.values);
        let scale = self.model.codes.largest_reward / self.utility(rewards).abs().max(1.0);
        let utility = rewards.iter().map(|it| it.unknown).sum::<Wide>() * scale.max(1.0).into();
        let shares =
            values.iter().map(|it| it.unknown).chain([utility, posterior.evidence.unknown_share()]);
        shares.fold(Wide::ZERO, |most, it| if it > most { it } else { most })
    }
}
