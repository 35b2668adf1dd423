//! `surmise fmt`.

use std::path::Path;
use std::time::SystemTime;

use super::*;

const CRAMPED: &str = "x:=1<<2>>3;return x;";
const TIDY: &str = "x := 1 <<2>> 3;\nreturn x;\n";

fn bytes(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.0.path().join(name)).unwrap()
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(bytes(folder, name)).unwrap()
}

#[test]
fn a_folder_is_formatted_in_place_in_every_language() {
    let folder = Folder::with("m/a.rpl", CRAMPED)
        .and("m/b.crppl", "x:=flip(0.5)")
        .and("m/deep/c.ibal", "x=flip  0.5")
        .and("m/d.pbc", ":-sorts s .")
        .and("m/tidy.rpl", TIDY)
        .and("m/notes.txt", CRAMPED);
    let done = folder.surmise("fmt m");
    assert_eq!((done.status, &*done.stdout, &*done.stderr), (0, "Changed 4 of 5 files.\n", ""));
    assert_eq!(
        ["a.rpl", "b.crppl", "deep/c.ibal", "d.pbc", "notes.txt"]
            .map(|it| text(&folder, &format!("m/{it}"))),
        [TIDY, "x := flip(0.5)\n", "x = flip 0.5\n", ":- sorts s.\n", CRAMPED]
    );
    assert_eq!(folder.surmise("fmt m --check").status, 0);
}

#[test]
fn check_names_what_would_change_and_writes_nothing() {
    let folder = Folder::with("a.rpl", CRAMPED).and("b.rpl", TIDY);
    let done = folder.surmise("fmt --check a.rpl b.rpl");
    assert_eq!(done.stdout, "a.rpl would change\n1 of 2 files would change.\n");
    assert_eq!((done.status, text(&folder, "a.rpl")), (1, CRAMPED.to_owned()));
}

#[test]
fn a_file_that_does_not_parse_is_left_and_the_others_are_done() {
    let folder = Folder::with("a.rpl", "x:=\"é\";\ny:=\"é\"+;").and("b.rpl", CRAMPED);
    let done = folder.surmise("fmt a.rpl b.rpl");
    assert_eq!(done.stderr, "error: a.rpl:2:8: not formatted: expected an expression, found `;`\n");
    assert_eq!((done.status, &*done.stdout), (1, "Changed 1 of 2 files. 1 file did not parse.\n"));
    assert_eq!([text(&folder, "a.rpl"), text(&folder, "b.rpl")], ["x:=\"é\";\ny:=\"é\"+;", TIDY]);
}

#[test]
fn a_wrong_call_exits_2() {
    let folder = Folder::with("a.txt", CRAMPED).and("b.rpl", CRAMPED);
    for (call, cause) in [
        ("fmt gone.rpl", "cannot read `gone.rpl`: there is no such file"),
        ("fmt a.txt", "cannot tell the language of `a.txt`"),
        ("fmt -", "cannot tell the language of `<stdin>`"),
        ("fmt - b.rpl", "takes no other path"),
        ("fmt", "<PATH>"),
    ] {
        let done = folder.surmise(call);
        assert!(done.status == 2 && done.stderr.contains(cause), "{call}: {}", done.stderr);
    }
    assert_eq!(folder.surmise("fmt a.txt --language rankpl").status, 0);
    assert_eq!(text(&folder, "a.txt"), TIDY);
}

#[test]
fn standard_input_is_filtered_and_comes_back_whole_if_it_does_not_parse() {
    let folder = Folder::with("unused", "");
    let filter = |options: &str, input| {
        let done =
            finish(&mut folder.command(&format!("fmt - --language rankpl {options}")), input);
        (done.status, done.stdout)
    };
    assert_eq!(filter("", CRAMPED), (0, TIDY.to_owned()));
    assert_eq!(filter("", TIDY), (0, TIDY.to_owned()));
    assert_eq!(filter("", "x:=("), (1, "x:=(".to_owned()));
    assert_eq!(filter("--check", CRAMPED).0, 1);
}

#[test]
fn the_encoding_the_mark_and_the_line_ends_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|it| it as u8).collect(),
    ];
    for encode in encodings {
        let folder = Folder::with("a.rpl", encode("x:=\"é\";y:=x;\r\n"));
        assert_eq!(folder.surmise("fmt a.rpl").status, 0);
        assert_eq!(bytes(&folder, "a.rpl"), encode("x := \"é\";\r\ny := x;\r\n"));
    }
}

#[test]
fn a_file_with_bytes_that_are_no_text_is_refused() {
    let damaged = b"\xef\xbb\xbfx:=\"\xff\";";
    let folder = Folder::with("a.rpl", damaged);
    let done = folder.surmise("fmt a.rpl");
    assert_eq!(done.stderr, "error: cannot format `a.rpl`: some of its bytes are not UTF-8\n");
    assert_eq!((done.status, bytes(&folder, "a.rpl")), (2, damaged.to_vec()));
}

#[test]
fn a_formatted_file_is_not_touched() {
    let folder = Folder::with("a.rpl", TIDY);
    let path = folder.0.path().join("a.rpl");
    fs::File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(SystemTime::UNIX_EPOCH)
        .unwrap();
    assert_eq!(folder.surmise("fmt a.rpl").status, 0);
    assert_eq!(fs::metadata(path).unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
}

#[cfg(unix)]
#[test]
fn permissions_and_symbolic_links_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with("real/a.rpl", CRAMPED);
    let [real, link] = ["real/a.rpl", "link.rpl"].map(|it| folder.0.path().join(it));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real/a.rpl", &link).unwrap();
    assert_eq!(folder.surmise("fmt link.rpl").status, 0);
    assert!(link.is_symlink());
    assert_eq!(text(&folder, "real/a.rpl"), TIDY);
    assert_eq!(fs::metadata(real).unwrap().permissions().mode() & 0o777, 0o750);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_file_whole() {
    let program = "x:=1;".repeat(1000);
    let folder = Folder::with("a.rpl", &program);
    // No file may grow past one block.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt a.rpl";
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_surmise")]).current_dir(folder.0.path());
    let done = command.output().unwrap();
    assert!(String::from_utf8(done.stderr).unwrap().starts_with("error: cannot write `a.rpl`: "));
    assert_eq!((done.status.code(), text(&folder, "a.rpl")), (Some(2), program));
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);
}

/// What a run says, without where it says it.
fn findings(folder: &Folder, name: &str) -> Value {
    let mut object = folder.surmise(&format!("run {name} --format json")).json();
    let diagnostics = object["diagnostics"].as_array().unwrap().iter();
    object["diagnostics"] = diagnostics.map(|it| it["code"].clone()).collect();
    serde_json::json!([object["answers"], object["printed"], object["diagnostics"]])
}

#[test]
fn each_example_keeps_its_comments_and_answers_and_settles_in_one_pass() {
    let examples = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")).unwrap();
    let mut count = 0;
    for entry in examples.map(Result::unwrap).filter(|it| it.path().is_file()) {
        let name = entry.file_name().into_string().unwrap();
        let marker = match name.rsplit('.').next() {
            Some("rpl") => "#",
            Some("crppl" | "ibal") => "//",
            Some("pbc") => "%",
            _ => continue,
        };
        let original = fs::read_to_string(entry.path()).unwrap();
        let spoilt: String = original.lines().map(|line| format!(" \t{line}\n")).collect();
        let folder = Folder::with(&name, spoilt);
        let before = findings(&folder, &name);
        assert_eq!(folder.surmise("fmt .").stdout, "Changed 1 of 1 file.\n");
        assert_eq!(folder.surmise("fmt . --check").status, 0, "{name}");
        assert_eq!(findings(&folder, &name), before, "{name}");
        let comments = |text: &str| -> Vec<String> {
            text.lines().filter_map(|line| Some(line.split_once(marker)?.1.to_owned())).collect()
        };
        assert_eq!(comments(&text(&folder, &name)), comments(&original), "{name}");
        count += 1;
    }
    assert!(count >= 4);
}

#[test]
fn allow_and_expect_comments_keep_their_meaning() {
    let program = "a:=1;b:=2; # allow unused-variable\nc:=3;return 1<<2>>0;# expect rank(0) == 1";
    let folder = Folder::with("a.rpl", program);
    let codes = || {
        let object = folder.surmise("check a.rpl --format json").json();
        object["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["code"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(codes(), ["unused-variable", "expectation-failed"]);
    assert_eq!(folder.surmise("fmt a.rpl").stdout, "Changed 1 of 1 file.\n");
    assert_eq!(codes(), ["unused-variable", "expectation-failed"]);
}
