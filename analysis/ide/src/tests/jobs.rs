//! When a live evaluation runs, and what becomes of its result.

use std::sync::Barrier;
use std::time::Duration;

use super::*;

const READER: &str = "line := readFile(\"data\")[0] <<1>> \"none\";\nprint line;";

struct OneFile<F>(F);

impl<F: Fn() -> &'static str + Sync> Files for OneFile<F> {
    fn read(&self, _path: &str) -> Result<Arc<str>, String> {
        Ok(self.0().into())
    }
}

#[test]
fn an_edit_neither_waits_for_a_running_job_nor_loses_its_result() {
    let mut editor = Editor::rankpl(READER);
    let (job, meeting) = (editor.job(), Barrier::new(2));
    let files = OneFile(|| {
        meeting.wait();
        meeting.wait();
        "first"
    });
    std::thread::scope(|scope| {
        scope.spawn(|| job.run(&files, CancelToken::default()));
        meeting.wait();
        editor.replace("line :=", "# a comment\nline :=");
        meeting.wait();
    });
    assert!(job.is_same(&editor.job()));
    assert_eq!(editor.hints(), ["2: first · none (rank 1)"]);
}

#[test]
fn a_cancelled_job_leaves_no_result() {
    let editor = Editor::rankpl("x := readFile(\"data\"); i := 0; while (true) i++;");
    let cancel = CancelToken::default();
    let files = OneFile(|| {
        cancel.cancel();
        ""
    });
    assert!(!editor.job().run(&files, cancel.clone()));
    assert!(cancel.is_cancelled() && editor.job().needs_run());
    assert!(editor.diagnostics().iter().all(|it| it.code != "budget-exhausted"));
}

#[test]
fn a_result_cut_by_the_clock_is_shown_and_tried_again_only_after_an_edit() {
    let mut editor = Editor::rankpl("i := 0; while (true) i++;");
    editor.host.set_live_limits(Some(Limits { time: Duration::from_millis(10), ..Limits::LIVE }));
    assert!(editor.evaluate());
    assert!(editor.diagnostics().iter().any(|it| it.code == "budget-exhausted"));
    assert!(!editor.evaluate());

    editor.replace("i++", "i ++");
    assert!(editor.evaluate());
    assert!(!editor.evaluate());
}

#[test]
fn a_job_tells_when_a_file_that_it_read_has_changed() {
    let mut editor = Editor::rankpl(READER);
    let (old, new) = (OneFile(|| "old"), OneFile(|| "new"));
    let job = editor.job();
    job.run(&old, CancelToken::default());
    assert_eq!(job.files_read(), ["data"]);
    assert!(!job.files_changed(&old) && job.files_changed(&new));

    editor.host.reevaluate(editor.file);
    assert!(editor.job().run(&new, CancelToken::default()));
    assert_eq!(editor.hints(), ["1: new · none (rank 1)"]);
}

#[test]
fn with_live_evaluation_off_there_is_no_job_and_no_hint() {
    let mut editor = Editor::rankpl("return 1 <<1>> 2;");
    editor.evaluate();
    assert_eq!(editor.hints().len(), 1);
    editor.host.set_live_limits(None);
    assert!(editor.host.snapshot().live_job(editor.file).unwrap().is_none());
    assert!(editor.hints().is_empty());
}

#[test]
fn an_evaluated_diagnostic_replaces_the_static_one_at_its_place() {
    let editor = Editor::rankpl("return missing;");
    let found = || editor.diagnostics().iter().map(|it| (it.code, it.severity)).collect::<Vec<_>>();
    assert_eq!(found(), [("undefined-variable", Severity::Warning)]);
    editor.evaluate();
    assert_eq!(found(), [("undefined-variable", Severity::Error)]);
}

#[test]
fn an_evaluated_diagnostic_keeps_the_fix_of_the_one_that_it_replaces() {
    let editor = Editor::rankpl("total := 1;\nreturn totl;");
    editor.evaluate();
    let error = editor.diagnostics().into_iter().find(|it| it.severity == Severity::Error).unwrap();
    assert_eq!(apply(&editor.text(), &error.fixes[0].edits), "total := 1;\nreturn total;");
    assert!(error.notes.contains(&"help: did you mean `total`?".to_owned()));
}

#[test]
fn a_lens_runs_the_text_that_its_runner_was_made_for() {
    let mut editor = Editor::rankpl("return 7;");
    let lens = editor.host.snapshot().lenses(editor.file).unwrap().remove(0);
    let runner = editor.host.snapshot().runner(editor.file).unwrap();
    editor.host.close(editor.file);
    let run = runner.run(&lens.request, &NoFiles, Limits::RUN, CancelToken::default()).unwrap();
    assert_eq!(run.answers[0].table.rows[0].value, "7");
}

#[test]
fn the_preferred_fix_of_an_unguarded_observation_leaves_no_error() {
    let mut editor = Editor::open("crppl", "main() {\n  a := flip(0.5);\n  observe a\n}\n");
    let cursor = TextRange::empty(editor.range_of("observe").start());
    let action = editor.host.snapshot().code_actions(editor.file, cursor).unwrap().remove(0);
    assert!(
        action.preferred && action.diagnostic.as_ref().unwrap().code == "observe-outside-query"
    );

    let fixed = apply(&editor.text(), &action.edits);
    assert_eq!(fixed, "main() {\n  query {\n    a := flip(0.5);\n    observe a\n  }\n}\n");
    editor.host.set_text(editor.file, &fixed);
    assert_eq!(editor.diagnostics(), []);
}

#[test]
fn no_action_puts_a_line_into_a_comment() {
    let titles = |before: &str| {
        let editor =
            Editor::open("crppl", &format!("void f() {{ {before} spare := 1 }}\nmain() {{ f() }}"));
        let actions = editor.host.snapshot().code_actions(editor.file, editor.range_of("spare"));
        actions.unwrap().into_iter().any(|it| it.title.starts_with("Allow"))
    };
    assert_eq!([titles("/* a */\n"), titles("/* a\n */")], [true, false]);
}
