//! `surmise check`.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use surmise_core::wording::count;
use surmise_ide::{LanguageId, Request, Run, Severity};

use super::arguments::{self, CheckFormat};
use super::program::{self, Program};
use super::{Failure, Status, output};
use crate::{files, report};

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

type Target = Result<(PathBuf, Option<LanguageId>), Failure>;

/// Each program once. `language` is for the files that are named, not for those found in folders.
fn targets(paths: &[PathBuf], language: Option<LanguageId>) -> Vec<Target> {
    let mut targets = Vec::new();
    for path in paths {
        if program::is_stdin(path) || !path.is_dir() {
            targets.push(Ok((path.clone(), language)));
            continue;
        }
        let found = programs_in(path);
        if found.is_empty() {
            let (folder, extensions) = (path.display(), program::extensions());
            targets.push(Err(Failure(format!("no file in `{folder}` ends in {extensions}"))));
        }
        targets.extend(found);
    }
    let mut seen = HashSet::new();
    targets.retain(|target| match target {
        Ok((path, _)) => seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())),
        Err(_) => true,
    });
    targets
}

/// In the order of their paths. Hidden entries and links to folders are passed over.
fn programs_in(folder: &Path) -> Vec<Target> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = match entries {
        Ok(entries) => entries,
        Err(error) => return vec![Err(program::unreadable(folder, &files::describe(error)))],
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut found = Vec::new();
    for entry in entries {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            found.extend(programs_in(&path));
        } else if program::language_of(&path).is_some() {
            found.push(Ok((path, None)));
        }
    }
    found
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
