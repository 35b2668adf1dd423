//! Programs that are as deep as the parser allows, or very long.

use surmise_syntax::MAX_NESTING;

use super::*;

/// As much as the binary gives its threads; the parser needs it.
const STACK_BYTES: usize = 128 << 20;

fn on_deep_stack(test: fn()) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_deepest_nesting_is_formatted_and_indented_within_bounds() {
    on_deep_stack(|| {
        for (syntax, start, open, core, close, end) in [
            (RANKPL, "x := ", "[", "1", "]", ";"),
            (RANKPL, "", "{", "", "}", ""),
            (RANKPL, "", "if (a) skip; else ", "skip;", "", ""),
            (RANKPL, "x := ", "a ? 1 : ", "2", "", ";"),
            (CRPPL, "", "query {", "skip", "}", ""),
            (CRPPL, "x := ", "f(1 + ", "1", ")", ";"),
            (IBAL, "", "Cons(1, ", "Nil", ")", ""),
            (IBAL, "", "case a of # 1 : ", "2", "", ""),
            (IBAL, "", "{ x = ", "1", " }", ""),
            (PBC, "caused ", "(p & ", "q", ")", "."),
        ] {
            let nest =
                |depth| [start, &open.repeat(depth), core, &close.repeat(depth), end].concat();
            let mut depths = (0..=MAX_NESTING as usize).rev().take(5);
            let depth = depths.find(|&it| syntax.parse(&nest(it)).errors.is_empty()).unwrap();
            let formatted = format(syntax, &nest(depth));
            let indents = formatted.lines().map(|line| line.len() - line.trim_start().len());
            assert!(indents.max() <= Some(60), "{open}");
        }
    });
}

#[test]
fn very_long_chains_and_lists_are_wrapped() {
    for (syntax, start, link, end) in [
        (RANKPL, "x := [0", ", 1", "];"),
        (RANKPL, "either skip", " or skip", ";"),
        (CRPPL, "if a {}", " else if a { skip }", ""),
        (IBAL, "x = a", " - b", ""),
        (IBAL, "", "let a = 1 in ", "a"),
        (PBC, "caused p", " & q", "."),
    ] {
        let formatted = format(syntax, &[start, &link.repeat(20_000), end].concat());
        assert!(formatted.lines().all(|line| line.len() <= 100), "{link}");
    }
}
