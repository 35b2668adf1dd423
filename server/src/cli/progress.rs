//! One line on a terminal that tells how far a long run has got.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use surmise_ide::{CancelToken, text};

use super::output;

const INTERVAL: Duration = Duration::from_millis(200);

/// Does `work` on this thread. The line is gone when it returns.
pub fn shown_during<T>(work: impl FnOnce(CancelToken) -> T) -> T {
    let token = CancelToken::default();
    if !io::stderr().is_terminal() {
        return work(token);
    }
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        let watched = token.clone();
        // Without a thread to show its progress, the run is still good.
        _ = thread::Builder::new().spawn_scoped(scope, move || show(&watched, &ended));
        work(token)
    })
}

/// Spaces wipe the line, since that works on a terminal that knows no escape code.
fn show(token: &CancelToken, ended: &Receiver<()>) {
    let mut drawn = 0;
    // The first question makes the evaluation prepare an answer for the next.
    token.progress();
    while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        if let Some(progress) = token.progress() {
            let line = surmise_core::wording::shorten(&text::one_line(&progress), columns() - 1);
            drawn = drawn.max(text::width(&line));
            output::aside(&format!("\r{}", text::pad(&line, drawn)));
        }
    }
    if drawn > 0 {
        output::aside(&format!("\r{}\r", " ".repeat(drawn)));
    }
}

/// A line that wraps could not be drawn over.
fn columns() -> usize {
    const USUAL: usize = 80;
    terminal_size::terminal_size_of(io::stderr()).map_or(USUAL, |(width, _)| width.0.into())
}
