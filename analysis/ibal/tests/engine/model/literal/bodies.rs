//! What a body does beside giving its value: observations, rewards and decisions.

use super::values::{Cell, Frame, Value};
use super::{Halt, Reader, or_error};
use crate::model::tree::{Atom, Datum, Declaration, Expr, Form, Variable};

/// The values of what a decision knows, in the order of [`Reader::known`].
pub type Situation = Vec<Datum>;

impl Reader<'_> {
    pub(super) fn enter(
        &mut self,
        body: Expr,
        outer: Option<usize>,
        arguments: &[(Variable, Cell)],
    ) -> usize {
        self.frames.push(Frame { body, outer, arguments: arguments.into(), ..Frame::default() });
        self.frames.len() - 1
    }

    /// Makes the frame of a call, conditioned on its observations for the values from outside.
    pub(super) fn call(
        &mut self,
        frame: usize,
        callee: Expr,
        arguments: &[Expr],
    ) -> Result<usize, Halt> {
        let (outer, names, body) = self.closure(frame, callee)?;
        let arguments = arguments.iter().map(|&expr| Cell { frame, expr });
        let arguments: Vec<_> = names.into_iter().zip(arguments).collect();
        self.note_call(frame, callee, body);
        if self.text.observes[body] {
            let runs = self.runs(|this| {
                let trial = this.enter(body, Some(outer), &arguments);
                this.first_failure(trial)
            })?;
            let passing = self.passing(&runs).map_err(|it| self.illegal("impossible call", it))?;
            self.note("local observation", passing < 0.999);
            self.run.weight /= passing;
        }
        let called = self.enter(body, Some(outer), &arguments);
        self.condition(called).map(|()| called)
    }

    fn closure(
        &mut self,
        frame: usize,
        callee: Expr,
    ) -> Result<(usize, Vec<Variable>, Expr), Halt> {
        let Value::Closure(cell) = self.value(frame, callee)? else { unreachable!("no function") };
        let Form::Function(names, body) = &self.program.forms[cell.expr] else { unreachable!() };
        Ok((cell.frame, names.clone(), *body))
    }

    fn note_call(&mut self, frame: usize, callee: Expr, body: Expr) {
        let Frame { body: caller, arguments, .. } = &self.frames[frame];
        let (is_recursive, is_passed) = match self.program.forms[callee] {
            Form::Variable(it) => (*caller == body, arguments.iter().any(|other| other.0 == it)),
            _ => (false, true),
        };
        self.note("recursion", is_recursive);
        self.note("function value", is_passed);
    }

    /// The probability that no observation fails, or else the first that leaves no run.
    pub(super) fn passing(&self, runs: &[(Option<Expr>, f64)]) -> Result<f64, Option<Expr>> {
        let passing: f64 = runs.iter().filter(|it| it.0.is_none()).map(|it| it.1).sum();
        let failed = |it: &Expr| runs.iter().any(|run| run.0 == Some(*it));
        if passing > 0.0 { Ok(passing) } else { Err(self.sites.iter().copied().rfind(failed)) }
    }

    pub(super) fn condition(&mut self, frame: usize) -> Result<(), Halt> {
        self.first_failure(frame)?.map_or(Ok(()), |_| Err(Halt::Rejected))
    }

    pub(super) fn first_failure(&mut self, frame: usize) -> Result<Option<Expr>, Halt> {
        let failure = self.test(frame, self.frames[frame].body);
        self.frames[frame].testing = None;
        failure
    }

    fn test(&mut self, frame: usize, expr: Expr) -> Result<Option<Expr>, Halt> {
        let text = self.text;
        if !text.observes[expr] {
            return Ok(None);
        }
        if let Form::In(Declaration::Observe(subject, pattern), ..) = &self.program.forms[expr] {
            self.frames[frame].testing = Some(expr);
            if or_error(self.matches(frame, Cell { frame, expr: *subject }, pattern))? != Ok(true) {
                return Ok(Some(expr));
            }
        }
        for &part in &text.parts[expr] {
            if let failure @ Some(_) = self.test(frame, part)? {
                return Ok(failure);
            }
        }
        self.frames[frame].testing = Some(expr);
        let Some(branch) = self.taken(frame, expr, &text.observes)? else { return Ok(None) };
        let failure = self.test(frame, branch)?;
        self.note("observation in a branch", failure.is_some());
        Ok(failure)
    }

    /// The branch that is reached, if some branch matters. An error takes none.
    fn taken(&mut self, frame: usize, expr: Expr, matters: &[bool]) -> Result<Option<Expr>, Halt> {
        if !self.text.branches[expr].iter().any(|&it| matters[it]) {
            return Ok(None);
        }
        Ok(or_error(self.turn(frame, expr))?.ok())
    }

    pub(super) fn earned(&mut self, frame: usize, expr: Expr) -> Result<f64, Halt> {
        let (text, form) = (self.text, &self.program.forms[expr]);
        if !text.earns[expr] {
            return Ok(0.0);
        }
        let own = match form {
            Form::In(Declaration::Reward(amount), ..) => Ok(*amount),
            Form::In(Declaration::RewardCase(subject, arms), ..) => {
                self.arm(frame, *subject, arms).map(Option::unwrap_or_default)
            }
            Form::Call(callee, _) if text.is_earning_call[expr] => {
                self.earned_by_call(frame, expr, *callee)
            }
            _ => Ok(0.0),
        };
        let mut total = or_error(own)?.unwrap_or(0.0);
        for &part in &text.parts[expr] {
            total += self.earned(frame, part)?;
        }
        if let Some(branch) = self.taken(frame, expr, &text.earns)? {
            total += self.earned(frame, branch)?;
        }
        if let Form::Discount(factor, _) = form {
            self.note("discount", total != 0.0);
            total *= factor;
        }
        Ok(total)
    }

    fn earned_by_call(&mut self, frame: usize, call: Expr, callee: Expr) -> Result<f64, Halt> {
        let (_, _, body) = self.closure(frame, callee)?;
        if !self.text.earns[body] {
            return Ok(0.0);
        }
        let called = self.turn(frame, call)?;
        let earned = self.earned(called, body)?;
        self.solve_call(called)?;
        self.note("reward of a call", earned != 0.0);
        Ok(earned)
    }

    /// The expressions from a decision's body down to its scope.
    fn path(&self, decision: Expr) -> Vec<Expr> {
        let parent = |&it: &Expr| self.text.parents[it];
        let mut path: Vec<_> = std::iter::successors(parent(&decision), parent).collect();
        path.reverse();
        path.push(self.text.parts[path[path.len() - 1]][1]);
        path
    }

    /// The decision that a step along a path comes into the scope of.
    fn passed(&self, from: Expr, to: Expr) -> Option<Expr> {
        let Form::In(Declaration::Define(_, value), _, scope) = self.program.forms[from] else {
            return None;
        };
        (scope == to && matches!(self.program.forms[value], Form::Decision(..))).then_some(value)
    }

    /// For each decision whose scope this one is in, its `given` and itself. Then its own `given`.
    pub(super) fn known(&self, decision: Expr) -> Vec<Expr> {
        let path = self.path(decision);
        let passed = path.windows(2).filter_map(|it| self.passed(it[0], it[1]));
        let known = passed.flat_map(|it| [&self.text.parts[it][..], &[it]].concat());
        known.filter(|&it| it != decision).collect()
    }

    pub(super) fn situation(&mut self, frame: usize, decision: Expr) -> Result<Situation, Halt> {
        self.known(decision).into_iter().map(|it| self.in_full(frame, it)).collect()
    }

    pub(super) fn decide(&mut self, frame: usize, decision: Expr) -> Result<Atom, Halt> {
        if let Some(tested) = self.frames[frame].testing {
            return Err(self.illegal("needed decision", self.observations_at(tested)));
        }
        let key = (decision, self.situation(frame, decision)?);
        if let Some(&option) = self.policies.get(&key) {
            return Ok(option);
        }
        let option = self.best_option(frame, decision, &key.1)?;
        // A call's policy also depends on its arguments and free variables.
        match self.frames[frame].outer {
            Some(_) => self.solve_call(frame)?,
            None => _ = self.policies.insert(key, option),
        }
        Ok(option)
    }

    fn solve_call(&mut self, frame: usize) -> Result<(), Halt> {
        match std::mem::replace(&mut self.frames[frame].is_solved, true) {
            true => Ok(()),
            false => self.solve_all(frame, self.frames[frame].body),
        }
    }

    /// Where the reward or a policy of a body is needed, an engine may take all its reached
    /// decisions. What is illegal only on the way to those may be reported, but need not be.
    pub(super) fn solve_all(&mut self, frame: usize, expr: Expr) -> Result<(), Halt> {
        let was_optional = std::mem::replace(&mut self.is_optional, true);
        let solved = self.take_decisions(frame, expr);
        self.is_optional = was_optional;
        solved
    }

    fn take_decisions(&mut self, frame: usize, expr: Expr) -> Result<(), Halt> {
        let text = self.text;
        if !text.decides[expr] || self.sites.is_empty() {
            return Ok(());
        }
        if matches!(self.program.forms[expr], Form::Decision(..)) {
            or_error(self.value(frame, expr))?.ok();
        }
        let branch = self.taken(frame, expr, &text.decides)?;
        text.parts[expr].iter().chain(&branch).try_for_each(|&it| self.take_decisions(frame, it))
    }

    fn best_option(
        &mut self,
        frame: usize,
        decision: Expr,
        situation: &Situation,
    ) -> Result<Atom, Halt> {
        let Form::Decision(options, _) = &self.program.forms[decision] else { unreachable!() };
        let Frame { body, outer, ref arguments, .. } = self.frames[frame];
        let (arguments, path, mut worths) = (arguments.clone(), self.path(decision), Vec::new());
        for &option in options {
            let story = [&situation[..], &[Datum::Atom(option)]].concat();
            let runs = self.runs(|this| {
                let trial = this.enter(body, outer, &arguments);
                this.frames[trial].is_solved = true;
                this.condition(trial)?;
                this.follow(trial, &path, &story)?;
                let earned = this.earned(trial, path[path.len() - 1])?;
                this.solve_all(trial, path[path.len() - 1]).map(|()| earned)
            })?;
            worths.push(super::expectation(&runs));
        }
        // The absolute term stands for an exact tie that rounding has broken.
        let most = worths.iter().copied().fold(f64::MIN, f64::max);
        let best = worths.iter().position(|it| most - it <= 1e-9 * most.abs() + 1e-12).unwrap();
        if best > 0 {
            let is_in_branch = path.windows(2).any(|it| self.text.branches[it[0]].contains(&it[1]));
            let is_later = path.windows(2).filter_map(|it| self.passed(it[0], it[1])).count() > 1;
            self.note("decision in a call", outer.is_some());
            self.note("decision in a branch", is_in_branch);
            self.note("later decision", is_later);
            self.note("decision under evidence", self.text.observes[body]);
        }
        Ok(options[best])
    }

    /// Takes the decisions along a path as `story` tells. Rejects a run that leaves the path, or in
    /// which they are given other values.
    fn follow(&mut self, frame: usize, path: &[Expr], story: &[Datum]) -> Result<(), Halt> {
        let (text, mut story) = (self.text, story.iter());
        for step in path.windows(2) {
            let (from, to) = (step[0], step[1]);
            if text.branches[from].contains(&to) && or_error(self.turn(frame, from))? != Ok(to) {
                return Err(Halt::Rejected);
            }
            let Some(decision) = self.passed(from, to) else { continue };
            for &given in &text.parts[decision] {
                if Some(&self.in_full(frame, given)?) != story.next() {
                    return Err(Halt::Rejected);
                }
            }
            let Some(&Datum::Atom(option)) = story.next() else { unreachable!("no option") };
            self.frames[frame].values.push((decision, Ok(Value::Atom(option))));
        }
        Ok(())
    }

    /// The observation itself, or those of a body that lie inside an expression.
    pub(super) fn observations_at(&self, expr: Expr) -> Vec<Expr> {
        match self.program.forms[expr] {
            Form::In(Declaration::Observe(..), ..) => vec![expr],
            _ => self.observations_in(expr),
        }
    }

    pub(super) fn observations_in(&self, expr: Expr) -> Vec<Expr> {
        let is_observation =
            |it: &Expr| matches!(self.program.forms[*it], Form::In(Declaration::Observe(..), ..));
        let is_inside = |&it: &Expr| {
            std::iter::successors(Some(it), |&it| self.text.parents[it]).any(|it| it == expr)
        };
        self.sites.iter().copied().filter(is_observation).filter(is_inside).collect()
    }
}
