//! The start of a session, its settings and folders, and the documents that come and go.

use std::path::PathBuf;

use serde_json::Value;
use surmise_ide::LanguageId;
use tower_lsp::lsp_types::{
    InitializeParams, InitializeResult, MessageType, ServerInfo, TextDocumentItem, WorkspaceFolder,
    WorkspaceFoldersChangeEvent,
};

use crate::lsp::capabilities::{self, ClientSupport};
use crate::lsp::server::Server;
use crate::lsp::settings::Settings;
use crate::lsp::{live, transport, uri};

pub(in crate::lsp) fn initialize(server: &Server, params: InitializeParams) -> InitializeResult {
    if let Some(editor) = params.process_id {
        transport::exit_with(editor);
    }
    configure(server, &params.initialization_options.unwrap_or_default());
    let mut state = server.state();
    state.client = ClientSupport::new(&params.capabilities);
    state.workspace = match params.workspace_folders.filter(|folders| !folders.is_empty()) {
        Some(folders) => paths(&folders),
        None => params.root_uri.iter().filter_map(uri::path).collect(),
    };
    let version = Some(env!("CARGO_PKG_VERSION").to_owned());
    InitializeResult {
        capabilities: capabilities::of_server(),
        server_info: Some(ServerInfo { name: "surmise".to_owned(), version }),
    }
}

pub(in crate::lsp) fn configure(server: &Server, json: &Value) {
    let (settings, complaints) = Settings::read(json);
    for complaint in complaints {
        server.outbox.show(MessageType::WARNING, complaint);
    }
    server.state().configure(settings);
}

pub(in crate::lsp) fn change_folders(server: &Server, event: &WorkspaceFoldersChangeEvent) {
    let removed = paths(&event.removed);
    let mut state = server.state();
    state.workspace.retain(|folder| !removed.contains(folder));
    state.workspace.extend(paths(&event.added));
    state.disk_changed();
}

pub(in crate::lsp) fn open(server: &Server, item: TextDocumentItem) {
    let by_extension = || LanguageId::from_extension(item.uri.path().rsplit_once('.')?.1);
    let Some(language) = LanguageId::from_id(&item.language_id).or_else(by_extension) else {
        return;
    };
    let uri = item.uri.clone();
    server.state().open(item, language, |signals| {
        tokio::spawn(live::follow(server.clone(), uri, signals)).abort_handle()
    });
}

pub(in crate::lsp) fn remove_files<'u>(server: &Server, uris: impl Iterator<Item = &'u str>) {
    let mut state = server.state();
    for uri in uris.filter_map(|uri| uri.parse().ok()) {
        state.removed(&uri);
    }
    state.disk_changed();
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| uri::path(&folder.uri)).collect()
}
