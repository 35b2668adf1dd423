//! Runs of `else if` and of choices, whose guards may need statements before them.

use super::function::{MOST_NESTED, Writer};
use super::layout::Item;
use super::text::Text;
use crate::program::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fork {
    If,
    Choice,
}

pub struct Arm {
    /// What must run before the guard is evaluated, if no earlier arm is taken.
    pub before: Vec<Item>,
    pub guard: Text,
    pub body: Vec<Item>,
}

impl Writer<'_> {
    /// Each guard that needs statements opens a block. A flag carries a long run of them on.
    pub fn branches(&mut self, fork: Fork, arms: Vec<Arm>, otherwise: Vec<Item>) {
        let mut groups: Vec<Vec<Arm>> = Vec::new();
        for arm in arms {
            match groups.last_mut() {
                Some(group) if arm.before.is_empty() => group.push(arm),
                _ => groups.push(vec![arm]),
            }
        }
        if groups.len() <= MOST_NESTED {
            let mut items = self.nested(fork, groups, otherwise);
            return self.items.append(&mut items);
        }
        let (open, mut otherwise) = (self.fresh("undecided", Type::Boolean), otherwise);
        let set = |truth| Item::Simple(format!("{open} := {truth}"));
        self.items.push(set(true));
        let mut groups = groups.into_iter();
        while groups.len() > 0 {
            let some: Vec<_> = groups.by_ref().take(MOST_NESTED).collect();
            let is_last = groups.len() == 0;
            let rest = if is_last { std::mem::take(&mut otherwise) } else { vec![set(true)] };
            let items = [set(false)].into_iter().chain(self.nested(fork, some, rest)).collect();
            let body = self.finish(items);
            self.push(Item::headed(format!("if {open}"), body.items), body.may_block);
        }
    }

    /// Each group is one statement, in the last block of the one before it.
    fn nested(&mut self, fork: Fork, groups: Vec<Vec<Arm>>, otherwise: Vec<Item>) -> Vec<Item> {
        groups.into_iter().rev().fold(otherwise, |rest, group| {
            let (mut items, mut parts, mut may_block) = (Vec::new(), Vec::new(), false);
            let mut lead = String::new();
            let mut add = |head, body| {
                let body = self.finish(body);
                may_block |= body.may_block;
                parts.push((head, body.items));
            };
            for Arm { mut before, guard, body } in group {
                items.append(&mut before);
                let (head, next) = match fork {
                    Fork::If if lead.is_empty() => (format!("if {guard}"), "else".to_owned()),
                    Fork::If => (format!("else if {guard}"), lead),
                    Fork::Choice => (lead, format!("[{guard}]")),
                };
                add(head, body);
                lead = next;
            }
            if fork == Fork::Choice || !rest.is_empty() {
                add(lead, rest);
            }
            items.push(Item::Compound(parts, None));
            items.extend(may_block.then_some(Item::Checkpoint));
            items
        })
    }
}
