//! What a complete search shows that no run gets to.

use rustc_hash::FxHashSet;
use surmise_core::Place;

use super::Run;
use crate::code::Pc;
use crate::program::{Function, Stmt};

pub struct Reach<'r> {
    run: Run<'r>,
    /// The statements and options that are reached. Those of `main` may be compiled twice.
    reached: FxHashSet<Place>,
}

impl<'r> Reach<'r> {
    pub fn of(run: Run<'r>) -> Self {
        let arms = run.code.arms.iter().map(|arm| (arm.at, arm.start));
        let all = run.code.statements.iter().copied().chain(arms);
        Self { run, reached: all.filter(|&(_, pc)| run.reaches(pc)).map(|(at, _)| at).collect() }
    }

    pub fn reaches(&self, statement: Place) -> bool {
        self.reached.contains(&statement)
    }

    /// The functions that run.
    pub fn functions(&self) -> impl Iterator<Item = &'r Function> + use<'r> {
        let run = self.run;
        let called = run.code.routines.iter().filter(move |routine| run.reaches(routine.entry));
        called.map(move |routine| &run.program[routine.function])
    }

    /// For each block that is entered or could be: the statements from its first unreached one on.
    pub fn dead_ends<'f>(&self, function: &'f Function) -> Vec<&'f [Stmt]> {
        let (mut ends, mut open) = (Vec::new(), vec![&function.body]);
        while let Some(block) = open.pop() {
            let reached = block.iter().take_while(|it| self.reaches(function.place(it.at))).count();
            open.extend(block[..reached].iter().flat_map(Stmt::blocks));
            ends.extend(Some(&block[reached..]).filter(|rest| !rest.is_empty()));
        }
        ends
    }

    pub fn unreached(&self) -> Vec<Place> {
        let Run { program, code, .. } = self.run;
        // A file of functions alone is not yet a program.
        if program[program.main].body.is_empty() {
            return Vec::new();
        }
        let statements = program.functions.iter().flat_map(|function| {
            self.dead_ends(function).into_iter().flatten().map(|it| function.place(it.whole))
        });
        let arms = code.arms.iter().filter(|arm| self.run.reaches(arm.choice));
        let arms = arms.map(|arm| arm.at).filter(|at| !self.reached.contains(at));
        let mut places: Vec<_> = statements.chain(arms).collect();
        places.sort();
        places.dedup();
        places
    }
}

impl Run<'_> {
    pub(super) fn reaches(self, pc: Pc) -> bool {
        self.inference.findings.is_reached[pc as usize]
    }
}
