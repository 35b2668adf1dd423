//! Compares each part of an evaluation with the literal reading.

use std::collections::BTreeSet;
use std::ops::Range;

use surmise_core::{Answer, Content, Diagnostic, Place, Request, Table};

use crate::harness::{Outcome, probability};
use crate::model::answers::{Reader, Reading, Row};
use crate::model::tree::{Ask, Query};
use crate::property::{Failure, Tested, Verdict, ensure, note};

pub fn check_assumptions(
    reader: Reader,
    request: &Request,
    found: &[&Diagnostic<Place>],
) -> Verdict {
    let mut codes: Vec<_> = found.iter().map(|it| it.code).collect();
    codes.sort_unstable();
    let expected = if request.is_check { reader.model.broken_assumptions() } else { vec![] };
    ensure!(codes == expected, "assumptions", "{codes:?}, not {expected:?}");
    for Diagnostic { code, message, .. } in found {
        ensure!(reader.model.bears_out(code, message), "witness", "it is not so that {message}");
    }
    Ok(())
}

fn check_rows(name: &str, table: &Table, expected: &[Row]) -> Verdict {
    let expected = expected.iter().map(|it| (&it.text, it.part as f64 / it.whole as f64));
    let expected: Vec<_> = expected.collect();
    let found: Vec<_> = table.rows.iter().map(|it| (&it.value, probability(it).value)).collect();
    let both = || found.iter().zip(&expected);
    // Only what is certain has the probability 1.
    let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-9 * b && (a == 1.0) == (b == 1.0);
    let has_figures = found.len() == expected.len() && both().all(|(a, b)| is_close(a.1, b.1));
    ensure!(has_figures, "figures", "{name} gives {found:?}, not {expected:?}");
    ensure!(both().all(|(a, b)| a.0 == b.0), "rows", "{name} gives {found:?}, not {expected:?}");
    let is_exact = table.complete && table.rows.iter().all(|it| probability(it).bounds.is_none());
    ensure!(is_exact, "incomplete", "{name} gives {table:?}");
    Ok(())
}

pub fn check_beliefs(
    reader: Reader,
    query: &Query,
    reading: &Reading,
    outcome: &Outcome,
    lines: Range<usize>,
    tested: &mut Tested,
) -> Verdict {
    let beliefs = outcome.evaluation.beliefs.iter();
    let mut seen = BTreeSet::new();
    for belief in beliefs.filter(|it| lines.contains(&outcome.file.line(it.at))) {
        let (here, series) = match (&*belief.content, belief.in_the_end.as_deref()) {
            (Content::Table(table), None) => {
                check_rows("the hint", table, &reading.rows)?;
                continue;
            }
            (Content::Series(here), Some(Content::Series(series))) => (here, series),
            (Content::Remark { .. }, None) => continue,
            _ => return Err(Failure { kind: "content", detail: format!("{belief:?}") }),
        };
        for (index, subject) in series.subjects.iter().enumerate() {
            let is_own = subject.split('(').next() == Some(outcome.file.text_at(belief.at));
            ensure!(is_own, "subject", "{subject} at `{}`", outcome.file.text_at(belief.at));
            let tables: Vec<_> =
                series.steps.iter().map(|it| (it.0 as usize, &it.1[index])).collect();
            if !seen.insert(format!("{subject} {tables:?}")) {
                continue;
            }
            let expected = reader.series(query, reading, subject).unwrap_or_default();
            ensure!(tables.iter().map(|it| it.0).eq(0..expected.len()), "series", "{series:?}");
            for (step, table) in tables {
                check_rows(&format!("the hover on {subject} at {step}"), table, &expected[step])?;
                note(tested, "belief", table.rows.len() > 1);
                if let Some(so_far) = reader.so_far(query, reading, subject, step) {
                    let found = &here.steps[step].1[index];
                    check_rows(&format!("{subject} up to {step}"), found, &so_far)?;
                    note(tested, "shift", so_far.len() != table.rows.len());
                }
            }
        }
    }
    Ok(())
}

pub fn check_answer(query: &Query, answer: &Answer, reading: &Reading) -> Verdict {
    let table = &answer.table;
    check_rows(&format!("query {}", answer.name), table, &reading.rows)?;
    let kind = if matches!(query.ask, Ask::Plan(_)) { "plan" } else { "distribution" };
    ensure!(table.kind.name() == kind, "kind", "{answer:?}");
    let is_right = reading.horizon.is_none_or(|it| answer.facts.steps == Some(it as u32));
    ensure!(is_right, "steps", "{answer:?}, not at {:?}", reading.horizon);
    Ok(())
}

pub fn check_diagnostics(
    reader: Reader,
    query: &Query,
    reading: &Reading,
    found: &[&Diagnostic<Place>],
    outcome: &Outcome,
    tested: &mut Tested,
) -> Verdict {
    let codes: Vec<_> = found.iter().map(|it| it.code).collect();
    if let (Ask::Plan(_), Some(horizon)) = (&query.ask, reading.horizon) {
        let doubts = reader.doubts(query, &reading.rows[0], horizon);
        let names = |step| found[0].message.contains(&format!("step {step}"));
        let is_right = match codes[..] {
            [] => doubts.certain.is_empty(),
            ["conditional-plan"] => doubts.possible.iter().any(names),
            _ => false,
        };
        let plan = &reading.rows[0].text;
        ensure!(
            is_right,
            "conditional-plan",
            "{:?}, for {plan} with {doubts:?}",
            outcome.messages()
        );
        note(tested, "conditional-plan", !doubts.certain.is_empty());
        note(tested, "unconditional plan", horizon > 0 && doubts.possible.is_empty());
        return Ok(());
    }
    ensure!(codes == reading.code.as_slice(), "codes", "{codes:?}, not {:?}", reading.code);
    tested.extend(reading.code);
    if reading.code == Some("impossible-observation") {
        // Over a range, a condition may be the first to empty all horizons, or the longest.
        let horizons = reader.horizons(query);
        let expected = [&horizons[..], &[query.longest]].map(|it| reader.culprit(query, it));
        let first = outcome.file.line(found[0].at) + 1;
        let related = found[0].related.first();
        let related = related.and_then(|it| outcome.file.line(it.at).checked_sub(first));
        ensure!(expected.contains(&related), "related", "condition {related:?}, not {expected:?}");
        note(tested, "later culprit", expected[0] > Some(0));
    }
    Ok(())
}
