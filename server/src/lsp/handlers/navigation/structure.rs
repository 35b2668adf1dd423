//! Folding and selection ranges.

use surmise_ide::Analysis;
use surmise_ide::navigation::Fold;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

pub(in crate::lsp) async fn folds(server: &Server, uri: &Url) -> Result<Option<Vec<FoldingRange>>> {
    let query = |analysis: &Analysis, view: &View| {
        let range = |Fold { first_line, last_line, is_comment }| FoldingRange {
            start_line: first_line,
            end_line: last_line,
            kind: is_comment.then_some(FoldingRangeKind::Comment),
            ..Default::default()
        };
        Ok(analysis.folds(view.file)?.into_iter().map(range).collect())
    };
    server.query_newest(uri, query).await
}

pub(in crate::lsp) async fn selections(
    server: &Server,
    params: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    let Some(view) = server.view(&params.text_document.uri) else { return Ok(None) };
    let query = move |analysis: &Analysis, view: &View| {
        let chain = |&position: &Position| {
            let steps = analysis.selections(view.file, convert::offset(&view.lines, position))?;
            let innermost = steps.into_iter().rev().fold(None, |parent, step| {
                Some(Box::new(SelectionRange { range: convert::range(&view.lines, step), parent }))
            });
            Ok(innermost.map(|it| *it).unwrap_or_default())
        };
        params.positions.iter().map(chain).collect()
    };
    server.query(&view, query).await.map(Some)
}
