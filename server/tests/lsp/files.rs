//! Programs that read files.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::client::Client;
use crate::editor::items;

const READER: &str = "word := readFile(\"data.txt\")[0] <<1>> \"other\";\nreturn word;\n";

fn uri(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

fn folder_with(data: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("data.txt"), data).unwrap();
    folder
}

fn open_reader(client: &mut Client, folder: &TempDir) -> String {
    let program = uri(&folder.path().join("reader.rpl"));
    client.open(&program, READER);
    program
}

fn workspace_folder(folder: &TempDir) -> Value {
    json!({ "uri": uri(folder.path()), "name": "models" })
}

#[test]
fn a_file_that_is_read_is_watched_while_it_is_read() {
    let (mut client, folder) = (Client::start(), folder_with("first"));
    let program = open_reader(&mut client, &folder);
    client.hint(&program, "first");
    let registration =
        client.next("client/registerCapability")["params"]["registrations"][0].take();
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    let beside =
        json!({ "baseUri": uri(&folder.path().canonicalize().unwrap()), "pattern": "data.txt" });
    assert_eq!(
        items(&registration["registerOptions"]["watchers"]),
        [json!({ "globPattern": "**/data.txt" }), json!({ "globPattern": beside })]
    );

    let data = folder.path().join("data.txt");
    for word in ["second", "third"] {
        fs::write(&data, word).unwrap();
        let changes = json!([{ "uri": uri(&data), "type": 2 }]);
        client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        client.hint(&program, word);
    }

    client.replace(&program, 1, "return 1;");
    let ended = client.next("client/unregisterCapability");
    assert_eq!(ended["params"]["unregisterations"][0]["id"], registration["id"]);
}

#[test]
fn a_client_that_cannot_watch_gets_fresh_results_on_save() {
    let capabilities = json!({ "workspace": { "inlayHint": { "refreshSupport": true } } });
    let mut client = Client::with_params(json!({ "capabilities": capabilities }));
    let folder = tempfile::tempdir().unwrap();
    let program = open_reader(&mut client, &folder);
    client.diagnostic(&program, "runtime-error");

    fs::write(folder.path().join("data.txt"), "made").unwrap();
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": program } }));
    client.diagnostics(&program, <[Value]>::is_empty);
    client.hint(&program, "made");
    assert!(!client.has_unread("client/registerCapability"));
}

#[test]
fn a_folder_can_be_read_only_while_it_is_in_the_workspace() {
    let (mut client, data) = (Client::start(), folder_with("shared"));
    let program = "untitled:Untitled-1";
    client.open(program, READER);
    client.diagnostic(program, "runtime-error");

    let method = "workspace/didChangeWorkspaceFolders";
    let folders = json!([workspace_folder(&data)]);
    client.notify(method, json!({ "event": { "added": folders, "removed": [] } }));
    client.diagnostics(program, <[Value]>::is_empty);
    assert_eq!(client.outcomes(program), ["shared", "other"]);
    client.notify(method, json!({ "event": { "added": [], "removed": folders } }));
    client.diagnostic(program, "runtime-error");
}

#[test]
fn of_two_workspace_folders_the_programs_own_comes_first() {
    let folders = [folder_with("far"), folder_with("near")];
    let workspace: Vec<_> = folders.iter().map(workspace_folder).collect();
    let mut client = Client::with_params(json!({ "workspaceFolders": workspace }));
    let program = open_reader(&mut client, &folders[1]);
    assert_eq!(client.outcomes(&program), ["near", "other"]);
}
