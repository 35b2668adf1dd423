//! A partial assignment, with all that the clauses imply of it.
//!
//! A step is solved for a great many states, and nearly always needs no search. Here a state
//! shares its work with the one before, and every solution is listed without blocking clauses.

use surmise_solve::Groups;

use super::circuit::{Circuit, Literal};

const NO_GROUP: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Watch {
    /// While this literal of the clause holds, the clause need not be looked at.
    blocker: Literal,
    start: u32,
    length: u32,
}

#[derive(Default)]
pub struct Assignment {
    /// For each literal.
    holds: Vec<bool>,
    trail: Vec<Literal>,
    /// How much of the trail has had its consequences drawn.
    propagated: usize,
    levels: Vec<usize>,
    /// For each literal: what two-literal clauses imply of it, and the clauses that it can shorten.
    implied: Vec<Vec<Literal>>,
    watches: Vec<Vec<Watch>>,
    /// The longer clauses, each with its two watched literals first.
    literals: Vec<Literal>,
    /// At the start of each of them: where its last watch was found.
    cursors: Vec<u32>,
    exclusions: Groups<Literal>,
    exclusion_of: Vec<u32>,
    clauses_loaded: usize,
    is_contradictory: bool,
    /// The literals that were propagated since this was last taken.
    pub work: usize,
}

impl Assignment {
    /// Takes in what is new in the circuit, and drops every level. False if nothing satisfies it.
    pub fn load(&mut self, circuit: &Circuit) -> bool {
        self.undo_to(0);
        let count = 2 * circuit.inputs.len();
        self.holds.resize(count, false);
        self.implied.resize_with(count, Vec::new);
        self.watches.resize_with(count, Vec::new);
        self.exclusion_of.resize(count, NO_GROUP);
        for group in self.exclusions.len()..circuit.exclusions.len() {
            circuit.exclusions[group]
                .iter()
                .for_each(|it| self.exclusion_of[it.index()] = group as u32);
            self.exclusions.push(circuit.exclusions[group].iter().copied());
        }
        for clause in self.clauses_loaded..circuit.clauses.len() {
            self.add_clause(&circuit.clauses[clause]);
        }
        self.clauses_loaded = circuit.clauses.len();
        self.is_contradictory = self.is_contradictory || !self.propagate();
        !self.is_contradictory
    }

    fn add_clause(&mut self, clause: &[Literal]) {
        if clause.iter().any(|&it| self.holds(it)) {
            return;
        }
        let start = self.literals.len();
        self.literals.extend(clause.iter().filter(|&&it| !self.holds[(!it).index()]));
        match self.literals[start..] {
            [] => self.is_contradictory = true,
            [only] => _ = self.assign(only),
            [first, second] => {
                self.implied[(!first).index()].push(second);
                self.implied[(!second).index()].push(first);
            }
            [first, second, ..] => {
                let (start, length) = (start as u32, (self.literals.len() - start) as u32);
                self.cursors.resize(self.literals.len(), 2);
                self.watches[(!first).index()].push(Watch { blocker: second, start, length });
                self.watches[(!second).index()].push(Watch { blocker: first, start, length });
                return;
            }
        }
        self.literals.truncate(start);
    }

    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        self.holds[literal.index()]
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> Option<bool> {
        if self.holds(literal) { Some(true) } else { self.holds(!literal).then_some(false) }
    }

    pub fn open_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    /// Keeps so many levels.
    pub fn undo_to(&mut self, levels: usize) {
        if let Some(&length) = self.levels.get(levels) {
            self.trail.drain(length..).for_each(|it| self.holds[it.index()] = false);
            self.levels.truncate(levels);
            self.propagated = length;
        }
    }

    /// False on a conflict.
    #[inline]
    pub fn assign(&mut self, literal: Literal) -> bool {
        assign(&mut self.holds, &mut self.trail, literal)
    }

    /// False on a conflict.
    pub fn propagate(&mut self) -> bool {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            let mut assign = |it| assign(&mut self.holds, &mut self.trail, it);
            let excluded = match self.exclusion_of[literal.index()] {
                NO_GROUP => &[],
                group => &self.exclusions[group as usize],
            };
            let is_consistent = self.implied[literal.index()].iter().all(|&it| assign(it))
                && excluded.iter().all(|&it| it == literal || assign(!it))
                && (self.watches[literal.index()].is_empty() || self.shorten_clauses(literal));
            if !is_consistent {
                return false;
            }
        }
        true
    }

    fn shorten_clauses(&mut self, literal: Literal) -> bool {
        let (mut watches, mut is_consistent) =
            (std::mem::take(&mut self.watches[literal.index()]), true);
        self.work += watches.len() / 4;
        watches.retain_mut(|watch| {
            if !is_consistent || self.holds[watch.blocker.index()] {
                return true;
            }
            let clause = &mut self.literals[watch.start as usize..][..watch.length as usize];
            if clause[0] == !literal {
                clause.swap(0, 1);
            }
            watch.blocker = clause[0];
            if self.holds[clause[0].index()] {
                return true;
            }
            // Going on where the last search ended keeps a long domain from costing its square.
            let cursor = &mut self.cursors[watch.start as usize];
            let mut places = (*cursor as usize..clause.len()).chain(2..*cursor as usize);
            let Some(open) = places.find(|&it| !self.holds[(!clause[it]).index()]) else {
                is_consistent = assign(&mut self.holds, &mut self.trail, clause[0]);
                return true;
            };
            *cursor = open as u32;
            clause.swap(1, open);
            self.watches[(!clause[1]).index()].push(*watch);
            false
        });
        self.watches[literal.index()] = watches;
        is_consistent
    }
}

#[inline]
fn assign(holds: &mut [bool], trail: &mut Vec<Literal>, literal: Literal) -> bool {
    if holds[(!literal).index()] {
        return false;
    }
    if !std::mem::replace(&mut holds[literal.index()], true) {
        trail.push(literal);
    }
    true
}
