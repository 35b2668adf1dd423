//! When each diagnostic is reported, how severe it is, and where. Their words are in `messages.rs`.
//!
//! `«…»` marks the innermost expression or statement at fault. A diagnostic must lie within it.

use surmise_core::{Edit, RankLimit, Severity};

use crate::harness::{Setup, Span, check, run, run_with};

/// The text without its marks, and the marked spans.
fn unmark(marked: &str) -> (String, Vec<Span>) {
    let (mut source, mut spans) = (String::new(), Vec::<Span>::new());
    for c in marked.chars() {
        match c {
            '«' => spans.push(source.len()..source.len()),
            '»' => spans.last_mut().expect("an opening mark").end = source.len(),
            _ => source.push(c),
        }
    }
    (source, spans)
}

/// Asserts that in each program the diagnostics of this code and severity are the marked ones, and
/// that there is no other error.
#[track_caller]
fn check_marks(severity: Severity, code: &str, programs: &[&str]) {
    for marked in programs {
        let (source, spans) = unmark(marked);
        let outcome = run(&source);
        let (mut found, others): (Vec<_>, Vec<_>) =
            outcome.diagnostics.iter().partition(|d| d.code == code && d.severity == severity);
        found.sort_by_key(|diagnostic| diagnostic.at.start);
        let texts: Vec<_> = found.iter().map(|diagnostic| &source[diagnostic.at.clone()]).collect();
        let placed = (found.iter().zip(&spans))
            .all(|(found, span)| span.start <= found.at.start && found.at.end <= span.end);
        assert!(
            placed && found.len() == spans.len(),
            "{code} at {texts:?} in {marked}\n{others:?}"
        );
        assert!(!others.iter().any(|other| other.is_error()), "{others:?} in {marked}");
    }
}

#[track_caller]
fn errors(code: &str, programs: &[&str]) {
    check_marks(Severity::Error, code, programs);
}

#[track_caller]
fn warnings(code: &str, programs: &[&str]) {
    check_marks(Severity::Warning, code, programs);
}

/// The program after each fix of the first diagnostic with this code. Those that edit whole lines
/// are tested through the server.
fn fixed(source: &str, code: &str) -> Vec<String> {
    let outcome = run(source);
    let apply = |edits: &[Edit<Span>]| {
        let mut changes: Vec<_> = (edits.iter())
            .map(|edit| match edit {
                Edit::Replace(at, text) => (at.clone(), text),
                Edit::InsertBefore(at, text) => (at.start..at.start, text),
                Edit::InsertAfter(at, text) => (at.end..at.end, text),
                _ => unreachable!("edits of whole lines are left out"),
            })
            .collect();
        changes.sort_by_key(|(at, _)| at.start);
        let mut text = source.to_owned();
        for (at, new) in changes.into_iter().rev() {
            text.replace_range(at, new);
        }
        text
    };
    let is_inline = |edit: &Edit<Span>| {
        matches!(edit, Edit::Replace(..) | Edit::InsertBefore(..) | Edit::InsertAfter(..))
    };
    let fixes = outcome.with_code(code)[0].fixes.iter();
    fixes.filter(|fix| fix.edits.iter().all(is_inline)).map(|fix| apply(&fix.edits)).collect()
}

#[test]
fn a_sound_program_has_no_diagnostics() {
    let outcome = run(r#"
        define reading(level) { if (stuck) return 0; else return level; }
        stuck := false <<3>> true;
        level := <<0 ... 4>>;
        observe reading(level) == 0;
        exceptionally (2) note := "checked";
        return isDefined(note) ? note : level;"#);
    assert_eq!(outcome.diagnostics, []);
}

#[test]
fn one_slip_of_syntax_is_one_error() {
    errors("syntax-error", &["a := 1;\nb := a *« ;»\nreturn b;", "return 1 + «2147483648»;"]);
}

#[test]
fn a_missing_brace_makes_no_code_unreachable() {
    for source in [
        "define f(x) { return x;\nreturn f(1);",
        "define f(x) { if (x) { return 1;\nreturn 2; }\nreturn f(true);",
    ] {
        let codes: Vec<_> = run(source).diagnostics.iter().map(|found| found.code).collect();
        assert_eq!(codes, ["syntax-error"], "in {source}");
    }
}

#[test]
fn main_takes_no_parameters_and_no_neighbours() {
    errors(
        "invalid-main",
        &["«define main(x)» { return x; }", "«x := 1;» define main() { return 1; } print x;"],
    );
}

#[test]
fn reading_an_unset_variable_is_an_error() {
    errors(
        "undefined-variable",
        &[
            "exceptionally (9) x := 1; return 1 + «x»;",
            "x := 1; reset; return «x»;",
            "define f() { inner := 1; return inner; } return f() + «inner»;",
            "«n++;» return n;",
            "«a[0]» := 1; return a;",
            "x := 1; unread := «y»; return x;",
        ],
    );
}

#[test]
fn a_name_that_nothing_binds_is_a_warning_where_nothing_reaches_it() {
    warnings(
        "undefined-variable",
        &[
            "x := 0; if (x == 1) return «nowhere»; return x;",
            "return isDefined(nowhere);",
            "define f() { return outer; } outer := 1; return f();",
        ],
    );
}

#[test]
fn an_unknown_function_is_an_error_only_when_reached() {
    errors("undefined-function", &["return 1 + «absent(2)»;", "return «infer(absent())»;"]);
    warnings("undefined-function", &["x := 0; if (x == 1) x := «absent(x)»; return x;"]);
}

#[test]
fn a_misspelt_name_has_the_right_one_as_its_fix() {
    assert_eq!(
        fixed("speed := 1; return sped;", "undefined-variable"),
        ["speed := 1; return speed;"]
    );
    assert_eq!(
        fixed("define drift() { return 1; } return Drift();", "undefined-function"),
        ["define drift() { return 1; } return drift();"]
    );
}

#[test]
fn wrong_arity_must_be_reached_to_be_an_error_except_for_a_built_in() {
    errors(
        "wrong-arity",
        &[
            "define f(a) { return a; } return «f()»;",
            "x := 0; if (x == 1) x := «size(x, x)»; return x;",
            "define unused() { return «min()»; }",
        ],
    );
    warnings("wrong-arity", &["define f(a) { return a; } x := 0; return x == 1 ? «f(1, 2)» : x;"]);
}

#[test]
fn a_value_of_the_wrong_type_is_an_error() {
    errors(
        "type-error",
        &[
            "x := 1 <<4>> true; return 2 * («x + 1»);",
            r#"s := "a"; return [«s < s»];"#,
            r#"return "a" + «true + false»;"#,
            "x := 1; return [«!x»];",
            "x := 1; return [«true & x»];",
            "x := 1; if «(x)» skip;",
            "x := 1; while «(x)» skip;",
            "x := 1; «observe x;»",
            "x := true; return [«1 <<x>> 2»];",
            "x := true; normally «(x)» skip;",
            "x := true; «observe-l (x) !x;»",
            "a := [1]; return 1 + «a[true]»;",
            "x := 1; return 1 + «x[0]»;",
            "l := append(newList(), 1); «l[0] := 2;» return l;",
            "for (x in «newSet()») print x;",
            "return [«size(4)»];",
            "return [«push(newList(), 1)»];",
        ],
    );
}

#[test]
fn a_fault_of_type_that_nothing_reaches_is_no_error() {
    errors("type-error", &["x := 0; if (x == 1) x := true + 1; return x;"]);
}

#[test]
fn a_called_function_must_return() {
    errors(
        "missing-return",
        &[
            "x := 0 <<1>> 1; «define f()» { if (x == 0) return 1; } return f();",
            "«define f()» { break; } return f();",
            "define never_called() { skip; } return 1;",
        ],
    );
}

#[test]
fn a_program_that_returns_in_some_alternatives_only_gets_a_warning() {
    warnings(
        "missing-return",
        &[
            "«x := 0 <<1>> 1; if (x == 0) return x;»",
            "x := 0 <<1>> 1; print x;",
            "x := 0 <<1>> 1; if (x == 0) return x; block;",
        ],
    );
}

#[test]
fn arithmetic_indices_and_ranks_are_checked_as_the_program_runs() {
    errors(
        "runtime-error",
        &[
            "z := 1 <<5>> 0; return 1 + «7 / z»;",
            "z := 0; unread := «7 % z»; return z;",
            "a := [1]; return 1 + «a[1]»;",
            "a := [1]; return 1 + «a[-1]»;",
            "a := [1]; «a[1]» := 0; return a;",
            "a := [1]; return isDefined(«a[1]»);",
            r#"return [«"ñ"[1]»];"#,
            "return [«1 <<-1>> 2»];",
            "n := -1; «observe-j (n) n > 0;»",
            "return [«[3 ... 2]»];",
            "return [«<<3 ... 2>>»];",
            "«[x, y] := [1, 2, 3];» return x + y;",
        ],
    );
}

#[test]
fn built_ins_refuse_arguments_outside_their_range() {
    for call in [
        "array(-1)",
        r#"substring("abc", 2, 1)"#,
        r#"substring("abc", 0, 4)"#,
        r#"substring("abc", -1, 1)"#,
        r#"parseInt("1.5")"#,
        r#"parseInt("")"#,
        r#"parseInt("2147483648")"#,
        r#"charToInt("ab")"#,
        r#"charToInt("")"#,
        "intToChar(-1)",
        "peek(newStack())",
        "pop(newStack())",
        "valueAt(newList(), 0)",
        "replace(newList(), 0, 0)",
        r#"readFile("absent.txt")"#,
    ] {
        errors("runtime-error", &[&format!("return [«{call}»];")]);
    }
}

#[test]
fn computing_with_no_value_is_an_error() {
    errors(
        "runtime-error",
        &[
            "a := array(1); return [«a[0] + 1»];",
            "«return get(newMap(), 1);»",
            "«print get(newMap(), 1);»",
        ],
    );
}

#[test]
fn an_assertion_fails_if_any_alternative_breaks_it() {
    errors(
        "assertion-failed",
        &[
            "x := 0 <<9>> 1; «assert x == 0;»",
            "x := 0 <<9>> 1; «assert x == 0;» reset;",
            "x := 0 <<2>> 1; «assert-ranked(x, [0, 0], [1, 1]);»",
            "x := 0 <<2>> 1; «assert-ranked(x, [0, 0]);»",
            "x := 0; «assert-ranked(x, [0, 0], [1, 1]);»",
            "x := 0; «assert-ranked(x);»",
            "x := 0; block; «assert-ranked(x, [0, 0]);» reset;",
            "x := 0; block; assert false; assert-ranked(x); reset;",
        ],
    );
}

#[test]
fn assert_ranked_sees_past_a_limit_on_ranks() {
    let setup = Setup { ranks: RankLimit::UpTo(0), ..Setup::default() };
    let outcome = run_with("x := 0 <<9>> 1; assert-ranked(x, [0, 0]); return x;", &setup);
    assert_eq!(outcome.with_code("assertion-failed").len(), 1);
}

#[test]
fn failure_is_blamed_on_the_statement_that_rules_out_the_last_alternative() {
    warnings(
        "impossible-observation",
        &[
            "x := 1 <<3>> 2; observe x == 2; «observe x == 1;» observe x == 0; return x;",
            "x := 1 <<3>> 2; if (x == 1) block; «observe x == 1;» return x;",
            "x := 1; if (x == 1) { x++; «observe x == 1;» } return x;",
            "x := 1; «cut(0);» return x;",
            "x := 1 <<3>> 2; if (x == 1) observe x == 2; return x;",
            "x := 1; observe x == 2; reset; return 0;",
        ],
    );
}

#[test]
fn an_observation_that_never_rules_anything_out_gets_a_hint() {
    check_marks(
        Severity::Hint,
        "redundant-observation",
        &[
            "x := 1 <<3>> 2; «observe x > 0;» observe x > 1; return x;",
            "x := <<0 ... 3>>; for (i in [9, 2]) observe x != i; return x;",
            "x := 1; if (x == 2) observe x > 0; return x;",
        ],
    );
}

#[test]
fn an_observation_is_not_called_redundant_on_part_of_its_ranking() {
    let setup = Setup { ranks: RankLimit::UpTo(0), ..Setup::default() };
    let outcome = run_with("x := 1 <<9>> 2; observe x == 1; return x;", &setup);
    assert_eq!(outcome.diagnostics, []);
}

#[test]
fn a_chain_that_most_languages_group_otherwise_gets_a_warning() {
    let program = |chain| format!("n := 6; t := true; return [n, t, {chain}];");
    let numbers = ["n - 2 - 1", "n - 2 + 1", "n / 2 * 3", "n * 3 / 2", "n * 3 % 2", "n / 4 / 2"];
    for chain in numbers.into_iter().chain(["t & t | t", "t && t ^ t", "t ^ t || t", "t == n < 7"])
    {
        warnings("surprising-grouping", &[&program(format!("«{chain}»"))]);
    }
    let quiet = ["n + 2 - 1", "n * 2 * 3", "n - 2 * 3", "n - (2 - 1)", "t | t & t", "t & t & t"];
    for chain in quiet {
        warnings("surprising-grouping", &[&program(chain.to_owned())]);
    }
}

#[test]
fn the_fixes_for_a_chain_bracket_it_either_way() {
    let mut programs = fixed("return 9 - 4 - 1;", "surprising-grouping");
    programs.sort();
    assert_eq!(programs, ["return (9 - 4) - 1;", "return 9 - (4 - 1);"]);
}

#[test]
fn the_fixes_for_a_long_chain_leave_no_warning_and_give_both_readings() {
    let programs = fixed("return 20 - 8 - 4 - 1;", "surprising-grouping");
    let from_left = programs.iter().position(|program| program.contains("(20"));
    let from_left = from_left.expect("a fix that groups from the left");
    check(&programs[from_left], &[(&(20 - 8 - 4 - 1).to_string(), 0)]);
    check(&programs[1 - from_left], &[(&(20 - (8 - (4 - 1))).to_string(), 0)]);
    warnings("surprising-grouping", &[&programs[0], &programs[1]]);
}

#[test]
fn a_result_that_wraps_is_reported_once_for_each_place() {
    warnings(
        "integer-overflow",
        &[
            "big := 2147483647; for (i in [1 ... 5]) print «big + i»; return «big * 2»;",
            "big := 2147483647; «big++;» return [«-big», «abs(big)», «big / -1»];",
            "return 2147483646 + 1;",
        ],
    );
}

#[test]
fn isset_gets_a_warning_when_it_is_read_as_is_defined() {
    warnings("old-isset", &["x := 1; return [«isset(x)»];", "x := newSet(); return isset(x);"]);
    assert_eq!(fixed("x := 1; return isset(x);", "old-isset"), ["x := 1; return isDefined(x);"]);
}

#[test]
fn a_second_definition_gets_a_warning_and_wins_unless_it_is_of_a_built_in() {
    for (marked, value) in [
        ("define f() { return 1; } «define f()» { return 2; } return f();", "2"),
        ("define f(x, «x») { return x; } return f(1, 2);", "2"),
        ("«define Abs(n)» { return 0; } return Abs(-2);", "2"),
        ("define len(n) { return 2; } return len(0);", "2"),
    ] {
        warnings("duplicate-definition", &[marked]);
        check(&unmark(marked).0, &[(value, 0)]);
    }
}

#[test]
fn a_variable_that_the_whole_file_never_reads_gets_a_warning() {
    warnings(
        "unused-variable",
        &[
            "«spare := 1;» return 0;",
            "define f() { «spare := 1;» return 0; } return f();",
            "define f() { return shared; } shared := 1; return f();",
            "[x, ignored] := [1, 2]; for (round in [1]) x++; return x;",
            "flag := 1; return isDefined(flag);",
        ],
    );
}

#[test]
fn a_statement_that_no_alternative_can_reach_gets_a_warning() {
    warnings(
        "unreachable-code",
        &[
            "return 1; «print 2; print 3;»",
            "while (true) { break; «print 1;» } return 0;",
            "normally { block; «print 1;» } return 0;",
            "block; print 1; reset; return 0;",
            "x := 0 <<1>> 1; if (x == 0) return 1; return 2;",
            "return f(); define f() { return 1; }",
        ],
    );
}
