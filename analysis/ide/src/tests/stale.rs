//! Hints between keystrokes.

use super::*;

const PROGRAM: &str = "a := 1 <<1>> 2;\n\nb := 3 <<2>> 4;\nprint a + b;\n";

fn evaluated() -> Editor {
    let editor = Editor::rankpl(PROGRAM);
    editor.evaluate();
    editor
}

#[test]
fn old_hints_move_with_the_text_until_the_new_result_is_there() {
    let mut editor = evaluated();
    editor.replace("a := 1", "\na := 5");
    assert_eq!(editor.hints(), ["2: 1 · 2 (rank 1)", "4: 3 · 4 (rank 2)"]);
    editor.evaluate();
    assert_eq!(editor.hints(), ["2: 5 · 2 (rank 1)", "4: 3 · 4 (rank 2)"]);
}

#[test]
fn a_half_typed_line_gives_one_error_and_the_other_lines_keep_their_hints() {
    let mut editor = evaluated();
    editor.replace("\n\n", "\nobserve a ==;\n");
    assert_eq!(editor.hints(), ["1: 1 · 2 (rank 1) (stale)", "3: 3 · 4 (rank 2) (stale)"]);

    editor.evaluate();
    assert_eq!(editor.diagnostics().iter().map(|it| it.code).collect::<Vec<_>>(), ["syntax-error"]);
    assert_eq!(editor.hints(), ["1: 1 · 2 (rank 1)", "3: 3 · 4 (rank 2) (stale)"]);

    editor.replace("observe a ==;", "skip;");
    editor.evaluate();
    assert_eq!(editor.hints(), ["1: 1 · 2 (rank 1)", "3: 3 · 4 (rank 2)"]);
}

#[test]
fn a_deleted_statement_takes_its_hint_along() {
    let mut editor = evaluated();
    editor.replace("a := 1 <<1>> 2;\n", "");
    assert_eq!(editor.hints(), ["2: 3 · 4 (rank 2)"]);
}

#[test]
fn a_new_line_after_a_statement_leaves_its_hint_in_place() {
    let mut editor = evaluated();
    editor.replace("4;", "4;\n");
    editor.replace("2;", "20;");
    assert_eq!(editor.hints(), ["1: 1 · 2 (rank 1)", "3: 3 · 4 (rank 2)"]);
}

#[test]
fn kept_hints_lie_inside_the_text_whatever_is_replaced() {
    let length = PROGRAM.len() as u32;
    for (start, end) in (0..length).flat_map(|start| (start..=length).map(move |end| (start, end)))
    {
        let mut editor = evaluated();
        editor.host.edit(editor.file, TextRange::new(start.into(), end.into()), "😀\r");
        let text = editor.text();
        for shown in live::beliefs(&editor.host.db, editor.file.0) {
            let ranges = shown.belief.hint.map(|(_, at)| at).into_iter().chain([shown.belief.at]);
            for range in ranges {
                assert!(text.get(std::ops::Range::<usize>::from(range)).is_some(), "{text:?}");
            }
        }
    }
}
