//! Follows every run forwards, with all its variables, and remembers what each has done. A query
//! drops its blocked runs. Loops and recursions are unrolled until what is left is negligible.

mod bundle;

use std::collections::{BTreeMap, BTreeSet};

use dashu::base::Abs;
use dashu::rational::RBig;

pub use self::bundle::{Bundle, Mark, Runs, Trace};
use super::distribution::{Event, float};
use super::literal::State;
use super::literal::expressions::{apply, number, truth};
use super::tree::{Expr, Form, Function, Program, Stmt, StmtId, Value};

/// A program that takes more is not followed.
const MOST_WORK: usize = 8_000;
const NEGLIGIBLE: f64 = 1e-13;
/// The part of the runs that may be cut off.
const CLEAR: f64 = 1e-11;

type Call = (usize, Vec<Value>);

/// The runs of a program without faults, where `main` ends.
pub fn follow(program: &Program, observes: bool) -> Option<Runs<State>> {
    let mut follower = Follower {
        program,
        observes,
        function: &program.functions[0],
        statement: 0,
        results: BTreeMap::new(),
        begun: BTreeSet::new(),
        work: 0,
    };
    while follower.work <= MOST_WORK {
        follower.begun.clear();
        let end = follower.body(&[]);
        if follower.work <= MOST_WORK && end.0.get(&Event::Cut).is_none_or(|cut| cut.total < CLEAR)
        {
            return Some(end);
        }
        if follower.begun.is_empty() {
            break;
        }
    }
    None
}

struct Follower<'p> {
    program: &'p Program,
    observes: bool,
    function: &'p Function,
    statement: StmtId,
    /// A call that is met again takes its result from here.
    results: BTreeMap<Call, Runs<Value>>,
    begun: BTreeSet<Call>,
    work: usize,
}

impl Follower<'_> {
    fn body(&mut self, arguments: &[Value]) -> Runs<State> {
        let others = self.function.variables[arguments.len()..].iter().map(|it| it.1.initial());
        let variables = arguments.iter().cloned().chain(others).collect();
        self.block(&self.function.body, &State { variables, has_returned: false })
    }

    fn block(&mut self, block: &[Stmt], state: &State) -> Runs<State> {
        block.iter().fold(Runs::sure(state.clone()), |runs, statement| {
            runs.then(|state| {
                self.work += 1;
                if state.has_returned || self.work > MOST_WORK {
                    return Runs::sure(state.clone());
                }
                let outer = std::mem::replace(&mut self.statement, statement.id);
                let after = self.step(&statement.form, state);
                self.statement = outer;
                after
            })
        })
    }

    fn step(&mut self, form: &Form, state: &State) -> Runs<State> {
        let same = || Runs::sure(state.clone());
        match form {
            Form::Skip => same(),
            Form::Abort => Runs::only(Event::Lost),
            Form::Declare(variable) => self.assign(
                *variable,
                &Expr::Literal(self.function.variables[*variable].1.initial()),
                state,
            ),
            Form::Assign(variable, value) => self.assign(*variable, value, state),
            Form::Observe(condition) => self.value(condition, state).then(|holds| {
                let passes = truth(holds) || !self.observes;
                let event = if passes { Event::Value(state.clone()) } else { Event::Blocked };
                Runs(
                    [(
                        event,
                        Bundle::one(1.0, vec![(self.statement, Mark::Observed(truth(holds)))]),
                    )]
                    .into(),
                )
            }),
            Form::Return(value) => {
                let result = self.function.out.zip(value.as_ref());
                let set = result.map_or_else(same, |(out, value)| self.assign(out, value, state));
                set.map(|state| State { has_returned: true, ..state.clone() })
            }
            Form::Call(callee, arguments) => self.call(*callee, arguments, state).then(|_| same()),
            Form::If(condition, first, second) => self
                .value(condition, state)
                .then(|it| self.block(if truth(it) { first } else { second }, state)),
            Form::Choice(first, chance, second) => self
                .flip(chance, state)
                .then(|it| self.block(if truth(it) { first } else { second }, state)),
            Form::While(condition, body) => self.repeat(condition, body, same()),
            Form::DoWhile(body, condition) => {
                let once = self.block(body, state);
                self.repeat(condition, body, once)
            }
            Form::Query(body) => self.block(body, state).kept(),
        }
    }

    fn assign(&mut self, variable: usize, value: &Expr, state: &State) -> Runs<State> {
        self.value(value, state).then(|value| {
            let (mut state, mut bundle) = (state.clone(), Bundle::one(1.0, Vec::new()));
            state.variables[variable] = value.clone();
            bundle.stores.insert((self.statement, value.clone()), 1.0);
            Runs([(Event::Value(state), bundle)].into())
        })
    }

    fn repeat(&mut self, condition: &Expr, body: &[Stmt], mut running: Runs<State>) -> Runs<State> {
        let (mut done, mut rounds) = (Runs::none(), BTreeMap::new());
        while running.total() > NEGLIGIBLE && self.work <= MOST_WORK {
            let mut round = |state: &State| {
                self.work += 8;
                let run = || match state.has_returned {
                    true => Runs::sure((state.clone(), false)),
                    false => self.value(condition, state).then(|holds| match truth(holds) {
                        true => self.block(body, state).map(|it| (it.clone(), true)),
                        false => Runs::sure((state.clone(), false)),
                    }),
                };
                rounds.entry(state.clone()).or_insert_with(run).clone()
            };
            let after = running.then(&mut round);
            running = Runs::none();
            for (event, bundle) in after.0 {
                match event {
                    Event::Value((state, true)) => running.add(Event::Value(state), bundle),
                    Event::Value((state, false)) => done.add(Event::Value(state), bundle),
                    Event::Blocked => done.add(Event::Blocked, bundle),
                    Event::Lost => done.add(Event::Lost, bundle),
                    Event::Cut => done.add(Event::Cut, bundle),
                }
            }
        }
        running.0.into_values().for_each(|bundle| done.add(Event::Cut, bundle));
        done
    }

    fn call(&mut self, callee: usize, arguments: &[Expr], state: &State) -> Runs<Value> {
        self.values(arguments, state).then(|list| {
            let call = (callee, list.clone());
            if self.begun.insert(call.clone()) {
                let function = &self.program.functions[callee];
                let caller = std::mem::replace(&mut self.function, function);
                let result = |it: &State| {
                    function.out.map_or(Value::Bool(false), |out| it.variables[out].clone())
                };
                let results = self.body(list).map(result);
                self.function = caller;
                self.results.insert(call.clone(), results);
            }
            self.results.get(&call).cloned().unwrap_or_else(|| Runs::only(Event::Cut))
        })
    }

    fn values(&mut self, expressions: &[Expr], state: &State) -> Runs<Vec<Value>> {
        expressions.iter().fold(Runs::sure(Vec::new()), |lists, next| {
            lists.then(|list| {
                self.value(next, state).map(|it| list.iter().chain([it]).cloned().collect())
            })
        })
    }

    fn draw(&self, options: impl IntoIterator<Item = (Value, f64)>) -> Runs<Value> {
        let run = |(value, chance): (Value, f64)| {
            let trace =
                Vec::from_iter((chance < 1.0).then(|| (self.statement, Mark::choice(chance))));
            (Event::Value(value), Bundle::one(chance, trace))
        };
        Runs(options.into_iter().filter(|it| it.1 > 0.0).map(run).collect())
    }

    fn flip(&mut self, chance: &Expr, state: &State) -> Runs<Value> {
        self.value(chance, state).then(|chance| {
            let sides = [(true, number(chance).clone()), (false, RBig::ONE - number(chance))];
            self.draw(sides.map(|(side, chance)| (Value::Bool(side), float(&chance))))
        })
    }

    fn value(&mut self, expression: &Expr, state: &State) -> Runs<Value> {
        self.work += 1;
        match expression {
            Expr::Literal(value) => Runs::sure(value.clone()),
            Expr::Constant(index) => Runs::sure(self.program.constants[*index].clone()),
            Expr::Variable(index) => Runs::sure(state.variables[*index].clone()),
            Expr::Call(callee, arguments) => self.call(*callee, arguments, state),
            Expr::Choice(parts) => self
                .flip(&parts[1], state)
                .then(|it| self.value(&parts[if truth(it) { 0 } else { 2 }], state)),
            Expr::Binary(left, name, right) => self.value(left, state).then(|a| match *name {
                "&&" | "||" if truth(a) == (*name == "||") => Runs::sure(a.clone()),
                "&&" | "||" => self.value(right, state),
                _ => self.value(right, state).map(|b| apply(a, name, b).unwrap()),
            }),
            Expr::Prefix("!", operand) => {
                self.value(operand, state).map(|it| Value::Bool(!truth(it)))
            }
            Expr::Prefix(_, operand) => {
                self.value(operand, state).map(|it| Value::Number(-number(it)))
            }
            Expr::Builtin("flip", arguments) => self.flip(&arguments[0], state),
            Expr::Builtin(name, arguments) => self.values(arguments, state).then(|list| {
                let first = number(&list[0]);
                match *name {
                    "abs" => Runs::sure(Value::Number(first.clone().abs())),
                    "floor" => Runs::sure(Value::Number(first.floor().into())),
                    "uniform" => self.draw(
                        (0..float(first) as u32)
                            .map(|it| (Value::Number(it.into()), 1.0 / float(first))),
                    ),
                    _ => Runs::sure(apply(&list[0], name, &list[1]).unwrap()),
                }
            }),
        }
    }
}
