//! Turns code into terms, and takes at once each step that needs no call and no draw.

use super::terms::{Operands, Ref};
use super::{Frame, Quit, Reducer};
use crate::code::{Code, CodeId, Mishap, Shape, TUPLE, Variable};
use crate::head::{Head, Illegal, Stance};
use crate::program::Operator;

impl Reducer<'_> {
    pub fn bind(&mut self, frame: &mut Frame, variable: Variable, value: Ref) -> Ref {
        let shared = self.share(frame, value);
        self.values[variable as usize] = shared;
        shared
    }

    pub(super) fn bind_all(&mut self, frame: &mut Frame, variables: &[Variable], values: &[Ref]) {
        variables
            .iter()
            .zip(values)
            .for_each(|(&variable, &value)| _ = self.bind(frame, variable, value));
    }

    /// The code's free variables must be bound.
    pub fn build(&mut self, frame: &mut Frame, code: CodeId) -> Result<Ref, Quit> {
        match &self.codes.all[code as usize] {
            Code::Variable(variable) => Ok(self.values[*variable as usize]),
            Code::Node { head, operands, captured }
                if operands.is_empty() && captured.is_empty() =>
            {
                Ok(self.terms.leaf(*head))
            }
            code => self.budget.descend(|| self.build_compound(frame, code)),
        }
    }

    fn build_compound(&mut self, frame: &mut Frame, code: &Code) -> Result<Ref, Quit> {
        match code {
            Code::Variable(variable) => Ok(self.values[*variable as usize]),
            Code::Node { head, operands, captured } => {
                let mut all = operands.iter().map(|&it| self.build(frame, it)).collect::<Result<
                    Operands,
                    _,
                >>(
                )?;
                all.extend(captured.iter().map(|&it| self.values[it as usize]));
                self.make(frame, *head, &all)
            }
            Code::Let(bindings, body) => {
                for &(variable, code) in bindings {
                    let value = self.build(frame, code)?;
                    self.bind(frame, variable, value);
                }
                self.build(frame, *body)
            }
            Code::Checked(checks, last) => {
                let checks = checks
                    .iter()
                    .map(|&it| self.build(frame, it))
                    .collect::<Result<Operands, _>>()?;
                let last = self.build(frame, *last)?;
                self.after_checks(frame, &checks, last)
            }
            Code::Branch(index, code) => {
                self.entered.insert(*index);
                self.build(frame, *code)
            }
        }
    }

    pub fn after_checks(
        &mut self,
        frame: &mut Frame,
        checks: &[Ref],
        last: Ref,
    ) -> Result<Ref, Quit> {
        checks
            .iter()
            .rev()
            .try_fold(last, |rest, &check| self.make(frame, Head::Then, &[check, rest]))
    }

    pub fn make(&mut self, frame: &mut Frame, head: Head, operands: &[Ref]) -> Result<Ref, Quit> {
        self.budget.spend(
            1 + operands.last().map_or(0, |it| self.terms.get(it.term).holes as usize / 4),
        )?;
        Ok(self.reduce(frame, head, operands)?.unwrap_or_else(|| self.terms.node(head, operands)))
    }

    /// The first operand that a step needs and that is not evaluated.
    pub(super) fn awaited(&self, head: Head, operands: &[Ref]) -> Option<usize> {
        let needed = match (head, operands.first().map(|it| self.terms.head(it.term))) {
            (Head::Decide(_), Some(Head::Stance(_))) => 1,
            _ => head.strict_operands(),
        };
        operands.iter().take(needed).position(|it| !self.terms.head(it.term).is_value())
    }

    /// The result of a step, if that is certain and needs no unfolding.
    pub(super) fn reduce(
        &mut self,
        frame: &mut Frame,
        head: Head,
        operands: &[Ref],
    ) -> Result<Option<Ref>, Quit> {
        if head.strict_operands() == 0 {
            return Ok(None);
        }
        let first = operands.first().map_or(Head::Hole, |it| self.terms.head(it.term));
        if let Some(result) = self.settled_by_first(head, first) {
            return Ok(Some(self.terms.leaf(result)));
        }
        let awaited = self.awaited(head, operands);
        let keeps_errors = matches!(head, Head::Deep | Head::Gather(_) | Head::Matches);
        let spreads = |it: &&Ref| match self.terms.head(it.term) {
            _ if matches!(head, Head::Settle(_)) => false,
            Head::Error(..) => !keeps_errors,
            head => head.spreads(),
        };
        let evaluated = awaited.unwrap_or(head.strict_operands());
        if let Some(&spreading) = operands.iter().take(evaluated).find(spreads) {
            return Ok(Some(spreading));
        }
        if awaited.is_some() { Ok(None) } else { self.step(frame, head, first, operands) }
    }

    /// The steps that catch what would otherwise spread, or that look no further.
    fn settled_by_first(&self, head: Head, first: Head) -> Option<Head> {
        Some(match (head, first) {
            (Head::Verdict(id), Head::Error(..)) => Head::Failed(id),
            (Head::Verdict(id) | Head::Catch(id), Head::Illegal(Illegal::NeedsDecision(None))) => {
                Head::Illegal(Illegal::NeedsDecision(Some(id)))
            }
            (Head::Catch(_), Head::Error(..)) => Head::TRUE,
            (Head::Excuse, Head::Failed(id)) => Head::Missed(id),
            (Head::Decide(_), Head::Stance(Stance::Forbidden)) => {
                Head::Illegal(Illegal::NeedsDecision(None))
            }
            (Head::Probe, Head::Stance(Stance::Probing)) => return None,
            (Head::Probe | Head::Doubt, Head::Stance(_)) | (Head::Probe, Head::Policy(_)) => {
                Head::Sum
            }
            (Head::Doubt, Head::Policy(policy)) if self.policies[policy as usize].is_final() => {
                Head::Sum
            }
            _ => return None,
        })
    }

    /// The operands that the step needs are ordinary values, and `first` is the head of the first.
    fn step(
        &mut self,
        frame: &mut Frame,
        head: Head,
        first: Head,
        operands: &[Ref],
    ) -> Result<Option<Ref>, Quit> {
        let second = operands.get(1).map(|it| self.terms.head(it.term));
        Ok(Some(match (head, first) {
            (Head::Switch(switch), _) => {
                let switch = &self.codes.switches[switch as usize];
                let case = switch.cases.binary_search_by_key(&first, |case| case.0);
                self.bind(frame, switch.subject, operands[0]);
                self.bind_all(frame, &switch.captured, &operands[1..]);
                self.build(frame, case.map_or(switch.otherwise, |index| switch.cases[index].1))?
            }
            (Head::Part(index), Head::Build(_)) => self.open(frame, operands[0])[index as usize],
            (Head::Field(name), Head::Build(shape)) => {
                let Shape::Record(fields) = &self.codes.shapes[shape as usize] else {
                    return Ok(Some(operands[0]));
                };
                let parts = self.open(frame, operands[0]);
                fields.iter().position(|&it| it == name).map_or(operands[0], |index| parts[index])
            }
            (Head::Apply { paired }, Head::Function(function)) => {
                let mut all = Operands::from_slice(&operands[1..]);
                all.extend(self.open(frame, operands[0]));
                let call = self.terms.node(Head::Call(function), &all);
                if !paired || self.codes.bodies[function as usize].earns {
                    return Ok(Some(call));
                }
                let nothing = self.terms.leaf(Head::Sum);
                let nothing = self.terms.node(Head::Deferred, &[nothing]);
                self.terms.node(Head::Build(TUPLE), &[call, nothing])
            }
            (Head::Uniform(at), Head::Int(..=0)) => self.terms.leaf(Mishap::EmptyRange.at(at)),
            (Head::Arithmetic(operator, at), Head::Int(left)) => {
                let Some(Head::Int(right)) = second else { return Ok(Some(operands[1])) };
                self.terms
                    .leaf(arithmetic(operator, left, right).unwrap_or_else(|mishap| mishap.at(at)))
            }
            (Head::Equal(at), Head::Function(_)) => {
                self.terms.leaf(Mishap::FunctionsCompared.at(at))
            }
            (Head::Matches, Head::Function(_)) => {
                self.terms.leaf(Head::Bool(second == Some(Head::Opaque)))
            }
            (Head::Matches, Head::Error(message, _)) => self
                .terms
                .leaf(Head::Bool(matches!(second, Some(Head::Error(it, _)) if it == message))),
            (Head::Equal(_) | Head::Matches, Head::Build(_)) if second == Some(first) => {
                let (left, right) = (self.open(frame, operands[0]), self.open(frame, operands[1]));
                let mut all = self.terms.leaf(Head::Bool(left.len() == right.len()));
                for (&left, &right) in left.iter().zip(&right).rev() {
                    // Left for later, so that a long value costs neither stack nor needless work.
                    let equal = self.terms.node(head, &[left, right]);
                    all = self.terms.node(Head::Both, &[equal, all]);
                    self.budget.step()?;
                }
                all
            }
            (Head::Equal(_) | Head::Matches, _) => {
                self.terms.leaf(Head::Bool(second == Some(first)))
            }
            (Head::Not, _) => self.terms.leaf(Head::Bool(first == Head::FALSE)),
            (Head::Both, Head::Bool(false)) => operands[0],
            (Head::Both | Head::Then | Head::Solved, _) => operands[1],
            (Head::Verdict(id), _) if self.explains => self.terms.leaf(Head::Met(id)),
            (Head::Verdict(_) | Head::Catch(_) | Head::Excuse, _) => self.terms.leaf(Head::TRUE),
            (Head::Deep, Head::Function(_)) => self.terms.leaf(Head::Opaque),
            (Head::Deep, Head::Build(shape)) if !self.terms.get(operands[0].term).is_printable => {
                let mut parts = self.open(frame, operands[0]);
                for part in &mut parts {
                    *part = self.budget.descend(|| self.make(frame, Head::Deep, &[*part]))?;
                }
                self.make(frame, Head::Gather(shape), &parts)?
            }
            (Head::Deep, _) => operands[0],
            (Head::Gather(shape) | Head::Settle(shape), _) => {
                self.terms.node(Head::Build(shape), operands)
            }
            (Head::Decide(decision), Head::Policy(policy)) => {
                let option = self.policies[policy as usize].option(operands[1].term);
                let option = self.terms.leaf(
                    option.unwrap_or_else(|| self.codes.decisions[decision as usize].first()),
                );
                if self.explains {
                    self.terms.node(Head::Taken(decision), &[option])
                } else {
                    option
                }
            }
            (Head::Uniform(_), Head::Int(_)) | (Head::Decide(_) | Head::Doubt | Head::Probe, _) => {
                return Ok(None);
            }
            _ => unreachable!("the types rule out {head:?} on {first:?}"),
        }))
    }
}

fn arithmetic(operator: Operator, left: i64, right: i64) -> Result<Head, Mishap> {
    let result = match operator {
        Operator::Divide | Operator::Remainder if right == 0 => return Err(Mishap::DivisionByZero),
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => Some(left.wrapping_rem(right)),
        Operator::Less => return Ok(Head::Bool(left < right)),
        Operator::LessEqual => return Ok(Head::Bool(left <= right)),
        Operator::Greater => return Ok(Head::Bool(left > right)),
        _ => return Ok(Head::Bool(left >= right)),
    };
    result.map(Head::Int).ok_or(Mishap::Overflow)
}
