//! The store of terms. A term numbers its holes by first use, and its own shared cells after them,
//! so it is the same term wherever it stands.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use surmise_solve::Groups;

use crate::head::Head;

pub type TermId = u32;
/// A hole or a cell of the term or frame at hand.
pub type Slot = u32;
pub type SlotList = SmallVec<[Slot; 6]>;
pub type Operands = SmallVec<[Ref; 6]>;

/// A term in its surroundings: what each of its holes stands for there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ref {
    pub term: TermId,
    pub slots: Slots,
}

/// A list of distinct slots. One slot is held in place; a longer list is stored once.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slots(u32);

const SINGLE: u32 = 1 << 31;
const HOLE: TermId = 0;
const UNNUMBERED: u32 = u32::MAX;

impl Ref {
    pub const HOLE: Self = Self::hole(0);

    pub const fn hole(slot: Slot) -> Self {
        Self { term: HOLE, slots: Slots(SINGLE | slot) }
    }

    pub const fn closed(term: TermId) -> Self {
        Self { term, slots: Slots(0) }
    }

    pub fn is_closed(self) -> bool {
        self.slots.0 == 0
    }

    pub fn as_hole(self) -> Option<Slot> {
        (self.term == HOLE).then_some(self.slots.0 & !SINGLE)
    }
}

#[derive(Clone, Copy)]
pub struct Term {
    pub head: Head,
    pub holes: u32,
    pub operands: u32,
    /// It holds no randomness of its own, so using it twice draws nothing twice.
    pub is_copyable: bool,
    /// It is evaluated all the way down, to parts that can be printed.
    pub is_printable: bool,
    pub has_unknown: bool,
    /// How deep steps that are not taken lie in each other.
    pub height: u8,
}

pub struct Terms {
    all: Vec<Term>,
    /// For each term: its operands, then its cells.
    parts: Groups<Ref>,
    /// With half of each hash.
    ids: HashTable<(TermId, u32)>,
    lists: Groups<Slot>,
    list_ids: HashTable<u32>,
    /// For each slot: its place in the term that is being made.
    numbers: Vec<u32>,
}

impl Terms {
    pub fn new() -> Self {
        let hole = Term {
            head: Head::Hole,
            holes: 1,
            operands: 0,
            is_copyable: true,
            is_printable: false,
            has_unknown: false,
            height: 0,
        };
        let (mut parts, mut lists) = (Groups::default(), Groups::default());
        parts.push([]);
        lists.push([]);
        Self {
            all: vec![hole],
            parts,
            ids: HashTable::new(),
            lists,
            list_ids: HashTable::new(),
            numbers: Vec::new(),
        }
    }

    #[inline]
    pub fn get(&self, term: TermId) -> &Term {
        &self.all[term as usize]
    }

    #[inline]
    pub fn head(&self, term: TermId) -> Head {
        self.get(term).head
    }

    #[inline]
    pub fn operands(&self, term: TermId) -> &[Ref] {
        &self.parts[term as usize][..self.get(term).operands as usize]
    }

    #[inline]
    pub fn cells(&self, term: TermId) -> &[Ref] {
        &self.parts[term as usize][self.get(term).operands as usize..]
    }

    #[inline]
    pub fn slots(&self, slots: Slots) -> impl Iterator<Item = Slot> + Clone {
        let (single, list) = match slots.0 & SINGLE {
            0 => (None, &self.lists[slots.0 as usize]),
            _ => (Some(slots.0 & !SINGLE), &[][..]),
        };
        single.into_iter().chain(list.iter().copied())
    }

    #[inline]
    pub fn slot(&self, slots: Slots, index: u32) -> Slot {
        if slots.0 & SINGLE == 0 {
            self.lists[slots.0 as usize][index as usize]
        } else {
            slots.0 & !SINGLE
        }
    }

    #[inline]
    pub fn list(&mut self, slots: &[Slot]) -> Slots {
        match slots {
            [] => Slots(0),
            [only] => Slots(SINGLE | only),
            _ => self.long_list(slots),
        }
    }

    fn long_list(&mut self, slots: &[Slot]) -> Slots {
        let (lists, hash) = (&mut self.lists, |slots: &[Slot]| FxBuildHasher.hash_one(slots));
        let entry = self.list_ids.entry(
            hash(slots),
            |&it| &lists[it as usize] == slots,
            |&it| hash(&lists[it as usize]),
        );
        let id = *entry.or_insert(lists.len() as u32).get();
        if id as usize == lists.len() {
            lists.push(slots.iter().copied());
        }
        Slots(id)
    }

    /// The same term, with each of its slots renamed.
    #[inline]
    pub fn renamed(&mut self, it: Ref, rename: impl Fn(&Self, Slot) -> Slot) -> Ref {
        if it.is_closed() {
            return it;
        }
        let slots: SlotList = self.slots(it.slots).map(|slot| rename(self, slot)).collect();
        Ref { slots: self.list(&slots), ..it }
    }

    /// Takes what is said in the holes of a term to the surroundings that `outer` gives it.
    #[inline]
    pub fn placed(&mut self, inner: Ref, outer: Slots) -> Ref {
        self.renamed(inner, |terms, slot| terms.slot(outer, slot))
    }

    /// A term among its own holes.
    pub fn itself(&mut self, term: TermId) -> Ref {
        let holes: SlotList = (0..self.get(term).holes).collect();
        Ref { term, slots: self.list(&holes) }
    }

    #[inline]
    pub fn leaf(&mut self, head: Head) -> Ref {
        Ref::closed(self.intern(head, 0, 0, &[]))
    }

    pub fn node(&mut self, head: Head, operands: &[Ref]) -> Ref {
        self.owning(head, operands, &[])
    }

    /// `cells` gives the slots that the term owns, with their contents. Those are sorted.
    pub fn owning(&mut self, head: Head, operands: &[Ref], cells: &[(Slot, Ref)]) -> Ref {
        if operands.iter().all(|it| it.is_closed()) {
            return Ref::closed(self.intern(head, 0, operands.len(), operands));
        }
        let (mut parts, mut holes, mut owned) =
            (Operands::from_slice(operands), SlotList::new(), SlotList::new());
        let mut numbers = std::mem::take(&mut self.numbers);
        let mut next = 0;
        while let Some(part) = parts.get(next).copied() {
            next += 1;
            for slot in self.slots(part.slots) {
                if numbers.len() <= slot as usize {
                    numbers.resize(slot as usize + 1, UNNUMBERED);
                }
                if std::mem::replace(&mut numbers[slot as usize], 0) == UNNUMBERED {
                    match cells.binary_search_by_key(&slot, |cell| cell.0) {
                        Ok(index) => {
                            owned.push(slot);
                            parts.push(cells[index].1);
                        }
                        Err(_) => holes.push(slot),
                    }
                }
            }
        }
        (0..)
            .zip(holes.iter().chain(&owned))
            .for_each(|(number, &slot)| numbers[slot as usize] = number);
        for part in &mut parts {
            *part = self.renamed(*part, |_, slot| numbers[slot as usize]);
        }
        holes.iter().chain(&owned).for_each(|&slot| numbers[slot as usize] = UNNUMBERED);
        self.numbers = numbers;
        Ref {
            term: self.intern(head, holes.len(), operands.len(), &parts),
            slots: self.list(&holes),
        }
    }

    #[inline]
    fn intern(&mut self, head: Head, holes: usize, operands: usize, parts: &[Ref]) -> TermId {
        let hash = FxBuildHasher.hash_one((head, holes, parts));
        let hash = (hash ^ hash >> 32) as u32;
        let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let is_same = |&(id, other): &(TermId, u32)| {
            let term = || self.get(id);
            other == hash
                && (term().head, term().holes as usize, term().operands as usize)
                    == (head, holes, operands)
                && &self.parts[id as usize] == parts
        };
        if let Some(&(id, _)) = self.ids.find(spread(hash), is_same) {
            return id;
        }
        let inner = || parts.iter().map(|part| self.get(part.term));
        let is_plain_value = head.is_value() && parts.len() == operands;
        let is_shown = matches!(head, Head::Error(..))
            || !head.spreads() && !matches!(head, Head::Function(_));
        self.all.push(Term {
            head,
            holes: holes as u32,
            operands: operands as u32,
            is_copyable: head == Head::Deferred
                || is_plain_value && inner().all(|it| it.is_copyable),
            is_printable: is_plain_value && is_shown && inner().all(|it| it.is_printable),
            has_unknown: head == Head::Unknown || inner().any(|it| it.has_unknown),
            height: inner()
                .map(|it| it.height)
                .max()
                .unwrap_or(0)
                .saturating_add((!head.is_value()).into()),
        });
        self.parts.push(parts.iter().copied());
        let id = self.all.len() as TermId - 1;
        self.ids.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
        id
    }
}
