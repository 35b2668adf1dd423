//! Getting around a file, and around the workspace.

pub(in crate::lsp) mod calls;
mod disk;
pub(in crate::lsp) mod names;
pub(in crate::lsp) mod structure;
pub(in crate::lsp) mod symbols;
pub(in crate::lsp) mod tokens;

use surmise_ide::{Analysis, Cancellable, LineIndex, TextRange, TextSize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, Range, TextDocumentPositionParams};

use crate::lsp::convert;
use crate::lsp::server::Server;
use crate::lsp::state::View;

/// Answers a question about one place. `None` if the document is not open.
async fn ask_at<T: Send + 'static>(
    server: &Server,
    at: TextDocumentPositionParams,
    query: impl Fn(&Analysis, &View, TextSize) -> Cancellable<T> + Clone + Send + 'static,
) -> Result<Option<T>> {
    let Some(view) = server.view(&at.text_document.uri) else { return Ok(None) };
    let offset = convert::offset(&view.lines, at.position);
    let query = move |analysis: &Analysis, view: &View| query(analysis, view, offset);
    server.query(&view, query).await.map(Some)
}

/// Converts many ranges. Each column is counted from the last one, so that ranges in the order of
/// the text cost no more than the length of their lines.
struct Ruler<'l> {
    lines: &'l LineIndex,
    last: (TextSize, Position),
}

impl<'l> Ruler<'l> {
    fn new(lines: &'l LineIndex) -> Self {
        Self { lines, last: Default::default() }
    }

    fn range(&mut self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    fn position(&mut self, offset: TextSize) -> Position {
        let (from, Position { line, character }) = self.last;
        let width = |range: TextRange| self.lines.text()[range].encode_utf16().count() as u32;
        let position = match offset {
            _ if !self.lines.line_range(line).contains_inclusive(offset) => {
                convert::position(self.lines, offset)
            }
            _ if from <= offset => {
                Position::new(line, character + width(TextRange::new(from, offset)))
            }
            _ => Position::new(line, character - width(TextRange::new(offset, from))),
        };
        self.last = (offset.min(self.lines.line_range(position.line).end()), position);
        position
    }
}
