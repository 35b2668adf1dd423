//! The statements that weigh alternatives against each other or rule them out.

use super::{COMPLETE, Machine, NEVER, Rank, Ranking, Result};
use crate::code::{Expr, ExprKind, SiteId};
use crate::hir::Conditioning;
use crate::value::Value;

impl Machine<'_> {
    pub(super) fn observe(
        &mut self,
        condition: &Expr,
        site: SiteId,
        ranking: &mut Ranking,
    ) -> Result<()> {
        let others = self.split_off_false(condition, ranking)?;
        *self.findings.ruled_out[site].get_or_insert(false) |= !others.is_empty();
        if let ExprKind::Constant(Value::Bool(false)) = condition.kind {
            ranking.horizon = COMPLETE;
        }
        self.record_surprise(site, ranking);
        Ok(())
    }

    pub(super) fn soft_observe(
        &mut self,
        kind: Conditioning,
        strength: &Expr,
        condition: &Expr,
        site: SiteId,
        ranking: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        let mut others = self.split_off_false(condition, ranking)?;
        self.record_surprise(site, ranking);
        if kind == Conditioning::Result {
            ranking.normalise();
            others.normalise();
            if let ExprKind::Constant(Value::Int(fixed @ 0..)) = strength.kind {
                others.horizon = others.horizon.saturating_add(fixed as Rank);
            }
        }
        self.filter(&mut others, |machine, alternative| {
            alternative.rank += machine.rank(strength, &alternative.item)?;
            Ok(true)
        })?;
        ranking.absorb(others);
        self.fit(ranking, window);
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

    pub(super) fn cut(&mut self, limit: &Expr, ranking: &mut Ranking) -> Result<()> {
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
            Ok(alternative.rank < below)
        })?;
        if !varies && below <= ranking.horizon {
            ranking.horizon = COMPLETE;
        }
        Ok(())
    }
}
