//! Floats with as many digits as a delicate computation needs.

use dashu::float::FBig;
use dashu::float::round::mode::HalfEven;
use dashu::rational::RBig;

use super::{Float, Scalar, Wide, operations};

pub type Long = FBig<HalfEven, 2>;

impl Scalar for Long {
    const OPERATIONS_PER_STEP: usize = 1;

    operations!();

    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        self.repr().significand().is_zero()
    }
}

impl Float for Long {
    fn from_ratio(ratio: &RBig, bits: usize) -> Self {
        ratio.to_float(bits).value()
    }

    fn from_wide(wide: Wide, bits: usize) -> Self {
        let (whole, power) = wide.parts();
        Self::from_parts(whole.into(), power as isize).with_precision(bits).value()
    }

    fn to_wide(&self) -> Wide {
        let short = self.clone().with_precision(Wide::BITS).value();
        let whole = short.repr().significand().to_f64().value();
        Wide::from(whole) * Wide::power_of_two(short.repr().exponent() as i64)
    }

    fn to_ratio(&self) -> RBig {
        RBig::try_from(self.clone()).unwrap_or_default()
    }
}
