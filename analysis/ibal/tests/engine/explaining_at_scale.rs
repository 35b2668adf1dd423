//! The most probable runs of long chains, grammars and dense networks.

use std::fmt::Write;

use surmise_core::{Explanation, Language, NoFiles, Place, Question, Request, StepKind};
use surmise_ibal::Ibal;

use crate::explaining::costs;
use crate::harness::{File, assert_close, budget};

/// Also gives the steps of the budget.
fn explain_true(source: &str) -> (Explanation<Place>, u64) {
    let (question, budget) = (Question { value: Some("true".into()), answer: None }, budget(512));
    let explained =
        Ibal::explain(&File::new(source).linked, &question, &Request::default(), &NoFiles, &budget);
    (explained.unwrap().explanation.unwrap(), budget.steps())
}

const SENSOR: &str = "step(wet) = if wet then flip 0.8 else flip 0.3
    sense(wet) = if wet then flip 0.9 else flip 0.2\n";

/// By Viterbi's recursion: the weight of the best run that ends wet.
fn viterbi(length: usize) -> f64 {
    let of = |chance: f64, value: bool| if value { chance } else { 1.0 - chance };
    let step = |[dry, wet]: [f64; 2], time| {
        let reading = |to| of(if to { 0.9 } else { 0.2 }, time % 5 < 2);
        [false, true].map(|to| f64::max(dry * of(0.3, to), wet * of(0.8, to)) * reading(to))
    };
    (0..length).fold([1.0, 0.0], step)[1]
}

#[test]
fn a_long_hidden_markov_model_is_explained_in_linear_time() {
    let written_out = |length: usize| {
        let slice = |it| format!("s{0} = step(s{it}); obs sense(s{0}) = {1}\n", it + 1, it % 5 < 2);
        format!("{SENSOR}s0 = false\n{}s{length}", String::from_iter((0..length).map(slice)))
    };
    let recursive = |length: usize| {
        format!(
            "{SENSOR}track(time, wet) = if time == {length} then <true, wet> else {{
                now = step(wet)
                if sense(now) == (time % 5 < 2) then track(time + 1, now) else <false, false>
            }}
            obs track(0, false) = <true, last>\nlast"
        )
    };
    for source in [&written_out as &dyn Fn(usize) -> String, &recursive] {
        let [(_, before), (found, after)] = [150, 600].map(|it| explain_true(&source(it)));
        assert!(after <= 6 * before, "{before} steps, then {after}");
        assert!(found.complete);
        assert_eq!((found.steps.len(), found.steps[100].kind), (202, StepKind::Gap));
        assert_close(costs(&found).into_iter().product(), viterbi(600));
    }
}

/// By the chart of spans: the weight of the best tree from `s` and from `t` for some words.
fn best_parse(words: &[bool]) -> f64 {
    let length = words.len();
    let mut best = vec![vec![[0f64; 2]; length + 1]; length + 1];
    for (from, to) in
        (1..=length).flat_map(|span| (0..=length - span).map(move |it| (it, it + span)))
    {
        let pair = |first: usize, second: usize| {
            (from + 2..to)
                .map(|it| best[from + 1][it][first] * best[it][to][second])
                .fold(0.0, f64::max)
        };
        let (alone, rest) = (f64::from(to == from + 1), best[from + 1][to]);
        best[from][to] = match words[from] {
            true => [(0.4 * alone).max(0.25 * pair(0, 0)), 0.3 * rest[0]],
            false => [(0.15 * alone).max(0.2 * rest[1]), (0.5 * alone).max(0.2 * pair(1, 0))],
        };
    }
    best[0][length][0]
}

#[test]
fn a_sentence_gets_its_most_probable_parse() {
    let words: Vec<_> = (0..41).map(|it| it % 7 != 1 && it % 7 != 2 && it % 11 != 5).collect();
    let word = |rest, &is_x: &bool| format!("Cons('{}, {rest})", if is_x { 'x' } else { 'y' });
    let sentence = words.iter().rev().fold("Nil".to_owned(), word);
    let grammar = "join(a, b) = case a of # Nil : b # Cons(w, rest) : Cons(w, join(rest, b))
        s() = dist [0.4 : Cons('x, Nil), 0.15 : Cons('y, Nil), 0.25 : Cons('x, join(s(), s())), 0.2 : Cons('y, t())]
        t() = dist [0.5 : Cons('y, Nil), 0.3 : Cons('x, s()), 0.2 : Cons('y, join(t(), s()))]";
    let (found, steps) = explain_true(&format!("{grammar}\nobs s() = {sentence}\ntrue"));
    assert!(found.complete && steps < 2_000_000, "{steps} steps");
    assert_close(costs(&found).into_iter().product(), best_parse(&words));
    // Each rule starts with a word, so the choices spell the sentence.
    let choices = found.steps.iter().filter(|it| it.kind == StepKind::Choice);
    assert_eq!(Vec::from_iter(choices.map(|it| it.text.contains("gives Cons('x"))), words);
}

#[test]
fn a_left_recursive_grammar_gets_its_parse_too() {
    let source = "join(a, b) = case a of # Nil : b # Cons(w, rest) : Cons(w, join(rest, b))
        s() = dist [0.5 : Cons('x, Nil), 0.2 : join(s(), s()), 0.3 : join(s(), Cons('y, Nil))]
        s() == Cons('x, Cons('y, Cons('x, Cons('x, Cons('y, Nil)))))";
    let (found, _) = explain_true(source);
    let mut costs = costs(&found);
    costs.sort_by(f64::total_cmp);
    assert_eq!((costs, found.complete), (vec![0.2, 0.2, 0.3, 0.3, 0.5, 0.5, 0.5], true));
}

#[test]
fn a_network_too_dense_for_laziness_gives_a_real_run_that_is_marked() {
    // A table of 2^14 entries fits, and one of 3^14 does not.
    let mut source = String::from_iter((0..14).map(|it| format!("n{it} = flip 0.9\n")));
    for (first, second) in (0..14).flat_map(|second| (0..second).map(move |it| (it, second))) {
        writeln!(source, "obs (flip 0.1 | n{first} == n{second}) = true").unwrap();
    }
    let question = Question { answer: Some("n0".into()), value: Some("true".into()) };
    let explained = Ibal::explain(
        &File::new(&source).linked,
        &question,
        &Request::default(),
        &NoFiles,
        &budget(64),
    );
    let found = explained.unwrap().explanation.unwrap();
    assert!(!found.complete);
    assert_close(costs(&found).into_iter().product(), 0.9f64.powi(14 + 91));
}

#[test]
fn a_decision_process_is_explained_in_linear_time() {
    let source = |days: usize| {
        format!(
            "operate(days, wear) = if days == 0 then wear else {{
                decide mend
                reward case <mend, wear> of # <true, _> : -2 # <_, 0> : 5 # <_, 1> : 3
                operate(days - 1, if mend then 0 else if wear < 2 & flip 0.4 then wear + 1 else wear)
            }}
            operate({days}, 0) == 0"
        )
    };
    let [(_, before), (found, after)] = [20, 80].map(|it| explain_true(&source(it)));
    assert!(found.complete && after <= 6 * before, "{before} steps, then {after}");
    assert_eq!(found.steps.iter().filter(|it| it.text.ends_with("policy")).count(), 80);
}
