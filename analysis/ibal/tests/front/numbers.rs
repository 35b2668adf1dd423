//! Probabilities, priors and rewards.

use expect_test::expect;
use surmise_ibal::program::ExprKind;
use surmise_solve::Wide;

use crate::file::{File, assert_codes, check};

#[track_caller]
fn weights(text: &str) -> Vec<Wide> {
    match File::new(text).program().result.unwrap().kind {
        ExprKind::Dist(outcomes) => outcomes.iter().map(|it| it.0.0).collect(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_flip_is_complemented_before_it_is_rounded() {
    assert_eq!(weights("flip 1/3"), [1.0 / 3.0, 2.0 / 3.0].map(Wide::from));
    assert_eq!(weights("flip 0.999999999999"), [0.999999999999, 1e-12].map(Wide::from));
    assert_eq!(weights("flip 0.99999999999999999999"), [1.0, 1e-20].map(Wide::from));
    assert_eq!(weights("flip 0"), [Wide::ZERO, Wide::ONE]);
}

#[test]
fn a_weight_below_the_floats_is_not_zero() {
    let tiny = weights("dist [1e-400 : 0, 1 : 1]")[0];
    assert!((tiny.log2() + 400.0 * 10f64.log2()).abs() < 1e-9);
}

#[test]
fn weights_are_divided_by_their_sum() {
    for weight in weights("dist [0.333333 : 0, 0.333333 : 1, 0.333333 : 2]") {
        assert!((weight.to_f64() - 1.0 / 3.0).abs() < 1e-15);
    }
}

#[test]
fn a_message_gives_the_number_at_fault() {
    check(
        "a = dist [0.5 : 1, 0.4 : 2]
         b = dist [3/2 : 1, 0.5 : 2]
         param p = [1, 0]",
        expect![[r#"
            error[invalid-probability]: these weights add up to 0.9, but must add up to 1
              a = «dist [0.5 : 1, 0.4 : 2]»
              fix: a = dist [0.5 : 1, 0.5 : 2]
              fix: a = dist [5/9 : 1, 4/9 : 2]
            error[invalid-probability]: the weight 3/2 does not lie between 0 and 1
              b = «dist [3/2 : 1, 0.5 : 2]»
              b = dist [«3/2» : 1, 0.5 : 2]  <- this number
              fix: b = dist [0.75 : 1, 0.25 : 2]
            error[invalid-probability]: the prior's number 0 is not positive
              «param p = [1, 0]»
              param p = [1, «0»]  <- this number
        "#]],
    );
}

#[test]
fn limits_are_checked_exactly() {
    assert_codes("flip 1", &[]);
    assert_codes("flip -0", &[]);
    assert_codes("flip 1.00000000000000000001", &["invalid-probability"]);
    assert_codes("flip -1e-400", &["invalid-probability"]);
    assert_codes("discount 1.5 in 0", &["invalid-probability"]);
    assert_codes("discount 0 in 0", &[]);
    assert_codes("dist [0.5 : 0, 0.500001 : 1]", &[]);
    assert_codes("dist [0.5 : 0, 0.5000011 : 1]", &["invalid-probability"]);
    assert_codes("dist [0 : 0]", &["invalid-probability"]);
    assert_codes("param p = [-1]", &["invalid-probability"]);
}

#[test]
fn a_number_that_no_float_holds_is_refused() {
    assert_codes("param p = [1e-400]", &["invalid-probability"]);
    assert_codes("param p = [1e400]", &["invalid-probability"]);
    assert_codes("reward -1e400", &["syntax-error"]);
    assert_codes("reward -1e300", &[]);
}
