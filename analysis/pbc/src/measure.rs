//! The figures that `expect` comments speak of: `P(LABEL)` and `P(LABEL: OUTCOME)`.

use std::collections::BTreeMap;

use surmise_core::{Budget, Measure, Pin, Probability, Row, Subject, Table, Weight};
use surmise_solve::Scalar;

use crate::Ground;
use crate::description::{Query, QueryKind};
use crate::engine::share_before;
use crate::rows::{Fault, Rows, share, unknown_label, with_ranges};
use crate::system::System;

const FUNCTION: &str = "P";
const FORMS: &str = "`P(LABEL)` for a query's figure, and `P(LABEL: OUTCOME)` for one of its rows";
const MOST_PINNED: usize = 12;
const LONGEST_PINNED: usize = 400;

pub fn measure(ground: Ground<'_>, subjects: &[Subject], budget: &Budget) -> Vec<Measure> {
    let Ground { description, formulas, queries, instances } = ground;
    let (mut measures, mut by_query) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
    for (place, subject) in subjects.iter().enumerate() {
        match read(subject, &queries) {
            Ok((query, outcome)) => by_query.entry(query).or_default().push((place, outcome)),
            Err(why) => _ = measures.insert(place, Measure::Invalid(why)),
        }
    }
    let mut system = System::new(&description, formulas, budget);
    while let Some((index, asked)) = by_query.pop_first() {
        let (mut rows, mut stop) =
            (Rows::new((index, &queries[index]), instances, &mut system), None);
        budget.with_time_share(share_before(by_query.len()), || {
            for (place, outcome) in asked {
                let figure = match stop {
                    Some(stop) => Err(Fault::Stop(stop)),
                    None => figure(outcome, &mut rows),
                };
                let measure = match figure {
                    Ok(figure) => Measure::Probability(figure),
                    Err(Fault::Invalid(why)) => Measure::Invalid(why),
                    Err(Fault::Stop(it)) => Measure::Unknown(*stop.insert(it)),
                };
                measures.insert(place, measure);
            }
        });
        if stop.is_some() {
            system = System::new(&description, system.formulas, budget);
        }
    }
    measures.into_values().collect()
}

/// The index of its query, and its outcome.
fn read<'s>(subject: &'s Subject, queries: &[Query]) -> Result<(usize, Option<&'s str>), String> {
    let Subject { function, argument } = subject;
    if function != FUNCTION {
        return Err(format!("pBC+ has no `{function}`: it has {FORMS}"));
    }
    let (label, outcome) = match argument.split_once(':') {
        Some((label, outcome)) => (label.trim(), Some(outcome)),
        None => (argument.trim(), None),
    };
    let labels = queries.iter().map(|it| it.label.as_str());
    match labels.clone().position(|it| it == label) {
        Some(index) => Ok((index, outcome)),
        None => Err(format!("{}. pBC+ has {FORMS}", unknown_label(label, labels))),
    }
}

fn figure(outcome: Option<&str>, rows: &mut Rows<'_, '_>) -> Result<Probability, Fault> {
    let Query { label, kind, threshold, .. } = rows.query;
    let no_run = || Fault::Invalid(format!("no run meets the conditions of the query `{label}`"));
    let outcome = match (outcome, kind) {
        (Some(text), _) => rows.read(text)?,
        (None, QueryKind::Probability) => rows.read("true")?,
        (None, QueryKind::Plan) => match rows.first()? {
            Ok(Row { weight: Weight::Probability(figure), .. }) => return Ok(figure),
            Err(why) if why.iter().any(|it| it.is_error()) => return Err(no_run()),
            _ if *threshold == 0.0 => return Ok(0.0.into()),
            _ => return Err(format!("no plan of `{label}` reaches its threshold").into()),
        },
        (None, _) => {
            let form = format!("name a row, as in `{FUNCTION}({label}: OUTCOME)`");
            return Err(format!("the query `{label}` has no single figure: {form}").into());
        }
    };
    let setting = &outcome.setting;
    let weights = rows.weigh(&outcome, setting.conditions())?;
    // A plan that cannot be carried out is no fault of the query.
    if weights.iter().all(|it| it.is_zero()) {
        let setting = rows.setting()?;
        if rows.fit(setting.conditions(), setting.horizon)?.is_zero() {
            return Err(no_run());
        }
    }
    Ok(share(weights))
}

pub fn pin(query: &Query, table: &Table) -> Option<Pin> {
    let label = &query.label;
    let figure = |argument: String, row: Option<&Row>| {
        let figure = match row.map(|it| &it.weight) {
            Some(Weight::Probability(it)) => it.clone(),
            _ => 0.0.into(),
        };
        // What is below every float has no figure to write down.
        let is_fit = figure.bounds.is_none() && argument.len() <= LONGEST_PINNED;
        is_fit.then(|| {
            (Subject { function: FUNCTION.into(), argument }, Measure::Probability(figure))
        })
    };
    let best = table.rows.first().filter(|_| table.complete)?;
    let rows = table.rows.iter().take(MOST_PINNED);
    let rows =
        rows.filter_map(|it| figure(format!("{label}: {}", with_ranges(&it.value)), Some(it)));
    let figures: Vec<_> = match query.kind {
        QueryKind::Probability => Vec::from_iter(figure(
            label.to_string(),
            table.rows.iter().find(|it| it.value == "true"),
        )),
        QueryKind::Plan => figure(label.to_string(), Some(best))
            .into_iter()
            .chain(rows)
            .take(MOST_PINNED)
            .collect(),
        _ => rows.collect(),
    };
    let (at, what) = (query.whole.in_unit(0), format!("the answer to `{label}`"));
    (!figures.is_empty()).then_some(Pin { at, after: at, what, figures })
}
