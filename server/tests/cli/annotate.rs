use expect_test::expect;

use super::*;

#[test]
fn results_stand_in_one_column_as_comments() {
    let done = Folder::with("a.rpl", format!("# A pump.\n{PUMP}")).surmise("annotate a.rpl");
    expect![[r##"
        # A pump.
        pump := "ok" <<2>> "worn";  #> ok · worn (rank 2)
        return pump;                #> ok · worn (rank 2)
    "##]]
    .assert_eq(&done.stdout);
    assert_eq!(done.status, 0);
    assert_eq!(run(&done.stdout, "").stdout, run(PUMP, "").stdout);
}

#[test]
fn a_diagnostic_stands_beside_its_line() {
    let done = Folder::with("a.crppl", UNGUARDED).surmise("annotate a.crppl");
    let line = done.stdout.lines().nth(2).unwrap();
    assert!(line.starts_with("  observe a  //> error[observe-outside-query]: "), "{line}");
    assert_eq!(done.status, 1);
}

#[test]
fn lines_before_a_syntax_error_have_their_results() {
    let done = Folder::with("a.rpl", "x := 1 <<1>> 2;\nreturn x +;").surmise("annotate a.rpl");
    assert!(done.stdout.starts_with("x := 1 <<1>> 2;  #> 1 · 2 (rank 1)\n"), "{}", done.stdout);
    assert_eq!(done.status, 1);
}
