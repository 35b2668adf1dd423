//! Finds the states that a program reaches. A call with the same arguments, or a query with the
//! same values, is one frame however often it is made; each outcome that the frame turns out to
//! have is handed to all its callers.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use surmise_core::Stop;
use surmise_solve::Wide;
use surmise_solve::chain::{Builder, ExitId, ExitKind, FrameId, StateId, WeightId};

use super::frontier::{Frontier, Path};
use super::machine::{End, Listener, Machine};
use super::space::*;
use crate::code::{Code, Op, Pc};
use crate::number::{Values, Word};

/// The steps of the budget between two looks at the limits.
const LOOK_INTERVAL: u64 = 4096;
/// The part of its share after which a search is taken to be a large one.
const LARGE: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Limits {
    /// Of the budget.
    pub share: f64,
    pub states: usize,
}

#[derive(Default)]
pub struct Progress {
    pub expanded: usize,
    /// Why states were left unexplored.
    pub stop: Option<Stop>,
    /// The loop, call or draw with the most states.
    pub busiest: Pc,
}

pub fn search(
    machine: &mut Machine<'_>,
    limits: Limits,
    progress: &mut Progress,
) -> Result<(Space, Builder), Stop> {
    let mut search = Search { counts: vec![0; machine.code.ops.len()], ..Search::default() };
    let searched = search.explore(machine, limits, progress);
    let can_grow = |pc: &usize| {
        matches!(machine.code.ops[*pc], Op::Loop | Op::Call { .. } | Op::Uniform { .. })
    };
    let weight = |pc: &usize| (can_grow(pc), search.counts[*pc]);
    let reached = (0..search.counts.len()).filter(|&pc| search.counts[pc] > 0);
    progress.busiest = reached.max_by_key(weight).unwrap_or(0) as Pc;
    searched.map(|()| (search.space, search.builder))
}

#[derive(Default)]
struct Search {
    space: Space,
    builder: Builder,
    frontier: Frontier,
    links: Vec<Links>,
    /// Exits that the callers of their frames have not been told of.
    news: Vec<(ExitId, StateId)>,
    /// Each with its improbability in bits.
    weights: FxHashMap<Word, (WeightId, f32)>,
    /// For each instruction: its states.
    counts: Vec<u32>,
    /// The state that is being run, and its frame.
    from: (StateId, FrameId),
    /// How many steps it has so far.
    steps: u32,
    tuple: Vec<Word>,
}

/// Of one frame.
struct Links {
    entry: StateId,
    callers: SmallVec<[StateId; 2]>,
    exits: SmallVec<[(ExitId, StateId); 2]>,
}

impl Search {
    fn explore(
        &mut self,
        machine: &mut Machine<'_>,
        limits: Limits,
        progress: &mut Progress,
    ) -> Result<(), Stop> {
        let budget = machine.budget;
        self.tuple = vec![Owner::Routine(0).word()];
        self.frame(machine, Path::default());
        if limits.states < usize::MAX {
            self.favour_the_likely();
        }
        let mut next_look = 0;
        let mut limit = None;
        while limit.is_none() {
            let Some(state) = self.frontier.take() else { return Ok(()) };
            self.expand(state, machine)?;
            self.spread_news(machine)?;
            progress.expanded += 1;
            if progress.expanded >= limits.states {
                limit = Some(budget.nearest_limit());
            }
            if budget.steps() >= next_look {
                next_look = budget.steps() + LOOK_INTERVAL;
                match budget.share_used() {
                    _ if self.space.states.is_full() => limit = Some(Stop::Memory),
                    used if used >= limits.share => limit = Some(budget.nearest_limit()),
                    used if used >= limits.share * LARGE => self.favour_the_likely(),
                    _ => {}
                }
            }
        }
        while let Some(state) = self.frontier.take_oldest() {
            budget.step()?;
            progress.stop = limit;
            self.space.unexplored.insert(state);
            self.from = (state, self.space.state(state).0);
            self.end(End::Unexplored, Word::ONE, machine)?;
            self.spread_news(machine)?;
        }
        Ok(())
    }

    fn favour_the_likely(&mut self) {
        self.frontier.favour_the_likely(|state| self.space.state(state).1);
    }

    fn expand(&mut self, state: StateId, machine: &mut Machine<'_>) -> Result<(), Stop> {
        let (frame, pc, values) = self.space.state(state);
        machine.load(pc, values);
        machine.findings.is_reached[pc as usize] = true;
        self.tuple.clear();
        match machine.code.op(pc) {
            Op::Call { routine, arguments, .. } => {
                self.tuple.push(Owner::Routine(routine).word());
                self.tuple.extend(
                    machine.code.arguments[arguments as usize].iter().map(|&it| machine.get(it)),
                );
            }
            Op::Query(query) => {
                self.tuple.push(Owner::Query(query).word());
                self.tuple.extend(machine.live(pc + 1));
            }
            _ => {
                (self.from, self.steps) = ((state, frame), 0);
                return machine.run(pc, self);
            }
        }
        let callee = self.frame(machine, self.frontier.path(state).then(0.0));
        self.builder.make_call(frame, state, callee);
        self.links[callee as usize].callers.push(state);
        for index in 0..self.links[callee as usize].exits.len() {
            self.link(state, self.links[callee as usize].exits[index], machine)?;
        }
        machine.budget.spend(4)
    }

    /// The frame that `tuple` names.
    fn frame(&mut self, machine: &mut Machine<'_>, path: Path) -> FrameId {
        let (frame, is_new) = self.space.frames.insert(&self.tuple);
        if !is_new {
            return frame;
        }
        let (owner, values) = self.space.frame(frame);
        let pc = match owner {
            Owner::Query(query) => machine.code.queries[query as usize].start + 1,
            Owner::Routine(routine) => {
                let routine = &machine.code.routines[routine as usize];
                for &register in machine.code.live(routine.entry) {
                    let argument = register
                        .checked_sub(routine.variables)
                        .and_then(|it| values.get(it as usize));
                    machine.set(register, argument.copied().unwrap_or(Word::ZERO));
                }
                routine.entry
            }
        };
        let entry = self.state(machine.code, frame, pc, machine.live(pc), path);
        self.builder.add_frame(entry, matches!(owner, Owner::Query(_)));
        self.links.push(Links { entry, callers: SmallVec::new(), exits: SmallVec::new() });
        frame
    }

    #[inline]
    fn state(
        &mut self,
        code: &Code,
        frame: FrameId,
        pc: Pc,
        values: impl IntoIterator<Item = Word>,
        path: Path,
    ) -> StateId {
        self.tuple.clear();
        self.tuple.push(header(frame, pc));
        self.tuple.extend(values);
        let (state, is_new) = self.space.states.insert(&self.tuple);
        if is_new {
            self.builder.add_state();
            let exit = match pc {
                RETURNED => Some(ExitKind::Result),
                BLOCKED => Some(ExitKind::Blocked),
                UNEXPLORED => Some(ExitKind::Unexplored),
                STUCK => None,
                _ => {
                    self.counts[pc as usize] += 1;
                    matches!(code.op(pc), Op::Pass(_)).then_some(ExitKind::Result)
                }
            };
            self.frontier.add(pc, path, exit.is_none() && pc != STUCK);
            self.news.extend(exit.map(|kind| (self.builder.make_exit(frame, state, kind), state)));
        }
        state
    }

    fn spread_news(&mut self, machine: &mut Machine<'_>) -> Result<(), Stop> {
        while let Some(exit @ (_, state)) = self.news.pop() {
            let (frame, pc, _) = self.space.state(state);
            if pc == BLOCKED && matches!(self.space.frame(frame).0, Owner::Query(_)) {
                continue;
            }
            self.links[frame as usize].exits.push(exit);
            for index in 0..self.links[frame as usize].callers.len() {
                self.link(self.links[frame as usize].callers[index], exit, machine)?;
            }
        }
        Ok(())
    }

    /// Goes on from a call with one outcome of its callee.
    fn link(
        &mut self,
        call: StateId,
        (exit, exit_state): (ExitId, StateId),
        machine: &mut Machine<'_>,
    ) -> Result<(), Stop> {
        let (code, (frame, pc, kept)) = (machine.code, self.space.state(call));
        let (callee, exit_pc, results) = self.space.state(exit_state);
        machine.budget.spend(1 + kept.len() / 8)?;
        let [before, entry, after] =
            [call, self.links[callee as usize].entry, exit_state].map(|it| self.frontier.path(it));
        let path = before.then(after.bits - entry.bits);
        machine.load(pc, kept);
        let to = match (code.op(pc), exit_pc) {
            (Op::Call { to, .. }, RETURNED) => {
                machine.set(to, results[0]);
                self.state(code, frame, pc + 1, machine.live(pc + 1), path)
            }
            (_, RETURNED | BLOCKED | UNEXPLORED) => {
                self.state(code, frame, exit_pc, results.first().copied(), path)
            }
            (_, pass) => {
                machine.load(pass, results);
                self.state(code, frame, pass + 1, machine.live(pass + 1), path)
            }
        };
        self.builder.add_return(call, to, exit);
        Ok(())
    }

    fn weight(&mut self, chance: Word, values: &Values) -> (WeightId, f32) {
        *self.weights.entry(chance).or_insert_with(|| {
            let chance = values.ratio(chance);
            let bits = -Wide::from(&chance).log2() as f32;
            (self.builder.add_weight(chance), bits)
        })
    }
}

impl Listener for Search {
    #[inline]
    fn end(&mut self, end: End, chance: Word, machine: &Machine<'_>) -> Result<(), Stop> {
        let ((from, frame), code) = (self.from, machine.code);
        let (weight, bits) = self.weight(chance, &machine.values);
        let path = self.frontier.path(from).then(bits);
        let to = match end {
            End::At(pc) => self.state(code, frame, pc, machine.live(pc), path),
            End::Returned(result) => self.state(code, frame, RETURNED, [result], path),
            End::Blocked(pc) => {
                self.space.blocks.insert((frame, pc));
                self.state(code, frame, BLOCKED, [], path)
            }
            End::Stuck => self.state(code, frame, STUCK, [], path),
            End::Unexplored => self.state(code, frame, UNEXPLORED, [], path),
        };
        self.builder.add_step(from, to, weight);
        if matches!(end, End::At(_) | End::Returned(_)) {
            for &report in &machine.reports {
                let label = self.space.labels.insert_full(report).0 as u32;
                self.builder.mark_step(frame, from, self.steps, label);
            }
        }
        self.steps += 1;
        machine.budget.spend(self.tuple.len() / 4)
    }
}
