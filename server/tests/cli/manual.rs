//! The commands in the docs print what the docs show.
//!
//! A page runs in a folder of its own, with the examples. A block such as `rankpl pump.rpl` writes
//! that file, one with `>>pump.rpl` adds to it, and a `console` block is played in a shell.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::Folder;

/// How many commands the page has.
fn play(page: &Path, examples: &Path) -> usize {
    let mut folder = Folder(tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(examples, folder.0.path().join("examples")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_surmise")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut commands = 0;
    for block in fs::read_to_string(page).unwrap().split("\n```").skip(1).step_by(2) {
        let (head, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = head.split_once(' ') {
            let earlier = name
                .strip_prefix(">>")
                .map(|it| fs::read_to_string(folder.0.path().join(it)).unwrap());
            folder =
                folder.and(name.trim_start_matches('>'), earlier.unwrap_or_default() + body + "\n");
        }
        for exchange in format!("\n{body}").split("\n$ ").skip(1).filter(|_| head == "console") {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(folder.0.path());
            let output = shell.env("PATH", &search_path).env("NO_COLOR", "1").output().unwrap();
            let printed = String::from_utf8(output.stdout).unwrap();
            let lines = |text: &str| {
                text.trim_end().lines().map(|it| it.trim_end().to_owned()).collect::<Vec<_>>()
            };
            assert!(
                lines(&printed) == lines(shown),
                "in {}, `{command}` prints\n{printed}",
                page.display()
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn each_command_in_the_docs_prints_what_stands_below_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|it| it.unwrap().path());
    let pages = pages.filter(|it| it.is_file()).chain([root.join("README.md")]);
    let commands: usize = pages.map(|page| play(&page, &root.join("examples"))).sum();
    assert!(commands >= 12, "only {commands} commands were found");
}
