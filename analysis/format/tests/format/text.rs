//! Line ends, indentation, ranges, and what is refused.

use surmise_format::{Refusal, edits};
use surmise_syntax::{TextRange, TextSize};

use super::*;

#[test]
fn each_line_keeps_its_end_and_a_new_line_takes_the_one_before() {
    assert_eq!(format(RANKPL, "a:=1;b:=2;\r\nc:=3;"), "a := 1;\r\nb := 2;\r\nc := 3;\r\n");
    assert_eq!(format(RANKPL, "a:=1;\rb:=2;\n\r\nc:=3;"), "a := 1;\rb := 2;\n\r\nc := 3;\n");
    assert_eq!(format(RANKPL, "a:=1;\r \nb:=2;\n"), "a := 1;\r\rb := 2;\n");
}

#[test]
fn blank_lines_are_kept_one_at_most_but_not_at_an_edge() {
    let text = "\n\nquery {\n\n a := 1;\n\n\n\n b := 2;\n\n}\n\n\n";
    assert_eq!(format(CRPPL, text), "query {\n  a := 1;\n\n  b := 2;\n}\n");
}

#[test]
fn a_file_without_code_is_fine() {
    assert_eq!(format(IBAL, ""), "");
    assert_eq!(format(IBAL, " \n\n"), "");
    assert_eq!(format(PBC, "  % one\n\n\n  % two"), "% one\n\n% two\n");
}

#[test]
fn a_byte_order_mark_stays_and_other_odd_spaces_go() {
    assert_eq!(format(IBAL, "\u{feff} x\u{a0}=\u{2003}\"é\u{a0}\""), "\u{feff}x = \"é\u{a0}\"\n");
}

#[test]
fn indentation_is_as_asked() {
    let with =
        |indent, tabs| format_with(CRPPL, "f() { query {\nskip } }", Options { indent, tabs });
    assert_eq!(with(4, false), "f() {\n    query {\n        skip\n    }\n}\n");
    assert_eq!(with(8, true), "f() {\n\tquery {\n\t\tskip\n\t}\n}\n");
    assert_eq!(with(0, false), with(1, false));
    assert_eq!(with(usize::MAX, false), with(16, false));
}

#[test]
fn width_is_counted_in_columns() {
    let line = |wide: usize| format!("x := \"{}\" + y;\n", "測".repeat(wide));
    assert_eq!(format(RANKPL, &line(44)), line(44));
    assert_eq!(format(RANKPL, &line(45)).lines().count(), 2);
}

#[test]
fn a_range_gets_the_edits_of_its_own_lines() {
    let text = "a:=1;  \n   b:=2; \n c:=3;";
    let within = |start: u32, end: u32| {
        let range = TextRange::new(start.into(), end.into());
        let mut result = text.to_owned();
        let edits = edits(RANKPL, text, &RANKPL.parse(text), range, Options::default()).unwrap();
        for edit in edits.iter().rev() {
            result.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.insert);
        }
        result
    };
    assert_eq!(within(12, 12), "a:=1;  \nb := 2;\n c:=3;");
    assert_eq!(within(8, 18), within(12, 12));
    assert_eq!(within(0, 9), "a := 1;\nb := 2;\n c:=3;");
}

#[test]
fn text_that_does_not_parse_is_refused_with_its_first_error() {
    let refusal = surmise_format::format(RANKPL, "x:=;y:=;", Options::default()).unwrap_err();
    let message = "expected an expression, found `;`".to_owned();
    assert_eq!(refusal, Refusal::Syntax { at: TextSize::new(3), message });
}
