//! The statements that weigh alternatives against each other or rule them out.

use surmise_core::Place;

use super::events::{Cause, Event, Observed, What};
use super::{COMPLETE, Ignored, Machine, NEVER, Rank, Ranking, Result};
use crate::code::{Expr, ExprKind, SiteId, SoftObservation, Stmt};
use crate::hir::Conditioning;
use crate::value::Value;

impl Machine<'_> {
    pub(super) fn observe(
        &mut self,
        statement: &Stmt,
        condition: &Expr,
        site: SiteId,
        ranking: &mut Ranking,
    ) -> Result<()> {
        let Stmt { at, before: reads, .. } = statement;
        let mut others = self.split_off_false(condition, ranking)?;
        self.note_observation(*at, reads, Observed::Holds, &mut ranking.next);
        if self.ignored == Ignored::Observations {
            self.note_observation(*at, reads, Observed::Fails, &mut others.next);
            ranking.absorb(others);
            return Ok(());
        }
        *self.findings.ruled_out[site].get_or_insert(false) |= !others.is_empty();
        if let ExprKind::Constant(Value::Bool(false)) = condition.kind {
            ranking.horizon = COMPLETE;
        }
        self.record_surprise(site, ranking);
        if self.pass.trace.keeps_events() {
            self.normalise(ranking, Cause::Observation(*at));
        }
        Ok(())
    }

    pub(super) fn soft_observe(
        &mut self,
        statement: &Stmt,
        soft: &SoftObservation,
        ranking: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        let Stmt { at, before: reads, .. } = statement;
        let mut others = self.split_off_false(&soft.condition, ranking)?;
        self.note_observation(*at, reads, Observed::Holds, &mut ranking.next);
        if self.ignored == Ignored::Observations {
            self.for_each(&mut others, |machine, alternative| {
                let is_firm = machine.rank(&soft.strength, &alternative.item)? >= NEVER;
                let outcome = if is_firm { Observed::Fails } else { Observed::Doubted };
                machine.note_observation(*at, reads, outcome, std::slice::from_mut(alternative));
                machine.trail = alternative.trail;
                Ok(())
            })?;
            ranking.absorb(others);
            return Ok(());
        }
        self.note_observation(*at, reads, Observed::Doubted, &mut others.next);
        self.record_surprise(soft.site, ranking);
        if soft.kind == Conditioning::Result {
            self.normalise(ranking, Cause::Observation(*at));
            self.normalise(&mut others, Cause::Observation(*at));
            if let ExprKind::Constant(Value::Int(fixed @ 0..)) = soft.strength.kind {
                others.horizon = others.horizon.saturating_add(fixed as Rank);
            }
        }
        self.for_each(&mut others, |machine, alternative| {
            let strength = machine.rank(&soft.strength, &alternative.item)?;
            alternative.rank += strength;
            machine.note(|| Event::new(*at, strength, What::Weighed));
            Ok(())
        })?;
        ranking.absorb(others);
        self.fit(ranking, window, Cause::Observation(*at));
        Ok(())
    }

    /// `holding` has the alternatives in which the condition holds, not yet normalised.
    fn record_surprise(&mut self, site: SiteId, holding: &Ranking) {
        if let Some(recorder) = &mut self.pass.recorder
            && let Some(surprise) = holding.least().or(holding.is_complete().then_some(NEVER))
        {
            recorder.note(site, &Value::Int(surprise as i32), self.base);
        }
    }

    pub(super) fn cut(&mut self, at: Place, limit: &Expr, ranking: &mut Ranking) -> Result<()> {
        if self.ignored == Ignored::Observations {
            return Ok(());
        }
        let varies = limit.contains(&|kind| {
            use crate::code::Operation::{Call, Infer};
            matches!(
                kind,
                ExprKind::Variable(_) | ExprKind::Held(_) | ExprKind::Apply(Call(_) | Infer(_), _)
            )
        });
        let mut below = COMPLETE;
        self.filter(ranking, |machine, alternative| {
            below = machine.rank(limit, &alternative.item)?;
            let rank = alternative.rank;
            if rank < below {
                machine.trail = machine.pass.trace.cut(machine.trail, below - rank);
            } else if machine.ignored == Ignored::Cuts {
                machine.note(|| Event::new(at, 0, What::CutOff { rank }));
            }
            Ok(rank < below || machine.ignored == Ignored::Cuts)
        })?;
        if !varies && below <= ranking.horizon && self.ignored == Ignored::Nothing {
            ranking.horizon = COMPLETE;
        }
        Ok(())
    }
}
