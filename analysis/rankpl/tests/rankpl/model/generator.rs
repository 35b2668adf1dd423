//! Random programs that end and have no error.
//!
//! Each statement of a body is grown from its own string of bytes, and a smaller byte picks a
//! simpler form. So proptest shrinks a program by dropping statements and lowering bytes.
//!
//! Every program has the integers `a`, `b` and `c`, the boolean `p` and the pair `v`.

use proptest::collection::vec;
use proptest::prelude::*;

use super::program::{Block, Expr, Function, Name, Program, Stat, binary, call, int, var};

const INTEGERS: [Name; 3] = ["a", "b", "c"];
const FUNCTIONS: [Name; 2] = ["f", "g"];
/// One for each level of nested loops.
const COUNTERS: [Name; 3] = ["i", "j", "k"];
const PARAMETER: Name = "n";
const NESTING: usize = COUNTERS.len();

pub fn programs() -> impl Strategy<Value = Program> {
    let genes = || vec(any::<u8>(), 96);
    let function = (vec(genes(), 0..3), genes());
    (vec(function, 0..=FUNCTIONS.len()), genes(), vec(genes(), 0..8), genes()).prop_map(
        |(functions, start, statements, end)| {
            let scope = Scope { callable: functions.len(), ..Scope::default() };
            let mut body = Grower(&start).fresh_variables(scope);
            body.extend(statements.iter().flat_map(|genes| Grower(genes).statement(scope)));
            body.push(Stat::Return(Grower(&end).outcome(scope)));
            let functions = (functions.iter().enumerate())
                .map(|(index, (statements, end))| Grower(end).function(index, statements))
                .collect();
            Program { functions, body }
        },
    )
}

/// Programs whose last `return` gives each of its values four times over, at three ranks.
pub fn programs_with_many_rows() -> impl Strategy<Value = Program> {
    programs().prop_map(|mut program| {
        if let Some(Stat::Return(value)) = program.body.last_mut() {
            let rare = Expr::AnyOf(Box::new([int(2), int(4)]));
            let copy = int(0).or_at(int(1), int(1).or_at(int(2), rare));
            *value = Expr::Array(vec![value.clone(), copy]);
        }
        program
    })
}

#[derive(Clone, Copy, Default)]
struct Scope {
    /// How many of [`FUNCTIONS`] may be called.
    callable: usize,
    in_function: bool,
    nesting: usize,
    loops: usize,
    /// A statement under way needs something that `reset` would wipe.
    no_reset: bool,
    no_choice: bool,
    no_rank: bool,
}

impl Scope {
    /// For an expression with exactly one value.
    fn certain(self) -> Self {
        Self { no_choice: true, ..self.no_calls() }
    }

    fn no_calls(self) -> Self {
        Self { callable: 0, ..self }
    }
}

struct Grower<'g>(&'g [u8]);

impl Grower<'_> {
    fn below(&mut self, bound: usize) -> usize {
        let Some((&byte, rest)) = self.0.split_first() else { return 0 };
        self.0 = rest;
        usize::from(byte) * bound / 256
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn constant(&mut self, bound: usize) -> Expr {
        int(self.below(bound) as i32)
    }

    fn function(&mut self, index: usize, statements: &[Vec<u8>]) -> Function {
        let name = FUNCTIONS[index];
        let scope = Scope { callable: index, in_function: true, nesting: 1, ..Scope::default() };
        let mut body: Block = statements.iter().flat_map(|g| Grower(g).statement(scope)).collect();
        if self.below(3) == 2 {
            // Nothing assigns to the parameter, and callers keep it small.
            let deeper = call(name, binary(var(PARAMETER), "-", int(1)));
            let value = match self.below(3) {
                0 => deeper,
                1 => binary(self.integer(scope, 1), "+", deeper),
                _ => self.integer(scope, 1).or_at(self.rank(scope), deeper),
            };
            let recur =
                Stat::If(binary(var(PARAMETER), ">", int(0)), vec![Stat::Return(value)], vec![]);
            body.push(recur);
        }
        body.push(Stat::Return(self.integer(scope, 2)));
        Function { name, cached: self.below(3) == 2, parameters: vec![PARAMETER], body }
    }

    fn fresh_variables(&mut self, scope: Scope) -> Block {
        let mut block = Block::new();
        for (index, name) in INTEGERS.into_iter().enumerate() {
            let value = match self.below(6 - 2 * index) {
                0 => self.constant(3),
                1 | 2 => self.constant(2).or_at(self.constant(4), int(2)),
                3 | 4 => int(0).or_at(self.constant(3), int(1).or_at(self.constant(3), int(3))),
                _ => Expr::AnyOf(Box::new([int(0), int(3)])),
            };
            block.push(Stat::Assign(name, value));
        }
        block.push(Stat::Assign("p", binary(var("a"), "<", self.constant(3))));
        block.push(Stat::Assign("v", Expr::Array(vec![int(0), int(1)])));
        block.extend(scope.in_function.then(|| Stat::Assign(PARAMETER, int(0))));
        block
    }

    /// Often leaves variables out, so that the engine has dead ones to forget.
    fn outcome(&mut self, scope: Scope) -> Expr {
        match self.below(8) {
            _ if scope.in_function => self.integer(scope, 1),
            0 => var(self.pick(&INTEGERS)),
            1 => self.integer(scope, 2),
            2..=4 => Expr::Array(vec![var(self.pick(&INTEGERS)), self.integer(scope, 1)]),
            5 => Expr::Array(INTEGERS.map(var).to_vec()),
            _ => Expr::Array(["a", "b", "c", "p", "v"].map(var).to_vec()),
        }
    }

    fn block(&mut self, scope: Scope) -> Block {
        let scope = Scope { nesting: scope.nesting + 1, ..scope };
        let mut block: Block =
            (0..self.pick(&[0, 1, 1, 1, 1, 2, 2, 3])).flat_map(|_| self.statement(scope)).collect();
        block.extend((self.below(6) == 5).then(|| self.exit(scope)));
        block
    }

    fn exit(&mut self, scope: Scope) -> Stat {
        match self.below(6) {
            0..=2 if scope.loops > 0 => Stat::Break,
            4 if !scope.in_function => Stat::Break,
            5 => Stat::Fail,
            _ => Stat::Return(self.outcome(scope)),
        }
    }

    fn statement(&mut self, scope: Scope) -> Block {
        let forms = if scope.nesting < NESTING { 32 } else { 19 };
        let statement = match self.below(forms) {
            0..=3 => Stat::Assign(self.pick(&INTEGERS), self.integer(scope, 2)),
            4 => Stat::Increment(self.pick(&INTEGERS)),
            5 => Stat::Assign("p", self.boolean(scope, 2)),
            6 => Stat::AssignElement("v", self.small(scope, 2), self.integer(scope, 1)),
            7 => match self.below(2) {
                0 => Stat::Assign("v", self.pair(scope)),
                _ => Stat::Unpack(vec![self.pick(&INTEGERS), "c"], self.pair(scope)),
            },
            8 => Stat::Observe(binary(self.variable(scope), "!=", self.constant(3))),
            9 => Stat::Observe(binary(self.boolean(scope, 1), "|", self.boolean(scope, 1))),
            10 if scope.nesting > 0 => Stat::Observe(self.boolean(scope, 2)),
            10 | 11 => Stat::ObserveL(self.rank(scope), self.boolean(scope, 1)),
            12 | 13 => Stat::ObserveJ(self.rank(scope), self.boolean(scope, 1)),
            14 => Stat::Cut(binary(int(1), "+", self.rank(scope.certain()))),
            15 => Stat::CurrentRank(self.pick(&INTEGERS)),
            16 if !scope.in_function => Stat::Print(self.integer(scope.certain(), 1)),
            16 | 17 => Stat::If(self.boolean(scope, 1), vec![self.exit(scope)], vec![]),
            18 if !scope.no_reset && self.below(2) == 1 => {
                return [vec![Stat::Reset], self.fresh_variables(scope)].concat();
            }
            18 => Stat::Assign(self.pick(&INTEGERS), self.integer(scope, 3)),
            19..=22 => Stat::If(self.boolean(scope, 1), self.block(scope), self.block(scope)),
            23..=25 => {
                let rank = self.choice_rank(scope);
                let scope =
                    Scope { no_reset: scope.no_reset || rank.holds_call_or_choice(), ..scope };
                Stat::Normally(rank, self.block(scope), self.block(scope))
            }
            26 => Stat::Either((0..2 + self.below(2)).map(|_| self.block(scope)).collect()),
            27 => Stat::Block(self.block(scope)),
            _ => return self.bounded_loop(scope),
        };
        vec![statement]
    }

    fn bounded_loop(&mut self, outer: Scope) -> Block {
        let counter = COUNTERS[outer.loops];
        let inner = Scope { loops: outer.loops + 1, no_reset: true, ..outer };
        // The definition leaves open whether `rank` in a loop's head sees those that have stopped.
        let head = Scope { no_rank: true, ..outer };
        let form = self.below(3);
        if form == 2 {
            let items = match self.below(4) {
                0 => self.pair(head),
                1 if head.callable > 0 => self.inference(head),
                _ => Expr::Range(Box::new([int(0), self.small(head, 4)])),
            };
            return vec![Stat::ForIn(counter, items, self.block(inner))];
        }
        let bound = if self.below(2) == 0 { self.constant(4) } else { self.small(head, 4) };
        let mut test = binary(var(counter), "<", bound);
        if self.below(3) == 2 {
            test = binary(test, "&", self.boolean(head, 1));
        }
        if form == 0 {
            return vec![Stat::For(counter, test, self.block(inner))];
        }
        let body = [vec![Stat::Increment(counter)], self.block(inner)].concat();
        vec![Stat::Assign(counter, int(0)), Stat::While(test, body)]
    }

    fn variable(&mut self, scope: Scope) -> Expr {
        let mut names = [&INTEGERS[..], &COUNTERS[..scope.loops]].concat();
        names.extend(scope.in_function.then_some(PARAMETER));
        var(self.pick(&names))
    }

    /// An integer from 0 up to, but without, `bound`.
    fn small(&mut self, scope: Scope, bound: i32) -> Expr {
        let depth = self.below(2);
        Expr::Builtin("abs", vec![binary(self.integer(scope, depth), "%", int(bound))])
    }

    fn rank(&mut self, scope: Scope) -> Expr {
        if self.below(3) < 2 { self.constant(4) } else { self.small(scope.no_calls(), 4) }
    }

    /// The rank of a choice may also be infinite, or come from a call.
    fn choice_rank(&mut self, scope: Scope) -> Expr {
        match self.below(10) {
            8 if !scope.no_rank => self.rank_of(scope),
            9 => self.small(scope, 3),
            _ => self.rank(scope),
        }
    }

    fn rank_of(&mut self, scope: Scope) -> Expr {
        Expr::Rank(Box::new(self.boolean(scope.certain(), 0)))
    }

    fn inference(&mut self, scope: Scope) -> Expr {
        Expr::Infer(self.pick(&FUNCTIONS[..scope.callable]), vec![self.small(scope, 3)])
    }

    fn pair(&mut self, scope: Scope) -> Expr {
        match self.below(4) {
            0 => var("v"),
            1 => Expr::Builtin("array", vec![int(2), self.integer(scope, 1)]),
            _ => Expr::Array(vec![self.integer(scope, 1), self.integer(scope, 1)]),
        }
    }

    fn integer(&mut self, scope: Scope, depth: usize) -> Expr {
        let Some(less) = depth.checked_sub(1) else {
            return if self.below(3) == 0 { self.constant(4) } else { self.variable(scope) };
        };
        match self.below(20) {
            3..=5 => {
                let operator = self.pick(&["+", "+", "-", "*"]);
                binary(self.integer(scope, less), operator, self.integer(scope, less))
            }
            6 => binary(self.integer(scope, less), self.pick(&["%", "/"]), int(2)),
            7..=10 if !scope.no_choice => {
                let usual = self.integer(scope, less);
                usual.or_at(self.choice_rank(scope.no_calls()), self.integer(scope, less))
            }
            11 if !scope.no_choice => {
                let end = binary(int(self.pick(&[2, 2, 1, 0])), "+", self.small(scope, 2));
                Expr::AnyOf(Box::new([int(0), end]))
            }
            12 => Expr::Conditional(Box::new([
                self.boolean(scope, less),
                self.integer(scope, less),
                self.integer(scope, less),
            ])),
            13 => Expr::Index(Box::new([var("v"), self.small(scope, 2)])),
            14 => Expr::Builtin("max", vec![self.integer(scope, less), self.integer(scope, less)]),
            15 if !scope.no_rank => Expr::Builtin("min", vec![self.rank_of(scope), int(9)]),
            16..=18 if scope.callable > 0 => {
                call(self.pick(&FUNCTIONS[..scope.callable]), self.small(scope, 3))
            }
            19 if scope.callable > 0 => Expr::Builtin("size", vec![self.inference(scope)]),
            _ => self.integer(scope, 0),
        }
    }

    fn boolean(&mut self, scope: Scope, depth: usize) -> Expr {
        let less = depth.saturating_sub(1);
        match self.below(if depth == 0 { 6 } else { 11 }) {
            0 => var("p"),
            1..=5 => {
                let operator = self.pick(&["==", "!=", "<", "<=", ">", ">="]);
                binary(self.variable(scope), operator, self.integer(scope, depth))
            }
            6 => Expr::Not(Box::new(self.boolean(scope, less))),
            7 if !scope.no_choice => {
                self.boolean(scope, less).or_at(self.rank(scope), Expr::Bool(self.below(2) == 0))
            }
            8 => binary(var("v"), self.pick(&["!=", "=="]), self.pair(scope)),
            _ => binary(
                self.boolean(scope, less),
                self.pick(&["&", "|", "&", "|", "^"]),
                self.boolean(scope, depth),
            ),
        }
    }
}
