//! The call hierarchy. The top level of a file is an item of the kind "file".

use percent_encoding::percent_decode_str;
use surmise_ide::navigation::{Callable, Calls};
use surmise_ide::{Analysis, TextRange};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::ask_at;
use super::symbols::kind_of;
use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

pub(in crate::lsp) async fn prepare(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<Vec<CallHierarchyItem>>> {
    let found = ask_at(server, at, |analysis: &Analysis, view: &View, offset| {
        let callables = analysis.callables(view.file, offset)?;
        Ok(callables.into_iter().map(|it| item(view, Some(it))).collect::<Vec<_>>())
    });
    Ok(found.await?.filter(|it| !it.is_empty()))
}

pub(in crate::lsp) async fn incoming(
    server: &Server,
    asked: CallHierarchyItem,
) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
    if asked.kind == SymbolKind::FILE {
        return Ok(Some(Vec::new()));
    }
    let query = |analysis: &Analysis, view: &View, offset| {
        let call = |Calls { other, sites }| CallHierarchyIncomingCall {
            from: item(view, other),
            from_ranges: ranges(view, sites),
        };
        Ok(analysis.incoming_calls(view.file, offset)?.into_iter().map(call).collect())
    };
    ask_at(server, definition(asked), query).await
}

pub(in crate::lsp) async fn outgoing(
    server: &Server,
    asked: CallHierarchyItem,
) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
    let is_top_level = asked.kind == SymbolKind::FILE;
    let query = move |analysis: &Analysis, view: &View, offset| {
        let call = |Calls { other, sites }| CallHierarchyOutgoingCall {
            to: item(view, other),
            from_ranges: ranges(view, sites),
        };
        let calls = analysis.outgoing_calls(view.file, (!is_top_level).then_some(offset))?;
        Ok(calls.into_iter().map(call).collect())
    };
    ask_at(server, definition(asked), query).await
}

fn definition(item: CallHierarchyItem) -> TextDocumentPositionParams {
    let document = TextDocumentIdentifier::new(item.uri);
    TextDocumentPositionParams::new(document, item.selection_range.start)
}

fn item(view: &View, callable: Option<Callable>) -> CallHierarchyItem {
    let (name, kind, detail, extent, definition) = match callable {
        Some(it) => (it.name.into(), kind_of(it.kind), it.detail, it.extent, it.definition),
        None => {
            let (whole, detail) = (TextRange::up_to(view.lines.end()), "top level".to_owned());
            (file_name(&view.uri), SymbolKind::FILE, detail, whole, TextRange::default())
        }
    };
    CallHierarchyItem {
        name,
        kind,
        tags: None,
        detail: Some(detail),
        uri: view.uri.clone(),
        range: convert::range(&view.lines, extent),
        selection_range: convert::range(&view.lines, definition),
        data: None,
    }
}

fn file_name(uri: &Url) -> String {
    let name = uri.path().rsplit('/').next().filter(|it| !it.is_empty()).unwrap_or("this file");
    percent_decode_str(name).decode_utf8_lossy().into_owned()
}

fn ranges(view: &View, sites: Vec<TextRange>) -> Vec<Range> {
    sites.into_iter().map(|it| convert::range(&view.lines, it)).collect()
}
