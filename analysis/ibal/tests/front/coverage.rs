//! `non-exhaustive-case`, `unreachable-arm` and `redundant-observation`.

use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::file::{File, assert_codes, check};

#[test]
fn a_missing_value_is_shown() {
    check(
        "f(x) = case x of # <true, true> : 1 # <false, _> : 2
         g(x) = case x of # Nil : 1 # Cons(_, Nil) : 2
         h(x) = case x of # <a: 'x, b: 1> : 1 # <a: \"y z\", b: 2> : 2
         reward case true of # true : 1",
        expect![[r#"
            warning[non-exhaustive-case]: no arm matches `<true, false>`
              f(x) = «case» x of # <true, true> : 1 # <false, _> : 2
              = The `case` has no arm for it, so it gives an error.
              fix: # <true, false> : error "todo"
            warning[non-exhaustive-case]: no arm matches `Cons(_, Cons(_, _))`
              g(x) = «case» x of # Nil : 1 # Cons(_, Nil) : 2
              = The `case` has no arm for it, so it gives an error.
              fix: # Cons(_, Cons(_, _)) : error "todo"
            warning[non-exhaustive-case]: no arm matches `<a: 'x, b: 2>`
              h(x) = «case» x of # <a: 'x, b: 1> : 1 # <a: "y z", b: 2> : 2
              = The `case` has no arm for it, so it gives an error.
              fix: # <a: 'x, b: 2> : error "todo" … # <a: "y z", b: 1> : error "todo"
            warning[non-exhaustive-case]: no arm matches `false`
              reward «case» true of # true : 1
              = The `case` has no arm for it, so it earns 0.
              fix: # false : 0
        "#]],
    );
}

#[test]
fn an_arm_may_be_covered_by_several_earlier_ones() {
    check(
        "f(x) = case x of # <true, _> : 1 # <false, _> : 2 # <_, 0> : 3",
        expect![[r#"
            warning[unreachable-arm]: this arm is never taken: earlier arms match every value that it does
              f(x) = case x of # <true, _> : 1 # <false, _> : 2 # «<_, 0>» : 3
              fix: f(x) = case x of # <true, _> : 1 # <false, _> : 2
        "#]],
    );
}

#[test]
fn an_observation_that_only_binds_is_explained() {
    check(
        "a = 1; b = 2; obs a = b",
        expect![[r#"
        warning[redundant-observation]: this observation tells nothing, since its pattern matches every value
          a = 1; b = 2; «obs» a = b
          a = 1; b = 2; obs a = «b»  <- this binds a new `b`
          = help: to compare with a variable, write `obs (… == b) = true`
          fix: a = 1; b = 2; obs (a == b) = true
    "#]],
    );
}

#[test]
fn unnamed_literals_are_not_missing_but_reach_a_wildcard() {
    assert_codes("f(x) = case x of # 'a : 1 # 'b : 2", &[]);
    assert_codes("f(x) = case x of # 'a : 1 # 'b : 2 # _ : 3", &[]);
    assert_codes("f(x) = case x of # true : 1 # false : 2 # _ : 3", &["unreachable-arm"]);
    assert_codes("f(x) = case x of # 'a : 1 # \"a\" : 2", &["unreachable-arm"]);
}

#[test]
fn a_pattern_that_cannot_fail_is_redundant() {
    assert_codes("obs <1, <a: 2>> = <*, <a: x>>", &["redundant-observation"]);
    assert_codes("data Box = Box(Int); f(b) = obs b = Box(n) in n", &["redundant-observation"]);
    assert_codes("obs Cons(1, Nil) = Cons(x, y)", &[]);
    assert_codes("obs <1, 2> = <1, _>", &[]);
}

#[test]
fn ill_typed_patterns_are_not_judged() {
    assert_codes("f(x) = case x of # true : 1 # 0 : 2", &["type-error"]);
    assert_codes("f(x) = case x of # Nill : 1 # Nil : 2", &["undefined-variable"]);
    assert_codes("case nowhere of # true : 1 # <_> : 2", &["undefined-variable", "type-error"]);
}

/// A pattern for `<Bool, Maybe [Int], Int>`, with `None` for `_`. The `Maybe` is `No`, or `Yes` of
/// a pattern.
type Arm = (Option<bool>, Option<Option<Option<u8>>>, Option<u8>);
type Value = (bool, Option<u8>, u8);

/// No arm names it.
const OTHER: u8 = 3;

fn matches(arm: &Arm, value: Value) -> bool {
    let maybe = |pattern: Option<Option<u8>>| match (pattern, value.1) {
        (Some(inner), Some(held)) => inner.is_none_or(|it| it == held),
        (pattern, held) => pattern.is_none() && held.is_none(),
    };
    arm.0.is_none_or(|it| it == value.0)
        && arm.1.is_none_or(maybe)
        && arm.2.is_none_or(|it| it == value.2)
}

fn spelt(arm: &Arm) -> String {
    fn or_any(part: Option<impl ToString>) -> String {
        part.map_or("_".into(), |it| it.to_string())
    }
    let maybe = arm.1.map(|it| it.map_or("No".into(), |it| format!("Yes({})", or_any(it))));
    format!("<{}, {}, {}>", or_any(arm.0), or_any(maybe), or_any(arm.2))
}

fn values(held: &[u8], last: &[u8]) -> Vec<Value> {
    let mut all = Vec::new();
    for maybe in held.iter().copied().map(Some).chain([None]) {
        all.extend(last.iter().flat_map(|&it| [(true, maybe, it), (false, maybe, it)]));
    }
    all
}

fn arm() -> impl Strategy<Value = Arm> {
    use proptest::option::of;
    (of(any::<bool>()), of(of(of(0..OTHER))), of(0..OTHER))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_checks_agree_with_trying_every_value(arms in proptest::collection::vec(arm(), 1..9)) {
        let lines: Vec<_> = arms.iter().map(|arm| format!("# {} : 0\n", spelt(arm))).collect();
        let text = format!("data Maybe = No | Yes(Int); f(x) = case x of\n{}", lines.concat());
        let found = File::new(&text).diagnostics;
        let taken = |value| arms.iter().position(|arm| matches(arm, value));

        let every = [0, 1, 2, OTHER];
        let reached: Vec<_> = values(&every, &every).into_iter().filter_map(taken).collect();
        let unreachable = found.iter().filter(|it| it.code == "unreachable-arm");
        prop_assert_eq!(
            unreachable.map(|it| text[..it.at.start].lines().count() - 2).collect::<Vec<_>>(),
            (0..arms.len()).filter(|arm| !reached.contains(arm)).collect::<Vec<_>>()
        );

        let named = |part: fn(&Arm) -> Option<u8>| match arms.iter().any(|it| part(it).is_some()) {
            true => arms.iter().filter_map(part).collect(),
            false => vec![OTHER],
        };
        let missing: Vec<_> = (values(&named(|arm| arm.1??), &named(|arm| arm.2)).into_iter())
            .filter(|&value| taken(value).is_none())
            .collect();
        let warning = found.iter().find(|it| it.code == "non-exhaustive-case");
        prop_assert_eq!(warning.is_some(), !missing.is_empty());
        if let Some(warning) = warning {
            // As a pattern, the example is one of the ways to spell a missing value.
            let spellings = missing.iter().flat_map(|&(first, maybe, last)| {
                let maybes = [None, Some(maybe.map(|_| None)), Some(maybe.map(Some))];
                let ends = [(None, None), (Some(first), None), (None, Some(last)), (Some(first), Some(last))];
                maybes.into_iter().flat_map(move |maybe| ends.map(|it| spelt(&(it.0, maybe, it.1))))
            });
            let example = warning.message.split('`').nth(1).unwrap();
            prop_assert!(spellings.into_iter().any(|it| it == example), "{example}");
        }
    }
}
