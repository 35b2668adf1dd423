//! Formatting.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::lsp::server::Server;

pub(in crate::lsp) async fn document(
    _server: &Server,
    _params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    Ok(None) // PENDING
}

pub(in crate::lsp) async fn range(
    _server: &Server,
    _params: DocumentRangeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    Ok(None) // PENDING
}
