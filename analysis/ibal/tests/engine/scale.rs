//! Long models: their figures, and their work in steps.

use std::fmt::Write;

use surmise_core::{Request, Stop};

use crate::allocations::watch;
use crate::harness::{Outcome, assert_close, assert_rows, chance, run, run_within};

/// Four times the size takes no more than five times the work. Gives the larger run.
#[track_caller]
fn assert_linear(size: usize, source: impl Fn(usize) -> String) -> Outcome {
    let [small, large] = [size / 4, size].map(|size| run(&source(size)));
    assert_eq!(large.evaluation.stop, None);
    let (before, after) = (small.evaluation.steps, large.evaluation.steps);
    assert!(3 * before <= after && after <= 5 * before, "{before} steps, then {after}");
    large
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

const SENSOR: &str = "
    step(wet) = if wet then flip 0.8 else flip 0.3
    sense(wet) = if wet then flip 0.9 else flip 0.2
";

fn reading(time: usize) -> bool {
    time % 5 < 2
}

/// By the forward and backward recursions: the chance of `wet` at each time, given all readings.
/// The state before the first is dry.
fn smoothed(length: usize) -> Vec<f64> {
    let of = |chance: f64, value: bool| if value { chance } else { 1.0 - chance };
    let link = |time, from: bool, to: bool| {
        of(if from { 0.8 } else { 0.3 }, to) * of(if to { 0.9 } else { 0.2 }, reading(time))
    };
    let share = |[dry, wet]: [f64; 2]| wet / (dry + wet);
    let (mut forward, mut backward) = (vec![0.0; length + 1], vec![0.5; length + 1]);
    for time in 0..length {
        let into = |to| [false, true].map(|it| of(forward[time], it) * link(time, it, to));
        forward[time + 1] = share([false, true].map(|to| into(to).iter().sum()));
        let time = length - 1 - time;
        let out = |from| [false, true].map(|it| link(time, from, it) * of(backward[time + 1], it));
        backward[time] = share([false, true].map(|from| out(from).iter().sum()));
    }
    let both = |time| [false, true].map(|it| of(forward[time], it) * of(backward[time], it));
    (1..=length).map(|time| share(both(time))).collect()
}

#[test]
fn smoothing_a_hidden_markov_model_is_linear() {
    let outcome = assert_linear(1600, |length| {
        let slice = |time| {
            let next = time + 1;
            format!("s{next} = step(s{time}); obs sense(s{next}) = {}", reading(time))
        };
        format!("{SENSOR} s0 = false\n{}", lines(length, slice))
    });
    for (answer, expected) in outcome.evaluation.answers[1..].iter().zip(smoothed(1600)) {
        assert_close(chance(&answer.table, "true"), expected);
    }
    assert_eq!(outcome.evaluation.answers.len(), 1601);
    assert!(outcome.answer("s1").facts.evidence.unwrap() < f64::MIN_POSITIVE);
}

#[test]
fn filtering_a_recursive_hidden_markov_model_is_linear() {
    let outcome = assert_linear(1600, |length| {
        format!(
            "{SENSOR} track(time, before) =
                if time == {length} then <fits: true, last: before> else {{
                    now = step(before)
                    rest = track(time + 1, now)
                    <fits: sense(now) == (time % 5 < 2) & rest.fits, last: rest.last>
                }}
            weather = track(0, false)
            obs weather.fits = true
            weather.last"
        )
    });
    assert_close(chance(outcome.table("result"), "true"), smoothed(1600)[1599]);
}

#[test]
fn all_marginals_of_a_noisy_or_are_linear() {
    let outcome = assert_linear(400, |count| {
        let links: Vec<_> = (0..count).map(|it| format!("(c{it} & flip 0.5)")).collect();
        let causes = lines(count, |it| format!("c{it} = flip 0.002"));
        format!("{causes}effect = {}\nobs effect = true", links.join(" | "))
    });
    let evidence = 1.0 - 0.999f64.powi(400);
    for cause in ["c0", "c200", "c399"] {
        let joint = 0.002 * (1.0 - 0.5 * 0.999f64.powi(399));
        assert_close(chance(outcome.table(cause), "true"), joint / evidence);
        assert_close(outcome.answer(cause).facts.evidence.unwrap(), evidence);
    }
}

#[test]
fn a_markov_decision_process_is_linear() {
    let outcome = assert_linear(400, |days| {
        format!(
            "operate(days, wear) = if days == 0 then wear else {{
                decide mend
                reward case <mend, wear> of # <true, _> : -2 # <_, 0> : 5 # <_, 1> : 3
                next = if mend then 0 else if wear < 2 & flip 0.4 then wear + 1 else wear
                discount 0.99 in operate(days - 1, next)
            }}
            operate({days}, 0)"
        )
    });
    let mut worth = [0.0f64; 3];
    for _ in 0..400 {
        worth = [0, 1, 2].map(|wear| {
            let later = 0.6 * worth[wear] + 0.4 * worth[(wear + 1).min(2)];
            ([5.0, 3.0, 0.0][wear] + 0.99 * later).max(-2.0 + 0.99 * worth[0])
        });
    }
    assert_close(outcome.answer("result").facts.utility.unwrap(), worth[0]);
}

#[test]
fn evidence_far_below_any_float_leaves_the_rows_right() {
    let rare = lines(5, |_| "obs (if x then flip 2e-100 else flip 1e-100) = true".into());
    for (source, name) in [
        (format!("x = flip 0.5\n{rare}"), "x"),
        (format!("decide d\nx = flip 0.5\n{rare}x"), "result"),
        (format!("f() = {{ x = flip 0.5\n{rare}x }}\nf()"), "result"),
    ] {
        assert_rows(run(&source).table(name), &[("true", 32.0 / 33.0), ("false", 1.0 / 33.0)]);
    }
}

#[test]
fn a_row_far_below_its_neighbour_survives_to_be_observed() {
    let rare = lines(5, |_| "obs (~ x | flip 1e-200) = true".into());
    let outcome = run(&format!("x = flip 0.5\ny = x & flip 0.25\n{rare}obs x = true"));
    assert_rows(outcome.table("y"), &[("false", 0.75), ("true", 0.25)]);
    assert_eq!(outcome.codes(), []);
}

/// Each pair of the `n…` variables is observed, so that they need one table.
fn clique(count: usize) -> String {
    let mut source =
        format!("aside = flip 0.5\n{}", lines(count, |it| format!("n{it} = flip 0.5")));
    for (first, second) in (0..count).flat_map(|second| (0..second).map(move |it| (it, second))) {
        writeln!(source, "obs (n{first} == n{second} | flip 0.5) = true").unwrap();
    }
    source
}

#[test]
fn a_dense_model_stops_before_it_allocates_and_names_its_variables() {
    // The first has a table that no limit admits. The second's would take 128 MiB.
    for count in [48, 24] {
        let (outcome, largest) = watch(|| run_within(&clique(count), &Request::default(), 32));
        assert_eq!(outcome.evaluation.stop, Some(Stop::Memory));
        let [note] = &outcome.evaluation.diagnostics[..] else { panic!("{:?}", outcome.codes()) };
        assert!(note.message.contains("too dense around `n0`, `n1`"), "{}", note.message);
        let named = note.related.iter().map(|it| outcome.file.line(it.at));
        assert_eq!(Vec::from_iter(named), Vec::from_iter(1..=count));
        assert!(outcome.evaluation.answers.iter().all(|it| !it.table.complete));
        assert!(largest < 8 << 20, "{largest} bytes at once");
    }
}

/// The tree has 2^n objects, and rounding would double with each level too.
#[test]
fn objects_whose_fields_share_private_parts_are_linear() {
    let source = |levels| {
        format!(
            "pass(p) = if flip 0.5 then p.a else p.b
             person(n) = if n == 0 then <a: flip 0.1, b: flip 0.1> else {{
               private mother = person(n - 1); private father = person(n - 1)
               a = pass(<a: pass(mother), b: pass(father)>)
               b = pass(<a: pass(mother), b: pass(father)>)
             }}
             private it = person({levels})
             it.a != it.b"
        )
    };
    // Two genes are one by descent with the chance f = (1 + f) / 4, and else differ with 0.18.
    let differ = 0.18 * (1.0 - 1.0 / 3.0);
    assert_close(chance(assert_linear(800, source).table("result"), "true"), differ);
}

#[test]
fn a_decision_process_over_records_is_linear() {
    let source = |days| {
        format!(
            "plan(n, s) = if n == 0 then s else {{
               decide swap
               reward case <s.a, s.b> of # <true, false> : 1 # _ : 0
               plan(n - 1, if swap then <a: s.b, b: s.a> else <a: flip 0.5, b: s.b>)
             }}
             plan({days}, <a: true, b: true>)"
        )
    };
    let [small, large] = [100, 400].map(|days| run(&source(days)).evaluation);
    assert_eq!((small.stop, large.stop), (None, None));
    assert!(large.steps <= 8 * small.steps, "{} steps, then {}", small.steps, large.steps);
}

/// Each tree with n inner nodes spells 2n + 1 words, and any of them may be the sentence.
#[test]
fn a_grammar_with_many_stacks_is_polynomial() {
    const INNER: i32 = 20;
    let sentence = (0..=2 * INNER).fold("Nil".to_owned(), |rest, _| format!("Cons('w, {rest})"));
    let rule = "dist [0.5 : Cons('w, Nil), 0.3 : Cons('w, join(s(), t())), 0.2 : Cons('w, join(t(), s()))]";
    let outcome = run(&format!(
        "join(a, b) = case a of # Nil : b # Cons(w, rest) : Cons(w, join(rest, b))
         s() = {rule}
         t() = {rule}
         obs s() = {sentence}
         true"
    ));
    let trees: f64 = (2..=INNER).map(|it| f64::from(INNER + it) / f64::from(it)).product();
    assert_close(
        outcome.answer("result").facts.evidence.unwrap(),
        trees * 0.5f64.powi(2 * INNER + 1),
    );
    assert!(outcome.evaluation.steps < 1_000_000, "{} steps", outcome.evaluation.steps);
}
