use super::*;

fn files_and_codes(done: &Finished) -> Vec<String> {
    let object = done.json();
    let describe =
        |it: &Value| format!("{} {}", it["file"].as_str().unwrap(), it["code"].as_str().unwrap());
    let all = object["diagnostics"].as_array().unwrap().iter().map(describe);
    all.map(|it| it.replace('\\', "/")).collect()
}

#[test]
fn a_folder_is_searched_in_order_and_each_program_is_run_once() {
    let folder = Folder::with("m/z.rpl", "x := 0; return 1 / x;")
        .and("m/deep/a.crppl", UNGUARDED)
        .and("m/.hidden/b.rpl", "(")
        .and("m/notes.txt", "(");
    let done = folder.surmise("check m m/z.rpl --format json");
    let expected = ["m/deep/a.crppl observe-outside-query", "m/z.rpl runtime-error"];
    assert_eq!(files_and_codes(&done), expected);
    assert_eq!(done.status, 1);
}

#[test]
fn warnings_alone_exit_0_and_have_no_colour_in_a_pipe() {
    let done = Folder::with("a.rpl", "unused := 1;").and("b.rpl", PUMP).surmise("check .");
    assert!(done.stdout.starts_with("warning[unused-variable]"), "{}", done.stdout);
    assert!(done.stdout.ends_with("Checked 2 files: 0 errors, 1 warning.\n"), "{}", done.stdout);
    assert_eq!(done.status, 0);
}

#[test]
fn an_unreadable_file_exits_2_and_the_others_are_still_checked() {
    let done = Folder::with("a.crppl", UNGUARDED).surmise("check gone.rpl a.crppl --format json");
    assert_eq!(files_and_codes(&done), ["a.crppl observe-outside-query"]);
    assert_eq!(done.stderr, "error: cannot read `gone.rpl`: there is no such file\n");
    assert_eq!(done.status, 2);
}

#[test]
fn a_spent_budget_exits_3_unless_there_is_an_error() {
    let folder = Folder::with("a.rpl", "i := 0; while (true) i++;").and("b.crppl", UNGUARDED);
    let done = folder.surmise("check a.rpl --time-limit 0.05");
    assert!(done.stdout.ends_with("1 run reached a limit, so there may be more.\n"));
    assert_eq!(done.status, 3);
    assert_eq!(folder.surmise("check . --time-limit 0.05").status, 1);
}

#[test]
fn github_gets_a_workflow_command_with_its_separators_escaped() {
    let done = Folder::with("a,b.rpl", "\nreturn % 2;").surmise("check a,b.rpl --format github");
    let line = done.stdout.lines().next().unwrap();
    let start = "::error file=a%2Cb.rpl,line=2,endLine=2,col=8,endColumn=9,title=syntax-error::";
    assert!(line.starts_with(start) && line.ends_with("`%25`"), "{line}");
}
