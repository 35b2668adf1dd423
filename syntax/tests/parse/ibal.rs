use expect_test::expect;
use surmise_syntax::ibal::{SYNTAX, parse_expression};

use crate::{check_one_error, check_outlines, deletions_with_several_errors};

#[test]
fn operators_bind_by_level_and_open_forms_reach_right() {
    check_outlines(
        &SYNTAX,
        &[
            "a | b & ~c = d",
            "1 - 2 * -x - -3",
            "uniform n + 1",
            "1 + if a then 1 else if b then 2 else 3 * 4",
            "flip 1/3 | flip 1e-3",
            "f x.a + g(y).obs++",
            "case a of # 0 : case b of # _ -> 1 # * -> 2",
            "let x = 1 in obs x = 1 in discount 0.9 in x",
        ],
        expect![[r#"
            CHAIN(VARIABLE(a) | CHAIN(VARIABLE(b) & CHAIN(PREFIX(~ VARIABLE(c)) = VARIABLE(d))))
            CHAIN(LITERAL(1) - CHAIN(LITERAL(2) * PREFIX(- VARIABLE(x))) - LITERAL(- 3))
            CHAIN(PREFIX(uniform VARIABLE(n)) + LITERAL(1))
            CHAIN(LITERAL(1) + IF(BRANCH(if VARIABLE(a) then LITERAL(1)) else BRANCH(if VARIABLE(b) then LITERAL(2)) else CHAIN(LITERAL(3) * LITERAL(4))))
            CHAIN(FLIP(flip FIGURE(1 / 3)) | FLIP(flip FIGURE(1e-3)))
            CHAIN(POSTFIX(VARIABLE(f) ARGUMENTS(POSTFIX(VARIABLE(x) SELECTION(. a)))) + POSTFIX(VARIABLE(g) ARGUMENTS(( VARIABLE(y) )) SELECTION(. obs) STEP(++)))
            CASE(case VARIABLE(a) of ARM(# LITERAL(0) : CASE(case VARIABLE(b) of ARM(# WILDCARD(_) -> LITERAL(1)) ARM(# WILDCARD(*) -> LITERAL(2)))))
            LET_IN(DEFINITION(let x = LITERAL(1)) in OBSERVATION(obs VARIABLE(x) = LITERAL(1)) in DISCOUNT(discount FIGURE(0.9) in VARIABLE(x)))
        "#]],
    );
}

#[test]
fn a_token_that_can_start_an_expression_does_not_continue_one_from_a_new_line() {
    check_outlines(
        &SYNTAX,
        &[
            "x = a\n-b",
            "x = f\n(a, b)",
            "x = a\n<b>",
            "x = f\ny = error\n'a",
            "obs x = Nil\n(x)",
            "x = a\n| b\n.c\n+ 1;;",
        ],
        expect![[r#"
            DEFINITION(x = VARIABLE(a)) PREFIX(- VARIABLE(b))
            DEFINITION(x = VARIABLE(f)) TUPLE(( VARIABLE(a) , VARIABLE(b) ))
            DEFINITION(x = VARIABLE(a)) TUPLE(< VARIABLE(b) >)
            DEFINITION(x = VARIABLE(f)) DEFINITION(y = FAILURE(error)) LITERAL('a)
            OBSERVATION(obs VARIABLE(x) = CONSTRUCTION(Nil)) PAREN(( VARIABLE(x) ))
            DEFINITION(x = CHAIN(VARIABLE(a) | CHAIN(POSTFIX(VARIABLE(b) SELECTION(. c)) + LITERAL(1))))
        "#]],
    );
}

#[test]
fn an_item_is_a_definition_by_its_start() {
    check_outlines(
        &SYNTAX,
        &[
            "f x = x = 1",
            "f(a, _,) : (Int, b) -> <n: Int> = 1",
            "f(1) = 2",
            "private decide d from -1 .. 1 given [a.b, c]",
            "params p = [1, 2] q = [1/2]\nr = pdist p [1; 2]",
            "reward case x of # <in: y> : -1.5 in fix f() = f",
            "data T [a] = A | B(a, T [a])\ntype u = () -> u",
        ],
        expect![[r#"
            DEFINITION(f ARGUMENT_NAMES(x) = CHAIN(VARIABLE(x) = LITERAL(1)))
            DEFINITION(f ARGUMENT_NAMES(( a , _ , )) ANNOTATION(: FUNCTION_TYPE(TUPLE(( NAMED_TYPE(Int) , NAMED_TYPE(b) )) -> RECORD(< FIELD(n : NAMED_TYPE(Int)) >))) = LITERAL(1))
            CHAIN(POSTFIX(VARIABLE(f) ARGUMENTS(( LITERAL(1) ))) = LITERAL(2))
            DECISION(private decide d OPTIONS(from LITERAL(- 1) .. LITERAL(1)) GIVEN(given [ POSTFIX(VARIABLE(a) SELECTION(. b)) , VARIABLE(c) ]))
            PARAMETERS(params PRIOR(p = [ FIGURE(1) , FIGURE(2) ]) PRIOR(q = [ FIGURE(1 / 2) ])) DEFINITION(r = PDIST(pdist p [ LITERAL(1) ; LITERAL(2) ]))
            LET_IN(REWARD(reward CASE(case VARIABLE(x) of ARM(# RECORD(< FIELD(in : BINDER(y)) >) : FIGURE(- 1.5)))) in FUNCTION(fix f ARGUMENT_NAMES(( )) = VARIABLE(f)))
            DATA(data HEAD(T [ a ]) = VARIANT(A) | VARIANT(B ( NAMED_TYPE(a) , NAMED_TYPE(T [ NAMED_TYPE(a) ]) ))) ALIAS(type HEAD(u) = FUNCTION_TYPE(TUPLE(( )) -> NAMED_TYPE(u)))
        "#]],
    );
}

#[test]
fn an_angle_closes_the_nearest_tuple() {
    check_outlines(
        &SYNTAX,
        &["<a < b, (c > d), e >= f>", "<<>, <x-->>==y", "<fun x, y -> x> > {a > b}"],
        expect![[r#"
            TUPLE(< CHAIN(VARIABLE(a) < VARIABLE(b)) , PAREN(( CHAIN(VARIABLE(c) > VARIABLE(d)) )) , CHAIN(VARIABLE(e) >= VARIABLE(f)) >)
            CHAIN(TUPLE(< TUPLE(< >) , TUPLE(< POSTFIX(VARIABLE(x) STEP(--)) >) >) == VARIABLE(y))
            CHAIN(TUPLE(< FUNCTION(fun ARGUMENT_NAMES(x , y) -> VARIABLE(x)) >) > BLOCK({ CHAIN(VARIABLE(a) > VARIABLE(b)) }))
        "#]],
    );
}

#[test]
fn text_from_a_page_or_another_language_is_explained() {
    check_one_error(
        &SYNTAX,
        &[
            "x = ‘heads’",
            "x = error “too short”",
            "reward −1",
            "x = ¬ a ∧ b",
            "x = a\n  ∧ b",
            "x = flip 0,5",
            "x = dist [0,5 : 'a; 0,5 : 'b]",
            "x = {a = 1, b = 2}",
            "x = obs <true, _> in y",
            "x = a && b",
            "x = 'a'",
            "# a comment",
        ],
        expect![[r#"
            x = «‘»heads’
                `‘` is a curly or slanted quote: type `'` in its place
            x = error «“»too short”
                `“` is a curly quote: type `"` in its place
            reward «−»1
                `−` is a typeset minus or dash: type `-` in its place
            x = «¬» a ∧ b
                `¬` is a typeset "not": type `~` in its place
            x = a ⏎   «∧» b
                `∧` is a typeset "and": type `&` in its place
            x = flip 0«,»5
                write a decimal point here, not a comma
            x = dist [0«,»5 : 'a; 0,5 : 'b]
                write a decimal point here, not a comma
            x = {a = 1«,» b = 2}
                commas do not part a block's items: write `{a = 1; b = 2}` or the record `<a: 1, b: 2>`
            x = obs «<»true, _> in y
                `obs pattern in e` is from a later IBAL: write `obs e = pattern`
            x = a «&&» b
                IBAL writes "and" as `&`, not `&&`
            x = 'a«'»
                a symbol has one quote, before its letters: `'heads`
            «#» a comment
                this `#` belongs to no `case`; a comment starts with `//`
        "#]],
    );
}

#[test]
fn one_slip_is_one_error() {
    check_one_error(
        &SYNTAX,
        &[
            "a = 1 b = 2",
            "a = f(1\nb = 2",
            "a = if b then 1\nc = 2",
            "a + 1\nb = 2",
            "a = 1 < 2 < 3",
            "a = <if b > c then 1 else 2>",
            "a = 0.5",
            "a = flip p",
            "a = flip 1/0",
            "a = 9223372036854775808",
            "a = flip 1e-99999",
            "a = \"\\n\"",
            "a = Nil()",
            "decide d from 3 .. 1",
            "type = 3",
            "let Rain = 1",
            "obs a == 1",
            "obs n % 3 = 0",
            "obs flip 0.5 = true",
            "x = 1 in x",
            "f() = {\n  a = 1\n  a\nb = 2",
            "a = { data T = A }",
        ],
        expect![[r#"
            a = 1 «b» = 2
                two items on one line need a `;` between them
            a = f(«1» ⏎ b = 2
                expected `,` or `)` after `1`
            a = if b then «1» ⏎ c = 2
                expected `else` after `1`
            a + 1 ⏎ «b» = 2
                the expression before this must be the last item, or be given a name
            a = 1 < 2 «<» 3
                comparisons do not chain: join them with `&`
            a = <if b «>» c then 1 else 2>
                in a tuple `>` is the closing bracket: write a comparison as `(a > b)`
            a = «0.5»
                a real number is no value: it can only be a probability, a prior or a reward
            a = flip «p»
                this number must be written out: a variable cannot hold a real number
            a = flip 1/«0»
                this fraction has the denominator 0
            a = «9223372036854775808»
                this integer does not fit in 64 bits
            a = flip «1e-99999»
                an exponent must lie between -10000 and 10000
            a = «"\n"»
                `\n` is no escape: a symbol has only `\"` and `\\`
            a = Nil(«)»
                a constructor without fields is written without brackets
            decide d from 3 .. «1»
                this range is empty, since 1 is less than 3
            «type» = 3
                expected a name, but `type` is a keyword
            let «Rain» = 1
                a variable's name starts with a small letter: a capital marks a constructor
            obs a «==» 1
                an observation is written with one `=`: `obs e = pattern`
            obs n «%» 3 = 0
                put what is observed in brackets: `obs (e) = pattern`
            obs «flip» 0.5 = true
                put the expression that starts here in brackets
            x = 1 «in» x
                this `in` has no `let`, `obs` or other declaration before it
            f() = { ⏎   a = 1 ⏎   a ⏎ b = «2»
                expected `}`: the `{` of line 1 is never closed
            a = { «data» T = A }
                types are defined at the top level, outside all braces
        "#]],
    );
}

#[test]
fn each_broken_item_has_its_own_error() {
    let text = "a = (1 +)\nb = {\n  c = ]\n  d = if\n}\ne = 1\nf = ?";
    let line = |at: usize| 1 + text[..at].matches('\n').count();
    let errors = SYNTAX.parse(text).errors;
    let lines: Vec<_> = errors.iter().map(|it| line(it.range.start().into())).collect();
    assert_eq!(lines, [1, 3, 4, 7]);
}

#[test]
fn a_missing_token_is_one_error() {
    let text = "data Pet = Cat | Dog(Int)
param bias = [1, 2]
walk(n, at) : (Int, Int) -> Int =
  if n == 0 then at
  else dist [0.5 : walk(n - 1, at++); 0.5 : 0]
home = {
  private wet = flip 0.3
  pet = pdist bias [Cat, Dog(2)]
}
decide go from 'in, 'out given home.pet
reward case <go, home.pet> of
  # <'in, Cat> : 1
  # _ : -1
obs walk(2, 0) = 0
";
    assert_eq!(deletions_with_several_errors(&SYNTAX, text), [""; 0]);
}

#[test]
fn a_lone_expression_takes_the_whole_text() {
    assert_eq!(parse_expression("obs x = true in y = 1").errors, []);
    let errors = parse_expression("x; y").errors;
    assert_eq!(errors[0].message, "expected the end of the expression, found `;`");
}
