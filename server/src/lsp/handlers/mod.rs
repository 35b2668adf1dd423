//! One function for each message. A request's handler takes a view of its document, then asks
//! [`Server::query`](super::server::Server::query) and converts the answer.

pub(super) mod actions;
pub(super) mod assist;
pub(super) mod commands;
pub(super) mod formatting;
pub(super) mod navigation;
pub(super) mod results;
pub(super) mod run;
pub(super) mod session;
