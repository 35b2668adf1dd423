use expect_test::expect;
use surmise_syntax::rankpl::SYNTAX;

use crate::{check_one_error, check_outlines, deletions_with_several_errors};

#[test]
fn operators_bind_by_level_and_choice_is_loosest() {
    check_outlines(
        &SYNTAX,
        &[
            "x := a & b | c =< -d[i][j] * e + f",
            "x := a ? b : c <<n>> d <<m>> <<i ... j>>",
            "x := [infer(f()), [a ... b], []]",
        ],
        expect![[r#"
            ASSIGN_STMT(VARIABLE_TARGET(x) := CHAIN(VARIABLE(a) & VARIABLE(b) | CHAIN(VARIABLE(c) =< CHAIN(CHAIN(PREFIX(- INDEX(VARIABLE(d) [ VARIABLE(i) ] [ VARIABLE(j) ])) * VARIABLE(e)) + VARIABLE(f)))))
            ASSIGN_STMT(VARIABLE_TARGET(x) := CHOICE(CONDITIONAL(VARIABLE(a) ? VARIABLE(b) : VARIABLE(c)) DEGREE(<< VARIABLE(n) >>) VARIABLE(d) DEGREE(<< VARIABLE(m) >>) RANGE_CHOICE(<< VARIABLE(i) ... VARIABLE(j) >>)))
            ASSIGN_STMT(VARIABLE_TARGET(x) := ARRAY([ INFER(infer ( CALL(f ARGUMENTS(( ))) )) , RANGE([ VARIABLE(a) ... VARIABLE(b) ]) , ARRAY([ ]) ]))
        "#]],
    );
}

#[test]
fn a_continuation_joins_the_nearest_open_statement() {
    check_outlines(
        &SYNTAX,
        &[
            "if a if b then skip else block",
            "either skip or either skip; or block; or reset",
            "nrm (n) skip exc block",
            "normally skip; exceptionally (n) block",
        ],
        expect![[r#"
            IF_STMT(if VARIABLE(a) IF_STMT(if VARIABLE(b) then KEYWORD_STMT(skip) else KEYWORD_STMT(block)))
            EITHER_STMT(either KEYWORD_STMT(skip) or EITHER_STMT(either KEYWORD_STMT(skip ;) or KEYWORD_STMT(block ;) or KEYWORD_STMT(reset)))
            NORMALLY_STMT(nrm DEGREE(( VARIABLE(n) )) KEYWORD_STMT(skip) exc KEYWORD_STMT(block))
            NORMALLY_STMT(normally KEYWORD_STMT(skip ;)) EXCEPTIONALLY_STMT(exceptionally DEGREE(( VARIABLE(n) )) KEYWORD_STMT(block))
        "#]],
    );
}

#[test]
fn brackets_are_read_by_what_follows_them() {
    check_outlines(
        &SYNTAX,
        &["observe-l (n) a", "obs-J (a) == b", "while (a) [s, x] := b", "for (x[i] in a) x++"],
        expect![[r#"
            SOFT_OBSERVE_STMT(observe-l DEGREE(( VARIABLE(n) )) VARIABLE(a))
            SOFT_OBSERVE_STMT(obs-J CHAIN(PAREN(( VARIABLE(a) )) == VARIABLE(b)))
            WHILE_STMT(while PAREN(( VARIABLE(a) )) ASSIGN_STMT(ARRAY_TARGET([ VARIABLE_TARGET(s) , VARIABLE_TARGET(x) ]) := VARIABLE(b)))
            FOR_IN_STMT(for ( VARIABLE_TARGET(x [ VARIABLE(i) ]) in VARIABLE(a) ) STEP_STMT(VARIABLE_TARGET(x) ++))
        "#]],
    );
}

#[test]
fn keywords_are_all_lower_or_all_upper_case() {
    check_outlines(
        &SYNTAX,
        &["DEFINE $f(a) { RETURN TRUE }", "Skip := “a”", "print-x", "for (i := a; b; i--) ;"],
        expect![[r#"
            DEFINITION(DEFINE $ f PARAMETERS(( PARAMETER(a) )) BLOCK({ KEYWORD_STMT(RETURN LITERAL(TRUE)) }))
            ASSIGN_STMT(VARIABLE_TARGET(Skip) := LITERAL(“a”))
            KEYWORD_STMT(print PREFIX(- VARIABLE(x)))
            FOR_STMT(for ( ASSIGN_STMT(VARIABLE_TARGET(i) := VARIABLE(a)) ; VARIABLE(b) ; STEP_STMT(VARIABLE_TARGET(i) --) ) EMPTY_STMT(;))
        "#]],
    );
}

#[test]
fn one_slip_is_one_error() {
    check_one_error(
        &SYNTAX,
        &[
            "x := 1 + ;\ny := 2",
            "x := 1\ny := 2",
            "x :=\ny := 2",
            "x = 1;\ny := 2",
            "observe x = 1;\ny := 2",
            "x := (1 <<2 3;\ny := 2",
            "x := \"open;\ny := 2",
            "x := 2147483648",
            "f(1);\ny := 2",
            "whle (x > 0) { x := 0 }\ny := 2",
            "for (i := 0; i < 3) { skip }\ny := 2",
            "if (x > ) then skip else block;\ny := 2",
            "either skip;\ny := 2",
            "define f(a, { skip }\ny := 2",
            "define f() { skip;\ndefine g() { skip }",
            "skip; }\ny := 2",
            "skip; // first this; then that\nf := 2",
        ],
        expect![[r#"
            x := 1 + «;» ⏎ y := 2
                expected an expression, found `;`
            x := «1» ⏎ y := 2
                expected `;` after `1`
            x «:=» ⏎ y := 2
                expected an expression after `:=`
            x «=» 1; ⏎ y := 2
                an assignment is written with `:=`
            observe x «=» 1; ⏎ y := 2
                a comparison is written with `==`
            x := (1 <<2 «3»; ⏎ y := 2
                expected `>>`, found `3`
            x := «"open;» ⏎ y := 2
                this is a string with no closing quote
            x := «2147483648»
                this integer is too large: the largest is 2147483647
            «f»(1); ⏎ y := 2
                a call cannot stand alone: assign its result, as in `x := f();`
            «whle» (x > 0) { x := 0 } ⏎ y := 2
                expected a keyword such as `if`, `while` or `for`, found `whle`
            for (i := 0; i < 3«)» { skip } ⏎ y := 2
                expected `;`, found `)`
            if (x > «)» then skip else block; ⏎ y := 2
                expected an expression, found `)`
            either skip«;» ⏎ y := 2
                expected `or` after `;`
            define f(a, «{» skip } ⏎ y := 2
                expected a parameter's name, found `{`
            define f() { skip«;» ⏎ define g() { skip }
                expected `}`: the `{` of line 1 is never closed
            skip; «}» ⏎ y := 2
                unexpected `}`
            skip; «/»/ first this; then that ⏎ f := 2
                a comment starts with `#`
        "#]],
    );
}

#[test]
fn errors_in_two_statements_are_both_reported() {
    assert_eq!(SYNTAX.parse("{ x := ; y := * }\nz := 1 + ;").errors.len(), 3);
}

#[test]
fn no_missing_token_gives_two_errors() {
    let program = r#"
define pick(low, name) {
  x := <<0 ... 4>> <<1>> low;
  observe x >= low & name != "x";
  return x;
}
[a, b] := [pick(1, "a"), 2];
if (a > 2) then {
  normally (2) { b := 1 } exceptionally { b := 2 }
} else {
  either { a++ } or { skip }
}
for (i := 0; i < 3; i++) {
  c[i] := a > 1 ? 1 : 0;
}
while (a > 0) do {
  a := a - 1;
}
return a;
"#;
    assert_eq!(deletions_with_several_errors(&SYNTAX, program), [""; 0]);
}
