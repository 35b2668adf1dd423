//! Runs a loop on a ranking, round by round.

use rustc_hash::FxHashMap;

use super::ranking::{Alternative, State, merge};
use super::{Machine, Rank, Ranking, Result, Trace, Trail};
use crate::code::{Loop, Step, Stmt};

/// Those that have left are merged when there are this many, and then each time they double.
const FIRST_MERGE: usize = 64;

impl Machine<'_> {
    pub(super) fn rounds(
        &mut self,
        statement: &Stmt,
        looping: &Loop,
        result: &mut Ranking,
        window: Rank,
    ) -> Result<()> {
        let prelude = &statement.prelude;
        let sees_ranks = prelude.iter().any(|step| matches!(step, Step::Rank { .. }));
        let draws = prelude.iter().any(|step| matches!(step, Step::Draw(..)));
        let mut inside = result.take();
        // Those that the condition let out. Unlike those that broke out, `rank()` still sees them.
        let mut ended = Vec::new();
        let (mut cycle, mut merge_at) = (Cycle::default(), FIRST_MERGE);
        loop {
            self.spend(1)?;
            if sees_ranks {
                inside.horizon = inside.horizon.min(result.horizon);
                if !draws {
                    // The ranks have changed, so the condition may hold for them again.
                    inside.next.append(&mut ended);
                }
                inside.trim();
            }
            self.record_all(&statement.before, &mut inside.next);
            self.prelude(prelude, &mut inside, &ended, window)?;
            if draws {
                self.merge_states(&mut inside.next)?;
            }
            ended.append(&mut self.split_off_false(&looping.condition, &mut inside)?.next);
            result.horizon = result.horizon.min(inside.horizon);
            if inside.is_empty() {
                break;
            }
            self.branch(&looping.body, &mut inside, window)?;
            result.next.append(&mut inside.broke);
            result.returned.append(&mut inside.returned);
            if !sees_ranks && cycle.closes(&mut inside, &mut self.pass.trace) {
                break;
            }
            if ended.len() + result.next.len() + result.returned.len() >= merge_at {
                result.clear_slots(&statement.dead);
                for left in [&mut ended, &mut result.next, &mut result.returned] {
                    self.merge_states(left)?;
                }
                merge_at =
                    FIRST_MERGE + 2 * (ended.len() + result.next.len() + result.returned.len());
            }
        }
        result.next.append(&mut ended);
        Ok(())
    }
}

/// Notices when the same alternatives come round again, only less plausible. Nothing new can
/// follow then, although the loop has no end. It compares with rounds ever further apart (Brent).
#[derive(Default)]
struct Cycle {
    /// An earlier round: the rank of each state above the least.
    marked: FxHashMap<State, (Rank, Trail)>,
    marked_floor: Rank,
    marked_cuts: u64,
    last_floor: Rank,
    rises: u64,
}

impl Cycle {
    fn closes(&mut self, inside: &mut Ranking, trace: &mut Trace) -> bool {
        let Some(floor) = inside.least().filter(|_| inside.is_complete()) else { return false };
        if floor <= std::mem::replace(&mut self.last_floor, floor) {
            return false;
        }
        merge(&mut inside.next, trace);
        let known = |a: &Alternative| {
            self.marked.get(&a.item).is_some_and(|&(rank, _)| rank == a.rank - floor)
        };
        if inside.next.len() == self.marked.len() && inside.next.iter().all(known) {
            self.tie(inside, floor - self.marked_floor, trace);
            return true;
        }
        self.rises += 1;
        if self.rises.is_power_of_two() {
            inside.next.iter_mut().for_each(|a| a.trail = trace.junction(a.trail));
            let marks = inside.next.iter().map(|a| (a.item.clone(), (a.rank - floor, a.trail)));
            (self.marked, self.marked_floor) = (marks.collect(), floor);
            self.marked_cuts = trace.cuts;
        }
        false
    }

    /// The runs that are still in the loop go on as they did in the marked round.
    fn tie(&self, inside: &Ranking, later: Rank, trace: &mut Trace) {
        // A round is normalised alone, so its cuts would not see the slack that they come back with.
        if trace.cuts != self.marked_cuts {
            trace.horizon = trace.horizon.min(later);
        } else if trace.keeps_all_runs() {
            for alternative in &inside.next {
                trace.come_round(self.marked[&alternative.item].1, alternative.trail, later);
            }
        }
    }
}
