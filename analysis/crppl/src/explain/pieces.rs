//! A run as pieces that share their parts. Each way through a frame is replayed once, however
//! often the run takes it, so a run may be far too long to list.

use dashu::rational::RBig;
use rustc_hash::FxHashMap;
use surmise_core::{Budget, Place, Stop};
use surmise_solve::chain::{FrameId, Likeliest, Model, Move, ROOT, Solution, StateId};
use surmise_solve::{Scalar, Wide};

use super::steps::{Event, Happening, Stored};
use crate::code::{Code, Draw, Feeds, Role, SiteId};
use crate::engine::{Owner, Replay, Solved, Space};
use crate::number::{Values, Word};

/// The chance of a run is given up as a fraction when it has more bits.
const LONGEST_FRACTION: usize = 512;

/// The best way from the entry of a frame to one of its states.
#[derive(Clone, Copy)]
pub struct Way {
    pub frame: FrameId,
    pub state: StateId,
    pub is_exit: bool,
}

/// Each piece comes after its parts, and the last is the whole run.
pub struct Pieces(pub Vec<Piece>);

pub struct Piece {
    pub items: Vec<Item>,
    pub tally: Tally,
    /// The chance of its choices, times the attempts of its queries.
    exact: Option<RBig>,
    /// The last assignment to the variable that is watched.
    assigned: Option<Place>,
}

pub enum Item {
    Event(Event),
    /// `call` is the frame of the function that it is in, unless that is the same as around it.
    Inner {
        piece: usize,
        call: Option<FrameId>,
    },
}

/// Of some events. A count stops at its largest value.
#[derive(Clone, Copy)]
pub struct Tally {
    pub events: u64,
    pub choices: u64,
    pub chance: Wide,
    pub has_violation: bool,
}

impl Tally {
    pub const NONE: Self = Self { events: 0, choices: 0, chance: Wide::ONE, has_violation: false };

    pub fn of(event: &Event) -> Self {
        let chance = event.chance.as_ref().map_or(Wide::ONE, Wide::from);
        let has_violation = matches!(event.happening, Happening::Observed(false));
        Self { events: 1, choices: event.chance.is_some().into(), chance, has_violation }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            events: self.events.saturating_add(other.events),
            choices: self.choices.saturating_add(other.choices),
            chance: self.chance * other.chance,
            has_violation: self.has_violation || other.has_violation,
        }
    }
}

impl Pieces {
    /// Follows one way after another. `watch` names a variable of the last one's function, and
    /// tells if it is rather one of the function that the root's query calls.
    pub fn along(
        ways: &[Way],
        likeliest: &Likeliest,
        (code, values, solved): (&Code, &Values, &mut Solved),
        watch: (&str, bool),
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let Solved { space, model, solution, .. } = solved;
        let mut needed = needed_ways(ways, likeliest, model, budget)?;
        needed.sort_unstable_by_key(|(way, _)| likeliest.turn(way.state));
        let mut assembler = Assembler {
            code,
            values,
            space,
            model,
            solution,
            watch,
            budget,
            replay: Replay::new(code, values, space, budget),
            numbers: FxHashMap::default(),
            attempts: FxHashMap::default(),
            pieces: Self(Vec::new()),
        };
        for (way, moves) in needed {
            assembler.add(way, &moves)?;
        }
        let Assembler { mut pieces, numbers, .. } = assembler;
        let (mut whole, mut call) = (Draft::default(), None);
        for way in ways {
            let is_call =
                way.frame != ROOT && matches!(space.frame(way.frame).0, Owner::Routine(_));
            call = is_call.then_some(way.frame).or(call);
            whole.items.push(Item::Inner { piece: numbers[&way.state], call });
            whole.assigned = pieces.0[numbers[&way.state]].assigned;
        }
        pieces.push(whole);
        Ok(pieces)
    }

    pub fn whole(&self) -> &Piece {
        &self.0[self.0.len() - 1]
    }

    pub fn exact(&self) -> Option<&RBig> {
        self.whole().exact.as_ref()
    }

    pub fn last_assignment(&self) -> Option<Place> {
        self.whole().assigned
    }

    /// Whether the first of the ways is the only one that a run can take.
    pub fn starts_surely(&self) -> bool {
        self.whole().items.first().and_then(|it| self.exact_of(it)).is_some_and(RBig::is_one)
    }

    pub fn tally(&self, item: &Item) -> Tally {
        match item {
            Item::Event(event) => Tally::of(event),
            Item::Inner { piece, .. } => self.0[*piece].tally,
        }
    }

    fn exact_of<'p>(&'p self, item: &'p Item) -> Option<&'p RBig> {
        static ONE: RBig = RBig::ONE;
        match item {
            Item::Event(Event { happening: Happening::Passed { exact, .. }, .. }) => exact.as_ref(),
            Item::Event(event) => event.chance.as_ref().or(Some(&ONE)),
            Item::Inner { piece, .. } => self.0[*piece].exact.as_ref(),
        }
    }

    fn push(&mut self, Draft { mut items, assigned, .. }: Draft) {
        // A choice that could go only one way was none.
        items
            .retain(|it| !matches!(it, Item::Event(Event { chance: Some(it), .. }) if it.is_one()));
        let tally = items.iter().fold(Tally::NONE, |sum, item| sum.and(self.tally(item)));
        let exact = items.iter().try_fold(RBig::ONE, |product, item| {
            Some(product * self.exact_of(item)?).filter(|it| it.length() <= LONGEST_FRACTION)
        });
        self.0.push(Piece { items, tally, exact, assigned });
    }
}

/// The ways themselves, and those through the frames that they call, each with its moves.
fn needed_ways(
    ways: &[Way],
    likeliest: &Likeliest,
    model: &Model,
    budget: &Budget,
) -> Result<Vec<(Way, Vec<Move>)>, Stop> {
    let (mut needed, mut open) = (FxHashMap::default(), ways.to_vec());
    while let Some(way) = open.pop() {
        if needed.contains_key(&way.state) {
            continue;
        }
        let moves: Vec<_> = likeliest.moves_back(model, way.state).collect();
        budget.spend(1 + moves.len())?;
        for &one in &moves {
            if let Move::Call { callee, exit } = one {
                open.push(Way { frame: callee, state: exit, is_exit: true });
            }
        }
        needed.insert(way.state, (way, moves));
    }
    Ok(needed.into_values().collect())
}

struct Assembler<'a> {
    code: &'a Code,
    values: &'a Values,
    space: &'a Space,
    model: &'a Model,
    solution: &'a mut Solution,
    watch: (&'a str, bool),
    budget: &'a Budget,
    replay: Replay<'a>,
    /// The piece of the way to each state.
    numbers: FxHashMap<StateId, usize>,
    attempts: FxHashMap<FrameId, Option<RBig>>,
    pieces: Pieces,
}

#[derive(Default)]
struct Draft {
    items: Vec<Item>,
    assigned: Option<Place>,
    /// Of the `uniform` that is being drawn.
    count: Option<Word>,
    /// Set while the last item is a draw for an assignment that is yet to come.
    feeds: Option<Feeds>,
}

impl Assembler<'_> {
    fn add(&mut self, way: Way, moves_back: &[Move]) -> Result<(), Stop> {
        let (mut draft, owner) = (Draft::default(), self.space.frame(way.frame).0);
        for &one in moves_back.iter().rev() {
            match one {
                Move::Step { from, nth } => {
                    let notes = self.replay.notes(from, nth)?;
                    notes.into_iter().for_each(|(site, value)| self.note(&mut draft, site, value));
                }
                Move::Call { callee, exit } => {
                    let piece = self.numbers[&exit];
                    let is_call = matches!(self.space.frame(callee).0, Owner::Routine(_));
                    if !is_call || self.watch.1 && owner == Owner::Query(0) {
                        draft.assigned = self.pieces.0[piece].assigned.or(draft.assigned);
                    }
                    draft.items.push(Item::Inner { piece, call: is_call.then_some(callee) });
                    draft.feeds = None;
                }
            }
        }
        if let Owner::Query(query) = owner
            && way.is_exit
            && self.model.blocked_state(way.frame).is_some()
        {
            let (attempts, exact) =
                (self.solution.attempts[way.frame as usize], self.exact_attempts(way.frame)?);
            draft.push(
                self.code.queries[query as usize].keyword,
                Happening::Passed { attempts, exact },
                None,
            );
        }
        self.numbers.insert(way.state, self.pieces.0.len());
        self.pieces.push(draft);
        Ok(())
    }

    fn exact_attempts(&mut self, frame: FrameId) -> Result<Option<RBig>, Stop> {
        if !self.attempts.contains_key(&frame) {
            let exact = self.solution.exact_attempts(self.model, frame, self.budget)?;
            self.attempts.insert(frame, exact);
        }
        Ok(self.attempts[&frame].clone())
    }

    fn note(&self, draft: &mut Draft, id: SiteId, value: Word) {
        let site = &self.code.sites[id as usize];
        match site.role {
            Role::Read => {}
            Role::Observed { statement } => {
                draft.push(statement, Happening::Observed(value == Word::ONE), None)
            }
            Role::Written { statement, .. } | Role::Returned { statement, .. } => {
                draft.assigned =
                    (site.subject == self.watch.0).then_some(statement).or(draft.assigned);
                if let (Some(feeds), Some(Item::Event(last))) =
                    (draft.feeds.take(), draft.items.last_mut())
                {
                    last.stored = Some(Stored { site: id, value, is_whole: feeds == Feeds::Whole });
                }
            }
            Role::Drawn(draw, feeds) => {
                self.draw(draft, site.at, draw, value);
                draft.feeds = Some(feeds).filter(|&it| it != Feeds::Nothing);
            }
        }
    }

    fn draw(&self, draft: &mut Draft, at: Place, draw: Draw, value: Word) {
        let either = |is_taken| {
            if is_taken { self.values.ratio(value) } else { RBig::ONE - self.values.ratio(value) }
        };
        match draw {
            Draw::Count => draft.count = Some(value),
            Draw::Uniform => {
                let count = draft.count.take().unwrap_or(Word::ONE);
                draft.push(
                    at,
                    Happening::Uniform { count, value },
                    Some(RBig::ONE / self.values.ratio(count)),
                );
            }
            Draw::Flip(truth) => {
                draft.push(at, Happening::Flip { chance: value, truth }, Some(either(truth)))
            }
            Draw::Option { index, is_taken, is_last, is_branch } => {
                // The options that were declined just before are part of the same choice.
                let is_declined = |it: &mut Item| {
                    index > 0
                        && matches!(
                            it,
                            Item::Event(Event {
                                happening: Happening::Option { is_taken: false, .. },
                                ..
                            })
                        )
                };
                let so_far = match draft.items.pop_if(is_declined) {
                    Some(Item::Event(Event { chance: Some(chance), .. })) => chance,
                    _ => RBig::ONE,
                };
                let chance = so_far * either(is_taken);
                let (index, is_taken) =
                    if is_last && !is_taken { (index + 1, true) } else { (index, is_taken) };
                draft.push(at, Happening::Option { index, is_taken, is_branch }, Some(chance));
            }
        }
    }
}

impl Draft {
    fn push(&mut self, at: Place, happening: Happening, chance: Option<RBig>) {
        self.items.push(Item::Event(Event { at, happening, chance, stored: None }));
    }
}
