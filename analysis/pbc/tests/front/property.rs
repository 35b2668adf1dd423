//! Grounding solves equations and joins cases. Here it is held to trying every value.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use surmise_core::Request;
use surmise_pbc::formula::Test;

use crate::file::File;

/// The integers of `s`, which have a gap. An object in it has no value in arithmetic.
const INTEGERS: [i64; 6] = [-3, -2, 0, 1, 2, 3];
const DECLARATIONS: &str = ":- sorts s. :- objects -3..-2, 0..3, o :: s. :- variables A, B :: s.
    :- constants x, y :: simpleFluent(s); p, q(s, s) :: sdFluent.";

/// An integer, or else the object `o`.
type Value = Option<i64>;

#[derive(Debug, Clone)]
enum Term {
    Int(i64),
    Unknown(usize),
    Negative(Box<Term>),
    Abs(Box<Term>),
    Chain(Box<Term>, Vec<(&'static str, Term)>),
}

impl Term {
    fn text(&self, names: [&str; 2]) -> String {
        match self {
            Self::Int(value) => format!("({value})"),
            Self::Unknown(index) => names[*index].to_owned(),
            Self::Negative(it) => format!("(-{})", it.text(names)),
            Self::Abs(it) => format!("abs({})", it.text(names)),
            Self::Chain(first, rest) => {
                let rest = rest.iter().map(|(sign, it)| format!(" {sign} {}", it.text(names)));
                format!("({}{})", first.text(names), rest.collect::<String>())
            }
        }
    }

    fn value(&self, given: [Value; 2]) -> Option<Value> {
        let integer = |it: &Term| it.value(given).flatten();
        Some(Some(match self {
            Self::Int(value) => *value,
            Self::Unknown(index) => return Some(given[*index]),
            Self::Negative(it) => -integer(it)?,
            Self::Abs(it) => integer(it)?.abs(),
            Self::Chain(first, rest) => {
                rest.iter().try_fold(integer(first)?, |left, (sign, right)| {
                    let right = integer(right)?;
                    match *sign {
                        "+" => Some(left + right),
                        "-" => Some(left - right),
                        "*" => Some(left * right),
                        "//" => left.checked_div(right),
                        _ => left.checked_rem(right),
                    }
                })?
            }
        }))
    }
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![(-3..4i64).prop_map(Term::Int), (0..2usize).prop_map(Term::Unknown)];
    leaf.prop_recursive(2, 8, 3, |inner| {
        let chain = |signs: &'static [&'static str]| {
            let rest = prop::collection::vec((prop::sample::select(signs), inner.clone()), 1..3);
            (inner.clone(), rest).prop_map(|(first, rest)| Term::Chain(first.into(), rest))
        };
        prop_oneof![
            1 => inner.clone().prop_map(|it| Term::Negative(it.into())),
            1 => inner.clone().prop_map(|it| Term::Abs(it.into())),
            3 => chain(&["+", "-"]),
            2 => chain(&["*", "*", "//", "mod"]),
        ]
    })
}

#[derive(Debug, Clone)]
struct Comparison(Term, &'static str, Term);

impl Comparison {
    fn text(&self, names: [&str; 2]) -> String {
        format!("{} {} {}", self.0.text(names), self.1, self.2.text(names))
    }

    fn holds(&self, given: [Value; 2]) -> bool {
        let (Some(left), Some(right)) = (self.0.value(given), self.2.value(given)) else {
            return false;
        };
        match (self.1, left.zip(right)) {
            ("=", _) => left == right,
            ("\\=", _) => left != right,
            ("@<", None) => left.is_some(),
            (_, None) => false,
            ("<" | "@<", Some((a, b))) => a < b,
            ("=<", Some((a, b))) => a <= b,
            (">", Some((a, b))) => a > b,
            (_, Some((a, b))) => a >= b,
        }
    }
}

fn comparison() -> impl Strategy<Value = Comparison> {
    let signs = prop::sample::select(&["=", "=", "=", "\\=", "<", "=<", ">", ">=", "@<"][..]);
    (term(), signs, term()).prop_map(|(left, sign, right)| Comparison(left, sign, right))
}

/// In the order of the sort's values.
fn pairs() -> impl Iterator<Item = [(u32, Value); 2]> {
    let values = || (0..).zip(INTEGERS.map(Some).into_iter().chain([None]));
    values().flat_map(move |left| values().map(move |right| [left, right]))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_comparison_holds_in_just_the_states_that_make_it_true(it in comparison()) {
        let file = File::new(&format!("{DECLARATIONS} caused p if {}.", it.text(["x", "y"])));
        let expected: Vec<_> = pairs().map(|pair| it.holds(pair.map(|it| it.1))).collect();
        // A constant is compared with what it can never be.
        if file.codes().contains(&"type-error") {
            let is_futile = |pair: [(u32, Value); 2]| {
                !Comparison(it.0.clone(), "=", it.2.clone()).holds(pair.map(|it| it.1))
            };
            prop_assert!(pairs().all(is_futile));
            return Ok(());
        }
        let found: Vec<_> = file.ground(&Request::default(), |ground| {
            let mut test = ground.description.laws.first().map(|it| Test::new(&ground.formulas, it.body));
            let holds = |pair: [(u32, Value); 2]| {
                test.as_mut().is_some_and(|it| it.holds(|constant| pair[constant as usize].0))
            };
            pairs().map(holds).collect()
        });
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn a_law_has_just_the_instances_that_pass(a in comparison(), b in comparison(), negates: bool) {
        let [filter, guard] = [&a, &b].map(|it| it.text(["A", "B"]));
        let sign = if negates { "not" } else { "" };
        let law = format!("caused q(A, B) if p & {sign} {guard} where {filter}.");
        let mut found: Vec<_> = File::new(&format!("{DECLARATIONS} {law}")).ground(&Request::default(), |it| {
            it.description.laws.iter().map(|law| law.head.atoms()[0].constant - 3).collect()
        });
        found.sort_unstable();
        let passes = |given: [Value; 2]| a.holds(given) && b.holds(given) != negates;
        let expected = (0..).zip(pairs()).filter(|(_, pair)| passes(pair.map(|it| it.1)));
        prop_assert_eq!(found, expected.map(|it| it.0).collect::<Vec<u32>>());
    }
}
