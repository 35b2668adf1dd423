//! The laws that are dimmed.

use crate::harness::{as_editor, run, run_within};
use crate::model::answers::Reader;
use crate::model::generator::Shape;
use crate::model::runs::Model;
use crate::property::{Tested, Verdict, ensure, hold};

/// The level rises to 2 and no further.
const TANK: &str = "
    :- variables N :: 0..3.
    :- constants level :: inertialFluent(0..3); alarm :: inertialFluent; fill :: exogenousAction.
    fill causes level = N + 1 if level = N where N < 2.
    initially level = 0 & -alarm.
";

fn dimmed(laws: &str) -> Vec<String> {
    let outcome = run_within(&format!("{TANK}{laws}"), &as_editor(), 64);
    assert_eq!(outcome.evaluation.stop, None);
    outcome.evaluation.unreached.iter().map(|&it| outcome.file.text_at(it).to_owned()).collect()
}

#[test]
fn a_law_for_states_that_never_arise_is_dimmed() {
    for law in [
        "fill causes alarm if level = 3.",
        "nonexecutable fill if level = 3.",
        "caused alarm if level = 3.",
        "caused alarm if level = N where N > 3.",
    ] {
        assert_eq!(dimmed(law), [law]);
        assert_eq!(run(&format!("{TANK}{law}")).evaluation.unreached, []);
    }
}

#[test]
fn one_instance_that_applies_is_enough() {
    assert_eq!(dimmed("fill causes alarm if level = N where N > 1."), [""; 0]);
}

#[test]
fn a_law_that_keeps_its_own_body_false_is_at_work() {
    assert_eq!(dimmed("impossible level = 2."), [""; 0]);
    assert_eq!(dimmed("caused alarm if level = 2. constraint -alarm."), [""; 0]);
}

#[test]
fn a_system_that_is_too_large_to_walk_dims_nothing() {
    let laws = ":- constants on(1..30) :: inertialFluent. fill causes alarm if level = 3.";
    assert_eq!(dimmed(laws), [""; 0]);
}

fn changes_nothing(reader: Reader, tested: &mut Tested) -> Verdict {
    let (source, laws) = (reader.program.source(), reader.program.laws.len());
    let outcome = run_within(&source.text, &as_editor(), 256);
    let system = |model: &Model| {
        let steps = model.transitions.iter().flat_map(|(state, all)| {
            all.iter().map(move |it| [state, &it.actions, &it.draws, &it.next].map(Vec::clone))
        });
        (model.starts.clone(), steps.collect::<Vec<_>>())
    };
    for &place in &outcome.evaluation.unreached {
        let mut without = reader.program.clone();
        without.laws.remove(outcome.file.line(place) + laws - source.query_lines[0]);
        let is_same = system(&Model::new(&without)) == system(reader.model);
        ensure!(is_same, "unreached", "`{}` is at work", outcome.file.text_at(place));
        tested.insert("dimmed");
    }
    Ok(())
}

#[test]
fn without_a_dimmed_law_the_transitions_are_the_same() {
    hold(changes_nothing, Shape::Unruly, 50, &[("dimmed", 15)]);
    hold(changes_nothing, Shape::FluentLoops, 15, &[("dimmed", 10)]);
}
