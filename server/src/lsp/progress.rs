//! Tells the client how far a long run has got.

use std::convert::Infallible;
use std::future;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use surmise_ide::CancelToken;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCancelParams, WorkDoneProgressCreateParams, WorkDoneProgressEnd,
    WorkDoneProgressReport,
};

use super::server::Server;

const INTERVAL: Duration = Duration::from_millis(200);

/// Reports under the client's `token`, or else under a new one, until this future is dropped.
/// A short run causes no message.
pub(super) async fn report(
    server: &Server,
    token: Option<ProgressToken>,
    title: String,
    run: CancelToken,
) -> Infallible {
    let started = Instant::now();
    // The first question makes the evaluation prepare an answer for the next.
    run.progress();
    tokio::time::sleep(INTERVAL).await;
    let mut own = run.progress();
    let token = if token.is_some() { token } else { create_token(server).await };
    let Some(token) = token else { return future::pending().await };
    server.state().runs.insert(token.clone(), run.clone());
    let open = Open { server, token };
    let message = own.clone();
    let begin =
        WorkDoneProgressBegin { title, message, cancellable: Some(true), ..Default::default() };
    open.send(WorkDoneProgress::Begin(begin));
    let mut shown = None;
    loop {
        tokio::time::sleep(INTERVAL).await;
        own = run.progress().or(own);
        // A run that has nothing to count still shows that it is alive.
        let seconds = started.elapsed().as_secs();
        let message = own.clone().or_else(|| (seconds > 0).then(|| format!("{seconds} s so far")));
        if message != shown {
            shown.clone_from(&message);
            let report = WorkDoneProgressReport { message, ..Default::default() };
            open.send(WorkDoneProgress::Report(report));
        }
    }
}

/// The run then replies with what it has found so far.
pub(super) async fn cancel(server: &Server, params: WorkDoneProgressCancelParams) {
    if let Some(run) = server.state().runs.get(&params.token) {
        run.cancel();
    }
}

async fn create_token(server: &Server) -> Option<ProgressToken> {
    static CREATED: AtomicU64 = AtomicU64::new(0);
    if !server.state().client.creates_progress {
        return None;
    }
    let number = CREATED.fetch_add(1, Ordering::Relaxed);
    let token = ProgressToken::String(format!("surmise/{number}"));
    let params = WorkDoneProgressCreateParams { token: token.clone() };
    server.outbox.request::<WorkDoneProgressCreate>(params).await.ok()?.ok()?;
    Some(token)
}

/// Dropping it ends the progress, so a cancelled run leaves none behind.
struct Open<'o> {
    server: &'o Server,
    token: ProgressToken,
}

impl Open<'_> {
    fn send(&self, step: WorkDoneProgress) {
        let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(step));
        self.server.outbox.notify::<Progress>(ProgressParams { token, value });
    }
}

impl Drop for Open<'_> {
    fn drop(&mut self) {
        self.server.state().runs.remove(&self.token);
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    }
}
