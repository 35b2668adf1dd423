//! One function for each message. A request's handler takes a view of its document, then asks
//! [`Server::query`](super::server::Server::query) and converts the answer.

pub(super) mod actions;
pub(super) mod assist;
mod call;
pub(super) mod commands;
pub(super) mod formatting;
pub(super) mod lenses;
pub(super) mod navigation;
mod replies;
pub(super) mod results;
pub(super) mod session;
