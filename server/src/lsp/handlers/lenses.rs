//! The lenses that run and explain.

use serde_json::json;
use surmise_ide::Analysis;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeLens, CodeLensParams, Command};

use super::call::Call;
use super::commands::{EXPLAIN, RUN};
use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

pub(in crate::lsp) async fn lenses(
    server: &Server,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    let query = |analysis: &Analysis, view: &View| {
        let lenses = analysis.lenses(view.file)?.into_iter().map(|lens| {
            let arguments = vec![json!(Call::new(view.uri.clone(), lens.request))];
            let name = if lens.explains { EXPLAIN } else { RUN };
            let command = Command::new(lens.title, name.to_owned(), Some(arguments));
            let range = convert::range(&view.lines, lens.range);
            CodeLens { range, command: Some(command), data: None }
        });
        Ok(lenses.collect())
    };
    server.query_newest(&params.text_document.uri, query).await
}
