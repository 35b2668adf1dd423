use expect_test::expect;

use super::*;

/// Each error as its line, the text under it, its code and its message.
fn errors(text: &str) -> String {
    let describe = |error: surmise_bif::Error| {
        let line = 1 + text[..error.at.start().into()].matches('\n').count();
        format!("{line} «{}» {}: {}\n", &text[error.at], error.code, error.message)
    };
    import(text).unwrap_err().into_iter().map(describe).collect()
}

fn of_blocks(blocks: &[&str]) -> String {
    blocks.iter().map(|block| errors(&format!("{START}probability {block}"))).collect()
}

#[test]
fn a_name_must_be_declared() {
    let blocks = ["(Lane) { table 1; }", "(Road | rain) {}", "(Road | Wind) { (gail) 0, 1; }"];
    expect![[r#"
        6 «Lane» undefined-variable: no variable `Lane` is declared
        6 «rain» undefined-variable: no variable `rain` is declared
        6 «gail» undefined-state: `Wind` has no state `gail`
    "#]]
    .assert_eq(&of_blocks(&blocks));
    let error = import(&format!("{START}probability {}", blocks[1])).unwrap_err().remove(0);
    assert_eq!(error.notes, ["help: did you mean `Rain`?"]);
}

#[test]
fn an_entry_must_have_the_right_length() {
    expect![[r#"
        6 «(yes) 0.5, 0.25, 0.25» wrong-arity: this row has 3 numbers, but `Road` has 2 states
        6 «default 1» wrong-arity: this row has 1 number, but `Road` has 2 states
        6 «(yes)» wrong-arity: this row names 1 state, but `Road` has 2 parents
        6 «table 1, 0» wrong-arity: this table has 2 numbers, but `Road` needs 6
    "#]]
    .assert_eq(&of_blocks(&[
        "(Road | Rain) { (yes) 0.5, 0.25, 0.25; }",
        "(Road | Rain) { default 1; }",
        "(Road | Rain, Wind) { (yes) 1, 0; }",
        "(Road | Wind) { table 1, 0; }",
    ]));
}

#[test]
fn every_situation_needs_probabilities() {
    let blocks = ["(Road | Wind) { (calm) 1, 0; (gale) 0, 1; }", "(Road) {}"];
    expect![[r#"
        6 «Road» missing-probabilities: `Road` has no row for `(fresh)`, and no `default`
        6 «Road» missing-probabilities: `Road` has no `table`
        3 «Road» missing-probabilities: `Road` has no `probability` block
    "#]]
    .assert_eq(&(of_blocks(&blocks) + &errors(START)));
}

#[test]
fn nothing_may_come_twice() {
    expect![[r#"
        6 «Rain» duplicate-definition: `Rain` has two `probability` blocks
        6 «Rain» duplicate-definition: `Rain` is named twice as a parent
        6 «(no)» duplicate-definition: `Road` already has a row for these states
        6 «(no)» duplicate-definition: `Road` already has a row for these states
        6 «table» duplicate-definition: `Road` already has probabilities
        6 «default» duplicate-definition: `Road` already has a `default`
    "#]]
    .assert_eq(&of_blocks(&[
        "(Rain) { table 1, 0; }",
        "(Road | Rain, Rain) {}",
        "(Road | Rain) { (no) 1, 0; (no) 0, 1; }",
        "(Road | Rain) { table 1 1 0 0; (no) 0, 1; }",
        "(Road | Rain) { (no) 0, 1; table 1 1 0 0; }",
        "(Road) { default 1, 0; default 1, 0; }",
    ]));
}

#[test]
fn each_bad_declaration_has_its_error() {
    expect![[r#"
        1 «x» duplicate-definition: `a` has the state `x` twice
        2 «3» wrong-arity: `b` announces 3 states, but lists 2
        3 «b» duplicate-definition: the variable `b` is declared twice
    "#]]
    .assert_eq(&errors(
        "variable a { type discrete [2] { x, x }; }
         variable b { type discrete [3] { x, y }; }
         variable b { type discrete [1] { x }; }",
    ));
}

#[test]
fn numbers_that_are_plainly_wrong_are_refused() {
    expect![[r#"
        6 «-0.1» invalid-probability: the probability `-0.1` is negative
        6 «30» invalid-probability: the probability `30` is above 1
        6 «1e-400» invalid-probability: the probability `1e-400` is too small for a 64-bit float
        6 «0.5, 0.48» invalid-probability: the probabilities of `Road` sum to 0.98, not 1
        6 «0, 0» invalid-probability: the probabilities of `Road` sum to 0, not 1
        6 «0.9 0.1 0.2» invalid-probability: the probabilities of `Road` given `(yes)` sum to 1.1, not 1
        6 «NaN» syntax-error: expected a number, found `NaN`
    "#]]
    .assert_eq(&of_blocks(&[
        "(Road) { table -0.1, 1.1; }",
        "(Road) { table 30, 70; }",
        "(Road) { table 1e-400, 1; }",
        "(Road) { table 0.5, 0.48; }",
        "(Road) { table 0, 0; }",
        "(Road | Rain) { table 0.9 0.1 0.2 0.8; }",
        "(Road) { table NaN, 1; }",
    ]));
}

#[test]
fn a_cycle_is_named_from_parent_to_child() {
    let triangle = skeleton([("z", "a"), ("a", "c"), ("b", "a"), ("c", "b")]);
    expect![[r#"
        6 «a» cyclic-network: `a` depends on itself: `a` -> `b` -> `c` -> `a`
        2 «a» cyclic-network: `a` depends on itself: `a` -> `a`
    "#]]
    .assert_eq(&(errors(&triangle) + &errors(&skeleton([("a", "a")]))));
}

#[test]
fn text_that_is_no_network_is_a_syntax_error() {
    let texts = [
        "",
        "network empty {}",
        "<?xml version=\"1.0\"?>",
        "variable a { type continuous; }",
        "variable a { type discrete [2] { x,\n",
        "variable \"a {\n\"",
        "network a { property b }",
        "\n/* open",
        "probability (a | b) { (x) 1, 0\n (y) 0, 1; }",
    ];
    expect![[r#"
        1 «» syntax-error: the file declares no variable
        1 «}» syntax-error: the file declares no variable
        1 «<?xml» syntax-error: expected `network`, `variable` or `probability`, found `<?xml`
        1 «continuous» syntax-error: expected `discrete`, found `continuous`
        1 «,» syntax-error: the file ends here, but a state or `}` must follow
        1 «"» syntax-error: this quote is not closed on its line
        1 «property» syntax-error: this property has no closing `;`
        2 «/*» syntax-error: this comment has no closing `*/`
        2 «(» syntax-error: expected a number or `;`, found `(`
    "#]]
    .assert_eq(&texts.map(errors).concat());
    assert!(errors("variable \"a\u{1b}\"").ends_with("control character U+001B\n"));
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let whole =
        format!("{START}probability (Road | Rain) {{ /* é */ (\"yes\") 0, 1; default 1 0; }}");
    assert!(import(&whole).is_ok());
    for (end, _) in whole.char_indices() {
        assert!(!errors(&whole[..end]).is_empty());
    }
}

#[test]
fn a_program_that_would_be_too_large_to_run_is_refused() {
    let long = "x".repeat(100_000);
    let states: Vec<_> = (0..20).map(|it| it.to_string()).collect();
    let network = format!(
        "variable a {{ type discrete [1] {{ {long} }}; }} variable b {{ type discrete {{ {} }}; }}
         probability (b) {{ table {}; }} probability (a | b) {{ table {}; }}",
        states.join(" "),
        "0.05 ".repeat(20),
        "1 ".repeat(20),
    );
    let expected =
        "1 «a» too-large: with the table of `a`, the program passes the limit of 1 MiB\n";
    assert_eq!(errors(&network), expected);
}
