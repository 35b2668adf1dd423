//! The ground constants and laws of a description.

use expect_test::{Expect, expect};
use surmise_core::Request;

use crate::file::{File, HOUSE, law_text};

/// Each law after [`HOUSE`], with the ground laws that stand at it.
fn check_laws(declarations: &str, laws: &[&str], expected: Expect) {
    let one = |law: &&str| {
        let file = File::new(&format!("{HOUSE}{declarations}\n{law}"));
        let lines = file.ground(&Request::default(), |ground| {
            let start = file.text.len() - law.len();
            let own = ground
                .description
                .laws
                .iter()
                .filter(|it| file.span(it.at.in_unit(0)).start >= start);
            own.map(|it| format!("    {}\n", law_text(it, &ground.description, &ground.formulas)))
                .collect::<String>()
        });
        format!("{law}\n{lines}")
    };
    expected.assert_eq(&laws.iter().map(one).collect::<String>());
}

#[test]
fn abbreviations_are_spelt_out() {
    let laws = [
        "caused -lit if ~dark ifcons old after wait.",
        "wait causes lit & at = hall if works.",
        "wait may cause go(hall) if lit.",
        "default -lit.",
        "exogenous lit.",
        "inertial lit if dark.",
        "nonexecutable wait if lit.",
        "constraint lit ->> dark.",
        "never lit & wait.",
        "impossible lit after wait.",
        "always lit <-> dark.",
        "caused_ab worn.",
        "initially -lit if start.",
        "caused true if lit.",
    ];
    check_laws(
        ":- constants worn :: abnormalFluent.",
        &laws,
        expect![[r#"
        caused -lit if ~dark ifcons old after wait.
            ~lit if --old & ~dark after wait
        wait causes lit & at = hall if works.
            at=hall & lit after wait & works
        wait may cause go(hall) if lit.
            {go(hall)} if lit & wait  [action]
        default -lit.
            {~lit}
        exogenous lit.
            {lit}
            {~lit}
        inertial lit if dark.
            {lit} if dark after lit
            {~lit} if dark after ~lit
        nonexecutable wait if lit.
            false after lit & wait
        constraint lit ->> dark.
            false if -(-lit | dark)
        never lit & wait.
            false if lit & wait  [action]
        impossible lit after wait.
            false if lit after wait
        always lit <-> dark.
            false after -((-dark | lit) & (-lit | dark))
        caused_ab worn.
            worn if ab after true
        initially -lit if start.
            false if --lit & start  [initially]
        caused true if lit.
    "#]],
    );
}

#[test]
fn kinds_bring_their_laws() {
    let declarations = [
        ":- constants on :: inertialFluent.",
        ":- constants worn :: abnormalFluent.",
        ":- constants pace(room) :: attribute(1..1) of go(room).",
    ];
    check_laws(
        "",
        &declarations,
        expect![[r#"
        :- constants on :: inertialFluent.
            {on} after on
            {~on} after ~on
        :- constants worn :: abnormalFluent.
            {~ab}
        :- constants pace(room) :: attribute(1..1) of go(room).
            {pace(hall)=1}  [action]
            {pace(hall)=none}  [action]
            {pace(attic)=1}  [action]
            {pace(attic)=none}  [action]
            false if -~go(hall) & pace(hall)=none  [action]
            false if -pace(hall)=none & ~go(hall)  [action]
            false if -~go(attic) & pace(attic)=none  [action]
            false if -pace(attic)=none & ~go(attic)  [action]
    "#]],
    );
}

#[test]
fn an_atom_outside_its_sorts_is_false() {
    let laws = [
        "caused count = N + 1 after count = N.",
        "default count = N + 1 & lit after count = N.",
        "caused lit if count = N + 2 ++ N = 2.",
        "caused count = 2 // N where N < 2.",
    ];
    check_laws(
        ":- variables N :: 0..2.",
        &laws,
        expect![[r#"
        caused count = N + 1 after count = N.
            count=1 after count=0
            count=2 after count=1
            false after count=2
        default count = N + 1 & lit after count = N.
            {count=1 & lit} after count=0
            {count=2 & lit} after count=1
        caused lit if count = N + 2 ++ N = 2.
            lit if count=2
            lit
        caused count = 2 // N where N < 2.
            false
            count=2
    "#]],
    );
}

#[test]
fn a_comparison_is_a_disjunction_of_atoms() {
    let laws = [
        "caused lit if count \\= 1.",
        "caused lit if 1 < count.",
        "caused lit if 3 - 2 * count = 1.",
        "caused lit if count * count > count.",
        "caused lit if count + x = 3.",
        "caused lit if dark == dark.",
        "caused lit if at @< hall & 5 @< at.",
    ];
    check_laws(
        ":- constants x :: simpleFluent(1..2).",
        &laws,
        expect![[r#"
        caused lit if count \= 1.
            lit if count=0 | count=2
        caused lit if 1 < count.
            lit if count=2
        caused lit if 3 - 2 * count = 1.
            lit if count=1
        caused lit if count * count > count.
            lit if count=2
        caused lit if count + x = 3.
            lit if (count=1 & x=2) | (count=2 & x=1)
        caused lit if dark == dark.
            lit if dark | ~dark
        caused lit if at @< hall & 5 @< at.
            lit if (at=attic | at=hall) & at=attic
    "#]],
    );
}

#[test]
fn a_head_may_read_other_constants() {
    let laws = ["caused count = x + 1 & lit.", "default count = x + 1 & lit = dark."];
    check_laws(
        ":- constants x :: simpleFluent(1..2).",
        &laws,
        expect![[r#"
        caused count = x + 1 & lit.
            count=2 if x=1
            false if x=2
            lit
        default count = x + 1 & lit = dark.
            {count=2 & lit} if dark & x=1
            {count=2 & ~lit} if x=1 & ~dark
    "#]],
    );
}

#[test]
fn a_quantifier_hides_the_variable_around_it() {
    let laws = ["caused at = R after [\\/R | go(R)] & -go(R).", "caused lit after [/\\R | go(R)]."];
    check_laws(
        ":- variables R :: room.",
        &laws,
        expect![[r#"
        caused at = R after [\/R | go(R)] & -go(R).
            at=hall after (go(attic) | go(hall)) & -go(hall)
            at=attic after (go(attic) | go(hall)) & -go(attic)
        caused lit after [/\R | go(R)].
            lit after go(attic) & go(hall)
    "#]],
    );
}

#[test]
fn a_macro_stands_for_a_whole_term_or_formula() {
    let macros = ":- macros TWO -> 1 + 1; LESS -> -TWO + 3; either(#1, #2) -> #1 ++ #2.";
    let laws = [
        "caused count = 3 * TWO - 4.",
        "caused count = LESS.",
        "caused lit if either(-dark, old) & count = 0.",
    ];
    check_laws(
        macros,
        &laws,
        expect![[r#"
        caused count = 3 * TWO - 4.
            count=2
        caused count = LESS.
            count=1
        caused lit if either(-dark, old) & count = 0.
            lit if (-dark | old) & count=0
    "#]],
    );
}

#[test]
fn constants_have_each_object_once() {
    let text = ":- sorts a >> b. :- objects 2..3, f(b) :: b2; 1..2, x :: b; 0..1, y :: a.
        :- sorts b2. :- objects f(0..1) :: b2.
        :- constants c(boolean, 1..2) :: simpleFluent(a*); d :: exogenousAction(b2+false).";
    let lines = File::new(text).ground(&Request::default(), |ground| {
        let constants = ground.description.constants.iter();
        constants.map(|it| format!("{} {:?} {}\n", it.name, it.values, it.idle)).collect::<String>()
    });
    expect![[r#"
        c(true,1) ["0", "1", "2", "y", "x", "none"] 0
        c(true,2) ["0", "1", "2", "y", "x", "none"] 0
        c(false,1) ["0", "1", "2", "y", "x", "none"] 0
        c(false,2) ["0", "1", "2", "y", "x", "none"] 0
        d ["2", "3", "f(1)", "f(2)", "f(x)", "f(0)", "false"] 6
    "#]]
    .assert_eq(&lines);
}

#[test]
fn a_table_is_exact_and_is_divided_by_its_sum() {
    let chances = |rows: &str| {
        let file = File::new(&format!(":- constants c :: pf(1..3). caused c = {{{rows}}}."));
        file.ground(&Request::default(), |it| it.description.constants[0].chances.clone())
    };
    let figures = |rows| chances(rows).iter().map(|it| it.to_f64()).collect::<Vec<_>>();
    assert_eq!(figures("3: 1 - 0.1 - 0.2, 1: 0.1 + 0.2, 2: 0"), [0.3, 0.0, 0.7]);
    assert_eq!(figures("1: 0.3333333333, 2: 0.3333333333, 3: 0.3333333333"), [1.0 / 3.0; 3]);
    let rare = chances(&format!("1: 0.{}1, 2: 1, 3: 0", "0".repeat(999)))[0];
    assert!((rare.log2() + 1000.0 * 10f64.log2()).abs() < 1e-9);
}

#[test]
fn noconcurrency_holds_only_where_its_filter_does() {
    let holds = |law| {
        File::new(law).ground(&Request::default(), |it| it.description.no_concurrency.is_some())
    };
    assert!(holds("noconcurrency where 1 < 2."));
    assert!(!holds("noconcurrency where 2 < 1."));
}
