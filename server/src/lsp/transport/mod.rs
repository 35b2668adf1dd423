//! Standard input and output, and the life of the process. This layer mends what tower-lsp leaves
//! open: it survives bad frames and panics, and it ends when the editor does.

mod editor;
mod frame;
mod guard;
mod repair;

use std::io::{self, BufRead};
use std::time::Duration;
use std::{process, thread};

use tokio::io::AsyncWriteExt;
use tokio::sync::mpsc::{self, UnboundedSender};
use tower_lsp::{ClientSocket, LanguageServer, LspService, Server};

pub(super) use editor::exit_with;

/// Handlers under way at once. At tower-lsp's four, four runs would hold back every edit.
const CONCURRENCY: usize = 1024;
const PIPE_BYTES: usize = 1 << 16;
/// Time for the last replies to be written.
const GRACE: Duration = Duration::from_millis(100);

/// Serves until the thread that reads standard input ends the process.
pub(super) async fn run<S: LanguageServer>(
    service: LspService<S>,
    socket: ClientSocket,
) -> io::Result<()> {
    // With no bound, the reader sees `exit` even while the server is behind.
    let (frames, mut incoming) = mpsc::unbounded_channel::<Vec<u8>>();
    thread::Builder::new().name("input".into()).spawn(move || {
        let status = forward(io::stdin().lock(), &frames);
        thread::sleep(GRACE);
        process::exit(status)
    })?;

    let (mut feed, input) = tokio::io::duplex(PIPE_BYTES);
    tokio::spawn(async move {
        while let Some(frame) = incoming.recv().await {
            if feed.write_all(&frame).await.is_err() {
                break;
            }
        }
    });
    Server::new(input, tokio::io::stdout(), socket)
        .concurrency_level(CONCURRENCY)
        .serve(guard::CatchPanic(service))
        .await;
    Ok(())
}

/// Passes on each sound message until `exit` or the end of input, and gives the exit status.
fn forward(mut input: impl BufRead, frames: &UnboundedSender<Vec<u8>>) -> i32 {
    let mut status = 1;
    while let Some(body) = frame::read(&mut input) {
        let Some(message) = repair::message(&body) else { continue };
        match message["method"].as_str() {
            Some("exit") => break,
            Some("shutdown") => status = 0,
            _ => {}
        }
        if frames.send(frame::wrap(&message.to_string())).is_err() {
            break;
        }
    }
    status
}
