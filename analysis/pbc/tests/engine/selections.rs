//! Evaluate Selection, and the expressions that a request shows.

use expect_test::{Expect, expect};
use surmise_core::{Content, Inquiry, Language, NoFiles, Request};
use surmise_pbc::Pbc;
use surmise_syntax::TextRange;

use crate::harness::{DOOR, brief, budget, file};

/// The selection is in «». An empty one is a cursor, at which `typed` is asked.
fn evaluate(marked: &str, typed: &str) -> Result<String, String> {
    let (start, end) = (marked.find('«').unwrap(), marked.find('»').unwrap() - '«'.len_utf8());
    let text = marked.replace(['«', '»'], "");
    let range = TextRange::new((start as u32).into(), (end as u32).into());
    let expression = if range.is_empty() { typed } else { &text[range] };
    let Inquiry { edits, request, watch } =
        Pbc::inquiry(&Pbc::INFO.syntax.parse(&text).root(), range, expression)
            .map_err(|it| it.0)?;
    assert_eq!(edits, []);
    let (file, request) = (file(&text), Request { beliefs: true, ..request });
    let found = Pbc::evaluate(&file.program, &request, &NoFiles, &budget(64)).map_err(|it| it.0)?;
    if let Some(diagnostic) = found.diagnostics.first() {
        return Err(diagnostic.message.clone());
    }
    let Some(watch) = watch else {
        return Ok(found
            .answers
            .iter()
            .map(|it| format!("{} is {}\n", it.name, brief(&it.table)))
            .collect());
    };
    let [belief] = &found.beliefs[..] else { panic!("{found:?}") };
    assert_eq!(file.span(belief.at), watch.into());
    let draw = |content: &Content| match content {
        Content::Table(table) => brief(table),
        Content::Series(series) => {
            let steps = series.steps.iter().map(|(step, tables)| {
                format!("[{step}] {}", tables.iter().map(brief).collect::<Vec<_>>().join(" | "))
            });
            format!("{}  {}", series.subjects.join(" | "), steps.collect::<Vec<_>>().join("  "))
        }
        other => panic!("{other:?}"),
    };
    let later = belief.in_the_end.as_deref().map(|it| format!("  in the end {}\n", draw(it)));
    Ok(format!("{}\n  {}\n{}", belief.subject, draw(&belief.content), later.unwrap_or_default()))
}

#[track_caller]
fn check(description: &str, cases: &[(&str, &str)], expected: Expect) {
    let one = |(rest, typed): &(&str, &str)| {
        evaluate(&format!("{description}{rest}"), typed).unwrap_or_else(|it| format!("{it}\n"))
    };
    expected.assert_eq(&cases.iter().map(one).collect::<String>());
}

/// Given that the door is open at 2, it was at 1 with 0.2 / 0.36.
#[test]
fn in_a_query_it_is_answered_at_the_step_of_its_item() {
    let cases = [
        (":- query maxstep :: 2; 0..1: kick; 2: open; probability :: 1: «open» & awake.", ""),
        (
            ":- query maxstep :: 2; 0..1: kick; 2: open; probability :: maxstep - 1: «open & awake».",
            "",
        ),
        (":- query maxstep :: 2; 0..1: kick; 2: open; distribution :: 1: awake«».", "-open"),
        (":- query maxstep :: 2; 0..1: kick; «2: open».", ""),
    ];
    check(
        DOOR,
        &cases,
        expect![[r#"
            open
              open  [1] false 0.8, true 0.2
              in the end open  [1] true 0.5556, false 0.4444
            open & awake
              open & awake  [1] false 0.88, true 0.12
              in the end open & awake  [1] false 0.6667, true 0.3333
            -open
              -open  [1] true 0.8, false 0.2
              in the end -open  [1] false 0.5556, true 0.4444
            open
              open  [2] true 1
              in the end open  [2] true 1
        "#]],
    );
}

#[test]
fn elsewhere_in_a_query_it_is_answered_at_each_step() {
    let cases = [
        (":- query maxstep :: 2; 0..1: kick«»; 2: open.", "open"),
        (":- query «»maxstep :: 2; 1: open.", "kick"),
        (":- query maxstep :: 2; 0..1: kick«».", "(1: -open) & (2: open)"),
        (":- query «»maxstep :: 0..9; threshold :: 0.3; plan :: maxstep: open.", "awake"),
        (":- query maxstep :: 0..9; threshold :: 0.3; plan :: maxstep: open«».", "maxstep + 1"),
    ];
    check(
        DOOR,
        &cases,
        expect![[r#"
            open
              open  [0] false 1  [1] false 0.8, true 0.2  [2] true 1
              in the end open  [0] false 1  [1] true 0.5556, false 0.4444  [2] true 1
            kick
              kick  [0] true 1  [1] false 0.5, true 0.5
            (1: -open) & (2: open)
              false 0.84, true 0.16
            awake
              awake  [0] false 1  [1] true 0.6, false 0.4  [2] true 0.84, false 0.16
              in the end awake  [0] false 1  [1] true 0.6, false 0.4  [2] true 0.84, false 0.16
            maxstep + 1
              3 1
        "#]],
    );
}

const DICE: &str = "
    :- macros LOW -> 0.25. :- variables D :: 1..2.
    :- constants face(1..2) :: inertialFluent(0..1); roll :: exogenousAction; slips :: pf.
    caused slips = {true: LOW, false: 1 - LOW}.
";

#[test]
fn outside_a_query_it_is_answered_in_the_initial_state() {
    let typed = [
        "face(1) + face(2)",
        "face(D)",
        "face(D) < D - 1",
        "1 // face(1)",
        "slips",
        "1 - LOW",
        "1/3",
    ];
    check(
        DICE,
        &typed.map(|it| ("«»", it)),
        expect![[r#"
        0: face(1) + face(2) is 1 0.5, 0 0.25, 2 0.25
        0: face(1) is 0 0.5, 1 0.5
        0: face(2) is 0 0.5, 1 0.5
        0: face(D) < D - 1 when D = 1 is false 1
        0: face(D) < D - 1 when D = 2 is false 0.5, true 0.5
        0: 1 // face(1) is 1 0.5, undefined 0.5
        slips is false 0.75, true 0.25
        1 - LOW is 0.75 1
        1 / 3 is 1/3 1
    "#]],
    );
}

#[test]
fn what_has_no_answer_is_refused_with_the_reason() {
    let outside = [
        "",
        "face(1). roll",
        "roll) & (roll",
        "face(1) +",
        "fase(1)",
        "face(3)",
        "roll",
        "slips & roll",
    ];
    let inside = ["2: face(1)", "1: roll", "0..5: roll", "(0: roll) ++ (1: roll)", "slips"];
    let cases = [
        &outside.map(|it| ("«»", it))[..],
        &inside.map(|it| (":- query maxstep :: 1«».", it)),
        &[(":- query maxstep :: 0; 0: «face(1)» = 1 & false.", "")],
    ];
    check(
        DICE,
        &cases.concat(),
        expect![[r#"
        cannot show ``: it is not one term or formula: expected a formula, found the end of the file
        cannot show `face(1). roll`: it is not one term or formula: expected the end of the formula, found `.`
        cannot show `roll) & (roll`: it is not one term or formula: expected the end of the formula, found `)`
        cannot show `face(1) +`: it is not one term or formula: expected a term after `+`
        cannot show `fase(1)`: `fase` is not declared
        cannot show `face(3)`: this is 3, but the argument of `face` is in {1..2}
        cannot show `roll`: actions have values only within a query
        cannot show `slips & roll`: a query is about fluents and actions, but `slips` is declared `pf`
        cannot show `face(1)`: there is no step 2: the horizon is 1
        cannot show `roll`: step 1 has no actions: it is the last, since the horizon is 1
        cannot show `0..5: roll`: there is no step 5: the horizon is 1
        cannot show `(0: roll) ++ (1: roll)`: `++` over steps is not supported: only `&` may join them
        cannot show `slips`: a query is about fluents and actions, but `slips` is declared `pf`
        no run meets the conditions of this query at the horizon 0
    "#]],
    );
}
