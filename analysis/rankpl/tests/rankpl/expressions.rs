//! Operators, values and calls.

use crate::harness::{check, check_values};

#[test]
fn every_level_of_operators_groups_from_the_right() {
    check_values(&[
        ("[20 - 5 - 1, 20 - 5 + 1, 24 / 6 / 2, 4 * 7 % 5]", "[16, 14, 8, 8]"),
        ("[false & false | true, true ^ false | true]", "[false, false]"),
        ("true == 1 < 2", "true"),
        (r#""n" + 4 + 5"#, "n9"),
    ]);
}

#[test]
fn the_levels_bind_from_choice_to_index() {
    check_values(&[("2 + 3 * -[4][0] < 0 & !false ? 1 : 2", "1")]);
    check("return true ? 1 : 2 <<3>> 4 + 5;", &[("1", 0), ("9", 3)]);
}

#[test]
fn division_rounds_toward_zero_and_a_remainder_has_the_sign_of_its_left_side() {
    check_values(&[("[-9 / 4, 9 / -4, -9 % 4, 9 % -4]", "[-2, -2, -1, 1]")]);
}

#[test]
fn integers_wrap_at_32_bits() {
    check(
        "low := -2147483647 - 1; return [low - 1, -low, abs(low), low / -1, low % -1, 65536 * 65536];",
        &[("[2147483647, -2147483648, -2147483648, -2147483648, 0, 0]", 0)],
    );
}

#[test]
fn equality_compares_contents_and_two_types_are_unequal() {
    check_values(&[
        ("[[1, [2]] == [1, [2]], [1] == [1, 1], 0 != false]", "[true, false, true]"),
        ("[[] == newList(), newList() == newStack(), 1 == \"1\"]", "[false, false, false]"),
    ]);
}

#[test]
fn plus_joins_printed_forms_when_one_side_is_a_string() {
    check_values(&[(r#"[[1, true] + "!", "is " + newSet()]"#, "[[1, true]!, is Set()]")]);
}

#[test]
fn a_string_has_escapes_and_may_run_over_lines() {
    check_values(&[
        (r#""a\tb\n\"c\" \\ \a""#, "a\tb\n\"c\" \\ a"),
        ("\"one \\\n      two\"", "one two"),
        ("”curly“", "curly"),
    ]);
}

#[test]
fn ranges_leave_out_their_end() {
    check_values(&[("[[-1 ... 2], [3 ... 3]]", "[[-1, 0, 1], []]")]);
    check("return <<-1 ... 2>>;", &[("-1", 0), ("0", 0), ("1", 0)]);
    check("n := 0 <<5>> 1; return <<0 ... n>>;", &[("0", 0)]);
}

#[test]
fn the_ranks_of_choices_in_one_expression_add_up() {
    check("return (0 <<1>> 10) + (0 <<4>> 1);", &[("0", 0), ("10", 1), ("1", 4), ("11", 1 + 4)]);
}

#[test]
fn a_rank_that_adds_up_to_the_largest_integer_is_impossible() {
    check("return 1 <<2147483646>> 2 <<1>> 3;", &[("1", 0), ("2", 2147483646)]);
}

#[test]
fn the_side_that_is_not_needed_is_not_evaluated() {
    check(
        "z := 0; return [z != 0 & 1 / z > 0, z == 0 | 1 / z > 0, z == 0 ? 7 : 1 / z];",
        &[("[false, true, 7]", 0)],
    );
}

#[test]
fn tied_rows_come_in_value_order() {
    let sorted = [
        ("false", "false"),
        ("true", "true"),
        ("-2", "-2"),
        ("9", "9"),
        ("10", "10"),
        ("\"Z\"", "Z"),
        ("\"a\"", "a"),
        ("array(1)", "[null]"),
        ("[1]", "[1]"),
        ("[1, 0]", "[1, 0]"),
        ("[2]", "[2]"),
        ("newList()", "List()"),
        ("newStack()", "Stack()"),
        ("newSet()", "Set()"),
        ("newMap()", "Map()"),
    ];
    let backwards: Vec<_> = sorted.iter().rev().map(|&(expression, _)| expression).collect();
    check(&format!("return {};", backwards.join(" <<0>> ")), &sorted.map(|(_, text)| (text, 0)));
}

#[test]
fn values_that_print_alike_share_a_row() {
    check(r#"return 0 <<2>> "true" <<1>> true;"#, &[("0", 0), ("true", 2)]);
}

#[test]
fn a_call_reads_a_copy_of_its_callers_variables() {
    check(
        "define outer() { depth := depth + 1; return inner(); }
         define inner() { return depth * scale; }
         depth := 1; scale := 10 <<1>> 100;
         return [outer(), depth];",
        &[("[20, 1]", 0), ("[200, 1]", 1)],
    );
}

#[test]
fn a_cached_function_still_sees_a_changed_variable() {
    check(
        "define $level() { return gauge; } gauge := 1; old := level(); gauge++; return [old, level()];",
        &[("[1, 2]", 0)],
    );
}

#[test]
fn a_failing_call_rules_out_its_caller() {
    check(
        "define odd(n) { observe n % 2 == 1; return n; } return odd(2 <<3>> 3 <<1>> 4 <<1>> 5);",
        &[("3", 0), ("5", 2)],
    );
}

#[test]
fn infer_lists_the_distinct_results_of_rank_zero() {
    check(
        "define guess(low) { x := (3 - <<0 ... 4>>) <<1>> 9; observe x >= low; return x / 2; }
         return [infer(guess(0)), infer(guess(4)), infer(guess(10))];",
        &[("[[0, 1], [4], []]", 0)],
    );
}
