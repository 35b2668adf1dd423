//! Lazy evaluation. Each expression of a call's body is one cell, which is evaluated at most once.

use super::{Halt, Parameters, Reader, or_error};
use crate::model::tree::{Atom, Datum, Expr, Form, Label, Pattern, Variable};

#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub frame: usize,
    pub expr: Expr,
}

/// The outermost part of a value. An error travels as [`Halt::Error`].
#[derive(Debug, Clone, Copy)]
pub enum Value {
    Atom(Atom),
    /// The `Build` that holds its parts.
    Built(Cell),
    /// The `Function`, in the frame of its free variables.
    Closure(Cell),
}

/// One call, or one run of the program's body.
#[derive(Default)]
pub struct Frame {
    pub body: Expr,
    /// Where its free variables are.
    pub outer: Option<usize>,
    pub arguments: Vec<(Variable, Cell)>,
    /// The names that its patterns have bound.
    pub matched: Vec<(Variable, Cell)>,
    pub values: Vec<(Expr, Result<Value, &'static str>)>,
    /// The branch that each choice took, and the frame that each call made.
    pub turns: Vec<(Expr, Result<usize, &'static str>)>,
    /// The draws from its parameters: the prior and the branch.
    pub draws: Vec<(Expr, usize)>,
    /// While its observations are tested: the expression that is being looked at for them.
    pub testing: Option<Expr>,
    /// Whether all its reached decisions are seen to.
    pub is_solved: bool,
}

fn find<T: Copy>(entries: &[(usize, T)], key: usize) -> Option<T> {
    entries.iter().rfind(|it| it.0 == key).map(|it| it.1)
}

impl<'p> Reader<'p> {
    pub(super) fn value(&mut self, frame: usize, expr: Expr) -> Result<Value, Halt> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Halt::TooLarge)?;
        if let Some(known) = find(&self.frames[frame].values, expr) {
            return known.map_err(Halt::Error);
        }
        if frame < self.run.first_frame {
            return Err(Halt::Needs(Cell { frame, expr }));
        }
        let value = or_error(self.evaluate(frame, expr))?;
        self.frames[frame].values.push((expr, value));
        value.map_err(Halt::Error)
    }

    fn evaluate(&mut self, frame: usize, expr: Expr) -> Result<Value, Halt> {
        let atom = match &self.program.forms[expr] {
            Form::Literal(Atom::Error(text)) => return Err(Halt::Error(text)),
            Form::Literal(atom) => *atom,
            Form::Flip(weight) => Atom::Bool(self.choose(&[1.0 - weight, *weight]) == 1),
            Form::Uniform(limit) => match self.int(frame, *limit)? {
                ..=0 => return Err(Halt::Error("empty range")),
                limit => Atom::Int(self.choose(&vec![1.0 / limit as f64; limit as usize]) as i64),
            },
            Form::Unary("~", operand) => Atom::Bool(!self.truth(frame, *operand)?),
            Form::Unary(_, operand) => Atom::Int(-self.int(frame, *operand)?),
            Form::Binary(operator @ ("==" | "!="), left, right) => {
                let [left, right] = [*left, *right].map(|expr| Cell { frame, expr });
                Atom::Bool(self.are_equal(left, right)? == (*operator == "=="))
            }
            Form::Binary(operator, left, right) => {
                arithmetic(operator, self.int(frame, *left)?, self.int(frame, *right)?)?
            }
            Form::Decision(..) => self.decide(frame, expr)?,
            Form::Build(..) => return Ok(Value::Built(Cell { frame, expr })),
            Form::Function(..) => return Ok(Value::Closure(Cell { frame, expr })),
            _ => {
                let next = self.next(frame, expr)?;
                return self.value(next.frame, next.expr);
            }
        };
        Ok(Value::Atom(atom))
    }

    /// The cell whose value this expression has.
    fn next(&mut self, frame: usize, expr: Expr) -> Result<Cell, Halt> {
        Ok(match &self.program.forms[expr] {
            Form::Variable(variable) => self.look_up(frame, *variable),
            Form::Field(record, field) => {
                let record = self.value(frame, *record)?;
                self.field(record, field)
            }
            Form::Call(..) => {
                let frame = self.turn(frame, expr)?;
                Cell { frame, expr: self.frames[frame].body }
            }
            Form::Discount(_, inner)
            | Form::In(_, _, inner)
            | Form::Block(inner)
            | Form::Fields(inner) => Cell { frame, expr: *inner },
            _ => Cell { frame, expr: self.turn(frame, expr)? },
        })
    }

    fn look_up(&self, frame: usize, variable: Variable) -> Cell {
        let Frame { body, outer, arguments, matched, .. } = &self.frames[frame];
        (find(&self.text.definitions[body], variable).map(|expr| Cell { frame, expr }))
            .or_else(|| find(arguments, variable).or(find(matched, variable)))
            .unwrap_or_else(|| self.look_up(outer.unwrap(), variable))
    }

    /// The branch of a choice, or the frame of a call. Values, observations and rewards share it.
    pub(super) fn turn(&mut self, frame: usize, expr: Expr) -> Result<usize, Halt> {
        if let Some(known) = find(&self.frames[frame].turns, expr) {
            return known.map_err(Halt::Error);
        }
        let turn = or_error(self.take_turn(frame, expr))?;
        self.frames[frame].turns.push((expr, turn));
        turn.map_err(Halt::Error)
    }

    fn take_turn(&mut self, frame: usize, expr: Expr) -> Result<usize, Halt> {
        match &self.program.forms[expr] {
            Form::If(_, test, yes, no) => Ok(if self.truth(frame, *test)? { *yes } else { *no }),
            Form::Case(subject, arms) => {
                self.arm(frame, *subject, arms)?.ok_or(Halt::Error("no case matches"))
            }
            Form::Dist(branches) => {
                let weights: Vec<_> = branches.iter().map(|it| it.0).collect();
                Ok(branches[self.choose(&weights)].1)
            }
            Form::Draw(parameter, branches) => {
                Ok(branches[self.draw(self.look_up(frame, *parameter), expr)?])
            }
            Form::Call(callee, arguments) => self.call(frame, *callee, arguments),
            other => unreachable!("{other:?} makes no choice"),
        }
    }

    fn draw(&mut self, Cell { frame, expr: prior }: Cell, site: Expr) -> Result<usize, Halt> {
        let Form::Prior(weights) = &self.program.forms[prior] else { unreachable!() };
        let mut weights = weights.clone();
        self.run.draws.insert(site);
        let top_level = self.priors.iter().position(|&it| it == prior);
        match (self.parameters, top_level) {
            (Parameters::Fitted(estimates), Some(index)) => {
                return Ok(self.choose(&estimates[index]));
            }
            _ if frame < self.run.first_frame => {
                self.illegal("outer parameter", [site]);
                self.run.has_outer_draw = true;
                return Ok(self.choose(&weights));
            }
            (Parameters::Counted, Some(_)) => weights.fill(1.0),
            _ => {
                for &(_, branch) in self.frames[frame].draws.iter().filter(|it| it.0 == prior) {
                    weights[branch] += 1.0;
                    self.tested.insert(match top_level {
                        Some(_) => "dependent draws",
                        None => "dependent local draws",
                    });
                }
                let total: f64 = weights.iter().sum();
                weights.iter_mut().for_each(|it| *it /= total);
            }
        }
        let branch = self.choose(&weights);
        self.frames[frame].draws.push((prior, branch));
        Ok(branch)
    }

    /// What the first matching arm has.
    pub(super) fn arm<T: Copy>(
        &mut self,
        frame: usize,
        expr: Expr,
        arms: &[(Pattern, T)],
    ) -> Result<Option<T>, Halt> {
        for (pattern, then) in arms {
            if self.matches(frame, Cell { frame, expr }, pattern)? {
                return Ok(Some(*then));
            }
        }
        Ok(None)
    }

    /// Binds the pattern's names in `frame`.
    pub(super) fn matches(
        &mut self,
        frame: usize,
        cell: Cell,
        pattern: &Pattern,
    ) -> Result<bool, Halt> {
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(variable) => self.frames[frame].matched.push((*variable, cell)),
            Pattern::Is(atom) => return Ok(self.atom(cell.frame, cell.expr)? == *atom),
            Pattern::Built(wanted, patterns) => {
                let value = self.value(cell.frame, cell.expr)?;
                let parts = match (wanted, self.parts(value)) {
                    (Label::Record(fields), _) => {
                        fields.iter().map(|it| self.field(value, it)).collect()
                    }
                    (_, (label, parts)) if label == wanted => parts,
                    _ => return Ok(false),
                };
                self.tested.insert("structured pattern");
                for (part, pattern) in parts.into_iter().zip(patterns) {
                    if !self.matches(frame, part, pattern)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    fn are_equal(&mut self, left: Cell, right: Cell) -> Result<bool, Halt> {
        match (self.value(left.frame, left.expr)?, self.value(right.frame, right.expr)?) {
            (Value::Atom(left), Value::Atom(right)) => Ok(left == right),
            (Value::Closure(_), _) => Err(Halt::Error("functions compared")),
            (left, right) => {
                let ((label, left), (other, right)) = (self.parts(left), self.parts(right));
                self.tested.insert("structures compared");
                if label != other {
                    return Ok(false);
                }
                for (left, right) in left.into_iter().zip(right) {
                    if !self.are_equal(left, right)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    pub(super) fn in_full(&mut self, frame: usize, expr: Expr) -> Result<Datum, Halt> {
        Ok(match or_error(self.value(frame, expr))? {
            Err(text) => Datum::Atom(Atom::Error(text)),
            Ok(Value::Atom(atom)) => Datum::Atom(atom),
            Ok(Value::Closure(_)) => Datum::Function,
            Ok(built) => {
                let (label, parts) = self.parts(built);
                let parts = parts.into_iter().map(|it| self.in_full(it.frame, it.expr));
                Datum::Built(label.clone(), parts.collect::<Result<_, _>>()?)
            }
        })
    }

    fn parts(&self, value: Value) -> (&'p Label, Vec<Cell>) {
        let Value::Built(Cell { frame, expr }) = value else { unreachable!("{value:?}") };
        let Form::Build(label, parts) = &self.program.forms[expr] else { unreachable!() };
        (label, parts.iter().map(|&expr| Cell { frame, expr }).collect())
    }

    fn field(&self, record: Value, field: &str) -> Cell {
        let (Label::Record(fields), parts) = self.parts(record) else { unreachable!() };
        parts[fields.iter().position(|&it| it == field).unwrap()]
    }

    pub(super) fn atom(&mut self, frame: usize, expr: Expr) -> Result<Atom, Halt> {
        let Value::Atom(atom) = self.value(frame, expr)? else { unreachable!("no atom") };
        Ok(atom)
    }

    fn truth(&mut self, frame: usize, expr: Expr) -> Result<bool, Halt> {
        Ok(self.atom(frame, expr)? == Atom::Bool(true))
    }

    fn int(&mut self, frame: usize, expr: Expr) -> Result<i64, Halt> {
        let Atom::Int(number) = self.atom(frame, expr)? else { unreachable!("no integer") };
        Ok(number)
    }
}

fn arithmetic(operator: &str, left: i64, right: i64) -> Result<Atom, Halt> {
    let number = match operator {
        "<" => return Ok(Atom::Bool(left < right)),
        "<=" => return Ok(Atom::Bool(left <= right)),
        ">" => return Ok(Atom::Bool(left > right)),
        ">=" => return Ok(Atom::Bool(left >= right)),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        _ if right == 0 => return Err(Halt::Error("division by zero")),
        "/" => left.checked_div(right),
        _ => left.checked_rem(right),
    };
    number.map(Atom::Int).ok_or(Halt::Error("overflow"))
}
