use expect_test::expect;

use crate::file::{assert_codes, check};

#[test]
fn operators_conditions_and_probabilities_demand_their_types() {
    check(
        r#"if 1 { skip }
        a := true + 1;
        b := "a" < "b";
        c := 1 == "1";
        d := !2;
        e := 1 [0.5] "one";
        { skip } [true] { skip }
        f := flip(false);"#,
        expect![[r#"
            error[type-error]: a condition must be a boolean, but this is a number
              if «1» { skip }
              = help: compare it, as in `x != 0`, or draw with it, as in `flip(p)`
            error[type-error]: `+` works on numbers, but this is a boolean
              a := «true» + 1;
            error[type-error]: `<` works on numbers, but this is a string
              b := «"a"» < "b";
              = Only `==` and `!=` compare strings.
            error[type-error]: the left side of `==` is a number, but this is a string
              c := 1 == «"1"»;
            error[type-error]: `!` works on booleans, but this is a number
              d := !«2»;
            error[type-error]: the first option of this choice is a number, but this is a string
              e := 1 [0.5] «"one"»;
            error[type-error]: a probability must be a number, but this is a boolean
              { skip } [«true»] { skip }
            error[type-error]: `flip` takes a number, but this is a boolean
              f := flip(«false»);
        "#]],
    );
}

#[test]
fn a_variable_keeps_one_type() {
    check(
        "x := 1;\nx := \"one\";\nb := 2;\nbool b;\nstring b;",
        expect![[r#"
        error[type-error]: `x` is a number, but this is a string
          x := «"one"»;
          x := «1»;  <- this makes `x` a number
        error[type-error]: `b` is a boolean, but this is a number
          b := «2»;
          bool «b»;  <- this makes `b` a boolean
        error[type-error]: `b` is declared a string here, but is already a boolean
          string «b»;
          bool «b»;  <- this makes it a boolean
    "#]],
    );
}

#[test]
fn int_and_rat_are_one_type() {
    assert_codes("int a; rat b; a := b; rat a; int a = 2", &[]);
}

#[test]
fn a_wrong_argument_or_use_of_a_result_is_reported_in_the_caller() {
    check(
        "main() { x := twice(true); while twice(1) {} }\ntwice(n) { return 2 * n }",
        expect![[r#"
            error[type-error]: the parameter `n` of `twice` is a number, but this is a boolean
              main() { x := twice(«true»); while twice(1) {} }
              twice(n) { return 2 * «n» }  <- this makes the parameter `n` of `twice` a number
            error[type-error]: a condition must be a boolean, but this is a number
              main() { x := twice(true); while «twice(1)» {} }
              twice(n) { return «2 * n» }  <- this makes the result of `twice` a number
              = help: compare it, as in `x != 0`, or draw with it, as in `flip(p)`
        "#]],
    );
}

#[test]
fn a_parameter_has_one_type_over_the_whole_file() {
    check(
        "same(v) { out := v }\na := same(1);\nb := same(true);",
        expect![[r#"
        error[type-error]: the parameter `v` of `same` is a number, but this is a boolean
          b := same(«true»);
          a := same(«1»);  <- this makes the parameter `v` of `same` a number
    "#]],
    );
}

#[test]
fn a_declared_result_or_constant_must_get_its_type() {
    check(
        "const bool sure = 1;\nstring f() { return 1 }",
        expect![[r#"
        error[type-error]: `sure` is a boolean, but this is a number
          const bool sure = «1»;
          const bool «sure» = 1;  <- this makes `sure` a boolean
        error[type-error]: the result of `f` is a string, but this is a number
          string f() { return «1» }
          string «f»() { return 1 }  <- this makes the result of `f` a string
    "#]],
    );
}

#[test]
fn a_void_function_neither_sets_nor_gives_a_result() {
    check(
        "void f() { return 1 }\nvoid g() { out := true; return }\nf(); x := g();",
        expect![[r#"
            error[type-error]: `f` is `void`, so it cannot set a result
              void f() { return «1» }
              = help: remove `void`, or put the result's type in its place
            error[type-error]: `g` is `void`, so it cannot set a result
              void g() { out := «true»; return }
              = help: remove `void`, or put the result's type in its place
            error[type-error]: `g` is `void`, so it gives no result
              f(); x := «g()»;
        "#]],
    );
}

#[test]
fn a_constant_neither_samples_nor_calls() {
    check(
        "f() {}\nconst a = f();\nconst b = uniform(2);\nconst c = 1 [0.5] 2;\nconst d = abs(-1);",
        expect![[r#"
            error[type-error]: a constant cannot call the function `f`
              const a = «f()»;
            error[type-error]: a constant cannot sample: it has one value in every run
              const b = «uniform(2)»;
            error[type-error]: a constant cannot sample: it has one value in every run
              const c = «1 [0.5] 2»;
        "#]],
    );
}

#[test]
fn an_unknown_name_or_a_wrong_call_causes_no_type_error() {
    assert_codes("x := y + 1; if y { skip }", &["undefined-variable"; 2]);
    assert_codes("f(bool _a) {} f(1, 2)", &["wrong-arity"]);
}
