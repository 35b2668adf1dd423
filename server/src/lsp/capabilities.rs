//! What the server offers, and what the client can do.

use tower_lsp::lsp_types::*;

use super::handlers::navigation::tokens;
use super::handlers::{assist, commands};

pub(super) fn of_server() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let code_actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR]),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        code_action_provider: Some(code_actions.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands::ALL.iter().map(|&it| it.to_owned()).collect(),
            work_done_progress_options: WorkDoneProgressOptions { work_done_progress: Some(true) },
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: WorkDoneProgressOptions::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(tokens::options().into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        call_hierarchy_provider: Some(true.into()),
        completion_provider: Some(assist::completion_options()),
        signature_help_provider: Some(assist::signature_options()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        workspace: Some(workspace()),
        ..Default::default()
    }
}

fn workspace() -> WorkspaceServerCapabilities {
    let pattern = FileOperationPattern { glob: "**/*".to_owned(), ..Default::default() };
    let filters = vec![FileOperationFilter { scheme: Some("file".to_owned()), pattern }];
    let any_file = Some(FileOperationRegistrationOptions { filters });
    WorkspaceServerCapabilities {
        workspace_folders: Some(WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        file_operations: Some(WorkspaceFileOperationsServerCapabilities {
            did_delete: any_file.clone(),
            did_rename: any_file,
            ..Default::default()
        }),
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ClientSupport {
    pub refreshes_hints: bool,
    pub watches_files: bool,
    pub relative_patterns: bool,
    /// Whether the client shows the reply to a run. Most clients drop it.
    pub shows_results: bool,
    pub prefers_plain_hovers: bool,
    pub creates_progress: bool,
    pub expands_snippets: bool,
    pub nests_symbols: bool,
}

impl ClientSupport {
    pub(super) fn new(client: &ClientCapabilities) -> Self {
        let workspace = client.workspace.as_ref();
        let watching = workspace.and_then(|it| it.did_change_watched_files).unwrap_or_default();
        let refresh = workspace.and_then(|it| it.inlay_hint.as_ref()?.refresh_support);
        let experimental = client.experimental.as_ref();
        let hover = client.text_document.as_ref().and_then(|it| it.hover.as_ref());
        let hover_format = hover.and_then(|it| it.content_format.as_ref()?.first());
        Self {
            refreshes_hints: refresh == Some(true),
            watches_files: watching.dynamic_registration == Some(true),
            relative_patterns: watching.relative_pattern_support == Some(true),
            shows_results: experimental.is_some_and(|it| it["surmise"]["showsResults"] == true),
            prefers_plain_hovers: hover_format == Some(&MarkupKind::PlainText),
            expands_snippets: (client.text_document.as_ref())
                .and_then(|it| it.completion.as_ref()?.completion_item.as_ref()?.snippet_support)
                == Some(true),
            nests_symbols: (client.text_document.as_ref())
                .and_then(|it| it.document_symbol.as_ref()?.hierarchical_document_symbol_support)
                == Some(true),
            creates_progress: client.window.as_ref().and_then(|it| it.work_done_progress)
                == Some(true),
        }
    }
}
