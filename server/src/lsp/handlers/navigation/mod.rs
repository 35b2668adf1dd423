//! Getting around a file, and around the workspace.

pub(in crate::lsp) mod calls;
mod disk;
pub(in crate::lsp) mod names;
pub(in crate::lsp) mod structure;
pub(in crate::lsp) mod symbols;
pub(in crate::lsp) mod tokens;

use surmise_ide::{Analysis, Cancellable, TextSize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextDocumentPositionParams;

use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

/// Answers a question about one place. `None` if the document is not open.
async fn ask_at<T: Send + 'static>(
    server: &Server,
    at: TextDocumentPositionParams,
    query: impl Fn(&Analysis, &View, TextSize) -> Cancellable<T> + Clone + Send + 'static,
) -> Result<Option<T>> {
    let Some(view) = server.view(&at.text_document.uri) else { return Ok(None) };
    let offset = convert::offset(&view.lines, at.position);
    let query = move |analysis: &Analysis, view: &View| query(analysis, view, offset);
    server.query(&view, query).await.map(Some)
}
