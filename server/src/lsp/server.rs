//! The handle that handlers and tasks share, and the way they read the analysis.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use surmise_ide::{Analysis, Cancellable, Cancelled};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::Url;

use super::errors;
use super::outbox::Outbox;
use super::state::{State, View};

#[derive(Clone)]
pub(super) struct Server {
    state: Arc<Mutex<State>>,
    pub outbox: Outbox,
}

/// A question about one document. It runs on the pool, perhaps more than once, and must not lock
/// the state: an edit holds that lock while it waits for the snapshot to be dropped.
pub(super) trait Query<T>:
    Fn(&Analysis, &View) -> Cancellable<T> + Clone + Send + 'static
{
}

impl<T, F: Fn(&Analysis, &View) -> Cancellable<T> + Clone + Send + 'static> Query<T> for F {}

impl Server {
    pub(super) fn new(client: Client) -> Self {
        let outbox = Outbox::new(client);
        Self { state: Arc::new(Mutex::new(State::new(outbox.clone()))), outbox }
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        // A panic fails one message; it must not fail all that follow.
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A handler takes its view before its first `await`, so that it sees the text that the client
    /// meant.
    pub(super) fn view(&self, uri: &Url) -> Option<View> {
        self.state().view(uri)
    }

    /// Answers for the text of `view`, or with "content modified" once that text is gone. An edit
    /// to another document only makes the query start again.
    pub(super) async fn query<T: Send + 'static>(
        &self,
        view: &View,
        query: impl Query<T>,
    ) -> Result<T> {
        loop {
            let analysis = self.state().snapshot(view).ok_or_else(Error::content_modified)?;
            let (query, view) = (query.clone(), view.clone());
            match tokio::task::spawn_blocking(move || query(&analysis, &view)).await {
                Ok(Ok(answer)) => return Ok(answer),
                Ok(Err(Cancelled)) => {}
                Err(failure) => {
                    let panic = failure.try_into_panic();
                    return Err(panic.map_or_else(|_| Error::internal_error(), errors::from_panic));
                }
            }
        }
    }

    /// Answers for the newest text. This suits what is drawn over a whole document, which a client
    /// wipes when its request fails. `None` if the document is not open.
    pub(super) async fn query_newest<T: Send + 'static>(
        &self,
        uri: &Url,
        query: impl Query<T>,
    ) -> Result<Option<T>> {
        while let Some(view) = self.view(uri) {
            match self.query(&view, query.clone()).await {
                Err(error) if error.code == ErrorCode::ContentModified => {}
                outcome => return outcome.map(Some),
            }
        }
        Ok(None)
    }
}
