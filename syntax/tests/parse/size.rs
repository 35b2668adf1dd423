//! Very deep programs get one error, and very long ones get none.

use surmise_core::STACK_BYTES;
use surmise_syntax::{Syntax, crppl, ibal, pbc, rankpl};

const COUNT: usize = 100_000;
static BOTH: [&Syntax; 2] = [&rankpl::SYNTAX, &crppl::SYNTAX];

/// Parses, prints and drops the tree on a thread like those of the server.
fn errors(syntax: &'static Syntax, text: String) -> Vec<String> {
    let parse = move || {
        let parse = syntax.parse(&text);
        assert!(parse.root().to_string() == text);
        parse.errors.into_iter().map(|error| error.message).collect()
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(parse).unwrap().join().unwrap()
}

fn assert_too_deep(syntax: &'static Syntax, [start, open, middle, close]: [&str; 4]) {
    let text = [start, &open.repeat(COUNT), middle, &close.repeat(COUNT)].concat();
    assert_eq!(errors(syntax, text), ["this is nested more than 1000 levels deep"], "for {open}");
}

fn assert_flat(syntax: &'static Syntax, [start, piece, end]: [&str; 3]) {
    assert_eq!(errors(syntax, [start, &piece.repeat(COUNT), end].concat()), [""; 0], "for {piece}");
}

#[test]
fn deep_nesting_is_one_error() {
    for syntax in BOTH {
        assert_too_deep(syntax, ["x := ", "(", "1", ")"]);
        assert_too_deep(syntax, ["x := ", "f(", "1", ")"]);
        assert_too_deep(syntax, ["x := ", "a[", "1", "] "]);
        assert_too_deep(syntax, ["x := ", "!", "true", ""]);
        assert_too_deep(syntax, ["", "{", "skip", "}"]);
        assert_too_deep(syntax, ["", "if a {\n", "skip", "}\n"]);
    }
    assert_too_deep(&rankpl::SYNTAX, ["x := ", "[", "1", "]"]);
    assert_too_deep(&rankpl::SYNTAX, ["", "[", "x", "]"]);
    assert_too_deep(&rankpl::SYNTAX, ["x := ", "a ? b : ", "c", ""]);
    assert_too_deep(&rankpl::SYNTAX, ["", "if a then skip else ", "skip", ""]);
    for [open, close] in [["(", ")"], ["f(", ")"], ["<", "> "], ["{a = ", "}"], ["~", ""]] {
        assert_too_deep(&ibal::SYNTAX, ["x = ", open, "1", close]);
    }
    assert_too_deep(&ibal::SYNTAX, ["x = ", "let a = ", "1", " in a"]);
    assert_too_deep(&ibal::SYNTAX, ["x = ", "fun a -> ", "1", ""]);
    assert_too_deep(&ibal::SYNTAX, ["", "obs {", "1", "} = 1"]);
    assert_too_deep(&ibal::SYNTAX, ["obs x = ", "Cons(1, ", "Nil", ")"]);
    assert_too_deep(&ibal::SYNTAX, ["type T = ", "Int -> ", "Int", ""]);
    for [open, close] in [["(", ")"], ["f(", ")"], ["{", "}"], ["[/\\X | ", "]"], ["-", ""]] {
        assert_too_deep(&pbc::SYNTAX, ["caused ", open, "p", close]);
    }
    assert_too_deep(&pbc::SYNTAX, ["caused c = ", "abs ", "1", ""]);
    assert_too_deep(&pbc::SYNTAX, [":- sorts ", "a >> (", "b", ")"]);
    assert_too_deep(&pbc::SYNTAX, [":- query ", "0: ", "p", ""]);
}

#[test]
fn long_runs_are_flat() {
    for syntax in BOTH {
        assert_flat(syntax, ["x := 1", " + 1", ";"]);
        assert_flat(syntax, ["", "x := 1;\n", ""]);
    }
    assert_flat(&rankpl::SYNTAX, ["x := 1", " <<1>> 2", ";"]);
    assert_flat(&rankpl::SYNTAX, ["x := a", "[0]", ";"]);
    assert_flat(&crppl::SYNTAX, ["x := 1", " [0.5] 2", ";"]);
    assert_flat(&crppl::SYNTAX, ["{}", " [0.5] {}", ""]);
    assert_flat(&crppl::SYNTAX, ["if a {}", " else if b {}", ""]);
    assert_flat(&ibal::SYNTAX, ["x = a", "\n| b & c", ""]);
    assert_flat(&ibal::SYNTAX, ["x = ", "if a then 1 else ", "2"]);
    assert_flat(&ibal::SYNTAX, ["", "let a = 1 in obs a = 1 in\n", "a"]);
    assert_flat(&ibal::SYNTAX, ["x = case a of", " # 1 : 2", ""]);
    assert_flat(&pbc::SYNTAX, ["caused p if q", " & r ++ s ->> t", "."]);
    assert_flat(&pbc::SYNTAX, ["caused c = 1", " + 2 * 3", "."]);
    assert_flat(&pbc::SYNTAX, [":- sorts a", " >> b", "."]);
    assert_flat(&pbc::SYNTAX, [":- objects a", ", f(s)", " :: t."]);
    assert_flat(&pbc::SYNTAX, [":- query (0: p)", " & (1:-q)", "."]);
}

/// This runs on the small stack of a test thread.
#[test]
fn a_long_token_takes_no_stack() {
    let filler = "測é\\\\ ".repeat(3 * COUNT);
    for syntax in BOTH {
        let (comment, spaces) = (syntax.line_comment, "\u{3000} ".repeat(3 * COUNT));
        let text = format!("{comment}{filler}\nx := \"{filler}\"{spaces};");
        assert_eq!(syntax.parse(&text).errors, []);
    }
}
