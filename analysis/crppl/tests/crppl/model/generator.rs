//! Random programs that pass the static checks and have finitely many states.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::tree::{Expr, Form, Function, Kind, Program, Stmt, StmtId, Value, binary, number};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    /// A function calls only later ones.
    None,
    /// The first parameter of each function counts down.
    Bounded,
    /// Any function may call any other, `main` too.
    Unbounded,
}

#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub recursion: Recursion,
    /// Whether to risk runtime errors and invalid probabilities.
    pub has_faults: bool,
}

pub fn generate(seed: u64, shape: Shape) -> Program {
    let seed: Vec<_> = seed.to_le_bytes().into_iter().cycle().take(32).collect();
    let mut generator = Generator {
        rng: TestRng::from_seed(RngAlgorithm::ChaCha, &seed),
        shape,
        functions: Vec::new(),
        may_block: Vec::new(),
        current: 0,
        next_id: 0,
        may_observe: false,
        may_descend: false,
        may_read_ratios: true,
        may_risk: shape.has_faults,
    };
    generator.program()
}

/// The start of the names of the variables that are set in one place and never read.
pub(super) const UNREAD: &str = "_r";
const KINDS: [Kind; 8] = {
    use Kind::{Bool, Int, Ratio, Small, Text};
    [Small, Small, Small, Bool, Bool, Int, Ratio, Text]
};

pub(super) struct Generator {
    rng: TestRng,
    pub shape: Shape,
    pub functions: Vec<Function>,
    /// For each function: whether it may observe outside its own queries.
    may_block: Vec<bool>,
    pub current: usize,
    next_id: StmtId,
    may_observe: bool,
    /// Whether the counter of a bounded recursion is known to be positive.
    may_descend: bool,
    pub may_read_ratios: bool,
    pub may_risk: bool,
}

impl Generator {
    pub fn below(&mut self, limit: usize) -> usize {
        self.rng.random_range(0..limit)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| options[self.below(options.len())].clone())
    }

    pub fn kind(&mut self) -> Kind {
        KINDS[self.below(KINDS.len())]
    }

    fn program(&mut self) -> Program {
        let is_top_level = self.one_in(2);
        let count = 1 + self.below(3) + usize::from(self.shape.recursion != Recursion::None);
        (0..count).for_each(|index| self.declare(index, is_top_level));
        for index in (0..count).rev() {
            self.current = index;
            self.may_observe = self.may_block[index];
            self.functions[index].body = self.body(is_top_level);
        }
        // An error in a shown expression has no place in the file.
        self.may_risk = false;
        let shown = (0..=self.below(2)).map(|_| {
            let kind = self.kind();
            self.expression(kind, 2)
        });
        let shown = shown.collect();
        let constants = vec![Value::Number(2.into()), Value::Number("2/5".parse().unwrap())];
        Program { constants, functions: self.functions.clone(), is_top_level, shown }
    }

    fn declare(&mut self, index: usize, is_top_level: bool) {
        let (is_main, mut variables) = (index == 0, Vec::new());
        if !is_main && self.shape.recursion == Recursion::Bounded {
            variables.push(("depth".to_owned(), Kind::Small));
        }
        for parameter in 0..if is_main { 0 } else { self.below(3) } {
            variables.push((format!("p{parameter}"), self.kind()));
        }
        let arity = variables.len();
        let has_result = if is_main { !is_top_level && self.one_in(2) } else { !self.one_in(5) };
        variables.extend(has_result.then(|| ("out".to_owned(), self.kind())));
        let name = if is_main { "main".to_owned() } else { format!("f{index}") };
        let out = has_result.then_some(arity);
        self.functions.push(Function { name, arity, variables, out, body: Vec::new() });
        let may_block = !is_main && self.one_in(3);
        self.may_block.push(may_block);
    }

    fn body(&mut self, is_top_level: bool) -> Vec<Stmt> {
        let mut body = vec![self.assignment(false)];
        if self.current == 0 {
            body.extend((0..2 + self.below(3)).flat_map(|_| self.statements(2)));
            if !self.one_in(4) {
                body.extend(self.guarded_call());
            }
            if self.shape.recursion == Recursion::Unbounded && !is_top_level && self.one_in(2) {
                let again = match self.functions[0].out {
                    Some(out) => Form::Assign(out, Expr::Call(0, Vec::new())),
                    None => Form::Call(0, Vec::new()),
                };
                let again = vec![self.numbered(again)];
                let at = self.below(body.len() + 1);
                body.insert(at, self.numbered(Form::Choice(again, number(1, 4), Vec::new())));
            }
            return body;
        }
        self.may_descend = true;
        let mut inner = self.block(2);
        if self.shape.recursion != Recursion::None {
            inner.extend(self.guarded_call());
            inner.extend(self.statements(1));
        }
        self.may_descend = false;
        match self.shape.recursion {
            Recursion::None => body.extend(inner),
            Recursion::Bounded => {
                let is_positive = binary(Expr::Variable(0), ">", number(0, 1));
                body.push(self.numbered(Form::If(is_positive, inner, Vec::new())));
            }
            Recursion::Unbounded => {
                let (numerator, denominator) =
                    self.pick(&[(1, 5), (1, 3), (1, 2), (3, 4)]).unwrap();
                let chance = number(numerator, denominator);
                body.push(self.numbered(Form::Choice(inner, chance, Vec::new())));
            }
        }
        if let Some(out) = self.function().out.filter(|_| !self.one_in(4)) {
            let value = self.stored(self.function().variables[out].1, 1);
            body.push(self.numbered(Form::Return(Some(value))));
        }
        body
    }

    pub fn function(&self) -> &Function {
        &self.functions[self.current]
    }

    fn numbered(&mut self, form: Form) -> Stmt {
        self.next_id += 1;
        Stmt { id: self.next_id, form }
    }

    fn block(&mut self, depth: usize) -> Vec<Stmt> {
        (0..=self.below(2)).flat_map(|_| self.statements(depth)).collect()
    }

    fn statements(&mut self, depth: usize) -> Vec<Stmt> {
        let form = match self.below(if depth == 0 { 20 } else { 40 }) {
            0..=3 if self.may_observe => Form::Observe(self.likely()),
            4 if self.one_in(3) => Form::Skip,
            5 if depth < 2 && self.one_in(2) => Form::Abort,
            6 | 7 if depth < 2 => {
                let kind = self.function().out.map(|out| self.function().variables[out].1);
                Form::Return(kind.filter(|_| !self.one_in(4)).map(|kind| self.stored(kind, 1)))
            }
            8 => match self.variable_to_set() {
                variable if self.is_local(variable) => Form::Declare(variable),
                _ => Form::Skip,
            },
            9 | 10 => return self.guarded_call().into_iter().collect(),
            11..=13 if self.current == 0 => return vec![self.assignment(true)],
            20..=24 => {
                let (condition, first) = (self.expression(Kind::Bool, 2), self.block(depth - 1));
                let second = if self.one_in(2) { self.block(depth - 1) } else { Vec::new() };
                Form::If(condition, first, second)
            }
            25..=27 => Form::Choice(self.block(depth - 1), self.chance(1), self.block(depth - 1)),
            28..=30 => Form::While(self.loop_condition(), self.block(depth - 1)),
            31 => Form::DoWhile(self.block(depth - 1), self.loop_condition()),
            32..=39 => self.query(depth),
            _ => return vec![self.assignment(false)],
        };
        vec![self.numbered(form)]
    }

    fn query(&mut self, depth: usize) -> Form {
        let outer = std::mem::replace(&mut self.may_observe, true);
        let mut body = vec![self.assignment(false)];
        let inner_depth = depth - usize::from(!self.one_in(4));
        body.extend(self.block(inner_depth));
        if !self.one_in(4) {
            let condition = self.likely();
            body.push(self.numbered(Form::Observe(condition)));
        }
        self.may_observe = outer;
        Form::Query(body)
    }

    /// A condition that seldom is sure to fail, so that most queries are legal.
    fn likely(&mut self) -> Expr {
        let condition = self.expression(Kind::Bool, 2);
        if self.one_in(2) { condition } else { binary(condition, "||", self.flip(0)) }
    }

    /// A condition that seldom is sure to hold, so that most loops end.
    fn loop_condition(&mut self) -> Expr {
        let condition = self.expression(Kind::Bool, 1);
        if self.one_in(3) { condition } else { binary(condition, "&&", self.flip(0)) }
    }

    /// A call of any function, in a query of its own if it needs one.
    fn guarded_call(&mut self) -> Option<Stmt> {
        let outer = std::mem::replace(&mut self.may_observe, true);
        let call = self.pick(&self.callees()).map(|callee| (callee, self.arguments(callee, 0)));
        self.may_observe = outer;
        let (callee, arguments) = call?;
        let result = self.functions[callee].out.map(|out| self.functions[callee].variables[out].1);
        let form = match result.filter(|_| !self.one_in(5)) {
            Some(kind) => Form::Assign(self.variable_for(kind), Expr::Call(callee, arguments)),
            None => Form::Call(callee, arguments),
        };
        let call = self.numbered(form);
        let needs_query = self.may_block[callee] && !outer;
        Some(if needs_query { self.numbered(Form::Query(vec![call])) } else { call })
    }

    pub fn callees(&self) -> Vec<usize> {
        let may_recurse = self.may_descend && self.shape.recursion != Recursion::None;
        let is_allowed = |&callee: &usize| {
            (callee > self.current || may_recurse) && (self.may_observe || !self.may_block[callee])
        };
        (1..self.functions.len()).filter(is_allowed).collect()
    }

    pub fn arguments(&mut self, callee: usize, depth: usize) -> Vec<Expr> {
        let arity = self.functions[callee].arity;
        let argument = |index: usize| match self.functions[callee].variables[index].clone() {
            (name, kind) if name != "depth" => self.stored(kind, depth),
            _ if self.current == 0 => number(1 + self.below(3) as i64, 1),
            _ if self.may_descend => binary(Expr::Variable(0), "-", number(1, 1)),
            _ => Expr::Variable(0),
        };
        (0..arity).map(argument).collect()
    }

    fn assignment(&mut self, is_unread: bool) -> Stmt {
        let old = (!is_unread && self.one_in(2)).then(|| self.old_variable(|_| true)).flatten();
        let kind = old.map(|it| self.function().variables[it].1).unwrap_or_else(|| self.kind());
        // The value comes first: a variable that only ever copies itself would have no type.
        let value = self.stored(kind, 2);
        let variable = match old {
            Some(old) => old,
            None if is_unread => self.new_variable(UNREAD, kind),
            None => self.variable_for(kind),
        };
        self.numbered(Form::Assign(variable, value))
    }

    fn is_local(&self, variable: usize) -> bool {
        variable >= self.function().arity && Some(variable) != self.function().out
    }

    fn variable_to_set(&mut self) -> usize {
        let kind = self.kind();
        self.variable_for(kind)
    }

    fn variable_for(&mut self, kind: Kind) -> usize {
        let old = self.old_variable(|it| it == kind);
        old.filter(|_| !self.one_in(4)).unwrap_or_else(|| self.new_variable("v", kind))
    }

    fn old_variable(&mut self, fits: impl Fn(Kind) -> bool) -> Option<usize> {
        let variables = self.function().variables.iter().enumerate();
        let fitting = variables.filter(|(_, (name, kind))| {
            fits(*kind) && name != "depth" && !name.starts_with(UNREAD)
        });
        self.pick(&fitting.map(|(index, _)| index).collect::<Vec<_>>())
    }

    fn new_variable(&mut self, prefix: &str, kind: Kind) -> usize {
        let variables = &mut self.functions[self.current].variables;
        variables.push((format!("{prefix}{}", variables.len()), kind));
        variables.len() - 1
    }
}
