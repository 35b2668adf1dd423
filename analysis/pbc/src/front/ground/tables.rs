//! The tables of `pf` and `initpf` constants, worked out exactly.

use dashu::base::{Abs, BitTest};
use dashu::integer::UBig;
use dashu::rational::RBig;
use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Name, NodeId, Stop};
use surmise_solve::Wide;

use super::{Grounder, Member};
use crate::front::meter::Meter;
use crate::front::names::{FamilyId, VariableId};
use crate::front::operators::Operator;
use crate::front::term::{Term, TermKind};

pub type Tables = FxHashMap<Member, Table>;

pub struct Table {
    /// Its law.
    pub at: NodeId,
    /// By the number of the value. A wrong table has none.
    pub chances: Vec<Wide>,
}

pub enum TableFault {
    Stop(Stop),
    /// Words that follow "the table of `c`".
    Invalid(String),
}

impl From<Stop> for TableFault {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl Grounder<'_> {
    /// They are divided by their sum, which may miss 1 by a little.
    pub fn chances(&mut self, member: Member, rows: &[[Term; 2]]) -> Result<Vec<Wide>, TableFault> {
        let invalid = |words| Err(TableFault::Invalid(words));
        let domain = self.domain(self.model.families[member.0].domain)?;
        let (mut chances, mut sum) = (FxHashMap::default(), RBig::ZERO);
        for [value, chance] in rows {
            let Some(value) = self.value(value)? else {
                return invalid("has a row whose value cannot be worked out".to_owned());
            };
            let text = self.text(value)?;
            let Some(index) = domain.index_of(value) else {
                return invalid(format!("has `{text}`, which is outside its domain"));
            };
            let Some(chance) = fraction(chance, &|it| self.values[it].integer(), self.meter)?
            else {
                return invalid(format!("gives `{text}` a probability that cannot be worked out"));
            };
            if chance < RBig::ZERO || chance > RBig::ONE {
                let chance = figure(&chance);
                return invalid(format!("gives `{text}` {chance}, which is not from 0 to 1"));
            }
            sum += &chance;
            self.meter.spend(cost(&sum))?;
            if chances.insert(index, chance).is_some() {
                return invalid(format!("has `{text}` twice"));
            }
        }
        if let Some(index) = (0..domain.len()).find(|it| !chances.contains_key(it)) {
            return invalid(format!("leaves out `{}`", self.text(domain.get(index))?));
        }
        let tolerance = RBig::from_parts(1.into(), UBig::from(1_000_000_000u32));
        if (&sum - RBig::ONE).abs() > tolerance {
            return invalid(format!("adds up to {}, and not to 1", figure(&sum)));
        }
        let share = |index| {
            self.meter.spend(cost(&sum))?;
            Ok(Wide::from(&(&chances[&index] / &sum)))
        };
        (0..domain.len()).map(share).collect()
    }

    /// The values of a family that these rows leave out, if those are few and no row is amiss.
    pub fn left_out(
        &mut self,
        family: FamilyId,
        rows: &[[Term; 2]],
    ) -> Result<Option<Vec<Name>>, Stop> {
        const MOST: u64 = 32;
        let domain = self.domain(self.model.families[family].domain)?;
        let mut named = FxHashSet::default();
        for [value, _] in rows {
            if !self
                .value(value)?
                .and_then(|it| domain.index_of(it))
                .is_some_and(|it| named.insert(it))
            {
                return Ok(None);
            }
        }
        if domain.len() - named.len() as u64 > MOST {
            return Ok(None);
        }
        let others = (0..domain.len()).filter(|it| !named.contains(it));
        others.map(|it| self.text(domain.get(it))).collect::<Result<_, _>>().map(Some)
    }
}

fn figure(number: &RBig) -> String {
    let near = number.to_f64().value();
    if (1e-6..1e12).contains(&near.abs()) || near == 0.0 {
        near.to_string()
    } else {
        format!("{near:e}")
    }
}

/// A number as the language spells it, if it can in a few digits.
pub fn literal(number: &RBig) -> Option<String> {
    const MOST_PLACES: usize = 18;
    let scaled = |places| number * RBig::from(UBig::from(10u8).pow(places));
    let whole = i64::try_from(number.numerator()).ok()?;
    match (0..=MOST_PLACES).find(|&it| scaled(it).is_int()) {
        Some(0) => Some(whole.to_string()),
        Some(places) => {
            let digits = scaled(places).abs().numerator().to_string();
            let mut text = format!("{digits:0>width$}", width = places + 1);
            text.insert(text.len() - places, '.');
            Some(if whole < 0 { format!("-{text}") } else { text })
        }
        None => Some(format!("{whole}/{}", i64::try_from(number.denominator()).ok()?)),
    }
}

/// The work of one operation on it, which is quadratic in its length.
fn cost(number: &RBig) -> usize {
    let words = (number.numerator().bit_len() + number.denominator().bit_len()) / 256;
    words.saturating_mul(words).saturating_add(4)
}

/// It has no value if it divides by 0, or uses `//` or `mod` on what is no integer.
pub fn fraction(
    term: &Term,
    integer: &dyn Fn(VariableId) -> Option<i64>,
    meter: &Meter<'_>,
) -> Result<Option<RBig>, Stop> {
    let value = match &term.kind {
        TermKind::Int(value) => Some(RBig::from(*value)),
        TermKind::Decimal(value) => Some(RBig::clone(value)),
        TermKind::Variable(variable) => integer(*variable).map(RBig::from),
        TermKind::Negative(operand) => fraction(operand, integer, meter)?.map(|it| -it),
        TermKind::Abs(operand) => fraction(operand, integer, meter)?.map(Abs::abs),
        TermKind::Arithmetic(operators, operands) => {
            let mut total = Some(RBig::ZERO);
            for (&operator, operand) in operators.iter().zip(operands) {
                let both = total.zip(fraction(operand, integer, meter)?);
                total = both.and_then(|(left, right)| apply(operator, left, right));
                meter.spend(total.as_ref().map_or(0, cost))?;
            }
            total
        }
        _ => None,
    };
    meter.spend(value.as_ref().map_or(0, cost))?;
    Ok(value)
}

fn apply(operator: Operator, left: RBig, right: RBig) -> Option<RBig> {
    Some(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        _ if right.is_zero() => return None,
        Operator::Divide => left / right,
        _ if !left.is_int() || !right.is_int() => return None,
        Operator::Quotient => (left.numerator() / right.numerator()).into(),
        Operator::Remainder => (left.numerator() % right.numerator()).into(),
    })
}
