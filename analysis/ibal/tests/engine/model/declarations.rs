//! Random declarations. Those that do nothing alone mostly come with a use.

use super::generator::{FIELDS, Generator, Items, Shape, Type};
use super::tree::{Atom, Declaration, Expr, Form, Label, Pattern, Style, Variable};

impl Generator<'_> {
    pub(super) fn declare(&mut self, items: &mut Items, depth: usize, style: Style) {
        match self.dice.below(12) {
            3..6 if depth > 0 => items.push((self.function(depth), style)),
            6 if depth > 0 => items.push((self.recursive_function(depth), style)),
            7.. => return self.feature(items, depth, style),
            _ => {
                let kind = self.any_type(1);
                return items.push((self.definition(kind, None, depth), style));
            }
        }
        let callee = self.scope.last().unwrap().clone();
        let (Type::Function(_, result) | Type::Recursive(_, result)) = &callee.kind else { return };
        if self.dice.below(3) > 0 {
            let call =
                self.defining(*result.clone(), None, |this| this.call_of(&callee, depth - 1));
            items.push((call, style));
        }
    }

    /// An observation, a parameter, a reward or a decision, as far as the shape has them.
    pub(super) fn feature(&mut self, items: &mut Items, depth: usize, style: Style) {
        let Shape { observations, parameters, rewards, decisions, .. } = self.shape;
        let is_allowed = [observations && !self.is_observed, parameters, rewards, decisions];
        let allowed: Vec<_> = (0..4).filter(|&it| is_allowed[it]).collect();
        match allowed.get(self.dice.below(allowed.len().max(1))) {
            Some(0) => items.push((self.observation(depth), style)),
            Some(1) => self.parameter(items, style),
            Some(2) => items.push((self.reward(depth), style)),
            Some(_) => self.decision(items, style),
            None => items.push((self.definition(Type::Bool, None, depth), style)),
        }
    }

    pub(super) fn definition(
        &mut self,
        kind: Type,
        name: Option<&str>,
        depth: usize,
    ) -> Declaration {
        self.defining(kind.clone(), name, |this| this.expr(&kind, depth))
    }

    fn defining(
        &mut self,
        kind: Type,
        name: Option<&str>,
        value: impl FnOnce(&mut Self) -> Expr,
    ) -> Declaration {
        let before = self.decided_reads;
        let value = value(self);
        let variable = match name {
            Some(name) => self.bind_as(name.into(), kind),
            None => self.bind("x", kind),
        };
        self.scope.last_mut().unwrap().is_decided = self.decided_reads > before;
        Declaration::Define(variable, value)
    }

    fn function(&mut self, depth: usize) -> Declaration {
        let arguments: Vec<_> = (0..self.dice.below(3)).map(|_| self.any_type(1)).collect();
        let (result, before) = (self.any_type(1), self.decided_reads);
        let value = self.lambda(&arguments, |this, _| match this.dice.below(3) {
            0 => this.expr(&result, depth),
            1 => this.block(&result, depth - 1, Style::Inline),
            _ => this.block(&result, depth - 1, Style::Item),
        });
        let variable = self.bind("f", Type::Function(arguments, result.into()));
        self.scope.last_mut().unwrap().is_decided = self.decided_reads > before;
        Declaration::Define(variable, value)
    }

    fn recursive_function(&mut self, depth: usize) -> Declaration {
        let others: Vec<_> = (0..self.dice.below(2)).map(|_| self.simple_type()).collect();
        let (arguments, result) = ([&[Type::Int], &others[..]].concat(), self.data_type(1));
        let variable = self.bind("f", Type::Recursive(others, result.clone().into()));
        self.open.push((variable, None));
        let value = self.lambda(&arguments, |this, arguments| {
            let counter = this.add(Form::Variable(arguments[0]));
            let zero = this.add(Form::Literal(Atom::Int(0)));
            let (test, base) = (this.add(Form::Binary("<=", counter, zero)), this.expr(&result, 0));
            this.open.last_mut().unwrap().1 = Some(arguments[0]);
            let step = this.scoped(|this| {
                let callee = this.visible().into_iter().find(|it| it.variable == variable).unwrap();
                let rest = this.call_of(&callee, 1);
                let rest = Declaration::Define(this.bind("x", result.clone()), rest);
                let step = this.expr(&result, depth);
                this.add(Form::In(rest, Style::Inline, step))
            });
            this.add(Form::If("if", test, base, step))
        });
        self.open.pop();
        Declaration::Define(variable, value)
    }

    pub(super) fn lambda(
        &mut self,
        kinds: &[Type],
        body: impl FnOnce(&mut Self, &[Variable]) -> Expr,
    ) -> Expr {
        let was_observed = std::mem::take(&mut self.is_observed);
        self.functions_around += 1;
        let function = self.scoped(|this| {
            let arguments: Vec<_> = kinds.iter().map(|it| this.bind("v", it.clone())).collect();
            let body = body(this, &arguments);
            this.add(Form::Function(arguments, body))
        });
        self.functions_around -= 1;
        self.is_observed = was_observed;
        function
    }

    pub(super) fn observation(&mut self, depth: usize) -> Declaration {
        let avoided = self.avoids_decisions;
        (self.is_observed, self.avoids_decisions) = (true, avoided | !self.dice.one_in(8));
        let (subject, kind) = self.subject(depth);
        let declaration =
            if self.dice.below(4) == 0 && !self.shape.is_for_learning || self.dice.one_in(12) {
                Declaration::Observe(subject, self.test(&kind))
            } else {
                // Noise makes the observation possible, whatever the subject is.
                let pattern = self.scoped(|this| this.test(&kind));
                let arms = [(pattern, 0.75), (Pattern::Any, self.dice.pick(&[0.1, 0.5]))];
                let arms = arms.map(|(pattern, weight)| (pattern, self.add(Form::Flip(weight))));
                let noisy = self.add(Form::Case(subject, arms.into()));
                Declaration::Observe(noisy, Pattern::Is(Atom::Bool(self.dice.one_in(2))))
            };
        (self.is_observed, self.avoids_decisions) = (false, avoided);
        declaration
    }

    pub(super) fn parameter(&mut self, items: &mut Items, style: Style) {
        let count = self.dice.pick(&[2, 2, 3]);
        let weights = (0..count).map(|_| self.dice.pick(&[1.0, 2.0, 0.5, 3.0])).collect();
        let prior = self.add(Form::Prior(weights));
        let variable = self.bind("p", Type::Parameter(count));
        items.push((Declaration::Define(variable, prior), style));
        let kind = self.simple_type();
        let draw = |this: &mut Self| this.draw_from(variable, count, &kind, 0);
        let drawn = match self.dice.below(4) {
            0 => return,
            1 => self.defining(kind.clone(), None, draw),
            _ => self.defining(Type::Bool, None, |this| {
                let (first, second) = (draw(this), draw(this));
                this.add(Form::Binary("==", first, second))
            }),
        };
        items.push((drawn, style));
    }

    fn amount(&mut self) -> f64 {
        self.dice.pick(&[1.0, 0.0, 2.0, -1.0, 5.0, -3.0, 0.5, 10.0])
    }

    fn reward(&mut self, depth: usize) -> Declaration {
        if self.dice.below(3) == 0 {
            return Declaration::Reward(self.amount());
        }
        let (subject, kind) = self.subject(depth);
        self.reward_case(subject, &kind)
    }

    fn reward_case(&mut self, subject: Expr, kind: &Type) -> Declaration {
        let arm = |this: &mut Self| (this.test(kind), this.amount());
        let mut arms: Vec<_> = (0..=self.dice.below(3)).map(|_| self.scoped(arm)).collect();
        if self.dice.one_in(2) {
            arms.push((Pattern::Any, self.amount()));
        }
        Declaration::RewardCase(subject, arms)
    }

    /// A decision, mostly with a reward for guessing something.
    fn decision(&mut self, items: &mut Items, style: Style) {
        let kind = self.simple_type();
        let hidden = self.defining(kind.clone(), None, |this| match this.dice.one_in(2) {
            true => this.expr(&kind, 0),
            false => this.fresh(&kind, 0),
        });
        items.push((hidden, style));
        let hidden = self.scope.last().unwrap().clone();
        let mut options = kind.atoms();
        if self.dice.one_in(4) {
            options.reverse();
        }
        let mut given = Vec::from_iter(self.dice.one_in(2).then(|| self.read(&hidden)));
        let others = self.dice.pick(&[0, 0, 1, 1, 2]);
        given.extend((0..others).filter_map(|_| self.chain_of_fields()));
        let decision = self.add(Form::Decision(options, given));
        let target = if self.dice.one_in(3) { self.expr(&kind, 1) } else { self.read(&hidden) };
        let variable = self.bind("d", kind.clone());
        self.scope.last_mut().unwrap().is_decided = true;
        items.push((Declaration::Define(variable, decision), style));
        let chosen = self.add(Form::Variable(variable));
        let reward = match self.dice.below(5) {
            0 => return,
            1 => {
                let pair = self.add(Form::Build(Label::Tuple, vec![chosen, target]));
                self.reward_case(pair, &Type::Tuple(vec![kind.clone(), kind]))
            }
            _ => {
                let guess = self.add(Form::Binary("==", chosen, target));
                let arms = vec![(Pattern::Is(Atom::Bool(true)), self.amount())];
                Declaration::RewardCase(guess, arms)
            }
        };
        items.push((reward, style));
    }

    /// A variable without functions in it, or the first field of a record.
    fn chain_of_fields(&mut self) -> Option<Expr> {
        let binding = self.recent(|it| it.is_plain() || matches!(it, Type::Record(_)))?;
        let variable = self.read(&binding);
        let is_record = matches!(binding.kind, Type::Record(_));
        let takes_field = is_record && (self.dice.one_in(2) || !binding.kind.is_plain());
        Some(if takes_field { self.add(Form::Field(variable, FIELDS[0])) } else { variable })
    }
}
