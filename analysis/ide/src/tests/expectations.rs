//! What an edit to an `expect` comment runs again.

use super::*;

#[test]
fn a_new_figure_runs_nothing_and_a_new_subject_no_inference() {
    let mut editor = Editor::rankpl("return 1 <<2>> 3;\n# expect rank(3) == 2\n");
    editor.evaluate();
    assert_eq!(editor.diagnostics(), []);

    editor.replace("== 2", "== 5");
    assert!(!editor.evaluate());
    assert_eq!(editor.diagnostics()[0].message, "rank(3) is 2, but 5 is expected");

    editor.runs([]);
    editor.replace("rank(3)", "rank(1)");
    assert!(editor.evaluate());
    assert_eq!(editor.diagnostics()[0].message, "rank(1) is 0, but 5 is expected");
    assert_eq!(editor.runs(["inference", "measurement"]), [0, 1]);
}
