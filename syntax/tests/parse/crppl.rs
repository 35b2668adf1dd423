use expect_test::expect;
use surmise_syntax::crppl::{SYNTAX, parse_expression};

use crate::{check_one_error, check_outlines, deletions_with_several_errors};

#[test]
fn operators_bind_by_level_and_choice_is_loosest() {
    check_outlines(
        &SYNTAX,
        &["x := a || b && !c", "x = a = -b * c - d + e", "x := a + b [p] c [q [r] s] (d)"],
        expect![[r#"
            ASSIGN_STMT(x := CHAIN(VARIABLE(a) || CHAIN(VARIABLE(b) && PREFIX(! VARIABLE(c)))))
            ASSIGN_STMT(x = CHAIN(VARIABLE(a) = CHAIN(CHAIN(PREFIX(- VARIABLE(b)) * VARIABLE(c)) - VARIABLE(d) + VARIABLE(e))))
            ASSIGN_STMT(x := CHOICE(CHAIN(VARIABLE(a) + VARIABLE(b)) CHANCE([ VARIABLE(p) ]) VARIABLE(c) CHANCE([ CHOICE(VARIABLE(q) CHANCE([ VARIABLE(r) ]) VARIABLE(s)) ]) PAREN(( VARIABLE(d) ))))
        "#]],
    );
}

#[test]
fn two_slashes_are_a_fraction_only_between_digits() {
    check_outlines(
        &SYNTAX,
        &[
            "x := 1//3",
            "x := 1 //3",
            "x := 1// 3",
            "x := a1//3",
            "x := 0.5//3",
            "x := /* / */ 1e-30",
        ],
        expect![[r#"
            ASSIGN_STMT(x := LITERAL(1//3))
            ASSIGN_STMT(x := LITERAL(1))
            ASSIGN_STMT(x := LITERAL(1))
            ASSIGN_STMT(x := VARIABLE(a1))
            ASSIGN_STMT(x := LITERAL(0.5))
            ASSIGN_STMT(x := LITERAL(1e-30))
        "#]],
    );
}

#[test]
fn a_function_differs_from_a_call_by_its_block() {
    check_outlines(
        &SYNTAX,
        &["f(a) { return }", "f(a); { skip }", "void f(int a, b) {}", "const rat p = 1; int x;"],
        expect![[r#"
            FUNCTION(f PARAMETERS(( PARAMETER(a) )) BLOCK({ KEYWORD_STMT(return) }))
            CALL_STMT(CALL(f ARGUMENTS(( VARIABLE(a) ))) ;) BLOCK({ KEYWORD_STMT(skip) })
            FUNCTION(TYPE(void) f PARAMETERS(( PARAMETER(TYPE(int) a) , PARAMETER(b) )) BLOCK({ }))
            CONSTANT(const TYPE(rat) p = LITERAL(1) ;) ASSIGN_STMT(TYPE(int) x ;)
        "#]],
    );
}

#[test]
fn runs_of_branches_are_flat() {
    check_outlines(
        &SYNTAX,
        &[
            "if a then {} else if b {} else { abort }",
            "{} [p] {} [q] {} {}",
            "query { do {} while a; while b { observe(c) } }",
        ],
        expect![[r#"
            IF_STMT(BRANCH(if VARIABLE(a) then BLOCK({ })) else BRANCH(if VARIABLE(b) BLOCK({ })) else BLOCK({ KEYWORD_STMT(abort) }))
            CHOICE_STMT(BLOCK({ }) CHANCE([ VARIABLE(p) ]) BLOCK({ }) CHANCE([ VARIABLE(q) ]) BLOCK({ })) BLOCK({ })
            QUERY_STMT(query BLOCK({ DO_STMT(do BLOCK({ }) while VARIABLE(a) ;) WHILE_STMT(while VARIABLE(b) BLOCK({ KEYWORD_STMT(observe PAREN(( VARIABLE(c) ))) })) }))
        "#]],
    );
}

#[test]
fn one_slip_in_a_statement_is_one_error() {
    check_one_error(
        &SYNTAX,
        &[
            "x := (1 + ;\ny := 2",
            "x := 1\ny := 2",
            "x :=\ny := 2",
            "x := a < b < c; y := 2",
            "x := a & b; y := 2",
            "x := \"open;\ny := 2",
            "x := 1; /* open",
            "obsrve x > 1;\ny := 2",
            "whle (x > 0) { x := 0 }\ny := 2",
            "iff x { skip } else { skip }\ny := 2",
            "if x y := 1;\nz := 2",
            "{ skip } [0.5 { skip }\ny := 2",
            "if a { skip };\nelse { skip }",
        ],
        expect![[r#"
            x := (1 + «;» ⏎ y := 2
                expected an expression, found `;`
            x := 1 ⏎ «y» := 2
                expected `;`, found `y`
            x := ⏎ «y» := 2
                expected an expression, found `y`
            x := a < b «<» c; y := 2
                comparisons do not chain: join them with `&&`
            x := a «&» b; y := 2
                expected `;`, found `&`
            x := «"open;» ⏎ y := 2
                this is a string with no closing quote
            x := 1; «/* open»
                this is a comment with no closing `*/`
            obsrve «x» > 1; ⏎ y := 2
                expected `:=` or `=`, found `x`
            whle (x > 0) «{» x := 0 } ⏎ y := 2
                expected `;`, found `{`
            iff «x» { skip } else { skip } ⏎ y := 2
                expected `:=` or `=`, found `x`
            if x «y» := 1; ⏎ z := 2
                expected `{`, found `y`
            { skip } [0.5 «{» skip } ⏎ y := 2
                expected `]`, found `{`
            if a { skip }; ⏎ «else» { skip }
                expected a statement, found `else`
        "#]],
    );
}

#[test]
fn one_slip_in_a_definition_is_one_error() {
    check_one_error(
        &SYNTAX,
        &[
            "f(a, { skip }\nmain() { skip }",
            "float f(a) { skip }\nmain() { skip }",
            "f() { if a { skip }\nmain() { skip }",
            "f() x := 1; y := 2 }\nmain() { skip }",
            "f() { if a\nx := 1; y := 2 } }\nmain() { skip }",
            "f() { skip } }\nmain() { skip }",
            "main() { const n = 3; skip }",
            "const n 3;\nmain() { skip }",
        ],
        expect![[r#"
            f(a, «{» skip } ⏎ main() { skip }
                expected a parameter's name, found `{`
            «float» f(a) { skip } ⏎ main() { skip }
                expected `int`, `rat`, `bool` or `string` before a name, found `float`
            f() { if a { skip } ⏎ «main»() { skip }
                expected `}`: the `{` of line 1 is never closed
            f() «x» := 1; y := 2 } ⏎ main() { skip }
                expected `;`, found `x`
            f() { if a ⏎ «x» := 1; y := 2 } } ⏎ main() { skip }
                expected `{`, found `x`
            f() { skip } «}» ⏎ main() { skip }
                unexpected `}`
            main() { «const» n = 3; skip }
                constants and functions are defined at the top level, outside all braces
            const n «3»; ⏎ main() { skip }
                expected `:=` or `=`, found `3`
        "#]],
    );
}

#[test]
fn a_literal_with_no_value_is_an_error() {
    check_one_error(
        &SYNTAX,
        &["x := 1//00", "x := 1e10001", "x := 1e-99999999999", r#"x := "a\n""#],
        expect![[r#"
            x := «1//00»
                this fraction has the denominator 0
            x := «1e10001»
                an exponent must lie between -10000 and 10000
            x := «1e-99999999999»
                an exponent must lie between -10000 and 10000
            x := «"a\n"»
                `\n` is no escape: a string has only `\"` and `\\`
        "#]],
    );
}

#[test]
fn errors_in_two_statements_are_both_reported() {
    assert_eq!(SYNTAX.parse("f() { x := ; y := * }\ng() { z := 1 + }").errors.len(), 3);
}

#[test]
fn no_missing_token_gives_two_errors() {
    let program = r#"
const rat p = 1//3;
int pick(int low, name) {
  query {
    out := uniform(4) [p] low;
    observe out >= low && name != "x";
  }
  return out;
}
tick() { skip }
main() {
  a := pick(1, "a");
  if a > 2 {
    { b := 1 } [p] { b := 2 }
  } else if a == 1 then {
    do { a := a - 1 } while a > 0;
  } else {
    while flip(p) { tick() }
  }
}
"#;
    assert_eq!(deletions_with_several_errors(&SYNTAX, program), [""; 0]);
}

#[test]
fn a_lone_expression_must_be_the_whole_text() {
    let messages =
        |text| parse_expression(text).errors.into_iter().map(|e| e.message).collect::<Vec<_>>();
    assert_eq!(messages(" f(1) [0.5] 2 "), [""; 0]);
    assert_eq!(messages(""), ["expected an expression, found the end of the file"]);
    assert_eq!(messages("1; x := 2"), ["expected the end of the expression, found `;`"]);
}
