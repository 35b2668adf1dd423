//! The open documents and the settings. Nothing here is `async`: a change is whole before the next
//! message is looked at.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use surmise_ide::{Analysis, AnalysisHost, CancelToken, FileId, LanguageId, LineIndex};
use tokio::sync::{Notify, watch};
use tokio::task::AbortHandle;
use tokio::time::{Instant, timeout_at};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::request::InlayHintRefreshRequest;
use tower_lsp::lsp_types::{
    Diagnostic, ProgressToken, PublishDiagnosticsParams, TextDocumentContentChangeEvent,
    TextDocumentItem, Url,
};

use super::capabilities::ClientSupport;
use super::convert;
use super::outbox::Outbox;
use super::settings::Settings;
use super::uri::DocumentKey;
use crate::files::DiskFiles;

/// For how long after a change a request may wait for the evaluation that it started.
const EVALUATION_WAIT: Duration = Duration::from_millis(250);

pub(super) struct State {
    pub client: ClientSupport,
    pub workspace: Vec<PathBuf>,
    /// The runs whose progress the client is showing.
    pub runs: HashMap<ProgressToken, CancelToken>,
    settings: Settings,
    host: AnalysisHost,
    documents: HashMap<DocumentKey, Document>,
    outbox: Outbox,
}

struct Document {
    /// As the client spelled it.
    uri: Url,
    language: LanguageId,
    file: FileId,
    version: i32,
    /// When the text, or anything else that its results depend on, last changed.
    changed_at: Instant,
    revision: u64,
    /// Its file was deleted or renamed, and it has not been edited or saved since.
    orphaned: bool,
    published: Option<(i32, Vec<Diagnostic>)>,
    signals: Arc<Signals>,
    task: AbortHandle,
}

/// What passes between a document and the task that keeps its results fresh.
#[derive(Default)]
pub(super) struct Signals {
    pub changed: Notify,
    /// A file that the program reads may have changed.
    pub disk_changed: Notify,
    settled: watch::Sender<bool>,
}

impl Document {
    fn touch(&mut self) {
        self.revision += 1;
        self.changed_at = Instant::now();
        self.signals.settled.send_replace(false);
        self.signals.changed.notify_one();
    }

    fn clear_diagnostics(&mut self, outbox: &Outbox) {
        self.published = None;
        let params = PublishDiagnosticsParams::new(self.uri.clone(), Vec::new(), None);
        outbox.notify::<PublishDiagnostics>(params);
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        self.task.abort();
        self.signals.settled.send_replace(true);
    }
}

/// A document at one moment. It holds no snapshot, so it may be kept across an `await`.
#[derive(Clone)]
pub(super) struct View {
    pub uri: Url,
    pub language: LanguageId,
    pub file: FileId,
    pub lines: Arc<LineIndex>,
    pub settings: Settings,
    key: DocumentKey,
    revision: u64,
    changed_at: Instant,
    signals: Arc<Signals>,
}

impl View {
    /// Gives a quick evaluation the time to end, so that the first answer is already a fresh one.
    pub(super) async fn wait_briefly_for_evaluation(&self) {
        let mut settled = self.signals.settled.subscribe();
        _ = timeout_at(self.changed_at + EVALUATION_WAIT, settled.wait_for(|&it| it)).await;
    }

    pub(super) fn path(&self) -> Option<PathBuf> {
        super::uri::path(&self.uri)
    }

    pub(super) fn folder(&self) -> Option<PathBuf> {
        Some(self.path()?.parent()?.to_owned())
    }
}

impl State {
    pub(super) fn new(outbox: Outbox) -> Self {
        Self {
            client: ClientSupport::default(),
            workspace: Vec::new(),
            runs: HashMap::new(),
            settings: Settings::default(),
            host: AnalysisHost::new(),
            documents: HashMap::new(),
            outbox,
        }
    }

    /// `follow` starts the document's task, which is aborted when the document is closed.
    pub(super) fn open(
        &mut self,
        item: TextDocumentItem,
        language: LanguageId,
        follow: impl FnOnce(Arc<Signals>) -> AbortHandle,
    ) {
        self.close(&item.uri);
        let signals = Arc::<Signals>::default();
        let document = Document {
            uri: item.uri,
            language,
            file: self.host.open(language, &item.text),
            version: item.version,
            changed_at: Instant::now(),
            revision: 0,
            orphaned: false,
            published: None,
            task: follow(signals.clone()),
            signals,
        };
        self.documents.insert(DocumentKey::new(&document.uri), document);
    }

    pub(super) fn edit(
        &mut self,
        uri: &Url,
        version: i32,
        edits: &[TextDocumentContentChangeEvent],
    ) {
        let Some(document) = self.documents.get_mut(&DocumentKey::new(uri)) else { return };
        for edit in edits {
            let lines = self.host.line_index(document.file);
            match edit.range.map(|range| convert::text_range(&lines, range)) {
                Some(range) => self.host.edit(document.file, range, &edit.text),
                None => self.host.set_text(document.file, &edit.text),
            }
        }
        document.version = version;
        document.orphaned = false;
        document.touch();
    }

    pub(super) fn saved(&mut self, uri: &Url) {
        let document = self.documents.get_mut(&DocumentKey::new(uri));
        if let Some(document) = document.filter(|document| document.orphaned) {
            document.orphaned = false;
            document.touch();
        }
    }

    pub(super) fn close(&mut self, uri: &Url) {
        if let Some(mut document) = self.documents.remove(&DocumentKey::new(uri)) {
            document.clear_diagnostics(&self.outbox);
            self.host.close(document.file);
        }
    }

    /// A file or folder is gone. Its buffers keep their text, since the client has not closed them.
    pub(super) fn removed(&mut self, uri: &Url) {
        let removed = DocumentKey::new(uri);
        for (_, document) in self.documents.iter_mut().filter(|(key, _)| key.is_within(&removed)) {
            document.orphaned = true;
            document.clear_diagnostics(&self.outbox);
        }
    }

    pub(super) fn shut_down(&mut self) {
        self.documents.clear();
    }

    pub(super) fn configure(&mut self, settings: Settings) {
        let old = std::mem::replace(&mut self.settings, settings.clone());
        if old.live != settings.live || old.levels != settings.levels {
            self.host.set_live_limits(settings.live);
            self.documents.values_mut().for_each(Document::touch);
        }
        if old.style != settings.style && !self.documents.is_empty() {
            self.refresh_hints();
        }
    }

    pub(super) fn disk_changed(&self) {
        self.documents.values().for_each(|document| document.signals.disk_changed.notify_one());
    }

    pub(super) fn reevaluate(&mut self, view: &View) {
        if let Some(document) = self.documents.get_mut(&view.key) {
            self.host.reevaluate(document.file);
            document.touch();
        }
    }

    /// `None` if the document is not open, or not in one of our languages.
    pub(super) fn view(&self, uri: &Url) -> Option<View> {
        let key = DocumentKey::new(uri);
        let document = self.documents.get(&key)?;
        Some(View {
            uri: document.uri.clone(),
            language: document.language,
            file: document.file,
            lines: self.host.line_index(document.file),
            settings: self.settings.clone(),
            key,
            revision: document.revision,
            changed_at: document.changed_at,
            signals: document.signals.clone(),
        })
    }

    pub(super) fn views(&self) -> Vec<View> {
        self.documents.values().filter_map(|document| self.view(&document.uri)).collect()
    }

    /// `None` if the document's text is no longer that of `view`.
    pub(super) fn snapshot(&self, view: &View) -> Option<Analysis> {
        let same_text = Arc::ptr_eq(&self.host.line_index(view.file), &view.lines);
        let open = self.documents.get(&view.key).is_some_and(|it| it.file == view.file);
        (open && same_text).then(|| self.host.snapshot())
    }

    pub(super) fn files(&self, view: &View) -> DiskFiles {
        let (folder, mut workspace) = (view.folder(), self.workspace.clone());
        // Of several workspace folders, the program's own is looked in first.
        workspace.sort_by_key(|root| !folder.as_ref().is_some_and(|it| it.starts_with(root)));
        DiskFiles::for_server(&workspace, folder.as_deref())
    }

    /// Does nothing if the document has changed since `view`, or the client has this very list.
    pub(super) fn publish(&mut self, view: &View, diagnostics: Vec<Diagnostic>) {
        let outbox = self.outbox.clone();
        let Some(document) = self.unchanged(view).filter(|it| !it.orphaned) else { return };
        let published = Some((document.version, diagnostics.clone()));
        if document.published != published {
            document.published = published;
            let (uri, version) = (document.uri.clone(), Some(document.version));
            let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
            outbox.notify::<PublishDiagnostics>(params);
        }
    }

    /// Tells the requests that wait, and the client, that there are results for `view`.
    pub(super) fn settle(&mut self, view: &View) {
        if let Some(document) = self.unchanged(view) {
            document.signals.settled.send_replace(true);
            self.refresh_hints();
        }
    }

    fn unchanged(&mut self, view: &View) -> Option<&mut Document> {
        let document = self.documents.get_mut(&view.key)?;
        (document.file == view.file && document.revision == view.revision).then_some(document)
    }

    pub(super) fn refresh_hints(&self) {
        if self.client.refreshes_hints {
            self.outbox.request::<InlayHintRefreshRequest>(());
        }
    }
}
