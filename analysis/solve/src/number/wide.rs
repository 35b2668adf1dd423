//! A 64-bit float with a second exponent, so that evidence of 1e-600 is not zero.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

use dashu::base::BitTest;
use dashu::integer::UBig;
use dashu::rational::RBig;

use super::{Float, Scalar};

const UNIT_BITS: i64 = 512;
const UNIT: f64 = two_to(UNIT_BITS);
const PER_UNIT: f64 = two_to(-UNIT_BITS);
const LARGE: f64 = two_to(UNIT_BITS / 2);
const SMALL: f64 = two_to(-UNIT_BITS / 2);
/// Far beyond any other, and safe to add to itself.
const FARTHEST: i64 = i64::MAX / 4;

const fn two_to(power: i64) -> f64 {
    f64::from_bits(((1023 + power) as u64) << 52)
}

/// `mantissa` times 2^(512 `units`). The mantissa's size lies between 2^-256 and 2^256, so most
/// numbers have no units and cost little more than a machine float.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wide {
    mantissa: f64,
    units: i64,
}

impl Wide {
    pub const BITS: usize = 53;
    pub const ZERO: Self = Self { mantissa: 0.0, units: -FARTHEST };
    pub const ONE: Self = Self { mantissa: 1.0, units: 0 };

    pub fn power_of_two(power: i64) -> Self {
        Self::new(two_to(power.rem_euclid(UNIT_BITS)), power.div_euclid(UNIT_BITS))
    }

    #[inline]
    fn new(mantissa: f64, units: i64) -> Self {
        if (SMALL..LARGE).contains(&mantissa.abs()) {
            Self { mantissa, units }
        } else {
            Self::rescaled(mantissa, units)
        }
    }

    #[inline(never)]
    fn rescaled(mut mantissa: f64, mut units: i64) -> Self {
        debug_assert!(mantissa.is_finite());
        if mantissa == 0.0 || !mantissa.is_finite() {
            return Self::ZERO;
        }
        while mantissa.abs() < SMALL {
            (mantissa, units) = (mantissa * UNIT, units - 1);
        }
        while mantissa.abs() >= LARGE {
            (mantissa, units) = (mantissa * PER_UNIT, units + 1);
        }
        Self { mantissa, units }
    }

    /// The nearest machine float, which may be zero or infinite.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let scale = if self.units < 0 { PER_UNIT } else { UNIT };
        (0..self.units.abs().min(3)).fold(self.mantissa, |value, _| value * scale)
    }

    pub fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    pub fn log2(self) -> f64 {
        self.mantissa.log2() + self.units as f64 * UNIT_BITS as f64
    }

    /// An integer and the power of two that it is multiplied by.
    pub(super) fn parts(self) -> (i64, i64) {
        if self.mantissa == 0.0 {
            return (0, 0);
        }
        let power = (self.mantissa.abs().to_bits() >> 52) as i64 - 1075;
        let units = self.units.saturating_mul(UNIT_BITS);
        ((self.mantissa * two_to(-power)) as i64, units.saturating_add(power))
    }
}

impl Default for Wide {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl From<&RBig> for Wide {
    fn from(ratio: &RBig) -> Self {
        let (above, below) = (ratio.numerator(), ratio.denominator());
        if let (Ok(above), Ok(below)) = (i32::try_from(above), u32::try_from(below)) {
            return (f64::from(above) / f64::from(below)).into();
        }
        let power = above.bit_len() as i64 - below.bit_len() as i64;
        if power.abs() < UNIT_BITS {
            return ratio.to_f64().value().into();
        }
        let (up, down) = ((-power).max(0) as usize, power.max(0) as usize);
        let near_one = dashu::rational::Relaxed::from_parts(above << up, below << down);
        Self::from(near_one.to_f64().value()) * Self::power_of_two(power)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.units == other.units {
            return Self::new(self.mantissa + other.mantissa, self.units);
        }
        let (large, small) = if self.units > other.units { (self, other) } else { (other, self) };
        match large.units - small.units {
            1 => Self::new(large.mantissa + small.mantissa * PER_UNIT, large.units),
            _ => large,
        }
    }
}

impl AddAssign for Wide {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + Self { mantissa: -other.mantissa, ..other }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let units = (self.units + other.units).clamp(8 - FARTHEST, FARTHEST);
        Self::new(self.mantissa * other.mantissa, units)
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let units = (self.units - other.units).clamp(8 - FARTHEST, FARTHEST);
        Self::new(self.mantissa / other.mantissa, units)
    }
}

impl std::iter::Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match self.units.cmp(&other.units) {
            Ordering::Equal => self.mantissa.partial_cmp(&other.mantissa),
            Ordering::Greater => self.mantissa.partial_cmp(&0.0),
            Ordering::Less => 0f64.partial_cmp(&other.mantissa),
        }
    }
}

impl Scalar for Wide {
    const OPERATIONS_PER_STEP: usize = 8;

    fn zero() -> Self {
        Self::ZERO
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.mantissa == 0.0
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        *self - *other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    #[inline]
    fn over(&self, other: &Self) -> Self {
        *self / *other
    }

    #[inline]
    fn narrow(&self) -> Option<f64> {
        (self.units == 0 || self.is_zero()).then_some(self.mantissa)
    }

    #[inline]
    fn widen(narrow: f64) -> Option<Self> {
        Some(narrow.into())
    }
}

impl Float for Wide {
    fn from_ratio(ratio: &RBig, _bits: usize) -> Self {
        ratio.into()
    }

    fn from_wide(wide: Wide, _bits: usize) -> Self {
        wide
    }

    fn to_wide(&self) -> Wide {
        *self
    }

    fn to_ratio(&self) -> RBig {
        let (whole, power) = self.parts();
        let scale = RBig::from(UBig::ONE << power.unsigned_abs() as usize);
        if power < 0 { RBig::from(whole) / scale } else { RBig::from(whole) * scale }
    }
}
