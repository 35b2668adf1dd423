//! Formatting.

use surmise_ide::formatting::{Options, Refusal};
use surmise_ide::{self as ide, Analysis, LineIndex, TextRange, TextSize};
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
        Ok(analysis.format(view.file, range, options)?.map(|edits| to_lsp(&view.lines, edits)))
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

/// Each column is counted on from the one before, since one long line can have very many edits.
fn to_lsp(lines: &LineIndex, edits: Vec<ide::TextEdit>) -> Vec<TextEdit> {
    let (mut known, mut known_at) = (Position::default(), TextSize::new(0));
    let mut position = |offset: TextSize| {
        known = match lines.line_of(offset) == known.line {
            true => {
                let units = lines.text()[TextRange::new(known_at, offset)].encode_utf16().count();
                Position::new(known.line, known.character + units as u32)
            }
            false => convert::position(lines, offset),
        };
        known_at = offset;
        known
    };
    let convert = |edit: ide::TextEdit| {
        let range = Range::new(position(edit.range.start()), position(edit.range.end()));
        TextEdit::new(range, edit.insert)
    };
    edits.into_iter().map(convert).collect()
}
