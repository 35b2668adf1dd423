//! Holds what only an editor asks for to a literal reading of the language, on generated programs.

use std::collections::BTreeMap;

use surmise_core::{Explanation, Measure, Place, Request, StepKind, Verdict as Finding};

use crate::agreement::{Verdict, check_rows, note};
use crate::explaining::{costs, figure};
use crate::harness::{File, belief_in, columns, run, run_with, with_beliefs};
use crate::model::generator::Shape;
use crate::model::literal::{Parameters, Story, read, read_shown, stories};
use crate::model::tree::{Datum, Declaration, Expr, Form, Pattern, Program};
use crate::property::{Failure, Tested, ensure, hold};

const OBSERVING: Shape = Shape {
    errors: false,
    observations: true,
    parameters: false,
    rewards: false,
    decisions: false,
    is_wide: false,
    is_for_learning: false,
};
const WIDE: Shape = Shape { is_wide: true, ..OBSERVING };
const INTEGRATING: Shape = Shape { errors: true, parameters: true, ..OBSERVING };
const DECIDING: Shape = Shape { rewards: true, decisions: true, ..OBSERVING };

fn is_close(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-9 * expected
}

/// The table so far is the posterior of the program that ends after the definition.
fn looks_back(program: &Program, tested: &mut Tested) -> Verdict {
    if read(program, Parameters::Integrated).is_none() {
        return Ok(());
    }
    let outcome = run_with(&program.source(), &with_beliefs());
    for (index, declaration) in program.top_level().0.into_iter().enumerate() {
        let &Declaration::Define(variable, _) = declaration else { continue };
        let name = &program.names[variable];
        let belief = belief_in(&outcome, name);
        let Some([here, Some(in_the_end)]) = belief.map(columns) else { continue };
        let Some(reading) = read(&program.cut_after(index + 1, variable), Parameters::Integrated)
        else {
            continue;
        };
        let Some(here) = here else {
            ensure!(!reading.illegal.places.is_empty(), "missing", "{name} has no table so far");
            continue;
        };
        check_rows(&format!("{name} so far"), here, &reading.distributions[0].1)?;
        note(tested, "shift", here != in_the_end);
        note(
            tested,
            "between",
            here != in_the_end && reading.evidence.is_some_and(|it| it < 0.999),
        );
    }
    Ok(())
}

#[test]
fn tables_so_far_agree() {
    hold(looks_back, WIDE, 150, &[("shift", 15), ("between", 8)]);
    hold(looks_back, INTEGRATING, 80, &[("shift", 8)]);
}

/// No answer changes when each unreached piece is made an error.
fn reaches(program: &Program, tested: &mut Tested) -> Verdict {
    let Some(reading) = read(program, Parameters::Integrated) else { return Ok(()) };
    let outcome = run_with(&program.source(), &with_beliefs());
    let mut spans: Vec<_> =
        outcome.evaluation.unreached.iter().map(|&it| outcome.file.span(it)).collect();
    spans.sort_by_key(|it| it.start);
    ensure!(spans.windows(2).all(|it| it[0].end <= it[1].start), "nested", "{spans:?}");
    if spans.is_empty() {
        return Ok(());
    }
    let mut source = program.source();
    spans.into_iter().rev().for_each(|it| source.replace_range(it, "(error 'unreached)"));
    let changed = run(&source);
    tested.insert("unreached");
    reading
        .distributions
        .iter()
        .try_for_each(|(name, rows)| check_rows(name, changed.table(name), rows))
}

#[test]
fn what_is_unreached_plays_no_part() {
    hold(reaches, Shape { errors: true, ..OBSERVING }, 120, &[("unreached", 25)]);
    hold(reaches, DECIDING, 60, &[("unreached", 15)]);
}

fn measures(program: &Program, tested: &mut Tested) -> Verdict {
    let Some(reading) = read_shown(program, program.shown, Parameters::Integrated) else {
        return Ok(());
    };
    if read(program, Parameters::Integrated).is_none() {
        return Ok(());
    }
    let (outcome, mut expected) = (run_with(&program.source(), &with_beliefs()), Vec::new());
    for (subject, figure) in outcome.evaluation.pins.iter().flat_map(|it| &it.figures) {
        let Measure::Probability(figure) = figure else { panic!("{figure:?}") };
        expected.push((subject.argument.clone(), figure.value));
        note(tested, "pin", figure.value < 1.0);
    }
    for (value, &chance) in reading.distributions.iter().flat_map(|it| &it.1).take(3) {
        if reading.illegal.places.is_empty()
            && !value.holds_error()
            && !value.to_string().contains("<fun>")
        {
            expected.push((format!("({}) == {value}", program.text(program.shown)), chance));
            note(tested, "condition", chance < 0.999);
        }
    }
    let conditions: Vec<_> = expected.iter().map(|it| it.0.as_str()).collect();
    for (found, (condition, chance)) in
        outcome.file.measure(&conditions, &Request::default()).iter().zip(&expected)
    {
        let is_right = matches!(found, Measure::Probability(it) if is_close(it.value, *chance) && it.bounds.is_none());
        ensure!(is_right, "measure", "P({condition}) is {found:?}, not {chance}");
    }
    Ok(())
}

#[test]
fn conditions_and_pins_measure_as_they_read() {
    hold(measures, INTEGRATING, 80, &[("pin", 20), ("condition", 15)]);
    hold(measures, DECIDING, 50, &[("pin", 15), ("condition", 10)]);
}

/// The last answer, with its name.
fn last_answer(program: &Program) -> Option<(String, Expr)> {
    let last = program.top_level().1;
    match &program.forms[last] {
        Form::Answers(variables) => variables.last().map(|&it| (program.text(it), it)),
        _ => Some(("result".into(), last)),
    }
}

fn explanation(file: &File, answer: &str, value: &Datum) -> Result<Explanation<Place>, Failure> {
    let explained = file.explain(Some(answer), Some(&value.to_string()), &Request::default());
    let found = explained.clone().ok().and_then(|it| it.explanation).filter(|it| it.complete);
    found.ok_or(Failure { kind: "unexplained", detail: format!("{value}: {explained:?}") })
}

fn by_value(stories: &[Story]) -> BTreeMap<&Datum, Vec<&Story>> {
    let mut all = BTreeMap::<_, Vec<_>>::new();
    stories.iter().for_each(|it| all.entry(&it.value).or_default().push(it));
    all
}

/// Whether the choices are those of the run. A draw from an urn weighs by its place in the order.
fn tells(explanation: &Explanation<Place>, story: &Story, has_urns: bool) -> bool {
    let choices = explanation
        .steps
        .iter()
        .filter(|it| it.kind == StepKind::Choice && !it.text.ends_with("policy"));
    let [mut found, mut expected] = [costs(explanation), story.chances.clone()];
    [&mut found, &mut expected].into_iter().for_each(|it| it.sort_by(f64::total_cmp));
    let are_close =
        found.iter().zip(&expected).all(|(&found, &expected)| is_close(found, expected));
    choices.count() == expected.len() && (are_close || has_urns)
}

fn explains(program: &Program, tested: &mut Tested) -> Verdict {
    let Some((name, expr)) = last_answer(program) else { return Ok(()) };
    let is_legal =
        read(program, Parameters::Integrated).is_some_and(|it| it.illegal.places.is_empty());
    let Some(stories) = stories(program, expr, false).filter(|_| is_legal) else { return Ok(()) };
    let (file, evidence) =
        (File::new(&program.source()), stories.iter().map(|it| it.weight).sum::<f64>());
    for (value, stories) in by_value(&stories).into_iter().take(3) {
        let found = explanation(&file, &name, value)?;
        let Finding::Possible { run, outcome: Some(outcome) } = &found.verdict else {
            return Err(Failure { kind: "verdict", detail: format!("{found:?}") });
        };
        let weights = || stories.iter().map(|it| it.weight / evidence);
        let (best, all) = (weights().fold(0.0, f64::max), weights().sum());
        ensure!(is_close(figure(run), best), "best", "{best} for {found:#?}");
        ensure!(is_close(figure(outcome), all), "outcome", "{all} for {found:?}");
        let has_urns = file.text.contains("pdist");
        let is_real = stories
            .iter()
            .any(|it| is_close(it.weight / evidence, best) && tells(&found, it, has_urns));
        ensure!(is_real, "steps", "{found:#?}");
        note(tested, "rivals", weights().any(|it| it < 0.999 * best));
        note(tested, "lazy", stories.iter().any(|it| it.chances.len() != stories[0].chances.len()));
    }
    Ok(())
}

#[test]
fn an_explanation_is_the_best_lazy_run() {
    hold(explains, OBSERVING, 150, &[("rivals", 22), ("lazy", 8)]);
    hold(explains, WIDE, 120, &[("rivals", 22), ("lazy", 8)]);
}

#[test]
fn an_explanation_is_the_best_run_with_parameters_and_decisions_too() {
    hold(explains, INTEGRATING, 100, &[("rivals", 20)]);
    hold(explains, DECIDING, 80, &[("rivals", 10)]);
}

fn binds(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Built(_, parts) => parts.iter().any(binds),
        other => matches!(other, Pattern::Bind(_)),
    }
}

/// The observation to blame is the last that any run with the outcome gets as far as.
fn blames(program: &Program, tested: &mut Tested) -> Verdict {
    let binds_names =
        |it: &Form| matches!(it, Form::In(Declaration::Observe(_, it), ..) if binds(it));
    let Some((name, expr)) =
        last_answer(program).filter(|_| !program.forms.iter().any(binds_names))
    else {
        return Ok(());
    };
    let is_sound = |it: &Vec<Story>| it.iter().any(|it| it.failure.is_none());
    let Some(stories) = stories(program, expr, true).filter(is_sound) else { return Ok(()) };
    let (file, sites) = (File::new(&program.source()), program.sites());
    let position = |site: Option<Expr>| sites.iter().position(|&it| Some(it) == site);
    for (value, stories) in by_value(&stories) {
        let Some(failures) =
            stories.iter().map(|it| position(it.failure)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let found = explanation(&file, &name, value)?;
        let violations = found.steps.iter().filter(|it| it.kind == StepKind::Violation);
        let blamed: Vec<_> =
            violations.map(|it| program.site(&file.text, file.span(it.at).start)).collect();
        ensure!(found.verdict == Finding::RuledOut && blamed.len() == 1, "verdict", "{found:#?}");
        let is_real = stories.iter().any(|it| it.failure == blamed[0] && tells(&found, it, false));
        ensure!(is_real, "steps", "{found:#?}");
        // Of the observations in the branches of one form, any may be blamed.
        let last = sites[failures.into_iter().max().unwrap()];
        let is_alone = std::iter::successors(Some(program.body), |&it| match program.forms[it] {
            Form::In(_, _, scope) => Some(scope),
            _ => None,
        })
        .any(|it| it == last);
        ensure!(blamed[0] == Some(last) || !is_alone, "blame", "{found:#?}");
        tested.insert("ruled out");
    }
    Ok(())
}

#[test]
fn an_outcome_that_is_ruled_out_is_blamed_on_the_right_observation() {
    hold(blames, WIDE, 400, &[("ruled out", 2)]);
}
