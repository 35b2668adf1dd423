//! A term taken apart, and put together again.
//!
//! On closing, a cell that nothing uses is dropped, and one with a single user moves inside that
//! user. That is where independence comes from: such a user has a table of its own.

use smallvec::SmallVec;

use super::terms::{Operands, Ref, Slot, SlotList, TermId};
use super::{Quit, Reducer};
use crate::head::Head;

/// Names a set of cells that are closed over together.
pub type Owner = u64;

/// The owner of a frame's cells at first.
pub(super) const EVERYONE: Owner = 0;
const NO_USER: Owner = 1;
const MANY_USERS: Owner = 2;
pub(super) const FIRST_FREE_OWNER: Owner = 3;

/// The slots below `holes` lie outside. The others are its cells.
#[derive(Clone, Default)]
pub struct Frame {
    pub(super) holes: u32,
    cells: SmallVec<[Cell; 4]>,
    /// For new cells.
    pub(super) owner: Owner,
}

#[derive(Clone, Copy)]
struct Cell {
    content: Ref,
    owner: Owner,
    user: Owner,
}

impl Frame {
    /// The slot after its last cell.
    pub fn end(&self) -> Slot {
        self.holes + self.cells.len() as u32
    }

    pub fn content(&self, slot: Slot) -> Ref {
        self.cells[(slot - self.holes) as usize].content
    }

    pub fn set_content(&mut self, slot: Slot, content: Ref) {
        self.cell(slot).content = content;
    }

    pub fn hand_over(&mut self, slot: Slot, owner: Owner) {
        self.cell(slot).owner = owner;
    }

    fn cell(&mut self, slot: Slot) -> &mut Cell {
        &mut self.cells[(slot - self.holes) as usize]
    }

    fn owns(&self, slot: Slot, owner: Owner) -> bool {
        slot.checked_sub(self.holes).is_some_and(|cell| self.cells[cell as usize].owner == owner)
    }

    fn add(&mut self, content: Ref, owner: Owner) -> Ref {
        self.cells.push(Cell { content, owner, user: NO_USER });
        Ref::hole(self.end() - 1)
    }
}

impl Reducer<'_> {
    pub fn new_owner(&mut self) -> Owner {
        self.next_owner += 1;
        self.next_owner - 1
    }

    /// A frame for a term alone, whose holes keep their numbers.
    pub(super) fn unpack(&mut self, term: TermId) -> (Frame, Operands) {
        let mut frame = Frame { holes: self.terms.get(term).holes, ..Frame::default() };
        self.terms.cells(term).iter().for_each(|&content| _ = frame.add(content, EVERYONE));
        (frame, self.terms.operands(term).into())
    }

    /// Gives the operands of a term, and adds its cells to the frame.
    pub(super) fn open(&mut self, frame: &mut Frame, it: Ref) -> Operands {
        self.open_for(frame, it, frame.owner)
    }

    fn open_for(&mut self, frame: &mut Frame, it: Ref, owner: Owner) -> Operands {
        let (holes, first_cell) = (self.terms.get(it.term).holes, frame.end());
        let place = |this: &mut Self, part| {
            this.terms.renamed(part, |terms, slot| match slot.checked_sub(holes) {
                Some(cell) => first_cell + cell,
                None => terms.slot(it.slots, slot),
            })
        };
        for index in 0..self.terms.cells(it.term).len() {
            frame.add(place(self, self.terms.cells(it.term)[index]), owner);
        }
        let mut operands = Operands::from_slice(self.terms.operands(it.term));
        operands.iter_mut().for_each(|operand| *operand = place(self, *operand));
        operands
    }

    /// The same value in a form that may be used many times. What is known of it stays in sight.
    pub fn share(&mut self, frame: &mut Frame, it: Ref) -> Ref {
        let term = *self.terms.get(it.term);
        if term.is_copyable {
            return it;
        }
        if !term.head.is_value() {
            return frame.add(it, frame.owner);
        }
        let mut parts = self.open(frame, it);
        for part in parts.iter_mut().filter(|part| !self.terms.get(part.term).is_copyable) {
            *part = frame.add(*part, frame.owner);
        }
        self.terms.node(term.head, &parts)
    }

    /// Takes in all the cells of a frame that are in use.
    pub fn close(&mut self, frame: &mut Frame, it: Ref) -> Result<Ref, Quit> {
        self.close_over(frame, it, EVERYONE)
    }

    /// Takes in the cells of one owner, which nothing else may use afterwards.
    pub fn close_over(
        &mut self,
        frame: &mut Frame,
        mut it: Ref,
        owner: Owner,
    ) -> Result<Ref, Quit> {
        while let Some(slot) = it.as_hole().filter(|&slot| frame.owns(slot, owner)) {
            it = frame.content(slot);
        }
        if !self.terms.slots(it.slots).any(|slot| frame.owns(slot, owner)) {
            return Ok(it);
        }
        let (head, operands) = (self.terms.head(it.term), self.open_for(frame, it, owner));
        self.budget.descend(|| self.pack(frame, head, operands, owner))
    }

    pub(super) fn pack(
        &mut self,
        frame: &mut Frame,
        head: Head,
        mut operands: Operands,
        owner: Owner,
    ) -> Result<Ref, Quit> {
        let used = self.new_owner();
        let order = self.users_last(frame, &operands, owner, used);
        if order.is_empty() {
            return Ok(self.terms.node(head, &operands));
        }
        self.budget.spend(order.len())?;
        let first = self.next_owner;
        self.next_owner += operands.len() as Owner;
        for (operand, user) in operands.iter().zip(first..) {
            self.claim(frame, *operand, used, if head.is_barrier() { MANY_USERS } else { user });
        }
        let mut shared = SmallVec::<[(Slot, Owner); 4]>::new();
        for &slot in order.iter().rev() {
            let Cell { content, user, .. } = *frame.cell(slot);
            frame.cell(slot).owner = user;
            let inner = if user == MANY_USERS { self.new_owner() } else { user };
            shared.extend((user == MANY_USERS).then_some((slot, inner)));
            self.claim(frame, content, used, inner);
        }
        for (operand, user) in operands.iter_mut().zip(first..) {
            *operand = self.close_over(frame, *operand, user)?;
        }
        shared.sort_unstable();
        let mut cells = SmallVec::<[(Slot, Ref); 4]>::new();
        for (slot, inner) in shared {
            cells.push((slot, self.close_over(frame, frame.content(slot), inner)?));
        }
        Ok(self.terms.owning(head, &operands, &cells))
    }

    /// Hands the cells of `owner` that the operands lead to over to `used`, and lists them.
    fn users_last(
        &self,
        frame: &mut Frame,
        operands: &[Ref],
        owner: Owner,
        used: Owner,
    ) -> SlotList {
        let (mut order, mut open) = (SlotList::new(), SmallVec::<[(Slot, bool); 8]>::new());
        open.extend(
            operands.iter().flat_map(|it| self.terms.slots(it.slots)).map(|slot| (slot, false)),
        );
        while let Some((slot, is_done)) = open.pop() {
            if is_done {
                order.push(slot);
            } else if frame.owns(slot, owner) {
                let cell = frame.cell(slot);
                (cell.owner, cell.user) = (used, NO_USER);
                open.push((slot, true));
                open.extend(self.terms.slots(cell.content.slots).map(|slot| (slot, false)));
            }
        }
        order
    }

    fn claim(&self, frame: &mut Frame, it: Ref, used: Owner, user: Owner) {
        for slot in self.terms.slots(it.slots) {
            if frame.owns(slot, used) {
                let cell = frame.cell(slot);
                cell.user =
                    if cell.user == NO_USER || cell.user == user { user } else { MANY_USERS };
            }
        }
    }

    /// Puts a copyable value in place of a slot, in the operands and in every cell.
    pub(super) fn fill(
        &mut self,
        frame: &mut Frame,
        operands: &mut [Ref],
        slot: Slot,
        value: Ref,
    ) -> Result<(), Quit> {
        self.budget.spend(frame.cells.len())?;
        for part in frame.cells.iter_mut().map(|cell| &mut cell.content).chain(operands) {
            *part = self.substitute(*part, slot, value)?;
        }
        Ok(())
    }

    pub fn substitute(&mut self, it: Ref, slot: Slot, value: Ref) -> Result<Ref, Quit> {
        let Some(hole) = self.terms.slots(it.slots).position(|it| it == slot) else {
            return Ok(it);
        };
        if it.as_hole().is_some() {
            return Ok(value);
        }
        // The value is put in the term's own numbers. Slots that are new to the term come last.
        let mut outer: SlotList = self.terms.slots(it.slots).collect();
        let mut number = |slot| {
            let known = outer.iter().position(|&it| it == slot);
            outer.extend(known.is_none().then_some(slot));
            known.unwrap_or(outer.len() - 1) as Slot
        };
        let inner: SlotList = self.terms.slots(value.slots).map(&mut number).collect();
        let key = (it.term, hole as Slot, Ref { slots: self.terms.list(&inner), ..value });
        let result = match self.substitutions.get(&key) {
            Some(&result) => result,
            None => {
                let result = self.budget.descend(|| {
                    let (mut frame, itself) = (
                        Frame { holes: outer.len() as u32, ..Frame::default() },
                        self.terms.itself(it.term),
                    );
                    let mut operands = self.open(&mut frame, itself);
                    self.fill(&mut frame, &mut operands, key.1, key.2)?;
                    self.conclude(&mut frame, self.terms.head(it.term), operands)
                })?;
                self.substitutions.insert(key, result);
                result
            }
        };
        self.budget.spend(outer.len() / 4)?;
        Ok(self.terms.renamed(result, |_, slot| outer[slot as usize]))
    }

    /// The closed term for a step, taken as far as it goes without unfolding or drawing.
    pub(super) fn conclude(
        &mut self,
        frame: &mut Frame,
        head: Head,
        operands: Operands,
    ) -> Result<Ref, Quit> {
        match self.reduce(frame, head, &operands)? {
            Some(result) => self.close(frame, result),
            None => self.pack(frame, head, operands, EVERYONE),
        }
    }
}
