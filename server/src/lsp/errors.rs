//! The errors that a request can end with.

use std::any::Any;

use tower_lsp::jsonrpc::Error;

pub(super) fn from_panic(panic: Box<dyn Any + Send>) -> Error {
    let cause = (panic.downcast_ref::<&str>().copied())
        .or_else(|| panic.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("the cause is unknown");
    internal(format!("a bug in Surmise: {cause}"))
}

pub(super) fn internal(message: String) -> Error {
    Error { message: message.into(), ..Error::internal_error() }
}
