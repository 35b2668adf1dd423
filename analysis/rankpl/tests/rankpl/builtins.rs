//! Each built-in function. Their faults are in `diagnostics.rs`.

use std::sync::Arc;

use surmise_core::Files;

use crate::harness::{Setup, check, check_values, rows, run_with};

#[test]
fn abs_min_and_max_work_on_integers() {
    check_values(&[
        ("[abs(-6), abs(0), abs(6)]", "[6, 0, 6]"),
        ("[min(4), min(4, -9, 2), max(4), max(-4, -9, -2)]", "[4, -9, 4, -2]"),
    ]);
}

#[test]
fn a_built_in_answers_to_any_letter_case() {
    check_values(&[("[ABS(-1), Size([0]), TOARRAY(newlist())]", "[1, 1, []]")]);
}

#[test]
fn size_and_len_measure_strings_and_every_collection() {
    check_values(&[
        ("[size([7, 7, 7]), len([]), len(\"four\")]", "[3, 0, 4]"),
        ("size(add(add(newSet(), 1), 1))", "1"),
        ("size(put(put(newMap(), 1, 1), 2, 1))", "2"),
        ("[size(push(newStack(), 1)), size(newList())]", "[1, 0]"),
    ]);
}

#[test]
fn a_programs_own_len_wins() {
    check("define len(x) { return -1; } return [len([0]), size([0])];", &[("[-1, 1]", 0)]);
}

#[test]
fn array_makes_empty_places_or_copies_of_one_draw() {
    check_values(&[("[array(0), array(2), array(2, \"x\")]", "[[], [null, null], [x, x]]")]);
    check("return array(3, 4 <<2>> 5);", &[("[4, 4, 4]", 0), ("[5, 5, 5]", 2)]);
}

#[test]
fn to_array_keeps_the_order_of_a_list_and_sorts_a_set() {
    check_values(&[
        ("toArray(append(append(newList(), 9), 2))", "[9, 2]"),
        ("toArray(add(add(newSet(), 9), 2))", "[2, 9]"),
    ]);
}

#[test]
fn strings_count_in_characters() {
    check_values(&[
        (r#"size("añ測😀")"#, "4"),
        (r#""añ測😀"[2]"#, "測"),
        (r#"substring("añ測😀", 1, 3)"#, "ñ測"),
        (r#"[charToInt("😀"), intToChar(241)]"#, "[128512, ñ]"),
    ]);
}

#[test]
fn substring_leaves_out_its_end_and_may_be_empty() {
    check_values(&[
        (r#"substring("valve", 0, 5)"#, "valve"),
        (r#"substring("valve", 1, 4)"#, "alv"),
        (r#"[substring("valve", 2, 2) == "", substring("valve", 5, 5) == ""]"#, "[true, true]"),
    ]);
}

#[test]
fn starts_with_tests_for_a_prefix() {
    check_values(&[
        (r#"[startsWith("valve", "val"), startsWith("valve", "")]"#, "[true, true]"),
        (r#"[startsWith("valve", "alv"), startsWith("val", "valve")]"#, "[false, false]"),
    ]);
}

#[test]
fn parse_int_reads_a_decimal_with_an_optional_sign() {
    check_values(&[
        (r#"[parseInt("007"), parseInt("+7"), parseInt("-7")]"#, "[7, 7, -7]"),
        (r#"parseInt("-2147483648")"#, "-2147483648"),
    ]);
}

#[test]
fn a_set_holds_each_value_once_whatever_the_order_of_adding() {
    check_values(&[
        ("add(add(add(newSet(), 5), 3), 5)", "Set(3, 5)"),
        ("add(add(newSet(), 5), 3) == add(add(newSet(), 3), 5)", "true"),
        ("[remove(add(newSet(), 5), 5), remove(add(newSet(), 5), 6)]", "[Set(), Set(5)]"),
        ("[contains(add(newSet(), [5]), [5]), contains(add(newSet(), 5), \"5\")]", "[true, false]"),
    ]);
}

#[test]
fn a_map_keeps_the_last_value_put_under_each_key() {
    let map = "m := put(put(put(newMap(), 8, \"old\"), 2, \"two\"), 8, \"new\");";
    for (expression, value) in [
        ("m", "Map([2 -> two], [8 -> new])"),
        ("[get(m, 8), containsKey(m, 2), containsKey(m, \"two\")]", "[new, true, false]"),
        ("[removeKey(m, 2), removeKey(m, 3) == m]", "[Map([8 -> new]), true]"),
    ] {
        check(&format!("{map} return {expression};"), &[(value, 0)]);
    }
}

#[test]
fn a_stack_gives_back_what_was_pushed_last() {
    check(
        "s := push(push(newStack(), 4), 6); return [s, peek(s), pop(s)];",
        &[("[Stack(4, 6), 6, [Stack(4), 6]]", 0)],
    );
}

#[test]
fn a_list_grows_at_its_end_and_keeps_repeats() {
    check(
        "l := append(append(append(newList(), 4), 4), 6);
         return [l, replace(l, 1, 5), valueAt(l, 2), l[0]];",
        &[("[List(4, 4, 6), List(4, 5, 6), 6, 4]", 0)],
    );
}

#[test]
fn an_update_leaves_the_original_as_it_was() {
    check(
        "s := newSet(); m := newMap(); k := newStack(); l := newList(); a := [0];
         grown := [add(s, 1), put(m, 1, 1), push(k, 1), append(l, 1)];
         b := a; b[0] := size(grown);
         return [s, m, k, l, a, b];",
        &[("[Set(), Map(), Stack(), List(), [0], [4]]", 0)],
    );
}

#[test]
fn each_type_test_accepts_its_own_type_alone() {
    let types = [
        ("isInt", "0"),
        ("isBoolean", "false"),
        ("isString", "\"0\""),
        ("isArray", "[]"),
        ("isList", "newList()"),
        ("isStack", "newStack()"),
        ("isSet", "newSet()"),
        ("isMap", "newMap()"),
    ];
    for (test, _) in types {
        for (own_test, value) in types {
            check_values(&[(&format!("{test}({value})"), &(test == own_test).to_string())]);
        }
    }
}

#[test]
fn is_defined_sees_unset_variables_empty_places_and_missing_keys() {
    check("exceptionally (3) late := 1; return isDefined(late);", &[("false", 0), ("true", 3)]);
    check(
        "a := array(2); a[1] := 0; m := put(newMap(), 1, 0);
         return [isDefined(a[0]), isDefined(a[1]), isDefined(get(m, 0)), isDefined(get(m, 1))];",
        &[("[false, true, false, true]", 0)],
    );
}

#[test]
fn storing_or_passing_no_value_leaves_the_place_undefined() {
    check(
        "define given(x) { return isDefined(x); }
         x := 1; x := get(newMap(), 0);
         a := [1]; a[0] := get(newMap(), 0);
         return [isDefined(x), a, given(a[0]), given(0)];",
        &[("[false, [null], false, true]", 0)],
    );
}

#[test]
fn isset_means_is_defined_unless_the_file_makes_a_set() {
    check("x := 1; return [isset(x), isset(y), isset(1)];", &[("[true, false, false]", 0)]);
    check("x := 1; s := newSet(); return [isset(x), isset(s)];", &[("[false, true]", 0)]);
}

#[test]
fn read_file_gives_the_lines_without_their_endings() {
    struct Log;
    impl Files for Log {
        fn read(&self, path: &str) -> Result<Arc<str>, String> {
            Ok(format!("{path}\r\n\nlast\n").into())
        }
    }
    let setup = Setup { files: &Log, ..Setup::default() };
    let outcome = run_with(r#"return readFile("log.txt");"#, &setup);
    assert_eq!(rows(outcome.table()), [("[log.txt, , last]".to_owned(), 0)]);
}

#[test]
fn rank_is_the_least_rank_of_a_condition_or_the_largest_integer() {
    check(
        "x := 1 <<3>> 2 <<4>> 3; return [rank(x == 1), rank(x > 1), rank(x == 3), rank(x > 3)];",
        &[("[0, 3, 7, 2147483647]", 0)],
    );
}
