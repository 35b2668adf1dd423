//! Any text parses, prints back byte for byte, and has errors exactly when its tree shows some.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use surmise_syntax::{Parse, ast, crppl, ibal, pbc, rankpl};

const SHARED_WORDS: &str = "( ) [ ] { } { } , ; ; := = == != < <= > + - * / % ! && || x y f main \
    0 12 true false if then else while do skip observe return \"s\" \" \\ \"\\q\" @ é 😀 \u{feff} \0";
const RANKPL_WORDS: &str = "define $ for in normally exceptionally either or << >> ... ? : ++ -- \
    observe-l obs-J assert-ranked currentrank infer print cut # “ ” =< ^ 99999999999";
const CRPPL_WORDS: &str =
    "const void int bool string query abort // /* */ 0.5 1. 1e 1e-30 1e99999 1//3 1//0 1//";
const IBAL_WORDS: &str = "private let in type data obs param params reward discount decide from \
    given case of fun fix error flip uniform dist pdist Cons 'a ' 0.5 1e99999 : -> # _ . .. | & ~ \
    ++ -- >= // ¬ 99999999999999999999";
const PBC_WORDS: &str = ":- :- . . . :: : .. >> -> ->> <-> ++ | & ~ /\\ \\/ \\= =< @< // #1 0.5 \
    sorts objects variables constants macros query show include attribute of label maxstep plan \
    distribution diagnosis caused default inertial causes may cause ifcons after where by mod not \
    abs noconcurrency unless rigid ' /* */ 99999999999999999999";

fn soup(own_words: &'static str) -> impl Strategy<Value = String> {
    let words: Vec<_> = SHARED_WORDS.split(' ').chain(own_words.split(' ')).collect();
    let gap = prop::sample::select(&[" ", " ", "", "\n", "\r\n", "\r"][..]);
    prop::collection::vec((prop::sample::select(words), gap), 0..60)
        .prop_map(|pieces| pieces.into_iter().flat_map(|(word, gap)| [word, gap]).collect())
}

fn any_text() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<char>(), 0..80).prop_map(String::from_iter)
}

fn check(text: &str, parse: Parse) {
    assert_eq!(parse.root().to_string(), text);
    assert_eq!(ast::has_error(&parse.root()), !parse.errors.is_empty());
    for error in &parse.errors {
        assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some());
    }
    assert!(parse.errors.is_sorted_by(|a, b| a.range.start() < b.range.start()));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_prints_back(text in any_text()) {
        check(&text, rankpl::SYNTAX.parse(&text));
        check(&text, ibal::SYNTAX.parse(&text));
        check(&text, pbc::SYNTAX.parse(&text));
        check(&text, crppl::SYNTAX.parse(&text));
        check(&text, crppl::parse_expression(&text));
    }

    #[test]
    fn any_run_of_rankpl_tokens_prints_back(text in soup(RANKPL_WORDS)) {
        check(&text, rankpl::SYNTAX.parse(&text));
    }

    #[test]
    fn any_run_of_ibal_tokens_prints_back(text in soup(IBAL_WORDS)) {
        check(&text, ibal::SYNTAX.parse(&text));
        check(&text, ibal::parse_expression(&text));
    }

    #[test]
    fn any_run_of_pbc_tokens_prints_back(text in soup(PBC_WORDS)) {
        for start in ["", ":- query ", ":- sorts ", ":- constants "] {
            let text = format!("{start}{text}");
            check(&text, pbc::SYNTAX.parse(&text));
        }
        check(&text, pbc::parse_formula(&text));
    }

    #[test]
    fn any_run_of_crppl_tokens_prints_back(text in soup(CRPPL_WORDS)) {
        check(&text, crppl::SYNTAX.parse(&text));
        check(&text, crppl::parse_expression(&text));
    }
}
