//! The definition, read word for word. A ranking is a finite map, and every alternative is run.
//! D1 to D7 are the rules of the RankPL paper.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::program::{Address, Expr, Name, Program, Stat};
use super::ranked::*;
use super::source::joined;
use super::variables::Variables;
use crate::harness::Rows;

/// The evaluations of expressions after which a program counts as too large to enumerate.
const FUEL: u32 = 100_000;

pub struct Meaning {
    pub rows: Rows,
    /// Whether the program ends with no alternative at all.
    pub fails: bool,
    pub printed: BTreeSet<String>,
    /// For each plain assignment of the top level, by its index: the variable's ranking after it.
    pub assignments: BTreeMap<usize, (Name, Rows)>,
    /// The text of each `observe` that was reached, and in one place at least ruled nothing out.
    pub redundant: BTreeSet<String>,
    /// The statements that an alternative enters, or that act without one.
    pub reached: BTreeSet<Address>,
    /// For each plain assignment that a surviving run makes: its values, by those runs' final ranks.
    pub in_the_end: BTreeMap<Address, Rows>,
    /// The outcomes of which a best run makes just the choices of the script.
    pub scripted: BTreeSet<String>,
}

/// What is wanted beside the program's own meaning.
#[derive(Default, Clone, Copy)]
pub struct Wanted<'w> {
    pub in_the_end: bool,
    /// Choices in order, such as `3+1` for the value 3 at one rank more, or `the exception`.
    pub script: &'w [String],
    /// Outside `infer`, nothing is ruled out or weighed by an observation or a cut.
    pub unobserved: bool,
}

/// What a program means, unless it is too large. Alternatives are dropped when they go round one
/// loop, or nest calls, more than `horizon` times.
pub fn meaning(program: &Program, horizon: usize) -> Option<Meaning> {
    meaning_with(program, horizon, Wanted::default())
}

pub fn meaning_with(program: &Program, horizon: usize, wanted: Wanted<'_>) -> Option<Meaning> {
    let mut reader = Reader {
        wanted,
        reached: BTreeSet::new(),
        program,
        horizon,
        fuel: FUEL,
        calls: 0,
        hidden: 0,
        printed: BTreeSet::new(),
        assignments: BTreeMap::new(),
        observations: BTreeMap::new(),
    };
    let end = reader.block(&program.body, &only(State::default()));
    (reader.fuel > 0).then(|| Meaning {
        rows: table(&returned(&end)),
        fails: end.is_empty(),
        reached: reader.reached,
        in_the_end: in_the_end(&end),
        scripted: (returned(&end).into_iter())
            .filter(|(_, weight)| weight.follows(wanted.script))
            .map(|(value, _)| value.to_string())
            .collect(),
        printed: reader.printed,
        assignments: reader.assignments,
        redundant: (reader.observations.into_values())
            .filter_map(|(text, ruled_out)| (!ruled_out).then_some(text))
            .collect(),
    })
}

/// The derived order is the language's value order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Int(i32),
    Array(Vec<Value>),
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    variables: Variables<Value>,
    /// Values that the statements under way have read once and hold on to.
    held: BTreeMap<usize, Value>,
    exit: Option<Exit>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Break,
    Return(Value),
}

type Ranking = Ranked<State>;

/// Runs a branch on its own normalised ranking, and adds back what was subtracted.
fn branch(entering: Ranking, run: impl FnOnce(&Ranking) -> Ranking) -> Ranking {
    match least(&entering) {
        IMPOSSIBLE => entering,
        offset => raised(run(&normalised(entering)), offset),
    }
}

/// Those that stay, and those that have left by `return` or `break`.
fn staying(ranking: Ranking) -> (Ranking, Ranking) {
    ranking.into_iter().partition(|(state, _)| state.exit.is_none())
}

fn returned(ranking: &Ranking) -> Ranked<Value> {
    then(ranking, |state| match &state.exit {
        Some(Exit::Return(value)) => only(value.clone()),
        _ => Ranked::new(),
    })
}

fn in_the_end(end: &Ranking) -> BTreeMap<Address, Rows> {
    let mut sites = BTreeMap::<_, Vec<_>>::new();
    for ((site, value), rank) in end.values().flat_map(Weight::sightings) {
        sites.entry(*site).or_default().push((value.clone(), Weight::of(rank)));
    }
    sites.into_iter().map(|(site, values)| (site, table(&normalised(gather(values))))).collect()
}

fn table(values: &Ranked<Value>) -> Rows {
    let mut rows: Rows = values.iter().map(|(value, w)| (value.to_string(), w.rank)).collect();
    rows.sort_by_key(|&(_, rank)| rank);
    rows
}

struct Reader<'p> {
    program: &'p Program,
    wanted: Wanted<'p>,
    reached: BTreeSet<Address>,
    horizon: usize,
    fuel: u32,
    calls: usize,
    /// The last key given out for [`State::held`].
    hidden: usize,
    printed: BTreeSet<String>,
    assignments: BTreeMap<usize, (Name, Rows)>,
    /// For each `observe` that was reached: its text, and whether it ruled anything out.
    observations: BTreeMap<*const Stat, (String, bool)>,
}

impl Reader<'_> {
    /// D1 and D2. Once an alternative has left, the rest of the block is a branch.
    fn block(&mut self, body: &[Stat], before: &Ranking) -> Ranking {
        let Some((first, rest)) = body.split_first() else { return before.clone() };
        let after = normalised(self.statement(first, before));
        if let (Stat::Assign(name, _), Some(index)) = (first, self.top_level_index(first)) {
            let values = then(&after, |state| only(state.variables[name].clone()));
            self.assignments.insert(index, (name, table(&values)));
        }
        match staying(after) {
            (stay, left) if left.is_empty() => self.block(rest, &stay),
            (stay, left) => normalised(union(left, branch(stay, |k| self.block(rest, k)))),
        }
    }

    fn top_level_index(&self, statement: &Stat) -> Option<usize> {
        self.program.body.iter().position(|other| std::ptr::eq(other, statement))
    }

    /// The caller normalises the result.
    fn statement(&mut self, statement: &Stat, k: &Ranking) -> Ranking {
        if !k.is_empty() || matches!(statement, Stat::Reset) {
            self.reached.insert(statement.address());
        }
        match statement {
            Stat::Fail | Stat::Cut(_) if self.wanted.unobserved => k.clone(),
            Stat::Observe(test) if self.wanted.unobserved => self.pass_all(test, k, k),
            Stat::ObserveJ(strength, test) | Stat::ObserveL(strength, test)
                if self.wanted.unobserved =>
            {
                self.holding(strength, k, |this, _, start| this.pass_all(test, start, k))
            }
            Stat::Assign(name, value) => {
                let mut after = self.update(value, k, |state, v| state.set(name, v));
                for (state, weight) in after.iter_mut().filter(|_| self.wanted.in_the_end) {
                    weight.see(statement.address(), &state.variables[name]);
                }
                after
            }
            Stat::AssignElement(name, index, value) => {
                self.update(&Expr::Array(vec![index.clone(), value.clone()]), k, |state, pair| {
                    let mut items = state.variables[name].items().to_vec();
                    items[pair.items()[0].int() as usize] = pair.items()[1].clone();
                    state.set(name, Value::Array(items))
                })
            }
            Stat::Unpack(names, value) => self.update(value, k, |state, array| {
                let pairs = names.iter().zip(array.items());
                pairs.fold(state, |state, (name, item)| state.set(name, item.clone()))
            }),
            Stat::Increment(name) => incremented(k, name),
            Stat::Block(body) => self.block(body, k),
            // D4.
            Stat::If(test, yes, no) => {
                let (pass, fail) = self.split(test, k);
                union(branch(pass, |k| self.block(yes, k)), branch(fail, |k| self.block(no, k)))
            }
            Stat::While(test, body) => self.rounds(k, body, |this, k, _| this.split(test, k)),
            Stat::For(name, test, body) => {
                let start = mapped(k.clone(), |state| state.set(name, Value::Int(0)));
                self.rounds(&start, body, |this, k, round| match round {
                    0 => this.split(test, k),
                    _ => this.split(test, &incremented(k, name)),
                })
            }
            Stat::ForIn(name, items, body) => self.for_in(name, items, body, k),
            // D5.
            Stat::Normally(rank, usual, rare) => self.holding(rank, k, |this, held, start| {
                let usual = this.block(usual, &this.choosing("the normal case", start));
                let rare = this.block(rare, &this.choosing("the exception", start));
                let rare = then(&rare, |state| {
                    let rank = this.read(rank, held, state, k).rank();
                    raised(only(state.clone()), rank)
                });
                union(usual, rare)
            }),
            Stat::Either(sides) => gather(sides.iter().enumerate().flat_map(|(index, side)| {
                let choice = format!("option {} of {}", index + 1, sides.len());
                self.block(side, &self.choosing(&choice, k))
            })),
            // D6.
            Stat::Observe(test) => {
                let (pass, fail) = self.split(test, k);
                if !k.is_empty() {
                    let seen = self.observations.entry(statement);
                    seen.or_insert_with(|| (statement.to_string(), false)).1 |= !fail.is_empty();
                }
                pass
            }
            Stat::ObserveJ(strength, test) => self.weigh(strength, test, k, normalised),
            Stat::ObserveL(strength, test) => self.weigh(strength, test, k, |side| side),
            Stat::Fail => Ranking::new(),
            Stat::Cut(bound) => gather(k.iter().filter_map(|(state, weight)| {
                Some((state.clone(), weight.below(self.read(bound, None, state, k).rank())?))
            })),
            Stat::CurrentRank(name) => gather(
                k.iter().map(|(s, w)| (s.clone().set(name, Value::Int(w.rank as i32)), w.clone())),
            ),
            Stat::Reset if k.is_empty() => only(State::default()),
            Stat::Reset => mapped(k.clone(), |_| State::default()),
            Stat::Print(value) => {
                let values = then(k, |state| self.values(value, state, k));
                self.printed.extend(values.keys().map(Value::to_string));
                k.clone()
            }
            Stat::Return(value) => {
                self.update(value, k, |state, v| State { exit: Some(Exit::Return(v)), ..state })
            }
            Stat::Break => mapped(k.clone(), |state| State { exit: Some(Exit::Break), ..state }),
        }
    }

    fn pass_all(&mut self, test: &Expr, all: &Ranking, k: &Ranking) -> Ranking {
        let (pass, fail) = self.split_within(test, all, k);
        union(pass, fail)
    }

    fn choosing(&self, choice: &str, k: &Ranking) -> Ranking {
        let step = Weight::choice(choice, self.wanted.script);
        gather(k.iter().map(|(state, weight)| (state.clone(), weight.then(&step))))
    }

    /// The values of an option that costs `rank`. The choice comes before those inside it.
    fn option(&self, rank: u32, values: Ranked<Value>) -> Ranked<Value> {
        let chosen = |(value, weight): (Value, Weight)| {
            let step = Weight::choice(&format!("{value}+{rank}"), self.wanted.script);
            (value, step.then(&weight))
        };
        let is_scripted = !self.wanted.script.is_empty();
        raised(if is_scripted { gather(values.into_iter().map(chosen)) } else { values }, rank)
    }

    fn update(&mut self, e: &Expr, k: &Ranking, put: impl Fn(State, Value) -> State) -> Ranking {
        then(k, |state| mapped(self.values(e, state, k), |value| put(state.clone(), value)))
    }

    /// The alternatives in which `test` is true, and those in which it is false.
    fn split(&mut self, test: &Expr, k: &Ranking) -> (Ranking, Ranking) {
        self.split_within(test, k, k)
    }

    fn split_within(&mut self, test: &Expr, all: &Ranking, k: &Ranking) -> (Ranking, Ranking) {
        sides(then(all, |state| mapped(self.values(test, state, k), |v| (state.clone(), v.bool()))))
    }

    /// Definitions 3 and 4. The strength stands left of the test, so every alternative reads it.
    fn weigh(
        &mut self,
        strength: &Expr,
        test: &Expr,
        k: &Ranking,
        level: fn(Ranking) -> Ranking,
    ) -> Ranking {
        self.holding(strength, k, |this, held, start| {
            let (pass, fail) = this.split_within(test, start, k);
            let fail = then(&level(fail), |state| {
                raised(only(state.clone()), this.read(strength, held, state, k).rank())
            });
            union(level(pass), fail)
        })
    }

    /// D7. `enter` divides those still looping into those that run the body and those that stop.
    fn rounds(
        &mut self,
        start: &Ranking,
        body: &[Stat],
        enter: impl Fn(&mut Self, &Ranking, usize) -> (Ranking, Ranking),
    ) -> Ranking {
        let (mut looping, mut done) = (start.clone(), Ranking::new());
        for round in 0..self.horizon {
            if looping.is_empty() {
                break;
            }
            let (pass, fail) = enter(self, &looping, round);
            let (stay, left) = staying(branch(pass, |k| self.block(body, k)));
            (looping, done) = (stay, union(done, union(fail, left)));
        }
        mapped(done, |state| State { exit: state.exit.filter(|e| *e != Exit::Break), ..state })
    }

    fn for_in(&mut self, name: Name, items: &Expr, body: &[Stat], k: &Ranking) -> Ranking {
        self.holding(items, k, |this, held, start| {
            this.rounds(start, body, |this, looping, round| {
                sides(then(looping, |state| {
                    only(match this.read(items, held, state, looping).items().get(round) {
                        Some(item) => (state.clone().set(name, item.clone()), true),
                        None => (state.clone(), false),
                    })
                }))
            })
        })
    }

    /// If `e` holds a call or choice, draws it once and keeps it for the length of `run`.
    fn holding(
        &mut self,
        e: &Expr,
        k: &Ranking,
        run: impl FnOnce(&mut Self, Option<usize>, &Ranking) -> Ranking,
    ) -> Ranking {
        if !e.holds_call_or_choice() {
            return run(self, None, k);
        }
        self.hidden += 1;
        let key = self.hidden;
        let start = self.update(e, k, |mut state, value| {
            state.held.insert(key, value);
            state
        });
        mapped(run(self, Some(key), &normalised(start)), |mut state| {
            state.held.remove(&key);
            state
        })
    }

    /// The value that is held for `e`, or else its only value.
    fn read(&mut self, e: &Expr, held: Option<usize>, state: &State, k: &Ranking) -> Value {
        match held {
            Some(key) => state.held[&key].clone(),
            None => self.values(e, state, k).into_keys().next().expect("one value"),
        }
    }

    /// The values of an expression in one state of `k`, each with its extra rank.
    fn values(&mut self, e: &Expr, state: &State, k: &Ranking) -> Ranked<Value> {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 && e.holds_call_or_choice() {
            return Ranked::new();
        }
        match e {
            Expr::Int(value) => only(Value::Int(*value)),
            Expr::Bool(value) => only(Value::Bool(*value)),
            Expr::Var(name) => only(state.variables[name].clone()),
            Expr::Not(inner) => mapped(self.values(inner, state, k), |v| Value::Bool(!v.bool())),
            Expr::Binary(left, operator, right) => {
                then(&self.values(left, state, k), |a| match (*operator, a) {
                    ("&", Value::Bool(false)) | ("|", Value::Bool(true)) => only(a.clone()),
                    _ => mapped(self.values(right, state, k), |b| operate(a, operator, &b)),
                })
            }
            Expr::Conditional(parts) => then(&self.values(&parts[0], state, k), |test| {
                self.values(&parts[if test.bool() { 1 } else { 2 }], state, k)
            }),
            Expr::Choice(parts) => {
                let (degrees, mut rare) = (self.values(&parts[1], state, k), None);
                let rare = then(&degrees, |n| match n.rank() {
                    IMPOSSIBLE => Ranked::new(),
                    n => {
                        let rare = rare.get_or_insert_with(|| self.values(&parts[2], state, k));
                        self.option(n, rare.clone())
                    }
                });
                let usual = self.values(&parts[0], state, k);
                union(self.option(0, usual), rare)
            }
            Expr::AnyOf(ends) => then(&self.tuples(&**ends, state, k), |ends| {
                self.option(0, gather(between(ends).map(|value| (value, Weight::of(0)))))
            }),
            Expr::Range(ends) => mapped(self.tuples(&**ends, state, k), |ends| {
                Value::Array(between(&ends).collect())
            }),
            Expr::Array(items) => mapped(self.tuples(items, state, k), Value::Array),
            Expr::Index(parts) => mapped(self.tuples(&**parts, state, k), |parts| {
                parts[0].items()[parts[1].int() as usize].clone()
            }),
            Expr::Builtin(name, arguments) => {
                mapped(self.tuples(arguments, state, k), |arguments| builtin(name, &arguments))
            }
            Expr::Call(name, arguments) => {
                then(&self.tuples(arguments, state, k), |values| self.call(name, values, state))
            }
            Expr::Infer(name, arguments) => then(&self.tuples(arguments, state, k), |values| {
                let unobserved = std::mem::take(&mut self.wanted.unobserved);
                let results = self.call(name, values, state).into_iter();
                self.wanted.unobserved = unobserved;
                only(Value::Array(results.filter(|(_, w)| w.rank == 0).map(|r| r.0).collect()))
            }),
            Expr::Rank(test) => only(Value::Int(least(&self.split(test, k).0) as i32)),
        }
    }

    fn tuples(&mut self, items: &[Expr], state: &State, k: &Ranking) -> Ranked<Vec<Value>> {
        items.iter().fold(only(Vec::new()), |tuples, item| {
            then(&tuples, |tuple| {
                mapped(self.values(item, state, k), |value| [&tuple[..], &[value]].concat())
            })
        })
    }

    fn call(&mut self, name: Name, arguments: &[Value], caller: &State) -> Ranked<Value> {
        if self.calls == self.horizon {
            return Ranked::new();
        }
        let function = self.program.functions.iter().find(|f| f.name == name).expect("a function");
        let bindings = function.parameters.iter().zip(arguments);
        let start = bindings.fold(caller.clone(), |state, (name, v)| state.set(name, v.clone()));
        self.calls += 1;
        let end = self.block(&function.body, &only(start));
        self.calls -= 1;
        returned(&end)
    }
}

fn incremented(k: &Ranking, name: Name) -> Ranking {
    mapped(k.clone(), |state| {
        let next = state.variables[&name].int().wrapping_add(1);
        state.set(name, Value::Int(next))
    })
}

fn sides(tested: Ranked<(State, bool)>) -> (Ranking, Ranking) {
    let (pass, fail): (Ranked<_>, Ranked<_>) = tested.into_iter().partition(|((_, yes), _)| *yes);
    (mapped(pass, |(state, _)| state), mapped(fail, |(state, _)| state))
}

fn between(ends: &[Value]) -> impl Iterator<Item = Value> + use<> {
    (ends[0].int()..ends[1].int()).map(Value::Int)
}

fn operate(a: &Value, operator: &str, b: &Value) -> Value {
    match operator {
        "+" => Value::Int(a.int().wrapping_add(b.int())),
        "-" => Value::Int(a.int().wrapping_sub(b.int())),
        "*" => Value::Int(a.int().wrapping_mul(b.int())),
        "/" => Value::Int(a.int() / b.int()),
        "%" => Value::Int(a.int() % b.int()),
        "<" => Value::Bool(a.int() < b.int()),
        "<=" => Value::Bool(a.int() <= b.int()),
        ">" => Value::Bool(a.int() > b.int()),
        ">=" => Value::Bool(a.int() >= b.int()),
        "==" => Value::Bool(a == b),
        "!=" => Value::Bool(a != b),
        "&" => Value::Bool(a.bool() & b.bool()),
        "|" => Value::Bool(a.bool() | b.bool()),
        "^" => Value::Bool(a.bool() ^ b.bool()),
        _ => panic!("no operator {operator}"),
    }
}

fn builtin(name: Name, arguments: &[Value]) -> Value {
    match (name, arguments) {
        ("abs", [n]) => Value::Int(n.int().wrapping_abs()),
        ("min", [a, b]) => a.min(b).clone(),
        ("max", [a, b]) => a.max(b).clone(),
        ("size", [array]) => Value::Int(array.items().len() as i32),
        ("array", [size, item]) => Value::Array(vec![item.clone(); size.int() as usize]),
        _ => panic!("no built-in {name}"),
    }
}

impl State {
    fn set(mut self, name: Name, value: Value) -> Self {
        self.variables.set(name, value);
        self
    }
}

/// Generated programs are well typed, so these panic only on a fault of the generator.
impl Value {
    fn int(&self) -> i32 {
        if let Self::Int(value) = self { *value } else { panic!("{self} is no integer") }
    }

    fn rank(&self) -> u32 {
        self.int().try_into().expect("a rank that is not negative")
    }

    fn bool(&self) -> bool {
        if let Self::Bool(value) = self { *value } else { panic!("{self} is no boolean") }
    }

    fn items(&self) -> &[Self] {
        if let Self::Array(items) = self { items } else { panic!("{self} is no array") }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => write!(f, "{value}"),
            Self::Array(items) => write!(f, "[{}]", joined(items, ", ")),
        }
    }
}
