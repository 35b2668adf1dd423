use dashu::base::Abs;
use dashu::integer::UBig;
use dashu::rational::RBig;
use proptest::prelude::*;
use surmise_solve::{Float, Long, Wide};

use crate::seeded;

fn two_to(power: i64) -> RBig {
    let size = RBig::from(UBig::ONE << power.unsigned_abs() as usize);
    if power < 0 { RBig::ONE / size } else { size }
}

/// A number of at most 53 bits. Most lie near a multiple of 2^256, where a `Wide` changes units.
fn exact() -> impl Strategy<Value = RBig> {
    let whole = prop_oneof![-3..=3i64, -(1i64 << 53)..1 << 53];
    let power = (-6..=6i64, prop_oneof![-2..=2i64, -60..10i64, -128..128i64]);
    (whole, power).prop_map(|(whole, (step, off))| RBig::from(whole) * two_to(256 * step + off))
}

fn pair() -> impl Strategy<Value = (RBig, RBig)> {
    let near = (exact(), -60..60i64, any::<bool>())
        .prop_map(|(a, shift, is_opposite)| (&a * two_to(shift), if is_opposite { -a } else { a }));
    prop_oneof![(exact(), exact()), near]
}

fn is_rounded(found: Wide, truth: &RBig) -> bool {
    (found.to_ratio() - truth).abs() <= truth.clone().abs() * two_to(-53)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn each_operation_is_rounded_once((a, b) in pair()) {
        let (x, y) = (Wide::from(&a), Wide::from(&b));
        prop_assert!(is_rounded(x + y, &(&a + &b)));
        prop_assert!(is_rounded(x - y, &(&a - &b)));
        prop_assert!(is_rounded(x * y, &(&a * &b)));
        prop_assert!(b.is_zero() || is_rounded(x / y, &(&a / &b)));
    }

    #[test]
    fn order_and_equality_are_exact((a, b) in pair()) {
        let (x, y) = (Wide::from(&a), Wide::from(&b));
        prop_assert_eq!(x.partial_cmp(&y), Some(a.cmp(&b)));
        prop_assert_eq!(x == y, a == b);
        prop_assert_eq!(x - x, Wide::ZERO);
    }

    #[test]
    fn conversions_keep_all_that_they_can((a, b) in pair()) {
        let x = Wide::from(&a);
        prop_assert_eq!(&x.to_ratio(), &a);
        prop_assert_eq!(Long::from_wide(x, 128).to_wide(), x);
        prop_assert_eq!(x.to_f64(), a.to_f64().value());
        if !b.is_zero() {
            let quotient = a / b;
            prop_assert!(is_rounded(Wide::from(&quotient), &quotient));
        }
    }
}

#[test]
fn a_chance_that_is_squared_again_and_again_stays_positive() {
    let mut chance = Wide::from(0.5);
    for squarings in 1..=200 {
        chance = chance * chance;
        assert!(Wide::ZERO < chance && chance < Wide::ONE);
        assert!(squarings > 60 || chance.log2() == -(2f64.powi(squarings)));
    }
}
