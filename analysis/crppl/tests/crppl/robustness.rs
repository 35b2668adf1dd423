//! Half-typed, arbitrary and very large programs.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use surmise_core::{STACK_BYTES, Severity};
use surmise_crppl::Crppl;

use crate::file::{File, assert_codes};

const SOUND: &str = r#"
const rat p = 1//3;
int pick(int low, name) {
  bonus := low + 1;
  out := uniform(4) [p] bonus;
  observe out >= low && name != "x";
  return out;
}
tick() { skip }
main() {
  query {
    a := pick(1, "a");
    observe a > 0;
  }
  if a > 2 {
    { b := 1 } [p] { b := 2 }
  } else if a == 1 then {
    do { a := a - b } while a > 0;
  } else {
    while flip(p) { tick() }
  }
}
"#;

fn tokens() -> Vec<std::ops::Range<usize>> {
    let root = <Crppl as surmise_core::Language>::INFO.syntax.parse(SOUND).root();
    let tokens = root.descendants_with_tokens().filter_map(|part| part.into_token());
    tokens.filter(|t| !t.kind().is_trivia()).map(|token| token.text_range().into()).collect()
}

#[test]
fn missing_punctuation_causes_nothing_but_its_syntax_error() {
    assert_codes(SOUND, &[]);
    let mut noisy = Vec::new();
    for token in tokens().into_iter().filter(|t| !SOUND[t.clone()].contains(char::is_alphanumeric))
    {
        let codes = File::new(&[&SOUND[..token.start], &SOUND[token.end..]].join(" ")).codes();
        if codes.contains(&"syntax-error") && codes.len() > 1 {
            noisy.push((&SOUND[token.start.saturating_sub(20)..token.end], codes));
        }
    }
    assert_eq!(noisy, []);
}

#[test]
fn what_a_syntax_error_hides_is_not_reported_missing() {
    for text in [
        "cosnt n = 3;\nmain() { x := n }",
        "main() { x := f() }\n/* open\nf() {}",
        "qeury { x := flip(0.5); observe x }\ny := x",
        "f() { x := 1; } y := x; observe y > 0 }\nmain() { f() }",
        "main() { query { x := flip(0.5) } } observe x } ",
    ] {
        assert_codes(text, &["syntax-error"]);
    }
}

#[test]
fn a_syntax_error_hides_no_error_beside_it() {
    assert_codes("x := ;\ny := z", &["syntax-error", "undefined-variable"]);
    assert_codes("if x > { y := 1 + true }", &["syntax-error", "type-error"]);
}

fn on_large_stack(text: String) -> Vec<&'static str> {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(move || File::new(&text).codes()).unwrap().join().unwrap()
}

#[test]
fn the_deepest_and_the_longest_programs_are_checked() {
    let deep = format!("x := {}1{}", "0 + 1 * abs(2 [0.5] ".repeat(990), ")".repeat(990));
    assert_eq!(on_large_stack(deep), [""; 0]);
    let loops = format!("{}observe flip(0.5){}", "while true {".repeat(990), "}".repeat(990));
    assert_eq!(on_large_stack(loops), ["observe-outside-query"]);
    assert_eq!(on_large_stack(format!("x := 1{}", " + x".repeat(100_000))), [""; 0]);
    assert_eq!(on_large_stack("query {".repeat(100_000)), ["syntax-error"]);
}

#[test]
fn a_chain_of_ten_thousand_calls_is_followed() {
    let calls: String = (0..10_000).map(|i| format!("f{i}(x) {{ f{}(x) }}\n", i + 1)).collect();
    let file = File::new(&format!("{calls} f10000(x) {{ observe x }} f0(flip(0.5))"));
    assert_eq!(file.codes(), ["observe-outside-query"]);
    assert!(file.fixed(&file.diagnostics[0].fixes[0]).ends_with("query { f0(flip(0.5)) }"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_mutated_file_has_a_program_exactly_when_it_has_no_error(
        swaps in prop::collection::vec((prop::sample::select(tokens()), prop::sample::select(tokens())), 1..4)
    ) {
        let mut swaps = swaps;
        swaps.sort_by_key(|(old, _)| std::cmp::Reverse(old.start));
        swaps.dedup_by_key(|(old, _)| old.start);
        let mut text = SOUND.to_owned();
        for (old, new) in swaps {
            text.replace_range(old, &SOUND[new]);
        }
        let file = File::new(&text);
        let has_error = file.diagnostics.iter().any(|d| d.severity == Severity::Error);
        prop_assert_eq!(file.linked.program.is_none(), has_error, "in {}", text);
    }
}
