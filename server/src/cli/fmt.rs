//! `surmise fmt`.

use super::{Failure, Status};

#[derive(clap::Args)]
pub struct Arguments {}

pub(super) fn fmt(_arguments: &Arguments) -> Result<Status, Failure> {
    Err(Failure("PENDING".into()))
}
