//! Lets variables that are never in use at once share a slot.
//!
//! Copying and comparing a state costs its width. Without this, a model that is written out step
//! by step, each with variables of its own, would cost the square of its length.

use surmise_core::{Budget, Stop};

use super::liveness::live_on_entry;
use crate::code::{Expr, ExprKind, Function, RESULT, Slot, Step, Stmt, StmtKind, Target};

/// Needs the dead slots marked: they tell where a variable that only a callee reads is last used.
pub fn pack(functions: &mut [Function], budget: &Budget) -> Result<(), Stop> {
    let mut moves = Vec::new();
    for function in functions.iter_mut() {
        moves.push(share_slots(function, budget)?);
    }
    for (function, moved) in functions.iter_mut().zip(&moves) {
        let mut renumber = |slot: &mut Slot| *slot = moved[*slot];
        function.parameters.iter_mut().for_each(|parameter| renumber(&mut parameter.slot));
        function.body.iter_mut().for_each(|statement| statement.visit_slots(&mut renumber));
        for link in &mut function.links {
            for (source, slot) in &mut link.inherited {
                (*source, *slot) = (moved[*source], moves[link.callee][*slot]);
            }
        }
    }
    Ok(())
}

/// Shortens the function's list of slots, and gives the new number of each old one.
fn share_slots(function: &mut Function, budget: &Budget) -> Result<Vec<Slot>, Stop> {
    let count = function.slots.len();
    // After a `reset`, a variable may be read that nothing wrote, and must then have no value.
    if function.resets {
        return Ok((0..count).collect());
    }
    // For each slot, the first and the last statement of the body that need it.
    let mut spans = vec![None; count];
    let entering = live_on_entry(function, budget)?;
    for slot in entering.ones().chain(function.parameters.iter().map(|p| p.slot)) {
        spans[slot] = Some((0, 0));
    }
    for (index, statement) in function.body.iter_mut().enumerate() {
        statement.visit_slots(&mut |slot| spans[*slot].get_or_insert((index, index)).1 = index);
    }
    let mut starting = vec![Vec::new(); function.body.len() + 1];
    let mut ending = starting.clone();
    for slot in (0..count).filter(|&slot| slot != RESULT) {
        let (first, last) = spans[slot].unwrap_or_default();
        starting[first].push(slot);
        ending[last].push(slot);
    }

    let names = std::mem::replace(&mut function.slots, vec![None]);
    let pool = |slot: Slot| usize::from(names[slot].is_some());
    let (mut moved, mut free) = (vec![RESULT; count], [Vec::new(), Vec::new()]);
    for (starting, ending) in starting.into_iter().zip(ending) {
        for slot in starting {
            moved[slot] = free[pool(slot)].pop().unwrap_or_else(|| {
                function.slots.push(names[slot].clone());
                function.slots.len() - 1
            });
        }
        ending.into_iter().for_each(|slot| free[pool(slot)].push(moved[slot]));
    }
    Ok(moved)
}

trait HoldsSlots {
    fn visit_slots(&mut self, visit: &mut impl FnMut(&mut Slot));
}

impl<T: HoldsSlots> HoldsSlots for [T] {
    fn visit_slots(&mut self, visit: &mut impl FnMut(&mut Slot)) {
        self.iter_mut().for_each(|part| part.visit_slots(visit));
    }
}

impl HoldsSlots for Stmt {
    fn visit_slots(&mut self, visit: &mut impl FnMut(&mut Slot)) {
        use StmtKind::*;
        self.dead.iter_mut().for_each(&mut *visit);
        self.before.iter_mut().chain(&mut self.after).for_each(|probe| visit(&mut probe.slot));
        for Step::Rank { slot, condition: operand, .. } | Step::Draw(slot, operand) in
            &mut self.prelude
        {
            visit(slot);
            operand.visit_slots(visit);
        }
        match &mut self.kind {
            Unknown | Reset | Break | Fail => {}
            Block(all) | Either(all) => all.visit_slots(visit),
            If(condition, sides) => {
                condition.visit_slots(visit);
                sides.visit_slots(visit);
            }
            Loop(looping) => {
                looping.condition.visit_slots(visit);
                looping.body.visit_slots(visit);
            }
            Normally(choice) => {
                choice.degree.visit_slots(visit);
                choice.normal.visit_slots(visit);
                choice.exceptional.visit_slots(visit);
            }
            Assign(target, value) | Update(target, value) => {
                target.visit_slots(visit);
                value.visit_slots(visit);
            }
            Increment(target, _) | CurrentRank(target) => target.visit_slots(visit),
            Return(operand, _) | Observe(operand, _) | Cut(operand) => operand.visit_slots(visit),
            Assert(operand) | Print(operand) | PrintRanking(operand, _) => {
                operand.visit_slots(visit)
            }
            SoftObserve(soft) => {
                soft.strength.visit_slots(visit);
                soft.condition.visit_slots(visit);
            }
            AssertRanked(subject, pairs) => {
                subject.visit_slots(visit);
                pairs.visit_slots(visit);
            }
        }
    }
}

impl HoldsSlots for Target {
    fn visit_slots(&mut self, visit: &mut impl FnMut(&mut Slot)) {
        match self {
            Target::Parts(_, parts) => parts.visit_slots(visit),
            Target::Variable { slot, indices, .. } => {
                visit(slot);
                indices.visit_slots(visit);
            }
        }
    }
}

impl HoldsSlots for Expr {
    fn visit_slots(&mut self, visit: &mut impl FnMut(&mut Slot)) {
        use ExprKind::*;
        match &mut self.kind {
            Constant(_) | Fault(_) => {}
            Variable(slot) | Held(slot) | Rank(slot) => visit(slot),
            Apply(_, operands) | Chain(operands, _) | Logic(operands, _) => {
                operands.visit_slots(visit)
            }
            Binary(_, operands) => operands.visit_slots(visit),
            Conditional(operands) => operands.visit_slots(visit),
            Choice(options, degrees) => {
                options.visit_slots(visit);
                degrees.visit_slots(visit);
            }
        }
    }
}
