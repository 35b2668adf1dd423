//! `surmise test`.

use serde_json::json;

use crate::{Folder, PUMP};

const COINS: &str = "main() {\n  query { a := flip(0.5); b := flip(0.5); observe a || b }\n}\n";

fn pump(comments: &str) -> Folder {
    Folder::with("a.rpl", format!("{PUMP}{comments}"))
}

#[test]
fn true_expectations_pass_in_every_form() {
    let ranks = [
        "(\"worn\") == 2",
        "(\"worn\") > 1",
        "(\"ok\") <= 0",
        "(\"new\") == inf",
        "(\"worn\") == 3 +- 1",
    ];
    let chances = [
        "(a) == 2/3",
        "(a) == 66.7% +- 0.1%",
        "(a && b) < 0.34",
        "(a) >= 2/3",
        "(!a && !b) == 0",
        "(a) != 0.667",
    ];
    let folder = pump(&ranks.map(|it| format!("# expect rank{it}\n")).concat())
        .and(
            "deep/b.crppl",
            COINS.to_owned() + &chances.map(|it| format!("// expect P{it}\n")).concat(),
        )
        .and("plain.rpl", "this is never run");
    let finished = folder.surmise("test .");
    assert_eq!((finished.status, &*finished.stdout), (0, "Tested 2 files: 11 passed, 0 failed.\n"));
}

#[test]
fn a_false_one_fails_test_and_check_but_not_run() {
    let folder = pump("# expect rank(\"ok\") == 0\n# expect rank(\"worn\") < 2\n");
    let finished = folder.surmise("test a.rpl");
    assert_eq!(finished.status, 1);
    assert!(
        finished.stdout.contains(
            "error[expectation-failed]: rank(\"worn\") is 2, but less than 2 is expected"
        )
    );
    assert!(finished.stdout.ends_with("Tested 1 file: 1 passed, 1 failed.\n"));

    let object = folder.surmise("test a.rpl --format json").json();
    assert_eq!(object["expectations"], json!({ "passed": 1, "failed": 1, "undecided": 0 }));
    assert_eq!(object["diagnostics"][0]["start"], json!({ "line": 4, "column": 3 }));
    assert_eq!([folder.surmise("check a.rpl").status, folder.surmise("run a.rpl").status], [1, 0]);
}

#[test]
fn nothing_passes_in_a_program_with_an_error_or_past_the_budget() {
    let broken = pump("# expect rank(\"ok\") == 0\n)").surmise("test a.rpl");
    assert_eq!(broken.status, 1);
    assert!(broken.stdout.ends_with("0 passed, 0 failed, 1 undecided.\n"));

    let endless =
        "n := 0;\nwhile (false <<1>> true) n := n + 1;\nreturn n;\n# expect rank(50) == 50\n";
    assert_eq!(Folder::with("a.rpl", endless).surmise("test a.rpl").status, 0);
    let open = Folder::with("a.rpl", endless.replace("(50) == 50", "(-1) == inf"));
    assert_eq!(open.surmise("test a.rpl --time-limit 0.3").status, 3);
}

#[test]
fn a_constant_can_be_set() {
    let folder =
        Folder::with("a.crppl", "const p = 0.5;\nmain() { a := flip(p) }\n// expect P(a) == 0.1\n");
    assert_eq!(
        ["test a.crppl", "test a.crppl --set p=0.1"].map(|it| folder.surmise(it).status),
        [1, 0]
    );
}

#[test]
fn a_folder_without_expectations_says_so_and_a_missing_file_is_a_wrong_call() {
    assert_eq!(pump("").surmise("test .").stdout, "No `expect` comment was found.\n");
    assert_eq!(pump("").surmise("test b.rpl").status, 2);
}

#[test]
fn each_line_of_a_block_comment_can_expect_unless_it_is_switched_off() {
    let block =
        "/** Why.\r\n * expect P(a) == 2//3\r\n // expect P(a) == 0\n expect P(b) < 1 % **/\n";
    let finished = Folder::with("a.crppl", COINS.to_owned() + block).surmise("test a.crppl");
    assert!(finished.stdout.contains("P(b) is 2/3 (0.666667), but less than 1 % is expected"));
    assert!(finished.stdout.ends_with("1 passed, 1 failed.\n"));
}
