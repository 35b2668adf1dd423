//! What the server tells the client unasked. Sending never waits, so it can be done under the
//! state's lock, and notifications leave in the order in which they were decided on.

use futures::FutureExt;
use futures::future::BoxFuture;
use tokio::sync::mpsc::{self, UnboundedSender};
use tokio::task::JoinHandle;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::{LogMessage, Notification, ShowMessage};
use tower_lsp::lsp_types::request::Request;
use tower_lsp::lsp_types::{LogMessageParams, MessageType, ShowMessageParams};

#[derive(Clone)]
pub(super) struct Outbox {
    client: Client,
    queue: UnboundedSender<BoxFuture<'static, ()>>,
}

impl Outbox {
    pub(super) fn new(client: Client) -> Self {
        let (queue, mut queued) = mpsc::unbounded_channel::<BoxFuture<'static, ()>>();
        tokio::spawn(async move {
            while let Some(sending) = queued.recv().await {
                sending.await;
            }
        });
        Self { client, queue }
    }

    pub(super) fn notify<N: Notification<Params: Send> + 'static>(&self, params: N::Params) {
        let client = self.client.clone();
        _ = self.queue.send(async move { client.send_notification::<N>(params).await }.boxed());
    }

    /// The request has a task of its own, which must not be aborted: tower-lsp panics at a reply
    /// that nothing waits for. Dropping the handle is safe.
    pub(super) fn request<R: Request<Params: Send, Result: Send> + 'static>(
        &self,
        params: R::Params,
    ) -> JoinHandle<Result<R::Result>> {
        let client = self.client.clone();
        tokio::spawn(async move { client.send_request::<R>(params).await })
    }

    pub(super) fn show(&self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }

    pub(super) fn log_error(&self, message: String) {
        self.notify::<LogMessage>(LogMessageParams { typ: MessageType::ERROR, message });
    }
}
