//! Evaluating a selection, or an expression at the cursor.

use std::ops::Range;

use surmise_core::{Inquiry, Language, Request, Table, WrongCall};
use surmise_crppl::Crppl;
use surmise_syntax::TextRange;

use crate::harness::{assert_rows, run_with, table};

fn inquire(
    text: &str,
    Range { start, end }: Range<usize>,
    expression: &str,
) -> Result<Inquiry, WrongCall> {
    let range = TextRange::new((start as u32).into(), (end as u32).into());
    Crppl::inquiry(&Crppl::INFO.syntax.parse(text).root(), range, expression)
}

/// The tables here and in the end, unless no run gets there.
#[track_caller]
fn answer(text: &str, range: Range<usize>, expression: &str) -> Option<[Table; 2]> {
    let Inquiry { edits, request, watch } = inquire(text, range, expression).unwrap();
    let mut edited = text.to_owned();
    edits
        .iter()
        .rev()
        .for_each(|(range, new)| edited.replace_range(Range::<usize>::from(*range), new));
    assert_eq!(edited.lines().count(), text.lines().count());
    let outcome = run_with(&edited, &Request { beliefs: true, ..request });
    let Some(watch) = watch else {
        return Some([(); 2].map(|()| outcome.evaluation.answers[0].table.clone()));
    };
    let mut beliefs = outcome.evaluation.beliefs.iter();
    let belief = beliefs.find(|it| outcome.file.span(it.at) == Range::from(watch))?;
    Some([&belief.content, belief.in_the_end.as_ref().unwrap()].map(|it| table(it).clone()))
}

/// The selection is in «».
#[track_caller]
fn selected(marked: &str) -> [Table; 2] {
    let (before, rest) = marked.split_once('«').unwrap();
    let (inside, after) = rest.split_once('»').unwrap();
    // The editor gives the text on one line.
    let text = inside.replace("// never\n  ", "");
    answer(&[before, inside, after].concat(), before.len()..before.len() + inside.len(), &text)
        .unwrap()
}

/// The cursor is at `$0`.
#[track_caller]
fn typed(marked: &str, expression: &str) -> [Table; 2] {
    let at = marked.find("$0").unwrap();
    answer(&marked.replace("$0", ""), at..at, expression).unwrap()
}

const FAIR: [(&str, f64); 2] = [("false", 0.5), ("true", 0.5)];
const TWO_TO_ONE: [(&str, f64); 2] = [("true", 2.0 / 3.0), ("false", 1.0 / 3.0)];

#[test]
fn a_selection_is_the_very_draw_that_later_observations_bear_on() {
    for marked in [
        "query { a := «flip(0.5)»; observe a || flip(0.5) }",
        "query { «a» := flip(0.5); observe a || flip(0.5) }",
        "query { a := flip(0.5); observe «a» || flip(0.5) }",
        "query { observe« (flip(0.5)) »|| flip(0.5) }",
        "query { observe «false || flip(0.5)» || flip(0.5) }",
        "query { observe false || «false || flip(0.5)» || flip(0.5) }",
        "query { observe «false || // never\n  flip(0.5)» || flip(0.5) }",
        "query { a := false [0] «true [0.5] false»; observe a || flip(0.5) }",
        "f(«a») { observe a || flip(0.5) } query { f(flip(0.5)) }",
        "f() { out := flip(0.5) } query { a := «f()»; observe a || flip(0.5) }",
    ] {
        let [here, in_the_end] = selected(marked);
        assert_rows(&here, &FAIR);
        assert_rows(&in_the_end, &TWO_TO_ONE);
    }
}

#[test]
fn a_selection_is_evaluated_just_when_the_program_evaluates_it() {
    assert_rows(
        &selected("n := uniform(3); ok := n > 0 && floor(«2 / n») > 0")[0],
        &[("1", 0.5), ("2", 0.5)],
    );
    assert_rows(&selected("while «i < 2» { i := i + 1 }")[0], &TWO_TO_ONE);
    assert_rows(&selected("f() { return flip(0.5) } «f()»")[0], &FAIR);
}

#[test]
fn a_part_of_a_chain_that_is_no_expression_of_the_file_is_still_answered() {
    assert_rows(&selected("a := 2; b := 3; c := 10 - «a + b»")[0], &[("5", 1.0)]);
}

#[test]
fn such_a_part_is_refused_if_it_would_draw_afresh() {
    for [before, part, after] in [
        ["c := 10 - ", "uniform(2) + 1", ""],
        ["c := 2 * ", "uniform(2) % 2", ""],
        ["c := ", "1 [0.5] 2", " [0.5] 3"],
        ["f() { return 1 } c := 2 * ", "f() + 1", ""],
    ] {
        let at = before.len()..before.len() + part.len();
        let refusal = inquire(&[before, part, after].concat(), at, part).unwrap_err().0;
        assert!(refusal.contains("not evaluate this as one part"), "{refusal}");
    }
}

#[test]
fn a_cursor_sees_the_values_at_its_place() {
    for (marked, value) in [
        ("$0x := 1; x := 2", "0"),
        ("x := 1;$0 x := 2", "1"),
        ("x := 1; x := $02", "1"),
        ("x := 1; x := 2$0", "2"),
        ("x := 1 // a $0comment\n; x := 2", "0"),
        ("x := 1; // a $0comment\nx := 2", "1"),
        ("main() { x := 1 $0}", "1"),
        ("main() { x := 1 }\n$0", "1"),
        ("main() { x := 1; return x; $0}", "1"),
        ("const c = $03; x := 1", "1"),
        ("do { x := 4 } while $0false", "4"),
        ("f(x$0) { x := 0 } f(7)", "7"),
        ("_it := 1; x := 3; if true {$0}", "3"),
    ] {
        assert_rows(&typed(marked, "x // now\n + 0")[0], &[(value, 1.0)]);
    }
}

#[test]
fn what_a_typed_call_observes_does_not_bear_on_the_program() {
    let [here, in_the_end] = typed(
        "same(a) { observe a || flip(0.5); return a } query { a := flip(0.5); $0 }",
        "same(a)",
    );
    assert_rows(&here, &FAIR);
    assert_rows(&in_the_end, &FAIR);
}

#[test]
fn every_cursor_gives_a_program_that_runs() {
    let text = "const c = 1; // é\nf(n) { if n > 0 { return 1 } else { { skip } [0.5] { int m } } }\n\
        query { do { x := f(c) } while false; observe x > 0 }";
    let answered = text.char_indices().filter_map(|(at, _)| answer(text, at..at, "c + 1"));
    assert!(answered.inspect(|tables| assert_rows(&tables[0], &[("2", 1.0)])).count() > 80);
}

#[test]
fn text_that_is_not_one_expression_is_refused() {
    for text in ["", "x := 2", "1; abort", "1 +", "1) + (2", "1 /* open"] {
        let refusal = inquire("x := 1", 0..0, text).unwrap_err().0;
        assert!(refusal.starts_with("this is not one expression: "), "{refusal}");
    }
}
