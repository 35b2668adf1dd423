//! The symbols of a document, and those of the workspace.

use std::collections::HashSet;
use std::sync::Arc;

use surmise_ide::navigation::{self, Entry, search};
use surmise_ide::{Analysis, LineIndex};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::disk;
use crate::lsp::server::Server;
use crate::lsp::state::View;
use crate::lsp::{convert, errors};

/// An editor asks again at each key, so the closest will do.
const MAX_RESULTS: usize = 500;

pub(super) struct Outline {
    pub uri: Url,
    pub lines: Arc<LineIndex>,
    pub entries: Vec<Entry>,
}

pub(in crate::lsp) async fn of_document(
    server: &Server,
    uri: &Url,
) -> Result<Option<DocumentSymbolResponse>> {
    let can_nest = server.state().client.nests_symbols;
    let query = move |analysis: &Analysis, view: &View| {
        let outline = Outline::of(view, analysis.outline(view.file)?);
        if can_nest {
            return Ok(outline.nested().into());
        }
        let flat = (0..outline.entries.len()).map(|it| outline.flat(it));
        Ok(flat.collect::<Vec<_>>().into())
    };
    server.query_newest(uri, query).await
}

/// An open document counts in place of its file.
pub(in crate::lsp) async fn of_workspace(
    server: &Server,
    query: String,
) -> Result<Option<Vec<SymbolInformation>>> {
    let (mut views, folders) = {
        let state = server.state();
        (state.views(), state.workspace.clone())
    };
    views.sort_by(|a, b| a.uri.cmp(&b.uri));
    let mut outlines = Vec::new();
    for view in &views {
        let outline = |analysis: &Analysis, view: &View| {
            Ok(Arc::new(Outline::of(view, analysis.outline(view.file)?)))
        };
        outlines.extend(server.query_newest(&view.uri, outline).await?);
    }
    let found = tokio::task::spawn_blocking(move || {
        let open: HashSet<_> =
            views.iter().filter_map(|it| it.path()?.canonicalize().ok()).collect();
        outlines.extend(disk::outlines(&folders, open));
        closest(&outlines, &query)
    });
    found.await.map(Some).map_err(|failure| {
        failure.try_into_panic().map_or_else(|_| Error::internal_error(), errors::from_panic)
    })
}

fn closest(outlines: &[Arc<Outline>], query: &str) -> Vec<SymbolInformation> {
    let mut found = Vec::new();
    for outline in outlines {
        found.extend(search(&outline.entries, query).into_iter().map(|it| (outline, it)));
    }
    found.sort_by_key(|(_, (_, closeness))| *closeness);
    found.truncate(MAX_RESULTS);
    found.iter().map(|(it, (index, _))| it.flat(*index)).collect()
}

// The protocol's structs have the field `deprecated`, which is itself deprecated.
#[allow(deprecated)]
impl Outline {
    fn of(view: &View, entries: Vec<Entry>) -> Self {
        Self { uri: view.uri.clone(), lines: view.lines.clone(), entries }
    }

    fn flat(&self, index: usize) -> SymbolInformation {
        let entry = &self.entries[index];
        SymbolInformation {
            name: entry.name.to_string(),
            kind: kind_of(entry.kind),
            tags: None,
            deprecated: None,
            location: Location::new(self.uri.clone(), convert::range(&self.lines, entry.extent)),
            container_name: entry.parent.map(|it| self.entries[it].name.to_string()),
        }
    }

    /// Built from the end, where the children are.
    fn nested(self) -> Vec<DocumentSymbol> {
        let (mut roots, mut children) = (Vec::new(), vec![Vec::new(); self.entries.len()]);
        for (index, entry) in self.entries.into_iter().enumerate().rev() {
            let own: Vec<_> = std::mem::take(&mut children[index]).into_iter().rev().collect();
            entry.parent.map_or(&mut roots, |it| &mut children[it]).push(DocumentSymbol {
                name: entry.name.into(),
                detail: entry.detail,
                kind: kind_of(entry.kind),
                tags: None,
                deprecated: None,
                range: convert::range(&self.lines, entry.extent),
                selection_range: convert::range(&self.lines, entry.definition),
                children: (!own.is_empty()).then_some(own),
            });
        }
        roots.reverse();
        roots
    }
}

pub(super) fn kind_of(kind: navigation::SymbolKind) -> SymbolKind {
    use navigation::SymbolKind as Kind;
    match kind {
        Kind::Function | Kind::Macro => SymbolKind::FUNCTION,
        Kind::Parameter | Kind::Variable => SymbolKind::VARIABLE,
        Kind::Constant => SymbolKind::CONSTANT,
        Kind::Type => SymbolKind::ENUM,
        Kind::Constructor => SymbolKind::ENUM_MEMBER,
        Kind::Field => SymbolKind::FIELD,
        Kind::Query => SymbolKind::EVENT,
    }
}
