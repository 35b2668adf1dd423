//! The kinds of number that one algorithm runs on: fast, precise or exact.

mod long;
mod wide;

use std::fmt::Debug;

use dashu::base::BitTest;
use dashu::rational::RBig;
use surmise_core::{Budget, Stop};

pub use long::Long;
pub use wide::Wide;

pub trait Scalar: Clone + PartialOrd + Debug {
    /// How many operations make one step of a budget.
    const OPERATIONS_PER_STEP: usize;

    fn zero() -> Self;
    fn is_zero(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;

    #[inline]
    fn add(&mut self, other: &Self) {
        *self = self.plus(other);
    }

    #[inline]
    fn add_product(&mut self, left: &Self, right: &Self) {
        *self = self.plus(&left.times(right));
    }

    fn sum<'n>(terms: impl IntoIterator<Item = &'n Self>) -> Self
    where
        Self: 'n,
    {
        terms.into_iter().fold(Self::zero(), |sum, term| sum.plus(term))
    }

    /// The difference, or zero where it would be negative.
    fn excess_over(&self, other: &Self) -> Self {
        if self > other { self.minus(other) } else { Self::zero() }
    }

    /// The same number as a machine float, if that loses neither digits nor range.
    fn narrow(&self) -> Option<f64> {
        None
    }

    /// The reverse of [`Self::narrow`].
    fn widen(_narrow: f64) -> Option<Self> {
        None
    }

    /// The bits of an exact number, which grow as it is worked on.
    fn length(&self) -> usize {
        0
    }
}

/// A number that is rounded, and whose exponent has room to spare.
pub trait Float: Scalar {
    fn from_ratio(ratio: &RBig, bits: usize) -> Self;
    fn from_wide(wide: Wide, bits: usize) -> Self;
    fn to_wide(&self) -> Wide;
    fn to_ratio(&self) -> RBig;
}

/// Why a computation gave no result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Stop(Stop),
    /// Exact numbers grew too long, or exact work too large.
    Overgrown,
    /// The spectral radius is 1 or more. In exact numbers and a strongly connected matrix,
    /// `just` tells that it is 1.
    Singular {
        just: bool,
    },
    /// Rounding leaves the result in doubt.
    Imprecise,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl Halt {
    /// For a caller that has another way to go on, unless the budget is spent.
    pub fn optional<T>(result: Result<T, Self>) -> Result<Option<T>, Stop> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Self::Stop(stop)) => Err(stop),
            Err(_) => Ok(None),
        }
    }
}

/// A kind of number, with the limits of a computation in it.
pub struct Arithmetic<'b, N> {
    pub one: N,
    /// Twice the most that one operation is off by, relative to its result. Zero if exact.
    pub epsilon: N,
    /// The precision of a float, or the most that an exact number may have.
    pub bits: usize,
    /// The most operations that one elimination may take.
    pub elimination_limit: u64,
    pub budget: &'b Budget,
}

impl<'b, N: Float> Arithmetic<'b, N> {
    pub fn rounded(bits: usize, budget: &'b Budget) -> Self {
        let epsilon = N::from_wide(Wide::power_of_two(1 - bits as i64), bits);
        Self {
            one: N::from_wide(Wide::ONE, bits),
            epsilon,
            bits,
            elimination_limit: u64::MAX,
            budget,
        }
    }

    pub fn number(&self, value: f64) -> N {
        N::from_wide(value.into(), self.bits)
    }
}

impl<'b> Arithmetic<'b, Wide> {
    pub fn wide(budget: &'b Budget) -> Self {
        Self::rounded(Wide::BITS, budget)
    }
}

impl<'b> Arithmetic<'b, RBig> {
    pub fn exact(bits: usize, elimination_limit: u64, budget: &'b Budget) -> Self {
        Self { one: RBig::ONE, epsilon: RBig::ZERO, bits, elimination_limit, budget }
    }
}

impl<N: Scalar> Arithmetic<'_, N> {
    #[inline]
    pub fn spend(&self, operations: usize) -> Result<(), Stop> {
        self.budget.spend(1 + operations / N::OPERATIONS_PER_STEP)
    }

    #[inline]
    pub fn admit(&self, number: &N) -> Result<(), Halt> {
        match number.length() {
            0 => Ok(()),
            bits if bits > self.bits => Err(Halt::Overgrown),
            bits => Ok(self.budget.spend(bits / 64)?),
        }
    }

    pub fn zeros(&self, count: usize) -> Result<Vec<N>, Stop> {
        self.budget.reserve(count.saturating_mul(size_of::<N>()))?;
        Ok(vec![N::zero(); count])
    }
}

/// Implements the four operations of [`Scalar`] by a type's own operators.
macro_rules! operations {
    () => {
        #[inline]
        fn plus(&self, other: &Self) -> Self {
            self + other
        }

        #[inline]
        fn minus(&self, other: &Self) -> Self {
            self - other
        }

        #[inline]
        fn times(&self, other: &Self) -> Self {
            self * other
        }

        #[inline]
        fn over(&self, other: &Self) -> Self {
            self / other
        }
    };
}

use operations;

impl Scalar for f64 {
    const OPERATIONS_PER_STEP: usize = 64;

    operations!();

    fn zero() -> Self {
        0.0
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
}

impl Scalar for RBig {
    const OPERATIONS_PER_STEP: usize = 1;

    operations!();

    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        RBig::is_zero(self)
    }

    fn length(&self) -> usize {
        self.numerator().bit_len().max(self.denominator().bit_len())
    }
}
