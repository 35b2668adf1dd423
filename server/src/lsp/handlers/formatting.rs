//! Formatting.

use surmise_ide::formatting::{Options, Refusal};
use surmise_ide::{Analysis, TextRange};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::lsp::server::Server;
use crate::lsp::state::View;
use crate::lsp::{convert, errors};

pub(in crate::lsp) async fn document(
    server: &Server,
    params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    format(server, &params.text_document.uri, None, &params.options).await
}

pub(in crate::lsp) async fn range(
    server: &Server,
    params: DocumentRangeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    format(server, &params.text_document.uri, Some(params.range), &params.options).await
}

async fn format(
    server: &Server,
    uri: &Url,
    range: Option<Range>,
    options: &FormattingOptions,
) -> Result<Option<Vec<TextEdit>>> {
    let Some(view) = server.view(uri) else { return Ok(None) };
    let everything = TextRange::up_to(view.lines.end());
    let range = range.map_or(everything, |range| convert::text_range(&view.lines, range));
    let options = Options { indent: options.tab_size as usize, tabs: !options.insert_spaces };
    let query = move |analysis: &Analysis, view: &View| {
        let edits = analysis.format(view.file, range, options)?;
        Ok(edits.map(|edits| convert::edits(&view.lines, edits)))
    };
    match server.query(&view, query).await? {
        Ok(edits) => Ok(Some(edits)),
        // The error is on show already, and formatting on save should make no noise about it.
        Err(Refusal::Syntax { .. }) => Ok(None),
        Err(refusal) => {
            let line = view.lines.line_of(refusal.offset()) + 1;
            Err(errors::internal(format!("not formatted: line {line}: {refusal}")))
        }
    }
}
