//! Finds where each answer has its final value and its variables are needed no more. It is
//! reported there and forgotten, so that thirty independent coins are not 2^30 states.

use rustc_hash::FxHashMap;
use surmise_core::NodeId;

use crate::program::*;

pub(super) struct Retirement {
    /// By the last statement that mentions their variables, among those that no branch or loop
    /// holds.
    leaving: FxHashMap<NodeId, Vec<u32>>,
    is_retired: Vec<bool>,
}

impl Retirement {
    pub fn of_variables(main: &Function) -> Self {
        Self::after_each(last_mentions(main))
    }

    pub fn of_shown(main: &Function, shown: &[Shown]) -> Self {
        let last = last_mentions(main);
        let latest =
            |it: &Shown| it.value.variables().iter().filter_map(|it| last[it.0 as usize]).max();
        Self::after_each(shown.iter().map(latest).collect())
    }

    fn after_each(statements: Vec<Option<NodeId>>) -> Self {
        let mut leaving = FxHashMap::<_, Vec<_>>::default();
        for (answer, statement) in (0..).zip(&statements) {
            statement.iter().for_each(|&it| leaving.entry(it).or_default().push(answer));
        }
        Self { leaving, is_retired: vec![false; statements.len()] }
    }

    /// Retires the answers whose variables are not mentioned after this statement.
    pub fn after(&mut self, statement: &Stmt) -> Vec<u32> {
        let answers = self.leaving.remove(&statement.at).unwrap_or_default();
        answers.iter().for_each(|&answer| self.is_retired[answer as usize] = true);
        answers
    }

    pub fn remaining(&self) -> Vec<u32> {
        (0..).zip(&self.is_retired).filter(|&(_, &it)| !it).map(|(answer, _)| answer).collect()
    }
}

fn last_mentions(main: &Function) -> Vec<Option<NodeId>> {
    let mut last = vec![None; main.variables.len()];
    note_mentions(&main.body, &mut last);
    last
}

fn note_mentions(block: &[Stmt], last: &mut [Option<NodeId>]) {
    for statement in block {
        if let StmtKind::Query { body, .. } | StmtKind::Block(body) = &statement.kind {
            note_mentions(body, last);
            continue;
        }
        let mut mention = |slot: Slot| last[slot.0 as usize] = Some(statement.at);
        statement.each_read(&mut mention);
        statement.each_write(&mut |slot, _| mention(slot));
    }
}
