//! `surmise check`.

use surmise_core::wording::count;
use surmise_ide::{Request, Run, Severity};

use super::arguments::{self, CheckFormat};
use super::program::Program;
use super::targets::targets;
use super::{Failure, Status, output};
use crate::report;

pub(super) fn check(arguments: &arguments::Check) -> Result<Status, Failure> {
    let request = Request { is_check: true, ..arguments.common.request() };
    let (status, checked) =
        report_each(arguments, |it| it.run(&request, arguments.common.limits()).map(Some))?;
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

/// Prints each program's diagnostics as they come, unless they are wanted as JSON. A file that
/// cannot be read is reported, and the others are still run.
pub(super) fn report_each(
    arguments: &arguments::Check,
    run: impl Fn(&Program) -> Result<Option<Run>, Failure>,
) -> Result<(Status, Vec<(String, Run)>), Failure> {
    let (mut status, mut runs) = (Status::Done, Vec::new());
    for target in targets(&arguments.paths, arguments.common.language) {
        let program = target.and_then(|(path, language)| Program::load(&path, language));
        let result = program.and_then(|program| Ok((run(&program)?, program.name)));
        let Ok((Some(run), name)) = result.map_err(|failure| status = failure.report()) else {
            continue;
        };
        match arguments.format {
            CheckFormat::Text => output::styled(&report::draw_diagnostics(&name, &run))?,
            CheckFormat::Github => output::data(&report::github_annotations(&name, &run))?,
            CheckFormat::Json => {}
        }
        status = status.max(Status::of(&run));
        runs.push((name, Run { answers: Vec::new(), printed: Vec::new(), ..run }));
    }
    Ok((status, runs))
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
