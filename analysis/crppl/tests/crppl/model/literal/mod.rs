//! Rejection sampling, with every run followed at once and in exact arithmetic. It keeps every
//! variable, and is as slow as that suggests.
//!
//! A call that is met again while it runs takes its result from the round before. Such rounds
//! approach the least solution from below, and [`Event::Cut`] says how far off they can be.

pub(super) mod expressions;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use self::expressions::{number, truth};
use super::distribution::{Distribution, Event, float};
use super::tree::{Expr, Form, Function, Kind, Program, Stmt, StmtId, Value};

/// A program that takes more is not read.
const MOST_WORK: usize = 60_000;
const MOST_ROUNDS: usize = 80;
/// Rounds have settled when no figure moves by more.
const SETTLED: f64 = 1e-14;
/// After that, a cut below the first stands for nothing, and one above the second for divergence.
const CLEAR_CUTS: [f64; 2] = [1e-11, 1e-7];

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct State {
    pub variables: Vec<Value>,
    pub has_returned: bool,
}

type States = Distribution<State>;
type Call = (usize, Vec<Value>);

#[derive(Default)]
pub struct Reading {
    /// The states where `main` ends, and after each of its outermost statements.
    pub end: States,
    pub after: Vec<States>,
    pub findings: Findings,
    pub shown: Vec<Distribution<Value>>,
    /// The errors of `main` and of the shown expressions together.
    pub shown_errors: BTreeSet<(&'static str, StmtId)>,
    /// Whether a call was met again while it ran.
    pub is_circular: bool,
    /// If not, the figures are only bounds, and the findings may be wrong.
    pub is_settled: bool,
}

#[derive(Default, Clone)]
pub struct Findings {
    pub errors: BTreeSet<(&'static str, StmtId)>,
    pub reached: BTreeSet<StmtId>,
    pub blocking: BTreeSet<StmtId>,
    /// The functions that are called.
    pub called: BTreeSet<usize>,
}

impl Reading {
    pub fn may_diverge(&self) -> bool {
        self.end.0.contains_key(&Event::Lost) || cut(&self.end) > CLEAR_CUTS[1]
    }
}

fn cut<T: Ord + Clone>(distribution: &Distribution<T>) -> f64 {
    float(&distribution.chance(&Event::Cut))
}

fn is_unclear(cut: f64) -> bool {
    (CLEAR_CUTS[0]..=CLEAR_CUTS[1]).contains(&cut)
}

pub fn read(program: &Program) -> Option<Reading> {
    let mut reader = Reader {
        program,
        function: &program.functions[0],
        statement: 0,
        results: BTreeMap::new(),
        is_done: BTreeMap::new(),
        findings: Findings::default(),
        is_circular: false,
        has_moved: false,
        is_unclear: false,
        work: 0,
    };
    let mut latest = None;
    for _ in 0..MOST_ROUNDS {
        let reading = reader.round();
        if reader.work > MOST_WORK {
            break;
        }
        latest = Some(reading);
        if !reader.is_circular || !reader.has_moved {
            break;
        }
    }
    latest
}

struct Reader<'p> {
    program: &'p Program,
    function: &'p Function,
    statement: StmtId,
    results: BTreeMap<Call, Distribution<Value>>,
    /// The calls that this round has begun.
    is_done: BTreeMap<Call, bool>,
    findings: Findings,
    is_circular: bool,
    has_moved: bool,
    is_unclear: bool,
    work: usize,
}

/// Where a loop stands.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Again(State),
    Out(State),
}

impl Reader<'_> {
    fn round(&mut self) -> Reading {
        self.is_done.clear();
        (self.findings, self.has_moved, self.is_unclear) = Default::default();
        self.findings.called.insert(0);
        let (mut end, mut after) = (self.start(&[]), Vec::new());
        for statement in &self.function.body {
            end = self.run(statement, &end);
            after.push(end.clone());
        }
        let findings = self.findings.clone();
        let shown = self.program.shown.iter().map(|it| end.then(|state| self.value(it, state)));
        let shown = shown.collect();
        let is_settled =
            !(self.is_circular && self.has_moved || self.is_unclear || is_unclear(cut(&end)));
        let (shown_errors, is_circular) = (self.findings.errors.clone(), self.is_circular);
        Reading { end, after, findings, shown, shown_errors, is_circular, is_settled }
    }

    fn start(&self, arguments: &[Value]) -> States {
        let others = self.function.variables[arguments.len()..].iter().map(|it| it.1.initial());
        let variables = arguments.iter().cloned().chain(others).collect();
        States::sure(State { variables, has_returned: false })
    }

    fn fail<T: Ord + Clone>(&mut self, code: &'static str) -> Distribution<T> {
        self.findings.errors.insert((code, self.statement));
        Distribution::only(Event::Lost)
    }

    fn block(&mut self, block: &[Stmt], before: States) -> States {
        block.iter().fold(before, |states, statement| self.run(statement, &states))
    }

    fn run(&mut self, statement: &Stmt, before: &States) -> States {
        before.then(|state| {
            self.work += 1;
            if state.has_returned || self.work > MOST_WORK {
                return States::sure(state.clone());
            }
            self.findings.reached.insert(statement.id);
            let outer = std::mem::replace(&mut self.statement, statement.id);
            let after = self.step(&statement.form, state);
            self.statement = outer;
            after
        })
    }

    fn step(&mut self, form: &Form, state: &State) -> States {
        let same = || States::sure(state.clone());
        match form {
            Form::Skip => same(),
            Form::Abort => States::only(Event::Lost),
            Form::Declare(variable) => {
                let initial = Expr::Literal(self.function.variables[*variable].1.initial());
                self.assign(*variable, &initial, state)
            }
            Form::Assign(variable, value) => self.assign(*variable, value, state),
            Form::Observe(condition) => self.value(condition, state).then(|holds| {
                if truth(holds) {
                    return same();
                }
                self.findings.blocking.insert(self.statement);
                States::only(Event::Blocked)
            }),
            Form::Return(value) => {
                let result = self.function.out.zip(value.as_ref());
                let set = result.map_or_else(same, |(out, value)| self.assign(out, value, state));
                set.map(|state| State { has_returned: true, ..state.clone() })
            }
            Form::Call(callee, arguments) => self.call(*callee, arguments, state).then(|_| same()),
            Form::If(condition, first, second) => (self.value(condition, state))
                .then(|holds| self.block(if truth(holds) { first } else { second }, same())),
            Form::Choice(first, chance, second) => (self.flip(chance, state))
                .then(|&is_first| self.block(if is_first { first } else { second }, same())),
            Form::While(condition, body) => self.repeat(condition, body, same()),
            Form::DoWhile(body, condition) => {
                let once = self.block(body, same());
                self.repeat(condition, body, once)
            }
            Form::Query(body) => {
                let attempt = self.block(body, same());
                if attempt.0.keys().all(|event| matches!(event, Event::Blocked | Event::Cut)) {
                    self.is_unclear |= is_unclear(cut(&attempt));
                    if cut(&attempt) < CLEAR_CUTS[0] {
                        self.findings.errors.insert(("illegal-query", self.statement));
                    }
                }
                attempt.retrying(&Event::Blocked)
            }
        }
    }

    fn assign(&mut self, variable: usize, value: &Expr, state: &State) -> States {
        self.stored(self.function.variables[variable].1, value, state).map(|value| {
            let mut state = state.clone();
            state.variables[variable] = value.clone();
            state
        })
    }

    fn stored(&mut self, kind: Kind, value: &Expr, state: &State) -> Distribution<Value> {
        self.value(value, state).then(|value| match kind {
            Kind::Int if !number(value).is_int() => self.fail("runtime-error"),
            _ => Distribution::sure(value.clone()),
        })
    }

    /// Lists the states at the loop's test, then eliminates them from its equations one by one.
    fn repeat(&mut self, condition: &Expr, body: &[Stmt], before: States) -> States {
        let turn = |state: &State| match state.has_returned {
            true => Turn::Out(state.clone()),
            false => Turn::Again(state.clone()),
        };
        let mut start = before.map(turn);
        let mut open: Vec<_> = start.values().map(|(turn, _)| turn.clone()).collect();
        let mut rows = BTreeMap::new();
        while let Some(next) = open.pop() {
            let Turn::Again(state) = &next else { continue };
            let Entry::Vacant(place) = rows.entry(next.clone()) else { continue };
            let row = self.value(condition, state).then(|holds| match truth(holds) {
                true => self.block(body, States::sure(state.clone())).map(turn),
                false => Distribution::sure(Turn::Out(state.clone())),
            });
            open.extend(row.values().map(|(turn, _)| turn.clone()));
            place.insert(row);
        }
        while let Some((turn, row)) = rows.pop_last().filter(|_| self.work <= MOST_WORK) {
            let event = Event::Value(turn);
            let row = row.retrying(&event);
            for other in rows.values_mut().chain([&mut start]) {
                if let Some(weight) = other.0.remove(&event) {
                    self.work += row.0.len();
                    other.mix(&row, &weight);
                }
            }
        }
        start.map(|(Turn::Again(state) | Turn::Out(state))| state.clone())
    }

    fn call(&mut self, callee: usize, arguments: &[Expr], state: &State) -> Distribution<Value> {
        let mut lists = Distribution::sure(Vec::new());
        for (argument, (_, kind)) in arguments.iter().zip(&self.program.functions[callee].variables)
        {
            lists = lists.then(|list| {
                let value = self.stored(*kind, argument, state);
                value.map(|value| list.iter().chain([value]).cloned().collect())
            });
        }
        lists.then(|list| self.result((callee, list.clone())))
    }

    fn result(&mut self, call: Call) -> Distribution<Value> {
        let earlier = self.results.get(&call).cloned().unwrap_or(Distribution::only(Event::Cut));
        if let Some(is_done) = self.is_done.get(&call) {
            self.is_circular |= !is_done;
            return earlier;
        }
        self.is_done.insert(call.clone(), false);
        self.findings.called.insert(call.0);
        let function = &self.program.functions[call.0];
        let caller = std::mem::replace(&mut self.function, function);
        let end = self.block(&function.body, self.start(&call.1));
        self.function = caller;
        let mut result =
            end.map(|it| function.out.map_or(Value::Bool(false), |out| it.variables[out].clone()));
        if result.0.contains_key(&Event::Cut) {
            result = result.rounded_down();
        }
        self.has_moved |= result.0.iter().any(|(event, chance)| {
            earlier.0.get(event).is_none_or(|old| (float(old) - float(chance)).abs() > SETTLED)
        });
        self.is_done.insert(call.clone(), true);
        self.results.insert(call, result.clone());
        result
    }
}
