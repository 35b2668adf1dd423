//! Runs the code from one state to the next ones, along every branch of the choices between.

use surmise_core::{Budget, Stop};

use super::tuples;
use crate::code::{Code, Op, Pc, Register, SiteId};
use crate::number::{Operation, Refusal, Values, Word};

/// Branches are followed until there are this many. Then a state lets equal ones merge.
const WIDEST: u32 = 4;
/// A large `uniform` is drawn in portions, so that the search can stop between them.
const PORTION: i32 = 1024;
/// A loop that makes no choice stands still in about one round of these, where its values say so.
/// Runs that join therefore meet soon, and most rounds take no memory.
const ROUNDS_PER_STATE: u32 = 16;
const MOST_ROUNDS: u32 = 256;

/// Why a run fails, with the value at fault.
#[derive(Debug, Clone, Copy)]
pub enum Fault {
    /// With the left operand.
    Refused(Refusal, Word),
    NotAnInteger(Word),
    BadCount(Word),
    BadChance(Word),
}

/// What is known without solving anything.
pub struct Findings {
    /// For each instruction.
    pub is_reached: Vec<bool>,
    /// For each instruction: the first fault there.
    pub faults: Vec<Option<Fault>>,
}

impl Findings {
    pub fn has_error(&self) -> bool {
        self.faults.iter().flatten().any(|it| !matches!(it, Fault::Refused(Refusal::TooLong, _)))
    }
}

/// Where a branch ends.
#[derive(Debug, Clone, Copy)]
pub enum End {
    At(Pc),
    Returned(Word),
    Blocked(Pc),
    /// It goes on for ever, or has failed.
    Stuck,
    /// It cannot be followed further.
    Unexplored,
}

pub trait Listener {
    fn end(&mut self, end: End, chance: Word, machine: &Machine<'_>) -> Result<(), Stop>;

    fn note(&mut self, _site: SiteId, _value: Word, _chance: Word, _values: &Values) {}
}

pub struct Machine<'m> {
    pub code: &'m Code,
    pub budget: &'m Budget,
    pub registers: Vec<Word>,
    pub values: Values,
    pub findings: Findings,
    /// The answers and values that the present branch has reported.
    pub reports: Vec<(u32, Word)>,
    /// The sites and values that it has noted.
    pub notes: Vec<(SiteId, Word)>,
    waiting: Vec<Fork>,
    /// The live registers of each fork that waits.
    saved: Vec<Word>,
}

#[derive(Clone, Copy)]
struct Branch {
    pc: Pc,
    chance: Word,
    /// How many branches the state has, if all are like this one.
    width: u32,
}

/// The branches of one choice that have not been followed yet.
struct Fork {
    at: Pc,
    branch: Branch,
    reports: usize,
    notes: usize,
    /// For a `uniform`: the next value, and how many are left.
    draws: Option<(Word, i32)>,
}

impl<'m> Machine<'m> {
    pub fn new(code: &'m Code, budget: &'m Budget) -> Self {
        let findings = Findings {
            is_reached: vec![false; code.ops.len()],
            faults: vec![None; code.ops.len()],
        };
        let (registers, values) = (code.registers.clone(), code.values.clone());
        Self {
            code,
            budget,
            registers,
            values,
            findings,
            reports: Vec::new(),
            notes: Vec::new(),
            waiting: Vec::new(),
            saved: Vec::new(),
        }
    }

    #[inline]
    pub fn get(&self, register: Register) -> Word {
        self.registers[register as usize]
    }

    #[inline]
    pub fn set(&mut self, register: Register, value: Word) {
        self.registers[register as usize] = value;
    }

    #[inline]
    pub fn live(&self, pc: Pc) -> impl Iterator<Item = Word> {
        self.code.live(pc).iter().map(|&register| self.get(register))
    }

    /// Sets the registers that are live at `pc`.
    #[inline]
    pub fn load(&mut self, pc: Pc, words: &[Word]) {
        self.code
            .live(pc)
            .iter()
            .zip(words)
            .for_each(|(&register, &word)| self.set(register, word));
    }

    /// Runs a state that is no call, after [`Self::load`]. Its ends always come in one order.
    pub fn run(&mut self, pc: Pc, listener: &mut impl Listener) -> Result<(), Stop> {
        self.reports.clear();
        self.notes.clear();
        let mut next = Some((Branch { pc, chance: Word::ONE, width: 1 }, true));
        while let Some((mut branch, is_first)) = next {
            let end = match self.follow(&mut branch, is_first, listener) {
                Ok(end) => end,
                Err(Fault::Refused(Refusal::Stop(stop), _)) => return Err(stop),
                Err(fault) => {
                    self.findings.faults[branch.pc as usize].get_or_insert(fault);
                    Some(if matches!(fault, Fault::Refused(Refusal::TooLong, _)) {
                        End::Unexplored
                    } else {
                        End::Stuck
                    })
                }
            };
            if let Some(end) = end {
                listener.end(end, branch.chance, self)?;
            }
            next = self.resume().map(|branch| (branch, false));
        }
        Ok(())
    }

    fn resume(&mut self) -> Option<Branch> {
        let fork = self.waiting.last_mut()?;
        let (at, branch, draws) = (fork.at, fork.branch, fork.draws);
        self.reports.truncate(fork.reports);
        self.notes.truncate(fork.notes);
        let live = self.code.live(at);
        let first_saved = self.saved.len() - live.len();
        live.iter()
            .zip(&self.saved[first_saved..])
            .for_each(|(&it, &word)| self.registers[it as usize] = word);
        if let (Some((value, left)), Op::Uniform { to, .. }) = (draws, self.code.op(at)) {
            self.registers[to as usize] = value;
            if left > 1 {
                fork.draws = Some((Word(value.0 + Word::ONE.0), left - 1));
                return Some(branch);
            }
        }
        self.saved.truncate(first_saved);
        self.waiting.pop();
        Some(branch)
    }

    fn fork(&mut self, at: Pc, branch: Branch, draws: Option<(Word, i32)>) {
        self.saved.extend(self.code.live(at).iter().map(|&it| self.registers[it as usize]));
        let (reports, notes) = (self.reports.len(), self.notes.len());
        self.waiting.push(Fork { at, branch, reports, notes, draws });
    }

    #[inline]
    fn apply(&mut self, operation: Operation, left: Word, right: Word) -> Result<Word, Fault> {
        self.values
            .apply(operation, left, right, self.budget)
            .map_err(|it| Fault::Refused(it, left))
    }

    /// Gives no end if all of the branch has been left to forks.
    #[inline]
    fn follow(
        &mut self,
        branch: &mut Branch,
        is_first: bool,
        listener: &mut impl Listener,
    ) -> Result<Option<End>, Fault> {
        let (mut steps, mut rounds) = (0, 0);
        let end = loop {
            let pc = branch.pc;
            let is_start = is_first && steps == 0;
            steps += 1;
            self.findings.is_reached[pc as usize] = true;
            match self.code.op(pc) {
                Op::Nothing | Op::Keep(_) => {}
                Op::Move { to, from } => self.set(to, self.get(from)),
                Op::Apply { operation, to, left, right } => {
                    let result = self.apply(operation, self.get(left), self.get(right))?;
                    self.set(to, result);
                }
                Op::RequireInteger(value) if self.values.is_integer(self.get(value)) => {}
                Op::RequireInteger(value) => return Err(Fault::NotAnInteger(self.get(value))),
                Op::JumpIf { test, left, right, .. }
                    if !test.holds(self.values.compare(self.get(left), self.get(right))) => {}
                Op::Jump(to) | Op::JumpIf { to, .. } => {
                    branch.pc = to;
                    continue;
                }
                Op::Choose { chance, otherwise } => {
                    let chance = self.get(chance);
                    let rest = self.values.complement(chance).ok_or(Fault::BadChance(chance))?;
                    if chance == Word::ZERO {
                        branch.pc = otherwise;
                        continue;
                    }
                    if rest != Word::ZERO {
                        if branch.width * 2 > WIDEST {
                            break Some(End::At(pc));
                        }
                        let rest = self.apply(Operation::Multiply, branch.chance, rest)?;
                        branch.chance = self.apply(Operation::Multiply, branch.chance, chance)?;
                        branch.width *= 2;
                        self.fork(pc, Branch { pc: otherwise, chance: rest, ..*branch }, None);
                    }
                }
                // A fork of one branch would start the count of a loop's rounds again.
                Op::Uniform { to, least, count } if self.get(count) == Word::ONE => {
                    self.set(to, self.get(least));
                }
                Op::Uniform { least, count, .. } => {
                    break self.draw(branch, is_start, least, count)?;
                }
                Op::Loop if is_start => {}
                Op::Loop => {
                    rounds += 1;
                    let is_due = || tuples::hash(self.live(pc)).is_multiple_of(ROUNDS_PER_STATE);
                    if branch.width > 1 || rounds >= MOST_ROUNDS || is_due() {
                        break Some(End::At(pc));
                    }
                }
                Op::Call { .. } | Op::Query(_) | Op::Pass(_) => break Some(End::At(pc)),
                Op::Return(result) => break Some(End::Returned(self.get(result))),
                Op::Block => break Some(End::Blocked(pc)),
                Op::Abort => break Some(End::Stuck),
                Op::Report { answer, value } => self.reports.push((answer, self.get(value))),
                Op::Note { site, value } => {
                    self.notes.push((site, self.get(value)));
                    listener.note(site, self.get(value), branch.chance, &self.values)
                }
            }
            branch.pc += 1;
        };
        self.budget.spend(steps).map_err(|stop| Fault::Refused(Refusal::Stop(stop), Word::ZERO))?;
        Ok(end)
    }

    fn draw(
        &mut self,
        branch: &mut Branch,
        is_start: bool,
        least: Register,
        count: Register,
    ) -> Result<Option<End>, Fault> {
        let (pc, first, all) = (branch.pc, self.get(least), self.get(count));
        if !self.values.is_integer(all) || self.values.compare(all, Word::ZERO).is_le() {
            return Err(Fault::BadCount(all));
        }
        let taken = all.as_integer().map_or(PORTION, |all| all.min(PORTION.into()) as i32);
        let width = branch.width * taken as u32;
        if width > WIDEST && !is_start {
            return Ok(Some(End::At(pc)));
        }
        let each = self.apply(Operation::Divide, branch.chance, all)?;
        let left = self.apply(Operation::Subtract, all, Word::small(taken))?;
        branch.chance = self.apply(Operation::Multiply, each, left)?;
        self.fork(pc, Branch { pc: pc + 1, chance: each, width }, Some((first, taken)));
        self.set(least, Word(first.0 + Word::small(taken).0));
        self.set(count, left);
        Ok((left != Word::ZERO).then_some(End::At(pc)))
    }
}
