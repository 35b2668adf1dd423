//! The three assumptions under which a description's tables alone decide its probabilities.

mod outcomes;
mod witness;

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use surmise_core::{Diagnostic, Edit, NodeId, Stop};

pub use self::outcomes::Coverage;
use self::outcomes::Flaw;
use self::witness::Situation;
pub use self::witness::{in_state, quoted};
use crate::codes;
use crate::description::{Description, Kind};
use crate::formula::{Atom, ConstantId, Formula};
use crate::states::StateId;
use crate::system::{EventId, System};

/// Adds at most one warning for each assumption. After a stop, those that were found still hold.
pub fn check(system: &mut System<'_>, warnings: &mut Vec<Diagnostic<NodeId>>) -> Result<(), Stop> {
    let start = Coverage::by_event(system, None, Formula::TRUE, true)?
        .into_values()
        .next()
        .unwrap_or_default();
    if let Some(flaw) = flaw_of(&start, system)? {
        warnings.push(witness::diagnostic(&flaw, None, system)?);
    }
    let several_actions = several_actions(system);
    let one_action = system.formulas.not(several_actions);
    let mut tour = Tour {
        system,
        warnings,
        seen: FxHashSet::default(),
        waiting: VecDeque::new(),
        several_actions: Some(several_actions),
        one_action: Some(one_action),
    };
    tour.meet(start.reached);
    // What takes a long listing to reach comes last: other starts, and several actions at once.
    let mut costly = VecDeque::from([(None, Formula::TRUE)]);
    loop {
        tour.several_actions.take_if(|it| *it == Formula::FALSE);
        if tour.several_actions.is_none() && tour.one_action.is_none() {
            return Ok(());
        }
        if let Some(state) = tour.waiting.pop_front() {
            tour.look_for_concurrency(state)?;
            tour.look_for_flaws(state, one_action)?;
            costly.extend(
                (several_actions != Formula::FALSE).then_some((Some(state), several_actions)),
            );
            continue;
        }
        let Some((from, demand)) = costly.pop_front() else { return Ok(()) };
        let mut reached = FxHashSet::default();
        tour.system.solve(from, demand, |it| {
            reached.insert(it.to);
            ControlFlow::Continue(())
        })?;
        tour.meet(reached);
    }
}

fn flaw_of(coverage: &Coverage, system: &System<'_>) -> Result<Option<Flaw>, Stop> {
    coverage.several(system).map_or_else(|| coverage.none(system), |it| Ok(Some(it)))
}

/// Doing nothing, then each action with each choice of its attributes.
fn single_events(description: &Description) -> impl Iterator<Item = Vec<Atom>> {
    let choices = |constant| description[constant].values.len() - 1;
    let ways = move |action: ConstantId| {
        let constants =
            || [action].into_iter().chain(description[action].attributes.iter().copied());
        (0..constants().map(choices).fold(1, usize::saturating_mul)).map(move |mut way| {
            let atom = |constant| {
                let value = (way % choices(constant)) as u32;
                way /= choices(constant);
                Atom { constant, value: value + u32::from(value >= description[constant].idle) }
            };
            let mut atoms: Vec<_> =
                [action].iter().chain(&description[action].attributes).copied().map(atom).collect();
            atoms.sort_unstable();
            atoms
        })
    };
    [Vec::new()].into_iter().chain(description.of_kind(|it| it == Kind::Action).flat_map(ways))
}

/// The formula that says that two actions are not idle.
fn several_actions(system: &mut System<'_>) -> Formula {
    let (description, formulas) = (system.description, &mut system.formulas);
    let (mut earlier, mut pairs) = (Formula::FALSE, Vec::new());
    for constant in
        description.of_kind(|it| it == Kind::Action && description.no_concurrency.is_none())
    {
        let idle = formulas.atom(Atom { constant, value: description[constant].idle });
        let busy = formulas.not(idle);
        pairs.push(formulas.and([earlier, busy]));
        earlier = formulas.or([earlier, busy]);
    }
    formulas.or(pairs)
}

/// A walk through the states that can be reached.
struct Tour<'t, 's> {
    system: &'t mut System<'s>,
    warnings: &'t mut Vec<Diagnostic<NodeId>>,
    seen: FxHashSet<StateId>,
    waiting: VecDeque<StateId>,
    /// Each is dropped once its assumption is settled.
    several_actions: Option<Formula>,
    one_action: Option<Formula>,
}

impl Tour<'_, '_> {
    fn meet(&mut self, states: impl IntoIterator<Item = StateId>) {
        self.waiting.extend(states.into_iter().filter(|&it| self.seen.insert(it)));
    }

    fn actions_of(&self, event: EventId) -> impl Iterator<Item = Atom> {
        let atoms = self.system.events[event as usize].iter().copied();
        atoms.filter(|it| self.system.description[it.constant].kind == Kind::Action)
    }

    fn look_for_concurrency(&mut self, state: StateId) -> Result<(), Stop> {
        let (Some(demand), mut found) = (self.several_actions, None) else { return Ok(()) };
        self.system.solve(Some(state), demand, |it| {
            found = Some(it.event);
            ControlFlow::Break(())
        })?;
        let Some(event) = found else { return Ok(()) };
        let (system, actions): (_, Vec<_>) = (&*self.system, self.actions_of(event).collect());
        let [one, other] = [0, 1].map(|it| quoted([actions[it]], system));
        let message = format!("{one} and {other} can happen at once {}", in_state(state, system));
        let warning = Diagnostic::warning(
            codes::CONCURRENT_ACTIONS,
            system.description[actions[0].constant].at,
            message,
        );
        let law = Edit::InsertBelow(system.description.preamble, "noconcurrency.".to_owned());
        self.warnings.push(
            warning
                .with_note("help: the law `noconcurrency.` allows one action at each step.")
                .with_fix("Add `noconcurrency`", vec![law]),
        );
        self.several_actions = None;
        Ok(())
    }

    fn look_for_flaws(&mut self, state: StateId, one_action: Formula) -> Result<(), Stop> {
        let by_event = Coverage::by_event(self.system, Some(state), one_action, false)?;
        self.meet(by_event.values().flat_map(|it| it.reached.iter().copied()));
        if self.one_action.is_none() {
            return Ok(());
        }
        for (&event, coverage) in &by_event {
            if let Some(flaw) = flaw_of(coverage, self.system)? {
                let (done, demand) =
                    (self.system.events[event as usize].clone(), self.system.exactly(event));
                return self.report(&flaw, &Situation { state, done, demand });
            }
        }
        let System { description, events, .. } = &*self.system;
        let is_done = |done: &Vec<Atom>| {
            events.get_index_of(done).is_some_and(|it| by_event.contains_key(&(it as EventId)))
        };
        let Some(done) = single_events(description).find(|it| !is_done(it)) else { return Ok(()) };
        let event = self.system.events.insert_full(done.clone()).0 as EventId;
        let situation = Situation { state, done, demand: self.system.exactly(event) };
        self.report(&Flaw { outcome: Vec::new(), rivals: None }, &situation)
    }

    fn report(&mut self, flaw: &Flaw, situation: &Situation) -> Result<(), Stop> {
        self.warnings.push(witness::diagnostic(flaw, Some(situation), self.system)?);
        self.one_action = None;
        Ok(())
    }
}
