//! Follows the data and control dependences of an observation or a call back through its
//! function, to the earliest statement that samples for it.
//!
//! A statement with blocks is taken as a whole. That may wrap more than is needed, never less.

use rustc_hash::FxHashSet;
use surmise_core::{NodeId, Place};

use super::Stretch;
use super::effects::{Effects, Survey};
use crate::program::{Expr, ExprKind, Stmt, StmtKind};
use crate::unit::{Lowered, NameId};

pub struct Slice<'d> {
    /// From the earliest sampling to the site, or the site alone if there is none.
    pub stretch: Stretch<'d>,
    pub samples: bool,
    /// The positions of the parameters on which the stretch's observations depend.
    pub needed_parameters: Vec<usize>,
}

/// `site` is an `observe`, or a call of which the observation needs `needed_arguments`.
/// `None` if the work is too much, or the site is not in the file.
pub fn slice<'d>(
    survey: &Survey<'d>,
    site: Place,
    needed_arguments: Option<&[usize]>,
) -> Option<Slice<'d>> {
    let index = site.unit as usize;
    let unit = &survey.definitions.units[index];
    survey.spend(1)?;
    let path = path_to(&unit.body, site.node);
    let &(block, position) = path.last()?;
    let statement = &block[position];
    let seed = match needed_arguments {
        None => survey.of_expressions(index, statement.expressions())?,
        Some(needed) => call_seed(survey, site, statement, needed)?,
    };
    let stretch = Stretch { unit: index, statements: &block[position..=position] };
    let mut slicer = Slicer { survey, stretch, samples: seed.samples, needs: Needs::default() };
    slicer.needs.add(&seed.reads);

    for (depth, &(block, position)) in path.iter().enumerate().rev() {
        slicer.enclosing(&block[position..=position], depth + 1 == path.len())?;
        for earlier in (0..position).rev() {
            slicer.earlier(&block[earlier..=position])?;
        }
    }
    survey.spend(unit.parameters.len())?;
    let needed_parameters = (unit.parameters.iter().enumerate())
        .filter(|(_, (name, _))| slicer.needs.certain.contains(name))
        .map(|(position, _)| position)
        .collect();
    Some(Slice { stretch: slicer.stretch, samples: slicer.samples, needed_parameters })
}

/// The blocks around `node`, outermost first, each with the position of the statement that holds
/// it. Nodes are numbered in the order of the text.
fn path_to(body: &[Stmt<Lowered>], node: NodeId) -> Vec<(&[Stmt<Lowered>], usize)> {
    let (mut path, mut block) = (Vec::new(), body);
    while let Some(position) = block.partition_point(|s| s.whole <= node).checked_sub(1) {
        path.push((block, position));
        let statement = &block[position];
        if statement.at == node || find(statement, node).is_some() {
            break;
        }
        let starts_before = |inner: &&Vec<Stmt<_>>| inner.first().is_some_and(|s| s.whole <= node);
        block = statement.blocks().filter(starts_before).last().map_or(&[], Vec::as_slice);
    }
    path
}

fn find(statement: &Stmt<Lowered>, node: NodeId) -> Option<&Expr<Lowered>> {
    let mut found = None;
    for expression in statement.expressions() {
        expression.walk(&mut |part| found = found.or((part.at == node).then_some(part)));
    }
    found
}

/// What a callee's observation depends on in the statement that calls it.
fn call_seed(
    survey: &Survey<'_>,
    call: Place,
    statement: &Stmt<Lowered>,
    needed: &[usize],
) -> Option<Effects> {
    let ExprKind::Call { arguments, .. } = &find(statement, call.node)?.kind else { return None };
    let unit = call.unit as usize;
    // Inside a larger expression, its other parts may decide whether the call is made.
    if statement.expressions().next()?.at != call.node {
        return survey.of_expressions(unit, statement.expressions());
    }
    survey.of_expressions(unit, needed.iter().filter_map(|&position| arguments.get(position)))
}

/// The variables whose values matter at the point that the walk has reached.
#[derive(Default)]
struct Needs {
    /// For the observations inside the stretch.
    certain: FxHashSet<NameId>,
    /// Also for the other observations passed, which come inside if the stretch grows.
    if_grown: FxHashSet<NameId>,
}

impl Needs {
    fn add(&mut self, names: &[NameId]) {
        self.certain.extend(names);
        self.if_grown.extend(names);
    }
}

struct Slicer<'s, 'd> {
    survey: &'s Survey<'d>,
    stretch: Stretch<'d>,
    samples: bool,
    needs: Needs,
}

impl<'d> Slicer<'_, 'd> {
    fn grow_to(&mut self, statements: &'d [Stmt<Lowered>]) -> Option<()> {
        (self.stretch.statements, self.samples) = (statements, true);
        self.needs.certain.clone_from(&self.needs.if_grown);
        self.survey.spend(self.needs.certain.len() / 16)
    }

    /// Steps back over the first of `statements`. The last holds the site.
    fn earlier(&mut self, statements: &'d [Stmt<Lowered>]) -> Option<()> {
        let effects = self.survey.of_statement(self.stretch.unit, &statements[0])?;
        let pass = |needed: &mut FxHashSet<NameId>, matters_anyway: bool| {
            let matters = matters_anyway || effects.writes.iter().any(|name| needed.contains(name));
            if matters {
                if let StmtKind::Assign { target, .. } = &statements[0].kind {
                    needed.remove(target);
                }
                needed.extend(&effects.reads);
            }
            matters
        };
        pass(&mut self.needs.if_grown, effects.returns || effects.blockers > 0);
        if pass(&mut self.needs.certain, effects.returns) && effects.samples {
            self.grow_to(statements)?;
        }
        Some(())
    }

    /// Steps out of a statement that holds the site, or is it.
    fn enclosing(&mut self, only: &'d [Stmt<Lowered>], is_site: bool) -> Option<()> {
        let (unit, statement) = (self.stretch.unit, &only[0]);
        let all = self.survey.of_statement(unit, statement)?;
        if all.blockers > 1 || is_site {
            self.needs.if_grown.extend(&all.reads);
        }
        let mut samples = is_site && (self.samples || all.blockers > 1 && all.samples);
        if !is_site {
            let guards = self.survey.of_expressions(unit, statement.expressions())?;
            self.needs.add(&guards.reads);
            samples = guards.samples || matches!(statement.kind, StmtKind::Choice { .. });
        }
        if let StmtKind::While(looped) | StmtKind::DoWhile(looped) = &statement.kind {
            samples |= self.earlier_rounds_sample(&looped.body)?;
        }
        if samples { self.grow_to(only) } else { Some(()) }
    }

    /// Whether a needed value may have been sampled in an earlier round of a loop.
    fn earlier_rounds_sample(&mut self, body: &[Stmt<Lowered>]) -> Option<bool> {
        let effects = body.iter().map(|s| self.survey.of_statement(self.stretch.unit, s));
        let mut pending = effects.collect::<Option<Vec<_>>>()?;
        let mut samples = false;
        loop {
            let before = pending.len();
            self.survey.spend(before)?;
            pending.retain(|effects| {
                let matters = effects.returns
                    || effects.writes.iter().any(|name| self.needs.certain.contains(name));
                if matters {
                    self.needs.add(&effects.reads);
                    samples |= effects.samples;
                }
                !matters
            });
            if pending.len() == before {
                return Some(samples);
            }
        }
    }
}
