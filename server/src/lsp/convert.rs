//! Between the protocol's lines and columns and the analysis's offsets.

use surmise_ide::{self as ide, ColumnUnit, LineIndex, Severity, TextRange, TextSize};
use tower_lsp::lsp_types as lsp;

pub(super) fn offset(lines: &LineIndex, position: lsp::Position) -> TextSize {
    let position = ide::Position { line: position.line, column: position.character };
    lines.offset(position, ColumnUnit::Utf16)
}

pub(super) fn text_range(lines: &LineIndex, range: lsp::Range) -> TextRange {
    let (start, end) = (offset(lines, range.start), offset(lines, range.end));
    TextRange::new(start.min(end), start.max(end))
}

pub(super) fn position(lines: &LineIndex, offset: TextSize) -> lsp::Position {
    let position = lines.position(offset, ColumnUnit::Utf16);
    lsp::Position::new(position.line, position.column)
}

pub(super) fn range(lines: &LineIndex, range: TextRange) -> lsp::Range {
    lsp::Range::new(position(lines, range.start()), position(lines, range.end()))
}

pub(super) fn edits(lines: &LineIndex, edits: Vec<ide::TextEdit>) -> Vec<lsp::TextEdit> {
    edits.into_iter().map(|it| lsp::TextEdit::new(range(lines, it.range), it.insert)).collect()
}

pub(super) fn workspace_edit(
    uri: &lsp::Url,
    lines: &LineIndex,
    edits: Vec<ide::TextEdit>,
) -> lsp::WorkspaceEdit {
    lsp::WorkspaceEdit::new([(uri.clone(), self::edits(lines, edits))].into())
}

pub(super) fn diagnostic(
    uri: &lsp::Url,
    lines: &LineIndex,
    diagnostic: ide::Diagnostic,
) -> lsp::Diagnostic {
    let ide::Diagnostic { code, message, notes, related, .. } = diagnostic;
    let related: Vec<_> = (related.into_iter())
        .map(|it| lsp::DiagnosticRelatedInformation {
            location: lsp::Location::new(uri.clone(), range(lines, it.at)),
            message: it.message,
        })
        .collect();
    let dimmed = code.starts_with("unused-")
        || code.starts_with("unreachable-")
        || code == ide::codes::UNREACHED;
    lsp::Diagnostic {
        range: range(lines, diagnostic.range),
        severity: Some(severity(diagnostic.severity)),
        code: Some(lsp::NumberOrString::String(code.to_owned())),
        code_description: super::manual::link(code).map(|href| lsp::CodeDescription { href }),
        source: Some("surmise".to_owned()),
        message: notes.iter().fold(message, |text, note| text + "\n" + note),
        related_information: (!related.is_empty()).then_some(related),
        tags: dimmed.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

fn severity(severity: Severity) -> lsp::DiagnosticSeverity {
    match severity {
        Severity::Error => lsp::DiagnosticSeverity::ERROR,
        Severity::Warning => lsp::DiagnosticSeverity::WARNING,
        Severity::Info => lsp::DiagnosticSeverity::INFORMATION,
        Severity::Hint => lsp::DiagnosticSeverity::HINT,
    }
}
