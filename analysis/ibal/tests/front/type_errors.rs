//! `type-error` and `wrong-arity`.

use expect_test::expect;

use crate::file::{assert_codes, check};

#[test]
fn an_operand_says_what_its_operator_needs() {
    check(
        "a = if 1 then 'x + 1 else uniform true
         b = true++ == 'one",
        expect![[r#"
            error[type-error]: a condition must be a `Bool`, but this is an `Int`
              a = if «1» then 'x + 1 else uniform true
            error[type-error]: `+` needs an `Int`, but this is a `Symbol`
              a = if 1 then «'x» + 1 else uniform true
            error[type-error]: `uniform` needs an `Int`, but this is a `Bool`
              a = if 1 then 'x + 1 else uniform «true»
            error[type-error]: `++` needs an `Int`, but this is a `Bool`
              b = «true»++ == 'one
            error[type-error]: the other side of the comparison is an `Int`, but this is a `Symbol`
              b = true++ == «'one»
              b = «true++» == 'one  <- this is an `Int`
        "#]],
    );
}

#[test]
fn a_branch_points_to_the_one_that_it_differs_from() {
    check(
        "a = if true then 1 else { b = 2; 'one }
         c = dist [0.2 : error, 0.3 : <1, 2>, 0.5 : <1, true>]",
        expect![[r#"
            error[type-error]: an earlier branch is an `Int`, but this is a `Symbol`
              a = if true then 1 else { b = 2; «'one» }
              a = if true then «1» else { b = 2; 'one }  <- this is an `Int`
            error[type-error]: an earlier outcome is a tuple `<Int, Int>`, but this is a tuple `<Int, Bool>`
              c = dist [0.2 : error, 0.3 : <1, 2>, 0.5 : «<1, true>»]
              c = dist [0.2 : error, 0.3 : «<1, 2>», 0.5 : <1, true>]  <- this is a tuple `<Int, Int>`
              = It has a `Bool` in place of an `Int`.
        "#]],
    );
}

#[test]
fn an_argument_is_named() {
    check(
        "grow(size, plant) = size + plant.height
         a = grow(true, <width: 1>)
         b = Cons(1, Cons('x, Nil))",
        expect![[r#"
            error[type-error]: `grow` needs an `Int` for `size`, but this is a `Bool`
              a = grow(«true», <width: 1>)
              grow(«size», plant) = size + plant.height  <- the argument `size`
            error[type-error]: `grow` needs a record `<height: Int, ..>` for `plant`, but this is a record `<width: Int>`
              a = grow(true, «<width: 1>»)
              grow(size, «plant») = size + plant.height  <- the argument `plant`
              = `<width: Int>` has no field `height`.
            error[type-error]: `Cons` needs a `List [Int]` as field 2, but this is a `List [Symbol]`
              b = Cons(1, «Cons('x, Nil)»)
              = It has a `Symbol` in place of an `Int`.
        "#]],
    );
}

#[test]
fn a_missing_field_gets_a_suggestion() {
    check(
        "prof = { tough = flip 0.5 }
         a = prof.touhg
         b = <1, 2>.first",
        expect![[r#"
            error[type-error]: the record `<tough: Bool>` has no field `touhg`
              a = «prof.touhg»
              = help: did you mean `tough`?
              fix: a = prof.tough
            error[type-error]: the field `first` needs a record, not a tuple `<Int, Int>`
              b = «<1, 2>.first»
        "#]],
    );
}

#[test]
fn a_pattern_points_to_what_it_is_matched_with() {
    check(
        "a = case <1, 2> of # <_, _, _> : 1
         obs a = 'one",
        expect![[r#"
            error[type-error]: the value to match is a tuple `<Int, Int>`, but this pattern fits a tuple `<a, b, c>`
              a = case <1, 2> of # «<_, _, _>» : 1
              a = case «<1, 2>» of # <_, _, _> : 1  <- the value comes from here
            error[type-error]: the value to match is an `Int`, but this pattern fits a `Symbol`
              obs a = «'one»
              obs «a» = 'one  <- the value comes from here
        "#]],
    );
}

#[test]
fn an_annotation_is_held_against_the_value() {
    check(
        "a : Int = true
         f(x) : (Int, Int) -> Int = x",
        expect![[r#"
            error[type-error]: the annotation asks for an `Int`, but this is a `Bool`
              a : Int = «true»
              a : «Int» = true  <- the annotation
            error[type-error]: the annotation asks for a function `(Int, Int) -> Int`, but this is a function `(a) -> b`
              «f»(x) : (Int, Int) -> Int = x
              f(x) : «(Int, Int) -> Int» = x  <- the annotation
        "#]],
    );
}

#[test]
fn an_infinite_type_asks_for_data() {
    check(
        "stream(x) = <next: stream(x)>
         type Chain = <next: Chain>",
        expect![[r#"
            error[type-error]: this would need an infinite type: the result of `stream` is used as a value of type `a`, but this is a record `<next: a>`
              stream(x) = «<next: stream(x)>»
              «stream»(x) = <next: stream(x)>  <- `stream` is defined here
              = help: a value that holds its own kind needs a `data` type
            error[type-error]: the type `Chain` contains itself
              type «Chain» = <next: Chain>
              = help: only a `data` type may be recursive
        "#]],
    );
}

#[test]
fn parameters_and_values_do_not_mix() {
    check(
        "param p = [1, 1]; x = 1
         a = p
         b = pdist x [1, 2]",
        expect![[r#"
            error[type-error]: the parameter `p` is no value
              a = «p»
              param «p» = [1, 1]; x = 1  <- the parameter
              = help: draw from it with `pdist p […]`
            error[type-error]: `pdist` needs a parameter, but `x` is a variable
              b = pdist «x» [1, 2]
              param p = [1, 1]; «x» = 1  <- `x` is defined here
              = help: a parameter is declared as `param p = [1, 1]`
        "#]],
    );
}

#[test]
fn a_wrong_number_of_parts_is_counted() {
    check(
        "f(x, y) = x + y; param p = [1, 1]
         a = f(1)
         b = Cons(1)
         c = pdist p [1, 2, 3]
         d : List = Nil
         e = a(1) + 1(2)",
        expect![[r#"
            error[wrong-arity]: `f` takes 2 arguments, but is given 1
              a = «f(1)»
              «f»(x, y) = x + y; param p = [1, 1]  <- `f` is defined here
              = Its type is `(Int, Int) -> Int`.
            error[wrong-arity]: `Cons` has 2 fields, but is given 1
              b = «Cons(1)»
            error[wrong-arity]: the parameter `p` has 2 outcomes, but this lists 3
              c = «pdist p [1, 2, 3]»
              f(x, y) = x + y; param «p» = [1, 1]  <- `p` is defined here
            error[wrong-arity]: `List` takes 1 type in square brackets, but is given 0
              d : «List» = Nil
            error[type-error]: only a function can be called, but this is an `Int`
              e = a(1) + «1»(2)
        "#]],
    );
}

#[test]
fn infinite_types_are_found_through_every_kind_of_type() {
    assert_codes("f(x) = x(x)", &["type-error"]);
    assert_codes("f(x) = x == Cons(x, Nil)", &["type-error"]);
    assert_codes("f(r) = r.next == r", &["type-error"]);
    assert_codes("f(r, s) = <r.a == s, s.b, r == s>", &["type-error"]);
    assert_codes("f(r) = <r.a, r == <a: 1, b: r>>", &["type-error"]);
    assert_codes("f(x) = let t = <x> in t == <t>", &["type-error"]);
    assert_codes("type A = <B>; type B = <A>", &["type-error"]);
}

#[test]
fn shapes_of_different_kinds_differ() {
    assert_codes("<1, 2> == <1, 2, 3>", &["type-error"]);
    assert_codes("<a: 1> == <1>", &["type-error"]);
    assert_codes("<a: 1> == <a: 1, b: 2>", &["type-error"]);
    assert_codes("case <a: 1> of # <x> : x", &["type-error"]);
    assert_codes("case <a: 1> of # <b: x, c: y> : x", &["type-error"]);
    assert_codes("data A = A; data B = B; A == B", &["type-error"]);
    assert_codes("'a < 'b", &["type-error", "type-error"]);
    assert_codes("{} == <>", &[]);
}

#[test]
fn options_share_one_type() {
    assert_codes("decide d from 1, 'a", &["type-error"]);
    assert_codes("decide d from 'a .. 3", &["type-error"]);
    assert_codes("param p = [1]; decide d given p", &["type-error"]);
}

#[test]
fn every_use_with_parts_has_its_arity_checked() {
    assert_codes("case Nil of # Cons(x) : 1", &["wrong-arity"]);
    assert_codes("Cons", &["wrong-arity"]);
    assert_codes("Nil(1)", &["wrong-arity"]);
    assert_codes("f(n) = f(n, 1)", &["wrong-arity"]);
    assert_codes("(fun x -> x)()", &["wrong-arity"]);
    assert_codes("a : Int [Bool] = 1", &["wrong-arity"]);
    assert_codes("f(g) = <g(1), g(1, 2)>", &["wrong-arity"]);
}
