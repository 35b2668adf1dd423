//! Scopes: `undefined-variable`, `duplicate-definition` and `unused-variable`.

use expect_test::expect;

use crate::file::{assert_codes, check};

#[test]
fn a_slip_gets_a_suggestion() {
    check(
        "data Coin = Heads | Tails; weather = 1
         a = wether
         b = <Head, True, Some(1)>
         c : Bol = true",
        expect![[r#"
            error[undefined-variable]: `wether` is not defined
              a = «wether»
              = help: did you mean `weather`?
              fix: a = weather
              fix: wether = error "todo"
            error[undefined-variable]: there is no constructor `Head`
              b = <«Head», True, Some(1)>
              = help: did you mean `Heads`?
              fix: b = <Heads, True, Some(1)>
              fix: b = <'Head, True, Some(1)>
            error[undefined-variable]: there is no constructor `True`
              b = <Head, «True», Some(1)>
              = help: did you mean `true`?
              fix: b = <Head, true, Some(1)>
              fix: b = <Head, 'True, Some(1)>
            error[undefined-variable]: there is no constructor `Some`
              b = <Head, True, «Some»(1)>
              = help: declare it in a `data` type, or write the symbol `'Some`
            error[undefined-variable]: there is no type `Bol`
              c : «Bol» = true
              = help: did you mean `Bool`?
              fix: c : Bool = true
        "#]],
    );
}

#[test]
fn a_use_that_comes_too_early_points_to_the_definition() {
    check(
        "a = b
         b = 1",
        expect![[r#"
            error[undefined-variable]: `b` is not defined yet
              a = «b»
              «b» = 1  <- `b` is visible only after this definition
              = Only definitions with arguments, such as `f(x) = …`, see themselves and each other, and only with no other item between them.
        "#]],
    );
}

#[test]
fn a_duplicate_points_to_the_first() {
    check(
        "a = 1
         a = 2
         f(x, x) = 1",
        expect![[r#"
            error[duplicate-definition]: `a` is defined twice
              «a» = 2
              «a» = 1  <- the first
            error[duplicate-definition]: `x` comes twice in this argument list
              f(x, «x») = 1
              f(«x», x) = 1  <- the first
        "#]],
    );
}

#[test]
fn an_unused_function_is_renamed_in_its_own_body_too() {
    check(
        "let loop(n) = loop(n + 1) in 0",
        expect![[r#"
            warning[unused-variable]: `loop` is never used
              let «loop»(n) = loop(n + 1) in 0
              = help: if that is meant, call it `_loop`
              fix: let _loop(n) = _loop(n + 1) in 0
              fix: 0
        "#]],
    );
}

#[test]
fn a_definition_is_visible_after_itself() {
    assert_codes("x = 1; r = { x = x }", &[]);
    assert_codes("x = x", &["undefined-variable"]);
    assert_codes("f = fun n -> f(n)", &["undefined-variable"]);
    assert_codes("f = fix go(n) -> go(n); g = go", &["undefined-variable"]);
    assert_codes("decide d given d", &["undefined-variable"]);
    assert_codes("a = { b = 1 }; c = b", &["undefined-variable"]);
    assert_codes("a = (let b = 1 in b); c = b", &["undefined-variable"]);
    assert_codes("case 1 of # 0 : x # x : x", &["undefined-variable"]);
    assert_codes("a = pdist p [1]", &["undefined-variable"]);
}

#[test]
fn only_adjacent_functions_see_each_other() {
    assert_codes("f(n) = g(n);; private g(n) = h(n)\nlet h n = f(n)", &[]);
    assert_codes("f(n) = g(n); a = 1; g(n) = n", &["undefined-variable"]);
    assert_codes("f(n) = g(n); type T = Int; g(n) = n", &["undefined-variable"]);
    assert_codes("let f(n) = g(n) in let g(n) = f(n) in g", &["undefined-variable"]);
}

#[test]
fn a_name_comes_once_in_each_place() {
    assert_codes("a = 1; decide a", &["duplicate-definition"]);
    assert_codes("param a = [1]; a(x) = 1", &["duplicate-definition"]);
    assert_codes("f(x) = 1; f(y) = 2", &["duplicate-definition"]);
    assert_codes("params p = [1] p = [1] in 0", &["duplicate-definition"]);
    assert_codes("case <1, 2> of # <x, x> : x", &["duplicate-definition"]);
    assert_codes("<a: 1, a: 2>", &["duplicate-definition"]);
    assert_codes("case <a: 1> of # <a: x, a: y> : x", &["duplicate-definition"]);
    assert_codes("type T = <a: Int, a: Int>", &["duplicate-definition"]);
    assert_codes("type T = Int; data T = A", &["duplicate-definition"]);
    assert_codes("data T = A; data U = A", &["duplicate-definition"]);
    assert_codes("type T [a, a] = a", &["duplicate-definition"]);
    assert_codes("data Int = Zero", &["duplicate-definition"]);
    assert_codes("decide d from 'a, \"a\"", &["duplicate-definition"]);
}

#[test]
fn inner_scopes_and_observations_may_shadow() {
    assert_codes("a = 1; let a = a in let a = a in a", &[]);
    assert_codes("f(x, _, _) = { x = x }", &[]);
    assert_codes("a = <1, 2>; obs a = <1, a>; b = a + 1", &[]);
    assert_codes("type a = Int; a : a = 1; data T = T", &[]);
}

#[test]
fn the_list_is_built_in_unless_one_of_its_names_is_declared() {
    assert_codes("a : List [Int] = Cons(1, Nil)", &[]);
    assert_codes("data List = Empty; Nil", &["undefined-variable"]);
    assert_codes("data T = Nil; a : List [Int] = error", &["undefined-variable"]);
    assert_codes("data T = Cons(Int); Cons(1)", &[]);
}

#[test]
fn a_type_variable_needs_a_declaration_only_in_a_type_definition() {
    assert_codes("x : a = 1", &[]);
    assert_codes("type T = <a>", &["undefined-variable"]);
    assert_codes("data T [a] = A(b)", &["undefined-variable"]);
    assert_codes("x : a [Int] = 1", &["undefined-variable"]);
}

#[test]
fn only_let_and_private_definitions_can_be_unused() {
    assert_codes("a = 1; f(x) = case a of # y : 0; private decide d; 0", &[]);
    assert_codes("private a = 1", &["unused-variable"]);
    assert_codes("let a = 1; 0", &["unused-variable"]);
    assert_codes("let a = 1 in let a = 2 in a", &["unused-variable"]);
    assert_codes("private _a = 1", &[]);
    assert_codes("private a = 1; decide d given a", &[]);
    assert_codes("let answer = { let field = 1 }", &[]);
}
