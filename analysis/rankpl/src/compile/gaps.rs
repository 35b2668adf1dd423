//! Lets a preview go on past a half-typed assignment in the entry's body.
//!
//! An assignment that rules nothing out leaves the ranking of all other variables as it was. So it
//! can be left out, and so can each such assignment that reads its variable. Any other statement
//! that depends on one of them is unknown.

use rustc_hash::FxHashSet;
use surmise_core::Name;

use super::Compiler;
use crate::code::{ExprKind, Operation, Stmt, StmtKind};
use crate::hir::{self, Target};

#[derive(Default)]
pub struct Gaps {
    /// The variables whose latest assignment was left out.
    unknown: FxHashSet<Name>,
    /// Whether a function reads one that is or was unknown, and so any call may.
    reaches_calls: bool,
    /// What the functions read, gathered at the first gap.
    read_in_calls: Option<FxHashSet<Name>>,
}

impl Gaps {
    pub fn statement(&mut self, compiler: &mut Compiler<'_>, statement: &hir::Stmt) -> Stmt {
        if let hir::StmtKind::Broken(Some(variable)) = &statement.kind {
            return self.leave_out(compiler, statement, variable);
        }
        let (first_site, calls, current_ranks) =
            (compiler.sites.len(), compiler.calls, compiler.current_ranks);
        let compiled = compiler.statement(statement);
        if self.unknown.is_empty() {
            return compiled;
        }
        let assigned = match &statement.kind {
            hir::StmtKind::Assign(Target::Variable(variable, indices), _) if indices.is_empty() => {
                Some(&variable.name)
            }
            _ => None,
        };
        // An assignment's first site is its target, which it does not read.
        let sites = &compiler.sites[first_site + usize::from(assigned.is_some())..];
        let has_call = compiler.calls > calls;
        let depends = sites.iter().any(|site| self.unknown.contains(&site.subject))
            || has_call && self.reaches_calls
            // The rank of an alternative comes from all its variables.
            || compiler.current_ranks > current_ranks;
        match (depends, assigned) {
            (false, _) => {
                if let Some(variable) = assigned {
                    self.unknown.remove(variable);
                }
                compiled
            }
            (true, Some(variable)) if !has_call && !chooses_from_range(&compiled) => {
                self.leave_out(compiler, statement, variable)
            }
            (true, _) => compiler.assemble(compiled.at, |_| StmtKind::Unknown),
        }
    }

    fn leave_out(
        &mut self,
        compiler: &mut Compiler<'_>,
        statement: &hir::Stmt,
        variable: &Name,
    ) -> Stmt {
        let read_in_calls = self.read_in_calls.get_or_insert_with(|| {
            let file = compiler.file;
            let calls = file.units.iter().flat_map(|unit| &unit.facts.calls);
            let called: FxHashSet<_> =
                calls.filter_map(|call| file.callee(&call.callee.name, call.builtin)).collect();
            let reads = called.into_iter().flat_map(|unit| &file.units[unit].facts.reads);
            reads.map(|(read, _)| read.name.clone()).collect()
        });
        self.reaches_calls |= read_in_calls.contains(variable);
        self.unknown.insert(variable.clone());
        compiler.assemble(compiler.place(statement.id), |_| StmtKind::Block(Vec::new()))
    }
}

/// An empty range has nothing to choose, and so rules its alternative out.
fn chooses_from_range(statement: &Stmt) -> bool {
    let is_range = |kind: &ExprKind| matches!(kind, ExprKind::Apply(Operation::RangeChoice, _));
    matches!(&statement.kind, StmtKind::Assign(_, value) if value.contains(&is_range))
}
