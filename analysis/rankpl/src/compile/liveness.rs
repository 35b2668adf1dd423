//! Which slots may still be read at each point. States that differ only in the others are alike.

use fixedbitset::FixedBitSet as Slots;
use surmise_core::{Budget, Stop};

use crate::code::{
    Expr, ExprKind, Function, Link, Operation, RESULT, Step, Stmt, StmtKind, Target,
};

/// The slots that a function may read before it writes them, less its parameters.
pub fn live_on_entry(function: &mut Function, budget: &Budget) -> Result<Slots, Stop> {
    let mut live = walk(function, false, budget)?;
    function.parameters.iter().for_each(|parameter| live.remove(parameter.slot));
    Ok(live)
}

pub fn mark_dead_slots(function: &mut Function, budget: &Budget) -> Result<(), Stop> {
    walk(function, true, budget).map(drop)
}

fn walk(function: &mut Function, marking: bool, budget: &Budget) -> Result<Slots, Stop> {
    let none = Slots::with_capacity(function.slots.len());
    let mut named = none.clone();
    named.extend((0..function.slots.len()).filter(|&slot| function.slots[slot].is_some()));
    let mut walk = Walk {
        links: &function.links,
        named,
        budget,
        marking,
        after_break: none.clone(),
        after_return: none.clone(),
        written: none.clone(),
    };
    let mut live = none;
    function.body.iter_mut().rev().try_for_each(|s| walk.statement(s, &mut live))?;
    Ok(live)
}

/// Goes backwards, turning what is live after a statement into what is live before it.
struct Walk<'f> {
    links: &'f [Link],
    named: Slots,
    budget: &'f Budget,
    marking: bool,
    after_break: Slots,
    after_return: Slots,
    /// What the current statement writes.
    written: Slots,
}

impl Walk<'_> {
    fn statement(&mut self, statement: &mut Stmt, live: &mut Slots) -> Result<(), Stop> {
        self.budget.spend(1 + live.len() / 512)?;
        if !self.marking {
            return self.transfer(statement, live);
        }
        let after = live.clone();
        let outer = std::mem::replace(&mut self.written, Slots::with_capacity(live.len()));
        self.transfer(statement, live)?;
        let held = self.written.union(live);
        statement.dead = held.filter(|&slot| !after[slot] && slot != RESULT).collect();
        self.written.union_with(&outer);
        if holds_statements(&statement.kind) {
            // A dead variable may be cleared already on some paths, so its table would be wrong.
            statement.after.retain(|probe| after[probe.slot]);
        }
        Ok(())
    }

    fn transfer(&mut self, statement: &mut Stmt, live: &mut Slots) -> Result<(), Stop> {
        use StmtKind::*;
        match &mut statement.kind {
            Unknown => live.union_with(&self.named),
            Reset => live.clear(),
            Fail => {}
            Break => live.clone_from(&self.after_break),
            Return(value, _) => {
                live.clone_from(&self.after_return);
                self.read(value, live);
            }
            Block(all) => all.iter_mut().rev().try_for_each(|s| self.statement(s, live))?,
            Either(options) => self.sides(options, live)?,
            If(condition, sides) => {
                self.sides(&mut sides[..], live)?;
                self.read(condition, live);
            }
            Normally(choice) => {
                let mut exceptional = live.clone();
                let outer = (self.after_break.clone(), self.after_return.clone());
                let mut degree = Slots::with_capacity(live.len());
                self.read(&choice.degree, &mut degree);
                for end in [&mut exceptional, &mut self.after_break, &mut self.after_return] {
                    end.union_with(&degree);
                }
                self.statement(&mut choice.exceptional, &mut exceptional)?;
                (self.after_break, self.after_return) = outer;
                self.statement(&mut choice.normal, live)?;
                live.union_with(&exceptional);
                live.union_with(&degree);
            }
            Loop(looping) => {
                let outer = std::mem::replace(&mut self.after_break, live.clone());
                let marking = std::mem::replace(&mut self.marking, false);
                // One round adds all that any number of rounds can.
                let mut body = live.clone();
                self.statement(&mut looping.body, &mut body)?;
                live.union_with(&body);
                self.read(&looping.condition, live);
                self.prelude(&statement.prelude, live);
                if marking {
                    self.marking = true;
                    self.statement(&mut looping.body, &mut live.clone())?;
                }
                self.after_break = outer;
            }
            Assign(target, value) | Update(target, value) => {
                self.write(target, live);
                self.read(value, live);
            }
            Increment(target, _) => {
                self.write(target, live);
                if let Target::Variable { slot, .. } = target {
                    live.insert(*slot);
                }
            }
            CurrentRank(target) => {
                self.write(target, live);
                // It shows the rank of each state, so no two may merge that differ at all.
                live.union_with(&self.named);
            }
            Observe(operand, _) | Cut(operand) | Assert(operand) => self.read(operand, live),
            Print(operand) | PrintRanking(operand, _) => self.read(operand, live),
            SoftObserve(soft) => {
                self.read(&soft.strength, live);
                self.read(&soft.condition, live);
            }
            AssertRanked(subject, pairs) => {
                pairs.iter().chain([&*subject]).for_each(|operand| self.read(operand, live));
            }
        }
        self.prelude(&statement.prelude, live);
        Ok(())
    }

    fn sides(&mut self, sides: &mut [Stmt], live: &mut Slots) -> Result<(), Stop> {
        let after = std::mem::replace(live, Slots::with_capacity(live.len()));
        for side in sides {
            let mut before = after.clone();
            self.statement(side, &mut before)?;
            live.union_with(&before);
        }
        Ok(())
    }

    fn prelude(&mut self, prelude: &[Step], live: &mut Slots) {
        for Step::Rank { slot, condition: operand, .. } | Step::Draw(slot, operand) in
            prelude.iter().rev()
        {
            live.remove(*slot);
            self.written.insert(*slot);
            self.read(operand, live);
        }
    }

    fn write(&mut self, target: &Target, live: &mut Slots) {
        match target {
            Target::Parts(_, parts) => parts.iter().rev().for_each(|part| self.write(part, live)),
            Target::Variable { slot, indices, .. } => {
                self.written.insert(*slot);
                live.set(*slot, !indices.is_empty());
                indices.iter().for_each(|index| self.read(index, live));
            }
        }
    }

    fn read(&self, expression: &Expr, live: &mut Slots) {
        match expression.kind {
            ExprKind::Variable(slot) | ExprKind::Held(slot) | ExprKind::Rank(slot) => {
                live.insert(slot);
            }
            ExprKind::Apply(Operation::Call(link) | Operation::Infer(link), _) => {
                live.extend(self.links[link].inherited.iter().map(|&(source, _)| source));
            }
            _ => {}
        }
        expression.for_each_operand(|operand| self.read(operand, live));
    }
}

fn holds_statements(kind: &StmtKind) -> bool {
    use StmtKind::*;
    matches!(kind, Block(_) | If(..) | Loop(_) | Normally(_) | Either(_))
}
