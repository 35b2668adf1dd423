//! From written formulas to [`Term`]s. A macro's text and its arguments are put in whole.

use surmise_core::codes::SYNTAX_ERROR;
use surmise_core::{NodeId, Stop};

use super::Checker;
use super::uses::Size;
use crate::codes::UNDEFINED_NAME;
use crate::front::faults::Faults;
use crate::front::hir::{Expr, ExprKind, Word};
use crate::front::meter::Meter;
use crate::front::names::{Meaning, Names};
use crate::front::operators::Quantifier;
use crate::front::term::{Grouping, Mentions, Term, TermKind, Variables};

/// It bounds the stack of every walk over a term. No text without macros is as deep.
const MAX_DEPTH: usize = 10_000;

/// Where a part stands. That decides whether a `-` before it is a negation or a sign.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Formula,
    Term,
}

impl Checker<'_, '_> {
    pub(super) fn expand(
        &mut self,
        expr: &Expr,
        role: Role,
        faults: &mut Faults,
    ) -> Result<Term, Stop> {
        self.read(expr, &mut Vec::new(), faults);
        let mut size = Size::default();
        self.measure(expr, 1, &mut size);
        self.meter.reserve(size.own, size_of::<Term>())?;
        let (names, meter, has_horizon) = (&self.model.names, self.meter, self.horizons.is_some());
        Expander { names, meter, faults, has_horizon, depth: 0 }.part(expr, role, None)
    }
}

/// The use of the macro whose text is being read.
struct Call<'c> {
    arguments: &'c [Expr],
    caller: Option<&'c Call<'c>>,
    /// The outermost use.
    at: NodeId,
}

type Within<'c> = Option<&'c Call<'c>>;

struct Expander<'e> {
    names: &'e Names<'e>,
    meter: &'e Meter<'e>,
    faults: &'e mut Faults,
    has_horizon: bool,
    depth: usize,
}

fn plain(at: NodeId, kind: TermKind) -> Term {
    Term::new(at, kind, Mentions::default())
}

impl Expander<'_> {
    fn part(&mut self, expr: &Expr, role: Role, call: Within<'_>) -> Result<Term, Stop> {
        let at = call.map_or(expr.at, |it| it.at);
        let term = self.deeper(1, at, |this| this.shape(expr, at, role, call))?;
        self.meter.spend(1 + term.free.len() / 8)?;
        Ok(term)
    }

    fn deeper(
        &mut self,
        levels: usize,
        at: NodeId,
        work: impl FnOnce(&mut Self) -> Result<Term, Stop>,
    ) -> Result<Term, Stop> {
        if self.depth + levels > MAX_DEPTH {
            let message = format!("this expands to more than {MAX_DEPTH} levels of nesting");
            self.faults.error(SYNTAX_ERROR, at, message);
            return Ok(plain(at, TermKind::Faulty));
        }
        self.depth += levels;
        let term = work(self);
        self.depth -= levels;
        term
    }

    fn parts(&mut self, each: &[Expr], role: Role, call: Within<'_>) -> Result<Vec<Term>, Stop> {
        let mut terms = Vec::with_capacity(each.len());
        for expr in each {
            terms.push(self.part(expr, role, call)?);
        }
        Ok(terms)
    }

    fn shape(
        &mut self,
        expr: &Expr,
        at: NodeId,
        role: Role,
        call: Within<'_>,
    ) -> Result<Term, Stop> {
        match (&expr.kind, call) {
            (&ExprKind::Parameter(index), Some(call)) => {
                self.part(&call.arguments[index], role, call.caller)
            }
            (ExprKind::Name(name, arguments), _) => self.name(name, arguments, at, role, call),
            (ExprKind::Paren(inner), _) => self.part(inner, role, call),
            (ExprKind::Not(Some(_), operand), _) if role == Role::Term => {
                self.signed(operand, 1, at, call)
            }
            (ExprKind::Quantified(binders, body), _) => self.quantified(binders, body, at, call),
            (kind, _) => {
                let inner = match kind {
                    ExprKind::Not(..) | ExprKind::Connect(..) | ExprKind::Braces(_) => {
                        Role::Formula
                    }
                    ExprKind::Negative(_) => role,
                    _ => Role::Term,
                };
                let parts = self.parts(expr.parts(), inner, call)?;
                Ok(plain(at, assemble(kind, role, parts)))
            }
        }
    }

    /// What was parsed as negations of `expr` are signs of its first operand.
    fn signed(
        &mut self,
        expr: &Expr,
        signs: usize,
        at: NodeId,
        call: Within<'_>,
    ) -> Result<Term, Stop> {
        self.deeper(1, at, |this| match &expr.kind {
            ExprKind::Not(Some(_), operand) => this.signed(operand, signs + 1, at, call),
            ExprKind::Arithmetic(operators, operands) => {
                let mut terms = vec![this.signed(&operands[0], signs, at, call)?];
                terms.extend(this.parts(&operands[1..], Role::Term, call)?);
                Ok(plain(at, TermKind::Arithmetic(operators.clone(), terms)))
            }
            _ => {
                let operand = this.part(expr, Role::Term, call)?;
                Ok((0..signs).fold(operand, |it, _| plain(at, TermKind::Negative(it.into()))))
            }
        })
    }

    fn name(
        &mut self,
        name: &Word,
        arguments: &[Expr],
        at: NodeId,
        role: Role,
        call: Within<'_>,
    ) -> Result<Term, Stop> {
        let names = self.names;
        let found = names.symbols.get_full(&name.text);
        let Some((id, _, symbol)) =
            found.filter(|(.., it)| !it.is_faulty && it.arity == arguments.len())
        else {
            self.faults.spoil();
            return Ok(plain(at, TermKind::Faulty));
        };
        if let Meaning::Macro(index) = symbol.meaning {
            let inner = Call { arguments, caller: call, at };
            return self.part(&names.macros[index].body, role, Some(&inner));
        }
        let arguments = self.parts(arguments, Role::Term, call)?;
        Ok(self.leaf(id, arguments, at, call.is_none().then_some(name.at)))
    }

    fn leaf(&mut self, id: usize, arguments: Vec<Term>, at: NodeId, name: Option<NodeId>) -> Term {
        match self.names.symbols[id].meaning {
            Meaning::Variable(variable) => plain(at, TermKind::Variable(variable)),
            Meaning::Constant(family) => {
                let own = Mentions::of(self.names.families[family].class.kind);
                Term::new(at, TermKind::Constant(family, arguments, name), own)
            }
            Meaning::NoAction => Term::new(at, TermKind::NoAction, Mentions::ACTION),
            Meaning::Horizon if self.has_horizon => {
                Term::new(at, TermKind::Horizon, Mentions::HORIZON)
            }
            Meaning::Horizon => {
                self.faults.error(UNDEFINED_NAME, at, "`maxstep` has a meaning only in a query");
                plain(at, TermKind::Faulty)
            }
            Meaning::Object | Meaning::Macro(_) => plain(at, TermKind::Object(id, arguments)),
        }
    }

    fn quantified(
        &mut self,
        binders: &[(Quantifier, Word)],
        body: &Expr,
        at: NodeId,
        call: Within<'_>,
    ) -> Result<Term, Stop> {
        let runs: Vec<_> = binders.chunk_by(|a, b| a.0 == b.0).collect();
        self.deeper(runs.len(), at, |this| {
            let mut term = this.part(body, Role::Formula, call)?;
            for run in runs.iter().rev() {
                this.meter.spend(run.len() + term.free.len() / 8)?;
                let variable = |(_, name): &(_, Word)| match this.names.meaning(&name.text) {
                    Some(Meaning::Variable(variable)) => Some(variable),
                    _ => None,
                };
                let mut bound: Variables = run.iter().filter_map(variable).collect();
                bound.sort_unstable();
                bound.dedup();
                term = plain(at, TermKind::Quantified(run[0].0, bound, term.into()));
            }
            Ok(term)
        })
    }
}

fn assemble(kind: &ExprKind, role: Role, mut parts: Vec<Term>) -> TermKind {
    let mut only = || Box::new(parts.swap_remove(0));
    match kind {
        ExprKind::Int(value) => TermKind::Int(*value),
        ExprKind::Decimal(value) => TermKind::Decimal(value.clone()),
        ExprKind::Not(sign, operand) => {
            TermKind::Not(only(), sign.and_then(|sign| grouping(sign, operand)))
        }
        // A macro's argument was parsed as a term.
        ExprKind::Negative(_) if role == Role::Formula => TermKind::Not(only(), None),
        ExprKind::Negative(_) => TermKind::Negative(only()),
        ExprKind::Abs(_) => TermKind::Abs(only()),
        ExprKind::Tilde(_) => TermKind::Tilde(only()),
        ExprKind::Braces(_) => TermKind::Braces(only()),
        ExprKind::Arithmetic(operators, _) => TermKind::Arithmetic(operators.clone(), parts),
        ExprKind::Connect(connective, _) => TermKind::Connect(*connective, parts),
        ExprKind::Compare(comparison, _) => {
            parts.try_into().map_or(TermKind::Faulty, |sides| TermKind::Compare(*comparison, sides))
        }
        _ => TermKind::Faulty,
    }
}

fn grouping(sign: NodeId, operand: &Expr) -> Option<Grouping> {
    let ExprKind::Compare(_, sides) = &operand.kind else { return None };
    let mut first = &sides[0];
    while let ExprKind::Arithmetic(_, operands) = &first.kind {
        first = &operands[0];
    }
    Some(Grouping { sign, first_operand: first.at, comparison: operand.at })
}
