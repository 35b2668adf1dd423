//! The values of a function over all its calls, and by their arguments.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use surmise_core::{Belief, Content, Place, Stop};

use super::tally::Tally;
use crate::evaluate::Run;
use crate::inference::Inference;
use crate::program::VariableId;
use crate::report::{Errors, IN_THE_END, Values};

pub const OVER_ALL_CALLS: &str = "over all calls, in the end";
const MOST_CASES: usize = 24;

pub fn beliefs(
    run: &Run<'_>,
    inference: &Inference<'_>,
    function: VariableId,
    calls: &Tally,
) -> Result<Vec<Belief<Place>>, Stop> {
    let (values, function) = (Values::of(run.program, &inference.reducer), &run.program[function]);
    let mut sorted = Vec::from_iter(&calls.counts);
    sorted.sort_by(|a, b| values.order(*a.0, *b.0));
    // Arguments that print alike share a case.
    let (mut overall, mut cases) = (calls.emptied(), IndexMap::<_, _, FxBuildHasher>::default());
    for (&call, &times) in sorted {
        run.budget.step()?;
        let [arguments, value] = values.terms.operands(call) else { continue };
        let arguments = values.terms.operands(arguments.term).iter();
        let texts = arguments.map(|it| values.text(it.term, &mut Errors::new()));
        let texts = texts.collect::<Result<Vec<_>, _>>()?.join(", ");
        cases.entry(texts).or_insert_with(|| calls.emptied()).add(value.term, times);
        overall.add(value.term, times);
    }

    let belief = |scope, content| Belief {
        at: function.at.in_unit(0),
        subject: function.name.to_string(),
        scope,
        content,
        in_the_end: None,
        hint: None,
    };
    let scope = (!cases.is_empty()).then_some(OVER_ALL_CALLS);
    let mut beliefs = vec![belief(scope, overall.content(run, inference)?)];
    if cases.keys().any(|it| !it.is_empty()) {
        let when = if inference.model.checks.is_empty() {
            String::new()
        } else {
            format!(" {IN_THE_END}")
        };
        let case = |(arguments, tally): (&String, &Tally)| {
            Ok((format!("{}({arguments}){when}", function.name), tally.table(run, inference)?))
        };
        let shown = cases.iter().take(MOST_CASES).map(case).collect::<Result<_, Stop>>()?;
        beliefs.push(belief(None, Arc::new(Content::Cases { cases: shown, count: cases.len() })));
    }
    Ok(beliefs)
}
