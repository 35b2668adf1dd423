//! What the live evaluation found, beside the lines and under the pointer.

use surmise_ide::{Analysis, plain_text};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    Hover, HoverContents, InlayHint, InlayHintParams, MarkupContent, MarkupKind,
    TextDocumentPositionParams,
};

use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

pub(in crate::lsp) async fn inlay_hints(
    server: &Server,
    params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let Some(view) = server.view(&params.text_document.uri) else { return Ok(None) };
    view.wait_briefly_for_evaluation().await;
    let wanted = params.range;
    let query = move |analysis: &Analysis, view: &View| {
        let wanted = convert::text_range(&view.lines, wanted);
        let hints = analysis.hints(view.file, &view.settings.style)?.into_iter();
        let hints =
            hints.filter(|hint| wanted.contains_inclusive(hint.offset)).map(|hint| InlayHint {
                position: convert::position(&view.lines, hint.offset),
                label: hint.label.into(),
                padding_left: Some(true),
                padding_right: None,
                kind: None,
                text_edits: None,
                tooltip: None,
                data: None,
            });
        Ok(hints.collect())
    };
    server.query_newest(&view.uri, query).await
}

pub(in crate::lsp) async fn hover(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<Hover>> {
    let Some(view) = server.view(&params.text_document.uri) else { return Ok(None) };
    view.wait_briefly_for_evaluation().await;
    let offset = convert::offset(&view.lines, params.position);
    let query = move |analysis: &Analysis, view: &View| {
        analysis.hover(view.file, offset, &view.settings.style)
    };
    let plain = server.state().client.prefers_plain_hovers;
    Ok(server.query(&view, query).await?.map(|hover| {
        let content = match plain {
            true => {
                MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&hover.markdown) }
            }
            false => MarkupContent { kind: MarkupKind::Markdown, value: hover.markdown },
        };
        let range = Some(convert::range(&view.lines, hover.range));
        Hover { contents: HoverContents::Markup(content), range }
    }))
}
