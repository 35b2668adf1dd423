//! Completion and signature help.

use surmise_core::names::SymbolKind;
use surmise_ide::assist::{Call, Completion, CompletionKind};
use surmise_ide::{Analysis, TextSize, plain_text};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::lsp::capabilities::ClientSupport;
use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

pub(in crate::lsp) fn completion_options() -> CompletionOptions {
    CompletionOptions { trigger_characters: Some(vec![".".to_owned()]), ..Default::default() }
}

pub(in crate::lsp) fn signature_options() -> SignatureHelpOptions {
    SignatureHelpOptions {
        trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
        retrigger_characters: Some(vec![")".to_owned()]),
        ..Default::default()
    }
}

pub(in crate::lsp) async fn completion(
    server: &Server,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let place = params.text_document_position;
    let Some(view) = server.view(&place.text_document.uri) else { return Ok(None) };
    let offset = convert::offset(&view.lines, place.position);
    let query = move |analysis: &Analysis, view: &View| analysis.completions(view.file, offset);
    let found = server.query(&view, query).await?;
    // A dot also ends a law, and is part of a number.
    let trigger = params.context.map(|it| it.trigger_kind);
    if trigger == Some(CompletionTriggerKind::TRIGGER_CHARACTER) && !found.are_fields {
        return Ok(None);
    }
    let (range, client) = (convert::range(&view.lines, found.range), server.state().client);
    let items = found.items.into_iter().enumerate();
    let items = items.map(|(index, completion)| item(completion, index, range, client)).collect();
    Ok(Some(CompletionList { is_incomplete: found.is_cut, items }.into()))
}

fn item(
    completion: Completion,
    index: usize,
    range: Range,
    client: ClientSupport,
) -> CompletionItem {
    let (format, mode, text) = match completion.snippet.filter(|_| client.expands_snippets) {
        Some(snippet) => (InsertTextFormat::SNIPPET, InsertTextMode::ADJUST_INDENTATION, snippet),
        None => (InsertTextFormat::PLAIN_TEXT, InsertTextMode::AS_IS, completion.text),
    };
    CompletionItem {
        kind: Some(kind(completion.kind)),
        detail: completion.detail,
        documentation: completion.documentation.map(|it| documentation(it, client)),
        sort_text: Some(format!("{index:04}")),
        filter_text: completion.label.split_once(' ').map(|(word, _)| word.to_owned()),
        insert_text_format: Some(format),
        insert_text_mode: Some(mode),
        text_edit: Some(TextEdit::new(range, text).into()),
        label: completion.label,
        ..Default::default()
    }
}

fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
        CompletionKind::Name(kind) => match kind {
            SymbolKind::Function | SymbolKind::Macro => CompletionItemKind::FUNCTION,
            SymbolKind::Parameter | SymbolKind::Variable => CompletionItemKind::VARIABLE,
            SymbolKind::Constant => CompletionItemKind::CONSTANT,
            SymbolKind::Type => CompletionItemKind::ENUM,
            SymbolKind::Constructor => CompletionItemKind::ENUM_MEMBER,
            SymbolKind::Field => CompletionItemKind::FIELD,
            SymbolKind::Query => CompletionItemKind::REFERENCE,
        },
    }
}

fn documentation(markdown: String, client: ClientSupport) -> Documentation {
    match client.prefers_plain_hovers {
        true => Documentation::String(plain_text(&markdown)),
        false => Documentation::MarkupContent(MarkupContent {
            kind: MarkupKind::Markdown,
            value: markdown,
        }),
    }
}

pub(in crate::lsp) async fn signature_help(
    server: &Server,
    params: SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    let place = params.text_document_position_params;
    let Some(view) = server.view(&place.text_document.uri) else { return Ok(None) };
    let offset = convert::offset(&view.lines, place.position);
    let query = move |analysis: &Analysis, view: &View| analysis.call(view.file, offset);
    let call = server.query(&view, query).await?;
    let client = server.state().client;
    Ok(call.map(|call| SignatureHelp {
        active_signature: Some(0),
        active_parameter: Some(call.active as u32),
        signatures: vec![signature(call, client)],
    }))
}

fn signature(call: Call, client: ClientSupport) -> SignatureInformation {
    let units = |offset: TextSize| call.label[..offset.into()].encode_utf16().count() as u32;
    let parameters = call.parameters.iter().map(|range| ParameterInformation {
        label: ParameterLabel::LabelOffsets([units(range.start()), units(range.end())]),
        documentation: None,
    });
    SignatureInformation {
        parameters: Some(parameters.collect()),
        documentation: call.documentation.map(|it| documentation(it, client)),
        active_parameter: None,
        label: call.label,
    }
}
