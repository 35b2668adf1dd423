//! Random laws: those that give each constant some value, and then effects, loops and constraints.

use super::formulas::{Scope, Writer};
use super::generator::Shape;
use super::tree::{Connective, Constant, Form, Formula, Head, Kind, Law, Relation, Term, Use};

const BEFORE: Scope = |it| it != Kind::InitPf;
const NOW: Scope = |it| !it.is_chance();
const CHANGING: Scope = |it| it.is_regular() || it == Kind::Determined;
const PF: Scope = |it| it == Kind::Pf;

impl Writer<'_> {
    pub fn laws(&mut self, shape: Shape) -> Vec<Law> {
        let mut laws = Vec::new();
        for constant in &self.program.constants {
            laws.extend(self.footing(constant, shape));
            laws.extend(self.start(constant, shape));
        }
        let effects = if shape == Shape::Planning { 3 } else { 1 } + self.dice.below(3);
        let effects = if self.has(Kind::is_action) { effects } else { 0 };
        let mut further: Vec<_> = (0..effects).map(|_| self.effect(shape)).collect();
        let others = match shape {
            Shape::Orderly => 0,
            Shape::Planning => self.dice.below(3),
            _ => 1 + self.dice.below(4),
        };
        further.extend((0..others).filter_map(|_| self.any_law()));
        let caused: Scope = |it| it == Kind::Action;
        match shape {
            Shape::ActionLoops if self.has(caused) => further.extend(self.cycle(caused)),
            Shape::FluentLoops => further.extend(self.cycle(CHANGING)),
            Shape::Tiny if self.dice.one_in(3) => further.extend(self.cycle(CHANGING)),
            _ => {}
        }
        for law in &mut further {
            law.guard = self.guard(&law.formulas()).filter(|_| self.dice.one_in(2));
        }
        let is_serial = match shape {
            Shape::Orderly | Shape::Planning => !self.dice.one_in(8),
            Shape::ActionLoops => self.dice.one_in(6),
            _ => self.dice.one_in(2),
        };
        further.extend(is_serial.then(|| Law::new(Form::NoConcurrency)));
        self.dice.shuffled([laws, further].concat())
    }

    fn single(&mut self, atom: (Use, Term)) -> Head {
        Head { atoms: vec![atom], is_choice: false, has_minus: self.dice.one_in(2) }
    }

    /// What gives the constant a value when nothing else does, and what may stir it.
    fn footing(&mut self, constant: &Constant, shape: Shape) -> Vec<Law> {
        let general = Self::general(constant);
        let resting = self.single((general.clone(), Term::Name(constant.resting())));
        let lively = self.lively(constant);
        let lively = self.single(lively);
        let default = Law::new(Form::Default(resting.clone()));
        let is_free = shape != Shape::Orderly && self.dice.one_in(4);
        let mut laws = match constant.kind {
            Kind::Inertial | Kind::Exogenous | Kind::Attribute(_) | Kind::Pf | Kind::InitPf => {
                return Vec::new();
            }
            Kind::Switch => {
                let on = Law::new(Form::Caused(lively));
                return match self.dice.below(8) {
                    0 => Vec::new(),
                    1 => vec![on.when(self.atom(Kind::is_regular))],
                    _ => vec![on],
                };
            }
            Kind::Rigid if is_free || self.dice.one_in(2) => {
                vec![Law::new(Form::Exogenous(general))]
            }
            Kind::Simple | Kind::Determined if is_free && self.dice.one_in(2) => {
                vec![Law::new(Form::Exogenous(general))]
            }
            Kind::Action if is_free => vec![Law::new(Form::Exogenous(general))],
            Kind::Simple | Kind::Abnormal => vec![match self.dice.below(3) {
                0 => Law::new(Form::Inertial(general)),
                1 => Law { after: Some(Formula::Truth(true)), ..default },
                _ => default,
            }],
            // A default, spelt out.
            Kind::Determined if self.dice.one_in(4) => {
                let ifcons = Some(Formula::is(general, constant.resting()));
                vec![Law { ifcons, ..Law::new(Form::Caused(resting)) }]
            }
            _ => vec![default],
        };
        laws.extend(match constant.kind {
            Kind::Abnormal => {
                let after = Some(self.chancy(BEFORE));
                Some(Law { after, ..Law::new(Form::CausedAb(lively)) })
            }
            Kind::Determined => {
                Some(Law::new(Form::Caused(lively)).when(self.formula(Kind::is_regular, 1)))
            }
            Kind::Action if self.dice.one_in(2) => {
                Some(Law::new(Form::Caused(lively)).when(self.formula(NOW, 1)))
            }
            _ => None,
        });
        laws
    }

    fn start(&mut self, constant: &Constant, shape: Shape) -> Vec<Law> {
        if !constant.kind.is_regular()
            || self.dice.one_in(if shape == Shape::Orderly { 12 } else { 3 })
        {
            return Vec::new();
        }
        let initially =
            |value| Law::new(Form::Initially(Formula::is(Self::general(constant), value)));
        if !self.has(|it| it == Kind::InitPf) || self.dice.one_in(3) {
            let any = self.dice.pick(&constant.values());
            return vec![initially(self.dice.pick(&[any, constant.resting()]))];
        }
        let (draw, values) = (self.constant(|it| it == Kind::InitPf), constant.values());
        let cases = draw.values().into_iter().zip(values.into_iter().cycle());
        let argument = draw.is_indexed.then_some(if constant.is_indexed { "X" } else { "x" });
        let drawn = |value| Formula::is(Use { name: draw.name, argument }, value);
        cases.map(|(outcome, value)| initially(value).when(drawn(outcome))).collect()
    }

    /// A formula that is likely to depend on a draw.
    fn chancy(&mut self, scope: Scope) -> Formula {
        match self.dice.below(6) {
            0..2 if self.has(PF) => self.atom(PF),
            2..4 if self.has(PF) => self.atom(PF).join(Connective::And, self.formula(scope, 1)),
            _ => self.formula(scope, 2),
        }
    }

    fn effect(&mut self, shape: Shape) -> Law {
        let mut head = self.head(Kind::is_regular, Kind::is_fluent);
        head.is_choice &= shape != Shape::Orderly;
        let law = Law::new(Form::Causes(self.trigger(Kind::is_action), head));
        if self.dice.one_in(5) { law } else { law.when(self.chancy(BEFORE)) }
    }

    fn sometimes(&mut self, count: usize, scope: Scope) -> Option<Formula> {
        self.dice.one_in(count).then(|| self.formula(scope, 1))
    }

    /// Something that is false more often than not.
    fn rare(&mut self, scope: Scope) -> Formula {
        self.atom(scope).join(Connective::And, self.formula(scope, 1))
    }

    fn causal(&mut self, heads: Scope, bodies: Scope) -> Law {
        let head = self.head(heads, bodies);
        let form = if self.dice.one_in(5) { Form::Default(head) } else { Form::Caused(head) };
        Law { ifcons: self.sometimes(5, bodies), ..Law::new(form) }.when(self.formula(bodies, 2))
    }

    fn any_law(&mut self) -> Option<Law> {
        let (has_actions, rigid): (_, Scope) = (self.has(Kind::is_action), |it| it == Kind::Rigid);
        Some(match self.dice.below(22) {
            0..4 => self.causal(CHANGING, Kind::is_fluent),
            4..8 => {
                let mut law = self.causal(Kind::is_regular, Kind::is_fluent);
                law.condition.take_if(|_| self.dice.one_in(2));
                let is_idle = has_actions && self.dice.one_in(6);
                Law {
                    after: Some(if is_idle { Formula::NoAction } else { self.chancy(BEFORE) }),
                    ..law
                }
            }
            8 | 9 if has_actions => self.causal(Kind::is_action, NOW),
            10 if has_actions => {
                let form =
                    Form::Causes(self.trigger(Kind::is_action), self.head(Kind::is_action, NOW));
                Law { condition: self.sometimes(2, NOW), ..Law::new(form) }
            }
            11..14 | 20 if has_actions => {
                let form = Form::Nonexecutable(self.trigger(Kind::is_action));
                Law::new(form).when(self.formula(BEFORE, 1))
            }
            14 if self.has(rigid) => self.causal(rigid, rigid),
            15 => {
                let constant = self.constant(Kind::is_regular);
                let form =
                    self.dice.pick(&[Form::Inertial, Form::Exogenous])(self.mention(constant));
                let condition = self.sometimes(2, Kind::is_fluent);
                Law { condition, after: self.sometimes(2, BEFORE), ..Law::new(form) }
            }
            16 | 17 => self.constraint(),
            18 => Law::new(Form::Always(self.rare(BEFORE).negated())),
            19 => {
                let condition = self.formula(|it| it.is_fluent() || it == Kind::InitPf, 1);
                Law::new(Form::Initially(self.formula(Kind::is_fluent, 1))).when(condition)
            }
            _ => return None,
        })
    }

    fn constraint(&mut self) -> Law {
        let after = self.sometimes(3, BEFORE);
        let scope: Scope =
            if after.is_none() && self.dice.one_in(2) { NOW } else { Kind::is_fluent };
        let rare = self.rare(scope);
        let falsity = Head { atoms: Vec::new(), is_choice: false, has_minus: false };
        let law = match self.dice.below(3) {
            0 => Law::new(Form::Constraint(rare.negated())),
            1 => Law::new(Form::Impossible(rare)),
            _ => Law::new(Form::Caused(falsity)).when(rare),
        };
        Law { after, ..law }
    }

    /// Atoms that cause each other in a ring, with a chord now and then.
    fn cycle(&mut self, scope: Scope) -> Vec<Law> {
        let constants = self.program.constants.iter().filter(|it| scope(it.kind));
        let mut ring = Vec::new();
        for constant in constants {
            for instance in constant.instances() {
                ring.push((instance, self.lively(constant).1));
            }
        }
        let mut ring = self.dice.shuffled(ring);
        ring.truncate(2 + self.dice.below(3));
        let outside: Scope = if scope(Kind::Action) { NOW } else { Kind::is_fluent };
        let holds = |(constant, value)| Formula::Compare(constant, Relation::Equal, value);
        let links = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(from, to)| {
            let (from, mut head) = (holds(from.clone()), self.single(to.clone()));
            head.is_choice = self.dice.one_in(6);
            head.atoms.extend(Some(self.dice.pick(&ring)).filter(|_| self.dice.one_in(6)));
            let body = match self.dice.below(10) {
                0 | 1 => from.join(Connective::Or, self.formula(outside, 1)),
                2 => from.join(Connective::And, self.formula(outside, 1)),
                3 => from.join(Connective::Or, holds(self.dice.pick(&ring))),
                4 => self.atom(outside).join(Connective::Implies, from),
                5 if self.dice.one_in(2) => from.negated().negated(),
                _ => from,
            };
            let is_regular =
                head.atoms.iter().all(|it| self.program.constant(it.0.name).kind.is_regular());
            let after = self.sometimes(4, BEFORE).filter(|_| is_regular);
            Law { after, ..Law::new(Form::Caused(head)).when(body) }
        });
        links.collect()
    }
}
