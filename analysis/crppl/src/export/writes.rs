//! The variables that a block sets.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use surmise_core::{Budget, Stop};

use crate::program::*;

pub struct Writes {
    /// Set anew before anything can see them, so their old values do not matter.
    pub renewed: Vec<Slot>,
    /// The others. A query must put these back before it tries again.
    pub carried: Vec<Slot>,
}

impl Writes {
    pub fn of(block: &[Stmt], budget: &Budget) -> Result<Self, Stop> {
        let mut scan = Scan {
            written: BTreeSet::new(),
            renewed: IndexSet::new(),
            seen: BTreeSet::new(),
            at_every_exit: None,
            budget,
        };
        scan.block(block)?;
        scan.exit()?;
        let Scan { written, seen, at_every_exit, .. } = scan;
        let always = at_every_exit.unwrap_or_default();
        let (renewed, carried) =
            written.into_iter().partition(|it| always.contains(it) && !seen.contains(it));
        Ok(Self { renewed, carried })
    }
}

struct Scan<'s> {
    written: BTreeSet<Slot>,
    /// Set on every way from the start of the block to here.
    renewed: IndexSet<Slot>,
    /// Read where they may not be renewed yet.
    seen: BTreeSet<Slot>,
    /// Renewed at the end, and at each `return`.
    at_every_exit: Option<IndexSet<Slot>>,
    budget: &'s Budget,
}

impl Scan<'_> {
    fn block(&mut self, block: &[Stmt]) -> Result<(), Stop> {
        block.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Stmt) -> Result<(), Stop> {
        self.budget.step()?;
        for expression in statement.expressions() {
            expression.walk(&mut |part| match part.kind {
                ExprKind::Read(Source::Variable(slot)) if !self.renewed.contains(&slot) => {
                    self.seen.insert(slot);
                }
                _ => {}
            });
        }
        match &statement.kind {
            &StmtKind::Assign { target, .. } => {
                self.written.insert(target);
                self.renewed.insert(target);
            }
            StmtKind::Return { .. } => self.exit()?,
            StmtKind::While(looped) => _ = self.branch(&looped.body)?,
            StmtKind::If { .. } | StmtKind::Choice { .. } => {
                let mut common = None;
                for block in statement.blocks() {
                    intersect(&mut common, &self.branch(block)?);
                }
                self.renewed.extend(common.unwrap_or_default());
            }
            _ => statement.blocks().try_for_each(|block| self.block(block))?,
        }
        Ok(())
    }

    /// What a block that may not run would renew.
    fn branch(&mut self, block: &[Stmt]) -> Result<IndexSet<Slot>, Stop> {
        let before = self.renewed.len();
        self.block(block)?;
        Ok(self.renewed.drain(before..).collect())
    }

    fn exit(&mut self) -> Result<(), Stop> {
        intersect(&mut self.at_every_exit, &self.renewed);
        self.budget.spend(self.renewed.len())
    }
}

fn intersect(common: &mut Option<IndexSet<Slot>>, with: &IndexSet<Slot>) {
    common.get_or_insert_with(|| with.clone()).retain(|slot| with.contains(slot));
}
