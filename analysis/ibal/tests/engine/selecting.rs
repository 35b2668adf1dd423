//! Evaluating an expression at some place in a file.

use std::ops::Range;

use surmise_core::{Inquiry, Language, Request, WrongCall};
use surmise_ibal::Ibal;
use surmise_syntax::TextRange;

use crate::beliefs::summary;
use crate::harness::{PATIENCE, run_with};

fn inquire(
    text: &str,
    span: Range<usize>,
    expression: &str,
) -> Result<(String, Inquiry), WrongCall> {
    let range = TextRange::new((span.start as u32).into(), (span.end as u32).into());
    let inquiry = Ibal::inquiry(&Ibal::INFO.syntax.parse(text).root(), range, expression)?;
    let mut edited = text.to_owned();
    inquiry
        .edits
        .iter()
        .rev()
        .for_each(|(range, new)| edited.replace_range(Range::<usize>::from(*range), new));
    assert_eq!(edited.matches('\n').count(), text.matches('\n').count());
    Ok((edited, inquiry))
}

#[track_caller]
fn answer(text: &str, span: Range<usize>, expression: &str) -> String {
    let (edited, inquiry) = inquire(text, span, expression).unwrap();
    let outcome = run_with(&edited, &Request { beliefs: true, ..inquiry.request });
    let mut beliefs = outcome.evaluation.beliefs.iter();
    let belief = beliefs.find(|it| outcome.file.span(it.at) == inquiry.watch.unwrap().into());
    summary(belief.unwrap_or_else(|| panic!("no belief in\n{edited}")))
        .split_once(' ')
        .unwrap()
        .1
        .to_owned()
}

/// The selection is in «». An empty one stands for a cursor, at which `typed` is asked.
#[track_caller]
fn check(marked: &str, typed: Option<&str>, expected: &str) {
    let (start, text) = (marked.find('«').unwrap(), marked.replace(['«', '»'], ""));
    let span = start..marked.find('»').unwrap() - '«'.len_utf8();
    assert_eq!(answer(&text, span.clone(), typed.unwrap_or(&text[span])), expected);
}

#[test]
fn a_selected_expression_is_the_very_one_that_is_observed_later() {
    // 0.2 / (0.2 + 0.8 * 0.25)
    let shift = "[false: 0.8, true: 0.2] -> [false: 0.5, true: 0.5]";
    check("x = «flip 0.2»\nobs (x | flip 0.25) = true", None, shift);
    check("«x» = flip 0.2\nobs (x | flip 0.25) = true", None, shift);
    check("x = flip 0.2\nobs («x » | flip 0.25) = true", None, shift);
}

#[test]
fn a_part_of_a_flat_form_is_the_very_one_too() {
    let both = "[false: 0.75, true: 0.25] -> [true: 1]";
    check("b = «flip 0.5 & flip 0.5» & flip 0.5\nobs b = true", None, both);
    check("b = true & «flip 0.5 & flip 0.5» & true\nobs b = true", None, both);
    check("b = let a = flip 0.5 in «let c = flip 0.5 in a & c»\nobs b = true", None, both);
    let one = "[0: 0.5, 1: 0.5] -> [1: 1]";
    check("n = 5 + «uniform 2 - 0» + 1\nobs n = 7", None, one);
    check("n = 5 * «uniform 2 * 1»\nobs n = 5", None, one);
    check("f() = uniform 2\nn = «f()»++\nobs n = 2", None, one);
    let tail = "n = if flip 0.5 then 5 else «if flip 0.5 then 0 else 1»\nobs (n > 0) = true";
    check(tail, None, &format!("when reached {one}"));
}

#[test]
fn a_selected_observation_counts_once() {
    let source = "let a = flip 0.5 in «obs (a | flip 0.5) = true in a»";
    check(source, None, "[true: 0.6667, false: 0.3333]");
}

#[test]
fn operands_that_do_not_belong_together_leave_the_program_alone() {
    check("n = 5 - «1 + 1»\nobs n = 5", None, "[2: 1]");
    check("n = 4 * «3 / 2»\nobs n = 6", None, "[1: 1]");
    check("f(x) = x\nr = <a: <b: 1>>\nf «r.a».b", None, "[<b: 1>: 1]");
}

#[test]
fn a_selected_definition_is_its_value_and_no_comparison() {
    let shift = "[false: 0.8, true: 0.2] -> [false: 0.5, true: 0.5]";
    check("«x = flip 0.2\n»obs (x | flip 0.25) = true", None, shift);
    check("«private x : Bool = flip 0.2»\nobs (x | flip 0.25) = true", None, shift);
    check("let «x = flip 0.2» in obs (x | flip 0.25) = true in 1", None, shift);
    let calls = "over all calls, in the end [false: 0.8, true: 0.2]";
    check("«f() = flip 0.2»\nf()", None, calls);
}

#[test]
fn a_cursor_sees_what_is_bound_and_observed_above_it() {
    check(
        "n = uniform 3\nobs (n > 0) = true\n«»\nobs n = 2",
        Some("n * 10"),
        "[10: 0.5, 20: 0.5] -> [20: 1]",
    );
    check("n = uniform 2 // last«»", Some("{ m = n // one\n m + 1 }"), "[1: 0.5, 2: 0.5]");
    check("let a = 1 in let a = 2 in «»let a = 3 in a", Some("a"), "[2: 1]");
    check("n = uniform 4\n«»", Some("obs (n > 1) = true in n"), "[2: 0.5, 3: 0.5]");
    check("«»", Some("1 + 1"), "[2: 1]");
}

#[test]
fn a_name_of_an_arm_is_given_that_the_arm_is_taken() {
    let source = "case <uniform 4, 0> of # <0, _> : 0 # <«n», _> : n";
    check(source, None, "when reached [1: 0.3333, 2: 0.3333, 3: 0.3333]");
    check("if true then 1 else «2 + 2»", None, "never reached");
}

#[test]
fn an_argument_is_taken_over_all_calls() {
    let expected = "over all calls, in the end [0: 0.3333, 1: 0.3333, 2: 0.3333]";
    check("f(«n») = if n == 0 then 0 else f(n - 1)\nf(2)", None, expected);
    check("f(n) = if «n» == 0 then 0 else f(n - 1)\nf(2)", None, expected);
}

#[test]
fn a_part_of_a_chain_or_of_a_bare_argument_is_answered_too() {
    check("1 + «2 + 3»", None, "[5: 1]");
    check("x = «{ a = 1\n a }»", Some("{ a = 1 a }"), "[1: 1]");
    check("f(x) = x\nr = <a: 1>\nf «r».a", None, "[<a: 1>: 1]");
    check("f(x) = x\n«f» 1", None, "[<fun>: 1]");
    check("«f»(x) = x\ng(x) = f(x)", None, "[<fun>: 1]");
}

#[test]
fn an_endless_reward_beside_the_selection_fades_as_it_does_in_a_run() {
    check(&format!("{PATIENCE}«stay»"), None, "[true: 1]");
    check("discount 0.5 in «uniform 2»", None, "[0: 0.5, 1: 0.5]");
}

#[test]
fn text_that_is_not_one_expression_is_refused() {
    for text in ["", "1 +", "obs true = true", "a\nb", "1) + (2"] {
        let WrongCall(why) = inquire("x = 1", 0..0, text).unwrap_err();
        assert!(why.starts_with("this is not one expression"), "{why}");
    }
}

#[test]
fn every_place_takes_an_expression() {
    let text = "data T = A | B(Int) // c
        even(n) = n == 0 | odd(n - 1); odd n = n != 0 & even(n - 1)
        private k : Int = let u = 1 in obs u = 1 in dist [0.5 : u, 0.5 : 2]
        r = { a = <k, B(k)>; decide d from 1, 2 given k; z = {} }
        obs r.a = <_, B(j)>
        reward case r.d of # 1 : 2 # _ : 0
        if even j then (fun () -> error 'e)() else case A of # A : 1 # B(i) : i";
    for at in 0..=text.len() {
        let found = answer(text, at..at, "7");
        assert!(found.ends_with("[7: 1]") || found == "never reached", "{found} at {at}");
    }
}
