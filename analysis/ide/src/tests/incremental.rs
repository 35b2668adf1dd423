//! What runs again after an edit, read from the database's event log.

use super::*;

const RANKPL: &str = "\
define low() { return 1 <<1>> 2; }
define high() { return 10; }
x := low() + high();
return x;
";

const CRPPL: &str = "\
low() { a := flip(0.25) }
high() { b := flip(0.75) }
main() { low(); high() }
";

const STEPS: [&str; 4] = ["parse", "check", "link", "inference"];

fn evaluated(language: &str, text: &str) -> Editor {
    let editor = Editor::open(language, text);
    assert!(editor.evaluate());
    let [parsed, checked, linked, inferred] = editor.runs(STEPS);
    assert!([parsed, linked, inferred] == [1; 3] && checked >= 3);
    editor
}

#[test]
fn a_comment_edit_runs_no_check_and_no_inference() {
    for (language, text, comment) in [("rankpl", RANKPL, "# why"), ("crppl", CRPPL, "// why")] {
        let mut editor = evaluated(language, text);
        editor.replace("high() {", &format!("high() {{ {comment}\n"));
        assert!(!editor.evaluate());
        assert_eq!(editor.runs(STEPS), [1, 0, 0, 0], "{language}");
    }
}

#[test]
fn a_layout_edit_moves_the_hints_without_inference() {
    let mut editor = Editor::rankpl("x := 1 <<1>> 2; y := 3 <<2>> 4;\nprint x + y;");
    editor.evaluate();
    assert_eq!(editor.hints(), ["1: x: 1 · 2 (rank 1); y: 3 · 4 (rank 2)"]);
    editor.runs([]);

    editor.host.set_text(editor.file, "\nx:=1<<1>>2;\n\ny:=3<<2>>4;print x+y;");
    assert_eq!(editor.hints(), ["2: 1 · 2 (rank 1)", "4: 3 · 4 (rank 2)"]);
    assert_eq!(editor.runs(STEPS), [1, 0, 0, 0]);
}

#[test]
fn an_edit_to_one_function_lowers_and_checks_no_other() {
    for (language, text, old, new) in
        [("rankpl", RANKPL, "<<1>>", "<<100>>"), ("crppl", CRPPL, "0.25", "0.125")]
    {
        let mut editor = evaluated(language, text);
        editor.replace(old, new);
        assert!(editor.evaluate());
        assert_eq!(editor.runs(["lower_with_map", "check", "inference"]), [1, 1, 1], "{language}");
    }
}

#[test]
fn a_changed_signature_rechecks_its_callers() {
    let mut editor = evaluated("rankpl", RANKPL);
    editor.replace("define high()", "define high(n)");
    let codes: Vec<_> = editor.diagnostics().iter().map(|it| it.code).collect();
    assert_eq!(codes, ["wrong-arity"]);
}

#[test]
fn an_edit_to_another_file_runs_nothing_for_this_one() {
    let mut editor = evaluated("rankpl", RANKPL);
    let other = editor.host.open(LanguageId::from_id("rankpl").unwrap(), "");
    editor.host.set_text(other, "return 1;");
    assert!(!editor.evaluate());
    assert_eq!(editor.runs(STEPS), [0; 4]);
}
