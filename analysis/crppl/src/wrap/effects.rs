//! What a statement reads, sets and samples, with all that is inside it and all that it calls.

use std::cell::Cell;
use std::sync::Arc;

use crate::check::Checked;
use crate::definitions::Definitions;
use crate::program::{Builtin, Expr, ExprKind, Stmt, StmtKind};
use crate::unit::{Lowered, NameId};

/// The nodes that may be visited for all the fixes of a file. Each fix may read a whole function,
/// and these checks run on every keystroke.
const MAX_VISITS: usize = 1_000_000;

#[derive(Default)]
pub struct Effects {
    pub reads: Vec<NameId>,
    pub writes: Vec<NameId>,
    pub samples: bool,
    pub returns: bool,
    /// How many unguarded observations, and unguarded calls that lead to one, it holds.
    pub blockers: usize,
}

pub struct Survey<'d> {
    pub definitions: &'d Definitions<'d>,
    /// For each unit, whether a call of it may sample, and whether it may be blocked.
    samples: Vec<bool>,
    blocks: Vec<bool>,
    visits: Cell<usize>,
}

impl<'d> Survey<'d> {
    pub fn new(definitions: &'d Definitions<'d>, checked: &[Arc<Checked>]) -> Self {
        let samples = spread_to_callers(checked.iter().map(|c| c.samples).collect(), |caller| {
            definitions.callees(caller).collect()
        });
        let observes = checked.iter().map(|c| !c.unguarded_observations.is_empty());
        let blocks = spread_to_callers(observes.collect(), |caller| {
            let calls = checked[caller].unguarded_calls.iter();
            calls.filter_map(|&(callee, _)| definitions.callee(caller, callee)).collect()
        });
        Self { definitions, samples, blocks, visits: Cell::new(0) }
    }

    /// Counts work. `None` once there has been too much.
    pub fn spend(&self, visits: usize) -> Option<()> {
        self.visits.set(self.visits.get() + visits);
        (self.visits.get() <= MAX_VISITS).then_some(())
    }

    pub fn of_statement(&self, unit: usize, statement: &Stmt<Lowered>) -> Option<Effects> {
        let (mut effects, mut visits) = (Effects::default(), 0);
        statement.walk(&mut |statement, in_query| {
            match statement.kind {
                StmtKind::Assign { target, .. } => effects.writes.push(target),
                StmtKind::Return { .. } => effects.returns = true,
                StmtKind::Observe { .. } if !in_query => effects.blockers += 1,
                StmtKind::Choice { .. } => effects.samples = true,
                _ => {}
            }
            visits += 1 + self.add(unit, statement.expressions(), in_query, &mut effects);
        });
        self.spend(visits).map(|()| effects)
    }

    pub fn of_expressions<'e>(
        &self,
        unit: usize,
        expressions: impl Iterator<Item = &'e Expr<Lowered>>,
    ) -> Option<Effects> {
        let mut effects = Effects::default();
        self.spend(self.add(unit, expressions, false, &mut effects)).map(|()| effects)
    }

    /// Returns the number of nodes visited.
    fn add<'e>(
        &self,
        unit: usize,
        expressions: impl Iterator<Item = &'e Expr<Lowered>>,
        in_query: bool,
        effects: &mut Effects,
    ) -> usize {
        let mut visits = 0;
        let mut visit = |part: &Expr<Lowered>| {
            visits += 1;
            match part.kind {
                ExprKind::Read(name) => effects.reads.push(name),
                ExprKind::Choice { .. } => effects.samples = true,
                ExprKind::Call { callee, .. } => match self.definitions.callee(unit, callee) {
                    Some(callee) => {
                        effects.samples |= self.samples[callee];
                        effects.blockers += usize::from(self.blocks[callee] && !in_query);
                    }
                    None => {
                        let name = &self.definitions.units[unit].callees[callee];
                        effects.samples |= Builtin::named(name).is_none_or(Builtin::samples);
                    }
                },
                _ => {}
            }
        };
        expressions.for_each(|expression| expression.walk(&mut visit));
        visits
    }
}

/// Marks also each unit from which `callees` leads to a marked one.
fn spread_to_callers(mut marked: Vec<bool>, callees: impl Fn(usize) -> Vec<usize>) -> Vec<bool> {
    let mut callers = vec![Vec::new(); marked.len()];
    for caller in 0..marked.len() {
        callees(caller).into_iter().for_each(|callee| callers[callee].push(caller));
    }
    let mut pending: Vec<_> = (0..marked.len()).filter(|&unit| marked[unit]).collect();
    while let Some(unit) = pending.pop() {
        for &caller in &callers[unit] {
            if !std::mem::replace(&mut marked[caller], true) {
                pending.push(caller);
            }
        }
    }
    marked
}
