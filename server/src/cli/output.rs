//! Writing to the standard streams. Colour reaches a terminal only.

use std::io::{self, ErrorKind, IsTerminal, Write};

use clap::builder::styling::{AnsiColor, Style};
use serde_json::Value;
use surmise_ide::text;

use super::Failure;

pub const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
pub const WARNING: Style = AnsiColor::Yellow.on_default();
pub const RESULT: Style = AnsiColor::Cyan.on_default();

/// Text for a person. It may hold our colour codes, so the user's must be escaped already.
pub fn styled(text: &str) -> Result<(), Failure> {
    write(anstream::stdout().lock(), text)
}

/// Text for a program, which gets it unchanged. A terminal gets no control character.
pub fn data(text: &str) -> Result<(), Failure> {
    match io::stdout().is_terminal() {
        true => write(io::stdout().lock(), &text::printable(text)),
        false => write(io::stdout().lock(), text),
    }
}

pub fn json(object: &Value) -> Result<(), Failure> {
    data(&format!("{object:#}\n"))
}

/// Like [`styled`], on standard error.
pub fn aside(text: &str) {
    // If this fails, there is nowhere left to say so.
    let _ = write(anstream::stderr().lock(), text);
}

pub fn error(message: &str) {
    aside(&format!("{ERROR}error:{ERROR:#} {}\n", text::one_line(message)));
}

fn write(mut stream: impl Write, text: &str) -> Result<(), Failure> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        // A reader such as `head` may stop when it has enough.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
