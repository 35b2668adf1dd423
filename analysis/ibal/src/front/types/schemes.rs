//! Polymorphism by levels: a definition's own variables are those that nothing outside it has
//! touched, so no environment is searched.

use super::*;

impl Types {
    /// Starts a definition.
    pub fn enter(&mut self) {
        self.level += 1;
    }

    /// Ends a definition, and makes its own variables in these types generic.
    pub fn leave(&mut self, defined: impl IntoIterator<Item = TypeId>) {
        self.level -= 1;
        let mut pending: Stack<_> = defined.into_iter().map(|it| (it, false)).collect();
        while let Some((id, has_parts_done)) = pending.pop() {
            let id = self.find(id);
            let Node { kind, level, .. } = *self.node(id);
            if level <= self.level || level == GENERIC {
                continue;
            }
            if !has_parts_done {
                pending.push((id, true));
                pending.extend(self.children(id).map(|it| (it, false)));
                continue;
            }
            // What turns out to have no variable is never copied or searched again.
            let highest = self.children(id).map(|it| self.node(self.root(it)).level).max();
            self.node_mut(id).level = match kind {
                Kind::Built(..) => highest.unwrap_or(GROUND),
                _ => GENERIC,
            };
        }
    }

    /// A copy with new variables for the generic ones.
    pub fn instance(&mut self, scheme: TypeId) -> TypeId {
        self.instance_with(scheme, &[], &[])
    }

    /// A copy with `arguments` in place of the generic variables `parameters`.
    pub fn instance_with(
        &mut self,
        scheme: TypeId,
        parameters: &[TypeId],
        arguments: &[TypeId],
    ) -> TypeId {
        if self.level_of(scheme) != GENERIC {
            return scheme;
        }
        let walk = self.start_walk();
        for (&parameter, &copy) in parameters.iter().zip(arguments) {
            *self.node_mut(parameter) = Node { walk, copy, ..*self.node(parameter) };
        }
        let mut unfilled = Stack::new();
        let whole = self.copy_of(scheme, &mut unfilled);
        while let Some(copy) = unfilled.pop() {
            let mut parts: Stack<_> = self.children(copy).collect();
            if !self.spend(NODE_COST * (1 + parts.len())) {
                return TypeId::UNKNOWN;
            }
            parts.iter_mut().for_each(|part| *part = self.copy_of(*part, &mut unfilled));
            self.node_mut(copy).kind = match self.node(copy).kind {
                Kind::Built(head, span) => {
                    let start = self.parts.len() as u32;
                    self.parts.extend(parts);
                    Kind::Built(head, Parts { start, ..span })
                }
                Kind::Open(row) => {
                    self.rows.push(self.rows[row as usize].keys().cloned().zip(parts).collect());
                    self.spend(8 * NODE_COST);
                    Kind::Open(self.rows.len() as u32 - 1)
                }
                other => other,
            };
        }
        whole
    }

    /// A new copy has the parts of the original until it is filled.
    fn copy_of(&mut self, id: TypeId, unfilled: &mut Stack<TypeId>) -> TypeId {
        let id = self.find(id);
        let node = *self.node(id);
        if node.level != GENERIC {
            return id;
        }
        if node.walk != self.walks {
            let copy = self.add(node.kind, self.level);
            *self.node_mut(id) = Node { walk: self.walks, copy, ..node };
            unfilled.push(copy);
        }
        self.node(id).copy
    }
}
