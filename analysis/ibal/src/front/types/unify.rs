//! Makes two types one.

use super::*;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Mismatch {
    /// The innermost parts that differ.
    Differ {
        found: TypeId,
        needed: TypeId,
    },
    Lacks {
        record: TypeId,
        field: Name,
    },
    /// A type would have to contain itself.
    Infinite,
}

enum Task {
    Unify,
    /// Their parts are one by now. Merging any earlier would hide those from the search for
    /// infinite types, and from the message.
    Merge,
}

type Tasks = Stack<(Task, TypeId, TypeId)>;

impl Types {
    pub fn unify(&mut self, found: TypeId, needed: TypeId) -> Result<(), Mismatch> {
        if found == needed {
            return Ok(());
        }
        let mut tasks = Tasks::new();
        tasks.push((Task::Unify, found, needed));
        while let Some((task, found, needed)) = tasks.pop()
            && self.spend(1)
        {
            let (found, needed) = (self.find(found), self.find(needed));
            match task {
                _ if found == needed => {}
                Task::Unify => self.compare(found, needed, &mut tasks)?,
                Task::Merge => self.merge(found, needed),
            }
        }
        Ok(())
    }

    fn compare(
        &mut self,
        found: TypeId,
        needed: TypeId,
        tasks: &mut Tasks,
    ) -> Result<(), Mismatch> {
        let pairs: Stack<_> = match (self.node(found).kind, self.node(needed).kind) {
            (Kind::Variable, _) => return self.bind(found, needed),
            (_, Kind::Variable) => return self.bind(needed, found),
            (Kind::Unknown, _) | (_, Kind::Unknown) => return Ok(()),
            (Kind::Open(_), Kind::Open(_) | Kind::Built(Head::Record(_), _)) => {
                self.shared_fields(found, needed)?
            }
            (Kind::Built(Head::Record(_), _), Kind::Open(_)) => {
                self.shared_fields(needed, found)?.into_iter().map(|(a, b)| (b, a)).collect()
            }
            (Kind::Built(head, parts), Kind::Built(other, others))
                if head == other && parts.len == others.len =>
            {
                self.children(found).zip(self.children(needed)).collect()
            }
            (Kind::Built(Head::Record(_), _), Kind::Built(Head::Record(_), _)) => {
                let lack = |record, other| {
                    let own = self.field_names(record);
                    let field =
                        self.field_names(other).iter().find(|it| own.binary_search(it).is_err());
                    Some(Mismatch::Lacks { record, field: field?.clone() })
                };
                let mismatch = lack(found, needed).or_else(|| lack(needed, found));
                return Err(mismatch.unwrap_or(Mismatch::Differ { found, needed }));
            }
            _ => return Err(Mismatch::Differ { found, needed }),
        };
        self.spend(pairs.len());
        tasks.push((Task::Merge, found, needed));
        tasks.extend(pairs.into_iter().rev().map(|(found, needed)| (Task::Unify, found, needed)));
        Ok(())
    }

    /// The types that each gives to the fields that both have.
    fn shared_fields(
        &mut self,
        open: TypeId,
        other: TypeId,
    ) -> Result<Stack<(TypeId, TypeId)>, Mismatch> {
        let Kind::Open(row) = self.node(open).kind else { return Ok(Stack::new()) };
        self.make_room(open, other)?;
        if let Kind::Open(other_row) = self.node(other).kind {
            self.make_room(other, open)?;
            let (own, others) = (&self.rows[row as usize], &self.rows[other_row as usize]);
            let fewer = if own.len() < others.len() { own } else { others };
            return Ok(fewer
                .keys()
                .filter_map(|it| Some((*own.get(it)?, *others.get(it)?)))
                .collect());
        }
        let pair = |(field, &own): (&Name, &TypeId)| match self.closed_field(other, field) {
            Some(others) => Ok((own, others)),
            None => Err(Mismatch::Lacks { record: other, field: field.clone() }),
        };
        self.rows[row as usize].iter().map(pair).collect()
    }

    fn merge(&mut self, one: TypeId, other: TypeId) {
        let (gone, kept) = match (self.node(one).kind, self.node(other).kind) {
            (Kind::Open(row), Kind::Open(kept)) => {
                let (row, kept) = (row as usize, kept as usize);
                if self.rows[row].len() > self.rows[kept].len() {
                    self.rows.swap(row, kept);
                }
                let fewer = std::mem::take(&mut self.rows[row]);
                self.rows[kept].extend(fewer);
                (one, other)
            }
            (_, Kind::Open(_)) => (other, one),
            (Kind::Open(_), _) => (one, other),
            // The lower level is the better bound.
            _ if self.node(one).level < self.node(other).level => (other, one),
            _ => (one, other),
        };
        self.node_mut(gone).kind = Kind::SameAs(kept);
    }

    fn bind(&mut self, variable: TypeId, to: TypeId) -> Result<(), Mismatch> {
        self.make_room(variable, to)?;
        // A search that was cut short may have missed a cycle.
        if !self.is_spent() {
            self.node_mut(variable).kind = Kind::SameAs(to);
        }
        Ok(())
    }

    /// Checks that `variable` is not within `other`, and lowers that to the variable's level.
    fn make_room(&mut self, variable: TypeId, other: TypeId) -> Result<(), Mismatch> {
        let (level, walk) = (self.node(variable).level, self.start_walk());
        let (mut pending, mut is_within) = (Stack::from_slice(&[other]), false);
        while let Some(id) = pending.pop()
            && self.spend(1)
        {
            let id = self.find(id);
            let node = self.node_mut(id);
            is_within |= id == variable;
            if node.level >= level && node.walk != walk {
                (node.level, node.walk) = (level, walk);
                pending.extend(self.children(id));
            }
        }
        if is_within { Err(Mismatch::Infinite) } else { Ok(()) }
    }
}
