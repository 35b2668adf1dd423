//! Completion and signature help.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::lsp::server::Server;

pub(in crate::lsp) fn completion_options() -> CompletionOptions {
    CompletionOptions::default()
}

pub(in crate::lsp) fn signature_options() -> SignatureHelpOptions {
    SignatureHelpOptions::default()
}

pub(in crate::lsp) async fn completion(
    _server: &Server,
    _params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    Ok(None) // PENDING
}

pub(in crate::lsp) async fn signature_help(
    _server: &Server,
    _params: SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    Ok(None) // PENDING
}
