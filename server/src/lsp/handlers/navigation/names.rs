//! Definitions, references, highlights and renaming.

use surmise_ide::navigation::{Occurrence, Refusal, Role};
use surmise_ide::{Analysis, TextRange};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use super::ask_at;
use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(in crate::lsp) async fn definition(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    let found = ask_at(server, at, |analysis: &Analysis, view: &View, offset| {
        Ok(locations(view, analysis.definitions(view.file, offset)?))
    });
    Ok(found.await?.filter(|it| !it.is_empty()).map(GotoDefinitionResponse::Array))
}

pub(in crate::lsp) async fn references(
    server: &Server,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    let is_wanted =
        move |it: &Occurrence| params.context.include_declaration || it.role != Role::Definition;
    let query = move |analysis: &Analysis, view: &View, offset| {
        let occurrences = analysis.occurrences(view.file, offset)?.into_iter();
        Ok(locations(view, occurrences.filter(is_wanted).map(|it| it.range)))
    };
    ask_at(server, params.text_document_position, query).await
}

pub(in crate::lsp) async fn highlights(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let query = |analysis: &Analysis, view: &View, offset| {
        let highlight = |Occurrence { range, role, is_write }| DocumentHighlight {
            range: convert::range(&view.lines, range),
            kind: Some(match role {
                _ if is_write => DocumentHighlightKind::WRITE,
                Role::Definition => DocumentHighlightKind::TEXT,
                _ => DocumentHighlightKind::READ,
            }),
        };
        Ok(analysis.occurrences(view.file, offset)?.into_iter().map(highlight).collect())
    };
    ask_at(server, at, query).await
}

pub(in crate::lsp) async fn prepare_rename(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let found = ask_at(server, at, |analysis: &Analysis, view: &View, offset| {
        let range = analysis.prepare_rename(view.file, offset)?;
        Ok(range.map(|it| PrepareRenameResponse::Range(convert::range(&view.lines, it))))
    });
    found.await?.transpose().map_err(refused)
}

pub(in crate::lsp) async fn rename(
    server: &Server,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>> {
    let RenameParams { text_document_position: at, new_name, .. } = params;
    let found = ask_at(server, at, move |analysis: &Analysis, view: &View, offset| {
        let edits = analysis.rename(view.file, offset, new_name.trim())?;
        Ok(edits.map(|edits| convert::workspace_edit(&view.uri, &view.lines, edits)))
    });
    found.await?.transpose().map_err(refused)
}

fn refused(Refusal(message): Refusal) -> Error {
    Error { code: REQUEST_FAILED, message: message.into(), data: None }
}

fn locations(view: &View, ranges: impl IntoIterator<Item = TextRange>) -> Vec<Location> {
    let location = |range| Location::new(view.uri.clone(), convert::range(&view.lines, range));
    ranges.into_iter().map(location).collect()
}
