//! Quick fixes.

use surmise_ide::Analysis;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse};

use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

pub(in crate::lsp) async fn code_actions(
    server: &Server,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let Some(view) = server.view(&params.text_document.uri) else { return Ok(None) };
    let covers_fixes = |kind| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(kind);
    if params.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(covers_fixes)) {
        return Ok(None);
    }
    view.wait_briefly_for_evaluation().await;
    let range = convert::text_range(&view.lines, params.range);
    let query = move |analysis: &Analysis, view: &View| analysis.code_actions(view.file, range);
    let View { uri, lines, .. } = &view;
    let actions = server.query(&view, query).await?.into_iter().map(|action| CodeAction {
        title: action.title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![convert::diagnostic(uri, lines, action.diagnostic)]),
        edit: Some(convert::workspace_edit(uri, lines, action.edits)),
        is_preferred: Some(action.preferred),
        ..Default::default()
    });
    Ok(Some(actions.map(Into::into).collect()))
}
