//! Holds the figure and the explanation of single rows to all the runs of generated descriptions.

use surmise_core::{Cost, Explanation, Measure, Place, StepKind, Verdict as Found, Weight};

use crate::harness::{File, as_editor, figure, file};
use crate::model::answers::Reader;
use crate::model::generator::Shape;
use crate::model::likeliest::History;
use crate::model::tree::Ask;
use crate::property::{Failure, Tested, Verdict, ensure, hold, note};

fn is_close(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-9 * expected && (found == 1.0) == (expected == 1.0)
}

/// One row of one query.
struct Case<'a> {
    reader: Reader<'a>,
    file: &'a File,
    histories: &'a [History<'a>],
    horizon: usize,
    /// The line of the first condition.
    line: usize,
}

impl Case<'_> {
    fn meeting(&self, is_kept: impl Fn(usize) -> bool) -> Vec<&History<'_>> {
        let meets =
            |it: &History<'_>| it.meets.iter().enumerate().all(|it| *it.1 || !is_kept(it.0));
        self.histories.iter().filter(|it| it.counts && meets(it)).collect()
    }

    /// The steps are those of a heaviest run of these histories. Gives its weight.
    fn check_run(
        &self,
        found: &Explanation<Place>,
        among: &[&History<'_>],
    ) -> Result<u128, Failure> {
        let model = self.reader.model;
        let choices = found.steps.iter().filter(|it| it.kind == StepKind::Choice);
        let stated: Vec<_> = choices.map(|it| model.statement(&it.text).expect(&it.text)).collect();
        let [best, told] = [None, Some(&stated[..])]
            .map(|stated| among.iter().map(|it| model.peak(it.frames, stated)).max().unwrap());
        ensure!(told == best, "run", "its weight is {told}, not {best}: {found:#?}");
        let cost = |it: &Cost| if let Cost::Probability(it) = it { it.value } else { f64::NAN };
        let product: f64 = found.steps.iter().flat_map(|it| &it.cost).map(cost).product();
        let expected = best as f64 / model.unit(self.horizon);
        ensure!(is_close(product, expected), "costs", "not {expected}: {found:#?}");
        Ok(best)
    }

    fn check(
        &self,
        found: &Explanation<Place>,
        measured: f64,
        total: u128,
        tested: &mut Tested,
    ) -> Verdict {
        let runs = self.meeting(|_| true);
        let part: u128 = runs.iter().map(|it| it.weight).sum();
        let share = |weight: u128| weight as f64 / total.max(1) as f64;
        ensure!(is_close(measured, share(part)), "measure", "{measured} for {}", found.value);
        let broken = found.steps.iter().filter(|it| it.kind == StepKind::Violation);
        let mut broken: Vec<_> = broken.map(|it| self.file.line(it.at) - self.line).collect();
        broken.dedup();
        let conditions = self.histories[0].meets.len();
        match (
            &found.verdict,
            (0..=conditions).find(|&count| self.meeting(|it| it < count).is_empty()),
        ) {
            (Found::Possible { run: Weight::Probability(run), outcome }, None) => {
                let best = self.check_run(found, &runs)?;
                let is_right = is_close(run.value, share(best))
                    && *outcome == Some(Weight::Probability(measured.into()))
                    && broken.is_empty();
                ensure!(is_right, "weights", "not {best} of {total}: {found:#?}");
                note(tested, "several runs", best < part);
            }
            (Found::NeverProduced, Some(0)) => {
                note(tested, "never produced", found.steps.is_empty())
            }
            (Found::RuledOut, Some(count @ 1..)) => {
                ensure!(broken == [count - 1], "culprit", "not {}: {found:#?}", count - 1);
                let others = Some(self.meeting(|it| it != count - 1)).filter(|it| !it.is_empty());
                note(tested, "later conditions dropped", others.is_none());
                self.check_run(
                    found,
                    &others.unwrap_or_else(|| self.meeting(|it| it < count - 1)),
                )?;
                tested.insert("ruled out");
            }
            (_, count) => {
                ensure!(false, "verdict", "{count:?} conditions leave no run: {found:#?}")
            }
        }
        Ok(())
    }
}

fn rows_agree(reader: Reader, tested: &mut Tested) -> Verdict {
    let source = reader.program.source();
    let file = &file(&source.text);
    for (index, query) in reader.program.queries.iter().enumerate() {
        let reading = reader.read(query);
        let Some(horizon) = reading.horizon else { continue };
        let (rows, label) = (reader.by_row(query, horizon), index.to_string());
        let weight = |all: &Vec<History<'_>>| -> u128 {
            all.iter().filter(|it| !it.meets.contains(&false)).map(|it| it.weight).sum()
        };
        let spread = rows.keys().step_by(rows.len().div_ceil(4));
        for (place, text) in [&reading.rows[0].text].into_iter().chain(spread).enumerate() {
            let total = match query.ask {
                Ask::Plan(_) => weight(&rows[text]),
                _ => rows.values().map(weight).sum(),
            };
            let found = file.explain(&label, if place == 0 { "" } else { text });
            ensure!(found.value == *text, "value", "{}, not {text}", found.value);
            let measured = figure(&file.measure(&[&format!("{label}: {text}")])[0]);
            let line = source.query_lines[index] + 1;
            let case = Case { reader, file, histories: &rows[text], horizon, line };
            case.check(&found, measured, total, tested)?;
        }
    }
    Ok(())
}

fn pins_measure_alike(reader: Reader, tested: &mut Tested) -> Verdict {
    let outcome = file(&reader.program.source().text).run(&as_editor(), 256);
    let pinned: Vec<_> = outcome.evaluation.pins.iter().flat_map(|it| &it.figures).collect();
    let arguments: Vec<_> = pinned.iter().map(|it| it.0.argument.as_str()).collect();
    for ((subject, pinned), measured) in pinned.iter().zip(outcome.file.measure(&arguments)) {
        let is_same =
            matches!(&measured, Measure::Probability(it) if is_close(it.value, figure(pinned)));
        ensure!(is_same, "pin", "{subject:?} is {pinned:?}, but measures {measured:?}");
        note(tested, "range", subject.argument.contains(".."));
        note(tested, "label alone", !subject.argument.contains(':'));
    }
    Ok(())
}

const VERDICTS: [(&str, usize); 2] = [("several runs", 50), ("ruled out", 30)];

#[test]
fn rows_of_orderly_descriptions() {
    hold(rows_agree, Shape::Orderly, 25, &VERDICTS);
}

#[test]
fn rows_of_unruly_descriptions() {
    hold(
        rows_agree,
        Shape::Unruly,
        40,
        &[&VERDICTS[..], &[("later conditions dropped", 2)]].concat(),
    );
}

#[test]
fn plans() {
    hold(rows_agree, Shape::Planning, 20, &[&VERDICTS[..], &[("never produced", 20)]].concat());
}

#[test]
fn measuring_a_pin_gives_its_figure() {
    hold(pins_measure_alike, Shape::Unruly, 40, &[("range", 30), ("label alone", 50)]);
}
