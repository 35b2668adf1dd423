//! Values in one machine word. Types are static, so a boolean or a string is just a small integer,
//! and zero is the starting value of every type. Equal values have equal words.

use std::cmp::Ordering;

use dashu::base::{BitTest, Gcd};
use dashu::rational::RBig;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use surmise_core::{Budget, Name, Stop};

use crate::program::{Type, Value};

/// One operation on longer numbers would take too long between two looks at the budget.
pub const LONGEST_INTEGER_BITS: usize = 1 << 21;
pub const LONGEST_DENOMINATOR_BITS: usize = 1 << 18;

/// By its lowest bits: an integer (`0`), a short fraction (`01`), or a place in the table (`11`).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Word(pub i64);

impl Word {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self::small(1);

    pub const fn small(integer: i32) -> Self {
        Self((integer as i64) << 1)
    }

    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    /// In lowest terms, with a positive denominator.
    #[inline]
    fn packed(above: i128, below: i128) -> Option<Self> {
        if below == 1 {
            return i64::try_from(above).ok()?.checked_mul(2).map(Self);
        }
        let above = i64::from(i32::try_from(above).ok()?);
        (below < 1 << 30).then_some(Self(above << 32 | (below as i64) << 2 | 1))
    }

    #[inline]
    fn parts(self) -> Option<(i128, i128)> {
        match self.0 & 3 {
            3 => None,
            1 => Some((i128::from(self.0 >> 32), i128::from(self.0 as u32 >> 2))),
            _ => Some((i128::from(self.0 >> 1), 1)),
        }
    }
}

impl From<bool> for Word {
    fn from(truth: bool) -> Self {
        Self::small(truth.into())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// The floor of the quotient.
    FloorDivide,
    Min,
    Max,
}

/// Why an operation gave no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    DivisionByZero,
    TooLong,
    Stop(Stop),
}

/// The numbers that do not fit in a word, and the strings.
#[derive(Clone)]
pub struct Values {
    long: IndexSet<RBig, FxBuildHasher>,
    strings: IndexSet<Name, FxBuildHasher>,
}

impl Default for Values {
    fn default() -> Self {
        Self { long: IndexSet::default(), strings: [Name::default()].into_iter().collect() }
    }
}

impl Values {
    pub fn word(&mut self, value: &Value) -> Word {
        match value {
            Value::Number(number) => self.number(number.clone()),
            Value::Boolean(truth) => (*truth).into(),
            Value::String(text) => Word((self.strings.insert_full(text.clone()).0 as i64) << 1),
        }
    }

    fn number(&mut self, number: RBig) -> Word {
        let parts =
            i128::try_from(number.numerator()).ok().zip(i128::try_from(number.denominator()).ok());
        let packed = parts.and_then(|(above, below)| Word::packed(above, below));
        packed.unwrap_or_else(|| Word((self.long.insert_full(number).0 as i64) << 2 | 3))
    }

    pub fn ratio(&self, word: Word) -> RBig {
        match word.parts() {
            Some((above, below)) => RBig::from_parts(above.into(), (below as u128).into()),
            None => self.long[(word.0 >> 2) as usize].clone(),
        }
    }

    pub fn is_integer(&self, word: Word) -> bool {
        word.0 & 1 == 0 || word.0 & 3 == 3 && self.long[(word.0 >> 2) as usize].is_int()
    }

    /// As an answer prints it.
    pub fn text(&self, word: Word, ty: Type) -> String {
        match ty {
            Type::Number => self.ratio(word).to_string(),
            Type::Boolean => (word != Word::ZERO).to_string(),
            Type::String => self.strings[(word.0 >> 1) as usize].to_string(),
        }
    }

    /// The order in which rows that tie are listed.
    pub fn order(&self, left: Word, right: Word, ty: Type) -> Ordering {
        let string = |word: Word| &self.strings[(word.0 >> 1) as usize];
        if ty == Type::String { string(left).cmp(string(right)) } else { self.compare(left, right) }
    }

    #[inline]
    pub fn compare(&self, left: Word, right: Word) -> Ordering {
        if (left.0 | right.0) & 1 == 0 {
            return left.0.cmp(&right.0);
        }
        match left.parts().zip(right.parts()) {
            Some(((a, b), (c, d))) => (a * d).cmp(&(c * b)),
            None => self.ratio(left).cmp(&self.ratio(right)),
        }
    }

    /// One less `chance`, if that is a probability.
    #[inline]
    pub fn complement(&mut self, chance: Word) -> Option<Word> {
        match chance.parts() {
            Some((above, below)) => {
                Word::packed(below - above, below).filter(|_| (0..=below).contains(&above))
            }
            None => {
                let chance = self.ratio(chance);
                (RBig::ZERO..=RBig::ONE).contains(&chance).then(|| self.number(RBig::ONE - chance))
            }
        }
    }

    #[inline]
    pub fn apply(
        &mut self,
        operation: Operation,
        left: Word,
        right: Word,
        budget: &Budget,
    ) -> Result<Word, Refusal> {
        if (left.0 | right.0) & 1 == 0 {
            let quick = match operation {
                Operation::Add => left.0.checked_add(right.0),
                Operation::Subtract => left.0.checked_sub(right.0),
                Operation::Multiply => left.0.checked_mul(right.0 >> 1),
                Operation::Remainder if right.0 > 0 => Some(left.0.rem_euclid(right.0)),
                Operation::FloorDivide if right.0 > 0 => Some(left.0.div_euclid(right.0) << 1),
                _ => None,
            };
            if let Some(result) = quick {
                return Ok(Word(result));
            }
        }
        self.apply_to_fractions(operation, left, right, budget)
    }

    fn apply_to_fractions(
        &mut self,
        operation: Operation,
        left: Word,
        right: Word,
        budget: &Budget,
    ) -> Result<Word, Refusal> {
        use Operation::*;
        match operation {
            Divide | Remainder | FloorDivide if right == Word::ZERO => {
                return Err(Refusal::DivisionByZero);
            }
            Multiply if left == Word::ONE => return Ok(right),
            Min | Max => {
                let keeps_left = self.compare(left, right).is_le() == (operation == Min);
                return Ok(if keeps_left { left } else { right });
            }
            _ => {}
        }
        if let Some(short) =
            left.parts().zip(right.parts()).and_then(|(a, b)| short(operation, a, b))
        {
            return Ok(short);
        }
        let (left, right) = (self.ratio(left), self.ratio(right));
        let bits = |it: &RBig| it.numerator().bit_len() + it.denominator().bit_len();
        budget.spend((bits(&left) + bits(&right)) / 16).map_err(Refusal::Stop)?;
        let floor = || RBig::from((&left / &right).floor());
        let result = match operation {
            Add => &left + &right,
            Subtract => &left - &right,
            Multiply => &left * &right,
            Divide => &left / &right,
            Remainder => &left - &right * floor(),
            FloorDivide => floor(),
            Min => left.min(right),
            Max => left.max(right),
        };
        let fits = result.numerator().bit_len() <= LONGEST_INTEGER_BITS
            && result.denominator().bit_len() <= LONGEST_DENOMINATOR_BITS;
        fits.then(|| self.number(result)).ok_or(Refusal::TooLong)
    }
}

/// The parts of a word are short enough that no product here overflows.
fn short(operation: Operation, (a, b): (i128, i128), (c, d): (i128, i128)) -> Option<Word> {
    let quotient = (a * d * c.signum(), b * c.abs());
    let (above, below) = match operation {
        Operation::Add => (a * d + c * b, b * d),
        Operation::Subtract => (a * d - c * b, b * d),
        Operation::Multiply => (a * c, b * d),
        Operation::Divide => quotient,
        Operation::FloorDivide => (quotient.0.div_euclid(quotient.1), 1),
        Operation::Remainder => (quotient.0.rem_euclid(quotient.1) * c.signum(), b * d),
        Operation::Min | Operation::Max => return None,
    };
    let (above, below) = (i64::try_from(above).ok()?, i64::try_from(below).ok()?);
    let common = above.unsigned_abs().gcd(below as u64) as i64;
    Word::packed((above / common).into(), (below / common).into())
}
