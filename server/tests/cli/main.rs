//! The command line, through the real binary.

mod annotate;
mod calls;
mod check;
mod crppl;
mod explain;
mod export;
mod fmt;
mod ibal;
mod import;
#[cfg(unix)]
mod manual;
mod pbc;
mod run;
mod test;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const PUMP: &str = "pump := \"ok\" <<2>> \"worn\";\nreturn pump;\n";
const UNGUARDED: &str = "main() {\n  a := flip(0.5);\n  observe a\n}\n";

/// A working directory with programs in it.
struct Folder(TempDir);

struct Finished {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(tempfile::tempdir().unwrap()).and(name, content)
    }

    fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_surmise"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn surmise(&self, arguments: &str) -> Finished {
        finish(&mut self.command(arguments), "")
    }
}

fn finish(command: &mut Command, input: &str) -> Finished {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    Finished {
        status: output.status.code().expect("no signal ends the process"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// `surmise run` on a RankPL program.
fn run(program: &str, options: &str) -> Finished {
    Folder::with("a.rpl", program).surmise(&format!("run a.rpl {options}"))
}

impl Finished {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
