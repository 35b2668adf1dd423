//! The language server: a thin layer over [`surmise_ide`].
//!
//! One thread owns the protocol. It applies each notification to the [`state`] as it arrives, so
//! edits keep their order. Requests read snapshots on a pool ([`server`]), each open document has
//! a task that keeps its results fresh ([`live`]), and each evaluation has a thread of its own
//! ([`evaluation`]).
//!
//! A new request is a function in [`handlers`], a line in [`backend`] and one in [`capabilities`].

mod backend;
mod capabilities;
mod convert;
mod errors;
mod evaluation;
mod handlers;
mod live;
mod manual;
mod outbox;
mod progress;
mod server;
mod settings;
mod state;
mod transport;
mod uri;
mod watch;

use std::process::ExitCode;
use std::{io, thread};

use surmise_ide::STACK_BYTES;
use tower_lsp::LspService;

/// Threads for queries, none of which waits for inference.
const QUERY_THREADS: usize = 32;

/// Serves on standard input and output. In normal use the process ends before this returns.
pub fn serve() -> ExitCode {
    // An edit frees trees, so this thread needs the deep stack too.
    let protocol = thread::Builder::new().name("protocol".into()).stack_size(STACK_BYTES);
    if let Err(error) = protocol.spawn(run).and_then(|thread| thread.join().unwrap_or(Ok(()))) {
        eprintln!("error: the language server cannot start: {error}");
    }
    ExitCode::FAILURE
}

fn run() -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(STACK_BYTES)
        .max_blocking_threads(QUERY_THREADS)
        .build()?;
    runtime.block_on(async {
        let (service, socket) = LspService::build(server::Server::new)
            .custom_method("window/workDoneProgress/cancel", progress::cancel)
            .finish();
        transport::run(service, socket).await
    })
}
