//! Tries a property on generated programs, and shrinks the first that breaks it.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::model::dice::Dice;
use crate::model::generator::{Shape, generate};
use crate::model::seeds;
use crate::model::tree::Program;

/// The things that a program has put to the test.
pub type Tested = BTreeSet<&'static str>;

pub struct Failure {
    /// Shrinking keeps to failures of one kind.
    pub kind: &'static str,
    pub detail: String,
}

macro_rules! ensure {
    ($holds:expr, $kind:literal, $($detail:tt)*) => {
        match $holds {
            true => {}
            false => return Err($crate::property::Failure { kind: $kind, detail: format!($($detail)*) }),
        }
    };
}
pub(crate) use ensure;

type Property = fn(&Program, &mut Tested) -> Result<(), Failure>;

/// Each of `least` is a thing, and the percentage of the programs that must put it to the test.
pub fn hold(property: Property, shape: Shape, count: u64, least: &[(&str, usize)]) {
    let mut tally = BTreeMap::<_, usize>::new();
    for seed in seeds(count) {
        let (mut dice, mut tested) = (Dice::seeded(seed), Tested::new());
        let program = generate(&mut dice, shape);
        if let Some(failure) = attempt(property, &program, &mut tested) {
            let (program, Failure { kind, detail }) =
                shrink(property, shape, dice, program, failure);
            let (source, shown) = (program.source(), program.text(program.shown));
            panic!("seed {seed}, shrunk:\n{source}// --show {shown}\n{kind}: {detail}");
        }
        tested.into_iter().for_each(|thing| *tally.entry(thing).or_default() += 1);
    }
    for (thing, percent) in least {
        let found = tally.get(thing).copied().unwrap_or(0);
        assert!(100 * found >= percent * seeds(count).count(), "too few test {thing}: {tally:?}");
    }
}

fn attempt(property: Property, program: &Program, tested: &mut Tested) -> Option<Failure> {
    let outcome = catch_unwind(AssertUnwindSafe(|| property(program, tested)));
    outcome
        .map_or_else(|_| Some(Failure { kind: "panic", detail: "see above".into() }), Result::err)
}

fn shrink(
    property: Property,
    shape: Shape,
    mut dice: Dice,
    mut program: Program,
    mut failure: Failure,
) -> (Program, Failure) {
    let text = |it: &Program| it.source() + &it.text(it.shown);
    let mut tried = BTreeSet::new();
    'smaller: loop {
        let length = text(&program).len();
        for mut simpler in dice.simpler() {
            let candidate = generate(&mut simpler, shape);
            let text = text(&candidate);
            if text.len() < length
                && tried.insert(text)
                && let Some(found) = attempt(property, &candidate, &mut Tested::new())
                && found.kind == failure.kind
            {
                (dice, program, failure) = (simpler, candidate, found);
                continue 'smaller;
            }
        }
        return (program, failure);
    }
}
