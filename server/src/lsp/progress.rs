//! Tells the client how far a long run has got.

use std::convert::Infallible;
use std::future;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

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
    // The first question makes the evaluation prepare an answer for the next.
    run.progress();
    tokio::time::sleep(INTERVAL).await;
    let message = run.progress();
    let token = if token.is_some() { token } else { create_token(server).await };
    let Some(token) = token else { return future::pending().await };
    server.state().runs.insert(token.clone(), run.clone());
    let open = Open { server, token };
    let begin =
        WorkDoneProgressBegin { title, message, cancellable: Some(true), ..Default::default() };
    open.send(WorkDoneProgress::Begin(begin));
    loop {
        let message = Some(next(&run).await);
        let report = WorkDoneProgressReport { message, ..Default::default() };
        open.send(WorkDoneProgress::Report(report));
    }
}

/// The run then replies with what it has found so far.
pub(super) async fn cancel(server: &Server, params: WorkDoneProgressCancelParams) {
    if let Some(run) = server.state().runs.get(&params.token) {
        run.cancel();
    }
}

async fn next(run: &CancelToken) -> String {
    loop {
        tokio::time::sleep(INTERVAL).await;
        if let Some(progress) = run.progress() {
            return progress;
        }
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
