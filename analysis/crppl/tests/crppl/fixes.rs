//! Each fix leaves a program without the diagnostic that offered it.

use crate::file::File;
use crate::harness::run;

/// The program after the fix whose title starts so, if that is offered.
#[track_caller]
fn fixed(source: &str, title: &str) -> Option<String> {
    let all = |source: &str| {
        let mut file = File::new(source);
        if file.linked.program.is_some() {
            let found = run(source).evaluation.diagnostics;
            let found: Vec<_> = found.iter().map(|it| it.map(|&at| file.span(at))).collect();
            file.diagnostics.extend(found);
        }
        file
    };
    let file = all(source);
    assert!(!file.diagnostics.is_empty(), "{source}");
    let mut offers =
        file.diagnostics.iter().flat_map(|it| it.fixes.iter().map(move |fix| (it.code, fix)));
    let (code, fix) = offers.find(|(_, fix)| fix.title.starts_with(title))?;
    let after = all(&file.fixed(fix));
    assert!(
        after.diagnostics.iter().all(|it| !it.is_error() && it.code != code),
        "{:?}",
        after.diagnostics
    );
    Some(after.text.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn a_missing_variable_is_declared_with_the_type_that_it_needs() {
    for (source, expected) in [
        ("x := y + 1", "rat y; x := y + 1"),
        ("main() { x := !y }", "main() { bool y; x := !y }"),
        (r#"x := y; z := x == "a""#, r#"string y; x := y; z := x == "a""#),
    ] {
        assert_eq!(fixed(source, "Declare").unwrap(), expected);
    }
    assert_eq!(
        fixed("const a = !b;", "Add the constant").unwrap(),
        "const b = false; const a = !b;"
    );
}

#[test]
fn a_missing_function_is_added_with_a_parameter_for_each_argument() {
    let added = fixed("main() { x := 1; y := !roll(x, x, 2) }", "Add the function").unwrap();
    assert_eq!(added, "main() { x := 1; y := !roll(x, x, 2) } roll(x, x_, argument3) { skip }");
    assert_eq!(fixed("x := roll()", "Add the function").unwrap(), "roll() { skip } x := roll()");
}

#[test]
fn an_unused_variable_is_removed_unless_a_call_would_go_with_it() {
    let removed =
        fixed("f() { a := 1; if flip(0.5) { a := uniform(2) } } f()", "Remove the variable");
    assert_eq!(removed.unwrap(), "f() { if flip(0.5) { } } f()");
    assert_eq!(fixed("g() { abort } f() { a := g() }", "Remove the variable"), None);
    assert_eq!(fixed("f(a) { a := 1 }", "Remove the variable"), None);
}

#[test]
fn an_observation_that_never_fails_is_removed_unless_it_calls() {
    assert_eq!(fixed("query { x := 1; observe x > 0; }", "Remove").unwrap(), "query { x := 1; }");
    assert_eq!(
        fixed("f() { observe flip(0.5); return true } query { observe f() }", "Remove"),
        None
    );
}

#[test]
fn code_that_no_run_reaches_is_removed_unless_it_makes_a_variable_that_is_read() {
    assert_eq!(fixed("x := 1; return; x := 2; y := x", "Remove").unwrap(), "x := 1; return;");
    assert_eq!(fixed("x := y; return; y := 2", "Remove"), None);
    assert_eq!(fixed(r#"f(n) { if n > 1 { return "a" } } y := f(1)"#, "Remove"), None);
}
