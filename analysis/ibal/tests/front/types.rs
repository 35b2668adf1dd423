//! Inferred types, as a hover shows them.

use crate::file::{File, assert_codes};

/// Each `$` stands before a name.
#[track_caller]
fn assert_types(marked: &str, expected: &[&str]) {
    let file = File::new(&marked.replace('$', " "));
    assert_eq!(file.codes(), [""; 0], "{:?}", file.diagnostics);
    let found: Vec<_> = marked.match_indices('$').map(|it| file.signature(it.0 + 1)).collect();
    assert_eq!(found, expected);
}

#[test]
fn each_form_has_its_type() {
    assert_types(
        "$a = flip 0.5; $b = uniform 3 + 1; $c = dist [1 : \"x y\"]; $d = <a, (b, c)>
         $e = <y: b < 2, x: c == 'z>; $f = error; $g = Cons(b++, Nil); $h = discount 0.5 in ~a",
        &[
            "a : Bool",
            "b : Int",
            "c : Symbol",
            "d : <Bool, <Int, Symbol>>",
            "e : <x: Bool, y: Bool>",
            "f : a",
            "g : List [Int]",
            "h : Bool",
        ],
    );
}

#[test]
fn decisions_parameters_arguments_and_patterns_have_signatures() {
    assert_types(
        "decide $go; decide $n from 1 .. 3; decide $s from 'a, 'b given $go
         param $p = [1, 1]; $x = pdist $p [n, 0]; obs <x, s> = <1, $t>
         f($y) = case y of # Cons($z, _) : z + 1 # Nil : 0",
        &[
            "go : Bool",
            "n : Int",
            "s : Symbol",
            "go : Bool",
            "param p  // 2 outcomes",
            "x : Int",
            "param p  // 2 outcomes",
            "t : Symbol",
            "y : List [Int]",
            "z : Int",
        ],
    );
}

#[test]
fn a_block_is_the_record_of_what_is_not_private() {
    assert_types(
        "$r = { a = 1; let b = true; private c = 2; decide d; private decide e; param p = [1]
                f(x) = x + c; obs <a, b> = <1, hidden> }
         $none = { obs r.d = true }",
        &["r : <a: Int, b: Bool, d: Bool, f: (Int) -> Int>", "none : <>"],
    );
}

#[test]
fn every_definition_is_generalised() {
    assert_types(
        "$id = fun x -> x; $same = id(id); $empty = Nil
         $all = <same 1, same true, Cons(1, empty), Cons('a, empty)>
         $compose(f, g) = fun x -> f(g(x))",
        &[
            "id : (a) -> a",
            "same : (a) -> a",
            "empty : List [a]",
            "all : <Int, Bool, List [Int], List [Symbol]>",
            "compose : ((a) -> b, (c) -> a) -> (c) -> b",
        ],
    );
}

#[test]
fn what_an_argument_touches_is_not_generalised() {
    assert_types(
        "$f(x) = let g(y) = <x, y> in <g(1), g(true)>; $h(r) = let a = r.a in a + 1",
        &["f : (a) -> <<a, Int>, <a, Bool>>", "h : (<a: Int, ..>) -> Int"],
    );
    assert_codes("f(g) = <g(1), g(true)>", &["type-error"]);
    assert_codes("f(x) = let y = x in <y + 1, ~y>", &["type-error"]);
    assert_codes("f(r) = let a = r.a in <a + 1, ~a>", &["type-error"]);
    assert_codes(
        "f(r) = let g(s) = <s.b, s == r> in <g(r), g(<b: 1, c: 2>), r.d>",
        &["type-error"],
    );
}

#[test]
fn a_run_of_functions_is_typed_by_dependency_group() {
    assert_types(
        "$both() = <id 1, id true, even 2>; $even(n) = n == 0 | odd(n - 1)
         $odd(n) = n != 0 & even(n - 1); $id(x) = x",
        &[
            "both : () -> <Int, Bool, Bool>",
            "even : (Int) -> Bool",
            "odd : (Int) -> Bool",
            "id : (a) -> a",
        ],
    );
    assert_codes("f(x) = { a = g(1); b = g(true); x }\ng(y) = f(y)", &["type-error"]);
}

#[test]
fn a_field_or_a_record_pattern_fits_any_record_that_has_it() {
    assert_types(
        "$name(r) = r.name; $older(r) = case r of # <age: n> : n > r.pet.age
         $keep(r) = if r.ok then r else r
         $all = <name(<name: 1, x: 2>), name({ name = 'a }), keep(<ok: true, more: 1>).more>
         $merge(r, s) = <r.a + s.b, r == s>",
        &[
            "name : (<name: a, ..>) -> a",
            "older : (<age: Int, pet: <age: Int, ..>, ..>) -> Bool",
            "keep : (<ok: Bool, ..>) -> <ok: Bool, ..>",
            "all : <Int, Symbol, Int>",
            "merge : (<a: Int, b: Int, ..>, <a: Int, b: Int, ..>) -> <Int, Bool>",
        ],
    );
}

#[test]
fn types_and_constructors_are_visible_in_the_whole_file() {
    assert_types(
        "$t : Forest [Int] = Cons(Node(1, Nil), Nil); $p : Both [Bool] = <second: true, first: false>
         type Both [a] = Pair [a, a]; type Pair [a, b] = <first: a, second: b>
         type Forest [a] = List [Tree [a]]; data Tree [a] = Node(a, Forest [a])",
        &["t : List [Tree [Int]]", "p : <first: Bool, second: Bool>"],
    );
}

#[test]
fn an_annotation_narrows_a_type_and_round_brackets_list_arguments() {
    assert_types(
        "$f(n, x) : (Int, a) -> a = x; $g(t) : <Int, a> -> a = error; $h(x) : a -> b = x + 1
         $k(t) : ((a, a)) -> Bool = true; $m() : () -> Int -> Int = error",
        &[
            "f : (Int, a) -> a",
            "g : (<Int, a>) -> a",
            "h : (Int) -> Int",
            "k : (<a, a>) -> Bool",
            "m : () -> (Int) -> Int",
        ],
    );
}

#[test]
fn what_has_an_error_is_of_unknown_type_and_causes_no_other() {
    let file = File::new("a = nowhere\nb = <a + 1, ~a, a.x, a(1)>");
    assert_eq!(file.codes(), ["undefined-variable"]);
    assert_eq!([0, 12].map(|at| file.signature(at)), ["a : ?", "b : <Int, Bool, ?, ?>"]);
}
