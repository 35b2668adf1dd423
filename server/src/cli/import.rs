//! `surmise import`.

use std::path::Path;

use surmise_ide::{Diagnostic, LineIndex, text};

use super::{Failure, Status, arguments, output, program};
use crate::{files, report};

pub(super) fn import(arguments: &arguments::Import) -> Result<Status, Failure> {
    let (name, network) = program::read(&arguments.file)?;
    let source = match Path::new(&name).file_name() {
        Some(file) if !program::is_stdin(&arguments.file) => file.to_string_lossy(),
        _ => "standard input".into(),
    };
    let max_bytes = (files::MAX_PROGRAM_MIB << 20) as usize;
    match surmise_bif::import(&network, &text::one_line(&source), max_bytes) {
        Ok(program) => output::data(&program).map(|()| Status::Done),
        Err(errors) => {
            let errors: Vec<_> = errors.into_iter().map(diagnostic).collect();
            output::aside(&report::draw_on(&name, &LineIndex::new(&network), &errors));
            Ok(Status::ProgramError)
        }
    }
}

fn diagnostic(error: surmise_bif::Error) -> Diagnostic {
    let surmise_bif::Error { code, severity, message, at, label, related, notes, .. } = error;
    Diagnostic { code, severity, message, range: at, label, related, notes, fixes: Vec::new() }
}
