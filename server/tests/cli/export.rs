use super::*;

const DIE: &str = "const least = 1; query { n := uniform(6); observe n >= least }";

#[test]
fn an_export_runs_and_has_the_constants_that_were_set() {
    let folder = Folder::with("a.crppl", DIE);
    let done = folder.surmise("export a.crppl --to unconditioned --set least=4");
    assert_eq!((done.status, done.stderr.as_str()), (0, ""));
    assert!(!done.stdout.contains("query") && !done.stdout.contains("observe"), "{}", done.stdout);
    let run = finish(&mut folder.command("run - --language crppl --show n"), &done.stdout);
    assert!(
        run.stdout.starts_with("n\n  4     50%  (1/2)\n  5     50%  (1/2)\n"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_program_with_a_static_error_is_not_exported() {
    let done = Folder::with("a.crppl", UNGUARDED).surmise("export a.crppl --to unconditioned");
    assert_eq!((done.status, done.stdout.as_str()), (1, ""));
    assert!(done.stderr.starts_with("error[observe-outside-query]"), "{}", done.stderr);
}

#[test]
fn a_spent_budget_gives_no_part_of_a_program() {
    let folder = Folder::with("a.crppl", "x := 1;".repeat(20_000));
    let done = folder.surmise("export a.crppl --to unconditioned --time-limit 1e-9");
    assert_eq!((done.status, done.stdout.as_str()), (3, ""));
    assert!(done.stderr.contains("budget-exhausted"), "{}", done.stderr);
}

#[test]
fn a_wrong_export_exits_2_and_names_its_cause() {
    let folder = Folder::with("a.crppl", DIE).and("a.rpl", PUMP);
    for (arguments, cause) in [
        ("a.crppl", "--to <TARGET>"),
        ("a.crppl --to lisp", "unconditioned"),
        ("a.rpl --to unconditioned", "RankPL programs cannot be exported to `unconditioned`"),
        ("a.crppl --to unconditioned --set lest=1", "did you mean `least`?"),
        ("a.crppl --to unconditioned --query main#1", "exports the whole program"),
    ] {
        let done = folder.surmise(&format!("export {arguments}"));
        assert_eq!((done.status, done.stdout.as_str()), (2, ""), "{arguments}");
        assert!(done.stderr.contains(cause), "{arguments}: {}", done.stderr);
    }
}
