//! Terms and formulas with their names resolved and their macros expanded.

use std::ops::BitOr;

use dashu::rational::RBig;
use smallvec::SmallVec;
use surmise_core::NodeId;

use super::names::{FamilyId, SymbolId, VariableId};
use super::operators::{Comparison, Connective, Operator, Quantifier};
use crate::description::Kind;

pub type Variables = SmallVec<[VariableId; 2]>;

#[derive(Debug, Clone)]
pub struct Term {
    /// For a part of a macro's text, the use of that macro in the law.
    pub at: NodeId,
    pub kind: TermKind,
    pub mentions: Mentions,
    /// Its free variables, in order.
    pub free: Variables,
}

#[derive(Debug, Clone)]
pub enum TermKind {
    Int(i64),
    Decimal(Box<RBig>),
    Variable(VariableId),
    Object(SymbolId, Vec<Term>),
    /// With the place of its name, unless a macro's text holds that.
    Constant(FamilyId, Vec<Term>, Option<NodeId>),
    Horizon,
    Negative(Box<Term>),
    Abs(Box<Term>),
    /// The first operator is `+`.
    Arithmetic(Vec<Operator>, Vec<Term>),

    NoAction,
    Tilde(Box<Term>),
    Compare(Comparison, Box<[Term; 2]>),
    Not(Box<Term>, Option<Grouping>),
    Connect(Connective, Vec<Term>),
    Braces(Box<Term>),
    Quantified(Quantifier, Variables, Box<Term>),
    /// Its error is reported already.
    Faulty,
}

/// The places of a `-` that stands right before a comparison.
#[derive(Debug, Clone, Copy)]
pub struct Grouping {
    pub sign: NodeId,
    pub first_operand: NodeId,
    pub comparison: NodeId,
}

/// What a term reads, besides its variables.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Mentions(u8);

impl Mentions {
    pub const RIGID: Self = Self(1);
    /// A fluent that is not rigid.
    pub const CHANGING: Self = Self(2);
    pub const ACTION: Self = Self(4);
    pub const PF: Self = Self(8);
    pub const INIT_PF: Self = Self(16);
    pub const HORIZON: Self = Self(32);
    pub const FLUENT: Self = Self(Self::RIGID.0 | Self::CHANGING.0);
    pub const CHANCE: Self = Self(Self::PF.0 | Self::INIT_PF.0);
    pub const CONSTANT: Self = Self(Self::FLUENT.0 | Self::ACTION.0 | Self::CHANCE.0);

    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Rigid => Self::RIGID,
            Kind::Regular | Kind::Abnormal | Kind::Determined | Kind::Ab => Self::CHANGING,
            Kind::Action | Kind::Attribute => Self::ACTION,
            Kind::Pf => Self::PF,
            Kind::InitPf => Self::INIT_PF,
        }
    }

    pub fn any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }
}

impl BitOr for Mentions {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Term {
    /// `own` is what it mentions apart from its parts.
    pub fn new(at: NodeId, kind: TermKind, own: Mentions) -> Self {
        let mut term = Self { at, kind, mentions: own, free: Variables::new() };
        term.mentions = term.parts().iter().fold(own, |all, part| all | part.mentions);
        term.free = free_in(term.parts());
        match &term.kind {
            TermKind::Variable(variable) => term.free.push(*variable),
            TermKind::Quantified(_, bound, _) => {
                term.free.retain(|it| bound.binary_search(it).is_err());
            }
            _ => {}
        }
        term
    }

    pub fn object(at: NodeId, symbol: SymbolId) -> Self {
        Self::new(at, TermKind::Object(symbol, Vec::new()), Mentions::default())
    }

    pub fn negated(self) -> Self {
        Self::new(self.at, TermKind::Not(Box::new(self), None), Mentions::default())
    }

    pub fn parts(&self) -> &[Term] {
        use TermKind::*;
        match &self.kind {
            Int(_) | Decimal(_) | Variable(_) | Horizon | NoAction | Faulty => &[],
            Object(_, parts) | Constant(_, parts, _) => parts,
            Arithmetic(_, parts) | Connect(_, parts) => parts,
            Compare(_, sides) => &sides[..],
            Negative(it) | Abs(it) | Tilde(it) | Not(it, _) | Braces(it) | Quantified(_, _, it) => {
                std::slice::from_ref(it)
            }
        }
    }

    pub fn has_constant(&self) -> bool {
        self.mentions.any(Mentions::CONSTANT)
    }

    pub fn has_variable(&self, variable: VariableId) -> bool {
        self.free.binary_search(&variable).is_ok()
    }

    pub fn family(&self) -> Option<FamilyId> {
        if let TermKind::Constant(family, ..) = self.kind { Some(family) } else { None }
    }

    /// The first of the smallest parts that mention any of these.
    pub fn find(&self, wanted: Mentions) -> Option<&Term> {
        let within = || self.parts().iter().find_map(|it| it.find(wanted));
        self.mentions.any(wanted).then(|| within().unwrap_or(self))
    }

    /// Its uses of constants, in the order of the text.
    pub fn constants<'t>(&'t self, into: &mut Vec<&'t Term>) {
        match self.kind {
            TermKind::Constant(..) => into.push(self),
            _ if self.has_constant() => self.parts().iter().for_each(|it| it.constants(into)),
            _ => {}
        }
    }

    /// The integer that it stands for, if that needs nothing else to be known.
    pub fn integer(&self) -> Option<i64> {
        match &self.kind {
            TermKind::Int(value) => Some(*value),
            TermKind::Negative(operand) => operand.integer()?.checked_neg(),
            TermKind::Abs(operand) => operand.integer()?.checked_abs(),
            TermKind::Arithmetic(operators, operands) => (operators.iter().zip(operands))
                .try_fold(0, |total, (operator, it)| operator.apply(total, it.integer()?)),
            _ => None,
        }
    }
}

pub fn free_in<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Variables {
    let mut all: Variables = terms.into_iter().flat_map(|it| &it.free).copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}
