//! Faults in laws and tables.

use expect_test::expect;

use crate::file::{assert_codes, check_each};

#[test]
fn a_form_that_is_left_out_is_named() {
    let texts = [
        "wait increments count by 1.",
        "wait decrements count by 1.",
        "caused lit unless dark.",
        "possibly caused lit.",
        "observed lit at 0.",
        "strong_noconcurrency.",
        "rigid lit.",
        "caused lit if 1 {R | at = R}.",
        ":- variables R :: room. caused lit if {R | at = R}.",
        "caused lit ++ dark.",
        "caused at \\= hall.",
        "caused -(at = hall).",
        "caused {lit} & dark.",
        "caused lit if {dark}.",
        "go(at) causes lit.",
    ];
    check_each(
        &texts,
        expect![[r#"
        wait «increments» count by 1.
            unsupported: `increments` is not supported
        wait «decrements» count by 1.
            unsupported: `decrements` is not supported
        caused lit «unless» dark.
            unsupported: `unless` is not supported
        «possibly» caused lit.
            unsupported: `possibly` is not supported
        «observed» lit at 0.
            unsupported: `observed` is not supported
        «strong_noconcurrency».
            unsupported: `strong_noconcurrency` is not supported
        «rigid» lit.
            unsupported: the law `rigid` is not supported
        caused lit if «1 {R | at = R}».
            unsupported: cardinality formulas are not supported
        :- variables R :: room. caused lit if «{R | at = R}».
            unsupported: cardinality formulas are not supported
        caused «lit ++ dark».
            unsupported: a disjunction is not supported as a head
        caused «at \= hall».
            unsupported: a comparison other than `c = v` is not supported as a head
        caused «-(at = hall)».
            unsupported: the negation of anything but a Boolean constant is not supported as a head
        caused «{lit}» & dark.
            unsupported: braces are supported only around the whole head of a law
        caused lit if «{dark}».
            unsupported: braces are supported only around the whole head of a law
        go(«at») causes lit.
            unsupported: a constant as an argument is not supported
    "#]],
    );
}

#[test]
fn a_term_is_wrong_where_none_of_its_values_fits() {
    let texts = [
        "caused at = 3.",
        "caused lit if 3 \\= count.",
        "caused lit if at = count.",
        ":- variables N :: 0..2. caused count = N + 3.",
        "go(true) causes lit.",
        "caused lit if at.",
        "caused -at.",
        "caused lit if at < 1.",
        "caused count = lit + 1.",
        "caused count = 0.5.",
        "caused count = 4 / 2.",
        "caused lit if (dark & old) = true.",
        "caused lit if [\\/hall | dark].",
        "caused lit if count * 9223372036854775807 > 0.",
        ":- macros isHigh(#1) -> #1 > 1 & at > 1. caused lit if isHigh(count).",
        ":- sorts s. :- objects b(1..2) :: s. :- constants c :: s. caused c = b(3).",
    ];
    check_each(
        &texts,
        expect![[r#"
        caused at = «3».
            type-error: this is 3, but `at` is in {hall, attic}
        caused lit if «3» \= count.
            type-error: this is 3, but `count` is in {0..2}
        caused lit if at = «count».
            type-error: `count` is in {0..2}, but `at` is in {hall, attic}
        :- variables N :: 0..2. caused count = «N + 3».
            type-error: this is in {3..5}, but `count` is in {0..2}
        go(«true») causes lit.
            type-error: this is true, but the argument of `go` is in {hall, attic}
        caused lit if «at».
            type-error: `at` is in {hall, attic}, so it cannot stand as a formula
        caused -«at».
            type-error: `at` is in {hall, attic}, so it cannot stand as a formula
        caused lit if «at» < 1.
            type-error: `at` is in {hall, attic}, but an integer is needed
        caused count = «lit» + 1.
            type-error: `lit` is in {true, false}, but an integer is needed
        caused count = «0.5».
            type-error: a decimal belongs in a table or a threshold
        caused count = «4 / 2».
            type-error: `/` belongs in a table or a threshold; `//` divides integers
        caused lit if («dark & old») = true.
            type-error: a formula stands here in place of a term
        caused lit if [\/«hall» | dark].
            type-error: a quantifier binds a variable, but `hall` is an object
        caused lit if «count * 9223372036854775807» > 0.
            type-error: this can be too large for a 64-bit integer
        :- macros isHigh(#1) -> #1 > 1 & at > 1. caused lit if «isHigh(count)».
            type-error: `at` is in {hall, attic}, but an integer is needed
        :- sorts s. :- objects b(1..2) :: s. :- constants c :: s. caused c = «b(3)».
            type-error: this is in {b(3)}, but `c` is in {b(1..2)}
    "#]],
    );
}

#[test]
fn a_term_is_right_where_some_value_fits() {
    assert_codes(":- variables N :: 0..2. caused count = N + 2.", &[]);
    assert_codes(":- variables N :: 1..0. caused count = N + 9.", &[]);
    assert_codes(":- variables X :: room*. go(X) causes at = X where X \\= 3.", &[]);
}

#[test]
fn each_part_of_a_law_may_mention_only_some_constants() {
    let texts = [
        "caused lit if wait.",
        "caused lit if noaction after wait.",
        "caused lit = works.",
        "caused wait if works.",
        "caused lit after start.",
        "wait causes dark.",
        "inertial wait.",
        "exogenous hall.",
        "caused works.",
        "caused lit & wait.",
        "caused old if lit.",
        "lit causes count = 1.",
        "initially lit if works.",
        "initially start.",
        "caused lit where dark.",
        "caused lit = {true: 1, false: 0}.",
        ":- constants c :: pf. caused c = {true: count, false: 0}.",
        "wait causes count = count + 1.",
    ];
    check_each(
        &texts,
        expect![[r#"
        «caused lit if wait.»
            illegal-law: a fluent depends on an action only through `after`, but `wait` is declared `exogenousAction`
        «caused lit if noaction after wait.»
            illegal-law: here an action belongs behind `after`, but `noaction` is about actions
        «caused lit = works.»
            illegal-law: a `pf` constant is read only behind `after`, but `works` is declared `pf`
        «caused wait if works.»
            illegal-law: a law about actions cannot read a `pf` constant, but `works` is declared `pf`
        «caused lit after start.»
            illegal-law: only `initially` reads an `initpf`, but `start` is declared `initpf`
        «wait causes dark.»
            illegal-law: only a regular fluent can be caused from the step before, but `dark` is declared `sdFluent`
        «inertial wait.»
            illegal-law: only a regular fluent can be caused from the step before, but `wait` is declared `exogenousAction`
        «exogenous hall.»
            illegal-law: only a constant can be `exogenous`
        «caused works.»
            illegal-law: what is drawn from a table cannot be caused, but `works` is declared `pf`
        «caused lit & wait.»
            illegal-law: this head is about fluents, but `wait` is declared `exogenousAction`
        «caused old if lit.»
            illegal-law: a rigid constant depends only on rigid ones, but `lit` is declared `simpleFluent`
        «lit causes count = 1.»
            illegal-law: what stands before `causes` must mention an action
        «initially lit if works.»
            illegal-law: `initially` reads only fluents and `initpf` constants, but `works` is declared `pf`
        «initially start.»
            illegal-law: `initially` constrains only fluents, but `start` is declared `initpf`
        «caused lit where dark.»
            illegal-law: `where` cannot hold a constant, but `dark` is declared `sdFluent`
        «caused lit = {true: 1, false: 0}.»
            illegal-law: only a `pf` or `initpf` constant has a table, but `lit` is declared `simpleFluent`
        :- constants c :: pf. «caused c = {true: count, false: 0}.»
            illegal-law: a table cannot hold a constant, but `count` is declared `simpleFluent`
        «wait causes count = count + 1.»
            illegal-law: `count` is on both sides of this head
    "#]],
    );
}

#[test]
fn a_head_reads_itself_only_where_an_instance_does() {
    let start = ":- variables R, S :: room. :- constants on(room) :: simpleFluent.\n";
    check_each(
        &[&format!("{start}caused on(R) = on(S).")],
        expect![[r#"
        «caused on(R) = on(S).»
            illegal-law: `on(hall)` is on both sides of this head when R = hall, S = hall
    "#]],
    );
    assert_codes(&format!("{start}caused on(R) = on(S) where R \\= S."), &[]);
}

#[test]
fn a_table_has_each_value_once_and_adds_up_to_one() {
    let tables = [
        "caused c = {true: 0.5, false: 0.4}.",
        "caused c = {true: 0.5, false: 0.500000002}.",
        "caused c = {true: 1.5, false: -0.5}.",
        "caused c = {true: 1}.",
        "caused c = {true: 0.5, true: 0.5}.",
        "caused c = {true: 1/0, false: 0}.",
        "caused c = {true: 1, hall: 0}.",
        "caused c = {true: 1, false: 0} if lit.",
        "caused c = {true: 1, false: 0}. c = {true: 2}.",
        ":- variables N :: 0..1. caused c = {true: N, false: 1 - N}.",
        "caused c = {true: 1, false: 0} where 1 > 2.",
    ];
    let texts = tables.map(|it| format!(":- constants c :: pf.\n{it}"));
    check_each(
        &texts.each_ref().map(String::as_str),
        expect![[r#"
            «caused c = {true: 0.5, false: 0.4}.»
                invalid-probability: the table of `c` adds up to 0.9, and not to 1
                Scale the probabilities to add up to 1: caused c = {true: 5/9, false: 4/9}.
                Change the last probability to 0.5: caused c = {true: 0.5, false: 0.5}.
            «caused c = {true: 0.5, false: 0.500000002}.»
                invalid-probability: the table of `c` adds up to 1.000000002, and not to 1
                Scale the probabilities to add up to 1: caused c = {true: 250000000/500000001, false: 250000001/500000001}.
                Change the last probability to 0.5: caused c = {true: 0.5, false: 0.5}.
            «caused c = {true: 1.5, false: -0.5}.»
                invalid-probability: the table of `c` gives `true` 1.5, which is not from 0 to 1
            «caused c = {true: 1}.»
                invalid-probability: the table of `c` leaves out `false`
                Add `false: 0`: caused c = {true: 1, false: 0}.
            «caused c = {true: 0.5, true: 0.5}.»
                invalid-probability: the table of `c` has `true` twice
            «caused c = {true: 1/0, false: 0}.»
                invalid-probability: the table of `c` gives `true` a probability that cannot be worked out
            caused c = {true: 1, «hall»: 0}.
                type-error: this is hall, but `c` is in {true, false}
            caused c = «{»true: 1, false: 0} if lit.
                syntax-error: a table is a law by itself: `caused c = {...}`, and at most `where`
            caused c = {true: 1, false: 0}. «c = {true: 2}.»
                duplicate-definition: `c` already has a table
            :- variables N :: 0..1. «caused c = {true: N, false: 1 - N}.»
                duplicate-definition: two instances of this law each give `c` a table
            :- constants «c» :: pf.
                missing-distribution: `c` has no table
                Add an even table: caused c = {true: 0.5, false: 0.5}.
        "#]],
    );
}

#[test]
fn each_instance_of_a_table_is_checked() {
    let texts = [
        ":- variables N :: 1..5. :- constants c(1..5) :: pf. c(N) = {true: N/4, false: 1 - N/4}.",
        ":- constants c(1..5) :: pf. c(1) = {true: 1, false: 0}.",
    ];
    check_each(
        &texts,
        expect![[r#"
            :- variables N :: 1..5. :- constants c(1..5) :: pf. «c(N) = {true: N/4, false: 1 - N/4}.»
                invalid-probability: the table of `c(5)` gives `true` 1.25, which is not from 0 to 1
            :- constants «c(1..5)» :: pf. c(1) = {true: 1, false: 0}.
                missing-distribution: `c(2)` has no table, nor have 3 other `c`
                Add even tables: caused c(2) = {true: 0.5, false: 0.5}. caused c(3) = {true: 0.5, false: 0.5}. caused c(4) = {true: 0.5, false: 0.5}. caused c(5) = {true: 0.5, false: 0.5}.
        "#]],
    );
}

#[test]
fn a_minus_before_an_integer_comparison_can_be_bracketed_either_way() {
    check_each(
        &["caused lit if -count * 2 + 1 < 0."],
        expect![[r#"
        caused lit if «-»count * 2 + 1 < 0.
            surprising-grouping: this `-` negates the whole comparison, and is not the sign of a number
            Make it a sign: caused lit if (-count) * 2 + 1 < 0.
            Bracket the negated comparison: caused lit if -(count * 2 + 1 < 0).
    "#]],
    );
    assert_codes("caused lit if (-count) * 2 < 0 & -(count < 0) & -1 < count.", &[]);
    assert_codes("caused lit if -at = hall & not count = 1.", &[]);
    let twice = ":- macros low -> -count > 1. caused lit if low. caused dark if low.";
    assert_codes(twice, &["surprising-grouping"]);
}

#[test]
fn a_law_gets_only_the_first_error_that_fits() {
    assert_codes("caused lid ++ dark.", &["unsupported"]);
    assert_codes("caused lit if wait & at = 3 & lid.", &["undefined-name"]);
    assert_codes("caused lit if wait & at = 3.", &["type-error"]);
    assert_codes("caused lit if wait & works & start.", &["illegal-law"]);
}

#[test]
fn every_faulty_law_is_reported() {
    assert_codes(
        "caused if. caused lid. caused at = 3. :- constants c, d :: pf. caused d = {true: 1}.",
        &[
            "syntax-error",
            "undefined-name",
            "type-error",
            "missing-distribution",
            "invalid-probability",
        ],
    );
}
