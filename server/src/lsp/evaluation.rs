//! Work that may take its whole budget. Each piece gets a thread of its own, so that none waits
//! behind a runaway program, and the stack of a deep recursion is given back.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use surmise_ide::{CancelToken, STACK_BYTES};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Result;

use super::errors;

/// Dropping it cancels the work.
pub(super) struct Evaluation<T> {
    cancel: CancelToken,
    outcome: oneshot::Receiver<Result<T>>,
}

impl<T: Send + 'static> Evaluation<T> {
    pub(super) fn start(work: impl FnOnce(CancelToken) -> T + Send + 'static) -> Self {
        let cancel = CancelToken::default();
        let (sender, outcome) = oneshot::channel();
        let token = cancel.clone();
        // If no thread can be had, the sender is dropped, and `finished` says so.
        _ = thread::Builder::new().name("evaluation".into()).stack_size(STACK_BYTES).spawn(|| {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(token)));
            _ = sender.send(outcome.map_err(errors::from_panic));
        });
        Self { cancel, outcome }
    }

    pub(super) fn token(&self) -> CancelToken {
        self.cancel.clone()
    }

    /// It may be awaited again after an interruption, but not after it has given its outcome.
    pub(super) async fn finished(&mut self) -> Result<T> {
        let no_thread = || errors::internal("the system has no room for another thread".into());
        (&mut self.outcome).await.map_err(|_| no_thread())?
    }
}

impl<T> Drop for Evaluation<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_becomes_an_error() {
        let outcome: Result<()> = Evaluation::start(|_| panic!("lost")).finished().await;
        assert_eq!(outcome.unwrap_err().message, "a bug in Surmise: lost");
    }
}
