//! `surmise export`.

use surmise_ide::Request;

use super::program::Program;
use super::{Failure, Status, arguments, output};
use crate::report;

pub(super) fn export(arguments: &arguments::Export) -> Result<Status, Failure> {
    let program = Program::load(&arguments.file, arguments.common.language)?;
    let request = Request { query: arguments.query.clone(), ..arguments.common.request() };
    let (text, run) = program.export(&arguments.to, &request, arguments.common.limits())?;
    output::data(&text.unwrap_or_default())?;
    output::aside(&report::draw_diagnostics(&program.name, &run));
    Ok(Status::of(&run))
}
