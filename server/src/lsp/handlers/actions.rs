//! Quick fixes, and the offers to pin a result.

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
    let is_wanted = |kind: &CodeActionKind| {
        let only = params.context.only.as_ref();
        only.is_none_or(|kinds| kinds.contains(kind) || kinds.contains(&CodeActionKind::EMPTY))
    };
    if ![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR].iter().any(is_wanted) {
        return Ok(None);
    }
    view.wait_briefly_for_evaluation().await;
    let range = convert::text_range(&view.lines, params.range);
    let query = move |analysis: &Analysis, view: &View| analysis.code_actions(view.file, range);
    let View { uri, lines, settings, .. } = &view;
    let actions = server.query(&view, query).await?.into_iter().filter_map(|action| {
        let (kind, diagnostics) = match action.diagnostic {
            Some(it) => (
                CodeActionKind::QUICKFIX,
                Some(vec![convert::diagnostic(uri, lines, settings.with_level(it)?)]),
            ),
            None => (CodeActionKind::REFACTOR, None),
        };
        Some(CodeAction {
            title: action.title,
            kind: Some(Some(kind).filter(is_wanted)?),
            diagnostics,
            edit: Some(convert::workspace_edit(uri, lines, action.edits)),
            is_preferred: Some(action.preferred),
            ..Default::default()
        })
    });
    Ok(Some(actions.map(Into::into).collect()))
}
