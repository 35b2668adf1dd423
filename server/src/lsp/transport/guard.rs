//! A panic fails one request, and the server goes on.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::task::{Context, Poll};

use futures::FutureExt;
use futures::future::BoxFuture;
use tower::Service;
use tower_lsp::jsonrpc::{Request, Response};

use crate::lsp::errors;

pub(super) struct CatchPanic<S>(pub(super) S);

impl<S> Service<Request> for CatchPanic<S>
where
    S: Service<Request, Response = Option<Response>, Future: Send + 'static>,
{
    type Response = Option<Response>;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Self::Response, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let id = request.id().cloned();
        let started = catch_unwind(AssertUnwindSafe(|| self.0.call(request)));
        let handler = async { started.unwrap_or_else(|panic| resume_unwind(panic)).await };
        let answer = |panic| Ok(id.map(|id| Response::from_error(id, errors::from_panic(panic))));
        AssertUnwindSafe(handler).catch_unwind().map(|ended| ended.unwrap_or_else(answer)).boxed()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use tower_lsp::jsonrpc::{ErrorCode, Result};
    use tower_lsp::lsp_types::{InitializeParams, InitializeResult};
    use tower_lsp::{LanguageServer, LspService};

    use super::*;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
            assert!(params.process_id.is_some(), "no process");
            Ok(InitializeResult::default())
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn a_panic_fails_its_own_request_only() {
        let mut service = CatchPanic(LspService::new(|_| Faulty).0);
        let mut initialize = |id: i64, process: Option<u32>| {
            let params = json!({ "capabilities": {}, "processId": process });
            service.call(Request::build("initialize").id(id).params(params).finish())
        };

        let failed = initialize(1, None).await.unwrap().unwrap();
        let error = failed.error().unwrap();
        assert_eq!(error.code, ErrorCode::InternalError);
        assert_eq!(error.message, "a bug in Surmise: no process");
        assert!(initialize(2, Some(1)).await.unwrap().unwrap().is_ok());
    }
}
