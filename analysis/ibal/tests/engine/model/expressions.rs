//! Random expressions of a given type.

use super::generator::{Binding, FIELDS, Generator, Type};
use super::tree::{Atom, Expr, Form, Pattern, Style, Variable};

const WEIGHTS: [&[f64]; 5] =
    [&[0.5, 0.5], &[0.3, 0.7], &[0.25, 0.25, 0.5], &[0.9, 0.1], &[0.6, 0.0, 0.4]];

impl Generator<'_> {
    pub(super) fn expr(&mut self, kind: &Type, depth: usize) -> Expr {
        let (start, throw, less) =
            (self.dice.start(), self.dice.below(24), depth.saturating_sub(1));
        let is_function = matches!(kind, Type::Function(..));
        let made = match throw {
            0 => None,
            1..4 => self.variable(kind),
            4..8 => self.call(kind, depth).or_else(|| self.variable(kind)),
            8 if self.shape.errors && !is_function && self.dice.one_in(3) => {
                let text = self.dice.pick(&["", "lost"]);
                Some(self.add(Form::Literal(Atom::Error(text))))
            }
            9..12 if self.shape.parameters && (depth > 0 || kind.variants().is_empty()) => {
                self.draw(kind, less)
            }
            _ if depth == 0 => self.variable(kind).filter(|_| throw % 3 > 0),
            9 | 12 | 13 => {
                let test = self.expr(&Type::Bool, less);
                let yes = match self.dice.one_in(2) {
                    true => self.block(kind, less, Style::Item),
                    false => self.expr(kind, less),
                };
                let no = self.expr(kind, less);
                Some(self.add(Form::If("if", test, yes, no)))
            }
            10 | 14 => Some(self.case(kind, less)),
            15 => {
                let weights = self.dice.pick(&WEIGHTS);
                let branches = weights.iter().map(|&it| (it, self.expr(kind, less))).collect();
                Some(self.add(Form::Dist(branches)))
            }
            16 => Some(self.block(kind, less, Style::Inline)),
            17 => Some(self.block(kind, less, Style::Item)),
            18 | 20 if self.shape.rewards => {
                let (factor, inner) =
                    (self.dice.pick(&[0.5, 0.9]), self.block(kind, less, Style::Inline));
                Some(self.add(Form::Discount(factor, inner)))
            }
            19 => {
                let record = self.expr(&Type::Record(vec![Type::Bool, kind.clone()]), less);
                Some(self.add(Form::Field(record, FIELDS[1])))
            }
            _ => self.operation(kind, less),
        };
        let made = made.unwrap_or_else(|| self.fresh(kind, less));
        self.dice.finish(start);
        made
    }

    /// A value that is made on the spot: a constant, a random one, a structure or a function.
    pub(super) fn fresh(&mut self, kind: &Type, depth: usize) -> Expr {
        let form = match (kind, self.dice.below(3)) {
            (Type::Function(arguments, result), _) => {
                return self.lambda(arguments, |this, _| this.expr(result, depth));
            }
            (Type::Bool | Type::Int | Type::Symbol, 0) => {
                Form::Literal(self.dice.pick(&kind.atoms()))
            }
            (Type::Bool, _) => Form::Flip(self.dice.pick(&[0.5, 0.25, 0.7, 0.9, 0.4, 0.2, 1.0])),
            (Type::Int, _) => {
                let limit = Atom::Int(self.dice.pick(&[2, 3]));
                Form::Uniform(self.add(Form::Literal(limit)))
            }
            (Type::Symbol, _) => {
                let branches = self.dice.pick(&WEIGHTS).iter().zip(kind.atoms());
                Form::Dist(branches.map(|it| (*it.0, self.add(Form::Literal(it.1)))).collect())
            }
            _ => {
                let (label, parts) = self.dice.pick(&kind.variants());
                Form::Build(label, parts.iter().map(|it| self.expr(it, depth)).collect())
            }
        };
        self.add(form)
    }

    fn operation(&mut self, kind: &Type, depth: usize) -> Option<Expr> {
        let form = match (kind, self.dice.below(7)) {
            (Type::Bool, 0) => Form::Unary("~", self.expr(kind, depth)),
            (Type::Bool, 1..4) => {
                let (operator, mut chain) = (self.dice.pick(&["&", "|"]), self.expr(kind, depth));
                for _ in 0..=self.dice.below(2) {
                    let right = self.expr(kind, depth);
                    let short = self.add(Form::Literal(Atom::Bool(operator == "|")));
                    let (yes, no) = if operator == "&" { (right, short) } else { (short, right) };
                    chain = self.add(Form::If(operator, chain, yes, no));
                }
                return Some(chain);
            }
            (Type::Bool, 4) => self.binary(&["<", "<=", ">", ">="], &Type::Int, depth),
            (Type::Bool, _) => {
                let (left, kind) = self.subject(depth);
                Form::Binary(self.dice.pick(&["==", "!="]), left, self.expr(&kind, depth))
            }
            (Type::Int, 0) => Form::Unary("-", self.expr(kind, depth)),
            (Type::Int, 4 | 5) if self.shape.errors => self.binary(&["/", "%"], kind, depth),
            (Type::Int, 6) if self.shape.errors => Form::Uniform(self.expr(kind, depth)),
            (Type::Int, _) => self.binary(&["+", "+", "-", "*"], kind, depth),
            (Type::Record(fields), _) => return Some(self.object(fields, depth)),
            _ => return None,
        };
        Some(self.add(form))
    }

    fn binary(&mut self, operators: &[&'static str], kind: &Type, depth: usize) -> Form {
        Form::Binary(self.dice.pick(operators), self.expr(kind, depth), self.expr(kind, depth))
    }

    /// Something to look into, and its type. It is often a variable or a call.
    pub(super) fn subject(&mut self, depth: usize) -> (Expr, Type) {
        let is_data = |kind: &Type| kind.is_plain() || matches!(kind, Type::Record(_));
        let result = |kind: &Type| match kind {
            Type::Function(_, result) | Type::Recursive(_, result) => *result.clone(),
            other => other.clone(),
        };
        if self.shape.parameters
            && self.dice.one_in(if self.functions_around > 0 { 2 } else { 5 })
            && let Some(draw) = self.draw(&Type::Bool, 0)
        {
            return (draw, Type::Bool);
        }
        if self.dice.below(4) > 0
            && let Some(binding) = self.recent(|it| is_data(&result(it)))
        {
            let is_called = !is_data(&binding.kind);
            let subject =
                if is_called { self.call_of(&binding, depth) } else { self.read(&binding) };
            return (subject, result(&binding.kind));
        }
        let kind = self.data_type(1);
        (self.expr(&kind, depth), kind)
    }

    fn case(&mut self, kind: &Type, depth: usize) -> Expr {
        let (subject, tested) = self.subject(depth);
        let arm = |this: &mut Self| (this.test(&tested), this.expr(kind, depth));
        let mut arms: Vec<_> = (0..=self.dice.below(2)).map(|_| self.scoped(arm)).collect();
        if !(self.shape.errors && self.dice.one_in(3)) {
            arms.push((Pattern::Any, self.expr(kind, depth)));
        }
        self.add(Form::Case(subject, arms))
    }

    fn draw(&mut self, kind: &Type, depth: usize) -> Option<Expr> {
        let parameter = self.recent(|it| matches!(it, Type::Parameter(_)))?;
        let Type::Parameter(count) = parameter.kind else { return None };
        Some(self.draw_from(parameter.variable, count, kind, depth))
    }

    pub(super) fn draw_from(
        &mut self,
        parameter: Variable,
        count: usize,
        kind: &Type,
        depth: usize,
    ) -> Expr {
        let is_simple = matches!(kind, Type::Bool | Type::Int | Type::Symbol);
        let branches = if is_simple && !self.dice.one_in(3) {
            let atoms = kind.atoms().into_iter().cycle().take(count);
            atoms.map(|it| self.add(Form::Literal(it))).collect()
        } else {
            (0..count).map(|_| self.operand(kind, depth)).collect()
        };
        self.add(Form::Draw(parameter, branches))
    }

    /// An argument or a branch, which at the least depth is no call, so that programs stay small.
    fn operand(&mut self, kind: &Type, depth: usize) -> Expr {
        if depth > 0 {
            return self.expr(kind, depth - 1);
        }
        let variable = if self.dice.one_in(2) { self.variable(kind) } else { None };
        variable.unwrap_or_else(|| self.fresh(kind, 0))
    }

    /// A variable of a fitting type. Later ones are more likely.
    pub(super) fn recent(&mut self, fits: impl Fn(&Type) -> bool) -> Option<Binding> {
        let is_barred = |it: &Binding| self.open.contains(&(it.variable, None));
        let mut found = self.visible();
        found.retain(|it| fits(&it.kind) && !is_barred(it));
        let count = found.len().max(1);
        found.into_iter().nth(self.dice.below(count).min(self.dice.below(count)))
    }

    pub(super) fn read(&mut self, binding: &Binding) -> Expr {
        self.decided_reads += usize::from(binding.is_decided);
        self.add(Form::Variable(binding.variable))
    }

    /// A variable, or a field of one.
    fn variable(&mut self, kind: &Type) -> Option<Expr> {
        let field = |it: &Type| match it {
            Type::Record(fields) => fields.iter().position(|it| it == kind),
            _ => None,
        };
        let binding = self.recent(|it| it == kind || field(it).is_some())?;
        let variable = self.read(&binding);
        let field = field(&binding.kind);
        Some(field.map_or(variable, |it| self.add(Form::Field(variable, FIELDS[it]))))
    }

    fn call(&mut self, kind: &Type, depth: usize) -> Option<Expr> {
        let gives = |it: &Type| matches!(it, Type::Function(_, result) | Type::Recursive(_, result) if **result == *kind);
        match self.recent(gives) {
            Some(callee) if depth == 0 || !self.dice.one_in(6) => {
                Some(self.call_of(&callee, depth))
            }
            _ if depth > 0 && self.dice.one_in(2) => {
                let kinds: Vec<_> = (0..self.dice.below(2)).map(|_| self.simple_type()).collect();
                let arguments = kinds.iter().map(|it| self.operand(it, depth)).collect();
                let callee = self.expr(&Type::Function(kinds, kind.clone().into()), depth);
                Some(self.add(Form::Call(callee, arguments)))
            }
            _ => None,
        }
    }

    pub(super) fn call_of(&mut self, callee: &Binding, depth: usize) -> Expr {
        let (Type::Function(kinds, _) | Type::Recursive(kinds, _)) = &callee.kind else {
            unreachable!("only a function is called")
        };
        let mut arguments = Vec::new();
        if matches!(callee.kind, Type::Recursive(..)) {
            let open = self.open.iter().find(|it| it.0 == callee.variable).and_then(|it| it.1);
            let count = match open {
                Some(counter) => {
                    let counter = self.add(Form::Variable(counter));
                    Form::Binary("-", counter, self.add(Form::Literal(Atom::Int(1))))
                }
                None if self.dice.one_in(3) => Form::Uniform(self.add(Form::Literal(Atom::Int(3)))),
                None => Form::Literal(Atom::Int(self.dice.pick(&[1, 2, 2, 3]))),
            };
            arguments.push(self.add(count));
        }
        arguments.extend(kinds.iter().map(|it| self.operand(it, depth)));
        let callee = self.read(callee);
        self.add(Form::Call(callee, arguments))
    }
}
