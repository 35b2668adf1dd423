//! Which observations can fail, given the earlier ones.
//!
//! Most are cleared by a run that passes all the checks and is changed in one place. Only the rest
//! cost an inference each.

use rustc_hash::FxHashSet;
use surmise_solve::junction::Factor;
use surmise_solve::{Scalar, Wide};

use super::{Admits, Network, asking, place};
use crate::head::{Head, ObservationId};
use crate::reducer::Quit;

/// The most checks that get an inference of their own. Any further one is taken to be useful.
const MOST_INFERENCES: usize = 32;

impl Network<'_> {
    /// What must be asked, beside the questions, to clear observations.
    pub(super) fn witness_questions(&self) -> Vec<Factor> {
        let family = |parents: &[u32]| match parents {
            &[only] => asking(&self.variables[only as usize]),
            _ => Factor::default(),
        };
        self.checks.iter().flat_map(|(check, _)| [asking(check), family(&check.parents)]).collect()
    }

    /// `witnesses` are those factors with their posteriors.
    pub(super) fn can_fail(
        &self,
        witnesses: (&[Factor], &[Vec<Wide>]),
    ) -> Result<FxHashSet<ObservationId>, Quit> {
        let (mut failing, mut inferences) = (FxHashSet::default(), 0);
        let mut is_observed = vec![false; self.variables.len()];
        for (index, (check, heads)) in self.checks.iter().enumerate() {
            let is_possible = |which: usize, assignment| {
                !witnesses.1[2 * index + which]
                    [place(&witnesses.0[2 * index + which].indices, assignment)]
                .is_zero()
            };
            // A variable on which no earlier check depends may take any value that its parents allow.
            let mut allowed = FxHashSet::default();
            if let &[only] = &check.parents[..]
                && !is_observed[only as usize]
            {
                let entries = self.variables[only as usize].entries.iter();
                allowed.extend(entries.filter(|it| is_possible(1, it.0)).map(|it| it.1 as usize));
            }
            for &(assignment, value, _) in &check.entries {
                if let Head::Failed(id) = heads[value as usize]
                    && (is_possible(0, assignment) || allowed.contains(&assignment))
                {
                    failing.insert(id);
                }
            }
            let named = heads
                .iter()
                .filter_map(|it| if let Head::Failed(id) = it { Some(*id) } else { None });
            if named.clone().any(|id| !failing.contains(&id)) {
                inferences += 1;
                match inferences <= MOST_INFERENCES {
                    true => failing.extend(self.failures(index, Admits::NotFailing)?),
                    false => failing.extend(named),
                }
            }
            let mut open = check.parents.clone();
            while let Some(variable) = open.pop() {
                if !std::mem::replace(&mut is_observed[variable as usize], true) {
                    open.extend(&self.variables[variable as usize].parents);
                }
            }
        }
        Ok(failing)
    }
}
