//! What the text of a program tells without running it.

use std::collections::BTreeMap;

use crate::model::tree::{Declaration, Expr, Form, Program, Variable};

pub struct Text {
    pub parts: Vec<Vec<Expr>>,
    pub branches: Vec<Vec<Expr>>,
    /// The expression around each, within its body.
    pub parents: Vec<Option<Expr>>,
    /// The definitions of each body.
    pub definitions: BTreeMap<Expr, Vec<(Variable, Expr)>>,
    /// Whether an expression holds an observation of its own body.
    pub observes: Vec<bool>,
    /// Whether an expression holds a decision of its own body.
    pub decides: Vec<bool>,
    /// Whether an expression holds a reward, or a call that can lead to one.
    pub earns: Vec<bool>,
    /// Whether a call itself can lead to a reward.
    pub is_earning_call: Vec<bool>,
    pub has_reward: bool,
    /// The expressions of the program, without those that only `--show` would add.
    members: Vec<Expr>,
}

impl Text {
    pub fn new(program: &Program) -> Self {
        let (forms, nowhere) = (&program.forms, vec![false; program.forms.len()]);
        let mut text = Self {
            parts: forms.iter().map(Form::parts).collect(),
            branches: forms.iter().map(Form::branches).collect(),
            parents: vec![None; forms.len()],
            definitions: BTreeMap::new(),
            observes: nowhere.clone(),
            decides: nowhere.clone(),
            earns: nowhere.clone(),
            is_earning_call: nowhere,
            has_reward: false,
            members: Vec::new(),
        };
        text.visit(forms, program.body, program.body);
        while text.spread_rewards(forms) {}
        text
    }

    pub fn children(&self, expr: Expr) -> Vec<Expr> {
        [&self.parts[expr][..], &self.branches[expr]].concat()
    }

    fn visit(&mut self, forms: &[Form], expr: Expr, body: Expr) {
        let definitions = self.definitions.entry(body).or_default();
        match forms[expr] {
            Form::In(Declaration::Define(variable, value), ..) => {
                definitions.push((variable, value));
            }
            Form::In(Declaration::Observe(..), ..) => self.observes[expr] = true,
            Form::In(..) => (self.earns[expr], self.has_reward) = (true, true),
            Form::Decision(..) => self.decides[expr] = true,
            Form::Function(_, inner) => self.visit(forms, inner, inner),
            _ => {}
        }
        for child in self.children(expr) {
            self.parents[child] = Some(expr);
            self.visit(forms, child, body);
            self.observes[expr] |= self.observes[child];
            self.decides[expr] |= self.decides[child];
        }
        self.members.push(expr);
    }

    /// Says whether anything changed.
    fn spread_rewards(&mut self, forms: &[Form]) -> bool {
        let before = self.earns.clone();
        let definitions: BTreeMap<_, _> = self.definitions.values().flatten().copied().collect();
        let body_of = |expr: Expr| match forms[expr] {
            Form::Function(_, body) => Some(body),
            _ => None,
        };
        let named = |expr: Expr| match forms[expr] {
            Form::Variable(variable) => body_of(*definitions.get(&variable)?),
            _ => None,
        };
        let used_as_value = |&expr: &Expr| match self.parents[expr].map(|it| &forms[it]) {
            Some(Form::Call(callee, _)) if *callee == expr => body_of(expr),
            Some(Form::In(Declaration::Define(_, value), ..)) if *value == expr => named(expr),
            _ => body_of(expr).or(named(expr)),
        };
        let any_earns = self.members.iter().filter_map(used_as_value).any(|it| before[it]);
        for &expr in &self.members {
            if let Form::Call(callee, _) = forms[expr] {
                self.is_earning_call[expr] = named(callee).map_or(any_earns, |it| before[it]);
            }
            let in_child = self.children(expr).into_iter().any(|it| self.earns[it]);
            self.earns[expr] |= self.is_earning_call[expr] || in_child;
        }
        self.earns != before
    }
}
