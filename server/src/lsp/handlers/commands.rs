//! The commands of `workspace/executeCommand`.

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::ExecuteCommandParams;

use super::run;
use crate::lsp::server::Server;

pub(in crate::lsp) const ALL: &[&str] = &[run::COMMAND];

pub(in crate::lsp) async fn execute(
    server: &Server,
    params: ExecuteCommandParams,
) -> Result<Value> {
    match params.command.as_str() {
        run::COMMAND => run::run(server, params).await,
        other => Err(Error::invalid_params(format!("there is no command `{other}`"))),
    }
}
