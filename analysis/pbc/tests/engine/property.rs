//! Tries a property on generated descriptions, and shrinks the first that breaks it.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::harness::File;
use crate::model::answers::Reader;
use crate::model::generator::{Shape, generate};
use crate::model::runs::Model;
use crate::model::seeds;
use crate::model::tree::Program;

/// The things that a description has put to the test.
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

pub type Verdict = Result<(), Failure>;
type Property = fn(Reader, &mut Tested) -> Verdict;

pub fn note(tested: &mut Tested, thing: &'static str, is_tested: bool) {
    tested.extend(is_tested.then_some(thing));
}

/// Each of `least` is a thing, and the percentage of the descriptions that must put it to the test.
pub fn hold(property: Property, shape: Shape, count: u64, least: &[(&str, usize)]) {
    let mut tally = BTreeMap::<_, usize>::new();
    for seed in seeds(count) {
        let ((program, model), mut tested) = (generate(seed, shape), Tested::new());
        if let Some(failure) = attempt(property, &program, &model, &mut tested) {
            let (program, Failure { kind, detail }) = shrink(property, program, failure);
            panic!("seed {seed}, shrunk:\n{}{kind}: {detail}", program.source().text);
        }
        // The laws of a description without runs are hardly tested.
        if model.histories.last().is_some_and(|it| !it.is_empty()) {
            tested.extend(program.features().into_iter().chain(model.features));
        }
        tested.into_iter().for_each(|thing| *tally.entry(thing).or_default() += 1);
    }
    for (thing, percent) in least {
        let found = tally.get(thing).copied().unwrap_or(0);
        assert!(100 * found >= percent * seeds(count).count(), "too few test {thing}: {tally:?}");
    }
}

fn attempt(
    property: Property,
    program: &Program,
    model: &Model,
    tested: &mut Tested,
) -> Option<Failure> {
    let outcome = catch_unwind(AssertUnwindSafe(|| property(Reader { program, model }, tested)));
    outcome
        .map_or_else(|_| Some(Failure { kind: "panic", detail: "see above".into() }), Result::err)
}

fn shrink(property: Property, mut program: Program, mut failure: Failure) -> (Program, Failure) {
    let mut tried = BTreeSet::from([program.source().text]);
    'smaller: loop {
        for candidate in program.simpler() {
            let text = candidate.source().text;
            if !tried.insert(text.clone()) || File::read(&text).is_err() {
                continue;
            }
            let model = Model::new(&candidate);
            if candidate.queries.iter().all(|it| it.longest < model.histories.len())
                && let Some(found) = attempt(property, &candidate, &model, &mut Tested::new())
                && found.kind == failure.kind
            {
                (program, failure) = (candidate, found);
                continue 'smaller;
            }
        }
        return (program, failure);
    }
}
