use expect_test::expect;

use super::*;

/// It has a keyword for a name, odd states, a row to scale, a `table` and a `default`.
const NETWORK: &str = "\
variable Case { type discrete [3] { <5, 5-9, é }; }
variable Test { type discrete [2] { pos, neg }; }
variable Cure { type discrete [2] { yes, no }; }
probability (Case) { table 0.33, 0.33, 0.33; }
probability (Test | Case) { table 0.1, 0.3, 0.6, 0.9, 0.7, 0.4; }
probability (Cure | Case, Test) { (<5, pos) 0, 1; default 1, 0; }
";

#[test]
fn an_imported_network_passes_check_and_can_be_observed() {
    let imported = Folder::with("a.bif", NETWORK).surmise("import a.bif");
    assert_eq!((imported.status, imported.stderr.as_str()), (0, ""));
    let folder = Folder::with("a.ibal", imported.stdout + "obs test = 'pos\n");
    assert_eq!(folder.surmise("check a.ibal").stdout, "Checked 1 file: 0 errors, 0 warnings.\n");
    expect![[r#"
        case_
          "é"       60%
          "5-9"     30%
          "<5"      10%

        test
          'pos    100%

        cure
          'yes     90%
          'no      10%

        evidence: 33.3%
    "#]]
    .assert_eq(&folder.surmise("run a.ibal").stdout);
}

#[test]
fn a_network_is_read_in_any_encoding_and_from_standard_input() {
    let expected = Folder::with("a.bif", NETWORK).surmise("import a.bif").stdout;
    assert!(expected.contains("\"é\""), "{expected}");
    let windows = format!("\u{feff}{}", NETWORK.replace('\n', "\r\n"));
    for bytes in [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
        NETWORK.chars().map(|it| it as u8).collect(),
    ] {
        assert_eq!(Folder::with("a.bif", bytes).surmise("import a.bif").stdout, expected);
    }
    let folder = Folder::with("a", "");
    let piped = finish(&mut folder.command("import -"), NETWORK);
    assert_eq!(piped.stdout, expected.replace("a.bif", "standard input"));
}

#[test]
fn a_bad_network_gets_a_drawn_error_and_no_program() {
    let done = Folder::with("a.bif", NETWORK.replace("pos)", "Pos)")).surmise("import a.bif");
    expect![[r#"
        error[undefined-state]: `Test` has no state `Pos`
          ┌─ a.bif:6:40
          │
        2 │ variable Test { type discrete [2] { pos, neg }; }
          │          ---- its states are listed here
          ·
        6 │ probability (Cure | Case, Test) { (<5, Pos) 0, 1; default 1, 0; }
          │                                        ^^^
          │
          = help: did you mean `pos`?

    "#]]
    .assert_eq(&done.stderr);
    assert_eq!((done.status, done.stdout.as_str()), (1, ""));

    let empty = Folder::with("a.bif", "").surmise("import a.bif");
    assert!(empty.status == 1 && empty.stderr.contains("a.bif:1:1"), "{}", empty.stderr);
}
