//! Calls, `infer`, and the cache of results.

use std::mem::{replace, take};

use rustc_hash::FxHashMap;
use surmise_core::codes::SYNTAX_ERROR;
use surmise_core::{Diagnostic, Place};

use super::expressions::Values;
use super::outcomes::{Outcomes, Scope};
use super::plain::Exit;
use super::ranking::{State, merge};
use super::{COMPLETE, Fault, Ignored, Machine, Rank, Ranking, Recorder, Result, Widening};
use crate::code::{Caching, Function, Link, RESULT};
use crate::codes;
use crate::value::Value;

/// Holding a large argument would force its owner to copy it at the next change.
const HEAVIEST_CHEAP_KEY: usize = 256;
/// The cache starts afresh when it holds this share of the memory budget.
const SHARE_OF_MEMORY: usize = 16;
const ENTRY_WEIGHT: usize = 16;

/// A function, with its arguments and the variables that it inherits.
type Key = (u32, Manner, Values);
/// What is ignored, and whether a trace of all runs leaves the call aside.
type Manner = (Ignored, bool);

#[derive(Default)]
pub struct Cache {
    entries: FxHashMap<Key, Entry>,
    weight: usize,
}

struct Entry {
    outcomes: Outcomes,
    window: Rank,
    /// The rank of the caller, at which the body's values were recorded.
    base: Rank,
    excess: Rank,
    blame: Option<Place>,
    printed: bool,
}

impl Cache {
    /// Keeps the results that are whole, unless the pass needs what the calls do on their way.
    pub fn start_pass(&mut self, recording: bool) {
        self.entries.retain(|_, entry| !recording && !entry.printed && entry.excess == COMPLETE);
    }
}

impl<'c> Machine<'c> {
    pub(super) fn call_plain(
        &mut self,
        link: usize,
        at: Place,
        arguments: &[Value],
        variables: &[Value],
    ) -> Result<Value> {
        let mut outcomes = self.call(link, at, arguments, Scope { variables, window: 0 })?;
        let Some(only) = outcomes.all.pop() else { return Ok(Value::None) };
        self.trail = self.pass.trace.both(self.trail, only.trail);
        Ok(only.item)
    }

    pub(super) fn call(
        &mut self,
        link: usize,
        at: Place,
        arguments: &[Value],
        scope: Scope<'_>,
    ) -> Result<Outcomes> {
        self.spend(1)?;
        let link = &self.function.links[link];
        let callee = &self.code.functions[link.callee];
        let manner = (self.ignored, self.is_aside && self.pass.trace.keeps_all_runs());
        let key = cache_key(link, callee, manner, arguments, scope.variables);
        if let Some(outcomes) = key.as_ref().and_then(|key| self.cached(key, scope.window)) {
            self.spend(outcomes.all.len())?;
            return Ok(outcomes);
        }
        let mut state: State = vec![Value::None; callee.slots.len()].into();
        for &(source, slot) in &link.inherited {
            state[slot] = scope.variables[source].clone();
        }
        for (parameter, argument) in callee.parameters.iter().zip(arguments) {
            state[parameter.slot] = argument.clone();
        }
        let caller = (self.function, self.base, self.call_base, take(&mut self.trail));
        (self.function, self.call_base) = (callee, self.base);
        self.record(&callee.parameters, &state);
        let logged = (self.pass.recorder.as_mut()).and_then(|recorder| {
            recorder.calls[link.callee].open(link, arguments, scope.variables)
        });

        let budget = self.budget;
        let outer = (replace(&mut self.pass.excess, COMPLETE), self.pass.printed.len());
        let first_step = budget.steps();
        let ran = budget.descend(|| self.body(callee, at, state, scope.window));
        (self.function, self.base, self.call_base, self.trail) = caller;
        let excess = self.pass.excess;
        self.pass.excess = excess.min(outer.0);
        let outcomes = self.within(at, ran)?;
        self.note_unfinished(at, first_step, outcomes.horizon);
        if let (Some(entry), Some(recorder), false) =
            (logged, &mut self.pass.recorder, self.pass.needs_more)
        {
            recorder.calls[link.callee].close(entry, &outcomes);
        }
        if let Some(key) = key.filter(|_| !self.pass.needs_more) {
            let entry = Entry {
                outcomes: outcomes.clone(),
                window: scope.window,
                base: self.base,
                excess,
                blame: self.pass.blame.filter(|_| outcomes.all.is_empty()),
                printed: self.pass.printed.len() > outer.1,
            };
            self.remember(key, entry);
        }
        Ok(outcomes)
    }

    fn cached(&mut self, key: &Key, window: Rank) -> Option<Outcomes> {
        let entry = self.calls.entries.get(key)?;
        let wide_enough = entry.excess == COMPLETE || entry.window >= window;
        if !wide_enough || self.pass.recorder.is_some() && self.base < entry.base && !entry.printed
        {
            return None;
        }
        self.pass.excess = self.pass.excess.min(entry.excess);
        if let Some(at) = entry.blame {
            self.pass.blame(at);
        }
        Some(entry.outcomes.clone())
    }

    fn remember(&mut self, key: Key, entry: Entry) {
        let results = entry.outcomes.all.iter().map(|outcome| &outcome.item);
        let weight = ENTRY_WEIGHT + key.2.iter().chain(results).map(Value::weight).sum::<usize>();
        let room = self.budget.limits().memory_bytes / SHARE_OF_MEMORY / size_of::<Value>();
        if self.calls.weight + weight > room {
            self.calls = Cache::default();
        }
        self.calls.weight += weight;
        self.calls.entries.insert(key, entry);
    }

    fn body(
        &mut self,
        callee: &'c Function,
        at: Place,
        mut state: State,
        window: Rank,
    ) -> Result<Outcomes> {
        if callee.plain {
            return match self.execute_all(&callee.body, &mut state)? {
                Exit::Return => Ok(Outcomes::only(take(&mut state[RESULT]), self.trail)),
                Exit::Next | Exit::Break => Err(missing_return(callee, at)),
            };
        }
        let mut ranking = Ranking::certain(state, self.trail);
        self.sequence(&callee.body, &mut ranking, window, false)?;
        if !ranking.next.is_empty() || !ranking.broke.is_empty() {
            self.tolerate(missing_return(callee, at))?;
        }
        let results = ranking.returned.into_iter();
        let mut all = results.map(|a| a.way().to(a.item[RESULT].clone())).collect();
        merge(&mut all, &mut self.pass.trace);
        Ok(Outcomes { all, horizon: ranking.horizon })
    }

    /// Widens a window of its own until the call's rank 0 is known.
    pub(super) fn infer(
        &mut self,
        link: usize,
        at: Place,
        arguments: &[Value],
        variables: &[Value],
    ) -> Result<Value> {
        let (excess, needs_more) = (self.pass.excess, self.pass.needs_more);
        let (printed, floor) =
            (self.pass.printed.len(), self.pass.recorder.as_ref().map(Recorder::floor));
        let (mut widening, blame) = (Widening::default(), self.pass.blame);
        let outcomes = loop {
            (self.pass.excess, self.pass.needs_more) = (COMPLETE, false);
            self.pass.printed.truncate(printed);
            let before = self.budget.steps();
            let scope = Scope { variables, window: widening.window() };
            let outcomes = (self.aside(|machine| machine.call(link, at, arguments, scope)))
                .inspect_err(|_| (self.pass.excess, self.pass.needs_more) = (excess, needs_more))?;
            if self.pass.excess == COMPLETE || outcomes.horizon > 0 && !self.pass.needs_more {
                break outcomes;
            }
            widening.widen(self.budget.steps() - before, self.pass.excess, None);
        };
        if outcomes.horizon == 0 {
            // Only text that does not parse leaves a call unknown at every width.
            let message = "this call runs into a syntax error";
            return Err(Diagnostic::error(SYNTAX_ERROR, at, message).into());
        }
        self.findings.inferred_in_part |= self.pass.excess != COMPLETE;
        (self.pass.excess, self.pass.needs_more, self.pass.blame) = (excess, needs_more, blame);
        if let (Some(recorder), Some(floor)) = (&mut self.pass.recorder, floor) {
            recorder.restore_floor(floor);
        }
        let normal = outcomes.all.into_iter().filter(|outcome| outcome.rank == 0);
        let mut values: Vec<_> = normal.map(|outcome| outcome.item).collect();
        values.sort_unstable();
        Ok(Value::array(values))
    }
}

fn cache_key(
    link: &Link,
    callee: &Function,
    manner: Manner,
    arguments: &[Value],
    variables: &[Value],
) -> Option<Key> {
    let values = link.inputs(arguments, variables);
    let cached = match callee.caching {
        Caching::Never => false,
        Caching::Always => true,
        // A ranked call may branch, and then costs far more than a copy.
        Caching::WhenCheap if !callee.plain => true,
        Caching::WhenCheap => {
            values.clone().map(Value::weight).sum::<usize>() <= HEAVIEST_CHEAP_KEY
        }
    };
    cached.then(|| (link.callee as u32, manner, values.cloned().collect()))
}

#[cold]
fn missing_return(callee: &Function, call: Place) -> Fault {
    let (name, at) = callee.name.clone().unwrap_or((Default::default(), call));
    let message = format!("`{name}` can end without a `return`, but its caller needs a value");
    Diagnostic::error(codes::MISSING_RETURN, at, message).with_related(call, "called here").into()
}
