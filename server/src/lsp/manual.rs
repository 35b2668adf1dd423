//! A link from a diagnostic to its entry in the manual. The binary holds the entries, and writes
//! each to the user's cache when it is first needed, so that the link works offline.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::{env, fs};

use surmise_ide::catalogue;
use tower_lsp::lsp_types::Url;

/// `None` if the entry cannot be written, which costs only the link.
pub(super) fn link(code: &'static str) -> Option<Url> {
    static LINKS: Mutex<BTreeMap<&str, Option<Url>>> = Mutex::new(BTreeMap::new());
    LINKS.lock().ok()?.entry(code).or_insert_with(|| write(code)).clone()
}

fn write(code: &str) -> Option<Url> {
    let page = format!("# {code}\n\n{}\n", catalogue::entry(code)?);
    let folder = cache()?.join(
        ["surmise", env!("CARGO_PKG_VERSION"), "docs", "diagnostics"].iter().collect::<PathBuf>(),
    );
    let path = folder.join(format!("{code}.md"));
    if fs::read_to_string(&path).ok().as_ref() != Some(&page) {
        // Another server may be showing the page, so it is never half written.
        let draft = folder.join(format!(".{code}.{}", std::process::id()));
        fs::create_dir_all(&folder).ok()?;
        fs::write(&draft, page).and_then(|()| fs::rename(&draft, &path)).ok()?;
    }
    Url::from_file_path(path).ok()
}

fn cache() -> Option<PathBuf> {
    let chosen = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os);
    chosen
        .map(PathBuf::from)
        .find(|it| it.is_absolute())
        .or_else(|| Some(env::home_dir()?.join(".cache")))
}
