//! Half-typed, arbitrary and very large programs.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use surmise_core::{Language, Request, STACK_BYTES, Severity};
use surmise_ibal::{Ibal, prepare};

use crate::file::{File, assert_codes};

const SOUND: &str = "
data Tree [a] = Leaf | Node(Tree [a], a)
type Pair [a] = <left: a, right: a>
param bias = [1, 2]
private size(t) : (Tree [a]) -> Int = case t of
  # Leaf : 0
  # Node(rest, _) : other(rest) + 1
other(t) = size(t)
plant(seed) = {
  private luck = flip 0.5
  tall = luck & seed.good
  shape = dist [0.5 : Leaf, 0.5 : Node(Leaf, tall)]
}
first = plant(<good: pdist bias [true, false]>)
both : Pair [Bool] = <left: first.tall, right: ~first.tall>
obs both = <left: true, right: seen>
decide pick from 1, 2 given seen
reward case pick of # 1 : 5 # 2 : -1
let twice = fun (f, x) -> f(f(x)) in
if seen then twice(fix go(n) -> n++, pick) else size(first.shape)
";

fn tokens() -> Vec<Range<usize>> {
    let root = Ibal::INFO.syntax.parse(SOUND).root();
    let tokens = root.descendants_with_tokens().filter_map(|part| part.into_token());
    tokens.filter(|it| !it.kind().is_trivia()).map(|it| it.text_range().into()).collect()
}

#[test]
fn missing_punctuation_causes_no_error_but_of_syntax() {
    assert_codes(SOUND, &[]);
    let mut noisy = Vec::new();
    for token in
        tokens().into_iter().filter(|it| !SOUND[it.clone()].contains(char::is_alphanumeric))
    {
        let file = File::new(&[&SOUND[..token.start], &SOUND[token.end..]].join(" "));
        let errors = file.diagnostics.iter().filter(|it| it.is_error());
        let codes: Vec<_> = errors.map(|it| it.code).collect();
        if codes.contains(&"syntax-error") && codes.iter().any(|&it| it != "syntax-error") {
            noisy.push((&SOUND[token.start.saturating_sub(20)..token.end], codes));
        }
    }
    assert_eq!(noisy, []);
}

#[test]
fn a_syntax_error_hides_no_error_beside_it() {
    assert_codes("a = 1 +;\nb = c", &["syntax-error", "undefined-variable"]);
    assert_codes("f(x) = { a = ; b = 1 + true }", &["syntax-error", "type-error"]);
    assert_codes("let a = 1 + true in let b = (a in b", &["type-error", "syntax-error"]);
}

#[test]
fn a_half_typed_line_does_not_part_two_functions() {
    assert_codes("f(n) = g(n)\nh(1,;\ng(n) = f(n)", &["syntax-error"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_mangled_program_runs_exactly_if_it_has_no_error(
        swaps in proptest::collection::vec(any::<(Index, Index, bool)>(), 1..4),
    ) {
        let mut pieces: Vec<_> = tokens().into_iter().map(|it| (it.clone(), &SOUND[it])).collect();
        for (to, from, is_dropped) in swaps {
            let new = if is_dropped { "" } else { from.get(&pieces).1 };
            to.get_mut(&mut pieces).1 = new;
        }
        let mut text = SOUND.to_owned();
        pieces.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
        let file = File::new(&text);
        let has_error = file.diagnostics.iter().any(|it| it.is_error());
        prop_assert_eq!(prepare(&file.linked, &Request::default()).is_err(), has_error);
    }
}

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1) + "\n").collect()
}

#[track_caller]
fn assert_too_large(text: &str) {
    let messages: Vec<_> = File::new(text).diagnostics.into_iter().map(|it| it.message).collect();
    assert_eq!(messages, ["the types grow too large to check here"]);
}

/// It runs on a test's small stack, which no recursion this deep would fit.
#[test]
fn a_type_that_doubles_with_each_line_is_checked_and_printed() {
    let doubling =
        lines(20_000, |n, next| format!("a{next} = id(<a{n}, a{n}>); b{next} = <b{n}, b{n}>"));
    let file =
        File::new(&format!("a0 = 1; b0 = 1; id(x) = x\n{doubling}a20000 == b20000 & a20000"));
    assert_eq!(file.codes(), ["type-error"]);
    assert!(file.diagnostics[0].message.len() < 200);
    assert!(file.signature(file.text.len() - "a20000".len()).len() < 1000);
}

#[test]
fn types_that_cannot_be_shared_end_in_one_error() {
    let functions = lines(60, |n, next| format!("f{next}(x) = f{n}(f{n}(x))"));
    assert_too_large(&format!("f0(x) = <x, x>\n{functions}g(x) = x(x)"));
    assert_too_large(&format!(
        "a0 = Nil\n{}",
        lines(60, |n, next| format!("a{next} = <a{n}, a{n}>"))
    ));
    let aliases = lines(60, |n, next| format!("type T{next} [a] = T{n} [T{n} [a]]"));
    assert_too_large(&format!("type T0 [a] = <a>\n{aliases}"));
}

/// Quadratic work would use up the fuel.
#[test]
fn long_programs_stay_within_the_fuel() {
    const LONG: usize = 20_000;
    for text in [
        format!("f(r) = 0\n{}", lines(LONG, |n, _| format!("+ r.a{n}"))),
        lines(LONG, |n, next| format!("f{n}(x) = f{}(x)", next % LONG)),
        format!(
            "id(x) = x\nf(a0) = {{\n{}}}",
            lines(LONG, |n, next| format!("a{next} = id(<a{n}>)"))
        ),
        format!(
            "f(x) = case x of\n{}",
            lines(LONG, |n, _| format!("# <{}, {}> : 0", n / 100, n % 100))
        ),
        format!("let a = 0 in\n{}a", lines(LONG, |_, _| "let a = a + 1 in".into())),
    ] {
        assert_eq!(File::new(&text).codes(), [""; 0], "{}", &text[..40]);
    }
}

/// Each pigeon lacks a hole or shares one. No search by splitting proves that quickly.
#[test]
fn a_case_too_intricate_to_check_says_so() {
    const HOLES: usize = 11;
    let arm = |part: &dyn Fn(usize, usize) -> Option<bool>| {
        let cells = (0..HOLES * (HOLES + 1)).map(|it| part(it / HOLES, it % HOLES));
        let cells: Vec<_> = cells.map(|it| it.map_or("_".into(), |it| it.to_string())).collect();
        format!("# <{}> : 0\n", cells.join(", "))
    };
    let mut text = "f(x) = case x of\n".to_owned();
    for one in 0..=HOLES {
        text += &arm(&|pigeon, _| (pigeon == one).then_some(false));
        for (other, shared) in (0..one).flat_map(|other| (0..HOLES).map(move |it| (other, it))) {
            text +=
                &arm(&|it, hole| (hole == shared && [one, other].contains(&it)).then_some(true));
        }
    }
    let found = File::new(&text).diagnostics;
    assert_eq!(found.iter().map(|it| it.severity).collect::<Vec<_>>(), [Severity::Info]);
    assert!(found[0].message.contains("too intricate"));
}

#[test]
fn the_deepest_text_fits_the_stack_and_deeper_text_is_refused() {
    let test = || {
        let nested =
            |open: &str, close: &str| format!("{}1{}", open.repeat(990), close.repeat(990));
        for text in [
            nested("Cons(", ", Nil)"),
            nested("{ a = ", " }"),
            nested("fun x -> ", ""),
            nested("if true | true & 1 == 1 + 1 * ", " then 1 else 1"),
            format!("f(x) = case x of # {} : 0", nested("<", ">")),
        ] {
            let file = File::new(&text);
            assert_eq!(file.codes(), [""; 0]);
            assert_eq!(file.program(), file.program());
        }
        assert_codes(&format!("f(r) = r{}", ".a".repeat(100_000)), &["syntax-error"]);
        let runs = format!("){}", ".a".repeat(600));
        assert_codes(&format!("f(r) = ((r{runs}{runs}"), &["syntax-error"]);
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap().join().unwrap();
}
