//! Finds where each variable of `main` has its final value and is needed no more. It is reported
//! there and forgotten, so that thirty independent coins are not 2^30 states.

use rustc_hash::FxHashMap;
use surmise_core::NodeId;

use crate::program::*;

pub(super) struct Retirement {
    /// By the last statement that mentions them, among those that no branch or loop holds.
    leaving: FxHashMap<NodeId, Vec<Slot>>,
    is_retired: Vec<bool>,
}

impl Retirement {
    pub fn plan(main: &Function) -> Self {
        let mut last = vec![None; main.variables.len()];
        last_mentions(&main.body, &mut last);
        let mut leaving = FxHashMap::<_, Vec<_>>::default();
        for (slot, statement) in (0..).zip(&last) {
            statement.iter().for_each(|&it| leaving.entry(it).or_default().push(Slot(slot)));
        }
        Self { leaving, is_retired: vec![false; last.len()] }
    }

    /// Retires the variables that are not mentioned after this statement.
    pub fn after(&mut self, statement: &Stmt) -> Vec<Slot> {
        let slots = self.leaving.remove(&statement.at).unwrap_or_default();
        slots.iter().for_each(|slot| self.is_retired[slot.0 as usize] = true);
        slots
    }

    pub fn remaining(&self) -> Vec<Slot> {
        (0..).zip(&self.is_retired).filter(|&(_, &it)| !it).map(|(slot, _)| Slot(slot)).collect()
    }
}

fn last_mentions(block: &[Stmt], last: &mut [Option<NodeId>]) {
    for statement in block {
        if let StmtKind::Query { body, .. } | StmtKind::Block(body) = &statement.kind {
            last_mentions(body, last);
            continue;
        }
        let mut mention = |slot: Slot| last[slot.0 as usize] = Some(statement.at);
        each_read(statement, &mut mention);
        each_write(statement, &mut mention);
    }
}

pub(super) fn each_read(statement: &Stmt, visit: &mut impl FnMut(Slot)) {
    statement.walk(&mut |inner, _| {
        for expression in inner.expressions() {
            expression.walk(&mut |it| {
                if let ExprKind::Read(Source::Variable(slot)) = it.kind {
                    visit(slot);
                }
            });
        }
    });
}

pub(super) fn each_write(statement: &Stmt, visit: &mut impl FnMut(Slot)) {
    statement.walk(&mut |inner, _| {
        if let StmtKind::Assign { target, .. }
        | StmtKind::Return { result: Some((target, _)), .. } = inner.kind
        {
            visit(target);
        }
    });
}
