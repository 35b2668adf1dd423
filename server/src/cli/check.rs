//! `surmise check`.

use std::path::Path;

use surmise_core::wording::count;
use surmise_ide::{LanguageId, Request, Run, Severity};

use super::arguments::{self, CheckFormat};
use super::program::Program;
use super::targets::targets;
use super::{Failure, Status, output};
use crate::report;

/// A file that cannot be read is reported, and the others are still checked.
pub(super) fn check(arguments: &arguments::Check) -> Result<Status, Failure> {
    let mut status = Status::Done;
    let mut checked = Vec::new();
    for target in targets(&arguments.paths, arguments.common.language) {
        let result = target.and_then(|(path, language)| check_one(&path, language, arguments));
        let Ok((name, run)) = result.map_err(|failure| status = failure.report()) else { continue };
        match arguments.format {
            CheckFormat::Text => output::styled(&report::draw_diagnostics(&name, &run))?,
            CheckFormat::Github => output::data(&report::github_annotations(&name, &run))?,
            CheckFormat::Json => {}
        }
        status = status.max(Status::of(&run));
        checked.push((name, run));
    }
    match arguments.format {
        CheckFormat::Json => {
            let runs = checked.iter().map(|(name, run)| (name.as_str(), run));
            output::json(&report::json_of_files(runs))?;
        }
        _ if checked.is_empty() => {}
        _ => output::data(&summary(&checked))?,
    }
    Ok(status)
}

fn check_one(
    path: &Path,
    language: Option<LanguageId>,
    arguments: &arguments::Check,
) -> Result<(String, Run), Failure> {
    let program = Program::load(path, language)?;
    let request = Request { is_check: true, ..arguments.common.request() };
    let run = program.run(&request, arguments.common.limits())?;
    Ok((program.name, Run { answers: Vec::new(), printed: Vec::new(), ..run }))
}

fn summary(checked: &[(String, Run)]) -> String {
    let diagnostics = || checked.iter().flat_map(|(_, run)| &run.diagnostics);
    let [errors, warnings] = [Severity::Error, Severity::Warning].map(|severity| {
        count(diagnostics().filter(|it| it.severity == severity).count(), severity.name())
    });
    let stopped = checked.iter().filter(|(_, run)| run.stop.is_some()).count();
    let unfinished = match stopped {
        0 => String::new(),
        _ => format!(" {} reached a limit, so there may be more.", count(stopped, "run")),
    };
    format!("Checked {}: {errors}, {warnings}.{unfinished}\n", count(checked.len(), "file"))
}
