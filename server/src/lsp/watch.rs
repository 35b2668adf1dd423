//! Asks the client to report changes to the files that a program reads.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use serde_json::json;
use tower_lsp::lsp_types::notification::{DidChangeWatchedFiles, Notification};
use tower_lsp::lsp_types::request::{RegisterCapability, UnregisterCapability};
use tower_lsp::lsp_types::{
    Registration, RegistrationParams, Unregistration, UnregistrationParams, Url,
};

use super::server::Server;
use super::state::View;

/// One document's registration with the client. Dropping it ends the registration.
pub(super) struct Watch {
    server: Server,
    patterns: BTreeSet<Pattern>,
    id: Option<String>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Pattern {
    /// A file of this name anywhere in the workspace, also in a folder that is yet to be made.
    Anywhere(String),
    /// This one reaches a program's folder that lies outside the workspace.
    InFolder(Url, String),
}

impl Watch {
    pub(super) fn new(server: Server) -> Self {
        Self { server, patterns: BTreeSet::new(), id: None }
    }

    /// Watches `paths`, spelled as in the program, and no others.
    pub(super) fn update(&mut self, view: &View, paths: &[String]) {
        let (client, mut roots) = {
            let state = self.server.state();
            (state.client, state.workspace.clone())
        };
        if !client.watches_files {
            return;
        }
        roots.extend(view.folder());
        let patterns: BTreeSet<_> = (paths.iter().flat_map(|path| patterns(&roots, path)))
            .filter(|it| client.relative_patterns || matches!(it, Pattern::Anywhere(_)))
            .collect();
        if patterns != self.patterns {
            self.unregister();
            self.patterns = patterns;
            self.register();
        }
    }

    fn register(&mut self) {
        static REGISTRATIONS: AtomicU64 = AtomicU64::new(0);
        if self.patterns.is_empty() {
            return;
        }
        let watchers = self.patterns.iter().map(|pattern| match pattern {
            Pattern::Anywhere(name) => json!({ "globPattern": format!("**/{name}") }),
            Pattern::InFolder(folder, name) => {
                json!({ "globPattern": { "baseUri": folder, "pattern": name } })
            }
        });
        let id = format!("files-{}", REGISTRATIONS.fetch_add(1, Ordering::Relaxed));
        let registrations = vec![Registration {
            id: self.id.insert(id).clone(),
            method: DidChangeWatchedFiles::METHOD.to_owned(),
            register_options: Some(json!({ "watchers": watchers.collect::<Vec<_>>() })),
        }];
        let server = self.server.clone();
        let reply =
            server.outbox.request::<RegisterCapability>(RegistrationParams { registrations });
        tokio::spawn(async move {
            _ = reply.await;
            // A file may have changed after it was read and before it was watched.
            server.state().disk_changed();
        });
    }

    fn unregister(&mut self) {
        let Some(id) = self.id.take() else { return };
        let method = DidChangeWatchedFiles::METHOD.to_owned();
        let unregisterations = vec![Unregistration { id, method }];
        let params = UnregistrationParams { unregisterations };
        self.server.outbox.request::<UnregisterCapability>(params);
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.unregister();
    }
}

/// The patterns for each place where `path` is looked for, and for what a link there points to.
fn patterns(roots: &[PathBuf], path: &str) -> Vec<Pattern> {
    let roots: Vec<_> = roots.iter().filter_map(|root| root.canonicalize().ok()).collect();
    let places = roots.iter().map(|root| root.join(path));
    let places = places.flat_map(|place| [place.canonicalize().ok(), Some(place)]).flatten();
    let mut patterns = Vec::new();
    for place in places {
        let Some(name) = glob_for_name(&place) else { continue };
        let folder = (place.parent().and_then(|folder| folder.canonicalize().ok()))
            .filter(|folder| roots.iter().any(|root| folder.starts_with(root)))
            .and_then(|folder| Url::from_file_path(folder).ok());
        patterns.extend(folder.map(|folder| Pattern::InFolder(folder, name.clone())));
        patterns.push(Pattern::Anywhere(name));
    }
    patterns
}

/// Clients share no way to escape a character, and matching too much does no harm.
fn glob_for_name(path: &Path) -> Option<String> {
    Some(path.file_name()?.to_str()?.replace(['*', '[', ']', '{', '}', ',', '\\'], "?"))
}
