//! The outlines of the programs in the workspace's folders.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use surmise_ide::navigation::outline_of;
use surmise_ide::{LanguageId, LineIndex};
use tower_lsp::lsp_types::Url;

use super::symbols::Outline;
use crate::files;

// A workspace may be someone's whole home folder.
const MAX_ENTRIES: usize = 50_000;
const MAX_PROGRAMS: usize = 5_000;
const MAX_PROGRAM_BYTES: u64 = 1 << 20;
const MAX_TOTAL_BYTES: u64 = 16 << 20;
const BUILD_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// The outlines of the last search. One is used again if its file still has the same text.
static KNOWN: LazyLock<Mutex<HashMap<PathBuf, Arc<Outline>>>> = LazyLock::new(Mutex::default);

/// `seen` has the real paths of the files to leave out.
pub(super) fn outlines(folders: &[PathBuf], mut seen: HashSet<PathBuf>) -> Vec<Arc<Outline>> {
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let (earlier, mut outlines) = (std::mem::take(&mut *known), Vec::new());
    for (path, language) in programs(folders, &mut seen) {
        let (Ok(text), Ok(uri)) = (files::read_program(&path), Url::from_file_path(&path)) else {
            continue;
        };
        let same = earlier.get(&path).filter(|it| it.lines.text() == text).cloned();
        let outline = same.unwrap_or_else(|| {
            let entries = outline_of(language, &text);
            Arc::new(Outline { uri, lines: Arc::new(LineIndex::new(text)), entries })
        });
        outlines.push(outline.clone());
        known.insert(path, outline);
    }
    outlines
}

/// The shallowest first, as far as the limits allow. Links and hidden entries are passed over.
fn programs(folders: &[PathBuf], seen: &mut HashSet<PathBuf>) -> Vec<(PathBuf, LanguageId)> {
    let mut waiting: VecDeque<_> = folders.iter().cloned().collect();
    let (mut programs, mut entries_left, mut bytes_left) =
        (Vec::new(), MAX_ENTRIES, MAX_TOTAL_BYTES);
    while let Some(folder) = waiting.pop_front().filter(|_| entries_left > 0) {
        let entries = fs::read_dir(folder).into_iter().flatten().take(entries_left);
        let mut entries: Vec<_> = entries.flatten().collect();
        entries_left -= entries.len();
        entries.retain(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
            if kind.is_dir() && !BUILD_FOLDERS.iter().any(|it| entry.file_name() == *it) {
                waiting.push_back(path);
            } else if let Some(language) = language_of(&path).filter(|_| kind.is_file())
                && let Ok(bytes) = entry.metadata().map(|it| it.len())
                && bytes <= MAX_PROGRAM_BYTES.min(bytes_left)
                && programs.len() < MAX_PROGRAMS
                && path.canonicalize().is_ok_and(|real| seen.insert(real))
            {
                bytes_left -= bytes;
                programs.push((path, language));
            }
        }
    }
    programs
}

fn language_of(path: &Path) -> Option<LanguageId> {
    LanguageId::from_extension(path.extension()?.to_str()?)
}
