//! The programs that a list of files and folders stands for.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use surmise_ide::LanguageId;

use super::{Failure, program};
use crate::files;

pub(super) type Target = Result<(PathBuf, Option<LanguageId>), Failure>;

/// Each program once. `language` is for the files that are named, not for those found in folders.
pub(super) fn targets(paths: &[PathBuf], language: Option<LanguageId>) -> Vec<Target> {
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
