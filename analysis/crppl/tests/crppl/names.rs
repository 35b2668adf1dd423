use expect_test::expect;
use surmise_core::Language;
use surmise_crppl::Crppl;

use crate::file::{File, assert_codes, check};

#[test]
fn an_undefined_variable_suggests_a_name_in_scope() {
    check(
        "const limit = 3;
        f() { out := total }
        main() { total := limt; b := True; c := totl + f() }",
        expect![[r#"
            error[undefined-variable]: `total` is set nowhere in `f`, and is no constant
              f() { out := «total» }
              fix: Declare the variable `total`: f() { rat total; out := total }
            error[undefined-variable]: `limt` is set nowhere in `main`, and is no constant
              main() { total := «limt»; b := True; c := totl + f() }
              = help: did you mean `limit`?
              fix: Change to `limit`: main() { total := limit; b := True; c := totl + f() }
              fix: Declare the variable `limt`: main() { rat limt; total := limt; b := True; c := totl + f() }
            error[undefined-variable]: `True` is set nowhere in `main`, and is no constant
              main() { total := limt; b := «True»; c := totl + f() }
              = help: did you mean `true`?
              fix: Change to `true`: main() { total := limt; b := true; c := totl + f() }
              fix: Declare the variable `True`: main() { rat True; total := limt; b := True; c := totl + f() }
            error[undefined-variable]: `totl` is set nowhere in `main`, and is no constant
              main() { total := limt; b := True; c := «totl» + f() }
              = help: did you mean `total`?
              fix: Change to `total`: main() { total := limt; b := True; c := total + f() }
              fix: Declare the variable `totl`: main() { rat totl; total := limt; b := True; c := totl + f() }
        "#]],
    );
}

#[test]
fn a_variable_set_anywhere_in_its_function_is_defined() {
    assert_codes("x := y; if false { int y }", &[]);
    assert_codes("int f() { out := out + 1 } int g(_n) { while out > 0 {} } x := f()", &[]);
}

#[test]
fn a_constant_sees_only_earlier_constants() {
    check(
        "const a = b;\nconst b = b;\nconst c = x;\nx := later;\nconst later = 1;",
        expect![[r#"
            error[undefined-variable]: `b` is not defined yet: a constant uses only those above it
              const a = «b»;
            error[undefined-variable]: `b` is not defined yet: a constant uses only those above it
              const b = «b»;
            error[undefined-variable]: there is no constant named `x`
              const c = «x»;
              fix: Add the constant `x`: const x = 0; const c = x;
        "#]],
    );
}

#[test]
fn an_undefined_function_suggests_a_function_or_a_built_in() {
    check(
        "roll() { out := unifrom(6) }\nx := rol() + gauss();",
        expect![[r#"
            error[undefined-function]: there is no function named `unifrom`
              roll() { out := «unifrom»(6) }
              = help: did you mean `uniform`?
              fix: Change to `uniform`: roll() { out := uniform(6) }
              fix: Add the function `unifrom`: roll() { out := unifrom(6) } unifrom(argument1) { skip }
            error[undefined-function]: there is no function named `rol`
              x := «rol»() + gauss();
              = help: did you mean `roll`?
              fix: Change to `roll`: x := roll() + gauss();
              fix: Add the function `rol`: rol() { skip } x := rol() + gauss();
            error[undefined-function]: there is no function named `gauss`
              x := rol() + «gauss»();
              fix: Add the function `gauss`: gauss() { skip } x := rol() + gauss();
        "#]],
    );
}

#[test]
fn a_call_must_have_the_right_number_of_arguments() {
    check(
        "add(a, b) { out := a + b }\nmain(n) { x := add(1) + uniform(1, 6) }",
        expect![[r#"
        error[wrong-arity]: `main` takes no parameters
          «main»(n) { x := add(1) + uniform(1, 6) }
          = help: make each a `const`, which `--set` can change
        error[wrong-arity]: `add` takes 2 arguments, but is given 1
          main(n) { x := «add(1)» + uniform(1, 6) }
        error[wrong-arity]: `uniform` takes 1 argument, but is given 2
          main(n) { x := add(1) + «uniform(1, 6)» }
    "#]],
    );
}

#[test]
fn a_function_replaces_a_built_in_and_may_share_a_name_with_a_variable_or_a_constant() {
    assert_codes("const f = 1; f() {} flip() { out := 2 } flip := flip() + f + f()", &[]);
}

#[test]
fn a_duplicate_is_reported_at_the_later_name() {
    check(
        "const n = 1;
        const n = 2;
        f() {}
        f() {}
        g(a, a) { out := a }
        h(int a) { int a; a := 2; out := a }
        main() { x := n; n := 4; n := 5 }
        skip",
        expect![[r#"
            error[duplicate-definition]: there is already a constant named `n`
              const «n» = 2;
              const «n» = 1;  <- the first is defined here
            error[duplicate-definition]: there is already a function named `f`
              «f»() {}
              «f»() {}  <- the first is defined here
            error[duplicate-definition]: `g` already has a parameter `a`
              g(a, «a») { out := a }
              g(«a», a) { out := a }  <- the parameter
            error[duplicate-definition]: `a` is a parameter, so it cannot be declared again
              h(int a) { int «a»; a := 2; out := a }
              h(int «a») { int a; a := 2; out := a }  <- the parameter
            error[duplicate-definition]: `main` is defined twice: the top-level statements form it too
              «main»() { x := n; n := 4; n := 5 }
              «skip»  <- the first top-level statement
            error[duplicate-definition]: `n` is a constant, so no variable can have its name
              main() { x := n; «n» := 4; n := 5 }
              const «n» = 1;  <- the constant
        "#]],
    );
}

#[test]
fn an_unused_variable_is_a_warning_at_its_first_appearance() {
    check(
        "f(a, _b) { spare := 1; spare := 2; out := 1 }\nmain() { x := f(1, 2) }",
        expect![[r#"
            warning[unused-variable]: the parameter `a` is never read
              f(«a», _b) { spare := 1; spare := 2; out := 1 }
              = help: if that is meant, name it `_a`
              fix: Rename to `_a`: f(_a, _b) { spare := 1; spare := 2; out := 1 }
            warning[unused-variable]: the variable `spare` is never read
              f(a, _b) { «spare» := 1; spare := 2; out := 1 }
              = help: if that is meant, name it `_spare`
              fix: Rename to `_spare`: f(a, _b) { _spare := 1; _spare := 2; out := 1 }
              fix: Remove the variable `spare`: f(a, _b) {   out := 1 }
        "#]],
    );
}

#[test]
fn a_context_changes_only_with_what_its_unit_mentions() {
    let context_of_g = |f: &str| {
        let file = File::new(&format!("g(x) {{ out := f(x) }} {f}"));
        Crppl::contexts(&file.units).remove(1)
    };
    let original = context_of_g("f(a) { out := a }");
    assert_eq!(context_of_g("bool f(b) { observe b > 2; h() } h() {} const c = 1;"), original);
    assert_eq!(context_of_g("f(a) { x := ; }"), original);
    assert_ne!(context_of_g("f(a, b) { out := a }"), original);
    assert_ne!(context_of_g("void f(a) {}"), original);
}
