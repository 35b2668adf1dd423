//! The renames that are refused, and why.

use expect_test::{Expect, expect};
use serde_json::json;

use super::Buffer;

#[track_caller]
fn check(language: &str, attempts: &[(&str, &str)], expected: Expect) {
    let mut buffer = Buffer::new(language);
    let refusals = attempts
        .iter()
        .map(|(program, name)| buffer.set(program).renamed(name).unwrap_err() + "\n");
    expected.assert_eq(&refusals.collect::<String>());
}

#[test]
fn rankpl_refusals() {
    let attempts = [
        ("$0x := 1;\ny := 2;", "y"),
        ("define $0f() return 1;\ndefine g() return 2;", "g"),
        ("define f($0a,\nb) return 1;", "b"),
        ("x := 1;\ndefine f($0a) return g();\ndefine g() return x;\nreturn f(2);", "x"),
        ("$0x := 1;\nreturn isDefined(y);", "y"),
        ("$0x := 1;", "WHILE"),
        ("$0x := 1;", "nrm"),
        ("$0x := 1;\nprint-x + 1;", "ranking"),
        ("define $0f() return 1;", "SIZE"),
        ("define $0f() return 1;", "main"),
        ("$0x := 1;", "_x"),
        ("$0x := 1;", "é"),
        ("$0x := 1;", ""),
    ];
    check(
        "rankpl",
        &attempts,
        expect![[r#"
            cannot rename `x` to `y`: that name is already defined on line 2
            cannot rename `f` to `g`: that name is already defined on line 2
            cannot rename `a` to `b`: that name is already defined on line 2
            cannot rename `a` to `x`: the `x` on line 3 would be captured by the definition on line 2
            cannot rename `x` to `y`: the `y` on line 2 would be captured by the definition on line 1
            cannot rename `x` to `WHILE`: that is a keyword
            cannot rename `x` to `nrm`: that is a keyword
            cannot rename `x` to `ranking`: that would cause an error: expected an expression, found `+`
            cannot rename `f` to `SIZE`: that name is built in
            cannot rename `f` to `main`: that name has a meaning of its own: the program starts there
            cannot rename `x` to `_x`: a name starts with a letter
            cannot rename `x` to `é`: a name is made of ASCII letters, digits and `_`, with no digit first
            cannot rename `x` to ``: a name is made of ASCII letters, digits and `_`, with no digit first
        "#]],
    );
}

#[test]
fn crppl_refusals() {
    let attempts = [
        ("$0x := 1;\ny := 2;", "y"),
        ("const k = 1;\nmain() { $0x := 1 }", "k"),
        ("$0x := 1;\n// expect P(y == 1) == 1", "y"),
        ("f() { $0x := 1; return 2 }", "out"),
        ("$0f() { return 2 }", "flip"),
        ("$0f() { return 2 }", "main"),
        ("$0x := 1;", "query"),
        ("$0x := 1;", "1x"),
    ];
    check(
        "crppl",
        &attempts,
        expect![[r#"
        cannot rename `x` to `y`: that name is already defined on line 2
        cannot rename `x` to `k`: that name is already defined on line 1
        cannot rename `x` to `y`: the `y` on line 2 would be captured by the definition on line 1
        cannot rename `x` to `out`: that name is built in
        cannot rename `f` to `flip`: that name is built in
        cannot rename `f` to `main`: that name has a meaning of its own: the program starts there
        cannot rename `x` to `query`: that is a keyword
        cannot rename `x` to `1x`: a name is made of ASCII letters, digits and `_`, with no digit first
    "#]],
    );
}

#[test]
fn ibal_refusals() {
    let attempts = [
        ("$0x = 1\ny = 2", "y"),
        ("y = 1\nf($0x) =\n  x + y", "y"),
        ("$0x = 1\nf(y) =\n  x + y", "y"),
        ("$0x = true\n// expect P(let y = false in x) == 1", "y"),
        ("r = <$0a: 1,\n  b: 2>", "b"),
        ("r = <$0a: 1, b: error>\nr == <a: 2, b: 1>", "c"),
        ("$0x = 1", "X"),
        ("$0x = 1", "_"),
        ("$0x = 1", "given"),
        ("data T = $0A", "a"),
        ("data T = $0A", "Nil"),
        ("data $0T = A", "Int"),
        ("data T [$0a] = A(a)", "B"),
    ];
    check(
        "ibal",
        &attempts,
        expect![[r#"
            cannot rename `x` to `y`: that name is already defined on line 2
            cannot rename `x` to `y`: the `y` on line 3 would be captured by the definition on line 2
            cannot rename `x` to `y`: the `y` on line 3 would be captured by the definition on line 2
            cannot rename `x` to `y`: the `y` on line 2 would be captured by the definition on line 2
            cannot rename `a` to `b`: that name is already defined on line 2
            cannot rename `a` to `c`: it would change places with `b`, and records are compared in the order of their fields' names, up to the first difference or error
            cannot rename `x` to `X`: only a constructor's or a type's name starts with a capital
            cannot rename `x` to `_`: `_` alone stands for a value that gets no name
            cannot rename `x` to `given`: that is a keyword
            cannot rename `A` to `a`: a constructor's name starts with a capital
            cannot rename `A` to `Nil`: that name is built in
            cannot rename `T` to `Int`: that name is built in
            cannot rename `a` to `B`: that would cause an error: a variable's name starts with a small letter: a capital marks a constructor
        "#]],
    );
}

#[test]
fn pbc_refusals() {
    let attempts = [
        (":- constants $0p :: sdFluent.\n:- macros m -> 1.", "m"),
        (":- sorts s. :- objects $0a :: s;\nb :: s.", "b"),
        (":- sorts $0s;\nt.", "t"),
        (":- query label :: $0q.\n:- query label :: r.", "r"),
        (":- constants $0p :: sdFluent;\nq :: abnormalFluent.", "ab"),
        (":- sorts s. :- objects $0a, b :: s. constraint a @< b.", "c"),
        (":- sorts $0s.", "action"),
        (":- constants $0p :: sdFluent.", "none"),
        (":- constants $0p :: sdFluent.", "after"),
        (":- constants $0p :: sdFluent.", "p q"),
    ];
    check(
        "pbc",
        &attempts,
        expect![[r#"
        cannot rename `p` to `m`: that name is already defined on line 2
        cannot rename `a` to `b`: that name is already defined on line 2
        cannot rename `s` to `t`: that name is already defined on line 2
        cannot rename `q` to `r`: that name is already defined on line 2
        cannot rename `p` to `ab`: that name is already defined on line 2
        cannot rename `a` to `c`: it would change places with `b`, and `@<` orders objects by their names
        cannot rename `s` to `action`: that name is built in
        cannot rename `p` to `none`: that name is built in
        cannot rename `p` to `after`: that is a keyword
        cannot rename `p` to `p q`: a name is made of ASCII letters, digits and `_`, with no digit first
    "#]],
    );
}

#[test]
fn prepare_says_why_something_cannot_be_renamed() {
    let attempts = [
        ("rankpl", "return si$0ze([]);"),
        ("rankpl", "RET$0URN 1;"),
        ("rankpl", "return $0y;"),
        ("rankpl", "return 1 $0+ 2;"),
        ("rankpl", "define $0main() return 1;"),
        ("crppl", "f() { $0out := 1 }"),
        ("crppl", "$0x := 1;\ny := 2 2 x;"),
        ("ibal", "$0Nil"),
        ("pbc", ":- $0sorts s."),
        ("pbc", ":- query label :: $00. :- query maxstep :: 1."),
    ];
    let refusals = attempts.map(|(language, program)| {
        let response = Buffer::new(language).set(program).respond("prepareRename", json!({}));
        format!("{}\n", response["error"]["message"].as_str().unwrap())
    });
    expect![[r#"
        cannot rename `size`: it is built in
        cannot rename `RETURN`: it is a keyword
        cannot rename `y`: it is not defined
        there is no name here to rename
        cannot rename `main`: the program starts there
        cannot rename `out`: it holds the function's result
        cannot rename `x`: a syntax error hides what it means on line 2
        cannot rename `Nil`: it is built in
        cannot rename `sorts`: it is a keyword
        cannot rename `0`: the queries without a label are numbered around it
    "#]]
    .assert_eq(&refusals.concat());
}
